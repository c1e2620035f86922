//! Lossless filters: they reject windows that cannot be hits, and propose the rest.
//!
//! The contract is that every hit is proposed exactly once. Other windows may be proposed too, so
//! an engine must decide each one. `docs/architecture.md` shows why no filter loses a hit.
//!
//! Each target is in one index, by [`seeds`] or by [`composition`], as the [`plan`] decides. What
//! an index lets through is then tested for its balanced [`cuts`].

mod composition;
mod cuts;
mod end_rows;
mod plan;
mod seeds;
mod simd;
#[cfg(test)]
mod tests;
mod tracks;

use crate::options::SimdLevel;
use crate::pattern::{Target, Targets};
use composition::CompositionIndex;
use cuts::{Profile, Profiles};
use plan::Plan;
use seeds::SeedIndex;
use simd::{Cpu, Kernel, MAX_LANES, Simd};
use tracks::Tracks;

/// The most window starts in a tile. With the longest pattern's overlap, positions fit a `u16`.
pub(crate) const TILE_STARTS: usize = 1 << 15;

const _: () = assert!(TILE_STARTS + crate::limits::PATTERN_LENGTH + 2 * MAX_LANES < 1 << 16);

pub(crate) struct Filter {
    cpu: Cpu,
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
        Self { cpu: Cpu::detect(simd), by_composition, by_seeds, profiles }
    }

    pub(crate) fn scratch(&self) -> Scratch {
        let seeds = self.by_seeds.iter().map(SeedIndex::scratch).collect();
        Scratch { tracks: Tracks::new(), composition: composition::Scratch::new(), seeds }
    }

    /// Proposes a target and a start for each window of the tile that may be a hit, in no order.
    pub(crate) fn scan(
        &self,
        targets: &Targets,
        tile: Tile,
        scratch: &mut Scratch,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        self.cpu.run(Scan { filter: self, targets, tile, scratch, propose });
    }
}

struct Scan<'a> {
    filter: &'a Filter,
    targets: &'a Targets,
    tile: Tile<'a>,
    scratch: &'a mut Scratch,
    propose: &'a mut dyn FnMut(Target, usize),
}

impl Kernel for Scan<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { filter, targets, tile, scratch, propose } = self;
        scratch.tracks.fill(simd, tile.letters);
        let (tracks, profiles) = (&scratch.tracks, &filter.profiles);
        let mut candidates = Candidates { tile, tracks, targets, profiles, propose };
        for index in &filter.by_composition {
            index.scan(simd, &mut scratch.composition, &mut candidates);
        }
        for (index, scratch) in filter.by_seeds.iter().zip(&mut scratch.seeds) {
            index.scan(simd, scratch, &mut candidates);
        }
    }
}

/// Where the indexes send the windows that they cannot reject.
struct Candidates<'a> {
    tile: Tile<'a>,
    tracks: &'a Tracks,
    targets: &'a Targets,
    profiles: &'a Profiles,
    propose: &'a mut dyn FnMut(Target, usize),
}

impl Candidates<'_> {
    /// How many windows of `length` letters the tile has.
    #[inline(always)]
    fn starts_for(&self, length: usize) -> usize {
        self.tile.starts.min((self.tile.letters.len() + 1).saturating_sub(length))
    }

    #[inline(always)]
    fn offer<S: Simd>(
        &mut self,
        simd: S,
        target: Target,
        profile: Profile,
        start: u16,
        length: usize,
    ) {
        if !self.profiles.head_may_match(simd, profile, self.tracks, start, length) {
            return;
        }
        let start = usize::from(start);
        let (letters, window) =
            (self.targets.letters(target), &self.tile.letters[start..][..length]);
        if length <= MAX_LANES
            || self.profiles.widest_stretch_may_match(
                simd,
                profile,
                self.tracks,
                start,
                letters,
                window,
            )
        {
            (self.propose)(target, start);
        }
    }
}
