//! A debugger for OWL EL ontologies.

mod cli;
mod debugger;
mod explain;
#[cfg(fuzzing)]
pub mod fuzzing;
mod kb;
mod lists;
mod load;
mod module;
mod present;
mod progress;
mod query;
mod reason;
mod syntax;
#[cfg(test)]
mod testing;
mod time;

use std::process::ExitCode;

use clap::Parser;

/// Enough for the deepest expression that the readers accept, in a build without optimisation.
const STACK_SIZE: usize = 16 << 20;

/// Runs the `elucid` program on the arguments of this process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let args = cli::args::Cli::parse();
    let threads = args.shared.threads.map_or(0, usize::from);
    // This fails only if a pool exists already, and then that one serves.
    _ = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE).build_global();
    let status = match &args.command {
        // On a thread of the pool, sharing out work costs no wake-up of a sleeping caller.
        Some(command) => rayon::scope(|_| cli::run(command, &args.shared)),
        None => cli::Status::BadInput,
    };
    ExitCode::from(status as u8)
}
