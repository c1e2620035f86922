//! What a report remembers of the rows. Nothing here grows with their number.

use foldhash::HashMap;

use super::density::Density;
use super::lengths::Lengths;
use super::pattern::Pattern;
use super::rows::Row;

/// When there are this many sequences, the half with the fewest hits is forgotten. A scan writes
/// the rows of a sequence together, so none comes back.
const MOST_SEQUENCES: usize = 1 << 14;

/// Later patterns count only towards the totals.
const PATTERN_BYTES: usize = 64 << 20;
const EXAMPLE_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(super) struct Tally {
    lengths: Lengths,
    /// The first sequence with a hit beyond its given length, which is then not used.
    pub(super) longer_than_given: Option<String>,
    pub(super) by_swaps: Vec<u64>,
    pub(super) by_mismatches: Vec<u64>,
    /// In order of appearance. There were `sequences_seen`.
    pub(super) sequences: Vec<Sequence>,
    pub(super) sequences_seen: u64,
    sequence_places: HashMap<(String, String), usize>,
    current_sequence: usize,
    pub(super) patterns: HashMap<Box<str>, Pattern>,
    /// The hits of patterns that are not in `patterns`.
    pub(super) untallied_hits: u64,
    pattern_bytes: usize,
    example_bytes: usize,
}

pub(super) struct Sequence {
    pub(super) file: String,
    pub(super) name: String,
    pub(super) density: Density,
}

impl Tally {
    pub(super) fn new(lengths: Lengths) -> Self {
        Self { lengths, ..Self::default() }
    }

    pub(super) fn add(&mut self, row: &Row) {
        let density = self.density_of(row);
        let is_beyond = density.length.take_if(|length| row.start >= *length).is_some();
        density.add(row.start, row.end);
        let length = density.length;
        if is_beyond {
            self.longer_than_given.get_or_insert_with(|| row.record.as_ref().into());
        }
        count_one(&mut self.by_swaps, row.edits.swaps.len());
        count_one(&mut self.by_mismatches, row.edits.substitutions.len());
        self.add_to_pattern(row, length);
    }

    fn density_of(&mut self, row: &Row) -> &mut Density {
        let current = self.sequences.get(self.current_sequence);
        if !current.is_some_and(|current| current.name == row.record && current.file == row.file) {
            if self.sequences.len() == MOST_SEQUENCES {
                self.forget_sparse_sequences();
            }
            let key = (row.file.as_ref().into(), row.record.as_ref().into());
            self.current_sequence = *self.sequence_places.entry(key).or_insert_with(|| {
                let density = Density::new(self.lengths.of(&row.record));
                self.sequences.push(Sequence {
                    file: row.file.as_ref().into(),
                    name: row.record.as_ref().into(),
                    density,
                });
                self.sequences_seen += 1;
                self.sequences.len() - 1
            });
        }
        &mut self.sequences[self.current_sequence].density
    }

    fn forget_sparse_sequences(&mut self) {
        let mut kept = self.busiest_sequences(MOST_SEQUENCES / 2).into_iter().peekable();
        let mut places = 0..;
        self.sequences.retain(|_| kept.next_if_eq(&places.next().unwrap_or(0)).is_some());
        let keys = self.sequences.iter().map(|kept| (kept.file.clone(), kept.name.clone()));
        self.sequence_places = keys.zip(0..).collect();
    }

    /// The places of the `count` sequences with the most hits, in order of appearance.
    pub(super) fn busiest_sequences(&self, count: usize) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.sequences.len()).collect();
        places.sort_by_key(|&place| std::cmp::Reverse(self.sequences[place].density.hits));
        places.truncate(count);
        places.sort_unstable();
        places
    }

    fn add_to_pattern(&mut self, row: &Row, sequence_length: Option<u64>) {
        if !self.patterns.contains_key(&*row.pattern) && self.pattern_bytes < PATTERN_BYTES {
            self.pattern_bytes += 2 * size_of::<Pattern>() + row.pattern.len();
            self.patterns.insert(row.pattern.as_ref().into(), Pattern::new(row.matched.len()));
        }
        let Some(pattern) = self.patterns.get_mut(&*row.pattern) else {
            self.untallied_hits += 1;
            return;
        };
        pattern.count(row);
        if self.example_bytes < EXAMPLE_BYTES {
            pattern.consider_example(row, sequence_length, &mut self.example_bytes);
        }
    }
}

fn count_one(counts: &mut Vec<u64>, place: usize) {
    counts.resize(counts.len().max(place + 1), 0);
    counts[place] += 1;
}
