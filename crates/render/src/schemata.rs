//! What a description defines, as canonical text in XLE's manner.
//!
//! Checks are left out: they add nothing to a structure, and the numbers of readings show their
//! effect. So are the branches that no reading takes.

mod names;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use num_bigint::BigUint;
use zweig_lfg::{
    Argument, Constraint, Description, Movement, Path, Plain, Quantifier, schemata_of,
};
use zweig_unify::{Mark, Mode, Scope, Var};

use names::Names;

const ANNOTATION: [&str; 4] = ["^", "M*", "!", "*"];
/// An inherited type with a longer text stands as a digest, since types can double.
const MAX_TYPE_TEXT: usize = 200;

/// The constraints of each scope, without those of the branches in it.
type ScopeTexts = Vec<BTreeSet<String>>;
/// The text of each branch, with its number of readings.
type Branches = BTreeMap<String, BigUint>;

/// Prints what annotations and entries define, in a way that does not depend on the order of
/// their disjuncts. It remembers what it has printed.
#[derive(Debug, Default)]
pub struct SchemataPrinter {
    annotations: HashMap<u64, ScopeTexts>,
    types: HashMap<u64, String>,
}

impl SchemataPrinter {
    /// Prints an annotation or entry, given how many readings take each of its branches.
    pub fn print(
        &mut self,
        annotation: &Description,
        readings: impl Fn(Scope) -> BigUint,
    ) -> String {
        nest(
            annotation,
            self.scopes(annotation).to_vec(),
            Some(&readings),
        )
    }

    /// The constraints of each scope of an annotation or entry, without those of inner scopes.
    pub fn scopes(&mut self, annotation: &Description) -> &[BTreeSet<String>] {
        if !self.annotations.contains_key(&annotation.id()) {
            let texts = self.texts(annotation, &ANNOTATION.map(String::from));
            self.annotations.insert(annotation.id(), texts);
        }
        &self.annotations[&annotation.id()]
    }

    /// Prints a description inside another. Its branches are not counted.
    fn inner(&mut self, description: &Description, parameters: &[String]) -> String {
        stacker::maybe_grow(64 << 10, 1 << 20, || {
            nest(description, self.texts(description, parameters), None)
        })
    }

    fn texts(&mut self, description: &Description, parameters: &[String]) -> ScopeTexts {
        let names = Names::new(description, parameters, |names| {
            let statements = description.statements().iter();
            let texts = statements.filter_map(|it| self.constraint(&it.constraint, names));
            texts.collect()
        });
        let mut texts = vec![BTreeSet::new(); description.branches().len() + 1];
        for statement in description.statements() {
            let text = self.constraint(&statement.constraint, &names);
            texts[statement.scope.0 as usize].extend(text);
        }
        texts
    }

    fn constraint(&mut self, constraint: &Constraint, names: &Names) -> Option<String> {
        let name = |variable: &Var| names.of(*variable);
        Some(match constraint {
            Constraint::Plain(Plain::Feature(from, feature, to, Mode::Defining))
                if !names.is_path(*to) =>
            {
                format!("{}={}", names.below(*from, feature.as_str())?, name(to)?)
            }
            Constraint::Indirect(from, label, to, Mode::Defining) if !names.is_path(*to) => {
                format!("{}={}", names.below(*from, &name(label)?)?, name(to)?)
            }
            Constraint::Plain(Plain::Equal(left, right)) => {
                either_way(name(left)?, "=", name(right)?)
            }
            Constraint::Plain(Plain::Distinct(left, right)) => {
                either_way(name(left)?, "~=", name(right)?)
            }
            Constraint::Plain(Plain::Value(node, _)) if names.is_bookkeeping(*node) => return None,
            Constraint::Plain(Plain::Value(node, atom)) => format!("{}={atom}", name(node)?),
            Constraint::Plain(Plain::Excludes(node, atom)) => format!("{}=~{atom}", name(node)?),
            Constraint::Plain(Plain::Unique(node)) => format!("{}=_", name(node)?),
            Constraint::Form {
                value,
                function,
                arguments,
                ..
            } => format!(
                "{}='{}{}'",
                name(value)?,
                function.map_or("%", |own| own.as_str()),
                form_arguments(arguments, names)
            ),
            Constraint::Joins(result, texts, parts) => {
                let parts = parts.iter().map(|part| name(part).unwrap_or("%".into()));
                let pieces = texts.iter().zip(parts.chain([String::new()]));
                let joined: String = pieces.map(|(text, part)| format!("{text}{part}")).collect();
                format!("{}=CONCAT {joined}", name(result)?)
            }
            Constraint::Member(_, set) if names.is_bookkeeping(*set) => return None,
            Constraint::Member(element, set) => format!("{} $ {}", name(element)?, name(set)?),
            Constraint::Subsumes(general, special) => {
                format!("{} << {}", name(general)?, name(special)?)
            }
            Constraint::Restricted(left, right, features) => {
                let features: BTreeSet<_> = features.iter().map(|it| format!("\\{it}")).collect();
                let features: String = features.into_iter().collect();
                either_way(name(left)? + &features, "=", name(right)? + &features)
            }
            Constraint::Plain(Plain::Inherit(node, of)) => {
                format!("{}=[{}]", name(node)?, self.inherited(of.description()))
            }
            Constraint::Walk(from, path, captured) => self.walk(*from, path, captured, names)?,
            Constraint::Mark(Mark { name, rank, cost }) => {
                format!("{name} $ o::* ({rank}, {cost:+})")
            }
            _ => return None,
        })
    }

    fn inherited(&mut self, description: &zweig_unify::Description) -> String {
        if !self.types.contains_key(&description.id()) {
            let text = self.inner(&schemata_of(description), &["<>".into()]);
            let is_short = text.len() <= MAX_TYPE_TEXT;
            let text = if is_short { text } else { crate::digest(&text) };
            self.types.insert(description.id(), text);
        }
        self.types[&description.id()].clone()
    }

    /// A functional uncertainty is shown by the steps that it may take.
    fn walk(&mut self, from: Var, path: &Path, captured: &[Var], names: &Names) -> Option<String> {
        if path.quantifier != Quantifier::Some(Mode::Defining) {
            return None;
        }
        let captured = captured
            .iter()
            .map(|&node| names.of(node).unwrap_or("%".into()));
        let captured: Vec<_> = captured.collect();
        let mut steps = BTreeSet::new();
        for step in path.states.iter().flat_map(|state| &state.steps) {
            let mut text = match step.movement {
                Movement::Down(feature) => feature.to_string(),
                Movement::Up(feature) => format!("{feature}^"),
                Movement::DownOther => "?".into(),
                Movement::UpOther => "?^".into(),
                Movement::IntoSet => "$".into(),
                Movement::OutOfSet => "$^".into(),
            };
            let parameters = [&["<-".into(), "->".into()], &captured[..]].concat();
            let off_path = step.off_path.as_ref().map(|it| self.inner(it, &parameters));
            text.extend(
                off_path
                    .filter(|it| !it.is_empty())
                    .map(|it| format!(": {it}")),
            );
            steps.insert(text);
        }
        let steps = format!("{{{}}}*", Vec::from_iter(steps).join("|"));
        let parameters = [vec![names.below(from, &steps)?], captured].concat();
        Some(self.inner(&path.then, &parameters)).filter(|text| !text.is_empty())
    }
}

fn either_way(left: String, sign: &str, right: String) -> String {
    // `^=!` reads better than `!=^`, and `(^ SUBJ)=!` than `!=(^ SUBJ)`.
    format!("{}{sign}{}", (&left).max(&right), (&left).min(&right))
}

fn form_arguments(arguments: &[Argument], names: &Names) -> String {
    let list = |thematic| -> String {
        let chosen = arguments.iter().filter(|it| it.thematic == thematic);
        let texts = chosen.map(|argument| {
            let Some((from, path)) = &argument.designator else {
                return " NULL ".into();
            };
            let path: Vec<_> = path.iter().map(|feature| feature.as_str()).collect();
            names.below(*from, &path.join(" ")).unwrap_or_default()
        });
        texts.collect()
    };
    match arguments {
        [] => String::new(),
        _ => format!("<{}>{}", list(true), list(false)),
    }
}

/// Folds each branch into its parent, the innermost first. Branches that read alike are merged,
/// and a disjunction with one branch left is none.
fn nest(
    description: &Description,
    mut texts: ScopeTexts,
    readings: Option<&dyn Fn(Scope) -> BigUint>,
) -> String {
    // The placements of a named disjunction in one scope are one disjunction.
    let mut children = vec![BTreeMap::<u32, BTreeMap<u32, Vec<usize>>>::new(); texts.len()];
    for (scope, branch) in (1..).zip(description.branches()) {
        let disjunction = children[branch.parent.0 as usize].entry(branch.disjunction.0);
        let placements = disjunction.or_default().entry(branch.index);
        placements.or_default().push(scope);
    }
    for scope in (0..texts.len()).rev() {
        for disjunction in children[scope].values() {
            let mut branches = Branches::new();
            let mut last = BTreeSet::new();
            for placements in disjunction.values() {
                let count = readings.map_or(1u8.into(), |of| of(Scope(placements[0] as u32)));
                if count != BigUint::ZERO {
                    let parts = placements.iter().map(|&at| std::mem::take(&mut texts[at]));
                    last = parts.flatten().collect();
                    *branches.entry(conjunction(&last)).or_default() += count;
                }
            }
            if branches.len() > 1 {
                texts[scope].insert(alternatives(&branches, readings.is_some()));
            } else {
                texts[scope].append(&mut last);
            }
        }
    }
    conjunction(&texts[0])
}

fn conjunction(texts: &BTreeSet<String>) -> String {
    Vec::from_iter(texts.iter().map(String::as_str)).join(" ")
}

fn alternatives(branches: &Branches, is_counted: bool) -> String {
    let branches = branches.iter().map(|(text, count)| match is_counted {
        true => format!("{text} [{count}]").trim_start().to_owned(),
        false => text.clone(),
    });
    format!("{{ {} }}", Vec::from_iter(branches).join(" | "))
}
