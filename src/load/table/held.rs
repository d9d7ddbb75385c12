//! Facts that are kept in about a dozen bytes each, until it is known which of them are needed.

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::packing::{Packed, push_signed, push_unsigned};
use crate::kb::{ExprId, FileId, Id, Name, Origin};
use crate::time::{Interval, Intervals};

/// In facts. A list of chunks grows without copying what it has.
const CHUNK_SIZE: usize = 1 << 15;

/// What one row of a table says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowFact {
    pub individual: Name,
    pub class: ExprId,
    /// Never empty, and finite ends fit in 64 bits.
    pub times: Intervals,
    pub origin: Origin,
}

/// A [`RowFact`] whose times are still packed.
pub struct HeldFact<'a> {
    pub individual: Name,
    pub class: ExprId,
    pub origin: Origin,
    /// At least one interval.
    pub(super) times: Packed<'a>,
}

/// Facts in the order of their rows. Their names and classes are in the knowledge base already.
#[derive(Clone, Debug, Default)]
pub struct HeldFacts {
    chunks: Vec<Chunk>,
    count: usize,
}

/// Facts from one file.
#[derive(Clone, Debug)]
pub struct Chunk {
    file: FileId,
    classes: Vec<ExprId>,
    /// For each fact: its individual and its line, each less the one before, the length of its times, and those.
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
    pub fn classes(&self) -> Vec<ExprId> {
        let of_chunks = |chunks: &[Chunk]| -> FixedBitSet {
            chunks
                .iter()
                .flat_map(Chunk::classes)
                .map(|class| class.index())
                .collect()
        };
        let classes = self
            .chunks
            .par_chunks(16)
            .map(of_chunks)
            .reduce(FixedBitSet::new, |one, other| &one | &other);
        classes.ones().map(ExprId::new).collect()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, fact: &HeldFact<'_>) {
        self.count += 1;

        let file = fact.origin.file;
        let has_room = |chunk: &Chunk| chunk.file == file && chunk.classes.len() < CHUNK_SIZE;
        if !self.chunks.last().is_some_and(has_room) {
            if let Some(full) = self.chunks.last_mut() {
                full.classes.shrink_to_fit();
                full.bytes.shrink_to_fit();
            }
            self.chunks.push(Chunk {
                file,
                classes: Vec::with_capacity(CHUNK_SIZE),
                bytes: Vec::with_capacity(8 * CHUNK_SIZE),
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
    /// Visits the facts in the order of their rows.
    #[inline]
    pub fn visit(&self, mut visit: impl FnMut(HeldFact<'_>)) {
        let mut rest = Packed(&self.bytes);
        let mut last = Previous::default();
        for &class in &self.classes {
            last.individual += rest.signed();
            last.line += rest.signed();
            let length = rest.unsigned() as usize;
            visit(HeldFact {
                individual: Name::new(last.individual as usize),
                class,
                origin: Origin {
                    file: self.file,
                    line: last.line as u32,
                    span: 0..0,
                },
                times: rest.take(length),
            });
        }
    }

    /// The class of each fact, in that order.
    pub fn classes(&self) -> &[ExprId] {
        &self.classes
    }

    #[inline(always)]
    fn push(&mut self, fact: &HeldFact<'_>) {
        let own = Previous {
            individual: fact.individual.index() as i64,
            line: fact.origin.line.into(),
        };
        push_signed(&mut self.bytes, own.individual - self.last.individual);
        push_signed(&mut self.bytes, own.line - self.last.line);
        push_unsigned(&mut self.bytes, fact.times.0.len() as u64);
        self.bytes.extend_from_slice(fact.times.0);
        self.classes.push(fact.class);
        self.last = own;
    }
}

impl HeldFact<'_> {
    /// Its periods, which may overlap.
    pub fn intervals(&self) -> impl Iterator<Item = Interval> {
        self.times.intervals()
    }

    pub fn unpacked(&self) -> RowFact {
        RowFact {
            individual: self.individual,
            class: self.class,
            times: self.times.times(),
            origin: self.origin.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::load::table::packing::push_interval;
    use crate::testing::{arbitrary_intervals, seeded};
    use crate::time::Time;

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
                let mut times = Vec::new();
                for interval in fact.times.iter().rev() {
                    push_interval(&mut times, interval);
                }
                held.push(&HeldFact {
                    individual: fact.individual,
                    class: fact.class,
                    origin: fact.origin.clone(),
                    times: Packed(&times),
                });
            }
            let mut read = Vec::new();
            for chunk in held.into_chunks() {
                chunk.visit(|fact| read.push(fact.unpacked()));
            }
            prop_assert_eq!(read, facts);
        }
    }
}
