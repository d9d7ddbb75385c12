//! From the tokens of a statement to its terms, or straight to its axiom.
//!
//! Nearly all axioms of a large ontology relate classes that are made of names, intersections and
//! existentials. Those need no terms, and get the same ids without them.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::tokens::{StatementBatch, Token, Value};
use crate::kb::{Axiom, Expr, ExprId, Kb, Keyword, Kind, Literal, Name, Operands, Term};
use crate::syntax::owl;
use crate::syntax::text::unescape;

/// What one spelling stands for. All but the name only spares a look at the large tables.
#[derive(Clone, Copy)]
pub struct Spelt {
    pub name: Name,
    class: Option<ExprId>,
    /// The last that had it for a filler, with its property.
    existential: Option<(Name, ExprId)>,
}

impl From<Name> for Spelt {
    fn from(name: Name) -> Spelt {
        Spelt {
            name,
            class: None,
            existential: None,
        }
    }
}

/// The arguments of one statement that are not read yet.
pub struct Arguments<'a> {
    pub text: &'a str,
    pub batch: &'a StatementBatch,
    /// By their numbers.
    pub spellings: &'a mut [Spelt],
    pub tokens: &'a [Token],
}

/// An annotation of an entity by a literal, which is what most annotations are.
pub struct WordedAnnotation<'a> {
    pub property: Name,
    pub subject: Name,
    pub text: Cow<'a, str>,
    pub language: Option<&'a str>,
}

impl<'a> Arguments<'a> {
    /// Those up to the next bracket that closes.
    pub fn terms(&mut self, kb: &Kb) -> SmallVec<[Term; 3]> {
        std::iter::from_fn(|| self.term(kb)).collect()
    }

    fn term(&mut self, kb: &Kb) -> Option<Term> {
        Some(match self.next() {
            Token::Close => return None,
            Token::Name(occurrence) => Term::Name(self.name(occurrence)),
            Token::Value(position) => self.value(kb, position),
            Token::Open(keyword) => Term::Apply(keyword, self.terms(kb).into_vec()),
            Token::OpenList => Term::List(self.terms(kb).into_vec()),
        })
    }

    fn value(&self, kb: &Kb, position: u32) -> Term {
        let (text, language, datatype) = match &self.batch.values[position as usize] {
            Value::Number(number) => return Term::Number(*number),
            Value::Literal {
                text,
                language,
                datatype,
            } => (
                unescape(&self.text[text.clone()]).into(),
                language,
                datatype,
            ),
        };
        Term::Literal(match *datatype {
            Some(datatype) => kb.typed_literal(text, self.name(datatype)),
            None => Literal {
                language: language.clone().map(|tag| self.text[tag].into()),
                ..Literal::plain(text)
            },
        })
    }

    /// What a declaration without annotations declares.
    pub fn declared(&self) -> Option<(Name, Kind)> {
        let [
            Token::Open(entity),
            Token::Name(occurrence),
            Token::Close,
            Token::Close,
            ..,
        ] = *self.tokens
        else {
            return None;
        };
        Some((self.name(occurrence), owl::declared_kind(entity)?))
    }

    /// What an `AnnotationAssertion` of that form says.
    pub fn worded_annotation(&self) -> Option<WordedAnnotation<'a>> {
        let [
            Token::Name(property),
            Token::Name(subject),
            Token::Value(position),
            Token::Close,
            ..,
        ] = *self.tokens
        else {
            return None;
        };
        let Value::Literal { text, language, .. } = &self.batch.values[position as usize] else {
            return None;
        };
        Some(WordedAnnotation {
            property: self.name(property),
            subject: self.name(subject),
            text: unescape(&self.text[text.clone()]),
            language: language.clone().map(|tag| &self.text[tag]),
        })
    }

    /// None unless it is of the common kind. Whatever was added to `kb` by then is what
    /// [`owl::axiom`] adds first.
    pub fn common_axiom(&mut self, kb: &mut Kb, keyword: Keyword) -> Option<Axiom> {
        let start = self.tokens;
        let axiom = self.axiom(kb, keyword);
        self.tokens = start;
        axiom
    }

    fn axiom(&mut self, kb: &mut Kb, keyword: Keyword) -> Option<Axiom> {
        match keyword {
            Keyword::SubClassOf => {
                let axiom = Axiom::SubClass(self.class(kb)?, self.class(kb)?);
                (self.next() == Token::Close).then_some(axiom)
            }
            Keyword::EquivalentClasses => self.two_or_more_classes(kb).map(Axiom::Equivalent),
            _ => None,
        }
    }

    fn class(&mut self, kb: &mut Kb) -> Option<ExprId> {
        match self.next() {
            Token::Name(occurrence) => {
                let spelt = self.spelt(occurrence);
                Some(*spelt.class.get_or_insert_with(|| kb.class(spelt.name)))
            }
            Token::Open(Keyword::ObjectIntersectionOf) => {
                let conjuncts = self.two_or_more_classes(kb)?;
                Some(kb.expr(Expr::And(conjuncts)))
            }
            Token::Open(Keyword::ObjectSomeValuesFrom) => self.existential(kb),
            _ => None,
        }
    }

    /// What follows its opening bracket.
    fn existential(&mut self, kb: &mut Kb) -> Option<ExprId> {
        let Token::Name(property) = self.next() else {
            return None;
        };
        let property = self.name(property);
        let named_filler = match *self.tokens {
            [Token::Name(filler), Token::Close, ..] => Some(filler),
            _ => None,
        };
        if let Some(filler) = named_filler
            && let Some((last_property, known)) = self.spelt(filler).existential
            && last_property == property
        {
            self.tokens = &self.tokens[2..];
            return Some(known);
        }

        let expr = Expr::Some(kb.property(property), self.class(kb)?);
        if self.next() != Token::Close {
            return None;
        }
        let existential = kb.expr(expr);
        if let Some(filler) = named_filler {
            self.spelt(filler).existential = Some((property, existential));
        }
        Some(existential)
    }

    /// With the bracket that closes them.
    fn two_or_more_classes(&mut self, kb: &mut Kb) -> Option<Operands<ExprId>> {
        let mut classes = Operands::default();
        while self.tokens.first() != Some(&Token::Close) {
            classes.push(self.class(kb)?);
        }
        self.next();
        (classes.len() >= 2).then_some(classes)
    }

    #[inline]
    fn name(&self, occurrence: u32) -> Name {
        self.spellings[self.batch.occurrences[occurrence as usize] as usize].name
    }

    #[inline]
    fn spelt(&mut self, occurrence: u32) -> &mut Spelt {
        &mut self.spellings[self.batch.occurrences[occurrence as usize] as usize]
    }

    #[inline]
    fn next(&mut self) -> Token {
        self.tokens
            .split_off_first()
            .copied()
            .unwrap_or(Token::Close)
    }
}
