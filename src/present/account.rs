//! Why some individuals match a query at one time, or which part of it fails.

use std::sync::Arc;

use super::picture::Glyphs;
use super::words::when;
use super::{Line, Part, Target, Tone};
use crate::debugger::{Assignment, DomainElement, Support, Why, WhyStep};
use crate::kb::query::{Condition, Formula, Query};
use crate::kb::{Axiom, Expr, Id, Kb};
use crate::time::{Interval, Intervals, Time};

/// A line for each step, with the elements that bear it out below it.
///
/// Adds the facts that the lines stand for to `kb`.
pub fn account(
    kb: &mut Kb,
    query: &Arc<Query>,
    why: &Why,
    steps: &[WhyStep],
    glyphs: Glyphs,
) -> Vec<Line> {
    let mut writer = AccountWriter {
        is_timed: kb.has_timed_facts() || query.is_temporal(),
        kb,
        query,
        why,
        glyphs,
    };
    let mut lines = Vec::new();
    for step in steps {
        lines.push(writer.step(step).at(step.depth));
        let support = writer.support(step).into_iter();
        lines.extend(support.map(|line| line.at(step.depth + 1).lead(" ")));
    }
    lines
}

struct AccountWriter<'a> {
    kb: &'a mut Kb,
    query: &'a Arc<Query>,
    why: &'a Why,
    glyphs: Glyphs,
    /// Whether times are worth mentioning.
    is_timed: bool,
}

impl AccountWriter<'_> {
    /// `✓ Holds at 6: always[-6,0], as its part holds from 0 to 6`
    fn step(&self, step: &WhyStep) -> Line {
        let opening = |verb| format!("{verb}{}: ", self.during(Interval::point(step.at)));
        let line = if step.holds {
            Line::words(opening("Holds"))
                .lead(self.glyphs.pick("✓", "+"))
                .tone(Tone::Good)
        } else {
            Line::words(opening("Fails"))
                .lead(self.glyphs.pick("✗", "x"))
                .tone(Tone::Bad)
        };
        line.then(Part::Operator(self.query.clone(), step.formula))
            .then(self.remark(step).unwrap_or_default())
    }

    /// What decides a temporal operator, where the steps below it do not show that.
    fn remark(&self, step: &WhyStep) -> Option<String> {
        let show = |at: Time| self.kb.clock.show(at);
        Some(match step.support {
            Support::Throughout(window) => return self.window_remark(step, window),
            Support::Count(window, found) => {
                let points = match found {
                    None => "infinitely many time points".into(),
                    Some(1) => "1 time point".into(),
                    Some(number) => format!("{number} time points"),
                };
                let window = self.kb.clock.show_interval(window);
                format!(", as its part holds at {points} in {window}")
            }
            Support::LastValue(at) => format!(", by the value at {}", show(at)),
            Support::NoValue(_, None) => ", as there is no value by then".into(),
            Support::NoValue(window, Some(last)) => format!(
                ", as there is no value{}; the last is at {}",
                self.during(window),
                show(last)
            ),
            Support::HeldBefore(Time::NEG_INF) => ", as its part has no first time".into(),
            Support::HeldBefore(first) => format!(", as its part first holds at {}", show(first)),
            Support::Parts | Support::Witness(_) | Support::Miss(..) => return None,
        })
    }

    /// For a temporal operator that its last part decides throughout the window.
    fn window_remark(&self, step: &WhyStep, window: Interval) -> Option<String> {
        let formula = &self.query[step.formula];
        let part = *formula.parts().last()?;
        let subject = match formula {
            Formula::Until { .. } => "right side",
            _ => "part",
        };
        let verb = if step.holds { "holds" } else { "fails" };

        let mut remark = format!(", as its {subject} {verb}{}", self.during(window));
        if !step.holds
            && let Some(nearest) = self.why.times(part).nearest(step.at)
        {
            remark += &format!(
                "; the nearest that it holds is {}",
                self.kb.clock.show(nearest)
            );
        }
        Some(remark)
    }

    fn during(&self, interval: Interval) -> String {
        if self.is_timed {
            format!(" {}", when(self.kb.clock, &interval.into()))
        } else {
            String::new()
        }
    }

    /// The match that makes a pattern hold, or the nearest to one and what it lacks.
    fn support(&mut self, step: &WhyStep) -> Vec<Line> {
        let (Support::Witness(assignments) | Support::Miss(assignments, _)) = &step.support else {
            return Vec::new();
        };
        let mut lines: Vec<Line> = assignments
            .iter()
            .map(|assignment| self.assignment(assignment, step.at))
            .collect();
        if let Support::Miss(_, condition) = step.support {
            let opening = if assignments.is_empty() {
                "there is no match for "
            } else if condition.negated {
                "but every such match has "
            } else {
                "but no such match has "
            };
            let atom = Condition {
                negated: false,
                ..condition
            };
            lines.push(Line::words(opening).then(Part::Condition(self.query.clone(), atom)));
        }
        lines
    }

    /// `└ diagnosedWith → ?y = ○ anonymous BreastCancer: Cancer(?y)`
    fn assignment(&mut self, assignment: &Assignment, at: Time) -> Line {
        let glyphs = self.glyphs;
        let mut line = Line::blank().target(self.target(&assignment.element, at));
        if let Some(route) = assignment.route {
            let indent = "  ".repeat(assignment.depth - 1);
            let arrow = if route.is_forward() {
                glyphs.pick(" → ", " -> ")
            } else {
                glyphs.pick(" ← ", " <- ")
            };
            line = line
                .then(format!("{indent}{} ", glyphs.pick("└", "`")))
                .then(Part::Role(route.role))
                .then(arrow);
        }
        if let Some(variable) = assignment.argument.variable() {
            line = line.then(format!("?{} = ", self.query.variables[variable.index()]));
        }
        line = match assignment.element {
            DomainElement::Named(name) => line.then(Part::Title(name)),
            DomainElement::Anonymous { class, .. } => line
                .then(glyphs.pick("○ anonymous ", "anonymous "))
                .then(Part::Class(class)),
        };

        let mut separator = ": ";
        for remark in self.remarks(assignment) {
            line = line.then(separator).then(remark);
            separator = ", ";
        }
        line
    }

    /// The atoms that an element satisfies, and the values by which it does.
    fn remarks(&mut self, assignment: &Assignment) -> Vec<Part> {
        let mut remarks = Vec::new();
        for &condition in &assignment.conditions {
            remarks.push(Part::Condition(self.query.clone(), condition));
        }
        for &(property, value) in &assignment.values {
            remarks.push(Part::Class(self.kb.expr(Expr::HasData(property, value))));
        }
        remarks
    }

    /// An anonymous element stands for the fact that demands it, so that this can be explained.
    fn target(&mut self, element: &DomainElement, at: Time) -> Target {
        match *element {
            DomainElement::Named(name) => Target::Name(name),
            DomainElement::Anonymous { of: None, .. } => Target::None,
            DomainElement::Anonymous {
                class,
                of: Some((individual, role)),
            } => {
                let times = if self.kb.has_timed_facts() {
                    Intervals::point(at)
                } else {
                    Intervals::always()
                };
                Target::Statement(Axiom::Fact {
                    individual,
                    class: self.kb.expr(Expr::Some(role, class)),
                    when: self.kb.when(times),
                })
            }
        }
    }
}
