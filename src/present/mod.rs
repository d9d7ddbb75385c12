//! Answers as documents and pictures. The command line prints them and the terminal interface
//! scrolls through them, so both say the same thing in the same words.
//!
//! A [`Document`] is a list of [`Line`]s that hold ids, not text. How names are spelt, where lines
//! wrap and what a [`Tone`] looks like is left to the front end:
//!
//! ```text
//! Line::written(axiom).after("by ").at(1)      by Carditis SubClassOf Inflammation  # heart.kb:3
//! ```
//!
//! Nothing here writes to a terminal or a file.

mod account;
mod annotations;
pub mod answers;
pub mod attrition;
pub mod caveats;
pub mod changes;
pub mod criteria;
mod diagnostic;
mod document;
pub mod entity;
pub mod explanation;
pub mod expression;
pub mod history;
pub mod moments;
mod order;
pub mod overview;
pub mod picture;
pub mod problems;
pub mod proof;
pub mod redundancy;
pub mod repairs;
pub mod rewriting;
mod rows;
pub mod sql;
pub mod steps;
pub mod tables;
pub mod tree;
mod words;
mod writing;

pub use self::document::{Document, Line, Part, Target, Tone, paragraphs, section};
pub use self::order::sort_by_title;
pub use self::words::{at_times, count, grouped, place, raw_title, when};
