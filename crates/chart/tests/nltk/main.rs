//! NLTK's grammars, from the text to the readings.

mod counts;
mod explanations;
mod mutations;
mod probabilities;
mod published;
mod values;

use std::sync::Arc;

use zweig_chart::{Parse, ParseError, Parser, Reading};
use zweig_lexicon::nltk::{self, Lexicon};
use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap};
use zweig_unify::{Budget, Limits, Origin, Structure, ValueId};

struct Loaded {
    sources: SourceMap,
    lexicon: Lexicon,
    parser: Parser,
    limits: Limits,
}

fn load(text: &str, notation: Notation) -> Result<Loaded, Vec<Diagnostic>> {
    let mut sources = SourceMap::new();
    let file = sources.add("test", text);
    let lexicon = nltk::load(&sources, file, notation, MaxNesting::default())?;
    Ok(Loaded {
        sources,
        parser: Parser::new(Arc::clone(lexicon.grammar())),
        lexicon,
        limits: Limits::default(),
    })
}

fn cfg(text: &str) -> Loaded {
    load(text, Notation::Cfg).unwrap()
}

fn fcfg(text: &str) -> Loaded {
    load(text, Notation::Fcfg).unwrap()
}

impl Loaded {
    fn parse(&mut self, sentence: &str) -> Result<Parse, ParseError> {
        let (lattice, root) = (self.lexicon.lattice(sentence), self.lexicon.grammar().root);
        self.parser
            .parse(&lattice.into(), root, &Budget::start(self.limits))
    }

    fn count(&mut self, sentence: &str) -> u64 {
        let count = self.parse(sentence).unwrap().count();
        count.optimal.try_into().unwrap()
    }

    fn reading(&mut self, sentence: &str) -> Reading {
        let parse = self.parse(sentence).unwrap();
        parse.reading(&0u32.into()).unwrap().unwrap()
    }

    /// The features of the first reading's root.
    fn root(&mut self, sentence: &str) -> String {
        let reading = self.reading(sentence);
        show(&reading.structure, reading.tree[0].value.unwrap())
    }

    fn excerpt(&self, origin: &Origin) -> &str {
        &self.sources.text(origin.file)[origin.start as usize..origin.end as usize]
    }
}

fn show(structure: &Structure, id: ValueId) -> String {
    let value = &structure[id];
    let features = value.features.iter();
    let features = features.map(|&(name, value)| format!("{name}={}", show(structure, value)));
    match value.atom {
        Some(atom) => atom.to_string(),
        None => format!("[{}]", features.collect::<Vec<_>>().join(", ")),
    }
}

/// The `n`-th Catalan number.
fn catalan(n: u32) -> num_bigint::BigUint {
    (1..=n).fold(1u32.into(), |product, n| product * (4 * n - 2) / (n + 1))
}
