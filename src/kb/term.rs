//! OWL 2 in its structural form. Every OWL syntax is read into terms, and an axiom
//! that the knowledge base has no form for, such as a rule, stays one.

use super::{Literal, Name};

/// A tree in the shape of OWL functional syntax: `SubClassOf(A B)` is `Apply(SubClassOf, [A, B])`.
///
/// The type does not ensure that the arguments suit the keyword; [`Keyword::argument`] tells.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// An IRI. An anonymous individual is a name that starts with `_:`.
    Name(Name),
    Literal(Literal),
    /// The bound of a cardinality restriction.
    Number(u64),
    Apply(Keyword, Vec<Term>),
    /// The bracketed lists of `HasKey`.
    List(Vec<Term>),
}

impl Term {
    /// Visits the names in the term, with repeats and without Thing and Nothing.
    pub fn names(&self, visit: &mut impl FnMut(Name)) {
        match self {
            Term::Name(name) if !name.is_built_in() => visit(*name),
            Term::Apply(_, terms) | Term::List(terms) => {
                for term in terms {
                    term.names(visit);
                }
            }
            _ => {}
        }
    }
}

/// What a term stands for, or what a place in a term takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Axiom,
    /// A declaration, an import, or an axiom about annotations.
    Metadata,
    Entity,
    Class,
    Property,
    /// A property, or a chain of them.
    Chain,
    DataProperty,
    DataRange,
    Individual,
    Literal,
    Number,
    Iri,
    List,
    RulePart,
    Any,
}

/// What may follow the arguments that a keyword requires.
#[derive(Clone, Copy, Debug)]
enum FurtherArguments {
    Optional(Sort),
    Many(Sort),
}

/// Declares [`Keyword`] from lines of the form `Name(required sorts) Many(sort) -> own sort;`.
macro_rules! keywords {
    (@further) => { None };
    (@further $further:ident $sort:ident) => { Some(FurtherArguments::$further(Sort::$sort)) };
    ($($name:ident($($argument:ident),*) $($further:ident($rest:ident))? -> $sort:ident;)*) => {
        /// The constructors of OWL functional syntax, and those of SWRL rules.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Keyword { $($name),* }

        impl Keyword {
            pub const ALL: &[Keyword] = &[$(Keyword::$name),*];

            pub fn from_word(word: &str) -> Option<Keyword> {
                match word { $(stringify!($name) => Some(Keyword::$name),)* _ => None }
            }

            #[inline]
            pub fn word(self) -> &'static str {
                match self { $(Keyword::$name => stringify!($name)),* }
            }

            pub fn sort(self) -> Sort {
                match self { $(Keyword::$name => Sort::$sort),* }
            }

            /// The arguments that must be there, after any annotations.
            pub fn required(self) -> &'static [Sort] {
                match self { $(Keyword::$name => &[$(Sort::$argument),*]),* }
            }

            fn further(self) -> Option<FurtherArguments> {
                match self { $(Keyword::$name => keywords!(@further $($further $rest)?)),* }
            }
        }
    };
}

impl Keyword {
    /// What the argument at `position` must be; None past the last that is allowed.
    pub fn argument(self, position: usize) -> Option<Sort> {
        let required = self.required();
        if let Some(&sort) = required.get(position) {
            return Some(sort);
        }
        match self.further() {
            Some(FurtherArguments::Many(sort)) => Some(sort),
            Some(FurtherArguments::Optional(sort)) if position == required.len() => Some(sort),
            _ => None,
        }
    }
}

// Lists of one member are accepted where the standard asks for two, since editors write them.
keywords! {
    Class(Class) -> Entity;
    ObjectProperty(Property) -> Entity;
    DataProperty(DataProperty) -> Entity;
    AnnotationProperty(Iri) -> Entity;
    NamedIndividual(Individual) -> Entity;
    Datatype(DataRange) -> Entity;
    ObjectInverseOf(Property) -> Property;
    ObjectPropertyChain(Property, Property) Many(Property) -> Chain;
    DataIntersectionOf(DataRange) Many(DataRange) -> DataRange;
    DataUnionOf(DataRange) Many(DataRange) -> DataRange;
    DataComplementOf(DataRange) -> DataRange;
    DataOneOf(Literal) Many(Literal) -> DataRange;
    DatatypeRestriction(DataRange, Any) Many(Any) -> DataRange;
    ObjectIntersectionOf(Class) Many(Class) -> Class;
    ObjectUnionOf(Class) Many(Class) -> Class;
    ObjectComplementOf(Class) -> Class;
    ObjectOneOf(Individual) Many(Individual) -> Class;
    ObjectSomeValuesFrom(Property, Class) -> Class;
    ObjectAllValuesFrom(Property, Class) -> Class;
    ObjectHasValue(Property, Individual) -> Class;
    ObjectHasSelf(Property) -> Class;
    ObjectMinCardinality(Number, Property) Optional(Class) -> Class;
    ObjectMaxCardinality(Number, Property) Optional(Class) -> Class;
    ObjectExactCardinality(Number, Property) Optional(Class) -> Class;
    DataSomeValuesFrom(DataProperty, DataRange) Many(DataRange) -> Class;
    DataAllValuesFrom(DataProperty, DataRange) Many(DataRange) -> Class;
    DataHasValue(DataProperty, Literal) -> Class;
    DataMinCardinality(Number, DataProperty) Optional(DataRange) -> Class;
    DataMaxCardinality(Number, DataProperty) Optional(DataRange) -> Class;
    DataExactCardinality(Number, DataProperty) Optional(DataRange) -> Class;
    SubClassOf(Class, Class) -> Axiom;
    EquivalentClasses(Class) Many(Class) -> Axiom;
    DisjointClasses(Class) Many(Class) -> Axiom;
    DisjointUnion(Class, Class) Many(Class) -> Axiom;
    SubObjectPropertyOf(Chain, Property) -> Axiom;
    EquivalentObjectProperties(Property) Many(Property) -> Axiom;
    DisjointObjectProperties(Property) Many(Property) -> Axiom;
    InverseObjectProperties(Property, Property) -> Axiom;
    ObjectPropertyDomain(Property, Class) -> Axiom;
    ObjectPropertyRange(Property, Class) -> Axiom;
    FunctionalObjectProperty(Property) -> Axiom;
    InverseFunctionalObjectProperty(Property) -> Axiom;
    ReflexiveObjectProperty(Property) -> Axiom;
    IrreflexiveObjectProperty(Property) -> Axiom;
    SymmetricObjectProperty(Property) -> Axiom;
    AsymmetricObjectProperty(Property) -> Axiom;
    TransitiveObjectProperty(Property) -> Axiom;
    SubDataPropertyOf(DataProperty, DataProperty) -> Axiom;
    EquivalentDataProperties(DataProperty) Many(DataProperty) -> Axiom;
    DisjointDataProperties(DataProperty) Many(DataProperty) -> Axiom;
    DataPropertyDomain(DataProperty, Class) -> Axiom;
    DataPropertyRange(DataProperty, DataRange) -> Axiom;
    FunctionalDataProperty(DataProperty) -> Axiom;
    DatatypeDefinition(DataRange, DataRange) -> Axiom;
    HasKey(Class, List, List) -> Axiom;
    SameIndividual(Individual) Many(Individual) -> Axiom;
    DifferentIndividuals(Individual) Many(Individual) -> Axiom;
    ClassAssertion(Class, Individual) -> Axiom;
    ObjectPropertyAssertion(Property, Individual, Individual) -> Axiom;
    NegativeObjectPropertyAssertion(Property, Individual, Individual) -> Axiom;
    DataPropertyAssertion(DataProperty, Individual, Literal) -> Axiom;
    NegativeDataPropertyAssertion(DataProperty, Individual, Literal) -> Axiom;
    DLSafeRule(RulePart, RulePart) -> Axiom;
    Body() Many(RulePart) -> RulePart;
    Head() Many(RulePart) -> RulePart;
    Variable(Iri) -> RulePart;
    ClassAtom(Class, Any) -> RulePart;
    DataRangeAtom(DataRange, Any) -> RulePart;
    ObjectPropertyAtom(Property, Any, Any) -> RulePart;
    DataPropertyAtom(DataProperty, Any, Any) -> RulePart;
    BuiltInAtom(Iri) Many(Any) -> RulePart;
    SameIndividualAtom(Any, Any) -> RulePart;
    DifferentIndividualsAtom(Any, Any) -> RulePart;
    Declaration(Entity) -> Metadata;
    Import(Iri) -> Metadata;
    Annotation(Iri, Any) -> Metadata;
    AnnotationAssertion(Iri, Iri, Any) -> Metadata;
    SubAnnotationPropertyOf(Iri, Iri) -> Metadata;
    AnnotationPropertyDomain(Iri, Iri) -> Metadata;
    AnnotationPropertyRange(Iri, Iri) -> Metadata;
}
