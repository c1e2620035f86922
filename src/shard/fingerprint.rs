//! The digest by which parts and run folders are known to belong to one run.
//!
//! Run folders store it, so the bytes that are hashed for a released search must never change. A
//! new option adds bytes only when it is not at its default.

use xxhash_rust::xxh3::Xxh3;

use super::partition::Partition;
use crate::alphabet::Alphabet;
use crate::job::Task;
use crate::options::{Best, Options, Strands};
use crate::pattern::Patterns;
use crate::rules::Rules;

pub(crate) fn fingerprint(
    patterns: &Patterns,
    options: &Options,
    task: Task,
    partition: &Partition,
) -> String {
    // Every field is named, so that a new option does not compile until it is hashed or left out.
    let Options {
        max_swaps,
        // These are hashed as the rules and the affixes, below.
        max_mismatches: _,
        max_span: _,
        min_block: _,
        exact_start: _,
        exact_end: _,
        prefix: _,
        suffix: _,
        strands,
        circular,
        skip_masked,
        best,
        chunk_size,
        engine: _,
        filter: _,
        simd: _,
        threads: _,
    } = *options;
    let max_swaps = max_swaps.min(patterns.longest() / 2);
    let strands = match (patterns.alphabet(), strands) {
        (Alphabet::Protein | Alphabet::Peptide, _) => "protein",
        (Alphabet::Dna, Strands::Both) => "both",
        (Alphabet::Dna, Strands::Plus) => "plus",
        (Alphabet::Dna, Strands::Minus) => "minus",
    };
    let (format, shuffles) = task.stored();
    let count = patterns.len();
    let search =
        format!("{format} {shuffles} {max_swaps} {strands} {circular} {skip_masked} {count}\n");

    let mut hasher = Xxh3::new();
    hasher.update(search.as_bytes());
    if patterns.alphabet() == Alphabet::Peptide {
        hasher.update(b"peptide\n");
    }
    let rules = options.rules();
    if !rules.are_swaps_only() {
        let Rules { max_swaps: _, max_mismatches, max_span, min_block, exact_start, exact_end } =
            rules;
        let [prefix, suffix] = options.affixes(patterns.alphabet());
        let bounds = format!("{max_mismatches} {max_span} {min_block} {exact_start} {exact_end}");
        hasher.update(format!("rules {bounds} {prefix},{suffix}\n").as_bytes());
    }
    hasher.update(match best {
        None => b"",
        Some(Best::Locus) => b"best locus\n",
        Some(Best::Pattern) => b"best pattern\n",
        Some(Best::Record) => b"best record\n",
    });
    for (name, sequence) in patterns.iter() {
        hasher.update(format!("{name} {sequence}\n").as_bytes());
    }
    partition.fingerprint(chunk_size, &mut hasher);
    format!("{:032x}", hasher.digest128())
}
