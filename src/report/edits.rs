//! The swaps and mismatches of one row, read back from its cells.

use crate::hit::{Substitution, Swap};

/// Both lists are in order, and within the window.
#[derive(Clone, Default)]
pub(super) struct Edits {
    pub(super) swaps: Vec<Swap>,
    pub(super) substitutions: Vec<Substitution>,
}

impl Edits {
    /// Reads a `blocks` cell. Returns the number of swaps, if they fit a window of `length`.
    pub(super) fn read_swaps(&mut self, cell: &str, length: usize) -> Option<u64> {
        self.swaps.clear();
        let mut free = 0;
        for triple in items(cell) {
            let mut numbers = triple.splitn(3, ':').map(|number| number.parse::<u16>().ok());
            let mut next = || numbers.next().flatten().map(usize::from);
            let swap = Swap { start: next()?, left: next()?, right: next()? };
            if swap.start < free || swap.span().end > length || swap.left.min(swap.right) == 0 {
                return None;
            }
            free = swap.span().end;
            self.swaps.push(swap);
        }
        Some(self.swaps.len() as u64)
    }

    /// Reads a `substitutions` cell. Returns their number, if they fit `window`.
    pub(super) fn read_substitutions(&mut self, cell: &str, window: &str) -> Option<u64> {
        self.substitutions.clear();
        let mut free = 0;
        for item in items(cell) {
            let (position, letters) = item.split_once(':')?;
            let position: usize = position.parse().ok()?;
            let &[expected, b'>', found] = letters.as_bytes() else { return None };
            if position < free || window.as_bytes().get(position) != Some(&found) {
                return None;
            }
            free = position + 1;
            let (expected, found) = (expected.into(), found.into());
            self.substitutions.push(Substitution { position, expected, found });
        }
        Some(self.substitutions.len() as u64)
    }

    /// Orders hits as alignments are ordered: by cost, and then by swaps.
    pub(super) fn rank(&self) -> (usize, usize) {
        (self.swaps.len() + self.substitutions.len(), self.swaps.len())
    }

    /// For each position of a window of `length` letters, the one in the pattern that it comes from.
    pub(super) fn sources(&self, length: usize) -> Vec<usize> {
        let mut sources: Vec<usize> = (0..length).collect();
        self.swaps.iter().for_each(|swap| sources[swap.span()].rotate_left(swap.left));
        sources
    }

    /// The pattern that these edits turn into `window`.
    pub(super) fn undo(&self, window: &str) -> String {
        let mut letters: Vec<char> = window.chars().collect();
        self.substitutions.iter().for_each(|wrong| letters[wrong.position] = wrong.expected);
        self.swaps.iter().for_each(|swap| letters[swap.span()].rotate_right(swap.left));
        letters.into_iter().collect()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.swaps[..]) + size_of_val(&self.substitutions[..])
    }
}

fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(',').filter(move |_| cell != ".")
}
