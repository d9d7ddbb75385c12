//! What is wrong, and where to start.

use std::sync::{Arc, OnceLock};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::{Handled, Selection, View, ViewContext};
use crate::debugger::{Debugger, Problems, Question, Suspects};
use crate::kb::{AxiomId, Kb};
use crate::present::problems::{Length, Report};
use crate::present::{Document, Line, Target, Tone, caveats};
use crate::progress::{Progress, Stopped};
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::widgets::{DocumentPane, bordered};

/// The report of all problems of the current state, in sections that fold.
pub struct ProblemsView {
    report: DocumentPane,
    /// Those of the report, once it is made.
    suspects: Arc<OnceLock<Suspects>>,
}

impl Default for ProblemsView {
    fn default() -> ProblemsView {
        ProblemsView {
            report: DocumentPane::foldable(),
            suspects: Arc::default(),
        }
    }
}

impl ProblemsView {
    /// The error that `axiom` is suspected of.
    fn fault_of(&self, axiom: AxiomId) -> Option<Question> {
        let suspects = self.suspects.get()?;
        let suspect = suspects.ranked.iter().find(|own| own.axiom == axiom)?;
        Some(suspects.faults[suspect.fault].question.clone())
    }
}

fn report(
    debugger: &Debugger,
    suspects: &OnceLock<Suspects>,
    progress: &Progress,
) -> Result<Document, Stopped> {
    let problems = Problems::find(debugger, progress)?;
    let report = Report {
        suspects: Suspects::find(debugger, problems.faults(debugger), progress)?,
        problems,
        redundant: Vec::new(),
        warnings: caveats::warnings(debugger),
    };
    let mut document = report.document(debugger, Length::Whole).document;
    suspects.get_or_init(|| report.suspects);
    if !report.problems.has_errors() {
        let verdict = if debugger.caveats().is_empty() {
            Line::words("It is consistent, and every class is satisfiable.")
        } else {
            Line::words("As far as can be told, it is consistent and every class is satisfiable.")
        };
        let opening = [verdict.tone(Tone::Good), Line::default()];
        document.lines.splice(..0, opening);
    }
    Ok(document)
}

impl View for ProblemsView {
    fn tick(&mut self, context: &ViewContext) {
        if self.report.is_blank() {
            self.suspects = Arc::default();
            let suspects = self.suspects.clone();
            let job =
                context.spawn(move |debugger, progress| report(debugger, &suspects, progress));
            self.report.await_update(job);
        }
        self.report.tick();
    }

    fn refresh(&mut self, _: &ViewContext, _: &Kb) {
        self.report.clear();
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let inner = bordered(buffer, area, "Problems", true);
        self.report.draw(buffer, inner, context, true);
    }

    fn actions(&self, _: &ViewContext) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.report.is_running() {
            actions.push(Action::Stop);
        }
        if let Some(Target::Written(axiom)) = self.report.target()
            && self.fault_of(axiom).is_some()
        {
            actions.extend([Action::Switch, Action::Explain, Action::Edit]);
        }
        if self.report.can_fold() {
            actions.push(Action::Fold);
        }
        actions.push(Action::Open);
        actions
    }

    fn act(&mut self, action: Action, _: &ViewContext) -> Handled {
        match (action, self.report.target()) {
            (Action::Stop, _) => {
                self.report.stop();
                Handled::Yes
            }
            (Action::Open, Some(Target::Statement(_))) => Effect::Act(Action::Explain).into(),
            (Action::Open | Action::Explain, Some(Target::Written(axiom)))
                if let Some(question) = self.fault_of(axiom) =>
            {
                Effect::Explain(question).into()
            }
            (Action::Open, Some(Target::None)) => {
                self.report.act(Action::Fold);
                Handled::Yes
            }
            _ => self.report.act(action).into(),
        }
    }

    fn selection(&self, _: &ViewContext) -> Option<Selection> {
        self.report.selection()
    }

    fn click(&mut self, position: Position, _: &ViewContext) -> Option<Effect> {
        self.report.click(position)
    }
}
