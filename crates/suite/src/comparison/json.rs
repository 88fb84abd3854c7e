//! The comparison as JSON: one object for each item that differs, and last the summary.

use serde_json::{Value, json};
use zweig_render::{JSON_VERSION, status_fields};

use super::change::Kind;
use super::{Comparison, Contrast};

impl Comparison<'_> {
    /// The last line of the report. [`Contrast::json`] gives those before it.
    pub fn json_summary(&self) -> String {
        let changes = Kind::ALL.map(|kind| (kind.name(), self.count(kind)));
        let summary = json!({
            "version": JSON_VERSION,
            "type": "summary",
            "items": self.contrasts.len(),
            "changes": Value::from_iter(changes),
            "fingerprinted": self.fingerprinted(),
            "old": self.side(0),
            "new": self.side(1),
        });
        format!("{summary}\n")
    }

    fn side(&self, side: usize) -> Value {
        let totals = self.totals(side);
        let ambiguity = totals.ambiguity.as_ref();
        json!({
            "grammar": self.grammars[side],
            "good_parsed": totals.good.parsed,
            "starred_parsed": totals.starred.parsed,
            "median_readings": ambiguity.map(|counts| counts.median.to_string()),
            "most_readings": ambiguity.map(|counts| counts.most.to_string()),
            "edges": totals.edges,
            "unifications": totals.unifications,
        })
    }
}

impl Contrast<'_> {
    /// The item's line if it differs, in parts, since the details can be very many.
    pub fn json(&self) -> impl Iterator<Item = String> {
        self.change.iter().flat_map(|change| {
            let head = json!({
                "version": JSON_VERSION,
                "type": "item",
                "suite": self.suite.name,
                "line": self.item.line,
                "sentence": self.item.sentence,
                "change": change.kind.name(),
                "old": status_fields(&self.sides[0].status),
                "new": status_fields(&self.sides[1].status),
                "fingerprints": change.fingerprints,
            });
            let mut head = head.to_string();
            head.pop();
            let details = change.details.iter().enumerate().map(|(index, it)| {
                let comma = if index == 0 { "" } else { "," };
                format!(
                    "{comma}{}",
                    json!({"path": it.path, "old": it.old, "new": it.new})
                )
            });
            [head + ",\"details\":["]
                .into_iter()
                .chain(details)
                .chain(["]}\n".into()])
        })
    }
}
