//! Ends a command that outlasts `--timeout` or outgrows the machine.
//!
//! Computations look at the clock themselves, and then a command still prints what it has found.
//! This is for the stretches in which none does, and for memory, which none of them can judge.

use std::process;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::SIGABRT;

use super::Status;
use super::console::Console;
use crate::load::Diagnostic;
use crate::memory::Gauge;
use crate::progress::Progress;

/// After its time is up, a command has so long to notice. One that does may finish its report.
const GRACE: Duration = Duration::from_millis(750);
const INTERVAL: Duration = Duration::from_millis(50);

/// A handle on the thread that watches.
pub struct Watchdog(Arc<Mutex<Orders>>);

#[derive(Default)]
struct Orders {
    deadline: Option<Instant>,
    is_dismissed: bool,
}

impl Orders {
    fn is_overdue(&self, now: Instant, progress: &Progress) -> bool {
        self.deadline.is_some_and(|deadline| now >= deadline) && !progress.has_timed_out()
    }
}

impl Watchdog {
    pub fn start(console: Console, progress: Progress) -> Watchdog {
        // Where the system refuses memory, Rust says so and aborts. The status is still ours to choose.
        let always = Arc::new(AtomicBool::new(true));
        let status = Status::CutShort as i32;
        _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, status, always);

        let orders = Arc::new(Mutex::new(Orders::default()));
        let watchdog = Watchdog(orders.clone());
        // Without the thread, computations still stop by themselves.
        _ = thread::Builder::new().spawn(move || watchdog.watch(&console, &progress));
        Watchdog(orders)
    }

    /// Counts from now.
    pub fn allow(&self, time: Duration) {
        self.orders().deadline = Instant::now().checked_add(time.saturating_add(GRACE));
    }

    /// Must come before anything is written, so that nothing is left half done.
    pub fn dismiss(&self) {
        self.orders().is_dismissed = true;
    }

    fn watch(&self, console: &Console, progress: &Progress) {
        let mut gauge = Gauge::new();
        loop {
            thread::sleep(INTERVAL);
            let lack = gauge.as_mut().and_then(Gauge::exhaustion);
            let orders = self.orders();
            if orders.is_dismissed {
                return;
            }
            if lack.is_none() && !orders.is_overdue(Instant::now(), progress) {
                continue;
            }
            console.stop_watching();
            match lack {
                Some(lack) => console.run_out_of_memory(lack),
                None => console.fail(&out_of_time()),
            };
            // The orders stay locked, so the command cannot begin to write.
            process::exit(Status::CutShort as i32);
        }
    }

    fn orders(&self) -> MutexGuard<'_, Orders> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub fn out_of_time() -> Diagnostic {
    Diagnostic::error("the time ran out before any answer was found")
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use super::{GRACE, Orders};
    use crate::progress::Progress;

    #[test]
    fn only_a_command_that_has_not_noticed_the_time_is_ended() {
        let start = Instant::now();
        let progress = Progress::default();
        assert!(!Orders::default().is_overdue(start + GRACE, &progress));

        let orders = Orders {
            deadline: Some(start + GRACE),
            ..Orders::default()
        };
        assert!(!orders.is_overdue(start, &progress));
        assert!(orders.is_overdue(start + GRACE, &progress));

        assert!(progress.with_timeout(Some(Duration::ZERO)).check().is_err());
        assert!(!orders.is_overdue(start + GRACE, &progress));
    }
}
