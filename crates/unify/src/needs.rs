//! What the descriptions of a sentence make every graph keep track of.

use crate::budget::with_stack;
use crate::{Constraint, Description, Movement, Path, Symbol};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Needs {
    /// The features that some path climbs, in order; `None` stands for set membership.
    pub climbed: Vec<Option<Symbol>>,
    /// Whether some path leads to the elements of a set.
    pub enters_sets: bool,
    /// Whether a node with a semantic form may come to govern more than that form names.
    pub governs_from_afar: bool,
    /// The features that are treated as if no constraint mentioned them.
    pub ignored: Vec<Symbol>,
}

impl Needs {
    pub fn of(description: &Description) -> Self {
        let mut needs = Self::default();
        needs.read(description);
        needs
    }

    pub fn include(&mut self, other: &Self) {
        other
            .climbed
            .iter()
            .for_each(|&feature| self.climb(feature));
        self.enters_sets |= other.enters_sets;
        self.governs_from_afar |= other.governs_from_afar;
    }

    fn climb(&mut self, feature: Option<Symbol>) {
        if let Err(place) = self.climbed.binary_search(&feature) {
            self.climbed.insert(place, feature);
        }
    }

    fn read(&mut self, description: &Description) {
        for statement in description.statements() {
            match &statement.constraint {
                Constraint::Walk(_, path, _) => with_stack(|| self.read_path(path)),
                Constraint::Restricted(..) => self.governs_from_afar = true,
                Constraint::Form {
                    owner, arguments, ..
                } => {
                    let mut designators = arguments.iter().flat_map(|a| &a.designator);
                    self.governs_from_afar |= designators.any(|(start, path)| match path.len() {
                        0 => false,
                        1 => *owner != Some(*start),
                        _ => true,
                    });
                }
                _ => {}
            }
        }
    }

    fn read_path(&mut self, path: &Path) {
        for step in path.states.iter().flat_map(|state| &state.steps) {
            match step.movement {
                Movement::Down(_) => {}
                Movement::Up(feature) => self.climb(Some(feature)),
                Movement::OutOfSet => self.climb(None),
                Movement::IntoSet => self.enters_sets = true,
            }
            step.off_path
                .iter()
                .for_each(|off_path| self.read(off_path));
        }
        self.read(&path.then);
    }
}
