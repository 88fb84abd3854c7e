//! Beta reduction, concatenation, union, and the merging of discourse representation structures.
//!
//! No two declarations have one number, so substitution cannot capture a variable.

use rustc_hash::FxHashMap;

use super::{
    Binder, Connective, Irreducible, MAX_PARTS, Operator, Part, Sequence, Term, operands,
    replace_leaves,
};

/// Bounds the stack that a reduction without end can take.
const MAX_DEPTH: usize = 50_000;

struct Reducer {
    output: Term,
    next_variable: u32,
    steps: usize,
}

pub(super) fn normal_form(term: &Term) -> Result<Term, Irreducible> {
    let mut reducer = Reducer {
        output: Term::default(),
        next_variable: term.variable_count(),
        steps: 0,
    };
    reducer.reduce(&term.0, 0)?;
    Ok(reducer.output)
}

impl Reducer {
    /// Writes the normal form of the subterm `parts`.
    fn reduce(&mut self, parts: &[Part], depth: usize) -> Result<(), Irreducible> {
        self.steps += 1;
        if self.steps > MAX_PARTS || depth > MAX_DEPTH {
            return Err(Irreducible);
        }
        let start = self.output.push(parts[0].operator);
        for operand in operands(parts) {
            stacker::maybe_grow(64 << 10, 1 << 20, || self.reduce(operand, depth + 1))?;
        }
        self.output.close(start);
        let node = &self.output.0[start..];
        match node[0].operator {
            Operator::Application if node[1].operator == Operator::Binder(Binder::Lambda) => {
                let redex = self.output.0.split_off(start);
                let body = self.apply(&redex)?;
                stacker::maybe_grow(64 << 10, 1 << 20, || self.reduce(&body.0, depth + 1))?;
            }
            Operator::Binary(Connective::Merge)
                if operands(node).all(|operand| operand[0].operator == Operator::Drs) =>
            {
                let merge = self.output.0.split_off(start);
                let mut contents: Vec<_> = operands(&merge).flat_map(operands).collect();
                contents.sort_by_key(|part| !matches!(part[0].operator, Operator::Declaration(..)));
                self.write(Operator::Drs, &contents);
            }
            Operator::Sequence(kind) if kind != Sequence::Tuple => {
                let sequence = self.output.0.split_off(start);
                self.join(kind, &sequence);
            }
            _ => {}
        }
        Ok(())
    }

    /// The body of the function, with a fresh copy of the argument for each use of its variable.
    fn apply(&mut self, redex: &[Part]) -> Result<Term, Irreducible> {
        let (function, argument) = redex[1..].split_at(redex[1].size as usize);
        let Operator::Declaration(variable, _) = function[1].operator else {
            return Err(Irreducible);
        };
        replace_leaves(&function[2..], |operator, body| {
            let is_use = operator == Operator::Variable(variable);
            if is_use {
                let fresh = self.fresh_numbers(argument);
                body.append_renumbered(
                    argument,
                    |hole| hole,
                    |old| *fresh.get(&old).unwrap_or(&old),
                );
            }
            is_use
        })
    }

    fn fresh_numbers(&mut self, parts: &[Part]) -> FxHashMap<u32, u32> {
        let mut fresh = FxHashMap::default();
        for part in parts {
            if let Operator::Declaration(number, _) = part.operator {
                fresh.insert(number, self.next_variable);
                self.next_variable += 1;
            }
        }
        fresh
    }

    fn join(&mut self, mut kind: Sequence, sequence: &[Part]) {
        let mut elements: Vec<_> = operands(sequence).collect();
        if kind != Sequence::Set {
            elements = flatten(elements, kind);
            let is_unknown = |element: &&[Part]| matches!(element[0].operator, Operator::Hole(..));
            if !elements.iter().any(is_unknown) {
                kind = if kind == Sequence::Union {
                    Sequence::Set
                } else {
                    Sequence::Tuple
                };
                elements = flatten(elements, kind);
            }
        }
        if matches!(kind, Sequence::Set | Sequence::Union) {
            let mut keyed: Vec<_> =
                (elements.iter().map(|&element| (order(element), element))).collect();
            keyed.sort_by(|one, other| one.0.cmp(&other.0));
            keyed.dedup_by(|one, other| one.0 == other.0);
            elements = keyed.into_iter().map(|entry| entry.1).collect();
        }
        self.write(Operator::Sequence(kind), &elements);
    }

    fn write(&mut self, operator: Operator, operands: &[&[Part]]) {
        let start = self.output.push(operator);
        self.output.0.extend(operands.iter().copied().flatten());
        self.steps += self.output.0.len() - start;
        self.output.close(start);
    }
}

fn flatten(elements: Vec<&[Part]>, kind: Sequence) -> Vec<&[Part]> {
    let mut flat = Vec::new();
    for element in elements {
        if element[0].operator == Operator::Sequence(kind) {
            flat.extend(operands(element));
        } else {
            flat.push(element);
        }
    }
    flat
}

/// A text that equal elements of a set have in common, and no others.
fn order(element: &[Part]) -> String {
    let mut numbers = FxHashMap::default();
    let mut term = Term::default();
    term.append_renumbered(
        element,
        |hole| hole,
        |old| {
            let next = numbers.len() as u32;
            *numbers.entry(old).or_insert(next)
        },
    );
    format!("{:?}", term.standard_spelling().unwrap_or(term))
}
