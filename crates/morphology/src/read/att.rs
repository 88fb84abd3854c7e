//! AT&T text: a line `SOURCE TARGET UPPER LOWER` for an arc, and `STATE` for a final state.
//!
//! Either may end in a weight, which is ignored. An acceptor's arc has one symbol.

use super::cursor::{Cursor, StateNumbers, excerpt};
use crate::alphabet::{Alphabet, SymbolId};
use crate::network::{Network, NetworkBuilder, StateId};
use crate::{ReadError, ReadErrorKind};

pub(super) fn starts(line: &str) -> bool {
    let mut fields = line.split_whitespace();
    let is_state = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
    fields.next().is_some_and(is_state)
        && fields.next().is_none_or(is_weight)
        && !super::text::is_entry(line)
}

fn is_weight(field: &str) -> bool {
    // HFST writes the decimal mark of the locale.
    field.trim().replace(',', ".").parse::<f64>().is_ok()
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Network, ReadError> {
    let (mut network, mut states) = (NetworkBuilder::new(), StateNumbers::new());
    let mut cursor = Cursor::new(text);
    let mut fields = Vec::new();
    let mut has_start = false;
    // The first line with each number of columns.
    let mut first_with = [None; 6];
    while !cursor.rest.is_empty() {
        let start = cursor;
        let line = { cursor }.line().trim();
        if line == "--" {
            cursor.line();
            if cursor.rest.trim().is_empty() {
                break;
            }
            let message = "a second network follows, and AT&T text does not say how they \
                 combine; save each in a file of its own, or compose or unite them";
            return Err(ReadError::new(ReadErrorKind::SeveralNetworks, message).at(start.place()));
        } else if super::is_comment(line) {
            cursor.line();
            continue;
        }
        split_line(&mut cursor, &mut fields);
        let source = add_line(&fields, &mut network, &mut states);
        has_start |= source.map_err(|error| error.at(start.place()))? == StateId::START;
        first_with[fields.len()].get_or_insert(start);
    }
    if !has_start {
        return Err(ReadError::damaged(
            "no line begins with state 0, which is the start",
        ));
    } else if first_with[1].or(first_with[2]).is_none() {
        return Err(cursor.damaged("no state is final; is the file cut short?"));
    }
    if let [_, _, two, three, Some(_), None] = first_with
        && let Some(short) = three.or(two)
    {
        warnings.push(format!(
            "line {} has fewer columns than other arcs, and an editor may have dropped a space \
             from its end; write that symbol as `@_SPACE_@`",
            short.line_number()
        ));
    }
    Ok(network.finish())
}

fn split_line<'a>(cursor: &mut Cursor<'a>, fields: &mut Vec<&'a str>) {
    fields.clear();
    if !{ *cursor }.line().trim().contains('\t') {
        fields.extend(cursor.line().split_whitespace());
        return;
    }
    cursor.rest = cursor.rest.trim_start_matches([' ', '\t']);
    loop {
        // foma writes a tab, a newline or a CR as it is, where a field would otherwise be empty.
        let is_bare = match cursor.rest.as_bytes() {
            [b'\t' | b'\n' | b'\r', b'\t', ..] => fields.len() == 2,
            [b'\t' | b'\n' | b'\r', b'\n', ..] => fields.len() == 3,
            _ => false,
        };
        fields.push(match is_bare {
            true => cursor.take(1),
            false => cursor.until(b"\t\n").trim_end_matches('\r'),
        });
        if !cursor.skip("\t") {
            break;
        }
    }
    cursor.skip("\n");
    while fields.last() == Some(&"") {
        fields.pop();
    }
    // Blanks after the last symbol are taken for an editor's. The symbol may itself be a blank.
    if let [_, _, .., last] = &mut fields[..] {
        *last = &last[..last.trim_end_matches(' ').len().max(1)];
    }
}

/// Gives the state that the line is about.
fn add_line(
    fields: &[&str],
    network: &mut NetworkBuilder,
    states: &mut StateNumbers,
) -> Result<StateId, ReadError> {
    if let [_, weight] | [_, _, _, _, weight] = fields
        && !weight.trim().is_empty()
        && !is_weight(weight)
    {
        let message = format!("`{}` is not a weight", excerpt(weight));
        return Err(ReadError::damaged(message));
    }
    match *fields {
        [state] | [state, _] => {
            let state = states.id(state)?;
            network.add_final(state);
            Ok(state)
        }
        [source, target, upper @ lower]
        | [source, target, upper, lower]
        | [source, target, upper, lower, _] => {
            let (source, target) = (states.id(source)?, states.id(target)?);
            let upper = symbol(upper, &mut network.alphabet)?;
            let lower = symbol(lower, &mut network.alphabet)?;
            network.add_arc(source, target, (upper, lower));
            Ok(source)
        }
        _ => Err(ReadError::damaged(format!(
            "a line of AT&T text has up to 5 columns, but this one has {}",
            fields.len()
        ))),
    }
}

fn symbol(field: &str, alphabet: &mut Alphabet) -> Result<SymbolId, ReadError> {
    match field {
        "@0@" | "@_EPSILON_SYMBOL_@" => Ok(SymbolId::EPSILON),
        "@_UNKNOWN_SYMBOL_@" => Ok(SymbolId::UNKNOWN),
        "@_IDENTITY_SYMBOL_@" => Ok(SymbolId::IDENTITY),
        _ if field.contains("@_") => alphabet.add_spelled(
            &(field.replace("@_SPACE_@", " "))
                .replace("@_TAB_@", "\t")
                .replace("@_COLON_@", ":"),
        ),
        _ => alphabet.add_spelled(field),
    }
}
