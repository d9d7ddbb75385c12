//! The ways to end the entailment, under what the user wants kept, ended too, or left alone.

use std::sync::{Arc, Mutex};

use super::constraints::RepairConstraints;
use crate::debugger::{Explanation, Found, Limits, Question, Repair};
use crate::kb::Kb;
use crate::present::{Document, Line, Target, repairs};
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::jobs::{Job, lock};
use crate::tui::views::{Handled, ViewContext};
use crate::tui::widgets::DocumentPane;

/// How many repairs are searched for at first. Each request for more doubles that.
const FIRST_COUNT: usize = 10;
const MOST_DOUBLINGS: u32 = 16;

/// The constraints and the repairs that meet them. Any change to the former starts a new search.
#[derive(Default)]
pub struct RepairsPage {
    pub pane: DocumentPane,
    /// None when a new one is due.
    search: Option<RepairSearch>,
    constraints: RepairConstraints,
    /// How often more repairs were asked for.
    doublings: u32,
}

/// A search that writes the page anew whenever it has news: first the repairs, then their costs.
struct RepairSearch {
    /// It has a result if neither the search nor the costing was stopped.
    job: Job<Found>,
    /// What the drawing thread has not taken yet.
    latest: Arc<Mutex<Option<Document>>>,
}

impl RepairsPage {
    pub fn tick(&mut self, context: &ViewContext, entailment: &Explanation) {
        if self.search.is_none() {
            if self.doublings == 0 {
                self.pane.show(notice(context, "Searching for repairs…"));
            }
            self.search = Some(self.start_search(context, entailment.clone()));
        }
        let latest = self
            .search
            .as_ref()
            .and_then(|own| lock(&own.latest).take());
        if let Some(document) = latest {
            self.pane.revise(document);
        }
    }

    pub fn is_running(&self) -> bool {
        let search = self.search.as_ref();
        search.is_some_and(|search| search.job.is_running())
    }

    fn has_all(&self) -> bool {
        let found = self.search.as_ref().and_then(|search| search.job.get());
        found.is_some_and(Found::is_complete)
    }

    pub fn stop(&self) {
        if let Some(search) = &self.search {
            search.job.cancel();
        }
    }

    fn start_search(&self, context: &ViewContext, entailment: Explanation) -> RepairSearch {
        let constraints = self.constraints.clone();
        let limits = Limits {
            count: Some(FIRST_COUNT << self.doublings),
            ..Limits::default()
        };
        // A longer list replaces the one on screen only when it has caught up.
        let shown_already = match self.doublings {
            0 => 1,
            doublings => FIRST_COUNT << (doublings - 1),
        };
        let stopped = notice(context, "Stopped.");

        let latest = Arc::<Mutex<Option<Document>>>::default();
        let written = latest.clone();
        let job = context.spawn(move |debugger, progress| {
            let publish = |repairs: &[Repair], found: Option<&Found>| {
                let mut document = repairs::document(debugger.kb(), repairs, found);
                let opening = constraints.lines(Arc::make_mut(&mut document.kb));
                document.lines.splice(..0, opening);
                *lock(&written) = Some(document);
            };
            let request = constraints
                .request(debugger, entailment, progress)
                .inspect_err(|_| *lock(&written) = Some(stopped))?;
            let (repairs, found) = request.search_watched(debugger, limits, progress, |so_far| {
                if so_far.len() >= shown_already {
                    publish(so_far, None);
                }
            });
            publish(&repairs, Some(&found));
            progress.check()?;
            Ok(found)
        });
        RepairSearch { job, latest }
    }

    /// A page with the same constraints, for the current state.
    pub fn carried_over(&self, context: &ViewContext, old: &Kb) -> RepairsPage {
        RepairsPage {
            constraints: self.constraints.carried_over(context.debugger(), old),
            ..RepairsPage::default()
        }
    }

    /// Takes the entailment that was typed at a prompt for this `purpose`.
    pub fn constrain(&mut self, purpose: Prompting, question: Question) {
        if purpose == Prompting::Keep {
            self.constraints.keep.push(question);
        } else {
            self.constraints.also_end.push(question);
        }
        self.search = None;
    }

    pub fn actions(&self) -> Vec<Action> {
        let mut actions = match self.pane.target() {
            None | Some(Target::None) => Vec::new(),
            Some(Target::Written(_)) => vec![Action::Switch, Action::Protect, Action::ProtectFile],
            Some(_) => vec![Action::Switch],
        };
        actions.extend([Action::Keep, Action::AlsoEnd]);
        if !self.has_all() {
            actions.push(Action::MoreRepairs);
        }
        if !self.constraints.is_empty() {
            actions.push(Action::ClearConstraints);
        }
        actions
    }

    pub fn act(&mut self, action: Action) -> Handled {
        let selection = self.pane.selection();
        let selected = selection.map(|selection| (selection.line.target, selection.kb));
        match (action, selected) {
            (Action::Keep, Some((Target::Statement(axiom), kb))) => {
                self.constraints.keep.push(Question { kb, axiom });
            }
            (Action::Keep, _) => return ask_for(Prompting::Keep),
            (Action::AlsoEnd, _) => return ask_for(Prompting::AlsoEnd),
            (Action::Protect, Some((Target::Written(axiom), _))) => {
                self.constraints.toggle_axiom(axiom);
            }
            (Action::ProtectFile, Some((Target::Written(axiom), kb))) => {
                self.constraints.toggle_file(kb.origin(axiom).file);
            }
            (Action::MoreRepairs, _) => self.doublings = (self.doublings + 1).min(MOST_DOUBLINGS),
            (Action::ClearConstraints, _) => {
                self.constraints = RepairConstraints::default();
                self.doublings = 0;
            }
            _ => return self.pane.act(action).into(),
        }
        self.search = None;
        Handled::Yes
    }
}

fn notice(context: &ViewContext, words: &'static str) -> Document {
    Document {
        kb: context.kb().clone(),
        lines: vec![Line::faint(words)],
    }
}

fn ask_for(purpose: Prompting) -> Handled {
    Effect::Prompt(purpose, String::new()).into()
}
