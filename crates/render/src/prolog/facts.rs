//! A packed analysis as Prolog facts, each with its context.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use zweig_lfg::OUTSCOPES;
use zweig_lfg::packed::{
    FormulaId, NodeId, NodeKind, PackedAnalysis, PackedFact, PackedNode, PackedValue,
};
use zweig_unify::ValueId;

use super::atom;

type Fact = (FormulaId, String);

/// The f-structure, then the marks.
pub(super) fn constraints(analysis: &PackedAnalysis) -> impl Iterator<Item = Fact> {
    let has_variable = variables(analysis);
    let values = (0..).map(ValueId).zip(&analysis.values);
    let values = values.filter(move |(id, _)| has_variable[id.0 as usize]);
    let wider = Rc::new(wider_values(analysis));
    let facts = values.flat_map(move |(id, value)| {
        let wider = Rc::clone(&wider);
        value
            .facts
            .iter()
            .filter_map(move |it| match (&it.1, wider.get(&id)) {
                (PackedFact::Feature(_, set), _) if wider.contains_key(set) => None,
                (&PackedFact::Member(narrow), Some(&wide)) => Some((
                    it.0,
                    format!("scopes({},{})", variable(wide), variable(narrow)),
                )),
                _ => Some((it.0, constraint(id, it, analysis)?)),
            })
    });
    let set = analysis.values.len().max(1);
    let projection = (analysis.marks.first()).map(|_| {
        (
            FormulaId::ALWAYS,
            format!("eq(proj(var(0),'o::'),var({set}))"),
        )
    });
    let marks = (analysis.marks.iter()).map(move |(context, mark)| {
        (
            *context,
            format!("in_set({},var({set}))", atom(mark.as_str())),
        )
    });
    facts.chain(projection).chain(marks)
}

/// By the set of what one value outscopes, that value.
fn wider_values(analysis: &PackedAnalysis) -> FxHashMap<ValueId, ValueId> {
    let mut owners = FxHashMap::default();
    for (id, value) in (0..).map(ValueId).zip(&analysis.values) {
        for (_, fact) in &value.facts {
            if let PackedFact::Feature(name, set) = *fact
                && name.as_str() == OUTSCOPES
            {
                let owner = owners.entry(set).or_insert(Some(id));
                *owner = owner.filter(|&own| own == id);
            }
        }
    }
    (owners
        .into_iter()
        .filter_map(|(set, owner)| Some((set, owner?))))
    .collect()
}

/// A constant is written in its place, and needs a variable only as an argument or under phi.
fn variables(analysis: &PackedAnalysis) -> Vec<bool> {
    let mut has_variable = Vec::from_iter(analysis.values.iter().map(|it| it.constant().is_none()));
    let facts = analysis.values.iter().flat_map(|value| &value.facts);
    let forms = facts.filter(|it| matches!(it.1, PackedFact::Form(_)));
    let phi = analysis.nodes.iter().flat_map(|node| &node.phi);
    for id in forms
        .flat_map(|it| it.1.targets())
        .chain(phi.map(|it| it.1))
    {
        has_variable[id.0 as usize] = true;
    }
    has_variable
}

fn constraint(
    id: ValueId,
    (context, fact): &(FormulaId, PackedFact),
    analysis: &PackedAnalysis,
) -> Option<String> {
    let term = |part: ValueId| {
        let inline = analysis[part].constant().and_then(|it| constant(part, it));
        inline.unwrap_or_else(|| variable(part))
    };
    let this = variable(id);
    Some(match *fact {
        PackedFact::Feature(name, part) => {
            let is_projection = name.as_str().ends_with("::");
            let functor = if is_projection { "proj" } else { "attr" };
            format!(
                "eq({functor}({this},{}),{})",
                atom(name.as_str()),
                term(part)
            )
        }
        PackedFact::Member(member) => format!("in_set({},{this})", term(member)),
        // A sort above features has no place in XLE's format.
        PackedFact::Atom(_) if has_parts(&analysis[id], *context) => return None,
        _ => format!("eq({this},{})", constant(id, fact)?),
    })
}

fn has_parts(value: &PackedValue, context: FormulaId) -> bool {
    value.facts.iter().any(|(own, fact)| {
        let overlaps = *own == context || value.is_covered_by(*own) || value.is_covered_by(context);
        overlaps && matches!(fact, PackedFact::Feature(..) | PackedFact::Member(_))
    })
}

fn variable(id: ValueId) -> String {
    format!("var({})", id.0)
}

fn constant(id: ValueId, fact: &PackedFact) -> Option<String> {
    let form = match fact {
        PackedFact::Atom(name) => return Some(atom(name.as_str())),
        PackedFact::Form(form) => form,
        _ => return None,
    };
    let [thematic, others] = [&form.thematic, &form.non_thematic].map(|arguments| {
        let terms = arguments
            .iter()
            .map(|it| it.map_or("'NULL'".into(), variable));
        Vec::from_iter(terms).join(",")
    });
    let (function, instance) = (atom(form.function.as_str()), id.0);
    Some(format!(
        "semform({function},{instance},[{thematic}],[{others}])"
    ))
}

/// The subtrees and phi, then the words.
pub(super) fn constituents(
    analysis: &PackedAnalysis,
    sentence: &str,
) -> impl Iterator<Item = Fact> {
    let nodes = (1..).zip(&analysis.nodes);
    let trees = nodes.clone().flat_map(|(id, node)| {
        let label = atom(&node.label);
        let number = |part: NodeId| (part.0 + 1).to_string();
        let subtrees = node.subtrees.iter().filter_map(move |&(context, subtree)| {
            let before = subtree.before.map_or("-".into(), number);
            let fact = match subtree.last.map(number) {
                Some(last) => format!("subtree({id},{label},{before},{last})"),
                None if node.kind == NodeKind::Partial => return None,
                None => format!("terminal({id},{label},[])"),
            };
            Some((context, fact))
        });
        let phi = node.phi.iter();
        subtrees.chain(phi.map(move |it| (it.0, format!("phi({id},{})", variable(it.1)))))
    });
    trees.chain(words(
        nodes.filter(|it| it.1.kind == NodeKind::Word).collect(),
        sentence,
    ))
}

fn words(mut words: Vec<(u32, &PackedNode)>, sentence: &str) -> Vec<Fact> {
    words.sort_by_key(|(_, word)| word.tokens.start);
    let characters = Vec::from_iter(sentence.chars());
    // By position in the lattice, the character after the words so far.
    let mut reached = FxHashMap::default();
    // The stems and tags of a token share its surface form, which is there in any context.
    let mut tokens = FxHashMap::default();
    let mut facts = Vec::new();
    for (id, word) in words {
        let from = *reached.get(&word.tokens.start).unwrap_or(&0);
        let Range { start, end } = locate(
            word.surface.as_ref().unwrap_or(&word.label),
            &characters,
            from,
        );
        reached.entry(word.tokens.end).or_insert(end);
        let surface = atom(&String::from_iter(&characters[start..end]));
        let (token, context) = match word.surface {
            Some(_) => (*tokens.entry((start, end)).or_insert(id), FormulaId::ALWAYS),
            None => (id, word.context),
        };
        let terminal = format!("terminal({id},{},[{token}])", atom(&word.label));
        facts.push((word.context, terminal));
        if token == id {
            let fact = format!("surfaceform({id},{surface},{},{})", start + 1, end + 1);
            facts.push((context, fact));
        }
    }
    facts
}

/// The characters of the next word. A headword may differ from them in case and in spacing.
fn locate(word: &str, sentence: &[char], from: usize) -> Range<usize> {
    let letters = word.chars().filter(|it| !it.is_whitespace()).count();
    let places = (from..sentence.len()).filter(|&at| !sentence[at].is_whitespace());
    let places: Vec<_> = places.take(letters).collect();
    let ends = places.first().zip(places.last());
    ends.map_or(from..from, |(&first, &last)| first..last + 1)
}
