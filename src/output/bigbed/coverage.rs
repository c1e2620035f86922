//! The summary of a bigBed file: how deeply its entries cover the bases.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A sweep over each record's entries, in the order of their starts.
#[derive(Default)]
pub(super) struct Coverage {
    /// The ends of the entries that cover `position`.
    ends: BinaryHeap<Reverse<u32>>,
    position: u32,
    bases: u64,
    least_depth: Option<usize>,
    most_depth: usize,
    sum: f64,
    sum_of_squares: f64,
}

impl Coverage {
    pub(super) fn add(&mut self, start: u32, end: u32) {
        self.sweep_to(start);
        self.ends.push(Reverse(end));
    }

    pub(super) fn end_record(&mut self) {
        self.sweep_to(u32::MAX);
        self.position = 0;
    }

    fn sweep_to(&mut self, target: u32) {
        while let Some(&Reverse(end)) = self.ends.peek()
            && end <= target
        {
            self.count_to(end);
            self.ends.pop();
        }
        self.count_to(target);
    }

    fn count_to(&mut self, target: u32) {
        let bases = target.saturating_sub(self.position);
        let depth = self.ends.len();
        self.position = target;
        if bases > 0 && depth > 0 {
            self.bases += u64::from(bases);
            self.least_depth = Some(self.least_depth.unwrap_or(depth).min(depth));
            self.most_depth = self.most_depth.max(depth);
            self.sum += f64::from(bases) * depth as f64;
            self.sum_of_squares += f64::from(bases) * (depth as f64).powi(2);
        }
    }

    /// The format's "total summary".
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let least_depth = self.least_depth.unwrap_or(0);
        let depths = [least_depth as f64, self.most_depth as f64, self.sum, self.sum_of_squares];
        [&self.bases.to_ne_bytes(), depths.map(f64::to_ne_bytes).as_flattened()].concat()
    }
}
