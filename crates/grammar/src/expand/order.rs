//! Head precedence and scope.

use zweig_lfg::{OUTSCOPES, ScopeOrder};
use zweig_unify::Symbol;

use super::{Expander, Piece};
use crate::fault::{Fault, Place};
use crate::schema::{Predicate, Schema, Step, Value};

impl<'a> Expander<'a, '_> {
    pub(super) fn head_precedence(
        &mut self,
        first: &Piece<'a>,
        second: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let precedes = self.test(|this| {
            let (first, second) = (this.designator(first)?, this.designator(second)?);
            this.fact(first, Predicate::Precedes(second), place)
        })?;
        Ok(precedes.tested(true, place))
    }

    pub(super) fn scope(
        &mut self,
        wide: &Piece<'a>,
        narrow: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let set = (self.designator(wide)?).then([Step::Feature(Symbol::new(OUTSCOPES))]);
        let narrow = Value::Node(self.designator(narrow)?);
        self.fact(set, Predicate::HasElement(narrow), place)
    }

    /// The set lists such members a second time, so that each reading can put them in order.
    pub(super) fn scoped_membership(
        &mut self,
        [element, set]: [&Piece<'a>; 2],
        order: ScopeOrder,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let member = self.membership(element, set, place)?;
        if self.testing || !self.is_designator(element)? || !self.is_designator(set)? {
            return Ok(member);
        }
        let list = Step::Feature(Symbol::new(order.feature()));
        Ok(listed_too(member, &list))
    }
}

/// Each fact stays beside its copy, so that both take the same branch of a path.
fn listed_too(member: Schema, list: &Step) -> Schema {
    match member {
        Schema::Fact(fact)
            if fact.subject.uncertainty().is_none()
                && matches!(fact.predicate, Predicate::HasElement(_)) =>
        {
            let mut listed = fact.clone();
            listed.subject.steps.push(list.clone());
            Schema::all([Schema::Fact(fact), Schema::Fact(listed)])
        }
        Schema::All(parts) => Schema::all(parts.into_iter().map(|part| listed_too(part, list))),
        Schema::Any(name, branches, place) => {
            let branches = branches.into_iter().map(|branch| listed_too(branch, list));
            Schema::Any(name, branches.collect(), place)
        }
        other => other,
    }
}
