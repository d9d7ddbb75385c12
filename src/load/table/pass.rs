//! One pass over one file: its blocks are scanned on all cores, and taken in one after the other.

use std::sync::Arc;

use rayon::prelude::*;

use super::TableError;
use super::blocks::{Block, Blocks};
use super::evidence::{Evidence, Witness};
use super::files::TableFile;
use super::intake::Intake;
use super::layout::Layout;
use super::page::Page;
use super::rules::Halt;
use super::scan::{Entry, Scan, Scanner};
use super::spelling::Spelling;
use crate::kb::mapping::Convention;
use crate::kb::{FileId, Id};
use crate::load::decode::{self, Decoded, Undecodable};
use crate::load::{Cause, Damage, TableFault, damage};
use crate::progress::Progress;
use crate::syntax::language::Form;
use crate::syntax::{Span, conflict};
use crate::time::Clock;

/// How many blocks are scanned at a time, for each thread.
const BLOCKS_PER_THREAD: usize = 8;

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

/// How far a file has been taken in.
struct Position {
    file: FileId,
    lines_before: usize,
    /// None until some cell has needed it.
    evidence: Option<Arc<Evidence>>,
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

    /// While one batch of blocks is taken in, the next is scanned, and the one after that is read.
    pub fn run(self, intake: &mut Intake<'_, '_, '_>) -> Result<(), TableError> {
        let Pass { file, mut blocks } = self;
        let stage = format!("Reading {}", file.stored.name);
        file.progress.begin(stage, file.stored.size as usize);
        let mut position = Position {
            file: intake.begin_file(file.stored, &file.layout, blocks.warning.take()),
            lines_before: 0,
            evidence: None,
        };

        let mut read = file.read_batch(&mut blocks)?;
        let mut scanned: Vec<(TextBlock, Scan)> = Vec::new();
        while !read.is_empty() || !scanned.is_empty() {
            let clock = intake.clock();
            let evidence = position.evidence.clone();
            let dictionaries = intake.dictionaries();
            scanned
                .par_iter_mut()
                .for_each(|(_, scan)| scan.look_up(dictionaries));

            let mut next_read = Ok(Vec::new());
            let mut next_scanned = Ok(Vec::new());
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next_read = file.read_batch(&mut blocks));
                scope.spawn(|_| next_scanned = file.scan_batch(read, clock, evidence.as_deref()));
                file.take_batch(scanned, &mut position, intake)
            })?;
            scanned = next_scanned?;
            read = next_read?;
        }
        Ok(())
    }
}

impl OpenTable<'_> {
    /// Empty at the end of the file.
    fn read_batch(&self, blocks: &mut Blocks<'_>) -> Result<Vec<Block>, TableError> {
        self.progress.check()?;
        let mut batch = Vec::new();
        while batch.len() < BLOCKS_PER_THREAD * rayon::current_num_threads() {
            let block = blocks.next(|lines| self.layout.whole_rows(lines));
            match block.map_err(|cause| self.error(cause))? {
                Some(block) => batch.push(block),
                None => break,
            }
        }
        Ok(batch)
    }

    fn scan_batch(
        &self,
        batch: Vec<Block>,
        clock: Clock,
        evidence: Option<&Evidence>,
    ) -> Result<Vec<(TextBlock, Scan)>, TableError> {
        let scan_block = |block| {
            let block = self.decode(block)?;
            let scan = self.scan(&block, clock, evidence);
            Ok((block, scan))
        };
        // Of several errors, the first in the file is told.
        let results: Vec<Result<_, TableError>> = batch.into_par_iter().map(scan_block).collect();
        results.into_iter().collect()
    }

    /// A block is scanned again if too little was known the first time.
    fn take_batch(
        &self,
        batch: Vec<(TextBlock, Scan)>,
        position: &mut Position,
        intake: &mut Intake<'_, '_, '_>,
    ) -> Result<(), TableError> {
        for (block, mut scan) in batch {
            while scan.needs_evidence() || !scan.agrees_with(intake.clock()) {
                if scan.needs_evidence() && position.evidence.is_none() {
                    position.evidence = Some(Arc::new(self.gather_evidence()?));
                }
                scan = self.scan(&block, intake.clock(), position.evidence.as_deref());
            }

            let page = Page {
                file: position.file,
                name: &self.stored.name,
                text: &block.decoded.text,
                lines_before: position.lines_before,
            };
            self.take_in(&block, scan, page, intake)?;
            position.lines_before += block.line_breaks;
        }
        Ok(())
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

    fn scan(&self, block: &TextBlock, clock: Clock, evidence: Option<&Evidence>) -> Scan {
        let spelling = Spelling {
            stated: &self.conventions,
            evidence,
        };
        let mut scanner = Scanner::new(self.forms, spelling, clock, block.line_breaks);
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
        let mut blocks = Blocks::open(self.stored).map_err(|cause| self.error(cause))?;
        loop {
            let batch = self.read_batch(&mut blocks)?;
            if batch.is_empty() {
                return Ok(evidence);
            }
            let parts: Vec<Result<_, TableError>> = batch.into_par_iter().map(weigh).collect();
            for part in parts {
                evidence.merge(part?);
            }
        }
    }

    fn error(&self, cause: Cause) -> TableError {
        TableError::at(self.mention, cause)
    }
}
