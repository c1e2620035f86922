//! Numbers and options, as messages put them.

use indicatif::HumanCount;
use swapscan::Options;

use super::bounds;

pub fn plural(count: u64, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", HumanCount(count))
}

/// So many swaps, and so many mismatches if there are any.
pub fn edits(swaps: usize, mismatches: usize) -> String {
    let swaps = match swaps {
        Options::ANY_SWAPS => "any number of swaps".into(),
        _ => plural(swaps as u64, "swap"),
    };
    match mismatches {
        0 => swaps,
        _ => format!("{swaps} and {}", plural(mismatches as u64, "mismatch")),
    }
}

/// What a hit may differ by, unless that is swaps and nothing else.
pub fn allowance(options: &Options) -> Option<String> {
    let affixes = [("--prefix", &options.prefix), ("--suffix", &options.suffix)];
    let affixes = affixes.into_iter().filter(|(_, letters)| !letters.is_empty());
    let mut limits = bounds::lift(&mut options.clone());
    limits.extend(affixes.map(|(flag, letters)| format!("{flag} {letters}")));
    let edits = edits(options.max_swaps, options.max_mismatches);
    if limits.is_empty() {
        (options.max_mismatches > 0).then_some(edits)
    } else {
        Some(format!("{edits} with {}", limits.join(" ")))
    }
}
