//! Takes scanned blocks into the knowledge base, in the order of their rows.

use smallvec::SmallVec;

use super::TableError;
use super::dictionary::{Dictionaries, KeyId};
use super::files::TableFile;
use super::held::{HeldFact, HeldFacts, RowFact};
use super::layout::Layout;
use super::ledger::Ledger;
use super::packing::Packed;
use super::page::Page;
use super::report::{CodeUse, TableReport};
use super::scan::{Entry, Outcome, Scan, StatementScan};
use crate::kb::{Axiom, ExprId, File, FileId, Id, Kind, Name, When};
use crate::load::{CellFault, Diagnostic, RowFault};
use crate::syntax::language::{BadCells, RowSink, StatementKind};
use crate::time::Clock;

/// How many facts wait to be stored together.
const PENDING: usize = 1 << 10;

/// One table while it is read.
pub struct Intake<'s, 'k, 't> {
    sink: RowSink<'s, 'k, 't>,
    /// By statement, as are the counts.
    dictionaries: Vec<Dictionaries>,
    /// How many facts have each class, by its id.
    counts: Vec<Vec<u32>>,
    /// The statement and the class of each fact that is not in `counts` yet.
    uncounted: Vec<(u32, ExprId)>,
    /// Each with its statement.
    pending: Vec<(usize, RowFact)>,
    /// Where facts go in place of the knowledge base.
    held: Option<&'s mut HeldFacts>,
    ledger: Ledger,
    has_warned_of_encoding: bool,
}

impl<'s, 'k, 't> Intake<'s, 'k, 't> {
    pub fn new(name: &str, sink: RowSink<'s, 'k, 't>, held: Option<&'s mut HeldFacts>) -> Self {
        let statements = 0..sink.templates.len();
        Intake {
            dictionaries: statements
                .clone()
                .map(|_| Dictionaries::default())
                .collect(),
            counts: vec![Vec::new(); statements.len()],
            uncounted: Vec::new(),
            pending: Vec::new(),
            held,
            ledger: Ledger::new(name, &sink.templates),
            has_warned_of_encoding: false,
            sink,
        }
    }

    pub fn clock(&mut self) -> Clock {
        self.sink.kb().clock
    }

    pub fn dictionaries(&self) -> &[Dictionaries] {
        &self.dictionaries
    }

    /// Several `.kb` files may read one table, which is still one file of the knowledge base.
    pub fn begin_file(
        &mut self,
        file: &TableFile,
        layout: &Layout,
        warning: Option<Diagnostic>,
    ) -> FileId {
        self.ledger.report.files += 1;
        self.ledger.has_json |= matches!(layout, Layout::Json(_));
        self.has_warned_of_encoding = false;
        if let Some(warning) = warning {
            self.warn_of_encoding(warning);
        }

        let kb = self.sink.kb();
        let is_same = |known: &File| known.name == file.name && known.path == file.path;
        match kb.files.iter().position(is_same) {
            Some(position) => FileId::new(position),
            None => kb.add_file(File {
                name: file.name.clone(),
                path: file.path.clone(),
            }),
        }
    }

    /// Once for each file.
    pub fn warn_of_encoding(&mut self, warning: Diagnostic) {
        if !self.has_warned_of_encoding {
            self.has_warned_of_encoding = true;
            self.ledger.warnings.push(warning);
        }
    }

    /// Makes room for about so many statements.
    pub fn expect(&mut self, entries: usize) {
        if self.held.is_none() {
            self.sink.kb().expect_axioms(entries);
        }
    }

    pub fn take(&mut self, mut scan: Scan, page: Page<'_>) {
        self.sink.kb().clock = scan.clock;
        self.ledger.count(&scan, page);
        for entry in scan.entries {
            let Entry {
                place, statement, ..
            } = entry;
            match self.state(entry, &mut scan.statements[statement], &scan.times, page) {
                Ok(()) => self.ledger.has_read_a_row(statement),
                Err(fault) => self.ledger.skip(statement, *fault, place, page),
            }
        }
        self.flush();
    }

    pub fn finish(mut self) -> Result<(TableReport, Vec<Diagnostic>), TableError> {
        for statement in 0..self.counts.len() {
            self.report_names(statement);
        }
        self.ledger.close(&self.sink.templates)
    }

    #[inline]
    fn state(
        &mut self,
        entry: Entry,
        keys: &mut StatementScan,
        all_times: &[u8],
        page: Page<'_>,
    ) -> Result<(), Box<RowFault>> {
        let statement = entry.statement;
        let origin = page.origin(entry.place);
        match entry.outcome {
            Outcome::Skipped(fault) => return Err(fault),
            Outcome::Fact {
                subject,
                class,
                times,
            } => {
                let individual = self.subject(statement, keys, subject)?;
                let class = self.class(statement, keys, class)?;
                let times = Packed(&all_times[times.start as usize..times.end as usize]);
                self.add_fact(
                    statement,
                    &HeldFact {
                        individual,
                        class,
                        origin,
                        times,
                    },
                );
            }
            Outcome::Other(key) => {
                if let Some(axiom) = self.other(statement, keys, key)? {
                    // Axioms are numbered in the order of the rows.
                    self.flush();
                    self.sink.state(statement, axiom, origin);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn subject(
        &mut self,
        statement: usize,
        keys: &mut StatementScan,
        key: KeyId,
    ) -> Result<Name, Box<RowFault>> {
        let known = &mut self.dictionaries[statement].subjects;
        keys.subjects
            .meaning(key, known, |cells| self.sink.subject(statement, cells))
            .map_err(|bad| self.fault(statement, bad))
    }

    #[inline]
    fn class(
        &mut self,
        statement: usize,
        keys: &mut StatementScan,
        key: KeyId,
    ) -> Result<ExprId, Box<RowFault>> {
        let read = |cells: &[&str]| {
            let mut all: SmallVec<[&str; 8]> = SmallVec::new();
            if let StatementKind::Fact { subject_holes } = self.sink.templates[statement].form.kind
            {
                all.resize(subject_holes, "0");
            }
            all.extend_from_slice(cells);
            self.sink.class(statement, &all)
        };
        keys.classes
            .meaning(key, &mut self.dictionaries[statement].classes, read)
            .map_err(|bad| self.fault(statement, bad))
    }

    fn other(
        &mut self,
        statement: usize,
        keys: &mut StatementScan,
        key: KeyId,
    ) -> Result<Option<Axiom>, Box<RowFault>> {
        let known = &mut self.dictionaries[statement].others;
        keys.others
            .meaning(key, known, |cells| self.sink.other(statement, cells))
            .map_err(|bad| self.fault(statement, bad))
    }

    fn fault(&self, statement: usize, bad: BadCells) -> Box<RowFault> {
        let columns = &self.sink.templates[statement].form.selection.columns;
        Box::new(RowFault::BadCell {
            column: bad.column.map(|column| columns[column.index()].clone()),
            fault: CellFault::Syntax(bad.message),
        })
    }

    #[inline]
    fn add_fact(&mut self, statement: usize, fact: &HeldFact<'_>) {
        self.uncounted.push((statement as u32, fact.class));
        if let Some(held) = &mut self.held
            && self.sink.tag(statement).is_none()
        {
            held.push(fact);
            let kb = self.sink.kb();
            if !kb.has_timed_facts() && !fact.times.times().is_always() {
                kb.note_timed_fact();
            }
            return;
        }

        self.pending.push((statement, fact.unpacked()));
        if self.pending.len() == PENDING {
            self.flush();
        }
    }

    /// Stores the facts added so far. In loops this tight, their cache misses overlap.
    fn flush(&mut self) {
        for (statement, class) in self.uncounted.drain(..) {
            let counts = &mut self.counts[statement as usize];
            let class = class.index();
            if counts.len() <= class {
                counts.resize(class + 1, 0);
            }
            counts[class] = counts[class].saturating_add(1);
        }

        let mut whens: Vec<When> = Vec::with_capacity(self.pending.len());
        for (_, fact) in &mut self.pending {
            whens.push(self.sink.kb().when(std::mem::take(&mut fact.times)));
        }
        for ((statement, fact), when) in self.pending.drain(..).zip(whens) {
            let axiom = Axiom::Fact {
                individual: fact.individual,
                class: fact.class,
                when,
            };
            self.sink.state(statement, axiom, fact.origin);
        }
    }

    /// Tells the codes in the facts of a statement from its other names.
    fn report_names(&mut self, statement: usize) {
        let fixed = self.sink.fixed_classes(statement);
        let kb = &*self.sink.kb();
        let report = &mut self.ledger.report.statements[statement];

        let counts = self.counts[statement].iter().enumerate();
        for (class, &rows) in counts.filter(|&(_, &rows)| rows > 0) {
            kb.expr_names(ExprId::new(class), &mut |name| {
                if kb.names.is(name, Kind::Class) && !fixed.contains(&name) {
                    let rows = rows as usize;
                    report.codes.push(CodeUse { code: name, rows });
                } else if !kb.names.is(name, Kind::Individual) {
                    report.vocabulary.push(name);
                }
            });
        }

        report.vocabulary.sort_unstable();
        report.vocabulary.dedup();
        report.codes.sort_unstable_by_key(|used| used.code);
        report.codes.dedup_by(|later, kept| {
            let is_same = later.code == kept.code;
            if is_same {
                kept.rows += later.rows;
            }
            is_same
        });
    }
}
