//! Sets of the forms of one slab.

use std::ops::{BitAnd, BitOr, Range};

use crate::bits::first_bits;

/// The forms in a slab.
pub(in crate::filter) const SLAB: usize = 64 * WORDS;
pub(super) const WORDS: usize = 4;

/// A bit for each form. Its operations are written out, and become one vector instruction each.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Row(pub(super) [u64; WORDS]);

impl Row {
    pub(super) const NONE: Self = Self([0; WORDS]);
    pub(super) const ALL: Self = Self([u64::MAX; WORDS]);

    /// The part of `forms` that is in `slab`.
    pub(super) fn of_range(forms: Range<usize>, slab: usize) -> Self {
        Self(std::array::from_fn(|word| {
            let before = |form: usize| first_bits(form.saturating_sub(slab * SLAB + 64 * word));
            before(forms.end) & !before(forms.start)
        }))
    }
}

impl BitAnd for Row {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, Self(b): Self) -> Self {
        let Self(a) = self;
        Self([a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]])
    }
}

impl BitOr for Row {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, Self(b): Self) -> Self {
        let Self(a) = self;
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }
}

/// The rows of up to 64 windows, but only those that are not empty.
pub(super) struct Survivors {
    rows: [Row; Self::WINDOWS],
    starts: [u32; Self::WINDOWS],
    count: usize,
}

impl Survivors {
    pub(super) const WINDOWS: usize = 64;

    pub(super) fn new() -> Self {
        Self { rows: [Row::NONE; _], starts: [0; _], count: 0 }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, start: u32, row: Row) {
        debug_assert!(self.count < Self::WINDOWS);
        self.rows[self.count % Self::WINDOWS] = row;
        self.starts[self.count % Self::WINDOWS] = start;
        self.count += usize::from(row.0 != Row::NONE.0);
    }

    /// Visits the start and the form of each bit, and removes all. The words that still have a bit
    /// wait in a ring, since a loop for each word would end unpredictably.
    #[inline(always)]
    pub(super) fn drain(&mut self, mut visit: impl FnMut(u32, usize)) {
        const RING: usize = Survivors::WINDOWS * WORDS;
        let rows = &mut self.rows[..std::mem::take(&mut self.count)];
        let (mut ring, mut head, mut tail) = ([0_u8; RING], 0, 0);
        for (word, &bits) in rows.iter().flat_map(|row| &row.0).enumerate() {
            ring[tail % RING] = word as u8;
            tail += usize::from(bits != 0);
        }
        while head < tail {
            let word = usize::from(ring[head % RING]);
            let bits = &mut rows[word / WORDS].0[word % WORDS];
            visit(self.starts[word / WORDS], word % WORDS * 64 + bits.trailing_zeros() as usize);
            *bits &= *bits - 1;
            head += 1;
            ring[tail % RING] = word as u8;
            tail += usize::from(*bits != 0);
        }
    }
}
