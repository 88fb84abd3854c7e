//! `zweig why`.

use std::ffi::OsString;

use serde_json::json;
use zweig_render::{JSON_VERSION, Status, escape_terminal, status_fields};
use zweig_syntax::decode;

use super::batch::Threads;
use super::options::{GrammarOptions, ReportFormat, SentenceOptions};
use super::streams::Complaints;
use super::{Answer, Failure, streams};
use crate::runner::{Attempt, Runner};
use crate::why::{self, Cause, causes_json, causes_text};

const EXAMPLES: &str = "\
Examples:
  zweig why german \"Kinder spielt.\"
  zweig why english \"She saw the dog with the telescope.\"";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The sentences, each in quotes
    #[arg(value_name = "SENTENCE", required = true)]
    sentences: Vec<OsString>,
    /// The form of the explanation
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    parsing: SentenceOptions,
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let grammar = arguments.grammar.load()?;
    let runner = arguments.parsing.runner(&grammar)?;
    let (mut answer, mut complaints) = (Answer::Yes, Complaints::default());
    let mut separator = "";
    let work = |sentence: &OsString| {
        let decoded = decode(sentence.as_encoded_bytes(), grammar.compiled.encoding);
        let sentence = decoded.map_err(Failure::new)?.text.trim().to_owned();
        let attempt = runner.attempt(&sentence);
        let (status, causes) = explain(&attempt, &runner);
        Ok::<_, Failure>((sentence, status, causes, attempt.diagnostics))
    };
    let sentences = arguments.sentences.iter();
    arguments
        .threads
        .map_in_order(sentences, work, |explained| {
            let (sentence, status, causes, diagnostics) = explained?;
            complaints.report(diagnostics);
            answer = answer.max(Answer::new(status.has_reading(), status.is_undecided()));
            if status.is_undecided() {
                streams::complain(&escape_terminal(&format!("error: {sentence}: {status}")));
                streams::complain("\n");
            }
            match arguments.format {
                ReportFormat::Json => streams::print(&object(&sentence, &status, &causes)),
                ReportFormat::Text if status.is_undecided() => Ok(()),
                ReportFormat::Text => {
                    let separator = std::mem::replace(&mut separator, "\n\n");
                    let mut text = text(&sentence, &status, &causes);
                    if status.flaws().is_fragments {
                        let rules = &grammar.compiled.rules;
                        let root =
                            escape_terminal(rules.categories[rules.root.0 as usize].name.as_str());
                        text +=
                            &format!("`--root {root}` explains why there is no whole reading\n");
                    }
                    streams::print(&format!("{separator}{text}"))
                }
            }
        })?;
    Ok(answer)
}

fn explain(attempt: &Attempt, runner: &Runner) -> (Status, Vec<Cause>) {
    let status = attempt.status();
    let causes = match &attempt.result {
        Ok(parse) if status.has_reading() => why::ambiguity(runner.grammar, parse, &attempt.budget),
        _ if status.is_undecided() => Ok(Vec::new()),
        _ => why::failure(runner, attempt, &attempt.budget),
    };
    match causes {
        Ok(causes) => (status, causes),
        Err(cause) => {
            let message = format!("{status}, but while looking for the cause, {cause}");
            (Status::Limit(message), Vec::new())
        }
    }
}

fn text(sentence: &str, status: &Status, causes: &[Cause]) -> String {
    let verdict = match (status.has_reading(), causes.is_empty()) {
        (true, false) => format!("{status}, which differ in"),
        (true, true) => status.to_string(),
        (false, _) => "no reading".into(),
    };
    format!(
        "{}\n{verdict}\n{}",
        escape_terminal(sentence),
        causes_text(causes)
    )
}

fn object(sentence: &str, status: &Status, causes: &[Cause]) -> String {
    let mut object = json!({"version": JSON_VERSION, "sentence": sentence});
    for (name, value) in status_fields(status) {
        object[name] = value;
    }
    object["causes"] = causes_json(causes);
    format!("{object}\n")
}
