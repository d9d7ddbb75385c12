//! The report of what is wrong: a section for each kind of problem, the gravest first.
//!
//! In a section the heading has depth 0, each entry depth 1, and an entry's details lie deeper.

mod references;
mod sections;
mod suspects;

pub use self::references::{defect_word, reference_in_words};
pub use self::sections::inconsistency;
pub use self::suspects::{clues_in_words, reasons};
use super::{Document, Line, redundancy, tables};
use crate::debugger::{Debugger, Problems, RedundantAxiom, Suspects};
use crate::kb::Kb;
use crate::load::Diagnostic;

/// The lines that a small terminal has left, after a verdict, a closing remark and a prompt.
const SCREEN_LINES: usize = 19;
/// So many suspects and roots are given however short of room a report is.
const ALWAYS_SHOWN: usize = 3;

/// How much of each section a report may give, from the most generous down.
const ALLOWANCES: [Allowance; 6] = [
    Allowance::new(25, 3),
    Allowance::new(5, 2),
    Allowance::new(3, 1),
    Allowance::new(3, 0),
    Allowance::new(1, 0),
    Allowance::new(0, 0),
];

/// All that was found.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub problems: Problems,
    pub suspects: Suspects,
    /// Empty unless they were looked for.
    pub redundant: Vec<RedundantAxiom>,
    pub warnings: Vec<Diagnostic>,
}

/// How long a report may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Screen,
    /// What is fit for a comment on a pull request.
    Page,
    Whole,
}

/// A report as lines, and whether those are all.
pub struct Abridged {
    pub document: Document,
    pub is_whole: bool,
}

#[derive(Clone, Copy)]
struct Allowance {
    entries: usize,
    /// For each entry.
    details: usize,
}

/// The sections that are not empty.
struct Sections {
    /// The errors and their suspects.
    grave: Vec<Vec<Line>>,
    minor: Vec<Vec<Line>>,
}

impl Report {
    pub fn document(&self, debugger: &Debugger, length: Length) -> Abridged {
        let mut kb = Kb::clone(debugger.kb());
        let sections = self.sections(debugger, &mut kb, length);
        let whole = Allowance::new(usize::MAX, usize::MAX);
        let allowance = match length {
            Length::Whole => whole,
            Length::Page => ALLOWANCES[0],
            Length::Screen => {
                let fits = |&allowance: &Allowance| sections.lines(allowance).len() <= SCREEN_LINES;
                let fitting = ALLOWANCES.into_iter().find(fits);
                fitting.unwrap_or(Allowance::new(0, 0))
            }
        };

        let lines = sections.lines(allowance);
        let told = lines.iter().filter(|line| !line.is_blank()).count();
        let all = sections.grave.iter().chain(&sections.minor).flatten();
        let has_all_suspects =
            length == Length::Whole || self.suspects.ranked.len() <= suspects::LISTED;
        Abridged {
            is_whole: told == all.count() && has_all_suspects,
            document: Document {
                kb: kb.into(),
                lines,
            },
        }
    }

    fn sections(&self, debugger: &Debugger, kb: &mut Kb, length: Length) -> Sections {
        let problems = &self.problems;
        let mut grave = vec![
            sections::inconsistent(kb, problems),
            suspects::section(&self.suspects, length),
            sections::roots(kb, problems),
            sections::unsatisfiable_properties(kb, problems),
        ];
        let mut minor = vec![
            sections::equivalences(kb, problems),
            references::section(kb, &problems.references),
            redundancy::section(&self.redundant),
            sections::gaps(&problems.gaps),
            sections::missing_imports(problems),
            sections::warnings(&self.warnings),
            tables::section(debugger),
        ];
        grave.retain(|section| !section.is_empty());
        minor.retain(|section| !section.is_empty());
        Sections { grave, minor }
    }
}

impl Sections {
    fn lines(&self, allowance: Allowance) -> Vec<Line> {
        let for_grave = Allowance {
            entries: allowance.entries.max(ALWAYS_SHOWN),
            details: allowance.details.max(1),
        };
        let grave = self.grave.iter().map(|section| for_grave.cut(section));
        let minor = self.minor.iter().map(|section| allowance.cut(section));

        let mut lines: Vec<Line> = Vec::new();
        for section in grave.chain(minor) {
            // Bare headings read as one list.
            let follows_body = lines.last().is_some_and(|last| last.depth > 0);
            if follows_body || (section.len() > 1 && !lines.is_empty()) {
                lines.push(Line::blank());
            }
            lines.extend(section);
        }
        lines
    }
}

impl Allowance {
    const fn new(entries: usize, details: usize) -> Allowance {
        Allowance { entries, details }
    }

    fn cut(self, section: &[Line]) -> Vec<Line> {
        let mut kept = Vec::new();
        let mut entries = 0;
        let mut details = 0;
        for line in section {
            match line.depth {
                0 => {}
                1 => {
                    entries += 1;
                    details = 0;
                }
                _ => details += 1,
            }
            if entries > self.entries {
                break;
            }
            if details <= self.details {
                kept.push(line.clone());
            }
        }
        kept
    }
}
