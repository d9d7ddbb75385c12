//! The facts that `From` statements find in the tables of a database.
//!
//! The terminology stays here: a script gets only the [`codes`] that its steps ask for. They are
//! joined to a table in its one [`scan`], so that all later steps see few rows.

mod assertions;
mod cells;
mod codes;
mod members;
mod names;
mod scan;
mod values;

use std::collections::BTreeMap;

pub use self::assertions::{Assertions, TableName};
use self::assertions::{Conjunct, Says, refusal};
use self::cells::Cell;
use self::members::CodeTable;
use self::names::{Frame, Spelling};
use self::scan::Scan;
use super::Obstacle;
use super::calendar::Calendar;
use super::facts::ValueTest;
use super::relation::{OBJECT, Relation, SUBJECT, keys};
use super::script::Script;
use crate::kb::mapping::{Mapping, NamePattern};
use crate::kb::query::Operand;
use crate::kb::{ExprId, Name, RoleId};
use crate::query::memory::ValueSort;
use crate::reason::canonical::Derivations;
use crate::syntax::Renderer;
use crate::time::{Diamond, Intervals};

/// The tables of one script, with what has been asked of them.
pub struct Tables<'a> {
    renderer: Renderer<'a>,
    calendar: Calendar,
    assertions: &'a Assertions,
    derivations: &'a Derivations,
    /// By conjunct.
    code_tables: BTreeMap<usize, CodeTable>,
}

impl<'a> Tables<'a> {
    pub fn new(
        renderer: Renderer<'a>,
        calendar: Calendar,
        assertions: &'a Assertions,
        derivations: &'a Derivations,
    ) -> Tables<'a> {
        Tables {
            renderer,
            calendar,
            assertions,
            derivations,
            code_tables: BTreeMap::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.assertions.conjuncts.is_empty()
    }

    /// Whether `class` depends on a code that no file mentions.
    pub fn is_generic(&self, class: ExprId) -> bool {
        self.renderer.kb.mentions(class, self.assertions.unknown)
    }

    /// Whether a row could say something timeless of an individual that a file mentions.
    pub fn may_name_known_individual(&self) -> bool {
        let Renderer { kb, lookup, .. } = self.renderer;
        let may_be_known = |name: &NamePattern| {
            matches!(name, NamePattern::Fixed(_))
                || !self.assertions.individuals(kb, lookup, name).is_empty()
        };
        self.assertions.conjuncts.iter().any(|conjunct| {
            let mapping = self.mapping(conjunct);
            mapping.selection.periods.is_empty()
                && (may_be_known(&mapping.subject)
                    || matches!(&conjunct.says, Says::Related(_, object) if may_be_known(object)))
        })
    }

    /// The subjects and objects of all rows, at their times.
    pub fn individuals(&self, script: &mut Script) -> Result<Vec<Relation>, Obstacle> {
        let mut parts = Vec::new();
        for (position, conjunct) in self.assertions.conjuncts.iter().enumerate() {
            let rows = self.all_rows(script, conjunct)?;
            parts.push(match conjunct.says {
                Says::Value(..) => self.valued(&rows, position, Vec::new()),
                _ => rows.only(&[SUBJECT], &[]),
            });
            if let Says::Related(..) = conjunct.says {
                parts.push(rows.viewed(&[(SUBJECT.into(), part_key(position))], &[]));
            }
        }
        Ok(parts)
    }

    pub fn pairs(&self, script: &mut Script, property: RoleId) -> Result<Vec<Relation>, Obstacle> {
        let topic = self.renderer.role(property).to_string();
        let mut parts = Vec::new();
        for (position, conjunct) in self.assertions.conjuncts.iter().enumerate() {
            if matches!(conjunct.says, Says::Related(own, _) if own == property) {
                let keys = [
                    (SUBJECT.into(), SUBJECT.into()),
                    (OBJECT.into(), part_key(position)),
                ];
                let pairs = self.all_rows(script, conjunct)?.viewed(&keys, &[]);
                parts.push(self.with_form(script, &topic, position, &pairs));
            }
        }
        Ok(parts)
    }

    pub fn with_value(
        &self,
        script: &mut Script,
        topic: &str,
        property: Name,
        test: ValueTest,
    ) -> Result<Vec<Relation>, Obstacle> {
        let kb = self.renderer.kb;
        let mut parts = Vec::new();
        for (position, conjunct) in self.assertions.conjuncts.iter().enumerate() {
            let (Says::Value(own, _) | Says::Text(own, _)) = conjunct.says else {
                continue;
            };
            if own != property {
                continue;
            }

            let rows = self.all_rows(script, conjunct)?;
            let value = self.value(position);
            let mut conditions = Vec::new();
            match (&conjunct.says, test) {
                (_, ValueTest::Any) => {}
                (Says::Value(..), ValueTest::Compares(comparison, Operand::Now(offset))) => {
                    let mut steps = script.about("value", topic);
                    parts.push(values::against_now(
                        &mut steps, &rows, &value, comparison, offset,
                    ));
                    continue;
                }
                (Says::Value(..), ValueTest::Compares(comparison, Operand::Literal(literal))) => {
                    let compares = values::compares(kb, &value, comparison, &kb[literal]);
                    conditions.push(compares.ok_or_else(|| refusal(self.mapping(conjunct)))?);
                }
                (_, ValueTest::Compares(comparison, Operand::Literal(literal)))
                    if ValueSort::of(kb, &kb[literal]) == ValueSort::Text =>
                {
                    conditions.push(value.compares_with_texts(comparison, &[&kb[literal].text]));
                }
                // Text compares with nothing else.
                _ => continue,
            }

            let passing = match conjunct.says {
                Says::Value(..) if !test.is_of_quantities(kb) => {
                    self.valued(&rows, position, conditions)
                }
                _ => rows.only(&[SUBJECT], &conditions),
            };
            let passing = script
                .about("value", topic)
                .named(&passing, "The rows with such a value.");
            parts.push(self.with_form(script, topic, position, &passing));
        }
        Ok(parts)
    }

    fn mapping(&self, conjunct: &Conjunct) -> &'a Mapping {
        &self.renderer.kb.mappings[conjunct.mapping]
    }

    fn value(&self, position: usize) -> Cell {
        Cell {
            calendar: self.calendar,
            text: part_key(position),
        }
    }

    /// The subjects of those `rows` that have a value, and meet `conditions`.
    fn valued(&self, rows: &Relation, position: usize, mut conditions: Vec<String>) -> Relation {
        conditions.push(values::is_value(&self.value(position), rows));
        let mut subjects = rows.only(&[SUBJECT], &conditions);
        subjects.reads.extend(&rows.reads);
        subjects
    }

    /// `rows` of a statement without times need no intervals merged, only their repeats dropped.
    fn with_form(
        &self,
        script: &mut Script,
        topic: &str,
        position: usize,
        rows: &Relation,
    ) -> Relation {
        let mapping = self.mapping(&self.assertions.conjuncts[position]);
        if mapping.selection.periods.is_empty() {
            return script.about("timeless", topic).diamond(rows, Diamond::Ever);
        }
        rows.clone()
    }

    fn all_rows(&self, script: &mut Script, conjunct: &Conjunct) -> Result<Relation, Obstacle> {
        let scan = self.scan(script, conjunct)?;
        scan.finish(&mut script.about("rows", self.topic(conjunct)))
    }

    fn topic(&self, conjunct: &Conjunct) -> String {
        let Mapping { table, origin, .. } = self.mapping(conjunct);
        format!(
            "From \"{table}\" ({}:{})",
            self.renderer.kb[origin.file].name, origin.line
        )
    }

    /// With the subject, and a key for what each conjunct of the same statement takes from a row.
    fn scan(&self, script: &mut Script, conjunct: &Conjunct) -> Result<Scan<'a>, Obstacle> {
        let mapping = self.mapping(conjunct);
        let table = &self.assertions.tables[conjunct.mapping].table;
        let mut scan = Scan::new(self.renderer.kb, mapping, self.calendar, table)?;
        self.select_individual(script, &mut scan, SUBJECT, &mapping.subject);

        let conjuncts = self.assertions.conjuncts.iter().enumerate();
        for (position, other) in conjuncts.filter(|(_, other)| other.mapping == conjunct.mapping) {
            let key = part_key(position);
            match &other.says {
                Says::Class => {}
                Says::Coded { name, .. } => scan.select(key, scan.code(name)),
                Says::Related(_, object) => self.select_individual(script, &mut scan, &key, object),
                Says::Value(_, column) => scan.select(key, scan.present(*column, &[])),
                Says::Text(_, pieces) => scan.select(key, scan.quoted_text(pieces)),
            }
        }
        Ok(scan)
    }

    /// A row may name a known individual by a label, a local name or a further name.
    fn select_individual(
        &self,
        script: &mut Script,
        scan: &mut Scan<'_>,
        key: &str,
        name: &NamePattern,
    ) {
        let Renderer { kb, lookup, .. } = self.renderer;
        let first_name = |name| self.derivations.first_name(name);
        if let NamePattern::Fixed(name) = name {
            return scan.select(key, scan.iri(&NamePattern::Fixed(first_name(*name))));
        }

        let Frame { prefix, suffix, .. } = Frame::of(name);
        let mut rows = Vec::new();
        for Spelling { code, entity } in self.assertions.individuals(kb, lookup, name) {
            let iri = entity.map_or("", |entity| kb.names.iri(first_name(entity)));
            if iri != [prefix, &code, suffix].concat() {
                let cells = [&code, iri].map(|text| script.dialect.literal(text));
                rows.push((cells.into(), Intervals::always()));
            }
        }
        let topic =
            "The individuals that a row may call by another name; empty if that is ambiguous";
        let known = script
            .about("names", topic)
            .listed(keys(&["code", "iri"]), &rows);
        if known.is_empty() {
            return scan.select(key, scan.iri(name));
        }

        let code = scan.code(name);
        let join = format!(
            "LEFT JOIN {} AS of_{key} ON of_{key}.code = {code}",
            known.source
        );
        scan.join(&join, known);
        scan.select(
            key,
            format!("nullif(coalesce(of_{key}.iri, {}), '')", scan.iri(name)),
        );
    }
}

/// The key for the code, the object or the value of the conjunct at `position`.
fn part_key(position: usize) -> String {
    format!("part{position}")
}
