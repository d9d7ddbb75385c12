//! What fails a check besides a logical error.

use clap::Args;

use crate::cli::values::{AllowedEquivalences, Offence};
use crate::debugger::{Caveat, Equivalence, Problems};
use crate::present::problems::Report;
use crate::present::{caveats, count};

/// The flags that make a check stricter.
#[derive(Debug, Args)]
pub struct Policy {
    /// Which equivalences between named classes pass
    #[arg(long, value_name = "WHICH", value_enum, default_value_t)]
    equivalent_classes_allowed: AllowedEquivalences,
    /// Also fail on these, separated by commas
    #[arg(long, value_name = "WHAT", value_enum, value_delimiter = ',')]
    fail_on: Vec<Offence>,
    /// The same as --fail-on incomplete,imports,warnings
    #[arg(long)]
    strict: bool,
}

impl Policy {
    pub fn fails_on(&self, offence: Offence) -> bool {
        let is_strict = match offence {
            Offence::Incomplete | Offence::Imports | Offence::Warnings => self.strict,
            Offence::References | Offence::Redundant => false,
        };
        is_strict || self.fail_on.contains(&offence)
    }

    pub fn forbidden_equivalences<'p>(
        &self,
        problems: &'p Problems,
    ) -> impl Iterator<Item = &'p Equivalence> {
        let allowed = self.equivalent_classes_allowed;
        let equivalences = problems.equivalences.iter();
        equivalences.filter(move |equivalence| !allowed.allows(equivalence))
    }

    /// Each in a few words.
    pub fn reasons_to_fail(&self, report: &Report) -> Vec<String> {
        let found = &report.problems;
        let mut reasons = Vec::new();
        if !found.consistency.holds() {
            reasons.push("inconsistent".into());
        } else if !found.unsatisfiable.is_empty() {
            reasons.push(count(found.unsatisfiable.len(), "unsatisfiable class"));
        }
        let properties = found.unsatisfiable_properties.len();
        if properties > 0 {
            reasons.push(count(properties, "unsatisfiable property"));
        }
        let forbidden = self.forbidden_equivalences(found).count();
        if forbidden > 0 {
            reasons.push(format!("{} not allowed", count(forbidden, "equivalence")));
        }

        // A missing import is among the caveats too, and is named once.
        let mut missing_imports = found.missing_imports.len();
        if self.fails_on(Offence::Incomplete) {
            reasons.extend(caveats::sentences(&found.caveats));
            let is_about_imports = |caveat: &Caveat| matches!(caveat, Caveat::MissingImports(_));
            if found.caveats.iter().any(is_about_imports) {
                missing_imports = 0;
            }
        }
        for (offence, number, noun) in [
            (
                Offence::References,
                found.references.len(),
                "broken reference",
            ),
            (
                Offence::Redundant,
                report.redundant.len(),
                "redundant axiom",
            ),
            (Offence::Imports, missing_imports, "missing import"),
            (Offence::Warnings, report.warnings.len(), "warning"),
        ] {
            if number > 0 && self.fails_on(offence) {
                reasons.push(count(number, noun));
            }
        }
        reasons
    }
}
