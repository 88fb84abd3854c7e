//! `zweig check`.

use serde_json::{Value, json};
use zweig_render::JSON_VERSION;
use zweig_syntax::{Diagnostic, Label, Severity, SourceMap};

use super::options::GrammarOptions;
use super::{Answer, Failure, streams};
use crate::grammar::findings;

const EXAMPLES: &str = "\
Examples:
  zweig check grammar.lfg
  zweig check grammar.fcfg --format json

Exit status: 0 if nothing is wrong, 1 for warnings only, 2 for errors.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The form of the report
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// Each finding with its lines, then a summary
    #[default]
    Text,
    /// One object for each finding
    Json,
}

pub(super) fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let GrammarOptions { grammar, loading } = arguments.grammar;
    let (sources, diagnostics) = findings(&grammar, loading.options().limits())?;
    let count = |severity| {
        diagnostics
            .iter()
            .filter(|one| one.severity == severity)
            .count()
    };
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    let report: String = match arguments.format {
        Format::Text => {
            let findings = diagnostics.iter().map(|one| one.render(&sources));
            let summary = format!(
                "{}: {}, {}\n",
                grammar.display(),
                amount(errors, "error"),
                amount(warnings, "warning")
            );
            findings.chain([summary]).collect()
        }
        Format::Json => diagnostics
            .iter()
            .map(|one| format!("{}\n", object(one, &sources)))
            .collect(),
    };
    streams::print(&report)?;
    Ok(Answer::new(warnings == 0, errors > 0))
}

fn amount(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn object(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let place = |label: &Label| {
        let location = sources.location(label.span);
        json!({"file": location.file, "line": location.line, "column": location.column, "remark": label.message})
    };
    json!({
        "version": JSON_VERSION,
        "severity": severity,
        "message": diagnostic.message,
        "places": diagnostic.labels.iter().map(place).collect::<Value>(),
        "notes": diagnostic.notes,
    })
}
