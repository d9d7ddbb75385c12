//! The terminal interface. Keys become [`actions`], views turn those into effects, and the
//! [`workspace`] carries them out. All reasoning runs in [`jobs`].

mod actions;
mod app;
mod chrome;
#[cfg(any(test, feature = "bench"))]
pub mod driver;
mod effects;
mod history;
mod jobs;
mod overlays;
mod picker;
mod saving;
mod snapshot;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod watch;
mod widgets;
mod workspace;

pub use app::{App, Settings};
pub use terminal::run;
