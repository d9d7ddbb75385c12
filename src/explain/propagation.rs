//! Unit propagation: which facts follow from some axioms, and by which clauses.

use fixedbitset::FixedBitSet;

use super::clauses::{ClauseId, HornClauses, Var};
use crate::kb::Id;
use crate::lists::Lists;

/// Clauses that no longer change, with what propagation looks up in them.
pub struct IndexedClauses {
    pub clauses: HornClauses,
    by_premise: Lists<Var, ClauseId>,
    /// Those with an empty body, where every run starts.
    units: Vec<ClauseId>,
}

impl IndexedClauses {
    pub fn new(clauses: HornClauses) -> IndexedClauses {
        let units = clauses.ids().filter(|&id| clauses.body(id).is_empty());
        IndexedClauses {
            by_premise: clauses.by_premise(),
            units: units.collect(),
            clauses,
        }
    }

    pub fn bytes(&self) -> usize {
        self.clauses.bytes() + self.by_premise.bytes() + size_of_val(&self.units[..])
    }
}

/// Why a variable is true in the current run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Antecedent {
    /// It is not.
    #[default]
    None,
    /// It is one of the axioms that the run started from.
    Assumed,
    /// This clause has derived it, and no other.
    Only(ClauseId),
    FirstOfSeveral(ClauseId),
}

/// Memory for unit propagation over one set of clauses.
///
/// A search makes very many runs. Each undoes only what the last one did, so that it costs what it
/// touches and not the size of the problem.
#[derive(Default)]
pub struct Propagator {
    /// By variable.
    antecedents: Vec<Antecedent>,
    /// By clause, how many of its premises are propagated.
    true_premises: Vec<u32>,
    /// The true variables, in the order in which they became so.
    trail: Vec<Var>,
    /// How much of the trail is counted in `true_premises`.
    propagated: usize,
    visits: usize,
}

impl Propagator {
    /// How many variables and premises all runs so far have looked at.
    pub fn visits(&self) -> usize {
        self.visits
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.antecedents[..])
            + size_of_val(&self.true_premises[..])
            + self.trail.capacity() * size_of::<Var>()
    }

    /// The axioms of the first derivation of the goal from `axioms`, sorted; None if there is none.
    /// They need not be minimal.
    pub fn support(&mut self, indexed: &IndexedClauses, axioms: &[Var]) -> Option<Vec<Var>> {
        let clauses = &indexed.clauses;
        let goal = clauses.goal();
        self.run(indexed, axioms, Some(goal));
        if self.antecedents[goal.index()] == Antecedent::None {
            return None;
        }

        let mut support = Vec::new();
        let mut open = vec![goal];
        while let Some(var) = open.pop() {
            // Taking the antecedent out marks the variable as seen.
            match std::mem::take(&mut self.antecedents[var.index()]) {
                Antecedent::None => {}
                Antecedent::Assumed => support.push(var),
                Antecedent::Only(clause) | Antecedent::FirstOfSeveral(clause) => {
                    open.extend(clauses.body(clause));
                }
            }
        }
        support.sort_unstable();
        Some(support)
    }

    /// Variables that are plainly in every derivation of the goal from `axioms`: those reached from
    /// the goal through facts that only one clause derives.
    pub fn essential(&mut self, indexed: &IndexedClauses, axioms: &[Var]) -> FixedBitSet {
        let clauses = &indexed.clauses;
        self.run(indexed, axioms, None);

        let mut essential = FixedBitSet::with_capacity(clauses.var_count());
        let mut open = vec![clauses.goal()];
        while let Some(var) = open.pop() {
            let was_seen = essential.put(var.index());
            if !was_seen && let Antecedent::Only(clause) = self.antecedents[var.index()] {
                open.extend(clauses.body(clause));
            }
        }
        essential
    }

    /// Derives what follows from `axioms`, to the end or `until` a variable has its turn.
    ///
    /// ```text
    /// p₁  …  pₙ      q ← p₁, …, pₙ
    /// ────────────────────────────
    ///              q
    /// ```
    fn run(&mut self, indexed: &IndexedClauses, axioms: &[Var], until: Option<Var>) {
        let clauses = &indexed.clauses;
        self.reset(indexed);

        self.trail.extend(axioms);
        for axiom in axioms {
            self.antecedents[axiom.index()] = Antecedent::Assumed;
        }
        for &clause in &indexed.units {
            self.derive_head(clauses, clause);
        }

        while let Some(&var) = self.trail.get(self.propagated)
            && Some(var) != until
        {
            let users = &indexed.by_premise[var];
            self.propagated += 1;
            self.visits += 1 + users.len();
            for &clause in users {
                let true_premises = &mut self.true_premises[clause.index()];
                *true_premises += 1;
                if *true_premises as usize == clauses.body(clause).len() {
                    self.derive_head(clauses, clause);
                }
            }
        }
    }

    fn reset(&mut self, indexed: &IndexedClauses) {
        let clauses = &indexed.clauses;
        self.antecedents
            .resize(clauses.var_count(), Antecedent::None);
        self.true_premises.resize(clauses.clause_count(), 0);

        for &var in &self.trail[..self.propagated] {
            for clause in &indexed.by_premise[var] {
                self.true_premises[clause.index()] = 0;
            }
        }
        self.propagated = 0;
        for var in self.trail.drain(..) {
            self.antecedents[var.index()] = Antecedent::None;
        }
    }

    fn derive_head(&mut self, clauses: &HornClauses, clause: ClauseId) {
        let head = clauses.head(clause);
        let antecedent = &mut self.antecedents[head.index()];
        match *antecedent {
            Antecedent::None => {
                *antecedent = Antecedent::Only(clause);
                self.trail.push(head);
            }
            Antecedent::Only(first) => *antecedent = Antecedent::FirstOfSeveral(first),
            Antecedent::Assumed | Antecedent::FirstOfSeveral(_) => {}
        }
    }
}
