//! End rows: which targets allow a window to open, and to close, with a given q-gram.
//!
//! A row has a bit for each target, so two loads and an AND test dozens of targets at once.

use rayon::prelude::*;

use super::tracks;

/// The targets whose bits one unaligned 64-bit load is sure to reach.
pub(super) const TARGETS_PER_LOAD: u32 = 56;

pub(super) struct EndRows {
    q: usize,
    row_bytes: usize,
    /// The opening row of each q-gram, then the closing row of each, then slack for one load.
    bits: Vec<u8>,
}

impl EndRows {
    /// Rows for `targets`, in that order. `q` is at most 8 and at most their length.
    pub(super) fn new(targets: &[&[u8]], max_swaps: usize, q: usize) -> Self {
        let (rows, row_bytes) = (2 << (2 * q), targets.len().div_ceil(8));
        let mut bits = vec![0; rows * row_bytes + 8];
        // Columns are made a slab at a time, so that memory is not doubled for a huge batch.
        const SLAB: usize = 1 << 13;
        for (slab, targets) in targets.chunks(SLAB).enumerate() {
            let columns: Vec<Vec<u64>> =
                targets.par_chunks(64).map(|targets| column(targets, max_swaps, q)).collect();
            for (row, bytes) in bits.chunks_exact_mut(row_bytes).take(rows).enumerate() {
                for (bytes, column) in bytes[slab * SLAB / 8..].chunks_mut(8).zip(&columns) {
                    bytes.copy_from_slice(&column[row].to_le_bytes()[..bytes.len()]);
                }
            }
        }
        Self { q, row_bytes, bits }
    }

    pub(super) fn q(&self) -> usize {
        self.q
    }

    /// For the targets from `first` on: whether both ends are allowed. The ends are given as
    /// 8-grams, of which the first q letters count.
    #[inline(always)]
    pub(super) fn allow(&self, opening: u16, closing: u16, first: u32) -> u64 {
        let grams = 1 << (2 * self.q);
        let opening = usize::from(opening) & (grams - 1);
        let closing = usize::from(closing) & (grams - 1) | grams;
        (self.word(opening, first) & self.word(closing, first)) >> (first % 8)
    }

    #[inline(always)]
    fn word(&self, row: usize, first: u32) -> u64 {
        let offset = row * self.row_bytes + first as usize / 8;
        self.bits[offset..offset + 8].try_into().map_or(0, u64::from_le_bytes)
    }
}

/// The bits of up to 64 targets in every row.
fn column(targets: &[&[u8]], max_swaps: usize, q: usize) -> Vec<u64> {
    let grams = 1 << (2 * q);
    let mut column = vec![0; 2 * grams];
    let mut mirrored = vec![0; grams];
    for (bit, target) in targets.iter().enumerate() {
        let codes = target.iter().map(|&letter| tracks::code(letter));
        Openings::new(codes.clone(), q, 1 << bit, &mut column).list(0, 0, max_swaps);
        Openings::new(codes.rev(), q, 1 << bit, &mut mirrored).list(0, 0, max_swaps);
    }
    for (gram, bits) in mirrored.into_iter().enumerate() {
        let reversed = (0..q).fold(0, |reversed, i| reversed << 2 | gram >> (2 * i) & 3);
        column[grams + reversed] = bits;
    }
    column
}

/// Marks the first q letters of every window that is within some swaps of one target.
struct Openings<'a> {
    /// The 8-gram at each position of the target, padded with zeros at its end.
    octets: Vec<u16>,
    q: usize,
    bit: u64,
    rows: &'a mut [u64],
}

impl<'a> Openings<'a> {
    fn new(codes: impl Iterator<Item = u8>, q: usize, bit: u64, rows: &'a mut [u64]) -> Self {
        let mut octets: Vec<u16> = codes.map(u16::from).collect();
        for i in (1..octets.len()).rev() {
            octets[i - 1] |= octets[i] << 2;
        }
        Self { octets, q, bit, rows }
    }

    fn factor(&self, start: usize, length: usize) -> usize {
        usize::from(self.octets[start]) & ((1 << (2 * length)) - 1)
    }

    /// Lists the openings that continue `gram`, an alignment of the first `done` letters.
    fn list(&mut self, done: usize, gram: usize, swaps_left: usize) {
        let (q, length) = (self.q, self.octets.len());
        if done == q {
            self.rows[gram] |= self.bit;
            return;
        }
        self.list(done + 1, gram | self.factor(done, 1) << (2 * done), swaps_left);
        if swaps_left == 0 {
            return;
        }
        let room = q - done;
        for right in 1..=room {
            // The opening shows `w`, and then as much of `z` as there is room for.
            let rest = self.factor(done, room - right) << (2 * right);
            for left in 1..(length + 1).saturating_sub(done + right) {
                let shown = self.factor(done + left, right) | rest;
                if left + right >= room {
                    self.rows[gram | shown << (2 * done)] |= self.bit;
                } else {
                    let swapped = shown & ((1 << (2 * (left + right))) - 1);
                    self.list(done + left + right, gram | swapped << (2 * done), swaps_left - 1);
                }
            }
        }
    }
}
