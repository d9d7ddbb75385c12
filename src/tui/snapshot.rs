//! A state of the knowledge base with everything computed that drawing needs.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::debugger::stated::StatedHierarchies;
use crate::debugger::{Changes, Debugger, EditedAxioms, Scope, Taxonomy, UnsatisfiableProperty};
use crate::kb::{Axiom, Kb, Kind, Name};
use crate::present::changes::{self, Comparison};
use crate::present::{caveats, sort_by_title};
use crate::progress::{Progress, Stopped};

/// A classified state. It is made in a job and never changes, so reading it costs a frame no
/// reasoning. A clone is cheap, which is how undo keeps earlier ones.
#[derive(Clone)]
pub struct Snapshot {
    pub debugger: Debugger,
    pub consistent: bool,
    /// More may follow than is shown: the state has caveats.
    pub may_be_incomplete: bool,
    pub class_count: usize,
    /// Classes and properties together.
    pub unsatisfiable_count: usize,
    pub warning_count: usize,
    /// In alphabetical order.
    pub individuals: Arc<[Name]>,
    pub stated: Arc<StatedHierarchies>,
    /// Against the state as loaded; after a reload, against the one before.
    pub delta: Option<Arc<Delta>>,
}

/// The entailments by which a state differs from an earlier one.
pub struct Delta {
    /// None unless the files were read again in between.
    edited: Option<EditedAxioms>,
    gained: Changes,
    lost: Changes,
    /// The classes and individuals that these are about, as the later state names them.
    pub subjects: FxHashSet<Name>,
}

impl Snapshot {
    /// It has a [`Delta`] if there is an `earlier` state to compare with.
    pub fn new(
        debugger: Debugger,
        earlier: Option<&Debugger>,
        progress: &Progress,
    ) -> Result<Snapshot, Stopped> {
        let classes = debugger.classes(progress)?;
        progress.begin("Indexing", 0);
        let index_hierarchy = || {
            classes.children(Name::THING);
            StatedHierarchies::new(&debugger)
        };
        let prepare = || {
            classes.equivalents(Name::THING);
            debugger.prepare(progress)?;
            debugger.properties(progress)?;
            let compare = |earlier| Delta::new(&debugger, earlier, progress);
            earlier.map(compare).transpose()
        };
        let (delta, stated) = rayon::join(prepare, index_hierarchy);
        let delta = delta?.map(Arc::new);
        let mut individuals = debugger.individuals();
        sort_by_title(debugger.kb(), &mut individuals);

        let snapshot = Snapshot {
            consistent: debugger.consistency(progress)?.holds(),
            may_be_incomplete: !debugger.caveats().is_empty(),
            class_count: classes.names().count(),
            unsatisfiable_count: classes.unsatisfiable().len()
                + UnsatisfiableProperty::all(&debugger, progress)?.len(),
            warning_count: caveats::warnings(&debugger).len(),
            individuals: individuals.into(),
            stated: Arc::new(stated),
            delta,
            debugger,
        };

        // The first screen does not need it, so it does not wait for it.
        let copy = snapshot.debugger.clone();
        rayon::spawn(move || copy.prepare_for_edits());
        Ok(snapshot)
    }

    /// The hierarchy that follows: of the properties if `kind` says so, else of the classes.
    pub fn inferred(&self, kind: Kind) -> &Taxonomy {
        let cached = match kind {
            Kind::Property => self.debugger.properties(&Progress::default()),
            _ => self.debugger.classes(&Progress::default()),
        };
        cached.expect("nothing can stop this progress")
    }

    pub fn classes(&self) -> &Taxonomy {
        self.inferred(Kind::Class)
    }

    /// Whether it is inconsistent, or has an unsatisfiable class or property.
    pub fn has_errors(&self) -> bool {
        !self.consistent || self.unsatisfiable_count > 0
    }

    pub fn has_changed(&self, name: Name) -> bool {
        self.delta
            .as_ref()
            .is_some_and(|delta| delta.subjects.contains(&name))
    }

    /// What its delta comes to, in a sentence without its full stop.
    pub fn summary(&self) -> String {
        let Some(delta) = &self.delta else {
            return String::new();
        };
        let left = self.classes().unsatisfiable().len();
        changes::summary(&self.debugger, &delta.gained, &delta.lost, left)
    }

    pub fn edit_count(&self) -> usize {
        self.debugger.removed().len() + self.debugger.added().len()
    }
}

impl Delta {
    /// Marks the axioms that a reload has brought as changed.
    fn new(now: &Debugger, earlier: &Debugger, progress: &Progress) -> Result<Delta, Stopped> {
        let mut edited = None;
        if !now.has_same_load(earlier) {
            let axioms = edited.insert(EditedAxioms::between(earlier, now));
            now.mark_changed(&axioms.added);
        }
        let gained = Changes::between(now, earlier, Scope::Quick, progress)?;
        let lost = Changes::between(earlier, now, Scope::Quick, progress)?;
        let subjects = subjects(&gained, now.kb())
            .chain(subjects(&lost, now.kb()))
            .collect();
        Ok(Delta {
            edited,
            gained,
            lost,
            subjects,
        })
    }

    pub fn comparison(&self) -> Comparison<'_> {
        Comparison {
            edited: self.edited.as_ref(),
            gained: &self.gained,
            lost: &self.lost,
        }
    }
}

/// What `changes` are about, as `kb` names it.
fn subjects(changes: &Changes, kb: &Kb) -> impl Iterator<Item = Name> {
    changes.axioms.iter().filter_map(|axiom| {
        let subject = match *axiom {
            Axiom::SubClass(sub, _) => changes.kb.class_name(sub)?,
            Axiom::Fact { individual, .. } => individual,
            _ => return None,
        };
        kb.counterpart(&changes.kb, subject)
    })
}
