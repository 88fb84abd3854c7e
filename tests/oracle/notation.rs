//! A grammar's text in XLE's notation.

use std::fmt::{self, Display, Formatter};

use crate::grammar::{
    Claim, Daughter, Form, GOVERNABLE, Grammar, MARKS, NONDISTRIBUTIVE, Name, Path, Root, Schema,
    Step, Term, Times, Uncertainty,
};

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn all(schemata: &[Schema]) -> String {
    joined(schemata, " ", Schema::to_string)
}

fn applied(designator: String, features: &[Name]) -> String {
    match features {
        [] => designator,
        _ => format!("({designator} {})", features.join(" ")),
    }
}

fn claimed(subject: &dyn Display, claim: &Claim) -> String {
    match claim {
        Claim::Is(atom) => format!("{subject}={atom}"),
        Claim::Equals(other) => format!("{subject}={other}"),
        Claim::Contains(element) => format!("{element} $ {subject}"),
        Claim::Subsumes(other) => format!("{subject} << {other}"),
        Claim::Inherits(name) if subject.to_string() == "^" => format!("@{name}"),
        Claim::Inherits(name) => format!("{subject}=@{name}"),
        Claim::EqualsWithout(other, feature) => format!("{subject}={other}\\{feature}"),
        Claim::Requires(atom) => format!("{subject}=c {atom}"),
        Claim::DoublyNegated(atom) => format!("~~{subject}={atom}"),
        Claim::Exists => subject.to_string(),
        Claim::IsNot(atom) => format!("{subject}~={atom}"),
        Claim::Differs(other) => format!("{subject}~={other}"),
        Claim::Absent => format!("~{subject}"),
    }
}

impl Display for Path {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let root = match self.0 {
            Root::Up => "^".into(),
            Root::Down => "!".into(),
            Root::Local(name) => format!("%{name}"),
            Root::Outer => "<-".into(),
            Root::Inner => "->".into(),
            Root::Node(number) => format!("f{number}"),
        };
        applied(root, &self.1).fmt(out)
    }
}

impl Display for Step {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let links = match self.links[..] {
            [[feature]] => feature.to_string(),
            [link] if self.times == Times::Repeated => format!("[{}]", link.join(" ")),
            [link] => link.join(" "),
            _ => format!("{{{}}}", joined(&self.links, " | ", |link| link.join(" "))),
        };
        let off_path = match self.off_path[..] {
            [] => String::new(),
            _ => format!(": {};", all(&self.off_path)),
        };
        match self.times {
            Times::Once => write!(out, "{links}{off_path}"),
            Times::Optional => write!(out, "({links}{off_path})"),
            Times::Repeated => write!(out, "{links}*{off_path}"),
        }
    }
}

impl Display for Uncertainty {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut parts = vec![self.start.to_string()];
        parts.extend(self.steps.iter().map(Step::to_string));
        if self.inside_out {
            parts.reverse();
        }
        applied(format!("({})", parts.join(" ")), &self.tail).fmt(out)
    }
}

impl Display for Form {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}='{}", self.owner.then(&["PRED"]), self.name)?;
        let [inside, after] = [&self.thematic, &self.non_thematic]
            .map(|names| joined(names, "", |name| self.owner.then(&[name]).to_string()));
        match inside.is_empty() && after.is_empty() {
            true => write!(out, "'"),
            false => write!(out, "<{inside}>{after}'"),
        }
    }
}

impl Display for Schema {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(path, claim) => claimed(path, claim).fmt(out),
            Self::Uncertain(path, claim) => claimed(path, claim).fmt(out),
            Self::Form(form) => form.fmt(out),
            Self::Restricted(left, right, name) => write!(out, "{left}\\{name}={right}\\{name}"),
            Self::Indirect { from, label, value } => write!(out, "({from} {label})={value}"),
            Self::Mark(rank) => write!(out, "{} $ o::*", MARKS[*rank].0),
            // Braces without a bar would make the schemata optional.
            Self::Either(branches) if branches.len() == 1 => all(&branches[0]).fmt(out),
            Self::Either(branches) => write!(out, "{{ {} }}", joined(branches, " | ", |b| all(b))),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let feature = |(name, value): &(Name, Term)| format!("{name}: {value}");
        match self {
            Self::Atom(atom) => atom.fmt(out),
            Self::Variable(name) => write!(out, "%{name}"),
            Self::Type(name) => write!(out, "@{name}"),
            Self::Features(features) => write!(out, "[{}]", joined(features, "  ", feature)),
            Self::All(terms) => joined(terms, " & ", Self::to_string).fmt(out),
            Self::Either(terms) => write!(out, "{{{}}}", joined(terms, " | ", Self::to_string)),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "A B CONFIG (1.0)\n  ROOTCAT S.")?;
        writeln!(out, "  GOVERNABLERELATIONS {}.", GOVERNABLE.join(" "))?;
        writeln!(out, "  NONDISTRIBUTIVES {}.", NONDISTRIBUTIVE.join(" "))?;
        writeln!(
            out,
            "  SEMANTICFUNCTIONS {}.",
            self.semantic_functions.join(" ")
        )?;
        writeln!(out, "  OPTIMALITYORDER Bad +Good.\n----\nA B RULES (1.0)")?;
        let daughter = |(category, schemata, times): &Daughter| match times {
            Times::Once => format!("{category}: {};", all(schemata)),
            Times::Optional => format!("({category}: {};)", all(schemata)),
            Times::Repeated => format!("{category}*: {};", all(schemata)),
        };
        for sides in self.rules.chunk_by(|left, right| left.0 == right.0) {
            let text = joined(sides, "\n      | ", |side| joined(&side.1, "  ", daughter));
            writeln!(out, "  {} --> {{ {text} }}.", sides[0].0)?;
        }
        writeln!(out, "----\nA B TEMPLATES (1.0)")?;
        for (name, term) in &self.types {
            writeln!(out, "  {name} := {term}.")?;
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
