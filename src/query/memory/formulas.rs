//! The times at which a formula holds, for one binding of the head variables.

use super::Evaluator;
use super::matcher::Matcher;
use super::values::always_if;
use crate::kb::query::{Formula, FormulaId, Tense};
use crate::kb::{Id, Name};
use crate::progress::{Progress, Stopped};
use crate::time::Intervals;

impl Evaluator {
    /// When the query holds of `head`.
    pub fn when_holds_of(&self, head: &[Name], progress: &Progress) -> Result<Intervals, Stopped> {
        Matcher::new(self, progress).when_query_holds(head)
    }
}

impl Matcher<'_> {
    pub fn when_query_holds(&mut self, head: &[Name]) -> Result<Intervals, Stopped> {
        self.start(head)?;
        self.when_holds(self.evaluator.query().root())
    }

    /// When the formula `id` holds with the head variables as they are bound.
    pub fn when_holds(&mut self, id: FormulaId) -> Result<Intervals, Stopped> {
        let evaluator = self.evaluator;
        let times = match evaluator.query()[id] {
            Formula::Constant(holds) => always_if(holds),
            Formula::Pattern(_) => self.when_matches(&evaluator.plan.joins[id.index()])?,
            Formula::Not(part) => self.when_holds(part)?.complement(),
            Formula::And(ref parts) => {
                let mut times = Intervals::always();
                for &part in parts {
                    times = times.intersection(&self.when_holds(part)?);
                    if times.is_empty() {
                        break;
                    }
                }
                times
            }
            Formula::Or(ref parts) => {
                let mut times = Intervals::default();
                for &part in parts {
                    times = times.union(&self.when_holds(part)?);
                }
                times
            }
            Formula::Step(tense, part) => self.when_holds(part)?.sometime_within(tense.step()),
            Formula::Sometime(window, part) => {
                self.when_holds(part)?.sometime_within(window.offsets())
            }
            Formula::Always(window, part) => self.when_holds(part)?.always_within(window.offsets()),
            Formula::Diamond(diamond, part) => diamond.apply(&self.when_holds(part)?),
            Formula::Until {
                tense,
                window,
                meanwhile,
                reached,
            } => {
                let meanwhile = self.when_holds(meanwhile)?;
                let reached = self.when_holds(reached)?;
                match tense {
                    Tense::Future => meanwhile.until(window.offsets(), &reached),
                    Tense::Past => meanwhile.since(window.offsets(), &reached),
                }
            }
            Formula::First(part) => self.when_holds(part)?.first(),
            Formula::AtLeast {
                count,
                window,
                part,
            } => self
                .when_holds(part)?
                .at_least_within(count, window.offsets()),
            Formula::During(period) => period.into(),
            Formula::Latest {
                within,
                property,
                subject,
                part,
            } => {
                let without_value = self.when_has_value(subject, property).complement();
                without_value.since(within.offsets(), &self.when_holds(part)?)
            }
            Formula::Saved { body, .. } => self.when_holds(body)?,
        };
        Ok(times)
    }
}
