//! Why some individuals match a query at one time, or which part of it fails.

use std::sync::Arc;

use super::picture::Glyphs;
use super::words::when;
use super::{Document, Line, Part, Target, Tone, grouped};
use crate::debugger::{
    Account, Assignment, Claim, DomainElement, Miss, PatternMatch, Support, Why, WhyStep,
};
use crate::kb::query::{Condition, Formula};
use crate::kb::{AxiomId, Expr, Id, Kb};
use crate::time::{Interval, Time};

/// A line for each step, with the elements that bear it out below it, and the facts below those.
pub fn account(account: &Account, glyphs: Glyphs) -> Document {
    let mut kb = Kb::clone(&account.kb);
    let mut writer = AccountWriter {
        is_timed: account.why.telling_time().is_some(),
        kb: &mut kb,
        account,
        why: &account.why,
        glyphs,
    };
    let mut lines = writer.steps(&account.steps);
    // A failure is read from the top, so a cursor is to start there and not at some witness.
    if let (Some(line), Some(step)) = (lines.first_mut(), account.steps.first())
        && let Some(&subject) = account.why.head.first()
        && !step.holds
    {
        line.target = Target::Name(subject);
    }
    Document {
        kb: Arc::new(kb),
        lines,
    }
}

struct AccountWriter<'a> {
    /// It gains the facts that the lines stand for.
    kb: &'a mut Kb,
    account: &'a Account,
    /// That of the account, or of a saved query in it.
    why: &'a Why,
    glyphs: Glyphs,
    /// Whether times are worth mentioning.
    is_timed: bool,
}

impl AccountWriter<'_> {
    fn steps(&mut self, steps: &[WhyStep]) -> Vec<Line> {
        let mut lines = Vec::new();
        for step in steps {
            lines.push(self.step(step).at(step.depth));
            if let Support::Match(matched) = &step.support {
                for mut line in self.matched(matched, step.at) {
                    line.depth += step.depth + 1;
                    if line.lead.is_empty() {
                        line = line.lead(" ");
                    }
                    lines.push(line);
                }
            }
        }
        lines
    }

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
        // Unquoted, these would read as words of the sentence.
        let quote = match self.why.query[step.formula] {
            Formula::And(_) | Formula::Or(_) | Formula::Not(_) => "`",
            _ => "",
        };
        line.then(quote)
            .then(Part::Operator(self.why.query.clone(), step.formula))
            .then(quote)
            .then(self.remark(step).unwrap_or_default())
    }

    /// What decides a temporal operator, where the steps below it do not show that.
    fn remark(&self, step: &WhyStep) -> Option<String> {
        let show = |at: Time| self.kb.clock.show(at);
        Some(match step.support {
            Support::Throughout(window) => return self.window_remark(step, window),
            Support::Only(ref times) => {
                format!(
                    ", as its part holds there only {}",
                    when(self.kb.clock, times)
                )
            }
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
            Support::Parts => return self.tally(step),
            Support::Match(_) => return None,
        })
    }

    /// For a negation, and for a conjunction that fails.
    fn tally(&self, step: &WhyStep) -> Option<String> {
        let parts = match &self.why.query[step.formula] {
            Formula::And(parts) => parts,
            Formula::Not(_) if step.holds => return Some(", as its part fails".into()),
            Formula::Not(_) => return Some(", as its part holds".into()),
            _ => return None,
        };
        let fails = |&&part: &&_| !self.why.times(part).contains(step.at);
        match parts.iter().filter(fails).count() {
            0 => None,
            1 => Some(format!(", as 1 of its {} parts fails", parts.len())),
            several => Some(format!(", as {several} of its {} parts fail", parts.len())),
        }
    }

    /// For a temporal operator that its last part decides throughout the window.
    fn window_remark(&self, step: &WhyStep, window: Interval) -> Option<String> {
        let formula = &self.why.query[step.formula];
        let part = *formula.parts().last()?;
        let subject = match formula {
            Formula::Until { .. } => "right side",
            _ => "part",
        };
        if step.holds {
            return Some(format!(", as its {subject} holds{}", self.during(window)));
        }
        let nearest = self.why.times(part).nearest_outside(window);
        Some(match nearest {
            Some(nearest) => format!(
                ", as its {subject} fails{}; the nearest that it holds is {}",
                self.during(window),
                self.kb.clock.show(nearest)
            ),
            None => format!(", as its {subject} never holds"),
        })
    }

    fn during(&self, interval: Interval) -> String {
        if self.is_timed {
            format!(" {}", when(self.kb.clock, &interval.into()))
        } else {
            String::new()
        }
    }

    /// The match that makes a pattern hold, or the nearest to one and what it lacks.
    fn matched(&mut self, matched: &PatternMatch, at: Time) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut cited = Vec::new();
        for assignment in &matched.assignments {
            lines.push(self.assignment(assignment, at));
            let sources = self.sources(&assignment.claims, at, &mut cited);
            lines.extend(sources.map(|line| line.at(assignment.depth.max(1))));
        }
        if let Some(miss) = &matched.miss {
            lines.push(self.miss(matched, miss));
            let sources = self.sources(&miss.instead, at, &mut cited);
            lines.extend(sources.map(Line::indented));
        }

        for (why, steps) in &matched.saved {
            let mut writer = AccountWriter {
                kb: self.kb,
                why,
                ..*self
            };
            lines.extend(writer.steps(steps).into_iter().map(Line::indented));
        }
        lines
    }

    /// `but no such match has Infarction(?y), at any time`
    fn miss(&mut self, matched: &PatternMatch, miss: &Miss) -> Line {
        let opening = match miss.tried {
            _ if matched.assignments.is_empty() => "there is no match for ".into(),
            Some(tried @ 2..) if miss.condition.negated => {
                format!("but all {} such matches have ", grouped(tried))
            }
            Some(tried @ 2..) => format!("but none of the {} such matches has ", grouped(tried)),
            _ if miss.condition.negated => "but every such match has ".into(),
            _ => "but no such match has ".into(),
        };
        let atom = Condition {
            negated: false,
            ..miss.condition
        };
        let mut line = Line::words(opening).then(Part::Condition(self.why.query.clone(), atom));
        if miss.is_lasting && self.is_timed {
            line = line.then(if miss.condition.negated {
                ", at all times"
            } else {
                ", at any time"
            });
        }

        let mut separator = "; here ";
        for claim in &miss.instead {
            if let Claim::Value(_, property, value) = *claim {
                let value = self.kb.expr(Expr::HasData(property, value));
                line = line.then(separator).then(Part::Class(value));
                separator = ", ";
            }
        }
        line
    }

    /// A line for each stated fact behind `claims`, unless it is `cited` already.
    fn sources(
        &self,
        claims: &[Claim],
        at: Time,
        cited: &mut Vec<AxiomId>,
    ) -> impl Iterator<Item = Line> + use<> {
        let mut lines = Vec::new();
        for &claim in claims {
            for &fact in self.account.sources(claim, at) {
                if !cited.contains(&fact) {
                    cited.push(fact);
                    lines.push(Line::written(fact).after("by ").tone(Tone::Faint));
                }
            }
        }
        lines.into_iter()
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
            line = line.then(format!(
                "?{} = ",
                self.why.query.variables[variable.index()]
            ));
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
            remarks.push(Part::Condition(self.why.query.clone(), condition));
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
                let claim = Claim::Successor(individual, role, class);
                Target::Statement(Account::fact(self.kb, claim, at))
            }
        }
    }
}
