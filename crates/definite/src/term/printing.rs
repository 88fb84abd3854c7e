//! Terms as NLTK prints them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binder, Connective, Operator, Part, Sequence, Term, operands};
use zweig_unify::Symbol;

struct Printer<'a> {
    text: String,
    holes: &'a [String],
    names: FxHashMap<u32, String>,
    /// The names given so far.
    given: FxHashSet<String>,
    /// Those, and all that occur in the term.
    taken: FxHashSet<String>,
    counter: usize,
}

impl Term {
    /// The names of the holes, by index. A structure has none.
    pub(crate) fn hole_names(&self) -> FxHashMap<usize, Symbol> {
        let names = self.0.iter().rev().filter_map(|part| match part.operator {
            Operator::Hole(index, name) => Some((index as usize, name)),
            _ => None,
        });
        names.collect()
    }

    /// The text, with `holes` for the holes. A string is quoted where it would look like another value.
    pub(crate) fn print(&self, holes: &[String]) -> String {
        match self.0[0].operator {
            Operator::Truth(truth) => return if truth { "+" } else { "-" }.to_owned(),
            Operator::Text(text) if needs_quotes(text.as_str()) => return format!("'{text}'"),
            _ => {}
        }
        let spelled = self.0.iter().filter_map(|part| match part.operator {
            Operator::Declaration(_, name) | Operator::Constant(name) => Some(name.to_string()),
            _ => None,
        });
        let mut printer = Printer {
            text: String::new(),
            holes,
            names: FxHashMap::default(),
            given: holes.iter().cloned().collect(),
            taken: spelled.chain(holes.iter().cloned()).collect(),
            counter: 0,
        };
        printer.term(&self.0);
        printer.text
    }
}

fn needs_quotes(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    text == "None" || digits.bytes().all(|byte| byte.is_ascii_digit())
}

impl Printer<'_> {
    fn term(&mut self, parts: &[Part]) {
        stacker::maybe_grow(64 << 10, 1 << 20, || match parts[0].operator {
            Operator::Text(name) | Operator::Number(name) | Operator::Constant(name) => {
                self.text += name.as_str()
            }
            Operator::Truth(truth) => self.text += if truth { "True" } else { "False" },
            Operator::Nothing => self.text += "None",
            Operator::Hole(index, _) | Operator::Structure(index) => {
                self.text += &self.holes[index as usize]
            }
            Operator::Variable(number) | Operator::Declaration(number, _) => {
                self.text += self.names.get(&number).map_or("_", String::as_str);
            }
            Operator::Sequence(Sequence::Set) if parts[0].size == 1 => self.text += "{/}",
            Operator::Sequence(Sequence::Set) => self.list("{", operands(parts), ", ", "}"),
            Operator::Sequence(Sequence::Union) => self.list("{", operands(parts), "+", "}"),
            Operator::Sequence(Sequence::Tuple) => self.list("(", operands(parts), ", ", ")"),
            Operator::Sequence(Sequence::Concatenation) => {
                self.list("(", operands(parts), "+", ")")
            }
            Operator::Negation => self.list("-", operands(parts), "", ""),
            Operator::Binder(binder) => self.binder(binder, parts),
            Operator::Application => self.application(parts),
            Operator::Binary(connective) => self.binary(connective, parts),
            Operator::Drs => self.drs(parts),
        });
    }

    fn list<'p>(
        &mut self,
        open: &str,
        items: impl IntoIterator<Item = &'p [Part]>,
        between: &str,
        close: &str,
    ) {
        self.text += open;
        for (index, item) in items.into_iter().enumerate() {
            self.text += if index == 0 { "" } else { between };
            self.term(item);
        }
        self.text += close;
    }

    fn binder(&mut self, binder: Binder, mut parts: &[Part]) {
        let mut declarations = Vec::new();
        while parts[0].operator == Operator::Binder(binder) {
            declarations.push(&parts[1..2]);
            self.declare(parts[1], Some(&parts[2..parts[0].size as usize]));
            parts = &parts[2..];
        }
        let sign = match binder {
            Binder::Lambda => "\\",
            Binder::All => "all ",
            Binder::Exists => "exists ",
            Binder::Iota => "iota ",
        };
        self.list(sign, declarations, " ", ".");
        self.term(parts);
    }

    /// A variable keeps its name unless that would capture another one in `scope`.
    /// A discourse referent has no closed scope, so it shares its name with nothing.
    fn declare(&mut self, declaration: Part, scope: Option<&[Part]>) {
        let Operator::Declaration(number, name) = declaration.operator else {
            return;
        };
        let mut name = name.to_string();
        let is_captured = |part: &Part| match part.operator {
            Operator::Variable(other) => self.names.get(&other) == Some(&name),
            Operator::Hole(index, _) => self.holes[index as usize] == name,
            _ => false,
        };
        if self.given.contains(&name) && scope.is_none_or(|scope| scope.iter().any(is_captured)) {
            let prefix = match name.chars().next() {
                Some('e') => "e0",
                Some('A'..='Z') => "F",
                _ => "z",
            };
            while !self.taken.insert(name.clone()) {
                self.counter += 1;
                name = format!("{prefix}{}", self.counter);
            }
        }
        self.given.insert(name.clone());
        self.names.insert(number, name);
    }

    fn application(&mut self, mut parts: &[Part]) {
        let mut arguments = Vec::new();
        while parts[0].operator == Operator::Application {
            arguments.extend(operands(parts).nth(1));
            parts = &parts[1..];
        }
        match parts[0].operator {
            Operator::Binder(_) | Operator::Negation => self.list("(", [parts], "", ")"),
            _ => self.term(parts),
        }
        self.list("(", arguments.into_iter().rev(), ",", ")");
    }

    fn binary(&mut self, connective: Connective, parts: &[Part]) {
        let (sign, is_associative) = match connective {
            Connective::Equals => (" = ", false),
            Connective::And => (" & ", true),
            Connective::Or => (" | ", true),
            Connective::Implies => (" -> ", false),
            Connective::Iff => (" <-> ", false),
            Connective::Merge => (" + ", true),
        };
        let (mut open, mut items) = (vec![parts], Vec::new());
        while let Some(item) = open.pop() {
            let is_whole = std::ptr::eq(item, parts);
            if is_whole || is_associative && item[0].operator == parts[0].operator {
                open.extend(
                    operands(item)
                        .nth(1)
                        .into_iter()
                        .chain(operands(item).next()),
                );
            } else {
                items.push(item);
            }
        }
        self.list("(", items, sign, ")");
    }

    fn drs(&mut self, parts: &[Part]) {
        let is_referent = |part: &&[Part]| matches!(part[0].operator, Operator::Declaration(..));
        let (referents, conditions): (Vec<_>, Vec<_>) = operands(parts).partition(is_referent);
        for referent in &referents {
            self.declare(referent[0], None);
        }
        self.list("([", referents, ",", "],");
        self.list("[", conditions, ", ", "])");
    }
}
