//! Parses the sentences of a command, each with the same root and limits.

use std::collections::HashSet;

use zweig_grammar::CategoryId;
use zweig_render::Status;
use zweig_syntax::Diagnostic;
use zweig_unify::{Budget, Limits};

use super::options::SentenceOptions;
use super::{Failure, streams};
use crate::spelling::nearest;
use crate::{Grammar, Parse, ParseError};

pub(super) struct Runner<'a> {
    pub grammar: &'a Grammar,
    root: CategoryId,
    limits: Limits,
}

/// What became of one sentence.
pub(super) struct Attempt {
    pub result: Result<Parse, ParseError>,
    /// About the entries and rules that it used, rendered.
    pub diagnostics: Vec<String>,
    /// What is left for further work on the sentence.
    pub budget: Budget,
}

impl<'a> Runner<'a> {
    pub fn new(grammar: &'a Grammar, options: &SentenceOptions) -> Result<Self, Failure> {
        let root = grammar.root(options.root.as_deref()).map_err(|error| {
            let names = grammar.compiled.rules.categories.iter();
            let names = names.map(|category| category.name.as_str());
            match nearest(options.root.as_deref().unwrap_or(""), names).first() {
                Some(name) => Failure::new(format!("{error}; did you mean `{name}`?")),
                None => Failure::new(error),
            }
        })?;
        Ok(Self {
            grammar,
            root,
            limits: options.limits.limits(),
        })
    }

    /// The item's root category, its sentence without a root prefix, and a fresh budget.
    pub fn start<'s>(&self, item: &'s str) -> (CategoryId, &'s str, Budget) {
        let (root, sentence) = self.grammar.split_root(item).unwrap_or((self.root, item));
        (root, sentence, Budget::start(self.limits))
    }

    pub fn attempt(&self, item: &str) -> Attempt {
        let _span = tracing::debug_span!("parse", item).entered();
        let (root, sentence, budget) = self.start(item);
        let mut diagnostics = Vec::new();
        let result = self.grammar.words(sentence, &budget).and_then(|mut words| {
            diagnostics = std::mem::take(&mut words.diagnostics);
            self.grammar.parse_words(&words, root, &budget)
        });
        if let Ok(parse) = &result {
            tracing::debug!(readings = %parse.count(), "counted");
            diagnostics.extend(self.grammar.cycle_warnings(parse));
        }
        let render = |diagnostic: &Diagnostic| diagnostic.render(&self.grammar.compiled.sources);
        Attempt {
            result,
            diagnostics: diagnostics.iter().map(render).collect(),
            budget,
        }
    }
}

impl Attempt {
    pub fn status(&self) -> Status {
        match &self.result {
            Ok(parse) => counted(parse.count()),
            Err(ParseError::UnknownWords(words)) => Status::UnknownWords(words.clone()),
            Err(error) => Status::Limit(error.to_string()),
        }
    }
}

pub(super) fn counted(count: crate::Count) -> Status {
    Status::Counted {
        optimal: count.optimal,
        suboptimal: count.suboptimal,
    }
}

/// Reports each fault of the grammar once, however many sentences meet it.
#[derive(Default)]
pub(super) struct Complaints(HashSet<String>);

impl Complaints {
    pub fn report(&mut self, diagnostics: Vec<String>) {
        for text in diagnostics {
            if !self.0.contains(&text) {
                streams::complain(&text);
                self.0.insert(text);
            }
        }
    }
}
