//! Statements as parsed, with names, times and values still as they were written.
//!
//! The parser does not know what kind of entity a name is. Where the text alone cannot tell a
//! class from a property or a data range, it gives a [`ParsedClass`] and lowering decides.

use crate::kb::{Cardinality, Characteristic, Direction, Keyword, Kind, Modality};
use crate::syntax::{Flaw, Span, WrittenName};
use crate::time::Diamond;

/// One occurrence of a name in the text.
#[derive(Clone, Debug)]
pub struct NameRef {
    pub written: WrittenName,
    pub span: Span,
}

/// A number, date or length, whose meaning depends on the kind of time.
#[derive(Clone, Debug)]
pub struct Scalar {
    pub text: String,
    pub span: Span,
}

/// What becomes a literal: `13.2`, `2019-03-04`, `"high"`, `"Herz"@de` or `"3"^^xsd:byte`.
#[derive(Clone, Debug)]
pub enum ParsedValue {
    Bare(Scalar),
    Quoted {
        text: String,
        datatype: Option<NameRef>,
        language: Option<String>,
    },
}

/// What becomes a [`Diamond`], once the clock is there to read a length.
#[derive(Clone, Debug)]
pub enum ParsedDiamond {
    Plain(Diamond),
    /// `between[180d]`
    Within(Scalar),
}

/// A name under any number of diamonds and inverses, in the place of a property.
#[derive(Clone, Debug)]
pub struct ParsedProperty {
    /// The innermost first.
    pub diamonds: Vec<ParsedDiamond>,
    pub direction: Direction,
    pub name: NameRef,
    /// Written `p[]`, which makes it a data property whatever else it is.
    pub is_marked: bool,
    pub span: Span,
}

impl ParsedProperty {
    /// Whether it has an operator, as only an object property can.
    pub fn is_complex(&self) -> bool {
        !self.diamonds.is_empty() || self.is_inverse()
    }

    pub fn is_inverse(&self) -> bool {
        self.direction == Direction::Inverse
    }

    /// For a data property.
    pub fn check_is_simple(&self) -> Result<(), Flaw> {
        let message = if !self.diamonds.is_empty() {
            "a data property takes no temporal operator"
        } else if self.is_inverse() {
            "a data property has no inverse"
        } else {
            return Ok(());
        };
        Err(Flaw::new(self.span.clone(), message))
    }

    pub fn invert(&mut self) {
        self.direction = self.direction.opposite();
    }
}

impl From<NameRef> for ParsedProperty {
    fn from(name: NameRef) -> ParsedProperty {
        ParsedProperty {
            diamonds: Vec::new(),
            direction: Direction::Forward,
            is_marked: false,
            span: name.span.clone(),
            name,
        }
    }
}

/// What a restriction asks of the successors by its property.
#[derive(Clone, Copy, Debug)]
pub enum Quantifier {
    Some,
    Only,
    Count(Cardinality),
}

/// `> 500` or `minLength 3`, with the facet by its IRI.
#[derive(Clone, Debug)]
pub struct ParsedFacet {
    pub name: NameRef,
    pub value: ParsedValue,
}

/// What becomes an [`Expr`](crate::kb::Expr), unless it turns out to be a property or a data range.
#[derive(Clone, Debug)]
pub enum ParsedClass {
    Name(NameRef),
    And(Vec<ParsedClass>),
    Or(Vec<ParsedClass>),
    Not(Box<ParsedClass>),
    OneOf(Vec<NameRef>),
    /// Only a count may lack its filler.
    Restriction(Quantifier, Box<ParsedProperty>, Option<Box<ParsedClass>>),
    HasValue(Box<ParsedProperty>, NameRef),
    HasSelf(Box<ParsedProperty>),
    HasData(NameRef, Box<ParsedValue>),
    Diamond {
        diamond: ParsedDiamond,
        /// Of the operator alone.
        span: Span,
        operand: Box<ParsedClass>,
    },
    Modal(Modality, Box<ParsedClass>),
    /// `inverse r`, which can only be a property.
    Inverse(Box<ParsedProperty>),
    /// `xsd:decimal[> 500]`. With no facets, a datatype or a data property that is marked as one.
    Faceted(NameRef, Vec<ParsedFacet>),
    /// `{1.5, "high"}`. Values that could all be names, as in `{1, 2}`, are parsed as names.
    Values(Vec<ParsedValue>, Span),
}

impl ParsedClass {
    /// A name under any diamonds reads as a property too; what follows it decides.
    pub fn as_property(&self) -> Option<ParsedProperty> {
        match self {
            ParsedClass::Name(name) => Some(name.clone().into()),
            ParsedClass::Inverse(property) => Some(ParsedProperty::clone(property)),
            ParsedClass::Faceted(name, facets) if facets.is_empty() => Some(ParsedProperty {
                is_marked: true,
                ..name.clone().into()
            }),
            ParsedClass::Diamond {
                diamond,
                span,
                operand,
            } => {
                let mut property = operand.as_property()?;
                property.diamonds.push(diamond.clone());
                property.span.start = span.start;
                Some(property)
            }
            _ => None,
        }
    }

    /// Whether `test` holds of something that `and`, `or` and `not` put this together from.
    pub fn any_leaf(&self, test: &impl Fn(&ParsedClass) -> bool) -> bool {
        match self {
            ParsedClass::And(parts) | ParsedClass::Or(parts) => {
                parts.iter().any(|part| part.any_leaf(test))
            }
            ParsedClass::Not(operand) => operand.any_leaf(test),
            leaf => test(leaf),
        }
    }
}

/// What follows `at`: a point, whose start and end are the same, or a range. None is an open end.
#[derive(Clone, Debug)]
pub struct Period {
    pub start: Option<Scalar>,
    pub end: Option<Scalar>,
    pub span: Span,
}

/// Functional syntax, for axioms that the language has no other form for.
#[derive(Clone, Debug)]
pub enum ParsedTerm {
    Name(NameRef),
    Value(ParsedValue),
    Apply(Keyword, Vec<ParsedTerm>),
    List(Vec<ParsedTerm>),
}

/// `a Type C at 3..9`. `a r b` and `a p = 3` are given as types too.
#[derive(Clone, Debug)]
pub struct ParsedFact {
    pub subject: NameRef,
    pub class: ParsedClass,
    /// Empty if it always holds.
    pub periods: Vec<Period>,
}

/// What becomes an [`Axiom`](crate::kb::Axiom).
#[derive(Clone, Debug)]
pub enum ParsedAxiom {
    SubClass(ParsedClass, ParsedClass),
    /// `⊑`, between classes or properties.
    Inclusion(ParsedClass, ParsedClass),
    /// Between classes or properties, or a datatype and its definition.
    Equivalent(Vec<ParsedClass>),
    /// Between classes or properties.
    Disjoint(Vec<ParsedClass>),
    DisjointUnion(ParsedClass, Vec<ParsedClass>),
    SubProperty(Vec<ParsedProperty>, ParsedProperty),
    EquivalentProperties(Vec<ParsedProperty>),
    DisjointProperties(Vec<ParsedProperty>),
    Inverse(ParsedProperty, ParsedProperty),
    Characteristic(Characteristic, ParsedProperty),
    Transitive(ParsedProperty),
    Reflexive(ParsedProperty),
    Domain(ParsedProperty, ParsedClass),
    Range(ParsedProperty, ParsedClass),
    /// A short form such as `Rigid:`, on a class or a property.
    Closed(ParsedDiamond, NameRef),
    HasKey(ParsedClass, Vec<ParsedProperty>),
    Fact(ParsedFact),
    /// `a not r b` or `a not p = 3`, with the class that `a` is not in.
    NegativeFact(NameRef, ParsedClass),
    Functional(Keyword, Vec<ParsedTerm>),
}

/// What a statement such as `GO:1 Label "cell"` gives to its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    Label,
    Synonym,
    Definition,
    /// A further name, as `part_of` is for `BFO:0000050` in OBO.
    Shorthand,
}

impl NoteKind {
    pub const ALL: [NoteKind; 4] = [
        NoteKind::Label,
        NoteKind::Synonym,
        NoteKind::Definition,
        NoteKind::Shorthand,
    ];

    pub fn verb(self) -> &'static str {
        match self {
            NoteKind::Label => "Label",
            NoteKind::Synonym => "Synonym",
            NoteKind::Definition => "Definition",
            NoteKind::Shorthand => "Shorthand",
        }
    }
}

/// A statement about how to read the others.
#[derive(Clone, Debug)]
pub enum Directive {
    Prefix { prefix: String, iri: String },
    Import(String),
    Time(Scalar),
}

/// One line of a file, with the indented lines that continue it. Queries and `From` statements
/// have parsers of their own.
#[derive(Clone, Debug)]
pub enum ParsedStatement {
    Directive(Directive),
    Declaration(Kind, Vec<NameRef>),
    Note {
        subject: NameRef,
        kind: NoteKind,
        text: String,
    },
    /// `Link: diagnosedWith to Disorder`
    Link {
        /// None for `Type`.
        property: Option<NameRef>,
        branches: Vec<NameRef>,
    },
    BirthDate(NameRef),
    Axiom {
        /// The `a6` of `[a6]`.
        tag: Option<String>,
        axiom: ParsedAxiom,
    },
}

impl ParsedStatement {
    pub fn as_axiom(&self) -> Option<&ParsedAxiom> {
        match self {
            ParsedStatement::Axiom { axiom, .. } => Some(axiom),
            _ => None,
        }
    }
}
