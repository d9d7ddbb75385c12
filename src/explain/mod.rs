//! Why an entailment holds, how to end it, and why one does not hold.
//!
//! A *justification* is a minimal set of axioms that has the entailment, which is called the *goal*
//! here. A *repair* is a minimal set of axioms without which the goal no longer follows, and so a
//! minimal hitting set of the justifications. Suntisrivaraporn's thesis calls them MinA and
//! diagnosis (section 2.4.1), and their search *axiom pinpointing* (section 5.2).
//!
//! # From a subsumption to its justifications
//!
//! Take the goal `A ⊑ C` and these axioms:
//!
//! ```text
//! α: A ⊑ B      β: B ⊑ C      γ: A ⊑ C      δ: C ⊑ D
//! ```
//!
//! 1. A calculus in `reason` gives *evidence*: every inference that can take part in deriving the
//!    goal, each with the written axiom that it uses. δ is in none.
//!
//!    ```text
//!               A ⊑ A         A ⊑ B         A ⊑ A
//!    ─────      ───── α       ───── β       ───── γ
//!    A ⊑ A      A ⊑ B         A ⊑ C         A ⊑ C
//!    ```
//!
//! 2. [`Problem::new`] forgets what the facts say, and keeps a Horn clause for each inference
//!    ([`clauses`]). Whether the goal follows from some axioms is now unit [`propagation`].
//!
//!    ```text
//!    p ←        q ← p, α      goal ← q, β   goal ← p, γ
//!    ```
//!
//! 3. A [`Search`] enumerates the justifications `{γ}` and `{α, β}`, or the repairs `{α, γ}` and
//!    `{β, γ}`. It runs [`resolution`] on the clauses, or grows a [`HittingSetTree`] whose nodes
//!    [`Problem::justify`] labels, or does both in turn.
//!
//! 4. For one justification, [`Proof::new`] retells the shortest derivation in the user's terms,
//!    and [`reading_order`] sorts the axioms from the subclass on.
//!
//! Where justifications are many, [`Problem::necessary`] tells what all of them share without
//! listing them, and [`Narrowed`] searches only for those with or without some axioms.
//!
//! Three services stand beside this path. [`root_groups`] finds the unsatisfiable classes with a
//! fault of their own, [`WhyNotSearch`] what is missing for a subsumption to hold, and
//! [`new_axioms_behind`] which edits are behind each of many changes.
//!
//! # Invariants
//!
//! - Nothing here knows which calculus gave the evidence.
//! - Every set that a search gives is minimal, and is given once.
//! - Work is counted and not timed, so the order of results does not depend on the machine.

mod clauses;
mod hitting_sets;
mod narrowing;
mod novelty;
mod order;
mod problem;
mod proof;
mod propagation;
mod resolution;
mod roots;
mod search;
mod subsets;
mod why_not;

pub use hitting_sets::{HittingSetTree, HstLabel, HstNode};
pub use narrowing::{Narrowed, Narrowing};
pub use novelty::new_axioms_behind;
pub use order::{Placed, reading_order};
pub use problem::Problem;
pub use proof::{Outline, Proof, ProofEntry, ProofStep, ProofSubject};
pub use roots::{RootGroup, root_groups};
pub use search::{Algorithm, Cutoff, MEMORY_LIMIT, PROMPTLY, Search, Wanted};
pub use why_not::{Finding, FindingStatus, Oracle, Subject, WhyNotSearch};
