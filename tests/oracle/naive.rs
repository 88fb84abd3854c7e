//! The oracle: all trees, then disjunctive normal form, then one f-structure at a time.

use crate::grammar::{Arrow, Daughter, Grammar, MARKS, Name, Path, Schema};
use crate::model::{Model, Placed, Undecided};
use crate::outline::outline;

/// Beyond this many trees or conjunctions the oracle gives no answer.
const MAX_CANDIDATES: usize = 400;

#[derive(Clone)]
struct Tree<'g> {
    label: Name,
    /// A word's entry. It stands on the word.
    annotation: &'g [Schema],
    children: Vec<Tree<'g>>,
}

/// The outline of each reading, with the costs of its marks.
pub fn readings(grammar: &Grammar, words: &[Name]) -> Result<Vec<(Vec<i32>, String)>, Undecided> {
    let (mut found, mut candidates) = (Vec::new(), 0);
    for tree in trees(grammar, "S", words)? {
        let (mut labels, mut placed) = (Vec::new(), Vec::new());
        flatten(&tree, 0, &mut labels, &mut placed);
        let conjunctions = normal_form(&placed, words.len())?;
        candidates += conjunctions.len();
        if candidates > MAX_CANDIDATES {
            return Err(Undecided);
        }
        for conjunction in conjunctions {
            for model in Model::all(labels.len(), &conjunction, words.len())? {
                let (structure, values) = model.structure(labels.len(), &conjunction);
                let nodes = labels
                    .iter()
                    .zip(values)
                    .map(|(&(label, children), value)| {
                        (label, children, (children > 0).then_some(value))
                    });
                found.push((costs(&conjunction), outline(nodes.collect(), &structure)));
            }
        }
    }
    Ok(found)
}

fn costs(conjunction: &[Placed]) -> Vec<i32> {
    let count = |rank| {
        conjunction
            .iter()
            .filter(|each| matches!(*each.schema, Schema::Mark(r) if r == rank))
            .count()
    };
    MARKS
        .iter()
        .enumerate()
        .map(|(rank, mark)| mark.1 * count(rank) as i32)
        .collect()
}

fn trees<'g>(
    grammar: &'g Grammar,
    label: Name,
    words: &[Name],
) -> Result<Vec<Tree<'g>>, Undecided> {
    let mut families = Vec::new();
    for (word, _, annotation) in grammar
        .entries
        .iter()
        .filter(|e| e.1 == label && words == [e.0])
    {
        families.push(vec![Tree {
            label: word,
            annotation,
            children: Vec::new(),
        }]);
    }
    for (_, side) in grammar.rules.iter().filter(|rule| rule.0 == label) {
        families.extend(sequences(grammar, side, words)?);
    }
    let tree = |children| Tree {
        label,
        annotation: &[],
        children,
    };
    (families.len() <= MAX_CANDIDATES)
        .then(|| families.into_iter().map(tree).collect())
        .ok_or(Undecided)
}

fn sequences<'g>(
    grammar: &'g Grammar,
    side: &'g [Daughter],
    words: &[Name],
) -> Result<Vec<Vec<Tree<'g>>>, Undecided> {
    let Some(((category, annotation), rest)) = side.split_first() else {
        return Ok(words.is_empty().then(Vec::new).into_iter().collect());
    };
    let mut found = Vec::new();
    for length in 1..=words.len().saturating_sub(rest.len()) {
        for others in sequences(grammar, rest, &words[length..])? {
            for first in trees(grammar, category, &words[..length])? {
                found.push(
                    [
                        vec![Tree {
                            annotation,
                            ..first
                        }],
                        others.clone(),
                    ]
                    .concat(),
                );
            }
        }
    }
    Ok(found)
}

/// Numbers the nodes in preorder. Node `n` has f-structure `n`.
fn flatten(tree: &Tree, up: usize, labels: &mut Vec<(Name, usize)>, placed: &mut Vec<Placed>) {
    let down = labels.len();
    labels.push((tree.label, tree.children.len()));
    placed.extend(
        tree.annotation
            .iter()
            .map(|schema| Placed::new(schema.clone(), up, down)),
    );
    tree.children
        .iter()
        .for_each(|child| flatten(child, down, labels, placed));
}

fn normal_form(schemata: &[Placed], words: usize) -> Result<Vec<Vec<Placed>>, Undecided> {
    let mut conjunctions = vec![Vec::new()];
    for placed in schemata {
        let here = |schema: &Schema| Placed::new(schema.clone(), placed.up, placed.down);
        let mut ways = Vec::new();
        match &*placed.schema {
            Schema::Either(branches) => {
                for branch in branches {
                    ways.extend(normal_form(
                        &branch.iter().map(here).collect::<Vec<_>>(),
                        words,
                    )?);
                }
            }
            &Schema::OutsideIn(star, last) => ways.extend((0..=words).map(|length| {
                let path = Path(Arrow::Up, [vec![star; length], vec![last]].concat());
                let equation = here(&Schema::Equal(path, Path(Arrow::Down, Vec::new())));
                vec![Placed {
                    existing: Some((star, length)),
                    ..equation
                }]
            })),
            _ => ways.push(vec![placed.clone()]),
        }
        if conjunctions.len() * ways.len() > MAX_CANDIDATES {
            return Err(Undecided);
        }
        let extend = |so_far: &Vec<Placed>| {
            ways.iter()
                .map(|way| [&so_far[..], way].concat())
                .collect::<Vec<_>>()
        };
        conjunctions = conjunctions.iter().flat_map(extend).collect();
    }
    Ok(conjunctions)
}
