//! Hits along one sequence, in a fixed number of bins.

const BINS: usize = 240;

pub(super) struct Density {
    pub(super) hits: u64,
    /// The true length, if it is known.
    pub(super) length: Option<u64>,
    last_end: u64,
    /// The starts that each bin covers. It doubles when a hit falls beyond the last bin.
    pub(super) bin_width: u64,
    bins: Vec<u64>,
}

impl Density {
    pub(super) fn new(length: Option<u64>) -> Self {
        let bin_width = length.unwrap_or(0).div_ceil(BINS as u64).max(1);
        Self { hits: 0, length, last_end: 0, bin_width, bins: Vec::new() }
    }

    pub(super) fn add(&mut self, start: u64, end: u64) {
        while start / self.bin_width >= BINS as u64 {
            self.bins = self.bins.chunks(2).map(|pair| pair.iter().sum()).collect();
            self.bin_width *= 2;
        }
        let bin = (start / self.bin_width) as usize;
        self.bins.resize(self.bins.len().max(bin + 1), 0);
        self.bins[bin] += 1;
        self.hits += 1;
        self.last_end = self.last_end.max(end);
    }

    /// Where the plot ends.
    pub(super) fn extent(&self) -> u64 {
        self.length.unwrap_or(self.last_end)
    }

    /// The bins up to the last that has a hit.
    pub(super) fn bins(&self) -> &[u64] {
        &self.bins
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widening_keeps_every_hit_in_its_place() {
        let mut density = Density::new(None);
        let starts = [5, 239, 240, 7, 100_000, 99_999, 3_000];
        starts.iter().for_each(|&start| density.add(start, start + 10));

        let mut expected = vec![0; 100_000 / 512 + 1];
        starts.iter().for_each(|&start| expected[start as usize / 512] += 1);
        assert_eq!((density.bin_width, density.extent()), (512, 100_010));
        assert_eq!(density.bins(), expected);
    }
}
