//! Schemata with every template and parameter put in.

use std::sync::Arc;

use zweig_unify::Symbol;

use crate::annotation::Annotation;
use crate::fault::{Fault, Place};
use crate::limits::Allowance;
use crate::regular::{Class, Letter, Machine, Regular};

/// Where a designator starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Root {
    Up,
    Down,
    Mother,
    Daughter,
    /// `->`.
    Inner,
    /// `<-`.
    Outer,
    Local(Symbol),
    /// A local name that expansion made up.
    Anonymous(u32),
    /// A node that lowering has already reached.
    Reached(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Feature(Symbol),
    /// The feature that the designator's value names.
    Indirect(Designator),
    /// The same structure without these features.
    Restrict(Vec<Symbol>),
    Uncertain(Arc<Uncertainty>),
    /// A sister or the mother of a tree node. It can only be tested for existence.
    Relative(&'static str),
}

/// A regular path. Its labels are in the order in which they are walked.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Uncertainty {
    pub(crate) inside_out: bool,
    pub(crate) machine: Machine,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Designator {
    pub(crate) root: Root,
    pub(crate) steps: Vec<Step>,
}

impl From<Root> for Designator {
    fn from(root: Root) -> Self {
        let steps = Vec::new();
        Self { root, steps }
    }
}

impl Designator {
    pub(crate) fn then(mut self, steps: impl IntoIterator<Item = Step>) -> Self {
        self.steps.extend(steps);
        self
    }

    /// `(self $)`: some element of this set.
    pub(crate) fn element(self, place: &Place, allowance: &mut Allowance) -> Result<Self, Fault> {
        let into_set = Regular::Letter(Letter {
            class: Class::Element,
            annotation: Annotation::default(),
            place: place.clone(),
        });
        Ok(self.then([Step::Uncertain(Arc::new(Uncertainty {
            inside_out: false,
            machine: Machine::new(&into_set, allowance)?,
        }))]))
    }

    /// The first regular path in it, with its index among the steps.
    pub(crate) fn uncertainty(&self) -> Option<(usize, &Arc<Uncertainty>)> {
        let mut steps = self.steps.iter().enumerate();
        steps.find_map(|(index, step)| match step {
            Step::Uncertain(uncertainty) => Some((index, uncertainty)),
            _ => None,
        })
    }

    /// Its steps, if they are all features.
    pub(crate) fn features(&self) -> Option<Vec<Symbol>> {
        let feature = |step: &Step| match step {
            Step::Feature(feature) => Some(*feature),
            _ => None,
        };
        self.steps.iter().map(feature).collect()
    }

    /// Its root, and those that its labels and off-path constraints take from around it.
    pub(crate) fn collect_roots(&self, roots: &mut Vec<Root>) {
        roots.push(self.root);
        for step in &self.steps {
            match step {
                Step::Indirect(label) => label.collect_roots(roots),
                Step::Uncertain(uncertainty) => {
                    let mut inside = Vec::new();
                    for schema in uncertainty.machine.schemata() {
                        schema.collect_roots(&mut inside);
                    }
                    inside.retain(|root| !matches!(root, Root::Inner | Root::Outer));
                    roots.append(&mut inside);
                }
                Step::Feature(_) | Step::Restrict(_) | Step::Relative(_) => {}
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    /// `None` if it is known only in parsing.
    pub(crate) function: Option<Symbol>,
    /// `None` is `NULL`.
    pub(crate) arguments: Vec<Option<Designator>>,
    /// How many of the arguments are inside the angle brackets.
    pub(crate) thematic: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Node(Designator),
    Atom(Symbol),
    Instantiated(Symbol),
    Form(Form),
}

/// What a [`Fact`] says of its subject.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    Defined,
    Is(Value),
    /// A term's negation. Unlike `~=`, it defines the subject.
    Differs(Value),
    HasElement(Value),
    /// It is none of these atoms. Only tested.
    Outside(Vec<Symbol>),
    Subsumes(Designator),
    Inherits(Symbol),
    /// Its head precedes the other's. Only tested.
    Precedes(Designator),
    /// It is the atom that has the values of the designators between the texts.
    Joins(Vec<Symbol>, Vec<Designator>),
}

/// A schema without connectives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    pub(crate) subject: Designator,
    pub(crate) predicate: Predicate,
    pub(crate) place: Place,
}

impl Fact {
    pub(crate) fn value(&self) -> Option<&Value> {
        use Predicate::{Differs, HasElement, Is};
        match &self.predicate {
            Is(value) | Differs(value) | HasElement(value) => Some(value),
            _ => None,
        }
    }

    /// The designator that the subject is related to.
    pub(crate) fn object(&self) -> Option<&Designator> {
        match (&self.predicate, self.value()) {
            (Predicate::Subsumes(object) | Predicate::Precedes(object), _)
            | (_, Some(Value::Node(object))) => Some(object),
            _ => None,
        }
    }

    /// The subject, and then any object or parts.
    pub(crate) fn sides_mut(&mut self) -> impl Iterator<Item = &mut Designator> {
        use Predicate::{Differs, HasElement, Is, Joins, Precedes, Subsumes};
        use Value::Node;
        let others = match &mut self.predicate {
            Is(Node(object))
            | Differs(Node(object))
            | HasElement(Node(object))
            | Subsumes(object)
            | Precedes(object) => std::slice::from_mut(object),
            Joins(_, parts) => parts,
            _ => &mut [][..],
        };
        std::iter::once(&mut self.subject).chain(others)
    }

    /// The arguments of its semantic form, if it has one.
    pub(crate) fn arguments_mut(&mut self) -> &mut [Option<Designator>] {
        match &mut self.predicate {
            Predicate::Is(Value::Form(form)) | Predicate::HasElement(Value::Form(form)) => {
                &mut form.arguments
            }
            _ => &mut [],
        }
    }

    /// The subject, any object or parts, and the arguments of any semantic form.
    pub(crate) fn designators(&self) -> impl Iterator<Item = &Designator> {
        let arguments = match self.value() {
            Some(Value::Form(form)) => form.arguments.as_slice(),
            _ => &[],
        };
        let sides = std::iter::once(&self.subject).chain(self.object());
        let parts = match &self.predicate {
            Predicate::Joins(_, parts) => parts.as_slice(),
            _ => &[],
        };
        sides.chain(parts).chain(arguments.iter().flatten())
    }
}

/// An optimality mark that the order lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mark {
    pub(crate) name: Symbol,
    pub(crate) rank: u32,
    pub(crate) cost: i32,
}

/// `(^ OBJ) --> (^ SUBJ)`. A target of `None` is `NULL`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rewrite {
    pub(crate) source: Designator,
    pub(crate) target: Option<Designator>,
    pub(crate) place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Schema {
    Fact(Box<Fact>),
    All(Vec<Schema>),
    /// A disjunction, with any name.
    Any(Option<Symbol>, Vec<Schema>, Place),
    /// Defines nothing, and requires that the schema turn out true, or false.
    Test(bool, Box<Schema>),
    Mark(Mark, Place),
    Rewrite(Box<Rewrite>),
    False(Place),
}

impl Schema {
    pub(crate) const TRUE: Self = Self::All(Vec::new());

    pub(crate) fn fact(subject: Designator, predicate: Predicate, place: &Place) -> Self {
        Self::Fact(Box::new(Fact {
            subject,
            predicate,
            place: place.clone(),
        }))
    }

    pub(crate) fn constant(truth: bool, place: &Place) -> Self {
        if truth {
            Self::TRUE
        } else {
            Self::False(place.clone())
        }
    }

    /// A flat conjunction.
    pub(crate) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut conjuncts = Vec::new();
        for part in parts {
            match part {
                Self::False(_) => return part,
                Self::All(inner) => conjuncts.extend(inner),
                _ => conjuncts.push(part),
            }
        }
        <[Self; 1]>::try_from(conjuncts).map_or_else(Self::All, |[only]| only)
    }

    /// An unnamed disjunction, without the branches that are false.
    pub(crate) fn any(mut branches: Vec<Self>, place: &Place) -> Self {
        branches.retain(|branch| !branch.is_false());
        match branches.len() {
            0 | 1 => branches.pop().unwrap_or(Self::False(place.clone())),
            _ => Self::Any(None, branches, place.clone()),
        }
    }

    pub(crate) fn tested(self, expected: bool, place: &Place) -> Self {
        match self {
            Self::Test(inner, schema) => Self::Test(inner == expected, schema),
            Self::False(_) => Self::constant(!expected, place),
            _ if self.is_true() => Self::constant(expected, place),
            _ => Self::Test(expected, Box::new(self)),
        }
    }

    pub(crate) fn is_true(&self) -> bool {
        self.conjuncts().is_empty()
    }

    pub(crate) fn is_false(&self) -> bool {
        matches!(self, Self::False(_))
    }

    pub(crate) fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(conjuncts) => conjuncts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Calls `visitor` on this schema and all inside it, apart from off-path constraints.
    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        match self {
            Self::All(parts) | Self::Any(_, parts, _) => {
                parts.iter().for_each(|part| part.visit(visitor));
            }
            Self::Test(_, schema) => schema.visit(visitor),
            _ => {}
        }
    }

    pub(crate) fn visit_facts<'a>(&'a self, mut visitor: impl FnMut(&'a Fact)) {
        self.visit(&mut |schema| {
            if let Self::Fact(fact) = schema {
                visitor(fact);
            }
        });
    }

    pub(crate) fn contains(&self, wanted: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |schema| found |= wanted(schema));
        found
    }

    /// The work of copying it.
    pub(crate) fn size(&self) -> usize {
        let mut size = 0;
        self.visit(&mut |_| size += 1);
        size
    }

    pub(crate) fn collect_roots(&self, roots: &mut Vec<Root>) {
        self.visit_facts(|fact| fact.designators().for_each(|one| one.collect_roots(roots)));
    }

    /// With each fact changed. A fact that `change` rejects is taken out, and so is a connective
    /// that has nothing left.
    pub(crate) fn edit(self, change: &mut impl FnMut(&mut Fact) -> bool) -> Option<Self> {
        match self {
            Self::Fact(mut fact) => change(&mut fact).then_some(Self::Fact(fact)),
            Self::Test(expected, schema) => Some(Self::Test(expected, schema.edit(change)?.into())),
            Self::All(parts) if !parts.is_empty() => {
                let parts = parts.into_iter().filter_map(|part| part.edit(change));
                Some(Self::all(parts)).filter(|rest| !rest.is_true())
            }
            Self::Any(name, branches, place) => {
                let branches: Vec<_> = branches.into_iter().map(|one| one.edit(change)).collect();
                let vanishes = branches.iter().all(Option::is_none);
                let branches = branches.into_iter().map(|one| one.unwrap_or(Self::TRUE));
                (!vanishes).then(|| Self::Any(name, branches.collect(), place))
            }
            other => Some(other),
        }
    }
}
