//! The tables of a SNOMED CT release in Release Format 2 (RF2).
//!
//! The OWL reference sets hold the axioms, one to a row in functional syntax, and the descriptions
//! hold the words. A row is a version of a component. Only the newest version counts, which may be
//! in the file of an extension, so every table is surveyed before any is read.

mod row;
mod table;
mod terms;

use rustc_hash::{FxHashMap, FxHashSet};

use super::owl::Curies;
use super::{Flaw, Import, Reading, functional};
use crate::kb::Omission;
use crate::kb::vocabulary::SNOMED;
use row::{ReleaseRow, rows};
pub use table::ReleaseTable;
use terms::Terms;

/// The namespace of modules, taken as ontologies.
const MODULES: &str = "http://snomed.info/sct/";

// The two modules of the International Edition, which come together.
const CORE_MODULE: &str = "900000000000207008";
const MODEL_MODULE: &str = "900000000000012004";

/// What holds across the files of a release and its extensions.
#[derive(Default)]
pub struct Release {
    curies: Curies,
    /// The `effectiveTime` of the newest row with each id, which replaces the older ones.
    newest: FxHashMap<u128, u32>,
    /// Those that have axioms or descriptions in some file.
    modules: FxHashSet<String>,
    has_axioms: bool,
    /// How many tables of descriptions are surveyed and not yet read.
    unread_descriptions: usize,
    terms: Terms,
}

impl Release {
    /// Checks the shape of a table, and takes in its prefixes and the dates of its rows.
    pub fn survey(&mut self, reading: &mut Reading<'_>) -> Result<ReleaseTable, Flaw> {
        let mut rows = rows(reading.text);
        let header = rows
            .next()
            .ok_or_else(|| Flaw::unplaced("there is no table"))?;
        let table = ReleaseTable::with_header(&header)?;
        if !self.curies.has("") {
            reading.add_prefix("sct", SNOMED);
            self.curies
                .declare(reading, "", SNOMED, header.span.clone())?;
        }

        let has_axioms = table == ReleaseTable::OwlExpressions;
        let has_descriptions = table == ReleaseTable::Descriptions;
        self.has_axioms |= has_axioms;
        self.unread_descriptions += usize::from(has_descriptions);

        for row in rows {
            reading.reach(row.span.start)?;
            if let Err(flaw) = row.check_shape(header.fields.len()) {
                // A description can be done without, but not an axiom or the rest of the file.
                if has_axioms || row.span.end == reading.text.len() {
                    return Err(flaw);
                }
                reading.warnings.push(flaw);
                continue;
            }

            if let Some(id) = row.id() {
                let newest = self.newest.entry(id).or_default();
                *newest = row.effective_time().max(*newest);
            }
            if (has_axioms || has_descriptions) && !self.modules.contains(row.module()) {
                self.modules.insert(row.module().into());
            }
            if has_axioms && row.is_active() && row.last_field().starts_with("Prefix") {
                functional::read_fragment(reading, &mut self.curies, row.last_field_span())?;
            }
        }
        Ok(table)
    }

    /// Takes in the rows that are active and not replaced.
    pub fn read(&mut self, reading: &mut Reading<'_>, table: ReleaseTable) -> Result<(), Flaw> {
        for row in rows(reading.text).skip(1).filter(ReleaseRow::is_active) {
            reading.reach(row.span.start)?;
            if self.is_replaced(&row) {
                continue;
            }
            match table {
                ReleaseTable::OwlExpressions => {
                    functional::read_fragment(reading, &mut self.curies, row.last_field_span())?;
                }
                ReleaseTable::Descriptions => {
                    self.terms.add_description(reading, &row);
                }
                ReleaseTable::Language => self.terms.add_preference(&row),
                ReleaseTable::Dependencies => self.check_dependency(reading, &row),
                ReleaseTable::StatedRelationships | ReleaseTable::Relationships => {
                    omit_relationship(reading, &row);
                }
            }
        }

        if table == ReleaseTable::Descriptions {
            self.unread_descriptions -= 1;
            if self.unread_descriptions == 0 {
                self.terms.settle_labels(reading);
            }
        }
        Ok(())
    }

    /// Whether an OWL reference set is among the tables surveyed.
    pub fn has_axioms(&self) -> bool {
        self.has_axioms
    }

    fn is_replaced(&self, row: &ReleaseRow<'_>) -> bool {
        let newest = row.id().and_then(|id| self.newest.get(&id));
        newest.is_some_and(|&newest| newest > row.effective_time())
    }

    /// Leaves an import of the module that `row` depends on, unless some table has that.
    fn check_dependency(&self, reading: &mut Reading<'_>, row: &ReleaseRow<'_>) {
        let [_, _, _, _, _, module, _, _] = *row.fields else {
            return;
        };
        let is_loaded = self.modules.contains(module)
            || (module == MODEL_MODULE && self.modules.contains(CORE_MODULE));
        if !is_loaded {
            reading.imports.push(Import {
                target: format!("{MODULES}{module}"),
                span: row.span.clone(),
            });
        }
    }
}

/// Counts the row, and warns if it is the first of its table.
fn omit_relationship(reading: &mut Reading<'_>, row: &ReleaseRow<'_>) {
    if reading.omissions.is_empty() {
        let flaw = Flaw::new(row.span.clone(), "relationship tables are not read");
        let hint = "axioms are read from OWL reference sets alone";
        reading.warnings.push(flaw.hint(hint));
    }
    reading.omissions.add(Omission::Relationship, 1);
}
