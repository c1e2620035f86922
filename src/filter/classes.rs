//! The class index: for very many short targets of one length, with any number of swaps.
//!
//! **Relies on:** a hit has its target's signature, and passes the test of [`cuts`](super::cuts).
//!
//! With 100,000 targets, hundreds share each signature, and tables for all of them would not fit
//! any cache. So the windows of a long tile are sorted into *classes* by signature. Each class then
//! makes small tables for 256 of its targets at a time, uses them for all its windows, and drops
//! them. A row of a table has a bit for each target, so the test of cuts takes the same few steps
//! for all 256.

use rayon::prelude::*;

use super::forms::{Form, Forms};
use super::letters::{self, Planes, Symbols};
use super::simd::{MAX_LANES, Simd, vectorized};
use super::spans::Pairs;
use super::tile::Tile;
use super::tracks::{self, Tracks};
use crate::bits::{each_bit, first_bits};
use crate::pattern::Target;

/// The window starts that are sorted together. Fewer would not repay the making of the tables.
pub(super) const TILE_STARTS: usize = 1 << 18;

pub(super) const LENGTHS: std::ops::RangeInclusive<usize> = 8..=Planes::LETTERS;

/// The targets that share the tables.
pub(super) const SLAB: usize = 64 * WORDS;
const WORDS: usize = 4;

/// A bit for each target of a slab.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Row([u64; WORDS]);

pub(super) struct ClassIndex {
    length: usize,
    max_swaps: usize,
    /// By signature. Class 0 is that of the windows that no target matches.
    class_of: Vec<u16>,
    /// Where each class's members start, and where the last ones end.
    offsets: Vec<u32>,
    members: Vec<Member>,
}

/// One form of a target.
struct Member {
    /// The first weight's sum over each prefix, from that of one letter.
    sums: [u8; 32],
    grams4: [u8; 32],
    planes: Planes,
    target: Target,
}

/// What the strips of one tile have shown.
#[derive(Default)]
pub(super) struct Scratch {
    /// For each start.
    classes: Vec<u16>,
    /// The tracks of the whole tile.
    sums: Vec<u8>,
    grams4: Vec<u8>,
    codes: Vec<u8>,
    /// The starts, by class.
    sorted: Vec<u32>,
    /// Where each class ends in `sorted`.
    ends: Vec<u32>,
    tables: Option<Box<Tables>>,
}

struct Tables {
    /// By the length of a prefix less one, and by its sum: the targets that have no such prefix.
    uncut: [[Row; 256]; 32],
    /// By 4-gram: the targets that lack it.
    lacking: [Row; 256],
}

impl ClassIndex {
    /// For forms of one of the [`LENGTHS`].
    pub(super) fn new(forms: &Forms, max_swaps: usize) -> Self {
        let signed = |form| (u16::from_le_bytes(letters::signature(forms.letters(form))), form);
        let mut by_signature: Vec<(u16, Form)> = forms.all().map(signed).collect();
        by_signature.sort_unstable();
        let (mut class_of, mut offsets) = (vec![0; 1 << 16], vec![0, 0]);
        let mut end = 0;
        for class in by_signature.chunk_by(|a, b| a.0 == b.0) {
            // Should every signature be taken, the last two share a class.
            offsets.truncate(1 << 16);
            class_of[usize::from(class[0].0)] = (offsets.len() - 1) as u16;
            end += class.len() as u32;
            offsets.push(end);
        }
        let member = |&(_, form): &(u16, Form)| {
            let letters = forms.letters(form);
            let (mut sums, mut grams4) = ([0; 32], [0; 32]);
            sums.iter_mut().zip(letters::running_sums(letters, 0)).for_each(|(to, sum)| *to = sum);
            let grams = Symbols::Codes.grams(letters, 4);
            grams4.iter_mut().zip(grams).for_each(|(to, gram)| *to = gram as u8);
            Member { sums, grams4, planes: Planes::of_form(letters), target: forms.target(form) }
        };
        let members = by_signature.par_iter().map(member).collect();
        Self { length: forms.letters(0).len(), max_swaps, class_of, offsets, members }
    }

    /// Notes the windows of a strip, which starts at `from` in its tile.
    #[inline(always)]
    pub(super) fn note_strip(
        &self,
        strip: Tile,
        tracks: &Tracks,
        from: usize,
        scratch: &mut Scratch,
    ) {
        let starts = strip.starts_for(self.length);
        let Scratch { classes, sums, grams4, codes, .. } = scratch;
        if from == 0 {
            classes.clear();
        }
        let [first, second] = &tracks.sums;
        let class_of = &self.class_of[..1 << 16];
        let firsts = first[..starts].iter().zip(&first[self.length..]);
        let seconds = second[..starts].iter().zip(&second[self.length..]);
        classes.extend(firsts.zip(seconds).map(|(first, second)| {
            let signature = [first.1.wrapping_sub(*first.0), second.1.wrapping_sub(*second.0)];
            class_of[usize::from(u16::from_le_bytes(signature))]
        }));
        if starts == 0 {
            return;
        }
        // The sums of each strip start from 0, so they are raised to continue those of the last.
        let (before, needed) = (sums.get(from).copied().unwrap_or(0), starts + 2 * MAX_LANES);
        for (whole, part, raise) in
            [(sums, first, before), (grams4, &tracks.grams4, 0), (codes, &tracks.codes, 0)]
        {
            whole.truncate(from);
            whole.extend(part[..needed].iter().map(|entry| entry.wrapping_add(raise)));
        }
    }

    /// Tests the windows that were noted since the tile began.
    pub(super) fn finish_tile<S: Simd>(
        &self,
        simd: S,
        scratch: &mut Scratch,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        self.sort(scratch);
        let mut tables = scratch.tables.take().unwrap_or_else(Tables::empty);
        let mut pairs = Pairs::default();
        for class in 1..self.offsets.len() - 1 {
            let starts =
                &scratch.sorted[scratch.ends[class - 1] as usize..scratch.ends[class] as usize];
            if starts.is_empty() {
                continue;
            }
            let members = self.offsets[class] as usize..self.offsets[class + 1] as usize;
            for slab in self.members[members].chunks(SLAB) {
                vectorized!(simd, tables.enter(slab, self.length));
                vectorized!(
                    simd,
                    self.test_slab(simd, slab, &tables, starts, scratch, &mut pairs, propose)
                );
                vectorized!(simd, tables.forget(slab, self.length));
            }
        }
        vectorized!(simd, pairs.drain(self.max_swaps, &mut *propose));
        scratch.tables = Some(tables);
    }

    /// A counting sort of the starts.
    fn sort(&self, Scratch { classes, sorted, ends, .. }: &mut Scratch) {
        ends.clear();
        ends.resize(self.offsets.len() - 1, 0);
        for &class in classes.iter() {
            ends[usize::from(class)] += 1;
        }
        let mut total = 0;
        for end in ends.iter_mut() {
            total += std::mem::replace(end, total);
        }
        sorted.resize(classes.len(), 0);
        for (start, &class) in (0..).zip(classes.iter()) {
            let end = &mut ends[usize::from(class)];
            sorted[*end as usize] = start;
            *end += 1;
        }
    }

    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "they are the state of one loop")]
    fn test_slab<S: Simd>(
        &self,
        simd: S,
        slab: &[Member],
        tables: &Tables,
        starts: &[u32],
        scratch: &Scratch,
        pairs: &mut Pairs,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        let absent =
            Row(std::array::from_fn(|word| !first_bits(slab.len().saturating_sub(64 * word))));
        let mut rejected = [Row::default(); 64];
        for starts in starts.chunks(64) {
            let mut any_left = 0;
            for (place, &start) in starts.iter().enumerate() {
                let (start, mut sums) = (start as usize, [0; MAX_LANES]);
                let running = simd.load(&scratch.sums[start + 1..]);
                simd.store(simd.sub(running, simd.splat(scratch.sums[start])), &mut sums);
                let row = tables.rejected(&sums, &scratch.grams4[start..], self.length, absent);
                any_left |= u64::from(row.0 != [u64::MAX; WORDS]) << place;
                rejected[place] = row;
            }
            for place in each_bit(any_left) {
                let start = starts[place] as usize;
                let window = tracks::planes_of(simd, &scratch.codes[start..]);
                let mut left = rejected[place].0.map(|word| !word);
                let mut words = (0..WORDS).fold(0, |words, i| words | u32::from(left[i] != 0) << i);
                while words != 0 {
                    let word = words.trailing_zeros() as usize % WORDS;
                    let member = &slab[64 * word + left[word].trailing_zeros() as usize];
                    left[word] &= left[word] - 1;
                    words &= !(u32::from(left[word] == 0) << word);
                    pairs.push(member.planes, window, self.length, member.target, start);
                    if pairs.is_full() {
                        vectorized!(simd, pairs.drain(self.max_swaps, &mut *propose));
                    }
                }
            }
        }
    }
}

impl Tables {
    const EVERY_TARGET: Row = Row([u64::MAX; WORDS]);

    fn empty() -> Box<Self> {
        Box::new(Self { uncut: [[Self::EVERY_TARGET; _]; _], lacking: [Self::EVERY_TARGET; _] })
    }

    #[inline(always)]
    fn enter(&mut self, slab: &[Member], length: usize) {
        for (place, member) in slab.iter().enumerate() {
            let (word, others) = (place / 64 % WORDS, !(1 << (place % 64)));
            for (rows, &sum) in self.uncut.iter_mut().zip(&member.sums[..length - 1]) {
                rows[usize::from(sum)].0[word] &= others;
            }
            for &gram in &member.grams4[..length - 3] {
                self.lacking[usize::from(gram)].0[word] &= others;
            }
        }
    }

    #[inline(always)]
    fn forget(&mut self, slab: &[Member], length: usize) {
        for member in slab {
            for (rows, &sum) in self.uncut.iter_mut().zip(&member.sums[..length - 1]) {
                rows[usize::from(sum)] = Self::EVERY_TARGET;
            }
        }
        self.lacking.fill(Self::EVERY_TARGET);
    }

    /// Adds to `rejected` the targets for which one stretch of a window has two 4-grams that they
    /// lack, too far apart to share a seam. Point `i` is the one after letter `i`.
    #[inline(always)]
    fn rejected(&self, sums: &[u8], grams4: &[u8], length: usize, mut rejected: Row) -> Row {
        let uncut = |point: usize| self.uncut[point % 32][usize::from(sums[point])].0;
        // Whether the 4-grams at i - 3, i - 2 and i - 1 need a seam, and the points i and i + 1.
        let mut seamed = [[0; WORDS]; 3];
        let mut points = [uncut(0), uncut(1)];
        // Whether the stretch that reaches point i has had its seam before that point.
        let mut seam_used = [0; WORDS];
        for (i, &gram) in grams4[..length - 3].iter().enumerate() {
            let (third_point, lacking) = (uncut(i + 2), self.lacking[usize::from(gram)].0);
            let mut needs_seam = [0; WORDS];
            for word in 0..WORDS {
                needs_seam[word] =
                    lacking[word] & points[0][word] & points[1][word] & third_point[word];
                seam_used[word] = (seam_used[word] | seamed[0][word]) & points[0][word];
                rejected.0[word] |= needs_seam[word] & seam_used[word];
            }
            seamed = [seamed[1], seamed[2], needs_seam];
            points = [points[1], third_point];
        }
        rejected
    }
}
