//! `convert`

use super::args::Files;
use super::{Outcome, Run, Status};
use crate::load::Diagnostic;
use crate::present::count;
use crate::syntax::Syntax;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    files: Files,
    /// The syntax to write [default: kb if --output ends in .kb, else ofn]
    #[arg(long, value_enum)]
    format: Option<Syntax>,
}

impl Run<'_> {
    pub(super) fn convert(&mut self, args: &Args) -> Outcome {
        let ends_in_kb = self.shared.output.as_ref().and_then(|path| path.extension()).is_some_and(|end| end == "kb");
        let syntax = args.format.unwrap_or(if ends_in_kb { Syntax::Kb } else { Syntax::Functional });
        let debugger = self.load(&args.files.files)?;
        *self.out.bytes() = debugger.export_all(syntax)?.into_bytes();
        if let (Syntax::Functional, saved @ 1..) = (syntax, debugger.kb().queries.len()) {
            let message = format!(
                "OWL has no form for queries, so only a comment is written for {}",
                count(saved, "saved query")
            );
            self.console.warn(Diagnostic::error(message).hint("--format kb keeps them"));
        }
        Ok(Status::Yes)
    }
}
