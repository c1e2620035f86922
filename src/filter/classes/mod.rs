//! The class index: for very many short targets of one length, with any number of swaps.
//!
//! **Relies on:** a hit without mismatches has its form's signature.
//!
//! With 100,000 targets, hundreds of forms share each signature, and are a *class*. They are tested
//! a *slab* of 256 at a time, by their [`reach`]. The [`tables`] of all slabs would not fit any
//! cache, so the [`windows`] of a long tile are sorted by class, and each slab is read once for all
//! of them.

mod reach;
mod row;
mod tables;
mod windows;

pub(super) use row::SLAB;
pub(super) use tables::Layout;

use std::ops::Range;

use rayon::prelude::*;

use super::forms::{Form, Forms};
use super::letters::{self, Planes};
use super::simd::{Simd, vectorized};
use super::spans::{Pair, Pairs};
use super::tile::Tile;
use super::tracks::Tracks;
use crate::pattern::Target;
use crate::rules::Rules;
use row::{Row, Survivors};
use tables::{Offsets, Tables};
use windows::Windows;

/// The window starts that are sorted together. Fewer would not repay the reading of the tables.
pub(super) const TILE_STARTS: usize = 1 << 18;

pub(super) const LENGTHS: std::ops::RangeInclusive<usize> = 8..=Planes::LETTERS;

/// The windows of a class whose offsets are in the cache together.
const GATHERED: usize = 1024;

pub(super) struct ClassIndex {
    length: usize,
    rules: Rules,
    /// By signature. Class 0 is that of the windows that no form matches.
    class_of: Vec<u16>,
    /// The forms of each class, as numbered through all the slabs.
    classes: Vec<Range<usize>>,
    forms: Vec<(Target, Planes)>,
    tables: Tables,
}

#[derive(Default)]
pub(super) struct Scratch {
    windows: Windows,
    offsets: Vec<Offsets>,
    reach: Box<reach::Scratch>,
}

impl ClassIndex {
    /// For forms of one of the [`LENGTHS`].
    pub(super) fn new(forms: &Forms, rules: Rules) -> Self {
        debug_assert!(rules.max_mismatches == 0 && LENGTHS.contains(&forms.letters(0).len()));
        let signed = |form| (u16::from_le_bytes(letters::signature(forms.letters(form))), form);
        let mut by_signature: Vec<(u16, Form)> = forms.all().into_par_iter().map(signed).collect();
        by_signature.par_sort_unstable();
        let (mut class_of, mut classes) = (vec![0; 1 << 16], vec![Range::default()]);
        let mut numbered: Vec<Option<Form>> = Vec::new();
        for class in by_signature.chunk_by(|a, b| a.0 == b.0) {
            // Classes share a slab, unless that spreads one over more slabs than it needs.
            if (numbered.len() % SLAB + class.len()).div_ceil(SLAB) > class.len().div_ceil(SLAB) {
                numbered.resize(numbered.len().next_multiple_of(SLAB), None);
            }
            // Should every signature be taken, the last two share a class.
            let shared = if classes.len() == 1 << 16 { classes.pop() } else { None };
            let first = shared.map_or(numbered.len(), |shared| shared.start);
            numbered.extend(class.iter().map(|&(_, form)| Some(form)));
            class_of[usize::from(class[0].0)] = classes.len() as u16;
            classes.push(first..numbered.len());
        }
        let length = forms.letters(0).len();
        let letters: Vec<_> = numbered.iter().map(|form| form.map(|f| forms.letters(f))).collect();
        let label = |form| (forms.target(form), Planes::of_form(forms.letters(form)));
        Self {
            length,
            rules,
            class_of,
            classes,
            forms: numbered.par_iter().map(|form| form.map(label).unwrap_or_default()).collect(),
            tables: Tables::new(Layout::new(length, rules.max_swaps), &letters),
        }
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
        let [first, second] = &tracks.sums;
        let class_of = &self.class_of[..1 << 16];
        let firsts = first[..starts].iter().zip(&first[self.length..]);
        let seconds = second[..starts].iter().zip(&second[self.length..]);
        let classes = firsts.zip(seconds).map(|(first, second)| {
            let signature = [first.1.wrapping_sub(*first.0), second.1.wrapping_sub(*second.0)];
            class_of[usize::from(u16::from_le_bytes(signature))]
        });
        scratch.windows.add_strip(from, tracks, classes);
    }

    /// Tests the windows that were noted since the tile began.
    pub(super) fn finish_tile<S: Simd>(
        &self,
        simd: S,
        Scratch { windows, offsets, reach }: &mut Scratch,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        windows.sort(self.classes.len());
        offsets.resize(GATHERED, Offsets::default());
        let (mut survivors, mut pairs) = (Survivors::new(), Pairs::new(self.rules));
        for (class, forms) in self.classes.iter().enumerate().skip(1) {
            for starts in windows.starts_of(class).chunks(GATHERED) {
                vectorized!(simd, windows.gather(self.tables.layout, starts, offsets));
                for slab in forms.start / SLAB..forms.end.div_ceil(SLAB) {
                    let visit =
                        Visit { slab, forms: Row::of_range(forms.clone(), slab), starts, offsets };
                    for first in (0..starts.len()).step_by(Survivors::WINDOWS) {
                        vectorized!(simd, self.test_reach(&visit, first, reach, &mut survivors));
                        vectorized!(
                            simd,
                            self.test_spans(
                                simd,
                                slab,
                                windows,
                                &mut survivors,
                                &mut pairs,
                                propose
                            )
                        );
                    }
                }
            }
        }
        pairs.drain(simd, propose);
    }

    /// Tests the windows of a visit from `first` on, as many as `survivors` can take.
    #[inline(always)]
    fn test_reach(
        &self,
        visit: &Visit,
        first: usize,
        scratch: &mut reach::Scratch,
        survivors: &mut Survivors,
    ) {
        let (slab, max_swaps) = (self.tables.slab(visit.slab), self.rules.max_swaps);
        let windows = visit.starts[first..].iter().zip(&visit.offsets[first..]);
        for (line, (&start, window)) in (first..first + Survivors::WINDOWS).zip(windows) {
            slab.prefetch_next(line);
            survivors.push(start, visit.forms & reach::test(slab, window, max_swaps, scratch));
        }
    }

    #[inline(always)]
    fn test_spans<S: Simd>(
        &self,
        simd: S,
        slab: usize,
        windows: &Windows,
        survivors: &mut Survivors,
        pairs: &mut Pairs,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        survivors.drain(
            #[inline(always)]
            |start, form| {
                let (target, planes) = self.forms[slab * SLAB + form];
                let window = windows.planes(simd, start as usize);
                pairs.add(
                    simd,
                    Pair { target, planes, start, window, length: self.length },
                    propose,
                );
            },
        );
    }
}

/// Some windows of a class, and its forms in one slab.
struct Visit<'a> {
    slab: usize,
    forms: Row,
    starts: &'a [u32],
    offsets: &'a [Offsets],
}
