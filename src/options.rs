//! What to search for, and how.

use std::num::NonZero;

use crate::alphabet::Alphabet;
use crate::error::{Error, Result, quoted};
use crate::limits;
use crate::rules::Rules;

/// The settings of a [`Scanner`](crate::Scanner). Start from the default and set fields.
///
/// ```
/// let mut options = swapscan::Options::default();
/// options.max_swaps = 2;
/// options.circular = true;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most swaps that a hit may need: 0 is exact search, and [`Options::ANY_SWAPS`] sets no
    /// bound. Default: 1.
    pub max_swaps: usize,
    /// The most letters that may differ after the swaps, inside the blocks too. It must be less
    /// than the shortest pattern's length. Default: 0.
    pub max_mismatches: usize,
    /// The most letters in a swap's two blocks together. Default: no bound.
    pub max_span: Option<usize>,
    /// The fewest letters in each block of a swap. Default: 1.
    pub min_block: usize,
    /// How many of each pattern's first letters take no swap and no mismatch. Default: 0.
    pub exact_start: usize,
    /// The same for its last letters.
    pub exact_end: usize,
    /// Letters that are put before every pattern. They are part of the window, and take no swap and
    /// no mismatch. Default: none.
    pub prefix: String,
    /// The same after every pattern, such as the PAM `NGG`.
    pub suffix: String,
    /// The strands of DNA to search. Default: both.
    pub strands: Strands,
    /// Whether windows may cross the origin of each sequence. Default: no.
    pub circular: bool,
    /// Whether lower-case letters of a sequence match nothing. Default: no.
    pub skip_masked: bool,
    /// If set, a hit is left out when one of its rivals costs less. Hits that wait for their rivals
    /// may need scratch space, beside the output or else in `TMPDIR`. Default: every hit is kept.
    pub best: Option<Best>,
    /// The algorithm that decides the paper's search: swaps only, of plain letters. It changes speed
    /// only.
    pub engine: Engine,
    /// Whether filters reject windows ahead of the engine. It changes speed only. Default: yes.
    pub filter: bool,
    /// The widest vectors that the filters may use, if the CPU has them. It changes speed only.
    pub simd: SimdLevel,
    /// Worker threads. Default: the CPUs that affinity, cgroup quota and Slurm's allocation
    /// all allow.
    pub threads: usize,
    /// New letters in each chunk that the reader hands to a worker. Default: 262,144.
    pub chunk_size: usize,
}

impl Options {
    /// The value of [`max_swaps`](Self::max_swaps) that allows any number of swaps.
    pub const ANY_SWAPS: usize = usize::MAX;

    /// The bounds on an alignment of a whole window, with its prefix and suffix.
    pub(crate) fn rules(&self) -> Rules {
        Rules {
            max_swaps: self.max_swaps,
            max_mismatches: self.max_mismatches,
            max_span: self.max_span.unwrap_or(usize::MAX),
            min_block: self.min_block,
            exact_start: self.exact_start.saturating_add(self.prefix.len()),
            exact_end: self.exact_end.saturating_add(self.suffix.len()),
        }
    }

    /// The prefix and the suffix, spelled as patterns are.
    pub(crate) fn affixes(&self, alphabet: Alphabet) -> [String; 2] {
        [&self.prefix, &self.suffix].map(|affix| {
            affix.bytes().filter_map(|byte| alphabet.pattern_letter(byte)).map(char::from).collect()
        })
    }

    /// The length of a window of a pattern of `letters` letters.
    pub(crate) fn window_length(&self, letters: usize) -> usize {
        self.prefix.len() + letters + self.suffix.len()
    }

    pub(crate) fn check(&self, alphabet: Alphabet) -> Result<()> {
        let ranges = [
            ("the number of threads", self.threads, limits::THREADS),
            ("the chunk size", self.chunk_size, limits::CHUNK_SIZE),
            ("--min-block", self.min_block, limits::PATTERN_LENGTH),
        ];
        for (what, value, limit) in ranges {
            if !(1..=limit).contains(&value) {
                return Err(Error::options(format!(
                    "{what} must be from 1 to {limit}, not {value}"
                )));
            }
        }
        if let Some(span) = self.max_span.filter(|&span| span < 2 * self.min_block) {
            let least = 2 * self.min_block;
            return Err(Error::options(format!(
                "--max-span {span} leaves no room for a swap, whose two blocks take {least} letters \
                 or more; for no swaps, use --max-swaps 0"
            )));
        }
        for (flag, affix) in [("--prefix", &self.prefix), ("--suffix", &self.suffix)] {
            if affix.bytes().any(|byte| alphabet.pattern_letter(byte).is_none()) {
                let affix = quoted(affix.as_bytes());
                return Err(Error::options(format!(
                    "{flag} {affix} is not plain letters of the alphabet"
                )));
            }
        }
        Ok(())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_swaps: 1,
            max_mismatches: 0,
            max_span: None,
            min_block: 1,
            exact_start: 0,
            exact_end: 0,
            prefix: String::new(),
            suffix: String::new(),
            strands: Strands::default(),
            circular: false,
            skip_masked: false,
            best: None,
            engine: Engine::default(),
            filter: true,
            simd: SimdLevel::default(),
            threads: allowed_cpus(),
            chunk_size: 1 << 18,
        }
    }
}

fn allowed_cpus() -> usize {
    // The standard library knows about affinity and cgroups, but a cluster need not use either.
    let visible = std::thread::available_parallelism().map_or(1, NonZero::get);
    // Slurm sets the first only for a job that asked for it.
    let allocated = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok()?.parse().ok().map(NonZero::get));
    allocated.fold(visible, usize::min).min(limits::THREADS)
}

/// The strands of DNA to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strands {
    /// Each window and its reverse complement.
    #[default]
    Both,
    /// Each window as it is written.
    Plus,
    /// Each window's reverse complement.
    Minus,
}

/// Which hits are rivals, of which only those with the least [cost](crate::Hit::cost) are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Best {
    /// Hits of one pattern that overlap, on either strand. A rival counts even if it is itself left
    /// out, and coordinates are compared as they are written, on a circle too.
    Locus,
    /// All the hits of one pattern in a run, or in one call of [`find`](crate::Scanner::find).
    Pattern,
    /// All the hits in one record, whatever their patterns.
    Record,
}

/// The three algorithms of Cantone, Faro and Pavone. All find the same hits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Algorithm 2, on the pattern's directed acyclic word graph. The quickest.
    #[default]
    Dawg,
    /// Algorithm 1, dynamic programming.
    Dp,
    /// Algorithm 3, which follows translocation attempts through each window.
    Align,
}

/// A ceiling on vector instructions. What the CPU has is found out at run time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SimdLevel {
    /// The widest that the CPU has.
    #[default]
    Best,
    /// At most AVX2. On ARM that allows NEON, which is narrower.
    Avx2,
    /// Plain loops, which run on any CPU.
    Portable,
    /// At most NEON. A CPU that is not an ARM gets the portable loops.
    Neon,
}
