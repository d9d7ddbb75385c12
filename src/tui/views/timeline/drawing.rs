//! The chart of a timeline, and the note below it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::TimelineFocus;
use super::rows::{self, ChartRow, Group};
use super::stepper::{Playback, Stepper};
use crate::debugger::{Timeline, Track};
use crate::present::picture::{Bar, Glyphs, Mark};
use crate::present::{Line, answers, count, steps};
use crate::syntax::Renderer;
use crate::time::Intervals;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{bordered, footnote, put_right, top_edge, without_tag};

/// With its border.
const NOTE_HEIGHT: u16 = 6;

impl Stepper {
    pub(super) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        title: &str,
        focus: TimelineFocus,
    ) {
        let [top, bottom] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(NOTE_HEIGHT)]).areas(area);

        let in_chart = focus == TimelineFocus::Chart;
        let inner = bordered(buffer, top, title, in_chart);
        let after_title = title.width() + 3;
        let cursor = format!(" {} ", self.chart.describe_cursor());
        put_right(
            buffer,
            top_edge(top),
            after_title,
            0,
            &cursor,
            Style::reset(),
        );
        self.draw_bars(buffer, inner, context, in_chart);
        footnote(buffer, top, &self.legend(context.glyphs));

        let in_note = focus == TimelineFocus::Note;
        let inner = bordered(buffer, bottom, &self.note_title(), in_note);
        self.note.draw(buffer, inner, context, in_note);
    }

    fn draw_bars(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext, focused: bool) {
        let ink = context.ink(&self.timeline.kb);
        let bars = Bars {
            timeline: &self.timeline,
            groups: &self.outline.groups,
            known: &self.known,
            playback: self.playback,
            renderer: ink.renderer,
        };
        let bar = |row: usize| bars.labelled(self.rows[row]);
        self.chart
            .draw(buffer, area, &ink, focused, self.rows.len(), bar);
    }

    fn legend(&self, glyphs: Glyphs) -> String {
        let mut marks = vec![Mark::Stated, Mark::Inferred];
        if self.step().is_some() {
            marks.extend([Mark::Premise, Mark::Fresh]);
        } else if self.is_crowded() && !self.timeline.matches.is_empty() {
            marks.push(Mark::Match);
        }
        let legend = glyphs.legend(&marks);
        match self.hidden.len() {
            0 => legend,
            hidden => format!("f unfolds {}   {legend}", count(hidden, "row")),
        }
    }

    fn note_title(&self) -> String {
        match self.playback {
            Playback::Result => "This cell".into(),
            Playback::After(made) => format!("Step {made} of {}", self.timeline.steps.len()),
        }
    }
}

/// What the rows of the chart are drawn from.
struct Bars<'a> {
    timeline: &'a Timeline,
    groups: &'a [Group],
    known: &'a [Intervals],
    playback: Playback,
    renderer: Renderer<'a>,
}

impl Bars<'_> {
    fn labelled(&self, row: ChartRow) -> (String, Bar) {
        let Timeline {
            kb,
            tracks,
            matches,
            ..
        } = self.timeline;
        match row {
            ChartRow::Match(query) => answers::track(&matches[query], self.playback.steps_made()),
            ChartRow::Unmatched => {
                let queries = count(rows::unmatched(self.timeline).count(), "query");
                let never = answers::matching(&Intervals::default());
                (format!("? {queries} never matched"), never)
            }
            ChartRow::Group(group) => self.of_group(&self.groups[group]),
            ChartRow::Member(track) if let Some((_, rest)) = rows::split(kb, tracks[track].row) => {
                let label = without_tag(rest.text(&self.renderer), kb, &[]);
                (format!("  {label}"), self.of_track(track))
            }
            ChartRow::Track(track) | ChartRow::Member(track) => {
                let label = Line::new(steps::row(tracks[track].row));
                (label.plain(&self.renderer), self.of_track(track))
            }
        }
    }

    fn of_track(&self, position: usize) -> Bar {
        let track = &self.timeline.tracks[position];
        let mut bar = Bar {
            holds: self.known[position].clone(),
            stroke: Mark::Inferred,
            marks: vec![(Mark::Stated, track.stated.clone())],
        };
        mark_step(&mut bar, track, self.timeline, self.playback);
        bar
    }

    /// An open group has no bar of its own, so that it sets its members apart.
    fn of_group(&self, group: &Group) -> (String, Bar) {
        let (marker, holds) = if group.is_folded {
            ("▸", group.times.clone())
        } else {
            ("▾", Intervals::default())
        };
        let property = group.property.part().text(&self.renderer);
        let bar = Bar {
            marks: vec![(Mark::Stated, holds.clone())],
            stroke: Mark::Inferred,
            holds,
        };
        (
            format!("{marker} {property} ({})", group.members.len()),
            bar,
        )
    }
}

/// Marks on the bar of `track` what the current step uses, and what it adds.
fn mark_step(bar: &mut Bar, track: &Track, timeline: &Timeline, playback: Playback) {
    let Some(step) = playback.step(timeline) else {
        return;
    };
    for (row, times) in steps::premises(&timeline.kb, step) {
        if row == track.row {
            bar.marks.push((Mark::Premise, times));
        }
    }
    if step.row == track.row {
        bar.marks.push((Mark::Fresh, step.gained.clone()));
    }
}
