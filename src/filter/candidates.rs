//! The tests that follow an index, on the windows of one strip.

use super::cuts::Candidate;
use super::letters::Planes;
use super::profiles::Profiles;
use super::simd::{MAX_LANES, Simd, vectorized};
use super::spans::{self, Pair, Pairs};
use super::tile::Tile;
use super::tracks::Tracks;
use crate::bits::each_bit;
use crate::pattern::Target;
use crate::rules::Rules;

const QUEUE: usize = 64;

/// Collects candidates, and tests them in batches.
pub(super) struct Candidates<'a> {
    pub(super) tracks: &'a Tracks,
    strip: Tile<'a>,
    profiles: &'a Profiles,
    rules: Rules,
    propose: &'a mut dyn FnMut(Target, usize),
    queue: [Candidate; QUEUE],
    queued: usize,
    short: &'a mut Pairs,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(
        strip: Tile<'a>,
        tracks: &'a Tracks,
        profiles: &'a Profiles,
        rules: Rules,
        short: &'a mut Pairs,
        propose: &'a mut dyn FnMut(Target, usize),
    ) -> Self {
        let queue = [Candidate::default(); QUEUE];
        Self { tracks, strip, profiles, rules, propose, queue, queued: 0, short }
    }

    pub(super) fn letters(&self) -> &'a [u8] {
        self.strip.letters
    }

    /// How many windows of `length` letters the strip has.
    #[inline(always)]
    pub(super) fn starts_for(&self, length: u16) -> usize {
        self.strip.starts_for(length.into())
    }

    /// Takes a window, and tests its cuts with a form.
    #[inline(always)]
    pub(super) fn offer<S: Simd>(&mut self, simd: S, candidate: Candidate) {
        self.queue[self.queued % QUEUE] = candidate;
        self.queued += 1;
        if self.queued == QUEUE {
            vectorized!(simd, self.test_queue(simd));
        }
    }

    /// Takes a window, and tests its swap spans if that test suits it.
    #[inline(always)]
    pub(super) fn test_spans<S: Simd>(
        &mut self,
        simd: S,
        target: Target,
        planes: Planes,
        start: u16,
        length: u16,
    ) {
        if !spans::suit(length.into(), self.rules) {
            return self.propose(target, start.into());
        }
        let window = self.tracks.planes(simd, start);
        let pair = Pair { target, planes, start: start.into(), window, length: length.into() };
        self.short.add(simd, pair, self.propose);
    }

    /// Takes a window that only an engine can reject.
    #[inline(always)]
    pub(super) fn propose(&mut self, target: Target, start: usize) {
        (self.propose)(target, start);
    }

    pub(super) fn finish<S: Simd>(mut self, simd: S) {
        vectorized!(simd, self.test_queue(simd));
        self.short.drain(simd, self.propose);
    }

    #[inline(always)]
    fn test_queue<S: Simd>(&mut self, simd: S) {
        let (profiles, tracks) = (self.profiles, self.tracks);
        let mut passed = 0;
        for &candidate in self.queue[..std::mem::take(&mut self.queued)].iter().rev() {
            let may_match = candidate.head_may_match(simd, tracks, profiles, self.rules.max_swaps);
            passed = passed << 1 | u64::from(may_match);
        }
        for place in each_bit(passed) {
            let candidate @ Candidate { profile, start, length } = self.queue[place];
            if usize::from(length) <= MAX_LANES
                || candidate.stretches_may_match(simd, tracks, profiles)
            {
                let (target, planes) = profiles.label(profile, length.into());
                self.test_spans(simd, target, planes, start, length);
            }
        }
    }
}
