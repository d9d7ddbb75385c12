//! Tells when this process is about to use up the memory of the machine, or of its container.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::OutOfMemory;

/// About what can be filled between two looks.
const RESERVE: u64 = 256 << 20;

pub struct Gauge(System);

/// In bytes.
#[derive(Clone, Copy)]
struct Room {
    total: u64,
    /// With swap space, and with caches that can be dropped.
    available: u64,
}

impl Gauge {
    /// None where the system does not tell.
    pub fn new() -> Option<Gauge> {
        System::new().ok().map(Gauge)
    }

    pub fn exhaustion(&mut self) -> Option<OutOfMemory> {
        let Gauge(system) = self;
        let id = sysinfo::get_current_pid().ok()?;
        let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, wanted);
        let held = system.process(id)?.memory();
        if held < RESERVE {
            return None;
        }

        system.refresh_memory();
        let machine = Room {
            total: system.total_memory(),
            available: system.available_memory() + system.free_swap(),
        };
        let container = system.process(id)?.cgroup_limits().map(|limits| Room {
            total: limits.total_memory,
            available: limits.total_memory.saturating_sub(limits.rss) + limits.free_swap,
        });
        let mut rooms = container.into_iter().chain([machine]);
        let is_full = rooms.any(|room| room.is_filled_by(held));
        is_full.then_some(OutOfMemory::Full { held })
    }
}

impl Room {
    /// A process that holds little is not the one to go when others fill the machine.
    fn is_filled_by(self, held: u64) -> bool {
        let is_known = self.total > 0;
        is_known && self.available < RESERVE.min(self.total / 8) && held > self.total / 4
    }
}

#[cfg(test)]
mod tests {
    use super::Room;

    #[test]
    fn only_a_large_process_on_a_full_machine_must_stop() {
        let must_stop = |total: u64, available: u64, held: u64| {
            let room = Room {
                total: total << 20,
                available: available << 20,
            };
            room.is_filled_by(held << 20)
        };
        assert!(must_stop(8000, 100, 7000));
        assert!(!must_stop(8000, 900, 7000));
        assert!(!must_stop(8000, 100, 500));
        assert!(!must_stop(512, 200, 300));
        assert!(!must_stop(0, 0, 7000));
    }
}
