//! Goes through the steps of a timeline, and keeps the chart and the note up with them.

use ratatui::layout::Position;
use rustc_hash::FxHashSet;

use super::rows::{self, ChartRow, Outline};
use crate::debugger::{Match, Step, Timeline, Track};
use crate::present::picture::{Column, Glyphs};
use crate::present::{Document, Line, Target, steps};
use crate::time::{Interval, Intervals};
use crate::tui::actions::Action;
use crate::tui::views::Selection;
use crate::tui::widgets::{Chart, DocumentPane};

/// What a crowded timeline does with the tracks that only repeat another.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum MinorTracks {
    #[default]
    Folded,
    Shown,
}

impl MinorTracks {
    pub fn flipped(self) -> MinorTracks {
        match self {
            MinorTracks::Folded => MinorTracks::Shown,
            MinorTracks::Shown => MinorTracks::Folded,
        }
    }
}

/// How much of the inference is shown. Stepping goes round: the result stands between the last step
/// and the first.
#[derive(Clone, Copy)]
pub enum Playback {
    /// All that follows, with no step picked out.
    Result,
    /// What is known after this many steps, with the last of them picked out.
    After(usize),
}

impl Playback {
    pub fn steps_made(self) -> usize {
        match self {
            Playback::Result => usize::MAX,
            Playback::After(made) => made,
        }
    }

    /// The step that is picked out.
    pub fn step(self, timeline: &Timeline) -> Option<&Step> {
        match self {
            Playback::Result | Playback::After(0) => None,
            Playback::After(made) => timeline.steps.get(made - 1),
        }
    }
}

/// A timeline, part of the way through its steps.
pub struct Stepper {
    pub timeline: Timeline,
    pub playback: Playback,
    minor_tracks: MinorTracks,
    /// For each track, the times that the steps made have given it.
    pub known: Vec<Intervals>,
    pub outline: Outline,
    /// The positions of the minor tracks that are folded away.
    pub hidden: FxHashSet<usize>,
    /// Those of the chart.
    pub rows: Vec<ChartRow>,
    pub chart: Chart,
    /// The current step in words, or what is known of the cell under the cursor.
    pub note: DocumentPane,
}

impl Stepper {
    /// Opens on the result, with the cursor where `old_chart` had it.
    pub fn new(
        timeline: Timeline,
        minor_tracks: MinorTracks,
        glyphs: Glyphs,
        old_chart: Option<Chart>,
    ) -> Stepper {
        let mut chart = chart_of(&timeline, glyphs);
        if let Some(old) = &old_chart {
            chart.continue_from(old);
        }
        let mut stepper = Stepper {
            outline: Outline::new(&timeline),
            timeline,
            playback: Playback::Result,
            minor_tracks,
            known: Vec::new(),
            hidden: FxHashSet::default(),
            rows: Vec::new(),
            chart,
            note: DocumentPane::default(),
        };
        stepper.go_to(Playback::Result);
        if old_chart.is_none() && stepper.is_crowded() {
            stepper.start_on_first_finding();
        }
        stepper
    }

    fn start_on_first_finding(&mut self) {
        if let Some(first) = self.cursor_times().iter().next() {
            self.chart.time = first.witness();
            self.write_note();
        }
    }

    pub fn step(&self) -> Option<&Step> {
        self.playback.step(&self.timeline)
    }

    pub fn cursor_row(&self) -> Option<ChartRow> {
        self.rows.get(self.chart.row).copied()
    }

    pub fn cursor_track(&self) -> Option<&Track> {
        Some(&self.timeline.tracks[self.cursor_row()?.track()?])
    }

    pub fn cursor_match(&self) -> Option<&Match> {
        match self.cursor_row()? {
            ChartRow::Match(position) => Some(&self.timeline.matches[position]),
            _ => None,
        }
    }

    pub fn can_explain(&self) -> bool {
        !matches!(self.cursor_row(), None | Some(ChartRow::Group(_)))
    }

    /// When the row under the cursor holds in the end.
    pub fn cursor_times(&self) -> Intervals {
        match self.cursor_row() {
            Some(ChartRow::Track(track) | ChartRow::Member(track)) => {
                self.timeline.tracks[track].holds.clone()
            }
            Some(ChartRow::Match(query)) => self.timeline.matches[query].after(usize::MAX),
            Some(ChartRow::Group(group)) => self.outline.groups[group].times.clone(),
            Some(ChartRow::Unmatched) | None => Intervals::default(),
        }
    }

    /// The fact that the cell under the cursor stands for, whether it holds or not.
    pub fn cell_selection(&self) -> Option<Selection> {
        let row = self.cursor_track()?.row;
        let times = if self.chart.span() == Interval::ALWAYS {
            Intervals::always()
        } else {
            Intervals::point(self.chart.time)
        };
        let question = self.timeline.question(row, times);
        Some(Selection {
            kb: question.kb,
            line: Line::new(steps::row(row)).target(Target::Statement(question.axiom)),
        })
    }

    pub fn actions(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        if matches!(self.cursor_row(), Some(ChartRow::Group(_))) {
            actions.push(Action::Fold);
        }
        if !self.timeline.steps.is_empty() {
            actions.extend([Action::NextStep, Action::PreviousStep]);
        }
        actions.extend(self.chart.actions());
        if self.steps_to_cell().is_some() {
            actions.push(Action::RunToCell);
        }
        if self.is_crowded() && self.timeline.tracks.iter().any(|track| track.is_minor) {
            actions.push(Action::FlipMinor);
        }
        if matches!(self.cursor_row(), Some(ChartRow::Member(_))) {
            actions.push(Action::Fold);
        }
        actions
    }

    pub fn step_forward(&mut self) {
        self.go_to(match self.playback {
            Playback::Result => Playback::After(0),
            Playback::After(made) if made < self.timeline.steps.len() => Playback::After(made + 1),
            Playback::After(_) => Playback::Result,
        });
    }

    pub fn step_back(&mut self) {
        self.go_to(match self.playback {
            Playback::Result => Playback::After(self.timeline.steps.len()),
            Playback::After(0) => Playback::Result,
            Playback::After(made) => Playback::After(made - 1),
        });
    }

    pub fn run_to_cell(&mut self) {
        self.go_to(
            self.steps_to_cell()
                .map_or(Playback::Result, Playback::After),
        );
    }

    pub fn set_minor_tracks(&mut self, minor_tracks: MinorTracks) {
        self.minor_tracks = minor_tracks;
        self.go_to(self.playback);
    }

    /// Folds or unfolds the group that the cursor is in.
    pub fn fold_group(&mut self) {
        let Some(position) = self.cursor_row().and_then(|row| self.outline.group_of(row)) else {
            return;
        };
        self.outline.groups[position].is_folded ^= true;
        self.chart.unfilter();

        let count = self.rows.len();
        self.list_rows(Some(ChartRow::Group(position)));
        let unfolded = self.rows.len().saturating_sub(count);
        self.chart.scroll_to_unfolded(unfolded);
        self.write_note();
    }

    /// Returns whether `action` is one of the chart's.
    pub fn act_in_chart(&mut self, action: Action) -> bool {
        let handled = self.chart.act(action, self.rows.len());
        if handled {
            self.follow_cursor();
        }
        handled
    }

    pub fn click_in_chart(&mut self, position: Position) {
        self.chart.click(position, self.rows.len());
        self.follow_cursor();
    }

    /// A cell that shows a mark must not be described by a time at which the row does not hold.
    fn follow_cursor(&mut self) {
        let times = self.cursor_times();
        self.chart.prefer(&times);
        self.write_note();
    }

    pub fn write_note(&mut self) {
        self.note.show(Document {
            kb: self.timeline.kb.clone(),
            lines: self.note_lines(),
        });
    }

    fn go_to(&mut self, playback: Playback) {
        self.playback = playback;
        self.known = self.timeline.after(playback.steps_made());
        let tracks = &self.timeline.tracks;
        self.hidden = (0..tracks.len())
            .filter(|&position| !self.is_shown(&tracks[position]))
            .collect();
        self.list_rows(self.cursor_row());
        self.move_cursor_to_step();
        self.write_note();
    }

    /// Puts the cursor on `wanted`, if that is among them.
    fn list_rows(&mut self, wanted: Option<ChartRow>) {
        self.rows = self.outline.rows(&self.hidden);
        let same = self.rows.iter().position(|&row| Some(row) == wanted);
        let last = self.rows.len().saturating_sub(1);
        self.chart.row = same.unwrap_or(self.chart.row.min(last));
    }

    pub fn is_crowded(&self) -> bool {
        rows::is_crowded(&self.timeline)
    }

    /// The track of the current step is shown even if it is minor.
    fn is_shown(&self, track: &Track) -> bool {
        let is_folding = self.minor_tracks == MinorTracks::Folded && self.is_crowded();
        !is_folding || !track.is_minor || self.step().is_some_and(|step| step.row == track.row)
    }

    /// Puts the cursor on a cell that the current step fills.
    fn move_cursor_to_step(&mut self) {
        let Some(step) = self.playback.step(&self.timeline) else {
            return;
        };
        let tracks = &self.timeline.tracks;
        let is_filled = |row: &ChartRow| {
            row.track()
                .is_some_and(|track| tracks[track].row == step.row)
        };
        self.chart.row = self.rows.iter().position(is_filled).unwrap_or(0);
        if !step.gained.contains(self.chart.time)
            && let Some(first) = step.gained.iter().next()
        {
            self.chart.time = first.witness();
        }
    }

    /// How many steps it takes for the cell under the cursor to be what it ends as.
    fn steps_to_cell(&self) -> Option<usize> {
        let time = self.chart.time;
        let Some(matched) = self.cursor_match() else {
            let step = self.timeline.step_for(self.cursor_track()?.row, time)?;
            return Some(step + 1);
        };
        let mut turning_points = matched.changes.iter().map(|&(made, _)| made);
        turning_points.rfind(|&made| {
            matched.gained_at(made).contains(time) || matched.lost_at(made).contains(time)
        })
    }
}

/// A chart with a new column wherever a track or a match begins or ends.
fn chart_of(timeline: &Timeline, glyphs: Glyphs) -> Chart {
    let mut sets = Vec::new();
    for track in &timeline.tracks {
        sets.extend([&track.stated, &track.holds]);
    }
    for matched in &timeline.matches {
        sets.extend(matched.changes.iter().map(|(_, times)| times));
    }
    let clock = timeline.kb.clock;
    Chart::new(clock, glyphs, Column::folded(clock, glyphs, sets)).showing_all()
}
