//! The report as JUnit XML, which CI servers read.

use zweig_render::escape_xml;

use super::{Report, Tally, Verdict};

impl Report<'_> {
    /// One `testsuite` for each file. An item that got no answer is an `error`.
    pub fn junit(&self) -> String {
        let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml += &format!("<testsuites {}>\n", counts(&self.verdicts));
        for suite in self.suites() {
            let name = escape_xml(&suite[0].suite.name);
            xml += &format!("  <testsuite name=\"{name}\" {}>\n", counts(suite));
            xml.extend(suite.iter().map(test_case));
            xml += "  </testsuite>\n";
        }
        xml + "</testsuites>\n"
    }
}

fn counts(verdicts: &[Verdict]) -> String {
    let tally = Tally::new(verdicts);
    let (tests, errors) = (tally.items, tally.undecided);
    let failures = tally.failed - errors;
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#)
}

fn test_case(verdict: &Verdict) -> String {
    let (item, file) = (verdict.item, escape_xml(&verdict.suite.name));
    let class = match &*item.section {
        "" => file.clone(),
        section => escape_xml(section),
    };
    let (name, line) = (escape_xml(&item.sentence), item.line);
    let start =
        format!(r#"    <testcase name="{name}" classname="{class}" file="{file}" line="{line}""#);
    let Some(failure) = verdict.failure() else {
        return start + "/>\n";
    };
    let is_undecided = verdict.status.is_undecided();
    let tag = if is_undecided { "error" } else { "failure" };
    let lines = verdict.difference().lines();
    let body: String = lines.map(|line| escape_xml(line) + "\n").collect();
    let message = escape_xml(&failure);
    format!("{start}>\n      <{tag} message=\"{message}\">{body}</{tag}>\n    </testcase>\n")
}
