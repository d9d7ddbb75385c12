//! The axioms and questions that this calculus cannot use in full, and why.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::index::{Relation, Roles};
use crate::kb::{
    Axiom, AxiomId, Direction, Expr, ExprId, Kb, Keyword, Name, RoleId, Sort, Term, vocabulary,
};
use crate::reason::{Gap, Limitation};

/// In the order of `axioms`.
pub fn in_axioms(kb: &Kb, axioms: &[AxiomId]) -> Vec<Gap> {
    let constructs = Constructs::new(kb);
    // Most large files are pure EL, and then no expression needs a second look.
    let is_pure = constructs.top_property.is_none()
        && (!kb.census().beyond_trees
            || kb.exprs().all(|expr| constructs.outermost(expr).is_none()));
    let used = within_elk(kb, axioms);
    let is_common = |axiom| {
        matches!(
            kb[axiom],
            Axiom::SubClass(..) | Axiom::Equivalent(_) | Axiom::Fact { .. }
        )
    };
    let uncommon: Vec<AxiomId> = used
        .iter()
        .copied()
        .filter(|&axiom| !is_common(axiom))
        .collect();
    let chains = Chains::new(kb, &used, &uncommon);

    let limitation = |axiom: &Axiom| match axiom {
        _ if let Some(keyword) = outside_elk(kb, axiom) => {
            Some(Limitation::Unsupported(Some(keyword)))
        }
        // Everything is under the top property anyway.
        Axiom::SubProperty(_, sup) if Some(*sup) == constructs.top_property => None,
        Axiom::SubProperty(..) | Axiom::Transitive(_) => constructs
            .in_axiom(axiom)
            .or_else(|| chains.limitation(axiom)),
        _ if is_pure => None,
        _ => constructs.in_axiom(axiom),
    };
    let gap = |&axiom: &AxiomId| {
        let limitation = limitation(&kb[axiom])?;
        Some(Gap { axiom, limitation })
    };
    let in_doubt = if is_pure && !kb.census().beyond_elk {
        &uncommon
    } else {
        axioms
    };
    in_doubt.iter().filter_map(gap).collect()
}

pub fn in_question(kb: &Kb, question: &Axiom) -> Option<Limitation> {
    if let Some(keyword) = outside_elk(kb, question) {
        return Some(Limitation::Unsupported(Some(keyword)));
    }

    let left_sides = match *question {
        Axiom::SubClass(sub, _) => vec![sub],
        Axiom::Domain(role, _) | Axiom::Range(role, _) | Axiom::Transitive(role)
            if kb[role].diamond.is_some() =>
        {
            return Some(Limitation::NestedOperator);
        }
        Axiom::SubProperty(ref chain, _)
            if chain.len() > 1 && chain.iter().any(|&role| kb[role].diamond.is_some()) =>
        {
            return Some(Limitation::NestedOperator);
        }
        Axiom::Fact { .. } | Axiom::Domain(..) | Axiom::Range(..) => Vec::new(),
        _ => question.classes().to_vec(),
    };
    if let Axiom::Fact { class, .. } = *question
        && let Expr::HasData(..) = kb[class]
    {
        return Some(Limitation::DataValue);
    }
    if left_sides.into_iter().any(|side| nests_operator(kb, side)) {
        return Some(Limitation::NestedOperator);
    }
    Constructs::new(kb).in_axiom(question)
}

/// The first construct in `axiom` that ELK does not have. Like ELK, this calculus leaves such an
/// axiom out whole.
pub fn outside_elk(kb: &Kb, axiom: &Axiom) -> Option<Keyword> {
    if let Axiom::Unsupported(term) = axiom {
        return unsupported_part(term);
    }
    let own = axiom.keyword_beyond_elk(kb);
    if own.is_some() || !kb.census().beyond_elk {
        return own;
    }

    let in_roles = axiom
        .roles()
        .into_iter()
        .find_map(|role| role_outside_elk(kb, role));
    in_roles.or_else(|| {
        axiom
            .classes()
            .into_iter()
            .find_map(|class| class_outside_elk(kb, class))
    })
}

/// `axioms` without those that have an expression [`outside_elk`]. Axioms of a kind that ELK does
/// not have may remain, since nothing here compiles them.
pub fn within_elk<'a>(kb: &Kb, axioms: &'a [AxiomId]) -> Cow<'a, [AxiomId]> {
    if !kb.census().beyond_elk {
        return Cow::Borrowed(axioms);
    }
    let is_within = |&axiom: &AxiomId| outside_elk(kb, &kb[axiom]).is_none();
    axioms.iter().copied().filter(is_within).collect()
}

fn role_outside_elk(kb: &Kb, role: RoleId) -> Option<Keyword> {
    (kb[role].direction == Direction::Inverse).then_some(Keyword::ObjectInverseOf)
}

fn class_outside_elk(kb: &Kb, class: ExprId) -> Option<Keyword> {
    let expr = &kb[class];
    expr.keyword_beyond_elk()
        .or_else(|| role_outside_elk(kb, expr.role()?))
        .or_else(|| {
            expr.parts()
                .iter()
                .find_map(|&part| class_outside_elk(kb, part))
        })
}

/// Whether `class` has a temporal operator anywhere but at its very top.
fn nests_operator(kb: &Kb, class: ExprId) -> bool {
    match kb[class] {
        Expr::Diamond(_, inner) => nests_operator(kb, inner),
        _ => kb.is_temporal(class),
    }
}

/// The one list of the constructs that are used only in part, for axioms and questions alike.
struct Constructs<'a> {
    kb: &'a Kb,
    top_property: Option<RoleId>,
    bottom_data_property: Option<Name>,
}

impl Constructs<'_> {
    fn new(kb: &Kb) -> Constructs<'_> {
        let name = kb.names.find(vocabulary::TOP_PROPERTY);
        let top_property = name.and_then(|name| kb.find_property(name));
        Constructs {
            kb,
            top_property,
            bottom_data_property: kb.names.find(vocabulary::BOTTOM_DATA_PROPERTY),
        }
    }

    fn in_axiom(&self, axiom: &Axiom) -> Option<Limitation> {
        let kb = self.kb;
        let is_top = |role: &RoleId| Some(*role) == self.top_property;
        match axiom {
            Axiom::Fact { class, .. } if let Expr::HasData(property, _) = kb[*class] => {
                (Some(property) == self.bottom_data_property).then_some(Limitation::DataValue)
            }
            Axiom::Fact { class, .. } if let Some((role, _)) = kb.as_has_value(*class) => {
                is_top(&role).then_some(Limitation::TopProperty)
            }
            Axiom::Equivalent(sides) | Axiom::Disjoint(sides)
                if kb.individuals_of(sides).is_some() =>
            {
                Some(Limitation::Equality)
            }
            _ if axiom.roles().iter().any(is_top) => Some(Limitation::TopProperty),
            _ => axiom.classes().iter().find_map(|&class| self.within(class)),
        }
    }

    fn within(&self, class: ExprId) -> Option<Limitation> {
        let expr = &self.kb[class];
        self.outermost(expr)
            .or_else(|| expr.parts().iter().find_map(|&part| self.within(part)))
    }

    fn outermost(&self, expr: &Expr) -> Option<Limitation> {
        match *expr {
            Expr::Or(_) => Some(Limitation::Union),
            Expr::Not(_) => Some(Limitation::Complement),
            Expr::Nominal(_) => Some(Limitation::Nominal),
            Expr::HasSelf(_) => Some(Limitation::SelfRestriction),
            Expr::HasData(..) => Some(Limitation::DataValue),
            Expr::Some(role, _) if Some(role) == self.top_property => Some(Limitation::TopProperty),
            _ => None,
        }
    }
}

/// What is needed to tell whether a chain meets a range or a temporal property.
struct Chains<'a> {
    kb: &'a Kb,
    axioms: &'a [AxiomId],
    roles: Roles,
    ranges: Vec<(RoleId, ExprId)>,
    temporal: Vec<Relation>,
}

impl<'a> Chains<'a> {
    /// `uncommon` has at least those of `axioms` that are about properties.
    fn new(kb: &'a Kb, axioms: &'a [AxiomId], uncommon: &[AxiomId]) -> Chains<'a> {
        let roles = Roles::new(kb, uncommon.iter().copied());
        let range = |&axiom: &AxiomId| match kb[axiom] {
            Axiom::Range(role, class) => Some((role, class)),
            _ => None,
        };
        let is_temporal = |&relation: &Relation| {
            let role = roles.role(relation);
            role.is_some_and(|role| kb[role].diamond.is_some())
        };
        Chains {
            kb,
            axioms,
            ranges: uncommon.iter().filter_map(range).collect(),
            temporal: roles.all().filter(is_temporal).collect(),
            roles,
        }
    }

    fn limitation(&self, axiom: &Axiom) -> Option<Limitation> {
        let (chain, result) = match axiom {
            Axiom::SubProperty(chain, result) if chain.len() > 1 => (&chain[..], *result),
            Axiom::Transitive(role) => (std::slice::from_ref(role), *role),
            _ => return None,
        };

        let meets = |&temporal: &Relation| {
            let takes_part = |&role: &RoleId| self.roles.implies(temporal, role.into());
            self.roles.implies(result.into(), temporal)
                || takes_part(&result)
                || chain.iter().any(takes_part)
        };
        if self.temporal.iter().any(meets) {
            return Some(Limitation::ChainInTime);
        }

        let present = self.ranges_of(*chain.last()?);
        let follows =
            |range: &ExprId| present.contains(range) || self.stated_above(&present).contains(range);
        if self.ranges_of(result).iter().all(follows) {
            None
        } else {
            Some(Limitation::RangeOfChain)
        }
    }

    /// The conjuncts of the ranges that `role` has or inherits.
    fn ranges_of(&self, role: RoleId) -> Vec<ExprId> {
        self.ranges
            .iter()
            .filter(|&&(sup, _)| self.roles.implies(role.into(), sup.into()))
            .flat_map(|&(_, class)| self.kb.conjuncts(class))
            .filter(|&class| class != ExprId::TOP)
            .collect()
    }

    /// The classes that `SubClassOf` axioms lead to from `classes`.
    fn stated_above(&self, classes: &[ExprId]) -> FxHashSet<ExprId> {
        let mut found: FxHashSet<ExprId> = classes.iter().copied().collect();
        let mut size = 0;
        while size < found.len() {
            size = found.len();
            for &axiom in self.axioms {
                if let Axiom::SubClass(sub, sup) = self.kb[axiom]
                    && found.contains(&sub)
                {
                    found.extend(self.kb.conjuncts(sup));
                }
            }
        }
        found
    }
}

/// The outermost constructor in `term` that the logic has no meaning for.
fn unsupported_part(term: &Term) -> Option<Keyword> {
    use Keyword as K;
    let Term::Apply(keyword, arguments) = term else {
        return None;
    };
    let is_supported = match keyword {
        K::ObjectIntersectionOf
        | K::ObjectUnionOf
        | K::ObjectComplementOf
        | K::ObjectOneOf
        | K::ObjectSomeValuesFrom
        | K::ObjectHasValue
        | K::ObjectHasSelf
        | K::DataHasValue
        | K::SubClassOf
        | K::EquivalentClasses
        | K::DisjointClasses
        | K::DisjointUnion
        | K::ClassAssertion
        | K::SubObjectPropertyOf
        | K::EquivalentObjectProperties
        | K::ObjectPropertyAssertion
        | K::TransitiveObjectProperty
        | K::ReflexiveObjectProperty
        | K::ObjectPropertyDomain
        | K::ObjectPropertyRange => true,
        other => other.sort() == Sort::Chain,
    };
    if is_supported {
        arguments.iter().find_map(unsupported_part)
    } else {
        Some(*keyword)
    }
}
