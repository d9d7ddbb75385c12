//! Asks git what has changed since the last commit, and where an axiom comes from.

use std::sync::Arc;

use crate::debugger::Baseline;
use crate::kb::AxiomId;
use crate::load::Diagnostic;
use crate::present::history;
use crate::tui::jobs::Job;
use crate::tui::views::ViewContext;

/// The questions to git that are on their way.
#[derive(Default)]
pub struct Inquiries {
    uncommitted: Option<Job<Option<Baseline>>>,
    /// It gives what to say.
    blame: Option<Job<String>>,
}

impl Inquiries {
    /// After each load. Outside a repository, and without git, nothing comes of it.
    pub fn compare_with_last_commit(&mut self, context: &ViewContext) {
        self.uncommitted = Some(context.spawn(|debugger, progress| {
            let baseline = Baseline::uncommitted(debugger, progress).ok().flatten();
            Ok(baseline.filter(|baseline| !baseline.edited.is_empty()))
        }));
    }

    pub fn blame(&mut self, axiom: AxiomId, context: &ViewContext) {
        self.blame = Some(context.spawn(move |debugger, progress| {
            let failure = debugger.blame(&[axiom], progress).err();
            Ok(match (debugger.authorship(axiom), failure) {
                (Some(authorship), _) => {
                    format!("Last change: {}", history::authorship(&authorship))
                }
                (None, Some(error)) => Diagnostic::from(error).summary(),
                (None, None) => "This axiom is on no line of a file.".into(),
            })
        }));
    }

    pub fn is_blaming(&self) -> bool {
        self.blame.is_some()
    }

    /// Once, if the files turn out to differ from the last commit.
    pub fn take_baseline(&mut self) -> Option<Arc<Baseline>> {
        let baseline = self.uncommitted.as_mut()?.take()?;
        self.uncommitted = None;
        baseline.map(Arc::new)
    }

    pub fn take_message(&mut self) -> Option<String> {
        let message = self.blame.as_mut()?.take()?;
        self.blame = None;
        Some(message)
    }
}
