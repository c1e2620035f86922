//! The swaps that start at one position and stay within a budget of mismatches.
//!
//! A block moves by the length of the other block. So the longer block is read letter by letter,
//! against 64 lengths of the shorter one at once, each in one bit of a word. Nearly always they
//! have all run out of mismatches before that block is long enough to matter. For the few that
//! remain, the shorter block is read too.

use std::ops::Range;

use crate::alphabet::BARRIER;
use crate::bits::{self, each_bit, first_bits};
use crate::engine::letter_classes::LetterClasses;
use crate::engine::query::Query;
use crate::hit::Swap;
use crate::rules::Rules;

/// A letter's *slot* is its low six bits, so a set of letters is one word. A blank has slot 0, `A`
/// to `Z` have 1 to 26, and `*` has 42: the set of `A` and `G` is `1 << 1 | 1 << 7`.
///
/// A barrier shares slot 10 with `J`, and would pass for it. So [`Pattern::straight_mismatches`]
/// looks for barriers itself, and nothing else is asked about a window that has one.
const SLOTS: usize = 64;

fn slot(letter: u8) -> usize {
    usize::from(letter) % SLOTS
}

/// A pattern of letter sets, with its rules.
pub(super) struct Pattern {
    pub(super) rules: Rules,
    /// For each position, the slots of the letters that fit it.
    sets: Vec<u64>,
    /// For each slot, the positions that its letter fits.
    positions: Vec<u64>,
    /// For each position, its place in `distinct_sets`.
    classes: Vec<u8>,
    distinct_sets: Vec<u64>,
}

/// For each distinct set of a pattern, the positions of one window whose letters are in it.
#[derive(Default)]
pub(super) struct WindowMasks(Vec<u64>);

/// The block that is at least as long as the other.
#[derive(Clone, Copy, PartialEq)]
enum Longer {
    W,
    Z,
}

impl Pattern {
    pub(super) fn new(Query { letters, alphabet, rules }: Query) -> Self {
        let (words, numbered) = (bits::words_for(letters.len()), LetterClasses::new(letters));
        let mut positions = vec![0; SLOTS * words];
        let mut distinct_sets = vec![0; numbered.count - 1];
        for (position, &letter) in letters.iter().enumerate() {
            for &meaning in alphabet.meanings(letter) {
                distinct_sets[numbered.of(letter)] |= 1 << slot(meaning);
                bits::insert(&mut positions[slot(meaning) * words..], position);
            }
        }
        let sets = letters.iter().map(|&letter| distinct_sets[numbered.of(letter)]).collect();
        let classes = letters.iter().map(|&letter| numbered.of(letter) as u8).collect();
        Self { rules, sets, positions, classes, distinct_sets }
    }

    pub(super) fn len(&self) -> usize {
        self.sets.len()
    }

    pub(super) fn free(&self) -> Range<usize> {
        self.rules.free(self.len())
    }

    pub(super) fn most_swaps(&self) -> usize {
        self.rules.most_swaps(self.len())
    }

    pub(super) fn heap_size(&self) -> usize {
        8 * (self.sets.len() + self.positions.len() + self.distinct_sets.len()) + self.classes.len()
    }

    /// 1 if `letter` is a mismatch at `position`, and otherwise 0.
    pub(super) fn mismatch(&self, position: usize, letter: u8) -> usize {
        (!self.sets[position] >> slot(letter) & 1) as usize
    }

    /// The mismatches of the window without any swap. `None` if they exceed `limit`, or if no
    /// alignment is possible at all, because of a wrong letter in an exact end or a barrier.
    pub(super) fn straight_mismatches(&self, window: &[u8], limit: usize) -> Option<usize> {
        let free = self.free();
        let at = |position: usize| self.mismatch(position, window[position]);
        if (0..free.start).chain(free.end..self.len()).any(|position| at(position) > 0) {
            return None;
        }
        let mut mismatches = 0;
        for position in free {
            mismatches += at(position);
            if mismatches > limit {
                return None;
            }
        }
        (!window.contains(&BARRIER)).then_some(mismatches)
    }

    pub(super) fn index_window(&self, window: &[u8], masks: &mut WindowMasks) {
        debug_assert!(!window.contains(&BARRIER), "a barrier has no slot of its own");
        let words = bits::words_for(self.len());
        masks.0.clear();
        masks.0.resize(self.distinct_sets.len() * words, 0);
        for (mask, set) in masks.0.chunks_exact_mut(words).zip(&self.distinct_sets) {
            for (word, letters) in mask.iter_mut().zip(window.chunks(64)) {
                *word =
                    letters.iter().rfold(0, |word, &letter| word << 1 | set >> slot(letter) & 1);
            }
        }
    }

    /// Visits, with its mismatches, each allowed swap that starts at `start`, ends at
    /// `first_end` or later, and has at most `budget` mismatches.
    pub(super) fn each_swap(
        &self,
        (window, masks): (&[u8], &WindowMasks),
        start: usize,
        first_end: usize,
        budget: usize,
        mut visit: impl FnMut(Swap, usize),
    ) {
        let least_span = first_end.saturating_sub(start);
        let most_span = self.rules.max_span.min(self.free().end - start);
        if least_span > most_span {
            return;
        }
        let words = bits::words_for(self.len());
        for longer in [Longer::W, Longer::Z] {
            // Bit i stands for a shorter block of `base + i` letters.
            for base in (self.rules.min_block..most_span / 2 + 1).step_by(64) {
                let shorter_than = |length: usize| first_bits(length.saturating_sub(base));
                let mut counters = Counters::new(budget, shorter_than(most_span / 2 + 1));
                for long in 1..most_span {
                    let last = start + long - 1;
                    counters.within &= shorter_than(most_span - long + 1);
                    if counters.within == 0 {
                        break;
                    }
                    let fitting = match longer {
                        Longer::W => &self.positions[slot(window[last]) * words..],
                        Longer::Z => &masks.0[usize::from(self.classes[last]) * words..],
                    };
                    counters.add(!bits::word_at(fitting, last + base));

                    // Blocks of equal length are visited once, with `w` as the longer.
                    let lanes = counters.within
                        & shorter_than(long + usize::from(longer == Longer::W))
                        & !shorter_than(least_span.saturating_sub(long));
                    let (mut read, mut in_shorter) = (0, 0);
                    for lane in each_bit(lanes) {
                        let short = base + lane;
                        while read < short && in_shorter <= budget {
                            let (near, far) = (start + read, start + long + read);
                            in_shorter += match longer {
                                Longer::W => self.mismatch(near, window[far]),
                                Longer::Z => self.mismatch(far, window[near]),
                            };
                            read += 1;
                        }
                        if in_shorter > budget {
                            break;
                        }
                        let mismatches = in_shorter + counters.count(lane);
                        if mismatches <= budget {
                            let swap = match longer {
                                Longer::W => Swap { start, left: short, right: long },
                                Longer::Z => Swap { start, left: long, right: short },
                            };
                            visit(swap, mismatches);
                        }
                    }
                }
            }
        }
    }
}

/// 64 counters of mismatches, one in each bit position: `digits[j]` has binary digit `j` of all.
///
/// They start so high that they overflow just as they pass the budget. With a budget of 2 there are
/// two digits, and a counter starts at 01, goes through 10 and 11, and overflows at its third
/// mismatch.
struct Counters {
    digits: [u64; 14],
    used: usize,
    first: usize,
    /// The counters that have not overflowed.
    within: u64,
}

impl Counters {
    fn new(budget: usize, within: u64) -> Self {
        debug_assert!(budget < crate::limits::PATTERN_LENGTH, "14 digits must hold the budget");
        let used = (usize::BITS - budget.leading_zeros()) as usize;
        let first = (1 << used) - 1 - budget;
        let mut digits = [0; _];
        for (place, digit) in digits[..used].iter_mut().enumerate() {
            *digit = (first as u64 >> place & 1).wrapping_neg();
        }
        Self { digits, used, first, within }
    }

    fn add(&mut self, mut carry: u64) {
        for digit in &mut self.digits[..self.used] {
            let before = *digit;
            *digit ^= carry;
            carry &= before;
        }
        self.within &= !carry;
    }

    fn count(&self, lane: usize) -> usize {
        debug_assert!(self.within >> lane & 1 == 1, "the counter has overflowed");
        let digits = self.digits[..self.used].iter();
        digits.rfold(0, |count, digit| count << 1 | (digit >> lane & 1) as usize) - self.first
    }
}
