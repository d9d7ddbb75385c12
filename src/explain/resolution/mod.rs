//! Enumerates minimal axiom sets in order of size, by ordered resolution with subsumption
//! (Kazakov and Skočovský, "Enumerating justifications using resolution", 2017).
//!
//! Facts are resolved away until a clause derives the goal from axioms alone. Axioms are never
//! resolved on: they are the paper's *answer literals*, which record what a clause rests on.
//!
//! ```text
//! 1.  p ←              given
//! 2.  q ← α, p         given
//! 3.  goal ← β, q      given
//! 4.  goal ← γ, p      given
//! 5.  q ← α            from 2 and 1
//! 6.  goal ← γ         from 4 and 1: the justification {γ}
//! 7.  goal ← α, β      from 3 and 5: the justification {α, β}
//! ```
//!
//! Clauses are taken up in order of how many axioms they have, and a resolvent never has fewer than
//! its parents. So each set is found before its supersets, which it then subsumes.
//!
//! Beforehand, [`simplification`] shrinks the clauses and [`ordering`] ranks the facts. Repairs
//! come from the same procedure on the [`dual`] clauses.

mod dual;
mod ordering;
mod simplification;
mod storage;

use self::simplification::EditableClauses;
use self::storage::{ClauseStore, LazyResolvent, SizeQueue, StoredId};
use super::clauses::{HornClauses, Var};
use super::subsets::{Fingerprint, SetTries};
use crate::kb::Id;

/// How clauses are read, which settles what one means that has its head in its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fixpoint {
    /// Nothing: a derivation cannot rest on itself.
    Least,
    /// That the premise can be dropped: facts that support only each other all fall.
    Greatest,
}

impl Fixpoint {
    /// Takes `head` out of the sorted `body`. False if the clause is to be dropped instead.
    #[inline]
    fn break_cycle(self, head: Var, body: &mut Vec<Var>) -> bool {
        let Ok(position) = body.binary_search(&head) else {
            return true;
        };
        match self {
            Fixpoint::Least => false,
            Fixpoint::Greatest => {
                body.remove(position);
                true
            }
        }
    }
}

/// What came of taking up one clause.
pub enum ResolutionStep {
    /// A minimal set of axioms, sorted. None that follows is smaller.
    Found(Vec<Var>),
    Working,
    /// Every minimal set has been found.
    Exhausted,
}

/// The kept clauses that select one fact.
#[derive(Clone, Default)]
struct Selecting {
    /// Those that have it as their head.
    producers: Vec<StoredId>,
    /// Those that have it as their last premise.
    consumers: Vec<StoredId>,
}

/// One run of resolution, which advances a [`step`](Resolution::step) at a time.
///
/// Each clause *selects* its highest fact, and is resolved on no other. That makes it a *producer*
/// of its head or a *consumer* of its last premise. Every kept producer and consumer of the same
/// fact have had their resolvent queued.
pub struct Resolution {
    goal: Var,
    fixpoint: Fixpoint,
    store: ClauseStore,
    queue: SizeQueue,
    /// By fact.
    selecting: Vec<Selecting>,
    /// The bodies of the kept clauses, in a family for each head.
    kept: SetTries,
    /// The body of the clause that is being taken up, sorted.
    body: Vec<Var>,
    marked: MarkedVars,
}

impl Resolution {
    pub fn for_justifications(clauses: &HornClauses) -> Resolution {
        Resolution::new(clauses, Fixpoint::Least)
    }

    pub fn for_repairs(clauses: &HornClauses) -> Resolution {
        Resolution::new(&dual::of(clauses), Fixpoint::Greatest)
    }

    fn new(clauses: &HornClauses, fixpoint: Fixpoint) -> Resolution {
        let clauses = ordering::renumbered(&EditableClauses::simplified(clauses, fixpoint));
        let goal = clauses.goal();

        let mut store = ClauseStore::default();
        let mut queue = SizeQueue::new(clauses.axiom_count());
        for clause in clauses.ids() {
            let id = store.add(clauses.head(clause), clauses.body(clause), goal);
            let given = LazyResolvent {
                consumer: id,
                producer: id,
            };
            queue.push(store.axioms(id).len(), given);
        }

        Resolution {
            goal,
            fixpoint,
            store,
            queue,
            selecting: vec![Selecting::default(); clauses.var_count()],
            kept: SetTries::new(clauses.var_count()),
            body: Vec::new(),
            marked: MarkedVars(vec![false; clauses.var_count()]),
        }
    }

    pub fn bytes(&self) -> usize {
        let selecting = size_of_val(&self.selecting[..]) + self.store.len() * size_of::<StoredId>();
        let queue = self.queue.waiting() * size_of::<LazyResolvent>();
        self.store.bytes() + selecting + queue + self.kept.bytes()
    }

    /// Roughly the nanoseconds spent so far, but the same on every machine.
    pub fn work(&self) -> usize {
        30 * self.queue.waiting() + 150 * self.queue.taken() + 5 * self.kept.visits()
    }

    /// Takes up a waiting clause with the fewest axioms.
    pub fn step(&mut self) -> ResolutionStep {
        let Some(resolvent) = self.queue.pop() else {
            return ResolutionStep::Exhausted;
        };
        let head = self.resolve(resolvent);
        if !self.fixpoint.break_cycle(head, &mut self.body) || self.is_subsumed(head) {
            return ResolutionStep::Working;
        }
        // Only whether there is a subset matters, so the sets need no numbers.
        self.kept.insert(head.index(), &self.body, 0);

        match self.body.last() {
            Some(&premise) if premise > head => self.keep_consumer(head, premise),
            // The goal is the lowest fact, so all that is below it is an axiom.
            _ if head == self.goal => return ResolutionStep::Found(self.body.clone()),
            _ => self.keep_producer(head),
        }
        ResolutionStep::Working
    }

    /// Writes the body of `resolvent` to `self.body`, and gives its head.
    ///
    /// ```text
    /// consumer         producer
    /// q ← Γ, p         p ← Δ
    /// ──────────────────────── p is the highest fact of both
    ///        q ← Γ, Δ
    /// ```
    fn resolve(&mut self, resolvent: LazyResolvent) -> Var {
        let LazyResolvent { consumer, producer } = resolvent;
        self.body.clear();
        match self.store.body(consumer) {
            [rest @ .., _selected] if consumer != producer => {
                visit_union(rest, self.store.body(producer), |var| self.body.push(var));
            }
            given => self.body.extend(given),
        }
        self.store.head(consumer)
    }

    /// Whether a kept clause derives `head` from a subset of `self.body`.
    fn is_subsumed(&mut self, head: Var) -> bool {
        self.marked.mark(&self.body);
        let fingerprint = Fingerprint::of(&self.body);
        let subset = self
            .kept
            .find_subset(head.index(), fingerprint, |var| self.marked.contains(var));
        self.marked.unmark(&self.body);
        subset.is_some()
    }

    /// Keeps `head ← self.body`, and queues its resolvents with the producers of `premise`.
    fn keep_consumer(&mut self, head: Var, premise: Var) {
        let consumer = self.store.add(head, &self.body, self.goal);
        self.selecting[premise.index()].consumers.push(consumer);

        let axioms = self.store.axioms(consumer);
        self.marked.mark(axioms);
        for &producer in &self.selecting[premise.index()].producers {
            let size = axioms.len() + self.marked.count_others(self.store.axioms(producer));
            self.queue.push(size, LazyResolvent { consumer, producer });
        }
        self.marked.unmark(axioms);
    }

    /// Keeps `head ← self.body`, and queues its resolvents with the consumers of `head`.
    fn keep_producer(&mut self, head: Var) {
        let producer = self.store.add(head, &self.body, self.goal);
        self.selecting[head.index()].producers.push(producer);

        let axioms = self.store.axioms(producer);
        self.marked.mark(axioms);
        for &consumer in &self.selecting[head.index()].consumers {
            let size = axioms.len() + self.marked.count_others(self.store.axioms(consumer));
            self.queue.push(size, LazyResolvent { consumer, producer });
        }
        self.marked.unmark(axioms);
    }
}

/// A set of variables that is filled for a moment, and empty otherwise.
struct MarkedVars(Vec<bool>);

impl MarkedVars {
    fn mark(&mut self, vars: &[Var]) {
        for var in vars {
            self.0[var.index()] = true;
        }
    }

    fn unmark(&mut self, vars: &[Var]) {
        for var in vars {
            self.0[var.index()] = false;
        }
    }

    #[inline]
    fn contains(&self, var: Var) -> bool {
        self.0[var.index()]
    }

    /// How many of `vars` are not marked.
    #[inline]
    fn count_others(&self, vars: &[Var]) -> usize {
        vars.iter().filter(|&&var| !self.contains(var)).count()
    }
}

/// Visits the union of two sorted sets in order.
#[inline]
fn visit_union(mut left: &[Var], mut right: &[Var], mut visit: impl FnMut(Var)) {
    while let (Some(&from_left), Some(&from_right)) = (left.first(), right.first()) {
        visit(from_left.min(from_right));
        // Without branches, since which side is ahead cannot be predicted.
        left = &left[usize::from(from_left <= from_right)..];
        right = &right[usize::from(from_right <= from_left)..];
    }
    for &var in left {
        visit(var);
    }
    for &var in right {
        visit(var);
    }
}
