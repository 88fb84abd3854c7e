//! `zweig why`.

use std::ffi::OsString;

use serde_json::json;
use zweig_render::{JSON_VERSION, escape_terminal, status_fields};
use zweig_syntax::decode;

use super::options::{GrammarOptions, ReportFormat, SentenceOptions};
use super::{Answer, Failure, streams};
use crate::why::{self, causes_json, causes_text};

const EXAMPLES: &str = "\
Examples:
  zweig why german \"Kinder spielt.\"
  zweig why english \"She saw the dog with the telescope.\"";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The sentence, in quotes
    sentence: OsString,
    /// The form of the explanation
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    parsing: SentenceOptions,
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let grammar = arguments.grammar.load()?;
    let runner = arguments.parsing.runner(&grammar)?;
    let decoded = decode(
        arguments.sentence.as_encoded_bytes(),
        grammar.compiled.encoding,
    );
    let decoded = decoded.map_err(Failure::new)?;
    let sentence = decoded.text.trim();
    let attempt = runner.attempt(sentence);
    streams::complain(&attempt.diagnostics.concat());
    let status = attempt.status();
    let causes = match &attempt.result {
        Ok(parse) if status.has_reading() => why::ambiguity(&grammar, parse, &runner.budget()),
        _ if status.is_undecided() => return Err(Failure::new(status)),
        _ => why::failure(&runner, &attempt),
    };
    let causes = causes.map_err(|cause| {
        Failure::new(format!(
            "{status}, but while looking for the cause, {cause}"
        ))
    })?;
    streams::print(&match arguments.format {
        ReportFormat::Text => {
            let verdict = match (status.has_reading(), causes.is_empty()) {
                (true, false) => format!("{status}, which differ in"),
                (true, true) => status.to_string(),
                (false, _) => "no reading".into(),
            };
            format!(
                "{}\n{verdict}\n{}",
                escape_terminal(sentence),
                causes_text(&causes)
            )
        }
        ReportFormat::Json => {
            let mut object = json!({"version": JSON_VERSION, "sentence": sentence});
            for (name, value) in status_fields(&status) {
                object[name] = value;
            }
            object["causes"] = causes_json(&causes);
            format!("{object}\n")
        }
    })?;
    Ok(Answer::new(status.has_reading(), false))
}
