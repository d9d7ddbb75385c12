//! XML: a reader that is safe from hostile documents, and the formats built directly on it.

mod catalog;
mod entities;
mod events;
mod owl;
#[cfg(test)]
mod tests;

pub use catalog::{CatalogEntry, read_catalog};
pub use events::{Event, Events, root_name};
pub use owl::read as read_owl;
