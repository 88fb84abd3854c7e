//! XLE's packed Prolog format.

mod facts;

use zweig_lfg::packed::{ChoiceId, ChoiceSpace, Formula, FormulaId, PackedAnalysis};
use zweig_unify::LimitHit;

use crate::contexts::{self, Definitions, choice_name};
use crate::page::Page;
use crate::{Outcome, escape_terminal};

pub(crate) const HEAD: &str = "% -*- coding: utf-8 -*-\n:- encoding(utf8).\n";

pub(crate) fn term(outcome: &Outcome, page: &mut Page) -> Result<(), LimitHit> {
    let nothing = PackedAnalysis::default();
    let analysis = outcome.packed.as_ref().unwrap_or(&nothing);
    let used = contexts::of_values(analysis).chain(contexts::of_nodes(analysis));
    let writer = ContextWriter {
        space: &analysis.space,
        definitions: Definitions::new(&analysis.space, used),
    };
    let wrap = |(context, fact)| format!("cf({},{fact})", writer.context(context));
    page.push(&format!("\nfstructure({}", atom(&outcome.sentence)))?;
    list("Properties", properties(outcome, analysis), page)?;
    list("Choices", writer.choices(), page)?;
    list("Equivalences", writer.definitions(), page)?;
    list("Constraints", facts::constraints(analysis).map(wrap), page)?;
    let constituents = facts::constituents(analysis, &outcome.sentence);
    list("C-Structure", constituents.map(wrap), page)?;
    page.push(").\n")
}

fn list(title: &str, terms: impl Iterator<Item = String>, page: &mut Page) -> Result<(), LimitHit> {
    page.push(&format!(",\n\t% {title}:\n\t[\n\t"))?;
    page.join(terms, ",\n\t")?;
    page.push("\n\t]")
}

fn properties(outcome: &Outcome, analysis: &PackedAnalysis) -> impl Iterator<Item = String> {
    let mut properties = vec![
        ("markup_free_sentence", outcome.sentence.clone()),
        (
            "statistics",
            format!("{} solutions", outcome.status.count()),
        ),
        ("exported_solutions", analysis.readings.to_string()),
    ];
    if let Some(&(_, root)) = analysis.roots.first() {
        properties.push(("word_count", analysis[root].tokens.len().to_string()));
        properties.push(("rootcategory", analysis[root].label.clone()));
    }
    (properties.into_iter()).map(|(name, value)| format!("'{name}'({})", atom(&value)))
}

struct ContextWriter<'a> {
    space: &'a ChoiceSpace,
    definitions: Definitions,
}

impl ContextWriter<'_> {
    fn choices(&self) -> impl Iterator<Item = String> {
        (0..).zip(&self.space.choices).map(|(id, choice)| {
            let branches = (0..choice.arity).map(|number| branch(ChoiceId(id), number));
            let branches = Vec::from_iter(branches).join(",");
            format!("choice([{branches}], {})", self.context(choice.context))
        })
    }

    fn definitions(&self) -> impl Iterator<Item = String> {
        let formulas = self.definitions.formulas.iter();
        formulas.map(|&id| format!("define({}, {})", self.context(id), self.spelled_out(id)))
    }

    fn context(&self, id: FormulaId) -> String {
        (self.definitions.name(id)).unwrap_or_else(|| self.spelled_out(id))
    }

    fn spelled_out(&self, id: FormulaId) -> String {
        let functor = match self.space[id] {
            _ if id == FormulaId::ALWAYS => return "1".into(),
            _ if id == FormulaId::NEVER => return "not(1)".into(),
            Formula::Branch(choice, number) => return branch(choice, number),
            Formula::And(_) => "and",
            Formula::Or(_) => "or",
            Formula::Not(_) => "not",
        };
        let parts = self.space[id]
            .parts()
            .iter()
            .map(|&part| self.context(part));
        format!("{functor}({})", Vec::from_iter(parts).join(","))
    }
}

fn branch(choice: ChoiceId, number: u32) -> String {
    format!("{}{}", choice_name(choice).to_uppercase(), number + 1)
}

fn atom(text: &str) -> String {
    let escaped = escape_terminal(text).replace('\\', r"\\");
    format!("'{}'", escaped.replace('\'', r"\'"))
}
