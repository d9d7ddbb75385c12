//! The two panes of the Hierarchy view.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::browsing::{Browsing, Category, Parentage};
use super::rows::{LINK_MARK, row_line};
use super::tree::TreeNode;
use super::{HierarchyFocus, HierarchyView};
use crate::kb::Kind;
use crate::present::picture::{Glyphs, fit};
use crate::present::raw_title;
use crate::tui::theme;
use crate::tui::views::ViewContext;
use crate::tui::widgets::{bordered, centred, footnote, put_right, top_edge};

/// From this width on, the panes keep their sizes. Below it, the one in use gets the room.
const WIDE: u16 = 120;
/// Below this width there is one pane, however short the names are.
const NARROW: u16 = 60;
/// What a row needs beside its name: the border, the marks, and a few levels of indentation.
const ROW_OVERHEAD: usize = 16;
/// The corners, the blanks around the title, and ` Tab details `.
const BESIDE_TITLE: usize = 17;

const ADVICE: [&str; 2] = ["There are none.", "v shows something else."];

/// How many of the two panes are on screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Panes {
    /// That with the focus.
    One,
    Both,
}

impl HierarchyView {
    pub(super) fn draw_panes(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let names_fit = self.name_width + ROW_OVERHEAD <= usize::from(area.width) / 2;
        if area.width < NARROW || (area.width < WIDE && !names_fit) {
            self.panes = Panes::One;
            return self.draw_focused_pane(buffer, area, context);
        }

        self.panes = Panes::Both;
        let percent = match self.focus {
            _ if area.width >= WIDE => 45,
            HierarchyFocus::Tree => 52,
            HierarchyFocus::Details => 36,
        };
        let [left, right] =
            Layout::horizontal([Constraint::Percentage(percent), Constraint::Fill(1)]).areas(area);
        self.draw_tree(buffer, left, context);
        self.draw_details(buffer, right, context);
    }

    fn draw_focused_pane(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let way_to_other = match self.focus {
            HierarchyFocus::Tree => {
                self.draw_tree(buffer, area, context);
                " Tab details "
            }
            HierarchyFocus::Details => {
                self.draw_details(buffer, area, context);
                " Tab tree "
            }
        };
        let style = Style::reset().patch(theme::STRONG);
        put_right(buffer, top_edge(area), 0, 0, way_to_other, style);
    }

    /// A lone pane shares its top border with the way to the other.
    fn fitted(&self, title: String, area: Rect) -> String {
        match self.panes {
            Panes::Both => title,
            Panes::One => {
                let room = usize::from(area.width).saturating_sub(BESIDE_TITLE);
                fit(&title, room, Glyphs::Unicode).trim_end().into()
            }
        }
    }

    fn draw_tree(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let focused = self.focus == HierarchyFocus::Tree;
        let title = self.fitted(title(&self.browsing, context), area);
        let inner = bordered(buffer, area, &title, focused);
        footnote(
            buffer,
            area,
            &further_keys(&self.browsing, inner.width.into()),
        );

        // A deep branch slides left, so that its names stay readable.
        let deepest = (usize::from(inner.width) / 10).max(3);
        let slide = self
            .row()
            .map_or(0, |row| row.depth.saturating_sub(deepest));

        let rows = &self.tree.rows;
        let line = |position: usize| {
            let row = rows[position];
            row_line(row, &self.browsing, context).at(row.depth.saturating_sub(slide))
        };
        let ink = context.ink(context.kb());
        self.list
            .draw(buffer, inner, &ink, focused, rows.len(), line);
        if rows.is_empty() {
            centred(buffer, inner, &ADVICE);
        }
    }

    fn draw_details(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        let focused = self.focus == HierarchyFocus::Details;
        let title = match self.row().map(|row| row.node) {
            Some(TreeNode::Name(name)) => context.title(name),
            Some(TreeNode::Obsolete) => "Obsolete".into(),
            None => String::new(),
        };
        let inner = bordered(buffer, area, &self.fitted(title, area), focused);
        self.details.pane.draw(buffer, inner, context, focused);
    }
}

/// A width that three in four names of classes keep to, going by a sample.
pub fn usual_name_width(context: &ViewContext) -> usize {
    const SAMPLE: usize = 500;

    let names = &context.kb().names;
    let stride = context.snapshot.class_count / SAMPLE + 1;
    let width = |name| raw_title(context.kb(), name).width();
    let mut widths: Vec<usize> = names
        .of_kind(Kind::Class)
        .step_by(stride)
        .map(width)
        .collect();
    widths.sort_unstable();
    widths.get(widths.len() * 3 / 4).copied().unwrap_or(0)
}

fn title(browsing: &Browsing, context: &ViewContext) -> String {
    let names = browsing.category.plural();
    let mut title = match browsing.parentage {
        _ if browsing.category == Category::Individuals => "Individuals".to_owned(),
        Parentage::Inferred => format!("Inferred {names}"),
        Parentage::Stated => format!("Stated {names}"),
    };
    if browsing.only.is_some() {
        title.push_str(" in the module");
    }
    if let Some(relation) = browsing.relation() {
        title += &format!(", and {LINK_MARK}{}", context.title(relation.property));
    }
    title
}

/// The keys that the bottom line seldom has room for: as many as fit into `width`.
fn further_keys(browsing: &Browsing, width: usize) -> String {
    let mut keys = format!("v {}", browsing.category.next().plural());
    for more in ["Q DL query", "b by relation", "F filter"] {
        let longer = format!("{more}  {keys}");
        if longer.len() + 2 > width {
            break;
        }
        keys = longer;
    }
    keys
}
