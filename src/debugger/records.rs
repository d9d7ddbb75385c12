//! One query over large tables, for which only the facts that can matter are built.

use std::mem;
use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Debugger, Files, Logic, ParsedQuery, Refusal};
use crate::kb::{Axiom, Expr, ExprId, Id, Kb, Name, Origin};
use crate::load::{
    self, FactRows, HeldChunk, HeldFact, HeldFacts, Input, Loaded, Options, RowFact,
};
use crate::module::Method;
use crate::progress::{Progress, Stopped};
use crate::query::relevance::{self, Need};
use crate::reason::{Calculus, Theory};
use crate::time::{Interval, Intervals};

/// A knowledge base with all its names, whose tables are read and whose rows are no axioms yet.
pub struct Records {
    without_rows: Debugger,
    held: HeldFacts,
}

/// Whose rows must be there one by one, even if they have no effect on the answers.
#[derive(Clone, Copy, Debug)]
pub enum Cited<'a> {
    /// These individuals will be accounted for. There may be none.
    Of(&'a [Name]),
    Everyone,
}

/// The rows of one individual that count as one fact.
struct MergedRows {
    intervals: Vec<Interval>,
    /// That of the first.
    origin: Origin,
}

/// What a query needs of one chunk.
struct Choice {
    kept: Vec<RowFact>,
    merged: Vec<RowFact>,
}

/// By individual and class, in the order of the rows.
type ByFact<T> = IndexMap<(Name, ExprId), T, FxBuildHasher>;

impl Records {
    pub fn open(
        inputs: &[Input],
        options: &Options,
        logic: Logic,
        progress: &Progress,
    ) -> Result<Records, Refusal> {
        let options = Options {
            facts: FactRows::Held,
            ..options.clone()
        };
        let mut loaded = load::load(inputs, &options, progress)?;
        let held = mem::take(&mut loaded.held);
        let without_rows = Debugger::of(inputs, &options, loaded, None)?.in_logic(logic);
        Ok(Records { without_rows, held })
    }

    /// For reading queries and names, and for the warnings. Nothing else may be asked of it.
    pub fn without_rows(&self) -> &Debugger {
        &self.without_rows
    }

    /// A state in which `parsed` has the answers, the caveats and the consistency that it has with
    /// all rows, and the query as that state has it. Any other question may get a wrong answer.
    pub fn for_query(
        mut self,
        parsed: &ParsedQuery,
        cited: Cited<'_>,
        progress: &Progress,
    ) -> Result<(Debugger, ParsedQuery), Stopped> {
        if self.held.count() == 0 {
            return Ok((self.without_rows, parsed.clone()));
        }

        let mut in_full = FxHashSet::default();
        if let Cited::Of(individuals @ [_, ..]) = cited {
            in_full.extend(
                individuals
                    .iter()
                    .copied()
                    .chain(parsed.query.individuals()),
            );
        }
        let needs = self.needs(parsed, cited, progress)?;

        let mut kb = Kb::clone(&parsed.kb);
        progress.begin("Choosing rows", 0);
        let held = mem::take(&mut self.held);
        kb.add_many_axioms(|kb| build(kb, held, &needs, &in_full));

        let parsed = ParsedQuery {
            kb: Arc::new(kb.clone()),
            query: parsed.query.clone(),
        };
        Ok((self.with_kb(kb), parsed))
    }

    /// By the id of the class.
    fn needs(
        &self,
        parsed: &ParsedQuery,
        cited: Cited<'_>,
        progress: &Progress,
    ) -> Result<Vec<Need>, Stopped> {
        let debugger = &self.without_rows;
        let mut kb = Kb::clone(&parsed.kb);
        let mut by_class = vec![Need::Facts; kb.exprs().len()];

        // An account goes on to the individuals that one is related to.
        let has_relations = kb.exprs().any(|expr| matches!(expr, Expr::Nominal(_)));
        let cites_everyone = match cited {
            Cited::Of(individuals) => !individuals.is_empty() && has_relations,
            Cited::Everyone => true,
        };
        let classes = self.held.classes();
        if cites_everyone || self.reach_beyond_el(&classes) {
            return Ok(by_class);
        }

        let axioms = debugger.axioms();
        let needs = relevance::needs(&mut kb, &axioms, &parsed.query, &classes, progress)?;
        for (class, need) in classes.into_iter().zip(needs) {
            by_class[class.index()] = need;
        }
        Ok(by_class)
    }

    /// Whether facts of `classes`, or those that are there, reach an axiom that EL falls short on.
    fn reach_beyond_el(&self, classes: &[ExprId]) -> bool {
        let debugger = &self.without_rows;
        let gaps = <dyn Calculus>::for_theory(debugger.theory.clone(), Logic::El).gaps();
        if gaps.is_empty() {
            return false;
        }

        let mut seeds = debugger.individuals();
        for &class in classes {
            debugger
                .kb()
                .expr_names(class, &mut |name| seeds.push(name));
        }
        seeds.sort_unstable();
        seeds.dedup();
        let reached = debugger.module(&seeds, Method::Bot).sorted_axioms();
        gaps.iter()
            .any(|gap| reached.binary_search(&gap.axiom).is_ok())
    }

    /// As if `kb` had been loaded.
    fn with_kb(&self, kb: Kb) -> Debugger {
        let Debugger { files, logic, .. } = &self.without_rows;
        let theory = Theory::new(Arc::new(kb.clone()));
        let options = Options {
            facts: FactRows::Built,
            ..files.options.clone()
        };
        let loaded = Loaded {
            kb,

            ..Loaded::clone(&files.loaded)
        };
        let files = Files {
            // Rows bring no further names.
            lookup: files.lookup.clone(),
            ..Files::new(&files.inputs, options, Arc::new(loaded))
        };
        Debugger::new(Arc::new(files), Arc::new(theory), *logic)
    }
}

/// Adds what is needed of `held`, and all its facts about the individuals `in_full`.
fn build(kb: &mut Kb, held: HeldFacts, needs: &[Need], in_full: &FxHashSet<Name>) {
    let chunks = held.into_chunks().into_par_iter();
    let choices: Vec<Choice> = chunks.map(|chunk| choose(&chunk, needs, in_full)).collect();

    let mut merged: ByFact<RowFact> = ByFact::default();
    for choice in choices {
        for fact in choice.kept {
            add(kb, fact);
        }
        for fact in choice.merged {
            merged
                .entry((fact.individual, fact.class))
                .and_modify(|earlier| earlier.times = earlier.times.union(&fact.times))
                .or_insert(fact);
        }
    }
    for fact in merged.into_values() {
        add(kb, fact);
    }
}

fn choose(chunk: &HeldChunk, needs: &[Need], in_full: &FxHashSet<Name>) -> Choice {
    // In a loop of their own, the cache misses of these look-ups overlap.
    let need_of = |class: &ExprId| needs[class.index()];
    let needs: Vec<Need> = chunk.classes().iter().map(need_of).collect();
    let mut needs = needs.into_iter();

    let mut kept = Vec::new();
    let mut merged: ByFact<MergedRows> = ByFact::default();
    chunk.visit(|fact: HeldFact<'_>| match needs.next() {
        _ if in_full.contains(&fact.individual) => kept.push(fact.unpacked()),
        Some(Need::Facts) => kept.push(fact.unpacked()),
        Some(Need::TimesAs(class)) => {
            let rows = merged.entry((fact.individual, class));
            let rows = rows.or_insert_with(|| MergedRows {
                intervals: Vec::new(),
                origin: fact.origin.clone(),
            });
            for interval in fact.intervals() {
                rows.intervals.push(interval);
            }
        }
        Some(Need::Nothing) | None => {}
    });

    let as_one = |((individual, class), rows): (_, MergedRows)| RowFact {
        individual,
        class,
        times: Intervals::from_iter(rows.intervals),
        origin: rows.origin,
    };
    let merged = merged.into_iter().map(as_one).collect();
    Choice { kept, merged }
}

fn add(kb: &mut Kb, fact: RowFact) {
    let axiom = Axiom::Fact {
        individual: fact.individual,
        class: fact.class,
        when: kb.when(fact.times),
    };
    kb.add_axiom(axiom, fact.origin);
}
