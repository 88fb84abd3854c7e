//! The comparison for a terminal.

use zweig_render::escape_terminal;

use super::change::{Change, Detail, Kind};
use super::{Comparison, Contrast, Totals};
use crate::table::table;

impl Comparison<'_> {
    /// Each item that differs, then both grammars' figures.
    pub fn text(&self) -> String {
        let changes = self
            .contrasts
            .iter()
            .filter_map(|contrast| self.change(contrast));
        let mut parts = vec![changes.collect(), self.figures(), self.conclusion()];
        parts.retain(|part: &String| !part.is_empty());
        parts.join("\n")
    }

    fn change(&self, contrast: &Contrast) -> Option<String> {
        let change = contrast.change.as_ref()?;
        let (suite, item) = (&contrast.suite.name, contrast.item);
        let star = if item.expectation.is_grammatical() {
            ""
        } else {
            "*"
        };
        let mut lines = vec![
            format!("{suite}:{}: {star}{}", item.line, item.sentence),
            format!("    {}", self.headline(contrast, change)),
        ];
        let details = change.details.iter();
        lines.extend(details.map(|it| format!("      {}", detail(it))));
        let hidden = change.dropped;
        lines.extend((hidden > 0).then(|| format!("      … and {hidden} more")));
        Some(
            lines
                .iter()
                .map(|line| escape_terminal(line) + "\n")
                .collect(),
        )
    }

    fn headline(&self, contrast: &Contrast, change: &Change) -> String {
        let [old, new] = contrast.sides.each_ref().map(|side| &side.status);
        match (change.kind, &change.fingerprints) {
            (Kind::Readings, Some([before, after])) => format!(
                "changed: {old}, more than {}, with the fingerprint {before} -> {after}",
                self.max_readings
            ),
            (Kind::Readings, None) => format!("changed: {} of {old}", change.readings.unwrap_or(0)),
            (kind, _) => format!("{}: {old} -> {new}", kind.name()),
        }
    }

    fn figures(&self) -> String {
        let [old, new] = [0, 1].map(|side| column(&self.grammars[side], self.totals(side)));
        let heads = [
            "",
            "coverage",
            "overgeneration",
            "median readings",
            "most readings",
            "edges",
            "unifications",
        ];
        let rows = heads.into_iter().zip(old).zip(new);
        table(&Vec::from_iter(
            rows.map(|((head, old), new)| vec![head.into(), old, new]),
        ))
    }

    fn conclusion(&self) -> String {
        let [gained, lost, count, readings, undecided] = Kind::ALL.map(|kind| self.count(kind));
        let same = self.contrasts.len() - (gained + lost + count + readings + undecided);
        let mut text = format!(
            "{same} same, {gained} gained, {lost} lost, {count} with another count, {readings} with other readings"
        );
        text.extend((undecided > 0).then(|| format!(", {undecided} undecided")));
        if let items @ 1.. = self.fingerprinted() {
            text += &format!(
                "\nnote: {items} with more than {} readings, compared by the fingerprints of the packed forests",
                self.max_readings
            );
        }
        text + "\n"
    }
}

fn detail(Detail { path, old, new }: &Detail) -> String {
    let value = |value: &Option<String>| value.clone().unwrap_or("(none)".into());
    match (path, old) {
        (Some(path), _) => format!("{path}: {} -> {}", value(old), value(new)),
        (None, Some(old)) => format!("- {old}"),
        (None, None) => format!("+ {}", value(new)),
    }
}

fn column(name: &str, totals: Totals) -> [String; 7] {
    let [median, most] = crate::report::Ambiguity::cells(totals.ambiguity);
    [
        escape_terminal(name),
        totals.good.to_string(),
        totals.starred.to_string(),
        median,
        most,
        totals.edges.to_string(),
        totals.unifications.to_string(),
    ]
}
