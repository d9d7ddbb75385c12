//! The account of one verdict of a query, down to the facts that were stated.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::explanation::some_justifications;
use super::{Algorithm, Answers, Claim, Debugger, Question, Support, Why, WhyStep};
use crate::kb::query::FormulaId;
use crate::kb::{Axiom, AxiomId, Expr, Kb};
use crate::progress::{Progress, Stopped};
use crate::time::{Intervals, Time};

/// Each claim takes a search for a justification, so only those near the top are traced.
const MOST_TRACED: usize = 40;

/// Why a part of a query holds or fails at one time.
#[derive(Debug)]
pub struct Account {
    /// Holds the classes that the steps speak of.
    pub kb: Arc<Kb>,
    pub why: Arc<Why>,
    pub steps: Vec<WhyStep>,
    /// For a claim at a time, the facts in one of its justifications.
    sources: FxHashMap<(Claim, Time), Vec<AxiomId>>,
}

impl Account {
    /// `answers` must have been found in this state, and `why` by them.
    pub fn new(
        debugger: &Debugger,
        answers: &Answers,
        why: Arc<Why>,
        part: FormulaId,
        at: Time,
        progress: &Progress,
    ) -> Result<Account, Stopped> {
        let steps = answers.evaluator.why_steps(&why, part, at, progress)?;
        let mut claims = Vec::new();
        gather_claims(&steps, &mut claims);

        let mut kb = Kb::clone(&answers.parsed.kb);
        let mut sources = FxHashMap::default();
        for (claim, at) in claims {
            if sources.len() < MOST_TRACED && !sources.contains_key(&(claim, at)) {
                let fact = Account::fact(&mut kb, claim, at);
                let question = Question::adopt(debugger, &kb, &fact);
                sources.insert((claim, at), stated_facts(debugger, &question, progress)?);
            }
        }
        Ok(Account {
            kb: Arc::new(kb),
            why,
            steps,
            sources,
        })
    }

    /// The stated facts that `claim` follows from; none if it was not traced.
    pub fn sources(&self, claim: Claim, at: Time) -> &[AxiomId] {
        self.sources.get(&(claim, at)).map_or(&[], Vec::as_slice)
    }

    /// `claim` as something that can be asked about. Its expressions are added to `kb`.
    pub fn fact(kb: &mut Kb, claim: Claim, at: Time) -> Axiom {
        let (individual, class) = match claim {
            Claim::Member(name, class) => (name, class),
            Claim::Successor(name, property, filler) => {
                (name, kb.expr(Expr::Some(property, filler)))
            }
            Claim::Related(name, property, object) => (name, kb.has_value(property, object)),
            Claim::Value(name, property, value) => (name, kb.expr(Expr::HasData(property, value))),
        };
        let times = if kb.has_timed_facts() {
            Intervals::point(at)
        } else {
            Intervals::always()
        };
        Axiom::Fact {
            individual,
            class,
            when: kb.when(times),
        }
    }
}

/// In the order in which they are read.
fn gather_claims(steps: &[WhyStep], claims: &mut Vec<(Claim, Time)>) {
    for step in steps {
        if let Support::Match(matched) = &step.support {
            claims.extend(matched.claims().map(|claim| (claim, step.at)));
            for (_, steps) in &matched.saved {
                gather_claims(steps, claims);
            }
        }
    }
}

/// The facts in the first justification of `question`.
fn stated_facts(
    debugger: &Debugger,
    question: &Question,
    progress: &Progress,
) -> Result<Vec<AxiomId>, Stopped> {
    let mut axioms =
        some_justifications(debugger, question, 1, Algorithm::Auto, progress)?.concat();
    axioms.retain(|&axiom| matches!(debugger.kb()[axiom], Axiom::Fact { .. }));
    Ok(axioms)
}
