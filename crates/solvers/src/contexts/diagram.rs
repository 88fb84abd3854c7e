//! Context descriptions as binary decision diagrams: the "representation that facilitates the
//! test for entailment" that 4.4 asks for.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use zweig_unify::LimitHit;

use crate::meter::Meter;

/// A set of contexts. Its branches have smaller numbers.
pub(super) type Diagram = usize;

pub(super) const NONE: Diagram = 0;
pub(super) const ALL: Diagram = 1;

/// A disjunction's place in the order of tests, from 1 at the bottom, and 0 for left or 1 for right.
pub(super) type Test = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub level: usize,
    pub branches: [Diagram; 2],
}

#[derive(Clone)]
pub(super) struct Diagrams(pub IndexSet<Node, FxBuildHasher>);

impl Diagrams {
    pub fn new() -> Self {
        let leaf = |leaf| Node {
            level: 0,
            branches: [leaf; 2],
        };
        Self(IndexSet::from_iter([NONE, ALL].map(leaf)))
    }

    fn node(&mut self, level: usize, branches: [Diagram; 2], meter: &Meter) -> Diagram {
        if branches[0] == branches[1] {
            return branches[0];
        }
        let (diagram, is_new) = self.0.insert_full(Node { level, branches });
        if is_new {
            meter.allocate(4 * size_of::<Node>());
        }
        diagram
    }

    /// Where `diagram` leads from `level`, which is not below its own.
    pub fn branch(&self, diagram: Diagram, (level, side): Test) -> Diagram {
        let node = self.0[diagram];
        if node.level == level {
            node.branches[side]
        } else {
            diagram
        }
    }

    /// The conjunction of `tests`, which rise in level.
    pub fn conjunction(&mut self, tests: &[Test], meter: &Meter) -> Diagram {
        tests.iter().fold(ALL, |rest, &(level, side)| {
            let mut branches = [NONE; 2];
            branches[side] = rest;
            self.node(level, branches, meter)
        })
    }

    /// If the first operand, then the second, else the third.
    pub fn choose(&mut self, operands: [Diagram; 3], meter: &Meter) -> Result<Diagram, LimitHit> {
        self.choose_once(operands, &mut FxHashMap::default(), meter)
    }

    fn choose_once(
        &mut self,
        operands: [Diagram; 3],
        known: &mut FxHashMap<[Diagram; 3], Diagram>,
        meter: &Meter,
    ) -> Result<Diagram, LimitHit> {
        match operands {
            [ALL, result, _] | [NONE, _, result] | [result, ALL, NONE] => return Ok(result),
            [_, then, otherwise] if then == otherwise => return Ok(then),
            _ => {}
        }
        if let Some(&result) = known.get(&operands) {
            return Ok(result);
        }
        let level = operands.iter().fold(0, |top, &d| top.max(self.0[d].level));
        let mut branches = [NONE; 2];
        for (side, branch) in branches.iter_mut().enumerate() {
            let below = operands.map(|operand| self.branch(operand, (level, side)));
            *branch = meter.descend(|| self.choose_once(below, known, meter))?;
        }
        let result = self.node(level, branches, meter);
        known.insert(operands, result);
        Ok(result)
    }

    /// Whether `diagram` holds in every context that passes `tests`, which rise in level.
    pub fn covers(
        &self,
        diagram: Diagram,
        tests: &[Test],
        meter: &Meter,
    ) -> Result<bool, LimitHit> {
        let lowest = tests.first().map_or(usize::MAX, |test| test.0);
        let mut seen = FxHashSet::default();
        let mut open = vec![diagram];
        while let Some(next) = open.pop() {
            if next == ALL || !seen.insert(next) {
                continue;
            }
            meter.tick(1)?;
            let Node { level, branches } = self.0[next];
            if level < lowest {
                return Ok(false);
            }
            match tests.binary_search_by_key(&level, |test| test.0) {
                Ok(position) => open.push(branches[tests[position].1]),
                Err(_) => open.extend(branches),
            }
        }
        Ok(true)
    }
}
