//! The report as JSON: one object for each item, then for each section, and last the summary.

use serde_json::{Value, json};
use zweig_render::{JSON_VERSION, status_fields};

use super::{Report, Tally, Verdict, sections};

impl Report<'_> {
    /// One object a line.
    pub fn json(&self) -> String {
        let items = self.verdicts.iter().map(item);
        let sections = self.suites().flat_map(sections).map(|section| {
            let mut object = figures("section", section);
            object["suite"] = json!(section[0].suite.name);
            object["section"] = json!(*section[0].item.section);
            object
        });
        let objects = items.chain(sections);
        let objects = objects.chain([figures("summary", &self.verdicts)]);
        objects.map(|object| format!("{object}\n")).collect()
    }
}

fn item(verdict: &Verdict) -> Value {
    let failure = verdict.failure();
    let mut object = json!({
        "version": JSON_VERSION,
        "type": "item",
        "suite": verdict.suite.name,
        "line": verdict.item.line,
        "section": *verdict.item.section,
        "sentence": verdict.item.sentence,
        "expected": verdict.item.expectation.to_string(),
        "passed": failure.is_none(),
    });
    for (name, value) in status_fields(&verdict.status) {
        object[name] = value;
    }
    if let Some(failure) = failure {
        object["failure"] = json!(failure);
    }
    if !verdict.difference().is_empty() {
        object["difference"] = json!(verdict.difference());
    }
    object
}

fn figures(kind: &str, verdicts: &[Verdict]) -> Value {
    let tally = Tally::new(verdicts);
    let ambiguity = tally.ambiguity.as_ref();
    json!({
        "version": JSON_VERSION,
        "type": kind,
        "items": tally.items,
        "failed": tally.failed - tally.undecided,
        "undecided": tally.undecided,
        "good": tally.good.items,
        "good_parsed": tally.good.parsed,
        "starred": tally.starred.items,
        "starred_parsed": tally.starred.parsed,
        "median_readings": ambiguity.map(|counts| counts.median.to_string()),
        "most_readings": ambiguity.map(|counts| counts.most.to_string()),
    })
}
