//! Lists the q-grams with which a hit of one target can open, or close.
//!
//! It follows every alignment through the window's first q letters. With one swap and q = 3, `ACGT`
//! opens as `ACG`, `CAG`, `CGA`, `CGT`, `GAC`, `GTA`, `TAC`, `AGC`, `AGT`, `ATC` or `ACT`. Each
//! letter set is then replaced by its members, and other letters by others, as far as mismatches
//! are allowed. Closings are the openings of the mirror image.

use std::ops::{BitOr, Range};

use super::letters::Symbols;
use crate::alphabet::Alphabet;
use crate::bits::{each_bit, first_bits};
use crate::rules::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Opening,
    Closing,
}

/// How the letters of an end are written.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub(super) alphabet: Alphabet,
    pub(super) symbols: Symbols,
    /// At most [`Symbols::longest_gram`], and at most the target's length.
    pub(super) q: usize,
}

impl Spelling {
    /// Visits each q-gram at this end of a window that is within `rules` of `pattern`. Only the
    /// swaps and mismatches that touch those q letters count. A q-gram may come several times.
    pub(super) fn each_gram(
        self,
        end: End,
        pattern: &[u8],
        rules: Rules,
        mut visit: impl FnMut(u32),
    ) {
        match end {
            End::Opening => Lister::new(self, pattern.iter(), rules, visit).list_all(),
            End::Closing => {
                let visit = |gram| visit(self.reversed(gram));
                Lister::new(self, pattern.iter().rev(), rules.mirrored(), visit).list_all()
            }
        }
    }

    /// Visits each q-gram that some q letters of `pattern` stand for.
    pub(super) fn each_factor(self, pattern: &[u8], visit: impl FnMut(u32)) {
        let Some(last) = pattern.len().checked_sub(self.q) else { return };
        let mut lister = Lister::new(self, pattern.iter(), Rules::swaps_only(0), visit);
        (0..=last).for_each(|start| lister.spell(lister.factor(start, self.q, 0)));
    }

    fn reversed(self, gram: u32) -> u32 {
        let bytes = gram.swap_bytes();
        let nibbles = (bytes & 0x0F0F_0F0F) << 4 | bytes >> 4 & 0x0F0F_0F0F;
        let all = match self.symbols {
            Symbols::Residues => nibbles,
            Symbols::Codes => (nibbles & 0x3333_3333) << 2 | nibbles >> 2 & 0x3333_3333,
        };
        all >> (32 - self.symbols.bits() * self.q)
    }
}

/// Up to q letters of the target, side by side.
#[derive(Clone, Copy, Default)]
struct Letters {
    /// The symbol of each plain letter, and 0 for a set.
    gram: u64,
    /// In twice the bits: 0 for a plain letter, and for a set its place in [`Lister::sets`] plus 1.
    sets: u64,
}

impl BitOr for Letters {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { gram: self.gram | other.gram, sets: self.sets | other.sets }
    }
}

struct Lister<F> {
    q: usize,
    bits: usize,
    rules: Rules,
    free: Range<usize>,
    /// The letters from each position of the target on.
    suffixes: Vec<Letters>,
    /// The distinct sets with several symbols.
    sets: Vec<u16>,
    visit: F,
}

impl<F: FnMut(u32)> Lister<F> {
    fn new<'a>(
        Spelling { alphabet, symbols, q }: Spelling,
        pattern: impl DoubleEndedIterator<Item = &'a u8>,
        rules: Rules,
        visit: F,
    ) -> Self {
        let (bits, mut sets) = (symbols.bits(), Vec::new());
        let mut suffix = Letters::default();
        let mut lengthen = |&letter: &u8| {
            suffix = Letters { gram: suffix.gram << bits, sets: suffix.sets << (2 * bits) };
            let set = symbols.set(alphabet, letter);
            if set.is_power_of_two() {
                suffix.gram |= u64::from(set.trailing_zeros());
            } else {
                let place = sets.iter().position(|&known| known == set).unwrap_or(sets.len());
                sets.extend((place == sets.len()).then_some(set));
                suffix.sets |= place as u64 + 1;
            }
            suffix
        };
        let mut suffixes: Vec<Letters> = pattern.rev().map(&mut lengthen).collect();
        suffixes.reverse();
        debug_assert!(q <= symbols.longest_gram().min(suffixes.len()));
        Self { q, bits, rules, free: rules.free(suffixes.len()), suffixes, sets, visit }
    }

    fn list_all(mut self) {
        self.list(0, Letters::default(), self.rules.max_swaps);
    }

    /// The `length` letters of the target at `start`, moved to position `to`.
    fn factor(&self, start: usize, length: usize, to: usize) -> Letters {
        let (Letters { gram, sets }, bits) = (self.suffixes[start], self.bits);
        Letters {
            gram: (gram & first_bits(length * bits)) << (to * bits),
            sets: (sets & first_bits(length * 2 * bits)) << (to * 2 * bits),
        }
    }

    /// Lists the openings that continue `shown`, an alignment of the first `done` letters.
    fn list(&mut self, done: usize, shown: Letters, swaps_left: usize) {
        let room = self.q - done;
        if room == 0 {
            return self.spell(shown);
        }
        if swaps_left == 0 || done >= self.free.end {
            return self.spell(shown | self.factor(done, room, done));
        }
        self.list(done + 1, shown | self.factor(done, 1, done), swaps_left);
        if done < self.free.start {
            return;
        }
        let min_block = self.rules.min_block;
        let most_span = self.rules.max_span.min(self.free.end - done);
        // The opening shows `w`, and then as much of `z` as there is room for. A `w` that fills
        // the room stands for all the longer ones too.
        for seen in min_block.min(room)..=room {
            for left in min_block..=most_span.saturating_sub(seen.max(min_block)) {
                let of_z = left.min(room - seen);
                let w = self.factor(done + left, seen, done);
                let swapped = shown | w | self.factor(done, of_z, done + seen);
                if seen + of_z == room {
                    self.spell(swapped);
                } else {
                    self.list(done + seen + of_z, swapped, swaps_left - 1);
                }
            }
        }
    }

    #[inline]
    fn spell(&mut self, letters: Letters) {
        if letters.sets == 0 && self.rules.max_mismatches == 0 {
            return (self.visit)(letters.gram as u32);
        }
        let changeable = first_bits(self.free.end.min(self.q)) & !first_bits(self.free.start);
        self.vary(letters, changeable, self.rules.max_mismatches);
    }

    /// Chooses a symbol for each set, and then gets up to `mismatches` of the `changeable`
    /// positions wrong.
    fn vary(&mut self, Letters { gram, sets }: Letters, changeable: u64, mismatches: usize) {
        let (bits, symbols) = (self.bits, 1_u64 << self.bits);
        if sets != 0 {
            let position = sets.trailing_zeros() as usize / (2 * bits);
            let field = first_bits(2 * bits) << (position * 2 * bits);
            let set = self.sets[((sets & field) >> (position * 2 * bits)) as usize - 1];
            let may_differ = mismatches > 0 && changeable >> position & 1 == 1;
            for symbol in (0..symbols).filter(|symbol| may_differ || set >> symbol & 1 == 1) {
                let chosen =
                    Letters { gram: gram | symbol << (position * bits), sets: sets & !field };
                let wrong = usize::from(set >> symbol & 1 == 0);
                self.vary(chosen, changeable & !(1 << position), mismatches - wrong);
            }
            return;
        }
        (self.visit)(gram as u32);
        if mismatches == 0 {
            return;
        }
        for position in each_bit(changeable) {
            for change in 1..symbols {
                let changed = Letters { gram: gram ^ change << (position * bits), sets };
                self.vary(changed, changeable & first_bits(position), mismatches - 1);
            }
        }
    }
}

#[test]
fn the_example_above() {
    let spelling = Spelling { alphabet: Alphabet::Dna, symbols: Symbols::Codes, q: 3 };
    let mut listed = std::collections::BTreeSet::new();
    spelling.each_gram(End::Opening, b"ACGT", Rules::swaps_only(1), |gram| {
        listed.insert(String::from_iter(
            (0..3).map(|i| ['A', 'C', 'G', 'T'][gram as usize >> (2 * i) & 3]),
        ));
    });
    assert_eq!(Vec::from_iter(listed).join(" "), "ACG ACT AGC AGT ATC CAG CGA CGT GAC GTA TAC");
}
