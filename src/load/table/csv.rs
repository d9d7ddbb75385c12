//! Splits delimited text into records and fields.
//!
//! This is RFC 4180 with one rule more, which the `csv` crate lacks: a quote that opens a field
//! and is not properly closed is *stray*. It spoils its own line, and takes in no later one.
//!
//! ```text
//! p2,"big lump          stray, since the next quote is not the end of a field
//! p3,ok                 a row
//! p4,about 2" wide      a row, since this quote is not the start of a field
//! ```

use std::borrow::Cow;

use memchr::{memchr, memchr2, memrchr};

/// In bytes. A quote that is still open after so many is stray, so no block need be larger.
const LONGEST_FIELD: usize = 16 << 20;

/// A cursor over the records of a text.
#[derive(Clone)]
pub struct Records<'t> {
    text: &'t str,
    separator: u8,
    at: usize,
    /// How many line breaks lie before `at`.
    line: u32,
}

/// One record. It is made to be refilled, so that reading allocates nothing.
#[derive(Default)]
pub struct Record<'t> {
    /// How many line breaks lie before it.
    pub line: u32,
    pub start: usize,
    /// Without the last line break.
    pub raw: &'t str,
    /// How many line breaks lie within its quotes.
    pub inner_lines: u32,
    pub has_stray_quote: bool,
    fields: Vec<Cow<'t, str>>,
}

/// How the field ends that a quote opens.
enum Closing {
    /// At the quote in this place.
    At(usize),
    Stray,
    /// The text ends first.
    Unseen,
}

impl<'t> Records<'t> {
    pub fn new(text: &'t str, separator: u8) -> Records<'t> {
        Records {
            text,
            separator,
            at: 0,
            line: 0,
        }
    }

    /// Takes the next record if it is as most are: on the next line, without quotes, and with just
    /// as many `fields`. Gives how many line breaks lie before it, and its start.
    #[inline(always)]
    pub fn read_plain(&mut self, fields: &mut [&'t str]) -> Option<(u32, usize)> {
        let bytes = self.text.as_bytes();
        let start = match bytes[self.at..] {
            [b'\n', ..] => self.at + 1,
            [b'\r', b'\n', ..] => self.at + 2,
            _ => return None,
        };

        let (last, others) = fields.split_last_mut()?;
        let mut at = start;
        for field in others {
            let length = self.plain_length_at(at)?;
            if bytes.get(at + length) != Some(&self.separator) {
                return None;
            }
            *field = trimmed(&self.text[at..at + length]);
            at += length + 1;
        }
        let end = at + self.plain_length_at(at)?;
        if bytes.get(end) == Some(&self.separator) {
            return None;
        }
        *last = trimmed(&self.text[at..end]);

        self.at = end;
        self.line += 1;
        Some((self.line, start))
    }

    /// Fills `record` with the next one, if there is one. Empty lines are none.
    pub fn read(&mut self, record: &mut Record<'t>) -> bool {
        let bytes = self.text.as_bytes();
        while let Some(&byte @ (b'\n' | b'\r')) = bytes.get(self.at) {
            self.line += u32::from(byte == b'\n');
            self.at += 1;
        }
        if self.at == bytes.len() {
            return false;
        }

        record.line = self.line;
        record.start = self.at;
        record.has_stray_quote = false;
        record.fields.clear();
        loop {
            if bytes.get(self.at) != Some(&b'"') {
                record.fields.push(self.plain_field().into());
            } else if let Closing::At(end) = closing(bytes, self.at, self.separator) {
                record.fields.push(self.quoted_field(end));
            } else {
                record.has_stray_quote = true;
                self.at = line_end(bytes, self.at);
            }

            if bytes.get(self.at) != Some(&self.separator) {
                break;
            }
            self.at += 1;
        }
        record.raw = &self.text[record.start..self.at];
        record.inner_lines = self.line - record.line;
        true
    }

    /// None if a quote opens the field.
    #[inline(always)]
    fn plain_length_at(&self, start: usize) -> Option<usize> {
        match &self.text.as_bytes()[start..] {
            [b'"', ..] => None,
            rest => Some(plain_length(rest, self.separator)),
        }
    }

    fn plain_field(&mut self) -> &'t str {
        let rest = &self.text[self.at..];
        let length = plain_length(rest.as_bytes(), self.separator);
        self.at += length;
        &rest[..length]
    }

    /// `end` is the place of its closing quote.
    fn quoted_field(&mut self, end: usize) -> Cow<'t, str> {
        let inner = &self.text[self.at + 1..end];
        self.at = end + 1;
        let after = self.plain_field();
        if after.is_empty() && memchr2(b'"', b'\n', inner.as_bytes()).is_none() {
            return inner.into();
        }
        self.line += inner.matches('\n').count() as u32;
        (inner.replace("\"\"", "\"") + after).into()
    }
}

impl Record<'_> {
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// Empty where the record is too short.
    #[inline(always)]
    pub fn cell(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| trimmed(field))
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| trimmed(field))
    }
}

/// How many bytes of `lines`, which start with a record, make whole records whatever follows.
pub fn whole_records(lines: &[u8], separator: u8) -> usize {
    let mut record_start = 0;
    let mut at = 0;
    while let Some(distance) = memchr(b'"', &lines[at..]) {
        let quote = at + distance;
        if let Some(newline) = memrchr(b'\n', &lines[at..quote]) {
            record_start = at + newline + 1;
        }

        let opens_field = quote == 0 || ends_field(lines[quote - 1], separator);
        at = if opens_field {
            match closing(lines, quote, separator) {
                Closing::At(end) => end + 1,
                Closing::Stray => line_end(lines, quote),
                Closing::Unseen => return record_start,
            }
        } else {
            quote + 1
        };
    }
    lines.len()
}

/// On one line, text may follow the closing quote. Over several, that shows a stray quote.
fn closing(bytes: &[u8], opening: usize, separator: u8) -> Closing {
    let limit = bytes.len().min(opening + LONGEST_FIELD);
    let mut at = opening + 1;
    let end = loop {
        let Some(distance) = memchr(b'"', &bytes[at.min(limit)..limit]) else {
            return if limit == bytes.len() {
                Closing::Unseen
            } else {
                Closing::Stray
            };
        };
        at += distance + 1;
        if bytes.get(at) != Some(&b'"') {
            break at - 1;
        }
        at += 1;
    };

    let next = bytes[at..].iter().find(|&&byte| byte != b' ');
    let is_at_field_end = next.is_none_or(|&byte| ends_field(byte, separator));
    if is_at_field_end || memchr(b'\n', &bytes[opening..end]).is_none() {
        Closing::At(end)
    } else {
        Closing::Stray
    }
}

/// Where the field without quotes ends that `bytes` start with. It looks at eight bytes at a time,
/// since fields are too short to pay for a call of `memchr`.
#[inline(always)]
fn plain_length(bytes: &[u8], separator: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit that this sets is the high one of the first byte that is `wanted`.
    let matches = |word: u64, wanted: u8| {
        let difference = word ^ (ONES * u64::from(wanted));
        difference.wrapping_sub(ONES) & !difference & (ONES << 7)
    };

    let (words, rest) = bytes.as_chunks();
    for (position, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let ends = matches(word, separator) | matches(word, b'\n') | matches(word, b'\r');
        if ends != 0 {
            return 8 * position + ends.trailing_zeros() as usize / 8;
        }
    }
    let plain = rest
        .iter()
        .take_while(|&&byte| !ends_field(byte, separator));
    8 * words.len() + plain.count()
}

fn ends_field(byte: u8, separator: u8) -> bool {
    byte == separator || byte == b'\n' || byte == b'\r'
}

fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |distance| at + distance)
}

/// A field without the padding that exports leave.
#[inline(always)]
fn trimmed(field: &str) -> &str {
    let bytes = field.as_bytes();
    let is_bare = |end: Option<&u8>| end.is_none_or(u8::is_ascii_graphic);
    if is_bare(bytes.first()) && is_bare(bytes.last()) {
        field
    } else {
        without_padding(field)
    }
}

fn without_padding(field: &str) -> &str {
    let bare = field.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'));
    // After a blank, a quote opens no field.
    if field.starts_with(' ')
        && let Some(unquoted) = bare
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
    {
        return unquoted;
    }
    bare
}
