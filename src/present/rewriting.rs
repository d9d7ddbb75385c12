//! The rewriting of a query, step by step.

use std::sync::Arc;

use super::{Document, Line, Part, Tone, count, grouped};
use crate::debugger::{
    Case, Demand, Existential, Filter, FilteredQuery, Leaf, LeafId, Rewriting, Rewritten,
};
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Predicate, Query};
use crate::kb::{Expr, Id, Kb};

/// How many cases of a leaf are shown. A large terminology gives thousands.
const CASES_SHOWN: usize = 8;
/// How many of the existentials that spoil one case are shown.
const SPOILERS_SHOWN: usize = 4;

/// The operators over numbered patterns, and then the steps that rewrite each pattern.
pub fn document(rewritten: &Rewritten) -> Document {
    let mut kb = Kb::clone(&rewritten.kb);
    let mut lines = Vec::new();
    for rewriting in with_saved(&rewritten.rewriting) {
        let writer = RewritingWriter {
            kb: &mut kb,
            rewriting,
            lines: &mut lines,
            defined: Vec::new(),
        };
        writer.write();
    }

    for &property in &rewritten.exposed {
        let line = Line::faint("A chain or a temporal axiom feeds ").then(Part::Role(property));
        lines.push(
            line.then(". This holds only for facts that bring no anonymous element into it."),
        );
    }
    Document {
        kb: Arc::new(kb),
        lines,
    }
}

/// `rewriting`, and then those of the saved queries in its braces, each once.
pub fn with_saved(rewriting: &Rewriting) -> Vec<&Rewriting> {
    let mut all = vec![rewriting];
    let mut next = 0;
    while let Some(&user) = all.get(next) {
        next += 1;
        for saved in &user.saved {
            if !all.iter().any(|own| Arc::ptr_eq(&own.query, &saved.query)) {
                all.push(saved);
            }
        }
    }
    all
}

/// The patterns of `query` in reading order. Of several that are the same, the first.
pub fn patterns(query: &Query) -> Vec<FormulaId> {
    let mut patterns: Vec<FormulaId> = Vec::new();
    for (id, _) in query.outline() {
        let is_new = patterns.iter().all(|&known| query[known] != query[id]);
        if matches!(query[id], Formula::Pattern(_)) && is_new {
            patterns.push(id);
        }
    }
    patterns
}

/// `?x` or `p1`
pub fn term(query: &Query, term: Argument) -> Part {
    match term {
        Argument::Variable(variable) => format!("?{}", query.variables[variable.index()]).into(),
        Argument::Individual(name) => Part::Title(name),
    }
}

/// `{ A(?x), @1(?x), ?x = ?y }`
pub fn filtered_query(query: &Arc<Query>, filtered: &FilteredQuery) -> Line {
    let mut atoms = atoms(query, &filtered.conditions, &filtered.demands);
    for &[one, other] in &filtered.equalities {
        atoms.push(vec![term(query, one), " = ".into(), term(query, other)]);
    }
    Line::new(in_braces(atoms))
}

fn atoms(query: &Arc<Query>, conditions: &[Condition], demands: &[Demand]) -> Vec<Vec<Part>> {
    let condition = |&condition: &Condition| vec![Part::Condition(query.clone(), condition)];
    let demands = demands.iter().map(|&own| demand(query, own));
    conditions.iter().map(condition).chain(demands).collect()
}

/// `@1(?x)`
fn demand(query: &Query, Demand { parent, leaf }: Demand) -> Vec<Part> {
    let opening = format!("@{}(", leaf.index() + 1);
    vec![opening.into(), term(query, parent), ")".into()]
}

fn in_braces(atoms: Vec<Vec<Part>>) -> Vec<Part> {
    [
        vec!["{ ".into()],
        atoms.join(&Part::from(", ")),
        vec![" }".into()],
    ]
    .concat()
}

struct RewritingWriter<'a> {
    kb: &'a mut Kb,
    rewriting: &'a Rewriting,
    lines: &'a mut Vec<Line>,
    /// The leaves whose cases have been listed.
    defined: Vec<LeafId>,
}

impl RewritingWriter<'_> {
    fn write(mut self) {
        let query = &self.rewriting.query;
        let patterns = patterns(query);
        self.lines.push(Line::new([Part::Query(query.clone())]));
        self.lines.push(Line::blank());

        let is_one_pattern = patterns == [query.root()];
        if !is_one_pattern {
            self.operators(&patterns);
        }
        for (number, &pattern) in (1..).zip(&patterns) {
            let subject = if is_one_pattern {
                "It".into()
            } else {
                format!("P{number}")
            };
            self.union(&subject, self.rewriting.of(pattern));
        }
    }

    /// The temporal form: the query with a number for each pattern.
    fn operators(&mut self, patterns: &[FormulaId]) {
        let query = &self.rewriting.query;
        let heading = "The operators stay, and work on the times at which each pattern holds";
        self.lines.push(Line::heading(heading));
        for (id, depth) in query.outline() {
            let part = match patterns.iter().position(|&own| query[own] == query[id]) {
                Some(position) => format!("P{}", position + 1).into(),
                None => Part::Operator(query.clone(), id),
            };
            self.lines.push(Line::new([part]).at(depth + 1));
        }
        self.lines.push(Line::blank());
    }

    fn union(&mut self, subject: &str, union: &[FilteredQuery]) {
        let query = &self.rewriting.query;
        let which = match union.len() {
            1 => "this".into(),
            length => format!("one of these {length}"),
        };
        let heading = format!("{subject} holds when {which} has a match among named individuals");
        self.lines.push(Line::heading(heading));

        for (number, filtered) in (1..).zip(union) {
            let line = filtered_query(query, filtered);
            self.lines.push(line.after(format!("{number}. ")).at(1));
            if let Some(step) = filtered.step {
                self.step(step.from + 1, step.leaf);
            }
        }
        self.lines.push(Line::blank());
    }

    /// What was done to the query of this `number`, and what the new demand means.
    fn step(&mut self, number: usize, id: LeafId) {
        let query = &self.rewriting.query;
        let leaf = &self.rewriting[id];
        let variable = Argument::from(leaf.shape.variable);
        let opening = Line::faint(format!("from {number}, with ")).then(term(query, variable));
        let line = match leaf.shape.parent {
            Some(parent) => opening
                .then(" an anonymous successor of ")
                .then(term(query, parent)),
            None => opening.then(" now the individual that an anonymous match lies below"),
        };
        self.lines.push(line.at(2));
        if self.defined.contains(&id) {
            return;
        }
        self.defined.push(id);

        let parent = leaf.shape.parent.unwrap_or(variable);
        let name = Line::new(demand(query, Demand { parent, leaf: id }));
        let cases = count(leaf.cases.len(), "case");
        self.lines
            .push(name.then(format!(" holds in {cases}")).at(2));
        for case in leaf.cases.iter().take(CASES_SHOWN) {
            self.case(leaf, case, parent);
        }
        self.more(leaf.cases.len(), CASES_SHOWN, 3);
    }

    fn case(&mut self, leaf: &Leaf, case: &Case, parent: Argument) {
        let atom = self.existential(case.existential, parent);
        self.lines.push(Line::new([atom]).at(3));
        for &spoiler in case.unless.iter().take(SPOILERS_SHOWN) {
            let atom = self.existential(spoiler, parent);
            self.lines.push(Line::words("and not ").then(atom).at(4));
        }
        self.more(case.unless.len(), SPOILERS_SHOWN, 4);
        if let Some(filter) = self.filter(leaf, case.existential, parent) {
            self.lines.push(filter.at(4));
        }
    }

    fn more(&mut self, total: usize, shown: usize, depth: usize) {
        if total > shown {
            let line = Line::words(format!("and {} more", grouped(total - shown)));
            self.lines.push(line.tone(Tone::Faint).at(depth));
        }
    }

    /// `(r some C)(?x)`
    fn existential(&mut self, existential: Existential, parent: Argument) -> Part {
        let Existential { property, filler } = existential;
        let predicate = Predicate::Class(self.kb.expr(Expr::Some(property, filler)), parent);
        let negated = false;
        Part::Condition(
            self.rewriting.query.clone(),
            Condition { negated, predicate },
        )
    }

    /// `filter: if { r(?x, ?y), C(?y) }, then one such ?y has { not D(?y) }`
    fn filter(&self, leaf: &Leaf, existential: Existential, parent: Argument) -> Option<Line> {
        let query = &self.rewriting.query;
        let Existential { property, filler } = existential;
        let child = Argument::from(leaf.shape.variable);
        match leaf.filter {
            Filter::Needless => None,
            Filter::Unnamed => Some(Line::words("filter: no named successor satisfies this")),
            Filter::Typical => {
                let satisfying = [
                    Predicate::Property(property, [parent, child]),
                    Predicate::Class(filler, child),
                ];
                let negated = false;
                let satisfying = satisfying.map(|predicate| Condition { negated, predicate });

                // The positive atoms follow from the existential.
                let mut negations = leaf.shape.conditions.clone();
                negations.retain(|condition| condition.negated);
                let below = leaf.shape.below.iter();
                let parent = child;
                let demands: Vec<Demand> = below.map(|&leaf| Demand { parent, leaf }).collect();
                let line = Line::words("filter: if ")
                    .then_all(in_braces(atoms(query, &satisfying, &[])))
                    .then(", one such ")
                    .then(term(query, child))
                    .then(" has ")
                    .then_all(in_braces(atoms(query, &negations, &demands)));
                Some(line)
            }
        }
    }
}
