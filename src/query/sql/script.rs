//! A script as a list of named steps.

use rustc_hash::FxHashMap;

use super::dialect::Dialect;
use super::relation::{FAR_FUTURE, Form, Relation};
use crate::kb::{Id, id_type};
use crate::time::Time;

/// Times, and the sum of all lengths, are limited so that no time can be moved as far as an open end.
pub const LARGEST_TIME: i128 = 4_000_000_000_000_000_000;
pub const LARGEST_LENGTH: i128 = 1_000_000_000_000_000_000;

/// A longer description is cut short, since a formula's would repeat those of all its parts.
const DESCRIPTION_WIDTH: usize = 240;

id_type! {
    /// A position in a [`Script`]. A step reads only earlier ones.
    StepId
}

/// One `SELECT`, under a name by which later ones read it.
pub struct Step {
    pub name: String,
    pub topic: String,
    pub method: String,
    pub select: String,
    /// Once for each time that it is named.
    pub reads: Vec<StepId>,
    pub cost: Cost,
}

/// Whether a step is worth storing for a single reader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    /// It only passes rows on.
    Slight,
    /// It joins, sorts or converts them.
    Heavy,
}

/// The steps so far. Equal ones are made once.
pub struct Script {
    pub dialect: Dialect,
    steps: Vec<Step>,
    by_select: FxHashMap<String, StepId>,
    total_length: i128,
    has_huge_time: bool,
}

/// Adds the steps for one formula, class or table.
pub struct Steps<'s> {
    pub script: &'s mut Script,
    stem: &'static str,
    topic: String,
}

/// A step that is yet to be added.
pub struct Draft<'a> {
    /// How it goes about its topic, as a sentence.
    pub method: &'a str,
    pub select: String,
    pub inputs: &'a [&'a Relation],
    pub keys: Vec<String>,
    pub form: Form,
    pub cost: Cost,
}

impl Script {
    pub fn new(dialect: Dialect) -> Script {
        Script {
            dialect,
            steps: Vec::new(),
            by_select: FxHashMap::default(),
            total_length: 0,
            has_huge_time: false,
        }
    }

    /// `stem` goes into the names of the steps, and `topic` into their comments.
    pub fn about(&mut self, stem: &'static str, topic: impl ToString) -> Steps<'_> {
        let mut topic = topic.to_string();
        if let Some((cut, _)) = topic.char_indices().nth(DESCRIPTION_WIDTH) {
            topic.replace_range(cut.., " ...");
        }
        Steps {
            script: self,
            stem,
            topic,
        }
    }

    /// Gives the one step of `relation`, which was added as a stand-in, its `SELECT`.
    pub fn fill_in(&mut self, relation: &Relation, select: String) {
        self.steps[relation.reads[0].index()].select = select;
    }

    /// The number that stands for `time`.
    pub fn time(&mut self, time: Time) -> i128 {
        match time.finite() {
            Some(point) => {
                self.has_huge_time |= point.abs() > LARGEST_TIME;
                point
            }
            None if time == Time::INF => FAR_FUTURE,
            None => -FAR_FUTURE,
        }
    }

    /// Notes that times are moved by `length`.
    pub fn length(&mut self, length: i128) -> i128 {
        self.total_length += length.abs();
        length
    }

    /// Whether all arithmetic is sure to stay clear of the open ends.
    pub fn is_in_range(&self) -> bool {
        !self.has_huge_time && self.total_length <= LARGEST_LENGTH
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

impl Steps<'_> {
    pub fn add(&mut self, draft: Draft<'_>) -> Relation {
        let Script {
            steps, by_select, ..
        } = &mut *self.script;
        let id = *by_select.entry(draft.select.clone()).or_insert_with(|| {
            let reads = draft.inputs.iter().flat_map(|input| &input.reads);
            steps.push(Step {
                name: format!("elucid_{}_{}", steps.len() + 1, self.stem),
                topic: self.topic.clone(),
                method: draft.method.into(),
                select: draft.select,
                reads: reads.copied().collect(),
                cost: draft.cost,
            });
            StepId::new(steps.len() - 1)
        });
        Relation {
            source: steps[id.index()].name.clone(),
            reads: vec![id],
            keys: draft.keys,
            form: draft.form,
            view: None,
        }
    }
}
