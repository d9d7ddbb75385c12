//! From the bytes of a file to its text, and back to bytes in the same form.
//!
//! Decoding takes off gzip, a byte order mark, the character set and old Mac line ends, in that
//! order, and notes each in an [`Encoding`]. So a patch can write a file as it found it:
//! `encoding.encode(&text)` has the bytes that were decoded, compression apart.

mod charset;
mod compression;
#[cfg(test)]
pub(super) mod tests;

use encoding_rs::{Encoding as Charset, UTF_8};

pub use charset::decode_eight_bit as eight_bit;
pub use compression::{UnpackBudget, gzip, head, is_gzip};

use super::{Cause, Diagnostic, Location, Severity};

/// In bytes. Places in a text are 32-bit numbers.
pub const MAX_SIZE: u64 = u32::MAX as u64;

/// Why some bytes give no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Undecodable {
    Empty,
    Binary,
    /// Unpacking failed, in the words of the unpacker.
    Damaged(String),
    /// The bytes are not valid in the character set that they claim.
    Malformed(&'static Charset),
    /// A character set that is not read.
    Charset(String),
    /// A compression that is not read.
    Compression(&'static str),
    TooLarge,
    /// It unpacks to more than `max_ratio` times its size.
    Bomb {
        max_ratio: u64,
    },
}

/// Why a text cannot be stored in the encoding of its file.
#[derive(Debug)]
pub enum Unencodable {
    /// This character set lacks a character of the text.
    Charset(&'static Charset),
    /// The file mixes two character sets, and the text no longer shows which was where.
    Mixed,
}

/// How a text was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub charset: &'static Charset,
    pub byte_order_mark: bool,
    pub gzip: bool,
    /// Lines end in a lone carriage return, which the text has as a line feed.
    pub carriage_returns: bool,
    /// The offset in the text of the first character that was only guessed to be Windows-1252.
    /// If `charset` is UTF-8 all the same, the file mixes the two.
    pub guessed: Option<usize>,
}

/// A text that is neither blank nor over [`MAX_SIZE`], and how it was stored.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

pub fn text(bytes: Vec<u8>) -> Result<String, Undecodable> {
    decode(bytes).map(|decoded| decoded.text)
}

pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    let gzip = compression::is_gzip(&bytes);
    if gzip {
        bytes = compression::gunzip(&bytes)?;
    }
    if let Some(name) = compression::unsupported(&bytes) {
        return Err(Undecodable::Compression(name));
    }

    let Decoded {
        mut text,
        mut encoding,
    } = charset::decode(bytes)?;
    if text.trim_start().is_empty() {
        return Err(Undecodable::Empty);
    }
    if text.len() as u64 > MAX_SIZE {
        return Err(Undecodable::TooLarge);
    }

    encoding.gzip = gzip;
    encoding.carriage_returns = !text.contains('\n') && text.contains('\r');
    if encoding.carriage_returns {
        text = text.replace('\r', "\n");
    }
    Ok(Decoded { text, encoding })
}

/// Whether a file that starts with `head` needs only [`eight_bit`], which can take it line by line.
pub fn is_eight_bit_text(head: &[u8]) -> bool {
    let sample = &head[..head.len().min(charset::SAMPLE)];
    let has_mac_line_ends = !head.contains(&b'\n') && head.contains(&b'\r');
    !sample.contains(&0)
        && !has_mac_line_ends
        && !head.trim_ascii().is_empty()
        && Charset::for_bom(head).is_none()
        && compression::unsupported(head).is_none()
}

impl Decoded {
    /// The warning to give about `file` if its character set was guessed.
    pub fn warning(&self, file: &str) -> Option<Diagnostic> {
        let start = self.encoding.guessed?;
        let character = start..self.text.ceil_char_boundary(start + 1);
        let location = Location::in_text(file, &self.text, Some(character));
        Some(Diagnostic::new(
            Severity::Warning,
            Cause::GuessedEncoding,
            location,
        ))
    }
}

impl Encoding {
    /// UTF-8 and nothing else.
    pub const PLAIN: Encoding = Encoding::of(UTF_8);

    const fn of(charset: &'static Charset) -> Encoding {
        Encoding {
            charset,
            byte_order_mark: false,
            gzip: false,
            carriage_returns: false,
            guessed: None,
        }
    }

    /// The inverse of [`decode`]: what was not changed in the text keeps its bytes.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        if self.charset == UTF_8 && self.guessed.is_some() {
            return Err(Unencodable::Mixed);
        }

        let mut text = if self.carriage_returns {
            text.replace('\n', "\r")
        } else {
            text.into()
        };
        if self.byte_order_mark {
            text.insert(0, '\u{feff}');
        }

        let bytes = charset::encode(self.charset, &text)?;
        if self.gzip {
            Ok(compression::gzip(&bytes))
        } else {
            Ok(bytes)
        }
    }
}

impl Undecodable {
    pub fn in_file(self, file: &str) -> Cause {
        Cause::Undecodable {
            file: file.into(),
            reason: self,
        }
    }
}

impl From<std::io::Error> for Undecodable {
    fn from(error: std::io::Error) -> Undecodable {
        Undecodable::Damaged(error.to_string())
    }
}
