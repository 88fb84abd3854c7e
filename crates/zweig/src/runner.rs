//! Parses the sentences of a command, each with the same root and limits.

use zweig_grammar::CategoryId;
use zweig_lexicon::near_spellings;
use zweig_render::Status;
use zweig_syntax::Diagnostic;
use zweig_unify::{Budget, Limits};

use crate::grammar::Words;
use crate::{Grammar, Parse, ParseError, ParseOptions};

pub(crate) struct Runner<'a> {
    pub grammar: &'a Grammar,
    root: Option<CategoryId>,
    limits: Limits,
}

/// What became of one sentence.
pub(crate) struct Attempt {
    pub root: CategoryId,
    pub words: Words,
    pub result: Result<Parse, ParseError>,
    /// About the entries and rules that it used, rendered.
    pub diagnostics: Vec<String>,
    /// What is left for further work on the sentence.
    pub budget: Budget,
}

impl<'a> Runner<'a> {
    /// Fails if the grammar lacks the root category.
    pub fn new(grammar: &'a Grammar, options: &ParseOptions) -> Result<Self, String> {
        let root = grammar.root(options.root.as_deref()).map_err(|error| {
            let names = grammar.compiled.rules.categories.iter();
            let names = names.map(|category| category.name.as_str());
            match near_spellings(options.root.as_deref().unwrap_or(""), names).first() {
                Some(name) => format!("{error}; did you mean `{name}`?"),
                None => error.to_string(),
            }
        })?;
        Ok(Self {
            grammar,
            root,
            limits: options.limits,
        })
    }

    pub fn budget(&self) -> Budget {
        Budget::start(self.limits)
    }

    /// Parses a sentence, which may have a root prefix.
    pub fn attempt(&self, item: &str) -> Attempt {
        self.attempt_within(item, self.budget())
    }

    /// Parses a sentence on a budget that other work shares.
    pub fn attempt_within(&self, item: &str, mut budget: Budget) -> Attempt {
        let _span = tracing::debug_span!("parse", item).entered();
        let prefixed = self.grammar.split_root(item);
        let (root, sentence) = prefixed.map_or((self.root, item), |it| (Some(it.0), it.1));
        let (words, result) = match self.grammar.compiled.words(sentence, &budget) {
            Ok(words) => {
                let result = self.grammar.parse_words(&words, root, &budget);
                (words, result)
            }
            Err(error) => (Words::default(), Err(error)),
        };
        let render = |diagnostic: &Diagnostic| diagnostic.render(&self.grammar.compiled.sources);
        let mut diagnostics: Vec<_> = words.diagnostics.iter().map(render).collect();
        if let Ok(parse) = &result {
            tracing::debug!(readings = %parse.count(), "counted");
            budget = budget.holding(parse.0.bytes());
            diagnostics.extend(self.grammar.cycle_warnings(parse).map(|it| render(&it)));
        }
        Attempt {
            root: root.unwrap_or(self.grammar.compiled.rules.root),
            words,
            result,
            diagnostics,
            budget,
        }
    }
}

impl Attempt {
    pub fn status(&self) -> Status {
        match &self.result {
            Ok(parse) => Status::of(&parse.0),
            Err(ParseError::UnknownWords(words)) => Status::UnknownWords(words.clone()),
            Err(ParseError::Broken(cause)) => Status::Error(cause.clone()),
            Err(error) => Status::Limit(error.to_string()),
        }
    }
}
