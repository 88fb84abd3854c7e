//! The fields of a CONFIG section that compilation depends on.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use zweig_lfg::FeatureClass;
use zweig_syntax::Name;
use zweig_syntax::lfg::{Field, Value};
use zweig_unify::Symbol;

use crate::pattern::Pattern;

/// The fields, of which a later one overrides an earlier.
#[derive(Clone, Copy)]
pub(crate) struct Config<'a>(pub(crate) &'a [Field]);

impl<'a> Config<'a> {
    pub(crate) fn values(self, keyword: &str) -> &'a [Value] {
        let field = self.0.iter().rfind(|field| field.name.text == keyword);
        field.map_or(&[], |field| &field.values)
    }

    pub(crate) fn words(self, keyword: &str) -> impl Iterator<Item = &'a Name> {
        self.values(keyword).iter().flat_map(names)
    }

    /// The attributes that the fields list, by name or by pattern.
    pub(crate) fn feature_class(self, keywords: &[&str]) -> FeatureClass {
        let mut listed = FxHashSet::default();
        let mut patterns = Vec::new();
        for word in keywords.iter().flat_map(|keyword| self.words(keyword)) {
            listed.insert(Symbol::new(&word.text));
            patterns.extend(Pattern::new(&word.text));
        }
        Arc::new(move |feature| {
            let matches = |pattern: &Pattern| pattern.matches(feature.as_str());
            listed.contains(&feature) || !feature.is_hidden() && patterns.iter().any(matches)
        })
    }
}

pub(crate) fn names(value: &Value) -> &[Name] {
    match value {
        Value::Word(name) => std::slice::from_ref(name),
        Value::Group(names, _) => names,
    }
}
