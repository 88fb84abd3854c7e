//! Lists the files of the built-in grammars, for `include_bytes!`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = env::current_dir()?;
    let mut files = Vec::new();
    for folder in ["grammars", "lexicons"] {
        println!("cargo::rerun-if-changed={folder}");
        for language in ["german", "english"] {
            collect(&root, &format!("{folder}/{language}"), &mut files)?;
        }
    }
    files.sort();
    let entries = files.iter().map(|name| {
        let path = root.join(name);
        format!("({name:?}, include_bytes!({path:?})),\n")
    });
    let output = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let table = format!("&[\n{}]", entries.collect::<String>());
    fs::write(output.join("built_in.rs"), table)
}

fn collect(root: &Path, name: &str, files: &mut Vec<String>) -> io::Result<()> {
    let path = root.join(name);
    if path.is_dir() {
        for entry in fs::read_dir(path)? {
            let inner = format!("{name}/{}", entry?.file_name().display());
            collect(root, &inner, files)?;
        }
    } else if name.ends_with(".lfg") {
        files.push(name.into());
    }
    Ok(())
}
