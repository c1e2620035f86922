//! What each step of a search costs.

use std::ops::AddAssign;

macro_rules! steps {
    ($($(#[doc = $meaning:literal])+ $name:ident = $nanoseconds:literal,)+) => {
        /// A unit of work. Its price is in nanoseconds of one core of a Zen 3 with AVX2, on human DNA.
        /// `cargo bench --bench genome -- prices` fits the prices again.
        #[derive(Clone, Copy, Debug)]
        pub(super) enum Step {
            $($(#[doc = $meaning])+ $name,)+
        }

        const PRICES: &[(Step, f64)] = &[$((Step::$name, $nanoseconds),)+];
    };
}

steps! {
    /// Working out a window's signature, for one length.
    Signature = 0.2,
    /// Looking up a window's bucket and its end rows.
    EndRows = 2.8,
    /// Each letter of each form in that bucket. The longer a form, the more ends it allows.
    BucketLetter = 0.025,
    /// Sorting a window into its class.
    Sorting = 5.0,
    /// Bringing one byte of a slab's tables into the cache.
    SlabByte = 0.1,
    /// Reading the rows for one letter of a window, for a slab of forms.
    ClassRow = 0.8,
    /// Handing a window to the test of swap spans.
    Spans = 8.0,
    /// Trying one pair of block lengths on it, if no mismatch is allowed.
    SpanShape = 0.06,
    /// Asking a table of q-grams whether it has one.
    Sample = 1.0,
    /// What that costs more if the table has outgrown the cache.
    FarSample = 4.0,
    /// Fetching the entries of a q-gram that it has.
    Slot = 12.0,
    /// Following an entry of a seed index.
    SeedEntry = 16.0,
    /// Comparing the signature of one of the windows around that seed.
    SeedWindow = 0.06,
    /// Comparing the letter counts of one window, or of 127 letters of it.
    Counts = 3.0,
    /// Comparing the flank of an entry of an end index.
    Flank = 1.0,
    /// Comparing all the letters of its window.
    EndLetters = 20.0,
    /// Counting the missing 4-grams of the windows around a seed.
    MissingGrams = 50.0,
    /// Reading one letter for its breaks, against 64 letters of a target.
    BreakWord = 1.5,
    /// Sliding the counts of shared q-grams by one letter, for 32 targets.
    SharedRow = 3.5,
    /// Handing a window to an engine.
    Verdict = 50.0,
    /// Each letter of that window, for each swap and mismatch that is allowed.
    VerdictLetter = 15.0,
    /// Set-up: one letter of a form.
    FormLetter = 8.0,
    /// Set-up: one q-gram of an end row.
    RowGram = 3.0,
    /// Set-up: one q-gram of a table.
    TableGram = 45.0,
    /// Set-up: one byte of rows that are mostly empty.
    RowByte = 0.5,
}

/// How often each step is done, for each letter of text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Work([f64; PRICES.len()]);

impl Work {
    pub(super) fn of(steps: &[(Step, f64)]) -> Self {
        let mut work = Self::default();
        for &(step, times) in steps {
            work.0[step as usize] += times;
        }
        work
    }

    pub(super) fn nanoseconds(&self) -> f64 {
        self.0.iter().zip(PRICES).map(|(times, (_, price))| times * price).sum()
    }

    /// Each step that is done at all, with how often, and its price.
    pub(super) fn steps(&self) -> impl Iterator<Item = (Step, f64, f64)> {
        let steps = self.0.iter().zip(PRICES).map(|(&times, &(step, price))| (step, times, price));
        steps.filter(|&(_, times, _)| times > 0.0)
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, more: Self) {
        self.0.iter_mut().zip(more.0).for_each(|(times, more)| *times += more);
    }
}
