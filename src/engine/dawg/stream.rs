//! Algorithm 2 on a whole text: the sets P of the prefixes that have an alignment ending here.
//!
//! The sets are kept without costs, as for the paper's variant (a), so one mask serves any bound.
//! Where the whole pattern turns up in a set, the caller finds the cost of that one window.

use super::automaton::Configuration;
use super::pattern::Pattern;
use super::weight::imbalance_after;
use crate::bits;

/// Blocks up to this length are tried in pairs. Beyond it pairs would cost O(m³) a position.
const LONGEST_BLOCK: usize = 24;

/// Positions remembered: a power of two with room for two blocks.
const RING: usize = 64;

const _: () = assert!(RING.is_power_of_two() && 2 * LONGEST_BLOCK < RING);

/// The configurations and prefix sets of the last `RING` positions.
#[derive(Default)]
pub(super) struct History {
    positions: Vec<Position>,
    sets: Vec<u64>,
    /// The set that is being made.
    new: Vec<u64>,
}

#[derive(Clone, Copy, Default)]
struct Position {
    configuration: Configuration,
    /// The words of its set that are in use. Random text needs one, however long the pattern.
    used: usize,
}

impl History {
    /// Visits the end of every hit in `text`, and perhaps of other windows.
    pub(super) fn each_full_prefix(
        &mut self,
        pattern: &Pattern,
        text: &[u8],
        mut visit: impl FnMut(usize),
    ) {
        let length = pattern.letters.len();
        self.new.clear();
        self.new.resize(bits::words_for(length), 0);
        self.sets.resize(RING * self.new.len(), 0);
        self.positions.resize(RING, Position::default());
        let mut configuration = Configuration::default();
        self.store(0, configuration, 0);

        let mut pairs_resume_at = 0;
        for (end, &letter) in (1..).zip(text) {
            configuration = pattern.automaton.step(configuration, letter);
            if usize::from(configuration.length) > LONGEST_BLOCK {
                pairs_resume_at = end + LONGEST_BLOCK + 1;
            }
            let longest = if end < pairs_resume_at {
                self.add_balanced(pattern, &text[..end])
            } else {
                self.add_matches(pattern, end, letter).max(self.add_swaps(
                    pattern,
                    end,
                    configuration,
                ))
            };
            if bits::contains(&self.new, length) {
                visit(end);
            }
            self.store(end, configuration, longest.min(length));
        }
    }

    // Each `add_` function returns an upper bound on the prefixes that it added.

    /// Extends each prefix of the previous position by a matching letter.
    fn add_matches(&mut self, pattern: &Pattern, end: usize, letter: u8) -> usize {
        let factor = pattern.automaton.step(Configuration::default(), letter);
        if factor.length == 0 {
            return 0;
        }
        let letter_ends = pattern.automaton.end_pos(factor.state);
        self.extend(end - 1, 1, pattern.letters.len(), |from| bits::word_at(letter_ends, from + 1))
    }

    /// Extends earlier prefixes by each pair of factors `wz` that ends here.
    fn add_swaps(&mut self, pattern: &Pattern, end: usize, mut z: Configuration) -> usize {
        let automaton = &pattern.automaton;
        let mut longest = 0;
        while z.length > 0 && pattern.bound > 0 {
            let (left, z_ends) = (usize::from(z.length), automaton.end_pos(z.state));
            let mut w = self.positions[(end - left) % RING].configuration;
            while w.length > 0 {
                let (span, w_ends) = (left + usize::from(w.length), automaton.end_pos(w.state));
                let fits =
                    |from| bits::word_at(z_ends, from + left) & bits::word_at(w_ends, from + span);
                longest = longest.max(self.extend(end - span, span, pattern.letters.len(), fits));
                w = automaton.shorten(w);
            }
            z = automaton.shorten(z);
        }
        longest
    }

    /// Lengthens by `span` those prefixes of an earlier position that `fits` selects.
    fn extend(
        &mut self,
        earlier: usize,
        span: usize,
        length: usize,
        fits: impl Fn(usize) -> u64,
    ) -> usize {
        let slot = earlier % RING;
        let set = &self.sets[slot * self.new.len()..][..self.positions[slot].used];
        let mut longest = 0;
        for (from, &prefixes) in (0..).step_by(64).zip(set) {
            if from + span > length {
                break;
            }
            let extended = prefixes & fits(from);
            bits::insert_word(&mut self.new, from + span, extended);
            longest = from + span + (64 - extended.leading_zeros() as usize);
        }
        longest
    }

    /// Adds every prefix with the letter counts of the text before this position. That includes
    /// all those with an alignment, whatever the lengths of their blocks.
    fn add_balanced(&mut self, pattern: &Pattern, text: &[u8]) -> usize {
        let mut imbalance = 0_u64;
        let mut longest = 0;
        for (prefix, (&expected, &letter)) in
            (1..).zip(pattern.letters.iter().zip(text.iter().rev()))
        {
            imbalance = imbalance_after(imbalance, expected, letter);
            if imbalance == 0 {
                bits::insert(&mut self.new, prefix);
                longest = prefix;
            }
        }
        longest
    }

    /// Moves the new set, with the empty prefix, into the ring.
    fn store(&mut self, end: usize, configuration: Configuration, longest: usize) {
        bits::insert(&mut self.new, 0);
        let slot = end % RING;
        let set = &mut self.sets[slot * self.new.len()..];
        let mut used = 0;
        for (index, word) in self.new[..=longest / 64].iter_mut().enumerate() {
            set[index] = std::mem::take(word);
            if set[index] != 0 {
                used = index + 1;
            }
        }
        self.positions[slot] = Position { configuration, used };
    }
}
