//! How a state relates to earlier versions of its files: which axioms changed, and in which commit.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Debugger, Refusal};
use crate::history::{self, Authorship, GitError, Repository, Revision};
use crate::kb::{AxiomId, FileId, Id, Kb};
use crate::load::{Disk, Formerly, Input, Options};
use crate::progress::Progress;

/// What has been found out about the past of the loaded axioms. All states of one load share it,
/// and it only grows. No entailment depends on it, but the order of suspects does.
#[derive(Default)]
pub(super) struct Past {
    changed: RwLock<FixedBitSet>,
    authorship: RwLock<FxHashMap<AxiomId, Authorship>>,
}

/// The axioms that only one of two versions of the files states. Moving one is no change.
#[derive(Clone, Debug)]
pub struct EditedAxioms {
    /// In the ids of the later version, sorted.
    pub added: Vec<AxiomId>,
    /// In the ids of `earlier`, sorted.
    pub removed: Vec<AxiomId>,
    pub earlier: Arc<Kb>,
}

/// The same inputs as they were at a revision.
#[derive(Clone)]
pub struct Baseline {
    pub state: Debugger,
    pub edited: EditedAxioms,
}

/// Why there is no [`Baseline`].
#[derive(Debug)]
pub enum NoBaseline {
    Git(GitError),
    /// The files could not be loaded as they were then.
    Refused(Refusal),
}

impl From<GitError> for NoBaseline {
    fn from(error: GitError) -> NoBaseline {
        NoBaseline::Git(error)
    }
}

impl EditedAxioms {
    /// Compares what was loaded, whatever is switched off or on trial.
    pub fn between(earlier: &Debugger, later: &Debugger) -> EditedAxioms {
        let old = &earlier.loaded().kb;
        let new = &later.loaded().kb;
        let mut both = old.clone();
        let mut kept = FixedBitSet::with_capacity(old.axiom_ids().len());
        let shared = new.shared_with(old).axioms;
        kept.insert_range(..shared);
        let mut added = Vec::new();
        for axiom in (shared..new.axiom_ids().len()).map(AxiomId::new) {
            let adopted = both.adopt(new, &new[axiom]);
            match both.find_axiom(&adopted) {
                Some(counterpart) => kept.insert(counterpart.index()),
                None => added.push(axiom),
            }
        }
        EditedAxioms {
            added,
            removed: kept.zeroes().map(AxiomId::new).collect(),
            earlier: Arc::new(old.clone()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }
}

impl Baseline {
    /// Loads the inputs of `now`, imports and tables included, as they were at `revision` of the
    /// repository that the first is in. An input that was not there yet is empty. What was added
    /// since is marked as changed in `now`.
    pub fn at(now: &Debugger, revision: &str, progress: &Progress) -> Result<Baseline, NoBaseline> {
        let disk = disk_at(now, revision, progress)?;
        Baseline::on(now, disk, progress)
    }

    /// The same for the last commit. None, without loading, if no loaded file has changed since.
    pub fn uncommitted(
        now: &Debugger,
        progress: &Progress,
    ) -> Result<Option<Baseline>, NoBaseline> {
        let disk = disk_at(now, "HEAD", progress)?;
        let files = now.kb().files.iter();
        let mut paths = files.filter_map(|file| file.path.as_deref());
        if paths.all(|path| disk.difference(path).is_none()) {
            return Ok(None);
        }
        Baseline::on(now, disk, progress).map(Some)
    }

    fn on(now: &Debugger, disk: Disk, progress: &Progress) -> Result<Baseline, NoBaseline> {
        let mut inputs = now.inputs().to_vec();
        inputs.retain(|input| path_of(input).is_none_or(|path| existed(&disk, path)));
        let options = Options {
            disk,
            ..now.files.options.clone()
        };
        let state = now
            .open_beside(&inputs, &options, progress)
            .map_err(NoBaseline::Refused)?;

        let edited = EditedAxioms::between(&state, now);
        now.mark_changed(&edited.added);
        Ok(Baseline {
            state: state.in_logic(now.logic),
            edited,
        })
    }
}

fn disk_at(now: &Debugger, revision: &str, progress: &Progress) -> Result<Disk, GitError> {
    // It cannot be read a second time, and has no earlier version.
    if now.inputs().contains(&Input::Stdin) {
        return Err(GitError::NoRepository("standard input".into()));
    }
    let first = now.inputs().iter().find_map(path_of);
    let first = first.ok_or_else(|| GitError::NoRepository("a built-in sample".into()))?;

    progress.begin("Asking git", 0);
    let repository = Repository::containing(first, progress)?;
    let revision = Revision::new(repository, revision, progress)?;
    Ok(Disk::under(Arc::new(revision)))
}

fn path_of(input: &Input) -> Option<&Path> {
    match input {
        Input::Path(path) => Some(path),
        Input::Stdin | Input::Text { .. } => None,
    }
}

fn existed(disk: &Disk, path: &Path) -> bool {
    disk.difference(path) != Some(Formerly::Absent)
}

impl Debugger {
    /// Notes that an earlier version of the files did not state `axioms`.
    pub fn mark_changed(&self, axioms: &[AxiomId]) {
        let changed = self.files.past.changed.write();
        let mut changed = changed.unwrap_or_else(PoisonError::into_inner);
        changed.extend(axioms.iter().map(|axiom| axiom.index()));
    }

    pub fn has_changed(&self, axiom: AxiomId) -> bool {
        let changed = self.files.past.changed.read();
        let changed = changed.unwrap_or_else(PoisonError::into_inner);
        changed.contains(axiom.index())
    }

    /// What [`Debugger::blame`] has found for `axiom`.
    pub fn authorship(&self, axiom: AxiomId) -> Option<Authorship> {
        let known = self.files.past.authorship.read();
        let known = known.unwrap_or_else(PoisonError::into_inner);
        known.get(&axiom).cloned()
    }

    /// Asks git where each of `axioms` comes from, by the first place that states it. Goes on past
    /// a file that git knows nothing of, and then gives the first such error.
    pub fn blame(&self, axioms: &[AxiomId], progress: &Progress) -> Result<(), GitError> {
        let mut by_file: BTreeMap<FileId, Vec<AxiomId>> = BTreeMap::new();
        for &axiom in axioms {
            let origin = self.kb().origin(axiom);
            if origin.line > 0 && self.authorship(axiom).is_none() {
                by_file.entry(origin.file).or_default().push(axiom);
            }
        }

        progress.begin("Asking git", 0);
        let mut outcome = Ok(());
        for (file, mut axioms) in by_file {
            axioms.sort_unstable();
            axioms.dedup();
            outcome = outcome.and(self.blame_in(file, &axioms, progress));
        }
        outcome
    }

    fn blame_in(
        &self,
        file: FileId,
        axioms: &[AxiomId],
        progress: &Progress,
    ) -> Result<(), GitError> {
        let kb = self.kb();
        let name = || kb[file].name.clone();
        let path = kb[file].path.as_deref();
        let path = path.ok_or_else(|| GitError::NoRepository(name()))?;
        if path.extension().is_some_and(|ending| ending == "gz") {
            return Err(GitError::Compressed(name()));
        }

        let lines = |&axiom: &AxiomId| self.loaded().lines_of(kb.origin(axiom));
        let ranges: Vec<_> = axioms.iter().map(lines).collect();
        let found = history::blame(path, &ranges, progress)?;

        let known = self.files.past.authorship.write();
        let mut known = known.unwrap_or_else(PoisonError::into_inner);
        for (&axiom, authorship) in axioms.iter().zip(found) {
            if let Some(authorship) = authorship {
                known.insert(axiom, authorship);
            }
        }
        Ok(())
    }
}
