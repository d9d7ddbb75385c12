//! Numbers and times in as many bytes as they need, seven bits to a byte.

use crate::time::{Interval, Intervals, Time};

/// The flags before each interval.
const HAS_START: u64 = 1;
const HAS_END: u64 = 2;

/// Appends `interval`, whose finite ends fit in 64 bits.
#[inline(always)]
pub fn push_interval(bytes: &mut Vec<u8>, interval: Interval) {
    let start = interval.start.finite().map(|start| start as i64);
    let end = interval.end.finite().map(|end| end as i64);
    let flags = HAS_START * u64::from(start.is_some()) + HAS_END * u64::from(end.is_some());
    push_unsigned(bytes, flags);
    if let Some(start) = start {
        push_signed(bytes, start);
    }
    if let Some(end) = end {
        push_signed(bytes, end.wrapping_sub(start.unwrap_or(0)));
    }
}

/// The sign goes to the lowest bit, so that a small negative number is short too.
#[inline(always)]
pub fn push_signed(bytes: &mut Vec<u8>, number: i64) {
    push_unsigned(bytes, ((number << 1) ^ (number >> 63)) as u64);
}

#[inline(always)]
pub fn push_unsigned(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// What the `push` functions have written, and is not read back yet.
#[derive(Clone, Copy)]
pub struct Packed<'a>(pub &'a [u8]);

impl<'a> Packed<'a> {
    /// All that is left, which must be intervals.
    #[inline(always)]
    pub fn intervals(mut self) -> impl Iterator<Item = Interval> {
        std::iter::from_fn(move || (!self.0.is_empty()).then(|| self.interval()))
    }

    /// Their union.
    pub fn times(mut self) -> Intervals {
        let first = self.interval();
        if self.0.is_empty() {
            return first.into();
        }
        self.intervals().chain([first]).collect()
    }

    #[inline(always)]
    pub fn take(&mut self, length: usize) -> Packed<'a> {
        let taken;
        (taken, self.0) = self.0.split_at(length);
        Packed(taken)
    }

    #[inline(always)]
    fn interval(&mut self) -> Interval {
        let flags = self.unsigned();
        let mut interval = Interval::ALWAYS;
        let mut start = 0;
        if flags & HAS_START != 0 {
            start = self.signed();
            interval.start = Time::new(start);
        }
        if flags & HAS_END != 0 {
            interval.end = Time::new(start.wrapping_add(self.signed()));
        }
        interval
    }

    #[inline(always)]
    pub fn signed(&mut self) -> i64 {
        let number = self.unsigned();
        (number >> 1) as i64 ^ -((number & 1) as i64)
    }

    #[inline(always)]
    pub fn unsigned(&mut self) -> u64 {
        let mut number = 0;
        let mut shift = 0;
        while let Some(&byte) = self.0.split_off_first() {
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
            shift += 7;
        }
        number
    }
}
