//! Where the panes of the Query view go, and the two lists among them.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;

use super::answering::{AnswerList, Answering};
use super::{QueryFocus, QueryView};
use crate::load::Diagnostic;
use crate::present::{Line, Part, answers, caveats};
use crate::tui::overlays::error_lines;
use crate::tui::theme;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{Ink, Pane, bordered, centred, footnote, part, placeholder, put_right};

/// From this width on, the lists stand beside the detail instead of above it.
const WIDE: u16 = 130;
/// Below this height, the panes above the one that has the focus give way to it.
const TALL: u16 = 34;
/// Of the lists, when they stand beside the detail.
const LISTS_WIDTH: u16 = 48;

const NO_QUERY: [&str; 5] = [
    "No query is saved in these files. Press n and write one, such as:",
    "",
    "q(?x) := sometime[-6,0] { diagnosedWith(?x, ?y), not Juvenile(?y) }",
    "",
    "S then saves it in a .kb file. C drafts one from English.",
];
const NO_ANSWER: [&str; 3] = [
    "Nobody matches.",
    "",
    "Press / and pick an individual, to see which part fails.",
];

/// Where the four panes are, with their borders.
#[derive(Clone, Copy, Default)]
pub struct PaneAreas {
    queries: Rect,
    answers: Rect,
    parts: Rect,
    account: Rect,
}

impl PaneAreas {
    /// For so many queries, of which the current one has so many parts.
    fn arrange(area: Rect, query_count: usize, part_count: usize, focus: QueryFocus) -> PaneAreas {
        let fill = Constraint::Fill(1);
        let (lists, detail) = if area.width >= WIDE {
            let [left, right] =
                Layout::horizontal([Constraint::Length(LISTS_WIDTH), fill]).areas(area);
            let queries = at_most(query_count + 2, area.height / 3);
            (Layout::vertical([queries, fill]).areas(left), right)
        } else {
            let lists = Constraint::Length(match focus {
                QueryFocus::Parts | QueryFocus::Account if area.height < TALL => 0,
                _ => (area.height / 4).max(5),
            });
            let [above, below] = Layout::vertical([lists, fill]).areas(area);
            (
                Layout::horizontal([fill, Constraint::Fill(2)]).areas(above),
                below,
            )
        };
        let [queries, answers] = lists;

        // The chart has a row of headings as well as its border.
        let most = match focus {
            _ if area.height >= TALL => detail.height.div_ceil(2),
            QueryFocus::Account => (detail.height / 4).max(5),
            _ => (detail.height * 2 / 5).max(7),
        };
        let chart = at_most(part_count + 3, most);
        let [parts, account] = Layout::vertical([chart, fill]).areas(detail);
        PaneAreas {
            queries,
            answers,
            parts,
            account,
        }
    }

    pub(super) fn pane_at(&self, position: Position) -> Option<QueryFocus> {
        let panes = [
            (self.queries, QueryFocus::Queries),
            (self.answers, QueryFocus::Answers),
            (self.parts, QueryFocus::Parts),
            (self.account, QueryFocus::Account),
        ];
        let (_, pane) = panes
            .into_iter()
            .find(|(area, _)| area.contains(position))?;
        Some(pane)
    }
}

fn at_most(rows: usize, most: u16) -> Constraint {
    Constraint::Length(rows.min(most.into()) as u16)
}

impl QueryView {
    pub(super) fn draw_panes(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let entries = self.entries(context);
        if entries.is_empty() {
            return placeholder(buffer, area, "Query", &NO_QUERY);
        }
        let rest = self.draw_query_text(buffer, area, context);
        let parsed = self.parsed.as_ref();
        let part_count = parsed.map_or(1, |parsed| answers::outline(&parsed.query).len());
        let focus = match self.answering {
            Answering::Listed(_) if self.subject.is_some() => self.focus,
            _ => QueryFocus::Answers,
        };
        let areas = PaneAreas::arrange(rest, entries.len(), part_count, focus);
        self.areas = areas;

        if !areas.queries.is_empty() {
            self.draw_queries(buffer, areas.queries, context, &entries);
            self.draw_answers(buffer, areas.answers, context);
        }
        let Some(detail) = &mut self.detail else {
            return self.draw_notice(buffer, areas.parts.union(areas.account), context);
        };
        detail.draw_parts(buffer, areas.parts, context, focus == QueryFocus::Parts);
        detail.draw_account(buffer, areas.account, context, focus == QueryFocus::Account);
    }

    /// Draws the current query at the top of `area`, and returns the rest.
    fn draw_query_text(&self, buffer: &mut Buffer, area: Rect, context: &ViewContext) -> Rect {
        let parsed = self.parsed.as_ref();
        let ink = context.ink(parsed.map_or(context.kb(), |parsed| &parsed.kb));
        let text = [match parsed {
            Some(parsed) => Line::new([Part::Query(parsed.query.clone())]),
            None => Line::words(self.current.clone().unwrap_or_default()),
        }];

        let needed = Pane::height(area, &ink, &text);
        let height = needed.min(area.height / 8).max(1);
        let [top, rest] =
            Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(area);
        Pane::show(buffer, top, &ink, &text);
        if needed > height {
            let last_row = usize::from(height) - 1;
            let style = Style::reset().patch(theme::FAINT);
            put_right(buffer, top, 0, last_row, " … E shows all ", style);
        }
        rest
    }

    fn draw_queries(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        context: &ViewContext,
        entries: &[String],
    ) {
        let focused = self.focus == QueryFocus::Queries;
        let inner = bordered(buffer, area, "Queries", focused);
        let saved = context.kb().queries.len();
        let line = |row: usize| {
            let note = if row < saved { "" } else { "typed" };
            Line::words(entries[row].clone()).note(note)
        };
        let ink = context.ink(context.kb());
        self.query_list
            .draw(buffer, inner, &ink, focused, entries.len(), line);
    }

    fn draw_answers(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let focused = self.focus == QueryFocus::Answers;
        let Answering::Listed(list) = &self.answering else {
            bordered(buffer, area, "Answers", focused);
            return;
        };
        let found = &list.answers;
        let mut title = answers::summary(&found.parsed.query, found.rows.len());
        if !found.is_complete {
            title.push_str(", incomplete");
        }
        let inner = bordered(buffer, area, &title, focused);
        footnote(buffer, area, &remark(list, self.picked.len()));

        let line = |row: usize| {
            let answer = &found.rows[row];
            let bar = answers::matching(&answer.times).draw(&list.columns, context.glyphs);
            Line::new(answers::bindings(&answer.bindings)).note(bar)
        };
        let ink = context.ink(&found.parsed.kb);
        self.answer_list
            .draw(buffer, inner, &ink, focused, found.rows.len(), line);
    }

    /// In place of the detail: what is going on, or what to do next.
    fn draw_notice(&self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let inner = bordered(buffer, area, "", false);
        match &self.answering {
            Answering::Started(job) => {
                let key = if job.is_running() {
                    "Esc stops"
                } else {
                    "Enter starts again"
                };
                centred(buffer, inner, &[&job.status(), "", key]);
            }
            Answering::Refused(refusal) => {
                draw_refusal(buffer, inner, &context.ink(context.kb()), refusal);
            }
            Answering::Listed(_) if self.subject.is_none() => centred(buffer, inner, &NO_ANSWER),
            Answering::Listed(_) | Answering::NotStarted => {}
        }
    }
}

/// What matters most below the answers, when `picked` individuals of a new subject are picked.
fn remark(list: &AnswerList, picked: usize) -> String {
    let found = &list.answers;
    if picked > 0 {
        return format!("now pick ?{}", found.parsed.query.variables[picked]);
    }
    if !found.caveats.is_empty() {
        return format!("in doubt: {}", caveats::list(&found.caveats));
    }
    // The outermost columns stand for all time before and after.
    let columns = &list.columns;
    let (Some(first), Some(last)) = (columns.get(1), columns.iter().nth_back(1)) else {
        return String::new();
    };
    let clock = found.parsed.kb.clock;
    format!(
        "bars from {} to {}",
        clock.show(first.span.start),
        clock.show(last.span.end)
    )
}

fn draw_refusal(buffer: &mut Buffer, area: Rect, ink: &Ink<'_>, refusal: &Diagnostic) {
    let below_first_row = part(area, 0, 1, area.width.into(), area.height.into());
    let lines = error_lines(refusal.message(), refusal);
    Pane::show(buffer, below_first_row, ink, &lines);
}
