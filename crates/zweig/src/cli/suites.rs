//! Reading suites and going through their items, for `test` and `diff`.

use std::path::PathBuf;

use zweig_suite::{Item, Suite};

use super::batch::Threads;
use super::progress::Progress;
use super::streams::Complaints;
use super::{Failure, streams};
use crate::Grammar;

/// Reads all suites before any is run, so that a bad one is reported at once.
pub(super) fn read_suites(paths: &[PathBuf], grammar: &Grammar) -> Result<Vec<Suite>, Failure> {
    let read = |path: &PathBuf| {
        let suite = Suite::read(path, grammar.compiled.encoding).map_err(Failure::new)?;
        if let Some(doubt) = &suite.warning {
            streams::complain(&format!("warning: {doubt}\n"));
        }
        Ok(suite)
    };
    paths.iter().map(read).collect()
}

/// The result of each item. `work` also gives the diagnostics that the item met.
/// `deliver` sees each result in its turn, before it is kept.
pub(super) fn run_items<'a, T: Send>(
    suites: &'a [Suite],
    threads: &Threads,
    work: impl Fn(&'a Suite, &'a Item) -> Result<(T, Vec<String>), Failure> + Sync,
    mut deliver: impl FnMut(&mut T) -> Result<(), Failure> + Send,
) -> Result<Vec<T>, Failure> {
    let items = suites
        .iter()
        .flat_map(|suite| suite.items.iter().map(move |item| (suite, item)));
    let mut progress = Progress::new(items.clone().count());
    let (mut results, mut complaints) = (Vec::new(), Complaints::default());
    threads.map_in_order(
        items,
        |(suite, item)| work(suite, item),
        |outcome| {
            let (mut result, diagnostics) = outcome?;
            complaints.report(diagnostics);
            deliver(&mut result)?;
            results.push(result);
            progress.advance();
            Ok(())
        },
    )?;
    Ok(results)
}
