//! The pieces that views and overlays are drawn from.
//!
//! | To show | Use |
//! |---|---|
//! | a list whose lines are built on demand | [`Pane`] |
//! | a finished document, or the job that makes it | [`DocumentPane`] |
//! | bars over time | [`Chart`] |
//! | a border with a title, and a remark on it | [`bordered`], [`footnote`] |
//! | a piece of text | [`put`] |
//!
//! All text reaches the screen through [`put`], which drops control characters and cuts at the edge
//! of its area. So any area will do, even an empty one, and no caller checks for room.
//!
//! A widget with a cursor remembers where it last drew each thing, which is how it places a click.
//! It can also be filtered, of which its owner need know nothing; see `filter`.

mod abridge;
mod border;
mod cells;
mod chart;
mod document;
mod filter;
mod gesture;
mod groups;
mod pane;
mod typeset;
mod wrap;

pub use self::abridge::without_tag;
pub use self::border::{bordered, bottom_edge, footnote, placeholder, top_edge};
pub use self::cells::{centred, hints, part, put, put_right};
pub use self::chart::Chart;
pub use self::document::DocumentPane;
pub use self::filter::{FilterPort, FilterReport, FilterRequest};
pub use self::gesture::Gesture;
pub use self::pane::Pane;
pub use self::typeset::Ink;
