//! The handle through which a long computation reports and is stopped.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A computation was cancelled, or its time ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("stopped before the answer was found")]
pub struct Stopped;

/// Tells a watcher how far a computation is, and tells the computation when to stop.
///
/// Clones share one state: the worker holds one and the watcher another. A deadline is not shared;
/// it binds only the handle that has it, and clones of that handle.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    shared: Arc<ProgressState>,
    deadline: Option<Instant>,
}

#[derive(Debug, Default)]
struct ProgressState {
    cancelled: AtomicBool,
    found_late: AtomicBool,
    stage: Mutex<String>,
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// The same handle, which also stops once `limit` has passed.
    pub fn with_timeout(&self, limit: Option<Duration>) -> Progress {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Progress {
            shared: self.shared.clone(),
            deadline: deadline.or(self.deadline),
        }
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// A computation calls this often, and passes the error up.
    pub fn check(&self) -> Result<(), Stopped> {
        let late = self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline);
        if late {
            self.shared.found_late.store(true, Relaxed);
        }
        if late || self.shared.cancelled.load(Relaxed) {
            Err(Stopped)
        } else {
            Ok(())
        }
    }

    /// Whether some computation has been told that its time is up.
    pub fn has_timed_out(&self) -> bool {
        self.shared.found_late.load(Relaxed)
    }

    /// Starts a stage of `total` units of work; 0 when the amount is unknown.
    pub fn begin(&self, stage: impl Into<String>, total: usize) {
        *self.stage() = stage.into();
        self.shared.done.store(0, Relaxed);
        self.shared.total.store(total as u64, Relaxed);
    }

    pub fn advance(&self, units: usize) {
        self.shared.done.fetch_add(units as u64, Relaxed);
    }

    /// The current stage, with a percentage where one is known.
    pub fn describe(&self) -> String {
        let stage = self.stage();
        let done = self.shared.done.load(Relaxed);
        let total = self.shared.total.load(Relaxed);
        match (done * 100).checked_div(total) {
            Some(percent) => format!("{stage} {}%", percent.min(99)),
            None => stage.clone(),
        }
    }

    fn stage(&self) -> MutexGuard<'_, String> {
        self.shared
            .stage
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
