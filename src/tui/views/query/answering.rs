//! Finds the answers to a query, off the drawing thread.

use crate::debugger::{Answers, ParsedQuery, Unanswered};
use crate::load::Diagnostic;
use crate::present::answers;
use crate::present::picture::Column;
use crate::progress::Stopped;
use crate::tui::jobs::Job;
use crate::tui::views::ViewContext;

/// Of the bar beside each answer.
const BAR_WIDTH: usize = 18;

/// The answers, with the columns that all their bars are drawn to.
pub struct AnswerList {
    pub answers: Answers,
    pub columns: Vec<Column>,
}

/// How far the answers to the query on screen have come.
#[derive(Default)]
pub enum Answering {
    #[default]
    NotStarted,
    /// Also after the job was stopped with no answers to show.
    Started(Job<Result<AnswerList, Diagnostic>>),
    Listed(AnswerList),
    Refused(Diagnostic),
}

impl Answering {
    pub fn start(context: &ViewContext, parsed: ParsedQuery) -> Answering {
        let job = context.spawn(move |debugger, progress| {
            match Answers::new(debugger, &parsed, progress) {
                Ok(answers) => {
                    let columns = answers::scale(answers.rows.iter(), BAR_WIDTH);
                    Ok(Ok(AnswerList { answers, columns }))
                }
                Err(unanswered) => Ok(Err(refusal(unanswered)?)),
            }
        });
        Answering::Started(job)
    }

    /// Takes in the result of the job. Returns whether it came just now.
    pub fn tick(&mut self) -> bool {
        let Answering::Started(job) = self else {
            return false;
        };
        *self = match job.take() {
            None => return false,
            Some(Ok(list)) => Answering::Listed(list),
            Some(Err(refusal)) => Answering::Refused(refusal),
        };
        true
    }

    pub fn answers(&self) -> Option<&Answers> {
        match self {
            Answering::Listed(list) => Some(&list.answers),
            _ => None,
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(self, Answering::Started(job) if job.is_running())
    }

    /// Whether it was stopped, with some of the answers or with none.
    pub fn is_cut_short(&self) -> bool {
        match self {
            Answering::Started(job) => !job.is_running(),
            Answering::Listed(list) => !list.answers.is_complete,
            Answering::NotStarted | Answering::Refused(_) => false,
        }
    }

    /// Returns whether there was anything to stop.
    pub fn stop(&self) -> bool {
        match self {
            Answering::Started(job) => job.cancel(),
            _ => false,
        }
    }

    pub fn reset(&mut self) {
        if let Answering::Listed(list) = std::mem::take(self) {
            // Freeing the model of a large knowledge base takes longer than a frame.
            rayon::spawn(move || drop(list));
        }
    }
}

/// What to tell the user, unless it was the user who stopped the work.
pub fn refusal(unanswered: Unanswered) -> Result<Diagnostic, Stopped> {
    match unanswered {
        Unanswered::Stopped => Err(Stopped),
        Unanswered::Refused(refusal) => Ok(refusal.into()),
        Unanswered::Inconsistent => {
            Ok(Diagnostic::error(answers::NO_MODEL).hint("Press 4 to see the contradiction"))
        }
    }
}
