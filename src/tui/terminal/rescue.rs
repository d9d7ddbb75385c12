//! An end that cannot ask leaves the unsaved work in a file of its own.

use std::io::{self, Write, stderr};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use crate::tui::jobs::lock;
use crate::tui::workspace::UnsavedWork;

/// The unsaved work as it was last seen. It is kept apart from the app, which a panic or a lack
/// of memory may leave in the middle of a step. Clones share it.
#[derive(Clone, Default)]
pub struct Rescue(Arc<Mutex<Option<UnsavedWork>>>);

impl Rescue {
    pub fn note(&self, work: Option<UnsavedWork>) {
        *lock(&self.0) = work;
    }

    /// Writes to the folder for temporary files, and says where.
    pub fn write(&self) {
        let work = lock(&self.0).take();
        let Some(text) = work.as_ref().and_then(UnsavedWork::as_file) else {
            return;
        };
        // Nobody may be left to read this, and that is no reason to panic.
        _ = match keep(&text) {
            Ok(path) => writeln!(stderr(), "Your unsaved work is in {}", path.display()),
            Err(error) => writeln!(
                stderr(),
                "Your unsaved work could not be kept ({error}):\n{text}"
            ),
        };
    }
}

fn keep(text: &str) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new()
        .prefix("elucid-unsaved-")
        .suffix(".kb")
        .tempfile()?;
    file.write_all(text.as_bytes())?;
    let (_, path) = file.keep()?;
    Ok(path)
}
