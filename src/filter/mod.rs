//! Lossless filters: they reject windows that cannot be hits, and propose the rest.
//!
//! The contract is that every hit is proposed at least once. Other windows may be proposed too, so
//! an engine must decide each one. `docs/architecture.md` shows why no filter loses a hit.
//!
//! Each target is in one index, as the [`plan`] decides. The file of each index opens with the
//! property of a hit that it relies on, and `docs/architecture.md` has a table of the indexes
//! and the tests that follow each.
//!
//! A *factor* is a substring, and a *q-gram* a string of q letters. A target has m letters, and a
//! hit at most k swaps and d mismatches. A swap turns the blocks `zw` into `wz`, and a *seam* is a
//! point at which a block starts or ends. Diagrams of bit masks have the lowest bit on the left, so
//! that they read like the text.

// How letters and texts are seen.
mod forms;
mod letters;
mod simd;
mod tile;
mod tracks;

// Parts of indexes, and the tests that follow them.
mod breaks;
mod candidates;
mod counting_sort;
mod counts;
mod cuts;
mod end_rows;
mod gram_table;
mod missing_grams;
mod openings;
mod profiles;
mod runs;
mod skipping;
mod spans;

// The indexes, and the choice among them.
mod classes;
mod composition;
mod ends;
mod plan;
mod seeds;
mod shared_grams;

#[cfg(test)]
mod tests;

pub(crate) use plan::Plan;
pub(crate) use tile::{STRIP_STARTS, Tile};

use rayon::prelude::*;

use crate::options::SimdLevel;
use crate::pattern::{Target, Targets};
use crate::rules::Rules;
use candidates::Candidates;
use classes::ClassIndex;
use composition::CompositionIndex;
use ends::EndIndex;
use forms::Forms;
use plan::Index;
use profiles::Profiles;
use seeds::SeedIndex;
use shared_grams::SharedGrams;
use simd::{Cpu, Kernel, Simd, vectorized};
use spans::Pairs;
use tracks::Tracks;

pub(crate) struct Filter {
    cpu: Cpu,
    rules: Rules,
    longest: usize,
    /// Whether any index compares letter counts.
    counts_codes: bool,
    by_composition: Vec<CompositionIndex>,
    by_classes: Vec<ClassIndex>,
    by_seeds: Vec<SeedIndex>,
    by_ends: Vec<EndIndex>,
    by_shared_grams: Vec<SharedGrams>,
    profiles: Profiles,
}

/// One thread's working memory for one filter.
pub(crate) struct Scratch {
    tracks: Tracks,
    composition: composition::Scratch,
    classes: Vec<classes::Scratch>,
    seeds: Vec<seeds::Scratch>,
    runs: runs::Scratch,
    pairs: Pairs,
}

impl Filter {
    pub(crate) fn new(targets: &Targets, plan: &Plan, simd: SimdLevel) -> Self {
        let mut filter = Self {
            cpu: Cpu::detect(simd),
            rules: targets.common_rules(),
            longest: targets.all().map(|target| targets.letters(target).len()).max().unwrap_or(1),
            counts_codes: false,
            by_composition: Vec::new(),
            by_classes: Vec::new(),
            by_seeds: Vec::new(),
            by_ends: Vec::new(),
            by_shared_grams: Vec::new(),
            profiles: Profiles::new(),
        };
        for assignment in plan.assignments() {
            filter.add(targets, assignment.index, &assignment.members);
        }
        filter
    }

    fn add(&mut self, targets: &Targets, index: Index, members: &[Target]) {
        let (rules, profiles) = (self.rules, &mut self.profiles);
        self.counts_codes |= index.compares_counts(rules);
        let forms = || Forms::new(targets, members);
        match index {
            Index::Composition { q, .. } => {
                let index = CompositionIndex::new(&forms(), targets, q, profiles);
                self.by_composition.push(index);
            }
            Index::Classes { length } => {
                let max_swaps = targets.rules(members[0]).most_swaps(length);
                self.by_classes.push(ClassIndex::new(&forms(), Rules { max_swaps, ..rules }));
            }
            Index::FormSeeds(sampling) => {
                self.by_seeds.push(SeedIndex::of_forms(&forms(), targets, sampling, profiles));
            }
            Index::TargetSeeds(sampling) => {
                self.by_seeds.push(SeedIndex::of_targets(targets, members, sampling));
            }
            Index::Ends { q, division } => {
                self.by_ends.push(EndIndex::new(targets, members, q, division));
            }
            Index::SharedGrams { q, .. } => {
                let tables = members.par_chunks(shared_grams::TABLE_TARGETS);
                self.by_shared_grams
                    .par_extend(tables.map(|members| SharedGrams::new(targets, members, q)));
            }
        }
    }

    /// The window starts that a tile should have, at most.
    pub(crate) fn tile_starts(&self) -> usize {
        if self.by_classes.is_empty() { STRIP_STARTS } else { classes::TILE_STARTS }
    }

    pub(crate) fn scratch(&self) -> Scratch {
        Scratch {
            tracks: Tracks::new(),
            composition: composition::Scratch::new(),
            classes: self.by_classes.iter().map(|_| classes::Scratch::default()).collect(),
            seeds: self.by_seeds.iter().map(SeedIndex::scratch).collect(),
            runs: runs::Scratch::default(),
            pairs: Pairs::new(self.rules),
        }
    }

    /// Proposes a target and a start for each window of the tile that may be a hit, in no order.
    pub(crate) fn scan(
        &self,
        tile: Tile,
        scratch: &mut Scratch,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        self.cpu.run(Scan { filter: self, tile, scratch, propose });
    }
}

struct Scan<'a> {
    filter: &'a Filter,
    tile: Tile<'a>,
    scratch: &'a mut Scratch,
    propose: &'a mut dyn FnMut(Target, usize),
}

impl Kernel for Scan<'_> {
    fn run<S: Simd>(self, simd: S) {
        let Self { filter, tile, scratch, propose } = self;
        for (from, strip) in tile.strips(filter.longest) {
            vectorized!(simd, scratch.tracks.fill(simd, strip.letters));
            if filter.counts_codes {
                vectorized!(simd, scratch.tracks.count_codes());
            }
            let (tracks, profiles) = (&scratch.tracks, &filter.profiles);
            let propose = &mut |target, start| propose(target, from + start);
            let mut candidates =
                Candidates::new(strip, tracks, profiles, filter.rules, &mut scratch.pairs, propose);
            for index in &filter.by_composition {
                index.scan(simd, &mut scratch.composition, &mut candidates);
            }
            for (index, scratch) in filter.by_seeds.iter().zip(&mut scratch.seeds) {
                vectorized!(simd, index.scan(simd, scratch, &mut candidates));
            }
            for index in &filter.by_ends {
                vectorized!(simd, index.scan(simd, &mut candidates));
            }
            for index in &filter.by_shared_grams {
                vectorized!(simd, index.scan(simd, &mut scratch.runs, &mut candidates));
            }
            for (index, scratch) in filter.by_classes.iter().zip(&mut scratch.classes) {
                vectorized!(simd, index.note_strip(strip, tracks, from, scratch));
            }
            candidates.finish(simd);
        }
        for (index, scratch) in filter.by_classes.iter().zip(&mut scratch.classes) {
            index.finish_tile(simd, scratch, propose);
        }
    }
}
