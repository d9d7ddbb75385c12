//! Finds the times at which a pattern matches, by binding its variables in the order of a [`Join`].

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::joins::{Join, JoinStep, Subpattern};
use super::unfolding::{ElementRef, Prospect, Unfolding};
use crate::kb::query::{Argument, Condition, Variable};
use crate::kb::{Id, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::canonical::ElementKind;
use crate::time::Intervals;

/// How many bindings are tried between two looks at whether to stop.
const CHECK_EVERY: usize = 256;

/// The state of one thread's search. What it learns for one tuple serves for the next.
pub struct Matcher<'a> {
    pub evaluator: &'a Evaluator,
    pub unfolding: Unfolding<'a>,
    /// For each saved query that stands as an atom.
    pub saved: Vec<Matcher<'a>>,
    progress: &'a Progress,
    /// By variable. The entries of variables that are not bound mean nothing.
    bindings: Vec<ElementRef>,
    /// By the address of a subpattern, which outlives the matcher.
    memo: FxHashMap<(*const Subpattern, MemoKey), Intervals>,
    tried: usize,
}

/// All that the result of a subpattern depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum MemoKey {
    Nothing,
    Named(Name),
    Kind(ElementKind),
}

impl<'a> Matcher<'a> {
    pub fn new(evaluator: &'a Evaluator, progress: &'a Progress) -> Matcher<'a> {
        let variables = evaluator.query().variables.len();
        let saved = evaluator.saved.iter();
        Matcher {
            evaluator,
            saved: saved.map(|saved| Matcher::new(saved, progress)).collect(),
            unfolding: Unfolding::new(evaluator),
            progress,
            bindings: vec![ElementRef::Named(Name::THING); variables],
            memo: FxHashMap::default(),
            tried: 0,
        }
    }

    /// Binds the first head variables, and forgets what was unfolded.
    pub fn start(&mut self, head: &[Name]) -> Result<(), Stopped> {
        self.unfolding.clear();
        for (position, &name) in head.iter().enumerate() {
            self.bind_head(Variable::new(position), name);
        }
        self.tick()
    }

    pub fn bind_head(&mut self, variable: Variable, name: Name) {
        self.bindings[variable.index()] = self.unfolding.named(name);
    }

    /// What `term` stands for at present.
    pub fn element(&self, term: Argument) -> ElementRef {
        match term {
            Argument::Variable(variable) => self.bindings[variable.index()],
            Argument::Individual(name) => self.unfolding.named(name),
        }
    }

    /// When `join` matches with the present bindings.
    pub fn when_matches(&mut self, join: &'a Join) -> Result<Intervals, Stopped> {
        let times = self.when_all_hold(&join.checks)?;
        self.narrow(times, &join.subpatterns)
    }

    /// The elements to try for the variable of `step`.
    pub fn prospects(&mut self, step: &JoinStep) -> Vec<Prospect> {
        match step.route {
            Some(route) => {
                let from = self.element(route.from);
                self.unfolding.neighbours(from, route, &step.then.checks)
            }
            None => self.unfolding.everything(),
        }
    }

    /// When the rest of `step` matches with its variable bound to `prospect`, as it then stays.
    pub fn attempt(
        &mut self,
        step: &'a JoinStep,
        prospect: Prospect,
    ) -> Result<Intervals, Stopped> {
        self.tick()?;
        self.bindings[step.variable.index()] = prospect.element;
        let times = self.when_all_hold(&step.then.checks)?;
        if times.is_empty() {
            return Ok(times);
        }
        let times = self.unfolding.while_present(prospect, times);
        self.narrow(times, &step.then.subpatterns)
    }

    fn when_all_hold(&mut self, checks: &[Condition]) -> Result<Intervals, Stopped> {
        let mut times = Intervals::always();
        // The atom that led here comes first as a rule, and is the one least likely to fail.
        for check in checks.iter().rev() {
            let holds = self.when_atom_holds(check.predicate)?;
            times = if check.negated {
                times.difference(&holds)
            } else {
                times.intersection(&holds)
            };
            if times.is_empty() {
                break;
            }
        }
        Ok(times)
    }

    /// Those of `times` at which all `subpatterns` match.
    fn narrow(
        &mut self,
        mut times: Intervals,
        subpatterns: &'a [Subpattern],
    ) -> Result<Intervals, Stopped> {
        for subpattern in subpatterns {
            if times.is_empty() {
                break;
            }
            times = times.intersection(&self.recall_or_search(subpattern)?);
        }
        Ok(times)
    }

    fn recall_or_search(&mut self, subpattern: &'a Subpattern) -> Result<Intervals, Stopped> {
        let Some(key) = self.memo_key(subpattern) else {
            return self.search(subpattern);
        };
        let key = (std::ptr::from_ref(subpattern), key);
        if let Some(times) = self.memo.get(&key) {
            return Ok(times.clone());
        }
        let times = self.search(subpattern)?;
        self.memo.insert(key, times.clone());
        Ok(times)
    }

    /// The times of all matches of `subpattern`.
    fn search(&mut self, subpattern: &'a Subpattern) -> Result<Intervals, Stopped> {
        let mut found = Vec::new();
        for step in &subpattern.starts {
            // What displaces a redundant successor passes every positive check that it does.
            let may_be_redundant = step.is_positive_leaf();
            for mut prospect in self.prospects(step) {
                if may_be_redundant {
                    prospect = prospect.even_if_redundant();
                }
                let times = self.attempt(step, prospect)?;
                if times.is_always() {
                    return Ok(times);
                }
                found.extend(times.iter());
            }
        }
        Ok(found.into_iter().collect())
    }

    /// None where the result is not worth keeping, or depends on too much.
    fn memo_key(&self, subpattern: &Subpattern) -> Option<MemoKey> {
        let anchor = match subpattern.anchors[..] {
            [] => return Some(MemoKey::Nothing),
            [only] => only,
            _ => return None,
        };
        match self.bindings[anchor.index()] {
            ElementRef::Named(name) => {
                let mut starts = subpattern.starts.iter();
                let is_deep = starts.any(|step| !step.then.subpatterns.is_empty());
                let is_in_head = self.evaluator.query().is_given(anchor.into());
                (is_deep || !is_in_head).then_some(MemoKey::Named(name))
            }
            ElementRef::Anonymous(id) => {
                let kind = self.unfolding[id].kind;
                subpattern.only_descends.then_some(MemoKey::Kind(kind))
            }
        }
    }

    fn tick(&mut self) -> Result<(), Stopped> {
        self.tried += 1;
        if self.tried % CHECK_EVERY == 1 {
            self.progress.check()?;
        }
        Ok(())
    }
}
