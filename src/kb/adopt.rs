//! Carries an axiom from one knowledge base into another, by the IRIs of its names.

use super::{
    Axiom, DataRange, DataRangeId, Expr, ExprId, Facet, HasKey, Id, Kb, Kind, Literal, LiteralId,
    Name, Operands, Role, RoleId, Term,
};

impl Kb {
    /// `axiom`, whose ids are those of `from`, in the ids of this knowledge base.
    pub fn adopt(&mut self, from: &Kb, axiom: &Axiom) -> Axiom {
        Adoption { from, into: self }.axiom(axiom)
    }

    /// The name here of what `from` calls `name`.
    pub fn counterpart(&self, from: &Kb, name: Name) -> Option<Name> {
        if name.index() < self.names.shared_with(&from.names) {
            return Some(name);
        }
        let iri = from.names.iri(name);
        // Two states of one knowledge base mostly number their names alike.
        let same_id = name.index() < self.names.count() && self.names.iri(name) == iri;
        if same_id {
            Some(name)
        } else {
            self.names.find(iri)
        }
    }
}

/// Each method takes an id or a value of `from` and gives the same thing in `into`.
struct Adoption<'a> {
    from: &'a Kb,
    into: &'a mut Kb,
}

impl Adoption<'_> {
    fn axiom(&mut self, axiom: &Axiom) -> Axiom {
        match *axiom {
            Axiom::SubClass(sub, sup) => Axiom::SubClass(self.expr(sub), self.expr(sup)),
            Axiom::Equivalent(ref classes) => Axiom::Equivalent(self.each(classes, Self::expr)),
            Axiom::Disjoint(ref classes) => Axiom::Disjoint(self.each(classes, Self::expr)),
            Axiom::DisjointUnion(whole, union) => {
                Axiom::DisjointUnion(self.expr(whole), self.expr(union))
            }
            Axiom::SubProperty(ref chain, sup) => Axiom::SubProperty(
                chain.iter().map(|&role| self.role(role)).collect(),
                self.role(sup),
            ),
            Axiom::EquivalentProperties(ref roles) => {
                Axiom::EquivalentProperties(self.each(roles, Self::role))
            }
            Axiom::InverseProperties(ref roles) => {
                Axiom::InverseProperties(self.each(roles, Self::role))
            }
            Axiom::DisjointProperties(ref roles) => {
                Axiom::DisjointProperties(self.each(roles, Self::role))
            }
            Axiom::Transitive(role) => Axiom::Transitive(self.role(role)),
            Axiom::Reflexive(role) => Axiom::Reflexive(self.role(role)),
            Axiom::Characteristic(characteristic, role) => {
                Axiom::Characteristic(characteristic, self.role(role))
            }
            Axiom::Domain(role, class) => Axiom::Domain(self.role(role), self.expr(class)),
            Axiom::Range(role, class) => Axiom::Range(self.role(role), self.expr(class)),
            Axiom::ClosedClass(class) => Axiom::ClosedClass(self.expr(class)),
            Axiom::ClosedProperty(role) => Axiom::ClosedProperty(self.role(role)),
            Axiom::Fact {
                individual,
                class,
                when,
            } => Axiom::Fact {
                individual: self.entity(individual, Kind::Individual),
                class: self.expr(class),
                when: self.into.when(self.from[when].clone()),
            },
            Axiom::NegativeFact { individual, class } => Axiom::NegativeFact {
                individual: self.entity(individual, Kind::Individual),
                class: self.expr(class),
            },
            Axiom::SubDataProperty(sub, sup) => {
                Axiom::SubDataProperty(self.data_property(sub), self.data_property(sup))
            }
            Axiom::EquivalentDataProperties(ref names) => {
                Axiom::EquivalentDataProperties(self.each(names, Self::data_property))
            }
            Axiom::DisjointDataProperties(ref names) => {
                Axiom::DisjointDataProperties(self.each(names, Self::data_property))
            }
            Axiom::DataDomain(property, class) => {
                Axiom::DataDomain(self.data_property(property), self.expr(class))
            }
            Axiom::DataRange(property, range) => {
                Axiom::DataRange(self.data_property(property), self.data_range(range))
            }
            Axiom::FunctionalData(property) => Axiom::FunctionalData(self.data_property(property)),
            Axiom::DatatypeDefinition(datatype, range) => Axiom::DatatypeDefinition(
                self.entity(datatype, Kind::Datatype),
                self.data_range(range),
            ),
            Axiom::HasKey(ref key) => Axiom::HasKey(Box::new(HasKey {
                class: self.expr(key.class),
                roles: self.each(&key.roles, Self::role),
                data_properties: self.each(&key.data_properties, Self::data_property),
            })),
            Axiom::Unsupported(ref term) => Axiom::Unsupported(Box::new(self.term(term))),
        }
    }

    fn each<T: Copy>(&mut self, items: &[T], adopt: fn(&mut Self, T) -> T) -> Operands<T> {
        items.iter().map(|&item| adopt(self, item)).collect()
    }

    fn name(&mut self, name: Name) -> Name {
        let own = self.into.names.intern(self.from.names.iri(name));
        if self.into.names.label(own).is_none()
            && let Some(label) = self.from.names.label(name)
        {
            self.into.names.add_label(own, label, None);
        }
        own
    }

    fn entity(&mut self, name: Name, kind: Kind) -> Name {
        let own = self.name(name);
        self.into.declare(own, kind);
        own
    }

    fn data_property(&mut self, name: Name) -> Name {
        self.entity(name, Kind::DataProperty)
    }

    fn role(&mut self, role: RoleId) -> RoleId {
        let role = Role {
            name: self.name(self.from[role].name),
            ..self.from[role]
        };
        self.into.role(role)
    }

    fn literal(&mut self, literal: &Literal) -> Literal {
        Literal {
            datatype: literal.datatype.map(|datatype| self.name(datatype)),
            ..literal.clone()
        }
    }

    fn value(&mut self, value: LiteralId) -> LiteralId {
        let literal = self.literal(&self.from[value]);
        self.into.literal(literal)
    }

    fn data_range(&mut self, range: DataRangeId) -> DataRangeId {
        let own = match self.from[range] {
            DataRange::Datatype(name) => DataRange::Datatype(self.name(name)),
            DataRange::Restriction(name, ref facets) => DataRange::Restriction(
                self.name(name),
                facets.iter().map(|&facet| self.facet(facet)).collect(),
            ),
            DataRange::OneOf(ref values) => DataRange::OneOf(self.each(values, Self::value)),
            DataRange::And(ref parts) => DataRange::And(self.each(parts, Self::data_range)),
            DataRange::Or(ref parts) => DataRange::Or(self.each(parts, Self::data_range)),
            DataRange::Not(inner) => DataRange::Not(self.data_range(inner)),
        };
        self.into.data_range(own)
    }

    fn facet(&mut self, facet: Facet) -> Facet {
        Facet {
            name: self.name(facet.name),
            value: self.value(facet.value),
        }
    }

    fn expr(&mut self, expr: ExprId) -> ExprId {
        let from = self.from;
        let own = match from[expr] {
            Expr::Top | Expr::Bottom => return expr,
            Expr::Class(name) => {
                let name = self.name(name);
                return self.into.class(name);
            }
            Expr::Nominal(name) => {
                let name = self.name(name);
                return self.into.nominal(name);
            }
            Expr::And(ref parts) => Expr::And(self.each(parts, Self::expr)),
            Expr::Or(ref parts) => Expr::Or(self.each(parts, Self::expr)),
            Expr::Not(inner) => Expr::Not(self.expr(inner)),
            Expr::Some(role, filler) => Expr::Some(self.role(role), self.expr(filler)),
            Expr::HasSelf(role) => Expr::HasSelf(self.role(role)),
            Expr::Only(role, filler) => Expr::Only(self.role(role), self.expr(filler)),
            Expr::Count(cardinality, role, filler) => {
                Expr::Count(cardinality, self.role(role), self.expr(filler))
            }
            Expr::HasData(property, value) => {
                Expr::HasData(self.data_property(property), self.value(value))
            }
            Expr::DataSome(property, range) => {
                Expr::DataSome(self.data_property(property), self.data_range(range))
            }
            Expr::DataOnly(property, range) => {
                Expr::DataOnly(self.data_property(property), self.data_range(range))
            }
            Expr::DataCount(cardinality, property, range) => Expr::DataCount(
                cardinality,
                self.data_property(property),
                self.data_range(range),
            ),
            Expr::Diamond(diamond, inner) => Expr::Diamond(diamond, self.expr(inner)),
            Expr::Modal(modality, inner) => Expr::Modal(modality, self.expr(inner)),
        };
        self.into.expr(own)
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &Term) -> Term {
        match term {
            Term::Name(name) => Term::Name(self.name(*name)),
            Term::Literal(literal) => Term::Literal(self.literal(literal)),
            Term::Number(_) => term.clone(),
            Term::Apply(keyword, terms) => Term::Apply(*keyword, self.terms(terms)),
            Term::List(terms) => Term::List(self.terms(terms)),
        }
    }
}
