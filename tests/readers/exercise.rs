//! Feeds any bytes to each reader, and uses what it accepts. The fuzzer shares this file.

use std::sync::Arc;
use std::time::Duration;

use zweig_chart::Parser;
use zweig_grammar::{CompileLimits, Grammar};
use zweig_lexicon::lfg::{self, Memory};
use zweig_lexicon::{Lattice, nltk};
use zweig_render::{Features, reading_text};
use zweig_solvers::{Problem, Solver, reduce_dimacs};
use zweig_suite::{Snapshot, SnapshotCheck, Suite};
use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, Lines, MaxNesting, SourceMap, decode};
use zweig_unify::{Budget, Limits};

/// Tells whether the bytes were read without an error.
pub type Reader = fn(&[u8]) -> bool;

/// Each reader, by the name of its folder in `samples/`.
pub const READERS: [(&str, Reader); 10] = [
    ("lfg", lfg_grammar),
    ("cfg", |bytes| nltk_grammar(bytes, Notation::Cfg)),
    ("fcfg", |bytes| nltk_grammar(bytes, Notation::Fcfg)),
    ("pcfg", |bytes| nltk_grammar(bytes, Notation::Pcfg)),
    ("terms", terms),
    ("dimacs", dimacs),
    ("suites", suite),
    ("snapshots", snapshot),
    ("sentences", sentences),
    ("transducers", transducer),
];

const LIMITS: CompileLimits = CompileLimits {
    nesting: MaxNesting(200),
    expansion: 30_000,
};

fn budget() -> Budget {
    Budget::start(Limits {
        words: 50,
        edges: 5_000,
        memory: 8,
        time: Duration::from_secs(1),
    })
}

/// Shows the diagnostics, and tells whether none is an error.
fn report(diagnostics: &[Diagnostic], sources: &SourceMap) -> bool {
    for diagnostic in diagnostics {
        assert!(!diagnostic.render(sources).is_empty());
        for span in diagnostic.labels.iter().map(|label| label.span) {
            let is_in_file = sources.text(span.file).get(span.range()).is_some();
            assert!(is_in_file, "{diagnostic:?}");
        }
    }
    !diagnostics.iter().any(Diagnostic::is_error)
}

fn source(bytes: &[u8]) -> Option<SourceMap> {
    let mut sources = SourceMap::new();
    sources.add("input", decode(bytes, None).ok()?.text);
    Some(sources)
}

/// The lines of the file that look like `1: a sentence`, as in `tests/notation`.
fn own_sentences(sources: &SourceMap) -> impl Iterator<Item = &str> {
    let items = sources
        .text(0)
        .lines()
        .filter_map(|line| line.split_once(": "));
    let items = items.filter(|(count, _)| count.ends_with(|c: char| c.is_ascii_digit()));
    items
        .filter_map(|(_, item)| item.split(" => ").next())
        .take(4)
}

fn parse(grammar: &Arc<Grammar>, lattice: &Lattice, features: Features) {
    let mut parser = Parser::new(Arc::clone(grammar));
    if let Ok(parse) = parser.parse(&lattice.clone().into(), grammar.root, &budget())
        && let Ok(reading) = parse.reading(&0u32.into())
    {
        assert_eq!(reading.is_some(), parse.count().optimal > 0u32.into());
        assert!(reading.is_none_or(|reading| !reading_text(&reading, features).is_empty()));
    }
}

fn load(bytes: &[u8]) -> Result<lfg::Loaded, lfg::LoadError> {
    lfg::load("g".as_ref(), &mut Memory(&[("g", bytes)]), LIMITS)
}

fn parse_lfg(loaded: &lfg::Loaded, sentence: &str) -> bool {
    let Ok(words) = loaded.lexicon.tokenize_within(sentence, &budget()) else {
        return false;
    };
    parse(&loaded.grammar, &words.lattice, Features::Apart);
    report(&words.diagnostics, &loaded.sources) && words.unknown.is_empty()
}

fn lfg_grammar(bytes: &[u8]) -> bool {
    let loaded = match load(bytes) {
        Ok(loaded) => loaded,
        Err(failed) => {
            assert!(!report(&failed.diagnostics, &failed.sources));
            return false;
        }
    };
    let is_sound = report(&loaded.diagnostics, &loaded.sources)
        & report(&loaded.broken_entries, &loaded.sources);
    for sentence in own_sentences(&loaded.sources) {
        parse_lfg(&loaded, sentence);
    }
    let found = lfg::check("g".as_ref(), &mut Memory(&[("g", bytes)]), LIMITS).unwrap();
    let passes = report(&found.diagnostics, &found.sources);
    assert!(
        is_sound || !passes,
        "`check` misses an error that loading reports"
    );
    passes
}

fn nltk_grammar(bytes: &[u8], notation: Notation) -> bool {
    let Some(sources) = source(bytes) else {
        return false;
    };
    let notation = Notation::of(sources.text(0), Some(notation)).unwrap();
    let passes = report(
        &nltk::check(&sources, 0, notation, LIMITS.nesting),
        &sources,
    );
    let loaded = nltk::load(&sources, 0, notation, LIMITS.nesting);
    assert_eq!(loaded.is_ok(), passes);
    if let Ok(lexicon) = loaded {
        for sentence in own_sentences(&sources) {
            parse(
                lexicon.grammar(),
                &lexicon.lattice(sentence),
                Features::OnNodes,
            );
        }
    }
    passes
}

fn terms(bytes: &[u8]) -> bool {
    let Some(sources) = source(bytes) else {
        return false;
    };
    let problem = match Problem::parse(&sources, 0, LIMITS) {
        Ok(problem) => problem,
        Err(errors) => {
            assert!(!report(&errors, &sources));
            return false;
        }
    };
    for solver in Solver::ALL {
        let budget = budget();
        if let Ok(solution) = solver.solve(&problem, &budget) {
            // A limit is an answer too.
            _ = (solution.count(&budget), solution.packed(&budget));
        }
    }
    true
}

fn dimacs(bytes: &[u8]) -> bool {
    source(bytes).is_some_and(|sources| match reduce_dimacs(&sources, 0) {
        Ok(term) => terms(term.as_bytes()),
        Err(error) => report(&[error], &sources),
    })
}

fn suite(bytes: &[u8]) -> bool {
    source(bytes).is_some_and(|sources| match Suite::from_text("input", sources.text(0)) {
        Ok(suite) => !suite.items.is_empty(),
        Err(error) => {
            assert!(error.to_string().contains("input"), "{error}");
            false
        }
    })
}

fn snapshot(bytes: &[u8]) -> bool {
    let grammar = load(b"A B CONFIG (1.0) ROOTCAT S. ----").unwrap().grammar;
    let snapshot = Snapshot::new("la fée", None, &grammar, &budget()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(snapshot.path(folder.path()), bytes).unwrap();
    matches!(
        snapshot.check(folder.path(), &budget()).unwrap(),
        Ok(SnapshotCheck::Same)
    )
}

fn sentences(bytes: &[u8]) -> bool {
    let loaded = load(include_bytes!("samples/lfg/words.lfg")).unwrap();
    let lines = Lines::new(bytes, None);
    let parsed = lines.map(|line| line.is_ok_and(|line| parse_lfg(&loaded, &line.text)));
    parsed.filter(|&is_read| !is_read).count() == 0
}

/// A grammar uses the file in each place that takes one.
fn transducer(bytes: &[u8]) -> bool {
    let mut is_read = true;
    for heading in ["ANALYZE", "TOKENIZE", "NORMALIZE", "MULTIWORD"] {
        let grammar = format!(
            "A B CONFIG (1.0) ROOTCAT S. ----\n\
             A B MORPHOLOGY (1.0)\n{heading}:\nt\nBuildMultiwordsFromMorphology:\n----\n\
             A B RULES (1.0) S --> {{ N_BASE | T_BASE | N }}+. ----\n\
             A B LEXICON (1.0) -unknown N XLE; N *. +Noun T XLE. +Sg T XLE. +Pl T XLE. ----"
        );
        let files = [("g", grammar.as_bytes()), ("t", bytes)];
        let loaded = lfg::load("g".as_ref(), &mut Memory(&files), LIMITS).unwrap();
        is_read &= report(&loaded.diagnostics, &loaded.sources);
        for sentence in ["mice", "Sheep, ice cream: café."] {
            parse_lfg(&loaded, sentence);
        }
        if heading == "ANALYZE" {
            let found = lfg::check("g".as_ref(), &mut Memory(&files), LIMITS).unwrap();
            assert_eq!(report(&found.diagnostics, &found.sources), is_read);
        }
    }
    is_read
}
