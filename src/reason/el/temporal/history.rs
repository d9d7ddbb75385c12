//! The log of a completion, retold as steps between things that a user can name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Application, Completion, EntryId, Reason, TimedFact, Timing};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Kb, Name, RoleId};
use crate::reason::el::Model;
use crate::reason::el::index::{Atom, Meaning};
use crate::time::{Diamond, Interval, Intervals};

/// Something that holds of an individual at some times: a row of its timeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Row {
    Class(ExprId),
    Relation(RoleId, Name),
}

impl Row {
    /// The assertion that this holds of `individual` at `times`.
    pub fn fact(self, kb: &mut Kb, individual: Name, times: Intervals) -> Axiom {
        let class = match self {
            Row::Class(class) => class,
            Row::Relation(role, object) => kb.has_value(role, object),
        };
        Axiom::Fact {
            individual,
            class,
            when: kb.when(times),
        }
    }
}

/// What a step starts from.
#[derive(Clone, Debug)]
pub enum Cause {
    /// These hold at the same times, each of its own individual.
    Together(Vec<(Name, Row)>),
    /// The operator reaches out from the times at which the row holds.
    Diamond(Diamond, Row, Intervals),
    /// The individual has an anonymous successor by the property, in the class.
    Successor(RoleId, ExprId),
    /// Such a successor, made at these times, stays attached as far as the operator reaches.
    Lingering(RoleId, ExprId, Diamond, Intervals),
    /// The individual has some successor by the property.
    Subject(RoleId),
    /// Something is related to the individual by the property.
    Object(RoleId),
    /// It takes axioms beyond EL, which have no steps in time.
    BeyondEl,
}

/// One row of one individual gains times.
#[derive(Clone, Debug)]
pub struct Step {
    pub individual: Name,
    pub row: Row,
    /// The times that this step adds.
    pub gained: Intervals,
    pub cause: Cause,
    pub axiom: Option<AxiomId>,
}

/// How the completion of one individual came about.
#[derive(Clone, Debug, Default)]
pub struct History {
    /// Sorted.
    pub stated: Vec<(Row, Intervals)>,
    /// Each step uses only what is stated and what earlier steps gave, here or to other individuals.
    pub steps: Vec<Step>,
}

impl History {
    /// The rows that are stated or derived, with repeats.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        let stated = self.stated.iter().map(|&(row, _)| row);
        stated.chain(self.steps.iter().map(|step| step.row))
    }
}

impl Completion<'_> {
    /// Needs a [`Completion::recorded`]. A lemma is not stated, and no step cites it.
    pub fn histories(&self, is_lemma: impl Fn(AxiomId) -> bool) -> FxHashMap<Name, History> {
        let mut known = self.stated_rows(&is_lemma);
        let mut stated: Vec<_> = known.clone().into_iter().collect();
        stated.sort_unstable();
        let mut histories: FxHashMap<Name, History> = FxHashMap::default();
        for ((individual, row), times) in stated {
            histories
                .entry(individual)
                .or_default()
                .stated
                .push((row, times));
        }

        let shown = self.shown_rows();
        // The axiom first used for each entry, which for a lingering edge is the one that makes it linger.
        let mut cited: FxHashMap<EntryId, AxiomId> = FxHashMap::default();
        // For the entry of an operator, the times of its operand when it was last applied.
        let mut operands: FxHashMap<EntryId, Cause> = FxHashMap::default();
        for Application {
            conclusion,
            times,
            reason,
        } in self.log()
        {
            if let Timing::Diamond(diamond) = reason.timing
                && let [operand] = reason.premises[..]
                && let Some((subject, row)) = self.any_row(operand)
            {
                let so_far = known.get(&(subject, row)).unwrap_or(self.times(operand));
                operands.insert(*conclusion, Cause::Diamond(diamond, row, so_far.clone()));
            }
            if let Some(axiom) = reason.axiom {
                cited.entry(*conclusion).or_insert(axiom);
            }

            let Some((individual, row)) = self.row(*conclusion).filter(|key| shown.contains(key))
            else {
                continue;
            };
            let own = known.entry((individual, row)).or_default();
            if own.includes(times) {
                continue;
            }
            let gained = times.difference(own);
            *own = own.union(&gained);

            let (cause, axiom) = match (reason.timing, &reason.premises[..]) {
                _ if reason.axiom.is_some_and(&is_lemma) => (Cause::BeyondEl, None),
                (_, [premise]) if let Some(cause) = operands.get(premise) => {
                    (cause.clone(), reason.axiom)
                }
                (Timing::Lingering(diamond), &[birth, edge, _])
                    if let Some((role, filler)) = self.successor_of(birth) =>
                {
                    let born = self.times(birth).clone();
                    (
                        Cause::Lingering(role, filler, diamond, born),
                        cited.get(&edge).copied(),
                    )
                }
                (_, premises) => (self.cause(premises), reason.axiom),
            };
            histories.entry(individual).or_default().steps.push(Step {
                individual,
                row,
                gained,
                cause,
                axiom,
            });
        }
        histories
    }

    fn stated_rows(&self, is_lemma: impl Fn(AxiomId) -> bool) -> FxHashMap<(Name, Row), Intervals> {
        let mut stated: FxHashMap<(Name, Row), Vec<Interval>> = FxHashMap::default();
        for Application {
            conclusion,
            times,
            reason,
        } in self.log()
        {
            if let Some(axiom) = reason.axiom
                && let Axiom::Fact { individual, .. } = self.model.kb[axiom]
                && let Some((subject, row)) = self.row(*conclusion)
                && subject == individual
                && !is_lemma(axiom)
            {
                stated
                    .entry((subject, row))
                    .or_default()
                    .extend(times.iter());
            }
        }
        stated
            .into_iter()
            .map(|(key, times)| (key, times.into_iter().collect()))
            .collect()
    }

    /// An existential that is only ever put together has no row: it is told as the cause of what it
    /// leads to. One that a lingering successor gives is the exception, since time is what it is about.
    fn shown_rows(&self) -> FxHashSet<(Name, Row)> {
        let log = self.log().iter();
        let used: FxHashSet<&EntryId> = log
            .clone()
            .flat_map(|application| &application.reason.premises)
            .collect();
        let is_shown = |Application {
                            conclusion, reason, ..
                        }: &&Application| {
            !self.is_composed(*conclusion, reason)
                || matches!(self.fact(*conclusion), TimedFact::Member(_, Atom::BOTTOM))
                || matches!(reason.timing, Timing::Lingering(_)) && used.contains(conclusion)
        };
        log.filter(is_shown)
            .filter_map(|application| self.row(application.conclusion))
            .collect()
    }

    /// Whether this is a membership that is put together from its parts, with no axiom.
    fn is_composed(&self, conclusion: EntryId, reason: &Reason) -> bool {
        matches!(self.fact(conclusion), TimedFact::Member(..)) && reason.axiom.is_none()
    }

    pub(super) fn withheld_from(&self, conclusion: EntryId, reason: &Reason) -> Option<&Intervals> {
        if self.is_composed(conclusion, reason) {
            return None;
        }
        self.withheld.get(&self.row(conclusion)?)
    }

    fn successor_of(&self, entry: EntryId) -> Option<(RoleId, ExprId)> {
        let TimedFact::Successor(_, link) = self.fact(entry) else {
            return None;
        };
        let index = &self.model.index;
        let filler = index.class(index.root(link.target).atom)?;
        Some((index.roles.role(link.relation)?, filler))
    }

    fn cause(&self, premises: &[EntryId]) -> Cause {
        if let Some((role, filler)) = premises
            .iter()
            .find_map(|&premise| self.successor_of(premise))
        {
            return Cause::Successor(role, filler);
        }
        if let [premise] = *premises
            && let TimedFact::Member(_, atom) = self.fact(premise)
        {
            match self.model.index.meaning(atom) {
                Meaning::Domain(role) => return Cause::Subject(role),
                Meaning::Range(role) => return Cause::Object(role),
                _ => {}
            }
        }
        let rows = premises.iter().filter_map(|&premise| self.any_row(premise));
        Cause::Together(rows.collect())
    }

    /// The row of `entry`, if it is one that a timeline shows.
    fn row(&self, entry: EntryId) -> Option<(Name, Row)> {
        let kb = &self.model.kb;
        self.any_row(entry).filter(|&(_, row)| match row {
            Row::Class(class) => {
                class != ExprId::TOP && !kb.is_temporal(class) && !matches!(kb[class], Expr::And(_))
            }
            Row::Relation(role, _) => kb[role].diamond.is_none(),
        })
    }

    fn any_row(&self, entry: EntryId) -> Option<(Name, Row)> {
        let Model { kb, index, .. } = self.model;
        let row = match self.fact(entry) {
            TimedFact::Member(_, atom) => {
                let class = index.class(atom)?;
                match kb.as_has_value(class) {
                    Some((role, object)) => Row::Relation(role, object),
                    None => Row::Class(class),
                }
            }
            TimedFact::Related(edge, relation) => Row::Relation(
                index.roles.role(relation)?,
                self.name(self.ends(edge).target)?,
            ),
            TimedFact::Successor(..) => return None,
        };
        Some((self.name(self.subject(entry))?, row))
    }
}
