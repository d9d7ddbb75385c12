//! One derivation of a goal, read off the log of a saturation.
//!
//! A conclusion in a context rarely needs its whole core. Each line here keeps the *assumptions*
//! that it does need, so the source of a link has to supply only those:
//!
//! ```text
//! Leg ⊑ hasPart some Femur                         stated
//! Leg ⊑ hasPart some (Femur and partOf some Leg)   an edge: from the above, and the inverse
//! Femur and partOf some Leg ⊑ LegBone              in the successor, with two assumptions
//! Leg ⊑ hasPart some LegBone
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::wording::{Phrasing, Statements};
use crate::kb::{Axiom, AxiomId, ExprId, Id, Kb};
use crate::reason::horn::concepts::Form;
use crate::reason::horn::index::{Atom, ExistentialId, Meaning};
use crate::reason::horn::roles::Property;
use crate::reason::horn::saturation::{
    Application, Conclusion, ContextId, Existence, Premise, Saturation,
};
use crate::reason::{FactId, Inference, InferenceGraph};

/// The inferences behind the checks of one question. Each fact has exactly one.
pub struct Derivation {
    inferences: Vec<Inference>,
    /// The facts that the goal follows from: one for each check.
    passed: SmallVec<[FactId; 4]>,
    /// None if only the axioms are wanted.
    statements: Option<Statements>,
}

/// An atom of a core that a line rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Assumption {
    /// What the reader is shown: the atom itself, or the range or `only` class that it brings.
    pub shown: Atom,
    atom: Atom,
    /// The range axiom that leads from the one to the other.
    axiom: Option<AxiomId>,
}

/// What a line of the derivation says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    Derived(ContextId, Conclusion),
    /// The successor for the existential meets these assumptions.
    Edge(ContextId, ExistentialId, Vec<Assumption>),
    /// The context has an element, which meets these assumptions.
    Element(ContextId, Vec<Assumption>),
    SubProperty(Property, Property),
    Axiom(AxiomId),
}

/// A claim that has been derived.
#[derive(Clone, Debug, Default)]
pub(super) struct ProofLine {
    fact: FactId,
    /// Sorted.
    pub assumptions: Vec<Assumption>,
    /// It holds only if the subclass in question has a member.
    pub is_supposed: bool,
    /// What it says of the elements of its context.
    pub class: Option<ExprId>,
}

impl Derivation {
    /// One that keeps no statements.
    pub fn of_axioms() -> Derivation {
        Derivation {
            inferences: Vec::new(),
            passed: SmallVec::new(),
            statements: None,
        }
    }

    /// One that can become a proof of `question`, whose expressions are in `kb`.
    pub fn worded(kb: &Kb, question: &Axiom) -> Derivation {
        Derivation {
            statements: Some(Statements::new(kb, question)),
            ..Derivation::of_axioms()
        }
    }

    /// Adds why each root has its atom, which [`Saturation::entails`], and gives the facts that say
    /// so. A derivation that is worded takes one root at a time.
    pub fn add(&mut self, saturation: &Saturation, checks: &[(ContextId, Atom)]) -> Vec<FactId> {
        let mut firsts: FxHashMap<(ContextId, Conclusion), &Application> = FxHashMap::default();
        for application in saturation.log.applications.iter().rev() {
            firsts.insert((application.context, application.conclusion), application);
        }
        let mut reader = LogReader {
            derivation: self,
            saturation,
            root: ContextId::default(),
            firsts,
            lines: FxHashMap::default(),
        };

        let mut facts = Vec::new();
        for &(root, wanted) in checks {
            let premises = reader.pass(root, wanted);
            facts.push(premises[0]);
            reader.derivation.passed.extend(premises);
        }
        facts
    }

    /// By fact, the axioms `among` that it rests on. All lists are sorted.
    pub fn axioms_among(&self, among: &[AxiomId]) -> Vec<Vec<AxiomId>> {
        // The goal comes first and has no inference yet. Every other fact follows its premises.
        let mut by_fact: Vec<Vec<AxiomId>> = vec![Vec::new()];
        for inference in &self.inferences {
            let mut axioms = Vec::from_iter(inference.axiom);
            axioms.retain(|axiom| among.binary_search(axiom).is_ok());
            for premise in &inference.premises {
                axioms.extend(&by_fact[premise.index()]);
            }
            axioms.sort_unstable();
            axioms.dedup();
            by_fact.push(axioms);
        }
        by_fact
    }

    /// The axioms that `facts` rest on, sorted.
    pub fn axioms_behind(&self, mut facts: Vec<FactId>) -> Vec<AxiomId> {
        let mut axioms = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(fact) = facts.pop() {
            if seen.insert(fact) {
                let inference = &self.inferences[fact.index() - 1];
                axioms.extend(inference.axiom);
                facts.extend(&inference.premises);
            }
        }
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }

    /// The axioms that are used, sorted.
    pub fn axioms(&self) -> Vec<AxiomId> {
        let mut axioms: Vec<AxiomId> = self
            .inferences
            .iter()
            .filter_map(|inference| inference.axiom)
            .collect();
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }

    /// None unless it is [`Derivation::worded`].
    pub fn into_graph(mut self) -> Option<InferenceGraph> {
        self.inferences.push(Inference {
            conclusion: FactId::GOAL,
            premises: self.passed,
            axiom: None,
        });
        Some(InferenceGraph {
            fact_count: self.inferences.len(),
            inferences: self.inferences,
            wording: Box::new(self.statements?),
        })
    }
}

/// A claim that must be derived first.
struct Missing(Claim);

/// What a line follows from.
#[derive(Default)]
struct Grounds {
    premises: SmallVec<[FactId; 4]>,
    axiom: Option<AxiomId>,
    line: ProofLine,
    /// How many of the premises of an application, or of the assumptions of an edge, are in.
    gathered: usize,
}

struct LogReader<'a> {
    derivation: &'a mut Derivation,
    saturation: &'a Saturation,
    root: ContextId,
    firsts: FxHashMap<(ContextId, Conclusion), &'a Application>,
    lines: FxHashMap<Claim, ProofLine>,
}

impl LogReader<'_> {
    /// The facts that give `root` the atom `wanted`. They are one, but for a contradiction elsewhere.
    fn pass(&mut self, root: ContextId, wanted: Atom) -> SmallVec<[FactId; 4]> {
        self.root = root;
        let saturation = self.saturation;
        let mut own = [wanted, Atom::BOTTOM].into_iter();
        let premise = match own.find(|&atom| saturation.context(root).holds(atom)) {
            Some(atom) => Premise::Own(atom),
            None => Premise::Witnessed(
                saturation.contradiction().unwrap_or(root),
                Conclusion::Own(Atom::BOTTOM),
            ),
        };
        loop {
            let mut grounds = Grounds::default();
            match self.gather(root, premise, &mut grounds) {
                Ok(()) => return grounds.premises,
                Err(Missing(claim)) => self.derive(claim),
            }
        }
    }

    /// Derives `goal` and all that it rests on, without recursion.
    fn derive(&mut self, goal: Claim) {
        let mut open = vec![(goal, Grounds::default())];
        while let Some((claim, mut grounds)) = open.pop() {
            match self.complete(&claim, &mut grounds) {
                Ok(()) => self.conclude(claim, grounds),
                Err(Missing(premise)) => {
                    open.extend([(claim, grounds), (premise, Grounds::default())]);
                }
            }
        }
    }

    fn conclude(&mut self, claim: Claim, grounds: Grounds) {
        let Grounds {
            mut premises,
            axiom,
            mut line,
            ..
        } = grounds;
        let mut seen = FxHashSet::default();
        premises.retain(|&mut premise| seen.insert(premise));
        line.assumptions.sort_unstable();
        line.assumptions.dedup();
        line.fact = FactId::new(self.derivation.inferences.len() + 1);
        self.derivation.inferences.push(Inference {
            conclusion: line.fact,
            premises,
            axiom,
        });

        if let Some(statements) = &mut self.derivation.statements {
            let premises = match claim {
                Claim::Derived(context, conclusion) => {
                    &self.firsts[&(context, conclusion)].premises[..]
                }
                _ => &[],
            };
            let phrasing = Phrasing {
                saturation: self.saturation,
                root: self.root,
                lines: &self.lines,
            };
            line.class = statements.add(&phrasing, &claim, premises, &line);
        }
        self.lines.insert(claim, line);
    }

    /// Goes on from where an earlier call missed a claim.
    fn complete(&self, claim: &Claim, grounds: &mut Grounds) -> Result<(), Missing> {
        match *claim {
            Claim::Derived(context, conclusion) => {
                let application = self.firsts[&(context, conclusion)];
                if let Some(assumption) = self.assumption(application) {
                    grounds.line.assumptions.push(assumption);
                } else {
                    for &premise in &application.premises[grounds.gathered..] {
                        self.gather(context, premise, grounds)?;
                        grounds.gathered += 1;
                    }
                }
            }
            Claim::Edge(context, existential, ref assumptions) => {
                let index = &self.saturation.index;
                self.gather(
                    context,
                    Premise::Own(index.existential_atom(existential)),
                    grounds,
                )?;
                for assumption in &assumptions[grounds.gathered..] {
                    if !index
                        .existential(existential)
                        .fillers
                        .contains(&assumption.atom)
                    {
                        let pushed = Claim::Derived(
                            context,
                            Conclusion::Pushed(existential, assumption.atom),
                        );
                        self.inherit(pushed, grounds)?;
                    }
                    if let Some(axiom) = assumption.axiom {
                        self.cite(Claim::Axiom(axiom), grounds)?;
                    }
                    grounds.gathered += 1;
                }
            }
            Claim::Element(context, ref assumptions) => {
                match self.saturation.context(context).existence {
                    Existence::Successor(source, existential) => {
                        let edge = self.cite(
                            Claim::Edge(source, existential, assumptions.clone()),
                            grounds,
                        )?;
                        self.cite(Claim::Element(source, edge.assumptions.clone()), grounds)?;
                    }
                    existence => grounds.line.is_supposed = existence == Existence::Supposed,
                }
            }
            Claim::SubProperty(sub, sup) => {
                for axiom in self.saturation.index.roles.one_way(sub, sup) {
                    self.cite(Claim::Axiom(axiom), grounds)?;
                }
            }
            Claim::Axiom(axiom) => grounds.axiom = Some(axiom),
        }
        Ok(())
    }

    /// If `application` takes an atom from the core, or a range or `only` class straight from one.
    fn assumption(&self, application: &Application) -> Option<Assumption> {
        let index = &self.saturation.index;
        let context = self.saturation.context(application.context);
        let Conclusion::Own(shown) = application.conclusion else {
            return None;
        };
        let (atom, axiom) = match application.premises[..] {
            _ if context.is_individual() => return None,
            [Premise::Core] => {
                return Some(Assumption {
                    shown,
                    atom: shown,
                    axiom: None,
                });
            }
            [Premise::Own(atom)] => (atom, None),
            [Premise::Own(atom), Premise::Axiom(axiom)] => (atom, Some(axiom)),
            _ => return None,
        };
        let Meaning::Reaches(_, holder) = index.meaning(atom) else {
            return None;
        };
        let is_universal = |concept| matches!(index.concepts.form(concept), Form::Only(..));
        let is_range = holder == Atom::TOP && axiom.is_some();
        let is_brought = is_range
            || index.concept(holder).is_some_and(is_universal) && index.concept(shown).is_some();
        (is_brought && context.core.contains(&atom)).then_some(Assumption { shown, atom, axiom })
    }

    /// Adds the lines for one premise of an application in `context`.
    fn gather(
        &self,
        context: ContextId,
        premise: Premise,
        grounds: &mut Grounds,
    ) -> Result<(), Missing> {
        let own = |context, atom| Claim::Derived(context, Conclusion::Own(atom));
        match premise {
            Premise::Core => {}
            Premise::Axiom(axiom) => grounds.axiom = Some(axiom),
            Premise::SubProperty(sub, sup) if sub == sup => {}
            Premise::SubProperty(sub, sup) => {
                self.cite(Claim::SubProperty(sub, sup), grounds)?;
            }
            Premise::Own(atom) => self.inherit(own(context, atom), grounds)?,
            Premise::Elsewhere(other, atom) => {
                self.cite(own(other, atom), grounds)?;
            }
            Premise::Beyond(existential, target, atom) => {
                let beyond = self.line(own(target, atom))?;
                self.inherit(
                    Claim::Edge(context, existential, beyond.assumptions.clone()),
                    grounds,
                )?;
                self.cite(own(target, atom), grounds)?;
            }
            Premise::Witnessed(other, conclusion) => {
                let witnessed = self.cite(Claim::Derived(other, conclusion), grounds)?;
                self.cite(
                    Claim::Element(other, witnessed.assumptions.clone()),
                    grounds,
                )?;
            }
        }
        Ok(())
    }

    fn line(&self, claim: Claim) -> Result<&ProofLine, Missing> {
        self.lines.get(&claim).ok_or(Missing(claim))
    }

    /// Makes `claim` a premise.
    fn cite(&self, claim: Claim, grounds: &mut Grounds) -> Result<&ProofLine, Missing> {
        let line = self.line(claim)?;
        grounds.premises.push(line.fact);
        grounds.line.is_supposed |= line.is_supposed;
        Ok(line)
    }

    /// The same, for a claim about the same element, whose assumptions are thereby needed too.
    fn inherit(&self, claim: Claim, grounds: &mut Grounds) -> Result<(), Missing> {
        let line = self.cite(claim, grounds)?;
        grounds
            .line
            .assumptions
            .extend_from_slice(&line.assumptions);
        Ok(())
    }
}
