//! OBO 1.2 and 1.4, by the format's standard mapping to OWL.
//!
//! ```text
//! [Term]
//! id: X:1                       a frame, here of a single stanza
//! name: heart                   a label
//! is_a: X:2                     X:1 SubClassOf X:2
//! relationship: part_of X:3     X:1 SubClassOf part_of some X:3
//! ```
//!
//! `frame` and `clause` cut the text up, and `ids` turns ids into IRIs. `entries` sorts out the
//! metadata, which is most of a file, on a second core. `reader` hands each other clause to
//! `header`, `term`, `typedef` or `instance`, which say what it means. What means nothing there
//! goes to `strays`. `metadata` is for a second reading, which wants only the annotations.
//!
//! A flaw in a clause that states an axiom is an error. A flaw in metadata is a warning, since
//! real files have many.

mod clause;
mod entries;
mod frame;
mod header;
mod ids;
mod instance;
mod metadata;
mod reader;
mod strays;
mod tags;
mod term;
#[cfg(test)]
mod tests;
mod typedef;

pub use reader::read;
pub use tags::logical_tag_near;
