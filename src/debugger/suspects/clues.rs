//! What speaks for and against one axiom, apart from the errors that it has a part in.

use rustc_hash::FxHashSet;

use super::fit::Lexicon;
use crate::debugger::changes::stated_disjoint;
use crate::debugger::{Debugger, Taxonomy, stated};
use crate::kb::{Axiom, AxiomId, Id, Name};
use crate::progress::{Progress, Stopped};

// Weights, on the scale of `Clue::weight`.
const CHANGED: f64 = 5.0;
const IMPORTED: f64 = -2.5;
/// For each factor of e by which an axiom's file is smaller than the largest.
const SMALL_FILE: f64 = 0.5;
/// For an axiom on which anything sound relies, and then for each factor of e in how much does.
const RELIED_ON: f64 = -2.0;
const RELIED_ON_WIDELY: f64 = -0.5;
/// A definition takes more deliberation than a link, and so does a disjointness.
const DELIBERATE: f64 = -1.0;

/// Counting stops here, so that an axiom near the top costs no more than another.
pub const MOST_COUNTED: usize = 1000;
/// A clue that weighs less is not worth mentioning.
const NOTABLE: f64 = 0.6;

/// One piece of evidence about an axiom.
#[derive(Clone, Copy, Debug)]
pub struct Clue {
    pub sign: Sign,
    /// What it adds to the logarithm of the odds that the axiom is wrong. Negative if it speaks
    /// for the axiom.
    pub weight: f64,
}

/// What a clue is about. For those that can point either way, its weight tells which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// An earlier version of the files did not have it.
    Changed,
    /// No other suspect of its fault was committed later.
    Newest,
    Imported,
    SmallFile,
    /// It applies to so many satisfiable classes, or axioms, up to [`MOST_COUNTED`].
    ClassesRely(usize),
    AxiomsRely(usize),
    Definition,
    Disjointness,
    /// Whether the subclass has the namespace and the kind of id of its neighbours.
    Namespace,
    /// Whether it has their words.
    Words,
    /// Whether it has their relations.
    Relations,
    /// Whether its label has the words of the parent's.
    Label,
    /// Whether its text definition begins by naming the parent.
    TextDefinition,
    /// How many other subclasses the parent has.
    Siblings(usize),
}

/// All the evidence about one axiom.
#[derive(Clone, Debug, Default)]
pub struct Clues(Vec<Clue>);

impl Clues {
    pub fn add(&mut self, sign: Sign, weight: f64) {
        self.0.push(Clue { sign, weight });
    }

    pub fn weight(&self) -> f64 {
        self.0.iter().map(|clue| clue.weight).sum()
    }

    /// Without those that only estimate what a removal costs, for where the cost itself is shown.
    pub fn besides_cost(&self) -> Clues {
        let mut others = self.0.clone();
        others.retain(|clue| !matches!(clue.sign, Sign::ClassesRely(_) | Sign::AxiomsRely(_)));
        Clues(others)
    }

    /// Those worth mentioning, the weightiest first.
    pub fn notable(&self) -> Vec<Clue> {
        let mut notable = self.0.clone();
        notable.retain(|clue| clue.weight.abs() >= NOTABLE);
        notable.sort_by(|a, b| b.weight.abs().total_cmp(&a.weight.abs()));
        notable
    }
}

/// Finds the clues about the axioms of one state.
pub struct Examiner<'a> {
    debugger: &'a Debugger,
    classes: &'a Taxonomy,
    lexicon: Lexicon<'a>,
    /// How many axioms each file states first.
    file_sizes: Vec<usize>,
    /// That of the largest file that is no import.
    largest_size: usize,
}

impl<'a> Examiner<'a> {
    pub fn new(debugger: &'a Debugger, progress: &Progress) -> Result<Examiner<'a>, Stopped> {
        let kb = debugger.kb();
        // An inconsistency leaves no class satisfiable, and so nothing to compare with.
        let classes = if debugger.consistency(progress)?.holds() {
            debugger.classes(progress)?
        } else {
            debugger.unclashed_classes(progress)?
        };

        let mut file_sizes = vec![0; kb.files.len()];
        for axiom in kb.axiom_ids() {
            file_sizes[kb.origin(axiom).file.index()] += 1;
        }
        let sources = debugger.loaded().sources.iter();
        let named = sources.filter(|source| !source.is_import);
        let largest_size = named.map(|source| file_sizes[source.file.index()]).max();

        Ok(Examiner {
            debugger,
            classes,
            lexicon: Lexicon::new(debugger, classes),
            file_sizes,
            largest_size: largest_size.unwrap_or_default(),
        })
    }

    pub fn clues(&self, axiom: AxiomId) -> Clues {
        let mut clues = self.least_fitting_link(axiom);
        self.add_origin(axiom, &mut clues);
        self.add_reliance(axiom, &mut clues);
        match self.debugger.kb()[axiom] {
            Axiom::Equivalent(_) => clues.add(Sign::Definition, DELIBERATE),
            Axiom::Disjoint(_) => clues.add(Sign::Disjointness, DELIBERATE),
            _ => {}
        }
        clues
    }

    /// An axiom is as doubtful as the worst of the parents that it gives a class.
    fn least_fitting_link(&self, axiom: AxiomId) -> Clues {
        let links = stated::parents(self.debugger, axiom).into_iter();
        links
            .filter_map(|(class, parent)| self.lexicon.fit(class, parent))
            .max_by(|a, b| a.weight().total_cmp(&b.weight()))
            .unwrap_or_default()
    }

    fn add_origin(&self, axiom: AxiomId, clues: &mut Clues) {
        let debugger = self.debugger;
        if debugger.has_changed(axiom) || debugger.is_trial(axiom) {
            clues.add(Sign::Changed, CHANGED);
        }

        let file = debugger.kb().origin(axiom).file;
        if debugger.is_imported(axiom) {
            clues.add(Sign::Imported, IMPORTED);
        } else if self.largest_size > self.file_sizes[file.index()] {
            let ratio = self.largest_size as f64 / self.file_sizes[file.index()] as f64;
            clues.add(Sign::SmallFile, SMALL_FILE * ratio.ln());
        }
    }

    /// What its removal would cost, as far as that shows without reasoning. An axiom that has
    /// served many classes without an error is unlikely to be wrong.
    fn add_reliance(&self, axiom: AxiomId, clues: &mut Clues) {
        let kb = self.debugger.kb();
        let mut add = |sign, count: usize| {
            if count > 0 {
                clues.add(sign, RELIED_ON + RELIED_ON_WIDELY * (count as f64).ln());
            }
        };

        let subjects = self.subjects(&kb[axiom]);
        if !subjects.is_empty() {
            let counts: Vec<usize> = subjects.iter().map(|&top| self.sound_under(top)).collect();
            let count = if counts.contains(&0) {
                0
            } else {
                counts.iter().sum()
            };
            return add(Sign::ClassesRely(count), count);
        }
        if matches!(kb[axiom], Axiom::Fact { .. } | Axiom::NegativeFact { .. }) {
            return;
        }

        // It can apply only where its rarest name does.
        let mut uses = usize::MAX;
        kb.axiom_names(&kb[axiom], &mut |name| {
            uses = uses.min(self.debugger.mentioning(name).len());
        });
        let others = uses.min(MOST_COUNTED + 1).saturating_sub(1);
        add(Sign::AxiomsRely(others), others);
    }

    /// The named classes that `axiom` is about.
    fn subjects(&self, axiom: &Axiom) -> Vec<Name> {
        let kb = self.debugger.kb();
        let disjoint = stated_disjoint(kb, axiom).concat();
        match *axiom {
            _ if !disjoint.is_empty() => disjoint,
            Axiom::SubClass(sub, _) => Vec::from_iter(kb.class_name(sub)),
            Axiom::Equivalent(ref sides) => {
                let names = sides.iter().filter_map(|&side| kb.class_name(side));
                names.take(1).collect()
            }
            _ => Vec::new(),
        }
    }

    /// How many satisfiable classes are `top` or under it.
    fn sound_under(&self, top: Name) -> usize {
        if self.classes.is_unsatisfiable(top) {
            return 0;
        }
        let mut seen = FxHashSet::default();
        let mut open = vec![top];
        while let Some(class) = open.pop()
            && seen.len() < MOST_COUNTED
        {
            if seen.insert(class) {
                open.extend(self.classes.children(class));
            }
        }
        seen.len()
    }
}
