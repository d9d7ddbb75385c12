//! A panic on any thread ends the program, but only once the terminal is given back and unsaved
//! work is kept. Until then its report waits here.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;

static FIRST_REPORT: OnceLock<String> = OnceLock::new();

/// From now on, a panic prints nothing.
pub fn hold_reports() {
    panic::set_hook(Box::new(|panic| {
        let backtrace = Backtrace::capture();
        _ = FIRST_REPORT.set(match backtrace.status() {
            BacktraceStatus::Captured => format!("elucid {panic}\n{backtrace}"),
            _ => format!("elucid {panic}"),
        });
    }));
}

pub fn report() -> Option<&'static str> {
    FIRST_REPORT.get().map(String::as_str)
}

/// None if `work` panics. The program must then end, without using what that left half done.
pub fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
