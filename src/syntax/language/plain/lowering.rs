//! Takes plain statements into the knowledge base, as `lower` does parsed ones.

use super::{Occurrence, PlainAxiom, ShortSpan, Token, Tokens, Verb};
use crate::kb::{Axiom, Expr, ExprId, Kb, Kind, Name, Operands};
use crate::prefetch;
use crate::syntax::language::ast::NameRef;
use crate::syntax::language::cursor::{Cursor, Dialect};
use crate::syntax::language::lower::Lowering;
use crate::syntax::language::names::Resolver;
use crate::syntax::lookup::spelt_out;
use crate::syntax::{Flaw, WrittenName};
use crate::text_map::{FETCHED_TOGETHER, TextMap};

/// So many names before one is resolved, its memory is asked for.
const LOOKAHEAD: usize = 16;

/// What is known of each spelling of a name in the plain statements of one file.
pub struct Spellings<'t> {
    text: &'t str,
    known: Vec<Spelt>,
}

#[derive(Clone, Copy, Default)]
struct Spelt {
    meaning: Meaning,
    /// What it means as a class, once nothing can change that.
    class: Option<(Name, ExprId)>,
    /// The file uses it as an object property.
    is_object_property: bool,
}

#[derive(Clone, Copy, Default)]
enum Meaning {
    /// Not yet known, or it is a label or a local name, which a later entity may share.
    #[default]
    Open,
    /// It is a CURIE or an IRI.
    Fixed(Name),
    /// It is a word, and the whole text of this name. That wins wherever its kind is expected.
    SpeltOut(Name),
}

impl Meaning {
    fn settled(self, kb: &Kb, kind: Option<Kind>) -> Option<Name> {
        match self {
            Meaning::Fixed(entity) => Some(entity),
            Meaning::SpeltOut(entity) if kb.names.is(entity, kind?) => Some(entity),
            _ => None,
        }
    }
}

impl<'t> Spellings<'t> {
    /// Numbers the spellings in all `parts` of `text`.
    pub fn new<'p>(text: &'t str, parts: impl Iterator<Item = &'p mut Tokens>) -> Spellings<'t> {
        let bytes = text.as_bytes();
        let mut numbers = TextMap::default();
        for names in parts.flat_map(|part| part.names.chunks_mut(FETCHED_TOGETHER)) {
            numbers.prefetch(bytes, names.iter().map(|name| name.span.widen()));
            for name in names {
                name.spelling = numbers.number(bytes, name.span.widen());
            }
        }
        Spellings {
            text,
            known: vec![Spelt::default(); numbers.count()],
        }
    }

    pub fn text(&self, span: ShortSpan) -> &'t str {
        &self.text[span.widen()]
    }

    /// Whether the file is by now known to use every property of `axiom` as an object property.
    pub fn has_only_object_properties(
        &mut self,
        resolver: &Resolver<'_>,
        tokens: &Tokens,
        axiom: PlainAxiom,
    ) -> bool {
        tokens.expression(axiom).iter().all(|&token| {
            let Token::Some(property) = token else {
                return true;
            };
            let property = tokens.names[property as usize];
            if !self.spelt(property).is_object_property {
                let is_object = resolver.is_used_as_object_property(&self.parse(property));
                self.spelt(property).is_object_property = is_object;
            }
            self.spelt(property).is_object_property
        })
    }

    pub fn defines_datatype(
        &mut self,
        lowering: &Lowering<'_>,
        tokens: &Tokens,
        axiom: PlainAxiom,
    ) -> bool {
        let subject = tokens.names[axiom.subject as usize];
        axiom.verb == Verb::EquivalentTo
            && self.spelt(subject).class.is_none()
            && lowering
                .resolver
                .is_datatype(lowering.kb, &self.parse(subject))
    }

    /// `axiom` must be about no data, by the two tests above.
    pub fn axiom(
        &mut self,
        lowering: &mut Lowering<'_>,
        tokens: &Tokens,
        axiom: PlainAxiom,
    ) -> Result<Axiom, Flaw> {
        let coming = tokens.names.iter().skip(axiom.subject as usize + LOOKAHEAD);
        for name in coming.take(tokens.expression(axiom).len() + 1) {
            prefetch::at(&self.known, name.spelling as usize);
        }

        let subject = tokens.names[axiom.subject as usize];
        let unread = &mut tokens.expression(axiom);
        Ok(match axiom.verb {
            Verb::SubClassOf => Axiom::SubClass(
                self.class(lowering, subject)?,
                self.expression(lowering, tokens, unread)?,
            ),
            Verb::EquivalentTo => Axiom::Equivalent(Operands::from_iter([
                self.class(lowering, subject)?,
                self.expression(lowering, tokens, unread)?,
            ])),
            Verb::Type(times) => Axiom::Fact {
                individual: self.resolve(lowering, subject, Some(Kind::Individual))?,
                class: self.expression(lowering, tokens, unread)?,
                when: lowering.when(&tokens.times[times as usize])?,
            },
        })
    }

    /// The one that `unread` starts with.
    fn expression(
        &mut self,
        lowering: &mut Lowering<'_>,
        tokens: &Tokens,
        unread: &mut &[Token],
    ) -> Result<ExprId, Flaw> {
        let expr = match *unread
            .split_off_first()
            .expect("an operator has its operands")
        {
            Token::Class(name) => return self.class(lowering, tokens.names[name as usize]),
            Token::Some(property) => {
                let property = self.entity(lowering, tokens, property, Some(Kind::Property))?;
                let role = lowering.kb.property(property);
                Expr::Some(role, self.expression(lowering, tokens, unread)?)
            }
            Token::And { operands } => {
                let mut conjuncts = Operands::default();
                for _ in 0..operands {
                    conjuncts.push(self.expression(lowering, tokens, unread)?);
                }
                Expr::And(conjuncts)
            }
        };
        Ok(lowering.kb.expr(expr))
    }

    fn class(&mut self, lowering: &mut Lowering<'_>, name: Occurrence) -> Result<ExprId, Flaw> {
        if let Some((entity, class)) = self.spelt(name).class {
            lowering.resolver.put_to_use(lowering.kb, entity, None);
            return Ok(class);
        }
        let entity = self.resolve(lowering, name, Some(Kind::Class))?;
        let class = lowering.kb.class(entity);
        if self
            .spelt(name)
            .meaning
            .settled(lowering.kb, Some(Kind::Class))
            == Some(entity)
        {
            self.spelt(name).class = Some((entity, class));
        }
        Ok(class)
    }

    /// What the name at this position of `tokens` stands for in a place of this kind.
    pub fn entity(
        &mut self,
        lowering: &mut Lowering<'_>,
        tokens: &Tokens,
        name: u32,
        kind: Option<Kind>,
    ) -> Result<Name, Flaw> {
        self.resolve(lowering, tokens.names[name as usize], kind)
    }

    fn resolve(
        &mut self,
        lowering: &mut Lowering<'_>,
        name: Occurrence,
        kind: Option<Kind>,
    ) -> Result<Name, Flaw> {
        let Lowering { kb, resolver, .. } = lowering;
        if let Some(entity) = self.spelt(name).meaning.settled(kb, kind) {
            resolver.put_to_use(kb, entity, kind);
            return Ok(entity);
        }
        let parsed = self.parse(name);
        if let WrittenName::Word(word) = &parsed.written {
            let entity = resolver.resolve(kb, &parsed, kind)?;
            self.spelt(name).meaning = spelt_out(kb, word).map_or(Meaning::Open, Meaning::SpeltOut);
            return Ok(entity);
        }

        // Most are new, and introducing finds one that is not.
        let entity = match resolver.introduce(kb, &parsed) {
            Ok(entity) => entity,
            Err(_) => resolver.resolve(kb, &parsed, kind)?,
        };
        resolver.put_to_use(kb, entity, kind);
        self.spelt(name).meaning = Meaning::Fixed(entity);
        Ok(entity)
    }

    fn spelt(&mut self, name: Occurrence) -> &mut Spelt {
        &mut self.known[name.spelling as usize]
    }

    fn parse(&self, name: Occurrence) -> NameRef {
        let span = name.span.widen();
        let mut cursor = Cursor::for_file(&self.text[..span.end], span.start, Dialect::Linear);
        cursor.name().expect("the scanner takes only names")
    }
}

impl Tokens {
    fn expression(&self, axiom: PlainAxiom) -> &[Token] {
        &self.classes[axiom.first_token as usize..axiom.end_token as usize]
    }
}
