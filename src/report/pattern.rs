//! What a report remembers of one pattern's hits: how many there are, and a few to draw.

use super::edits::Edits;
use super::rows::Row;
use crate::output::{COLOURS, colour_class};

/// Swaps are classed as in a track's colours, and mismatches alike. The last class is open-ended.
pub(super) const CLASSES: usize = COLOURS.len();

const MOST_EXAMPLES: usize = 6;

#[derive(Default)]
pub(super) struct Pattern {
    pub(super) length: usize,
    pub(super) by_swaps: [u64; CLASSES],
    pub(super) by_mismatches: [u64; CLASSES],
    pub(super) on_minus: u64,
    /// The first hit of each of the lowest [ranks](Edits::rank), in their order.
    pub(super) examples: Vec<Example>,
}

pub(super) struct Example {
    /// As genome browsers take it: counted from 1, with both ends included.
    pub(super) locus: String,
    pub(super) file: String,
    pub(super) strand: String,
    pub(super) matched: String,
    pub(super) edits: Edits,
}

impl Pattern {
    pub(super) fn new(length: usize) -> Self {
        Self { length, ..Self::default() }
    }

    pub(super) fn count(&mut self, row: &Row) {
        self.by_swaps[colour_class(row.edits.swaps.len())] += 1;
        self.by_mismatches[colour_class(row.edits.substitutions.len())] += 1;
        self.on_minus += u64::from(row.strand == "-");
    }

    /// Keeps the row if it is worth drawing. `memory` is the bytes that all examples take.
    pub(super) fn consider_example(
        &mut self,
        row: &Row,
        sequence_length: Option<u64>,
        memory: &mut usize,
    ) {
        let place = self.examples.binary_search_by_key(&row.edits.rank(), |kept| kept.edits.rank());
        let Err(place @ 0..MOST_EXAMPLES) = place else { return };
        let example = Example::new(row, sequence_length);
        *memory += example.memory();
        self.examples.insert(place, example);
        if self.examples.len() > MOST_EXAMPLES {
            *memory -= self.examples.remove(MOST_EXAMPLES).memory();
        }
    }

    pub(super) fn hits(&self) -> u64 {
        self.by_swaps.iter().sum()
    }
}

impl Example {
    fn new(row: &Row, sequence_length: Option<u64>) -> Self {
        // A browser cannot show a hit beyond the origin of a circular sequence.
        let end = row.end.min(sequence_length.unwrap_or(u64::MAX));
        Self {
            locus: format!("{}:{}-{end}", row.record, row.start + 1),
            file: row.file.as_ref().into(),
            strand: row.strand.into(),
            matched: row.matched.into(),
            edits: row.edits.clone(),
        }
    }

    /// The size of its content.
    pub(super) fn bytes(&self) -> usize {
        let texts = [&self.locus, &self.file, &self.strand, &self.matched];
        texts.map(String::len).iter().sum::<usize>() + self.edits.bytes()
    }

    /// With the spare room of the vector that holds it.
    fn memory(&self) -> usize {
        4 * size_of::<Self>() + self.bytes()
    }
}
