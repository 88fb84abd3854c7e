//! A packed analysis as JSON. It can be large, so each element is written as soon as it is built.

use serde_json::{Value as Json, json};
use zweig_lfg::packed::{
    ChoiceId, Formula, FormulaId, NodeKind, PackedAnalysis, PackedFact, PackedNode,
};
use zweig_unify::LimitHit;

use super::{form_json, list_field};
use crate::contexts::{self, choice_name};
use crate::page::Page;

/// By formula, its index in `contexts`.
struct Indices(Vec<u32>);

pub(super) fn write(analysis: &PackedAnalysis, page: &mut Page) -> Result<(), LimitHit> {
    let space = &analysis.space;
    let used = contexts::of_values(analysis).chain(contexts::of_nodes(analysis));
    let needed = Vec::from_iter(contexts::needed(space, used.chain([FormulaId::ALWAYS])));
    let mut indices = Indices(vec![0; space.formulas()]);
    (0..)
        .zip(&needed)
        .for_each(|(index, id)| indices.0[id.0 as usize] = index);
    page.push(&format!("{{\"readings\":\"{}\"", analysis.readings))?;
    let choices = (0..).zip(&space.choices).map(|(id, choice)| {
        let (name, context) = (choice_name(ChoiceId(id)), indices.of(choice.context));
        json!({"name": name, "context": context, "branches": choice.arity})
    });
    list_field("choices", choices, page)?;
    list_field(
        "contexts",
        needed.iter().map(|&id| indices.formula(&space[id])),
        page,
    )?;
    let values = analysis.values.iter();
    let values = values.map(|value| value.facts.iter().map(|it| indices.fact(it)).collect());
    list_field("values", values, page)?;
    let marks = (analysis.marks.iter())
        .map(|(context, mark)| json!({"context": indices.of(*context), "mark": mark.as_str()}));
    list_field("marks", marks, page)?;
    let roots = (analysis.roots.iter())
        .map(|(context, root)| json!({"context": indices.of(*context), "node": root.0}));
    list_field("roots", roots, page)?;
    list_field(
        "nodes",
        analysis.nodes.iter().map(|it| indices.node(it)),
        page,
    )?;
    page.push("}")
}

impl Indices {
    fn of(&self, formula: FormulaId) -> u32 {
        self.0[formula.0 as usize]
    }

    fn formula(&self, formula: &Formula) -> Json {
        let parts = || Json::from_iter(formula.parts().iter().map(|&part| self.of(part)));
        match *formula {
            Formula::Branch(choice, branch) => json!({"choice": choice.0, "branch": branch}),
            Formula::And(_) => json!({"and": parts()}),
            Formula::Or(_) => json!({"or": parts()}),
            Formula::Not(part) => json!({"not": self.of(part)}),
        }
    }

    fn fact(&self, (context, fact): &(FormulaId, PackedFact)) -> Json {
        let context = self.of(*context);
        match fact {
            PackedFact::Atom(atom) => json!({"context": context, "atom": atom.as_str()}),
            PackedFact::Excluded(atom) => json!({"context": context, "excluded": atom.as_str()}),
            PackedFact::Form(form) => {
                json!({"context": context, "form": form_json(form, |id| id.0 as usize)})
            }
            PackedFact::Feature(name, part) => {
                json!({"context": context, "feature": name.as_str(), "value": part.0})
            }
            PackedFact::Member(member) => json!({"context": context, "member": member.0}),
        }
    }

    fn node(&self, node: &PackedNode) -> Json {
        let kind = match node.kind {
            NodeKind::Complete => "category",
            NodeKind::Partial => "partial",
            NodeKind::Word => "word",
        };
        let mut object =
            json!({kind: node.label, "start": node.tokens.start, "end": node.tokens.end});
        if node.kind != NodeKind::Word {
            let subtrees = node.subtrees.iter().map(|&(context, subtree)| {
                let [before, last] = [subtree.before, subtree.last].map(|it| it.map(|id| id.0));
                json!({"context": self.of(context), "before": before, "last": last})
            });
            object["subtrees"] = subtrees.collect();
        }
        if node.kind == NodeKind::Complete {
            let phi = node.phi.iter();
            let phi = phi.map(|it| json!({"context": self.of(it.0), "value": it.1.0}));
            object["phi"] = phi.collect();
        }
        object
    }
}
