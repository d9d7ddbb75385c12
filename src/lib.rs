//! A debugger for OWL EL ontologies. Most of it is in the `elucid` program; this library gives
//! the inferred hierarchy and the justifications of an entailment.
//!
//! ```
//! let ontology = elucid::Ontology::parse(
//!     "heart.kb",
//!     "Carditis EquivalentTo Inflammation and hasLocation some Heart\n\
//!      HeartDisease EquivalentTo hasLocation some Heart",
//! )?;
//! assert_eq!(ontology.parents("Carditis")?.unwrap(), ["HeartDisease", "Inflammation"]);
//!
//! let why = ontology.explain("Carditis SubClassOf HeartDisease", 10)?;
//! assert!(why.complete && why.caveats.is_empty());
//! assert_eq!(why.justifications[0][1].line, Some(2));
//! # Ok::<(), elucid::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod api;
mod cli;
mod criteria;
mod debugger;
mod edit;
mod explain;
#[cfg(fuzzing)]
pub mod fuzzing;
mod history;
mod kb;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod latency;
mod lists;
mod load;
mod memory;
mod module;
mod prefetch;
mod present;
mod progress;
mod query;
mod reason;
mod syntax;
#[cfg(test)]
mod testing;
mod text_map;
mod time;
mod tui;

use std::process::ExitCode;

use rayon::ThreadPoolBuilder;

pub use self::api::{Error, Explanation, Ontology, StatedAxiom};
use self::cli::{Cli, Console, Status};
use self::load::Diagnostic;
use self::memory::OutOfMemory;

/// Runs the `elucid` program on the arguments of this process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let args = Cli::from_process();
    // Zero is one thread for each core.
    let threads = args.global.threads.map_or(0, usize::from);
    // This fails only if a pool exists already, and then that one serves.
    _ = ThreadPoolBuilder::new()
        .num_threads(threads)
        .spawn_handler(|worker| {
            memory::spawn(|| worker.run());
            Ok(())
        })
        // The panic hook has dealt with it. Rayon would abort, and leave the terminal raw.
        .panic_handler(drop)
        .build_global();

    let status = match &args.command {
        // On a thread of the pool, sharing out work costs no wake-up of a sleeping caller.
        Some(command) => rayon::scope(|_| cli::run(command, &args.global)),
        None => match open_debugger(&args) {
            Ok(()) => Status::Yes,
            Err(error) => Console::new(&args.global).fail(&error),
        },
    };
    ExitCode::from(status as u8)
}

/// For the allocator of the `elucid` program. It neither allocates nor unwinds.
#[doc(hidden)]
#[cold]
pub fn end_for_lack_of_memory() -> ! {
    memory::give_up(OutOfMemory::Refused)
}

/// The two front ends know nothing of each other, so the arguments are handed over here.
fn open_debugger(args: &Cli) -> Result<(), Diagnostic> {
    args.debugger.refuse_misspelt_command()?;
    let settings = tui::Settings {
        options: args.global.load_options(),
        logic: args.global.logic.into(),
        axiom: args.debugger.axiom.clone(),
        query: args.debugger.query.clone(),
        coloured: args.global.wants_colour(true),
        glyphs: args.global.glyphs(),
    };
    let console = Console::new(&args.global);
    let inputs = cli::inputs(&args.debugger.files)?;
    tui::run(inputs, settings, move |lack| {
        console.run_out_of_memory(lack);
    })
}
