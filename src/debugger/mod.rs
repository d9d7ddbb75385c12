//! What both front ends ask their questions of. It does no I/O of its own and words nothing.
//!
//! A [`Debugger`] is one state of a knowledge base, with the results that are cached for it. Each
//! service has a file of its own, and takes the state as its first argument:
//!
//! | To get | Call |
//! |---|---|
//! | an axiom to ask about | [`Question::parse`] |
//! | yes or no | [`Verdict::of`] |
//! | justifications and proofs | [`Explanation::new`] |
//! | repairs | [`RepairRequest::search`] |
//! | what is missing | [`WhyNot::new`] |
//! | what is wrong, and which axiom is to blame | [`Problems::find`], [`Suspects::find`] |
//! | what follows from the rest | [`Redundancy::find`] |
//! | what git knows | [`Baseline::at`], [`Debugger::blame`] |
//! | what an edit gains or loses | [`Debugger::edited`], [`Changes::between`] |
//! | types and timelines | [`individuals`], [`Timeline::of`], [`moment_tree`] |
//! | the classes around an expression | [`Expression::surroundings`] |
//! | who matches | [`Answers::new`], [`Screening::new`] |
//! | why one does or does not | [`Answers::why`], [`Account::new`] |
//! | who matches, among millions of rows | [`Records::for_query`] |
//! | a query over named individuals alone | [`Rewritten::new`] |

mod accounts;
mod changes;
mod definitions;
mod edits;
mod explanation;
mod expression;
mod history;
pub mod individuals;
mod matches;
pub mod moment_tree;
mod problems;
mod properties;
mod queries;
mod questions;
mod records;
mod redundancy;
mod references;
mod refusal;
mod reloading;
mod repairs;
pub mod restrictions;
mod rewriting;
pub mod samples;
mod screening;
mod sql;
pub mod stated;
mod suspects;
mod tables;
#[cfg(test)]
mod tests;
pub mod timeline;
mod unclashed;
mod why_not;

use std::sync::{Arc, OnceLock};

pub use self::accounts::Account;
pub use self::changes::{Changes, Scope};
pub use self::edits::Edit;
pub use self::explanation::{Explanation, Found, Justification, Limits};
pub use self::expression::{Expression, Relatives, Surroundings};
use self::history::Past;
pub use self::history::{Baseline, EditedAxioms, NoBaseline};
pub use self::matches::Match;
pub use self::problems::{Equivalence, Fault, FaultKind, Problems};
pub use self::properties::UnsatisfiableProperty;
pub use self::queries::{Answers, Attrition, ParsedQuery, Unanswered};
pub use self::questions::{Question, Verdict};
pub use self::records::{Cited, Records};
pub use self::redundancy::Redundancy;
pub use self::references::{BrokenReference, Defect};
pub use self::refusal::{Refusal, typed};
use self::reloading::Base;
pub use self::reloading::Rereading;
pub use self::repairs::{Cost, Repair, RepairRequest};
pub use self::rewriting::Rewritten;
pub use self::screening::{Candidate, Criterion, Screened, Screening};
pub use self::sql::{Division, SqlScript, Untranslatable};
pub use self::suspects::{Clue, Clues, MOST_COUNTED, Removal, Sign, Suspect, Suspects};
pub use self::tables::Codes;
pub use self::timeline::{Timeline, Track};
pub use self::why_not::WhyNot;
use crate::criteria::Vocabulary;
pub use crate::criteria::{
    Choice, CriterionText, Draft, Fit, Presence, Section, SemanticAnnotation, SemanticRole,
};
pub use crate::explain::{
    Algorithm, Cutoff, Finding, FindingStatus, HittingSetTree, HstLabel, HstNode, MEMORY_LIMIT,
    Narrowed, Narrowing, Outline, Placed, Proof, ProofEntry, ProofStep, ProofSubject,
};
use crate::kb::{Axiom, AxiomId, Kb, Kind, Name};
use crate::load::{self, Annotations, Diagnostic, Input, Loaded, Options};
pub use crate::module::{Method, Module};
use crate::progress::{Progress, Stopped};
pub use crate::query::rewriting::{
    Case, Demand, Existential, Filter, FilteredQuery, Leaf, LeafId, MAX_REWRITINGS, Rewriting,
};
pub use crate::query::sql::{
    Dialect, MAX_STEPS as MAX_SQL_STEPS, TableName, comment as sql_comment,
};
pub use crate::query::{
    Answer, Assignment, Claim, Conjunct, DomainElement, MAX_ANSWERS, Miss, PatternMatch, Support,
    Why, WhyStep,
};
pub use crate::reason::branching::{AxiomKind, Constructor, Moments, Objection, Standing};
pub use crate::reason::completeness::QuotedAxiom;
use crate::reason::completeness::{self, Unread};
pub use crate::reason::el::individuals::Profile;
pub use crate::reason::el::temporal::{Cause, Row, Step};
use crate::reason::{Calculus, Theory, Topic};
pub use crate::reason::{
    Caveat, Consistency, Gap, Limitation, Logic, RedundantAxiom, Taxonomy, Usage,
};
use crate::syntax::{Lookup, Renderer, Style, language};

/// One state of a knowledge base: what was loaded, the edits made since, and cached results.
///
/// A state never changes, and a clone is cheap: an edit gives a new state, and results are
/// cached in the state they belong to. So a worker can hold one while the user goes on.
#[derive(Clone)]
pub struct Debugger {
    files: Arc<Files>,
    /// What was loaded and any trial axioms, less what is switched off.
    theory: Arc<Theory>,
    logic: Logic,
    calculus: Arc<dyn Calculus>,
    caches: Arc<Caches>,
}

/// What all states that come from one load share.
struct Files {
    inputs: Vec<Input>,
    options: Options,
    loaded: Arc<Loaded>,
    base: Option<Base>,
    lookup: Arc<OnceLock<Lookup>>,
    annotations: OnceLock<Annotations>,
    past: Past,
}

impl Files {
    fn new(inputs: &[Input], options: Options, loaded: Arc<Loaded>) -> Files {
        Files {
            inputs: inputs.to_vec(),
            options,
            loaded,
            base: None,
            lookup: Arc::default(),
            annotations: OnceLock::new(),
            past: Past::default(),
        }
    }
}

#[derive(Default)]
struct Caches {
    consistency: OnceLock<Consistency>,
    classes: OnceLock<Taxonomy>,
    unclashed: OnceLock<Taxonomy>,
    properties: OnceLock<Taxonomy>,
    profiles: OnceLock<Vec<Profile>>,
    gaps: OnceLock<Vec<Gap>>,
    vocabulary: OnceLock<Vocabulary>,
}

/// Fills `cell` unless computing is stopped.
fn cached<T, E>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl Debugger {
    pub fn open(
        inputs: &[Input],
        options: &Options,
        progress: &Progress,
    ) -> Result<Debugger, Refusal> {
        Debugger::of(
            inputs,
            options,
            load::load(inputs, options, progress)?,
            None,
        )
    }

    fn of(
        inputs: &[Input],
        options: &Options,
        loaded: Loaded,
        base: Option<Base>,
    ) -> Result<Debugger, Refusal> {
        let loaded = Arc::new(loaded);
        let kb = Arc::new(loaded.kb.clone());
        let theory = match &base {
            Some(base) => base.theory.extended(kb),
            None => Theory::new(kb),
        };
        let files = Files {
            base,
            ..Files::new(inputs, options.clone(), loaded.clone())
        };
        let debugger = Debugger::new(Arc::new(files), Arc::new(theory), Logic::default());
        match debugger.calculus.refusals().into_iter().next() {
            Some(gap) => Err(Refusal::Stated { loaded, gap }),
            None => Ok(debugger),
        }
    }

    fn new(files: Arc<Files>, theory: Arc<Theory>, logic: Logic) -> Debugger {
        Debugger {
            files,
            calculus: <dyn Calculus>::for_theory(theory.clone(), logic).into(),
            logic,
            theory,
            caches: Arc::default(),
        }
    }

    /// The same axioms, reasoned with in `logic`.
    pub fn in_logic(&self, logic: Logic) -> Debugger {
        if logic == self.logic {
            return self.clone();
        }
        Debugger::new(self.files.clone(), self.theory.clone(), logic)
    }

    /// Builds the indexes that every question needs, so that the first one is as quick as the rest.
    pub fn prepare(&self, progress: &Progress) -> Result<(), Stopped> {
        self.lookup();
        self.kb().names.frozen_words();
        self.theory.extractor();
        self.gaps();
        self.consistency(progress)?;
        Ok(())
    }

    /// Builds the index that tells what an edit touches.
    pub fn prepare_for_edits(&self) {
        self.mentioning(Name::THING);
    }

    pub fn kb(&self) -> &Arc<Kb> {
        self.theory.kb()
    }

    /// Whether both come from one reading of the files, and so differ only by edits.
    pub fn has_same_load(&self, other: &Debugger) -> bool {
        Arc::ptr_eq(&self.files, &other.files)
    }

    pub fn inputs(&self) -> &[Input] {
        &self.files.inputs
    }

    pub fn loaded(&self) -> &Loaded {
        &self.files.loaded
    }

    pub fn lookup(&self) -> &Lookup {
        self.files
            .lookup
            .get_or_init(|| Lookup::new(&self.loaded().kb))
    }

    /// The first call reads the files again, which takes about as long as loading them.
    pub fn annotations(&self, progress: &Progress) -> Result<&Annotations, Stopped> {
        cached(&self.files.annotations, || {
            Annotations::read(self.loaded(), progress)
        })
    }

    /// The same, if they are read already.
    pub fn annotations_at_hand(&self) -> Option<&Annotations> {
        self.files.annotations.get()
    }

    /// For `kb`, which is this state's or a copy of it with additions.
    pub fn renderer<'a>(&'a self, kb: &'a Kb, style: Style) -> Renderer<'a> {
        Renderer {
            kb,
            lookup: self.lookup(),
            style,
        }
    }

    /// The entity that `text` names.
    pub fn name(&self, text: &str, kind: Option<Kind>) -> Result<Name, Diagnostic> {
        language::parse_name(self.kb(), self.lookup(), text, kind).map_err(|flaw| typed(text, flaw))
    }

    pub fn is_off(&self, axiom: AxiomId) -> bool {
        self.theory.off().contains(&axiom)
    }

    /// Whether only imported files state `axiom`.
    pub fn is_imported(&self, axiom: AxiomId) -> bool {
        let mut sources = self
            .kb()
            .origins(axiom)
            .map(|origin| self.loaded().source(origin.file));
        sources.all(|source| source.is_some_and(|source| source.is_import))
    }

    /// Those that are switched on.
    pub fn axioms(&self) -> Vec<AxiomId> {
        self.theory.axioms()
    }

    pub fn individuals(&self) -> Vec<Name> {
        self.theory.names(Kind::Individual)
    }

    /// All axioms that mention `name`, switched off or not.
    pub fn mentioning(&self, name: Name) -> Vec<AxiomId> {
        self.theory.extractor().mentioning(self.kb(), name)
    }

    pub fn module(&self, seeds: &[Name], method: Method) -> Module {
        self.theory.module(seeds, method)
    }

    /// The module as the OWL API has it, where no assertion is local. Timed facts are records and
    /// no part of OWL, so beside them individuals count as names, as in [`Debugger::module`].
    pub fn module_with_assertions(&self, seeds: &[Name], method: Method) -> Module {
        if self.kb().has_timed_facts() {
            return self.module(seeds, method);
        }
        self.module(&[seeds, &self.individuals()].concat(), method)
    }

    pub fn consistency(&self, progress: &Progress) -> Result<&Consistency, Stopped> {
        cached(&self.caches.consistency, || {
            // Without individuals, one satisfiable class shows that there is a model.
            if let Some(classes) = self.caches.classes.get()
                && self.individuals().is_empty()
                && classes
                    .names()
                    .any(|class| !classes.is_unsatisfiable(class))
            {
                return Ok(Consistency::default());
            }
            self.calculus.consistency(progress)
        })
    }

    /// The inferred hierarchy of the classes.
    pub fn classes(&self, progress: &Progress) -> Result<&Taxonomy, Stopped> {
        cached(&self.caches.classes, || {
            // Without individuals, classifying finds any inconsistency by itself.
            if !self.individuals().is_empty() && !self.consistency(progress)?.holds() {
                return Ok(Taxonomy::collapsed(self.kb().names.of_kind(Kind::Class)));
            }
            Ok(Taxonomy::new(&self.calculus.classify(progress)?))
        })
    }

    /// The inferred hierarchy of the object properties.
    pub fn properties(&self, progress: &Progress) -> Result<&Taxonomy, Stopped> {
        cached(&self.caches.properties, || {
            if !self.consistency(progress)?.holds() {
                return Ok(Taxonomy::collapsed(self.kb().names.of_kind(Kind::Property)));
            }
            Ok(Taxonomy::new(&self.calculus.classify_properties(progress)?))
        })
    }

    /// The axioms that are not used in full.
    pub fn gaps(&self) -> &[Gap] {
        self.caches.gaps.get_or_init(|| self.calculus.gaps())
    }

    /// Why more may follow than the hierarchies and the timelines show; empty when they are complete.
    pub fn caveats(&self) -> Vec<Caveat> {
        self.judge(self.gaps(), None)
    }

    /// Why a "no" to `question` may be wrong; empty when it is certain.
    pub fn caveats_of(&self, question: &Question) -> Vec<Caveat> {
        let limitation = self.calculus.limitation_of(&question.kb, &question.axiom);
        let gaps = self
            .calculus
            .gaps_in(Topic::Question(&question.kb, &question.axiom));
        self.judge(&gaps, limitation)
    }

    /// Why the answers to a query may be too few or, under `not`, too many.
    pub fn caveats_of_queries(&self) -> Vec<Caveat> {
        self.judge(&self.calculus.gaps_in(Topic::Queries), None)
    }

    fn judge(&self, gaps: &[Gap], question: Option<Limitation>) -> Vec<Caveat> {
        let quote = |axiom| self.quote(self.kb(), axiom);
        completeness::judge(gaps, self.unread(), question, quote)
    }

    /// `kb` is this state's or a copy of it with additions.
    fn quote(&self, kb: &Kb, axiom: AxiomId) -> QuotedAxiom {
        let origin = kb.origin(axiom);
        QuotedAxiom {
            text: self
                .renderer(kb, Style::default())
                .axiom(&kb[axiom])
                .to_string(),
            file: kb[origin.file].name.clone(),
            line: origin.line,
        }
    }

    /// Whether `axiom`, whose expressions are in `kb`, is wholly outside the logic in use.
    pub fn ignores(&self, kb: &Kb, axiom: &Axiom) -> bool {
        let limitation = self.calculus.limitation_of(kb, axiom);
        limitation.is_some_and(|limitation| limitation.usage() == Usage::Ignored)
    }

    fn unread(&self) -> Unread {
        Unread {
            missing_imports: self.loaded().missing_imports.len(),
            skipped_rows: self.loaded().skipped_rows(),
            omissions: self.loaded().omissions.clone(),
        }
    }
}
