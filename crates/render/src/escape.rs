//! Keeps users' words from being read as markup.

/// Makes control characters visible, so that no word can move the cursor or break a line.
pub fn escape_terminal(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' | '\n' | '\r' => escaped.push(' '),
            '\u{fffe}' | '\u{ffff}' => escaped.extend(character.escape_unicode()),
            _ if character.is_control() => escaped.extend(character.escape_unicode()),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Escapes one line of text for the content or an attribute of an XML or HTML element.
pub fn escape_xml(text: &str) -> String {
    replace(text, |character| match character {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        '\'' => Some("&#39;"),
        _ => None,
    })
}

/// Brackets, commas and equals signs are braced too, because `forest` reads them.
pub(crate) fn escape_latex(text: &str) -> String {
    replace(text, |character| match character {
        '\\' => Some(r"\textbackslash{}"),
        '{' => Some(r"\{"),
        '}' => Some(r"\}"),
        '#' => Some(r"\#"),
        '$' => Some(r"\$"),
        '%' => Some(r"\%"),
        '&' => Some(r"\&"),
        '_' => Some(r"\_"),
        '^' => Some(r"\textasciicircum{}"),
        '~' => Some(r"\textasciitilde{}"),
        '<' => Some(r"\textless{}"),
        '>' => Some(r"\textgreater{}"),
        '|' => Some(r"\textbar{}"),
        '\'' => Some(r"\textquotesingle{}"),
        '`' => Some(r"\textasciigrave{}"),
        // Two in a row would make a dash.
        '-' => Some("-{}"),
        '[' => Some("{[}"),
        ']' => Some("{]}"),
        ',' => Some("{,}"),
        '=' => Some("{=}"),
        '*' => Some("{*}"),
        _ => None,
    })
}

/// For a quoted DOT string, in which Graphviz also reads entities.
pub(crate) fn escape_dot(text: &str) -> String {
    replace(text, |character| match character {
        '\\' => Some(r"\\"),
        '"' => Some("\\\""),
        '&' => Some("&amp;"),
        _ => None,
    })
}

/// The Penn Treebank's names for parentheses; a space would split the word.
pub(crate) fn escape_brackets(text: &str) -> String {
    replace(text, |character| match character {
        '(' => Some("-LRB-"),
        ')' => Some("-RRB-"),
        _ if character.is_whitespace() => Some("_"),
        _ => None,
    })
}

fn replace(text: &str, replacement: impl Fn(char) -> Option<&'static str>) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in escape_terminal(text).chars() {
        match replacement(character) {
            Some(replacement) => escaped.push_str(replacement),
            None => escaped.push(character),
        }
    }
    escaped
}
