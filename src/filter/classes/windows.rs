//! The windows of one tile, sorted into classes.

use super::tables::{LONGEST, Layout, Offsets};
use crate::filter::counting_sort::sizes_to_starts;
use crate::filter::letters::Planes;
use crate::filter::simd::{MAX_LANES, Simd};
use crate::filter::tracks::{self, Tracks};

#[derive(Default)]
pub(super) struct Windows {
    /// For each start.
    classes: Vec<u16>,
    /// Two tracks, for the whole tile.
    sums: Vec<u8>,
    grams4: Vec<u8>,
    /// The starts, by class.
    sorted: Vec<u32>,
    /// Where each class ends in `sorted`.
    ends: Vec<u32>,
}

impl Windows {
    /// Adds the windows of a strip, which starts at `from` in its tile.
    #[inline(always)]
    pub(super) fn add_strip(
        &mut self,
        from: usize,
        tracks: &Tracks,
        classes: impl ExactSizeIterator<Item = u16>,
    ) {
        let starts = classes.len();
        self.classes.truncate(from);
        self.classes.extend(classes);
        if starts == 0 {
            return;
        }
        let needed = starts + 2 * MAX_LANES;
        // The sums of each strip start from 0, so they are raised to continue those of the last.
        let origin = self.sums.get(from).copied().unwrap_or(0);
        self.sums.truncate(from);
        self.sums.extend(tracks.sums[0][..needed].iter().map(|sum| sum.wrapping_add(origin)));
        self.grams4.truncate(from);
        self.grams4.extend_from_slice(&tracks.grams4[..needed]);
    }

    /// A counting sort, into so many classes.
    pub(super) fn sort(&mut self, class_count: usize) {
        let Self { classes, sorted, ends, .. } = self;
        ends.clear();
        ends.resize(class_count, 0);
        for &class in classes.iter() {
            ends[usize::from(class)] += 1;
        }
        sizes_to_starts(ends);
        sorted.resize(classes.len(), 0);
        for (start, &class) in (0..).zip(classes.iter()) {
            let end = &mut ends[usize::from(class)];
            sorted[*end as usize] = start;
            *end += 1;
        }
    }

    /// For any class but the first.
    pub(super) fn starts_of(&self, class: usize) -> &[u32] {
        &self.sorted[self.ends[class - 1] as usize..self.ends[class] as usize]
    }

    /// The windows of a class lie all over the tile. In a loop of their own, the misses overlap.
    #[inline(always)]
    pub(super) fn gather(&self, layout: Layout, starts: &[u32], offsets: &mut [Offsets]) {
        let (sums, grams4) = (&self.sums[..], &self.grams4[..]);
        for (&start, offsets) in starts.iter().zip(offsets) {
            let start = start as usize;
            *offsets = layout.offsets(window(grams4, start), window(sums, start + 1), sums[start]);
        }
    }

    #[inline(always)]
    pub(super) fn planes<S: Simd>(&self, simd: S, start: usize) -> Planes {
        let mut codes = [0; MAX_LANES];
        for (code, gram) in codes.iter_mut().zip(&self.grams4[start..][..S::LANES]) {
            *code = gram % 4;
        }
        tracks::planes_of(simd, &codes)
    }
}

#[inline(always)]
fn window(track: &[u8], start: usize) -> &[u8; LONGEST] {
    track[start..].first_chunk().expect("the tracks go on past the last window")
}
