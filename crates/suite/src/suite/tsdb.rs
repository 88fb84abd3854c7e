//! The `item` relation of \[incr tsdb()\]: one record a line, with `@` between the fields.

use super::{Expectation, Item, SuiteError};

/// Where a record has the fields that matter here.
#[derive(Clone, Copy)]
struct Columns {
    input: usize,
    well_formed: usize,
}

impl Columns {
    /// Reads the profile's schema: a line `item:`, then one indented line for each field.
    fn declared(relations: &str) -> Option<Self> {
        let lines = relations.lines().map(str::trim);
        let fields = lines.skip_while(|line| *line != "item:").skip(1);
        let names = fields.map_while(|line| line.split_whitespace().next());
        let names: Vec<_> = names.filter(|name| !name.starts_with('#')).collect();
        let column = |wanted| names.iter().position(|name| *name == wanted);
        Some(Self {
            input: column("i-input")?,
            well_formed: column("i-wf")?,
        })
    }

    /// The two schemata in common use differ in length.
    fn usual(fields: usize) -> Option<Self> {
        let well_formed = match fields {
            12 => 7,
            15 => 10,
            _ => return None,
        };
        Some(Self {
            input: 6,
            well_formed,
        })
    }
}

pub(super) fn is_item_file(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or("");
    let identifier = first.split('@').next().unwrap_or("");
    identifier.parse::<u64>().is_ok() && first.matches('@').count() >= 2
}

pub(super) fn items(
    name: &str,
    text: &str,
    relations: Option<&str>,
) -> Result<Vec<Item>, SuiteError> {
    let declared = relations.and_then(Columns::declared);
    let records = (1..).zip(text.lines());
    let records = records.filter(|(_, record)| !record.trim().is_empty());
    let items = records.filter_map(|(line, record)| {
        let item = item(line, record, declared);
        item.map_err(|cause| SuiteError::new(name, Some(line), cause))
            .transpose()
    });
    items.collect()
}

/// An item whose `i-wf` is 2 is to be ignored.
fn item(line: usize, record: &str, declared: Option<Columns>) -> Result<Option<Item>, String> {
    let fields: Vec<_> = record.split('@').collect();
    let columns = declared.or(Columns::usual(fields.len()));
    let found = columns.and_then(|at| Some((fields.get(at.input)?, fields.get(at.well_formed)?)));
    let Some((input, well_formed)) = found else {
        return Err(format!(
            "a record of {} fields fits neither a usual schema nor a `relations` file beside it",
            fields.len()
        ));
    };
    let input = unescape(input);
    let (sentence, expectation) = match well_formed.trim() {
        "0" => (input.trim().trim_start_matches('*'), Expectation::NoReading),
        "1" | "" => (input.as_str(), Expectation::SomeReading),
        "2" => return Ok(None),
        other => return Err(format!("`i-wf` is `{other}`, but must be 0, 1 or 2")),
    };
    Ok(Some(Item {
        line,
        section: "".into(),
        sentence: sentence.trim().into(),
        expectation,
    }))
}

fn unescape(field: &str) -> String {
    let pieces = field.split(r"\\");
    let pieces = pieces.map(|piece| piece.replace(r"\s", "@").replace(r"\n", " "));
    pieces.collect::<Vec<_>>().join(r"\")
}
