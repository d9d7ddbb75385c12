//! Decides goals within their module, and gives the inferences behind them.

use super::Model;
use super::goal::{Check, Goal};
use super::index::{Atom, Builder, Mode};
use super::temporal::Completion;
use super::trace::Tracer;
use crate::kb::{Axiom, Id, Kb, Kind, Name};
use crate::module::Module;
use crate::progress::{Progress, Stopped};
use crate::reason::{FactId, Inference, InferenceGraph, SharedInferences};

/// The saturated module of some goals.
pub struct Entailment {
    model: Model,
    /// Those of each goal.
    checks: Vec<Vec<Check>>,
    /// Those that are asked about or make the knowledge base inconsistent, and all they are related to.
    individuals: Vec<Name>,
}

impl Entailment {
    /// `module` must be that of the goals' seeds and of all individuals that are in Nothing.
    pub fn new(
        kb: &Kb,
        module: &Module,
        goals: &[Goal],
        progress: &Progress,
    ) -> Result<Entailment, Stopped> {
        let mut builder = Builder::new(kb, &module.sorted_axioms(), Mode::Thorough);
        for goal in goals {
            goal.add_hypotheses(&mut builder);
        }

        let mut individuals: Vec<Name> = module.signature.keys().copied().collect();
        individuals.retain(|&name| kb.names.is(name, Kind::Individual));
        individuals.sort_unstable();
        for &individual in &individuals {
            builder.individual(individual);
        }

        let checks = goals.iter().map(|goal| goal.checks(&mut builder)).collect();
        let model = Model::saturate(kb, builder, progress)?;
        Ok(Entailment {
            model,
            checks,
            individuals,
        })
    }

    pub fn kb(&self) -> &Kb {
        &self.model.kb
    }

    /// For each goal, whether it is entailed.
    pub fn verdicts(&self, progress: &Progress) -> Result<Vec<bool>, Stopped> {
        let Model { kb, saturation, .. } = &self.model;
        let completion = Completion::new(&self.model, &self.individuals, progress)?;
        let is_inconsistent = self.model.is_thing_empty() || !completion.clashes().is_empty();
        let passes = |check: &Check| match *check {
            Check::Subsumption(context, atom) => {
                saturation.holds(context, atom) || saturation.holds(context, Atom::BOTTOM)
            }
            Check::Membership(individual, atom, when) => {
                completion.when(individual, atom).includes(&kb[when])
            }
        };
        let verdict = |checks: &Vec<Check>| is_inconsistent || checks.iter().all(passes);
        Ok(self.checks.iter().map(verdict).collect())
    }

    /// One graph with a fact for each goal.
    pub fn shared_inferences(&self, progress: &Progress) -> Result<SharedInferences, Stopped> {
        let completion = Completion::recorded(&self.model, &self.individuals, progress)?;
        let tracer = Tracer::new(&self.model, self.checks.concat(), &completion);
        let (mut inferences, statements) = tracer.run(progress)?;

        let fact_count = statements.len() + self.checks.len();
        let goals: Vec<FactId> = (statements.len()..fact_count).map(FactId::new).collect();
        let mut passed = (0..).map(Tracer::fact_of_check);
        for (&goal, checks) in goals.iter().zip(&self.checks) {
            inferences.push(Inference {
                conclusion: goal,
                premises: passed.by_ref().take(checks.len()).collect(),
                axiom: None,
            });
        }
        Ok(SharedInferences {
            fact_count,
            inferences,
            goals,
        })
    }

    /// The graph for all goals together, which `axiom` states.
    pub fn into_graph(self, axiom: &Axiom, progress: &Progress) -> Result<InferenceGraph, Stopped> {
        // This records the individuals alone. The tracer replays the contexts that it comes to.
        let completion = Completion::recorded(&self.model, &self.individuals, progress)?;
        let tracer = Tracer::new(&self.model, self.checks.concat(), &completion);
        let (inferences, statements) = tracer.run(progress)?;
        Ok(InferenceGraph {
            fact_count: statements.len(),
            inferences,
            wording: statements.into_wording(self.model.index, axiom.clone()),
        })
    }
}
