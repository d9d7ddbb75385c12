//! No work is lost unasked. Quitting warns of what is in no file, and an end that cannot ask
//! leaves it in a file of its own.
//!
//! Work is the edits, the queries that were typed or drafted, and the text in an open prompt.

use super::Workspace;
use super::states::AskedEdit;
use crate::debugger::Debugger;
use crate::edit::queries::QueryStatements;
use crate::load::Diagnostic;
use crate::present::place;
use crate::syntax::{NameStyle, Style, printable};
use crate::tui::effects::{Effect, Prompting, Request};
use crate::tui::overlays::Overlay;
use crate::tui::saving;

/// All that is in no file, at one moment.
pub struct UnsavedWork {
    debugger: Debugger,
    has_edits: bool,
    /// Those that `debugger` does not have yet.
    coming: Vec<AskedEdit>,
    queries: Vec<String>,
    being_typed: Option<String>,
}

impl Workspace {
    /// With unsaved work it takes `key` twice in a row.
    pub(super) fn quit(&mut self, key: &str) {
        match self.unsaved_work() {
            Some(work) if !self.warned_of_loss => {
                self.warn_of_loss(format!(
                    "{work} not written. Press w to write, or {key} again to quit."
                ));
            }
            _ => self.request = Some(Request::Quit),
        }
    }

    /// What Ctrl-C does: it quits like `q`, but also from within an overlay.
    pub fn interrupt(&mut self) -> Option<Request> {
        let was_typing = self.text_being_typed().is_some();
        if let Some(overlay) = self.overlay.take() {
            self.dismiss(overlay);
        }
        if was_typing && self.unsaved_work().is_none() {
            self.warn_of_loss(
                "↑ at that prompt brings your text back. Press Ctrl-c again to quit.".into(),
            );
        } else {
            self.quit("Ctrl-c");
        }
        self.request.take()
    }

    fn warn_of_loss(&mut self, warning: String) {
        self.say(warning);
        self.warned_of_loss = true;
    }

    /// The start of a sentence about it, if there is any.
    fn unsaved_work(&self) -> Option<&'static str> {
        let has_edits = self.revisions.has_unsaved_edits(&self.context);
        match (has_edits, self.unsaved_queries().len()) {
            (false, 0) => None,
            (false, 1) => Some("Your query is"),
            (false, _) => Some("Your queries are"),
            (true, 0) => Some("Your changes are"),
            (true, _) => Some("Changes and queries are"),
        }
    }

    fn text_being_typed(&self) -> Option<&str> {
        match &self.overlay {
            Some(Overlay::Prompt(prompt)) => prompt.unfinished_text(),
            _ => None,
        }
    }

    pub(super) fn unsaved_queries(&self) -> Vec<String> {
        let mut queries = self.views.query.written();
        queries.retain(|query| !self.saved_queries.contains(query));
        queries
    }

    pub(super) fn unsaved_query_on_screen(&self) -> Option<String> {
        let query = self.views.query.written_on_screen();
        query.filter(|query| !self.saved_queries.contains(query))
    }

    /// Saves the query on screen or all that are unsaved, as `purpose` says.
    pub(super) fn save_queries(
        &mut self,
        purpose: Prompting,
        file: &str,
    ) -> Result<Effect, Diagnostic> {
        let queries = match purpose {
            Prompting::SaveQuery => Vec::from_iter(self.unsaved_query_on_screen()),
            _ => self.unsaved_queries(),
        };
        let report = saving::save_queries(self.context.debugger(), &queries, file)?;
        self.saved_queries.extend(queries);
        Ok(report)
    }

    /// It costs little, since nothing is worded yet.
    pub fn unsaved(&self) -> UnsavedWork {
        UnsavedWork {
            debugger: self.context.debugger().clone(),
            has_edits: self.revisions.has_unsaved_edits(&self.context),
            coming: self.revisions.coming_edits().cloned().collect(),
            queries: self.unsaved_queries(),
            being_typed: self.text_being_typed().map(String::from),
        }
    }
}

impl UnsavedWork {
    /// As a `.kb` file, if there is any. Loaded beside the others, it brings the trial axioms and
    /// the queries back. The rest can only be comments.
    pub fn as_file(&self) -> Option<String> {
        let mut sections = Vec::new();
        if self.has_edits {
            sections.push(self.edits_as_statements());
        }
        sections.push(QueryStatements::new(&self.debugger, &self.queries, "").text);
        if let Some(text) = &self.being_typed {
            sections.push(format!("# Being typed: {}\n", printable(text)));
        }

        sections.retain(|section| !section.is_empty());
        if sections.is_empty() {
            return None;
        }
        Some(sections.join("\n"))
    }

    fn edits_as_statements(&self) -> String {
        let mut debugger = self.debugger.clone();
        for asked in &self.coming {
            (debugger, _) = debugger.unclassified(&asked.applied_to(&debugger));
        }
        let kb = debugger.kb();
        let style = Style {
            names: NameStyle::Portable,
            ..Style::default()
        };
        let renderer = debugger.renderer(kb, style);

        let mut text = String::new();
        for axiom in debugger.removed() {
            let line = format!(
                "{}: {}",
                place(kb, kb.origin(axiom)),
                renderer.axiom(&kb[axiom])
            );
            text += &format!("# Switched off at {}\n", printable(&line));
        }
        for axiom in debugger.added() {
            text += &format!("{}\n", renderer.axiom(&kb[axiom]));
        }
        text
    }
}
