//! Why a pattern and a window have no alignment, however many swaps are allowed.

use std::collections::BTreeSet;

use swapscan::{Alphabet, Options, Result};

use super::pair::Pair;
use crate::cli::bounds;
use crate::cli::wording::plural;

/// How far beyond `-m` to look for an alignment. The work grows with the mismatches.
const MORE_MISMATCHES: usize = 8;

pub fn find(pair: &Pair, options: &Options) -> Result<String> {
    if let Some(reason) = length(pair, options).or_else(|| letter(pair, options)) {
        return Ok(reason);
    }
    if let Some(reason) = affix(pair, options) {
        return Ok(reason);
    }
    if let Some(reason) = bound(pair, options)? {
        return Ok(reason);
    }
    if options.max_mismatches > 0 {
        return mismatches(pair, options);
    }
    Ok(letter_counts(pair, options).unwrap_or_else(|| order(pair)))
}

fn length(pair: &Pair, options: &Options) -> Option<String> {
    let affixes = options.prefix.len() + options.suffix.len();
    let (length, window_length) = (pair.pattern.len() + affixes, pair.window.chars().count());
    let with_affixes = if affixes > 0 { " with its prefix and suffix," } else { "" };
    (length != window_length).then(|| {
        format!(
            "swaps keep the length, but the pattern has {length} letters{with_affixes} and the \
             window {window_length}"
        )
    })
}

fn letter(Pair { alphabet, window, .. }: &Pair, options: &Options) -> Option<String> {
    if let Some(letter) = window.chars().find(|&letter| alphabet.is_barrier(letter)) {
        return Some(format!("no window may hold {letter:?}"));
    }
    let letter = window.chars().find(|&letter| !alphabet.matches(letter, letter))?;
    (options.max_mismatches == 0).then(|| format!("the window's {letter:?} matches nothing"))
}

fn affix(Pair { alphabet, window, .. }: &Pair, options: &Options) -> Option<String> {
    let Options { prefix, suffix, .. } = options;
    let differ = |(letter, found)| !alphabet.matches(letter, found);
    if prefix.chars().zip(window.chars()).any(differ) {
        Some(format!("the window does not start with the prefix {prefix}"))
    } else if suffix.chars().rev().zip(window.chars().rev()).any(differ) {
        Some(format!("the window does not end in the suffix {suffix}"))
    } else {
        None
    }
}

fn bound(pair: &Pair, options: &Options) -> Result<Option<String>> {
    let mut unbounded = options.clone();
    let bounds = bounds::lift(&mut unbounded).join(" ");
    if bounds.is_empty() {
        return Ok(None);
    }
    Ok(pair.align(&unbounded)?.map(|_| format!("there is one without {bounds}")))
}

fn mismatches(pair: &Pair, options: &Options) -> Result<String> {
    let allowed = options.max_mismatches;
    let most = (allowed + MORE_MISMATCHES).min(pair.pattern.len() - 1);
    Ok(match pair.fewest_mismatches(options, most)? {
        Some(needed) => {
            format!("it takes {}, and -m allows {allowed}", plural(needed as u64, "mismatch"))
        }
        None => format!("there is none with up to {}", plural(most as u64, "mismatch")),
    })
}

fn letter_counts(pair: &Pair, options: &Options) -> Option<String> {
    let Pair { alphabet, pattern, window, .. } = pair;
    let between_affixes = || window.chars().skip(options.prefix.len()).take(pattern.len());
    let mut seen = BTreeSet::new();
    let mut plain: Vec<char> = pattern.chars().filter(|&letter| seen.insert(letter)).collect();
    plain.retain(|&letter| !is_ambiguous(*alphabet, letter));
    plain.iter().find_map(|&letter| {
        let is_alike = |other: &char| alphabet.matches(letter, *other);
        let needed = pattern.chars().filter(is_alike).count();
        let found = between_affixes().filter(is_alike).count();
        let alike = Vec::from_iter(plain.iter().copied().filter(is_alike).map(String::from));
        (needed > found).then(|| {
            format!(
                "swaps only move letters, but the pattern has {needed} {} and the window {found}",
                alike.join(" or ")
            )
        })
    })
}

fn order(Pair { alphabet, pattern, .. }: &Pair) -> String {
    if !pattern.chars().any(|letter| is_ambiguous(*alphabet, letter)) {
        return "the letters are the same, but only swaps that overlap could put them in this order"
            .into();
    }
    let units = if *alphabet == Alphabet::Dna { "bases" } else { "residues" };
    format!(
        "no choice of {units} for the IUPAC letters is turned into the window by swaps that do not \
         overlap"
    )
}

/// Whether a pattern's letter stands for several that can be told apart.
fn is_ambiguous(alphabet: Alphabet, letter: char) -> bool {
    ('A'..='Z').any(|other| alphabet.matches(letter, other) && !alphabet.matches(other, letter))
}
