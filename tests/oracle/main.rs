//! The packed engine agrees with a naive parser on seeded random grammars, in counts and in
//! structures. It also agrees with itself when schemata and disjuncts are permuted, even where the
//! naive parser has no answer. A failure shows its grammar, cut down to what it needs.
//!
//! `ZWEIG_SEEDS=1000..5000` tries other grammars, and `--show-output` tells what was covered.

mod answer;
mod comparison;
mod coverage;
mod grammar;
mod naive;
mod notation;
mod outline;
mod permutation;
mod random;
mod shrinking;

/// One test for each profile.
macro_rules! profiles {
    ($($name:ident: [$($construct:ident),*],)*) => {$(
        #[test]
        fn $name() {
            comparison::agree(&[$(grammar::Construct::$construct),*]);
        }
    )*};
}

profiles! {
    equations_and_constraints: [],
    completeness_and_coherence: [Forms],
    distribution_over_sets: [Coordination],
    distribution_with_semantic_forms: [Forms, Coordination],
    empty_rules: [EmptyRules],
    twin_daughters: [TwinDaughters],
    twin_daughters_with_empty_rules: [Forms, EmptyRules, TwinDaughters],
    semantic_functions: [Forms, SemanticFunctions],
    semantic_functions_over_sets: [Forms, SemanticFunctions, Coordination],
    semantic_functions_on_uncertain_paths: [Forms, SemanticFunctions, Uncertainty],
    semantic_functions_with_types: [Forms, SemanticFunctions, Types],
    subsumption: [Subsumption],
    restriction: [Restriction],
    restriction_with_semantic_forms: [Forms, Restriction],
    indirect_labels: [Forms, IndirectLabels],
    indirect_labels_over_sets: [Coordination, IndirectLabels],
    types: [Forms, Types],
    types_over_sets: [Coordination, Types],
    local_names: [LocalNames],
    local_names_over_sets: [Forms, Coordination, LocalNames],
    functional_uncertainty: [Uncertainty],
    uncertainty_with_semantic_forms: [Forms, Uncertainty],
    uncertainty_over_sets: [Coordination, Uncertainty],
    uncertainty_over_sets_with_semantic_forms: [Forms, Coordination, Uncertainty],
    paths_into_adjuncts: [AdjunctPaths],
    repeating_paths_into_adjuncts: [Uncertainty, AdjunctPaths],
    paths_into_adjuncts_over_sets: [Coordination, Uncertainty, AdjunctPaths],
    inside_out_paths_over_sets: [Coordination, InsideOut],
    inside_out_paths_with_semantic_forms: [Forms, InsideOut],
    inside_out_paths_with_restriction: [Restriction, InsideOut],
    off_path_constraints: [Uncertainty, OffPath],
    off_path_constraints_inside_out: [OffPath, InsideOut],
    off_path_constraints_over_sets: [Coordination, Uncertainty, OffPath],
}
