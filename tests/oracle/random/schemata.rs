//! Random schemata.

use std::ops::Range;

use super::Generator;
use crate::grammar::Construct::{
    AdjunctPaths, Coordination, Forms, InsideOut, LocalNames, OffPath, Types, Uncertainty,
};
use crate::grammar::{Claim, Form, MARKS, Path, Root, Schema};

impl Generator {
    pub(super) fn schemata(
        &mut self,
        roots: &[Root],
        count: Range<usize>,
        depth: u32,
    ) -> Vec<Schema> {
        let count = self.rng.usize(count);
        let mut schemata = Vec::new();
        for _ in 0..count {
            match depth == 0 && self.has(LocalNames) && self.one_in(2) {
                true => schemata.extend(self.named_value(roots)),
                false => schemata.push(self.schema(roots, depth)),
            }
        }
        schemata
    }

    /// A local name is tied to the f-structure outside any disjunction, before or after its uses.
    fn named_value(&mut self, roots: &[Root]) -> Vec<Schema> {
        let local = Root::Local(self.pick(&["s", "t"]));
        let value = self.pick(roots).path(&[self.function()]);
        let mut schemata = vec![
            Schema::Plain(value, Claim::Equals(local.path(&[]))),
            self.schema(&[local, local, roots[0]], 1),
        ];
        if self.has(Forms) && self.one_in(2) {
            schemata.push(Schema::Form(Form {
                owner: local.path(&[]),
                name: "pro",
                thematic: Vec::new(),
                non_thematic: Vec::new(),
            }));
        }
        self.rng.shuffle(&mut schemata);
        schemata
    }

    fn schema(&mut self, roots: &[Root], depth: u32) -> Schema {
        if depth < 2 && self.one_in(if self.is_sparse { 8 } else { 5 }) {
            let branches = 0..self.rng.usize(2..4);
            return Schema::Either(
                branches
                    .map(|_| self.schemata(roots, 1..3, depth + 1))
                    .collect(),
            );
        }
        let construct = (!self.profile.is_empty()).then(|| self.pick(self.profile));
        match construct {
            Some(Uncertainty | AdjunctPaths | OffPath) if self.one_in(5) => self.outside_in(roots),
            Some(InsideOut) if !self.is_sparse && self.one_in(2) => self.inside_out(roots),
            Some(Types) if self.one_in(2) => {
                let path = self.path(roots, 0);
                Schema::Plain(path, Claim::Inherits(self.pick(&["base", "heir"])))
            }
            _ if self.one_in(self.leniency) => self.check(roots),
            _ => self.equation(roots),
        }
    }

    fn equation(&mut self, roots: &[Root]) -> Schema {
        match self.rng.u32(..12) {
            0 | 1 => Schema::Plain(self.feature(roots), Claim::Equals(self.feature(roots))),
            2 | 3 => Schema::Plain(self.path(roots, 1), Claim::Equals(self.path(roots, 1))),
            4 => Schema::Mark(self.rng.usize(..MARKS.len())),
            _ => Schema::Plain(self.feature(roots), Claim::Is(self.atom())),
        }
    }

    fn check(&mut self, roots: &[Root]) -> Schema {
        match self.rng.u32(..8) {
            0 => Schema::Plain(self.path(roots, 1), Claim::Exists),
            1 => Schema::Plain(self.path(roots, 1), Claim::Absent),
            2 if !self.has(Coordination) => {
                Schema::Plain(self.feature(roots), Claim::Differs(self.feature(roots)))
            }
            _ => Schema::Plain(self.feature(roots), self.test()),
        }
    }

    /// A test of a feature with an atomic value.
    pub(super) fn test(&mut self) -> Claim {
        match self.rng.u32(..7) {
            0 => Claim::Requires(self.atom()),
            1 => Claim::DoublyNegated(self.atom()),
            2 | 3 => Claim::Exists,
            4 => Claim::Absent,
            _ => Claim::IsNot(self.pick(&["a", "b"])),
        }
    }

    fn path(&mut self, roots: &[Root], shortest: usize) -> Path {
        let (root, length) = (self.pick(roots), self.pick(&[0, 0, 0, 1, 1, 2]));
        let features = (0..shortest.max(length)).map(|_| match self.one_in(8) {
            true => self.function(),
            false => self.pick(&["F", "G"]),
        });
        Path(root, features.collect())
    }

    fn feature(&mut self, roots: &[Root]) -> Path {
        self.path(roots, 0).then(&[self.atomic_feature()])
    }
}
