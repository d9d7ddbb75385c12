//! The actions on the line under the cursor. What they do depends on its [`Target`], and not on
//! the view that shows it.

use std::sync::Arc;

use super::Workspace;
use crate::debugger::{Edit, Question};
use crate::kb::{Axiom, AxiomId, Kb, Kind, Name};
use crate::present::Target;
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting, Request};
use crate::tui::overlays::{Menu, MenuItem, Overlay};
use crate::tui::views::Selection;

impl Workspace {
    pub(super) fn selection(&mut self) -> Option<Selection> {
        if self.filter_hides_all() {
            return None;
        }
        let (view, context) = self.view();
        view.selection(context)
    }

    /// The entities on the selected line, each once, as the current state names them.
    pub(super) fn names_in(&self, selection: &Selection) -> Vec<Name> {
        let renderer = self.context.ink(&selection.kb).renderer;
        let mut names = Vec::new();
        for name in selection.line.text(&renderer).names() {
            if !name.is_built_in()
                && let Some(name) = self.context.follow(&selection.kb, name)
                && !names.contains(&name)
            {
                names.push(name);
            }
        }
        names
    }

    pub(super) fn is_individual(&self, name: Name) -> bool {
        self.context.kb().names.is(name, Kind::Individual)
    }

    pub(super) fn act_on_selection(&mut self, action: Action) {
        match self.selection() {
            Some(selection) => self.act_on_line(action, &selection),
            None if action == Action::Try => self.open_prompt(Prompting::Trial, String::new()),
            None => {}
        }
    }

    fn act_on_line(&mut self, action: Action, selection: &Selection) {
        let kb = &selection.kb;
        let mut names = self.names_in(selection);
        match (action, &selection.line.target) {
            (Action::Explain, Target::Statement(axiom)) => self.explain(kb, axiom),
            (Action::Explain, Target::Written(axiom)) => self.explain(kb, &kb[*axiom]),
            (Action::Switch, Target::Written(axiom)) => self.switch(vec![*axiom]),
            (Action::Switch | Action::Open, Target::Removal(axioms)) => self.switch(axioms.clone()),
            (Action::Try | Action::Open, Target::Addition(axioms)) => {
                let trials = axioms.iter().map(|axiom| question(kb, axiom));
                self.apply(Effect::Edit(Edit::Add(trials.collect())));
            }
            (Action::Try, _) => self.open_prompt(Prompting::Trial, String::new()),
            (Action::Edit, Target::Written(axiom)) => {
                let origin = kb.origin(*axiom);
                self.open_editor(&kb[origin.file].name, origin.line as usize);
            }
            (Action::Edit | Action::Open, Target::Place(file, line)) => {
                self.open_editor(file, *line);
            }
            (Action::Blame, Target::Written(axiom)) => self.inquiries.blame(*axiom, &self.context),
            (Action::Copy, _) => self.copy(selection),
            (Action::Follow | Action::Open, _) => self.choose("Go to", &names, Effect::Reveal),
            (Action::Module, _) => self.choose("Module of", &names, Effect::Module),
            (Action::Timeline, _) => {
                names.retain(|&name| self.is_individual(name));
                self.choose("Timeline of", &names, Effect::Timeline);
            }
            _ => {}
        }
    }

    fn explain(&mut self, kb: &Arc<Kb>, axiom: &Axiom) {
        if self.context.debugger().ignores(kb, axiom) {
            self.say("This axiom is outside the supported logic.");
        } else {
            self.apply(Effect::Explain(question(kb, axiom)));
        }
    }

    /// Switches `axioms` off, or on if all are off.
    fn switch(&mut self, axioms: Vec<AxiomId>) {
        let debugger = self.context.debugger();
        let edit = if axioms.iter().all(|&axiom| debugger.is_off(axiom)) {
            Edit::Restore(axioms)
        } else {
            Edit::Remove(axioms)
        };
        self.apply(Effect::Edit(edit));
    }

    fn open_editor(&mut self, name: &str, line: usize) {
        let file = self
            .context
            .kb()
            .files
            .iter()
            .find(|file| file.name == name);
        let Some(path) = file.and_then(|file| file.path.clone()) else {
            return self.say(format!(
                "{name} is not a file on disk. x switches the axiom off, and w saves a copy."
            ));
        };
        let ending = path.extension().unwrap_or_default();
        if ending == "gz" || ending == "zip" {
            return self.say(format!(
                "{name} is compressed; unpack it to edit line {line}."
            ));
        }
        self.request = Some(Request::Editor { path, line });
    }

    fn copy(&mut self, Selection { kb, line }: &Selection) {
        let renderer = self.context.ink(kb).renderer;
        let text = match &line.target {
            Target::Written(axiom) => renderer.axiom(&kb[*axiom]),
            Target::Statement(axiom) => renderer.axiom(axiom),
            _ => line.text(&renderer),
        };
        self.request = Some(Request::Copy(text.to_string()));
        self.say(format!("Copied: {text}"));
    }

    /// Asks which name is meant, if there are several.
    fn choose(&mut self, title: &str, names: &[Name], effect: fn(Name) -> Effect) {
        match *names {
            [] => {}
            [only] => self.apply(effect(only)),
            _ => {
                let items = names.iter().map(|&name| self.menu_item(name, effect(name)));
                self.overlay = Some(Overlay::Menu(Menu::new(title, items.collect())));
            }
        }
    }

    fn menu_item(&self, name: Name, effect: Effect) -> MenuItem {
        let kind = self.context.kb().names.kind(name).map_or("", Kind::word);
        MenuItem::new(self.context.title(name), kind, effect)
    }
}

fn question(kb: &Arc<Kb>, axiom: &Axiom) -> Question {
    Question {
        kb: kb.clone(),
        axiom: axiom.clone(),
    }
}
