//! The swaps between two sequences.

use std::convert::Infallible;

use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::hit::Swap;
use crate::options::{Options, Strands};
use crate::pattern::Patterns;
use crate::search::{Detail, Explainer, Search, Searcher};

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
    let mut patterns = Patterns::new(alphabet);
    patterns.push("to align", pattern)?;
    if window.len() != patterns.longest() {
        return Ok(None);
    }
    let options =
        Options { max_swaps: Options::ANY_SWAPS, strands: Strands::Plus, ..Options::default() };
    let search = Search::new(&patterns, &options);
    let (mut searcher, mut explainer) =
        (Searcher::new(&search), Explainer::new(&search, Detail::Blocks));
    let mut text = window.as_bytes().to_vec();
    searcher.normalize(&mut text);
    let mut swaps = None;
    let Ok(()) = searcher.search(&text, 1, |found| {
        swaps = Some(explainer.explain(&found).blocks.clone());
        Ok::<(), Infallible>(())
    });
    Ok(swaps)
}
