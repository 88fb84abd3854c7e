//! `zweig completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Answer, CommandLine, Failure, streams};

const EXAMPLES: &str = "\
Examples:
  source <(zweig completions bash)
  zweig completions fish > ~/.config/fish/completions/zweig.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(Arguments { shell }: Arguments) -> Result<Answer, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "zweig", &mut script);
    streams::print(&String::from_utf8_lossy(&script))?;
    Ok(Answer::Yes)
}
