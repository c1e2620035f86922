//! Lossless filters: they reject windows that cannot be hits, and propose the rest.
//!
//! The contract is that every hit is proposed exactly once. Other windows may be proposed too, so
//! an engine must decide each one. `docs/architecture.md` shows why no filter loses a hit.
//!
//! Each target is in one index, by [`seeds`] or by [`composition`], as the [`plan`] decides. What
//! an index lets through joins the [`candidates`], and is tested for its balanced [`cuts`] and, if
//! it is short, for its swap [`spans`].

mod bloom;
mod candidates;
mod composition;
mod cuts;
mod end_rows;
mod plan;
mod seeds;
mod simd;
mod spans;
#[cfg(test)]
mod tests;
mod tracks;

use crate::options::SimdLevel;
use crate::pattern::{Target, Targets};
use candidates::Candidates;
use composition::CompositionIndex;
use cuts::Profiles;
use plan::Plan;
use seeds::SeedIndex;
use simd::{Cpu, Kernel, MAX_LANES, Simd, vectorized};
use tracks::Tracks;

/// The most window starts in a tile. With the longest pattern's overlap, positions fit a `u16`.
pub(crate) const TILE_STARTS: usize = 1 << 15;

const _: () = assert!(TILE_STARTS + crate::limits::PATTERN_LENGTH + 2 * MAX_LANES < 1 << 16);

pub(crate) struct Filter {
    cpu: Cpu,
    max_swaps: usize,
    by_composition: Vec<CompositionIndex>,
    by_seeds: Vec<SeedIndex>,
    profiles: Profiles,
}

/// One thread's working memory for one filter.
pub(crate) struct Scratch {
    tracks: Tracks,
    composition: composition::Scratch,
    seeds: Vec<seeds::Scratch>,
}

/// A piece of normalized text, of which windows may start in the first `starts` letters.
#[derive(Clone, Copy)]
pub(crate) struct Tile<'a> {
    pub(crate) letters: &'a [u8],
    pub(crate) starts: usize,
}

impl Filter {
    pub(crate) fn new(targets: &Targets, max_swaps: usize, simd: SimdLevel) -> Self {
        Self::planned(targets, max_swaps, simd, &Plan::new(targets, max_swaps))
    }

    fn planned(targets: &Targets, max_swaps: usize, simd: SimdLevel, plan: &Plan) -> Self {
        let mut profiles = Profiles::new();
        let by_composition = (plan.by_composition.iter())
            .map(|(q, members)| {
                CompositionIndex::new(targets, members, max_swaps, *q, &mut profiles)
            })
            .collect();
        let by_seeds = (plan.by_seeds.iter())
            .map(|(sampling, members)| {
                SeedIndex::new(targets, members, max_swaps, *sampling, &mut profiles)
            })
            .collect();
        Self { cpu: Cpu::detect(simd), max_swaps, by_composition, by_seeds, profiles }
    }

    pub(crate) fn scratch(&self) -> Scratch {
        let seeds = self.by_seeds.iter().map(SeedIndex::scratch).collect();
        Scratch { tracks: Tracks::new(), composition: composition::Scratch::new(), seeds }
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
        vectorized!(simd, scratch.tracks.fill(simd, tile.letters));
        let mut candidates = Candidates::new(filter, tile, &scratch.tracks, propose);
        for index in &filter.by_composition {
            index.scan(simd, &mut scratch.composition, &mut candidates);
        }
        for (index, scratch) in filter.by_seeds.iter().zip(&mut scratch.seeds) {
            vectorized!(simd, index.scan(simd, scratch, &mut candidates));
        }
        candidates.finish(simd);
    }
}
