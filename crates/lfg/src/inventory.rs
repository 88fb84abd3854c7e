//! What the descriptions of a sentence can define at all.
//!
//! A check is judged only when all types are made, so an analysis that fails one would be carried
//! to the end. But most checks of a large grammar ask for a feature or atom that nothing in the
//! sentence supplies. Their branches are ruled out before they are unified, and the negative tests
//! of such things are left out.

mod relevance;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_unify::{Mode, Symbol, with_stack};

use crate::fact::{FUNCTION, NULL, is_form_feature};
use crate::{
    Constraint, Description, Movement, Plain, Profiles, Quantifier, Signature, is_scope_feature,
};
pub(crate) use relevance::Relevance;

/// Something that one description defines, and another may ask for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Supply {
    Feature(Symbol),
    /// The feature, with a value that may be no atom.
    OpenFeature(Symbol),
    Atom(Symbol),
    /// A semantic form that governs the function.
    Governor(Symbol),
    /// A feature that comes to exist through a `?`, or through an argument's slot.
    AnyFeature,
    /// A feature that an atom names.
    Label,
    /// An atom that is joined in parsing.
    AnyAtom,
}

/// An upper bound on what some descriptions define. The default one has everything.
#[derive(Default)]
pub struct Inventory {
    stock: Option<(Arc<Signature>, FxHashSet<Supply>)>,
    /// By description, as far as it was asked for.
    relevance: FxHashMap<u64, Arc<Relevance>>,
}

impl Inventory {
    /// What these descriptions define in the scopes that this inventory leaves them.
    pub fn narrowed<'a>(
        &mut self,
        signature: &Arc<Signature>,
        descriptions: impl Iterator<Item = &'a Description>,
        profiles: &mut Profiles,
    ) -> Self {
        Self {
            stock: Some((Arc::clone(signature), self.supplies(descriptions, profiles))),
            relevance: FxHashMap::default(),
        }
    }

    fn supplies<'a>(
        &mut self,
        descriptions: impl Iterator<Item = &'a Description>,
        profiles: &mut Profiles,
    ) -> FxHashSet<Supply> {
        let mut survey = Survey {
            inventory: self,
            profiles,
            supplies: FxHashSet::from_iter([Supply::Atom(*NULL)]),
            seen: FxHashSet::default(),
        };
        descriptions.for_each(|own| survey.description(own));
        survey.supplies
    }

    /// Whether it lacks something that `wider` has, of which it is the narrowed form.
    pub fn is_narrower_than(&self, wider: &Self) -> bool {
        let size = |own: &Self| own.stock.as_ref().map_or(usize::MAX, |own| own.1.len());
        size(self) < size(wider)
    }

    /// Whether the description may have a reading.
    pub fn admits(&mut self, description: &Description) -> bool {
        (self.relevance(description)).is_none_or(|own| !own.is_hopeless())
    }

    /// `None` if nothing is known of the sentence.
    pub(crate) fn relevance(&mut self, description: &Description) -> Option<Arc<Relevance>> {
        self.stock.as_ref()?;
        if let Some(known) = self.relevance.get(&description.id()) {
            return Some(Arc::clone(known));
        }
        let own = Arc::new(with_stack(|| Relevance::of(description, self)));
        self.relevance.insert(description.id(), Arc::clone(&own));
        Some(own)
    }

    fn has(&self, supply: Supply) -> bool {
        (self.stock.as_ref()).is_none_or(|own| own.1.contains(&supply))
    }

    pub(crate) fn has_feature(&self, name: Symbol) -> bool {
        self.has(Supply::Feature(name)) || self.has_unwritten(name)
    }

    fn has_unwritten(&self, feature: Symbol) -> bool {
        self.has(Supply::AnyFeature)
            || is_form_feature(feature)
            || (self.has(Supply::Label) && self.has_atom(feature))
    }

    fn has_open_feature(&self, name: Symbol) -> bool {
        self.has(Supply::OpenFeature(name)) || self.has_unwritten(name)
    }

    /// Two sorts may meet in a name that nobody wrote.
    fn has_atom(&self, name: Symbol) -> bool {
        self.has(Supply::Atom(name))
            || self.has(Supply::AnyAtom)
            || (self.stock.as_ref()).is_some_and(|own| own.0.sorts.mentions(name))
    }

    /// Whether the feature can be coherent.
    pub(crate) fn allows(&self, feature: Symbol) -> bool {
        self.has(Supply::Governor(feature))
            || (self.stock.as_ref()).is_some_and(|own| !(own.0.governable)(feature))
    }
}

/// The attributes that these descriptions can give an f-structure, in order.
pub(crate) fn attributes_of(descriptions: &[&Description], profiles: &mut Profiles) -> Vec<Symbol> {
    let supplies = Inventory::default().supplies(descriptions.iter().copied(), profiles);
    let names = supplies.iter().filter_map(|supply| match *supply {
        Supply::Feature(name) | Supply::Governor(name) => Some(name),
        Supply::Atom(name) => supplies.contains(&Supply::Label).then_some(name),
        _ => None,
    });
    let is_attribute = |&name: &Symbol| {
        !(name.is_hidden()
            || is_form_feature(name)
            || is_scope_feature(name)
            || name.as_str().ends_with("::"))
    };
    Vec::from_iter(BTreeSet::from_iter(names.filter(is_attribute)))
}

struct Survey<'a> {
    inventory: &'a mut Inventory,
    profiles: &'a mut Profiles,
    supplies: FxHashSet<Supply>,
    seen: FxHashSet<u64>,
}

impl Survey<'_> {
    fn description(&mut self, description: &Description) {
        if !self.seen.insert(description.id()) {
            return;
        }
        let (relevance, statements) = (
            self.inventory.relevance(description),
            description.statements(),
        );
        for (index, statement) in statements.iter().enumerate() {
            if relevance.as_ref().is_some_and(|own| own.skips(index)) {
                continue;
            }
            let Constraint::Plain(Plain::Feature(_, name, value, Mode::Defining)) =
                statement.constraint
            else {
                self.constraint(&statement.constraint);
                continue;
            };
            let is_atomic = statements.get(index + 1).is_some_and(|next| {
                next.scope == statement.scope
                    && matches!(next.constraint, Constraint::Plain(Plain::Value(at, _)) if at == value)
            });
            self.feature(name, is_atomic);
        }
    }

    fn feature(&mut self, name: Symbol, is_atomic: bool) {
        let is_new = self.supplies.insert(Supply::Feature(name));
        if !is_atomic {
            self.supplies.insert(Supply::OpenFeature(name));
        }
        if is_new && name != *FUNCTION && is_form_feature(name) {
            self.supplies.insert(Supply::AnyFeature);
        }
    }

    fn constraint(&mut self, constraint: &Constraint) {
        match constraint {
            Constraint::Plain(Plain::Value(_, name)) => {
                _ = self.supplies.insert(Supply::Atom(*name))
            }
            Constraint::Plain(Plain::Inherit(_, parent)) => {
                let inline = self.profiles.inline(parent);
                with_stack(|| self.description(&inline.schemata));
            }
            Constraint::Indirect(.., Mode::Defining) => _ = self.supplies.insert(Supply::Label),
            Constraint::Joins(..) => _ = self.supplies.insert(Supply::AnyAtom),
            Constraint::Form {
                function,
                arguments,
                ..
            } => {
                let designators = arguments.iter().flat_map(|own| &own.designator);
                let governed = designators.flat_map(|own| &own.1).copied();
                self.supplies.extend(governed.map(Supply::Governor));
                self.supplies.extend(function.map(Supply::Atom));
            }
            Constraint::Walk(_, path, _) => {
                let defines = path.quantifier == Quantifier::Some(Mode::Defining);
                for step in path.steps().filter(|_| defines) {
                    match step.movement {
                        Movement::Down(name) => self.feature(name, false),
                        Movement::DownOther => _ = self.supplies.insert(Supply::AnyFeature),
                        _ => {}
                    }
                }
                (path.descriptions()).for_each(|own| with_stack(|| self.description(own)));
            }
            _ => {}
        }
    }
}
