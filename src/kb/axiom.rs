//! Axioms as the user wrote them, before any normalisation.

use smallvec::{SmallVec, smallvec};

use super::arena::id_type;
use super::{DataRangeId, Expr, ExprId, Kb, Name, Operands, Role, RoleId, Term};
use crate::time::Diamond;

id_type! {
    /// An axiom of a [`Kb`]. Ids follow the order in which axioms were first stated.
    AxiomId
}

id_type! {
    /// The set of times at which a fact is stated to hold.
    When
}

impl When {
    pub const ALWAYS: When = When(0);
}

/// One statement of the ontology, or one fact, in the form in which it was written.
///
/// Two axioms are equal if they differ at most in the order of [`Operands`]. To be held here is
/// not to be used: the reasoner decides which axioms lie within its logic. Below, `C` and `D` are
/// class expressions, `r` and `s` roles, and `◇` a [`Diamond`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    /// `C ⊑ D`, a general concept inclusion.
    SubClass(ExprId, ExprId),
    /// `C ≡ D ≡ …`. Over nominals alone, this is `SameIndividual`.
    Equivalent(Operands<ExprId>),
    /// `C ⊓ D ⊑ ⊥` for every two. Over nominals alone, this is `DifferentIndividuals`.
    Disjoint(Operands<ExprId>),
    /// A class, and the union of disjoint parts that it equals.
    DisjointUnion(ExprId, ExprId),
    /// `r₁ ∘ … ∘ rₙ ⊑ s`, a role inclusion. The chain has one role or more.
    SubProperty(SmallVec<[RoleId; 2]>, RoleId),
    /// `r ≡ s ≡ …`
    EquivalentProperties(Operands<RoleId>),
    /// `r ∘ r ⊑ r`
    Transitive(RoleId),
    /// `⊤ ⊑ ∃r.Self`
    Reflexive(RoleId),
    /// `r ≡ s⁻`. There are always two.
    InverseProperties(Operands<RoleId>),
    /// `r ⊓ s ⊑ ⊥` for every two.
    DisjointProperties(Operands<RoleId>),
    Characteristic(Characteristic, RoleId),
    /// `∃r.⊤ ⊑ C`
    Domain(RoleId, ExprId),
    /// `⊤ ⊑ ∀r.C`
    Range(RoleId, ExprId),
    /// `◇A ⊑ A`, from a short form such as `Rigid: A`. It holds the expression `◇A`.
    ClosedClass(ExprId),
    /// `◇r ⊑ r`, likewise. It holds the role `◇r`.
    ClosedProperty(RoleId),
    /// `C(a)` at some times. `a r b` has the class `r value b`, and `a p = 3` has `p value 3`.
    Fact {
        individual: Name,
        class: ExprId,
        when: When,
    },
    /// `¬C(a)`, a negative property assertion. The class is `r value b` or `p value 3`.
    NegativeFact {
        individual: Name,
        class: ExprId,
    },
    /// `p ⊑ q`, for data properties.
    SubDataProperty(Name, Name),
    EquivalentDataProperties(Operands<Name>),
    DisjointDataProperties(Operands<Name>),
    DataDomain(Name, ExprId),
    DataRange(Name, DataRangeId),
    FunctionalData(Name),
    DatatypeDefinition(Name, DataRangeId),
    HasKey(Box<HasKey>),
    /// A rule, or an axiom with a data range over several properties. It is listed and never used.
    Unsupported(Box<Term>),
}

/// What an axiom can say of one property, beyond the EL profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Symmetric,
    Asymmetric,
    Irreflexive,
}

/// Named members of `class` are the same if they agree on all these properties.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HasKey {
    pub class: ExprId,
    pub roles: Operands<RoleId>,
    pub data_properties: Operands<Name>,
}

impl Axiom {
    /// The outermost class expressions.
    #[inline]
    pub fn classes(&self) -> SmallVec<[ExprId; 4]> {
        match self {
            Axiom::SubClass(a, b) | Axiom::DisjointUnion(a, b) => smallvec![*a, *b],
            Axiom::Equivalent(classes) | Axiom::Disjoint(classes) => SmallVec::from_slice(classes),
            Axiom::Domain(_, class)
            | Axiom::Range(_, class)
            | Axiom::ClosedClass(class)
            | Axiom::DataDomain(_, class)
            | Axiom::NegativeFact { class, .. }
            | Axiom::Fact { class, .. } => smallvec![*class],
            Axiom::HasKey(key) => smallvec![key.class],
            _ => SmallVec::new(),
        }
    }

    /// The properties that stand outside any class expression.
    pub fn roles(&self) -> SmallVec<[RoleId; 4]> {
        match self {
            Axiom::SubProperty(chain, sup) => chain.iter().copied().chain([*sup]).collect(),
            Axiom::EquivalentProperties(roles)
            | Axiom::InverseProperties(roles)
            | Axiom::DisjointProperties(roles) => SmallVec::from_slice(roles),
            Axiom::HasKey(key) => SmallVec::from_slice(&key.roles),
            Axiom::Transitive(role)
            | Axiom::Reflexive(role)
            | Axiom::Domain(role, _)
            | Axiom::Range(role, _)
            | Axiom::Characteristic(_, role)
            | Axiom::ClosedProperty(role) => smallvec![*role],
            _ => SmallVec::new(),
        }
    }

    /// The data properties that stand outside any class expression.
    pub fn data_properties(&self) -> SmallVec<[Name; 4]> {
        match self {
            Axiom::SubDataProperty(sub, sup) => smallvec![*sub, *sup],
            Axiom::EquivalentDataProperties(names) | Axiom::DisjointDataProperties(names) => {
                SmallVec::from_slice(names)
            }
            Axiom::DataDomain(name, _)
            | Axiom::DataRange(name, _)
            | Axiom::FunctionalData(name) => smallvec![*name],
            Axiom::HasKey(key) => SmallVec::from_slice(&key.data_properties),
            _ => SmallVec::new(),
        }
    }

    /// The class that this says is unsatisfiable.
    pub fn empties(&self) -> Option<ExprId> {
        if let Axiom::SubClass(class, ExprId::BOTTOM) = *self {
            Some(class)
        } else {
            None
        }
    }

    pub fn is_timed_fact(&self) -> bool {
        matches!(self, Axiom::Fact { when, .. } if *when != When::ALWAYS)
    }
}

impl Kb {
    /// The inclusion between two named classes, or else two properties. For a property,
    /// Nothing stands for having no pairs and Thing for no constraint.
    pub fn subsumption(&self, sub: Name, sup: Name) -> Axiom {
        let sup_class = self.names.class(sup);
        if let Some(sub) = self.names.class(sub)
            && let Some(sup) = sup_class
        {
            return Axiom::SubClass(sub, sup);
        }

        let Some(sub) = self.find_property(sub) else {
            return Axiom::SubClass(ExprId::BOTTOM, ExprId::TOP);
        };
        match self.find_property(sup) {
            Some(sup) => Axiom::SubProperty(smallvec![sub], sup),
            None => Axiom::Domain(sub, sup_class.unwrap_or(ExprId::TOP)),
        }
    }

    /// The equivalence of two named classes, or else two properties.
    pub fn equivalence(&self, one: Name, other: Name) -> Axiom {
        if let (Some(one), Some(other)) = (self.names.class(one), self.names.class(other)) {
            return Axiom::Equivalent([one, other].into_iter().collect());
        }
        let properties = [one, other].map(|name| self.find_property(name));
        Axiom::EquivalentProperties(properties.into_iter().flatten().collect())
    }

    /// The axiom that says that the class or property `name` is closed under `diamond`.
    pub fn closure(&mut self, name: Name, diamond: Diamond) -> Option<Axiom> {
        if !name.is_built_in()
            && let Some(class) = self.names.class(name)
        {
            return Some(Axiom::ClosedClass(self.expr(Expr::Diamond(diamond, class))));
        }

        self.find_property(name)?;
        let role = self.role(Role {
            diamond: Some(diamond),
            ..Role::plain(name)
        });
        Some(Axiom::ClosedProperty(role))
    }

    /// Visits the signature of `axiom`, with repeats and without Thing and Nothing.
    pub fn axiom_names(&self, axiom: &Axiom, visit: &mut impl FnMut(Name)) {
        match axiom {
            Axiom::Fact { individual, .. } | Axiom::NegativeFact { individual, .. } => {
                visit(*individual);
            }
            Axiom::DataRange(_, range) => self.data_range_names(*range, visit),
            Axiom::DatatypeDefinition(name, range) => {
                visit(*name);
                self.data_range_names(*range, visit);
            }
            Axiom::Unsupported(term) => term.names(visit),
            _ => {}
        }
        for role in axiom.roles() {
            visit(self[role].name);
        }
        for name in axiom.data_properties() {
            visit(name);
        }
        for class in axiom.classes() {
            self.expr_names(class, visit);
        }
    }
}
