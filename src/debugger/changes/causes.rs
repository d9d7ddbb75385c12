//! The edited axioms behind each change.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Changes;
use crate::debugger::explanation::some_justifications;
use crate::debugger::{Algorithm, Debugger, Question};
use crate::explain::new_axioms_behind;
use crate::kb::{Axiom, AxiomId, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::el::individuals::components;

/// About so many subsumptions are traced together. More would share more, and hold more at once.
const BATCH: usize = 1024;

impl Changes {
    /// For each of the axioms, which hold in `own`: those of one justification that are among
    /// `edited`, the sorted axioms that the other state lacks.
    pub fn causes(
        &self,
        own: &Debugger,
        edited: &[AxiomId],
        progress: &Progress,
    ) -> Result<Vec<Vec<AxiomId>>, Stopped> {
        let batches = self.batches(own);
        progress.begin("Explaining changes", batches.len());
        let explain = |positions: &Vec<usize>| {
            let axioms = positions.iter().map(|&it| self.axioms[it].clone());
            let causes = self.causes_of(axioms.collect(), own, edited, progress);
            progress.advance(1);
            causes
        };
        let explained: Vec<_> = batches.par_iter().map(explain).collect::<Result<_, _>>()?;

        let mut causes = vec![Vec::new(); self.axioms.len()];
        for (position, cause) in batches
            .concat()
            .into_iter()
            .zip(explained.into_iter().flatten())
        {
            causes[position] = cause;
        }
        Ok(causes)
    }

    /// The positions of changes whose derivations are likely to overlap: facts about individuals
    /// that are related, and subsumptions of one class or of those beside it.
    fn batches(&self, own: &Debugger) -> Vec<Vec<usize>> {
        let mut component_of: FxHashMap<Name, usize> = FxHashMap::default();
        let mut batches = Vec::new();
        if self.facts() > 0 {
            // Beyond EL, a question about one individual may take all the others along.
            let groups = if own.calculus.are_facts_el() {
                components(own.kb(), &own.axioms(), &own.individuals())
            } else {
                vec![own.individuals()]
            };
            for component in groups {
                component_of.extend(component.iter().map(|&name| (name, batches.len())));
                batches.push(Vec::new());
            }
        }

        let mut others = Vec::new();
        for (position, axiom) in self.axioms.iter().enumerate() {
            match axiom {
                Axiom::Fact { individual, .. } => batches[component_of[individual]].push(position),
                _ => others.push(position),
            }
        }
        let have_same_subclass = |&a: &usize, &b: &usize| match (&self.axioms[a], &self.axioms[b]) {
            (Axiom::SubClass(a, _), Axiom::SubClass(b, _)) => a == b,
            _ => false,
        };
        let mut batch = Vec::new();
        for alike in others.chunk_by(have_same_subclass) {
            batch.extend(alike);
            if batch.len() >= BATCH {
                batches.push(std::mem::take(&mut batch));
            }
        }
        batches.push(batch);
        batches.retain(|batch| !batch.is_empty());
        batches
    }

    fn causes_of(
        &self,
        axioms: Vec<Axiom>,
        own: &Debugger,
        edited: &[AxiomId],
        progress: &Progress,
    ) -> Result<Vec<Vec<AxiomId>>, Stopped> {
        let calculus = &own.calculus;
        let mut known = vec![None; axioms.len()];
        if own.consistency(progress)?.holds() {
            if let Some(graph) = calculus.shared_inferences(&self.kb, &axioms, progress)? {
                return new_axioms_behind(&graph, edited, progress);
            }
            known = calculus.new_axioms_behind(&self.kb, &axioms, edited, progress)?;
        }

        let alone = |axiom: Axiom| {
            let question = Question {
                kb: self.kb.clone(),
                axiom,
            };
            let mut causes =
                some_justifications(own, &question, 1, Algorithm::Auto, progress)?.concat();
            causes.retain(|axiom| edited.binary_search(axiom).is_ok());
            Ok(causes)
        };
        let changes = axioms.into_par_iter().zip(known);
        changes
            .map(|(axiom, known)| known.map_or_else(|| alone(axiom), Ok))
            .collect()
    }
}
