//! Builds the trees that have no operators, such as `(^ SUBJ NUM)` and `@(NOUN m en)`.
//!
//! They are most of any grammar, and the LR parser would pass each leaf through all its levels.

use super::terminals::Terminal;
use super::{Expr, ExprKind};
use crate::lexer::Input;

/// Terminals, each between its first byte and its end.
type Read = Vec<(usize, Terminal, usize)>;

/// Makes one leaf of the parentheses that were just closed, if they hold only leaves.
pub(super) fn fold_group(input: Input, read: &mut Read) {
    use Terminal::{Call, CloseParenthesis, OpenDesignator, OpenParenthesis};
    let Some((&(_, CloseParenthesis, end), inside)) = read.split_last() else {
        return;
    };
    let Some(open) = inside.iter().rposition(|one| !is_leaf(&one.1)) else {
        return;
    };
    if !matches!(inside[open].1, Call(_) | OpenDesignator | OpenParenthesis) {
        return;
    }
    let items = take_leaves(input, read, open + 1);
    if let Some((start, opening, _)) = read.pop() {
        let kind = match opening {
            Call(name) => ExprKind::Call(name, items),
            _ => ExprKind::Parentheses(items),
        };
        read.push((start, Terminal::Leaf(kind), end));
    }
}

/// The whole expression, if it is leaves side by side.
pub(super) fn sequence(input: Input, read: &mut Read) -> Option<Expr> {
    let span = input.span(read.first()?.0..read.last()?.2);
    let is_flat = read.iter().all(|one| is_leaf(&one.1));
    is_flat.then(|| Expr::sequence(take_leaves(input, read, 0), span))
}

fn is_leaf(terminal: &Terminal) -> bool {
    matches!(terminal, Terminal::Leaf(_))
}

fn take_leaves(input: Input, read: &mut Read, first: usize) -> Vec<Expr> {
    let mut leaves = Vec::with_capacity(read.len() - first);
    for (start, terminal, end) in read.drain(first..) {
        if let Terminal::Leaf(kind) = terminal {
            leaves.push(Expr::new(kind, input.span(start..end)));
        }
    }
    leaves
}
