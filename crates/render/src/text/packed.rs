//! One matrix for all readings, in which what varies stands after its context.
//!
//! A value is spelled out once, at its shortest path, and tagged wherever else it occurs. A fact has
//! no context if it holds wherever its value is.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_lfg::packed::{FormulaId, PackedAnalysis, PackedFact};
use zweig_unify::{LimitHit, Symbol, Value, ValueId};

use super::choices::Labels;
use super::matrix::{CURLY, fenced, hanging, rows};
use crate::matrix::{MAX_DEPTH, row_order};
use crate::page::Page;
use crate::{escape_terminal, simple_value};

const ROOT: ValueId = ValueId(0);
/// Roughly the bytes of a line while the matrices around it are drawn.
const LINE_BYTES: usize = 2 << 10;

/// A value, and the index of one of its facts.
type Place = (ValueId, usize);

pub(super) fn write(analysis: &PackedAnalysis, page: &mut Page) -> Result<(), LimitHit> {
    let labels = Labels::new(analysis);
    if analysis
        .values
        .first()
        .is_some_and(|root| !root.facts.is_empty())
    {
        let mut drawing = Drawing::new(analysis, &labels);
        while let Some(id) = drawing.waiting.pop_front() {
            drawing.lines = 0;
            let lines = drawing.spell_out(id, 0, page)?;
            page.push("\n")?;
            page.join(lines, "\n")?;
            page.push("\n")?;
        }
    }
    labels.legend(analysis, page)
}

struct Drawing<'a> {
    analysis: &'a PackedAnalysis,
    labels: &'a Labels<'a>,
    /// Where each value is spelled out. The others get a block.
    homes: FxHashMap<ValueId, Place>,
    needs_tag: FxHashSet<ValueId>,
    tags: FxHashMap<ValueId, usize>,
    has_block: FxHashSet<ValueId>,
    waiting: VecDeque<ValueId>,
    /// Those of the present block so far.
    lines: usize,
}

impl<'a> Drawing<'a> {
    fn new(analysis: &'a PackedAnalysis, labels: &'a Labels<'a>) -> Self {
        let mut drawing = Self {
            analysis,
            labels,
            homes: FxHashMap::default(),
            needs_tag: FxHashSet::default(),
            tags: FxHashMap::default(),
            has_block: FxHashSet::from_iter([ROOT]),
            waiting: VecDeque::from([ROOT]),
            lines: 0,
        };
        drawing.find_homes();
        drawing
    }

    /// Searches breadth first; values that are only mentioned come last.
    fn find_homes(&mut self) {
        let mut seen = FxHashSet::from_iter([ROOT]);
        let (mut open, mut mentioned) = (VecDeque::from([ROOT]), Vec::new());
        loop {
            while let Some(id) = open.pop_front() {
                let owner = self.homes.get(&id).copied();
                mentioned.extend(self.arguments_without_name(id, owner));
                for (index, _, part) in self.parts(id) {
                    if seen.insert(part) {
                        self.homes.insert(part, (id, index));
                        open.push_back(part);
                    } else if self.analysis[part].constant().is_some() {
                        mentioned.extend(self.arguments_without_name(part, Some((id, index))));
                    } else {
                        self.needs_tag.insert(part);
                    }
                }
            }
            let Some(id) = mentioned.pop() else { return };
            self.needs_tag.insert(id);
            open.extend(seen.insert(id).then_some(id));
        }
    }

    /// The features in the order of a plain matrix, and then the elements, each with its index.
    fn parts(&self, id: ValueId) -> Vec<(usize, Option<Symbol>, ValueId)> {
        let analysis = self.analysis;
        let facts = analysis[id].facts.iter().enumerate();
        let mut parts = Vec::from_iter(facts.filter_map(|(index, (_, fact))| match *fact {
            PackedFact::Feature(name, part) => Some((index, Some(name), part)),
            PackedFact::Member(member) => Some((index, None, member)),
            _ => None,
        }));
        let predicate = parts
            .iter()
            .find(|it| it.1.is_some_and(|it| it.as_str() == "PRED"));
        let form = predicate.and_then(|it| analysis[it.2].facts.first());
        let arguments = Vec::from_iter(form.into_iter().flat_map(|it| it.1.targets()));
        // All values of one feature stay together, in the place of the first.
        let mut orders = FxHashMap::default();
        parts.sort_by_cached_key(|&(_, name, part)| {
            let order = name.map(|name| {
                let position = arguments.iter().position(|&argument| argument == part);
                *(orders.entry(name))
                    .or_insert_with(|| row_order(name, self.has_parts(part), position))
            });
            (name.is_none(), order, name)
        });
        parts
    }

    fn has_parts(&self, id: ValueId) -> bool {
        let mut facts = self.analysis[id].facts.iter();
        facts.any(|it| matches!(it.1, PackedFact::Feature(..) | PackedFact::Member(_)))
    }

    /// The one feature of the form's owner that has this value wherever the form is.
    fn argument_name(
        &self,
        argument: ValueId,
        form: FormulaId,
        at: Option<Place>,
    ) -> Option<Symbol> {
        let (owner, index) = at?;
        let owner = &self.analysis[owner];
        let mut features = owner
            .facts
            .iter()
            .filter_map(|(context, fact)| match *fact {
                PackedFact::Feature(name, part) if part == argument => Some((*context, name)),
                _ => None,
            });
        let (context, name) = features.next().filter(|_| features.next().is_none())?;
        (owner.is_covered_by(context) || [form, owner.facts[index].0].contains(&context))
            .then_some(name)
    }

    fn arguments_without_name(&self, id: ValueId, at: Option<Place>) -> Vec<ValueId> {
        let facts = self.analysis[id].facts.iter();
        let forms = facts.filter(|it| matches!(it.1, PackedFact::Form(_)));
        let arguments = forms.flat_map(|(context, form)| {
            (form.targets()).filter(move |&it| self.argument_name(it, *context, at).is_none())
        });
        arguments.collect()
    }

    fn tag(&mut self, id: ValueId) -> String {
        if !self.homes.contains_key(&id) && self.has_block.insert(id) {
            self.waiting.push_back(id);
        }
        let next = self.tags.len() + 1;
        format!("[{}]", self.tags.entry(id).or_insert(next))
    }

    fn label(&self, (id, index): Place) -> String {
        let context = self.analysis[id].facts[index].0;
        match self.analysis[id].is_covered_by(context) {
            true => String::new(),
            false => self.labels.label(context),
        }
    }

    fn cell(
        &mut self,
        id: ValueId,
        place: Place,
        depth: usize,
        page: &Page,
    ) -> Result<Vec<String>, LimitHit> {
        self.lines += 1;
        page.check(self.lines * LINE_BYTES)?;
        if self.analysis[id].constant().is_some() && !self.needs_tag.contains(&id) {
            return Ok(self.own_lines(id, Some(place)));
        }
        if self.homes.get(&id) == Some(&place) {
            if depth < MAX_DEPTH || !self.has_parts(id) {
                return self.spell_out(id, depth, page);
            }
            self.homes.remove(&id);
            self.needs_tag.insert(id);
        }
        Ok(vec![self.tag(id)])
    }

    /// What the value is, apart from its parts.
    fn own_lines(&mut self, id: ValueId, at: Option<Place>) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, (context, fact)) in self.analysis[id].facts.iter().enumerate() {
            let mut value = Value::default();
            match fact {
                PackedFact::Atom(atom) => value.atom = Some(*atom),
                PackedFact::Excluded(atom) => value.excluded.push(*atom),
                PackedFact::Form(form) => value.form = Some(form.clone()),
                PackedFact::Feature(..) | PackedFact::Member(_) => continue,
            }
            let text = simple_value(&value, |argument| {
                match self.argument_name(argument, *context, at) {
                    Some(name) => name.to_string(),
                    None => self.tag(argument),
                }
            });
            lines.push(self.label((id, index)) + &escape_terminal(&text));
        }
        lines
    }

    fn spell_out(
        &mut self,
        id: ValueId,
        depth: usize,
        page: &Page,
    ) -> Result<Vec<String>, LimitHit> {
        let tag = self.needs_tag.contains(&id).then(|| self.tag(id) + " ");
        let own = self.own_lines(id, self.homes.get(&id).copied());
        let (mut features, mut members) = (Vec::<(&str, Vec<String>)>::new(), Vec::new());
        for (index, name, part) in self.parts(id) {
            let cell = self.cell(part, (id, index), depth + 1, page)?;
            let lines = hanging(&self.label((id, index)), cell);
            match (name.map(Symbol::as_str), features.last_mut()) {
                (None, _) => members.extend(lines),
                (Some(name), Some(last)) if last.0 == name => last.1.extend(lines),
                (Some(name), _) => features.push((name, lines)),
            }
        }
        let lines = match (own.is_empty(), features.is_empty(), members.is_empty()) {
            (true, true, true) => vec!["[]".into()],
            (false, true, true) => own,
            (true, true, false) => fenced(members, CURLY),
            _ => {
                features.insert(0, ("", own));
                features.push(("", fenced(members, CURLY)));
                rows(features)
            }
        };
        Ok(hanging(&tag.unwrap_or_default(), lines))
    }
}
