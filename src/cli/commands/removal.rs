//! Hands over the files without some axioms, for `repair` and `reduce`.

use std::path::Path;

use crate::cli::Invocation;
use crate::edit::{Ending, Patch};
use crate::kb::Kb;
use crate::load::Diagnostic;
use crate::present::place;
use crate::syntax::printable;

/// How many places an error names.
const PLACES_SHOWN: usize = 20;

/// The form that a removal takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    Diff,
    InPlace,
    /// The changed file if `--output` names one, and otherwise a diff.
    ByOutput,
}

impl Delivery {
    /// The one whose flag is given. `--patch` and `--in-place` exclude each other.
    pub fn chosen(flags: [(Delivery, bool); 2]) -> Delivery {
        let given = flags.into_iter().find(|&(_, is_given)| is_given);
        given.map_or(Delivery::ByOutput, |(delivery, _)| delivery)
    }
}

pub fn deliver(
    invocation: &mut Invocation<'_>,
    patch: &Patch,
    delivery: Delivery,
) -> Result<(), Diagnostic> {
    match (delivery, invocation.global.output.as_deref()) {
        (Delivery::InPlace, _) => {
            invocation.watchdog.dismiss();
            patch.overwrite()?;
            for file in &patch.files {
                let name = printable(&file.name);
                invocation.out.line(format!("Changed {name}"));
            }
        }
        (Delivery::ByOutput, Some(output)) if Ending::of(output) != Ending::Diff => {
            print_changed_file(invocation, patch, output)?;
        }
        _ => {
            invocation.global.require_ending(Ending::Diff)?;
            invocation.out.patched(patch.unified_diff(Path::new("."))?);
        }
    }
    Ok(())
}

fn print_changed_file(
    invocation: &mut Invocation<'_>,
    patch: &Patch,
    output: &Path,
) -> Result<(), Diagnostic> {
    let file = match &patch.files[..] {
        [file] => file,
        [] => {
            return Err(Diagnostic::error(
                "there is nothing to remove, so no copy was written",
            ));
        }
        _ => {
            let error = Diagnostic::error("this changes several files");
            return Err(error.hint("use --patch or --in-place"));
        }
    };
    // Naming the changed file as the output is an explicit request to overwrite it.
    if file.is_at(output) {
        invocation.allow_overwriting(output);
    }
    invocation.out.patched(file.bytes_for(output)?);
    Ok(())
}

pub fn cannot_cut_out(kb: &Kb, patch: &Patch) -> Diagnostic {
    let origins = patch.unremoved.iter().take(PLACES_SHOWN);
    let mut places: Vec<String> = origins.map(|(_, origin)| place(kb, origin)).collect();
    if patch.unremoved.len() > PLACES_SHOWN {
        places.push(format!("and {} more", patch.unremoved.len() - PLACES_SHOWN));
    }
    let message = "nothing was changed: \
                   only statements in .kb, functional syntax and OBO files can be cut out";
    Diagnostic::error(message).hint(format!("remove them by hand at {}", places.join(", ")))
}
