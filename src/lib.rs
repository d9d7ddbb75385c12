//! A debugger for OWL EL ontologies.

mod kb;
mod load;
mod progress;
mod syntax;
#[cfg(test)]
mod testing;
mod time;
