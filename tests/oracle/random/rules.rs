//! Random rules and entries.

use super::Generator;
use crate::grammar::Construct::{
    AdjunctPaths, Coordination, Forms, IndirectLabels, InsideOut, OffPath, Restriction,
    Subsumption, Uncertainty,
};
use crate::grammar::Root::{Down, Up};
use crate::grammar::{Claim, Daughter, Form, GOVERNABLE, Grammar, Name, Schema, Times};

fn value_of(features: &[Name]) -> Schema {
    Schema::Plain(Up.path(features), Claim::Equals(Down.path(&[])))
}

pub(super) fn element_of(features: &[Name]) -> Schema {
    Schema::Plain(Up.path(features), Claim::Contains(Down.path(&[])))
}

fn frame(name: Name, thematic: &[Name], non_thematic: &[Name]) -> Vec<Schema> {
    vec![Schema::Form(Form {
        owner: Up.path(&[]),
        name,
        thematic: thematic.to_vec(),
        non_thematic: non_thematic.to_vec(),
    })]
}

impl Generator {
    /// Nearly every string has trees. Unary rules only lead down, so that none is cyclic.
    pub(super) fn dense_grammar(&mut self) -> Grammar {
        let mut grammar = Grammar::default();
        for (mother, mut sides) in [("S", vec![vec!["A"]]), ("A", vec![vec!["X"], vec!["Y"]])] {
            for _ in 0..2 {
                let length = if self.one_in(6) { 3 } else { 2 };
                let side = Vec::from_iter((0..length).map(|_| self.pick(&["S", "A", "A", "X"])));
                sides.extend((!sides.contains(&side)).then_some(side));
            }
            (grammar.rules).extend(sides.iter().map(|side| (mother, self.dense_side(side))));
        }
        for (word, category) in [("u", "X"), ("v", "X"), ("v", "Y"), ("w", "Y")] {
            let mut schemata = self.schemata(&[Up], 1..3, 0);
            if self.has(Forms) && !self.one_in(5) {
                let mut frames = vec![frame(word, &[], &[])];
                frames.extend((0..self.rng.usize(..3)).map(|_| self.random_frame(word)));
                schemata.push(Schema::Either(frames));
            }
            schemata.extend(self.label());
            grammar.entries.push((word, category, schemata));
        }
        grammar
    }

    fn dense_side(&mut self, categories: &[Name]) -> Vec<Daughter> {
        let head = self.rng.usize(..categories.len());
        let conjoins = self.has(Coordination) && categories.len() > 1 && self.one_in(2);
        let daughters = categories.iter().enumerate().map(|(index, &category)| {
            let link = match index == head {
                _ if conjoins => element_of(&[]),
                true => self.head(),
                false if self.one_in(3) => {
                    Schema::Either(vec![vec![self.link()], vec![self.link()]])
                }
                false => self.link(),
            };
            let most = match categories.len() {
                1 => 1 + usize::from(self.one_in(4)),
                _ => 3,
            };
            (
                category,
                [vec![link], self.schemata(&[Up, Down], 0..most, 0)].concat(),
                Times::Once,
            )
        });
        daughters.collect()
    }

    fn random_frame(&mut self, name: Name) -> Vec<Schema> {
        let (mut inside, mut after) = (Vec::new(), Vec::new());
        for function in GOVERNABLE {
            match self.rng.u32(..12) {
                0..3 => inside.push(function),
                3 => after.push(function),
                _ => {}
            }
        }
        after.truncate(if inside.is_empty() { 0 } else { 1 });
        frame(name, &inside, &after)
    }

    /// Clauses with dependents (N) and adjuncts (A), which verbs embed (E) and conjunctions join.
    pub(super) fn sparse_grammar(&mut self) -> Grammar {
        let (embedded, adjunct) = (value_of(&[self.embedding()]), element_of(&["ADJ"]));
        let mut rules = vec![
            ("S", vec![("V", value_of(&[]))]),
            ("S", vec![("E", value_of(&[])), ("S", embedded)]),
            ("S", vec![("P", self.link()), ("S", self.head())]),
            ("S", vec![("A", adjunct.clone()), ("S", value_of(&[]))]),
        ];
        let joined = |category| {
            let conjunct = (category, element_of(&[]));
            vec![conjunct.clone(), ("C", value_of(&[])), conjunct]
        };
        rules.extend(self.has(Coordination).then(|| ("S", joined("S"))));
        rules.push(("P", vec![("N", value_of(&[]))]));
        rules.push(match self.has(Coordination) && self.one_in(2) {
            true => ("P", joined("N")),
            false => ("P", vec![("N", value_of(&[])), ("A", adjunct)]),
        });
        let mut grammar = Grammar::default();
        for (mother, side) in rules {
            let daughters = side.into_iter().map(|(category, link)| {
                let count = usize::from(self.one_in(6));
                (
                    category,
                    [vec![link], self.schemata(&[Up, Down], count..count + 1, 0)].concat(),
                    Times::Once,
                )
            });
            grammar.rules.push((mother, daughters.collect()));
        }
        let words = [
            ("v", "V"),
            ("w", "V"),
            ("e", "E"),
            ("m", "N"),
            ("n", "N"),
            ("a", "A"),
            ("c", "C"),
        ];
        for (word, category) in words {
            grammar
                .entries
                .push((word, category, self.sparse_entry(word, category)));
        }
        grammar
    }

    fn sparse_entry(&mut self, word: Name, category: Name) -> Vec<Schema> {
        let mut schemata = self.schemata(&[Up], 0..2, 0);
        let frames: &[&[Name]] = match word {
            _ if !self.has(Forms) || category == "C" => &[],
            "v" => &[&[], &["SUBJ"]],
            "w" => &[&["SUBJ"], &["OBJ"]],
            "e" if self.one_in(3) => &[&["COMP"], &["SUBJ", "COMP"]],
            "e" => &[&["COMP"]],
            _ => &[&[]],
        };
        let frames: Vec<_> = frames
            .iter()
            .map(|inside| frame(word, inside, &[]))
            .collect();
        schemata.extend((!frames.is_empty()).then_some(Schema::Either(frames)));
        if category == "N" {
            schemata.extend(self.label());
        }
        if self.has(InsideOut) && ["N", "A"].contains(&category) && !self.one_in(3) {
            schemata.push(self.inside_out(&[Up]));
        }
        schemata
    }

    /// Some words may go without their semantic form.
    pub(super) fn add_semantic_functions(&mut self, grammar: &mut Grammar) {
        grammar.semantic_functions = vec!["ADJ", "MOD", self.pick(&["F", "G"])];
        for schema in grammar.entries.iter_mut().flat_map(|entry| &mut entry.2) {
            if let Schema::Either(frames) = schema
                && matches!(frames[0][..], [Schema::Form(_)])
                && self.one_in(3)
            {
                frames.push(vec![Schema::Plain(Up.path(&["GEND"]), Claim::Is("a"))]);
            }
        }
    }

    /// Gives a word a value that an indirect label can read.
    fn label(&mut self) -> Option<Schema> {
        let is_labelled = self.has(IndirectLabels) && !self.one_in(4);
        is_labelled.then(|| Schema::Plain(Up.path(&["PCASE"]), Claim::Is(self.function())))
    }

    fn head(&mut self) -> Schema {
        match self.has(Restriction) && self.one_in(2) {
            true => Schema::Restricted(Up.path(&[]), Down.path(&[]), self.restricted_feature()),
            false => value_of(&[]),
        }
    }

    fn restricted_feature(&mut self) -> Name {
        match self.rng.u32(..4) {
            0 if self.has(Forms) => "PRED",
            0 | 1 => self.function(),
            _ => self.atomic_feature(),
        }
    }

    /// Ties a daughter's f-structure to her mother's.
    fn link(&mut self) -> Schema {
        let (up, down, function) = (Up.path(&[]), Down.path(&[]), self.function());
        let is_special = self.rng.u32(..5) < if self.is_sparse { 4 } else { 2 };
        let construct = self.profile.last().filter(|_| is_special).copied();
        match construct {
            Some(Uncertainty | AdjunctPaths | OffPath) => self.uncertain_link(),
            Some(Subsumption) => Schema::Plain(down, Claim::Subsumes(Up.path(&[function]))),
            Some(Restriction) if self.one_in(2) => {
                let without = Claim::EqualsWithout(down, self.restricted_feature());
                Schema::Plain(Up.path(&[function]), without)
            }
            Some(IndirectLabels) => Schema::Indirect {
                from: up,
                label: Down.path(&["PCASE"]),
                value: down,
            },
            _ => match self.rng.u32(..10) {
                0 if self.has(AdjunctPaths) || self.has(InsideOut) => element_of(&["ADJ"]),
                3 | 4 if !self.is_sparse => element_of(&["ADJ"]),
                5 if self.one_in(2) => element_of(&["MOD"]),
                5 => value_of(&[]),
                6 if self.one_in(2) => value_of(&[self.function(), function]),
                _ => value_of(&[function]),
            },
        }
    }
}
