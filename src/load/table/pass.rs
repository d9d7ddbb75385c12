//! One pass over one file: its blocks are scanned on all cores, and taken in one after the other.

use rayon::prelude::*;

use super::TableError;
use super::blocks::{Block, Blocks};
use super::dictionary::Dictionaries;
use super::evidence::{Evidence, Witness};
use super::files::TableFile;
use super::intake::Intake;
use super::layout::Layout;
use super::page::Page;
use super::rules::Halt;
use super::scan::{Entry, Scan, Scanner};
use super::spelling::Spelling;
use crate::kb::Id;
use crate::kb::mapping::Convention;
use crate::load::decode::{self, Decoded, Undecodable};
use crate::load::{Cause, Damage, TableFault, damage};
use crate::progress::Progress;
use crate::syntax::language::Form;
use crate::syntax::{Span, conflict, pipeline};
use crate::time::Clock;

/// How many blocks are scanned at a time, for each thread.
const BLOCKS_PER_THREAD: usize = 2;

/// A file whose layout is known, and none of whose rows has been read.
pub struct Pass<'a> {
    file: OpenTable<'a>,
    blocks: Blocks<'a>,
}

/// What stays the same while a file is read.
struct OpenTable<'a> {
    stored: &'a TableFile,
    forms: &'a [&'a Form],
    layout: Layout,
    conventions: Vec<Convention>,
    /// Where the `.kb` file names the table.
    mention: &'a Span,
    progress: &'a Progress,
}

/// A block as text.
struct TextBlock {
    decoded: Decoded,
    is_first: bool,
    line_breaks: usize,
    stored_size: u64,
    /// The marker of a merge conflict.
    conflict: Option<Span>,
}

/// What a scan depends on, beside the dictionaries. If it changes, blocks are scanned again.
#[derive(Clone, Copy)]
struct Assumptions<'e> {
    clock: Clock,
    evidence: Option<&'e Evidence>,
}

impl<'a> Pass<'a> {
    /// None for an empty file that a pattern found.
    pub fn open(
        stored: &'a TableFile,
        forms: &'a [&'a Form],
        mention: &'a Span,
        progress: &'a Progress,
    ) -> Result<Option<Pass<'a>>, TableError> {
        let mut blocks = match Blocks::open(stored) {
            Err(Cause::Undecodable {
                reason: Undecodable::Empty,
                ..
            }) if stored.is_optional => return Ok(None),
            opened => opened.map_err(|cause| TableError::at(mention, cause))?,
        };
        let head = blocks
            .head()
            .map_err(|cause| TableError::at(mention, cause))?;
        damage::check(&stored.name, &head).map_err(TableError::InTable)?;
        let layout = Layout::find(&stored.name, &head, forms)?;

        let stated = forms.iter().flat_map(|form| &form.selection.conventions);
        let mut conventions: Vec<Convention> = stated.copied().collect();
        if matches!(layout, Layout::Json(_)) && !conventions.contains(&Convention::DecimalComma) {
            conventions.push(Convention::DecimalPoint);
        }
        let file = OpenTable {
            stored,
            forms,
            layout,
            conventions,
            mention,
            progress,
        };
        Ok(Some(Pass { file, blocks }))
    }

    pub fn run(self, intake: &mut Intake<'_, '_, '_>) -> Result<(), TableError> {
        let Pass { file, mut blocks } = self;
        let stage = format!("Reading {}", file.stored.name);
        file.progress.begin(stage, file.stored.size as usize);
        let id = intake.begin_file(file.stored, &file.layout, blocks.warning.take());

        let mut evidence = None;
        let mut lines_before = 0;
        file.for_each_batch(blocks, |batch| {
            let assumed = Assumptions {
                clock: intake.clock(),
                evidence: evidence.as_ref(),
            };
            let assumed_clock = assumed.clock;
            let dictionaries = intake.dictionaries();
            let scan_block = |block| {
                let block = file.decode(block)?;
                let scan = file.scan(&block, dictionaries, assumed);
                Ok((block, scan))
            };
            let scanned: Vec<Result<_, TableError>> =
                batch.into_par_iter().map(scan_block).collect();

            for result in scanned {
                let (block, mut scan) = result?;
                // An earlier block may have settled the clock.
                let mut is_stale = intake.clock() != assumed_clock;
                while is_stale || needs_evidence(&scan) {
                    if needs_evidence(&scan) && evidence.is_none() {
                        evidence = Some(file.gather_evidence()?);
                    }
                    let assumed = Assumptions {
                        clock: intake.clock(),
                        evidence: evidence.as_ref(),
                    };
                    scan = file.scan(&block, intake.dictionaries(), assumed);
                    is_stale = false;
                }

                let page = Page {
                    file: id,
                    name: &file.stored.name,
                    text: &block.decoded.text,
                    lines_before,
                };
                file.take_in(&block, scan, page, intake)?;
                lines_before += block.line_breaks;
            }
            Ok(())
        })
    }
}

fn needs_evidence(scan: &Scan) -> bool {
    let halt = scan.halt.as_ref();
    halt.is_some_and(|halt| matches!(halt.outcome, Halt::NeedsEvidence))
}

impl OpenTable<'_> {
    /// Hands `take` a few blocks at a time, while the next are read and unpacked.
    fn for_each_batch(
        &self,
        mut blocks: Blocks<'_>,
        mut take: impl FnMut(Vec<Block>) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let size = BLOCKS_PER_THREAD * rayon::current_num_threads();
        let fill = |batch: &mut Vec<Block>| {
            self.progress.check()?;
            while batch.len() < size {
                match blocks.next(|lines| self.layout.whole_rows(lines)) {
                    Ok(Some(block)) => batch.push(block),
                    Ok(None) => return Ok(false),
                    Err(cause) => return Err(self.error(cause)),
                }
            }
            Ok(true)
        };
        pipeline::run(fill, |batch| take(std::mem::take(batch)))
    }

    fn decode(&self, block: Block) -> Result<TextBlock, TableError> {
        let decoded = decode::eight_bit(block.bytes)
            .map_err(|reason| self.error(reason.in_file(&self.stored.name)))?;
        Ok(TextBlock {
            is_first: block.is_first,
            line_breaks: memchr::memchr_iter(b'\n', decoded.text.as_bytes()).count(),
            stored_size: block.stored_size,
            conflict: conflict::find(&decoded.text),
            decoded,
        })
    }

    fn scan(
        &self,
        block: &TextBlock,
        dictionaries: &[Dictionaries],
        Assumptions { clock, evidence }: Assumptions<'_>,
    ) -> Scan {
        let spelling = Spelling {
            stated: &self.conventions,
            evidence,
        };
        let mut scanner =
            Scanner::new(self.forms, dictionaries, spelling, clock, block.line_breaks);
        self.layout
            .visit(&block.decoded.text, block.is_first, &mut scanner);
        scanner.scan
    }

    fn take_in(
        &self,
        block: &TextBlock,
        mut scan: Scan,
        page: Page<'_>,
        intake: &mut Intake<'_, '_, '_>,
    ) -> Result<(), TableError> {
        if let Some(marker) = block.conflict.clone() {
            let error = Damage::MergeConflict.at(page.name, page.text, marker);
            return Err(TableError::InTable(page.moved(error)));
        }
        if let Some(Entry {
            place,
            statement,
            outcome: Halt::Ambiguous(column, ambiguity),
        }) = scan.halt.take()
        {
            let line = page.line(place);
            let fault = TableFault::AmbiguousCell { line, ambiguity };
            let span = &self.forms[statement].spans[column.index()];
            return Err(TableError::unusable(page.name, fault, span));
        }

        if let Some(warning) = block.decoded.warning(page.name) {
            intake.warn_of_encoding(page.moved(warning));
        }
        if block.is_first {
            let blocks = self.stored.size / block.stored_size.max(1);
            let entries = blocks.saturating_mul(scan.entries.len() as u64);
            // Rows that pack very well must not claim much more memory than they take.
            intake.expect(entries.min(self.stored.size / 4) as usize);
        }
        intake.take(scan, page);
        self.progress.advance(block.stored_size as usize);
        Ok(())
    }

    /// Reads the file once more, from its start.
    fn gather_evidence(&self) -> Result<Evidence, TableError> {
        let weigh = |block: Block| {
            let block = self.decode(block)?;
            let mut witness = Witness::new(self.forms, &self.conventions);
            self.layout
                .visit(&block.decoded.text, block.is_first, &mut witness);
            Ok(witness.evidence)
        };

        let mut evidence = Evidence::default();
        let blocks = Blocks::open(self.stored).map_err(|cause| self.error(cause))?;
        self.for_each_batch(blocks, |batch| {
            let parts: Vec<Result<_, TableError>> = batch.into_par_iter().map(weigh).collect();
            for part in parts {
                evidence.merge(part?);
            }
            Ok(())
        })?;
        Ok(evidence)
    }

    fn error(&self, cause: Cause) -> TableError {
        TableError::at(self.mention, cause)
    }
}
