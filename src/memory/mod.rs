//! Ends the program in good order when there is no room for more.
//!
//! Memory runs out in two ways. The system may refuse some, which the allocator reports. Or it
//! promises more than it has and later kills a process, which the [`Gauge`] sees coming.

mod gauge;

use std::io::{Write, stderr};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::low_level::exit;

pub use self::gauge::Gauge;

/// Enough for the deepest expression that the readers accept, in a build without optimisation.
pub const STACK_SIZE: usize = 16 << 20;
/// The exit status.
pub const STATUS: i32 = 3;
/// Set aside for the farewell, in bytes. It is never touched, so it only counts against limits.
const RESERVE: usize = 16 << 20;
/// The farewell may need a lock that a thread took with it when it gave up.
const PATIENCE: Duration = Duration::from_secs(3);

static FIRST_LACK: OnceLock<OutOfMemory> = OnceLock::new();
static HAS_FAREWELL: AtomicBool = AtomicBool::new(false);

/// There is no room for more.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum OutOfMemory {
    /// `held` is by this process, in bytes.
    #[error("the machine ran out of memory, at {} MiB", held >> 20)]
    Full { held: u64 },
    #[error("the system refused more memory")]
    Refused,
    #[error("the system refused another thread, for lack of memory or by a limit on threads")]
    NoThread,
}

/// Has `farewell` put things in order and tell the user, should any thread [`give_up`].
///
/// It waits on a thread of its own, since the one that gives up may be inside the allocator.
pub fn prepare(farewell: impl FnOnce(OutOfMemory) + Send + 'static) {
    let reserve = Vec::<u8>::with_capacity(RESERVE);
    spawn(move || {
        let lack = *FIRST_LACK.wait();
        // An allocation that is never used could be optimised away.
        drop(std::hint::black_box(reserve));
        farewell(lack);
        exit(STATUS);
    });
    HAS_FAREWELL.store(true, Ordering::Release);
}

/// Ends the program. It neither allocates nor unwinds, so the allocator may call it.
pub fn give_up(lack: OutOfMemory) -> ! {
    _ = FIRST_LACK.set(lack);
    if HAS_FAREWELL.load(Ordering::Acquire) {
        thread::sleep(PATIENCE);
    }
    _ = writeln!(stderr(), "error: {lack}");
    exit(STATUS)
}

/// Starts a thread, or else gives up.
pub fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> thread::JoinHandle<T> {
    let started = thread::Builder::new().stack_size(STACK_SIZE).spawn(work);
    started.unwrap_or_else(|_| give_up(OutOfMemory::NoThread))
}
