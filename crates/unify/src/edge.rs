//! The types of chart edges.
//!
//! An edge shows its mothers an [`Interface`]: the part of its type that they touch, over proxy
//! choices. The rest stays shared in its daughters. Analyses with one interface pack into one
//! type, and each combination of interfaces is unified once.
//!
//! What mothers touch is learned, as an [`Exposure`] for each edge. A combination that reaches for
//! something hidden says so; that part's exposure then widens, and the sentence is packed again.
//! A round in which nothing hidden was touched is exact.

mod assembly;
mod join;
mod outlook;
mod projection;
mod questioner;
mod tally;
mod touch;
mod view;

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

pub use assembly::{Assembly, Pick};
pub use outlook::{Exposure, Exposures, Outlook};
pub use tally::{Tally, Transfer};

use crate::needs::Needs;
use crate::types::Body;
use crate::{Budget, Description, LimitHit, Signature, Symbol, Weight};
use join::Join;
use outlook::{Question, Side};
use projection::Projection;
use questioner::Questioner;

/// Past this size the memo is emptied before the next sentence.
const MAX_MEMO_BYTES: usize = 48 << 20;

/// What an edge shows its mothers. Each of its readings stands for equally many of the edge's.
#[derive(Clone, Debug)]
pub struct Interface {
    id: u32,
    body: Arc<Body>,
}

impl Interface {
    /// The same for equal interfaces of one [`Outlook`].
    pub fn id(&self) -> u32 {
        self.id
    }

    /// How many nodes it has.
    pub fn nodes(&self) -> usize {
        self.body.node_count()
    }
}

/// What goes into a new edge. A word has schemata only.
///
/// They are borrowed, since threads slow each other down by counting references to one description.
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a> {
    /// The rule so far.
    pub before: Option<&'a Interface>,
    /// The daughter's annotation, or the word's entry.
    pub schemata: Option<&'a Arc<Description>>,
    /// The next daughter.
    pub daughter: Option<&'a Interface>,
    /// Whether nothing comes above, so that all checks are settled.
    pub is_root: bool,
}

/// The [`Parts`] as a combination keeps them.
#[derive(Debug)]
struct KeptParts {
    before: Option<Interface>,
    schemata: Option<Arc<Description>>,
    daughter: Option<Interface>,
    is_root: bool,
}

impl From<Parts<'_>> for KeptParts {
    fn from(parts: Parts<'_>) -> Self {
        Self {
            before: parts.before.cloned(),
            schemata: parts.schemata.cloned(),
            daughter: parts.daughter.cloned(),
            is_root: parts.is_root,
        }
    }
}

type Key = (Option<u32>, Option<u64>, Option<u32>, bool, usize);

/// The result of unifying some [`Parts`].
#[derive(Debug)]
pub struct Combination {
    parts: KeptParts,
    /// The new interfaces, each with the number of ways in which one of its readings arises.
    /// A weight of 0 marks analyses that fail a check in a hidden part.
    pub outcomes: Vec<(Interface, Weight)>,
    /// The nodes that it made, beyond those of its parts.
    pub own_nodes: usize,
    /// The nogoods that it found or inherited.
    pub nogoods: usize,
    /// The independent clusters that they form.
    pub clusters: usize,
    /// The result holds for all exposures that give these answers.
    asked: Vec<(Question, bool)>,
    wanted: Vec<Question>,
}

/// Unifies the parts of edges, and remembers the results from sentence to sentence.
pub struct Combiner {
    signature: Arc<Signature>,
    needs: IndexSet<Needs, FxBuildHasher>,
    needs_of: FxHashMap<u64, Needs>,
    interfaces: IndexSet<Arc<Body>, FxBuildHasher>,
    memo: FxHashMap<Key, SmallVec<[Arc<Combination>; 1]>>,
    bytes: usize,
    bytes_before_sentence: usize,
}

impl Combiner {
    /// A combiner for the grammar with these declarations.
    pub fn new(signature: Signature) -> Self {
        Self {
            signature: Arc::new(signature),
            needs: IndexSet::default(),
            needs_of: FxHashMap::default(),
            interfaces: IndexSet::default(),
            memo: FxHashMap::default(),
            bytes: 0,
            bytes_before_sentence: 0,
        }
    }

    /// Begins a sentence that uses these descriptions, with the `ignored` features left out.
    pub fn outlook<'a>(
        &mut self,
        descriptions: impl Iterator<Item = &'a Description>,
        ignored: &[Symbol],
    ) -> Outlook {
        if self.bytes > MAX_MEMO_BYTES {
            *self = Self::new(Signature::clone(&self.signature));
        }
        let mut needs = Needs {
            ignored: ignored.to_vec(),
            ..Needs::default()
        };
        for description in descriptions {
            needs.include(self.needs_of.entry(description.id()).or_insert_with(|| {
                self.bytes += 2 * size_of::<Needs>();
                Needs::of(description)
            }));
        }
        self.bytes_before_sentence = self.bytes;
        let needs_id = self.needs.insert_full(needs.clone()).0;
        Outlook::new(Arc::clone(&self.signature), needs, needs_id)
    }

    /// The memory that the present sentence has added.
    pub fn sentence_bytes(&self) -> usize {
        self.bytes - self.bytes_before_sentence
    }

    /// Unifies the parts, unless that was done before.
    pub fn combine(
        &mut self,
        parts: Parts<'_>,
        exposures: Exposures,
        outlook: &Outlook,
        budget: &Budget,
    ) -> Result<Arc<Combination>, LimitHit> {
        let key = (
            parts.before.map(Interface::id),
            parts.schemata.map(|schemata| schemata.id()),
            parts.daughter.map(Interface::id),
            parts.is_root,
            outlook.needs_id,
        );
        let mut known = self.memo.get(&key).into_iter().flatten();
        // A part that has turned out to hide nothing more leaves the result as it was.
        let agrees = |&(question, answer): &(Question, bool)| {
            (question.0 != Side::Own && !answer) || outlook.answer(exposures, question) == answer
        };
        if let Some(known) = known.find(|known| known.asked.iter().all(agrees)) {
            return Ok(Arc::clone(known));
        }
        let questioner = Questioner::new(outlook, exposures);
        let combination = Arc::new(self.unify(parts.into(), questioner, budget)?);
        self.bytes += 2 * size_of::<Combination>()
            + size_of_val(&combination.asked[..])
            + size_of_val(&combination.outcomes[..]);
        self.memo
            .entry(key)
            .or_default()
            .push(Arc::clone(&combination));
        Ok(combination)
    }

    fn unify(
        &mut self,
        parts: KeptParts,
        questioner: Questioner<'_>,
        budget: &Budget,
    ) -> Result<Combination, LimitHit> {
        let mut join = Join::new(&parts, questioner, budget)?;
        let projection = Projection::new(&mut join)?;
        let mut outcomes = Vec::with_capacity(projection.selections.len());
        for selection in &projection.selections {
            let (body, _) = projection.body(&join, selection)?;
            outcomes.push((self.intern(body), selection.weight.clone()));
        }
        Ok(Combination {
            outcomes,
            own_nodes: join.own_nodes(),
            nogoods: join.graph.nogoods.len(),
            clusters: projection.tied_clusters,
            asked: join.questioner.into_answers(),
            wanted: join.wanted,
            parts,
        })
    }

    fn intern(&mut self, body: Body) -> Interface {
        let bytes = body.bytes();
        let (index, is_new) = self.interfaces.insert_full(Arc::new(body));
        self.bytes += usize::from(is_new) * bytes;
        Interface {
            id: index as u32,
            body: Arc::clone(&self.interfaces[index]),
        }
    }
}
