//! Descriptions in the paper's notation.

use std::fmt::{self, Display};

use super::context::{Context, Literal, Name};
use super::description::{Constraint, Description, Normal, Term, Var};
use crate::meter::with_stack;
use crate::text;

impl Display for Description {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut separator = "";
        for constraint in self.constraints() {
            write!(formatter, "{separator}{}", self.show(constraint))?;
            separator = "\n";
        }
        if !self.contexts.excluded.is_empty() {
            let disjuncts = self.contexts.excluded.iter().map(|&k| self.show_context(k));
            write!(
                formatter,
                "{separator}⊥[{}]",
                text::joined(disjuncts, " ∨ ")
            )
        } else if separator.is_empty() {
            write!(formatter, "x0 | ⊤")
        } else {
            Ok(())
        }
    }
}

impl Description {
    pub(super) fn show(&self, constraint: Constraint) -> impl Display {
        fmt::from_fn(move |formatter| {
            let mut context = self.contexts[constraint.context].to_vec();
            write!(
                formatter,
                "{} | ",
                self.variant(constraint.subject, &context)
            )?;
            self.write(formatter, constraint.term, &mut context, true)
        })
    }

    pub(super) fn show_context(&self, context: Context) -> impl Display {
        fmt::from_fn(move |formatter| match &self.contexts[context] {
            [] => write!(formatter, "TRUE"),
            literals => write!(formatter, "{}", self.conjunction(literals)),
        })
    }

    fn conjunction(&self, literals: &[Literal]) -> impl Display {
        let names = &self.contexts.names;
        let show = |&(name, side): &Literal| format!("{}:{}", names[name].label, ["l", "r"][side]);
        text::joined(literals.iter().map(show), " ∧ ")
    }

    fn variant(&self, variable: Var, context: &[Literal]) -> String {
        let x = self.find(variable);
        let k = self.contexts.beyond(context, self.variables[x].context);
        match k.len() {
            0 => format!("x{x}"),
            1 => format!("x{x}/{}", self.conjunction(&k)),
            _ => format!("x{x}/({})", self.conjunction(&k)),
        }
    }

    /// `is_bare` says that no parentheses are needed.
    fn write(
        &self,
        formatter: &mut fmt::Formatter,
        term: Term,
        context: &mut Vec<Literal>,
        is_bare: bool,
    ) -> fmt::Result {
        let (name, operands): (Option<Name>, _) = match term {
            Term::Top => return write!(formatter, "⊤"),
            Term::Variable(y) => return write!(formatter, "{}", self.variant(y, context)),
            Term::Normal(Normal::Sort(sort)) => return write!(formatter, "{sort}"),
            Term::Normal(Normal::NotSort(sort)) => return write!(formatter, "¬{sort}"),
            Term::Normal(Normal::NotVariable(y)) => {
                return write!(formatter, "¬{}", self.variant(y, context));
            }
            Term::Normal(Normal::Feature(f, y)) => {
                return write!(formatter, "{f}:{}", self.variant(y, context));
            }
            Term::Selection(f, value) => {
                write!(formatter, "{f}:")?;
                return with_stack(|| self.write(formatter, self.subterms[value], context, false));
            }
            Term::Normal(Normal::Bifurcation(d, both)) => (Some(d), both.map(Term::Variable)),
            Term::Disjunction(d, both) => (Some(d), both.map(|part| self.subterms[part])),
            Term::Conjunction(both) => (None, both.map(|part| self.subterms[part])),
        };
        formatter.write_str(if is_bare { "" } else { "(" })?;
        for (side, operand) in operands.into_iter().enumerate() {
            match (side, name) {
                (0, _) => {}
                (_, Some(name)) => write!(formatter, " ⊔{} ", self.contexts.names[name].label)?,
                (_, None) => write!(formatter, " ⊓ ")?,
            }
            let continues = name.is_none() && matches!(operand, Term::Conjunction(_));
            let outer = context.len();
            context.extend(name.map(|name| (name, side)));
            with_stack(|| self.write(formatter, operand, context, continues))?;
            context.truncate(outer);
        }
        formatter.write_str(if is_bare { "" } else { ")" })
    }
}
