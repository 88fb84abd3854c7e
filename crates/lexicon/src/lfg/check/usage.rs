//! Templates, macros and classes that nothing uses, and the errors in them that compiling never meets.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use zweig_syntax::lfg::{self, Body, Class, Definition, Expr, ExprKind, Row, Subentry};
use zweig_syntax::{Diagnostic, Name, SourceMap};

use super::Subject;
use super::graph::{cycles, reachable, spelled};
use crate::lfg::index::subentries;

/// A file with more unused definitions than this is a library, and gets one warning for all.
const MOST_SINGLE_WARNINGS: usize = 10;

/// The names that some expressions may refer to.
#[derive(Default)]
struct References {
    /// After `@`, or as a whole argument.
    called: FxHashSet<String>,
    /// Anywhere else, where they can only be metacategories or abbreviate a path.
    bare: FxHashSet<String>,
}

impl References {
    fn add(&mut self, expression: &Expr, sources: &SourceMap) {
        self.called
            .extend(lfg::calls(sources, expression.span).map(|(name, _)| name.into_owned()));
        for inner in descendants(expression) {
            self.bare.extend(word(inner));
            if let ExprKind::Call(_, arguments) = &inner.kind {
                self.called.extend(arguments.iter().filter_map(word));
            }
        }
    }

    fn add_definition(&mut self, definition: &Definition, sources: &SourceMap) {
        match &definition.body {
            Ok(Body::Rule(body) | Body::Macro(body)) => self.add(body, sources),
            Ok(Body::Type(_)) => self
                .called
                .extend(lfg::calls(sources, definition.span).map(|(name, _)| name.into_owned())),
            Err(_) => {
                let is_break =
                    |character: char| !character.is_alphanumeric() && !"-_'".contains(character);
                self.called.extend(
                    sources
                        .excerpt(definition.span)
                        .split(is_break)
                        .map(str::to_owned),
                );
            }
        }
    }

    fn add_class(&mut self, class: &Class, sources: &SourceMap) {
        for row in class.rows.iter().flatten() {
            match row {
                Row::Form { schemata, .. } => self.add(schemata, sources),
                Row::Call(name, arguments) => {
                    self.called
                        .extend(arguments.iter().filter_map(word).chain([name.text.clone()]));
                    arguments
                        .iter()
                        .for_each(|argument| self.add(argument, sources));
                }
            }
        }
    }
}

fn word(expression: &Expr) -> Option<String> {
    match &expression.kind {
        ExprKind::Word(text) | ExprKind::Complex(Name { text, .. }, _) => Some(text.clone()),
        ExprKind::Instantiated(text) => Some(format!("{text}_")),
        _ => None,
    }
}

fn descendants(expression: &Expr) -> impl Iterator<Item = &Expr> {
    let mut open = vec![expression];
    std::iter::from_fn(move || open.pop().inspect(|next| open.extend(next.children())))
}

/// Something with a name, which others may use.
struct Item<'a> {
    kind: &'static str,
    name: &'a Name,
    definition: Option<&'a Definition>,
    is_used_bare: bool,
    references: References,
}

pub(super) fn mistakes(subject: &Subject) -> Vec<Diagnostic> {
    let items = items(subject);
    let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (number, item) in items.iter().enumerate() {
        by_name.entry(&item.name.text).or_default().push(number);
    }
    let targets = |references: &References| -> Vec<usize> {
        let named = |name: &String| by_name.get(name.as_str()).into_iter().flatten().copied();
        let bare = references
            .bare
            .iter()
            .flat_map(named)
            .filter(|&number| items[number].is_used_bare);
        references
            .called
            .iter()
            .flat_map(named)
            .chain(bare)
            .collect()
    };
    let successors: Vec<_> = items.iter().map(|item| targets(&item.references)).collect();
    let is_used = reachable(&successors, targets(&roots(subject)));
    let unused = items
        .iter()
        .zip(is_used)
        .filter(|(item, is_used)| !is_used && !subject.is_in_base(item.name.span));
    let unused: Vec<&Item> = unused.map(|(item, _)| item).collect();
    let mut found = latent_errors(subject, &unused);
    let mut by_file: IndexMap<u32, Vec<&Item>> = IndexMap::new();
    unused
        .into_iter()
        .for_each(|item| by_file.entry(item.name.span.file).or_default().push(item));
    found.extend(by_file.values().flat_map(|items| unused_warnings(items)));
    found
}

fn is_rule(definition: &Definition) -> bool {
    !matches!(definition.body, Ok(Body::Macro(_) | Body::Type(_)))
        && definition.parameters.is_empty()
}

fn items(subject: &Subject) -> Vec<Item<'_>> {
    let sources = &subject.loaded.sources;
    let macros = subject
        .rules
        .iter()
        .filter(|rule| !is_rule(rule))
        .map(|one| ("macro", one));
    let definitions = macros.chain(subject.templates.iter().map(|one| ("template", one)));
    let definitions = definitions.map(|(kind, definition)| {
        let mut references = References::default();
        references.add_definition(definition, sources);
        let is_schema = |inner: &Expr| matches!(inner.kind, ExprKind::Relation(..) | ExprKind::Call(..));
        let is_path = matches!(&definition.body, Ok(Body::Macro(body)) if !body.items().iter().any(is_schema));
        Item { kind, name: &definition.name, definition: Some(definition), is_used_bare: kind == "macro" || is_path, references }
    });
    let classes = subject.loaded.lexicon.index.classes().map(|class| {
        let mut references = References::default();
        references.add_class(class, sources);
        Item {
            kind: "inflection class",
            name: &class.name,
            definition: None,
            is_used_bare: false,
            references,
        }
    });
    definitions.chain(classes).collect()
}

/// What the rules and the entries refer to.
fn roots(subject: &Subject) -> References {
    let (sources, index) = (&subject.loaded.sources, &subject.loaded.lexicon.index);
    let mut roots = References::default();
    roots.called.insert("METARULEMACRO".to_owned());
    for rule in subject.rules.iter().filter(|rule| is_rule(rule)) {
        roots.add_definition(rule, sources);
    }
    for subentry in index.entries.iter().flat_map(subentries) {
        if let Subentry::Category { schemata: span, .. } | Subentry::Classes(span) = subentry {
            match index.parse(sources, *span) {
                Ok(schemata) => roots.add(&schemata, sources),
                Err(_) => roots
                    .called
                    .extend(lfg::calls(sources, *span).map(|(name, _)| name.into_owned())),
            }
        }
    }
    roots
}

fn unused_warnings(items: &[&Item]) -> Vec<Diagnostic> {
    if items.len() > MOST_SINGLE_WARNINGS {
        let names: Vec<&str> = items.iter().map(|item| item.name.text.as_str()).collect();
        let warning = Diagnostic::warning(format!(
            "{} definitions in this file are unused",
            items.len()
        ));
        return vec![
            warning
                .with_label(items[0].name.span, "the first of them")
                .with_note(names.join(" ")),
        ];
    }
    let warn = |item: &&Item| {
        Diagnostic::warning(format!("the {} `{}` is unused", item.kind, item.name.text))
            .at(item.name.span)
    };
    items.iter().map(warn).collect()
}

/// Calls of undefined templates, and recursion, among the unused definitions.
fn latent_errors(subject: &Subject, unused: &[&Item]) -> Vec<Diagnostic> {
    let definitions: IndexMap<&str, &Definition> = unused
        .iter()
        .filter_map(|item| Some((item.name.text.as_str(), item.definition?)))
        .collect();
    let mut successors = vec![Vec::new(); definitions.len()];
    let mut found = Vec::new();
    for (number, definition) in definitions.values().enumerate() {
        for (name, span) in lfg::calls(&subject.loaded.sources, definition.span) {
            if definition
                .parameters
                .iter()
                .any(|parameter| parameter.text == name)
            {
                continue;
            }
            successors[number].extend(definitions.get_index_of(&*name));
            if !subject.loaded.lexicon.compiler.is_template(&name) {
                found.push(crate::lfg::index::undefined_template(&name, span));
            }
        }
    }
    found.extend(cycles(&successors).iter().map(|cycle| {
        let Name { text, span } = &definitions[cycle[0]].name;
        let round = spelled(cycle, |number| &definitions[number].name.text);
        Diagnostic::error(format!("`{text}` is recursive: {round}")).at(*span)
    }));
    found
}
