//! The rewriting, evaluated naively over the named part, against matching in the whole model.

use std::cell::Cell;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::subsequence;
use rustc_hash::FxHashMap;

use super::cases::{CLASSES, RandomAtom, SignedAtom, TIMES, axiom, kb_text, pattern, query_text};
use crate::debugger::{Debugger, ParsedQuery};
use crate::kb::query::{Argument, Condition, Predicate, Query};
use crate::kb::{Expr, ExprId, Id, Kb, Name, RoleId};
use crate::query::Plan;
use crate::query::memory::{Evaluator, PhysicalPlan};
use crate::query::rewriting::{
    Case, Existential, Filter, FilteredQuery, Leaf, LeafId, Rewriting, Unrewritable,
};
use crate::reason::Theory;
use crate::reason::canonical::{AnonymousPart, CanonicalModel, NamedPart, PropertyHierarchy};
use crate::testing::{open, sample, seeded, unwatched};
use crate::time::Time;

/// What the oracle of the matcher does not have.
const FURTHER_AXIOMS: [&str; 14] = [
    "r0 Range C3",
    "r1 Domain C2",
    "C0 SubClassOf r2 some (C1 and r0 some C2)",
    "C3 EquivalentTo C1 and r1 some (r2 some C0)",
    "i1 Type r1 some (r0 some C1 and r1 some (C1 and C2)) at 1",
    "Reflexive: r2",
    "C1 SubClassOf r0 Self",
    "C2 SubClassOf r1 value i2",
    "i0 SameAs i1",
    "past C0 SubClassOf C1",
    "Rigid: C2",
    "between[3] r2 SubPropertyOf r0",
    "past r2 SubPropertyOf r1",
    "r2 o r2 SubPropertyOf r0",
];

/// Each closes a cycle, names an individual or negates where the generator does not.
const FURTHER_ATOMS: [&str; 5] = [
    "r1(?v1, ?v1)",
    "not r0(?v1, ?v1)",
    "r1(?v1, i2)",
    "r1(i0, ?v1)",
    "r1(?v0, ?v1), not r1(?v1, ?v0)",
];

type Planner = fn(&mut Kb, &PropertyHierarchy, Arc<Query>) -> Plan;

/// One query, ready to be answered in both ways.
struct Trial {
    kb: Kb,
    rewriting: Rewriting,
    /// Each existential of the rewriting as a class.
    classes: FxHashMap<Existential, ExprId>,
    evaluator: Evaluator,
    /// It also knows who has the existentials of the rewriting, and who is in their fillers.
    named: Arc<NamedPart>,
    anonymous: Arc<AnonymousPart>,
}

impl Trial {
    fn new(debugger: &Debugger, query: &str, planner: Planner) -> Result<Trial, Unrewritable> {
        let progress = unwatched();
        let parsed = ParsedQuery::parse(debugger, query).unwrap();
        let theory = Theory::new(parsed.kb.clone());
        let mut kb = Kb::clone(&parsed.kb);
        let properties = PropertyHierarchy::new(&kb, kb.axiom_ids());
        let plan = planner(&mut kb, &properties, parsed.query.clone());
        let terminology = AnonymousPart::of_theory(&theory, &kb, &plan.signature(), &progress)?;
        let rewriting = Rewriting::new(&plan, &terminology, &progress)?;

        let matched = Plan::new(&mut kb, &properties, parsed.query);
        let mut signature = matched.signature();
        signature.classes.extend(plan.signature().classes);
        let mut classes = FxHashMap::default();
        for case in rewriting.leaves.iter().flat_map(|leaf| &leaf.cases) {
            for &Existential { property, filler } in case.unless.iter().chain([&case.existential]) {
                let class = kb.expr(Expr::Some(property, filler));
                signature.classes.extend([class, filler]);
                classes.insert(Existential { property, filler }, class);
            }
        }
        let everyone = debugger.individuals();
        let model = CanonicalModel::new(&theory, &kb, &everyone, &signature, &progress)?;
        let named = Arc::new(model.named_part(&progress)?);
        let matched = Arc::new(PhysicalPlan::new(matched));
        Ok(Trial {
            kb,
            rewriting,
            classes,
            evaluator: Evaluator::new(matched, model.anonymous_part(), named.clone()),
            anonymous: model.anonymous_part(),
            named,
        })
    }

    /// The query must be one pattern.
    fn union(&self) -> &[FilteredQuery] {
        self.rewriting.of(self.rewriting.query.root())
    }

    /// Every list of `length` names.
    fn tuples(&self, length: usize) -> Vec<Vec<Name>> {
        let mut tuples = vec![Vec::new()];
        for _ in 0..length {
            let longer = |tuple: &Vec<Name>| {
                let names = self.named.names().iter();
                Vec::from_iter(names.map(|&name| [&tuple[..], &[name]].concat()))
            };
            tuples = tuples.iter().flat_map(longer).collect();
        }
        tuples
    }
}

/// The two ways in which the cases of a leaf may be read.
#[derive(Clone, Copy, Debug)]
enum Reading {
    /// With the filters of the thesis.
    Entailed,
    /// With no named successor to satisfy the existential.
    CalledFor,
}

/// The named part at one time, as a first-order structure.
struct Snapshot<'a> {
    trial: &'a Trial,
    at: Time,
    reading: Reading,
}

impl Snapshot<'_> {
    fn answers(&self, query: &FilteredQuery, head: &[Name]) -> bool {
        let others = self.trial.rewriting.query.variables.len() - head.len();
        self.trial.tuples(others).into_iter().any(|others| {
            let bound = [head, &others].concat();
            let mut equalities = query.equalities.iter();
            let mut demands = query.demands.iter();
            equalities.all(|&[one, other]| self.value(one, &bound) == self.value(other, &bound))
                && query.conditions.iter().all(|own| self.holds(own, &bound))
                && demands.all(|own| self.has_leaf(self.value(own.parent, &bound), own.leaf))
        })
    }

    fn value(&self, term: Argument, bound: &[Name]) -> Name {
        let name = match term {
            Argument::Variable(variable) => bound[variable.index()],
            Argument::Individual(name) => name,
        };
        self.trial.named.individual(name).unwrap().name
    }

    fn holds(&self, condition: &Condition, bound: &[Name]) -> bool {
        let holds = match condition.predicate {
            Predicate::Class(class, term) => self.is_in(self.value(term, bound), class),
            Predicate::Property(property, [from, to]) => {
                self.relates(self.value(from, bound), property, self.value(to, bound))
            }
            Predicate::Value(..) | Predicate::Saved(..) => unreachable!("no test has one"),
        };
        holds != condition.negated
    }

    fn is_in(&self, name: Name, class: ExprId) -> bool {
        let named = &self.trial.named;
        let individual = named.individual(name).unwrap();
        named.when_in(individual, class).contains(self.at)
    }

    fn relates(&self, subject: Name, property: RoleId, object: Name) -> bool {
        let subject = self.trial.named.individual(subject).unwrap();
        subject.when_related(property, object).contains(self.at)
    }

    fn has_leaf(&self, parent: Name, leaf: LeafId) -> bool {
        let leaf = &self.trial.rewriting[leaf];
        leaf.cases.iter().any(|case| {
            self.has(parent, case.existential)
                && !case.unless.iter().any(|&other| self.has(parent, other))
                && self.passes_filter(parent, leaf, case)
        })
    }

    fn has(&self, name: Name, existential: Existential) -> bool {
        let Existential { property, filler } = existential;
        let Trial {
            classes,
            named,
            anonymous,
            ..
        } = self.trial;
        match self.reading {
            Reading::Entailed => self.is_in(name, classes[&existential]),
            Reading::CalledFor => {
                let mut successors = named.individual(name).unwrap().successors.iter();
                successors.any(|own| {
                    anonymous.property(own.successor.label) == Some(property)
                        && anonymous.filler(own.successor.kind) == filler
                        && own.times.contains(self.at)
                })
            }
        }
    }

    fn passes_filter(&self, parent: Name, leaf: &Leaf, case: &Case) -> bool {
        let Existential { property, filler } = case.existential;
        let mut satisfying = self.trial.named.names().to_vec();
        satisfying.retain(|&name| self.relates(parent, property, name) && self.is_in(name, filler));

        let is_typical = |&name: &Name| {
            let mut bound = vec![parent; self.trial.rewriting.query.variables.len()];
            bound[leaf.shape.variable.index()] = name;
            let mut conditions = leaf.shape.conditions.iter();
            let mut below = leaf.shape.below.iter();
            conditions.all(|own| self.holds(own, &bound))
                && below.all(|&own| self.has_leaf(name, own))
        };
        match leaf.filter {
            Filter::Needless => true,
            Filter::Typical => satisfying.is_empty() || satisfying.iter().any(is_typical),
            Filter::Unnamed => satisfying.is_empty(),
        }
    }
}

/// How often the random cases reach what matters.
#[derive(Debug, Default)]
struct Coverage {
    /// Answers that the pattern itself does not have among the named.
    rewritten: Cell<usize>,
    with_unless: Cell<usize>,
}

/// Compares all answers at all times. A query that is refused, in either way, proves nothing.
fn compare(kb: &str, query: &str, planner: Planner, coverage: &Coverage) {
    let trial = match Trial::new(&open(kb), query, planner) {
        Ok(trial) if trial.evaluator.undefined().is_none() => trial,
        Ok(_) | Err(Unrewritable::LeadsToIndividual(_)) => return,
        Err(other) => panic!("{other:?}"),
    };
    let mut cases = trial.rewriting.leaves.iter().flat_map(|leaf| &leaf.cases);
    if cases.any(|case| !case.unless.is_empty()) {
        coverage.with_unless.update(|count| count + 1);
    }

    for head in trial.tuples(trial.rewriting.query.arity) {
        let expected = trial.evaluator.when_holds_of(&head, &unwatched()).unwrap();
        for at in (0..=TIMES).map(Time::new) {
            for reading in [Reading::Entailed, Reading::CalledFor] {
                let trial = &trial;
                let snapshot = Snapshot { trial, at, reading };
                let mut union = trial.union().iter();
                let first = union.position(|query| snapshot.answers(query, &head));
                assert_eq!(
                    first.is_some(),
                    expected.contains(at),
                    "{head:?} at {at:?}, {reading:?}\n{kb}\n{query}"
                );
                if first > Some(0) {
                    coverage.rewritten.update(|count| count + 1);
                }
            }
        }
    }
}

/// A knowledge base and a query with this many head variables.
fn case(arity: impl Strategy<Value = usize>) -> impl Strategy<Value = (String, String)> {
    let axioms = prop::collection::vec(axiom(), 12..26);
    let further_axioms = subsequence(&FURTHER_AXIOMS[..], 0..4);
    let kb = (axioms, further_axioms)
        .prop_map(|(axioms, further)| kb_text(&axioms) + &further.join("\n"));

    let further_atoms = subsequence(&FURTHER_ATOMS[..], 0..2);
    let parts = (pattern(), 0..2 * CLASSES, arity, further_atoms);
    let query = parts.prop_map(|(mut pattern, class, arity, further)| {
        // Half of them negate a class at the end of their last edge.
        let last_edge = pattern.iter().rev().find_map(|signed| match signed.atom {
            RandomAtom::Property { to, .. } => Some(to),
            RandomAtom::Class { .. } => None,
        });
        if let Some(of) = last_edge
            && class < CLASSES
        {
            let atom = RandomAtom::Class { class, of };
            let negated = true;
            pattern.push(SignedAtom { atom, negated });
        }
        let further: String = further.iter().map(|atom| format!(", {atom}")).collect();
        query_text(&pattern, arity).replace(" }", &format!("{further} }}"))
    });
    (kb, query)
}

#[test]
fn the_rewriting_has_the_answers_of_the_minimal_model() {
    let coverage = Coverage::default();
    proptest!(seeded(500), |((kb, query) in case(1..3usize))| {
        compare(&kb, &query, Plan::new, &coverage);
    });
    assert!(coverage.rewritten.get() > 200, "{coverage:?}");
    assert!(coverage.with_unless.get() > 20, "{coverage:?}");
}

#[test]
fn rolling_up_every_tree_changes_no_answer() {
    let coverage = Coverage::default();
    proptest!(seeded(150), |((kb, query) in case(Just(1)))| {
        // The reasoner does not see through an individual in a class, but the matcher does.
        prop_assume!(!kb.contains("value"));
        compare(&kb, &query, Plan::rolled_up, &coverage);
    });
    assert!(coverage.rewritten.get() > 20, "{coverage:?}");
}

#[test]
fn without_time_an_unconnected_part_is_found_at_any_depth() {
    let coverage = Coverage::default();
    proptest!(seeded(200), |((kb, query) in case(Just(0)))| {
        // Where a chain meets anonymous elements, it is not defined which of them there are.
        prop_assume!(!kb.contains(" o "));
        let timeless = kb.lines().map(|line| line.split(" at ").next().unwrap());
        compare(&Vec::from_iter(timeless).join("\n"), &query, Plan::new, &coverage);
    });
    assert!(coverage.rewritten.get() > 100, "{coverage:?}");
}

#[test]
fn example_3_12_has_three_queries_of_which_the_last_has_the_answers() {
    let debugger = sample("cancer-patients");
    let trial = Trial::new(&debugger, "breastNotSkin", Plan::new).unwrap();
    let renderer = debugger.renderer(&trial.kb, Default::default());

    let filler = |existential: &Existential| renderer.expr(existential.filler).to_string();
    let mut cases = Vec::new();
    for leaf in &trial.rewriting.leaves {
        assert_eq!(leaf.filter, Filter::Typical);
        for case in &leaf.cases {
            let unless = Vec::from_iter(case.unless.iter().map(filler)).join(", ");
            cases.push(format!("{} unless {unless}", filler(&case.existential)));
        }
    }
    assert_eq!(
        cases,
        [
            "BreastStructure unless SkinOfBreastStructure",
            "BreastCancer unless "
        ]
    );

    let snapshot = Snapshot {
        trial: &trial,
        at: Time::ZERO,
        reading: Reading::Entailed,
    };
    let answers = |query: &FilteredQuery| {
        let mut heads = trial.tuples(1);
        heads.retain(|head| snapshot.answers(query, head));
        Vec::from_iter(heads.iter().map(|head| trial.kb.names.iri(head[0]))).join(" ")
    };
    let found: Vec<String> = trial.union().iter().map(answers).collect();
    assert_eq!(found, ["", "", "p1 p2"]);
}

#[test]
fn what_cannot_be_rewritten_is_refused() {
    let debugger = open("A SubClassOf r some (B and s value b)\na Type A");
    let refusal = |query: &str, planner: Planner| Trial::new(&debugger, query, planner).err();

    let star: String = (1..12).map(|n| format!("r(?x, ?v{n}), ")).collect();
    let star = format!("{{ {star}A(?x) }}");
    assert_eq!(refusal(&star, Plan::new), Some(Unrewritable::TooLarge));
    assert_eq!(refusal(&star, Plan::rolled_up), None);
    assert!(matches!(
        refusal("q(?x) := { r(?w, ?y), s(?y, ?x) }", Plan::new),
        Some(Unrewritable::LeadsToIndividual(_))
    ));
}
