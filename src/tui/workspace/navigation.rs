//! Jumps between views, and the way back.

use std::sync::Arc;

use super::Workspace;
use super::trail::Toward;
use crate::debugger::Question;
use crate::kb::{Kb, Name};
use crate::tui::views::Tab;

/// Where a jump leads. It carries the knowledge base that its ids belong to, so it can still be
/// reached after edits and reloads.
pub enum JumpTarget {
    /// A view, about `names`. Without any, it shows what it showed before.
    View {
        tab: Tab,
        names: Vec<Name>,
        kb: Arc<Kb>,
    },
    /// The explanation of a question.
    Question(Question),
    /// The answer to the DL query with this text.
    Expression(String),
}

impl Workspace {
    pub(super) fn jump(&mut self, destination: JumpTarget) {
        self.jumps.push(self.here());
        self.arrive(destination);
    }

    pub(super) fn jump_to(&mut self, tab: Tab, names: &[Name]) {
        self.jump(self.destination(tab, names));
    }

    /// What the key of a tab does.
    pub(super) fn switch_to(&mut self, tab: Tab) {
        match (self.tab, tab) {
            (from, to) if from == to => {}
            (Tab::Hierarchy, Tab::Timeline) if self.views.time.follows_hierarchy() => {
                self.jump_to(tab, self.views.hierarchy.current().as_slice());
            }
            (Tab::Explain, Tab::Timeline) if self.views.time.follows_hierarchy() => {
                self.jump_to(tab, self.views.explain.class().as_slice());
            }
            _ => self.jump_to(tab, &[]),
        }
    }

    pub(super) fn retrace(&mut self, toward: Toward) {
        if let Some(destination) = self.jumps.go(toward, self.here()) {
            self.arrive(destination);
        }
    }

    fn destination(&self, tab: Tab, names: &[Name]) -> JumpTarget {
        JumpTarget::View {
            tab,
            names: names.to_vec(),
            kb: self.context.kb().clone(),
        }
    }

    fn here(&self) -> JumpTarget {
        let views = &self.views;
        match self.tab {
            Tab::Explain if let Some(question) = views.explain.question() => {
                JumpTarget::Question(question.clone())
            }
            Tab::Hierarchy if let Some(text) = views.hierarchy.expression() => {
                JumpTarget::Expression(text.into())
            }
            Tab::Hierarchy => self.destination(self.tab, views.hierarchy.current().as_slice()),
            Tab::Module => self.destination(self.tab, views.module.seeds()),
            Tab::Timeline => self.destination(self.tab, views.time.subject().as_slice()),
            _ => self.destination(self.tab, &[]),
        }
    }

    fn arrive(&mut self, destination: JumpTarget) {
        match destination {
            JumpTarget::Question(Question { kb, axiom }) => {
                self.tab = Tab::Explain;
                let question = Question::adopt(self.context.debugger(), &kb, &axiom);
                self.views.explain.show(question);
            }
            JumpTarget::Expression(text) => {
                self.tab = Tab::Hierarchy;
                if self.views.hierarchy.expression() != Some(&text) {
                    self.views.hierarchy.show_expression(text);
                }
            }
            JumpTarget::View { tab, names, kb } => {
                self.tab = tab;
                let surviving = names
                    .iter()
                    .filter_map(|&name| self.context.follow(&kb, name));
                self.show_names(surviving.collect());
            }
        }
    }

    fn show_names(&mut self, names: Vec<Name>) {
        match (self.tab, &names[..]) {
            (Tab::Hierarchy, &[name]) => self.reveal(name),
            (Tab::Module, [_, ..]) => self.views.module.show(names),
            (Tab::Timeline, &[name]) => self.views.time.show(&self.context, name),
            _ => {}
        }
    }

    fn reveal(&mut self, name: Name) {
        let hierarchy = &mut self.views.hierarchy;
        let is_shown = hierarchy.current() == Some(name) || hierarchy.reveal(&self.context, name);
        if !is_shown {
            let title = self.context.title(name);
            self.say(format!("{title} has no place in a hierarchy"));
        }
    }
}
