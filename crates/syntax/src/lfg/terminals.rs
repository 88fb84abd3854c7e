//! Decides what each token of an expression means where it stands.
//!
//! XLE gives most symbols several meanings: `*` repeats or is the current node, `-` subtracts or
//! is an atom, and an annotation ends with or without its `;`. Once that is settled by the
//! enclosing brackets and by spacing, the grammar is LR(1).

use super::{Anchor, Combinator, Expr, ExprKind, Relation, grammar, leaves, shortcuts};
use crate::lexer::{Input, Kind, Token, word_length};
use crate::{Diagnostic, Name};

#[derive(Clone, Debug)]
pub(super) enum Terminal {
    Leaf(ExprKind),
    Call(Name),
    Complex(Name),
    Projection(Name),
    OpenBrace(Option<Name>),
    CloseBrace,
    OpenParenthesis,
    /// Its first item is no part of the path, so `(^ GF - SUBJ)` subtracts from `GF`.
    OpenDesignator,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    Bar,
    NextArgument,
    Annotate,
    EndAnnotation,
    Not,
    Except,
    Restrict,
    Repeat(u32, Option<u32>),
    Relation(Relation),
    NegatedRelation(Relation),
    SetOperator(Combinator),
    Shuffle(Combinator),
    Order(Combinator),
    Ignore(Combinator),
}

/// What is being described.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Daughters,
    Schemata,
    /// The inside of a designator's parentheses.
    Path,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Plain,
    Braces,
    Call,
    Complex,
}

#[derive(Clone, Copy)]
struct Frame {
    bracket: Bracket,
    context: Context,
    /// The colon of the annotation that is open directly in this bracket.
    annotation: Option<Token>,
}

/// Parses tokens that follow the byte `after`.
pub(super) fn expression(
    input: Input,
    tokens: &[Token],
    after: usize,
    context: Context,
) -> Result<Expr, Diagnostic> {
    if tokens.is_empty() {
        return Ok(Expr::sequence(Vec::new(), input.span(after..after)));
    }
    input.check_tokens(tokens)?;
    let mut reader = Reader {
        input,
        rest: tokens,
        frame: Frame {
            bracket: Bracket::Plain,
            context,
            annotation: None,
        },
        outer: Vec::new(),
        read: Vec::with_capacity(tokens.len()),
    };
    while let Some(&token) = reader.rest.first() {
        reader.step(token)?;
    }
    reader.end_annotation();
    let expression = match shortcuts::sequence(input, &mut reader.read) {
        Some(sequence) => sequence,
        None => grammar::ExpressionParser::new()
            .parse(input, reader.read.into_iter().map(Ok))
            .map_err(|error| input.syntax_error(error))?,
    };
    if expression.depth() > input.limit.0 {
        return Err(input.limit.exceeded(expression.span));
    }
    Ok(expression)
}

struct Reader<'a> {
    input: Input<'a>,
    rest: &'a [Token],
    frame: Frame,
    outer: Vec<Frame>,
    read: Vec<(usize, Terminal, usize)>,
}

impl Reader<'_> {
    fn step(&mut self, token: Token) -> Result<(), Diagnostic> {
        use Kind::*;
        if let Some((length, term)) = self.term()? {
            self.leaf(length, term);
            return Ok(());
        }
        if let Some((length, relation)) = self.relation(0) {
            return self.relate(length, relation);
        }
        match token.kind {
            Plus | Star if self.repeats(token) => {
                self.emit(1, Terminal::Repeat(u32::from(token.kind == Plus), None));
            }
            Hash => {
                let (length, least, most) = leaves::bounds(self.input, self.rest)?;
                self.emit(length, Terminal::Repeat(least, most));
            }
            Word | Hyphen if self.subtracts(token) => self.subtract(token),
            Word | Hyphen | Plus => self.word(),
            At => self.call()?,
            Tilde => match self.relation(1) {
                Some((length, relation)) => {
                    self.emit(length + 1, Terminal::NegatedRelation(relation))
                }
                None => self.emit(1, Terminal::Not),
            },
            Backslash if self.restricts(token) => self.emit(1, Terminal::Restrict),
            Backslash => self.emit(1, Terminal::Except),
            Less | Outer if self.starts_parts() => {
                let (length, parts) = leaves::parts(self.input, self.rest)?;
                self.leaf(length, ExprKind::Parts(parts));
            }
            Comma | Slash | Ampersand | Less | Greater => self.combine(token),
            Colon | Semicolon | Bar => self.punctuate(token)?,
            OpenParenthesis | OpenBracket | OpenBrace => self.open_group(token),
            CloseParenthesis => self.close(Terminal::CloseParenthesis),
            CloseBracket => self.close(Terminal::CloseBracket),
            CloseBrace => self.close(Terminal::CloseBrace),
            _ => self.leaf(1, leaves::single(self.input, token)?),
        }
        Ok(())
    }

    fn emit(&mut self, length: usize, terminal: Terminal) {
        let (taken, rest) = self.rest.split_at(length);
        self.read
            .push((taken[0].start, terminal, taken[length - 1].end));
        self.rest = rest;
    }

    fn leaf(&mut self, length: usize, kind: ExprKind) {
        self.emit(length, Terminal::Leaf(kind));
    }

    fn kind(&self, ahead: usize) -> Kind {
        self.rest
            .get(ahead)
            .map_or(Kind::Period, |token| token.kind)
    }

    /// Whether the token `ahead` has this kind and no space before it.
    fn touching(&self, ahead: usize, kind: Kind) -> bool {
        self.kind(ahead) == kind && self.rest[ahead - 1].touches(self.rest[ahead])
    }

    fn context(&self) -> Context {
        match self.frame.annotation {
            Some(_) => Context::Schemata,
            None => self.frame.context,
        }
    }

    fn previous(&self) -> Option<&Terminal> {
        self.read.last().map(|(_, terminal, _)| terminal)
    }

    fn after_operand(&self) -> bool {
        use Terminal::*;
        matches!(
            self.previous(),
            Some(Leaf(_) | Repeat(..) | CloseBrace | CloseBracket | CloseParenthesis)
        )
    }

    fn touches_operand(&self, token: Token) -> bool {
        self.after_operand() && self.read.last().is_some_and(|last| last.2 == token.start)
    }

    fn after_relation(&self) -> bool {
        matches!(
            self.previous(),
            Some(Terminal::Relation(_) | Terminal::NegatedRelation(_))
        )
    }

    /// The right side of `=`, if it is a term.
    fn term(&self) -> Result<Option<(usize, ExprKind)>, Diagnostic> {
        use Relation::{ConstrainEqual, Equal};
        match self.previous() {
            Some(Terminal::Relation(Equal | ConstrainEqual))
            | Some(Terminal::NegatedRelation(Equal | ConstrainEqual)) => {
                leaves::term(self.input, self.rest)
            }
            _ => Ok(None),
        }
    }

    /// The relation that starts at the token `ahead`, and its length.
    fn relation(&self, ahead: usize) -> Option<(usize, Relation)> {
        let relation = match self.kind(ahead) {
            Kind::Equal => Relation::Equal,
            Kind::ConstrainEqual => Relation::ConstrainEqual,
            Kind::Dollar if !self.is_element(ahead) => Relation::Member,
            Kind::ConstrainMember => Relation::ConstrainMember,
            Kind::ScopedMember => match self.input.text
                [self.rest[ahead].start..self.rest[ahead].end]
                .matches('<')
                .count()
            {
                1 => Relation::MemberOverLater,
                _ => Relation::MemberOverEarlier,
            },
            Kind::Subsumes => Relation::Subsumes,
            Kind::SubsumedBy => Relation::SubsumedBy,
            Kind::Arrow => Relation::Rewrite,
            Kind::Less | Kind::Greater => return Some((2, self.order(ahead)?)),
            _ => return None,
        };
        Some((1, relation))
    }

    fn is_element(&self, ahead: usize) -> bool {
        self.context() == Context::Path
            || !self.after_operand()
            || self.kind(ahead + 1).ends_sequence()
    }

    fn order(&self, ahead: usize) -> Option<Relation> {
        if self.context() != Context::Schemata
            || !self.touching(ahead + 1, Kind::Word)
            || self.starts_parts()
        {
            return None;
        }
        match &self.input.text[self.rest[ahead].start..self.rest[ahead + 1].end] {
            "<h" => Some(Relation::HeadPrecedes),
            ">h" => Some(Relation::HeadFollows),
            "<s" => Some(Relation::OutscopedBy),
            ">s" => Some(Relation::Outscopes),
            _ => None,
        }
    }

    fn relate(&mut self, length: usize, relation: Relation) -> Result<(), Diagnostic> {
        let is_top = self.outer.is_empty() && self.context() == Context::Daughters;
        let after_word = matches!(self.previous(), Some(Terminal::Leaf(ExprKind::Word(_))));
        if is_top && after_word && relation == Relation::Rewrite {
            return Err(self
                .input
                .unexpected(self.rest[0])
                .with_note("a rule ends with a period"));
        }
        self.emit(length, Terminal::Relation(relation));
        Ok(())
    }

    fn repeats(&self, token: Token) -> bool {
        let starts_word = token.kind == Kind::Plus && word_length(self.rest, false) > 1;
        if self.context() == Context::Schemata {
            self.touches_operand(token) && !starts_word
        } else {
            self.touches_operand(token) || self.after_operand() && !starts_word
        }
    }

    fn restricts(&self, token: Token) -> bool {
        let in_schemata =
            self.context() == Context::Schemata && self.frame.bracket != Bracket::Call;
        self.touches_operand(token) || in_schemata && self.after_operand()
    }

    fn starts_parts(&self) -> bool {
        self.frame.bracket == Bracket::Call && leaves::parts_length(self.rest).is_some()
    }

    fn subtracts(&self, token: Token) -> bool {
        if !self.input.slice(token).starts_with('-') {
            return false;
        }
        let regular = self.context() != Context::Schemata;
        if word_length(self.rest, false) > 1 || token.kind == Kind::Word {
            return regular && self.touches_operand(token);
        }
        let has_left =
            self.after_operand() || matches!(self.previous(), Some(Terminal::EndAnnotation));
        has_left
            && !self.kind(1).ends_sequence()
            && (regular || self.frame.bracket == Bracket::Plain)
    }

    fn subtract(&mut self, token: Token) {
        self.end_annotation();
        let operator = Terminal::SetOperator(Combinator::Subtract);
        self.read.push((token.start, operator, token.start + 1));
        if token.kind == Kind::Word {
            let word = leaves::word(self.input, token.start + 1..token.end);
            self.read
                .push((token.start + 1, Terminal::Leaf(word), token.end));
        }
        self.rest = &self.rest[1..];
    }

    fn word(&mut self) {
        if let Some(anchor) = self.node() {
            return self.leaf(2, ExprKind::Anchor(anchor));
        }
        let in_schemata = self.context() == Context::Schemata;
        let mut length = word_length(self.rest, in_schemata);
        let last = self.kind(length - 1);
        let opens_next = self.kind(length).opens() && self.touching(length, self.kind(length));
        // `NP+` and `GF-{A|B}` end in an operator.
        if length > 1 && (last == Kind::Plus || last == Kind::Hyphen && opens_next && !in_schemata)
        {
            length -= usize::from(!self.after_relation());
        }
        let range = self.rest[0].start..self.rest[length - 1].end;
        if self.kind(length) == Kind::DoubleColon {
            self.emit(length + 1, Terminal::Projection(self.input.name(range)));
        } else if self.touching(length, Kind::OpenBracket) && !self.after_relation() {
            self.emit(length + 1, Terminal::Complex(self.input.name(range)));
            self.enter(Bracket::Complex, Context::Schemata);
        } else {
            self.leaf(length, leaves::word(self.input, range));
        }
    }

    /// `M*` and its like, which among daughters or attributes would be repetitions.
    fn node(&self) -> Option<Anchor> {
        let is_designator = match self.context() {
            Context::Daughters => false,
            Context::Schemata => true,
            Context::Path => matches!(
                self.previous(),
                Some(Terminal::OpenParenthesis | Terminal::Projection(_))
            ),
        };
        if !is_designator || !self.touching(1, Kind::Star) {
            return None;
        }
        match self.input.slice(self.rest[0]) {
            "M" => Some(Anchor::Mother),
            "LS" => Some(Anchor::LeftSister),
            "RS" => Some(Anchor::RightSister),
            _ => None,
        }
    }

    fn call(&mut self) -> Result<(), Diagnostic> {
        let first = 1 + usize::from(self.kind(1) == Kind::OpenParenthesis);
        let end = first + word_length(&self.rest[first..], false);
        if end == first {
            let place = self.input.span_of(self.rest[0]);
            return Err(Diagnostic::error("a name is missing after `@`").at(place));
        }
        let name = self
            .input
            .name(self.rest[first].start..self.rest[end - 1].end);
        if first == 1 {
            self.leaf(end, ExprKind::Call(name, Vec::new()));
        } else {
            self.emit(end, Terminal::Call(name));
            self.enter(Bracket::Call, Context::Schemata);
        }
        Ok(())
    }

    fn combine(&mut self, token: Token) {
        let after_anchor = matches!(self.previous(), Some(Terminal::Leaf(ExprKind::Anchor(_))));
        let terminal = match token.kind {
            Kind::Comma if self.frame.bracket == Bracket::Complex => Terminal::NextArgument,
            Kind::Comma => Terminal::Shuffle(Combinator::Shuffle),
            Kind::Slash
                if after_anchor && self.touches_operand(token) && self.touching(1, Kind::Word) =>
            {
                return self.emit(1, Terminal::Restrict);
            }
            Kind::Slash => Terminal::Ignore(Combinator::Ignore),
            Kind::Less => Terminal::Order(Combinator::Precedes),
            Kind::Greater => Terminal::Order(Combinator::Follows),
            _ if self.after_operand() && leaves::starts_designator(&self.rest[1..]) => {
                // Between schemata, `&` says no more than a space.
                self.rest = &self.rest[1..];
                return;
            }
            _ => Terminal::SetOperator(Combinator::Intersect),
        };
        self.end_annotation();
        self.emit(1, terminal);
    }

    fn punctuate(&mut self, token: Token) -> Result<(), Diagnostic> {
        match (token.kind, self.frame.annotation) {
            (Kind::Colon, Some(open)) => {
                return Err(Diagnostic::error("a `;` is missing before this daughter")
                    .at(self.input.span_of(token))
                    .with_label(self.input.span_of(open), "these schemata have not ended"));
            }
            (Kind::Colon, None) => {
                self.frame.annotation = Some(token);
                self.emit(1, Terminal::Annotate);
            }
            (Kind::Bar, _) => {
                self.end_annotation();
                self.emit(1, Terminal::Bar);
            }
            (_, Some(_)) => {
                self.frame.annotation = None;
                self.emit(1, Terminal::EndAnnotation);
            }
            _ if self.context() != Context::Schemata || self.kind(1).ends_sequence() => {
                self.rest = &self.rest[1..];
            }
            _ => return Err(self.input.unexpected(token)),
        }
        Ok(())
    }

    fn end_annotation(&mut self) {
        if self.frame.annotation.take().is_some() {
            let end = self.read.last().map_or(0, |last| last.2);
            self.read.push((end, Terminal::EndAnnotation, end));
        }
    }

    fn open_group(&mut self, token: Token) {
        let context = self.context();
        match token.kind {
            Kind::OpenParenthesis => {
                let is_optional =
                    context == Context::Daughters && !leaves::starts_designator(self.rest);
                let terminal = if !is_optional && self.has_start() {
                    Terminal::OpenDesignator
                } else {
                    Terminal::OpenParenthesis
                };
                self.emit(1, terminal);
                self.enter(
                    Bracket::Plain,
                    if is_optional { context } else { Context::Path },
                );
            }
            Kind::OpenBracket => {
                self.emit(1, Terminal::OpenBracket);
                self.enter(Bracket::Plain, context);
            }
            _ => {
                let is_named = self.kind(1) == Kind::Hash && self.kind(2) == Kind::Word;
                let name = is_named.then(|| self.input.name_of(self.rest[2]));
                self.emit(if is_named { 3 } else { 1 }, Terminal::OpenBrace(name));
                self.enter(Bracket::Braces, context);
            }
        }
    }

    /// Whether the parenthesis that comes next opens with the node that its path starts from.
    fn has_start(&self) -> bool {
        let is_start = match self.kind(1) {
            Kind::Up | Kind::Down | Kind::Inner | Kind::Outer | Kind::Local => true,
            _ => self.kind(2) == Kind::DoubleColon,
        };
        is_start
            && !matches!(
                self.kind(2),
                Kind::Equal | Kind::ConstrainEqual | Kind::Tilde
            )
    }

    fn enter(&mut self, bracket: Bracket, context: Context) {
        let inner = Frame {
            bracket,
            context,
            annotation: None,
        };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
    }

    fn close(&mut self, terminal: Terminal) {
        self.end_annotation();
        self.emit(1, terminal);
        shortcuts::fold_group(self.input, &mut self.read);
        self.frame = self.outer.pop().unwrap_or(self.frame);
    }
}
