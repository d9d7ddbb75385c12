//! Which facts can matter to a query, told from their classes alone.
//!
//! Records have millions of facts `p Type r some C`, and a query sees little of each `C`:
//!
//! ```text
//! { has(?x, ?y), Cancer(?y) }      has some Flu            cannot matter
//!                                  has some LungCancer     matters
//!                                  has some SkinCancer     is as good as `has some LungCancer`
//! ```
//!
//! A tree of positive atoms says the same as a class, so it tells two such facts apart only if
//! their classes have different consequences. Other patterns look at the successor itself, and
//! under `not` it counts which successor displaces which. A fact that may give such a pattern a
//! match is kept as it is. Whatever can displace its successor is more specific, so that is kept too.
//!
//! Whatever can lead to a contradiction matters to every query.

mod names;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::names::RelevantNames;
use super::{Plan, is_rooted};
use crate::kb::query::{Argument, Condition, Predicate, Query};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Kb, RoleId, vocabulary};
use crate::progress::{Progress, Stopped};
use crate::reason::canonical::{Consequences, PropertyHierarchy};

/// What a query needs of the facts that have some class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Nothing,
    /// Only their times, as those of facts of this class. It may be their own.
    TimesAs(ExprId),
    Facts,
}

/// What `query` needs of the facts of each of `classes`, for its answers and for consistency.
///
/// `axioms` are all the others, and those that the facts reach must be used in full by the EL
/// calculus. Expressions are added to `kb`.
pub fn needs(
    kb: &mut Kb,
    axioms: &[AxiomId],
    query: &Arc<Query>,
    classes: &[ExprId],
    progress: &Progress,
) -> Result<Vec<Need>, Stopped> {
    let properties = PropertyHierarchy::new(kb, axioms.iter().copied());
    let plan = Plan::rolled_up(kb, &properties, query.clone());
    let mut sight = Sight::default();
    sight.add(kb, &plan);

    let is_foreseeable = is_rooted(query)
        && !sight.sees_every_successor
        && !(sight.negates_at_anonymous && may_relate_individuals(kb, axioms))
        && classes.iter().all(|&class| is_plain(kb, class));
    if !is_foreseeable {
        return Ok(vec![Need::Facts; classes.len()]);
    }

    let relevant = RelevantNames::new(kb, axioms, query);
    let mut sorting = Sorting::default();
    let stand_ins: Vec<StandIn> = classes
        .iter()
        .map(|&class| sorting.stand_in(kb, &relevant, class))
        .collect();

    let asked = [&sight.classes[..], &sight.successors].concat();
    let consequences =
        Consequences::new(kb, &relevant.axioms, &sorting.to_judge, &asked, progress)?;
    let judged = judge(&consequences, &sorting.to_judge, &sight.successors);

    let need = |stand_in: StandIn| match stand_in {
        StandIn::Settled(need) => need,
        StandIn::Judged(position) => judged[position],
    };
    Ok(stand_ins.into_iter().map(need).collect())
}

/// What the patterns of a plan can see, with every tree rolled up.
#[derive(Default)]
struct Sight {
    classes: Vec<ExprId>,
    /// For each edge that is left and may lead to an anonymous element, a class of its subject.
    successors: Vec<ExprId>,
    negates_at_anonymous: bool,
    /// Any anonymous element may get the query refused, or give it a caveat.
    sees_every_successor: bool,
}

impl Sight {
    fn add(&mut self, kb: &mut Kb, plan: &Plan) {
        self.sees_every_successor |= !plan.exposed.is_empty();
        let is_open = |&term: &Argument| !plan.query.is_given(term);
        for pattern in plan.patterns() {
            for condition in pattern {
                if condition.arguments().iter().any(is_open) {
                    self.negates_at_anonymous |= condition.negated;
                    self.sees_every_successor |=
                        matches!(condition.predicate, Predicate::Saved(..));
                }
                if let Predicate::Class(class, _) = condition.predicate {
                    self.classes.push(class);
                }
                if let Some((property, [_, object])) = condition.edge()
                    && is_open(&object)
                {
                    let filler = kb.conjunction(classes_of(pattern, object));
                    self.successors.push(kb.expr(Expr::Some(property, filler)));
                }
            }
        }
        for saved in &plan.saved {
            self.add(kb, saved);
        }
    }
}

/// Those that the positive atoms of `pattern` put `term` in.
fn classes_of(pattern: &[Condition], term: Argument) -> Vec<ExprId> {
    let class = |condition: &Condition| match condition.predicate {
        Predicate::Class(class, own) if own == term && !condition.negated => Some(class),
        _ => None,
    };
    pattern.iter().filter_map(class).collect()
}

/// A named successor takes the place of an anonymous one, by classes that no query need name.
fn may_relate_individuals(kb: &Kb, axioms: &[AxiomId]) -> bool {
    let is_reflexive = |&axiom: &AxiomId| matches!(kb[axiom], Axiom::Reflexive(_));
    kb.exprs().any(|expr| matches!(expr, Expr::Nominal(_))) || axioms.iter().any(is_reflexive)
}

/// Whether a fact of `class` is plain EL: a value, a relation, or names under `and` and `some`.
fn is_plain(kb: &Kb, class: ExprId) -> bool {
    match kb[class] {
        Expr::HasData(property, _) => !vocabulary::is_reserved(kb.names.iri(property)),
        _ if let Some((property, _)) = kb.as_has_value(class) => is_plain_property(kb, property),
        _ => is_tree(kb, class),
    }
}

fn is_tree(kb: &Kb, class: ExprId) -> bool {
    match kb[class] {
        Expr::Top | Expr::Bottom | Expr::Class(_) => true,
        Expr::And(ref parts) => parts.iter().all(|&part| is_tree(kb, part)),
        Expr::Some(property, filler) => is_plain_property(kb, property) && is_tree(kb, filler),
        _ => false,
    }
}

fn is_plain_property(kb: &Kb, property: RoleId) -> bool {
    kb[property].is_plain() && !vocabulary::is_reserved(kb.names.iri(kb[property].name))
}

/// How the need for a class is found.
enum StandIn {
    Settled(Need),
    /// It is that for the class at this position among those to judge.
    Judged(usize),
}

/// Picks the classes that the reasoner has to look at.
#[derive(Default)]
struct Sorting {
    to_judge: Vec<ExprId>,
    /// Fillers without a relevant name are all alike, so one is judged for each property.
    irrelevant_fillers: FxHashMap<RoleId, usize>,
}

impl Sorting {
    fn stand_in(&mut self, kb: &Kb, relevant: &RelevantNames, class: ExprId) -> StandIn {
        if !relevant.occur_in(kb, class) {
            return StandIn::Settled(Need::Nothing);
        }
        let next = self.to_judge.len();
        let position = match kb[class] {
            Expr::Some(_, filler) if kb.has_nominal(filler) => {
                return StandIn::Settled(Need::Facts);
            }
            Expr::Some(_, filler) if relevant.occur_in(kb, filler) => next,
            Expr::Some(property, _) => *self.irrelevant_fillers.entry(property).or_insert(next),
            _ => return StandIn::Settled(Need::Facts),
        };
        if position == next {
            self.to_judge.push(class);
        }
        StandIn::Judged(position)
    }
}

/// The need for each of `classes`, which are existentials.
fn judge(consequences: &Consequences, classes: &[ExprId], successors: &[ExprId]) -> Vec<Need> {
    let mut representatives = FxHashMap::default();
    let need = |&class: &ExprId| {
        let Some(footprint) = consequences.of(class) else {
            return Need::Facts;
        };
        let is_seen = |&successor: &ExprId| consequences.includes(&footprint, successor);
        if successors.iter().any(is_seen) {
            Need::Facts
        } else if footprint.is_empty() {
            Need::Nothing
        } else {
            Need::TimesAs(*representatives.entry(footprint).or_insert(class))
        }
    };
    classes.iter().map(need).collect()
}
