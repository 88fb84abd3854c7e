//! Expansion: from a syntax tree to schemata or a regular expression, with templates put in.
//!
//! An argument is expanded where its parameter is used, in the frame of its caller, for only that
//! place tells whether it is a schema, a designator, a path or a right-hand side.

mod builtins;
mod designators;
mod frame;
mod memo;
mod order;
mod regular;
mod relations;
mod schemata;
mod terms;
mod uncertainty;

use rustc_hash::FxHashMap;
use zweig_syntax::Name;
use zweig_syntax::lfg::{Body, Definition, ExprKind};
use zweig_unify::Symbol;

pub(crate) use self::builtins::BUILT_IN;
pub(crate) use self::frame::{Frame, Piece};
pub(crate) use self::memo::Memo;
use crate::complex::spelling;
use crate::definitions::Definitions;
use crate::fault::{Fault, Place};
use crate::limits::Allowance;
use crate::schema::{Designator, Root};

/// Expands one rule, one homograph or one term.
pub(crate) struct Expander<'a, 'l> {
    definitions: &'a Definitions,
    allowance: &'l mut Allowance,
    memo: Option<&'l mut Memo>,
    /// Local names whose value is known: `%stem`, and the results of `CONCAT`.
    constants: Vec<(Symbol, Symbol)>,
    /// The parameters that only a right-hand side names, with the values chosen for them.
    chosen: &'l [(Symbol, Symbol)],
    /// The first such parameter that has no value yet, with those that it can take.
    unchosen: Option<(Symbol, Vec<Symbol>)>,
    /// The number of branches of each named disjunction.
    arities: FxHashMap<Symbol, usize>,
    anonymous: u32,
    /// The rewrites that were met and are not yet applied.
    rewrites: usize,
    mentions_down: bool,
    /// Inside a negation or a constraining equation.
    testing: bool,
    off_path: bool,
}

impl<'a, 'l> Expander<'a, 'l> {
    pub(crate) fn new(definitions: &'a Definitions, allowance: &'l mut Allowance) -> Self {
        Self {
            definitions,
            allowance,
            memo: None,
            constants: Vec::new(),
            chosen: &[],
            unchosen: None,
            arities: FxHashMap::default(),
            anonymous: 0,
            rewrites: 0,
            mentions_down: false,
            testing: false,
            off_path: false,
        }
    }

    pub(crate) fn with_stem(mut self, stem: &str) -> Self {
        let constant = (Symbol::new("stem"), Symbol::new(stem));
        self.constants.push(constant);
        self
    }

    pub(crate) fn for_rule(self, chosen: &'l [(Symbol, Symbol)], memo: &'l mut Memo) -> Self {
        let memo = Some(memo);
        Self {
            chosen,
            memo,
            ..self
        }
    }

    /// If there is one, expansion must start again with each of its values.
    pub(crate) fn unchosen(self) -> Option<(Symbol, Vec<Symbol>)> {
        self.unchosen
    }

    fn nested<T>(&mut self, job: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        self.allowance.descend()?;
        let result = job(self);
        self.allowance.ascend();
        result
    }

    /// Follows parameters, brackets and calls to the expression that they stand for.
    fn resolve(&mut self, piece: &Piece<'a>) -> Result<Piece<'a>, Fault> {
        let mut piece = piece.argument();
        loop {
            self.allowance.spend(1)?;
            piece = match &piece.expression.kind {
                ExprKind::Brackets(inner) => piece.beside(inner),
                ExprKind::Call(name, _) => match self.callee(name, &piece) {
                    Some(definition) if !is_type(definition) => self.enter(definition, &piece)?,
                    _ => return Ok(piece),
                },
                _ => return Ok(piece),
            }
            .argument();
        }
    }

    /// The template, macro or type that a call names, directly or through a parameter.
    fn callee(&self, name: &Name, call: &Piece<'a>) -> Option<&'a Definition> {
        let definitions = self.definitions;
        let find = |name: &str| {
            let template = definitions.templates.get(name);
            template.or_else(|| definitions.plain_macro(name))
        };
        find(&name.text).or_else(|| {
            let argument = call.frame.argument(&name.text)?;
            find(&spelling(argument.expression)?)
        })
    }

    /// The body of the definition, with its parameters bound to the arguments of the call.
    fn enter(&mut self, definition: &'a Definition, call: &Piece<'a>) -> Result<Piece<'a>, Fault> {
        let name = &definition.name.text;
        let expression = match &definition.body {
            Ok(Body::Macro(body) | Body::Rule(body)) => body,
            Ok(Body::Type(_)) => return Err(call.error(format!("`{name}` is a type"))),
            Err(_) => return Err(call.error(format!("the definition of `{name}` has an error"))),
        };
        if let Some(cycle) = call.frame.cycle_through(definition) {
            return Err(call.error(format!("`{name}` is recursive: {cycle}")));
        }
        self.allowance.reach(call.frame.depth())?;
        let frame = Frame::call(definition, call)?;
        Ok(Piece { expression, frame })
    }

    /// The name that the piece stands for, if it is a word.
    fn word(&mut self, piece: &Piece<'a>) -> Result<Option<Symbol>, Fault> {
        let piece = self.resolve(piece)?;
        Ok(match &piece.expression.kind {
            ExprKind::Local(name) => self.constant(name),
            ExprKind::Complex(base, arguments) => {
                Some(self.nested(|this| this.complex_name(base, arguments, &piece))?)
            }
            _ => spelling(piece.expression).map(|word| self.chosen_value(Symbol::new(&word))),
        })
    }

    fn expect_word(&mut self, piece: &Piece<'a>, expected: &str) -> Result<Symbol, Fault> {
        match self.word(piece)? {
            Some(word) => Ok(word),
            None => Err(self.resolve(piece)?.expected(expected)),
        }
    }

    fn constant(&self, local: &str) -> Option<Symbol> {
        let mut constants = self.constants.iter();
        let found = constants.rfind(|constant| constant.0.as_str() == local);
        found.map(|constant| constant.1)
    }

    fn chosen_value(&self, word: Symbol) -> Symbol {
        let found = self.chosen.iter().find(|choice| choice.0 == word);
        found.map_or(word, |choice| choice.1)
    }

    fn anonymous(&mut self) -> Designator {
        self.anonymous += 1;
        Root::Anonymous(self.anonymous).into()
    }

    /// Checks that all disjunctions of this name have the same number of branches.
    fn named_disjunction(
        &mut self,
        name: &Name,
        arity: usize,
        place: &Place,
    ) -> Result<Symbol, Fault> {
        if self.testing {
            return Err(place.unsupported("a named disjunction under negation or `=c`"));
        }
        let name = Symbol::new(&name.text);
        match *self.arities.entry(name).or_insert(arity) {
            earlier if earlier == arity => Ok(name),
            earlier => Err(place.error(format!(
                "the disjunction `#{name}` has {arity} branches here and {earlier} before"
            ))),
        }
    }
}

fn is_type(definition: &Definition) -> bool {
    matches!(definition.body, Ok(Body::Type(_)))
}
