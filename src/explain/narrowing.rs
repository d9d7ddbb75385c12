//! Only the justifications with some axioms and without others, and what those all share.
//!
//! The justifications *without* α are those of the problem that lacks α.
//!
//! Those *with* α are found by taking α for granted. If J has α, then J ∖ {α} is a minimal set of
//! that problem. Not every minimal set M of it comes about so, since the goal may follow from M
//! alone. So M ∪ {α} is given only if it does need α. With the justifications `{α, β}` and `{γ}`,
//! the search finds `{β}` and `{γ}`, and the second is dropped.

use std::sync::Arc;

use super::problem::{Presence, Problem};
use super::propagation::Propagator;
use super::search::{Algorithm, Cutoff, PROMPTLY, Search, Wanted};
use crate::kb::AxiomId;
use crate::progress::{Progress, Stopped};

/// What is asked of a justification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Narrowing {
    With(AxiomId),
    Without(AxiomId),
}

/// The justifications of a [`Problem`] that meet some [`Narrowing`]s. A clone is cheap.
#[derive(Clone)]
pub struct Narrowed {
    whole: Arc<Problem>,
    /// Takes the required axioms for granted, and lacks the excluded ones.
    rest: Arc<Problem>,
    required: Vec<AxiomId>,
}

impl Narrowed {
    /// `whole` must protect no axiom, and no axiom may be narrowed by twice.
    pub fn new(whole: Arc<Problem>, narrowings: &[Narrowing]) -> Narrowed {
        let mut required = Vec::new();
        for narrowing in narrowings {
            if let Narrowing::With(axiom) = *narrowing {
                required.push(axiom);
            }
        }
        let presence = |axiom| {
            if narrowings.contains(&Narrowing::Without(axiom)) {
                Presence::Never
            } else if required.contains(&axiom) {
                Presence::Always
            } else {
                Presence::Refutable
            }
        };
        let rest = if narrowings.is_empty() {
            whole.clone()
        } else {
            Arc::new(whole.with_presence(presence))
        };
        Narrowed {
            whole,
            rest,
            required,
        }
    }

    /// Each once and sorted, as soon as it is found. The smallest come first while that needs no
    /// wait.
    pub fn justifications(
        &self,
        progress: &Progress,
    ) -> impl Iterator<Item = Result<Vec<AxiomId>, Cutoff>> + use<> {
        let search = Search::new(
            self.rest.clone(),
            Wanted::Justifications,
            Algorithm::Auto,
            PROMPTLY,
            progress,
        );
        let narrowed = self.clone();
        let progress = progress.clone();
        let mut propagation = Propagator::default();
        search.steady().filter_map(move |set| {
            set.and_then(|set| Ok(narrowed.completed(set, &mut propagation, &progress)?))
                .transpose()
        })
    }

    /// The axioms that are required, or without which the goal no longer follows from those that
    /// are not excluded; sorted. `justification` is any one of these justifications.
    ///
    /// Unless some are required, they are exactly the axioms in every justification. Otherwise
    /// there may be more, which only a complete search can tell.
    pub fn necessary(
        &self,
        justification: &[AxiomId],
        progress: &Progress,
    ) -> Result<Vec<AxiomId>, Stopped> {
        let mut necessary = self.rest.necessary(justification, progress)?;
        necessary.extend(&self.required);
        necessary.sort_unstable();
        Ok(necessary)
    }

    /// `set` with the required axioms, if each of them is needed there.
    fn completed(
        &self,
        mut set: Vec<AxiomId>,
        propagation: &mut Propagator,
        progress: &Progress,
    ) -> Result<Option<Vec<AxiomId>>, Stopped> {
        set.extend(&self.required);
        set.sort_unstable();
        for required in &self.required {
            let mut others = set.clone();
            others.retain(|axiom| axiom != required);
            if self.whole.follows_from(&others, propagation, progress)? {
                return Ok(None);
            }
        }
        Ok(Some(set))
    }
}
