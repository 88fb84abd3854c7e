mod search;

use std::sync::Arc;

use num_bigint::BigUint;

use crate::{
    Budget, Constraint, Description, LimitHit, Limits, Mode, Origin, Scope, Sorts, Structure,
    Symbol, Type, ValueId, Var,
};

struct Term(Description);

impl Term {
    fn new() -> Self {
        Self(Description::new(1))
    }

    fn add(&mut self, scope: Scope, constraint: Constraint) {
        self.0.add(scope, constraint, Origin::default());
    }

    fn at(&mut self, scope: Scope, path: &[&str]) -> Var {
        path.iter().fold(Var::ROOT, |from, name| {
            let to = self.0.variable();
            self.add(
                scope,
                Constraint::Feature(from, Symbol::new(name), to, Mode::Defining),
            );
            to
        })
    }

    fn atom(&mut self, scope: Scope, path: &[&str], atom: &str) {
        let at = self.at(scope, path);
        self.add(scope, Constraint::Value(at, Symbol::new(atom)));
    }

    fn inherit(&mut self, path: &[&str], parent: &Arc<Type>) {
        let at = self.at(Scope::TOP, path);
        self.add(Scope::TOP, Constraint::Inherit(at, Arc::clone(parent)));
    }

    fn either(&mut self) -> Vec<Scope> {
        let disjunction = self.0.disjunction(2);
        self.0.place(Scope::TOP, disjunction)
    }

    fn solve(&self) -> Arc<Type> {
        Arc::new(Type::new(&self.0, &Sorts::default(), &budget()).unwrap())
    }
}

fn budget() -> Budget {
    Budget::start(Limits::default())
}

fn reading(of: &Arc<Type>, index: &BigUint) -> Option<Structure> {
    of.reading(index, &Sorts::default(), &budget()).unwrap()
}

fn atom_at(structure: &Structure, path: &[&str]) -> &'static str {
    structure[structure.get(ValueId(0), path).unwrap()]
        .atom
        .unwrap()
        .as_str()
}

/// A binary tree of this depth, each of whose leaves is `[v: leaf]`.
fn doubled(times: usize) -> Arc<Type> {
    let mut leaf = Term::new();
    leaf.atom(Scope::TOP, &["v"], "leaf");
    (0..times).fold(leaf.solve(), |half, _| {
        let mut double = Term::new();
        double.inherit(&["l"], &half);
        double.inherit(&["r"], &half);
        double.solve()
    })
}

fn independent(count: usize) -> Arc<Type> {
    let mut term = Term::new();
    for index in 0..count {
        for (scope, atom) in term.either().into_iter().zip(["a", "b"]) {
            term.atom(scope, &[&format!("f{index}")], atom);
        }
    }
    term.solve()
}

/// Binary disjunctions, of which the linked ones must take different branches.
fn differing(count: usize, links: &[(usize, usize)]) -> Arc<Type> {
    let mut term = Term::new();
    let scopes: Vec<_> = (0..count).map(|_| term.either()).collect();
    for &(left, right) in links {
        for (branch, (&one, &other)) in scopes[left].iter().zip(&scopes[right]).enumerate() {
            let feature = format!("f{left}-{right}-{branch}");
            term.atom(one, &[&feature], "a");
            term.atom(other, &[&feature], "b");
        }
    }
    term.solve()
}

#[test]
fn a_type_that_doubles_sixty_times_unifies_with_a_deep_path() {
    let tree = doubled(60);
    assert_eq!(tree.own_nodes(), doubled(2).own_nodes());
    let path = [["l", "r"].repeat(30), vec!["v"]].concat();
    for (atom, readings) in [("leaf", 1u8), ("other", 0)] {
        let mut term = Term::new();
        term.inherit(&[], &tree);
        term.atom(Scope::TOP, &path, atom);
        let unified = term.solve();
        assert_eq!(unified.count().unwrap(), readings.into());
        assert!(
            unified.own_nodes() <= 4 * path.len(),
            "{} own nodes",
            unified.own_nodes()
        );
    }
}

#[test]
fn an_heir_holds_as_many_nodes_whatever_the_size_of_its_parents() {
    let own_nodes = |depth| {
        let mut term = Term::new();
        term.inherit(&["subj"], &doubled(depth));
        term.inherit(&["obj"], &doubled(depth));
        term.atom(Scope::TOP, &["subj", "case"], "nom");
        term.solve().own_nodes()
    };
    assert_eq!(own_nodes(2), own_nodes(50));
}

#[test]
fn a_reading_too_large_to_build_hits_the_memory_limit() {
    let limits = Limits {
        memory: 4,
        ..Limits::default()
    };
    let result = doubled(60).reading(&0u8.into(), &Sorts::default(), &Budget::start(limits));
    assert_eq!(result, Err(LimitHit::Memory(4)));
}

#[test]
fn a_thousand_independent_disjunctions_are_counted_and_indexed() {
    let term = independent(1000);
    let count = BigUint::from(2u8).pow(1000);
    assert_eq!(term.count().unwrap(), count);
    assert!(term.own_nodes() <= 1001, "{} own nodes", term.own_nodes());
    let last = reading(&term, &(&count - 1u8)).unwrap();
    assert_eq!(
        [atom_at(&last, &["f0"]), atom_at(&last, &["f999"])],
        ["b", "b"]
    );
    assert_eq!(reading(&term, &count), None);
}

#[test]
fn each_instance_has_its_own_choices() {
    let (parent, mut term) = (independent(3), Term::new());
    term.inherit(&["x"], &parent);
    term.inherit(&["y"], &parent);
    assert_eq!(term.solve().count().unwrap(), 64u8.into());
    term.inherit(&["y"], &parent);
    assert_eq!(term.solve().count().unwrap(), 64u8.into());
    term.atom(Scope::TOP, &["x", "f1"], "b");
    assert_eq!(term.solve().count().unwrap(), 32u8.into());
}

#[test]
fn boettchers_figure_9_is_invalid_although_no_single_branch_is() {
    let triangle = differing(3, &[(0, 1), (1, 2), (2, 0)]);
    assert_eq!(triangle.count().unwrap(), 0u8.into());
    let nogoods = triangle.nogoods(&budget()).unwrap();
    assert_eq!(nogoods.iter().map(Vec::len).collect::<Vec<_>>(), [2; 6]);
    assert_eq!(triangle.border(&budget()).unwrap(), [[]]);
}

#[test]
fn the_border_holds_nogoods_that_only_follow_from_others() {
    let chain = differing(3, &[(0, 1), (1, 2)]);
    assert_eq!(chain.count().unwrap(), 2u8.into());
    let derived = vec![(0, 0), (2, 1)];
    assert!(!chain.nogoods(&budget()).unwrap().contains(&derived));
    assert!(chain.border(&budget()).unwrap().contains(&derived));
}

#[test]
fn independent_nogoods_form_separate_clusters() {
    let term = differing(5, &[(0, 1), (3, 4)]);
    assert_eq!(term.clusters(), [[0, 1], [3, 4]]);
    assert_eq!(term.count().unwrap(), 8u8.into());
}

#[test]
fn heirs_inherit_nogoods_and_drop_irrelevant_disjunctions() {
    let mut decided = Term::new();
    decided.inherit(&[], &independent(3));
    decided.atom(Scope::TOP, &["f0"], "b");
    let decided = decided.solve();
    assert_eq!(decided.relevant_disjunctions(), 2);

    let mut heir = Term::new();
    heir.inherit(&["x"], &decided);
    heir.inherit(&["y"], &differing(2, &[(0, 1)]));
    let heir = heir.solve();
    assert_eq!(heir.arities().len(), 4);
    assert_eq!(heir.count().unwrap(), 8u8.into());
    assert_eq!(
        atom_at(&reading(&heir, &7u8.into()).unwrap(), &["x", "f0"]),
        "b"
    );
}

#[test]
fn a_long_line_of_inheritance_is_dropped_without_overflowing_the_stack() {
    let last = (0..20_000).fold(independent(1), |parent, _| {
        let mut heir = Term::new();
        heir.inherit(&["f"], &parent);
        heir.solve()
    });
    assert_eq!(last.count().unwrap(), 2u8.into());
}
