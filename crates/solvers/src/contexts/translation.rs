//! From a term to a context-unique description, as at the end of section 3.
//!
//! The paper's terms have binary disjunctions and no paths. A longer disjunction is halved, under
//! a name for each cut, and two equal paths end in one new variable.

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_unify::{LimitHit, Symbol};

use super::context::{Context, Contexts, Disjunction, Name, TRUE};
use super::description::{Constraint, Description, Normal, ROOT, Subterm, Term, Var};
use crate::meter::Meter;
use crate::term::{Expansion, Node, TermId};

/// The description has no normal constraints yet. The list's last constraint is `x0 | t'`.
pub(super) fn translate(
    term: &Expansion,
    meter: &Meter,
) -> Result<(Description, Vec<Constraint>), LimitHit> {
    let mut description = Description {
        variables: Vec::new(),
        subterms: Vec::new(),
        contexts: Contexts::new(),
    };
    for _ in 0..=term.variables.len() {
        description.variable(TRUE, meter);
    }
    let mut translator = Translator {
        term,
        meter,
        description,
        constraints: Vec::new(),
        names: FxHashMap::default(),
        labels: FxHashSet::default(),
        levels: 0,
    };
    let whole = translator.translate(term.root, TRUE)?;
    translator.constrain_root(TRUE, whole);
    Ok((translator.description, translator.constraints))
}

/// The term's variables follow the root variable.
fn variable(number: usize) -> Var {
    ROOT + 1 + number
}

struct Translator<'a, 'm> {
    term: &'a Expansion,
    meter: &'a Meter<'m>,
    description: Description,
    constraints: Vec<Constraint>,
    /// By the number of the disjunction and the place of the cut.
    names: FxHashMap<(usize, usize), Name>,
    labels: FxHashSet<String>,
    levels: usize,
}

impl Translator<'_, '_> {
    fn add(&mut self, term: Term) -> Subterm {
        self.meter.allocate(2 * size_of::<Term>());
        self.description.subterms.push(term);
        self.description.subterms.len() - 1
    }

    fn constrain_root(&mut self, context: Context, subterm: Subterm) {
        self.constraints.push(Constraint {
            subject: ROOT,
            context,
            term: self.description.subterms[subterm],
        });
    }

    fn fresh_variable(&mut self, context: Context) -> Subterm {
        let variable = self.description.variable(context, self.meter);
        self.add(Term::Variable(variable))
    }

    fn under(&mut self, path: &[Symbol], value: Subterm) -> Subterm {
        let labels = path.iter().rev();
        labels.fold(value, |value, &f| self.add(Term::Selection(f, value)))
    }

    fn translate(&mut self, id: TermId, context: Context) -> Result<Subterm, LimitHit> {
        self.meter.descend(|| {
            let term = match &self.term[id] {
                Node::Nil => Term::Top,
                &Node::Sort(sort) => Term::Normal(Normal::Sort(sort)),
                &Node::NotSort(sort) => Term::Normal(Normal::NotSort(sort)),
                &Node::Variable(x) => Term::Variable(variable(x)),
                &Node::NotVariable(x) => Term::Normal(Normal::NotVariable(variable(x))),
                &Node::Feature(f, value) => Term::Selection(f, self.translate(value, context)?),
                Node::Equation(left, right) => {
                    let shared = self.fresh_variable(context);
                    Term::Conjunction([left, right].map(|path| self.under(path, shared)))
                }
                Node::Pointer(path) => {
                    let shared = self.fresh_variable(context);
                    let destination = self.under(path, shared);
                    self.constrain_root(context, destination);
                    return Ok(shared);
                }
                Node::And(conjuncts) => return self.conjunction(conjuncts, context),
                Node::Or(number, branches) => {
                    return self.disjunction((*number, 0), branches, context);
                }
            };
            Ok(self.add(term))
        })
    }

    fn conjunction(&mut self, conjuncts: &[TermId], context: Context) -> Result<Subterm, LimitHit> {
        if let [only] = conjuncts {
            return self.translate(*only, context);
        }
        let (left, right) = conjuncts.split_at(conjuncts.len() / 2);
        let both = [
            self.conjunction(left, context)?,
            self.conjunction(right, context)?,
        ];
        Ok(self.add(Term::Conjunction(both)))
    }

    /// `branches` are those of disjunction `number`, from `offset` on.
    fn disjunction(
        &mut self,
        (number, offset): (usize, usize),
        branches: &[TermId],
        context: Context,
    ) -> Result<Subterm, LimitHit> {
        if let [only] = branches {
            return self.translate(*only, context);
        }
        let (left, right) = branches.split_at(branches.len() / 2);
        let cut = offset + left.len();
        let halves = [((number, offset), left), ((number, cut), right)];
        let name = self.name(number, cut);
        // Footnote 2: a disjunction inside one of its own name has an inaccessible disjunct.
        if let Some(side) = self.description.contexts.side(context, name) {
            return self.disjunction(halves[side].0, halves[side].1, context);
        }
        let inner = self.description.contexts.split(context, name, self.meter);
        let mut both = [0; 2];
        for (side, (start, half)) in halves.into_iter().enumerate() {
            both[side] = self.disjunction(start, half, inner[side])?;
        }
        let disjunction = &mut self.description.contexts.names[name];
        if disjunction.places.is_empty() {
            self.levels += 1;
            disjunction.level = self.levels;
        }
        disjunction.places.push(context);
        Ok(self.add(Term::Disjunction(name, both)))
    }

    fn name(&mut self, number: usize, cut: usize) -> Name {
        let names = &mut self.description.contexts.names;
        *self.names.entry((number, cut)).or_insert_with(|| {
            let given = self.term.disjunctions[number];
            let stem = given.map_or("d", Symbol::as_str);
            let numbered = (names.len() + 1..).map(|count| format!("{stem}{count}"));
            let mut candidates = given.iter().map(Symbol::to_string).chain(numbered);
            let label = candidates.find(|label| self.labels.insert(label.clone()));
            names.push(Disjunction {
                label: label.unwrap_or_default(),
                level: 0,
                places: Vec::new(),
            });
            names.len() - 1
        })
    }
}
