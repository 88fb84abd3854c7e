//! The compiler of one LFG grammar: its rules at once, and its entries on demand.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use zweig_lfg::{Description, Signature};
use zweig_syntax::lfg::{Body, Class, Definition, Expr, Field};
use zweig_syntax::term::SortDeclaration;
use zweig_syntax::{Diagnostic, Name, SourceMap, Span};
use zweig_unify::{Symbol, Type};

use crate::assembly::{Assembly, Rules};
use crate::complex::{self, Slot};
use crate::config::Config;
use crate::definitions::Definitions;
use crate::expand::{BUILT_IN, Expander, Frame, Piece};
use crate::fault::{Fault, Place};
use crate::features::FeatureDeclarations;
use crate::limits::Allowance;
use crate::lower::Lowering;
use crate::optimality::OptimalityOrder;
use crate::schema::Schema;
use crate::terms::{Types, sort_hierarchy};
use crate::tree_queries::TreeQueries;
use crate::{CategoryId, CompileLimits, Grammar};

/// The items of a grammar's sections. In each list a later item overrides an earlier one.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// The fields of its CONFIG.
    pub config: Vec<Field>,
    /// Its rules, macros and metacategories.
    pub rules: Vec<Definition>,
    /// Its templates and types.
    pub templates: Vec<Definition>,
    /// Its feature declarations. A name may start with the operator `+`, `&` or `!`.
    pub features: Vec<Definition>,
    /// Its sorts.
    pub sorts: Vec<SortDeclaration>,
    /// The categories of its lexicon. A complex one is spelled `NP[sg,nom]`.
    pub lexical_categories: Vec<Name>,
}

/// One of the entries that a word has for a category.
#[derive(Clone, Copy, Debug)]
pub struct Homograph<'a> {
    /// The value of `%stem`.
    pub stem: &'a str,
    /// Its schemata.
    pub schemata: &'a Expr,
    /// The calls of inflection classes that led to the schemata, outermost first.
    pub calls: &'a [ClassCall<'a>],
}

/// A call of an inflection class.
#[derive(Clone, Copy, Debug)]
pub struct ClassCall<'a> {
    /// The parameters of the class.
    pub parameters: &'a [Name],
    /// An argument for each.
    pub arguments: &'a [Expr],
    /// The call.
    pub span: Span,
}

/// What rules and entries are compiled against.
pub(crate) struct Environment {
    pub(crate) definitions: Definitions,
    pub(crate) types: Types,
    pub(crate) features: FeatureDeclarations,
    pub(crate) limits: CompileLimits,
}

impl Environment {
    pub(crate) fn describe(
        &self,
        alternatives: &[Schema],
        spanning: &[Symbol],
        place: &Place,
        allowance: &mut Allowance,
    ) -> Result<Arc<Description>, Fault> {
        let types = |name| -> Result<Arc<Type>, String> { self.types.get(name) };
        let lowering = Lowering::new(&Lowering::ANNOTATION, &types, allowance);
        let (description, _) = lowering
            .with_spanning(spanning)
            .describe(alternatives, place)?;
        Ok(Arc::new(description))
    }
}

/// A grammar's compiled rules, and all that its entries need. Threads can share it.
pub struct Compiler {
    grammar: Arc<Grammar>,
    categories: FxHashMap<&'static str, CategoryId>,
    environment: Environment,
    twins: Vec<[Span; 2]>,
}

impl Compiler {
    /// Compiles the rules and types. A category whose rule is broken gets an error and no rule;
    /// the syntax errors in `declarations` are not reported again.
    ///
    /// The schemata and class calls at the `lexical` spans, and the inflection `classes`, are only
    /// searched for the categories that `@(CAT ...)` asks about.
    pub fn new<'a>(
        declarations: Declarations,
        sources: &SourceMap,
        lexical: impl Iterator<Item = Span>,
        classes: impl Iterator<Item = &'a Class>,
        limits: CompileLimits,
    ) -> (Self, Vec<Diagnostic>) {
        let mut diagnostics = Vec::new();
        let queries = TreeQueries::new(&declarations, classes, lexical, sources, limits);
        let config = Config(&declarations.config);
        let signature = signature(config, &declarations.sorts, &mut diagnostics);
        let (rules, mut definitions) = sort_out(declarations.rules, declarations.templates);
        learn_categories(&mut definitions, &rules, &declarations.lexical_categories);
        definitions.epsilon = epsilon(config, &definitions);
        definitions.marks = OptimalityOrder::new(config);
        let environment = Environment {
            types: Types::new(&definitions, &signature, limits, &mut diagnostics),
            features: FeatureDeclarations::new(&declarations.features, config, &mut diagnostics),
            definitions,
            limits,
        };

        let mut assembly = Assembly::new(&environment, &rules, queries, &mut diagnostics);
        let root = assembly.mention_all(config.words("ROOTCAT").next());
        let reparse = config.words("REPARSECAT").next();
        let reparse =
            reparse.map(|it| assembly.mention(Symbol::new(&it.text), &Place::at(it.span)));
        for category in &declarations.lexical_categories {
            assembly.mention(Symbol::new(&category.text), &Place::at(category.span));
        }
        let (grammar, twins) = assembly.finish(root, reparse, signature);
        let names = grammar.categories.iter().map(|one| one.name.as_str());
        let compiler = Self {
            categories: names.zip((0..).map(CategoryId)).collect(),
            grammar: Arc::new(grammar),
            environment,
            twins,
        };
        (compiler, without_repeats(diagnostics))
    }

    /// The compiled rules.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.grammar
    }

    /// The pairs of daughters that a rule can take for each other, with the same schemata.
    pub fn twin_daughters(&self) -> &[[Span; 2]] {
        &self.twins
    }

    /// The category of that name, if a rule or the lexicon has it.
    pub fn category(&self, name: &str) -> Option<CategoryId> {
        self.categories.get(name).copied()
    }

    /// Whether `@name` calls anything: a template, a macro, a type or a built-in template.
    pub fn is_template(&self, name: &str) -> bool {
        let definitions = &self.environment.definitions;
        definitions.templates.contains_key(name)
            || definitions.plain_macro(name).is_some()
            || BUILT_IN.iter().any(|builtin| builtin.0 == name)
    }

    /// Compiles the homographs as the branches of one disjunction. The broken ones are reported
    /// and left out, so there is no description if all are broken.
    pub fn entry(
        &self,
        homographs: &[Homograph<'_>],
    ) -> (Option<Arc<Description>>, Vec<Diagnostic>) {
        if let Ok(compiled) = self.sound_entry(homographs) {
            return compiled;
        }
        let (mut sound, mut diagnostics) = (Vec::new(), Vec::new());
        for homograph in homographs {
            match self.sound_entry(&[*homograph]) {
                Ok(_) => sound.push(*homograph),
                Err(error) => diagnostics.push(error),
            }
        }
        let rest = self.sound_entry(&sound);
        let (description, warnings) = rest.unwrap_or_else(|error| (None, vec![error]));
        diagnostics.extend(warnings);
        (description, without_repeats(diagnostics))
    }

    fn sound_entry(
        &self,
        homographs: &[Homograph<'_>],
    ) -> Result<(Option<Arc<Description>>, Vec<Diagnostic>), Diagnostic> {
        let Some(first) = homographs.first() else {
            return Ok((None, Vec::new()));
        };
        let environment = &self.environment;
        let span = first
            .calls
            .first()
            .map_or(first.schemata.span, |call| call.span);
        environment.limits.run(span, |allowance| {
            let (mut schemata, mut warnings) = (Vec::new(), Vec::new());
            for homograph in homographs {
                let expander = Expander::new(&environment.definitions, allowance);
                let schema = expand_homograph(homograph, expander)?;
                environment.features.check(&schema, &mut warnings);
                schemata.push(schema);
            }
            let description = environment.describe(&schemata, &[], &Place::at(span), allowance)?;
            Ok((Some(description), without_repeats(warnings)))
        })
    }
}

fn expand_homograph<'a>(
    homograph: &Homograph<'a>,
    expander: Expander<'a, '_>,
) -> Result<Schema, Fault> {
    let mut frame = Frame::outermost(Vec::new());
    for call in homograph.calls {
        frame = frame
            .extend(call.parameters, call.arguments, call.span)
            .into();
    }
    let piece = Piece {
        expression: homograph.schemata,
        frame,
    };
    expander.with_stem(homograph.stem).whole_schema(&piece)
}

fn signature(
    config: Config<'_>,
    sorts: &[SortDeclaration],
    diagnostics: &mut Vec<Diagnostic>,
) -> Signature {
    let listed = config.feature_class(&["NONDISTRIBUTIVES"]);
    let is_projection = |feature: Symbol| feature.as_str().ends_with("::");
    Signature {
        sorts: sort_hierarchy(sorts, diagnostics),
        governable: config.feature_class(&["GOVERNABLERELATIONS"]),
        semantic: config.feature_class(&["SEMANTICFUNCTIONS"]),
        nondistributive: Arc::new(move |feature| {
            listed(feature) || is_projection(feature) || zweig_lfg::is_scope_feature(feature)
        }),
    }
}

/// Parts the rules from the macros. A rule overrides a metacategory of its name, and vice versa.
fn sort_out(in_rules: Vec<Definition>, in_templates: Vec<Definition>) -> (Rules, Definitions) {
    let (mut rules, mut definitions) = (Rules::default(), Definitions::default());
    let plain = |one: &Definition| one.arguments.is_empty() && one.parameters.is_empty();
    for definition in in_rules {
        let name = definition.name.text.clone();
        let is_rule = match definition.body {
            Ok(Body::Rule(_)) => true,
            Ok(Body::Macro(_)) => false,
            Err(_) => definition.parameters.is_empty(),
            Ok(Body::Type(_)) => {
                definitions.templates.insert(name, definition);
                continue;
            }
        };
        let (own, other) = match is_rule {
            true => (&mut rules, &mut definitions.macros),
            false => (&mut definitions.macros, &mut rules),
        };
        if let Some(rivals) = other.get_mut(&name).filter(|_| plain(&definition)) {
            rivals.retain(|rival| !plain(rival));
        }
        own.entry(name).or_default().push(definition);
    }
    let named = |template: Definition| (template.name.text.clone(), template);
    definitions
        .templates
        .extend(in_templates.into_iter().map(named));
    (rules, definitions)
}

fn learn_categories(definitions: &mut Definitions, rules: &Rules, lexical: &[Name]) {
    let mut learn = |base: &str, slots: Vec<Vec<Symbol>>| {
        definitions.categories.insert(base.to_owned());
        for (position, values) in slots.into_iter().enumerate() {
            let slot = (base.to_owned(), position);
            let known = definitions.parameter_values.entry(slot).or_default();
            known.extend(values);
        }
    };
    for rule in rules.values().flatten() {
        let slots = rule.arguments.iter().map(|slot| Slot::new(slot).values());
        learn(&rule.name.text, slots.collect());
    }
    for category in lexical {
        let (base, values) = complex::split(&category.text);
        learn(base, values.into_iter().map(|value| vec![value]).collect());
    }
}

/// Without a declaration it is `e`, unless that is a category.
fn epsilon(config: Config<'_>, definitions: &Definitions) -> Option<String> {
    let declared = config.words("EPSILON").next().map(|name| name.text.clone());
    declared.or_else(|| (!definitions.categories.contains("e")).then(|| "e".to_owned()))
}

/// A fault in a template is reported once, with the first call that met it.
fn without_repeats(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut distinct = IndexMap::with_hasher(FxBuildHasher);
    for diagnostic in diagnostics {
        let key = (diagnostic.span(), diagnostic.message.clone());
        distinct.entry(key).or_insert(diagnostic);
    }
    distinct.into_values().collect()
}
