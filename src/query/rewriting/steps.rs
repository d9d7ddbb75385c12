//! What a step does to a query: (S1) and (S4) to (S7) of Definition 3.11.

use super::cases::Leaves;
use super::{Demand, FilteredQuery, LeafShape, MAX_REWRITINGS, RewritingStep, Unrewritable};
use crate::kb::Id;
use crate::kb::query::{Argument, Condition, Predicate, Query, Variable};
use crate::progress::Progress;

/// All that steps lead to from `pattern`, breadth first. Each step takes a variable away or
/// leaves it for good, so they end.
pub fn union(
    query: &Query,
    pattern: &[Condition],
    leaves: &mut Leaves<'_>,
    progress: &Progress,
) -> Result<Vec<FilteredQuery>, Unrewritable> {
    admit(query, pattern, leaves)?;
    let mut union = vec![FilteredQuery {
        conditions: pattern.to_vec(),
        equalities: Vec::new(),
        demands: Vec::new(),
        step: None,
    }];

    let mut from = 0;
    while let Some(source) = union.get(from).cloned() {
        for variable in (query.arity..query.variables.len()).map(Variable::new) {
            if !source.may_lose(variable, leaves) {
                continue;
            }
            for mut rest in source.variants(query, variable, leaves)? {
                progress.check()?;
                if let Some(shape) = rest.take_leaf(query, variable)
                    && let parent = shape.parent.unwrap_or(variable.into())
                    && let Some(leaf) = leaves.find(shape)
                {
                    rest.demands.push(Demand { parent, leaf });
                    rest.step = Some(RewritingStep { from, leaf });
                    add_if_new(&mut union, rest)?;
                }
            }
        }
        from += 1;
    }
    Ok(union)
}

/// An edge from an anonymous element to an individual is followed only from above. Beside one, a
/// negated property would have to tell that individual from others, which takes inequality.
fn admit(query: &Query, pattern: &[Condition], leaves: &Leaves<'_>) -> Result<(), Unrewritable> {
    let negates_property = pattern.iter().any(|condition| {
        let to_variable = matches!(
            condition.predicate,
            Predicate::Property(_, [_, Argument::Variable(_)])
        );
        condition.negated && to_variable
    });
    let reached = reached_from_above(query, pattern);
    for condition in pattern {
        if let Predicate::Property(property, [subject, _]) = condition.predicate
            && !query.is_given(subject)
            && (negates_property || !reached.contains(&subject))
            && !leaves.individuals_by(property).is_empty()
        {
            return Err(Unrewritable::LeadsToIndividual(property));
        }
    }
    Ok(())
}

/// The terms to which a path leads from a head variable or an individual, from subject to object.
fn reached_from_above(query: &Query, pattern: &[Condition]) -> Vec<Argument> {
    let mut reached = Vec::new();
    loop {
        let mut edges = pattern.iter().filter_map(Condition::edge);
        let onward = edges.find(|(_, [subject, object])| {
            (query.is_given(*subject) || reached.contains(subject)) && !reached.contains(object)
        });
        match onward {
            Some((_, [_, object])) => reached.push(object),
            None => return reached,
        }
    }
}

fn add_if_new(queries: &mut Vec<FilteredQuery>, new: FilteredQuery) -> Result<(), Unrewritable> {
    if queries.iter().any(|known| known.is_same_as(&new)) {
        return Ok(());
    }
    if queries.len() == MAX_REWRITINGS {
        return Err(Unrewritable::TooLarge);
    }
    queries.push(new);
    Ok(())
}

impl FilteredQuery {
    fn is_same_as(&self, other: &FilteredQuery) -> bool {
        is_same_set(&self.demands, &other.demands)
            && is_same_set(&self.equalities, &other.equalities)
            && is_same_set(&self.conditions, &other.conditions)
    }

    /// Whether it has `variable`, and not as the individual below which an unconnected part lies.
    fn may_lose(&self, variable: Variable, leaves: &Leaves<'_>) -> bool {
        let term = Argument::from(variable);
        let mut demands = self.demands.iter();
        match demands.find(|demand| demand.parent == term) {
            Some(demand) => leaves[demand.leaf].shape.parent.is_some(),
            None => self.conditions.iter().any(|own| mentions(own, term)),
        }
    }

    /// This query, and those in which neighbours of `variable` are the same element as it, or an
    /// individual that it leads to. Only so may a variable with an edge out of it be a leaf.
    fn variants(
        &self,
        query: &Query,
        variable: Variable,
        leaves: &Leaves<'_>,
    ) -> Result<Vec<FilteredQuery>, Unrewritable> {
        let leaf = Argument::from(variable);
        let mut variants = vec![self.clone()];
        let mut next = 0;
        while let Some(source) = variants.get(next).cloned() {
            next += 1;
            for (property, [subject, object]) in source.conditions.iter().flat_map(Condition::edge)
            {
                if (subject == leaf) == (object == leaf) {
                    continue;
                }
                let neighbour = if subject == leaf { object } else { subject };

                let mut replacements = Vec::new();
                if !query.is_given(neighbour) && leaves.may_loop(property) {
                    replacements.push(leaf);
                }
                if subject == leaf && neighbour.variable().is_some() {
                    let individuals = leaves.individuals_by(property).into_iter();
                    replacements.extend(individuals.map(Argument::Individual));
                }
                for replacement in replacements {
                    let mut variant = source.clone();
                    variant.replace(query, neighbour, replacement);
                    add_if_new(&mut variants, variant)?;
                }
            }
        }
        Ok(variants)
    }

    /// Takes out all that is said of `variable`, and makes one term of its predecessors, since an
    /// anonymous element has only one. None if it is no leaf, or only an individual can match it.
    fn take_leaf(&mut self, query: &Query, variable: Variable) -> Option<LeafShape> {
        let leaf = Argument::from(variable);
        let mut predecessors = Vec::new();
        for condition in &self.conditions {
            if condition.negated || !mentions(condition, leaf) {
                continue;
            }
            match condition.predicate {
                Predicate::Class(..) => {}
                Predicate::Property(_, [subject, _]) if subject != leaf => {
                    predecessors.push(subject);
                }
                Predicate::Property(_, [_, object])
                    if object == leaf || object.variable().is_none() => {}
                Predicate::Property(..) | Predicate::Value(..) | Predicate::Saved(..) => {
                    return None;
                }
            }
        }

        // An individual is kept before a head variable, and that before any other.
        predecessors.sort_by_key(|term| term.variable());
        let parent = predecessors.first().copied();
        if let Some(parent) = parent {
            for &other in predecessors.iter().filter(|&&other| other != parent) {
                self.replace(query, other, parent);
            }
        }

        let conditions = self.conditions.extract_if(.., |own| mentions(own, leaf));
        let demands = self.demands.extract_if(.., |own| own.parent == leaf);
        let mut below: Vec<_> = demands.map(|demand| demand.leaf).collect();
        below.sort_unstable();
        Some(LeafShape {
            variable,
            parent,
            conditions: conditions.collect(),
            below,
        })
    }

    /// Puts `new` wherever `old` stands.
    fn replace(&mut self, query: &Query, old: Argument, new: Argument) {
        let conditions = self.conditions.iter_mut();
        let terms = conditions
            .flat_map(|condition| condition.predicate.arguments_mut())
            .chain(self.demands.iter_mut().map(|demand| &mut demand.parent))
            .chain(self.equalities.iter_mut().map(|[kept, _]| kept));
        for term in terms.filter(|term| **term == old) {
            *term = new;
        }
        if query.is_given(old) {
            self.equalities.push([new, old]);
        }

        drop_repeats(&mut self.conditions);
        drop_repeats(&mut self.demands);
        drop_repeats(&mut self.equalities);
    }
}

fn mentions(condition: &Condition, term: Argument) -> bool {
    condition.arguments().contains(&term)
}

fn is_same_set<T: PartialEq>(one: &[T], other: &[T]) -> bool {
    one.iter().all(|item| other.contains(item)) && other.iter().all(|item| one.contains(item))
}

fn drop_repeats<T: PartialEq>(items: &mut Vec<T>) {
    for item in std::mem::take(items) {
        if !items.contains(&item) {
            items.push(item);
        }
    }
}
