//! A small LFG grammar as plain data.

pub type Name = &'static str;

pub const GOVERNABLE: [Name; 3] = ["SUBJ", "OBJ", "COMP"];
pub const NONDISTRIBUTIVE: [Name; 2] = ["NUM", "ADJ"];
/// From the weightiest mark down, with its cost.
pub const MARKS: [(Name, i32); 2] = [("Bad", 1), ("Good", -1)];
/// The empty category.
pub const EPSILON: Name = "e";
/// The category whose rule can be empty.
pub const NULLABLE: Name = "B";
/// The step between a set and an element.
pub const ELEMENT: Name = "$";

/// What a grammar may use beyond equations, constraints and disjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construct {
    Forms,
    Coordination,
    Subsumption,
    Restriction,
    IndirectLabels,
    Types,
    LocalNames,
    /// Outside-in paths that repeat.
    Uncertainty,
    /// Outside-in paths that enter an adjunct set.
    AdjunctPaths,
    InsideOut,
    OffPath,
    /// Optional, repeated and `e` daughters, and a rule that can be empty.
    EmptyRules,
    /// Equal daughters that are written twice.
    TwinDaughters,
    /// Functions whose value needs a PRED, and words that may lack one.
    SemanticFunctions,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Root {
    Up,
    Down,
    Local(Name),
    /// `<-` in an off-path constraint.
    Outer,
    /// `->` in an off-path constraint.
    Inner,
    /// A node of the model, which the oracle puts in for each of the others.
    Node(usize),
}

#[derive(Clone, Debug)]
pub struct Path(pub Root, pub Vec<Name>);

/// What a schema says of its designator.
#[derive(Clone, Debug)]
pub enum Claim {
    Is(Name),
    Equals(Path),
    Contains(Path),
    Subsumes(Path),
    Inherits(Name),
    /// `=path\feature`.
    EqualsWithout(Path, Name),
    /// `=c atom`.
    Requires(Name),
    /// `~~` before an equation with the atom.
    DoublyNegated(Name),
    Exists,
    IsNot(Name),
    Differs(Path),
    Absent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Times {
    Once,
    Optional,
    Repeated,
}

/// A feature, `$`, or a feature and `$`, written from the outside in.
pub type Link = &'static [Name];

#[derive(Clone, Debug)]
pub struct Step {
    pub links: Vec<Link>,
    pub times: Times,
    pub off_path: Vec<Schema>,
}

/// A regular path that matches each string in one way. Outside-in, only its first step repeats,
/// its last is obligatory, and no step that defines a feature precedes a `$`.
#[derive(Clone, Debug)]
pub struct Uncertainty {
    pub start: Path,
    pub inside_out: bool,
    /// In the order in which they are taken.
    pub steps: Vec<Step>,
    /// The way down from the host that an inside-out path reaches.
    pub tail: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Form {
    pub owner: Path,
    pub name: Name,
    pub thematic: Vec<Name>,
    pub non_thematic: Vec<Name>,
}

#[derive(Clone, Debug)]
pub enum Schema {
    Plain(Path, Claim),
    Uncertain(Uncertainty, Claim),
    Form(Form),
    /// `left\feature=right\feature`.
    Restricted(Path, Path, Name),
    /// `(from label)=value`.
    Indirect {
        from: Path,
        label: Path,
        value: Path,
    },
    Mark(usize),
    Either(Vec<Vec<Schema>>),
}

#[derive(Clone, Debug)]
pub enum Term {
    Atom(Name),
    Variable(Name),
    Type(Name),
    Features(Vec<(Name, Term)>),
    All(Vec<Term>),
    Either(Vec<Term>),
}

pub type Daughter = (Name, Vec<Schema>, Times);

#[derive(Clone, Default)]
pub struct Grammar {
    pub semantic_functions: Vec<Name>,
    /// A category, and one of its right-hand sides.
    pub rules: Vec<(Name, Vec<Daughter>)>,
    pub types: Vec<(Name, Term)>,
    /// A word, one of its categories, and the schemata.
    pub entries: Vec<(Name, Name, Vec<Schema>)>,
}

impl Root {
    pub fn path(self, features: &[Name]) -> Path {
        Path(self, features.to_vec())
    }
}

impl Path {
    pub fn then(&self, features: &[Name]) -> Self {
        Self(self.0, [&self.1, features].concat())
    }
}

impl Claim {
    pub fn is_negative(&self) -> bool {
        matches!(self, Self::IsNot(_) | Self::Differs(_) | Self::Absent)
    }

    pub fn is_test(&self) -> bool {
        self.is_negative()
            || matches!(
                self,
                Self::Requires(_) | Self::DoublyNegated(_) | Self::Exists
            )
    }

    fn object_mut(&mut self) -> Option<&mut Path> {
        match self {
            Self::Equals(path)
            | Self::Contains(path)
            | Self::Subsumes(path)
            | Self::EqualsWithout(path, _)
            | Self::Differs(path) => Some(path),
            _ => None,
        }
    }
}

impl Schema {
    /// Every path, also those in branches and off-path constraints.
    pub fn paths_mut(&mut self) -> Vec<&mut Path> {
        match self {
            Self::Plain(path, claim) => [path].into_iter().chain(claim.object_mut()).collect(),
            Self::Uncertain(Uncertainty { start, steps, .. }, claim) => {
                let off_path = steps.iter_mut().flat_map(|step| &mut step.off_path);
                let others = off_path.flat_map(Self::paths_mut).chain(claim.object_mut());
                [start].into_iter().chain(others).collect()
            }
            Self::Form(form) => vec![&mut form.owner],
            Self::Restricted(left, right, _) => vec![left, right],
            Self::Indirect { from, label, value } => vec![from, label, value],
            Self::Mark(_) => Vec::new(),
            Self::Either(branches) => (branches.iter_mut().flatten())
                .flat_map(Self::paths_mut)
                .collect(),
        }
    }
}

impl Grammar {
    /// The schemata of each daughter and each entry.
    pub fn annotations_mut(&mut self) -> impl Iterator<Item = &mut Vec<Schema>> {
        let daughters = self.rules.iter_mut().flat_map(|rule| &mut rule.1);
        let entries = self.entries.iter_mut().map(|entry| &mut entry.2);
        daughters.map(|daughter| &mut daughter.1).chain(entries)
    }
}
