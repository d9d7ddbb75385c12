//! The actions that work in every view, whatever is selected.

use super::Workspace;
use super::trail::Toward;
use crate::debugger::Rereading;
use crate::present::picture::Glyphs;
use crate::syntax::{NameStyle, Notation};
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting, Request};
use crate::tui::overlays::{Help, Menu, MenuItem, Overlay, Recipient};
use crate::tui::saving;
use crate::tui::views::{Handled, Tab};

impl Workspace {
    /// The current view has the first say, except that Esc stops a change of state before all else.
    pub(super) fn act(&mut self, action: Action) {
        if action != Action::Quit {
            self.warned_of_loss = false;
        }
        if action == Action::Stop && self.revisions.is_busy() {
            self.revisions.cancel();
            return self.say("Cancelled; nothing has changed.");
        }

        let (view, context) = self.view();
        match view.act(action, context) {
            Handled::Yes => {}
            Handled::With(effect) => self.apply(effect),
            Handled::No => self.run_command(action),
        }
    }

    fn run_command(&mut self, action: Action) {
        match action {
            Action::Quit => self.quit("q"),
            Action::Suspend => self.request = Some(Request::Suspend),
            Action::Find => self.find(),
            Action::Filter => self.open_filter(),
            Action::Unfilter => self.end_filter(),
            Action::Ask => self.open_prompt(Prompting::Question, String::new()),
            Action::Help => self.open_help(),
            Action::Palette => self.open_palette(),
            Action::Back => self.retrace(Toward::Past),
            Action::Forward => self.retrace(Toward::Future),
            Action::Undo => self.revisions.retrace(Toward::Past),
            Action::Redo => self.revisions.retrace(Toward::Future),
            Action::Reload => self.revisions.reload(Rereading::All),
            Action::Write => self.open_write_menu(),
            Action::SaveQuery => self.apply(saving::ask_where_queries_go(Prompting::SaveQuery)),
            Action::FlipNames => self.flip_names(),
            Action::FlipNotation => self.flip_notation(),
            _ => match Tab::ALL.into_iter().find(|tab| tab.action() == action) {
                Some(tab) => self.switch_to(tab),
                None => self.act_on_selection(action),
            },
        }
    }

    fn find(&mut self) {
        self.open_finder(match self.tab {
            Tab::Timeline | Tab::Query => Recipient::CurrentView,
            _ => Recipient::Hierarchy,
        });
    }

    fn open_help(&mut self) {
        let help = Help::new(self.tab.name(), self.sample_comment());
        self.overlay = Some(Overlay::Help(help));
    }

    fn open_palette(&mut self) {
        let mut items = Vec::new();
        for action in self.available() {
            if !action.is_movement() && action != Action::Palette {
                let binding = action.binding();
                items.push(MenuItem::new(
                    binding.help,
                    binding.key(),
                    Effect::Act(action),
                ));
            }
        }
        self.overlay = Some(Overlay::Menu(Menu::new("Commands", items)));
    }

    fn open_write_menu(&mut self) {
        match saving::menu(&self.context.snapshot, self.unsaved_queries().len()) {
            Ok(menu) => self.overlay = Some(Overlay::Menu(menu)),
            Err(error) => self.say(error.summary()),
        }
    }

    fn flip_names(&mut self) {
        let style = &mut self.context.style;
        style.names = match style.names {
            NameStyle::Labels => NameStyle::Ids,
            _ => NameStyle::Labels,
        };
    }

    fn flip_notation(&mut self) {
        if self.context.glyphs == Glyphs::Ascii {
            return self.say("DL notation needs symbols that are not in ASCII.");
        }
        let style = &mut self.context.style;
        style.notation = match style.notation {
            Notation::Dl => Notation::Manchester,
            _ => Notation::Dl,
        };
    }
}
