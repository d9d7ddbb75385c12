//! One individual over time, with the inference made step by step.
//!
//! The chart has a bar for each class and relation of the individual, and one for each saved query.
//! `rows` puts them in order, `stepper` knows how far the inference has come, `note` words the
//! current step or the cell under the cursor, and `drawing` shows both.

mod drawing;
mod note;
mod rows;
mod stepper;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use self::rows::ChartRow;
use self::stepper::{MinorTracks, Stepper};
use super::{Handled, Selection, View, ViewContext};
use crate::debugger::Timeline;
use crate::kb::{Kb, Kind, Name};
use crate::tui::actions::Action;
use crate::tui::effects::Effect;
use crate::tui::jobs::Job;
use crate::tui::overlays::MenuItem;
use crate::tui::widgets::{Chart, placeholder};

const ADVICE: [&str; 3] = [
    "There are no individuals, so there is no timeline.",
    "",
    "Press + and state a fact, such as: p1 Type Patient at 3..9",
];

/// The timeline of one individual: the first in alphabetical order, until another is chosen.
#[derive(Default)]
pub struct TimelineView {
    individual: Option<Name>,
    /// It stays when its result has gone into `stepper`, so that it is not started again.
    job: Option<Job<Timeline>>,
    stepper: Option<Stepper>,
    /// That of the state before, until a new one takes over its cursor.
    old_chart: Option<Chart>,
    minor_tracks: MinorTracks,
    focus: TimelineFocus,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum TimelineFocus {
    #[default]
    Chart,
    Note,
}

impl TimelineView {
    pub fn individual(&self) -> Option<Name> {
        self.individual
    }

    pub fn show(&mut self, individual: Name) {
        if self.individual != Some(individual) {
            *self = TimelineView {
                individual: Some(individual),
                minor_tracks: self.minor_tracks,
                ..TimelineView::default()
            };
        }
    }

    /// Shows the individual that is `places` further on, going round at the ends.
    fn turn(&mut self, context: &ViewContext, places: isize) {
        let all = &context.snapshot.individuals;
        let current = all.iter().position(|&name| Some(name) == self.individual);
        let next = (current.unwrap_or(0) as isize + places).rem_euclid(all.len() as isize);
        self.show(all[next as usize]);
    }

    fn act_on_timeline(&mut self, action: Action) -> Handled {
        let Some(stepper) = &mut self.stepper else {
            return Handled::No;
        };
        match action {
            Action::NextPane => {
                self.focus = match self.focus {
                    TimelineFocus::Chart => TimelineFocus::Note,
                    TimelineFocus::Note => TimelineFocus::Chart,
                };
                stepper.write_note();
            }
            Action::FlipMinor => {
                self.minor_tracks = self.minor_tracks.flipped();
                stepper.set_minor_tracks(self.minor_tracks);
            }
            Action::Fold => stepper.fold_group(),
            Action::NextStep => stepper.step_forward(),
            Action::PreviousStep => stepper.step_back(),
            Action::RunToCell => stepper.run_to_cell(),
            Action::Explain
                if self.focus == TimelineFocus::Chart
                    && let Some(matched) = stepper.cursor_match() =>
            {
                let query = matched.query.name.clone();
                return Effect::Query(query, stepper.timeline.individual).into();
            }
            Action::Explain
                if self.focus == TimelineFocus::Chart
                    && stepper.cursor_row() == Some(ChartRow::Unmatched) =>
            {
                return why_unmatched(&stepper.timeline).into();
            }
            _ => {
                let taken_by_note = self.focus == TimelineFocus::Note && stepper.note.act(action);
                return (taken_by_note || stepper.act_in_chart(action)).into();
            }
        }
        Handled::Yes
    }
}

/// Leads to why the individual fails a query, after asking which if there are several.
fn why_unmatched(timeline: &Timeline) -> Effect {
    let why = |name: &str| Effect::Query(name.into(), timeline.individual);
    let names: Vec<&str> = rows::unmatched(timeline).collect();
    if let [only] = names[..] {
        return why(only);
    }
    let items = names
        .into_iter()
        .map(|name| MenuItem::new(name, "", why(name)));
    Effect::Choose("Why does it not match", items.collect())
}

impl View for TimelineView {
    fn tick(&mut self, context: &ViewContext) {
        if self.individual.is_none() {
            self.individual = context.snapshot.individuals.first().copied();
        }
        let Some(individual) = self.individual else {
            return;
        };
        let job = self.job.get_or_insert_with(|| {
            context.spawn(move |debugger, progress| Timeline::of(debugger, individual, progress))
        });
        if let Some(timeline) = job.take() {
            let old_chart = self.old_chart.take();
            let stepper = Stepper::new(timeline, self.minor_tracks, context.glyphs, old_chart);
            self.stepper = Some(stepper);
        }
    }

    fn refresh(&mut self, context: &ViewContext, old: &Kb) {
        self.individual = self.individual.and_then(|name| context.follow(old, name));
        self.job = None;
        if let Some(stepper) = self.stepper.take() {
            self.old_chart = Some(stepper.chart);
        }
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let title = match self.individual {
            Some(individual) => context.title(individual),
            None => "Timeline".into(),
        };
        match (&mut self.stepper, &self.job) {
            (Some(stepper), _) => stepper.draw(buffer, area, context, &title, self.focus),
            (None, Some(job)) => placeholder(buffer, area, &title, &[&job.status()]),
            (None, None) => placeholder(buffer, area, &title, &ADVICE),
        }
    }

    fn actions(&self, context: &ViewContext) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some(stepper) = &self.stepper {
            if self.focus == TimelineFocus::Chart && stepper.can_explain() {
                actions.push(Action::Explain);
            }
            actions.extend(stepper.actions());
            actions.push(Action::NextPane);
        }
        if context.snapshot.individuals.len() > 1 {
            actions.extend([Action::NextIndividual, Action::PreviousIndividual]);
        }
        actions
    }

    fn act(&mut self, action: Action, context: &ViewContext) -> Handled {
        match action {
            Action::NextIndividual => self.turn(context, 1),
            Action::PreviousIndividual => self.turn(context, -1),
            _ => return self.act_on_timeline(action),
        }
        Handled::Yes
    }

    fn selection(&self, _: &ViewContext) -> Option<Selection> {
        let stepper = self.stepper.as_ref()?;
        match self.focus {
            TimelineFocus::Chart => stepper.cell_selection(),
            TimelineFocus::Note => stepper.note.selection(),
        }
    }

    fn focus_at(&mut self, position: Position) {
        if let Some(stepper) = &self.stepper {
            self.focus = if stepper.note.contains(position) {
                TimelineFocus::Note
            } else {
                TimelineFocus::Chart
            };
        }
    }

    fn click(&mut self, position: Position, _: &ViewContext) -> Option<Effect> {
        let stepper = self.stepper.as_mut()?;
        match self.focus {
            TimelineFocus::Chart => {
                stepper.click_in_chart(position);
                None
            }
            TimelineFocus::Note => stepper.note.click(position),
        }
    }

    fn pick(&mut self, name: Name, context: &ViewContext) -> Option<Effect> {
        if context.kb().names.is(name, Kind::Individual) {
            Some(Effect::Timeline(name))
        } else {
            Some(Effect::Reveal(name))
        }
    }
}
