//! Hides the rows of a list that lack some words.
//!
//! Every list widget has a [`Filter`], and no view needs to know. The workspace leaves a request in
//! the [`FilterPort`] and has the view drawn. The list that is drawn with the focus takes the
//! request, and leaves a report in its place.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{centred, part, put, put_right};
use crate::present::grouped;
use crate::tui::theme;

const NO_MATCH: [&str; 2] = [
    "Nothing here matches.",
    "A filter skips what is folded away; / searches everything.",
];

/// Where the workspace and the list with the focus leave word for each other.
#[derive(Default)]
pub struct FilterPort {
    pub request: Cell<Option<FilterRequest>>,
    pub report: Cell<Option<FilterReport>>,
}

/// What the list with the focus is to do.
pub enum FilterRequest {
    /// Show only the rows that have all of these words.
    Keep(String),
    ShowAll,
}

/// How the list with the focus stood when it was last drawn.
#[derive(Clone, Default)]
pub struct FilterReport {
    /// None if it is not filtered.
    pub pattern: Option<String>,
    pub hides_all: bool,
    /// The cursor is on no match, and its next move leads to the first.
    pub is_astray: bool,
    /// Where the pattern stands on screen.
    pub field: Rect,
}

/// What a filter sees of one row.
pub struct Entry {
    text: String,
    depth: usize,
    /// If it matches, all below it is shown.
    is_heading: bool,
}

/// Which *positions* of a list are shown, and as which *rows*. A match is shown with the entries
/// that it stands under. Without a pattern, rows and positions are the same.
#[derive(Default)]
pub struct Filter {
    sieve: Option<Sieve>,
}

#[derive(Default)]
struct Sieve {
    pattern: String,
    /// Of the whole list, so that each is rendered once and not for each key.
    entries: Vec<Entry>,
    /// The position of each row, in order.
    rows: Vec<usize>,
    /// Those of them that match by themselves.
    matches: Vec<usize>,
    is_astray: bool,
}

impl Entry {
    pub fn new(text: &str, depth: usize) -> Entry {
        Entry {
            text: text.to_lowercase(),
            depth,
            is_heading: false,
        }
    }

    pub fn heading(text: &str, depth: usize) -> Entry {
        Entry {
            is_heading: true,
            ..Entry::new(text, depth)
        }
    }
}

impl Filter {
    /// Brings it up to date with a list of `count` entries. `port` is given if that has the focus.
    /// Returns whether it has taken a new pattern.
    pub fn update(
        &mut self,
        port: Option<&FilterPort>,
        count: usize,
        cursor: usize,
        entry: impl Fn(usize) -> Entry,
    ) -> bool {
        let request = port.and_then(|port| port.request.take());
        let is_new = request.is_some();
        match request {
            Some(FilterRequest::Keep(words)) => self.sieve.get_or_insert_default().pattern = words,
            Some(FilterRequest::ShowAll) => self.end(),
            None => {}
        }
        let Some(sieve) = &mut self.sieve else {
            return false;
        };

        let has_changed = sieve.entries.len() != count
            || (cursor < count && sieve.entries[cursor].text != entry(cursor).text);
        if has_changed {
            sieve.entries = (0..count).map(entry).collect();
        }
        if has_changed || is_new {
            sieve.sift();
        }

        let has_matches = !sieve.matches.is_empty();
        sieve.is_astray = is_new && has_matches && sieve.matches.binary_search(&cursor).is_err();
        // The view has put the cursor on a hidden row, which it must want seen.
        if !is_new && has_matches && sieve.rows.binary_search(&cursor).is_err() {
            self.end();
        }
        is_new
    }

    pub fn is_on(&self) -> bool {
        self.sieve.is_some()
    }

    pub fn end(&mut self) {
        self.sieve = None;
    }

    /// Of a list that has `count` positions.
    pub fn row_count(&self, count: usize) -> usize {
        match &self.sieve {
            Some(sieve) => sieve.rows.partition_point(|&position| position < count),
            None => count,
        }
    }

    /// None only where a pattern leaves no such row.
    pub fn position(&self, row: usize) -> Option<usize> {
        match &self.sieve {
            Some(sieve) => sieve.rows.get(row).copied(),
            None => Some(row),
        }
    }

    /// For a hidden position, the row before it.
    pub fn row(&self, position: usize) -> usize {
        let Some(sieve) = &self.sieve else {
            return position;
        };
        let up_to_it = sieve.rows.partition_point(|&shown| shown <= position);
        up_to_it.saturating_sub(1)
    }

    /// The first match, if the cursor is to go there on its next move.
    pub fn take_destination(&mut self) -> Option<usize> {
        let sieve = self.sieve.as_mut()?;
        std::mem::take(&mut sieve.is_astray).then(|| sieve.matches[0])
    }

    /// Draws any pattern on the first row of `area` and reports to `port`. Returns the rest.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect, port: Option<&FilterPort>) -> Rect {
        let mut report = FilterReport::default();
        let mut rest = area;
        if let Some(sieve) = &self.sieve {
            report = sieve.draw(buffer, area);
            rest = part(area, 0, 1, area.width.into(), area.height.into());
        }
        if report.hides_all {
            centred(buffer, rest, &NO_MATCH);
        }
        if let Some(port) = port {
            port.report.set(Some(report));
        }
        rest
    }
}

impl Sieve {
    fn sift(&mut self) {
        let pattern = self.pattern.to_lowercase();
        let words: Vec<&str> = pattern.split_whitespace().collect();
        self.rows.clear();
        self.matches.clear();

        // The entries above the current one that are not shown so far.
        let mut waiting: Vec<usize> = Vec::new();
        let mut matched_heading_depth = None;
        for (position, entry) in self.entries.iter().enumerate() {
            waiting.truncate(waiting.partition_point(|&up| self.entries[up].depth < entry.depth));
            matched_heading_depth.take_if(|&mut depth| entry.depth <= depth);

            let is_match = words.iter().all(|word| entry.text.contains(word));
            if is_match {
                self.matches.push(position);
            }
            if is_match || matched_heading_depth.is_some() {
                self.rows.append(&mut waiting);
                self.rows.push(position);
            } else {
                waiting.push(position);
            }
            if is_match && entry.is_heading {
                matched_heading_depth.get_or_insert(entry.depth);
            }
        }
    }

    fn draw(&self, buffer: &mut Buffer, area: Rect) -> FilterReport {
        let matches = grouped(self.matches.len());
        let tally = format!(" {matches} of {} ", grouped(self.entries.len()));
        let end = put_right(buffer, area, 0, 0, &tally, theme::FAINT);
        let start = put(buffer, area, 1, 0, "Filter", theme::KEY);

        let field = part(area, start, 0, end.saturating_sub(start), 1);
        put(buffer, field, 1, 0, "›", theme::KEY);
        put(buffer, field, 3, 0, &self.pattern, theme::PLAIN);
        FilterReport {
            pattern: Some(self.pattern.clone()),
            hides_all: self.matches.is_empty(),
            is_astray: self.is_astray,
            field,
        }
    }
}
