//! Random uncertainties.

use super::Generator;
use crate::grammar::Construct::{self, AdjunctPaths, Coordination, OffPath};
use crate::grammar::{Claim, ELEMENT, Link, Name, Root, Schema, Step, Times, Uncertainty};

const ADJUNCT: Link = &["ADJ", ELEMENT];
const FEATURES: [Link; 9] = [
    &["F"],
    &["G"],
    &["SUBJ"],
    &["OBJ"],
    &["COMP"],
    &["ADJ"],
    &["NUM"],
    &["CASE"],
    &["GEND"],
];

fn link(feature: Name) -> Link {
    let link = FEATURES.into_iter().find(|link| *link == [feature]);
    link.expect("all features are listed")
}

impl Generator {
    /// Makes a daughter a function or an adjunct somewhere below her mother.
    pub(super) fn uncertain_link(&mut self) -> Schema {
        let daughter = Root::Down.path(&[]);
        let (last, claim) = match self.one_in(5) {
            true => (vec![link("ADJ")], Claim::Contains(daughter)),
            false => (self.functions(), Claim::Equals(daughter)),
        };
        Schema::Uncertain(self.path_down(Root::Up, last), claim)
    }

    pub(super) fn outside_in(&mut self, roots: &[Root]) -> Schema {
        let (root, last) = (self.pick(roots), link(self.atomic_feature()));
        let claim = match self.one_in(3) {
            true => Claim::Is(self.atom()),
            false => self.test(),
        };
        Schema::Uncertain(self.path_down(root, vec![last]), claim)
    }

    /// It is often one of two branches, since most nodes have no host.
    pub(super) fn inside_out(&mut self, roots: &[Root]) -> Schema {
        let (tail, claim) = match self.rng.u32(..8) {
            0 => (vec![], Claim::Exists),
            1 => (vec![], Claim::Absent),
            2..4 => (vec![self.atomic_feature()], self.test()),
            _ => (vec![self.atomic_feature()], Claim::Is(self.atom())),
        };
        let mut first = self.functions();
        let usual = link(if self.has(Construct::Forms) {
            "SUBJ"
        } else {
            "F"
        });
        first.extend((!first.contains(&usual)).then_some(usual));
        first.extend((!self.one_in(3)).then_some(ADJUNCT));
        let mut outer = vec![link(self.embedding())];
        outer.extend(self.one_in(4).then_some(ADJUNCT));
        if self.has(Coordination) {
            first.extend(self.one_in(4).then_some(&[ELEMENT][..]));
            outer.extend(self.one_in(2).then_some(&[ELEMENT][..]));
        }
        let mut steps = vec![self.step(first, Times::Once)];
        let times = self.pick(&[Times::Repeated, Times::Repeated, Times::Optional]);
        steps.extend(self.one_in(2).then(|| self.step(outer, times)));
        let start = self.pick(roots).path(&[]);
        let schema = Schema::Uncertain(
            Uncertainty {
                start,
                inside_out: true,
                steps,
                tail,
            },
            claim,
        );
        match self.one_in(2) {
            true => schema,
            false => Schema::Either(vec![vec![schema], vec![Schema::Mark(0)]]),
        }
    }

    fn path_down(&mut self, root: Root, mut last: Vec<Link>) -> Uncertainty {
        let mut links = vec![link(self.embedding())];
        links.extend(self.one_in(5).then_some(link("G")));
        // The notation does not say which steps repeat in `F* {F | G}`.
        if last.iter().any(|link| links.contains(link)) {
            last.truncate(1);
        }
        let mut steps = Vec::new();
        let repeats = self.has(Construct::Uncertainty);
        if !self.has(AdjunctPaths) {
            let is_finite = !repeats || (self.has(OffPath) && self.one_in(4));
            steps.push(self.step(
                links,
                if is_finite {
                    Times::Optional
                } else {
                    Times::Repeated
                },
            ));
        } else if repeats && self.one_in(5) {
            steps.push(self.step([links, vec![ADJUNCT]].concat(), Times::Repeated));
        } else {
            steps.extend(repeats.then(|| self.step(links, Times::Repeated)));
            let times = self.pick(&[Times::Optional, Times::Optional, Times::Once]);
            steps.push(self.step(vec![ADJUNCT], times));
        }
        steps.push(Step {
            links: last,
            times: Times::Once,
            off_path: Vec::new(),
        });
        Uncertainty {
            start: root.path(&[]),
            inside_out: false,
            steps,
            tail: Vec::new(),
        }
    }

    fn functions(&mut self) -> Vec<Link> {
        let mut links = vec![link(self.function())];
        links.extend(self.one_in(3).then(|| link(self.function())));
        links.dedup();
        links
    }

    fn step(&mut self, links: Vec<Link>, times: Times) -> Step {
        let is_constrained = self.has(OffPath) && links.iter().all(|link| !link.contains(&ELEMENT));
        let count = if is_constrained {
            self.pick(&[0, 1, 1, 1, 1, 2])
        } else {
            0
        };
        let off_path = (0..count).map(|_| self.off_path_constraint()).collect();
        Step {
            links,
            times,
            off_path,
        }
    }

    fn off_path_constraint(&mut self) -> Schema {
        let root = self.pick(&[Root::Outer, Root::Inner]);
        match self.rng.u32(..6) {
            0 => Schema::Plain(root.path(&["G"]), Claim::Absent),
            1..4 => Schema::Plain(root.path(&[self.atomic_feature()]), Claim::Is(self.atom())),
            _ => Schema::Plain(root.path(&[self.atomic_feature()]), self.test()),
        }
    }
}
