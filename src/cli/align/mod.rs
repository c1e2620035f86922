//! `align`: draws the swaps and mismatches between two sequences, or says why they do not align.

mod drawing;
mod obstacle;
mod pair;

use std::io::Write;

use swapscan::Options;

use super::args::AlignArgs;
use super::failure::{Failure, Result};
use super::wording::{edits, plural};
use pair::Pair;

pub fn run(args: &AlignArgs) -> Result {
    let options = args.rules.to_options(args.max_swaps)?;
    let pair = Pair::new(&args.pattern, &args.window, args.alphabet)?;
    let text = match pair.align(&options)? {
        Some(alignment) => drawing::draw(&alignment),
        None => refusal(&pair, &options)?,
    };
    anstream::stdout().write_all(text.as_bytes()).map_err(Failure::Stdout)
}

fn refusal(pair: &Pair, options: &Options) -> Result<String> {
    let needed = pair.fewest_swaps(options)?.map(|swaps| plural(swaps as u64, "swap"));
    let reason = match &needed {
        Some(needed) => format!("it takes {needed}, and -k allows {}", options.max_swaps),
        None => obstacle::find(pair, options)?,
    };
    // With mismatches, enough swaps align almost anything, so that does not rule out the strand.
    let may_be_strand = needed.is_none() || options.max_mismatches > 0;
    let hint = may_be_strand.then(|| strand_hint(pair, options)).flatten();
    Ok(format!("No alignment: {reason}.\n{}", hint.unwrap_or_default()))
}

fn strand_hint(pair: &Pair, options: &Options) -> Option<String> {
    let mut options = options.clone();
    if options.max_mismatches == 0 {
        options.max_swaps = Options::ANY_SWAPS;
    }
    let hit = pair.hit_on_minus_strand(options)?;
    let edits = edits(hit.swaps, hit.mismatches);
    Some(format!(
        "The window's reverse complement aligns with {edits}: it is a hit on the minus strand.\n"
    ))
}
