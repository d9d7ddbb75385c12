//! A criterion in English with the query drafted from it, to be checked before it is run.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::debugger::{Choice, CriterionText, Screening};
use crate::kb::Kb;
use crate::present::{Document, Line, Part, Target, criteria};
use crate::tui::actions::Action;
use crate::tui::jobs::Job;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{DocumentPane, bordered, centred};

/// A sentence, how it was read, and the query that came of it, if one did.
pub struct EnglishDraft {
    pub sentence: String,
    pub pane: DocumentPane,
    /// The sentence as criteria, with the classes that were picked for their words.
    texts: Vec<CriterionText>,
    /// It keeps the screening once it is done.
    job: Job<Screening>,
}

impl EnglishDraft {
    pub fn new(context: &ViewContext, sentence: &str) -> EnglishDraft {
        let texts = CriterionText::block(sentence);
        EnglishDraft {
            sentence: sentence.into(),
            pane: DocumentPane::default(),
            job: drafting(context, &texts),
            texts,
        }
    }

    /// Takes the class under the cursor for its words. Returns whether one is on offer there.
    pub fn pick(&mut self, context: &ViewContext) -> bool {
        let Some(Target::Choice(criterion, choice)) = self.pane.target() else {
            return false;
        };
        self.texts[criterion].choose(choice);
        self.draft_again(context);
        true
    }

    /// For a new state. A picked class that it no longer has is forgotten.
    pub fn refresh(&mut self, context: &ViewContext, old: &Kb) {
        for text in &mut self.texts {
            let choices = std::mem::take(&mut text.choices);
            for choice in choices {
                if let Some(class) = context.follow(old, choice.class) {
                    text.choose(Choice { class, ..choice });
                }
            }
        }
        self.draft_again(context);
    }

    fn draft_again(&mut self, context: &ViewContext) {
        self.pane = DocumentPane::default();
        self.job = drafting(context, &self.texts);
    }

    /// On one line, as a prompt takes it.
    pub fn query(&self) -> Option<String> {
        let query = self.job.get()?.query.as_ref()?;
        let lines: Vec<&str> = query.text.lines().map(str::trim).collect();
        Some(lines.join(" "))
    }

    pub fn tick(&mut self, context: &ViewContext) {
        if self.pane.is_blank()
            && let Some(screening) = self.job.get()
        {
            self.pane.show(readings(screening, context));
        }
    }

    pub fn actions(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some(Target::Choice(..)) = self.pane.target() {
            actions.push(Action::PickClass);
        }
        if self.query().is_some() {
            actions.extend([Action::RunDraft, Action::EditQuery]);
        }
        actions.extend([Action::Criterion, Action::CloseDraft]);
        actions
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let inner = bordered(buffer, area, "Draft: check it before you rely on it", true);
        if self.job.get().is_some() {
            self.pane.draw(buffer, inner, context, true);
        } else {
            centred(buffer, inner, &[&self.job.status()]);
        }
    }
}

fn drafting(context: &ViewContext, texts: &[CriterionText]) -> Job<Screening> {
    let texts = texts.to_vec();
    context.spawn(move |debugger, progress| Screening::new(debugger, &texts, progress))
}

/// How the sentence was read, and then the query.
fn readings(screening: &Screening, context: &ViewContext) -> Document {
    let parsed = screening.query.as_ref().map(|query| &query.parsed);
    let kb = parsed.map_or(context.kb(), |parsed| &parsed.kb);
    let mut lines = criteria::readings(screening, &context.ink(kb).renderer, context.glyphs);
    if let Some(parsed) = parsed {
        lines.push(Line::new([Part::Query(parsed.query.clone())]));
    }
    Document {
        kb: kb.clone(),
        lines,
    }
}
