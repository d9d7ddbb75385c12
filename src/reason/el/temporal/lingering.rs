//! Rule T8′: an anonymous successor that stays attached through a temporal property.
//!
//! With `past diagnosedWith SubPropertyOf hadDiagnosis` and `Rigid: Cancer`, a patient who is
//! `diagnosedWith some Cancer` at 3 is in `hadDiagnosis some Cancer` from 3 on, although that
//! diagnosis has no name. Such a successor is completed once for all its parents, born at time 0.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::{Completion, Edge, ElementId, EntryId, Growth, Identity, Reason, TimedFact, Timing};
use crate::kb::Id;
use crate::progress::{Progress, Stopped};
use crate::reason::el::Model;
use crate::reason::el::index::{Atom, Link};
use crate::time::{Diamond, Intervals, Time};

/// The existentials that a successor gives its parent, each ever after or ever before its birth.
type Consequences = Arc<[(Atom, Diamond)]>;

/// The consequences of each lingering successor that some completion has worked out.
///
/// Completions that run in parallel share it. An entry depends on its link alone, so it does not
/// matter which of them writes it. It hides inferences, so a recorded completion does not read it.
#[derive(Debug, Default)]
pub struct LingeringCache(RwLock<FxHashMap<Link, Consequences>>);

impl LingeringCache {
    fn get(&self, link: Link) -> Option<Consequences> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        known.get(&link).cloned()
    }

    fn insert(&self, link: Link, consequences: Consequences) {
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        known.insert(link, consequences);
    }
}

/// The premises of T8′ that are about the successor, and the existential that they give.
struct Attachment {
    related: EntryId,
    filler: EntryId,
    existential: Atom,
}

impl Completion<'_> {
    /// What a successor for `link` gives any parent.
    pub fn consequences(
        model: &Model,
        link: Link,
        progress: &Progress,
    ) -> Result<Consequences, Stopped> {
        if let Some(known) = model.lingering.get(link) {
            return Ok(known);
        }
        let mut completion = Completion::empty(model);
        completion.element(Identity::Anonymous(link));
        completion.run(&[], progress)?;
        Ok(model.lingering.get(link).unwrap_or_default())
    }

    /// `birth` says that some parent has a new successor for `link` at each of `times`.
    pub(super) fn follow_lingering(
        &mut self,
        birth: EntryId,
        link: Link,
        times: &Intervals,
        growth: Growth,
    ) {
        if self.log.is_none()
            && let Some(consequences) = self.model.lingering.get(link)
        {
            let parent = self.subject(birth);
            for &(existential, diamond) in &*consequences {
                let fact = TimedFact::Member(parent, existential);
                self.conclude(fact, &diamond.apply(times), || Reason::from([birth]));
            }
            return;
        }

        let successor = self.element(Identity::Anonymous(link));
        if growth == Growth::First {
            self.elements[successor.index()].births.push(birth);
        }
        for Attachment {
            related,
            filler,
            existential,
        } in self.attachments(successor)
        {
            self.linger(birth, related, existential, filler);
        }
    }

    fn attachments(&self, successor: ElementId) -> Vec<Attachment> {
        let edge = self.edge_ids[&Edge {
            source: None,
            target: successor,
        }];
        let propagations = self.elements[successor.index()].propagations.iter();
        propagations
            .filter_map(|&(propagation, filler)| {
                let related = self.find(TimedFact::Related(edge, propagation.relation))?;
                Some(Attachment {
                    related,
                    filler,
                    existential: propagation.existential,
                })
            })
            .collect()
    }

    /// ```text
    ///       a has a successor b born at i    s(a, b, i + 1)    B(b, i + 1)
    /// T8′  ────────────────────────────────────────────────────────────────
    ///                         (∃s.B)(a, j) for all j ≥ i
    /// ```
    ///
    /// And likewise towards the past. From one time point, no operator reaches less than all the way.
    pub(super) fn linger(
        &mut self,
        birth: EntryId,
        related: EntryId,
        existential: Atom,
        filler: EntryId,
    ) {
        let fact = TimedFact::Member(self.subject(birth), existential);
        for diamond in self.directions(related, filler) {
            let reason =
                || Reason::from([birth, related, filler]).timed(Timing::Lingering(diamond));
            self.conclude(fact, &diamond.apply(self.times(birth)), reason);
        }
    }

    /// `past` if both entries hold just after the birth, and `future` if they do just before it.
    fn directions(
        &self,
        related: EntryId,
        filler: EntryId,
    ) -> impl Iterator<Item = Diamond> + use<> {
        let direction = |(offset, diamond): (i64, Diamond)| {
            let holds = |entry| self.times(entry).contains(Time::new(offset));
            (holds(related) && holds(filler)).then_some(diamond)
        };
        [(1, Diamond::Past), (-1, Diamond::Future)]
            .map(direction)
            .into_iter()
            .flatten()
    }

    /// Keeps the consequences of the anonymous elements, which must be complete.
    pub(super) fn cache_lingering(&self) {
        for (position, element) in self.elements.iter().enumerate() {
            let Identity::Anonymous(link) = element.identity else {
                continue;
            };
            let mut consequences = Vec::new();
            for attachment in self.attachments(ElementId::new(position)) {
                for diamond in self.directions(attachment.related, attachment.filler) {
                    consequences.push((attachment.existential, diamond));
                }
            }
            self.model.lingering.insert(link, consequences.into());
        }
    }
}
