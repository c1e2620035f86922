//! The hits of one tile, which wait to be put in order.

use crate::engine::Distance;
use crate::limits;
use crate::pattern::Target;

/// The hits that a thread holds before it shortens its tile.
const MOST_HELD: usize = 1 << 17;

/// A window that is a hit of one target. The order is that of the output.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HeldHit {
    pub(super) start: u32,
    pub(super) length: u16,
    pub(super) target: Target,
    pub(super) swaps: u16,
    pub(super) mismatches: u16,
}

// A window has at least as many letters as it has swaps or mismatches.
const _: () = assert!(limits::PATTERN_LENGTH <= u16::MAX as usize);

/// If there are too many hits, the tile is cut short, and the next one starts at the cut.
#[derive(Default)]
pub(super) struct HeldHits {
    hits: Vec<HeldHit>,
    starts: usize,
}

impl HeldHits {
    pub(super) fn reset(&mut self, starts: usize) {
        self.hits.clear();
        debug_assert!(u32::try_from(starts).is_ok(), "a start must fit a held hit");
        self.starts = starts;
    }

    /// The starts that the tile still covers, at least one.
    pub(super) fn starts(&self) -> usize {
        self.starts
    }

    pub(super) fn add(&mut self, start: usize, length: usize, target: Target, distance: Distance) {
        while self.hits.len() >= MOST_HELD && self.starts > 1 {
            self.starts /= 2;
            self.hits.retain(|hit| (hit.start as usize) < self.starts);
        }
        if start < self.starts {
            self.hits.push(HeldHit {
                start: start as u32,
                length: length as u16,
                target,
                swaps: distance.swaps as u16,
                mismatches: distance.mismatches as u16,
            });
        }
    }

    /// Each hit once, although a filter may have proposed it several times.
    pub(super) fn in_order(&mut self) -> &[HeldHit] {
        self.hits.sort_unstable();
        self.hits.dedup();
        &self.hits
    }
}
