//! Tracing: works back from a goal to every inference that can take part in deriving it.
//!
//! The saturation keeps conclusions and not their reasons. As in ELK's goal-directed tracing, a
//! context is run again, with a recorder, when one of its conclusions is first asked about. With
//! the axioms of the example in [`index`](super::index):
//!
//! ```text
//! Endocarditis ⊑ HeartDisease                by the second axiom, from
//!   Endocarditis ⊑ (∃hasLocation.Heart)⁻     by R∃⁺, from
//!     Endocarditis –hasLocation→ Heart       by R∃⁻, from
//!       Endocarditis ⊑ (∃hasLocation.Heart)⁺ by the first axiom
//!     Heart ⊑ Heart                          by R₀
//! ```
//!
//! Each line becomes a fact of an [`InferenceGraph`](crate::reason::InferenceGraph), with every
//! inference that concludes it and not only the first.

mod timed;
mod wording;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::timed::Axes;
use self::wording::Statements;
use super::Model;
use super::goal::Check;
use super::index::{Atom, Context, Relation};
use super::saturation::{Conclusion, Derivation, Premise, Scratch};
use super::temporal::{Completion, EntryId};
use crate::kb::{AxiomId, Id, Name, When};
use crate::progress::{Progress, Stopped};
use crate::reason::{FactId, Inference};

/// What a fact of the graph says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Claim {
    Goal,
    /// The check at this position passes.
    Check(usize),
    Timeless(Premise),
    /// The entry holds throughout this segment of its time axis.
    At(EntryId, usize),
    /// The entry holds in some segment from `near` to `far`.
    Somewhere {
        entry: EntryId,
        near: usize,
        far: usize,
    },
}

/// A breadth-first walk from the goal through the premises of its inferences.
pub struct Tracer<'a> {
    model: &'a Model,
    completion: &'a Completion<'a>,
    checks: Vec<Check>,
    axes: Axes<'a>,
    /// By fact. Those past `current` are still to be traced.
    claims: Vec<Claim>,
    facts: FxHashMap<Claim, FactId>,
    /// The fact whose inferences are being listed.
    current: FactId,
    inferences: Vec<Inference>,
    /// For each context met so far, its derivations sorted by conclusion.
    replays: FxHashMap<Context, Vec<(Conclusion, Derivation)>>,
    scratch: Scratch,
}

impl<'a> Tracer<'a> {
    pub fn new(model: &'a Model, checks: Vec<Check>, completion: &'a Completion<'a>) -> Tracer<'a> {
        Tracer {
            model,
            completion,
            axes: Axes::new(model, &checks, completion),
            checks,
            claims: vec![Claim::Goal],
            facts: FxHashMap::default(),
            current: FactId::GOAL,
            inferences: Vec::new(),
            replays: FxHashMap::default(),
            scratch: Scratch::default(),
        }
    }

    /// The checks are the first premises that are met, so their facts follow the goal.
    pub fn fact_of_check(position: usize) -> FactId {
        FactId::new(FactId::GOAL.index() + 1 + position)
    }

    pub fn run(mut self, progress: &Progress) -> Result<(Vec<Inference>, Statements), Stopped> {
        while let Some(&claim) = self.claims.get(self.current.index()) {
            if self.current.index().is_multiple_of(64) {
                progress.check()?;
            }
            match claim {
                Claim::Goal => self.goal(),
                Claim::Check(position) => match self.checks[position] {
                    Check::Subsumption(context, atom) => self.subsumption(context, atom),
                    Check::Membership(individual, atom, when) => {
                        self.membership(individual, atom, when);
                    }
                },
                Claim::Timeless(Premise::Derived(context, conclusion)) => {
                    self.conclusion(context, conclusion);
                }
                Claim::Timeless(Premise::SubRelation(sub, sup)) => self.sub_relation(sub, sup),
                Claim::At(entry, segment) => self.at(entry, segment),
                Claim::Somewhere { entry, near, far } => self.somewhere(entry, near, far),
            }
            self.current = FactId::new(self.current.index() + 1);
        }
        let statements = Statements::new(&self.claims, self.completion, &self.axes);
        Ok((self.inferences, statements))
    }

    /// Notes an inference of the current fact, and queues the premises that are new.
    fn infer(&mut self, premises: impl IntoIterator<Item = Claim>, axiom: Option<AxiomId>) {
        let is_trivial =
            |claim: &Claim| matches!(claim, Claim::Timeless(premise) if premise.is_trivial());
        let premises: SmallVec<_> = premises
            .into_iter()
            .filter(|claim| !is_trivial(claim))
            .map(|claim| self.fact(claim))
            .collect();
        if !premises.contains(&self.current) {
            self.inferences.push(Inference {
                conclusion: self.current,
                premises,
                axiom,
            });
        }
    }

    fn fact(&mut self, claim: Claim) -> FactId {
        *self.facts.entry(claim).or_insert_with(|| {
            self.claims.push(claim);
            FactId::new(self.claims.len() - 1)
        })
    }

    /// The goal holds if every check passes, or if the knowledge base is inconsistent.
    fn goal(&mut self) {
        self.infer((0..self.checks.len()).map(Claim::Check), None);
        self.infer_from_subsumer(Context::TOP, Atom::BOTTOM);
        for (individual, _) in self.completion.clashes() {
            if let Some(entry) = self.completion.membership(individual, Atom::BOTTOM) {
                self.infer([self.anywhere(entry)], None);
            }
        }
    }

    /// An unsatisfiable class is under everything.
    fn subsumption(&mut self, context: Context, atom: Atom) {
        self.infer_from_subsumer(context, atom);
        self.infer_from_subsumer(context, Atom::BOTTOM);
    }

    fn infer_from_subsumer(&mut self, context: Context, atom: Atom) {
        if self.model.saturation.holds(context, atom) {
            self.infer([Claim::Timeless(Premise::subsumer(context, atom))], None);
        }
    }

    /// A membership holds at the times asked if it does in each of their segments.
    fn membership(&mut self, individual: Name, atom: Atom, when: When) {
        let asked = &self.model.kb[when];
        if let Some(entry) = self.completion.membership(individual, atom)
            && self.completion.times(entry).includes(asked)
        {
            let segments = self.axes.segments_in(entry, asked);
            let premises: Vec<Claim> = segments.map(|segment| Claim::At(entry, segment)).collect();
            self.infer(premises, None);
        }
    }

    /// Every inference of the saturation that gives `conclusion` in `context`.
    fn conclusion(&mut self, context: Context, conclusion: Conclusion) {
        let Model {
            index, saturation, ..
        } = self.model;
        let log = self.replays.entry(context).or_insert_with(|| {
            let mut log = saturation.replay(index, context, &mut self.scratch);
            log.sort_by_key(|&(conclusion, _)| conclusion);
            log
        });
        let first = log.partition_point(|&(other, _)| other < conclusion);
        let own = log[first..]
            .iter()
            .take_while(|(other, _)| *other == conclusion);
        let mut derivations: Vec<Derivation> = own.map(|&(_, derivation)| derivation).collect();

        // What a context starts from needs no other derivation.
        let is_root = |derivation: &Derivation| matches!(derivation, Derivation::Root);
        if derivations.iter().any(is_root) {
            derivations.retain(is_root);
        }
        for derivation in derivations {
            let premises = derivation.premises(index, context);
            self.infer(
                premises.into_iter().map(Claim::Timeless),
                derivation.axiom(index),
            );
        }
    }

    /// The saturation looks inclusions up in a closed table, so their steps are spelt out here.
    ///
    /// ```text
    ///  s ⊑* t
    /// ────────  r ⊑ s is stated
    ///  r ⊑* t
    /// ```
    fn sub_relation(&mut self, sub: Relation, sup: Relation) {
        let roles = &self.model.index.roles;
        for &(next, inclusion) in &roles.direct_supers[sub] {
            if roles.implies(next, sup) {
                self.infer(
                    [Claim::Timeless(Premise::SubRelation(next, sup))],
                    inclusion.axiom(),
                );
            }
        }
    }
}
