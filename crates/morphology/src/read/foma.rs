//! foma's binary format, which is gzipped text: properties, symbols and arcs for each network.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, excerpt};
use crate::alphabet::{Alphabet, SymbolId};
use crate::network::{Network, NetworkBuilder, StateId};
use crate::{ReadError, ReadErrorKind};

pub(super) const HEADER: &str = "##foma-net ";

/// An alphabet takes memory, however short its network is.
const MAX_NETWORKS: usize = 1000;

/// The networks in the order in which `flookup` applies them upwards: the last one first.
pub(super) fn read(text: &str) -> Result<Vec<Network>, ReadError> {
    let mut cursor = Cursor::new(text);
    let mut networks = Vec::new();
    loop {
        cursor.rest = cursor.rest.trim_start();
        if cursor.rest.is_empty() {
            networks.reverse();
            return Ok(networks);
        } else if networks.len() == MAX_NETWORKS {
            let message = format!("the file holds more than {MAX_NETWORKS} networks");
            return Err(ReadError::new(ReadErrorKind::TooLarge, message).at(cursor.place()));
        }
        networks.push(network(&mut cursor)?);
    }
}

fn network(cursor: &mut Cursor) -> Result<Network, ReadError> {
    heading(cursor, "##foma-net 1.0##")?;
    heading(cursor, "##props##")?;
    let properties = *cursor;
    // The number of states follows the arity and that of arcs. No count is relied on.
    let states = cursor.line().split(' ').nth(2);
    if states.is_none_or(|count| count.parse::<i64>().is_err()) {
        return Err(properties.damaged("expected the properties of a network"));
    }
    heading(cursor, "##sigma##")?;
    let mut network = NetworkBuilder::new();
    let symbols = sigma(cursor, &mut network.alphabet)?;
    heading(cursor, "##states##")?;
    arcs(cursor, &symbols, &mut network)?;
    // A confusion matrix, which is for approximate matching.
    if cursor.skip("##cmatrix##") {
        cursor.until(b"#");
    }
    heading(cursor, "##end##")?;
    Ok(network.finish())
}

fn heading(cursor: &mut Cursor, expected: &str) -> Result<(), ReadError> {
    let start = *cursor;
    match cursor.line().trim() {
        found if found == expected => Ok(()),
        _ if start.rest.is_empty() => {
            Err(start.damaged(format!("the file ends before `{expected}`")))
        }
        found => Err(start.damaged(format!(
            "expected `{expected}`, but found `{}`",
            excerpt(found)
        ))),
    }
}

/// The symbols by foma's numbers for them.
fn sigma(
    cursor: &mut Cursor,
    alphabet: &mut Alphabet,
) -> Result<FxHashMap<i64, SymbolId>, ReadError> {
    let special = [SymbolId::EPSILON, SymbolId::UNKNOWN, SymbolId::IDENTITY];
    let mut symbols: FxHashMap<_, _> = (0..).zip(special).collect();
    while !cursor.rest.is_empty() && !cursor.rest.starts_with('#') {
        let start = *cursor;
        let entry = cursor.line().split_once(' ');
        let Some((Ok(number), mut text)) = entry.map(|(number, text)| (number.parse(), text))
        else {
            return Err(start.damaged("expected a number and its symbol"));
        };
        if text.is_empty() && cursor.skip("\n") {
            text = "\n";
        }
        if number > 2 {
            let id = alphabet.add_spelled(text);
            symbols.insert(number, id.map_err(|error| error.at(start.place()))?);
        }
    }
    Ok(symbols)
}

/// A state's first line is `STATE UPPER [LOWER] TARGET FINAL`. The others lack the outer two.
fn arcs(
    cursor: &mut Cursor,
    symbols: &FxHashMap<i64, SymbolId>,
    network: &mut NetworkBuilder,
) -> Result<(), ReadError> {
    // Every state has a line, so this bounds the memory that a damaged number can claim.
    let most_states = cursor.rest.len();
    let mut source = None;
    loop {
        let start = *cursor;
        if start.rest.is_empty() {
            return Err(start.damaged("the file ends among the arcs"));
        }
        let state = |number: i64| match usize::try_from(number) {
            Ok(number) if number < most_states => Ok(StateId::new(number)),
            _ => Err(start.damaged(format!("there is no state {number}"))),
        };
        let symbol = |number: i64| {
            let id = symbols.get(&number).copied();
            id.ok_or_else(|| start.damaged(format!("there is no symbol {number}")))
        };
        let mut buffer = [0; 5];
        let (first, upper, lower, target) = match numbers(cursor, &mut buffer) {
            Some(&[-1, _, _, _, _]) => return Ok(()),
            Some(&[upper @ lower, target] | &[upper, lower, target]) => {
                (None, upper, lower, target)
            }
            Some(&[from, upper @ lower, target, end] | &[from, upper, lower, target, end]) => {
                (Some((from, end == 1)), upper, lower, target)
            }
            _ => return Err(start.damaged("expected an arc, as two to five numbers")),
        };
        if let Some((number, is_final)) = first {
            source = Some(state(number)?);
            if is_final {
                network.add_final(state(number)?);
            }
        }
        if target != -1 {
            let source = source.ok_or_else(|| start.damaged("the first arc has no source"))?;
            network.add_arc(source, state(target)?, (symbol(upper)?, symbol(lower)?));
        }
    }
}

/// Takes a line of numbers. Most of the time for loading goes here.
fn numbers<'b>(cursor: &mut Cursor, buffer: &'b mut [i64; 5]) -> Option<&'b [i64]> {
    let bytes = cursor.rest.as_bytes();
    let (mut at, mut count) = (0, 0);
    loop {
        match bytes.get(at) {
            Some(b' ' | b'\r') => at += 1,
            Some(b'\n') | None => break,
            Some(&first) => {
                at += usize::from(first == b'-');
                let (start, mut value) = (at, 0);
                while let Some(digit @ b'0'..=b'9') = bytes.get(at)
                    && at - start < 12
                {
                    value = value * 10 + i64::from(digit - b'0');
                    at += 1;
                }
                if at == start || at - start == 12 {
                    return None;
                }
                *buffer.get_mut(count)? = if first == b'-' { -value } else { value };
                count += 1;
            }
        }
    }
    cursor.take(bytes.len().min(at + 1));
    Some(&buffer[..count])
}
