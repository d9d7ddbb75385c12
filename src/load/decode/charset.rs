//! Finds the character set of some bytes.
//!
//! The evidence, strongest first: a byte order mark, the zeros of UTF-16, being valid UTF-8, and an
//! XML declaration. Without any, bytes that are not UTF-8 are guessed to be Windows-1252.

use encoding_rs::{Encoding as Charset, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Decoded, Encoding, Undecodable, Unencodable};

/// How many bytes at the start are looked at to tell UTF-16 and binary files.
pub const SAMPLE: usize = 4096;

/// How many bytes an XML declaration may take.
const DECLARATION: usize = 200;

pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    // The mark of UTF-32 starts like that of UTF-16.
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes[..] {
        return Err(Undecodable::Charset("UTF-32".into()));
    }
    if let Some((charset, mark_length)) = Charset::for_bom(&bytes) {
        bytes.drain(..mark_length);
        let mut decoded = decode_as(charset, bytes)?;
        decoded.encoding.byte_order_mark = true;
        return Ok(decoded);
    }

    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(charset) = unmarked_utf16(sample) {
        return decode_as(charset, bytes);
    }
    if sample.contains(&0) {
        return Err(Undecodable::Binary);
    }
    decode_eight_bit(bytes)
}

pub fn encode(charset: &'static Charset, text: &str) -> Result<Vec<u8>, Unencodable> {
    // encoding_rs reads UTF-16 but does not write it.
    if charset == UTF_16LE {
        return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
    }
    if charset == UTF_16BE {
        return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }

    let (bytes, _, lost_characters) = charset.encode(text);
    if lost_characters {
        return Err(Unencodable::Charset(charset));
    }
    Ok(bytes.into())
}

/// Fails rather than replace a character.
fn decode_as(charset: &'static Charset, bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    let text = if charset == UTF_8 {
        String::from_utf8(bytes).ok()
    } else {
        charset
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .map(String::from)
    };
    Ok(Decoded {
        text: text.ok_or(Undecodable::Malformed(charset))?,
        encoding: Encoding::of(charset),
    })
}

/// Every syntax is mostly ASCII, which in UTF-16 has a zero for every other byte.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Charset> {
    let (units, _) = sample.as_chunks::<2>();
    if units.contains(&[0, 0]) {
        None
    } else if is_mostly_ascii(units, u16::from_le_bytes) {
        Some(UTF_16LE)
    } else if is_mostly_ascii(units, u16::from_be_bytes) {
        Some(UTF_16BE)
    } else {
        None
    }
}

fn is_mostly_ascii(units: &[[u8; 2]], value: fn([u8; 2]) -> u16) -> bool {
    let ascii = units
        .iter()
        .filter(|&&unit| matches!(value(unit), 9..=13 | 32..=126));
    2 * ascii.count() > units.len()
}

/// Text in a code page is hardly ever valid UTF-8 by chance, so that wins over a stale declaration.
pub fn decode_eight_bit(bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    let not_utf8 = match String::from_utf8(bytes) {
        Ok(text) => {
            let encoding = Encoding::PLAIN;
            return Ok(Decoded { text, encoding });
        }
        Err(error) => error,
    };
    let valid_up_to = not_utf8.utf8_error().valid_up_to();
    let ends_within_character = not_utf8.utf8_error().error_len().is_none();
    let bytes = not_utf8.into_bytes();

    if ends_within_character && !bytes[..valid_up_to].is_ascii() {
        return Err(Undecodable::Malformed(UTF_8));
    }
    if let Some(charset) = declared_code_page(&bytes)? {
        return decode_as(charset, bytes);
    }
    // A stray byte in a comment must not garble every name.
    if is_mostly_utf8(&bytes) {
        let encoding = Encoding {
            guessed: Some(valid_up_to),
            ..Encoding::PLAIN
        };
        let text = decode_with_stray_bytes(&bytes);
        return Ok(Decoded { text, encoding });
    }

    let first_guess = bytes.iter().position(|byte| !byte.is_ascii());
    let mut decoded = decode_as(WINDOWS_1252, bytes)?;
    decoded.encoding.guessed = first_guess;
    Ok(decoded)
}

/// Whether there are as many well-encoded characters beyond ASCII as there are faults.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut encoded = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks() {
        encoded += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        if !chunk.invalid().is_empty() {
            faults += 1;
        }
    }
    encoded >= faults
}

/// As UTF-8, and whatever is not as Windows-1252.
fn decode_with_stray_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let (stray, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.push_str(chunk.valid());
        text.push_str(&stray);
    }
    text
}

/// The character set that an XML declaration names, unless that is a form of Unicode.
fn declared_code_page(bytes: &[u8]) -> Result<Option<&'static Charset>, Undecodable> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION)]);
    let Some(label) = declared_label(&head) else {
        return Ok(None);
    };
    match Charset::for_label_no_replacement(label.as_bytes()) {
        Some(charset) if charset.output_encoding() == UTF_8 => Ok(None),
        Some(charset) => Ok(Some(charset)),
        None => Err(Undecodable::Charset(label.into())),
    }
}

/// The `X` of `<?xml … encoding="X"?>`.
fn declared_label(head: &str) -> Option<&str> {
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}
