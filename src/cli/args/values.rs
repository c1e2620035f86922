//! How the values of options are typed.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use swapscan::{Alphabet, Options};

/// Names for the values of a library type, which so stays free of clap.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|typed| {
        choices
            .iter()
            .find(|(name, _)| *name == typed)
            .map(|&(_, value)| value)
            .ok_or("unknown value")
    })
}

pub const ALPHABETS: &[(&str, Alphabet)] =
    &[("dna", Alphabet::Dna), ("protein", Alphabet::Protein), ("peptide", Alphabet::Peptide)];

pub fn max_swaps(text: &str) -> Result<usize, &'static str> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number || text.eq_ignore_ascii_case("any") {
        Ok(text.parse().unwrap_or(Options::ANY_SWAPS))
    } else {
        Err("expected a number of swaps, or 'any'")
    }
}
