//! From the outputs of a tokenizer to a lattice of tokens.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::LookupError;
use crate::alphabet::Symbol;
use crate::automaton::{Acyclic, Automaton, Node, NodeId};
use crate::budget::Budget;

/// A token between two vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenEdge {
    /// The vertex before the token.
    pub from: usize,
    /// The vertex after it, which is greater.
    pub to: usize,
    /// The token as the tokenizer wrote it. It is never empty.
    pub text: String,
    /// The bytes of the sentence that were read for it, without white space around them. A token
    /// for which nothing was read has the span of the token before it.
    pub span: Range<usize>,
}

/// The token sequences of a sentence: the paths from vertex 0 to the last vertex.
///
/// No sequence has two paths, every edge is on a path, and no two vertices have the same
/// continuations. The edges from a vertex have distinct texts, with one exception: where a sequence
/// may end or go on, its last token has a second edge, to the last vertex.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TokenLattice {
    /// The number of vertices. It is 0 if there are no edges.
    pub vertices: usize,
    /// Sorted by their first vertex, then by their text.
    pub edges: Vec<TokenEdge>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    Boundary,
    Character(char),
}

impl TokenLattice {
    /// Whether the tokenizer rejected the sentence, or found no token in it.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    pub(crate) fn new(
        outputs: &Automaton<Symbol>,
        boundary: Option<&str>,
        sentence: &str,
        budget: &mut Budget,
    ) -> Result<Self, LookupError> {
        let characters = spell_out(outputs, boundary, budget)?.determinize(budget)?;
        let tokens = tokens(&characters, sentence, budget)?;
        Ok(Self::minimal(&characters, tokens))
    }

    /// Merges the nodes that have the same continuations, from the end backwards.
    fn minimal(characters: &Acyclic<Label>, mut tokens: IndexVec<NodeId, Vec<Token>>) -> Self {
        // Until all are known, vertices are counted from the last one.
        let mut vertex_of: IndexVec<NodeId, Option<usize>> = index_vec![None; tokens.len()];
        let mut by_continuations = FxHashMap::default();
        let mut edges = Vec::new();
        for &node in characters.order.iter().rev() {
            let mut continuations = Vec::new();
            let mut spans = Vec::new();
            for Token { text, span, target } in std::mem::take(&mut tokens[node]) {
                let end = characters.nodes[target].is_final.then_some(0);
                for to in vertex_of[target].into_iter().chain(end) {
                    continuations.push((text.clone(), to));
                    spans.push(span.clone());
                }
            }
            if continuations.is_empty() {
                continue;
            }
            let from = by_continuations.len() + 1;
            let vertex = by_continuations.entry(continuations);
            vertex_of[node] = Some(*vertex.or_insert_with_key(|continuations| {
                for ((text, to), span) in continuations.iter().cloned().zip(spans) {
                    edges.push(TokenEdge {
                        from,
                        to,
                        text,
                        span,
                    });
                }
                from
            }));
        }
        let last = by_continuations.len();
        for edge in &mut edges {
            (edge.from, edge.to) = (last - edge.from, last - edge.to);
        }
        edges.sort_by_key(|edge| edge.from);
        let vertices = if edges.is_empty() { 0 } else { last + 1 };
        Self { vertices, edges }
    }
}

/// The same outputs in characters, so that a token sequence has one spelling: a boundary that ends
/// no token is dropped, and a missing last one is added.
fn spell_out(
    outputs: &Automaton<Symbol>,
    boundary: Option<&str>,
    budget: &mut Budget,
) -> Result<Automaton<Label>, LookupError> {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Place<'a> {
        BetweenTokens(NodeId),
        /// Some text is still to be written on the way to the node.
        InToken(&'a str, NodeId),
        End,
    }
    fn first_character(text: &str, target: NodeId) -> (Option<Label>, Place<'_>) {
        let mut rest = text.chars();
        let label = rest.next().map(Label::Character);
        (label, Place::InToken(rest.as_str(), target))
    }

    let mut reached: IndexSet<Place, FxBuildHasher> = IndexSet::default();
    reached.insert(Place::BetweenTokens(NodeId::START));
    let mut nodes = IndexVec::new();
    while let Some(&place) = reached.get_index(nodes.len()) {
        let mut edges = Vec::new();
        let mut reach = |(label, place)| {
            edges.push((label, NodeId::new(reached.insert_full(place).0)));
        };
        let mut position = 0;
        match place {
            Place::End => {}
            Place::BetweenTokens(id) | Place::InToken("", id) => {
                let (node, in_token) = (&outputs.nodes[id], place != Place::BetweenTokens(id));
                let end_of_token = in_token.then_some(Label::Boundary);
                position = node.position;
                for &(symbol, target) in &node.edges {
                    reach(match symbol {
                        None if in_token => (None, Place::InToken("", target)),
                        Some(Symbol { text, .. }) if Some(text) != boundary => {
                            first_character(text, target)
                        }
                        _ => (end_of_token, Place::BetweenTokens(target)),
                    });
                }
                if node.is_final {
                    reach((end_of_token, Place::End));
                }
            }
            Place::InToken(rest, target) => reach(first_character(rest, target)),
        }
        budget.spend(edges.len())?;
        nodes.push(Node {
            edges,
            is_final: place == Place::End,
            position,
        });
    }
    Ok(Automaton { nodes })
}

#[derive(Clone)]
struct Token {
    text: String,
    span: Range<usize>,
    target: NodeId,
}

/// The tokens that start at each node, sorted by their text.
fn tokens(
    characters: &Acyclic<Label>,
    sentence: &str,
    budget: &mut Budget,
) -> Result<IndexVec<NodeId, Vec<Token>>, LookupError> {
    let mut tokens = index_vec![Vec::new(); characters.nodes.len()];
    // It is known just for the nodes between tokens.
    let mut span_before = index_vec![None; characters.nodes.len()];
    span_before[NodeId::START] = Some(0..0);
    for &node in &characters.order {
        let Some(before) = span_before[node].clone() else {
            continue;
        };
        let start = characters.nodes[node].position;
        let stops = |label| label == Label::Boundary;
        let ends = |path: &[Label], _: &Node<Label>| path.last() == Some(&Label::Boundary);
        for (path, target) in characters.paths(node, stops, ends, budget)? {
            let text = path.iter().filter_map(|&label| match label {
                Label::Character(character) => Some(character),
                Label::Boundary => None,
            });
            let read = &sentence[start..characters.nodes[target].position.max(start)];
            let first = start + read.len() - read.trim_start().len();
            let span = match read.trim().len() {
                0 => before.clone(),
                length => first..first + length,
            };
            span_before[target].get_or_insert(span.clone());
            tokens[node].push(Token {
                text: text.collect(),
                span,
                target,
            });
        }
    }
    Ok(tokens)
}
