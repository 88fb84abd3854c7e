//! The constructs that a reading rests on, so that a profile can tell whether it tested them.

use super::candidate::Candidate;
use crate::grammar::{Claim, Construct, ELEMENT, Path, Root, Schema};

impl Candidate<'_> {
    /// Each comes with whether it applied to a coordination or a conjunct.
    pub fn constructs(&self) -> Vec<(Construct, bool)> {
        let mut uses = Vec::new();
        for (construct, path) in self.schemata().filter_map(|schema| self.construct(schema)) {
            uses.push((construct, self.model.root(path)));
        }
        let semantic = self.semantic_functions().into_iter().flatten();
        uses.extend(semantic.map(|node| (Construct::SemanticFunctions, node)));
        // A path has shown what it can do only if it was followed.
        for (walker, next, to) in &self.resolution.followed {
            let (path, from) = (&walker.path, self.model.root(&walker.at));
            let shown = [
                (Construct::InsideOut, path.inside_out),
                (Construct::Uncertainty, !path.inside_out && next.repeats),
                (
                    Construct::AdjunctPaths,
                    !path.inside_out && next.link.contains(&ELEMENT),
                ),
                (
                    Construct::OffPath,
                    !path.steps[next.step].off_path.is_empty(),
                ),
            ];
            for (construct, _) in shown.into_iter().filter(|each| each.1) {
                uses.extend([(construct, from), (construct, self.model.find(*to))]);
            }
        }
        let sets = (0..self.tree_nodes).filter(|&node| self.model.is_set(node));
        let coordinated: Vec<_> = sets
            .flat_map(|set| {
                self.model
                    .members(set)
                    .into_iter()
                    .chain([self.model.find(set)])
            })
            .collect();
        (uses.into_iter())
            .map(|(construct, at)| (construct, coordinated.contains(&at)))
            .collect()
    }

    fn construct<'s>(&self, schema: &'s Schema) -> Option<(Construct, &'s Path)> {
        Some(match schema {
            Schema::Form(form) => (Construct::Forms, &form.owner),
            Schema::Indirect { label, .. } => (Construct::IndirectLabels, label),
            Schema::Restricted(path, ..) => (Construct::Restriction, path),
            Schema::Plain(path, claim) => match claim {
                Claim::Contains(_) if path.1.is_empty() => (Construct::Coordination, path),
                Claim::Subsumes(_) => (Construct::Subsumption, path),
                Claim::EqualsWithout(..) => (Construct::Restriction, path),
                Claim::Inherits(_) => (Construct::Types, path),
                Claim::Equals(Path(Root::Node(node), _)) if *node >= self.tree_nodes => {
                    (Construct::LocalNames, path)
                }
                _ => return None,
            },
            _ => return None,
        })
    }
}
