//! FEATURES declarations: the values and the inner features that each attribute may have.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use zweig_lfg::FeatureClass;
use zweig_syntax::lfg::{Anchor, Body, Definition, Expr, ExprKind, Relation};
use zweig_syntax::{Diagnostic, Severity};
use zweig_unify::Symbol;

use crate::complex::spelling;
use crate::config::Config;
use crate::definitions::descendants;
use crate::fault::{Fault, Place};
use crate::schema::{Designator, Fact, Predicate, Schema, Step, Value};

/// What an attribute may hold. `None` is anything.
#[derive(Clone, Debug, Default)]
struct Range(Option<Listed>);

#[derive(Clone, Debug, Default)]
struct Listed {
    atoms: BTreeSet<Symbol>,
    features: BTreeSet<Symbol>,
}

pub(crate) struct FeatureDeclarations {
    ranges: FxHashMap<Symbol, Range>,
    /// The attributes that the CONFIG lists, which need no declaration.
    functions: FeatureClass,
}

impl FeatureDeclarations {
    pub(crate) fn new(
        declarations: &[Definition],
        config: Config<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut ranges: FxHashMap<Symbol, Range> = FxHashMap::default();
        for declaration in declarations {
            let written = declaration.name.text.as_str();
            let name = Symbol::new(written.strip_prefix(['+', '&', '!']).unwrap_or(written));
            let range = match &declaration.body {
                Ok(Body::Macro(body)) => Range::new(body),
                _ => Ok(Range(None)),
            };
            let range = range.unwrap_or_else(|fault| {
                if let Fault::Error(mut error) = fault {
                    // A declaration changes no reading, so the grammar is whole without it.
                    error.severity = Severity::Warning;
                    diagnostics.push(*error);
                }
                Range(None)
            });
            let edited = match (written.chars().next(), ranges.remove(&name)) {
                (Some('+'), Some(earlier)) => earlier.union(range),
                (Some('&'), Some(earlier)) => earlier.intersection(range),
                _ => range,
            };
            ranges.insert(name, edited);
        }
        let functions = config.feature_class(&["GOVERNABLERELATIONS", "SEMANTICFUNCTIONS"]);
        Self { ranges, functions }
    }

    /// Warns of each violation. A grammar that declares nothing has none.
    pub(crate) fn check(&self, schema: &Schema, warnings: &mut Vec<Diagnostic>) {
        if self.ranges.is_empty() {
            return;
        }
        schema.visit_facts(|fact| {
            let paths = fact.designators().flat_map(|one| self.path_violation(one));
            let violations = paths.chain(self.value_violation(fact));
            warnings.extend(violations.map(|text| fact.place.label(Diagnostic::warning(text))));
        });
    }

    fn listed(&self, attribute: Symbol) -> Option<&Listed> {
        self.ranges.get(&attribute)?.0.as_ref()
    }

    fn path_violation(&self, designator: &Designator) -> Option<String> {
        let mut outer = None;
        for step in &designator.steps {
            let inner = match step {
                Step::Feature(name) if name.as_str() == "PRED" => return None,
                Step::Feature(name) if zweig_lfg::is_scope_feature(*name) => return None,
                Step::Feature(name) if !name.is_hidden() && !name.as_str().ends_with("::") => *name,
                _ => {
                    outer = None;
                    continue;
                }
            };
            match outer.and_then(|outer| Some((outer, self.listed(outer)?))) {
                Some((outer, listed)) if !listed.features.contains(&inner) => {
                    return Some(format!(
                        "`{outer}` is not declared to have the feature `{inner}`"
                    ));
                }
                None if !self.ranges.contains_key(&inner) && !(self.functions)(inner) => {
                    return Some(format!("the feature `{inner}` is not declared"));
                }
                _ => outer = Some(inner),
            }
        }
        None
    }

    fn value_violation(&self, fact: &Fact) -> Option<String> {
        let (Some(&Step::Feature(attribute)), Predicate::Is(value) | Predicate::Differs(value)) =
            (fact.subject.steps.last(), &fact.predicate)
        else {
            return None;
        };
        let (Value::Atom(atom) | Value::Instantiated(atom)) = value else {
            return None;
        };
        let declared = self.listed(attribute)?.atoms.contains(atom);
        (!declared).then(|| format!("`{attribute}` is not declared to have the value `{atom}`"))
    }
}

impl Range {
    /// Reads `-> $ {a b}`, `-> << [F G]`, a disjunction of those, or nothing.
    fn new(body: &Expr) -> Result<Self, Fault> {
        let mut listed = Listed::default();
        let mut open = vec![body];
        while let Some(expression) = open.pop() {
            let is_value = |left: &Expr| matches!(left.kind, ExprKind::Anchor(Anchor::Inner));
            match &expression.kind {
                ExprKind::Sequence(items) if items.is_empty() => return Ok(Self(None)),
                ExprKind::Braces(None, alternatives) => open.extend(alternatives),
                ExprKind::Relation(left, Relation::Member | Relation::Equal, atoms)
                    if is_value(left) =>
                {
                    listed.atoms.extend(names(atoms));
                }
                ExprKind::Relation(left, Relation::Subsumes, features) if is_value(left) => {
                    listed.features.extend(names(features));
                }
                _ => {
                    let construct = "a declaration other than `-> $ {...}` or `-> << [...]`";
                    return Err(Place::at(expression.span).unsupported(construct));
                }
            }
        }
        Ok(Self(Some(listed)))
    }

    fn union(self, other: Self) -> Self {
        Self(self.0.zip(other.0).map(|(left, right)| Listed {
            atoms: &left.atoms | &right.atoms,
            features: &left.features | &right.features,
        }))
    }

    fn intersection(self, other: Self) -> Self {
        Self(match (self.0, other.0) {
            (Some(left), Some(right)) => Some(Listed {
                atoms: &left.atoms & &right.atoms,
                features: &left.features & &right.features,
            }),
            (left, right) => left.or(right),
        })
    }
}

/// The words of a list. An instantiated symbol declares the plain one too.
fn names(list: &Expr) -> impl Iterator<Item = Symbol> {
    descendants(list).flat_map(|item| {
        let plain = match &item.kind {
            ExprKind::Instantiated(word) => Some(Symbol::new(word)),
            _ => None,
        };
        plain
            .into_iter()
            .chain(spelling(item).map(|word| Symbol::new(&word)))
    })
}
