//! The `zweig` command.

fn main() -> std::process::ExitCode {
    zweig::cli::main()
}
