//! The swaps and mismatches between two sequences.

use std::convert::Infallible;

use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::hit::{Substitution, Swap};
use crate::options::{Options, Strands};
use crate::pattern::Patterns;
use crate::scanner::check_search;
use crate::search::{Detail, Explainer, Search, Searcher};

/// How a pattern becomes a window.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alignment {
    /// The pattern's letters, between any prefix and suffix.
    pub pattern: String,
    /// The window, as in the `matched` column of TSV output.
    pub window: String,
    /// The swaps, in order.
    pub swaps: Vec<Swap>,
    /// The letters that still differ after them, in order.
    pub substitutions: Vec<Substitution>,
}

/// The swaps that turn `pattern` into `window`, or `None` if no swaps do.
///
/// Of the alignments with the fewest swaps this is the least, as in the `blocks` column of TSV
/// output. The window is taken as it is written, and not also as its reverse complement.
///
/// ```
/// let swaps = swapscan::align("ACGTTA", "AGTTCA", swapscan::Alphabet::Dna)?.unwrap();
/// assert_eq!(swaps.len(), 1);
/// assert_eq!((swaps[0].start, swaps[0].left, swaps[0].right), (1, 1, 3));
/// # Ok::<(), swapscan::Error>(())
/// ```
///
/// # Errors
///
/// If [`Patterns::push`] would refuse the pattern.
pub fn align(pattern: &str, window: &str, alphabet: Alphabet) -> Result<Option<Vec<Swap>>> {
    let options = Options { max_swaps: Options::ANY_SWAPS, ..Options::default() };
    Ok(align_within(pattern, window, alphabet, &options)?.map(|alignment| alignment.swaps))
}

/// The cheapest alignment of `pattern` to `window` that `options` allow, or `None`.
///
/// The window includes any prefix and suffix, and positions count from its first letter. It is
/// taken as it is written, whatever strands the options name.
///
/// ```
/// let mut options = swapscan::Options::default();
/// options.max_mismatches = 1;
/// let found = swapscan::align_within("ACGTT", "AGTCA", swapscan::Alphabet::Dna, &options)?.unwrap();
/// assert_eq!(found.swaps[0].to_string(), "1:1:2");
/// assert_eq!(found.substitutions[0].to_string(), "4:T>A");
/// # Ok::<(), swapscan::Error>(())
/// ```
///
/// # Errors
///
/// If [`Patterns::push`] would refuse the pattern, or [`Scanner::new`](crate::Scanner::new) the
/// options.
pub fn align_within(
    pattern: &str,
    window: &str,
    alphabet: Alphabet,
    options: &Options,
) -> Result<Option<Alignment>> {
    let mut patterns = Patterns::new(alphabet);
    patterns.push("to align", pattern)?;
    let options = Options { strands: Strands::Plus, filter: false, ..options.clone() };
    check_search(&patterns, &options)?;
    if window.len() != options.window_length(patterns.longest()) {
        return Ok(None);
    }
    let search = Search::new(&patterns, &options, 0);
    let mut searcher = Searcher::new(&search);
    let mut explainer = Explainer::new(&search, Detail::Blocks);
    let mut text = window.as_bytes().to_vec();
    searcher.normalize(&mut text);
    let [prefix, suffix] = options.affixes(alphabet);
    let mut alignment = None;
    let Ok(()) = searcher.search(&text, 1, |found| {
        let explanation = explainer.explain(&found);
        alignment = Some(Alignment {
            pattern: [&prefix, patterns.sequence(0).unwrap_or_default(), &suffix].concat(),
            window: String::from_utf8_lossy(&explanation.matched).into(),
            swaps: explanation.blocks.clone(),
            substitutions: explanation.substitutions.clone(),
        });
        Ok::<(), Infallible>(())
    });
    Ok(alignment)
}
