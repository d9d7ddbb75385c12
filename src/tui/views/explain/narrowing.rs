//! The keys that keep only the justifications with an axiom, or without it.

use super::ExplainView;
use super::common::{self, CommonPage};
use super::justifications::JustificationPanes;
use super::page::Page;
use super::search_tree::SearchTreePage;
use crate::debugger::Narrowing;
use crate::kb::AxiomId;
use crate::present::Target;
use crate::tui::actions::Action;
use crate::tui::views::{Handled, ViewContext};

impl ExplainView {
    pub(super) fn actions_that_narrow(&self) -> Vec<Action> {
        match (self.dividing_axiom(), self.page()) {
            (None, _) => Vec::new(),
            (Some(_), Page::Common) => vec![Action::OnlyWith, Action::OnlyWithout],
            (Some(_), _) => vec![Action::OnlyWithout],
        }
    }

    /// The axiom under the cursor, unless it is known to be in all justifications or in none.
    fn dividing_axiom(&self) -> Option<AxiomId> {
        let pane = match self.page() {
            Page::Common => &self.common.pane,
            _ => &self.justifications.axioms,
        };
        let Target::Written(axiom) = pane.target()? else {
            return None;
        };
        let stream = self.stream.as_ref()?;
        let in_all = common::in_all(stream, &stream.arrived())?;
        let is_excluded = stream.narrowings().contains(&Narrowing::Without(axiom));
        (!in_all.contains(&axiom) && !is_excluded).then_some(axiom)
    }

    /// `action` is [`Action::OnlyWith`] or [`Action::OnlyWithout`].
    pub(super) fn narrow(&mut self, action: Action, context: &ViewContext) -> Handled {
        let (Some(axiom), Some(stream)) = (self.dividing_axiom(), &self.stream) else {
            return Handled::No;
        };
        let mut narrowings = stream.narrowings().to_vec();
        narrowings.push(if action == Action::OnlyWith {
            Narrowing::With(axiom)
        } else {
            Narrowing::Without(axiom)
        });
        self.search_again(context, narrowings);
        Handled::Yes
    }

    pub(super) fn undo_narrowing(&mut self, context: &ViewContext) {
        if let Some(stream) = &self.stream
            && let Some((_, earlier)) = stream.narrowings().split_last()
        {
            self.search_again(context, earlier.to_vec());
        }
    }

    /// The justifications get new numbers, so all that shows the old ones goes.
    fn search_again(&mut self, context: &ViewContext, narrowings: Vec<Narrowing>) {
        if let Some(stream) = &mut self.stream {
            stream.narrow(context, narrowings);
        }
        self.common = CommonPage::default();
        self.justifications = JustificationPanes::default();
        self.tree = SearchTreePage::default();
    }
}
