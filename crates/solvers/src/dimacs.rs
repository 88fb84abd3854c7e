//! Kasper and Rounds' reduction of CNF satisfiability to consistency (5.1), from DIMACS files.

use std::fmt::Write;

use zweig_syntax::{Diagnostic, SourceMap, Span};

/// The most variables that a header may declare: each costs a disjunction, used or not.
const MAX_VARIABLES: usize = 1 << 20;

/// The text of a `.fs` file whose readings are the satisfying assignments of a DIMACS file.
///
/// Variable 3 is the feature `x3`, with the value `true` or `false`. The branches of a clause
/// exclude each other, so no assignment is counted twice.
pub fn reduce_dimacs(sources: &SourceMap, file: u32) -> Result<String, Diagnostic> {
    let formula = Formula::read(sources.text(file), file)?;
    let mut text = String::new();
    for clause in &formula.clauses {
        write_clause(&mut text, clause);
        text.push_str(" &\n");
    }
    text.push('[');
    for variable in 1..=formula.variables {
        let _ = write!(text, "\n  x{variable}: {{true | false}}");
    }
    text.push_str("].\n");
    Ok(text)
}

/// Some literal of the first half holds; or none does, and one of the second half holds.
fn write_clause(text: &mut String, clause: &[isize]) {
    let write_literal = |text: &mut String, literal: isize| {
        let _ = write!(text, "[x{}: {}]", literal.abs(), literal > 0);
    };
    match clause {
        [] => text.push_str("true & false"),
        [only] => write_literal(text, *only),
        _ => {
            let (first, second) = clause.split_at(clause.len() / 2);
            text.push('{');
            write_clause(text, first);
            text.push_str(" | ");
            for literal in first {
                write_literal(text, -literal);
                text.push_str(" & ");
            }
            write_clause(text, second);
            text.push('}');
        }
    }
}

struct Formula {
    variables: usize,
    clauses: Vec<Vec<isize>>,
}

type Word<'a> = (&'a str, Span);

impl Formula {
    fn read(text: &str, file: u32) -> Result<Self, Diagnostic> {
        let mut lines = lines(text, file);
        let header = lines.next().unwrap_or(vec![("", Span::new(file, 0..0))]);
        let (variables, expected) = read_header(&header)?;
        let (mut clauses, mut clause) = (Vec::new(), Vec::new());
        for (word, span) in lines.flatten() {
            let fail = |message: String| Err(Diagnostic::error(message).at(span));
            match word.parse::<isize>() {
                Err(_) => return fail(format!("expected a literal or 0, found `{word}`")),
                Ok(0) => clauses.push(std::mem::take(&mut clause)),
                Ok(literal) if literal.unsigned_abs() <= variables => clause.push(literal),
                Ok(_) => return fail(format!("the header declares only {variables} variables")),
            }
        }
        // The format lets the last clause end with the file.
        clauses.extend((!clause.is_empty()).then_some(clause));
        if clauses.len() != expected {
            let found = clauses.len();
            let message = format!("the header declares {expected} clauses, but {found} follow");
            return Err(Diagnostic::error(message).at(header[3].1));
        }
        Ok(Self { variables, clauses })
    }
}

/// The words of each line but the comments. SATLIB's files end at a `%`.
fn lines(text: &str, file: u32) -> impl Iterator<Item = Vec<Word<'_>>> {
    let located = move |word| {
        let start = str::as_ptr(word).addr() - text.as_ptr().addr();
        (word, Span::new(file, start..start + word.len()))
    };
    (text.split(['\n', '\r']).map(str::trim))
        .take_while(|line| *line != "%")
        .filter(|line| !line.is_empty() && !line.starts_with('c'))
        .map(move |line| line.split_whitespace().map(located).collect())
}

/// The numbers of variables and of clauses.
fn read_header(words: &[Word]) -> Result<(usize, usize), Diagnostic> {
    let number = |&(word, span): &Word| {
        let error = || Diagnostic::error(format!("expected a number, found `{word}`")).at(span);
        word.parse::<usize>().map_err(|_| error())
    };
    let [("p", _), ("cnf", _), variables, clauses] = words else {
        let message = "expected the header `p cnf VARIABLES CLAUSES`";
        return Err(Diagnostic::error(message).at(words[0].1));
    };
    if number(variables)? > MAX_VARIABLES {
        let message = format!("a formula may have at most {MAX_VARIABLES} variables");
        return Err(Diagnostic::error(message).at(variables.1));
    }
    Ok((number(variables)?, number(clauses)?))
}
