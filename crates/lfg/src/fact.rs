//! What LFG can know of a node, beyond what the unifier does.

use std::sync::LazyLock;

use zweig_unify::{Extension, Kinds, NodeId, Symbol};

use crate::precedence::Position;
use crate::refutation::Test;
use crate::walk::WaitId;

pub(crate) type Fact = zweig_unify::Fact<LfgFact>;
pub(crate) type Entry = zweig_unify::Entry<LfgFact>;

/// How facts pass from one node to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Flow {
    /// From a path below a set to that path below an element. Checks pass too.
    Distribution,
    Subsumption,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LfgFact {
    /// It is a semantic form.
    Form,
    /// The word that gives this semantic form is there.
    At(Position),
    /// Its PRED is a semantic form of its own.
    Predicated,
    /// It is a conjunct of a set that is predicated.
    InheritsForm,
    Governs(Symbol),

    MustExist,
    /// Completeness: a semantic form names it.
    Argument,
    /// Completeness: it is the PRED of a thematic argument, or of a semantic function.
    ArgumentForm,
    /// Coherence: it has this governable function.
    Filled(Symbol),
    MustBe(Symbol),
    MustEqual(NodeId),
    MustBeSet,
    /// Whether its word precedes that of the other semantic form.
    Precedes(bool, NodeId),
    /// Whether its word comes after this position.
    Follows(bool, Position),
    MustFail(Test),
    /// One of its copies in the elements of a set fails the test.
    CopyFails(Test),
    /// It is more than the pattern for copies in the elements of a set, which is nobody's host.
    MustBeHost,

    Set,
    /// A walk has taken it and that node for two. Unlike an inequality, this is not distributed.
    Apart(NodeId),
    /// One of its conjuncts has a semantic form of its own.
    PredicatedConjunct,
    /// It has conjuncts with different semantic forms, so it can have none itself.
    Formless,
    /// It is no set.
    Single,
    Member(NodeId),
    /// An element that is no set, or such an element of an element.
    Conjunct(NodeId),
    /// That set has it as an element, and so has its conjuncts too.
    Within(NodeId),
    /// That node has this one under the feature, or else as an element.
    Parent(Option<Symbol>, NodeId),
    Flows(Flow, NodeId),
    /// It agrees with that node apart from the features in this space-separated list.
    Restricted(Symbol, NodeId),

    /// A constraint waits here for more to be known. That node is its record.
    Waits(WaitId, NodeId),
    /// Of a record: its constraint has to go on at some time.
    MustGoOn,
    /// Of a record: its constraint has gone on.
    WentOn,
}

/// The kinds of the unifier's facts and of LFG's.
pub(crate) mod kind {
    use zweig_unify::Kinds;
    pub use zweig_unify::kind::*;

    pub const FORM: Kinds = FIRST_FREE;
    pub const PREDICATED: Kinds = FIRST_FREE << 1;
    pub const GOVERNS: Kinds = FIRST_FREE << 2;
    pub const MUST_EXIST: Kinds = FIRST_FREE << 3;
    pub const ARGUMENT: Kinds = FIRST_FREE << 4;
    pub const APART: Kinds = FIRST_FREE << 5;
    pub const FILLED: Kinds = FIRST_FREE << 6;
    pub const MUST_BE: Kinds = FIRST_FREE << 7;
    pub const MUST_EQUAL: Kinds = FIRST_FREE << 8;
    pub const MUST_BE_SET: Kinds = FIRST_FREE << 9;
    pub const SET: Kinds = FIRST_FREE << 10;
    pub const SINGLE: Kinds = FIRST_FREE << 11;
    pub const MEMBER: Kinds = FIRST_FREE << 12;
    pub const CONJUNCT: Kinds = FIRST_FREE << 13;
    pub const WITHIN: Kinds = FIRST_FREE << 14;
    pub const PARENT: Kinds = FIRST_FREE << 15;
    pub const FLOWS: Kinds = FIRST_FREE << 16;
    pub const RESTRICTED: Kinds = FIRST_FREE << 17;
    pub const WAITS: Kinds = FIRST_FREE << 18;
    pub const MUST_GO_ON: Kinds = FIRST_FREE << 19;
    pub const WENT_ON: Kinds = FIRST_FREE << 20;
    pub const FORMLESS: Kinds = FIRST_FREE << 21;
    pub const MUST_FAIL: Kinds = FIRST_FREE << 22;
    pub const COPY_FAILS: Kinds = FIRST_FREE << 23;
    pub const MUST_BE_HOST: Kinds = FIRST_FREE << 24;
    pub const PREDICATED_CONJUNCT: Kinds = FIRST_FREE << 25;
    pub const INHERITS_FORM: Kinds = FIRST_FREE << 26;
    pub const POSITION: Kinds = FIRST_FREE << 27;
    pub const PRECEDES: Kinds = FIRST_FREE << 28;
    pub const FOLLOWS: Kinds = FIRST_FREE << 29;

    /// The checks that a set passes on to its elements with a feature.
    pub const DISTRIBUTED_CHECKS: Kinds =
        MUST_EXIST | ARGUMENT | MUST_BE | MUST_EQUAL | PRECEDES | FOLLOWS;
    /// All that asks for something which later information may still supply.
    pub const CHECKS: Kinds =
        DISTRIBUTED_CHECKS | FILLED | MUST_BE_SET | MUST_GO_ON | MUST_FAIL | MUST_BE_HOST;
}

impl Extension for LfgFact {
    #[inline]
    fn kind(&self) -> Kinds {
        match self {
            Self::Form => kind::FORM,
            Self::Predicated => kind::PREDICATED,
            Self::Governs(_) => kind::GOVERNS,
            Self::MustExist | Self::ArgumentForm => kind::MUST_EXIST,
            Self::Argument => kind::ARGUMENT,
            Self::Apart(_) => kind::APART,
            Self::Filled(_) => kind::FILLED,
            Self::MustBe(_) => kind::MUST_BE,
            Self::MustEqual(_) => kind::MUST_EQUAL,
            Self::MustBeSet => kind::MUST_BE_SET,
            Self::MustFail(_) => kind::MUST_FAIL,
            Self::CopyFails(_) => kind::COPY_FAILS,
            Self::MustBeHost => kind::MUST_BE_HOST,
            Self::Set => kind::SET,
            Self::Single => kind::SINGLE,
            Self::PredicatedConjunct => kind::PREDICATED_CONJUNCT,
            Self::InheritsForm => kind::INHERITS_FORM,
            Self::At(_) => kind::POSITION,
            Self::Precedes(..) => kind::PRECEDES,
            Self::Follows(..) => kind::FOLLOWS,
            Self::Formless => kind::FORMLESS,
            Self::Member(_) => kind::MEMBER,
            Self::Conjunct(_) => kind::CONJUNCT,
            Self::Within(_) => kind::WITHIN,
            Self::Parent(..) => kind::PARENT,
            Self::Flows(..) => kind::FLOWS,
            Self::Restricted(..) => kind::RESTRICTED,
            Self::Waits(..) => kind::WAITS,
            Self::MustGoOn => kind::MUST_GO_ON,
            Self::WentOn => kind::WENT_ON,
        }
    }

    #[inline]
    fn target_mut(&mut self) -> Option<&mut NodeId> {
        match self {
            Self::MustEqual(node)
            | Self::Precedes(_, node)
            | Self::Apart(node)
            | Self::Member(node)
            | Self::Conjunct(node)
            | Self::Within(node)
            | Self::Parent(_, node)
            | Self::Flows(_, node)
            | Self::Restricted(_, node)
            | Self::Waits(_, node) => Some(node),
            _ => None,
        }
    }
}

impl From<LfgFact> for Fact {
    #[inline]
    fn from(fact: LfgFact) -> Self {
        Self::Extension(fact)
    }
}

pub(crate) static PRED: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("PRED"));
pub(crate) static FUNCTION: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("FN"));
/// Stands for [`Plain::Fail`](crate::Plain::Fail) among ignored features.
pub(crate) static FAILURE: LazyLock<Symbol> = LazyLock::new(|| Symbol::hidden("failure"));
pub(crate) static NULL: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("NULL"));

/// The feature of a semantic form that holds an argument; `position` counts from 1.
pub(crate) fn argument_feature(thematic: bool, position: usize) -> Symbol {
    static USUAL: LazyLock<[[Symbol; 6]; 2]> = LazyLock::new(|| {
        [false, true].map(|thematic| std::array::from_fn(|position| name(thematic, position)))
    });
    fn name(thematic: bool, position: usize) -> Symbol {
        let prefix = if thematic { "ARG" } else { "NOTARG" };
        Symbol::new(&format!("{prefix}{position}"))
    }
    let usual = USUAL[usize::from(thematic)].get(position).copied();
    usual.unwrap_or_else(|| name(thematic, position))
}

/// Whether semantic forms define this feature.
pub(crate) fn is_form_feature(feature: Symbol) -> bool {
    let name = feature.as_str().trim_end_matches(char::is_numeric);
    matches!(name, "FN" | "ARG" | "NOTARG")
}
