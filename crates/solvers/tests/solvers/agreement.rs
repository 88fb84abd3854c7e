//! On random terms, every solver agrees with the oracle, and so with the others.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use zweig_solvers::{Construct, Solution, SolveError, Solver};

use crate::generator::{File, Logic, file};
use crate::model::{Model, models, most_general};
use crate::{budget, oracle, problem, readings, seeded};

const MAX_CHOICES: usize = 200;

type Verdict = Result<(), TestCaseError>;

fn expected(file: &File) -> Result<Vec<Model>, TestCaseError> {
    let readings = oracle::readings(file, MAX_CHOICES);
    Ok(models(
        &readings.ok_or(TestCaseError::reject("too many readings"))?,
    ))
}

/// The solver's readings, after checking that they fit its count and its verdict.
fn listed(solution: &Solution) -> Result<Vec<Model>, TestCaseError> {
    let found = models(&readings(solution));
    prop_assert_eq!(solution.count(&budget())?, found.len().into());
    let verdict = solution.is_consistent();
    prop_assert!(verdict.is_none_or(|is_consistent| is_consistent != found.is_empty()));
    Ok(found)
}

fn check(solver: Solver, file: &File) -> Verdict {
    let expected = expected(file)?;
    let solution = match (
        solver,
        solver.solve(&problem(&format!("{file:?}")), &budget()),
    ) {
        (Solver::Dnf, Err(SolveError::Unsupported(Construct::Cycle, _))) => {
            prop_assert!(expected.iter().any(Model::is_cyclic));
            return Ok(());
        }
        (
            Solver::Dnf | Solver::Kasper | Solver::KasperApproximate | Solver::Enf,
            Err(SolveError::Unsupported(Construct::FloatingVariable, _)),
        ) => return Err(TestCaseError::reject("outside the logic")),
        (_, outcome) => outcome?,
    };
    let found = listed(&solution)?;
    match solver {
        Solver::Dnf => prop_assert_eq!(found, most_general(&expected)),
        Solver::Enf => {
            prop_assert!(found.len() <= expected.len());
            prop_assert!(found.iter().all(|model| expected.contains(model)));
            prop_assert_eq!(most_general(&found), most_general(&expected));
        }
        _ => prop_assert_eq!(found, expected),
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn dnf_gives_the_most_general_models(file in file(Logic::Paths)) {
        check(Solver::Dnf, &file)?;
    }

    #[test]
    fn kasper_gives_every_reading(file in file(Logic::Paths)) {
        check(Solver::Kasper, &file)?;
    }

    #[test]
    fn kasper_loses_no_reading_by_step_2(file in file(Logic::Paths)) {
        check(Solver::KasperApproximate, &file)?;
    }

    #[test]
    fn enf_has_the_same_most_general_models(file in file(Logic::Paths)) {
        check(Solver::Enf, &file)?;
    }

    #[test]
    fn contexts_gives_every_reading(file in prop_oneof![file(Logic::Paths), file(Logic::Full)]) {
        check(Solver::Contexts, &file)?;
    }

    #[test]
    fn cfs_gives_every_reading_in_the_logic_of_paths(file in file(Logic::Paths)) {
        check(Solver::Cfs, &file)?;
    }

    #[test]
    fn cfs_gives_every_reading_in_the_full_logic(file in file(Logic::Full)) {
        check(Solver::Cfs, &file)?;
    }
}

/// Agreement would mean little if the terms were all inconsistent, or all simple.
#[test]
fn random_terms_are_of_every_kind() {
    const SAMPLES: usize = 300;
    let mut runner = TestRunner::new(seeded(0));
    for logic in [Logic::Paths, Logic::Full] {
        let strategy = file(logic);
        let files = (0..SAMPLES).map(|_| strategy.new_tree(&mut runner).unwrap().current());
        let all: Vec<Vec<Model>> = files.filter_map(|file| expected(&file).ok()).collect();
        let is_frequent = |kind: fn(&[Model]) -> bool| {
            all.iter().filter(|models| kind(models)).count() >= SAMPLES / 10
        };
        assert!(is_frequent(<[Model]>::is_empty));
        assert!(is_frequent(|models| models.len() > 5));
        assert!(is_frequent(|models| models.iter().any(Model::is_cyclic)));
        assert!(is_frequent(
            |models| models.len() > 1 && !models.iter().any(Model::is_cyclic)
        ));
        assert!(is_frequent(
            |models| most_general(models).len() < models.len()
        ));
    }
}
