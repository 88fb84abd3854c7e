//! Where each feature and each value is written, once templates are put in.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use zweig_lfg::{Constraint, Description, Movement, Path, Plain, schemata_of};
use zweig_syntax::{SourceMap, Span};
use zweig_unify::{Mode, Origin, Symbol, with_stack};

use super::call_chain;

/// The occurrences of one name.
#[derive(Default)]
pub(super) struct Tally {
    /// The places that spell it out.
    pub places: IndexSet<Span, FxBuildHasher>,
    /// How often entries and annotations come to use it.
    pub uses: usize,
    /// Whether any use brings it into being.
    pub is_defined: bool,
    /// Whether any use needs another to do so.
    pub is_required: bool,
}

pub(super) type Tallies = IndexMap<Symbol, Tally, FxBuildHasher>;

pub(super) struct Census<'a> {
    sources: &'a SourceMap,
    pub features: Tallies,
    /// By the feature that has them.
    pub values: IndexMap<Symbol, Tallies, FxBuildHasher>,
    /// The atoms and predicates that something defines, under any feature or none.
    pub defined_values: FxHashSet<Symbol>,
    /// Whether CONCAT makes further values in parsing.
    pub joins_values: bool,
    /// The types that were counted.
    inherited: FxHashSet<u64>,
}

impl<'a> Census<'a> {
    pub fn new(sources: &'a SourceMap) -> Self {
        Self {
            sources,
            features: Tallies::default(),
            values: IndexMap::default(),
            defined_values: FxHashSet::default(),
            joins_values: false,
            inherited: FxHashSet::default(),
        }
    }

    pub fn count(&mut self, description: &Description) {
        let mut open = vec![description];
        while let Some(description) = open.pop() {
            self.count_own(description, &mut open);
        }
    }

    fn count_own<'d>(&mut self, description: &'d Description, open: &mut Vec<&'d Description>) {
        let mut owners = FxHashMap::default();
        for statement in description.statements() {
            let origin = &statement.origin;
            match &statement.constraint {
                &Constraint::Plain(Plain::Feature(_, name, to, mode)) => {
                    owners.insert(to, name);
                    self.feature(name, origin).is_defined |= mode == Mode::Defining;
                }
                &Constraint::Plain(Plain::Value(node, atom)) => {
                    self.defined_values.insert(atom);
                    if let Some(tally) = self.value(owners.get(&node), atom, origin) {
                        tally.is_defined = true;
                    }
                }
                &Constraint::RequireValue(node, atom) => {
                    if let Some(tally) = self.value(owners.get(&node), atom, origin) {
                        tally.is_required = true;
                    }
                }
                &Constraint::Plain(Plain::Excludes(node, atom)) => {
                    _ = self.value(owners.get(&node), atom, origin)
                }
                Constraint::Exists(node) => {
                    if let Some(&name) = owners.get(node) {
                        self.features.entry(name).or_default().is_required = true;
                    }
                }
                Constraint::Form {
                    function,
                    arguments,
                    ..
                } => {
                    self.defined_values.extend(*function);
                    let designators = arguments
                        .iter()
                        .filter_map(|argument| argument.designator.as_ref());
                    designators
                        .flat_map(|(_, path)| path)
                        .for_each(|&name| _ = self.feature(name, origin));
                }
                Constraint::Plain(Plain::Inherit(_, inherited)) => {
                    let description = inherited.description();
                    if self.inherited.insert(description.id()) {
                        with_stack(|| self.count(&schemata_of(description)));
                    }
                }
                Constraint::Joins(..) => self.joins_values = true,
                Constraint::Walk(_, path, _) => self.walk(path, origin, open),
                _ => {}
            }
        }
    }

    fn walk<'d>(&mut self, path: &'d Path, origin: &Origin, open: &mut Vec<&'d Description>) {
        open.push(&path.then);
        for step in path.states.iter().flat_map(|state| &state.steps) {
            open.extend(step.off_path.as_deref());
            if let Movement::Down(name) | Movement::Up(name) = step.movement {
                self.feature(name, origin).is_defined = true;
            }
        }
    }

    fn feature(&mut self, name: Symbol, origin: &Origin) -> &mut Tally {
        note(
            self.features.entry(name).or_default(),
            name,
            origin,
            self.sources,
        )
    }

    fn value(
        &mut self,
        feature: Option<&Symbol>,
        atom: Symbol,
        origin: &Origin,
    ) -> Option<&mut Tally> {
        let values = self.values.entry(*feature?).or_default();
        Some(note(
            values.entry(atom).or_default(),
            atom,
            origin,
            self.sources,
        ))
    }
}

fn note<'t>(
    tally: &'t mut Tally,
    name: Symbol,
    origin: &Origin,
    sources: &SourceMap,
) -> &'t mut Tally {
    /// A name with more places than this is common, and that is all that matters.
    const ENOUGH: usize = 12;
    tally.uses += 1;
    if tally.places.len() < ENOUGH && !name.is_hidden() {
        tally
            .places
            .extend(call_chain(origin).find_map(|span| find_word(name.as_str(), span, sources)));
    }
    tally
}

fn find_word(word: &str, span: Span, sources: &SourceMap) -> Option<Span> {
    let text = sources.excerpt(span);
    let is_letter =
        |character: char| character.is_alphanumeric() || character == '-' || character == '_';
    let is_whole = |at: usize| {
        !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter)
    };
    let start = span.start as usize
        + text
            .match_indices(word)
            .map(|(at, _)| at)
            .find(|&at| is_whole(at))?;
    Some(Span::new(span.file, start..start + word.len()))
}
