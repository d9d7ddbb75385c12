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

/// The flags that choose the form of a removal. They exclude each other.
#[derive(Clone, Copy)]
pub struct Delivery {
    pub patch: bool,
    pub in_place: bool,
}

/// Without a flag, the changed file if `--output` names one, and otherwise a diff.
pub fn deliver(
    invocation: &mut Invocation<'_>,
    patch: &Patch,
    delivery: Delivery,
) -> Result<(), Diagnostic> {
    if delivery.in_place {
        invocation.watchdog.dismiss();
        patch.overwrite()?;
        for file in &patch.files {
            let name = printable(&file.name);
            invocation.out.line(format!("Changed {name}"));
        }
    } else if !delivery.patch
        && let Some(output) = invocation.global.output.as_deref()
        && Ending::of(output) != Ending::Diff
    {
        print_changed_file(invocation, patch, output)?;
    } else {
        invocation.global.require_ending(Ending::Diff)?;
        invocation.out.patched(patch.unified_diff(Path::new("."))?);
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
