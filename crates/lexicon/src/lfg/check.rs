//! Finds a grammar's errors and its likely mistakes.

mod categories;
mod census;
mod consistency;
mod duplicates;
mod entries;
mod graph;
mod slips;
mod tags;
mod usage;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use zweig_grammar::CompileLimits;
use zweig_syntax::lfg::{Definition, Section};
use zweig_syntax::{Diagnostic, SourceMap, Span};
use zweig_unify::Origin;

use super::sections::keyword_and_kind;
use super::{Active, Assembly, Files, LoadError, Loaded, compile};
use census::Census;

/// What [`check`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The text of every file.
    pub sources: Arc<SourceMap>,
    /// The errors, then the warnings, then the notes, each in the order of the files.
    pub diagnostics: Vec<Diagnostic>,
}

/// A loaded grammar, with what loading does not keep.
struct Subject {
    loaded: Loaded,
    rules: Vec<Definition>,
    templates: Vec<Definition>,
    own_files: FxHashSet<u32>,
}

impl Subject {
    /// A variant is meant to override parts of its base, and to leave others unused.
    fn is_in_base(&self, span: Span) -> bool {
        !self.own_files.contains(&span.file)
    }
}

/// Loads a grammar as [`load`](super::load) does, compiles every entry, and looks for mistakes.
pub fn check(
    path: &Path,
    files: &mut dyn Files,
    limits: CompileLimits,
) -> Result<Findings, LoadError> {
    let mut assembly = Assembly::read(path, files, limits.nesting)?;
    let active = Active::select(&mut assembly);
    let (rules, templates) = (active.rules.clone(), active.templates.clone());
    let own_files = assembly.own_files.clone();
    let unlisted = assembly
        .sections
        .iter()
        .filter(|section| own_files.contains(&section.span.file));
    let mut found: Vec<Diagnostic> = unlisted.map(unlisted_section).collect();
    let classes: Vec<_> = active
        .classes
        .iter()
        .map(|class| class.name.clone())
        .collect();
    let features = active.features.iter().map(|feature| feature.name.clone());
    let declared = assembly.config.attributes().chain(features);
    let declared: Vec<_> = declared.map(|name| name.text).collect();
    let sorts = active
        .sorts
        .iter()
        .flat_map(|sort| sort.below.iter().chain([&sort.name]));
    let sorts: Vec<_> = sorts.map(|name| name.text.clone()).collect();
    let subject = Subject {
        loaded: compile(assembly, active, files, limits),
        rules,
        templates,
        own_files,
    };

    let mut census = Census::new(&subject.loaded.sources);
    found.extend(entries::faults(&subject.loaded, &mut census, limits));
    found.extend(categories::mistakes(&subject));
    found.extend(duplicates::mistakes(&subject, &classes));
    let twins = subject.loaded.lexicon.compiler.twin_daughters();
    found.extend(twins.iter().map(twin_daughters));
    found.extend(usage::mistakes(&subject));
    found.extend(tags::mistakes(&subject.loaded.lexicon));
    found.extend_from_slice(&subject.loaded.diagnostics);
    let is_complete = !found.iter().any(Diagnostic::is_error);
    found.extend(slips::mistakes(
        &census,
        &subject.loaded.grammar.signature.sorts,
        &[declared, sorts],
        is_complete,
    ));

    // A faulty template is reported once, not for each of its callers.
    let mut seen = FxHashSet::default();
    found.retain(|diagnostic| seen.insert((diagnostic.span(), diagnostic.message.clone())));
    found.sort_by_key(|diagnostic| (std::cmp::Reverse(diagnostic.severity), diagnostic.span()));
    Ok(Findings {
        sources: subject.loaded.sources,
        diagnostics: found,
    })
}

fn unlisted_section(section: &Section) -> Diagnostic {
    let keyword = keyword_and_kind(&section.content).0;
    let (version, language) = (&section.version.text, &section.language.text);
    Diagnostic::warning(format!(
        "this section is not used: {keyword} does not list ({version} {language})"
    ))
    .at(section.span)
}

fn twin_daughters(&[first, second]: &[Span; 2]) -> Diagnostic {
    Diagnostic::note("this daughter can stand for an equal one, so its readings count twice")
        .at(second)
        .with_label(first, "the equal one")
}

fn span_of(origin: &Origin) -> Span {
    Span::new(origin.file, origin.start as usize..origin.end as usize)
}

/// A constraint's place, and then the calls that led to it from the inside out.
fn call_chain(origin: &Origin) -> impl Iterator<Item = Span> {
    std::iter::successors(Some(origin), |origin| origin.called_from.as_deref()).map(span_of)
}
