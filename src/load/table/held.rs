//! Facts that are kept in about ten bytes each, until it is known which of them are needed.
//!
//! A fact is a run of numbers, each in as many bytes as it needs, seven bits to a byte. Where the
//! number is usually near the one before, the difference is stored.

use fixedbitset::FixedBitSet;

use crate::kb::{ExprId, FileId, Id, Name, Origin};
use crate::time::{Interval, Intervals, Time};

/// In bytes. A list of chunks grows without copying what it has.
const CHUNK_SIZE: usize = 1 << 20;

/// The flags before each interval.
const HAS_START: u64 = 1;
const HAS_END: u64 = 2;
const HAS_MORE: u64 = 4;

/// What one row of a table says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowFact {
    pub individual: Name,
    pub class: ExprId,
    /// Never empty, and finite ends fit in 64 bits.
    pub times: Intervals,
    pub origin: Origin,
}

/// Facts in the order of their rows. Their names and classes are in the knowledge base already.
#[derive(Clone, Debug, Default)]
pub struct HeldFacts {
    chunks: Vec<Chunk>,
    classes: FixedBitSet,
    count: usize,
}

/// Facts from one file.
#[derive(Clone, Debug)]
pub struct Chunk {
    file: FileId,
    bytes: Vec<u8>,
    last: Previous,
}

/// What differences are counted from.
#[derive(Clone, Copy, Debug, Default)]
struct Previous {
    individual: i64,
    line: i64,
}

impl HeldFacts {
    pub fn count(&self) -> usize {
        self.count
    }

    /// Each once, in the order of their ids.
    pub fn classes(&self) -> impl Iterator<Item = ExprId> {
        self.classes.ones().map(ExprId::new)
    }

    #[inline]
    pub(super) fn push(&mut self, fact: &RowFact) {
        self.count += 1;
        self.classes.grow_and_insert(fact.class.index());

        let file = fact.origin.file;
        let has_room = |chunk: &Chunk| chunk.file == file && chunk.bytes.len() < CHUNK_SIZE;
        if !self.chunks.last().is_some_and(has_room) {
            if let Some(full) = self.chunks.last_mut() {
                full.bytes.shrink_to_fit();
            }
            self.chunks.push(Chunk {
                file,
                bytes: Vec::new(),
                last: Previous::default(),
            });
        }
        if let Some(chunk) = self.chunks.last_mut() {
            chunk.push(fact);
        }
    }

    /// In the order of their rows. Each can be read on its own.
    pub fn into_chunks(self) -> Vec<Chunk> {
        self.chunks
    }
}

impl Chunk {
    /// Visits the facts whose individual and class are `wanted`.
    pub fn visit(&self, wanted: impl Fn(Name, ExprId) -> bool, mut visit: impl FnMut(RowFact)) {
        let mut numbers = Numbers(self.bytes.iter());
        let mut last = Previous::default();
        while numbers.0.len() > 0 {
            last.individual += numbers.signed();
            last.line += numbers.signed();
            let individual = Name::new(last.individual as usize);
            let class = ExprId::new(numbers.unsigned() as usize);
            if !wanted(individual, class) {
                numbers.skip_times();
                continue;
            }
            let origin = Origin {
                file: self.file,
                line: last.line as u32,
                span: 0..0,
            };
            visit(RowFact {
                individual,
                class,
                times: numbers.times(),
                origin,
            });
        }
    }

    #[inline]
    fn push(&mut self, fact: &RowFact) {
        let own = Previous {
            individual: fact.individual.index() as i64,
            line: fact.origin.line.into(),
        };
        self.signed(own.individual - self.last.individual);
        self.signed(own.line - self.last.line);
        self.last = own;
        self.unsigned(fact.class.index() as u64);

        let mut intervals = fact.times.iter();
        while let Some(interval) = intervals.next() {
            let start = interval.start.finite().map(|start| start as i64);
            let end = interval.end.finite().map(|end| end as i64);
            self.unsigned(
                HAS_START * u64::from(start.is_some())
                    + HAS_END * u64::from(end.is_some())
                    + HAS_MORE * u64::from(intervals.len() > 0),
            );
            if let Some(start) = start {
                self.signed(start);
            }
            if let Some(end) = end {
                self.signed(end.wrapping_sub(start.unwrap_or(0)));
            }
        }
    }

    /// The sign goes to the lowest bit, so that a small negative number is short too.
    #[inline]
    fn signed(&mut self, number: i64) {
        self.unsigned(((number << 1) ^ (number >> 63)) as u64);
    }

    #[inline]
    fn unsigned(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }
}

/// Reads back what a [`Chunk`] has written.
struct Numbers<'a>(std::slice::Iter<'a, u8>);

impl Numbers<'_> {
    #[inline]
    fn times(&mut self) -> Intervals {
        let (first, mut has_more) = self.interval();
        let mut times = Intervals::from(first);
        while has_more {
            let next;
            (next, has_more) = self.interval();
            times = times.union(&next.into());
        }
        times
    }

    #[inline]
    fn skip_times(&mut self) {
        while let (_, true) = self.interval() {}
    }

    /// With whether another follows.
    #[inline]
    fn interval(&mut self) -> (Interval, bool) {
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
        (interval, flags & HAS_MORE != 0)
    }

    #[inline]
    fn signed(&mut self) -> i64 {
        let number = self.unsigned();
        (number >> 1) as i64 ^ -((number & 1) as i64)
    }

    #[inline]
    fn unsigned(&mut self) -> u64 {
        let mut number = 0;
        let mut shift = 0;
        for &byte in &mut self.0 {
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
            shift += 7;
        }
        number
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{arbitrary_intervals, seeded};

    fn arbitrary_fact() -> impl Strategy<Value = RowFact> {
        let extreme = prop_oneof![Just(i64::MIN), Just(i64::MAX), any::<i64>()];
        let wide = prop::collection::vec(extreme, 2).prop_map(|ends| {
            let start = Time::new(ends[0].min(ends[1]));
            let end = Time::new(ends[0].max(ends[1]));
            Intervals::from(Interval { start, end })
        });
        let times = prop_oneof![arbitrary_intervals(), wide];
        let times = times.prop_filter("some time", |times| !times.is_empty());
        (any::<[u32; 3]>(), 0..2usize, times).prop_map(
            |([individual, class, line], file, times)| RowFact {
                individual: Name::new(individual as usize),
                class: ExprId::new(class as usize % 1000),
                times,
                origin: Origin {
                    file: FileId::new(file),
                    line,
                    span: 0..0,
                },
            },
        )
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn facts_come_back_as_they_went_in(facts in prop::collection::vec(arbitrary_fact(), 0..8)) {
            let mut held = HeldFacts::default();
            for fact in &facts {
                held.push(fact);
            }
            let mut read = Vec::new();
            let is_wanted = |class: ExprId| !class.index().is_multiple_of(3);
            for chunk in held.into_chunks() {
                chunk.visit(|_, class| is_wanted(class), |fact| read.push(fact));
            }
            let wanted: Vec<_> = facts.into_iter().filter(|fact| is_wanted(fact.class)).collect();
            prop_assert_eq!(read, wanted);
        }
    }
}
