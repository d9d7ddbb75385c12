//! Gzip, and a limit on what any archive may unpack to.

use std::io::{self, BufRead, Read, Write};

use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::{MAX_SIZE, Undecodable};

/// Ontologies shrink to a tenth or a fortieth when compressed; a bomb to a thousandth.
const MAX_RATIO: u64 = 100;

/// How many bytes may be unpacked whatever the ratio.
const ALLOWANCE: u64 = 64 << 20;

/// How many bytes are unpacked between two checks of the budget.
const STEP: u64 = 4 << 20;

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b")
}

/// The name of the compression that `bytes` are in, if it is one that is not read.
pub fn unsupported(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => Some("bzip2"),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => Some("xz"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Some("zstd"),
        _ => None,
    }
}

pub fn gunzip(packed: &[u8]) -> Result<Vec<u8>, Undecodable> {
    let consumed =
        |decoder: &MultiGzDecoder<&[u8]>| (packed.len() - decoder.get_ref().len()) as u64;
    UnpackBudget::default().unpack(&mut MultiGzDecoder::new(packed), consumed)
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    let packed = encoder.write_all(bytes).and_then(|()| encoder.finish());
    packed.expect("writing to memory cannot fail")
}

/// Up to `length` bytes from the start of a file, unpacked but not decoded.
pub fn head(mut file: impl BufRead, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if is_gzip(file.fill_buf()?) {
        MultiGzDecoder::new(file)
            .take(length)
            .read_to_end(&mut bytes)?;
    } else {
        file.take(length).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Keeps all that is unpacked from one file in proportion to its size.
#[derive(Default)]
pub struct UnpackBudget {
    unpacked: u64,
}

impl UnpackBudget {
    /// Whether `size` more bytes may come out of the `packed` bytes that have been read.
    pub fn check(&self, size: u64, packed: u64) -> Result<(), Undecodable> {
        UnpackBudget::check_ratio(self.unpacked.saturating_add(size), packed)?;
        if size > MAX_SIZE {
            return Err(Undecodable::TooLarge);
        }
        Ok(())
    }

    /// The part of the check that holds for a stream too, which may have any size.
    pub fn check_ratio(unpacked: u64, packed: u64) -> Result<(), Undecodable> {
        if unpacked > ALLOWANCE.max(MAX_RATIO * packed) {
            return Err(Undecodable::Bomb {
                max_ratio: MAX_RATIO,
            });
        }
        Ok(())
    }

    /// Reads `source` to its end, but stops as soon as it gives too much.
    /// `consumed` tells how many packed bytes it has taken so far.
    pub fn unpack<R: Read>(
        &mut self,
        source: &mut R,
        consumed: impl Fn(&R) -> u64,
    ) -> Result<Vec<u8>, Undecodable> {
        let mut bytes = Vec::new();
        while source.by_ref().take(STEP).read_to_end(&mut bytes)? > 0 {
            self.check(bytes.len() as u64, consumed(source))?;
        }
        self.unpacked += bytes.len() as u64;
        Ok(bytes)
    }
}
