//! Compiles every entry, and tests it and every annotation for consistency.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use zweig_grammar::{ClassCall, CompileLimits, Homograph};
use zweig_lfg::Description;
use zweig_syntax::lfg::{Entry, Expr, Subentry};
use zweig_syntax::{Diagnostic, Span};

use super::call_chain;
use super::census::Census;
use super::consistency::Judge;
use crate::lfg::paradigms::SpelledCall;
use crate::lfg::{Lexicon, Loaded};

struct Examiner<'a, 'c> {
    lexicon: &'a Lexicon,
    limits: CompileLimits,
    judge: Judge,
    census: &'a mut Census<'c>,
    /// By the place of a paradigm row's category: a sample of its schemata, until one is consistent.
    dead_rows: IndexMap<Span, Option<Arc<Description>>>,
    found: Vec<Diagnostic>,
    /// The places and messages of the compiler's findings, which a template may give for every caller.
    reported: FxHashSet<(Option<Span>, String)>,
    /// The steps that are left for unusually large entries, until they are used up.
    spare: Option<usize>,
}

/// About how many steps of expansion lead to one statement.
const STEPS_PER_STATEMENT: usize = 10;
/// The steps that any form may take.
const USUAL_FORM: usize = 50_000;

pub(super) fn faults(
    loaded: &Loaded,
    census: &mut Census,
    limits: CompileLimits,
) -> Vec<Diagnostic> {
    let mut examiner = Examiner {
        lexicon: &loaded.lexicon,
        judge: Judge::new(&loaded.grammar.signature),
        limits,
        census,
        dead_rows: IndexMap::new(),
        found: Vec::new(),
        reported: FxHashSet::default(),
        spare: Some(limits.total_expansion()),
    };
    let annotations = loaded
        .grammar
        .transitions
        .iter()
        .filter_map(|transition| transition.annotation.as_ref());
    examiner.annotations(annotations);
    loaded
        .lexicon
        .index
        .entries
        .iter()
        .for_each(|entry| examiner.entry(entry));
    let Examiner {
        judge,
        dead_rows,
        mut found,
        ..
    } = examiner;
    let dead_rows = dead_rows
        .into_iter()
        .filter_map(|(span, sample)| Some(judge.warning(&*sample?, "this row", span)));
    found.extend(dead_rows);
    found
}

impl Examiner<'_, '_> {
    fn annotations<'a>(&mut self, annotations: impl Iterator<Item = &'a Arc<Description>>) {
        let mut seen = FxHashSet::default();
        // The instances of a complex category or a macro share a place, and one sound one is enough.
        let mut dead: IndexMap<Span, Option<&Description>> = IndexMap::new();
        for annotation in annotations.filter(|annotation| seen.insert(annotation.id())) {
            self.census.count(annotation);
            let origins = annotation
                .statements()
                .iter()
                .map(|statement| &statement.origin);
            if let Some(span) = origins.filter_map(|origin| call_chain(origin).last()).max() {
                let sample = dead.entry(span).or_insert(Some(annotation));
                sample.take_if(|_| self.judge.is_consistent(annotation));
            }
        }
        let warn = |(span, sample): (Span, Option<&Description>)| {
            Some(self.judge.warning(sample?, "this annotation", span))
        };
        self.found.extend(dead.into_iter().filter_map(warn));
    }

    fn entry(&mut self, entry: &Entry) {
        let subentries = match &entry.subentries {
            Ok(subentries) => subentries,
            Err(fault) => return self.found.push(Diagnostic::clone(fault)),
        };
        for subentry in subentries {
            if self.spare.is_none() {
                return;
            }
            let (Subentry::Category { schemata: span, .. } | Subentry::Classes(span)) = subentry
            else {
                continue;
            };
            let parsed = self.lexicon.index.parse(&self.lexicon.sources, *span);
            let outcome = parsed.and_then(|schemata| match subentry {
                Subentry::Classes(_) => self.paradigm(entry, &schemata),
                _ => Ok(self
                    .compile(entry, &schemata, &[])
                    .filter(|compiled| !self.judge.is_consistent(compiled))),
            });
            match outcome {
                Ok(Some(dead)) => {
                    let what = format!("the entry for `{}`", entry.headword.text);
                    self.found
                        .push(self.judge.warning(&dead, &what, entry.headword.span));
                }
                Ok(None) => {}
                Err(fault) => {
                    if fault.is_limit() {
                        self.spend(self.limits.expansion, entry);
                    }
                    self.found.push(fault);
                }
            }
        }
    }

    /// Gives the schemata of one form if no form is consistent. A class may well have rows that
    /// some lemmas cannot use, such as a passive.
    fn paradigm(
        &mut self,
        entry: &Entry,
        calls: &Expr,
    ) -> Result<Option<Arc<Description>>, Diagnostic> {
        let (mut dead, mut is_alive) = (Vec::new(), false);
        let lexicon = self.lexicon;
        lexicon
            .index
            .paradigms
            .inflect(&entry.headword, calls, |form| {
                let spelled = form.calls();
                let calls = spelled.iter().map(SpelledCall::borrowed);
                let Some(compiled) = self.compile(entry, form.schemata, &calls.collect::<Vec<_>>())
                else {
                    return;
                };
                let is_settled =
                    is_alive && matches!(self.dead_rows.get(&form.category_span), Some(None));
                if is_settled || self.judge.is_consistent(&compiled) {
                    is_alive = true;
                    self.dead_rows.insert(form.category_span, None);
                } else {
                    dead.push((form.category_span, compiled));
                }
            })?;
        if !is_alive {
            return Ok(dead.into_iter().next().map(|(_, compiled)| compiled));
        }
        for (row, compiled) in dead {
            self.dead_rows.entry(row).or_insert(Some(compiled));
        }
        Ok(None)
    }

    fn spend(&mut self, steps: usize, entry: &Entry) {
        let Some(spare) = self.spare else { return };
        self.spare = spare.checked_sub(steps.saturating_sub(USUAL_FORM));
        if self.spare.is_none() {
            let error = self
                .limits
                .total_exhausted("large entries", entry.headword.span);
            self.found
                .push(error.with_note("the later entries are not checked"));
        }
    }

    fn compile(
        &mut self,
        entry: &Entry,
        schemata: &Expr,
        calls: &[ClassCall],
    ) -> Option<Arc<Description>> {
        self.spare?;
        let homograph = Homograph {
            stem: &entry.headword.text,
            schemata,
            calls,
        };
        let (compiled, faults) = self.lexicon.compiler.entry(&[homograph]);
        let steps = match &compiled {
            Some(compiled) => compiled.statements().len() * STEPS_PER_STATEMENT,
            None if faults.iter().any(Diagnostic::is_limit) => self.limits.expansion,
            None => 0,
        };
        self.spend(steps, entry);
        let is_new =
            |fault: &Diagnostic| self.reported.insert((fault.span(), fault.message.clone()));
        self.found.extend(faults.into_iter().filter(is_new));
        compiled.inspect(|compiled| self.census.count(compiled))
    }
}
