//! What keys do in the tree and in the details.

use super::rows::row_target;
use super::tree::TreeRow;
use super::{HierarchyFocus, HierarchyView, relation};
use crate::present::{Line, Target};
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::views::{Handled, Selection, ViewContext};
use crate::tui::widgets::Pane;

const NO_PARENT: &str = "This has no parent here. Tab goes to its details, and a asks anything.";

impl HierarchyView {
    pub(super) fn pane_actions(&self) -> Vec<Action> {
        let in_tree = self.focus == HierarchyFocus::Tree;
        let mut actions = Vec::new();
        if in_tree {
            actions.push(Action::Explain);
        }
        actions.push(Action::NextPane);
        if self.browsing.only.is_some() {
            actions.push(Action::Widen);
        }
        if in_tree && !self.is_flat() {
            actions.push(Action::FlipStated);
        }
        actions.extend([Action::NextKind, Action::ByRelation, Action::AskExpression]);
        actions.extend([Action::Left, Action::Right, Action::Open]);
        actions
    }

    pub(super) fn act_on_panes(&mut self, action: Action, context: &ViewContext) -> Handled {
        match (action, self.focus) {
            (Action::NextPane, HierarchyFocus::Tree) => self.focus = HierarchyFocus::Details,
            (Action::NextPane | Action::Left, HierarchyFocus::Details) => {
                self.focus = HierarchyFocus::Tree;
            }
            (Action::Widen, _) => self.narrow(context, None),
            (Action::FlipStated, _) => {
                self.browsing.flip_parentage();
                self.carry_over(context, context.kb());
            }
            (Action::NextKind, _) => self.browse_next_category(context),
            (Action::ByRelation, _) => {
                return relation::choice(context, self.browsing.relation.as_ref()).into();
            }
            (Action::AskExpression, _) => {
                return Effect::Prompt(Prompting::Expression, String::new()).into();
            }
            (_, HierarchyFocus::Tree) => return self.act_in_tree(action, context),
            (_, HierarchyFocus::Details) => return self.details.pane.act(action).into(),
        }
        Handled::Yes
    }

    /// Keys apply to the row's own name, without its marks and its equivalents.
    pub(super) fn selected_row(&self, context: &ViewContext) -> Option<Selection> {
        let row = self.row()?;
        let name = row.node.name()?;
        let hierarchy = self.browsing.hierarchy(context);
        Some(Selection {
            kb: context.kb().clone(),
            line: Line::name(name).target(row_target(name, row.parent, hierarchy, context.kb())),
        })
    }

    fn browse_next_category(&mut self, context: &ViewContext) {
        self.browsing.category = self.browsing.category.next();
        self.focus = HierarchyFocus::Tree;
        self.details.pane.clear();
        self.start_over(context);
    }

    fn act_in_tree(&mut self, action: Action, context: &ViewContext) -> Handled {
        let Some(row) = self.row() else {
            return Pane::MOVES.contains(&action).into();
        };
        match action {
            Action::Left | Action::Right | Action::Open => {
                self.act_on_branch(action, row, context);
                Handled::Yes
            }
            Action::Explain => match self.selected_row(context).map(|row| row.line.target) {
                Some(Target::Statement(_) | Target::Written(_)) => Handled::No,
                _ => Effect::Say(NO_PARENT.into()).into(),
            },
            _ => {
                let count = self.tree.rows.len();
                self.list.step(action, count, |_| true).into()
            }
        }
    }

    /// A filter ends when a branch is opened or closed, since it would hide what that does.
    fn act_on_branch(&mut self, action: Action, row: TreeRow, context: &ViewContext) {
        let position = self.list.cursor();
        let hierarchy = self.browsing.hierarchy(context);
        let children = if self.is_flat() {
            0
        } else {
            hierarchy.child_count(row.node)
        };
        match action {
            Action::Right if row.is_open => self.list.select(position + 1),
            _ if row.is_open => {
                self.list.unfilter();
                self.tree.close(position);
            }
            Action::Left => {
                if let Some(parent) = self.tree.parent_row(position) {
                    self.list.select(parent);
                }
            }
            _ if children > 0 => {
                self.list.unfilter();
                self.tree.open(hierarchy, position);
                self.list.scroll_to_unfolded(children);
            }
            _ => self.focus = HierarchyFocus::Details,
        }
    }
}
