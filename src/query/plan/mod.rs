//! The logical plan: what a back end has to evaluate, without a word on how.
//!
//! A property is *derived* if a chain or a temporal axiom leads into it. Between anonymous elements
//! the minimal model does not define such a property, so planning takes it out of the patterns
//! where it can ([`rolling_up`]), and lists the rest as [`Plan::exposed`].

mod conjuncts;
mod rolling_up;

use std::sync::Arc;

pub use self::conjuncts::Conjunct;
use self::rolling_up::roll_up;
use crate::kb::query::{Argument, Condition, Formula, FormulaId, Predicate, Query};
use crate::kb::{Id, Kb, RoleId};
use crate::reason::canonical::{PropertyHierarchy, Signature};

/// A query with its patterns in the form in which they are to be matched.
///
/// The operators are those of the query, under the same ids. Each formula stands for a relation
/// between tuples of individuals and times, and comes after its parts.
#[derive(Debug)]
pub struct Plan {
    /// As it was written. For the atoms of a pattern, ask [`Plan::conditions`].
    pub query: Arc<Query>,
    /// The derived properties that may have to be matched at anonymous elements, sorted. A back end
    /// must refuse the query if an anonymous element takes part in deriving one.
    pub exposed: Vec<RoleId>,
    /// The plans of [`Query::saved`], in the same order. Each has its own `exposed`.
    pub saved: Vec<Arc<Plan>>,
    /// One list for each formula.
    conditions: Vec<Vec<Condition>>,
}

/// Which trees of positive atoms are rolled up.
#[derive(Clone, Copy)]
enum Trees {
    /// Those that hang on a derived property.
    OnDerived,
    All,
}

impl Plan {
    /// Adds the class expressions that it needs to `kb`.
    pub fn new(kb: &mut Kb, properties: &PropertyHierarchy, query: Arc<Query>) -> Plan {
        Plan::rolling_up(Trees::OnDerived, kb, properties, query)
    }

    /// The same with every tree of positive atoms as one class atom. That leaves the least to
    /// rewrite, and the least to show of a match.
    pub fn rolled_up(kb: &mut Kb, properties: &PropertyHierarchy, query: Arc<Query>) -> Plan {
        Plan::rolling_up(Trees::All, kb, properties, query)
    }

    fn rolling_up(
        trees: Trees,
        kb: &mut Kb,
        properties: &PropertyHierarchy,
        query: Arc<Query>,
    ) -> Plan {
        let mut used: Vec<RoleId> = query.patterns().flatten().filter_map(property).collect();
        used.sort_unstable();
        used.dedup();
        let mut derived = used.clone();
        derived.retain(|&property| !properties.inclusions_into(kb, property).is_empty());
        let stems = match trees {
            Trees::OnDerived => &derived,
            Trees::All => &used,
        };

        let to_match = |formula: &Formula| match formula {
            Formula::Pattern(written) => roll_up(kb, &query, written, stems),
            _ => Vec::new(),
        };
        let conditions: Vec<Vec<Condition>> = query.formulas.iter().map(to_match).collect();

        let at_anonymous: Vec<RoleId> = conditions
            .iter()
            .flat_map(|pattern| properties_at_anonymous(&query, pattern))
            .collect();
        let mut exposed = derived;
        exposed.retain(|property| at_anonymous.contains(property));

        let plan =
            |saved: &Arc<Query>| Arc::new(Plan::rolling_up(trees, kb, properties, saved.clone()));
        Plan {
            saved: query.saved.iter().map(plan).collect(),
            query,
            exposed,
            conditions,
        }
    }

    /// The atoms to match for `formula`. Empty unless that is a pattern.
    pub fn conditions(&self, formula: FormulaId) -> &[Condition] {
        &self.conditions[formula.index()]
    }

    /// The atoms to match for each formula.
    pub fn patterns(&self) -> impl Iterator<Item = &[Condition]> {
        self.conditions.iter().map(Vec::as_slice)
    }

    /// What the plan reads off the canonical model.
    pub fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        self.add_to(&mut signature);
        signature
    }

    fn add_to(&self, signature: &mut Signature) {
        signature.derived_properties.extend(&self.exposed);
        // An unconnected part may match below any property.
        signature.has_all_properties |= !is_rooted(&self.query);
        for condition in self.conditions.iter().flatten() {
            match condition.predicate {
                Predicate::Class(class, _) => signature.classes.push(class),
                Predicate::Property(property, _) => signature.properties.push(property),
                Predicate::Value(property, ..) => signature.data_properties.push(property),
                Predicate::Saved(..) => {}
            }
        }
        for saved in &self.saved {
            saved.add_to(signature);
        }
    }
}

/// Whether positive atoms join every variable to a head variable or an individual.
pub fn is_rooted(query: &Query) -> bool {
    query.with_saved().into_iter().all(|query| {
        let mut patterns = query.patterns();
        patterns.all(|pattern| query.unconnected(pattern).is_none())
    })
}

fn property(condition: &Condition) -> Option<RoleId> {
    match condition.predicate {
        Predicate::Property(property, _) => Some(property),
        _ => None,
    }
}

/// The properties of the atoms whose object may be anonymous.
fn properties_at_anonymous(query: &Query, pattern: &[Condition]) -> Vec<RoleId> {
    let named = named_terms(query, pattern);
    let at_anonymous = |condition: &Condition| match condition.predicate {
        Predicate::Property(property, [_, object]) if !named.contains(&object) => Some(property),
        _ => None,
    };
    pattern.iter().filter_map(at_anonymous).collect()
}

/// The terms that only an individual can match: those that are given, and whatever has a value or
/// a named successor, or answers a saved query.
fn named_terms(query: &Query, pattern: &[Condition]) -> Vec<Argument> {
    let terms = pattern.iter().flat_map(Condition::arguments).copied();
    let mut named: Vec<Argument> = terms.filter(|&term| query.is_given(term)).collect();
    for condition in pattern {
        if !condition.negated && matches!(condition.predicate, Predicate::Saved(..)) {
            named.extend(condition.arguments());
        }
    }
    loop {
        let before = named.len();
        for condition in pattern.iter().filter(|condition| !condition.negated) {
            let subject = match condition.predicate {
                Predicate::Value(_, subject, ..) => subject,
                Predicate::Property(_, [subject, object]) if named.contains(&object) => subject,
                _ => continue,
            };
            if !named.contains(&subject) {
                named.push(subject);
            }
        }
        if named.len() == before {
            return named;
        }
    }
}
