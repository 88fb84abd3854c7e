//! The schemata on a daughter. Macros repeat them often, so they are cheap to copy and compare.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use zweig_syntax::Span;

use crate::fault::Fault;
use crate::limits::Allowance;
use crate::schema::Schema;

/// The schemata on a daughter, or the off-path constraints on a step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Annotation {
    pub(crate) schemata: Vec<Conjunct>,
    pub(crate) mentions_down: bool,
    /// It is on a step that was written as `?`.
    pub(crate) is_wildcard: bool,
    /// Where a daughter's schemata are written, sorted. It keeps equal daughters apart as arcs.
    pub(crate) written: Vec<Span>,
}

impl Annotation {
    /// It says nothing, but keeps the step that leaves a loop apart from the loop's own steps.
    /// In `(^ COMP* COMP)`, only that step defines its attribute.
    pub(crate) const EXIT: Self = Self {
        schemata: Vec::new(),
        mentions_down: true,
        is_wildcard: false,
        written: Vec::new(),
    };

    /// Both, with what they share taken once. But each mark that is written counts.
    pub(crate) fn and(&self, other: &Self, allowance: &mut Allowance) -> Result<Self, Fault> {
        let mut written = [&self.written[..], &other.written].concat();
        written.sort_unstable();
        written.dedup();
        let is_apart = written.len() > self.written.len();
        let added = other.schemata.iter().filter(|&schema| {
            (is_apart && matches!(**schema, Schema::Mark(..))) || !self.schemata.contains(schema)
        });
        let both = Self {
            schemata: self.schemata.iter().chain(added).cloned().collect(),
            mentions_down: self.mentions_down || other.mentions_down,
            is_wildcard: self.is_wildcard && other.is_wildcard,
            written,
        };
        allowance.spend(both.size() + self.schemata.len() * other.schemata.len())?;
        Ok(both)
    }

    /// Equal for annotations with the same schemata, in whatever order and place.
    pub(crate) fn fingerprint(&self) -> u64 {
        let hashes = self.schemata.iter().map(|conjunct| conjunct.0.0);
        hashes.fold(0, |sum, hash| sum.wrapping_add(hash.rotate_left(29) ^ hash))
    }

    /// The work of copying it.
    pub(crate) fn size(&self) -> usize {
        self.schemata.len()
    }

    /// All its schemata as one.
    pub(crate) fn schema(&self) -> Schema {
        Schema::all(self.schemata.iter().map(|conjunct| Schema::clone(conjunct)))
    }
}

/// A shared schema, with its hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conjunct(Arc<(u64, Schema)>);

impl From<Schema> for Conjunct {
    fn from(schema: Schema) -> Self {
        Self(Arc::new((FxBuildHasher.hash_one(&schema), schema)))
    }
}

impl Deref for Conjunct {
    type Target = Schema;

    fn deref(&self) -> &Schema {
        &self.0.1
    }
}

impl Hash for Conjunct {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.0);
    }
}
