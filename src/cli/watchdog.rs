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
use crate::memory::{self, Gauge};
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
        let farewell = console.clone();
        memory::prepare(move |lack| farewell.run_out_of_memory(lack));
        // The C library has an allocator of its own, and aborts where that is refused memory.
        let always = Arc::new(AtomicBool::new(true));
        _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, memory::STATUS, always);

        let orders = Arc::new(Mutex::new(Orders::default()));
        let watchdog = Watchdog(orders.clone());
        memory::spawn(move || watchdog.watch(&console, &progress));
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
            // The orders stay locked to the end, so the command cannot begin to write.
            if let Some(lack) = lack {
                memory::give_up(lack);
            }
            if orders.is_overdue(Instant::now(), progress) {
                console.stop_watching();
                console.fail(&out_of_time());
                process::exit(Status::CutShort as i32);
            }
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
