//! A report as a list of findings, each on one line of one file, for a forge to mark.

use std::path::Path;

use super::Policy;
use crate::cli::values::Offence;
use crate::debugger::{Caveat, Debugger, Fault, FaultKind, Suspects};
use crate::history::Repository;
use crate::kb::AxiomId;
use crate::load::{Cause, Diagnostic, Location};
use crate::present::problems::{self, Report};
use crate::present::{Line, count, history, place};
use crate::progress::Progress;
use crate::syntax::Style;

/// One thing to mark.
pub struct Finding {
    pub rule: Rule,
    pub level: Level,
    /// One line or several.
    pub message: String,
    /// From the root of the repository, if there is one, and with `/` between folders.
    pub file: Option<String>,
    pub line: Option<usize>,
}

/// A kind of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Inconsistent,
    UnsatisfiableClass,
    UnsatisfiableProperty,
    Equivalence,
    Reference,
    Redundant,
    Incomplete,
    MissingImport,
    Loading,
}

/// A finding is an error exactly if it fails the check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
}

impl Rule {
    /// Forges track findings by this, so it never changes.
    pub fn id(self) -> &'static str {
        match self {
            Rule::Inconsistent => "inconsistent",
            Rule::UnsatisfiableClass => "unsatisfiable-class",
            Rule::UnsatisfiableProperty => "unsatisfiable-property",
            Rule::Equivalence => "equivalence",
            Rule::Reference => "reference",
            Rule::Redundant => "redundant",
            Rule::Incomplete => "incomplete",
            Rule::MissingImport => "missing-import",
            Rule::Loading => "loading",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Rule::Inconsistent => "Inconsistent ontology",
            Rule::UnsatisfiableClass => "Unsatisfiable class",
            Rule::UnsatisfiableProperty => "Unsatisfiable property",
            Rule::Equivalence => "Equivalence not allowed",
            Rule::Reference => "Broken reference",
            Rule::Redundant => "Redundant axiom",
            Rule::Incomplete => "Not checked in full",
            Rule::MissingImport => "Missing import",
            Rule::Loading => "Warning from loading",
        }
    }

    fn level(self, policy: &Policy) -> Level {
        let fails = match self {
            Rule::Reference => policy.fails_on(Offence::References),
            Rule::Incomplete => policy.fails_on(Offence::Incomplete),
            Rule::MissingImport => [Offence::Imports, Offence::Incomplete, Offence::Warnings]
                .into_iter()
                .any(|offence| policy.fails_on(offence)),
            Rule::Loading => policy.fails_on(Offence::Warnings),
            _ => true,
        };
        if fails { Level::Error } else { Level::Warning }
    }
}

impl Level {
    /// The same in workflow commands and in SARIF.
    pub fn word(self) -> &'static str {
        match self {
            Level::Error => "error",
            Level::Warning => "warning",
        }
    }
}

/// The gravest first.
pub fn all(debugger: &Debugger, report: &Report, policy: &Policy) -> Vec<Finding> {
    let mut list = FindingList {
        debugger,
        policy,
        repository: Repository::containing(Path::new("."), &Progress::default()).ok(),
        findings: Vec::new(),
    };
    for position in 0..report.suspects.faults.len() {
        list.add_fault(&report.suspects, position);
    }
    for broken in &report.problems.references {
        let words = list.text(&problems::reference_in_words(debugger.kb(), broken));
        list.add_at_axiom(Rule::Reference, words, broken.axiom);
    }
    for redundant in &report.redundant {
        let mut lines = vec![format!("{} is redundant", list.axiom(redundant.axiom))];
        let reasons = redundant.because.iter();
        lines.extend(reasons.map(|&reason| format!("given {}", list.placed_axiom(reason))));
        list.add_at_axiom(Rule::Redundant, lines.join("\n"), redundant.axiom);
    }
    for caveat in &report.problems.caveats {
        list.add_caveat(caveat);
    }
    for warning in &report.warnings {
        list.add_warning(warning);
    }
    list.findings
}

struct FindingList<'a> {
    debugger: &'a Debugger,
    policy: &'a Policy,
    repository: Option<Repository>,
    findings: Vec<Finding>,
}

impl FindingList<'_> {
    /// On the line of its first suspect.
    fn add_fault(&mut self, suspects: &Suspects, position: usize) {
        let (rule, headline) = self.headline(&suspects.faults[position]);
        let Some(suspect) = suspects.first_of(position) else {
            return self.add(rule, headline, None, None);
        };
        let reasons = problems::reasons(suspect, suspects.unsatisfiable).join("; ");
        let axiom = self.axiom(suspect.axiom);
        let mut message = format!("{headline}\nThe first suspect is {axiom}: {reasons}.");
        if let Some(authorship) = self.debugger.authorship(suspect.axiom) {
            message += &format!("\n{}", history::authorship(&authorship));
        }
        self.add_at_axiom(rule, message, suspect.axiom);
    }

    fn headline(&self, fault: &Fault) -> (Rule, String) {
        let title = |name| self.text(&Line::name(name));
        match fault.kind {
            FaultKind::Inconsistency => {
                (Rule::Inconsistent, "The ontology is inconsistent.".into())
            }
            FaultKind::UnsatisfiableClass(root) => {
                let others = match fault.errors - 1 {
                    0 => String::new(),
                    others => format!(", and drags down {}", count(others, "class")),
                };
                let words = format!("{} is unsatisfiable{others}.", title(root));
                (Rule::UnsatisfiableClass, words)
            }
            FaultKind::UnsatisfiableProperty(property) => {
                let words = format!("The property {} is unsatisfiable.", title(property));
                (Rule::UnsatisfiableProperty, words)
            }
            FaultKind::Equivalence => {
                let axiom = self.text(&Line::statement(fault.question.axiom.clone()));
                (Rule::Equivalence, format!("{axiom} follows."))
            }
        }
    }

    fn add_caveat(&mut self, caveat: &Caveat) {
        let message = caveat.to_string();
        match caveat {
            // Each has a warning, which tells its place.
            Caveat::MissingImports(_) => {}
            Caveat::Axioms { first, .. } => {
                let line = Some(first.line as usize);
                self.add(Rule::Incomplete, message, Some(&first.file), line);
            }
            _ => self.add(Rule::Incomplete, message, None, None),
        }
    }

    fn add_warning(&mut self, warning: &Diagnostic) {
        let rule = match *warning.cause {
            Cause::MissingImport { .. } => Rule::MissingImport,
            _ => Rule::Loading,
        };
        let (file, line) = match &warning.location {
            Location::Unstated => (None, None),
            Location::File { name, line } => (Some(&name[..]), line.map(|line| line as usize)),
            Location::Excerpt(excerpt) => (Some(&excerpt.file[..]), Some(excerpt.line)),
        };
        self.add(rule, warning.message(), file, line);
    }

    fn add_at_axiom(&mut self, rule: Rule, message: String, axiom: AxiomId) {
        let kb = self.debugger.kb();
        let origin = kb.origin(axiom);
        let file = Some(&kb[origin.file].name[..]);
        self.add(rule, message, file, Some(origin.line as usize));
    }

    /// A forge shows only what has a file, so the first stands in where there is none.
    fn add(&mut self, rule: Rule, message: String, file: Option<&str>, line: Option<usize>) {
        let first_file = self.debugger.kb().files.first();
        let file = file.or(first_file.map(|file| &file.name[..]));
        self.findings.push(Finding {
            rule,
            level: rule.level(self.policy),
            message,
            file: file.map(|name| self.path_for_forge(name)),
            line: line.filter(|&line| line > 0),
        });
    }

    fn path_for_forge(&self, name: &str) -> String {
        let repository = self.repository.as_ref();
        match repository.and_then(|repository| repository.relative(Path::new(name))) {
            Some(relative) => {
                let steps: Vec<_> = relative.iter().map(|step| step.to_string_lossy()).collect();
                steps.join("/")
            }
            None => name.into(),
        }
    }

    fn axiom(&self, axiom: AxiomId) -> String {
        format!("`{}`", self.text(&Line::written(axiom)))
    }

    fn placed_axiom(&self, axiom: AxiomId) -> String {
        let kb = self.debugger.kb();
        format!("{} ({})", self.axiom(axiom), place(kb, kb.origin(axiom)))
    }

    fn text(&self, line: &Line) -> String {
        let debugger = self.debugger;
        line.plain(&debugger.renderer(debugger.kb(), Style::default()))
    }
}
