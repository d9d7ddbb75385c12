//! The place of a class expression, against asking about each class in turn.

use proptest::prelude::*;

use super::{entails, follows};
use crate::debugger::{Expression, Question, Relatives};
use crate::kb::{Axiom, Kind};
use crate::testing::ontologies::{class, terminology};
use crate::testing::{open, seeded, unwatched};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_classes_around_an_expression_are_those_entailed(
        source in terminology(10),
        text in class(),
        is_classified in any::<bool>(),
    ) {
        let debugger = open(&source);
        let Ok(expression) = Expression::parse(&debugger, &text) else {
            return Ok(());
        };
        if is_classified {
            debugger.classes(&unwatched()).unwrap();
        }
        let found = expression.surroundings(&debugger, &unwatched()).unwrap();
        let is_empty = entails(&debugger, &format!("{text} SubClassOf Nothing"));
        prop_assert_eq!(found.is_satisfiable, !is_empty);
        if is_empty {
            return Ok(());
        }

        let kb = debugger.kb();
        let is_below = |sub, sup| {
            let axiom = Axiom::SubClass(sub, sup);
            follows(&debugger, &Question { kb: expression.kb.clone(), axiom })
        };
        let taxonomy = debugger.classes(&unwatched()).unwrap();
        for name in kb.names.of_kind(Kind::Class) {
            let other = kb.names.class(name).unwrap();
            if other == expression.class || taxonomy.is_unsatisfiable(name) {
                continue;
            }
            let above = is_below(expression.class, other);
            let below = is_below(other, expression.class);
            let among = |relatives: &Relatives| {
                relatives.direct.contains(&name) || relatives.indirect.contains(&name)
            };
            prop_assert_eq!(found.equivalents.contains(&name), above && below);
            prop_assert_eq!(among(&found.superclasses), above && !below);
            prop_assert_eq!(among(&found.subclasses), below && !above);
        }
    }
}

#[test]
fn a_name_may_be_typed_as_it_is_pasted() {
    let debugger = open("[Term]\nid: X:1\nalt_id: X:9\nis_a: X:2\n");
    for id in ["X_1", "http://purl.obolibrary.org/obo/X_1", "X:9", "X_9"] {
        assert!(
            entails(&debugger, &format!("({id}) SubClassOf X:2")),
            "{id}"
        );
        assert!(!entails(&debugger, &format!("X:2 SubClassOf {id}")), "{id}");
    }

    // An id that is a class stands for itself.
    let debugger = open("[Term]\nid: X:1\nalt_id: X:9\nis_a: X:2\n\n[Term]\nid: X:9\n");
    assert!(!entails(&debugger, "X:9 SubClassOf X:2"));
}
