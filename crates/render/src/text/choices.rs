//! Choices and contexts for people to read, as in `a:1 | b:2-4 & ~c:1`.

use zweig_lfg::packed::{ChoiceId, ChoiceSpace, Formula, FormulaId, PackedAnalysis};
use zweig_unify::LimitHit;

use crate::contexts::{self, Definitions, choice_name};
use crate::escape_terminal;
use crate::page::Page;

/// So many consecutive branches are written as a range.
const MIN_RANGE: usize = 3;

pub(super) struct Labels<'a> {
    space: &'a ChoiceSpace,
    definitions: Definitions,
}

impl<'a> Labels<'a> {
    pub fn new(analysis: &'a PackedAnalysis) -> Self {
        Self {
            space: &analysis.space,
            definitions: Definitions::new(&analysis.space, contexts::of_values(analysis)),
        }
    }

    /// What stands before something that holds in the context.
    pub fn label(&self, context: FormulaId) -> String {
        match context {
            FormulaId::ALWAYS => String::new(),
            _ => format!("<{}> ", self.context(context)),
        }
    }

    /// The choices, the named contexts and the marks, each under its heading if there are any.
    pub fn legend(&self, analysis: &PackedAnalysis, page: &mut Page) -> Result<(), LimitHit> {
        let choices = (0..).zip(&self.space.choices).map(|(id, choice)| {
            let branches = branches(ChoiceId(id), 0, choice.arity as usize);
            match choice.context {
                FormulaId::ALWAYS => branches,
                context => format!("{branches}  in <{}>", self.context(context)),
            }
        });
        section("choices", choices, page)?;
        let definitions = (self.definitions.formulas.iter())
            .map(|&id| format!("{} = {}", self.context(id), self.spelled_out(id)));
        section("contexts", definitions, page)?;
        let marks = analysis.marks.iter();
        let marks = marks.map(|it| self.label(it.0) + &escape_terminal(it.1.as_str()));
        section("marks", marks, page)
    }

    fn context(&self, id: FormulaId) -> String {
        (self.definitions.name(id)).unwrap_or_else(|| self.spelled_out(id))
    }

    fn operand(&self, id: FormulaId) -> String {
        match self.space[id] {
            Formula::And(_) | Formula::Or(_) if self.definitions.name(id).is_none() => {
                format!("({})", self.spelled_out(id))
            }
            _ => self.context(id),
        }
    }

    fn spelled_out(&self, id: FormulaId) -> String {
        let are_neighbours = |&one: &FormulaId, &next: &FormulaId| {
            matches!((&self.space[one], &self.space[next]),
                (&Formula::Branch(a, first), &Formula::Branch(b, second)) if a == b && first + 1 == second)
        };
        let disjunct = |run: &[FormulaId]| match self.space[run[0]] {
            Formula::Branch(choice, first) => branches(choice, first, run.len()),
            _ => self.context(run[0]),
        };
        match &self.space[id] {
            &Formula::Branch(choice, branch) => branches(choice, branch, 1),
            Formula::And(parts) => {
                Vec::from_iter(parts.iter().map(|&it| self.operand(it))).join(" & ")
            }
            Formula::Or(parts) => {
                Vec::from_iter(parts.chunk_by(are_neighbours).map(disjunct)).join(" | ")
            }
            Formula::Not(part) => format!("~{}", self.operand(*part)),
        }
    }
}

fn branches(choice: ChoiceId, first: u32, count: usize) -> String {
    let (name, first) = (choice_name(choice), first as usize + 1);
    if count >= MIN_RANGE {
        return format!("{name}:{first}-{}", first + count - 1);
    }
    Vec::from_iter((first..first + count).map(|branch| format!("{name}:{branch}"))).join(" | ")
}

fn section(
    title: &str,
    lines: impl Iterator<Item = String>,
    page: &mut Page,
) -> Result<(), LimitHit> {
    for (index, line) in lines.enumerate() {
        if index == 0 {
            page.push(&format!("\n{title}\n"))?;
        }
        page.push(&format!("  {line}\n"))?;
    }
    Ok(())
}
