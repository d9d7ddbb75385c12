//! Work off the drawing thread. Dropping a job cancels it, so a result for an older state is never
//! seen.

use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use crate::memory;
use crate::progress::{Progress, Stopped};

/// A panic while holding a lock ends the program, so poisoning needs no handling.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts jobs, and knows how many are running. Its clones share that count.
#[derive(Clone, Default)]
pub struct Workers {
    load: Arc<Workload>,
}

#[derive(Default)]
struct Workload {
    running: Mutex<usize>,
    ended: AtomicUsize,
    job_ended: Condvar,
}

/// A computation on a thread of its own, which its owner polls on each tick.
pub struct Job<T> {
    result: Arc<OnceLock<Result<T, Stopped>>>,
    progress: Progress,
}

/// Counts a job as running until dropped, even by a panic.
struct RunningGuard {
    load: Arc<Workload>,
}

impl RunningGuard {
    fn new(load: Arc<Workload>) -> RunningGuard {
        *lock(&load.running) += 1;
        RunningGuard { load }
    }
}

impl Drop for RunningGuard {
    fn drop(&mut self) {
        self.load.ended.fetch_add(1, SeqCst);
        *lock(&self.load.running) -= 1;
        self.load.job_ended.notify_all();
    }
}

impl Workers {
    pub fn spawn<T: Send + Sync + 'static>(
        &self,
        work: impl FnOnce(&Progress) -> Result<T, Stopped> + Send + 'static,
    ) -> Job<T> {
        let job = Job {
            result: Arc::default(),
            progress: Progress::default(),
        };

        let result = job.result.clone();
        let progress = job.progress.clone();
        let running = RunningGuard::new(self.load.clone());
        memory::spawn(move || {
            _ = result.set(work(&progress));
            // `Job::take` needs the only handle, so this one goes before the job counts as ended.
            drop(result);
            drop(running);
        });
        job
    }

    pub fn is_busy(&self) -> bool {
        *lock(&self.load.running) > 0
    }

    /// How many jobs have ended so far.
    pub fn ended(&self) -> usize {
        self.load.ended.load(SeqCst)
    }

    /// Waits until no job runs, for at most `limit`.
    pub fn wait(&self, limit: Duration) {
        let Workload {
            running, job_ended, ..
        } = &*self.load;
        drop(job_ended.wait_timeout_while(lock(running), limit, |running| *running > 0));
    }
}

impl<T> Job<T> {
    /// None while it runs, and if it was stopped.
    pub fn get(&self) -> Option<&T> {
        self.result.get()?.as_ref().ok()
    }

    /// The result, once. The job counts as stopped afterwards.
    pub fn take(&mut self) -> Option<T> {
        self.get()?;
        let result = Arc::get_mut(&mut self.result)?;
        mem::replace(result, OnceLock::from(Err(Stopped)))
            .into_inner()?
            .ok()
    }

    pub fn is_running(&self) -> bool {
        self.result.get().is_none()
    }

    /// Returns whether there was anything to stop.
    pub fn cancel(&self) -> bool {
        self.progress.cancel();
        self.is_running()
    }

    /// What to show in place of a result.
    pub fn status(&self) -> String {
        if !self.is_running() {
            return "Stopped.".into();
        }
        match self.progress.describe().as_str() {
            "" => "Working…".into(),
            stage => format!("{stage}…"),
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
