//! The constraints for one fact, and the nodes that its designators reach.

use zweig_lfg::{Argument, Constraint, Plain};
use zweig_unify::{Mode, Scope, Symbol, Var};

use super::{Force, Lowering};
use crate::fault::{Fault, Place};
use crate::schema::{Designator, Fact, Form, Predicate, Root, Schema, Step, Value};

/// A defined feature is looked for in so many enclosing scopes, and else stated again.
const SCOPES_SEARCHED: usize = 16;

impl Lowering<'_> {
    pub(super) fn fact(&mut self, fact: &Fact, force: Force, scope: Scope) -> Result<(), Fault> {
        let size = fact.designators().map(|one| one.steps.len()).sum();
        self.allowance.spend(size)?;
        if fact.designators().any(|one| one.uncertainty().is_some()) {
            return self.walk(fact, force, scope);
        }
        match force {
            Force::Define => self.define(fact, scope),
            Force::Test(expected) => self.test(fact, expected, scope),
        }
    }

    fn define(&mut self, fact: &Fact, scope: Scope) -> Result<(), Fault> {
        let place = &fact.place;
        match &fact.predicate {
            Predicate::Is(Value::Node(object)) => return self.equate(fact, object, scope),
            Predicate::Is(Value::Form(form)) => return self.predicate(fact, form, scope),
            Predicate::Precedes(_) => return self.test(fact, true, scope),
            _ => {}
        }
        let mut node = |designator| self.node(designator, Mode::Defining, scope, place);
        let subject = node(&fact.subject)?;
        let constraint = match &fact.predicate {
            Predicate::Defined => return Ok(()),
            Predicate::Outside(_) | Predicate::Precedes(_) => return self.test(fact, true, scope),
            Predicate::Joins(texts, parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.node(part, Mode::Probing, scope, place));
                Constraint::Joins(subject, texts.clone(), parts.collect::<Result<_, _>>()?)
            }
            Predicate::Subsumes(object) => Constraint::Subsumes(subject, node(object)?),
            Predicate::Differs(Value::Node(object)) => {
                Constraint::Plain(Plain::Distinct(subject, node(object)?))
            }
            Predicate::Differs(Value::Atom(atom) | Value::Instantiated(atom)) => {
                Constraint::Plain(Plain::Excludes(subject, *atom))
            }
            Predicate::Differs(Value::Form(_)) => {
                return Err(place.unsupported("a negated semantic form in a term"));
            }
            Predicate::HasElement(Value::Node(object)) => {
                Constraint::Member(node(object)?, subject)
            }
            Predicate::HasElement(value) => {
                let element = match value {
                    // A set has an atom once, however often it is added.
                    Value::Atom(atom) => {
                        let slot = Symbol::hidden(&format!("$ {atom}"));
                        self.follow(subject, slot, Mode::Defining, scope, place)
                    }
                    _ => self.description.variable(),
                };
                self.assign(element, None, value, scope, place);
                Constraint::Member(element, subject)
            }
            Predicate::Inherits(name) => {
                let inherited = (self.types)(*name).map_err(|reason| place.error(reason))?;
                Constraint::Plain(Plain::Inherit(subject, inherited))
            }
            Predicate::Is(value) => {
                self.assign(subject, None, value, scope, place);
                return Ok(());
            }
        };
        self.add(scope, constraint, place);
        Ok(())
    }

    /// A semantic form that is the value of a PRED governs the structure that has it.
    fn predicate(&mut self, fact: &Fact, form: &Form, scope: Scope) -> Result<(), Fault> {
        let (subject, place) = (&fact.subject, &fact.place);
        let owner = match subject.steps.split_last() {
            Some((Step::Feature(last), rest)) if last.as_str() == "PRED" => {
                Some(self.along(subject.root, rest, Mode::Defining, scope, place)?)
            }
            _ => None,
        };
        let value = match owner {
            Some(owner) => self.follow(owner, Symbol::new("PRED"), Mode::Defining, scope, place),
            None => self.node(subject, Mode::Defining, scope, place)?,
        };
        self.assign(value, owner, &Value::Form(form.clone()), scope, place);
        Ok(())
    }

    /// Gives the node a value other than a designator's.
    fn assign(
        &mut self,
        node: Var,
        owner: Option<Var>,
        value: &Value,
        scope: Scope,
        place: &Place,
    ) {
        if let Value::Atom(atom) | Value::Instantiated(atom) = value {
            self.add(scope, Constraint::Plain(Plain::Value(node, *atom)), place);
        }
        if let Value::Instantiated(_) = value {
            self.add(scope, Constraint::Plain(Plain::Unique(node)), place);
        }
        let Value::Form(form) = value else { return };
        let argument = |(index, designator): (usize, &Option<Designator>)| Argument {
            designator: designator
                .as_ref()
                .and_then(|one| Some((self.root(one.root), one.features()?))),
            thematic: index < form.thematic,
        };
        let form = Constraint::Form {
            owner,
            value: node,
            function: form.function,
            arguments: form.arguments.iter().enumerate().map(argument).collect(),
        };
        self.add(scope, form, place);
    }

    fn equate(&mut self, fact: &Fact, object: &Designator, scope: Scope) -> Result<(), Fault> {
        let (place, mode) = (&fact.place, Mode::Defining);
        let (left, right) = match fact.subject.steps.last() {
            Some(Step::Feature(_) | Step::Indirect(_)) => (&fact.subject, object),
            _ => (object, &fact.subject),
        };
        let Some((last, rest)) = left.steps.split_last() else {
            let (left, right) = (self.root(left.root), self.node(right, mode, scope, place)?);
            self.add(scope, Constraint::Plain(Plain::Equal(right, left)), place);
            return Ok(());
        };
        let from = self.along(left.root, rest, mode, scope, place)?;
        if let (Step::Restrict(here), Some((Step::Restrict(there), rest))) =
            (last, right.steps.split_last())
        {
            let other = self.along(right.root, rest, mode, scope, place)?;
            self.agree([(from, here), (other, there)], scope, place);
            return Ok(());
        }
        let to = self.node(right, mode, scope, place)?;
        self.step(from, last, to, mode, scope, place)
    }

    /// Without their listed features the two nodes are alike, so neither has one that only the
    /// other lists.
    fn agree(&mut self, sides: [(Var, &[Symbol]); 2], scope: Scope, place: &Place) {
        let mut apart = [sides[0].1, sides[1].1].concat();
        apart.sort_unstable();
        apart.dedup();
        for (node, listed) in sides {
            for &feature in apart.iter().filter(|feature| !listed.contains(feature)) {
                let value = self.follow(node, feature, Mode::Probing, scope, place);
                self.add(scope, Constraint::Plain(Plain::Absent(value)), place);
            }
        }
        let restricted = Constraint::Restricted(sides[0].0, sides[1].0, apart.into());
        self.add(scope, restricted, place);
    }

    fn test(&mut self, fact: &Fact, expected: bool, scope: Scope) -> Result<(), Fault> {
        let place = &fact.place;
        let expected = match &fact.predicate {
            Predicate::Defined | Predicate::Is(_) => expected,
            Predicate::Differs(_) => !expected,
            Predicate::HasElement(value) => {
                let element = fact.subject.clone().element(place, self.allowance)?;
                let equal = Schema::fact(element, Predicate::Is(value.clone()), place);
                return self.schema(&equal, Force::Test(expected), scope);
            }
            Predicate::Outside(atoms) => {
                let is = |&atom| Predicate::Is(Value::Atom(atom));
                let each = atoms
                    .iter()
                    .map(|atom| Schema::fact(fact.subject.clone(), is(atom), place));
                let inside = Schema::any(each.collect(), place);
                return self.schema(&inside, Force::Test(!expected), scope);
            }
            Predicate::Precedes(other) => {
                return self.test_order([&fact.subject, other], expected, scope, place);
            }
            Predicate::Joins(..) => return Err(place.unsupported("CONCAT under negation")),
            Predicate::Subsumes(_) => return Err(place.unsupported("subsumption under negation")),
            Predicate::Inherits(_) => {
                return Err(place.unsupported("a type under negation or `=c`"));
            }
        };
        let mut node = match (fact.subject.steps.as_slice(), &fact.predicate) {
            ([], Predicate::Defined)
                if matches!(fact.subject.root, Root::Mother | Root::Daughter) =>
            {
                return self.schema(&Schema::TRUE, Force::Test(expected), scope);
            }
            ([Step::Relative(name)], Predicate::Defined) => {
                let tree_node = self.root(fact.subject.root);
                self.follow(tree_node, Symbol::hidden(name), Mode::Probing, scope, place)
            }
            _ => self.node(&fact.subject, Mode::Probing, scope, place)?,
        };
        let atom = match fact.value() {
            None => {
                let check = match expected {
                    true => Constraint::Exists(node),
                    false => Plain::Absent(node).into(),
                };
                self.add(scope, check, place);
                return Ok(());
            }
            Some(Value::Node(object)) => {
                let other = self.node(object, Mode::Probing, scope, place)?;
                let check = match expected {
                    true => Constraint::RequireEqual(node, other),
                    false => Plain::Distinct(node, other).into(),
                };
                self.add(scope, check, place);
                return Ok(());
            }
            Some(Value::Atom(atom) | Value::Instantiated(atom)) => *atom,
            // Each semantic form is unique, so a test can only be about its name.
            Some(Value::Form(form)) => {
                let name = Symbol::new("FN");
                if fact.subject.steps.last() != Some(&Step::Feature(name)) {
                    node = self.follow(node, name, Mode::Probing, scope, place);
                }
                let late =
                    || place.unsupported("a test of a semantic form that is named in parsing");
                form.function.ok_or_else(late)?
            }
        };
        let check = match expected {
            true => Constraint::RequireValue(node, atom),
            false => Plain::Excludes(node, atom).into(),
        };
        self.add(scope, check, place);
        Ok(())
    }

    fn test_order(
        &mut self,
        sides: [&Designator; 2],
        expected: bool,
        scope: Scope,
        place: &Place,
    ) -> Result<(), Fault> {
        let mut form = |side| {
            let structure = self.node(side, Mode::Probing, scope, place)?;
            Ok::<_, Fault>(self.follow(structure, Symbol::new("PRED"), Mode::Probing, scope, place))
        };
        let precedes = Constraint::Precedes(form(sides[0])?, form(sides[1])?, expected);
        self.add(scope, precedes, place);
        Ok(())
    }

    pub(super) fn root(&mut self, root: Root) -> Var {
        let fresh = || match root {
            Root::Local(_) => self.description.named_variable(),
            _ => self.description.variable(),
        };
        *self.roots.entry(root).or_insert_with(fresh)
    }

    pub(super) fn node(
        &mut self,
        designator: &Designator,
        mode: Mode,
        scope: Scope,
        place: &Place,
    ) -> Result<Var, Fault> {
        self.along(designator.root, &designator.steps, mode, scope, place)
    }

    pub(super) fn along(
        &mut self,
        root: Root,
        steps: &[Step],
        mode: Mode,
        scope: Scope,
        place: &Place,
    ) -> Result<Var, Fault> {
        let start = self.root(root);
        steps.iter().try_fold(start, |from, step| {
            if let Step::Feature(feature) = step {
                return Ok(self.follow(from, *feature, mode, scope, place));
            }
            let to = self.description.variable();
            self.step(from, step, to, mode, scope, place).map(|()| to)
        })
    }

    fn step(
        &mut self,
        from: Var,
        step: &Step,
        to: Var,
        mode: Mode,
        scope: Scope,
        place: &Place,
    ) -> Result<(), Fault> {
        match (step, mode) {
            (Step::Feature(feature), _) => {
                self.add(
                    scope,
                    Constraint::Plain(Plain::Feature(from, *feature, to, mode)),
                    place,
                );
            }
            (Step::Indirect(label), _) => {
                let label = self.node(label, Mode::Probing, scope, place)?;
                self.add(scope, Constraint::Indirect(from, label, to, mode), place);
            }
            (Step::Restrict(features), Mode::Defining) => {
                self.agree([(from, features), (to, &[])], scope, place);
            }
            (Step::Restrict(_), Mode::Probing) => {
                return Err(place.unsupported("restriction under negation or `=c`"));
            }
            (Step::Relative(name), _) => {
                return Err(
                    place.unsupported(&format!("a use of `{name}` beyond a test that it exists"))
                );
            }
            (Step::Uncertain(_), _) => return Err(place.unsupported("an uncertain path here")),
        }
        Ok(())
    }

    /// The value of the feature. A feature that is already defined here is not stated again.
    pub(super) fn follow(
        &mut self,
        from: Var,
        feature: Symbol,
        mode: Mode,
        scope: Scope,
        place: &Place,
    ) -> Var {
        let branches = self.description.branches();
        let parent = |scope: &Scope| Some(branches[scope.0.checked_sub(1)? as usize].parent);
        let mut enclosing = std::iter::successors(Some(scope), parent).take(SCOPES_SEARCHED);
        if mode == Mode::Defining
            && let Some(&known) = enclosing.find_map(|at| self.followed.get(&(at, from, feature)))
        {
            return known;
        }
        let to = self.description.variable();
        self.add(
            scope,
            Constraint::Plain(Plain::Feature(from, feature, to, mode)),
            place,
        );
        if mode == Mode::Defining {
            self.followed.insert((scope, from, feature), to);
        }
        to
    }
}
