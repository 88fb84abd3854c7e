//! A small LFG grammar as plain data, and its text in XLE's notation.

use std::fmt::{self, Display, Formatter};

pub type Name = &'static str;

pub const GOVERNABLE: [Name; 3] = ["SUBJ", "OBJ", "COMP"];
pub const NONDISTRIBUTIVE: [Name; 2] = ["NUM", "ADJ"];
/// From the weightiest mark down, with its cost.
pub const MARKS: [(Name, i32); 2] = [("Bad", 1), ("Good", -1)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrow {
    Up,
    Down,
}

#[derive(Clone, Debug)]
pub struct Path(pub Arrow, pub Vec<Name>);

#[derive(Clone, Debug)]
pub enum Schema {
    Atom(Path, Name),
    Equal(Path, Path),
    Member(Path, Path),
    Subsumes(Path, Path),
    /// `(^ PRED)`, with its thematic and its non-thematic functions.
    Form(Name, Vec<Name>, Vec<Name>),
    Requires(Path, Name),
    NotAtom(Path, Name),
    NotEqual(Path, Path),
    Exists(Path),
    Absent(Path),
    /// `(^ star* last)=!`.
    OutsideIn(Name, Name),
    /// `((function ^) feature)=atom`.
    InsideOut(Name, Name, Name),
    /// `~(function ^)`.
    NoParent(Name),
    /// `(^ ADJ $ feature)=c atom`.
    SomeMember(Arrow, Name, Name),
    /// `(^ ADJ $ feature)~=atom`.
    NoMember(Arrow, Name, Name),
    Mark(usize),
    Either(Vec<Vec<Schema>>),
}

pub type Daughter = (Name, Vec<Schema>);

#[derive(Default)]
pub struct Grammar {
    /// A category, and one of its right-hand sides.
    pub rules: Vec<(Name, Vec<Daughter>)>,
    /// A word, one of its categories, and the schemata.
    pub entries: Vec<(Name, Name, Vec<Schema>)>,
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn all(schemata: &[Schema]) -> String {
    joined(schemata, " ", Schema::to_string)
}

impl Display for Path {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let arrow = if self.0 == Arrow::Up { "^" } else { "!" };
        match &self.1[..] {
            [] => write!(out, "{arrow}"),
            features => write!(out, "({arrow} {})", features.join(" ")),
        }
    }
}

impl Display for Schema {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let functions = |names: &[Name]| joined(names, "", |name| format!("(^ {name})"));
        match self {
            Self::Atom(path, atom) => write!(out, "{path}={atom}"),
            Self::Equal(left, right) => write!(out, "{left}={right}"),
            Self::Member(element, set) => write!(out, "{element} $ {set}"),
            Self::Subsumes(left, right) => write!(out, "{left} << {right}"),
            Self::Form(name, inside, after) if inside.is_empty() && after.is_empty() => {
                write!(out, "(^ PRED)='{name}'")
            }
            Self::Form(name, inside, after) => {
                write!(
                    out,
                    "(^ PRED)='{name}<{}>{}'",
                    functions(inside),
                    functions(after)
                )
            }
            Self::Requires(path, atom) => write!(out, "{path}=c {atom}"),
            Self::NotAtom(path, atom) => write!(out, "{path}~={atom}"),
            Self::NotEqual(left, right) => write!(out, "{left}~={right}"),
            Self::Exists(path) => write!(out, "{path}"),
            Self::Absent(path) => write!(out, "~{path}"),
            Self::OutsideIn(star, last) => write!(out, "(^ {star}* {last})=!"),
            Self::InsideOut(up, feature, atom) => write!(out, "(({up} ^) {feature})={atom}"),
            Self::NoParent(function) => write!(out, "~({function} ^)"),
            Self::SomeMember(arrow, feature, atom) => {
                write!(out, "{}=c {atom}", Path(*arrow, vec!["ADJ", "$", feature]))
            }
            Self::NoMember(arrow, feature, atom) => {
                write!(out, "{}~={atom}", Path(*arrow, vec!["ADJ", "$", feature]))
            }
            Self::Mark(rank) => write!(out, "{} $ o::*", MARKS[*rank].0),
            // Braces without a bar would make the schemata optional.
            Self::Either(branches) if branches.len() == 1 => write!(out, "{}", all(&branches[0])),
            Self::Either(branches) => write!(out, "{{ {} }}", joined(branches, " | ", |b| all(b))),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "A B CONFIG (1.0)\n  ROOTCAT S.\n  LEXENTRIES (A B).\n  RULES (A B)."
        )?;
        writeln!(out, "  GOVERNABLERELATIONS {}.", GOVERNABLE.join(" "))?;
        writeln!(out, "  NONDISTRIBUTIVES {}.", NONDISTRIBUTIVE.join(" "))?;
        writeln!(out, "  OPTIMALITYORDER Bad +Good.\n----\nA B RULES (1.0)")?;
        let daughter = |(category, schemata): &Daughter| format!("{category}: {};", all(schemata));
        for sides in self.rules.chunk_by(|left, right| left.0 == right.0) {
            let text = joined(sides, "\n      | ", |side| joined(&side.1, "  ", daughter));
            writeln!(out, "  {} --> {{ {text} }}.", sides[0].0)?;
        }
        writeln!(out, "----\nA B LEXICON (1.0)")?;
        for entries in self.entries.chunk_by(|left, right| left.0 == right.0) {
            let text = joined(entries, ";\n    ", |entry| {
                format!("{} * {}", entry.1, all(&entry.2))
            });
            writeln!(out, "  {} {text}.", entries[0].0)?;
        }
        writeln!(out, "----")
    }
}
