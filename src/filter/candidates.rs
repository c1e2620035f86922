//! The tests that follow an index, for windows that have a target's signature.

use super::Tile;
use super::cuts::Candidate;
use super::simd::{MAX_LANES, Simd, each_bit, vectorized};
use super::spans::{self, Pairs};
use super::tracks::Tracks;
use crate::pattern::Target;

const QUEUE: usize = 64;

/// Collects candidates, and tests them in batches.
pub(super) struct Candidates<'a> {
    pub(super) tracks: &'a Tracks,
    tile: Tile<'a>,
    filter: &'a super::Filter,
    propose: &'a mut dyn FnMut(Target, usize),
    queue: [Candidate; QUEUE],
    queued: usize,
    short: Pairs<(Target, u16)>,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(
        filter: &'a super::Filter,
        tile: Tile<'a>,
        tracks: &'a Tracks,
        propose: &'a mut dyn FnMut(Target, usize),
    ) -> Self {
        let (queue, short) = ([Candidate::default(); QUEUE], Pairs::default());
        Self { tracks, tile, filter, propose, queue, queued: 0, short }
    }

    /// How many windows of `length` letters the tile has.
    #[inline(always)]
    pub(super) fn starts_for(&self, length: u16) -> usize {
        self.tile.starts.min((self.tile.letters.len() + 1).saturating_sub(length.into()))
    }

    #[inline(always)]
    pub(super) fn offer<S: Simd>(&mut self, simd: S, candidate: Candidate) {
        self.queue[self.queued % QUEUE] = candidate;
        self.queued += 1;
        if self.queued == QUEUE {
            vectorized!(simd, self.test_queue(simd));
        }
    }

    pub(super) fn finish<S: Simd>(mut self, simd: S) {
        vectorized!(simd, self.test_queue(simd));
        vectorized!(simd, self.test_short());
    }

    #[inline(always)]
    fn test_queue<S: Simd>(&mut self, simd: S) {
        let (profiles, tracks) = (&self.filter.profiles, self.tracks);
        let mut passed = 0;
        for &candidate in self.queue[..std::mem::take(&mut self.queued)].iter().rev() {
            passed = passed << 1 | u64::from(profiles.head_may_match(simd, tracks, candidate));
        }
        for place in each_bit(passed) {
            self.test_further(simd, self.queue[place]);
        }
    }

    #[inline(always)]
    fn test_further<S: Simd>(&mut self, simd: S, candidate: Candidate) {
        let (profiles, tracks) = (&self.filter.profiles, self.tracks);
        let (start, length) = (usize::from(candidate.start), usize::from(candidate.length));
        let (target, planes) = profiles.target(candidate.profile);
        if length <= spans::MAX_LENGTH {
            let window = tracks.planes(simd, candidate.start);
            self.short.push(planes, window, length, (target, candidate.start));
            if self.short.is_full() {
                vectorized!(simd, self.test_short());
            }
        } else if length <= MAX_LANES || profiles.stretches_may_match(simd, tracks, candidate) {
            (self.propose)(target, start);
        }
    }

    #[inline(always)]
    fn test_short(&mut self) {
        let propose = |(target, start): (Target, u16)| (self.propose)(target, start.into());
        self.short.drain(self.filter.max_swaps, propose);
    }
}
