//! A node of the hitting-set tree as one line, and in words that teach the method.
//!
//! ```text
//! ● J1 {a b}
//! ├─ without a ─ ● J2 {b c}
//! │ ├─ without b ─ ✗ pruned: it holds the repair {b}
//! │ └─ without c ─ ✓ repair {a c}
//! └─ without b ─ ✓ repair {b}
//! ```
//!
//! Axioms go by letters. Justifications have the numbers of the list.

use super::grown_tree::GrownTree;
use super::stream::Arrived;
use crate::debugger::HstLabel;
use crate::kb::AxiomId;
use crate::present::overview::justification_name;
use crate::present::picture::Glyphs;
use crate::present::{Line, Target, Tone, tree};

/// A tree that is any deeper has too many nodes to be grown.
const MOST_LEVELS: usize = 16;

/// Words the rows of `grown`, all of whose justifications are in `list`.
pub struct TreeLines<'a> {
    pub grown: &'a GrownTree,
    pub list: &'a Arrived,
    pub glyphs: Glyphs,
}

impl TreeLines<'_> {
    pub fn line(&self, row: usize) -> Line {
        let line = self.outcome(self.grown.label(row));
        let path = self.grown.path(row);
        let Some(&removed) = path.first() else {
            return line;
        };
        let stem = tree::stem(self.grown.standings(row), MOST_LEVELS, self.glyphs);
        let stroke = self.glyphs.pick("─", "-");
        let edge = format!("without {} {stroke} ", self.letters(&[removed]).concat());
        line.after(edge)
            .at(path.len())
            .connected(stem + " ")
            .target(Target::Removal(path))
    }

    fn outcome(&self, label: HstLabel) -> Line {
        let mark = match label {
            HstLabel::New(_) => self.glyphs.pick("● ", "* "),
            HstLabel::Reused(_) => self.glyphs.pick("↺ ", "= "),
            HstLabel::Closed(_) => self.glyphs.pick("✓ ", "+ "),
            HstLabel::HoldsRepair(_) | HstLabel::Covered => self.glyphs.pick("✗ ", "x "),
        };
        let line = match label {
            HstLabel::New(number) => {
                let axioms = self.set(self.grown.justification(number));
                Line::heading(self.name(number)).then(format!(" {axioms}"))
            }
            HstLabel::Reused(number) => {
                let axioms = self.set(self.grown.justification(number));
                Line::words(self.name(number)).then(format!(" again {axioms}"))
            }
            HstLabel::Closed(number) => {
                let repair = self.set(self.grown.repair(number));
                Line::words(format!("repair {repair}")).tone(Tone::Good)
            }
            HstLabel::HoldsRepair(number) => {
                let repair = self.set(self.grown.repair(number));
                Line::faint(format!("pruned: it holds the repair {repair}"))
            }
            HstLabel::Covered => Line::faint("pruned: an earlier branch covers it"),
        };
        line.after(mark)
    }

    /// Why the node is what it is, and then what its letters stand for.
    pub fn account(&self, row: usize) -> Vec<Line> {
        let path = self.grown.path(row);
        let label = self.grown.label(row);
        let mut lines = vec![Line::words(self.reason(label, &path))];

        for (letter, axiom) in self.grown.with_letters(&path) {
            lines.push(Line::written(axiom).after(format!("without {letter}: ")));
        }
        if let HstLabel::New(number) | HstLabel::Reused(number) = label {
            for (letter, axiom) in self.grown.with_letters(self.grown.justification(number)) {
                lines.push(Line::written(axiom).after(format!("{letter}: ")));
            }
        }
        lines
    }

    fn reason(&self, label: HstLabel, path: &[AxiomId]) -> String {
        let removed = self.set(path);
        match label {
            HstLabel::New(number) if self.grown.justification(number).is_empty() => {
                "It holds by logic alone, so there is no axiom to remove.".into()
            }
            HstLabel::New(number) if path.is_empty() => format!(
                "It follows from {}. To end that, one of these axioms must go, so each gets a \
                 branch that tries without it. Press n for the next node, or r to let it run.",
                self.name(number)
            ),
            HstLabel::New(number) => format!(
                "Without {removed} it still follows. That breaks every justification in the tree \
                 so far, so here is a new one, {}. Each of its axioms gets a branch.",
                self.name(number)
            ),
            HstLabel::Reused(number) => format!(
                "Without {removed} it still follows, since {} is left whole. That is reused, \
                 which saves a search. Each of its axioms gets a branch.",
                self.name(number)
            ),
            HstLabel::Closed(_) => format!(
                "Without {removed} it no longer follows: no justification is left whole. So the \
                 branch is closed, and its path is a repair."
            ),
            HstLabel::HoldsRepair(number) => format!(
                "Removing {} ends it already, so {removed} would remove more than is needed. \
                 The branch is pruned.",
                self.set(self.grown.repair(number))
            ),
            HstLabel::Covered => format!(
                "An earlier branch starts by removing {}. It meets {removed} and all that could \
                 follow here, in another order. So this one is pruned.",
                self.letters(&path[..1]).concat()
            ),
        }
    }

    /// What the list calls the justification that the search gave this `number`.
    fn name(&self, number: u32) -> String {
        let position = self.list.position(self.grown.justification(number));
        position.map(justification_name).unwrap_or_default()
    }

    /// `{a b c}`
    fn set(&self, axioms: &[AxiomId]) -> String {
        format!("{{{}}}", self.letters(axioms).join(" "))
    }

    fn letters(&self, axioms: &[AxiomId]) -> Vec<String> {
        let lettered = self.grown.with_letters(axioms).into_iter();
        lettered.map(|(letter, _)| letter).collect()
    }
}
