//! From parsed statements to axioms: names are resolved, times are read, expressions are interned.
//!
//! This is also where diamonds are kept off right-hand sides. There they would make the logic
//! undecidable ("Finding New Diamonds", section 2.1).

mod data;
mod expressions;
mod literals;
mod times;

pub use self::literals::{has_leading_zero, literal_from_value};
use super::Purpose;
use super::ast::{NameRef, ParsedAxiom, ParsedClass, ParsedDiamond, ParsedProperty};
use super::names::Resolver;
use crate::kb::{Axiom, Characteristic, Expr, ExprId, HasKey, Kb, Kind, Name, Role, RoleId};
use crate::syntax::{Flaw, Span, owl};

/// Where in its axiom an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InclusionSide {
    /// It is only tested for.
    Left,
    /// It is made to hold. Both sides of an equivalence count as this.
    Right,
    /// It is what `max` or `exactly` counts, or the property of `only`. That is made to hold if the
    /// restriction is on the left.
    Limited,
}

/// Adds what parsed text mentions to a knowledge base. The axiom itself is only given back, since
/// it may be a question.
pub struct Lowering<'a> {
    pub kb: &'a mut Kb,
    pub resolver: Resolver<'a>,
    side: InclusionSide,
}

impl<'a> Lowering<'a> {
    pub fn new(kb: &'a mut Kb, resolver: Resolver<'a>) -> Lowering<'a> {
        Lowering {
            kb,
            resolver,
            side: InclusionSide::Left,
        }
    }

    /// `span` is that of the whole statement, for flaws that have no narrower place.
    pub fn axiom(&mut self, axiom: &ParsedAxiom, span: &Span) -> Result<Axiom, Flaw> {
        match axiom {
            ParsedAxiom::SubClass(sub, sup) => self.sub_class(sub, sup),
            ParsedAxiom::Inclusion(sub, sup) => {
                match self.resolver.as_properties(self.kb, [sub, sup]).as_deref() {
                    Some([sub, sup]) => self.sub_property(std::slice::from_ref(sub), sup),
                    _ => self.sub_class(sub, sup),
                }
            }
            ParsedAxiom::Equivalent(sides) => self.equivalent(sides),
            ParsedAxiom::Disjoint(sides) => match self.resolver.as_properties(self.kb, sides) {
                Some(properties) => self.disjoint_properties(&properties),
                None => self.classes(sides).map(Axiom::Disjoint),
            },
            ParsedAxiom::DisjointUnion(whole, parts) => self.on_right(|this| {
                let whole = this.class(whole)?;
                let parts = this.classes(parts)?;
                Ok(Axiom::DisjointUnion(whole, this.kb.expr(Expr::Or(parts))))
            }),
            ParsedAxiom::SubProperty(chain, sup) => self.sub_property(chain, sup),
            ParsedAxiom::EquivalentProperties(properties) => self.equivalent_properties(properties),
            ParsedAxiom::DisjointProperties(properties) => self.disjoint_properties(properties),
            ParsedAxiom::Inverse(first, second) => self.on_right(|this| {
                let roles = [this.role(first)?, this.role(second)?];
                Ok(Axiom::InverseProperties(roles.into_iter().collect()))
            }),
            ParsedAxiom::Characteristic(characteristic, property) => {
                self.characteristic(*characteristic, property)
            }
            ParsedAxiom::HasKey(class, properties) => {
                self.on_right(|this| this.key(class, properties))
            }
            ParsedAxiom::Transitive(property) => {
                self.on_right(|this| this.role(property).map(Axiom::Transitive))
            }
            ParsedAxiom::Reflexive(property) => {
                self.on_right(|this| this.role(property).map(Axiom::Reflexive))
            }
            ParsedAxiom::Domain(property, class) => self.domain(property, class),
            ParsedAxiom::Range(property, range) => self.range(property, range),
            ParsedAxiom::Closed(diamond, name) => self.closed(diamond, name),
            ParsedAxiom::Fact(fact) => {
                let individual = self.name(&fact.subject, Kind::Individual)?;
                let class = self.asserted_class(&fact.class)?;
                let when = self.when(&fact.periods)?;
                Ok(Axiom::Fact {
                    individual,
                    class,
                    when,
                })
            }
            ParsedAxiom::NegativeFact(subject, class) => Ok(Axiom::NegativeFact {
                individual: self.name(subject, Kind::Individual)?,
                class: self.class(class)?,
            }),
            ParsedAxiom::Functional(keyword, terms) => {
                let terms = self.terms(terms)?;
                owl::axiom(self.kb, *keyword, &terms)
                    .map_err(|message| Flaw::new(span.clone(), message))
            }
        }
    }

    /// The class of a fact.
    pub fn asserted_class(&mut self, class: &ParsedClass) -> Result<ExprId, Flaw> {
        self.on_right(|this| this.class(class))
    }

    /// A property in the class of a fact.
    pub fn asserted_role(&mut self, property: &ParsedProperty) -> Result<RoleId, Flaw> {
        self.on_right(|this| this.role(property))
    }

    fn on_right<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T, Flaw>) -> Result<T, Flaw> {
        self.on_side(InclusionSide::Right, lower)
    }

    fn on_side<T>(
        &mut self,
        side: InclusionSide,
        lower: impl FnOnce(&mut Self) -> Result<T, Flaw>,
    ) -> Result<T, Flaw> {
        let outer = std::mem::replace(&mut self.side, side);
        let lowered = lower(self);
        self.side = outer;
        lowered
    }

    fn equivalent(&mut self, sides: &[ParsedClass]) -> Result<Axiom, Flaw> {
        if let Some((name, definition)) = self.resolver.as_datatype_definition(self.kb, sides) {
            let datatype = self.datatype(name)?;
            let range = self.data_range(definition, &name.span)?;
            return Ok(Axiom::DatatypeDefinition(datatype, range));
        }
        match self.resolver.as_properties(self.kb, sides) {
            Some(properties) => self.equivalent_properties(&properties),
            None => self.on_right(|this| this.classes(sides).map(Axiom::Equivalent)),
        }
    }

    fn sub_class(&mut self, sub: &ParsedClass, sup: &ParsedClass) -> Result<Axiom, Flaw> {
        let sub = self.class(sub)?;
        let sup = self.on_right(|this| this.class(sup))?;
        Ok(Axiom::SubClass(sub, sup))
    }

    fn sub_property(
        &mut self,
        chain: &[ParsedProperty],
        sup: &ParsedProperty,
    ) -> Result<Axiom, Flaw> {
        if let [sub] = chain
            && self.resolver.are_data(self.kb, [sub, sup])
        {
            return Ok(Axiom::SubDataProperty(
                self.data_property(sub)?,
                self.data_property(sup)?,
            ));
        }

        let chain = self.roles(chain)?;
        let sup = self.on_right(|this| this.role(sup))?;
        Ok(Axiom::SubProperty(chain, sup))
    }

    fn equivalent_properties(&mut self, properties: &[ParsedProperty]) -> Result<Axiom, Flaw> {
        if self.resolver.are_data(self.kb, properties) {
            return self
                .data_properties(properties)
                .map(Axiom::EquivalentDataProperties);
        }
        self.on_right(|this| this.roles(properties).map(Axiom::EquivalentProperties))
    }

    fn disjoint_properties(&mut self, properties: &[ParsedProperty]) -> Result<Axiom, Flaw> {
        if self.resolver.are_data(self.kb, properties) {
            return self
                .data_properties(properties)
                .map(Axiom::DisjointDataProperties);
        }
        self.on_right(|this| this.roles(properties).map(Axiom::DisjointProperties))
    }

    fn characteristic(
        &mut self,
        characteristic: Characteristic,
        property: &ParsedProperty,
    ) -> Result<Axiom, Flaw> {
        if characteristic == Characteristic::Functional
            && self.resolver.are_data(self.kb, [property])
        {
            return self.data_property(property).map(Axiom::FunctionalData);
        }
        let role = self.on_right(|this| this.role(property))?;
        Ok(Axiom::Characteristic(characteristic, role))
    }

    fn domain(&mut self, property: &ParsedProperty, class: &ParsedClass) -> Result<Axiom, Flaw> {
        let lower_class = |this: &mut Self| this.on_right(|this| this.class(class));
        if self.resolver.are_data(self.kb, [property]) {
            Ok(Axiom::DataDomain(
                self.data_property(property)?,
                lower_class(self)?,
            ))
        } else {
            Ok(Axiom::Domain(self.role(property)?, lower_class(self)?))
        }
    }

    fn range(&mut self, property: &ParsedProperty, range: &ParsedClass) -> Result<Axiom, Flaw> {
        if self.resolver.restricts_data(self.kb, property, Some(range)) {
            let name = self.data_property(property)?;
            return Ok(Axiom::DataRange(
                name,
                self.data_range(range, &property.span)?,
            ));
        }
        self.on_right(|this| Ok(Axiom::Range(this.role(property)?, this.class(range)?)))
    }

    fn key(&mut self, class: &ParsedClass, properties: &[ParsedProperty]) -> Result<Axiom, Flaw> {
        let (data, objects): (Vec<_>, Vec<_>) = properties
            .iter()
            .cloned()
            .partition(|property| self.resolver.are_data(self.kb, [property]));
        Ok(Axiom::HasKey(Box::new(HasKey {
            class: self.class(class)?,
            roles: self.roles(&objects)?,
            data_properties: self.data_properties(&data)?,
        })))
    }

    fn closed(&mut self, diamond: &ParsedDiamond, name: &NameRef) -> Result<Axiom, Flaw> {
        let diamond = self.diamond(diamond)?;
        if self.resolver.is_property(self.kb, name) {
            let role = Role {
                diamond: Some(diamond),
                ..Role::plain(self.name(name, Kind::Property)?)
            };
            Ok(Axiom::ClosedProperty(self.kb.role(role)))
        } else {
            let class = self.named_class(name)?;
            Ok(Axiom::ClosedClass(
                self.kb.expr(Expr::Diamond(diamond, class)),
            ))
        }
    }

    pub fn name(&mut self, name: &NameRef, kind: Kind) -> Result<Name, Flaw> {
        self.resolver.resolve(self.kb, name, Some(kind))
    }

    /// A question may have a diamond on either side, since nothing in it is made to hold.
    fn check_diamond_is_allowed(&self, span: &Span) -> Result<(), Flaw> {
        if self.side == InclusionSide::Left || self.resolver.purpose == Purpose::Question {
            return Ok(());
        }
        let message = if self.side == InclusionSide::Limited {
            "a temporal operator may not stand in `max` or `exactly`, or on the property of `only`"
        } else {
            "a temporal operator may stand only on the left of `SubClassOf` or `SubPropertyOf`"
        };
        let hint = "anywhere else it makes the logic undecidable; \
                    name the class instead: `past A SubClassOf HadA`";
        Err(Flaw::new(span.clone(), message).hint(hint))
    }
}
