//! The simplification rules of Figure 2. S rules treat one constraint, M rules a pair.

use zweig_unify::{LimitHit, Sorts, Symbol};

use super::context::{Context, Name};
use super::description::{Constraint, Description, Known, Normal, ROOT, Term, Var};
use crate::meter::Meter;

type Applied = Result<(), LimitHit>;

/// Applies the rules until the description is normal. The last constraint is treated first.
pub(super) fn normalize(
    description: Description,
    agenda: Vec<Constraint>,
    sorts: &Sorts,
    meter: &Meter,
) -> Result<Description, LimitHit> {
    let mut rewriter = Rewriter {
        description,
        agenda,
        sorts,
        meter,
    };
    while let Some(constraint) = rewriter.agenda.pop() {
        meter.tick(1)?;
        if !rewriter.is_irrelevant(constraint)? {
            rewriter.simplify(constraint)?;
        }
        if rewriter.description.contexts.all_are_excluded() {
            return Ok(rewriter.description);
        }
    }
    for x in 0..rewriter.description.variables.len() {
        let first = rewriter.known(x).iter().next().map(Term::Normal);
        if let Some(term) = first
            && rewriter.is_irrelevant(rewriter.description.on(x, term))?
        {
            *rewriter.known(x) = Known::default();
        }
    }
    Ok(rewriter.description)
}

struct Rewriter<'a, 'm> {
    description: Description,
    /// The constraints that have not been set beside the normal ones yet.
    agenda: Vec<Constraint>,
    sorts: &'a Sorts,
    meter: &'a Meter<'m>,
}

impl Rewriter<'_, '_> {
    fn known(&mut self, x: Var) -> &mut Known {
        &mut self.description.variables[x].known
    }

    fn context_of(&self, x: Var) -> Context {
        self.description.variables[x].context
    }

    fn push(&mut self, x: Var, term: Term) {
        self.agenda.push(self.description.on(x, term));
    }

    /// Adds `y/k | term`, in the context of `x`.
    fn push_on_variant(&mut self, y: Var, x: Var, term: Term) {
        let constraint = self.description.on(x, term);
        self.agenda.push(Constraint {
            subject: y,
            ..constraint
        });
    }

    fn trace(&self, rule: &str, constraint: Constraint) {
        self.meter.trace(rule, self.description.show(constraint));
    }

    fn trace_pair(&self, rule: &str, x: Var, pair: [Normal; 2]) {
        let constraints = pair.map(|normal| self.description.on(x, Term::Normal(normal)));
        let [known, added] = constraints.map(|constraint| self.description.show(constraint));
        self.meter.trace(rule, format_args!("{known}  &  {added}"));
    }

    fn is_irrelevant(&mut self, constraint: Constraint) -> Result<bool, LimitHit> {
        let contexts = &mut self.description.contexts;
        let is_excluded = contexts.is_excluded(constraint.context, self.meter)?;
        if is_excluded {
            self.trace("Mcu1", constraint);
        }
        Ok(is_excluded)
    }

    /// Adds `⊥[Con(x)]`.
    fn exclude(&mut self, x: Var) -> Applied {
        let context = self.context_of(x);
        let is_first = self.description.contexts.excluded.is_empty();
        let (rule, k) = if is_first {
            ("⊥", "")
        } else {
            ("Mcu7", "k ∨ ")
        };
        let added = self.description.show_context(context);
        self.meter.trace(rule, format_args!("⊥[{k}{added}]"));
        drop(added);
        self.description.contexts.exclude(context, self.meter)
    }

    /// A variable for each side of `name`, within `context`.
    fn variants(&mut self, context: Context, name: Name) -> [Var; 2] {
        let contexts = self.description.contexts.split(context, name, self.meter);
        contexts.map(|context| self.description.variable(context, self.meter))
    }
}

/// The S rules.
impl Rewriter<'_, '_> {
    fn simplify(&mut self, constraint: Constraint) -> Applied {
        let x = self.description.find(constraint.subject);
        if self.context_of(x) != constraint.context {
            self.simplify_contexted(x, constraint);
            return Ok(());
        }
        let subterms = &self.description.subterms;
        match constraint.term {
            Term::Top => self.trace("Scu4b", constraint),
            Term::Variable(y) => return self.equate(x, self.description.find(y)),
            Term::Normal(Normal::NotVariable(y)) => {
                return self.negate(x, self.description.find(y));
            }
            Term::Normal(normal) => return self.add(x, normal),
            Term::Selection(f, value) => match subterms[value] {
                Term::Variable(y) => return self.add(x, Normal::Feature(f, y)),
                value => {
                    self.trace("Scu5", constraint);
                    let y = self.description.variable(constraint.context, self.meter);
                    self.push(y, value);
                    return self.add(x, Normal::Feature(f, y));
                }
            },
            Term::Conjunction(both) => {
                let [left, right] = both.map(|part| subterms[part]);
                self.trace("Scu6", constraint);
                self.push(x, right);
                self.push(x, left);
            }
            Term::Disjunction(name, both) => {
                let [left, right] = both.map(|part| subterms[part]);
                self.trace("Scu7", constraint);
                let variants = self.variants(constraint.context, name);
                self.push(variants[1], right);
                self.push(variants[0], left);
                return self.add(x, Normal::Bifurcation(name, variants));
            }
        }
        Ok(())
    }

    /// `x/k | t`.
    fn simplify_contexted(&mut self, x: Var, constraint: Constraint) {
        if matches!(constraint.term, Term::Variable(y) if self.description.find(y) == x) {
            return self.trace("Scu1a", constraint);
        }
        let (context, bifurcation) = (constraint.context, self.known(x).bifurcation);
        let contexts = &self.description.contexts;
        let subject = match bifurcation.map(|(d, both)| (d, both, contexts.side(context, d))) {
            Some((_, variants, Some(side))) => {
                self.trace("Scu1c", constraint);
                variants[side]
            }
            Some((name, variants, None)) => {
                self.trace("Scu1d", constraint);
                let contexts = self.description.contexts.split(context, name, self.meter);
                let both = variants.into_iter().zip(contexts).rev();
                let term = constraint.term;
                let both = both.map(|(subject, context)| Constraint {
                    subject,
                    context,
                    term,
                });
                return self.agenda.extend(both);
            }
            None => {
                self.trace("Scu1e", constraint);
                let (name, side) = contexts.beyond(&contexts[context], self.context_of(x))[0];
                let variants = self.variants(self.context_of(x), name);
                self.reconsider(x, x);
                self.known(x).bifurcation = Some((name, variants));
                variants[side]
            }
        };
        let shorter = Constraint {
            subject,
            ..constraint
        };
        if self.context_of(subject) == context {
            self.trace("Scu1b", shorter);
        }
        self.agenda.push(shorter);
    }

    /// `x | y/k`.
    fn equate(&mut self, x: Var, y: Var) -> Applied {
        let constraint = self.description.on(x, Term::Variable(y));
        if x == y {
            self.trace("Scu4b", constraint);
            return Ok(());
        }
        if self.context_of(y) != constraint.context {
            self.trace("Scu3a", constraint);
            self.push_on_variant(y, x, Term::Variable(x));
            return Ok(());
        }
        self.trace(if x == ROOT { "Scu3c" } else { "Scu3b" }, constraint);
        let variables = &mut self.description.variables;
        let x_stays = x == ROOT || y != ROOT && variables[x].class_size > variables[y].class_size;
        let (kept, replaced) = if x_stays { (x, y) } else { (y, x) };
        variables[kept].class_size += variables[replaced].class_size;
        variables[replaced].replaced_by = Some(kept);
        self.reconsider(replaced, kept);
        let negated = &self.description.variables[kept].known.not_variables;
        self.meter.tick(negated.len())?;
        match negated.iter().any(|&z| self.description.find(z) == kept) {
            true => self.negate(kept, kept),
            false => Ok(()),
        }
    }

    /// `x | ¬y/k`.
    fn negate(&mut self, x: Var, y: Var) -> Applied {
        let constraint = self.description.on(x, Term::Normal(Normal::NotVariable(y)));
        if x == y {
            self.trace("Scu4a", constraint);
            return self.exclude(x);
        }
        if self.context_of(y) == constraint.context {
            return self.add(x, Normal::NotVariable(y));
        }
        self.trace("Scu2", constraint);
        self.push_on_variant(y, x, Term::Normal(Normal::NotVariable(x)));
        Ok(())
    }

    /// Takes the normal constraints off `x`, to be stated again of `subject`.
    fn reconsider(&mut self, x: Var, subject: Var) {
        for normal in std::mem::take(self.known(x)).iter() {
            self.push(subject, Term::Normal(normal));
        }
    }
}

/// The M rules.
impl Rewriter<'_, '_> {
    /// Sets `x | added` beside what is known of `x`.
    fn add(&mut self, x: Var, added: Normal) -> Applied {
        if let Some((name, variants)) = self.known(x).bifurcation {
            self.add_to_bifurcation(x, (name, variants), added);
            return Ok(());
        }
        let atom = self.known(x).sort.filter(|&sort| self.sorts.is_atom(sort));
        match (added, atom) {
            (Normal::Bifurcation(name, variants), _) => {
                self.reconsider(x, x);
                self.known(x).bifurcation = Some((name, variants));
            }
            (Normal::Sort(sort), _) => return self.add_sort(x, sort),
            (Normal::NotSort(sort), _) => return self.add_complement(x, sort),
            (Normal::NotVariable(y), Some(atom)) => {
                self.trace_pair("Mcu3a", x, [Normal::Sort(atom), added]);
                self.push(y, Term::Normal(Normal::NotSort(atom)));
            }
            (Normal::NotVariable(y), None) => {
                self.meter.allocate(2 * size_of::<Var>());
                self.known(x).not_variables.push(y);
            }
            // The paper adds `Y | NONE`. Here a feature that is mentioned has a value, so that is ⊥.
            (Normal::Feature(..), Some(atom)) => {
                self.trace_pair("Mcu3b", x, [Normal::Sort(atom), added]);
                return self.exclude(x);
            }
            (Normal::Feature(f, z), None) => self.add_feature(x, f, z),
        }
        Ok(())
    }

    fn add_feature(&mut self, x: Var, f: Symbol, z: Var) {
        let Some(&y) = self.known(x).features.get(&f) else {
            let first_block = if self.known(x).features.is_empty() {
                8
            } else {
                1
            };
            self.meter.allocate(first_block * size_of::<[usize; 4]>());
            self.known(x).features.insert(f, z);
            return;
        };
        self.trace_pair("Mcu6", x, [y, z].map(|value| Normal::Feature(f, value)));
        self.push_on_variant(z, x, Term::Variable(y));
    }

    fn add_sort(&mut self, x: Var, mut sort: Symbol) -> Applied {
        if let Some(known) = self.known(x).sort {
            self.trace_pair("Mcu2", x, [known, sort].map(Normal::Sort));
            let Some(meet) = self.sorts.meet(known, sort) else {
                self.meter.trace("Scu4a", format_args!("x{x} | ⊥"));
                return self.exclude(x);
            };
            sort = meet;
        }
        if self.known(x).sort.take() != Some(sort) {
            self.reconsider(x, x);
        }
        self.known(x).sort = Some(sort);
        Ok(())
    }

    fn add_complement(&mut self, x: Var, negated: Symbol) -> Applied {
        let (sorts, added) = (self.sorts, Normal::NotSort(negated));
        if let Some(sort) = self.known(x).sort {
            if sorts.subsumes(negated, sort) {
                self.trace_pair("Mcu4a", x, [Normal::Sort(sort), added]);
                return self.exclude(x);
            }
            if sorts.meet(negated, sort).is_none() {
                self.trace_pair("Mcu4b", x, [Normal::Sort(sort), added]);
                return Ok(());
            }
        }
        let mut complements = std::mem::take(&mut self.known(x).not_sorts);
        self.meter.tick(complements.len())?;
        let mut is_implied = false;
        complements.retain(|&known| {
            let implies = sorts.subsumes(known, negated);
            let is_replaced = !implies && sorts.subsumes(negated, known);
            if implies || is_replaced {
                self.trace_pair("Mcu5", x, [Normal::NotSort(known), added]);
            }
            is_implied |= implies;
            !is_replaced
        });
        complements.extend((!is_implied).then_some(negated));
        self.known(x).not_sorts = complements;
        Ok(())
    }

    fn add_to_bifurcation(&mut self, x: Var, (name, variants): (Name, [Var; 2]), added: Normal) {
        let pair = [Normal::Bifurcation(name, variants), added];
        match added {
            Normal::Bifurcation(other, others) if other == name => {
                self.trace_pair("Mcu8a", x, pair);
                for (variant, other) in variants.into_iter().zip(others) {
                    self.push(other, Term::Variable(variant));
                }
            }
            Normal::Bifurcation(other, others) => {
                self.trace_pair("Mcu8b", x, pair);
                let [ys, zs] = others.map(|y| self.variants(self.context_of(y), name));
                for (subject, name, variants) in [
                    (others[0], name, ys),
                    (others[1], name, zs),
                    (variants[1], other, [ys[1], zs[1]]),
                    (variants[0], other, [ys[0], zs[0]]),
                ] {
                    self.push(subject, Term::Normal(Normal::Bifurcation(name, variants)));
                }
            }
            _ => {
                self.trace_pair("Mcu8c", x, pair);
                self.push(variants[1], Term::Normal(added));
                self.push(variants[0], Term::Normal(added));
            }
        }
    }
}
