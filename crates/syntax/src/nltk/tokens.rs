//! The tokens. What a character means depends on the bracket around it, so there are three sets.

use logos::Logos;

use super::Quantifier;

/// What the parser is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Start,
    Arrow,
    Bar,
    Slash,
    Comma,
    Plus,
    Name(&'a str),
    Terminal(&'a str),
    /// Without its brackets.
    Probability(&'a str),
    Tag(&'a str),
    /// `NUM=`.
    Feature(&'a str),
    /// `AGR->`.
    Pointer(&'a str),
    /// `+AUX`, with its sign.
    Flag(&'a str),
    /// `+AUX, NUM=sg, PER=?p, `: most of a large grammar, spared a parser's step for each word.
    PlainFeatures(&'a str),
    Number(&'a str),
    /// With its quotes and any prefix.
    Quoted(&'a str),
    Word(&'a str),
    OpenSquare,
    OpenList,
    CloseSquare,
    OpenRound,
    CloseRound,
    OpenCurly,
    CloseCurly,
    OpenAngle,
    CloseAngle,
    Constant(&'a str),
    Lambda,
    Quantifier(Quantifier),
    Dot,
    Not,
    Equals,
    Differs,
    And,
    Implies,
    Iff,
    Drs,
}

/// A token without text.
type Sign = Token<'static>;

/// Outside logical expressions. [`Lexer`](super::Lexer) joins some of these and splits others.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Plain {
    #[regex(r"\??([A-Za-z0-9_\-]|[^\x00-\x7f])+")]
    Word,
    #[regex(r"-[0-9]+(\.[0-9]+)?|[0-9]+\.[0-9]+", priority = 10)]
    Number,
    #[regex(r"\([0-9]+\)")]
    Tag,
    #[regex(r#"["']"#)]
    Quote,
    #[regex(r"%[ \t]*[A-Za-z]*")]
    Directive,
    #[token("->", |_| Token::Arrow)]
    #[token("|", |_| Token::Bar)]
    #[token("/", |_| Token::Slash)]
    #[token(",", |_| Token::Comma)]
    #[token("+", |_| Token::Plus)]
    #[token("[", |_| Token::OpenSquare)]
    #[token("]", |_| Token::CloseSquare)]
    #[token("(", |_| Token::OpenRound)]
    #[token(")", |_| Token::CloseRound)]
    #[token("{", |_| Token::OpenCurly)]
    #[token("}", |_| Token::CloseCurly)]
    #[token("<", |_| Token::OpenAngle)]
    Sign(Sign),
}

/// Where a feature may begin.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(subpattern name = r#"[^ \t\n()<>"'\-=\[\],]"#)]
#[logos(subpattern first = r#"[^ \t\n()<>"'\-+=\[\],]"#)]
#[logos(subpattern plain = r"[A-Za-z][A-Za-z0-9_]*")]
pub(super) enum Heading {
    #[regex(r"(([+\-](?&plain)|(?&plain)=(\??(?&plain)|[0-9]+)), *)+")]
    PlainFeatures,
    #[regex(r"[+\-](?&name)+")]
    Flag,
    #[regex(r"(?&first)(?&name)*[ \t]*=")]
    Feature,
    #[regex(r"(?&first)(?&name)*[ \t]*->")]
    Pointer,
}

/// The signs within `<...>`. All else there is a word.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Logical {
    #[token("\\", |_| Token::Lambda)]
    #[token(".", |_| Token::Dot)]
    #[token(",", |_| Token::Comma)]
    #[token("(", |_| Token::OpenRound)]
    #[token(")", |_| Token::CloseRound)]
    #[token(">", |_| Token::CloseAngle)]
    #[token("|", |_| Token::Bar)]
    #[token("!=", |_| Token::Differs)]
    #[regex("-|!", |_| Token::Not)]
    #[regex("==?", |_| Token::Equals)]
    #[regex(r"&|\^", |_| Token::And)]
    #[regex("->|=>", |_| Token::Implies)]
    #[regex("<->|<=>", |_| Token::Iff)]
    Sign(Sign),
    #[token("+", |_| Token::Plus)]
    #[token("[", |_| Token::OpenSquare)]
    #[token("]", |_| Token::CloseSquare)]
    DrtSign(Sign),
}

/// The token for a word within `<...>`.
pub(super) fn logical_word(word: &str) -> Token<'_> {
    match word {
        "all" | "forall" => Token::Quantifier(Quantifier::All),
        "exists" | "exist" | "some" => Token::Quantifier(Quantifier::Exists),
        "iota" => Token::Quantifier(Quantifier::Iota),
        "not" => Token::Not,
        "and" => Token::And,
        "or" => Token::Bar,
        "implies" => Token::Implies,
        "iff" => Token::Iff,
        _ => Token::Constant(word),
    }
}
