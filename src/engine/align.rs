//! Algorithm 3: following translocation attempts through a window.
//!
//! **Idea.** Read the window from the left. Wherever the prefix so far has an alignment, the next
//! letter may open a swap: one *attempt* starts for each later place of that letter in the
//! pattern, as the first letter of `w`. That fixes `z`. The attempt reads `w` for as long as it
//! can, and then `z`. If it read too much as `w`, the excess is also a prefix of `z`, so the
//! pattern's borders say how to hand it back without looking at the window again.
//!
//! **Cost.** O(m³) time for each window at worst, and 4 m² bytes. A random window ends all its
//! attempts within a few letters, at about O(m).
//!
//! **Example.** For the pattern `ACGT` and the window `AGTC`, `A` matches. `G` opens an attempt
//! with `z = C`, `T` extends `w` to `GT`, and `C` completes `z`, which closes it: one swap.

use super::algorithm::{Algorithm, SwapCount, UNREACHABLE, reachable};
use super::letter_classes::LetterClasses;
use crate::hit::Swap;

pub(super) struct Aligner {
    pattern: Box<[u8]>,
    bound: SwapCount,
    tables: Tables,
}

/// The paper's set Γ, updated in place.
#[derive(Default)]
pub(super) struct Scratch {
    attempts: Vec<Attempt>,
}

/// A swap under way: the paper's (s₁, k₁, s₂, k₂, t), with `w` as long as the window allows.
#[derive(Clone, Copy)]
struct Attempt {
    z_start: usize,
    z_read: usize,
    w_start: usize,
    w_read: usize,
    cost: SwapCount,
}

impl Aligner {
    pub(super) fn new(pattern: &[u8], bound: SwapCount) -> Self {
        Self { pattern: pattern.into(), bound, tables: Tables::new(pattern) }
    }

    /// Returns the cost of the window, and visits each swap as it closes.
    fn align(
        &self,
        window: &[u8],
        attempts: &mut Vec<Attempt>,
        mut visit: impl FnMut(Swap),
    ) -> SwapCount {
        attempts.clear();
        let mut cost = 0;
        for (i, &letter) in window.iter().enumerate() {
            attempts.retain_mut(|attempt| self.advance(attempt, letter));
            if cost < self.bound {
                let mut w_start = self.tables.next_position(letter, i);
                while w_start < window.len() {
                    attempts.push(Attempt {
                        z_start: i,
                        z_read: 0,
                        w_start,
                        w_read: 1,
                        cost: cost + 1,
                    });
                    w_start = self.tables.next_position(letter, w_start);
                }
            }
            if self.pattern[i] != letter {
                cost = UNREACHABLE;
            }
            // An attempt stays open after it closes: a longer `w` may close it again.
            for attempt in attempts.iter() {
                if let Some(swap) = self.closing(attempt) {
                    cost = cost.min(attempt.cost);
                    visit(swap);
                }
            }
            if cost == UNREACHABLE && attempts.is_empty() {
                break;
            }
        }
        cost
    }

    /// Reads one more letter. Returns whether the attempt survives.
    fn advance(&self, attempt: &mut Attempt, letter: u8) -> bool {
        let Attempt { z_start, z_read, w_start, w_read, .. } = *attempt;
        if z_read == 0 && self.pattern.get(w_start + w_read) == Some(&letter) {
            attempt.w_read += 1;
            return true;
        }
        let mut moved = 0;
        while moved < w_read && z_start + z_read + moved < w_start {
            if self.pattern[z_start + z_read + moved] == letter && self.can_move(attempt, moved) {
                attempt.w_read -= moved;
                attempt.z_read += moved + 1;
                return true;
            }
            // No border is skipped: the gap to the next one is a border of what remains.
            moved += self.tables.shortest_border(z_start, w_start + w_read - moved);
        }
        false
    }

    /// The swap that the attempt completes at this letter, if `w` can give `z` what it lacks.
    fn closing(&self, attempt: &Attempt) -> Option<Swap> {
        let left = attempt.w_start - attempt.z_start;
        let moved = left - attempt.z_read;
        (moved < attempt.w_read && self.can_move(attempt, moved)).then(|| Swap {
            start: attempt.z_start,
            left,
            right: attempt.w_read - moved,
        })
    }

    /// Whether the last `moved` letters read as `w` can be read as the start of `z` instead.
    fn can_move(&self, attempt: &Attempt, moved: usize) -> bool {
        let Attempt { z_start, z_read, w_start, w_read, .. } = *attempt;
        self.tables.has_border(z_start, w_start + w_read, moved)
            && self.tables.has_border(z_start, z_start + z_read + moved, z_read)
    }
}

impl Algorithm for Aligner {
    type Scratch = Scratch;

    fn fewest_swaps(&self, window: &[u8], scratch: &mut Scratch) -> Option<usize> {
        reachable(self.align(window, &mut scratch.attempts, |_| ()))
    }

    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, usize)) {
        for (start, window) in text.windows(self.pattern.len()).enumerate() {
            if let Some(swaps) = self.fewest_swaps(window, scratch) {
                report(start, swaps);
            }
        }
    }

    fn each_swap(&self, window: &[u8], scratch: &mut Scratch, visit: &mut dyn FnMut(Swap)) {
        self.align(window, &mut scratch.attempts, visit);
    }

    fn heap_size(&self) -> usize {
        let Tables { next, common_prefix, shortest, .. } = &self.tables;
        size_of::<Self>() + 2 * (next.len() + common_prefix.len() + shortest.len())
    }
}

/// The paper's μ, Ψ and ρ. A factor counts as a border of itself.
struct Tables {
    classes: LetterClasses,
    /// One more than the pattern's length.
    side: usize,
    next: Vec<u16>,
    /// For two suffixes, the length of the prefix that they share. This answers for Ψ in m² cells.
    common_prefix: Vec<u16>,
    shortest: Vec<u16>,
}

impl Tables {
    fn new(pattern: &[u8]) -> Self {
        let (length, side) = (pattern.len(), pattern.len() + 1);
        let classes = LetterClasses::new(pattern);
        let mut next = vec![length as u16; length * classes.count];
        for i in (1..length).rev() {
            let row = i * classes.count;
            next.copy_within(row..row + classes.count, row - classes.count);
            next[row - classes.count + classes.of(pattern[i])] = i as u16;
        }

        let mut common_prefix = vec![0; side * side];
        let mut shortest = vec![0; side * side];
        for start in (0..length).rev() {
            // A border starts at `other`. Later starts give shorter borders, so they overwrite.
            for other in (start..length).filter(|&other| pattern[other] == pattern[start]) {
                let shared = common_prefix[(start + 1) * side + other + 1] + 1;
                common_prefix[start * side + other] = shared;
                for (border, cell) in (1..=shared).zip(&mut shortest[start * side + other + 1..]) {
                    *cell = border;
                }
            }
        }
        Self { classes, side, next, common_prefix, shortest }
    }

    /// The first position after `i` that holds `letter`, or else the pattern's length.
    fn next_position(&self, letter: u8, i: usize) -> usize {
        self.next[i * self.classes.count + self.classes.of(letter)].into()
    }

    fn has_border(&self, start: usize, end: usize, border: usize) -> bool {
        usize::from(self.common_prefix[start * self.side + end - border]) >= border
    }

    fn shortest_border(&self, start: usize, end: usize) -> usize {
        self.shortest[start * self.side + end].into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // The paper counts from 1 and includes both ends of a factor.
    const PATTERN: &[u8] = b"gtgtaccgtgt";

    #[test]
    fn next_positions_of_the_paper() {
        let tables = Tables::new(PATTERN);
        let mu = |i: usize| tables.next_position(b'g', i - 1) + 1;
        assert_eq!([1, 4, 5, 8, 10].map(mu), [3, 8, 8, 10, 12]);
    }

    #[test]
    fn borders_of_the_paper() {
        let tables = Tables::new(PATTERN);
        let examples: [(usize, usize, &[usize]); 4] =
            [(1, 11, &[2, 4, 11]), (1, 4, &[2, 4]), (4, 9, &[1, 6]), (5, 7, &[3])];
        for (i, j, borders) in examples {
            let psi: Vec<_> = (1..=j - i + 1).filter(|&k| tables.has_border(i - 1, j, k)).collect();
            assert_eq!(psi, borders);
            assert_eq!(tables.shortest_border(i - 1, j), borders[0]);
        }
    }
}
