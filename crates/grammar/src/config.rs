//! The fields of a CONFIG section that compilation depends on.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_lfg::FeatureClass;
use zweig_syntax::lfg::{Field, Value};
use zweig_syntax::{Diagnostic, Name};
use zweig_unify::Symbol;

use crate::fault::Place;
use crate::pattern::Pattern;
use crate::schema::{Mark, Schema};

/// The fields, of which a later one overrides an earlier.
#[derive(Clone, Copy)]
pub(crate) struct Config<'a>(pub(crate) &'a [Field]);

impl<'a> Config<'a> {
    fn values(self, keyword: &str) -> &'a [Value] {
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

fn names(value: &Value) -> &[Name] {
    match value {
        Value::Word(name) => std::slice::from_ref(name),
        Value::Group(names, _) => names,
    }
}

/// OPTIMALITYORDER: what each mark costs.
#[derive(Debug, Default)]
pub(crate) struct OptimalityOrder {
    ranked: FxHashMap<Symbol, Mark>,
    nogood: FxHashSet<Symbol>,
}

impl OptimalityOrder {
    pub(crate) fn new(config: Config<'_>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut order = Self::default();
        let mut sign_of_group = 1;
        for (rank, value) in (0..).zip(config.values("OPTIMALITYORDER")) {
            let default_cost = std::mem::replace(&mut sign_of_group, 1);
            for Name { text, span } in names(value) {
                match text.as_str() {
                    "+" => sign_of_group = -1,
                    "*" | "-" => {}
                    "NOGOOD" => order
                        .nogood
                        .extend(order.ranked.drain().map(|entry| entry.0)),
                    "NEUTRAL" => return order,
                    "STOPPOINT" | "CSTRUCTURE" => diagnostics.push(
                        Diagnostic::warning(format!(
                            "{text} is not supported: the marks before it only rank readings"
                        ))
                        .at(*span),
                    ),
                    _ => {
                        let name = Symbol::new(text.strip_prefix(['+', '*']).unwrap_or(text));
                        let preferred = text.starts_with('+');
                        let cost = if preferred { -1 } else { default_cost };
                        let mark = Mark { name, rank, cost };
                        order.ranked.entry(name).or_insert(mark);
                    }
                }
            }
        }
        order
    }

    /// The meaning of `name $ o::*`.
    pub(crate) fn incur(&self, name: Symbol, place: &Place) -> Schema {
        let nogood = self.nogood.contains(&name) || name.as_str() == "NOGOOD";
        match self.ranked.get(&name) {
            Some(&mark) if !nogood => Schema::Mark(mark, place.clone()),
            _ => Schema::constant(!nogood, place),
        }
    }
}
