//! The properties that can relate nothing. No class need be unsatisfiable because of one, until
//! somebody uses it.

use super::questions::entails_each;
use super::unclashed::{is_negative_axiom, is_negative_expr};
use super::{Debugger, Question};
use crate::kb::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_PROPERTY};
use crate::kb::{Axiom, Expr, ExprId, Kb, Kind, Name};
use crate::progress::{Progress, Stopped};

/// A property other than the two bottom ones that has no pair in any model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnsatisfiableProperty {
    pub name: Name,
    /// The entailment to explain: that its domain is Nothing.
    pub axiom: Axiom,
}

impl UnsatisfiableProperty {
    /// The object properties and then the data properties. None in an inconsistent state.
    pub fn all(debugger: &Debugger, progress: &Progress) -> Result<Vec<Self>, Stopped> {
        let kb = debugger.kb();
        if !may_have_any(kb) || !debugger.consistency(progress)?.holds() {
            return Ok(Vec::new());
        }

        let mut found = Vec::new();
        for &name in debugger.properties(progress)?.unsatisfiable() {
            if let Some(role) = kb.find_property(name) {
                let axiom = Axiom::Domain(role, ExprId::BOTTOM);
                found.push(UnsatisfiableProperty { name, axiom });
            }
        }
        found.extend(among_data_properties(debugger, progress)?);

        let bottoms = [BOTTOM_PROPERTY, BOTTOM_DATA_PROPERTY];
        found.retain(|property| !bottoms.contains(&kb.names.iri(property.name)));
        Ok(found)
    }

    pub fn question(&self, debugger: &Debugger) -> Question {
        Question {
            kb: debugger.kb().clone(),
            axiom: self.axiom.clone(),
        }
    }
}

fn among_data_properties(
    debugger: &Debugger,
    progress: &Progress,
) -> Result<Vec<UnsatisfiableProperty>, Stopped> {
    let kb = debugger.kb();
    let names: Vec<Name> = kb.names.of_kind(Kind::DataProperty).collect();
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let questions: Vec<Axiom> = names
        .iter()
        .map(|&name| Axiom::DataDomain(name, ExprId::BOTTOM))
        .collect();
    let verdicts = entails_each(debugger, kb, &questions, progress)?;

    let answered = names.into_iter().zip(questions).zip(verdicts);
    Ok(answered
        .filter(|&(_, is_entailed)| is_entailed)
        .map(|((name, axiom), _)| UnsatisfiableProperty { name, axiom })
        .collect())
}

/// A look at the axioms that spares most large ontologies the index for modules. A property is
/// unsatisfiable only if something follows from a bare pair of it, and something can clash.
fn may_have_any(kb: &Kb) -> bool {
    let is_used = |iri| kb.names.find(iri).is_some();
    if is_used(BOTTOM_PROPERTY) || is_used(BOTTOM_DATA_PROPERTY) {
        return true;
    }

    let axioms = || kb.axiom_ids().map(|axiom| &kb[axiom]);
    let census = kb.census();
    let can_clash = axioms().any(is_negative_axiom)
        || (census.negation || census.beyond_trees) && kb.exprs().any(is_negative_expr);
    // Through the top property, whatever is said of an individual can reach everything.
    can_clash && (is_used(TOP_PROPERTY) || axioms().any(|axiom| applies_to_bare_pair(kb, axiom)))
}

/// Whether `axiom` can say anything of two things that are related, and in no named class.
fn applies_to_bare_pair(kb: &Kb, axiom: &Axiom) -> bool {
    match axiom {
        Axiom::SubClass(sub, _) => !needs_name(kb, *sub),
        Axiom::Equivalent(_) | Axiom::Disjoint(_) | Axiom::DisjointUnion(..) => {
            axiom.classes().iter().any(|&side| !needs_name(kb, side))
        }
        Axiom::Domain(..) | Axiom::Range(..) | Axiom::DataDomain(..) => true,
        Axiom::NegativeFact { .. } | Axiom::Fact { .. } => false,
        _ => is_negative_axiom(axiom),
    }
}

/// Whether `class` has members only where some named class or individual has.
fn needs_name(kb: &Kb, class: ExprId) -> bool {
    match &kb[class] {
        Expr::Class(_) | Expr::Nominal(_) | Expr::Bottom => true,
        Expr::And(parts) => parts.iter().any(|&part| needs_name(kb, part)),
        Expr::Or(parts) => parts.iter().all(|&part| needs_name(kb, part)),
        Expr::Some(_, inner) | Expr::Diamond(_, inner) => needs_name(kb, *inner),
        _ => false,
    }
}
