//! The report for a terminal: the failures, a table, and one line in conclusion.

use zweig_render::{Status, escape_terminal};

use super::tally::Ambiguity;
use super::{Report, Tally, Verdict, sections};
use crate::table::table;

/// Longer headings are cut.
const MAX_TITLE: usize = 40;

impl Report<'_> {
    /// The failures with their lines, then the figures of each suite and section.
    pub fn text(&self) -> String {
        let failures = self.verdicts.iter().filter_map(failure);
        let mut parts = vec![failures.collect(), table(&self.rows()), self.conclusion()];
        parts.retain(|part: &String| !part.is_empty());
        parts.join("\n")
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let heads = ["", "items", "failed", "coverage", "overgeneration"];
        let heads = heads.into_iter().chain(["median readings", "most"]);
        let mut rows = vec![heads.map(String::from).collect()];
        for suite in self.suites() {
            rows.push(row(&suite[0].suite.name, suite));
            if sections(suite).nth(1).is_some() {
                rows.extend(sections(suite).map(|part| row(&title(&part[0].item.section), part)));
            }
        }
        if self.suites().nth(1).is_some() {
            rows.push(row("total", &self.verdicts));
        }
        rows
    }

    fn conclusion(&self) -> String {
        let tally = Tally::new(&self.verdicts);
        let passed = tally.items - tally.failed;
        let mut text = format!("{passed} passed, {} failed", tally.failed - tally.undecided);
        if tally.undecided > 0 {
            text += &format!(", {} undecided", tally.undecided);
        }
        text.push('\n');
        // Such items pass, but say less about the rules than it seems.
        for verdict in self.verdicts.iter().filter(|it| it.failure().is_none()) {
            let (status, expectation) = (&verdict.status, &verdict.item.expectation);
            let remark = match status {
                Status::UnknownWords(_) => "rejected for the",
                _ if status.flaws().is_ungrammatical && expectation.is_grammatical() => {
                    "accepted with only"
                }
                _ => continue,
            };
            let cause = escape_terminal(&status.to_string());
            text += &format!("note: {}: {remark} {cause}\n", place(verdict));
        }
        text
    }
}

fn place(verdict: &Verdict) -> String {
    escape_terminal(&format!("{}:{}", verdict.suite.name, verdict.item.line))
}

fn failure(verdict: &Verdict) -> Option<String> {
    let cause = escape_terminal(&verdict.failure()?);
    let sentence = escape_terminal(&verdict.item.sentence);
    let mut text = format!("{}: {sentence}\n    {cause}\n", place(verdict));
    for line in verdict.difference().lines() {
        text += &format!("    {}\n", escape_terminal(line));
    }
    Some(text)
}

fn title(section: &str) -> String {
    match section.char_indices().nth(MAX_TITLE) {
        Some((end, _)) => format!("  {}…", &section[..end]),
        None if section.is_empty() => "  (no heading)".into(),
        None => format!("  {section}"),
    }
}

fn row(name: &str, verdicts: &[Verdict]) -> Vec<String> {
    let tally = Tally::new(verdicts);
    let mut row = vec![escape_terminal(name)];
    row.extend([tally.items, tally.failed].map(|number| number.to_string()));
    row.extend([tally.good, tally.starred].map(|share| share.to_string()));
    row.extend(Ambiguity::cells(tally.ambiguity));
    row
}
