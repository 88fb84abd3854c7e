//! The comparison as JSON: one object for each item that differs, and last the summary.

use serde_json::{Value, json};
use zweig_render::{JSON_VERSION, status_fields};

use super::change::Kind;
use super::{Comparison, Contrast};

impl Comparison<'_> {
    /// One object a line.
    pub fn json(&self) -> String {
        let objects = self.contrasts.iter().filter_map(item);
        let objects = objects.chain([self.summary()]);
        objects.map(|object| format!("{object}\n")).collect()
    }

    fn summary(&self) -> Value {
        let changes = Kind::ALL.map(|kind| (kind.name(), self.count(kind)));
        json!({
            "version": JSON_VERSION,
            "type": "summary",
            "items": self.contrasts.len(),
            "changes": Value::from_iter(changes),
            "fingerprinted": self.fingerprinted(),
            "old": self.side(0),
            "new": self.side(1),
        })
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

fn item(contrast: &Contrast) -> Option<Value> {
    let change = contrast.change.as_ref()?;
    let details = change.details.iter();
    let details = details.map(|it| json!({"path": it.path, "old": it.old, "new": it.new}));
    Some(json!({
        "version": JSON_VERSION,
        "type": "item",
        "suite": contrast.suite.name,
        "line": contrast.item.line,
        "sentence": contrast.item.sentence,
        "change": change.kind.name(),
        "old": status_fields(&contrast.sides[0].status),
        "new": status_fields(&contrast.sides[1].status),
        "fingerprints": change.fingerprints,
        "details": Value::from_iter(details),
    }))
}
