//! The words below the chart: the current step, or with none, the cell under the cursor.

use super::rows::{self, ChartRow};
use super::stepper::{Playback, Stepper};
use crate::debugger::{Match, Step, Track};
use crate::present::{Line, answers, count, steps, when};

impl Stepper {
    pub fn note_lines(&self) -> Vec<Line> {
        let Playback::After(made) = self.playback else {
            return self.describe_cell();
        };
        let timeline = &self.timeline;
        let mut lines = match self.step() {
            Some(step) => self.describe_step(step),
            None => vec![Line::words(format!(
                "Only what is stated. n makes the first of {}.",
                count(timeline.steps.len(), "step")
            ))],
        };
        lines.extend(answers::changes(&timeline.kb, &timeline.matches, made));
        lines
    }

    fn describe_step(&self, step: &Step) -> Vec<Line> {
        let mut lines = vec![steps::sentence(&self.timeline.kb, step)];
        if let Some(axiom) = step.axiom {
            lines.push(Line::written(axiom));
        }
        lines
    }

    fn describe_cell(&self) -> Vec<Line> {
        match self.cursor_row() {
            Some(ChartRow::Match(query)) => {
                let matched = &self.timeline.matches[query];
                let mut lines = vec![self.describe_match(matched)];
                lines.extend(self.all_times(Line::words("It")));
                lines
            }
            Some(ChartRow::Track(track) | ChartRow::Member(track)) => {
                self.describe_track(&self.timeline.tracks[track])
            }
            Some(ChartRow::Unmatched) => {
                let names: Vec<&str> = rows::unmatched(&self.timeline).collect();
                let names = names.join(", ");
                vec![Line::words(format!("Never matched: {names}. e shows why."))]
            }
            Some(ChartRow::Group(group)) => {
                let group = &self.outline.groups[group];
                let rows = count(group.members.len(), "row");
                let line = Line::words("All that is stated by ").then(group.property.part());
                vec![line.then(format!(": {rows}. Space folds or unfolds them."))]
            }
            None => vec![Line::words("Nothing is known of this individual.")],
        }
    }

    /// When the row under the cursor holds, if the chart is too crowded to read that from.
    fn all_times(&self, subject: Line) -> Option<Line> {
        let times = self.cursor_times();
        if !self.is_crowded() || times.is_empty() {
            return None;
        }
        Some(subject.then(format!(" holds {}.", when(self.timeline.kb.clock, &times))))
    }

    fn describe_match(&self, matched: &Match) -> Line {
        let verdict = if matched.changes.is_empty() {
            "is refused"
        } else if matched.after(usize::MAX).contains(self.chart.time) {
            "matches"
        } else {
            "does not match"
        };
        let query = &matched.query.name;
        Line::words(format!("{query} {verdict} here; e shows why."))
    }

    fn describe_track(&self, track: &Track) -> Vec<Line> {
        if let Some(step) = self.timeline.step_for(track.row, self.chart.time) {
            return self.describe_step(&self.timeline.steps[step]);
        }
        let label = Line::new(steps::row(track.row));
        let is_stated = track.holds.contains(self.chart.time);
        match self.all_times(label.clone()) {
            Some(times) if is_stated => vec![times, Line::words("Stated at this time.")],
            Some(times) => {
                let verdict = "Not entailed at this time; e shows what is missing.";
                vec![times, Line::words(verdict)]
            }
            None if is_stated => vec![label.after("Stated: ")],
            None => vec![label.after("Not entailed here; e shows what is missing for ")],
        }
    }
}
