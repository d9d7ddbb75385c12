//! All that the `From` statements could state, whatever their tables hold.
//!
//! A statement with a code in it can state one class expression for each class that the code may
//! name. One fresh class stands in for all the codes that no file mentions, since no axiom tells
//! them apart.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::names::{Frame, Spelling, spellings};
use crate::kb::mapping::{ClassPattern, ColumnId, Mapping, NamePattern, Piece};
use crate::kb::{Expr, ExprId, Kb, Kind, Name, RoleId};
use crate::query::sql::Obstacle;
use crate::reason::canonical::Assertable;
use crate::syntax::Lookup;

/// The table of the database that has the rows of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableName {
    /// As a `From` statement writes it.
    pub file: String,
    /// A dot sets off a schema or a catalogue.
    pub table: String,
}

impl TableName {
    /// Named like the file, in lower case and without endings or `*`.
    pub fn like(file: &str) -> TableName {
        let name = file.rsplit(['/', '\\']).next().unwrap_or(file);
        let stem = name
            .split('.')
            .find(|part| !part.is_empty())
            .unwrap_or(name);
        TableName {
            file: file.into(),
            table: stem.replace('*', "").to_lowercase(),
        }
    }
}

/// The conjuncts of all [`Kb::mappings`], with the expressions that they may state.
pub struct Assertions {
    pub assertable: Assertable,
    /// For each mapping.
    pub(super) tables: Vec<TableName>,
    pub(super) conjuncts: Vec<Conjunct>,
    /// The rows that state each class of `assertable`.
    pub(super) by_class: FxHashMap<ExprId, SmallVec<[Rows; 1]>>,
    /// The class for the codes that no file mentions.
    pub(super) unknown: ExprId,
}

/// One thing that each row of a mapping says of its subject.
pub(super) struct Conjunct {
    /// A position in [`Kb::mappings`].
    pub mapping: usize,
    pub says: Says,
}

pub(super) enum Says {
    /// The same for each row.
    Class,
    /// A class expression that depends on one name.
    Coded {
        name: NamePattern,
        known: Vec<Spelling>,
    },
    Related(RoleId, NamePattern),
    Value(Name, ColumnId),
    Text(Name, Vec<Piece>),
}

/// Some rows of one conjunct.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub conjunct: usize,
    /// A position among the known codes. None for the rows that have none of them.
    pub code: Option<usize>,
}

impl Assertions {
    /// Adds the expressions to `kb`. There is one of `tables` for each of its mappings.
    pub fn new(
        kb: &mut Kb,
        lookup: &Lookup,
        tables: Vec<TableName>,
    ) -> Result<Assertions, Obstacle> {
        let mappings = kb.mappings.clone();
        let mut conjuncts = Vec::new();
        for (position, mapping) in mappings.iter().enumerate() {
            let class = mapping.class.as_ref().ok_or_else(|| refusal(mapping))?;
            for pattern in conjuncts_of(class) {
                let says = says(kb, lookup, pattern).ok_or_else(|| refusal(mapping))?;
                let conjunct = Conjunct {
                    mapping: position,
                    says,
                };
                conjuncts.push((conjunct, pattern));
            }
        }

        let unknown = kb.names.fresh("UnknownCode");
        let mut assertions = Assertions {
            assertable: Assertable::default(),
            tables,
            conjuncts: Vec::new(),
            by_class: FxHashMap::default(),
            unknown: kb.class(unknown),
        };
        for (conjunct, pattern) in conjuncts {
            assertions.add(kb, conjunct, pattern);
        }
        Ok(assertions)
    }

    /// The classes and properties that rows may bring in.
    pub fn names(&self, kb: &Kb) -> Vec<Name> {
        let assertable = &self.assertable;
        let mut names = assertable.data_properties.clone();
        names.extend(
            assertable
                .properties
                .iter()
                .map(|&property| kb[property].name),
        );
        for &class in &assertable.classes {
            kb.expr_names(class, &mut |name| names.push(name));
        }
        names.retain(|&name| Some(name) != kb.class_name(self.unknown));
        names
    }

    /// All ways for `pattern` to name an individual that a file mentions. A name that only has a
    /// label may be one too, unless it is a code.
    pub(super) fn individuals(
        &self,
        kb: &Kb,
        lookup: &Lookup,
        pattern: &NamePattern,
    ) -> Vec<Spelling> {
        let names = &kb.names;
        let is_code = |name: Name| {
            self.conjuncts.iter().any(|conjunct| match &conjunct.says {
                Says::Coded {
                    name: code @ NamePattern::Iri(_),
                    ..
                } => Frame::of(code).code_in(names.iri(name)).is_some(),
                _ => false,
            })
        };
        let may_be_individual = |&name: &Name| {
            names.is(name, Kind::Individual) || names.kind(name).is_none() && !is_code(name)
        };
        spellings(
            kb,
            lookup,
            pattern,
            Kind::Individual,
            names.all().filter(may_be_individual),
        )
    }

    fn add(&mut self, kb: &mut Kb, conjunct: Conjunct, pattern: &ClassPattern) {
        match &conjunct.says {
            Says::Class => self.add_class(filled(kb, pattern, self.unknown), None),
            Says::Coded { known, .. } => {
                self.add_class(filled(kb, pattern, self.unknown), None);
                for (position, spelling) in known.iter().enumerate() {
                    if let Some(name) = spelling.entity {
                        let class = kb.class(name);
                        self.add_class(filled(kb, pattern, class), Some(position));
                    }
                }
            }
            Says::Related(property, _) => self.assertable.properties.push(*property),
            Says::Value(property, _) | Says::Text(property, _) => {
                self.assertable.data_properties.push(*property);
            }
        }
        self.conjuncts.push(conjunct);
    }

    /// For the conjunct that is added next.
    fn add_class(&mut self, class: ExprId, code: Option<usize>) {
        let rows = self.by_class.entry(class).or_default();
        if rows.is_empty() {
            self.assertable.classes.push(class);
        }
        let conjunct = self.conjuncts.len();
        rows.push(Rows { conjunct, code });
    }
}

pub(super) fn refusal(mapping: &Mapping) -> Obstacle {
    Obstacle::Mapping(mapping.origin.clone())
}

fn conjuncts_of(pattern: &ClassPattern) -> Vec<&ClassPattern> {
    match pattern {
        ClassPattern::And(parts) => parts.iter().flat_map(conjuncts_of).collect(),
        _ => vec![pattern],
    }
}

/// None if it has several codes in one existential, or an individual or a value within one.
fn says(kb: &Kb, lookup: &Lookup, conjunct: &ClassPattern) -> Option<Says> {
    match conjunct {
        ClassPattern::Related(property, object) => Some(Says::Related(*property, object.clone())),
        ClassPattern::Value(property, column) => Some(Says::Value(*property, *column)),
        ClassPattern::Text(property, pieces) => Some(Says::Text(*property, pieces.clone())),
        _ => {
            let mut names = codes_in(conjunct)?;
            names.dedup();
            match names[..] {
                [] => Some(Says::Class),
                [name] => Some(Says::Coded {
                    name: name.clone(),
                    known: spellings(kb, lookup, name, Kind::Class, kb.names.of_kind(Kind::Class)),
                }),
                _ => None,
            }
        }
    }
}

fn codes_in(pattern: &ClassPattern) -> Option<Vec<&NamePattern>> {
    match pattern {
        ClassPattern::Fixed(_) | ClassPattern::Named(NamePattern::Fixed(_)) => Some(Vec::new()),
        ClassPattern::Named(name) => Some(vec![name]),
        ClassPattern::Some(_, filler) => codes_in(filler),
        ClassPattern::And(parts) => {
            let codes: Option<Vec<_>> = parts.iter().map(codes_in).collect();
            Some(codes?.concat())
        }
        ClassPattern::Related(..) | ClassPattern::Value(..) | ClassPattern::Text(..) => None,
    }
}

/// `pattern` with `class` for its one code.
fn filled(kb: &mut Kb, pattern: &ClassPattern, class: ExprId) -> ExprId {
    match pattern {
        ClassPattern::Fixed(fixed) => *fixed,
        ClassPattern::Named(NamePattern::Fixed(name)) => kb.class(*name),
        ClassPattern::Some(property, filler) => {
            let filler = filled(kb, filler, class);
            kb.expr(Expr::Some(*property, filler))
        }
        ClassPattern::And(parts) => {
            let parts: Vec<ExprId> = parts.iter().map(|part| filled(kb, part, class)).collect();
            kb.conjunction(parts)
        }
        _ => class,
    }
}
