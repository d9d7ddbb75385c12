//! What is wrong with a knowledge base, and what of that is new.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::{
    Baseline, BrokenReference, Caveat, Consistency, Debugger, Gap, Logic, Question, Taxonomy,
    UnsatisfiableProperty,
};
use crate::explain::{RootGroup, root_groups};
use crate::kb::{Axiom, Id, Name};
use crate::progress::{Progress, Stopped};

/// The defects of one state. An inconsistent one has no roots and no equivalences.
#[derive(Clone, Debug, Default)]
pub struct Problems {
    pub consistency: Consistency,
    pub unsatisfiable: Vec<Name>,
    pub unsatisfiable_properties: Vec<UnsatisfiableProperty>,
    pub roots: Vec<RootGroup>,
    /// The unsatisfiable classes that ELK would not report, sorted. Thing stands for an inconsistency.
    pub beyond_elk: Vec<Name>,
    pub equivalences: Vec<Equivalence>,
    pub references: Vec<BrokenReference>,
    pub gaps: Vec<Gap>,
    pub missing_imports: Vec<String>,
    /// Why there may be more.
    pub caveats: Vec<Caveat>,
}

/// Two named classes or more that are satisfiable and equivalent.
#[derive(Clone, Debug)]
pub struct Equivalence {
    pub classes: Vec<Name>,
    /// Equivalence axioms between names alone connect them all.
    pub is_asserted: bool,
}

/// An unwanted entailment that has a cause of its own.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub question: Question,
    /// The classes that are unsatisfiable through it, the root first.
    pub classes: Vec<Name>,
    /// How many errors go with it.
    pub errors: usize,
}

/// What a [`Fault`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Inconsistency,
    UnsatisfiableClass(Name),
    UnsatisfiableProperty(Name),
    Equivalence,
}

impl Problems {
    pub fn find(debugger: &Debugger, progress: &Progress) -> Result<Problems, Stopped> {
        let classes = debugger.classes(progress)?;
        let mut problems = Problems {
            consistency: debugger.consistency(progress)?.clone(),
            unsatisfiable: classes.unsatisfiable().to_vec(),
            unsatisfiable_properties: UnsatisfiableProperty::all(debugger, progress)?,
            references: BrokenReference::all(debugger),
            gaps: debugger.gaps().to_vec(),
            missing_imports: debugger.loaded().missing_imports.clone(),
            caveats: debugger.caveats(),
            ..Problems::default()
        };
        if problems.consistency.holds() {
            problems.roots = Problems::roots(debugger, progress)?;
            problems.beyond_elk = beyond_elk(debugger, &problems.unsatisfiable, progress)?;
            problems.equivalences = equivalences(debugger, classes);
        } else if debugger.in_logic(Logic::El).consistency(progress)?.holds() {
            problems.beyond_elk.push(Name::THING);
        }
        Ok(problems)
    }

    /// The logical errors, by their causes.
    pub fn faults(&self, debugger: &Debugger) -> Vec<Fault> {
        let mut faults = Vec::new();
        if !self.consistency.holds() {
            faults.push(Fault {
                kind: FaultKind::Inconsistency,
                question: Question::inconsistency(debugger),
                classes: Vec::new(),
                errors: self.consistency.clashes.len().max(1),
            });
        }
        for group in &self.roots {
            let root = group.classes[0];
            let classes = [&group.classes[..], &group.derived].concat();
            faults.push(Fault {
                kind: FaultKind::UnsatisfiableClass(root),
                question: Question::subsumption(debugger, root, Name::NOTHING),
                errors: classes.len(),
                classes,
            });
        }
        for property in &self.unsatisfiable_properties {
            faults.push(Fault {
                kind: FaultKind::UnsatisfiableProperty(property.name),
                question: property.question(debugger),
                classes: Vec::new(),
                errors: 1,
            });
        }
        faults
    }

    /// Those of these problems of `debugger` that `baseline` did not have.
    pub fn since(
        &self,
        debugger: &Debugger,
        baseline: &Baseline,
        progress: &Progress,
    ) -> Result<Problems, Stopped> {
        let earlier = &baseline.state;
        let then = |name| earlier.kb().counterpart(debugger.kb(), name);
        let is_added = |axiom| baseline.edited.added.binary_search(&axiom).is_ok();
        let mut new = self.clone();

        new.gaps.retain(|gap| is_added(gap.axiom));
        let were_missing = &earlier.loaded().missing_imports;
        new.missing_imports
            .retain(|import| !were_missing.contains(import));
        let old_caveats = earlier.judge(&[], None);
        new.caveats = debugger.judge(&new.gaps, None);
        new.caveats
            .retain(|caveat| !old_caveats.iter().any(|old| caveat.is_within(old)));

        // An old axiom has a new defect if its term has just been made obsolete.
        if !new.references.is_empty() {
            let references = BrokenReference::all(earlier).into_iter();
            let were_broken: FxHashSet<Name> = references.map(|broken| broken.name).collect();
            new.references.retain(|broken| {
                let was_broken = then(broken.name).is_some_and(|name| were_broken.contains(&name));
                is_added(broken.axiom) || !was_broken
            });
        }

        if self.has_errors() || !self.equivalences.is_empty() {
            new.drop_entailed_by(earlier, debugger, progress)?;
        }
        Ok(new)
    }

    fn drop_entailed_by(
        &mut self,
        earlier: &Debugger,
        debugger: &Debugger,
        progress: &Progress,
    ) -> Result<(), Stopped> {
        let then = |name| earlier.kb().counterpart(debugger.kb(), name);
        let were = earlier.consistency(progress)?;
        if !self.consistency.holds() {
            let clashed = |individual| were.clashes.iter().any(|&(old, _)| Some(old) == individual);
            let clashes = &mut self.consistency.clashes;
            clashes.retain(|&(individual, _)| !were.thing_is_empty && !clashed(then(individual)));
            self.consistency.thing_is_empty &= were.holds();
            if self.consistency.holds() {
                self.unsatisfiable.clear();
            }
            return Ok(());
        }

        // An inconsistency has all errors at once, which must not excuse those that remain.
        let old = if were.holds() {
            earlier.classes(progress)?
        } else {
            earlier.unclashed_classes(progress)?
        };
        let is_new = |class: &Name| then(*class).is_none_or(|class| !old.is_unsatisfiable(class));
        self.unsatisfiable.retain(is_new);
        self.beyond_elk.retain(is_new);
        self.roots = roots_among(&self.unsatisfiable, &self.roots, debugger, progress)?;

        let old_properties = UnsatisfiableProperty::all(earlier, progress)?;
        self.unsatisfiable_properties.retain(|property| {
            let mut names = old_properties.iter().map(|old| old.name);
            !names.any(|name| Some(name) == then(property.name))
        });
        self.equivalences.retain(|equivalence| {
            let node = |&class: &Name| Some(old.representative(then(class)?));
            let first = node(&equivalence.classes[0]);
            first.is_none() || equivalence.classes.iter().any(|class| node(class) != first)
        });
        Ok(())
    }

    /// Whether it is inconsistent, or has an unsatisfiable class or property.
    pub fn has_errors(&self) -> bool {
        !self.consistency.holds()
            || !self.unsatisfiable.is_empty()
            || !self.unsatisfiable_properties.is_empty()
    }

    /// The root unsatisfiable classes alone. Empty for an inconsistent knowledge base.
    pub fn roots(debugger: &Debugger, progress: &Progress) -> Result<Vec<RootGroup>, Stopped> {
        let unsatisfiable = debugger.classes(progress)?.unsatisfiable();
        if unsatisfiable.is_empty() || !debugger.consistency(progress)?.holds() {
            return Ok(Vec::new());
        }
        Ok(root_groups(
            &debugger.calculus.clashes(unsatisfiable, progress)?,
        ))
    }
}

impl Equivalence {
    /// For when it is not wanted.
    pub fn fault(&self, debugger: &Debugger) -> Fault {
        let kb = debugger.kb().clone();
        let axiom = kb.equivalence(self.classes[0], self.classes[1]);
        Fault {
            kind: FaultKind::Equivalence,
            question: Question { kb, axiom },
            classes: Vec::new(),
            errors: 1,
        }
    }
}

/// The roots of `new`, which is a sorted part of the classes that `roots` account for. A class
/// that has only just come under an old root stands for itself and those under it.
fn roots_among(
    new: &[Name],
    roots: &[RootGroup],
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Vec<RootGroup>, Stopped> {
    let is_new = |class: &Name| new.binary_search(class).is_ok();
    let mut groups = roots.to_vec();
    for group in &mut groups {
        group.classes.retain(is_new);
        group.derived.retain(is_new);
    }
    groups.retain(|group| !group.classes.is_empty());

    let mut unexplained: FxHashSet<Name> = new.iter().copied().collect();
    for group in &groups {
        for class in group.classes.iter().chain(&group.derived) {
            unexplained.remove(class);
        }
    }
    if unexplained.is_empty() {
        return Ok(groups);
    }

    let hierarchy = debugger.unclashed_classes(progress)?;
    let is_unexplained = |class: &Name| unexplained.contains(class);
    for &class in new.iter().filter(|class| is_unexplained(class)) {
        if !hierarchy.parents(class).iter().any(is_unexplained) {
            let mut derived = hierarchy.descendants(class);
            derived.retain(is_unexplained);
            derived.sort_unstable();
            let classes = vec![class];
            groups.push(RootGroup { classes, derived });
        }
    }
    Ok(groups)
}

fn beyond_elk(
    debugger: &Debugger,
    unsatisfiable: &[Name],
    progress: &Progress,
) -> Result<Vec<Name>, Stopped> {
    let mut unseen = unsatisfiable.to_vec();
    if !unseen.is_empty() {
        let as_elk = debugger
            .in_logic(Logic::El)
            .calculus
            .classify_some(unsatisfiable, progress)?;
        let as_elk = Taxonomy::new(&as_elk);
        unseen.retain(|&class| !as_elk.is_unsatisfiable(class));
    }
    Ok(unseen)
}

fn equivalences(debugger: &Debugger, classes: &Taxonomy) -> Vec<Equivalence> {
    let nodes: Vec<&[Name]> = [Name::THING]
        .into_iter()
        .chain(classes.names())
        .filter(|&class| classes.representative(class) == class)
        .map(|representative| classes.equivalents(representative))
        .filter(|members| members.len() > 1)
        .collect();
    if nodes.is_empty() {
        return Vec::new();
    }

    let kb = debugger.kb();
    let mut asserted = UnionFind::<usize>::new(kb.names.count());
    for axiom in debugger.axioms() {
        if let Axiom::Equivalent(sides) = &kb[axiom] {
            let names: Vec<Name> = sides
                .iter()
                .filter_map(|&side| kb.class_name(side))
                .collect();
            for pair in names.windows(2) {
                asserted.union(pair[0].index(), pair[1].index());
            }
        }
    }
    let equivalence = |members: &[Name]| Equivalence {
        classes: members.to_vec(),
        is_asserted: members
            .iter()
            .all(|member| asserted.equiv(member.index(), members[0].index())),
    };
    nodes.into_iter().map(equivalence).collect()
}
