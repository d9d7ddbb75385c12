//! Which actions work here and now.
//!
//! Their order matters twice: the bottom line hints at as many as fit, from the front, and a key
//! that is bound to several means the first.

use super::Workspace;
use super::trail::Toward;
use crate::present::Target;
use crate::tui::actions::Action;
use crate::tui::views::Tab;
use crate::tui::widgets::Pane;

/// The hints of the bottom line end where these begin.
const EVERYWHERE: [Action; 8] = [
    Action::Help,
    Action::Quit,
    Action::Try,
    Action::Palette,
    Action::FlipNames,
    Action::FlipNotation,
    Action::Reload,
    Action::Suspend,
];

impl Workspace {
    /// Each once, the most useful first.
    pub(super) fn available(&mut self) -> Vec<Action> {
        let (view, context) = self.view();
        let mut of_view = view.actions(context);
        if self.tab == Tab::Query && self.unsaved_query_on_screen().is_some() {
            // Second, where the bottom line always has room for it.
            of_view.insert(of_view.len().min(1), Action::SaveQuery);
        }
        let leading = if self.tab == Tab::Hierarchy { 1 } else { 3 };
        let (view_first, view_rest) = of_view.split_at(leading.min(of_view.len()));

        let on_line = self.actions_on_line();
        let open = on_line.iter().position(|&action| action == Action::Open);
        let (line_first, line_rest) = on_line.split_at(open.unwrap_or(0));

        let on_filter: &[Action] = if self.is_filtered() {
            &[Action::Unfilter]
        } else {
            &[]
        };
        let ranked = [
            on_filter,
            view_first,
            line_first,
            &self.actions_on_edits(),
            &[Action::Find],
            view_rest,
            &[Action::Ask],
            line_rest,
            &self.actions_that_retrace(),
            &[Action::Filter],
            self.actions_on_queries(),
            &EVERYWHERE,
            &Tab::ALL.map(Tab::action),
            &Pane::MOVES,
        ];
        let mut available = Vec::new();
        for action in ranked.concat() {
            if !available.contains(&action) {
                available.push(action);
            }
        }
        available
    }

    /// Those that stand before [`Action::Open`] are what the line is mainly for.
    fn actions_on_line(&mut self) -> Vec<Action> {
        let Some(selection) = self.selection() else {
            return Vec::new();
        };
        let target = &selection.line.target;
        let mut actions = match target {
            Target::None => vec![],
            Target::Written(_) => vec![Action::Switch, Action::Edit, Action::Open],
            Target::Statement(_) => vec![Action::Explain, Action::Open],
            Target::Name(_) | Target::Choice(..) => vec![Action::Open],
            Target::Removal(_) => vec![Action::Switch, Action::Open],
            Target::Addition(_) => vec![Action::Try, Action::Open],
            Target::Place(..) => vec![Action::Edit, Action::Open],
        };

        let names = self.names_in(&selection);
        if self.tab != Tab::Timeline && names.iter().any(|&name| self.is_individual(name)) {
            actions.push(Action::Timeline);
        }
        if !names.is_empty() {
            actions.extend([Action::Module, Action::Follow]);
        }
        if matches!(target, Target::Written(_)) {
            actions.extend([Action::Explain, Action::Blame]);
        }
        if *target != Target::None {
            actions.push(Action::Copy);
        }
        actions
    }

    fn actions_on_edits(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.revisions.is_busy() {
            actions.push(Action::Stop);
        }
        if self.revisions.is_busy() || self.revisions.can_go(Toward::Past) {
            actions.push(Action::Undo);
        }
        if self.context.snapshot.edit_count() > 0 {
            actions.push(Action::Write);
        }
        actions
    }

    fn actions_on_queries(&self) -> &'static [Action] {
        if self.unsaved_queries().is_empty() {
            &[]
        } else {
            &[Action::Write]
        }
    }

    fn actions_that_retrace(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.jumps.can_go(Toward::Past) {
            actions.push(Action::Back);
        }
        if self.jumps.can_go(Toward::Future) {
            actions.push(Action::Forward);
        }
        if self.revisions.can_go(Toward::Future) {
            actions.push(Action::Redo);
        }
        actions
    }
}
