//! The usual entry of a table.

/// A number that the index chooses, above a byte that depends on the q-gram.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::filter) struct Tagged(u32);

// Two strands of each pattern, with two ends each.
const _: () = assert!(4 * crate::limits::BATCH_PATTERNS <= Tagged::NUMBERS);

impl Tagged {
    pub(in crate::filter) const NUMBERS: usize = 1 << 24;

    #[inline]
    pub(in crate::filter) fn new(number: usize, gram: u32) -> Self {
        debug_assert!(number < Self::NUMBERS);
        Self((number as u32) << 8 | u32::from(tag(gram)))
    }

    #[inline(always)]
    pub(in crate::filter) fn number(self) -> usize {
        self.0 as usize >> 8
    }

    /// Tells apart nearly all the q-grams that share a slot.
    #[inline(always)]
    pub(in crate::filter) fn may_be(self, gram: u32) -> bool {
        self.0 as u8 == tag(gram)
    }
}

/// Its factor is unrelated to the one that chooses the slot.
#[inline(always)]
fn tag(gram: u32) -> u8 {
    (gram.wrapping_mul(0x85EB_CA6B) >> 24) as u8
}
