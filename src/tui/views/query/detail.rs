//! One subject under a query: when each part holds, and the account of the cell under the cursor.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::debugger::{Account, Answers, ParsedQuery, Why};
use crate::kb::query::FormulaId;
use crate::present::picture::Column;
use crate::present::{Line, Part, answers};
use crate::time::Time;
use crate::tui::actions::Action;
use crate::tui::views::{Selection, ViewContext};
use crate::tui::widgets::{Chart, DocumentPane, bordered, bottom_edge, footnote, put_right};

/// A chart with a bar for each part of the query. The account always follows its cursor.
pub struct Detail {
    answers: Answers,
    why: Arc<Why>,
    /// The parts of the query, each with its depth. There is at least one.
    rows: Vec<(FormulaId, usize)>,
    chart: Chart,
    /// None if the subject matches, or no time is closer than another.
    nearest_miss: Option<Time>,
    pub account: DocumentPane,
}

impl Detail {
    /// With the cursor on the first match, or else on the nearest miss.
    pub fn new(answers: &Answers, why: Why, context: &ViewContext) -> Detail {
        let ParsedQuery { kb, query } = &answers.parsed;
        let rows = answers::outline(query);
        let times = rows.iter().map(|&(part, _)| why.times(part));
        let columns = Column::folded(kb.clock, context.glyphs, times);
        let mut chart = Chart::new(kb.clock, context.glyphs, columns);
        let telling_time = why.telling_time();
        chart.time = telling_time.unwrap_or(Time::ZERO);
        let nearest_miss = if why.times(query.root()).is_empty() {
            telling_time
        } else {
            None
        };

        let mut detail = Detail {
            answers: answers.clone(),
            why: Arc::new(why),
            rows,
            chart,
            nearest_miss,
            account: DocumentPane::foldable(),
        };
        detail.start_account(context);
        detail
    }

    pub fn chart_actions(&self) -> Vec<Action> {
        self.chart.actions()
    }

    /// Returns whether `action` is one of the chart's.
    pub fn act_in_chart(&mut self, action: Action, context: &ViewContext) -> bool {
        let handled = self.chart.act(action, self.rows.len());
        if handled {
            self.start_account(context);
        }
        handled
    }

    pub fn click_in_chart(&mut self, position: Position, context: &ViewContext) {
        self.chart.click(position, self.rows.len());
        self.start_account(context);
    }

    /// Starts on the account of the cell under the cursor.
    fn start_account(&mut self, context: &ViewContext) {
        let answers = self.answers.clone();
        let why = self.why.clone();
        let part = self.cursor_part();
        let time = self.chart.time;
        let glyphs = context.glyphs;

        let job = context.spawn(move |debugger, progress| {
            let account = Account::new(debugger, &answers, why, part, time, progress)?;
            Ok(answers::account(&account, glyphs))
        });
        self.account.await_new(job);
    }

    fn cursor_part(&self) -> FormulaId {
        let (part, _depth) = self.rows[self.chart.row.min(self.rows.len() - 1)];
        part
    }

    /// The part under the chart's cursor, with whom it is about.
    pub fn selection(&self) -> Selection {
        let ParsedQuery { kb, query } = self.answers.parsed.clone();
        let mut line = Line::new([Part::Operator(query, self.cursor_part())]);
        if !self.why.head.is_empty() {
            line = line
                .then(" of ")
                .then_all(answers::bindings(&self.why.head));
        }
        Selection { kb, line }
    }

    pub fn draw_parts(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        focused: bool,
    ) {
        let kb = &self.answers.parsed.kb;
        let renderer = context.ink(kb).renderer;
        let verdict = answers::verdict(kb, &self.why);
        let title = verdict.text(&renderer).to_string();
        let inner = bordered(buffer, area, title.trim_end_matches('.'), focused);

        let cursor = format!(" {} ", self.chart.describe_cursor());
        put_right(buffer, bottom_edge(area), 0, 0, &cursor, Style::reset());

        let bar = |row: usize| answers::part(&renderer, &self.why, self.rows[row]);
        self.chart.draw(
            buffer,
            inner,
            &context.ink(kb),
            focused,
            self.rows.len(),
            bar,
        );
    }

    pub fn draw_account(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        focused: bool,
    ) {
        let holds = self.why.times(self.cursor_part()).contains(self.chart.time);
        let title = if holds {
            "Why it holds"
        } else if self.nearest_miss == Some(self.chart.time) {
            "Why it fails, where it comes closest"
        } else {
            "Why it fails"
        };
        let inner = bordered(buffer, area, title, focused);
        if !focused {
            footnote(buffer, area, "/ anyone else  ←/→ time");
        }
        self.account.draw(buffer, inner, context, focused);
    }
}
