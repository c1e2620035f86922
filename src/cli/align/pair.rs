//! A pattern and a window, and what the library says of them under one set of options or another.

use swapscan::{Alignment, Alphabet, Hit, Options, Patterns, Result, Scanner, Strands};

pub struct Pair {
    pub alphabet: Alphabet,
    /// Its letters alone, without a prefix or suffix.
    pub pattern: String,
    /// As typed, in capitals and without blanks.
    pub window: String,
    batch: Patterns,
}

impl Pair {
    pub fn new(pattern: &str, window: &str, alphabet: Alphabet) -> Result<Self> {
        let mut batch = Patterns::new(alphabet);
        batch.push("to align", pattern)?;
        let pattern = batch.sequence(0).unwrap_or_default().to_owned();
        let window = window.replace(char::is_whitespace, "").to_ascii_uppercase();
        Ok(Self { alphabet, pattern, window, batch })
    }

    pub fn align(&self, options: &Options) -> Result<Option<Alignment>> {
        swapscan::align_within(&self.pattern, &self.ascii_window(), self.alphabet, options)
    }

    /// The least bound on swaps under which the rest of `options` allow an alignment.
    pub fn fewest_swaps(&self, options: &Options) -> Result<Option<usize>> {
        let bound = |options: &mut Options, swaps| options.max_swaps = swaps;
        self.fewest(options, Options::ANY_SWAPS, bound, |found| found.swaps.len())
    }

    /// The same for mismatches, if `most` are enough.
    pub fn fewest_mismatches(&self, options: &Options, most: usize) -> Result<Option<usize>> {
        let bound = |options: &mut Options, mismatches| options.max_mismatches = mismatches;
        self.fewest(options, most, bound, |found| found.substitutions.len())
    }

    /// The cheapest alignment need not have the fewest of either, so the bound is lowered until
    /// none is left.
    fn fewest(
        &self,
        options: &Options,
        most: usize,
        bound: impl Fn(&mut Options, usize),
        taken: impl Fn(Alignment) -> usize,
    ) -> Result<Option<usize>> {
        let (mut options, mut fewest) = (options.clone(), None);
        let mut next = Some(most);
        while let Some(allowed) = next {
            bound(&mut options, allowed);
            let Some(found) = self.align(&options)?.map(&taken) else { break };
            fewest = Some(found);
            next = found.checked_sub(1);
        }
        Ok(fewest)
    }

    pub fn hit_on_minus_strand(&self, mut options: Options) -> Option<Hit> {
        options.strands = Strands::Minus;
        let window = self.ascii_window();
        let hits = Scanner::new(self.batch.clone(), options).ok()?.find(window.as_bytes());
        hits.into_iter().find(|hit| hit.end - hit.start == window.len() as u64)
    }

    /// The library gives each byte a position.
    fn ascii_window(&self) -> String {
        self.window.replace(|letter: char| !letter.is_ascii(), "?")
    }
}
