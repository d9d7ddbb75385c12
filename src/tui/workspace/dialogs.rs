//! Opens the finder and the prompts, and acts on what comes back from any overlay.

use crossterm::event::Event;

use super::Workspace;
use crate::debugger::{Edit, Question};
use crate::kb::Name;
use crate::load::Diagnostic;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::overlays::{Finder, Overlay, People, Prompt, Recipient, Reply};
use crate::tui::saving;
use crate::tui::views::Tab;

impl Workspace {
    pub(super) fn open_finder(&mut self, recipient: Recipient) {
        self.names.people = (self.tab == Tab::Query).then(|| People {
            everyone: self.context.snapshot.individuals.clone(),
            matching: self.views.query.matching(),
        });
        self.overlay = Some(Overlay::Finder(Finder::new(&mut self.names, recipient)));
    }

    pub(super) fn open_prompt(&mut self, purpose: Prompting, text: String) {
        self.names.people = None;
        let earlier = self.entered.get(&purpose).cloned().unwrap_or_default();
        self.overlay = Some(Overlay::Prompt(Prompt::new(purpose, text, earlier)));
    }

    /// `overlay` was taken out of the workspace, and is put back if it stays open.
    pub(super) fn handle_in_overlay(&mut self, mut overlay: Overlay, event: &Event) {
        let reply = match &mut overlay {
            Overlay::Help(help) => help.handle(event),
            Overlay::Filter(input) => self.handle_in_filter(input, event),
            Overlay::Menu(menu) => menu.handle(event),
            Overlay::Finder(finder) => finder
                .handle(event, &mut self.names)
                .and_then(|name| self.deliver(name, finder.recipient)),
            Overlay::Prompt(prompt) => prompt
                .handle(event, &self.context, &mut self.names)
                .and_then(|text| self.submit(prompt, text)),
        };
        match reply {
            Reply::Stay => self.overlay = Some(overlay),
            Reply::Close => self.dismiss(overlay),
            Reply::Done(effect) => self.apply(effect),
        }
    }

    /// What was typed at a prompt can be recalled there, even if it was never entered.
    pub(super) fn dismiss(&mut self, overlay: Overlay) {
        if let Overlay::Prompt(prompt) = overlay
            && let Some(text) = prompt.unfinished_text()
        {
            self.remember(prompt.purpose, text.into());
        }
    }

    fn deliver(&mut self, name: Name, recipient: Recipient) -> Reply<Effect> {
        match recipient {
            Recipient::Hierarchy => Reply::Done(Effect::Reveal(name)),
            Recipient::CurrentView => {
                let (view, context) = self.view();
                view.pick(name, context).map_or(Reply::Close, Reply::Done)
            }
        }
    }

    fn submit(&mut self, prompt: &mut Prompt, text: String) -> Reply<Effect> {
        match self.interpret(prompt.purpose, &text) {
            Ok(effect) => {
                self.remember(prompt.purpose, text);
                effect.map_or(Reply::Close, Reply::Done)
            }
            Err(error) => {
                prompt.reject(error);
                Reply::Stay
            }
        }
    }

    fn interpret(&mut self, purpose: Prompting, text: &str) -> Result<Option<Effect>, Diagnostic> {
        let debugger = self.context.debugger();
        let effect = match purpose {
            Prompting::Question => Effect::Explain(Question::parse(debugger, text)?),
            Prompting::Trial => Effect::Edit(Edit::Add(vec![Question::trial(debugger, text)?])),
            Prompting::SavePatch | Prompting::SaveCopy => {
                let (report, coverage) = saving::save_edits(debugger, purpose, text)?;
                self.revisions.note_written(coverage);
                report
            }
            Prompting::SaveQuery | Prompting::SaveQueries => self.save_queries(purpose, text)?,
            _ => {
                let (view, context) = self.view();
                return view.submit(purpose, text, context);
            }
        };
        Ok(Some(effect))
    }

    /// Makes `text` the first entry that the arrow up recalls.
    fn remember(&mut self, purpose: Prompting, text: String) {
        let entered = self.entered.entry(purpose).or_default();
        entered.retain(|earlier| *earlier != text);
        entered.push(text);
    }
}
