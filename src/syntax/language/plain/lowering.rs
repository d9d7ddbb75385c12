//! Takes plain statements into the knowledge base, as `lower` does parsed ones.

use super::{Occurrence, PlainAxiom, ShortSpan, Token, Tokens};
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
    /// What it means wherever it stands. A word never has one, since it may be a label too.
    entity: Option<Name>,
    /// What it means as a class, once nothing can change that.
    class: Option<(Name, ExprId)>,
    /// The file uses it as an object property.
    is_object_property: bool,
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
        axiom.is_equivalence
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

        let subject = self.class(lowering, tokens.names[axiom.subject as usize])?;
        let other = self.expression(lowering, tokens, &mut tokens.expression(axiom))?;
        Ok(if axiom.is_equivalence {
            Axiom::Equivalent([subject, other].into_iter().collect())
        } else {
            Axiom::SubClass(subject, other)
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
        if self.spelt(name).entity.is_some() || self.spells_out(lowering.kb, name, entity) {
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
        if let Some(entity) = self.spelt(name).entity {
            lowering.resolver.put_to_use(lowering.kb, entity, kind);
            return Ok(entity);
        }
        let parsed = self.parse(name);
        let (kb, resolver) = (&mut *lowering.kb, &mut lowering.resolver);
        if let WrittenName::Word(_) = parsed.written {
            return resolver.resolve(kb, &parsed, kind);
        }
        // Most are new, and introducing finds one that is not.
        let entity = match resolver.introduce(kb, &parsed) {
            Ok(entity) => entity,
            Err(_) => resolver.resolve(kb, &parsed, kind)?,
        };
        resolver.put_to_use(kb, entity, kind);
        self.spelt(name).entity = Some(entity);
        Ok(entity)
    }

    /// Whether `name` is the whole text of `entity`, which no label can win over.
    fn spells_out(&self, kb: &Kb, name: Occurrence, entity: Name) -> bool {
        spelt_out(kb, self.text(name.span).trim_matches('\'')) == Some(entity)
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
