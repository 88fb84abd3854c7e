//! xfst's Prolog form: `network(N).`, then `symbol(N, "a").`, `arc(N, 0, 1, "a":"b").` and
//! `final(N, 1).` HFST adds weights, which are ignored.

use super::cursor::{Cursor, StateNumbers, excerpt};
use crate::ReadError;
use crate::alphabet::{Alphabet, SymbolId};
use crate::network::{Network, NetworkBuilder};

pub(super) fn starts(line: &str) -> bool {
    line.starts_with("network(")
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Network, ReadError> {
    let mut cursor = Cursor::new(text);
    let mut reader = Reader {
        network: NetworkBuilder::new(),
        states: StateNumbers::new(),
        name: None,
        has_final: false,
    };
    loop {
        cursor.rest = cursor.rest.trim_start();
        let start = cursor;
        if cursor.rest.is_empty() {
            break;
        } else if cursor.rest.starts_with(['#', '%']) || cursor.rest.starts_with("--") {
            cursor.line();
        } else if reader.name.is_some() && starts(cursor.rest) {
            let count = 1 + cursor.rest.lines().filter(|it| starts(it.trim())).count();
            let line = cursor.line_number();
            warnings.push(format!(
                "the file holds {count} networks; those from line {line} on are not used"
            ));
            break;
        } else {
            (reader.clause(&mut cursor)).map_err(|error| error.at(start.place()))?;
        }
    }
    if reader.network.arcs() > 0 && !reader.has_final {
        return Err(cursor.damaged("no state is final; is the file cut short?"));
    }
    Ok(reader.network.finish())
}

struct Reader<'a> {
    network: NetworkBuilder,
    states: StateNumbers,
    name: Option<&'a str>,
    has_final: bool,
}

impl<'a> Reader<'a> {
    fn clause(&mut self, cursor: &mut Cursor<'a>) -> Result<(), ReadError> {
        let predicate = cursor.until(b"(\n");
        if !["network", "symbol", "arc", "final"].contains(&predicate) {
            return Err(ReadError::damaged(format!(
                "expected `arc(`, `final(` or `symbol(`, but found `{}`",
                excerpt(predicate)
            )));
        }
        expect(cursor, "(")?;
        if predicate == "network" {
            // HFST writes any name as it is, and that may be a regular expression.
            let name = cursor.line().trim_end().strip_suffix(").");
            self.name = Some(name.ok_or_else(|| ReadError::damaged("expected `).`"))?);
            return Ok(());
        } else if !self.name.is_some_and(|name| cursor.skip(name)) {
            return Err(ReadError::damaged("the clause names another network"));
        }
        expect(cursor, ",")?;
        match predicate {
            "arc" => self.arc(cursor)?,
            "final" => {
                let state = self.states.id(cursor.until(b",)\n"))?;
                self.network.add_final(state);
                self.has_final = true;
            }
            _ => {
                let text = quoted(cursor)?;
                self.network.alphabet.add_spelled(literal(&text))?;
            }
        }
        if skip(cursor, ",") {
            cursor.until(b")\n");
        }
        expect(cursor, ")")?;
        expect(cursor, ".")
    }

    fn arc(&mut self, cursor: &mut Cursor) -> Result<(), ReadError> {
        let source = self.states.id(cursor.until(b",\n"))?;
        expect(cursor, ",")?;
        let target = self.states.id(cursor.until(b",\n"))?;
        expect(cursor, ",")?;
        let upper = symbol(cursor, &mut self.network.alphabet)?;
        let label = match (skip(cursor, ":"), upper) {
            (true, _) => (upper, symbol(cursor, &mut self.network.alphabet)?),
            (false, SymbolId::UNKNOWN) => (SymbolId::IDENTITY, SymbolId::IDENTITY),
            (false, _) => (upper, upper),
        };
        self.network.add_arc(source, target, label);
        Ok(())
    }
}

fn skip(cursor: &mut Cursor, mark: &str) -> bool {
    cursor.rest = cursor.rest.trim_start_matches([' ', '\t']);
    cursor.skip(mark)
}

fn expect(cursor: &mut Cursor, mark: &str) -> Result<(), ReadError> {
    if skip(cursor, mark) {
        return Ok(());
    }
    Err(ReadError::damaged(match excerpt(cursor.line()).as_str() {
        "" => format!("expected `{mark}` at the end of the line"),
        found => format!("expected `{mark}`, but found `{found}`"),
    }))
}

fn symbol(cursor: &mut Cursor, alphabet: &mut Alphabet) -> Result<SymbolId, ReadError> {
    match quoted(cursor)?.as_str() {
        "0" => Ok(SymbolId::EPSILON),
        "?" => Ok(SymbolId::UNKNOWN),
        text => alphabet.add_spelled(literal(text)),
    }
}

fn literal(text: &str) -> &str {
    match text {
        "%0" | "%?" => &text[1..],
        _ => text,
    }
}

fn quoted(cursor: &mut Cursor) -> Result<String, ReadError> {
    expect(cursor, "\"")?;
    // foma escapes neither a newline nor a backslash.
    if cursor.skip("\n\"") {
        return Ok("\n".into());
    }
    let mut text = String::new();
    loop {
        text.push_str(cursor.until(b"\"\\\n"));
        if cursor.skip("\"") {
            return Ok(text);
        } else if !cursor.skip("\\") {
            return Err(ReadError::damaged("a symbol has no closing quote"));
        }
        let closes = cursor.rest.starts_with("\":\"") || cursor.rest.starts_with("\").\n");
        let (character, length) = match cursor.rest.as_bytes() {
            [b'"', ..] if !closes => ('"', 1),
            [b'\\', ..] => ('\\', 1),
            [b'n', ..] => ('\n', 1),
            [b'r', ..] => ('\r', 1),
            [b't', ..] => ('\t', 1),
            [b'u', ..] => code_point(cursor.rest).map_or(('\\', 0), |it| (it, 5)),
            _ => ('\\', 0),
        };
        cursor.take(length);
        text.push(character);
    }
}

/// The character that `u00e9` stands for.
fn code_point(escape: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(escape.get(1..5)?, 16).ok()?)
}
