//! The debugger's terminal interface. An event takes one way through it:
//!
//! ```text
//! terminal ─ Event ─▶ app ─▶ workspace ─ Action ─▶ the view on screen
//!     ▲                       │   ▲                      │
//!     └─────── Request ───────┘   └─────── Effect ───────┘
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | [`terminal`] | Runs the loop, and gives the screen back on every way out |
//! | [`app`] | Leads from the [`picker`] through loading to the workspace |
//! | [`workspace`] | Routes keys, carries out [`effects`], keeps undo and the way back |
//! | [`views`], [`overlays`] | The tabs, and the windows over them, drawn with [`widgets`] |
//! | [`actions`] | The one table of keys, behind the hints, the help and the manual |
//!
//! The drawing thread never reasons: a frame is drawn from a [`snapshot`], and all else is worked
//! out in [`jobs`]. Only `terminal` touches the real terminal, so tests run the rest in memory.

mod actions;
mod app;
mod chrome;
#[cfg(any(test, feature = "bench"))]
pub mod driver;
mod effects;
mod jobs;
mod keys;
mod overlays;
mod picker;
mod saving;
mod snapshot;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;
mod workspace;

use app::App;
pub use app::Settings;
pub use terminal::run;
