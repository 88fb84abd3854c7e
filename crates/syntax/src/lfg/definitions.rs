//! Rules, macros, templates, types, feature declarations and inflection classes.

use super::entries::{category_and_morphcode, split_at_semicolons};
use super::scanner::{Scanner, missing_period};
use super::terminals::{Context, expression};
use super::{Body, Class, Definition, Expr, ExprKind, Row, leaves};
use crate::lexer::{Input, Kind, Token, group_length, word_length};
use crate::{Diagnostic, Name, term};

/// Reads an item with at least one token. The inner error says that its period is missing.
pub(super) fn nonempty_item(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
) -> Result<Result<(), Diagnostic>, Diagnostic> {
    let start = scanner.at;
    let ended = scanner.item(tokens);
    if tokens.is_empty() {
        let place = scanner.input.span(start..scanner.at);
        return Err(Diagnostic::warning("this period ends nothing").at(place));
    }
    Ok(ended)
}

/// What stands before the `-->`, `=` or `:=` of a definition, as numbers of tokens.
struct Head {
    name: usize,
    brackets: usize,
}

impl Head {
    fn of(tokens: &[Token]) -> Option<Self> {
        let name = word_length(tokens, false);
        let brackets = match tokens.get(name)?.kind {
            Kind::OpenParenthesis | Kind::OpenBracket => group_length(&tokens[name..]),
            _ => 0,
        };
        let operator = tokens.get(name + brackets)?.kind;
        let defines = matches!(operator, Kind::Arrow | Kind::Equal | Kind::Define);
        (name > 0 && defines).then_some(Self { name, brackets })
    }

    fn name(&self, input: Input, tokens: &[Token]) -> Name {
        input.name(tokens[0].start..tokens[self.name - 1].end)
    }

    fn operator_and_body<'a>(&self, tokens: &'a [Token]) -> (Token, &'a [Token]) {
        let operator = self.name + self.brackets;
        (tokens[operator], &tokens[operator + 1..])
    }

    fn parameters(&self, input: Input, tokens: &[Token]) -> Result<Vec<Name>, Diagnostic> {
        if tokens[self.name].kind != Kind::OpenParenthesis {
            return Ok(Vec::new());
        }
        let inside = &tokens[self.name + 1..self.name + self.brackets - 1];
        let names = inside.iter().filter(|token| token.kind != Kind::Comma);
        let parameter = |&token: &Token| match token.kind {
            Kind::Word => Ok(input.name_of(token)),
            _ => Err(input.unexpected(token)),
        };
        names.map(parameter).collect()
    }

    fn arguments(&self, input: Input, tokens: &[Token]) -> Result<Vec<Expr>, Diagnostic> {
        if tokens[self.name].kind != Kind::OpenBracket {
            return Ok(Vec::new());
        }
        let head = &tokens[..self.name + self.brackets];
        match &mut expression(input, head, 0, Context::Daughters)?.kind {
            ExprKind::Complex(_, arguments) => Ok(std::mem::take(arguments)),
            _ => Err(
                Diagnostic::error("a space stands between a category and its arguments")
                    .at(input.span_of(tokens[self.name])),
            ),
        }
    }
}

fn expected_head(input: Input, tokens: &[Token], example: &str) -> Diagnostic {
    let message = format!("expected a definition such as `{example}`");
    let fault = input.check_tokens(tokens).err();
    fault.unwrap_or_else(|| Diagnostic::error(message).at(input.span_of(tokens[0])))
}

pub(super) fn rule(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
    all: &mut Vec<Definition>,
) -> Result<(), Diagnostic> {
    definitions(scanner, tokens, Context::Daughters, all)
}

pub(super) fn template(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
    all: &mut Vec<Definition>,
) -> Result<(), Diagnostic> {
    definitions(scanner, tokens, Context::Schemata, all)
}

/// Reads up to a period: one definition, or several of which all but the last lack theirs.
fn definitions(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
    context: Context,
    all: &mut Vec<Definition>,
) -> Result<(), Diagnostic> {
    let input = scanner.input;
    let ended = nonempty_item(scanner, tokens)?;
    let whole = definition(input, tokens, context, ended.clone());
    // Run together, a rule and its successor may be well formed, as one with a schema too many.
    let is_suspect = match &whole {
        Ok(Definition {
            body: Ok(Body::Rule(body) | Body::Macro(body)),
            ..
        }) => context == Context::Daughters && has_schema_like_a_head(body),
        Ok(Definition { body, .. }) => body.is_err(),
        Err(_) => true,
    };
    let starts = if is_suspect {
        later_heads(input, tokens)
    } else {
        Vec::new()
    };
    if starts.is_empty() {
        all.push(whole?);
        return Ok(());
    }
    let mut outcome = Ok(());
    let mut start = 0;
    for end in starts.into_iter().chain([tokens.len()]) {
        let last = tokens[end - 1];
        let ended = if end < tokens.len() {
            Err(missing_period(input, last.start..last.end))
        } else {
            ended.clone()
        };
        match definition(input, &tokens[start..end], context, ended) {
            Ok(piece) => all.push(piece),
            Err(error) => outcome = Err(error),
        }
        start = end;
    }
    outcome
}

/// Whether a right-hand side has `NAME = ...` or `NAME --> ...` outside all brackets.
fn has_schema_like_a_head(body: &Expr) -> bool {
    let is_name = |left: &Expr| match &left.kind {
        ExprKind::Word(name) => !name.starts_with('_'),
        kind => matches!(kind, ExprKind::Complex(..)),
    };
    let mut schemata = body.items().iter().flat_map(|item| match &item.kind {
        ExprKind::Annotated(_, schemata) => schemata.items(),
        _ => item.items(),
    });
    schemata.any(|schema| matches!(&schema.kind, ExprKind::Relation(left, ..) if is_name(left)))
}

/// The tokens that begin a line with the head of a definition, no further right than the first.
fn later_heads(input: Input, tokens: &[Token]) -> Vec<usize> {
    const LONGEST_HEAD: usize = 100;
    let first = tokens[0].start;
    let window = input
        .text
        .floor_char_boundary(first.saturating_sub(LONGEST_HEAD));
    let margin = input.indentation(window, first).unwrap_or(first - window);
    let is_head = |&index: &usize| {
        let indentation = input.indentation(tokens[index - 1].end, tokens[index].start);
        indentation.is_some_and(|indentation| indentation <= margin)
            && Head::of(&tokens[index..tokens.len().min(index + LONGEST_HEAD)]).is_some()
    };
    (1..tokens.len()).filter(is_head).collect()
}

fn definition(
    input: Input,
    tokens: &[Token],
    context: Context,
    ended: Result<(), Diagnostic>,
) -> Result<Definition, Diagnostic> {
    let example = if context == Context::Daughters {
        "S --> NP VP."
    } else {
        "NAME(_parameter) = schemata."
    };
    let head = Head::of(tokens).ok_or_else(|| expected_head(input, tokens, example))?;
    let (operator, rest) = head.operator_and_body(tokens);
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    let body = (|| {
        parameters = head.parameters(input, tokens)?;
        arguments = head.arguments(input, tokens)?;
        input.check_tokens(tokens)?;
        ended?;
        Ok(match operator.kind {
            Kind::Define => Body::Type(term::term(input, rest, operator.end)?),
            Kind::Arrow => Body::Rule(expression(input, rest, operator.end, Context::Daughters)?),
            _ => Body::Macro(expression(input, rest, operator.end, context)?),
        })
    })();
    Ok(Definition {
        name: head.name(input, tokens),
        body,
        parameters,
        arguments,
        span: input.span(tokens[0].start..tokens[tokens.len() - 1].end),
    })
}

/// Reads `NUM: -> $ {sg pl}.` or `o::.` An operator before the feature becomes part of its name.
pub(super) fn feature(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
    all: &mut Vec<Definition>,
) -> Result<(), Diagnostic> {
    let input = scanner.input;
    let ended = nonempty_item(scanner, tokens)?;
    let operator = usize::from(matches!(tokens[0].kind, Kind::Ampersand | Kind::Down));
    let name = operator + word_length(&tokens[operator..], false);
    let is_projection =
        name > operator && (tokens.get(name)).is_some_and(|token| token.kind == Kind::DoubleColon);
    let name = name + usize::from(is_projection);
    let body = match &tokens[name..] {
        [] if name > operator => &[],
        [colon, body @ ..] if name > operator && colon.kind == Kind::Colon => body,
        body if is_projection => body,
        _ => return Err(expected_head(input, tokens, "NUM: -> $ {sg pl}.")),
    };
    let end = tokens[tokens.len() - 1].end;
    all.push(Definition {
        name: input.name(tokens[0].start..tokens[name - 1].end),
        parameters: Vec::new(),
        arguments: Vec::new(),
        body: ended.and_then(|()| expression(input, body, end, Context::Schemata).map(Body::Macro)),
        span: input.span(tokens[0].start..end),
    });
    Ok(())
}

pub(super) fn class(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
    all: &mut Vec<Class>,
) -> Result<(), Diagnostic> {
    let input = scanner.input;
    let ended = nonempty_item(scanner, tokens)?;
    let head = Head::of(tokens).filter(|head| head.operator_and_body(tokens).0.kind == Kind::Equal);
    let head =
        head.ok_or_else(|| expected_head(input, tokens, "NOUN = <%stem s> N * schemata."))?;
    let mut parameters = Vec::new();
    let rows = (|| {
        parameters = head.parameters(input, tokens)?;
        input.check_tokens(tokens)?;
        ended?;
        let mut rows = Vec::new();
        for row in split_at_semicolons(head.operator_and_body(tokens).1) {
            add_rows(input, row, &mut rows)?;
        }
        Ok(rows)
    })();
    all.push(Class {
        name: head.name(input, tokens),
        rows,
        parameters,
    });
    Ok(())
}

fn add_rows(input: Input, tokens: &[Token], rows: &mut Vec<Row>) -> Result<(), Diagnostic> {
    if tokens[0].kind == Kind::At {
        for mut call in expression(input, tokens, 0, Context::Schemata)?.into_items() {
            let ExprKind::Call(name, arguments) = &mut call.kind else {
                return Err(Diagnostic::error("expected `;` or the call of a class").at(call.span));
            };
            rows.push(Row::Call(name.clone(), std::mem::take(arguments)));
        }
        return Ok(());
    }
    let (length, parts) = leaves::parts(input, tokens)?;
    let (category, morphcode, schemata) =
        category_and_morphcode(input, &tokens[length..], tokens[length - 1])?;
    if morphcode.kind != Kind::Star {
        return Err(
            Diagnostic::error("the morphcode of a generated form is `*`")
                .at(input.span_of(morphcode)),
        );
    }
    let schemata = expression(input, schemata, morphcode.end, Context::Schemata)?;
    rows.push(Row::Form {
        parts,
        category,
        schemata,
    });
    Ok(())
}
