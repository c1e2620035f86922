//! What the tests of a window need to know of a form, in one place in memory.
//!
//! Each *profile* starts at a multiple of 32 bytes:
//!
//! ```text
//! | 32 bytes       | m                | 2m, if m > 64  | 4      | 8      |
//! | set of 4-grams | sums of a weight | set of 8-grams | target | planes |
//! ```
//!
//! The set of 8-grams has at most 8 KiB.

use super::forms::{Form, Forms};
use super::letters::{self, Planes, Symbols};
use super::simd::{self, ByteSet, MAX_LANES};
use crate::pattern::Target;

/// Where a profile starts, in units of [`ALIGNMENT`].
pub(super) type Profile = u32;

const ALIGNMENT: usize = 32;
const LABEL_BYTES: usize = 12;
const HEAD_BYTES: usize = size_of::<ByteSet>() + MAX_LANES;

/// The profiles, and enough after the last that a whole head or vector can be read from any.
pub(super) struct Profiles(Vec<u8>);

impl Profiles {
    pub(super) fn new() -> Self {
        Self(vec![0; MAX_LANES])
    }

    /// The distance between the profiles of forms of `length` letters that are added in a row.
    pub(super) fn stride(length: usize) -> Profile {
        (label_offset(length) + LABEL_BYTES).div_ceil(ALIGNMENT) as Profile
    }

    /// The profile that the next form will get.
    pub(super) fn next(&self) -> Profile {
        ((self.0.len() - MAX_LANES) / ALIGNMENT) as Profile
    }

    pub(super) fn add(&mut self, forms: &Forms, form: Form) -> Profile {
        let (profile, letters) = (self.next(), forms.letters(form));
        self.0.resize(self.0.len() + Self::stride(letters.len()) as usize * ALIGNMENT, 0);
        let bytes = &mut self.0[profile as usize * ALIGNMENT..];
        let (grams4, rest) = bytes.split_first_chunk_mut().expect("room was just made");
        let (sums, rest) = rest.split_at_mut(letters.len());
        let (grams8, label) = rest.split_at_mut(gram8_set_bytes(letters.len()));

        Symbols::Codes.grams(letters, 4).for_each(|gram| simd::insert(grams4, gram as u8));
        sums.iter_mut().zip(letters::running_sums(letters, 0)).for_each(|(to, sum)| *to = sum);
        if !grams8.is_empty() {
            for gram in Symbols::Codes.grams(letters, 8) {
                let (byte, bit) = place_in_set(gram as u16, grams8.len());
                grams8[byte] |= bit;
            }
        }
        let Planes { low, high, .. } = Planes::of_form(letters);
        let words = [forms.target(form), low, high].map(u32::to_le_bytes);
        label[..LABEL_BYTES].copy_from_slice(words.as_flattened());
        profile
    }

    /// The set of 4-grams, and the first 64 sums. Those beyond the form's end mean nothing.
    #[inline(always)]
    pub(super) fn head(&self, profile: Profile) -> (&ByteSet, &[u8]) {
        let head = &self.0[profile as usize * ALIGNMENT..profile as usize * ALIGNMENT + HEAD_BYTES];
        head.split_first_chunk().expect("a head starts with its set")
    }

    /// The sums after each letter, and whatever follows them.
    #[inline(always)]
    pub(super) fn sums(&self, profile: Profile) -> &[u8] {
        &self.0[profile as usize * ALIGNMENT + size_of::<ByteSet>()..]
    }

    /// For a form of more than 64 letters. Never wrong if it says no.
    #[inline(always)]
    pub(super) fn may_have_gram8(&self, profile: Profile, length: usize, gram: u16) -> bool {
        debug_assert!(length > MAX_LANES);
        let (byte, bit) = place_in_set(gram, gram8_set_bytes(length));
        self.sums(profile)[length + byte] & bit != 0
    }

    #[inline(always)]
    pub(super) fn label(&self, profile: Profile, length: usize) -> (Target, Planes) {
        let label = &self.0[profile as usize * ALIGNMENT + label_offset(length)..][..LABEL_BYTES];
        let word = |index: usize| u32::from_le_bytes(label.as_chunks().0[index]);
        (word(0), Planes { low: word(1), high: word(2), known: u32::MAX })
    }
}

#[inline(always)]
fn label_offset(length: usize) -> usize {
    size_of::<ByteSet>() + length + gram8_set_bytes(length)
}

/// A long form has most 4-grams, so it gets a hashed set of its 8-grams too.
#[inline(always)]
fn gram8_set_bytes(length: usize) -> usize {
    if length > MAX_LANES { (2 * length).min(1 << 13) } else { 0 }
}

/// The byte and the bit of an 8-gram: its hash, as a fraction of 2¹⁶, times the bits in the set.
#[inline(always)]
fn place_in_set(gram: u16, bytes: usize) -> (usize, u8) {
    let place = (usize::from(letters::spread(gram)) * 8 * bytes) >> 16;
    (place / 8, 1 << (place % 8))
}
