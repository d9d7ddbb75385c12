//! From the formulas of a query to steps.
//!
//! A negation costs no step: a formula is known by the times at which it holds or by those at which
//! it fails, whichever its parts give. So the list of all individuals is needed only where nothing
//! else says who is meant.

use super::Obstacle;
use super::facts::{Facts, ValueTest};
use super::relation::Relation;
use super::script::{Script, Steps};
use crate::kb::Id;
use crate::kb::query::{Formula, FormulaId, Query, Tense, Variable};
use crate::query::Plan;
use crate::query::rewriting::Rewriting;
use crate::syntax::Renderer;
use crate::time::{Diamond, Interval, Intervals, Time};

/// Writes the steps for one query.
pub struct Translator<'a> {
    pub plan: &'a Plan,
    pub rewriting: &'a Rewriting,
    pub renderer: Renderer<'a>,
    pub script: &'a mut Script,
    pub facts: &'a mut dyn Facts,
}

/// A formula, over the variables that it has.
#[derive(Clone)]
enum Truth {
    Holds(Relation),
    /// It holds of all other tuples, and at all other times.
    Fails(Relation),
}

impl Truth {
    fn negated(self) -> Truth {
        match self {
            Truth::Holds(relation) => Truth::Fails(relation),
            Truth::Fails(relation) => Truth::Holds(relation),
        }
    }
}

/// The formula that steps are being written for.
pub struct Topic {
    pub stem: &'static str,
    pub text: String,
}

/// The column for a variable. It is plain, and no other variable has it.
pub fn column(query: &Query, variable: Variable) -> String {
    let name = query
        .variables
        .get(variable.index())
        .map_or("", String::as_str);
    let letter = name.chars().find(char::is_ascii_alphabetic).unwrap_or('v');
    format!("{}{}", letter.to_ascii_lowercase(), variable.index())
}

impl Translator<'_> {
    /// The answers, with a key for each head variable, in order.
    pub fn answers(&mut self) -> Result<Relation, Obstacle> {
        let query = &self.plan.query;
        let head: Vec<String> = query.head().map(|own| column(query, own)).collect();
        let topic = self.topic(query.root());

        let truth = self.truth(query.root())?;
        let holding = self.holding(&topic, truth)?;
        let answers = self.extended(&topic, holding, &head)?;
        if answers.keys == head {
            return Ok(answers);
        }
        let in_order: Vec<_> = head.into_iter().map(|key| (key.clone(), key)).collect();
        Ok(answers.viewed(&in_order, &[]))
    }

    pub fn steps(&mut self, topic: &Topic) -> Steps<'_> {
        self.script.about(topic.stem, &topic.text)
    }

    fn topic(&self, id: FormulaId) -> Topic {
        let query = &self.plan.query;
        let stem = match query[id] {
            Formula::Constant(_) => "constant",
            Formula::Pattern(_) => "pattern",
            Formula::Not(_) => "not",
            Formula::And(_) => "and",
            Formula::Or(_) => "or",
            Formula::Step(Tense::Future, _) => "next",
            Formula::Step(Tense::Past, _) => "previous",
            Formula::Sometime(..) => "sometime",
            Formula::Always(..) => "always",
            Formula::Diamond(..) => "diamond",
            Formula::Until { .. } => "until",
            Formula::First(_) => "first",
            Formula::AtLeast { .. } => "atleast",
            Formula::During(_) => "during",
            Formula::Latest { .. } => "latest",
            Formula::Saved { .. } => "saved",
        };
        let text = self.renderer.formula(query, id).to_string();
        Topic { stem, text }
    }

    fn truth(&mut self, id: FormulaId) -> Result<Truth, Obstacle> {
        let topic = &self.topic(id);
        let plan = self.plan;
        Ok(match plan.query[id] {
            Formula::Constant(true) => Truth::Fails(Relation::empty(Vec::new())),
            Formula::Constant(false) => Truth::Holds(Relation::empty(Vec::new())),
            Formula::During(period) => Truth::Holds(self.constant(topic, period.into())),
            Formula::Pattern(_) => Truth::Holds(self.pattern(topic, id)?),
            Formula::Saved { body, .. } => self.truth(body)?,
            Formula::Not(part) => self.truth(part)?.negated(),
            Formula::And(ref parts) => {
                let parts = self.truths(parts)?;
                self.all(topic, parts)?
            }
            Formula::Or(ref parts) => {
                let parts = self.truths(parts)?;
                self.any(topic, parts)?
            }
            Formula::Step(tense, part) => {
                let part = self.truth(part)?;
                self.sometime(topic, tense.step(), part)
            }
            Formula::Sometime(window, part) => {
                let part = self.truth(part)?;
                self.sometime(topic, window.offsets(), part)
            }
            Formula::Always(window, part) => {
                let part = self.truth(part)?.negated();
                self.sometime(topic, window.offsets(), part).negated()
            }
            Formula::Diamond(diamond, part) => {
                let part = self.truth(part)?;
                self.diamond(topic, diamond, part)?
            }
            Formula::First(part) => {
                let part = self.holding_part(topic, part)?;
                Truth::Holds(self.steps(topic).first(&part))
            }
            Formula::AtLeast {
                count,
                window,
                part,
            } => {
                let part = self.holding_part(topic, part)?;
                Truth::Holds(self.steps(topic).at_least(&part, count, window.offsets()))
            }
            Formula::Until {
                tense,
                window,
                meanwhile,
                reached,
            } => {
                let meanwhile = self.truth(meanwhile)?;
                self.until(topic, tense, window.offsets(), meanwhile, reached)?
            }
            Formula::Latest {
                within,
                property,
                subject,
                part,
            } => {
                let valued = self
                    .facts
                    .with_value(self.script, property, ValueTest::Any)?;
                let meanwhile = Truth::Fails(self.bound(&valued, &[subject]));
                self.until(topic, Tense::Past, within.offsets(), meanwhile, part)?
            }
        })
    }

    fn truths(&mut self, parts: &[FormulaId]) -> Result<Vec<Truth>, Obstacle> {
        parts.iter().map(|&part| self.truth(part)).collect()
    }

    fn constant(&mut self, topic: &Topic, times: Intervals) -> Relation {
        self.steps(topic).listed(Vec::new(), &[(Vec::new(), times)])
    }

    pub fn always(&mut self, topic: &Topic) -> Relation {
        self.constant(topic, Intervals::always())
    }

    fn holding_part(&mut self, topic: &Topic, part: FormulaId) -> Result<Relation, Obstacle> {
        let truth = self.truth(part)?;
        self.holding(topic, truth)
    }

    /// When `truth` holds, even if that takes the list of all individuals.
    fn holding(&mut self, topic: &Topic, truth: Truth) -> Result<Relation, Obstacle> {
        let failing = match truth {
            Truth::Holds(relation) => return Ok(relation),
            Truth::Fails(relation) => relation,
        };
        let start = match failing.keys.first() {
            Some(key) => self.facts.everyone(self.script)?.renamed(&[key]),
            None => self.always(topic),
        };
        self.without(topic, start, &failing)
    }

    /// With any individual for each of `keys` that `relation` lacks.
    pub fn extended(
        &mut self,
        topic: &Topic,
        mut relation: Relation,
        keys: &[String],
    ) -> Result<Relation, Obstacle> {
        for key in keys {
            if relation.keys.contains(key) {
                continue;
            }
            if relation.is_empty() {
                relation.keys.push(key.clone());
            } else {
                let everyone = self.facts.everyone(self.script)?.renamed(&[key]);
                relation = self.steps(topic).join(&relation, &everyone);
            }
        }
        Ok(relation)
    }

    fn without(
        &mut self,
        topic: &Topic,
        relation: Relation,
        failing: &Relation,
    ) -> Result<Relation, Obstacle> {
        let relation = self.extended(topic, relation, &failing.keys)?;
        Ok(self.steps(topic).subtract(&relation, failing))
    }

    /// The union of relations that may have different keys.
    pub fn united(&mut self, topic: &Topic, parts: Vec<Relation>) -> Result<Relation, Obstacle> {
        let mut keys: Vec<String> = Vec::new();
        for key in parts.iter().flat_map(|part| &part.keys) {
            if !keys.contains(key) {
                keys.push(key.clone());
            }
        }
        let mut extended = Vec::new();
        for part in parts {
            extended.push(self.extended(topic, part, &keys)?);
        }
        Ok(self.steps(topic).union(keys, extended))
    }

    fn all(&mut self, topic: &Topic, parts: Vec<Truth>) -> Result<Truth, Obstacle> {
        let mut holding = Vec::new();
        let mut failing = Vec::new();
        for part in parts {
            match part {
                Truth::Holds(relation) => holding.push(relation),
                Truth::Fails(relation) => failing.push(relation),
            }
        }
        Ok(match self.joined(topic, holding) {
            Some(all) => Truth::Holds(self.without_any(topic, all, failing)?),
            None => Truth::Fails(self.united(topic, failing)?),
        })
    }

    /// A difference reads its left side twice, so those with the same keys are taken together.
    pub fn without_any(
        &mut self,
        topic: &Topic,
        mut relation: Relation,
        mut failing: Vec<Relation>,
    ) -> Result<Relation, Obstacle> {
        failing.sort_by(|a, b| a.keys.cmp(&b.keys));
        for alike in failing.chunk_by(|a, b| a.keys == b.keys) {
            let any = self.united(topic, alike.to_vec())?;
            relation = self.without(topic, relation, &any)?;
        }
        Ok(relation)
    }

    fn joined(&mut self, topic: &Topic, mut parts: Vec<Relation>) -> Option<Relation> {
        let mut all = take_next(&mut parts, &[])?;
        while let Some(next) = take_next(&mut parts, &all.keys) {
            all = self.steps(topic).join(&all, &next);
        }
        Some(all)
    }

    fn any(&mut self, topic: &Topic, parts: Vec<Truth>) -> Result<Truth, Obstacle> {
        let negated = parts.into_iter().map(Truth::negated).collect();
        Ok(self.all(topic, negated)?.negated())
    }

    fn sometime(&mut self, topic: &Topic, window: Interval, part: Truth) -> Truth {
        match part {
            Truth::Holds(part) => Truth::Holds(self.steps(topic).sometime(&part, window)),
            Truth::Fails(part) => Truth::Fails(self.steps(topic).always(&part, window)),
        }
    }

    fn diamond(&mut self, topic: &Topic, diamond: Diamond, part: Truth) -> Result<Truth, Obstacle> {
        if let (Truth::Fails(_), Some(window)) = (&part, diamond.window()) {
            return Ok(self.sometime(topic, window, part));
        }
        let part = self.holding(topic, part)?;
        Ok(Truth::Holds(self.steps(topic).diamond(&part, diamond)))
    }

    fn until(
        &mut self,
        topic: &Topic,
        tense: Tense,
        window: Interval,
        meanwhile: Truth,
        reached: FormulaId,
    ) -> Result<Truth, Obstacle> {
        let reached = self.holding_part(topic, reached)?;
        let mut parts = Vec::new();
        if let Some(later) = Interval::new(window.start.max(Time::new(1)), window.end) {
            let meanwhile = match meanwhile {
                Truth::Holds(relation) => relation,
                // It matters only of those who reach the goal at all.
                Truth::Fails(failing) => {
                    let reaching = self.steps(topic).diamond(&reached, Diamond::Ever);
                    self.without(topic, reaching, &failing)?
                }
            };
            parts.push(self.steps(topic).until(tense, later, &meanwhile, &reached));
        }
        if window.contains(Time::ZERO) {
            parts.push(reached);
        }
        Ok(Truth::Holds(self.united(topic, parts)?))
    }
}

/// Takes the first of `parts` that is no cross product with `keys`, or else the first.
pub fn take_next(parts: &mut Vec<Relation>, keys: &[String]) -> Option<Relation> {
    let is_connected =
        |part: &Relation| part.keys.is_empty() || part.keys.iter().any(|key| keys.contains(key));
    let position = parts.iter().position(is_connected).unwrap_or_default();
    (!parts.is_empty()).then(|| parts.remove(position))
}
