//! Individuals in linear time: the rules of an index, run on sets of intervals.
//!
//! This is the completion of *Finding New Diamonds*, Figure 1. Its rules A1 to A5 derive a fact at
//! one time point; here a fact carries all its times at once, so a long gap costs nothing:
//!
//! ```text
//! p Type FlareUp at 0, 4, 5, 7              FlareUp(p)  {0} {4..5} {7}
//! between[3] FlareUp SubClassOf FlareUp     FlareUp(p)  {0} {4..7}
//! ```
//!
//! An anonymous successor is made anew at each time point, so what it gives its parent then is
//! read from the ordinary saturation, which stands in for the paper's rules T1 to T8. Only one
//! that stays attached through a temporal property (T8′) is completed here too: see `lingering`.

mod chains;
mod facts;
mod history;
mod lingering;
mod memberships;
mod relations;
mod results;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::chains::Junction;
use self::facts::Identity;
pub use self::facts::{Application, Edge, EdgeId, ElementId, EntryId, Reason, TimedFact, Timing};
pub use self::history::{Cause, History, Row, Step};
pub use self::lingering::LingeringCache;
use super::Model;
use super::index::{Atom, ChainId, ConjunctionId, Link, Propagation, Relation};
use crate::kb::{Id, Name};
use crate::progress::{Progress, Stopped};
use crate::time::{Interval, Intervals, Time};

/// All that follows for some individuals and those they are related to: each fact, with exactly
/// the times at which it is entailed.
pub struct Completion<'a> {
    model: &'a Model,
    entries: Vec<Entry>,
    entry_ids: FxHashMap<TimedFact, EntryId>,
    elements: Vec<Element>,
    element_ids: FxHashMap<Identity, ElementId>,
    edges: Vec<LabelledEdge>,
    edge_ids: FxHashMap<Edge, EdgeId>,
    junctions: FxHashMap<(ElementId, ChainId), Junction>,
    /// Shortcuts that have turned out to be more than that.
    to_promote: Vec<EdgeId>,
    /// The entries that have pending times.
    queue: VecDeque<EntryId>,
    /// The elements that have gained something since their conjunctions were last looked at.
    to_conjoin: Vec<ElementId>,
    log: Option<Vec<Application>>,
    withheld: Withheld,
}

/// The times at which rows of a timeline are not to be derived.
pub type Withheld = FxHashMap<(Name, Row), Intervals>;

/// A fact and its times so far.
struct Entry {
    fact: TimedFact,
    times: Intervals,
    /// Derived but not yet merged into `times`. Merging in batches keeps many facts from costing their square.
    pending: SmallVec<[Interval; 1]>,
}

/// The entries about one element, arranged for the rules that join them.
struct Element {
    identity: Identity,
    memberships: Vec<EntryId>,
    successors: Vec<(Link, EntryId)>,
    /// Each with the entry of its filler.
    propagations: Vec<(Propagation, EntryId)>,
    /// Those whose rarest conjunct holds at some time.
    conjunctions: Vec<ConjunctionId>,
    outgoing: Vec<EdgeId>,
    incoming: Vec<EdgeId>,
    /// The other individuals that this one is the same as.
    same_as: Vec<(Name, EntryId)>,
    /// For an anonymous element, the entries that say some parent has it as a successor.
    births: Vec<EntryId>,
    needs_conjoining: bool,
}

impl Element {
    fn new(identity: Identity) -> Element {
        Element {
            identity,
            memberships: Vec::new(),
            successors: Vec::new(),
            propagations: Vec::new(),
            conjunctions: Vec::new(),
            outgoing: Vec::new(),
            incoming: Vec::new(),
            same_as: Vec::new(),
            births: Vec::new(),
            needs_conjoining: false,
        }
    }
}

/// A pair of elements, with the entry of each relation that holds of it.
struct LabelledEdge {
    ends: Edge,
    relations: SmallVec<[(Relation, EntryId); 2]>,
    /// Whether only transitivity has made it.
    is_shortcut: bool,
}

/// Whether an entry has just got its first times, or further ones.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Growth {
    First,
    Further,
}

impl<'a> Completion<'a> {
    pub fn new(
        model: &'a Model,
        individuals: &[Name],
        progress: &Progress,
    ) -> Result<Self, Stopped> {
        Completion::empty(model).run(individuals, progress)
    }

    /// What is known before the steps that give `withheld` are made.
    pub fn withholding(
        model: &'a Model,
        individuals: &[Name],
        withheld: Withheld,
        progress: &Progress,
    ) -> Result<Self, Stopped> {
        let mut completion = Completion::empty(model);
        completion.withheld = withheld;
        completion.run(individuals, progress)
    }

    /// Also keeps every application of a rule.
    pub fn recorded(
        model: &'a Model,
        individuals: &[Name],
        progress: &Progress,
    ) -> Result<Self, Stopped> {
        let mut completion = Completion::empty(model);
        completion.log = Some(Vec::new());
        completion.run(individuals, progress)
    }

    fn empty(model: &'a Model) -> Self {
        Completion {
            model,
            entries: Vec::new(),
            entry_ids: FxHashMap::default(),
            elements: Vec::new(),
            element_ids: FxHashMap::default(),
            edges: Vec::new(),
            edge_ids: FxHashMap::default(),
            junctions: FxHashMap::default(),
            to_promote: Vec::new(),
            queue: VecDeque::new(),
            to_conjoin: Vec::new(),
            log: None,
            withheld: Withheld::default(),
        }
    }

    fn run(mut self, individuals: &[Name], progress: &Progress) -> Result<Self, Stopped> {
        for &name in individuals {
            self.element(Identity::Named(name));
        }
        for step in 0usize.. {
            if step % 1024 == 0 {
                progress.check()?;
            }
            if let Some(entry) = self.queue.pop_front() {
                self.grow(entry);
            } else if let Some(edge) = self.to_promote.pop() {
                self.promote(edge);
            } else if self.to_conjoin.is_empty() {
                break;
            } else {
                for element in std::mem::take(&mut self.to_conjoin) {
                    self.conjoin(element);
                }
            }
        }
        self.cache_lingering();
        Ok(self)
    }

    /// Merges the pending times of an entry, and tries every rule that has it as a premise.
    fn grow(&mut self, id: EntryId) {
        let entry = &mut self.entries[id.index()];
        let growth = if entry.times.is_empty() {
            Growth::First
        } else {
            Growth::Further
        };
        let pending = std::mem::take(&mut entry.pending);
        let times: Intervals = match (growth, &pending[..]) {
            (Growth::First, &[only]) => only.into(),
            _ => entry.times.iter().chain(pending).collect(),
        };
        entry.times = times.clone();

        match entry.fact {
            TimedFact::Member(element, atom) => self.member(id, element, atom, &times, growth),
            TimedFact::Related(edge, relation) => self.related(id, edge, relation, &times, growth),
            TimedFact::Successor(element, link) => {
                self.successor(id, element, link, &times, growth);
            }
        }
    }

    /// Adds `times` to `fact`. The reason is built only if something looks at it.
    fn conclude(&mut self, fact: TimedFact, times: &Intervals, reason: impl FnOnce() -> Reason) {
        if times.is_empty() {
            return;
        }
        let id = *self.entry_ids.entry(fact).or_insert_with(|| {
            self.entries.push(Entry {
                fact,
                times: Intervals::default(),
                pending: SmallVec::new(),
            });
            EntryId::new(self.entries.len() - 1)
        });

        let mut allowed = None;
        if let Some(log) = &mut self.log {
            log.push(Application {
                conclusion: id,
                times: times.clone(),
                reason: reason(),
            });
        } else if !self.withheld.is_empty() {
            let withheld = self.withheld_from(id, &reason());
            allowed = withheld.map(|withheld| times.difference(withheld));
        }
        let times = allowed.as_ref().unwrap_or(times);

        let entry = &mut self.entries[id.index()];
        if !entry.times.includes(times) {
            if entry.pending.is_empty() {
                self.queue.push_back(id);
            }
            entry.pending.extend(times.iter());
        }
    }

    /// Concludes `fact` for the times at which all premises hold.
    fn conclude_jointly(&mut self, fact: TimedFact, reason: Reason) {
        let mut times = Intervals::always();
        for &premise in &reason.premises {
            times = times.intersection(self.times(premise));
        }
        self.conclude(fact, &times, || reason);
    }

    /// The element of `identity`. A new one starts from what its name or its link says.
    ///
    /// ```text
    /// A1  ─────────
    ///      ⊤(a, i)
    /// ```
    fn element(&mut self, identity: Identity) -> ElementId {
        if let Some(&known) = self.element_ids.get(&identity) {
            return known;
        }
        let id = ElementId::new(self.elements.len());
        self.elements.push(Element::new(identity));
        self.element_ids.insert(identity, id);

        let index = &self.model.index;
        let always = Intervals::always();
        self.conclude(TimedFact::Member(id, Atom::TOP), &always, Reason::default);
        match identity {
            Identity::Named(name) => {
                if let Some(atom) = index.individual(name) {
                    self.conclude(TimedFact::Member(id, atom), &always, Reason::default);
                }
            }
            Identity::Anonymous(link) => {
                let root = index.root(link.target);
                let birth = Intervals::point(Time::ZERO);
                for atom in [root.atom].into_iter().chain(root.range) {
                    self.conclude(TimedFact::Member(id, atom), &birth, Reason::default);
                }
                let edge = self.edge(None, id);
                self.conclude(
                    TimedFact::Related(edge, link.relation),
                    &birth,
                    Reason::default,
                );
            }
        }
        id
    }

    fn edge(&mut self, source: Option<ElementId>, target: ElementId) -> EdgeId {
        let edge = self.find_or_add_edge(Edge { source, target }, false);
        self.stop_being_shortcut(edge);
        edge
    }

    /// The edge for a pair that transitivity derives.
    fn shortcut(&mut self, source: ElementId, target: ElementId) -> EdgeId {
        let source = Some(source);
        self.find_or_add_edge(Edge { source, target }, true)
    }

    fn stop_being_shortcut(&mut self, edge: EdgeId) {
        if self.edges[edge.index()].is_shortcut {
            self.to_promote.push(edge);
        }
    }

    fn find_or_add_edge(&mut self, ends: Edge, is_shortcut: bool) -> EdgeId {
        let Edge { source, target } = ends;

        *self.edge_ids.entry(ends).or_insert_with(|| {
            let id = EdgeId::new(self.edges.len());
            self.edges.push(LabelledEdge {
                ends,
                relations: SmallVec::new(),
                is_shortcut,
            });
            if let Some(source) = source {
                self.elements[source.index()].outgoing.push(id);
            }
            self.elements[target.index()].incoming.push(id);
            id
        })
    }
}
