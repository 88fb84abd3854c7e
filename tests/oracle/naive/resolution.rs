//! Resolves the defining uncertainties, one move at a time.
//!
//! A walker that may only follow what exists either takes the next neighbour, or passes it over and
//! waits for another. So it sees all that other schemata add, in whatever order they are resolved.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Undecided;
use super::candidate::Candidate;
use super::walk::{Move, Walk};
use crate::grammar::{Claim, ELEMENT, Path, Root, Schema, Uncertainty};

#[derive(Clone)]
pub struct Walker {
    pub path: Rc<Uncertainty>,
    claim: Claim,
    pub at: Path,
    /// The neighbours that it has passed over in its present move.
    passed: Vec<usize>,
}

#[derive(Clone)]
enum Task {
    Start,
    /// Choose among these moves, as one conjunct.
    Choose(Vec<Move>),
    /// Wait for a neighbour along this move.
    Follow(Move),
}

#[derive(Clone, Default)]
pub struct Resolution {
    tasks: Vec<(Walker, Task)>,
    /// The moves made along what exists, and where each led.
    pub followed: Vec<(Walker, Move, usize)>,
    /// The nodes at which a walker split up, each with its conjuncts at the time.
    splits: Vec<(usize, Vec<usize>)>,
}

impl Walker {
    fn moved_to(&self, at: Path) -> Self {
        Self {
            at,
            passed: Vec::new(),
            ..self.clone()
        }
    }
}

impl Resolution {
    pub fn start(&mut self, path: &Uncertainty, claim: &Claim) {
        let walker = Walker {
            path: path.clone().into(),
            claim: claim.clone(),
            at: path.start.clone(),
            passed: Vec::new(),
        };
        self.tasks.push((walker, Task::Start));
    }
}

impl Candidate<'_> {
    /// The candidates that one more choice leads to, or `None` if all is resolved.
    pub fn resolve_further(&self) -> Result<Option<Vec<Self>>, Undecided> {
        self.check_paths_are_decidable()?;
        self.check_moves_still_stand()?;
        if self.repeats_another_candidate() {
            return Ok(Some(Vec::new()));
        }
        for (index, (walker, task)) in self.resolution.tasks.iter().enumerate() {
            let rest = || {
                let mut rest = self.clone();
                rest.resolution.tasks.remove(index);
                rest
            };
            return Ok(Some(match *task {
                Task::Start => rest().stand(walker, 0, true),
                Task::Choose(ref moves) => rest().choose(walker, moves),
                Task::Follow(next) => match self.new_neighbour(walker, next) {
                    Some(node) => rest().take_or_pass(walker, next, node),
                    None => continue,
                },
            }));
        }
        // Those that are left wait in vain.
        Ok((!self.resolution.tasks.is_empty()).then(Vec::new))
    }

    fn with_task(mut self, walker: Walker, task: Task) -> Self {
        self.resolution.tasks.push((walker, task));
        self
    }

    fn stand(mut self, walker: &Walker, state: usize, may_stop: bool) -> Vec<Self> {
        let (whole, each) = walker.path.moves(state);
        let mut choices = self.choose(walker, &whole);
        if may_stop && walker.path.may_stop(state) {
            let (mut stopped, end) = (self.clone(), walker.at.then(&walker.path.tail));
            stopped.add(Schema::Plain(end, walker.claim.clone()));
            choices.push(stopped);
        }
        if !each.is_empty() {
            let node = self.model.root(&walker.at);
            let conjuncts = self.model.conjuncts(node);
            for &conjunct in &conjuncts {
                let own = walker.moved_to(Root::Node(conjunct).path(&[]));
                self = self.with_task(own, Task::Choose(each.clone()));
            }
            self.resolution.splits.push((node, conjuncts));
            choices.push(self);
        }
        choices
    }

    fn choose(&self, walker: &Walker, moves: &[Move]) -> Vec<Self> {
        let choices = moves
            .iter()
            .map(|&next| match walker.path.only_follows(next) {
                true => vec![self.clone().with_task(walker.clone(), Task::Follow(next))],
                false => self.clone().arrive(walker, next, walker.at.then(next.link)),
            });
        choices.flatten().collect()
    }

    fn new_neighbour(&self, walker: &Walker, next: Move) -> Option<usize> {
        let mut neighbours = self.neighbours(&walker.path, next, &walker.at).into_iter();
        neighbours.find(|&node| !self.has_passed(walker, node))
    }

    fn take_or_pass(self, walker: &Walker, next: Move, node: usize) -> Vec<Self> {
        let mut taken = self.clone();
        taken.resolution.followed.push((walker.clone(), next, node));
        let mut choices = taken.arrive(walker, next, Root::Node(node).path(&[]));
        // A feature never gets a second value.
        if walker.path.inside_out || next.link.contains(&ELEMENT) {
            let mut waiting = walker.clone();
            waiting.passed.push(node);
            choices.push(self.with_task(waiting, Task::Follow(next)));
        }
        choices
    }

    fn arrive(mut self, walker: &Walker, next: Move, at: Path) -> Vec<Self> {
        for schema in walker.path.off_path(next, &walker.at, &at) {
            self.add(schema);
        }
        let may_stop = self.is_host(&walker.path, next, &at);
        self.stand(&walker.moved_to(at), next.next_state(), may_stop)
    }

    fn has_passed(&self, walker: &Walker, node: usize) -> bool {
        (walker.passed.iter()).any(|&other| self.model.find(other) == self.model.find(node))
    }

    /// A neighbour that has merged with one passed over was taken under that name already.
    fn repeats_another_candidate(&self) -> bool {
        let mut followed = self.resolution.followed.iter();
        followed.any(|(walker, _, node)| self.has_passed(walker, *node))
    }

    /// If resolving a path has made a set of a node that a walker went through, the answer would
    /// depend on which went first.
    fn check_moves_still_stand(&self) -> Result<(), Undecided> {
        let model = &self.model;
        let is_whole = |(node, conjuncts): &(usize, Vec<usize>)| {
            let mut conjuncts: Vec<_> = conjuncts.iter().map(|&at| model.find(at)).collect();
            conjuncts.sort();
            conjuncts == model.conjuncts(*node)
        };
        let is_possible = |(walker, next, node): &(Walker, Move, usize)| {
            (self.neighbours(&walker.path, *next, &walker.at)).contains(&model.find(*node))
        };
        let Resolution {
            splits, followed, ..
        } = &self.resolution;
        let all_stand = splits.iter().all(is_whole) && followed.iter().all(is_possible);
        all_stand.then_some(()).ok_or(Undecided)
    }

    /// Besides what any walk leaves undecided, two ways to one host may be one reading or two.
    fn check_paths_are_decidable(&self) -> Result<(), Undecided> {
        for schema in self.schemata() {
            let Schema::Uncertain(path, claim) = schema else {
                continue;
            };
            let mut ends = BTreeSet::new();
            let walk = Walk {
                candidate: self,
                path,
                admits: &|_| Ok(true),
                accepts: &mut |end| !ends.insert(self.model.root(&end)),
                needs_all_conjuncts: false,
            };
            if walk.count()? > 0 && path.inside_out && !claim.is_test() {
                return Err(Undecided);
            }
        }
        Ok(())
    }
}
