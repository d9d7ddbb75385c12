//! The account of one verdict, from an operator down to the matches and misses of its patterns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evaluator;
use super::joins::Join;
use super::matcher::Matcher;
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Predicate};
use crate::kb::{Id, Name};
use crate::progress::{Progress, Stopped};
use crate::query::{Assignment, Claim, DomainElement, Miss, PatternMatch, Support, Why, WhyStep};
use crate::time::{Intervals, Time};

/// Each `between` looks both ways, so nesting them doubles the account.
const MAX_STEPS: usize = 1000;

/// A step of an account that is yet to be worked out.
struct OpenStep {
    formula: FormulaId,
    at: Time,
    depth: usize,
}

impl Evaluator {
    /// When each part of the query holds of `head`.
    pub fn why(&self, head: &[Name], progress: &Progress) -> Result<Why, Stopped> {
        let mut why = Why {
            query: self.plan.logical.query.clone(),
            head: head.to_vec(),
            times: Vec::new(),
            closest: Vec::new(),
            measured: FxHashMap::default(),
        };
        let mut matcher = Matcher::new(self, progress);
        matcher.start(head)?;
        for id in (0..self.query().formulas.len()).map(FormulaId::new) {
            let times = matcher.when_holds(id)?;
            let mut closest = times.clone();
            match self.query()[id] {
                Formula::Pattern(_) if times.is_empty() => {
                    closest =
                        self.when_closest(self.plan.logical.conditions(id), head, progress)?;
                }
                Formula::Latest {
                    property, subject, ..
                } => {
                    why.measured
                        .insert(id, matcher.when_has_value(subject, property));
                }
                _ => {}
            }
            why.times.push(times);
            why.closest.push(closest);
        }
        why.close_in();
        Ok(why)
    }

    /// When the most atoms of `pattern` match together. A comparison that fails comes closer when
    /// there is a value to compare.
    fn when_closest(
        &self,
        pattern: &[Condition],
        head: &[Name],
        progress: &Progress,
    ) -> Result<Intervals, Stopped> {
        let atoms = self.query().in_growing_order(pattern);
        let mut closest = Intervals::always();
        for (position, atom) in atoms.iter().enumerate() {
            let times = self.when_pattern_matches(&atoms[..=position], head, progress)?;
            if !times.is_empty() {
                closest = times;
                continue;
            }

            if let Predicate::Value(property, subject, ..) = atom.predicate
                && self.query().is_given(subject)
            {
                let mut matcher = Matcher::new(self, progress);
                matcher.start(head)?;
                let measured = closest.intersection(&matcher.when_has_value(subject, property));
                if !measured.is_empty() {
                    closest = measured;
                }
            }
            break;
        }
        if closest.is_always() {
            return Ok(Intervals::default());
        }
        Ok(closest)
    }

    fn when_pattern_matches(
        &self,
        pattern: &[Condition],
        head: &[Name],
        progress: &Progress,
    ) -> Result<Intervals, Stopped> {
        let join = Join::new(self.query(), pattern);
        let mut matcher = Matcher::new(self, progress);
        matcher.start(head)?;
        matcher.when_matches(&join)
    }

    /// The account of `formula` at one time, depth first.
    pub fn why_steps(
        &self,
        why: &Why,
        formula: FormulaId,
        at: Time,
        progress: &Progress,
    ) -> Result<Vec<WhyStep>, Stopped> {
        let mut steps = Vec::new();
        let mut stack = vec![OpenStep {
            formula,
            at,
            depth: 0,
        }];
        while steps.len() < MAX_STEPS
            && let Some(OpenStep { formula, at, depth }) = stack.pop()
        {
            let (mut support, parts) = why.support(formula, at);
            if let Formula::Pattern(_) = self.query()[formula] {
                let pattern = self.plan.logical.conditions(formula);
                support = Support::Match(self.best_match(pattern, &why.head, at, progress)?);
            }
            steps.push(WhyStep {
                depth,
                formula,
                at,
                holds: why.times(formula).contains(at),
                support,
            });

            let depth = depth + 1;
            for (formula, at) in parts.into_iter().rev() {
                stack.push(OpenStep { formula, at, depth });
            }
        }
        Ok(steps)
    }

    /// A match of `pattern`. Failing that, takes in one atom after the other, for as long as they
    /// match together.
    fn best_match(
        &self,
        pattern: &[Condition],
        head: &[Name],
        at: Time,
        progress: &Progress,
    ) -> Result<PatternMatch, Stopped> {
        let mut best = PatternMatch {
            assignments: Vec::new(),
            miss: None,
            saved: Vec::new(),
        };
        if let Some(whole) = self.witness(pattern, head, at, progress)? {
            best.assignments = whole;
        } else {
            let atoms = self.query().in_growing_order(pattern);
            for (position, &condition) in atoms.iter().enumerate() {
                let taken = &atoms[..=position];
                if let Some(found) = self.witness(taken, head, at, progress)? {
                    best.assignments = found;
                    continue;
                }
                let is_lasting = self.when_pattern_matches(taken, head, progress)?.is_empty();
                let times = if is_lasting {
                    Intervals::always()
                } else {
                    Intervals::point(at)
                };
                let terms = individuals(&condition, head, &best.assignments);
                best.miss = Some(Miss {
                    condition,
                    is_lasting,
                    tried: self.tried_for(
                        &condition,
                        &atoms[..position],
                        head,
                        &times,
                        progress,
                    )?,
                    instead: self.in_place_of(&condition, &terms.unwrap_or_default(), at),
                });
                break;
            }
        }

        let telling: Vec<Condition> = match &best.miss {
            Some(miss) => vec![miss.condition],
            None => pattern.iter().filter(|own| !own.negated).copied().collect(),
        };
        for condition in telling {
            if let Predicate::Saved(saved, _) = condition.predicate
                && let Some(terms) = individuals(&condition, head, &best.assignments)
            {
                let saved = &self.saved[saved.index()];
                let why = saved.why(&terms, progress)?;
                let steps = saved.why_steps(&why, why.query.root(), at, progress)?;
                best.saved.push((why, steps));
            }
        }
        Ok(best)
    }

    /// How many elements the one variable of `missed` can stand for in the matches that `before`
    /// has within `times`.
    fn tried_for(
        &self,
        missed: &Condition,
        before: &[Condition],
        head: &[Name],
        times: &Intervals,
        progress: &Progress,
    ) -> Result<Option<usize>, Stopped> {
        let join = Join::new(self.query(), before);
        let mut starts = join.subpatterns.iter().flat_map(|own| &own.starts);
        let Some(step) = starts.find(|step| missed.arguments() == [step.variable.into()]) else {
            return Ok(None);
        };

        let mut matcher = Matcher::new(self, progress);
        matcher.start(head)?;
        let times = times.intersection(&matcher.when_matches(&join)?);
        let mut tried = FxHashSet::default();
        for prospect in matcher.prospects(step) {
            if !matcher
                .attempt(step, prospect)?
                .intersection(&times)
                .is_empty()
            {
                tried.insert(prospect.element);
            }
        }
        Ok(Some(tried.len()))
    }

    /// What holds of the individuals `terms` that makes `condition` fail.
    fn in_place_of(&self, condition: &Condition, terms: &[Name], at: Time) -> Vec<Claim> {
        match (condition.predicate, terms) {
            (Predicate::Value(property, ..), &[name]) => {
                let Some(individual) = self.named.individual(name) else {
                    return Vec::new();
                };
                let values = individual.values.iter();
                values
                    .filter(|value| value.property == property && value.times.contains(at))
                    .map(|value| Claim::Value(name, property, value.literal))
                    .collect()
            }
            (Predicate::Class(class, _), &[name]) if condition.negated => {
                vec![Claim::Member(name, class)]
            }
            (Predicate::Property(property, _), &[subject, object]) if condition.negated => {
                vec![Claim::Related(subject, property, object)]
            }
            _ => Vec::new(),
        }
    }
}

/// What the terms of `condition` stand for, if each is an individual.
fn individuals(condition: &Condition, head: &[Name], matched: &[Assignment]) -> Option<Vec<Name>> {
    let individual = |&term: &Argument| match term {
        Argument::Individual(name) => Some(name),
        Argument::Variable(variable) if variable.index() < head.len() => {
            Some(head[variable.index()])
        }
        Argument::Variable(_) => match matched.iter().find(|own| own.argument == term)?.element {
            DomainElement::Named(name) => Some(name),
            DomainElement::Anonymous { .. } => None,
        },
    };
    condition.arguments().iter().map(individual).collect()
}
