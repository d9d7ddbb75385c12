//! A file as a stream of blocks, each of which ends with a row.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::bufread::MultiGzDecoder;

use super::files::{self, TableFile};
use crate::load::decode::{self, MAX_SIZE, Undecodable, UnpackBudget};
use crate::load::{Cause, Diagnostic};

/// In bytes: few enough that a block and what is made of it stay in the cache.
pub const BLOCK_SIZE: usize = 1 << 17;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Whole rows, unpacked. They are UTF-8, or in a code page that agrees with it on ASCII.
pub struct Block {
    pub bytes: Vec<u8>,
    pub is_first: bool,
    /// How many bytes of the file as it is stored were read for it.
    pub stored_size: u64,
}

/// The part of a file that has not been handed out yet.
pub struct Blocks<'a> {
    file: &'a TableFile,
    source: Box<dyn Read + Send + 'a>,
    is_packed: bool,
    /// How many bytes `source` has taken from the file, and how many it has given.
    stored_read: Arc<AtomicU64>,
    unpacked: u64,
    /// The value of `stored_read` when the last block was cut. None before the first.
    stored_at_cut: Option<u64>,
    /// Read from `source`, and in no block yet.
    buffer: Vec<u8>,
    is_exhausted: bool,
    /// About the encoding of a file that had to be decoded as a whole.
    pub warning: Option<Diagnostic>,
}

/// Counts the bytes that are read through it.
struct Counted<R> {
    inner: R,
    count: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.count.fetch_add(length as u64, Relaxed);
        Ok(length)
    }
}

impl<'a> Blocks<'a> {
    pub fn open(file: &'a TableFile) -> Result<Blocks<'a>, Cause> {
        let unreadable = |error: io::Error| files::unreadable(file.name.clone(), error.into());
        let stored_read = Arc::<AtomicU64>::default();
        let mut stored = BufReader::new(Counted {
            inner: file.open().map_err(unreadable)?,
            count: stored_read.clone(),
        });
        let is_packed = decode::is_gzip(stored.fill_buf().map_err(unreadable)?);

        let mut blocks = Blocks {
            file,
            source: if is_packed {
                Box::new(MultiGzDecoder::new(stored))
            } else {
                Box::new(stored)
            },
            is_packed,
            stored_read,
            unpacked: 0,
            stored_at_cut: None,
            buffer: Vec::new(),
            is_exhausted: false,
            warning: None,
        };
        blocks.read_more()?;
        if blocks.buffer.starts_with(BYTE_ORDER_MARK) {
            blocks.buffer.drain(..BYTE_ORDER_MARK.len());
        }
        if !decode::is_eight_bit_text(&blocks.buffer) {
            blocks.decode_whole()?;
        }
        Ok(blocks)
    }

    /// The first lines, as text.
    pub fn head(&mut self) -> Result<String, Cause> {
        while !self.is_exhausted && !self.buffer.contains(&b'\n') {
            self.read_more()?;
        }
        let decoded = decode::eight_bit(self.whole_lines().to_vec());
        Ok(decoded.map_err(|reason| self.undecodable(reason))?.text)
    }

    /// The next block. `whole_rows` tells how many bytes of some whole lines make whole rows.
    pub fn next(&mut self, whole_rows: impl Fn(&[u8]) -> usize) -> Result<Option<Block>, Cause> {
        if self.buffer.len() < BLOCK_SIZE / 2 {
            self.read_more()?;
        }
        let length = loop {
            if self.is_exhausted {
                break self.buffer.len();
            }
            match whole_rows(self.whole_lines()) {
                0 => self.read_more()?,
                length => break length,
            }
        };
        if length == 0 {
            return Ok(None);
        }

        let rest = self.buffer.split_off(length);
        let stored_read = self.stored_read.load(Relaxed);
        let earlier = self.stored_at_cut.replace(stored_read);
        Ok(Some(Block {
            bytes: std::mem::replace(&mut self.buffer, rest),
            is_first: earlier.is_none(),
            stored_size: stored_read - earlier.unwrap_or(0),
        }))
    }

    fn whole_lines(&self) -> &[u8] {
        if self.is_exhausted {
            return &self.buffer;
        }
        let length = memchr::memrchr(b'\n', &self.buffer).map_or(0, |last| last + 1);
        &self.buffer[..length]
    }

    /// At least doubles the buffer, so that a very long row does not cost its square.
    fn read_more(&mut self) -> Result<(), Cause> {
        let wanted = BLOCK_SIZE.max(self.buffer.len());
        if (self.buffer.len() + wanted) as u64 > MAX_SIZE {
            return Err(self.undecodable(Undecodable::TooLarge));
        }

        self.buffer.reserve_exact(wanted);
        let mut source = self.source.by_ref().take(wanted as u64);
        let length = match source.read_to_end(&mut self.buffer) {
            Ok(length) => length,
            Err(error) if self.is_packed => return Err(self.undecodable(error.into())),
            Err(error) => return Err(files::unreadable(self.file.name.clone(), error.into())),
        };
        self.is_exhausted = length < wanted;
        self.unpacked += length as u64;

        UnpackBudget::check_ratio(self.unpacked, self.stored_read.load(Relaxed))
            .map_err(|reason| self.undecodable(reason))
    }

    /// For UTF-16, old Mac line ends and whatever is no text at all, which are rare and small.
    fn decode_whole(&mut self) -> Result<(), Cause> {
        while !self.is_exhausted {
            self.read_more()?;
        }
        let decoded = decode::decode(std::mem::take(&mut self.buffer))
            .map_err(|reason| self.undecodable(reason))?;
        self.warning = decoded.warning(&self.file.name);
        self.source = Box::new(Cursor::new(decoded.text));
        self.unpacked = 0;
        self.read_more()
    }

    fn undecodable(&self, reason: Undecodable) -> Cause {
        reason.in_file(&self.file.name)
    }
}
