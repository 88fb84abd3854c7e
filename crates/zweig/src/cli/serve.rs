//! `zweig serve`.

use std::net::{Ipv4Addr, TcpListener};

use super::options::{GrammarOptions, SentenceOptions};
use super::{Answer, Failure, streams};
use crate::workbench::Workbench;

const EXAMPLES: &str = "\
Examples:
  zweig serve grammar.lfg
  zweig serve german --port 8080";

/// Keeps bookmarks working. If it is taken, any free port will do.
const USUAL_PORT: u16 = 7343;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The port on 127.0.0.1; 0 picks a free one [default: 7343, if it is free]
    #[arg(short, long)]
    port: Option<u16>,
    #[command(flatten)]
    parsing: SentenceOptions,
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let GrammarOptions { grammar, loading } = arguments.grammar;
    let workbench = Workbench::new(grammar, loading.options(), arguments.parsing.options())?;
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = match arguments.port {
        None => bind(USUAL_PORT).or_else(|_| bind(0))?,
        Some(port) => bind(port).map_err(|cause| {
            Failure::new(format!(
                "cannot listen on port {port}: {cause}; choose another with --port"
            ))
        })?,
    };
    streams::print(&format!("http://{}/\n", listener.local_addr()?))?;
    streams::complain("Open that address in a browser. End with Ctrl-C.\n");
    workbench.serve(&listener)?;
    Ok(Answer::Yes)
}
