//! Regular expressions over annotated names: the daughters of a rule, or the steps of a path.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use zweig_unify::Symbol;

use crate::annotation::Annotation;
use crate::automaton::{Automaton, Label, Network};
use crate::fault::{Fault, Place};
use crate::limits::Allowance;
use crate::schema::Schema;

/// What a [`Letter`] matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    /// A category or attribute.
    Named(Symbol),
    /// `$` in a path.
    Element,
    /// `e` with schemata.
    Epsilon,
    /// Any name that the expression does not mention.
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Letter {
    pub(crate) class: Class,
    pub(crate) annotation: Annotation,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum Regular {
    /// [`Class::Other`] stands for `?` here, and matches the mentioned names too.
    Letter(Letter),
    Sequence(Vec<Regular>),
    Union(Vec<Regular>),
    Repeat(Box<Regular>, u32, Option<u32>),
    Combination(Box<Regular>, Operator, Box<Regular>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Shuffle,
    Ignore,
    Intersect,
    Subtract,
}

impl Regular {
    pub(crate) fn combine(self, operator: Operator, other: Self) -> Self {
        Self::Combination(Box::new(self), operator, Box::new(other))
    }

    pub(crate) fn reverse(&mut self) {
        match self {
            Self::Letter(_) => {}
            Self::Sequence(parts) | Self::Union(parts) => {
                parts.reverse();
                parts.iter_mut().for_each(Self::reverse);
            }
            Self::Repeat(part, ..) => part.reverse(),
            Self::Combination(left, _, right) => {
                left.reverse();
                right.reverse();
            }
        }
    }

    /// Keeps the steps that a `?` stands for apart from those that are written with their names.
    pub(crate) fn mark_wildcards(&mut self) {
        match self {
            Self::Letter(letter) => letter.annotation.is_wildcard = letter.class == Class::Other,
            Self::Sequence(parts) | Self::Union(parts) => {
                parts.iter_mut().for_each(Self::mark_wildcards)
            }
            Self::Repeat(part, ..) => part.mark_wildcards(),
            Self::Combination(left, _, right) => {
                left.mark_wildcards();
                right.mark_wildcards();
            }
        }
    }

    fn collect_classes(&self, classes: &mut IndexSet<Class, FxBuildHasher>) {
        match self {
            Self::Letter(letter) => {
                classes.insert(letter.class);
            }
            Self::Sequence(parts) | Self::Union(parts) => {
                parts.iter().for_each(|part| part.collect_classes(classes));
            }
            Self::Repeat(part, ..) => part.collect_classes(classes),
            Self::Combination(left, _, right) => {
                left.collect_classes(classes);
                right.collect_classes(classes);
            }
        }
    }

    /// Whether it, or any expression inside it, is `wanted`.
    fn contains(&self, wanted: fn(&Self) -> bool) -> bool {
        let inside = |part: &Self| part.contains(wanted);
        wanted(self)
            || match self {
                Self::Letter(_) => false,
                Self::Sequence(parts) | Self::Union(parts) => parts.iter().any(inside),
                Self::Repeat(part, ..) => inside(part),
                Self::Combination(left, _, right) => inside(left) || inside(right),
            }
    }

    pub(crate) fn has_wildcard(&self) -> bool {
        self.contains(|part| matches!(part, Self::Letter(letter) if letter.class == Class::Other))
    }

    pub(crate) fn has_loop(&self) -> bool {
        use Regular::{Combination, Repeat};
        self.contains(|part| {
            matches!(
                part,
                Repeat(_, _, None) | Combination(_, Operator::Ignore, _)
            )
        })
    }

    /// `x`, if this is `?* - x`.
    fn complement(&self) -> Option<&Self> {
        let Self::Combination(left, Operator::Subtract, right) = self else {
            return None;
        };
        let Self::Repeat(repeated, 0, None) = &**left else {
            return None;
        };
        matches!(&**repeated, Self::Letter(letter)
            if letter.class == Class::Other && letter.annotation == Annotation::default())
        .then_some(right)
    }
}

/// An automaton with the meaning of its labels.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Machine {
    pub(crate) automaton: Automaton,
    pub(crate) letters: Vec<Letter>,
    /// The names that [`Class::Other`] leaves out.
    pub(crate) mentioned: Vec<Symbol>,
}

impl Machine {
    pub(crate) fn new(regular: &Regular, allowance: &mut Allowance) -> Result<Self, Fault> {
        let mut classes = IndexSet::default();
        regular.collect_classes(&mut classes);
        let name = |class| match class {
            Class::Named(name) => Some(name),
            _ => None,
        };
        let mut builder = Builder {
            mentioned: classes.into_iter().filter_map(name).collect(),
            letters: IndexSet::default(),
            allowance,
        };
        Ok(Self {
            automaton: builder.build(regular)?,
            letters: builder.letters.into_iter().collect(),
            mentioned: builder.mentioned,
        })
    }

    pub(crate) fn letter(&self, label: Label) -> &Letter {
        &self.letters[label.index()]
    }

    /// The annotations of the letters in use.
    pub(crate) fn schemata(&self) -> impl Iterator<Item = &Schema> {
        let labels = self.automaton.alphabet().into_iter();
        let conjuncts = labels.flat_map(|label| &self.letter(label).annotation.schemata);
        conjuncts.map(|conjunct| &**conjunct)
    }

    /// With each letter but epsilon changed, according to whether one precedes and one follows it.
    pub(crate) fn map_by_position(
        self,
        change: impl Fn(&mut Letter, [bool; 2]),
        allowance: &mut Allowance,
    ) -> Result<Self, Fault> {
        let mut letters = self.letters.clone();
        let mut variants = FxHashMap::default();
        for label in self.automaton.alphabet() {
            for position in [[false, false], [false, true], [true, false], [true, true]] {
                let mut letter = self.letter(label).clone();
                allowance.spend(letter.annotation.size())?;
                change(&mut letter, position);
                let index = letters.len();
                variants.insert((label, position), Label::new(index, label.is_silent()));
                letters.push(letter);
            }
        }
        let placed = |label, position| variants[&(label, position)];
        Ok(Self {
            automaton: self.automaton.relabel_by_position(placed, allowance)?,
            letters,
            mentioned: self.mentioned,
        })
    }

    /// With each letter changed. Letters that become equal become one.
    pub(crate) fn map_letters(
        self,
        mut change: impl FnMut(&mut Letter),
        allowance: &mut Allowance,
    ) -> Result<Self, Fault> {
        let mut letters = IndexSet::with_hasher(FxBuildHasher);
        let mut indices = Vec::new();
        for mut letter in self.letters {
            change(&mut letter);
            indices.push(letters.insert_full(letter).0);
        }
        let renumbered = |old: Label| [Label::new(indices[old.index()], old.is_silent())];
        let automaton = if letters.len() == indices.len() {
            self.automaton
        } else {
            self.automaton.relabel(renumbered, allowance)?
        };
        Ok(Self {
            automaton,
            letters: letters.into_iter().collect(),
            mentioned: self.mentioned,
        })
    }
}

struct Builder<'a> {
    mentioned: Vec<Symbol>,
    letters: IndexSet<Letter, FxBuildHasher>,
    allowance: &'a mut Allowance,
}

impl Builder<'_> {
    fn build(&mut self, regular: &Regular) -> Result<Automaton, Fault> {
        if let Regular::Combination(left, operator, right) = regular {
            return self.combine(left, *operator, right);
        }
        let mut network = Network::new();
        self.connect(regular, Network::ENDS, &mut network)?;
        network.automaton(self.allowance)
    }

    /// Adds a way between the two nodes for each string. None leads into `from` or out of `to`.
    fn connect(
        &mut self,
        regular: &Regular,
        [from, to]: [usize; 2],
        network: &mut Network,
    ) -> Result<(), Fault> {
        match regular {
            Regular::Letter(letter) => {
                let is_wildcard = letter.class == Class::Other;
                let named = if is_wildcard {
                    self.mentioned.clone()
                } else {
                    Vec::new()
                };
                self.allowance
                    .spend((1 + named.len()) * (1 + letter.annotation.size()))?;
                for class in [letter.class]
                    .into_iter()
                    .chain(named.into_iter().map(Class::Named))
                {
                    let letter = letter.clone();
                    network.link(from, Some(self.label(Letter { class, ..letter })), to);
                }
            }
            Regular::Sequence(parts) => {
                let mut at = from;
                for (later, part) in (0..parts.len()).rev().zip(parts) {
                    let next = if later == 0 { to } else { network.node() };
                    self.connect(part, [std::mem::replace(&mut at, next), next], network)?;
                }
                if parts.is_empty() {
                    network.link(from, None, to);
                }
            }
            Regular::Union(parts) => {
                for part in parts {
                    self.connect(part, [from, to], network)?;
                }
            }
            Regular::Repeat(part, least @ (0 | 1), most @ (None | Some(1))) => {
                let ends = match most {
                    None => network.cycle([from, to]),
                    Some(_) => [from, to],
                };
                self.connect(part, ends, network)?;
                if *least == 0 {
                    network.link(from, None, to);
                }
            }
            Regular::Repeat(part, least, most) => {
                let repeated = self.build(part)?.repeat(*least, *most, self.allowance)?;
                network.embed(&repeated, [from, to]);
            }
            Regular::Combination(left, operator, right) => {
                network.embed(&self.combine(left, *operator, right)?, [from, to]);
            }
        }
        Ok(())
    }

    fn combine(
        &mut self,
        left: &Regular,
        operator: Operator,
        right: &Regular,
    ) -> Result<Automaton, Fault> {
        // In `ID & A < B` the constraint thus gets to see the daughters' annotations.
        let (operator, right) = match (operator, right.complement()) {
            (Operator::Intersect, Some(forbidden)) => (Operator::Subtract, forbidden),
            _ => (operator, right),
        };
        let (left, right) = (self.build(left)?, self.build(right)?);
        match operator {
            Operator::Shuffle => left.shuffle(&right, self.allowance),
            Operator::Ignore => left.ignoring(&right, self.allowance),
            Operator::Intersect => self.intersect(&left, &right),
            Operator::Subtract => self.subtract(&left, &right),
        }
    }

    fn label(&mut self, letter: Letter) -> Label {
        let silent = letter.class == Class::Epsilon;
        let (index, _) = self.letters.insert_full(letter);
        Label::new(index, silent)
    }

    /// A daughter that both sides match gets the schemata of both.
    fn intersect(&mut self, left: &Automaton, right: &Automaton) -> Result<Automaton, Fault> {
        let mut meets: FxHashMap<Label, Vec<_>> = FxHashMap::default();
        for pair in self.pairs_of_one_class(left, right)? {
            let (first, second) = (&self.letters[pair.0.index()], &self.letters[pair.1.index()]);
            let both = Letter {
                class: first.class,
                annotation: first.annotation.and(&second.annotation, self.allowance)?,
                place: first.place.clone(),
            };
            let partners = meets.entry(pair.0).or_default();
            partners.push((pair.1, self.label(both)));
        }
        let partners = |first| meets.get(&first).into_iter().flatten().copied();
        left.intersect(right, partners, self.allowance)
    }

    /// A letter on the right matches those on the left that have its name and all its schemata.
    fn subtract(&mut self, left: &Automaton, right: &Automaton) -> Result<Automaton, Fault> {
        let mut matches: FxHashMap<Label, Vec<Label>> = FxHashMap::default();
        for (kept, removed) in self.pairs_of_one_class(left, right)? {
            let present = &self.letters[kept.index()].annotation.schemata;
            let required = &self.letters[removed.index()].annotation.schemata;
            let found = matches.entry(removed).or_default();
            if required.iter().all(|schema| present.contains(schema)) {
                found.push(kept);
            }
        }
        for label in right.alphabet() {
            if label.is_silent() || matches.get(&label).is_some_and(Vec::is_empty) {
                let construct = "excluding a daughter by schemata that it is not written with";
                return Err(self.letters[label.index()].place.unsupported(construct));
            }
        }
        let matching = |label| matches.get(&label).into_iter().flatten().copied();
        left.without(&right.relabel(matching, self.allowance)?, self.allowance)
    }

    fn pairs_of_one_class(
        &mut self,
        left: &Automaton,
        right: &Automaton,
    ) -> Result<Vec<(Label, Label)>, Fault> {
        let mut by_class: FxHashMap<Class, Vec<Label>> = FxHashMap::default();
        for label in right
            .alphabet()
            .into_iter()
            .filter(|label| !label.is_silent())
        {
            let class = self.letters[label.index()].class;
            by_class.entry(class).or_default().push(label);
        }
        let mut pairs = Vec::new();
        for first in left.alphabet() {
            let class = self.letters[first.index()].class;
            let partners = by_class.get(&class).map_or(&[][..], Vec::as_slice);
            self.allowance.spend(partners.len())?;
            pairs.extend(partners.iter().map(|&second| (first, second)));
        }
        Ok(pairs)
    }
}
