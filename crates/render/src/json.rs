//! The JSON form. Trees and structures are flat lists, so no reader has to recurse.

mod packed;

use indexmap::IndexSet;
use serde_json::{Map, Value as Json, json};
use zweig_chart::Reading;
use zweig_unify::{LimitHit, SemanticForm, Structure, Symbol, Value, ValueId};

use crate::page::Page;
use crate::{Outcome, Status, visible_features};

/// Rises when a field of any JSON output is removed or changes its meaning.
pub const JSON_VERSION: u32 = 1;

/// A sentence with its count and readings. Only one reading at a time is held as a `Json`.
pub(crate) fn outcome_line(outcome: &Outcome, page: &mut Page) -> Result<(), LimitHit> {
    let mut object = json!({"version": JSON_VERSION, "sentence": outcome.sentence});
    for (name, value) in status_fields(&outcome.status) {
        object[name] = value;
    }
    let head = object.to_string();
    page.push(head.strip_suffix('}').unwrap_or(&head))?;
    let analyses = outcome.readings.iter().map(|(number, reading)| {
        let mut analysis = Map::from_iter([("number".into(), json!(number.to_string()))]);
        analysis.extend(reading_fields(reading));
        Json::Object(analysis)
    });
    list_field("analyses", analyses, page)?;
    if let Some(analysis) = &outcome.packed {
        page.push(",\"packed\":")?;
        packed::write(analysis, page)?;
    }
    if !outcome.stats.is_empty() {
        let stats = Json::from_iter(outcome.stats.iter().copied());
        page.push(&format!(",\"stats\":{stats}"))?;
    }
    page.push("}\n")
}

/// Adds a list to an object that has a field already.
fn list_field(
    name: &str,
    elements: impl Iterator<Item = Json>,
    page: &mut Page,
) -> Result<(), LimitHit> {
    page.push(&format!(",\"{name}\":["))?;
    page.join(elements.map(|element| element.to_string()), ",")?;
    page.push("]")
}

/// `status`, the counts and the flaws, with `unknown_words` or `message` where they apply.
pub fn status_fields(status: &Status) -> Map<String, Json> {
    let (optimal, suboptimal, cause) = match status {
        Status::Counted {
            optimal,
            suboptimal,
            ..
        } => (
            json!(optimal.to_string()),
            json!(suboptimal.to_string()),
            None,
        ),
        Status::UnknownWords(words) => (
            json!("0"),
            json!("0"),
            Some(("unknown_words", json!(words))),
        ),
        Status::Limit(cause) | Status::Error(cause) => {
            (Json::Null, Json::Null, Some(("message", json!(cause))))
        }
    };
    let fields = [
        ("status", json!(status.name())),
        ("readings", optimal),
        ("suboptimal", suboptimal),
        ("starred", json!(status.flaws().is_starred)),
        ("fragments", json!(status.flaws().is_fragments)),
    ];
    let fields = fields.into_iter().chain(cause);
    fields.map(|(name, json)| (name.into(), json)).collect()
}

/// A reading: `tree`, `values` and `marks`, and its probability if it has one.
pub fn reading_json(reading: &Reading) -> Json {
    Json::Object(reading_fields(reading).collect())
}

/// The list of the values that `root` reaches. It comes first.
pub fn structure_json(structure: &Structure, root: ValueId) -> Json {
    Numbering(IndexSet::from([root])).values(structure)
}

fn reading_fields(reading: &Reading) -> impl Iterator<Item = (String, Json)> {
    let mut numbering = Numbering(IndexSet::new());
    let tree = reading.tree.iter().map(|node| {
        let kind = if node.is_word { "word" } else { "category" };
        let mut object = json!({
            kind: node.label,
            "start": node.tokens.start,
            "end": node.tokens.end,
        });
        if let Some(value) = node.value {
            object["value"] = json!(numbering.number(value));
        }
        if !node.is_word {
            object["children"] = json!(node.children);
        }
        object
    });
    let fields = [
        ("tree", tree.collect()),
        ("values", numbering.values(&reading.structure)),
        ("marks", names(&reading.marks)),
    ];
    let probability = reading.probability.into_iter().flat_map(|probability| {
        [
            ("probability", json!(probability.to_f64())),
            ("log2_probability", json!(probability.log2())),
        ]
    });
    let fields = fields.into_iter().chain(probability);
    fields.map(|(name, json)| (name.into(), json))
}

fn form_json(form: &SemanticForm, mut number: impl FnMut(ValueId) -> usize) -> Json {
    let mut list = |arguments: &[Option<ValueId>]| -> Json {
        arguments.iter().map(|id| id.map(&mut number)).collect()
    };
    json!({
        "function": form.function.as_str(),
        "thematic": list(&form.thematic),
        "non_thematic": list(&form.non_thematic),
    })
}

fn names(symbols: &[Symbol]) -> Json {
    symbols.iter().map(|symbol| symbol.as_str()).collect()
}

/// Numbers values as they are met, which leaves out all that is only bookkeeping.
struct Numbering(IndexSet<ValueId>);

impl Numbering {
    fn number(&mut self, id: ValueId) -> usize {
        self.0.insert_full(id).0
    }

    fn values(mut self, structure: &Structure) -> Json {
        let mut values = Vec::new();
        while let Some(&id) = self.0.get_index(values.len()) {
            values.push(self.value(&structure[id]));
        }
        Json::Array(values)
    }

    fn value(&mut self, value: &Value) -> Json {
        let mut object = json!({});
        if let Some(atom) = value.atom {
            object["atom"] = json!(atom.as_str());
        }
        if let Some(form) = &value.form {
            object["form"] = form_json(form, |id| self.number(id));
        }
        for (name, part) in visible_features(value) {
            object["features"][name.as_str()] = json!(self.number(part));
        }
        for (field, ids) in [("members", &value.members), ("distinct", &value.distinct)] {
            if !ids.is_empty() {
                object[field] = ids.iter().map(|&id| self.number(id)).collect();
            }
        }
        if !value.excluded.is_empty() {
            object["excluded"] = names(&value.excluded);
        }
        object
    }
}
