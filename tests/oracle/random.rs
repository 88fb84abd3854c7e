//! Seeded random grammars, biased so that many of their sentences have readings.

use fastrand::Rng;

use crate::grammar::Arrow::{Down, Up};
use crate::grammar::{Arrow, Daughter, GOVERNABLE, Grammar, MARKS, Name, Path, Schema};

pub const WORDS: [Name; 3] = ["u", "v", "w"];
/// A rule with one daughter only leads to the right, so that no rule is cyclic.
const CATEGORIES: [Name; 4] = ["S", "A", "X", "Y"];

/// What a grammar uses beyond equations, constraints and disjunction.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub forms: bool,
    pub coordination: bool,
    pub uncertainty: bool,
    pub subsumption: bool,
    pub member_tests: bool,
}

pub struct Generator {
    pub rng: Rng,
    profile: Profile,
    /// One in so many schemata is a check.
    leniency: u32,
}

impl Generator {
    pub fn new(seed: u64, profile: Profile) -> Self {
        let mut rng = Rng::with_seed(seed);
        let leniency = rng.u32(3..12);
        Self {
            rng,
            profile,
            leniency,
        }
    }

    pub fn pick(&mut self, names: &[Name]) -> Name {
        names[self.rng.usize(..names.len())]
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub fn grammar(&mut self) -> Grammar {
        let mut grammar = Grammar::default();
        for (index, mother) in [(0, "S"), (1, "A")] {
            let mut sides = vec![vec![CATEGORIES[index + 1]]];
            sides.extend((index == 1).then(|| vec!["Y"]));
            for _ in 0..2 {
                let length = if self.one_in(6) { 3 } else { 2 };
                let side: Vec<_> = (0..length)
                    .map(|_| self.pick(&["S", "A", "A", "X"]))
                    .collect();
                sides.extend((!sides.contains(&side)).then_some(side));
            }
            grammar
                .rules
                .extend(sides.iter().map(|side| (mother, self.side(side))));
        }
        for (word, category) in [("u", "X"), ("v", "X"), ("v", "Y"), ("w", "Y")] {
            let mut schemata = self.schemata(&[Up], 1..3, 0);
            if self.profile.forms && !self.one_in(5) {
                let mut frames = vec![vec![Schema::Form(word, Vec::new(), Vec::new())]];
                frames.extend((0..self.rng.usize(..3)).map(|_| vec![self.form(word)]));
                schemata.push(Schema::Either(frames));
            }
            grammar.entries.push((word, category, schemata));
        }
        grammar
    }

    fn side(&mut self, categories: &[Name]) -> Vec<Daughter> {
        let head = self.rng.usize(..categories.len());
        let conjoins = self.profile.coordination && categories.len() > 1 && self.one_in(2);
        let daughters = categories.iter().enumerate().map(|(index, &category)| {
            let mut schemata = vec![match index == head {
                _ if conjoins => Schema::Member(Path(Down, vec![]), Path(Up, vec![])),
                true => Schema::Equal(Path(Up, vec![]), Path(Down, vec![])),
                false if self.one_in(3) => {
                    Schema::Either(vec![vec![self.link()], vec![self.link()]])
                }
                false => self.link(),
            }];
            let most = if categories.len() > 1 {
                3
            } else {
                1 + usize::from(self.one_in(4))
            };
            schemata.extend(self.schemata(&[Up, Down], 0..most, 0));
            (category, schemata)
        });
        daughters.collect()
    }

    fn function(&mut self) -> Name {
        match self.profile.forms && !self.one_in(3) {
            true => self.pick(&GOVERNABLE),
            false => self.pick(&["F", "G"]),
        }
    }

    /// Ties a daughter's f-structure to her mother's.
    fn link(&mut self) -> Schema {
        let (down, function) = (Path(Down, vec![]), self.function());
        match self.rng.u32(..10) {
            0..3 if self.profile.uncertainty => Schema::OutsideIn(self.star(), function),
            0..3 if self.profile.subsumption => Schema::Subsumes(down, Path(Up, vec![function])),
            0..3 | 7 | 8 if self.profile.member_tests => {
                Schema::Member(down, Path(Up, vec!["ADJ"]))
            }
            3 | 4 => Schema::Member(down, Path(Up, vec!["ADJ"])),
            5 if self.one_in(2) => Schema::Member(down, Path(Up, vec!["MOD"])),
            5 => Schema::Equal(Path(Up, vec![]), down),
            6 if self.one_in(2) => Schema::Equal(Path(Up, vec![self.function(), function]), down),
            _ => Schema::Equal(Path(Up, vec![function]), down),
        }
    }

    fn star(&self) -> Name {
        if self.profile.forms { "COMP" } else { "F" }
    }

    fn form(&mut self, name: Name) -> Schema {
        let (mut inside, mut after) = (Vec::new(), Vec::new());
        for function in GOVERNABLE {
            match self.rng.u32(..12) {
                0..3 => inside.push(function),
                3 => after.push(function),
                _ => {}
            }
        }
        after.truncate(if inside.is_empty() { 0 } else { 1 });
        Schema::Form(name, inside, after)
    }

    fn schemata(
        &mut self,
        arrows: &[Arrow],
        count: std::ops::Range<usize>,
        depth: u32,
    ) -> Vec<Schema> {
        (0..self.rng.usize(count))
            .map(|_| self.schema(arrows, depth))
            .collect()
    }

    fn path(&mut self, arrows: &[Arrow], shortest: usize) -> Path {
        let arrow = arrows[self.rng.usize(..arrows.len())];
        let length = [0, 0, 0, 1, 1, 2][self.rng.usize(..6)];
        let ungoverned = |generator: &mut Self| match generator.one_in(8) {
            true => generator.function(),
            false => generator.pick(&["F", "G"]),
        };
        Path(
            arrow,
            (0..shortest.max(length))
                .map(|_| ungoverned(self))
                .collect(),
        )
    }

    fn feature(&mut self, arrows: &[Arrow]) -> Path {
        let mut path = self.path(arrows, 0);
        path.1.push(self.pick(&["NUM", "CASE", "GEND"]));
        path
    }

    fn atom(&mut self) -> Name {
        self.pick(&["a", "a", "b"])
    }

    fn schema(&mut self, arrows: &[Arrow], depth: u32) -> Schema {
        if depth < 2 && self.one_in(3) {
            let branches = 0..self.rng.usize(2..4);
            return Schema::Either(
                branches
                    .map(|_| self.schemata(arrows, 1..3, depth + 1))
                    .collect(),
            );
        }
        if self.profile.member_tests && self.one_in(4) {
            let arrow = arrows[self.rng.usize(..arrows.len())];
            return match self.one_in(3) {
                true => Schema::NoMember(arrow, "CASE", self.atom()),
                false => Schema::SomeMember(arrow, "CASE", self.atom()),
            };
        }
        if self.profile.member_tests && self.one_in(2) {
            return Schema::Atom(Path(Up, vec!["CASE"]), self.atom());
        }
        if self.one_in(self.leniency) {
            return self.check(arrows);
        }
        match self.rng.u32(..12) {
            0 | 1 => Schema::Equal(self.feature(arrows), self.feature(arrows)),
            2 | 3 => Schema::Equal(self.path(arrows, 1), self.path(arrows, 1)),
            4 => Schema::Mark(self.rng.usize(..MARKS.len())),
            5 if self.profile.uncertainty && depth > 0 => {
                Schema::InsideOut(self.function(), "CASE", self.atom())
            }
            _ => Schema::Atom(self.feature(arrows), self.atom()),
        }
    }

    fn check(&mut self, arrows: &[Arrow]) -> Schema {
        match self.rng.u32(..9) {
            0 | 1 => Schema::Requires(self.feature(arrows), self.atom()),
            2 => Schema::Exists(self.feature(arrows)),
            3 => Schema::Exists(self.path(arrows, 1)),
            4 => Schema::Absent(self.feature(arrows)),
            5 => Schema::Absent(self.path(arrows, 1)),
            6 if self.profile.uncertainty => Schema::NoParent(self.function()),
            7 if !self.profile.coordination => {
                Schema::NotEqual(self.feature(arrows), self.feature(arrows))
            }
            _ => Schema::NotAtom(self.feature(arrows), self.atom()),
        }
    }
}
