//! The rules for classes and those for individuals, held together.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::index::{Atom, Builder, Mode};
use super::temporal::Completion;
use super::{Model, outside_elk};
use crate::kb::{AxiomId, Keyword, Kind, When};
use crate::progress::Progress;
use crate::testing::ontologies::{history, terminology};
use crate::testing::{kb, open, seeded, unwatched};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_individual_that_is_always_in_a_class_has_its_subsumers(
        source in prop_oneof![terminology(14), history(14)],
    ) {
        let mut kb = kb(&source);
        let axioms: Vec<AxiomId> = kb.axiom_ids().collect();
        let individual = kb.names.fresh("x");
        let progress = Progress::default();

        for class in kb.names.of_kind(Kind::Class).filter_map(|name| kb.names.class(name)) {
            let mut builder = Builder::new(&kb, &axioms, Mode::Thorough);
            let context = builder.context(class);
            let nominal = builder.individual(individual);
            builder.date(individual, class, When::ALWAYS, None);
            let model = Model::saturate(&kb, builder, &progress).unwrap();
            let completion = Completion::new(&model, &[individual], &progress).unwrap();

            let mut subsumers: BTreeSet<Atom> = model.saturation.atoms(context).iter().copied().collect();
            subsumers.insert(nominal);
            let types: BTreeSet<Atom> = completion.atoms(individual).map(|(atom, _)| atom).collect();
            prop_assert_eq!(types, subsumers);
            prop_assert!(completion.atoms(individual).all(|(_, times)| times.is_always()));
        }
    }
}

#[test]
fn an_axiom_outside_elk_is_named_by_its_first_such_construct_and_left_out_whole() {
    let kb = kb("A SubClassOf B and s some (r max 1 (r only C))\n\
                 inverse r Domain B and r only C\n\
                 r o inverse s SubPropertyOf t\n\
                 a not p = 3\n\
                 A SubClassOf C");
    let axioms: Vec<_> = kb.axiom_ids().collect();
    let keywords: Vec<_> = axioms
        .iter()
        .map(|&axiom| outside_elk(&kb, &kb[axiom]))
        .collect();
    assert_eq!(
        keywords,
        [
            Some(Keyword::ObjectMaxCardinality),
            Some(Keyword::ObjectInverseOf),
            Some(Keyword::ObjectInverseOf),
            Some(Keyword::NegativeDataPropertyAssertion),
            None
        ]
    );

    let all = Builder::new(&kb, &axioms, Mode::Thorough).finish();
    let last_alone = Builder::new(&kb, &axioms[4..], Mode::Thorough).finish();
    assert_eq!(all.atom_count(), last_alone.atom_count());
    assert_eq!(all.roles.chains().count(), 0);
}

/// Only so many contexts are ordered by kinship, and read off on several cores.
#[test]
fn a_large_terminology_is_classified_like_a_small_one() {
    const SITES: usize = 6000;
    let mut source = String::new();
    for n in 1..SITES {
        source += &format!(
            "S{n} SubClassOf S{}\nD{n} EquivalentTo D and g some (F and at some S{n})\n",
            n / 2
        );
        source += &format!("E{n} SubClassOf D and g some (F and G and at some S{n})\n");
    }
    let debugger = open(&source);
    let classes = debugger.classes(&unwatched()).unwrap();
    let name = |text: String| debugger.kb().names.find(&text).unwrap();
    for n in 2..SITES {
        assert_eq!(
            classes.parents(name(format!("D{n}"))),
            [name(format!("D{}", n / 2))]
        );
        assert_eq!(
            classes.parents(name(format!("E{n}"))),
            [name(format!("D{n}"))]
        );
    }
}
