//! Turns rules applied to sets of times into inferences between facts at single segments.
//!
//! Whatever axioms are left out, every derived set begins and ends at times that the data name.
//! So nothing changes inside a *segment* between two such times, and one fact for each is enough.

use rustc_hash::FxHashMap;

use super::{Claim, Tracer};
use crate::lists::Lists;
use crate::reason::el::Model;
use crate::reason::el::goal::Check;
use crate::reason::el::temporal::{Application, Completion, EntryId, Reason, Timing};
use crate::time::{Diamond, Interval, Intervals, Time};

/// Time cut into segments, and the log of a completion arranged for looking up.
pub struct Axes<'a> {
    completion: &'a Completion<'a>,
    /// The segments for named individuals.
    named: Vec<Interval>,
    /// Before, at and after the birth of an anonymous element.
    anonymous: Vec<Interval>,
    /// For each entry, the applications that conclude it.
    applications: Lists<EntryId, &'a Application>,
    /// The same without repeats and latest first, for the entries that have been asked about.
    distinct: FxHashMap<EntryId, Vec<&'a Application>>,
}

const BEFORE_BIRTH: usize = 0;
const AFTER_BIRTH: usize = 2;

impl<'a> Axes<'a> {
    pub fn new(model: &Model, checks: &[Check], completion: &'a Completion<'a>) -> Axes<'a> {
        let asked = checks.iter().filter_map(|check| match *check {
            Check::Membership(.., when) => Some(when),
            Check::Subsumption(..) => None,
        });
        let named_times = model
            .index
            .dated_times()
            .chain(asked)
            .map(|when| &model.kb[when]);
        let log = completion.log().iter();
        let concluded: Vec<_> = log.map(|step| (step.conclusion, step)).collect();
        Axes {
            completion,
            named: Intervals::segments(named_times),
            anonymous: Intervals::segments([&Intervals::point(Time::ZERO)]),
            applications: Lists::from_pairs(completion.entry_count(), &concluded),
            distinct: FxHashMap::default(),
        }
    }

    /// The segments of the axis that `entry` lies on.
    pub fn of(&self, entry: EntryId) -> &[Interval] {
        match self.completion.name(self.completion.subject(entry)) {
            Some(_) => &self.named,
            None => &self.anonymous,
        }
    }

    pub fn segments_in(&self, entry: EntryId, times: &Intervals) -> impl Iterator<Item = usize> {
        let axis = self.of(entry);
        times.iter().flat_map(|interval| {
            let first = axis.partition_point(|segment| segment.end < interval.start);
            first..axis.partition_point(|segment| segment.start <= interval.end)
        })
    }

    /// Those that give `entry` throughout `segment`, in their order.
    fn applications(&mut self, entry: EntryId, segment: usize) -> Vec<&'a Application> {
        let interval = self.of(entry)[segment];
        let all = &self.applications[entry];
        let distinct = self.distinct.entry(entry).or_insert_with(|| distinct(all));
        let covers = |application: &&Application| application.times.covers(interval);
        distinct.iter().rev().copied().filter(covers).collect()
    }

    fn holds(&self, entry: EntryId, segment: usize) -> bool {
        self.completion.times(entry).covers(self.of(entry)[segment])
    }
}

/// A rule is applied again whenever a premise grows. This leaves out what a later application covers.
fn distinct<'a>(applications: &[&'a Application]) -> Vec<&'a Application> {
    let mut widest: FxHashMap<&Reason, &Intervals> = FxHashMap::default();
    let mut distinct = Vec::new();
    for &application in applications.iter().rev() {
        let Application { times, reason, .. } = application;
        let later = widest.get(reason);
        if later.is_none_or(|later| !later.includes(times)) {
            widest.insert(reason, times);
            distinct.push(application);
        }
    }
    distinct
}

impl Tracer<'_> {
    /// Every inference that gives `entry` throughout `segment`.
    pub(super) fn at(&mut self, entry: EntryId, segment: usize) {
        for Application { reason, .. } in self.axes.applications(entry, segment) {
            match (reason.timing, &reason.premises[..]) {
                (Timing::Diamond(diamond), &[premise]) => self.diamond(diamond, premise, segment),
                (Timing::Lingering(diamond), &[birth, related, filler]) => {
                    let (born, offset) = match diamond {
                        Diamond::Past => (self.earlier(birth, segment), AFTER_BIRTH),
                        _ => (self.later(birth, segment), BEFORE_BIRTH),
                    };
                    self.infer(
                        [born, Claim::At(related, offset), Claim::At(filler, offset)],
                        None,
                    );
                }
                (_, premises) => {
                    let timed = premises.iter().map(|&premise| Claim::At(premise, segment));
                    let timeless = reason.timeless.iter().copied().map(Claim::Timeless);
                    self.infer(timed.chain(timeless), reason.axiom);
                }
            }
        }
    }

    fn diamond(&mut self, diamond: Diamond, premise: EntryId, segment: usize) {
        let earlier = self.earlier(premise, segment);
        let later = self.later(premise, segment);
        match diamond {
            Diamond::Past => self.infer([earlier], None),
            Diamond::Future => self.infer([later], None),
            Diamond::Ever => self.infer([self.anywhere(premise)], None),
            Diamond::Between => self.infer([earlier, later], None),
            Diamond::Within(n) => self.within(n, premise, segment),
        }
    }

    /// Pairs each occurrence at or before `segment` with any later one that is near enough to it.
    fn within(&mut self, n: u64, entry: EntryId, segment: usize) {
        if self.axes.holds(entry, segment) {
            self.infer([Claim::At(entry, segment)], None);
        }
        for before in (0..segment).rev() {
            let axis = self.axes.of(entry);
            let limit = axis[before].end.plus(n.into());
            let last = axis.partition_point(|later| later.start < limit) - 1;
            if last <= segment {
                break;
            }
            if self.axes.holds(entry, before) {
                let after = Claim::Somewhere {
                    entry,
                    near: last,
                    far: segment + 1,
                };
                self.infer([Claim::At(entry, before), after], None);
            }
        }
    }

    fn earlier(&self, entry: EntryId, segment: usize) -> Claim {
        Claim::Somewhere {
            entry,
            near: segment,
            far: 0,
        }
    }

    fn later(&self, entry: EntryId, segment: usize) -> Claim {
        Claim::Somewhere {
            entry,
            near: segment,
            far: self.axes.of(entry).len() - 1,
        }
    }

    pub(super) fn anywhere(&self, entry: EntryId) -> Claim {
        self.later(entry, 0)
    }

    /// It holds somewhere if it does in the nearest segment that has it, or somewhere past that.
    pub(super) fn somewhere(&mut self, entry: EntryId, near: usize, far: usize) {
        let step = |segment: usize| if near < far { segment + 1 } else { segment - 1 };
        let mut found = near;
        while !self.axes.holds(entry, found) {
            if found == far {
                return;
            }
            found = step(found);
        }
        self.infer([Claim::At(entry, found)], None);
        if found != far {
            self.infer(
                [Claim::Somewhere {
                    entry,
                    near: step(found),
                    far,
                }],
                None,
            );
        }
    }
}
