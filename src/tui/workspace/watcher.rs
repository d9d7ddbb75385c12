//! Notices that a loaded file was saved. Polling sees through editors that replace the file,
//! and works on network drives, where change events do not arrive.

use std::mem;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::kb::Kb;
use crate::load::FileStamp;

/// A file that is the same at two looks so far apart has been written to its end.
const INTERVAL: Duration = Duration::from_millis(20);

/// Watches the files on disk that a knowledge base was read from.
pub struct FileWatcher {
    paths: Vec<PathBuf>,
    /// For each path, how it was when it was read, and at the last look.
    loaded: Vec<Option<FileStamp>>,
    seen: Vec<Option<FileStamp>>,
    last_look: Instant,
}

impl FileWatcher {
    pub fn new(kb: &Kb) -> FileWatcher {
        let paths: Vec<PathBuf> = kb
            .files
            .iter()
            .filter_map(|file| file.path.clone())
            .collect();
        let loaded = stamps(&paths);
        FileWatcher {
            paths,
            seen: loaded.clone(),
            loaded,
            last_look: Instant::now(),
        }
    }

    /// Follows the files of `kb`, without forgetting a save that came while they were being read.
    pub fn follow(&mut self, kb: &Kb) {
        let new = FileWatcher::new(kb);
        if new.paths != self.paths {
            *self = new;
        }
    }

    /// True once for each change, when the files have stopped changing.
    pub fn has_changed(&mut self) -> bool {
        if self.last_look.elapsed() < INTERVAL {
            return false;
        }
        self.last_look = Instant::now();

        let before = mem::replace(&mut self.seen, stamps(&self.paths));
        let is_settled_change = self.seen == before && self.seen != self.loaded;
        if is_settled_change {
            self.loaded = before;
        }
        is_settled_change
    }
}

fn stamps(paths: &[PathBuf]) -> Vec<Option<FileStamp>> {
    paths.iter().map(|path| FileStamp::of(path)).collect()
}
