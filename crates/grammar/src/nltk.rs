//! Compiles NLTK's `.cfg`, `.fcfg` and `.pcfg` grammars.
//!
//! The right-hand sides of a category become one automaton, a trie. The features stay with the
//! [`Productions`], since productions that share a prefix of categories may differ in all else.
//!
//! ```
//! use zweig_syntax::MaxNesting;
//! use zweig_syntax::nltk::Notation;
//!
//! let text = "S -> NP VP | NP VP PP \n NP -> 'dogs'";
//! let grammar = zweig_grammar::nltk::compile(text, 0, Notation::Cfg, MaxNesting::default());
//! assert_eq!(grammar.unwrap().transitions.len(), 3);
//! ```

mod backbone;
mod check;
mod patterns;
mod probabilities;
mod productions;
mod terms;
mod twins;
mod visibility;

use std::sync::Arc;

use zweig_lfg::Signature;
use zweig_syntax::nltk::{self as syntax, Line, Notation, Reader};
use zweig_syntax::{Diagnostic, MaxNesting, Span};
use zweig_unify::Origin;

pub use check::check;
pub use probabilities::Probabilities;
pub use productions::{
    Constituent, Features, Production, ProductionId, Productions, Variable, is_matchable,
};

use crate::Grammar;
use backbone::Backbone;
use patterns::Patterns;

/// Compiles `text`, whose number in the source map is `file`.
/// As in NLTK, one broken line is enough to refuse the grammar. All of them are reported.
pub fn compile(
    text: &str,
    file: u32,
    notation: Notation,
    nesting: MaxNesting,
) -> Result<Grammar, Vec<Diagnostic>> {
    let mut compiler = Compiler {
        backbone: Backbone::default(),
        patterns: (notation == Notation::Fcfg).then(Patterns::new),
        productions: Productions {
            probabilities: (notation == Notation::Pcfg).then(Probabilities::default),
            ..Productions::default()
        },
        start: None,
    };
    let mut reader = Reader::new(text, file, notation, nesting);
    let mut errors = Vec::new();
    while let Some(line) = reader.next_line() {
        errors.extend(line.and_then(|line| compiler.add(line)).err());
    }
    match compiler.productions.all.first().cloned() {
        Some(first) if errors.is_empty() => compiler.finish(first),
        None if errors.is_empty() => {
            let error = Diagnostic::error("the grammar has no rules");
            Err(vec![error.at(Span::new(file, 0..0))])
        }
        _ => Err(errors),
    }
}

fn origin(span: Span) -> Origin {
    Origin {
        file: span.file,
        start: span.start,
        end: span.end,
        called_from: None,
    }
}

struct Compiler<'a> {
    backbone: Backbone<'a>,
    patterns: Option<Patterns<'a>>,
    productions: Productions,
    start: Option<Production>,
}

impl<'a> Compiler<'a> {
    fn add(&mut self, line: &Line<'a>) -> Result<(), Diagnostic> {
        self.patterns.iter_mut().for_each(Patterns::begin_line);
        let left = self.constituent(line, line.left)?;
        let shared = self.patterns.as_ref().map(Patterns::mark);
        if line.is_start() {
            self.start = Some(self.production(line, left, &[])?);
        }
        for (daughters, &probability) in line.alternatives().zip(&line.probabilities) {
            let id = ProductionId(self.productions.all.len() as u32);
            let (production, end) = if let [syntax::Daughter::Word(word, _)] = daughters {
                let word = syntax::terminal(word).into();
                let entries = self.productions.words.entry(word).or_default();
                entries.push((left.category, Some(id)));
                (self.production(line, left, &[])?, None)
            } else {
                let production = self.production(line, left, daughters)?;
                let end = self.backbone.add(id, &production, &self.productions);
                (production, Some(end))
            };
            if let Some(probabilities) = &mut self.productions.probabilities {
                probabilities.add(probability, end);
            }
            let last = daughters.last().map_or(left.span, syntax::Daughter::span);
            self.productions.all.push(Production {
                span: left.span.to(last),
                ..production
            });
            if let Some((patterns, shared)) = self.patterns.as_mut().zip(shared) {
                patterns.return_to(shared);
            }
        }
        Ok(())
    }

    fn production(
        &mut self,
        line: &Line<'a>,
        left: Constituent,
        daughters: &[syntax::Daughter<'a>],
    ) -> Result<Production, Diagnostic> {
        let first_daughter = self.productions.daughters.len() as u32;
        for &daughter in daughters {
            let daughter = match daughter {
                syntax::Daughter::Category(category) => self.constituent(line, category)?,
                syntax::Daughter::Word(word, span) => Constituent {
                    category: self.backbone.terminal(word, span, &mut self.productions),
                    pattern: None,
                    span,
                },
            };
            self.productions.daughters.push(daughter);
        }
        let first_variable = self.productions.variables.len() as u32;
        let equations = match &mut self.patterns {
            Some(patterns) => patterns.end_production(&mut self.productions.variables)?,
            None => None,
        };
        Ok(Production {
            left,
            equations,
            has_twin: false,
            span: left.span,
            daughters: first_daughter..self.productions.daughters.len() as u32,
            variables: first_variable..self.productions.variables.len() as u32,
        })
    }

    fn constituent(
        &mut self,
        line: &Line<'a>,
        written: syntax::Category<'a>,
    ) -> Result<Constituent, Diagnostic> {
        let features = self.patterns.as_mut().zip(written.features);
        let pattern = features.map(|(patterns, value)| patterns.compile(line, value));
        Ok(Constituent {
            category: self.backbone.category(written.name, written.span),
            pattern: pattern.transpose()?,
            span: written.span,
        })
    }

    fn finish(mut self, first: Production) -> Result<Grammar, Vec<Diagnostic>> {
        let mut productions = self.productions;
        for entries in productions.words.values_mut() {
            entries.sort_by_key(|entry| entry.0);
        }
        productions.by_category = std::mem::take(&mut self.backbone.rules);
        productions.has_start_line = self.start.is_some();
        let start = self.start.unwrap_or(first);
        let root = start.left.category;
        if let Some(patterns) = self.patterns {
            let mut features = patterns.finish(start, &productions);
            twins::mark(&mut productions, &features);
            visibility::restrict(&mut productions, &mut features);
            productions.features = Some(features);
        }
        let (categories, states, transitions) = self.backbone.finish();
        if let Some(probabilities) = &productions.probabilities {
            let faults = probabilities.faults(&productions, &categories);
            if !faults.is_empty() {
                return Err(faults);
            }
        }
        Ok(Grammar {
            reparse: None,
            marks: Default::default(),
            has_empty_nodes: true,
            categories,
            states,
            transitions,
            root,
            signature: Signature::default(),
            productions: Some(Arc::new(productions)),
        })
    }
}
