//! The ways along an uncertain path through the model as it stands.

use std::collections::BTreeSet;

use super::Undecided;
use super::candidate::Candidate;
use crate::grammar::{
    Claim, ELEMENT, Link, NONDISTRIBUTIVE, Name, Path, Root, Schema, Times, Uncertainty,
};

/// One link of one step of a path. A path's *state* is the first step that it may still take.
#[derive(Clone, Copy)]
pub struct Move {
    pub step: usize,
    pub link: Link,
    pub repeats: bool,
}

impl Move {
    pub fn next_state(self) -> usize {
        self.step + usize::from(!self.repeats)
    }
}

impl Uncertainty {
    pub fn may_stop(&self, state: usize) -> bool {
        self.steps[state..]
            .iter()
            .all(|step| step.times != Times::Once)
    }

    /// The moves that a node makes as a whole, and those that each conjunct chooses on its own.
    pub fn moves(&self, state: usize) -> (Vec<Move>, Vec<Move>) {
        let mut moves = Vec::new();
        for (step, written) in self.steps.iter().enumerate().skip(state) {
            let repeats = written.times == Times::Repeated;
            moves.extend(written.links.iter().map(|&link| Move {
                step,
                link,
                repeats,
            }));
            if written.times == Times::Once {
                break;
            }
        }
        let distributes = !self.inside_out && moves.iter().any(|next| next.repeats);
        (moves.into_iter())
            .partition(|next| !distributes || NONDISTRIBUTIVE.contains(&next.link[0]))
    }

    /// Whether the move only follows what exists for other reasons.
    ///
    /// It may also follow a function that is only named as an argument. But no path here ends on
    /// such a move, so that function is complete only if it comes to exist for other reasons too.
    pub fn only_follows(&self, next: Move) -> bool {
        self.inside_out || next.repeats || next.link.contains(&ELEMENT)
    }

    /// The off-path constraints of a move between the two places.
    pub fn off_path(&self, next: Move, from: &Path, to: &Path) -> Vec<Schema> {
        let (outer, inner) = if self.inside_out {
            (to, from)
        } else {
            (from, to)
        };
        let mut schemata = self.steps[next.step].off_path.clone();
        for path in schemata.iter_mut().flat_map(Schema::paths_mut) {
            match path.0 {
                Root::Outer => *path = outer.then(&path.1),
                Root::Inner => *path = inner.then(&path.1),
                _ => {}
            }
        }
        schemata
    }
}

/// A count of the ways along a path.
pub struct Walk<'a> {
    pub candidate: &'a Candidate<'a>,
    pub path: &'a Uncertainty,
    /// Whether these off-path constraints let a way pass.
    pub admits: &'a dyn Fn(&[Schema]) -> Result<bool, Undecided>,
    /// Whether a way that ends here counts.
    pub accepts: &'a mut dyn FnMut(Path) -> bool,
    /// Whether a way goes through all conjuncts of a set, or through any one.
    pub needs_all_conjuncts: bool,
}

/// The nodes on which a walk has stood, each with its state.
type Trail<'a> = &'a [(usize, usize)];

impl Walk<'_> {
    pub fn count(mut self) -> Result<usize, Undecided> {
        self.count_from(&self.path.start, 0, true, &[])
    }

    fn count_from(
        &mut self,
        at: &Path,
        state: usize,
        may_stop: bool,
        trail: Trail,
    ) -> Result<usize, Undecided> {
        let model = &self.candidate.model;
        let (node, (whole, each)) = (model.root(at), self.path.moves(state));
        let is_predicated = !each.is_empty() && self.candidate.is_in_predicated_set(node);
        if is_predicated || trail.contains(&(node, state)) {
            return Err(Undecided);
        }
        let trail = [trail, &[(node, state)]].concat();
        let stops =
            may_stop && self.path.may_stop(state) && (self.accepts)(at.then(&self.path.tail));
        let ways = usize::from(stops) + self.count_by(&whole, at, &trail)?;
        let mut counts = Vec::new();
        for conjunct in model.conjuncts(node) {
            counts.push(self.count_by(&each, &Root::Node(conjunct).path(&[]), &trail)?);
        }
        Ok(match self.needs_all_conjuncts {
            true => ways + counts.iter().product::<usize>(),
            false => ways + counts.iter().sum::<usize>(),
        })
    }

    fn count_by(&mut self, moves: &[Move], at: &Path, trail: Trail) -> Result<usize, Undecided> {
        let mut ways = 0;
        for &next in moves {
            if self.candidate.may_pass_a_set_in_doubt(self.path, next, at) {
                return Err(Undecided);
            }
            let places = match self.path.only_follows(next) {
                true => (self.candidate.neighbours(self.path, next, at).iter())
                    .map(|&node| Root::Node(node).path(&[]))
                    .collect(),
                false => vec![at.then(next.link)],
            };
            for place in places {
                if (self.admits)(&self.path.off_path(next, at, &place))? {
                    let may_stop = self.candidate.is_host(self.path, next, &place);
                    ways += self.count_from(&place, next.next_state(), may_stop, trail)?;
                }
            }
        }
        Ok(ways)
    }
}

impl Candidate<'_> {
    /// The nodes to which a move leads by what exists.
    pub fn neighbours(&self, path: &Uncertainty, next: Move, from: &Path) -> BTreeSet<usize> {
        assert!(from.1.is_empty(), "{path} defines a feature too early");
        let from = self.model.root(from);
        if !path.inside_out {
            return self.below(from, next.link);
        }
        let mut hosts = self.model.reachable(self.tree_nodes);
        hosts.retain(|&host| self.below(host, next.link).contains(&from));
        if let ([feature], []) = (next.link, &path.steps[next.step].off_path[..]) {
            hosts.extend(self.sets_given(feature, from));
        }
        hosts
    }

    /// An inside-out path passes through a set that has a distributive feature, but does not end there.
    pub fn is_host(&self, path: &Uncertainty, next: Move, reached: &Path) -> bool {
        let distributes =
            matches!(next.link, [name] if *name != ELEMENT && !NONDISTRIBUTIVE.contains(name));
        !(path.inside_out && distributes && self.model.is_set(self.model.root(reached)))
    }

    /// The sets of which an equation says that they have this value.
    fn sets_given(&self, feature: Name, value: usize) -> BTreeSet<usize> {
        let model = &self.model;
        let sides = self.schemata().flat_map(|schema| match schema {
            Schema::Plain(left, Claim::Equals(right)) => vec![left, right],
            _ => Vec::new(),
        });
        let owner = |side: &Path| {
            let (&last, earlier) = side.1.split_last()?;
            let step = |node, name| model.own_features(node).get(name).copied();
            let owner = earlier.iter().try_fold(model.root(side), step)?;
            let is_given = last == feature && model.look(side).contains(&Some(value));
            (is_given && model.is_set(owner)).then_some(owner)
        };
        sides.filter_map(owner).collect()
    }

    /// Whether the move leads into a set from which the path could go on, and all of whose conjuncts
    /// have the feature, though no equation gives it to that very set.
    fn may_pass_a_set_in_doubt(&self, path: &Uncertainty, next: Move, from: &Path) -> bool {
        let (true, &[feature]) = (path.inside_out, next.link) else {
            return false;
        };
        let (model, from) = (&self.model, self.model.root(from));
        let (given, onward) = (
            self.sets_given(feature, from),
            path.moves(next.next_state()).0,
        );
        let nodes = model.reachable(self.tree_nodes);
        let mut sets = nodes
            .iter()
            .filter(|&set| model.is_set(*set) && !given.contains(set));
        sets.any(|&set| {
            let at = Root::Node(set).path(&[]);
            let values = match NONDISTRIBUTIVE.contains(&feature) {
                true => Vec::new(),
                false => model.look(&at.then(&[feature])),
            };
            values.contains(&Some(from))
                && !values.contains(&None)
                && onward
                    .iter()
                    .any(|&own| !self.neighbours(path, own, &at).is_empty())
        })
    }

    fn below(&self, node: usize, link: &[Name]) -> BTreeSet<usize> {
        match link {
            [] => [node].into(),
            [ELEMENT] => self.model.members(node),
            [name, rest @ ..] => match self.model.own_features(node).get(name) {
                Some(&value) => self.below(value, rest),
                None => BTreeSet::new(),
            },
        }
    }

    /// Whether the node stands for conjuncts of a set that has a PRED of its own.
    pub fn is_in_predicated_set(&self, node: usize) -> bool {
        let model = &self.model;
        let owners = self.forms().map(|form| model.root(&form.owner));
        let mut conjuncts =
            (owners.filter(|&at| model.is_set(at))).flat_map(|at| model.conjuncts(at));
        conjuncts.any(|conjunct| model.conjuncts(node).contains(&conjunct))
    }
}
