//! Flag diacritics: symbols such as `@U.CASE.NOM@`, which test and set features along a path.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

index_vec::define_index_type! {
    pub(crate) struct FeatureId = u32;
}

index_vec::define_index_type! {
    pub(crate) struct ValueId = u32;
}

/// What a path has said about a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Setting {
    Neutral,
    Is(ValueId),
    IsNot(ValueId),
}

#[derive(Clone, Copy, Debug)]
enum Operation {
    Set(Setting),
    Unify(ValueId),
    Require(Option<ValueId>),
    Disallow(Option<ValueId>),
    Equal(FeatureId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flag {
    pub(crate) feature: FeatureId,
    operation: Operation,
}

impl Flag {
    /// The new setting of the flag's feature, or `None` if the flag blocks the path.
    pub(crate) fn apply(self, settings: &[Setting]) -> Option<Setting> {
        let old = settings[self.feature.index()];
        let admits = |value| match old {
            Setting::Neutral => false,
            Setting::Is(set) => set == value,
            Setting::IsNot(excluded) => excluded != value,
        };
        match self.operation {
            Operation::Set(new) => Some(new),
            Operation::Unify(value) => {
                (old == Setting::Neutral || admits(value)).then_some(Setting::Is(value))
            }
            Operation::Require(None) => (old != Setting::Neutral).then_some(old),
            Operation::Require(Some(value)) => (old == Setting::Is(value)).then_some(old),
            Operation::Disallow(None) => (old == Setting::Neutral).then_some(old),
            Operation::Disallow(Some(value)) => (!admits(value)).then_some(old),
            Operation::Equal(other) => (old == settings[other.index()]).then_some(old),
        }
    }
}

/// The features and values that the flags of a network name.
#[derive(Default)]
pub(crate) struct Features {
    features: IndexSet<String, FxBuildHasher>,
    values: IndexSet<String, FxBuildHasher>,
}

impl Features {
    /// The settings at the start of a path.
    pub(crate) fn neutral(&self) -> Vec<Setting> {
        vec![Setting::Neutral; self.features.len()]
    }

    /// The flag that a symbol spells, if it spells one.
    pub(crate) fn flag(&mut self, symbol: &str) -> Option<Flag> {
        let mut parts = symbol.strip_prefix('@')?.strip_suffix('@')?.split('.');
        let (operator, feature, value) = (parts.next()?, parts.next()?, parts.next());
        if feature.is_empty() || value == Some("") || parts.next().is_some() {
            return None;
        }
        let operation = match (operator, value) {
            ("P", Some(value)) => Operation::Set(Setting::Is(self.value(value))),
            ("N", Some(value)) => Operation::Set(Setting::IsNot(self.value(value))),
            ("C", None) => Operation::Set(Setting::Neutral),
            ("U", Some(value)) => Operation::Unify(self.value(value)),
            ("R", value) => Operation::Require(value.map(|value| self.value(value))),
            ("D", value) => Operation::Disallow(value.map(|value| self.value(value))),
            ("E", Some(other)) => Operation::Equal(self.feature(other)),
            _ => return None,
        };
        let feature = self.feature(feature);
        Some(Flag { feature, operation })
    }

    fn feature(&mut self, name: &str) -> FeatureId {
        FeatureId::new(self.features.insert_full(name.to_owned()).0)
    }

    fn value(&mut self, name: &str) -> ValueId {
        ValueId::new(self.values.insert_full(name.to_owned()).0)
    }
}
