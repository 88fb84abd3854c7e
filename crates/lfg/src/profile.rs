//! What is worked out once for each description, and what follows from that for a sentence.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_unify::{Scope, Symbol, Tables, Type, Var, with_stack};

use crate::inventory::attributes_of;
use crate::{Constraint, DAUGHTER, DOWN, Description, Movement, Path, Plain, UP, schemata_of};

/// Past this many profiles, they are all dropped before the next sentence.
const MAX_PROFILES: usize = 1 << 14;

/// What some descriptions do that unification has to provide for.
#[derive(Clone, Debug, Default)]
struct Reach {
    /// The features that some path climbs; `None` stands for set membership.
    climbed: Vec<Option<Symbol>>,
    governs_from_afar: bool,
    /// An indirect label, or a path that does more than pass through a set on its way up.
    reaches_any_set: bool,
    /// Whether a path has a `?`, and whether an inside-out one has.
    has_wildcard: bool,
    climbs_any: bool,
    compares_heads: bool,
    /// The features whose values get elements.
    sets: Vec<Symbol>,
}

impl Reach {
    fn include(&mut self, other: &Self) {
        other
            .climbed
            .iter()
            .for_each(|&own| insert(&mut self.climbed, own));
        other
            .sets
            .iter()
            .for_each(|&own| insert(&mut self.sets, own));
        self.governs_from_afar |= other.governs_from_afar;
        self.reaches_any_set |= other.reaches_any_set;
        self.has_wildcard |= other.has_wildcard;
        self.climbs_any |= other.climbs_any;
        self.compares_heads |= other.compares_heads;
    }
}

fn insert<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// What is known of one description.
#[derive(Debug, Default)]
pub(crate) struct Profile {
    pub tables: Tables,
    /// Which of an annotation's parameters it speaks of.
    pub mentions: [bool; 4],
    /// It says `^=!`, and nothing else.
    pub is_identity: bool,
    /// It gives `^` a semantic form.
    pub has_form: bool,
    /// The variables that are given elements, each with the feature that leads to it.
    pub sets: Vec<(Var, Symbol)>,
    /// If it only adds `!` to such sets, their features, each with the scope that does so.
    pub joins_only: Option<Vec<(Symbol, Scope)>>,
    /// The features whose values it does more with than give them elements and ask for them.
    pub opened: FxHashSet<Symbol>,
    reach: Reach,
}

/// A named type, as schemata.
pub(crate) struct Inline {
    pub schemata: Description,
    pub features: Vec<Symbol>,
}

/// What one thread remembers from sentence to sentence. No result depends on it.
#[derive(Default)]
pub struct Profiles {
    descriptions: FxHashMap<u64, Arc<Profile>>,
    types: FxHashMap<u64, Arc<Inline>>,
}

impl Profiles {
    pub(crate) fn trim(&mut self) {
        if self.descriptions.len() > MAX_PROFILES {
            *self = Self::default();
        }
    }

    pub(crate) fn of(&mut self, description: &Description) -> Arc<Profile> {
        if let Some(known) = self.descriptions.get(&description.id()) {
            return Arc::clone(known);
        }
        let profile = Arc::new(with_stack(|| self.read(description)));
        (self.descriptions).insert(description.id(), Arc::clone(&profile));
        profile
    }

    pub(crate) fn inline(&mut self, of: &Type) -> Arc<Inline> {
        if let Some(known) = self.types.get(&of.description().id()) {
            return Arc::clone(known);
        }
        let mut features = FxHashSet::default();
        for statement in of.description().statements() {
            match &statement.constraint {
                Plain::Feature(_, name, ..) => _ = features.insert(*name),
                Plain::Inherit(_, parent) => {
                    features.extend(&with_stack(|| self.inline(parent)).features)
                }
                _ => {}
            }
        }
        let inline = Arc::new(Inline {
            schemata: schemata_of(of.description()),
            features: features.into_iter().collect(),
        });
        self.types
            .insert(of.description().id(), Arc::clone(&inline));
        inline
    }

    fn read(&mut self, description: &Description) -> Profile {
        let constraints = || description.statements().iter().map(|own| &own.constraint);
        let is_identity = |own: &Constraint| {
            matches!(
                own,
                Constraint::Plain(Plain::Equal(UP, DOWN) | Plain::Equal(DOWN, UP))
            )
        };
        let mut profile = Profile {
            tables: Tables::of(description),
            is_identity: description.arities().is_empty()
                && constraints().len() > 0
                && constraints().all(is_identity),
            ..Profile::default()
        };
        for constraint in constraints() {
            constraint.each_variable(|variable| {
                if let Some(mentions) = profile.mentions.get_mut(variable.0 as usize) {
                    *mentions = true;
                }
            });
            self.note(constraint, &mut profile);
        }
        profile.find_sets(description);
        profile
    }

    fn note(&mut self, constraint: &Constraint, profile: &mut Profile) {
        match constraint {
            Constraint::Plain(Plain::Inherit(_, parent)) => {
                profile.opened.extend(&self.inline(parent).features);
            }
            Constraint::Walk(_, path, _) => self.note_path(path, profile),
            Constraint::Indirect(..) => profile.reach.reaches_any_set = true,
            Constraint::Precedes(..) => profile.reach.compares_heads = true,
            Constraint::Restricted(..) => profile.reach.governs_from_afar = true,
            Constraint::Form {
                owner, arguments, ..
            } => {
                profile.has_form |= *owner == Some(UP);
                for (start, path) in arguments.iter().flat_map(|own| &own.designator) {
                    profile.opened.extend(path);
                    profile.reach.governs_from_afar |=
                        path.len() > 1 || (path.len() == 1 && *owner != Some(*start));
                }
            }
            _ => {}
        }
    }

    fn note_path(&mut self, path: &Path, profile: &mut Profile) {
        for step in path.steps() {
            let reach = &mut profile.reach;
            match step.movement {
                Movement::Down(feature) => _ = profile.opened.insert(feature),
                Movement::Up(feature) => {
                    profile.opened.insert(feature);
                    insert(&mut reach.climbed, Some(feature));
                }
                Movement::OutOfSet => {
                    insert(&mut reach.climbed, None);
                    reach.reaches_any_set |=
                        step.off_path.is_some() || path.states[step.next].accepting;
                }
                Movement::DownOther | Movement::UpOther => {
                    (reach.has_wildcard, reach.reaches_any_set) = (true, true);
                    reach.climbs_any |= step.movement == Movement::UpOther;
                }
                Movement::IntoSet => {}
            }
        }
        for inner in path.descriptions() {
            let inner = self.of(inner);
            profile.reach.include(&inner.reach);
            profile.opened.extend(&inner.opened);
        }
    }
}

impl Profile {
    fn find_sets(&mut self, description: &Description) {
        let constraints = || description.statements().iter().map(|own| &own.constraint);
        // A value that is used once is only what its feature leads to.
        let mut uses = vec![0u32; description.variables() as usize];
        uses[..description.parameters() as usize].fill(1);
        for constraint in constraints() {
            match *constraint {
                Constraint::Member(element, _) => uses[element.0 as usize] += 1,
                Constraint::Exists(_) | Constraint::Plain(Plain::Absent(_)) => {}
                _ => constraint.each_variable(|variable| uses[variable.0 as usize] += 1),
            }
        }
        let mut features = FxHashMap::default();
        for constraint in constraints() {
            if let Constraint::Plain(Plain::Feature(_, name, value, _)) = *constraint {
                match uses[value.0 as usize] {
                    1 => _ = features.insert(value, name),
                    _ => _ = self.opened.insert(name),
                }
            }
        }
        let mut joined = Vec::new();
        for statement in description.statements() {
            if let Constraint::Member(element, set) = statement.constraint
                && let Some(&name) = features.get(&set)
            {
                insert(&mut self.sets, (set, name));
                insert(&mut self.reach.sets, name);
                joined.extend((element == DOWN).then_some((name, statement.scope)));
            }
        }
        let is_apart = uses.get(DOWN.0 as usize) == Some(&(joined.len() as u32 + 1))
            && !self.mentions[DAUGHTER.0 as usize]
            && self.mentions[DOWN.0 as usize] != joined.is_empty();
        self.joins_only = is_apart.then_some(joined);
    }
}

/// What the descriptions of a sentence make its graph keep track of.
#[derive(Clone, Debug, Default)]
pub(crate) struct Needs {
    /// The features that some path climbs; `None` stands for set membership.
    pub climbed: Vec<Option<Symbol>>,
    /// Whether a node with a semantic form may come to govern more than that form names.
    pub governs_from_afar: bool,
    /// The features of the sets whose elements no constraint of the sentence can reach.
    pub closed_sets: Vec<Symbol>,
    /// Whether some constraint asks where the word with a semantic form is.
    pub compares_heads: bool,
    /// What a `?` in a path can stand for. Empty if there is none.
    pub attributes: Vec<Symbol>,
    /// The features that are treated as if no constraint mentioned them.
    pub ignored: Vec<Symbol>,
}

impl Needs {
    pub fn of(descriptions: &[&Description], known: &mut Profiles) -> Self {
        let profiles = Vec::from_iter(descriptions.iter().map(|own| known.of(own)));
        let mut reach = Reach::default();
        profiles.iter().for_each(|own| reach.include(&own.reach));
        let is_closed = |name: &Symbol| profiles.iter().all(|own| !own.opened.contains(name));
        reach
            .sets
            .retain(|name| !reach.reaches_any_set && is_closed(name));
        let attributes = match reach.has_wildcard {
            true => attributes_of(descriptions, known),
            false => Vec::new(),
        };
        for &name in attributes.iter().filter(|_| reach.climbs_any) {
            insert(&mut reach.climbed, Some(name));
        }
        Self {
            attributes,
            compares_heads: reach.compares_heads,
            climbed: reach.climbed,
            governs_from_afar: reach.governs_from_afar,
            closed_sets: reach.sets,
            ignored: Vec::new(),
        }
    }
}
