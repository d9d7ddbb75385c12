//! Transitive reduction: from all subsumers of each class to the direct ones.
//!
//! A subsumer has at most as many subsumers as what it subsumes, and as many only if the two are
//! equivalent. So, taken by falling count, a subsumer is direct unless an earlier one implies it.
//!
//! An *alias* is a class whose only use is to imply one parent. It is not saturated; its subsumers
//! are those of its *anchor*, the first class above it that is no alias, and the aliases between.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::Placement;
use crate::kb::{Id, Name, id_type};
use crate::prefetch;

id_type! {
    /// A position among the names being placed. Thing is the first.
    Subject
}

/// Work is shared out in pieces of at least this many subjects, each with its own marks.
const PIECE: usize = 2048;
/// So many subjects before one's subsumers are read, their memory is asked for.
const LOOKAHEAD: usize = 8;

/// What a calculus has found out about each subject.
pub struct Subsumers {
    /// Sorted, so Thing is the first.
    pub names: Vec<Name>,
    /// Each once, the subject among them. Complete but for the aliases above an alias; empty for an
    /// alias itself.
    pub above: Vec<Box<[Subject]>>,
    pub aliases: Aliases,
    /// Meaningful for all but aliases.
    pub unsatisfiable: Vec<bool>,
}

/// The parent of each subject that is an alias.
pub struct Aliases {
    parents: Vec<Option<Subject>>,
    /// Asked first, since it fits in the cache.
    members: FixedBitSet,
}

impl Aliases {
    /// There is one of `parents` for each subject, and None for one that is no alias.
    pub fn new(parents: Vec<Option<Subject>>) -> Aliases {
        let members = (0..parents.len())
            .filter(|&position| parents[position].is_some())
            .collect();
        Aliases { parents, members }
    }

    #[inline]
    pub fn parent(&self, subject: Subject) -> Option<Subject> {
        if self.members.contains(subject.index()) {
            self.parents[subject.index()]
        } else {
            None
        }
    }
}

/// Where each subject stands among the others. Each list is read at random, and fits in the
/// cache only by itself.
struct Ranks {
    subsumer_counts: Vec<u32>,
    anchors: Vec<Anchor>,
}

impl Ranks {
    #[inline]
    fn subsumer_count(&self, subject: Subject) -> u32 {
        self.subsumer_counts[subject.index()]
    }

    #[inline]
    fn anchor(&self, subject: Subject) -> Subject {
        self.anchors[subject.index()].subject
    }
}

/// The anchor of a subject, and the number of aliases on the way to it.
#[derive(Clone, Copy)]
struct Anchor {
    subject: Subject,
    distance: u32,
}

/// What the subsumers of a subject that is no alias come to.
struct Tally {
    subsumer_count: u32,
    /// The aliases that are in a cycle with it.
    cycle: Vec<Subject>,
}

/// A set of subjects that is emptied in one step.
struct Marks {
    /// By subject: the last round in which it was added.
    rounds: Vec<u16>,
    round: u16,
    /// Those that were added as aliases above others.
    between: Vec<Subject>,
}

impl Marks {
    #[inline]
    fn add(&mut self, subject: Subject) -> bool {
        std::mem::replace(&mut self.rounds[subject.index()], self.round) != self.round
    }

    #[inline]
    fn has(&self, subject: Subject) -> bool {
        self.rounds[subject.index()] == self.round
    }

    fn clear(&mut self) {
        self.between.clear();
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.rounds.fill(0);
            1
        });
    }
}

impl Subsumers {
    /// For a calculus without aliases. `above` holds positions in `names`, and None for a name
    /// that is unsatisfiable.
    pub fn complete(names: Vec<Name>, above: &[Option<Vec<usize>>]) -> Subsumers {
        let subjects = above.iter().map(|positions| {
            positions
                .iter()
                .flatten()
                .copied()
                .map(Subject::new)
                .collect()
        });
        Subsumers {
            above: subjects.collect(),
            aliases: Aliases::new(vec![None; names.len()]),
            unsatisfiable: above.iter().map(Option::is_none).collect(),
            names,
        }
    }

    /// Places every name but Thing.
    pub fn reduce(&self) -> Vec<Placement> {
        let ranks = self.ranks();
        let representatives = self.for_all(|marks, subject| {
            self.names[self.representative(marks, &ranks, subject).index()]
        });
        let representative = |subject: &Subject| representatives[subject.index()];
        let mut placements = self.for_all(|marks, subject| {
            let name = self.names[subject.index()];
            if self.unsatisfiable[ranks.anchor(subject).index()] {
                return Placement::unsatisfiable(name);
            }
            let direct = self.direct_subsumers(marks, &ranks, subject);
            let mut parents: SmallVec<_> = direct.iter().map(representative).collect();
            parents.sort_unstable();
            Placement {
                name,
                representative: representative(&subject),
                parents,
            }
        });
        placements.swap_remove(0);
        placements
    }

    #[inline]
    fn listed(&self, subject: Subject) -> &[Subject] {
        &self.above[subject.index()]
    }

    fn for_all<T: Send>(&self, compute: impl Fn(&mut Marks, Subject) -> T + Sync) -> Vec<T> {
        let new_marks = || Marks {
            rounds: vec![0; self.names.len()],
            round: 0,
            between: Vec::new(),
        };
        (0..self.names.len())
            .into_par_iter()
            .with_min_len(PIECE)
            .map_init(new_marks, |marks, position| {
                if let Some(coming) = self.above.get(position + LOOKAHEAD) {
                    prefetch::start(coming);
                }
                compute(marks, Subject::new(position))
            })
            .collect()
    }

    /// Marks all subsumers of `subject`, itself included.
    fn mark_subsumers(&self, marks: &mut Marks, subject: Subject, anchor: Subject) {
        let listed = self.listed(anchor);
        for &subsumer in listed {
            marks.add(subsumer);
        }
        marks.add(subject);
        for mut alias in listed.iter().copied().chain([subject]) {
            while let Some(parent) = self.aliases.parent(alias)
                && marks.add(parent)
            {
                marks.between.push(parent);
                alias = parent;
            }
        }
    }

    /// All subsumers of a subject that is no alias.
    fn subsumers<'a>(
        &'a self,
        marks: &'a mut Marks,
        subject: Subject,
    ) -> impl Iterator<Item = Subject> + Clone {
        let listed = self.listed(subject);
        marks.clear();
        if listed
            .iter()
            .any(|&above| self.aliases.parent(above).is_some())
        {
            self.mark_subsumers(marks, subject, subject);
        }
        listed.iter().chain(&marks.between).copied()
    }

    fn ranks(&self) -> Ranks {
        let anchors = self.anchors();
        let tallies = self.for_all(|marks, subject| self.tally(marks, &anchors, subject));
        let of_anchor = |anchor: &Anchor| tallies[anchor.subject.index()].subsumer_count;
        let mut subsumer_counts: Vec<u32> = anchors.iter().map(of_anchor).collect();

        // An alias that is in no cycle has its parent's subsumers, and itself.
        let in_cycle: FixedBitSet = tallies
            .iter()
            .flat_map(|tally| &tally.cycle)
            .map(|alias| alias.index())
            .collect();
        let mut aliases: Vec<(usize, Subject)> = (0..anchors.len())
            .filter(|&alias| !in_cycle.contains(alias))
            .filter_map(|alias| Some((alias, self.aliases.parent(Subject::new(alias))?)))
            .collect();
        aliases.sort_by_key(|&(alias, _)| anchors[alias].distance);
        for (alias, parent) in aliases {
            subsumer_counts[alias] = subsumer_counts[parent.index()] + 1;
        }
        Ranks {
            subsumer_counts,
            anchors,
        }
    }

    fn tally(&self, marks: &mut Marks, anchors: &[Anchor], subject: Subject) -> Tally {
        let subsumers = self.subsumers(marks, subject);
        let leads_back = |&above: &Subject| {
            self.aliases.parent(above).is_some() && anchors[above.index()].subject == subject
        };
        Tally {
            subsumer_count: subsumers.clone().count() as u32,
            cycle: subsumers.filter(leads_back).collect(),
        }
    }

    /// The lowest equivalent subject.
    fn representative(&self, marks: &mut Marks, ranks: &Ranks, subject: Subject) -> Subject {
        let subsumer_count = ranks.subsumer_count(subject);
        let anchor = ranks.anchor(subject);
        if subsumer_count != ranks.subsumer_count(anchor) {
            return subject;
        }
        let is_equivalent = |above: &Subject| ranks.subsumer_count(*above) == subsumer_count;
        // An equivalent alias lies above one that is listed, and then that one is equivalent too.
        let mut others = self
            .listed(anchor)
            .iter()
            .filter(|&&above| above != subject);
        if subject == anchor && !others.any(is_equivalent) {
            return subject;
        }
        let equivalents = self.subsumers(marks, anchor).filter(is_equivalent);
        equivalents.min().unwrap_or(subject)
    }

    fn anchors(&self) -> Vec<Anchor> {
        let mut anchors: Vec<Option<Anchor>> = vec![None; self.names.len()];
        let mut path = Vec::new();
        for mut subject in (0..self.names.len()).map(Subject::new) {
            while anchors[subject.index()].is_none()
                && let Some(parent) = self.aliases.parent(subject)
            {
                path.push(subject);
                subject = parent;
            }
            let mut anchor = *anchors[subject.index()].get_or_insert(Anchor {
                subject,
                distance: 0,
            });
            for alias in path.drain(..).rev() {
                anchor.distance += 1;
                anchors[alias.index()] = Some(anchor);
            }
        }
        anchors.into_iter().flatten().collect()
    }

    fn direct_subsumers(
        &self,
        marks: &mut Marks,
        ranks: &Ranks,
        subject: Subject,
    ) -> SmallVec<[Subject; 4]> {
        let subsumer_count = ranks.subsumer_count(subject);
        let anchor = ranks.anchor(subject);
        if let Some(parent) = self.aliases.parent(subject)
            && subsumer_count != ranks.subsumer_count(anchor)
        {
            return smallvec![parent];
        }

        // An alias that is not listed lies above one that is.
        let candidates = self
            .listed(anchor)
            .iter()
            .map(|&above| (Reverse(ranks.subsumer_count(above)), above))
            .filter(|&(Reverse(count), _)| count < subsumer_count);

        marks.clear();
        let mut direct = SmallVec::new();
        let mut take = |marks: &mut Marks, nearest: Subject| {
            direct.push(nearest);
            self.mark_subsumers(marks, nearest, ranks.anchor(nearest));
        };
        // The nearest one implies most of the others, which then need no sorting.
        if let Some((_, nearest)) = candidates.clone().min() {
            take(marks, nearest);
        }
        let mut others: SmallVec<[_; 16]> = SmallVec::new();
        for candidate in candidates.filter(|&(_, above)| !marks.has(above)) {
            others.push(candidate);
        }
        others.sort_unstable();
        for (_, candidate) in others {
            if !marks.has(candidate) {
                take(marks, candidate);
            }
        }
        direct
    }
}
