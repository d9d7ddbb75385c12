//! Finds or makes the entity that a written name stands for.

use std::borrow::Cow;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Purpose;
use super::ast::NameRef;
use super::sorts::PropertyUses;
use crate::kb::{Id, Kb, Kind, Name, vocabulary};
use crate::syntax::lookup::spelt_out;
use crate::syntax::{Flaw, Lookup, Renderer, Span, Style, WrittenName, nearest_hint, prefixes};

/// How many candidates the hint for an ambiguous name lists.
const CANDIDATES_SHOWN: usize = 8;

/// A bare name that a file brought in.
pub struct Introduced {
    /// Of its first use.
    pub span: Span,
    pub uses: usize,
}

/// Where a [`Resolver`] finds names by their words.
enum Words<'a> {
    AtPrompt(&'a Lookup),
    /// It follows the names that a file adds, but only when it is asked: most files use no words.
    OfFile(RefCell<Lookup>),
}

impl Words<'_> {
    fn consult<T>(&self, kb: &Kb, ask: impl FnOnce(&Lookup) -> T) -> T {
        match self {
            Words::AtPrompt(lookup) => ask(lookup),
            Words::OfFile(lookup) => {
                let mut lookup = lookup.borrow_mut();
                lookup.catch_up(kb);
                ask(&lookup)
            }
        }
    }

    fn add(&mut self, word: &str, name: Name) {
        if let Words::OfFile(lookup) = self {
            lookup.get_mut().add_word(word, name);
        }
    }
}

/// The names in scope for one file, or for one text at a prompt.
pub struct Resolver<'a> {
    words: Words<'a>,
    pub purpose: Purpose,
    /// The file's own, which win over those of other files.
    pub prefixes: FxHashMap<String, String>,
    pub properties: PropertyUses,
    /// Kept for the warnings about slips.
    pub introduced: FxHashMap<Name, Introduced>,
}

impl<'a> Resolver<'a> {
    pub fn for_prompt(lookup: &'a Lookup, purpose: Purpose) -> Resolver<'a> {
        Resolver::new(Words::AtPrompt(lookup), purpose)
    }

    pub fn for_file(kb: &Kb) -> Resolver<'a> {
        Resolver::new(Words::OfFile(Lookup::behind(kb).into()), Purpose::Addition)
    }

    fn new(words: Words<'a>, purpose: Purpose) -> Resolver<'a> {
        Resolver {
            words,
            purpose,
            prefixes: FxHashMap::default(),
            properties: PropertyUses::default(),
            introduced: FxHashMap::default(),
        }
    }

    /// The entity that `name` stands for in a place of this kind; a new one if that is allowed.
    pub fn resolve(
        &mut self,
        kb: &mut Kb,
        name: &NameRef,
        kind: Option<Kind>,
    ) -> Result<Name, Flaw> {
        if self.purpose == Purpose::Question && !self.is_built_in_property(kb, name, kind) {
            return self.known(kb, name, kind);
        }

        let entity = match self.find(kb, name, kind)? {
            Some(entity) => entity,
            None => self.introduce(kb, name)?,
        };
        self.put_to_use(kb, entity, kind);
        Ok(entity)
    }

    /// Takes in that `entity` stands in a place of this kind.
    pub fn put_to_use(&mut self, kb: &mut Kb, entity: Name, kind: Option<Kind>) {
        if let Some(introduced) = self.introduced.get_mut(&entity) {
            introduced.uses += 1;
        }
        if let Some(kind) = kind {
            kb.declare(entity, kind);
        }
    }

    /// The top and bottom properties can be asked about although no file mentions them.
    fn is_built_in_property(&self, kb: &Kb, name: &NameRef, kind: Option<Kind>) -> bool {
        let built_in = match kind {
            Some(Kind::Property) => [vocabulary::TOP_PROPERTY, vocabulary::BOTTOM_PROPERTY],
            Some(Kind::DataProperty) => [
                vocabulary::TOP_DATA_PROPERTY,
                vocabulary::BOTTOM_DATA_PROPERTY,
            ],
            _ => return false,
        };
        built_in.contains(&&*self.iri(kb, &name.written))
    }

    /// For places that take more than entities. A name from XML Schema need not be known.
    pub fn resolve_any(&mut self, kb: &mut Kb, name: &NameRef) -> Result<Name, Flaw> {
        match self.find(kb, name, None)? {
            Some(entity) => Ok(entity),
            None if self.iri(kb, &name.written).starts_with(vocabulary::XSD) => {
                self.introduce(kb, name)
            }
            None => self.resolve(kb, name, None),
        }
    }

    /// A datatype. One of OWL's own need not be known, even in a question.
    pub fn resolve_datatype(&mut self, kb: &mut Kb, name: &NameRef) -> Result<Name, Flaw> {
        if self.purpose == Purpose::Addition {
            return self.resolve(kb, name, Some(Kind::Datatype));
        }
        match self.find(kb, name, Some(Kind::Datatype))? {
            Some(datatype) => Ok(datatype),
            None if vocabulary::is_reserved(&self.iri(kb, &name.written)) => {
                self.introduce(kb, name)
            }
            None => Err(self.unknown(kb, name, Some(Kind::Datatype))),
        }
    }

    /// The entity that `name` stands for, which must be there already and be of the `wanted` kind.
    pub fn known(&self, kb: &Kb, name: &NameRef, wanted: Option<Kind>) -> Result<Name, Flaw> {
        // One of another kind makes for a better message than none.
        let found = match self.find(kb, name, wanted)? {
            Some(entity) => Some(entity),
            None => self.find(kb, name, None).unwrap_or(None),
        };
        let Some(entity) = found else {
            return Err(self.unknown(kb, name, wanted));
        };
        let Some(actual) = kb.names.kind(entity) else {
            return Err(self.unknown(kb, name, wanted));
        };

        if let Some(wanted) = wanted
            && !kb.names.is(entity, wanted)
        {
            let message = format!(
                "`{}` is {}, but {} must stand here",
                name.written,
                actual.with_article(),
                wanted.with_article()
            );
            return Err(Flaw::new(name.span.clone(), message));
        }
        Ok(entity)
    }

    fn unknown(&self, kb: &Kb, name: &NameRef, wanted: Option<Kind>) -> Flaw {
        let what = wanted.map_or("entity", Kind::word);
        let message = format!("no {what} is named `{}`", name.written);
        let flaw = Flaw::new(name.span.clone(), message);

        let nearest = self.list(kb, &Lookup::nearest(kb, &name.written));
        let how_to_write = "use a label in single quotes, a CURIE, or <a full IRI>";
        flaw.hint(nearest_hint(&nearest).unwrap_or(how_to_write.into()))
    }

    pub fn is_known_as(&self, kb: &Kb, name: &NameRef, kind: Kind) -> bool {
        matches!(self.find(kb, name, Some(kind)), Ok(Some(entity)) if kb.names.is(entity, kind))
    }

    /// The same, but also true of a name that is ambiguous.
    pub fn could_be(&self, kb: &Kb, name: &NameRef, kind: Kind) -> bool {
        self.is_known_as(kb, name, kind) || self.find(kb, name, Some(kind)).is_err()
    }

    /// Gives `entity` a label, by which it is found from now on.
    pub fn add_label(&mut self, kb: &mut Kb, entity: Name, label: &str) {
        let is_first = kb.names.label(entity).is_none();
        kb.names.add_label(entity, label, None);
        if is_first {
            self.words.add(label, entity);
        }
    }

    /// Gives `entity` a shorthand, by which it is found from now on.
    pub fn add_shorthand(&mut self, kb: &mut Kb, entity: Name, shorthand: &str) {
        kb.names.add_shorthand(entity, shorthand);
        self.words.add(shorthand, entity);
    }

    /// None if nothing has this name, and a flaw if several things do. At a prompt, a merged id that
    /// is no entity stands for the one that absorbed it.
    pub fn find(&self, kb: &Kb, name: &NameRef, kind: Option<Kind>) -> Result<Option<Name>, Flaw> {
        let is_at_prompt = matches!(self.words, Words::AtPrompt(_));
        Ok(match self.find_as_written(kb, name, kind)? {
            Some(id) if is_at_prompt && kb.names.kind(id).is_none() => {
                kb.obsolescence.merged_into(id).or(Some(id))
            }
            found => found,
        })
    }

    fn find_as_written(
        &self,
        kb: &Kb,
        name: &NameRef,
        kind: Option<Kind>,
    ) -> Result<Option<Name>, Flaw> {
        let WrittenName::Word(word) = &name.written else {
            return Ok(kb.names.find(&self.iri(kb, &name.written)));
        };
        // This spares indexing the names of a file.
        if let Some((name, kind)) = spelt_out(kb, word).zip(kind)
            && kb.names.is(name, kind)
        {
            return Ok(Some(name));
        }
        match *self
            .words
            .consult(kb, |lookup| lookup.candidates(kb, word, kind))
        {
            [] => Ok(None),
            [entity] => Ok(Some(entity)),
            ref several => {
                let shown = &several[..several.len().min(CANDIDATES_SHOWN)];
                let flaw = Flaw::new(name.span.clone(), format!("`{word}` is ambiguous"));
                Err(flaw.hint(format!("write one of {}", self.list(kb, shown).join(", "))))
            }
        }
    }

    /// Fails for a CURIE whose prefix is not declared.
    pub fn check_prefix(&self, kb: &Kb, name: &NameRef) -> Result<(), Flaw> {
        if let WrittenName::Curie { prefix, .. } = &name.written
            && !self.is_usable_prefix(kb, prefix)
        {
            let message = format!("the prefix `{prefix}:` is not declared");
            let hint = format!("add a line `Prefix: {prefix}: <…>`");
            return Err(Flaw::new(name.span.clone(), message).hint(hint));
        }
        Ok(())
    }

    /// Adds `name` to the knowledge base, as yet without a kind.
    pub fn introduce(&mut self, kb: &mut Kb, name: &NameRef) -> Result<Name, Flaw> {
        self.check_prefix(kb, name)?;
        let known = kb.names.count();
        let entity = kb.names.intern(&self.iri(kb, &name.written));

        if entity.index() >= known && kb.names.is_bare(entity) {
            let span = name.span.clone();
            self.introduced.insert(entity, Introduced { span, uses: 0 });
        }
        Ok(entity)
    }

    /// Anonymous individuals need no declaration, nor do OBO prefixes, which hold a capital letter.
    fn is_usable_prefix(&self, kb: &Kb, prefix: &str) -> bool {
        self.namespace(kb, prefix).is_some() || prefix == "_" || prefix.contains(char::is_uppercase)
    }

    fn namespace<'k>(&'k self, kb: &'k Kb, prefix: &str) -> Option<&'k str> {
        self.prefixes
            .get(prefix)
            .map(String::as_str)
            .or_else(|| prefixes::namespace(kb, prefix))
    }

    pub fn iri<'w>(&self, kb: &Kb, written: &'w WrittenName) -> Cow<'w, str> {
        match written {
            WrittenName::Word(text) | WrittenName::Iri(text) => text.as_str().into(),
            WrittenName::Curie { prefix, local } => match self.namespace(kb, prefix) {
                Some(namespace) => [namespace, local.as_str()].concat().into(),
                None if prefix == "_" => written.to_string().into(),
                None => prefixes::obo_iri(prefix, local).into(),
            },
        }
    }

    /// For a hint: each entity by its name, with its id if that says more.
    fn list(&self, kb: &Kb, entities: &[Name]) -> Vec<String> {
        self.words.consult(kb, |lookup| list(kb, lookup, entities))
    }
}

fn list(kb: &Kb, lookup: &Lookup, entities: &[Name]) -> Vec<String> {
    let renderer = Renderer {
        kb,
        lookup,
        style: Style::default(),
    };
    let mut items = Vec::new();
    for &entity in entities {
        let name = renderer.name(entity).to_string();
        let id = renderer.id(entity).to_string();
        if kb.names.label(entity).is_some() && !name.starts_with(&id) {
            items.push(format!("{name} ({id})"));
        } else {
            items.push(name);
        }
    }
    items
}
