//! The rows that some origins stand for, as one relation.

use std::collections::BTreeMap;

use super::Completion;
use super::origins::Origins;
use crate::kb::Name;
use crate::query::sql::Obstacle;
use crate::query::sql::facts::Facts;
use crate::query::sql::relation::{ITEM, OBJECT, Relation, SUBJECT, keys};
use crate::query::sql::script::{Script, Steps};
use crate::reason::canonical::{Premises, Source};
use crate::time::Intervals;

/// The keys that a union is to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Members,
    Pairs,
    /// The members of several classes, each with the position of its class.
    Items,
}

impl Shape {
    fn keys(self) -> Vec<String> {
        match self {
            Shape::Members => keys(&[SUBJECT]),
            Shape::Pairs => keys(&[SUBJECT, OBJECT]),
            Shape::Items => keys(&[SUBJECT, ITEM]),
        }
    }

    fn stem(self) -> &'static str {
        match self {
            Shape::Members => "class",
            Shape::Pairs => "property",
            Shape::Items => "classes",
        }
    }
}

/// The keys of a fact that a file states.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct StatedKeys {
    subject: Name,
    object: Option<Name>,
    item: usize,
}

impl Completion<'_> {
    /// There is one of `origins` for each item, or a single one if `shape` has no items.
    pub(super) fn union(
        &mut self,
        script: &mut Script,
        topic: &str,
        shape: Shape,
        origins: &[&Origins],
    ) -> Result<Relation, Obstacle> {
        let mut classes = Vec::new();
        let mut stated: BTreeMap<StatedKeys, Intervals> = BTreeMap::new();
        let mut whole: BTreeMap<Source, Vec<usize>> = BTreeMap::new();
        for (item, origins) in origins.iter().enumerate() {
            for source in self.without_covered(origins) {
                match source {
                    Source::Class(class) => classes.push((class, item)),
                    Source::Value(property) => return Err(Obstacle::ValueInAxiom(property)),
                    Source::Stated {
                        subject,
                        object,
                        when,
                    } => {
                        let subject = self.first_name(subject);
                        let object = object.map(|object| self.first_name(object));
                        let times = stated
                            .entry(StatedKeys {
                                subject,
                                object,
                                item,
                            })
                            .or_default();
                        *times = times.union(&self.renderer.kb[when]);
                    }
                    _ => whole.entry(source).or_default().push(item),
                }
            }
        }

        let mut parts = vec![self.stated(script, topic, shape, stated)];
        for members in self.tables.members(script, topic, &classes)? {
            // With one item, leaving it out makes no two rows the same.
            parts.push(match shape {
                Shape::Items => members,
                _ => members.only(&[SUBJECT], &[]),
            });
        }
        for (source, items) in whole {
            let relations = match source {
                Source::Property(property) => self.tables.pairs(script, property)?,
                Source::Inference(id) => Vec::from_iter(self.relations.get(&id).cloned()),
                _ => vec![self.everyone(script)?],
            };
            for relation in relations {
                parts.push(match shape {
                    Shape::Items => script
                        .about(shape.stem(), topic)
                        .for_items(&relation, &items),
                    _ => relation,
                });
            }
        }
        Ok(script.about(shape.stem(), topic).union(shape.keys(), parts))
    }

    /// A temporal operator gives all the times that it was given, so those need not be added again.
    fn without_covered(&mut self, origins: &Origins) -> Vec<Source> {
        let mut sources = origins.sources.clone();
        for id in origins.inferences() {
            let own = Source::Inference(id);
            if let Premises::Diamond(_, premise) = self.inference(id).premises
                && self.settled.contains(&id)
                && sources.binary_search(&own).is_ok()
            {
                let covered = &self.origins_of(premise).sources;
                sources.retain(|other| *other == own || covered.binary_search(other).is_err());
            }
        }
        sources
    }

    fn stated(
        &self,
        script: &mut Script,
        topic: &str,
        shape: Shape,
        facts: BTreeMap<StatedKeys, Intervals>,
    ) -> Relation {
        let cell = |name| script.dialect.literal(self.renderer.kb.names.iri(name));
        let mut rows = Vec::new();
        for (keys, times) in facts {
            let mut cells = vec![cell(keys.subject)];
            cells.extend(keys.object.map(cell));
            if shape == Shape::Items {
                cells.push(keys.item.to_string());
            }
            rows.push((cells, times));
        }
        script.about("stated", topic).listed(shape.keys(), &rows)
    }
}

impl Steps<'_> {
    /// `members` once for each of `items`.
    pub fn for_items(&mut self, members: &Relation, items: &[usize]) -> Relation {
        if let [only] = items {
            let keys = [
                (SUBJECT.into(), SUBJECT.into()),
                (ITEM.into(), only.to_string()),
            ];
            return members.viewed(&keys, &[]);
        }
        let row = |item: &usize| (vec![item.to_string()], Intervals::always());
        let items = self.listed(keys(&[ITEM]), &items.iter().map(row).collect::<Vec<_>>());
        self.join(members, &items)
    }
}
