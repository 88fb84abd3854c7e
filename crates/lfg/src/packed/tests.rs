use zweig_unify::{Budget, LimitHit, Limits};

use super::*;

fn budget() -> Budget {
    Budget::start(Limits {
        time: std::time::Duration::MAX,
        ..Limits::default()
    })
}

fn readings_of(listing: &Listing<'_>, formula: FormulaId) -> Vec<u32> {
    let of_run =
        |truth: Truth| (truth.readings.clone()).filter(move |&it| truth.holds(formula, it));
    listing
        .truths()
        .flat_map(of_run)
        .map(|it| it as u32)
        .collect()
}

/// A formula as `or(a1,and(a2,b1))`.
fn text(space: &ChoiceSpace, formula: FormulaId) -> String {
    let parts = Vec::from_iter(space[formula].parts().iter().map(|&it| text(space, it))).join(",");
    match space[formula] {
        Formula::Branch(choice, branch) => {
            format!("{}{}", (b'a' + choice.0 as u8) as char, branch + 1)
        }
        Formula::And(_) => format!("and({parts})"),
        Formula::Or(_) => format!("or({parts})"),
        Formula::Not(_) => format!("not({parts})"),
    }
}

/// The short names of the formulas, and then the contexts of the choices that are left.
fn names(space: &ChoiceSpace, formulas: &[FormulaId]) -> Vec<String> {
    let listing = Listing::new(space, &budget()).unwrap();
    let mut naming = Naming::new(&listing, &budget()).unwrap();
    let name = |&it: &FormulaId| naming.name(&readings_of(&listing, it), &budget()).unwrap();
    let named = Vec::from_iter(formulas.iter().map(name));
    let short = naming.finish();
    let contexts = short.choices.iter().map(|choice| choice.context);
    named
        .into_iter()
        .chain(contexts)
        .map(|it| text(&short, it))
        .collect()
}

/// Nested and independent choices, among formulas that each join a few earlier ones.
fn random_space(seed: u64) -> ChoiceSpace {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = (state.wrapping_mul(6_364_136_223_846_793_005)).wrapping_add(1);
        (state >> 33) as u32 % bound as u32
    };
    let mut space = ChoiceSpace::default();
    space.choose(FormulaId::ALWAYS, 3);
    for step in 0..70 {
        let parts = [(); 3].map(|()| FormulaId(below(space.formulas())));
        match below(3) {
            _ if step % 10 == 0 => _ = space.choose(parts[0], 2 + below(2)),
            0 => _ = space.and([parts[0], parts[1]]),
            1 => _ = space.or(parts),
            _ => _ = space.not(parts[0]),
        }
    }
    space
}

fn all_formulas(space: &ChoiceSpace) -> Vec<FormulaId> {
    (0..space.formulas() as u32).map(FormulaId).collect()
}

#[test]
fn a_nested_choice_is_made_only_in_its_context() {
    let mut space = ChoiceSpace::default();
    let a = space.choose(FormulaId::ALWAYS, 2);
    let b = space.choose(a[0], 3);
    let context = space.or([b[2], a[1]]);
    let c = space.choose(context, 2);
    let listing = Listing::new(&space, &budget()).unwrap();
    assert_eq!(listing.readings(), 6);
    assert_eq!(readings_of(&listing, a[0]), [0, 1, 2, 3]);
    assert_eq!(readings_of(&listing, c[1]), [3, 5]);
}

#[test]
fn contexts_get_their_shortest_names() {
    let mut space = ChoiceSpace::default();
    let a = space.choose(FormulaId::ALWAYS, 3);
    let never = space.and([a[0], a[1]]);
    let unmade = space.choose(never, 2);
    let others = space.or([a[1], a[2]]);
    let first = space.not(others);
    let b = space.choose(first, 2);
    let formulas = [
        space.or([b[0], b[1], others]),
        unmade[1],
        space.or([b[0], b[1], unmade[0]]),
        space.not(b[0]),
    ];
    let expected = ["and()", "or()", "a1", "or(a2,a3,b2)", "and()", "a1"];
    assert_eq!(names(&space, &formulas), expected);
}

#[test]
fn independent_choices_are_joined_and_long_lists_negated() {
    let mut space = ChoiceSpace::default();
    let [a, b] = [2, 100].map(|arity| space.choose(FormulaId::ALWAYS, arity));
    let [not_a, not_b] = [a[1], b[6]].map(|it| space.not(it));
    let formulas = [space.and([not_a, b[6]]), space.or([not_a, b[6]]), not_b];
    assert_eq!(
        names(&space, &formulas)[..3],
        ["and(a1,b7)", "or(a1,b7)", "not(b7)"]
    );
}

#[test]
fn a_name_holds_in_just_its_readings() {
    for space in (0..40).map(random_space) {
        let listing = Listing::new(&space, &budget()).unwrap();
        let mut naming = Naming::new(&listing, &budget()).unwrap();
        let sets = Vec::from_iter(
            all_formulas(&space)
                .iter()
                .map(|&it| readings_of(&listing, it)),
        );
        let named = Vec::from_iter(sets.iter().map(|set| naming.name(set, &budget()).unwrap()));
        let short = naming.finish();
        let listing = Listing::new(&short, &budget()).unwrap();
        assert!(named.iter().map(|&it| readings_of(&listing, it)).eq(sets));
    }
}

#[test]
fn the_laws_change_no_reading() {
    for space in (0..200).map(random_space) {
        let mut structure = PackedStructure {
            alternatives: all_formulas(&space),
            space: space.clone(),
            ..PackedStructure::default()
        };
        structure.shorten(&budget()).unwrap();
        let [old, new] = [&space, &structure.space].map(|it| Listing::new(it, &budget()).unwrap());
        for (before, &after) in all_formulas(&space)
            .into_iter()
            .zip(&structure.alternatives)
        {
            assert_eq!(readings_of(&old, before), readings_of(&new, after));
        }
    }
}

#[test]
fn the_laws_undo_nested_choices() {
    let mut space = ChoiceSpace::default();
    let a = space.choose(FormulaId::ALWAYS, 2);
    let b = space.choose(a[1], 2);
    assert_eq!(space.any([b[0], b[1]]), a[1]);
    assert_eq!(space.any([b[0], a[0], b[1]]), FormulaId::ALWAYS);
    assert_eq!(space.all([a[1], b[0]]), b[0]);
    assert_eq!(space.all([b[0], b[1]]), FormulaId::NEVER);
}

#[test]
fn a_deep_formula_needs_no_stack() {
    let mut space = ChoiceSpace::default();
    let [a, b] = [2, 2].map(|arity| space.choose(FormulaId::ALWAYS, arity));
    let mut deep = a[0];
    for _ in 0..50_000 {
        let wider = space.or([deep, b[0]]);
        deep = space.and([wider, deep]);
    }
    assert_eq!(names(&space, &[deep])[0], "a1");
}

#[test]
fn listing_too_many_readings_reaches_a_limit() {
    let mut space = ChoiceSpace::default();
    (0..100).for_each(|_| _ = space.choose(FormulaId::ALWAYS, 2));
    let limits = Limits {
        memory: 1,
        ..budget().limits
    };
    let listing = Listing::new(&space, &Budget::start(limits));
    assert_eq!(listing.err(), Some(LimitHit::Memory(1)));
}
