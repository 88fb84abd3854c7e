//! Numbers, tuples, sets and logical expressions, as terms with holes for the rule's variables.

use zweig_definite::{Binder, Cell, Connective, Operator, Sequence, Term};
use zweig_syntax::Diagnostic;
use zweig_syntax::nltk::{self as syntax, Kind, Line, Value};
use zweig_unify::Symbol;

use super::patterns::Patterns;

struct Writer<'w, 'a> {
    patterns: &'w mut Patterns<'a>,
    line: &'w Line<'a>,
    term: Term,
    holes: Vec<Cell>,
    /// The bound variables in reach, the innermost last.
    scope: Vec<(&'a str, u32)>,
    declared: u32,
}

pub(super) fn compile<'a>(
    patterns: &mut Patterns<'a>,
    line: &Line<'a>,
    value: &Value<'a>,
) -> Result<Cell, Diagnostic> {
    let mut writer = Writer {
        patterns,
        line,
        term: Term::default(),
        holes: Vec::new(),
        scope: Vec::new(),
        declared: 0,
    };
    writer.write(value)?;
    let cell = writer.patterns.heap.term(&writer.term, &writer.holes);
    cell.map_err(|error| Diagnostic::error(error.to_string()).at(value.span))
}

impl<'a> Writer<'_, 'a> {
    fn write(&mut self, value: &Value<'a>) -> Result<(), Diagnostic> {
        let outer = self.scope.len();
        let operator = self.operator(&value.kind);
        let node = self.term.push(operator);
        match &value.kind {
            Kind::Binder(_, name) => self.declare(name),
            Kind::Drs(referents) => referents.iter().for_each(|name| self.declare(name)),
            _ => {}
        }
        // The referents of a DRS reach into what is merged with it, or what it implies.
        let passes_on = matches!(
            operator,
            Operator::Binary(Connective::Merge | Connective::Implies)
        );
        let inner = self.scope.len();
        for item in self.line.items(value) {
            let operand = &self.line.values[item.value];
            if matches!(operand.kind, Kind::Structure(_) | Kind::List(_)) {
                self.holes.push(self.patterns.value(self.line, item.value)?);
                self.term
                    .push(Operator::Structure(self.holes.len() as u32 - 1));
            } else {
                stacker::maybe_grow(64 << 10, 1 << 20, || self.write(operand))?;
            }
            if !passes_on {
                self.scope.truncate(inner);
            }
        }
        if !matches!(
            operator,
            Operator::Drs | Operator::Binary(Connective::Merge)
        ) {
            self.scope.truncate(outer);
        }
        self.term.close(node);
        Ok(())
    }

    fn declare(&mut self, name: &'a str) {
        self.scope.push((name, self.declared));
        (self.term).push(Operator::Declaration(self.declared, Symbol::new(name)));
        self.declared += 1;
    }

    fn hole(&mut self, name: &'a str) -> Operator {
        let variable = self.patterns.variable(name);
        let known = self.holes.iter().position(|&hole| hole == variable);
        let index = known.unwrap_or_else(|| {
            self.holes.push(variable);
            self.holes.len() - 1
        });
        Operator::Hole(index as u32, Symbol::new(name))
    }

    fn operator(&mut self, kind: &Kind<'a>) -> Operator {
        match kind {
            Kind::Variable(name) => self.hole(name),
            Kind::Name(name) => match self.scope.iter().rfind(|bound| bound.0 == *name) {
                Some(bound) => Operator::Variable(bound.1),
                None if is_variable(name) => self.hole(name),
                None => Operator::Constant(Symbol::new(name)),
            },
            Kind::Text(text) => Operator::Text(Symbol::new(text)),
            Kind::Number(digits) => Operator::Number(number(digits)),
            Kind::Truth(truth) => Operator::Truth(*truth),
            Kind::Sequence(kind) => Operator::Sequence(sequence(*kind)),
            Kind::Application => Operator::Application,
            Kind::Negation => Operator::Negation,
            Kind::Binary(sign) => Operator::Binary(connective(*sign)),
            Kind::Binder(sign, _) => Operator::Binder(binder(*sign)),
            Kind::Drs(_) => Operator::Drs,
            _ => Operator::Nothing,
        }
    }
}

/// NLTK renames these apart in each use of a rule: `?x`, `@x`, and a letter with digits.
fn is_variable(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name.starts_with(['?', '@'])
        || matches!(stem.as_bytes(), [letter] if letter.is_ascii_alphabetic())
}

fn number(written: &str) -> Symbol {
    let (sign, digits) = written.split_at(usize::from(written.starts_with('-')));
    match digits.trim_start_matches('0') {
        "" => Symbol::new("0"),
        fraction if fraction.starts_with('.') => Symbol::new(&format!("{sign}0{fraction}")),
        _ if !digits.starts_with('0') => Symbol::new(written),
        digits => Symbol::new(&format!("{sign}{digits}")),
    }
}

fn sequence(kind: syntax::Sequence) -> Sequence {
    match kind {
        syntax::Sequence::Tuple => Sequence::Tuple,
        syntax::Sequence::Concatenation => Sequence::Concatenation,
        syntax::Sequence::Set => Sequence::Set,
        syntax::Sequence::Union => Sequence::Union,
    }
}

fn connective(sign: syntax::Connective) -> Connective {
    match sign {
        syntax::Connective::Equals => Connective::Equals,
        syntax::Connective::And => Connective::And,
        syntax::Connective::Or => Connective::Or,
        syntax::Connective::Implies => Connective::Implies,
        syntax::Connective::Iff => Connective::Iff,
        syntax::Connective::Merge => Connective::Merge,
    }
}

fn binder(sign: syntax::Quantifier) -> Binder {
    match sign {
        syntax::Quantifier::Lambda => Binder::Lambda,
        syntax::Quantifier::All => Binder::All,
        syntax::Quantifier::Exists => Binder::Exists,
        syntax::Quantifier::Iota => Binder::Iota,
    }
}
