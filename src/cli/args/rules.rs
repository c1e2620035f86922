//! The options that say what a hit may differ by, beside the number of swaps.

use clap::Args;
use swapscan::Options;

use crate::cli::failure::{Failure, Result};

pub const DIFFER: &str = "What a hit may differ by";

#[derive(Args)]
#[command(next_help_heading = DIFFER)]
pub struct RuleArgs {
    /// The most letters that may differ after the swaps. For mismatches alone add -k 0, since
    /// -k is still 1
    #[arg(short = 'm', long, value_name = "N", default_value_t = 0)]
    pub max_mismatches: usize,

    /// The most letters in a swap's two blocks together; 2 exchanges neighbours only
    #[arg(long, value_name = "N")]
    pub max_span: Option<usize>,

    /// The fewest letters in each block of a swap
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub min_block: usize,

    /// Allow no swap and no mismatch in each pattern's first N letters
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub exact_start: usize,

    /// Allow no swap and no mismatch in each pattern's last N letters, such as a primer's 3' end
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub exact_end: usize,

    /// Letters that must stand, exactly, before every pattern, such as the PAM TTTV
    #[arg(long, value_name = "SEQ")]
    pub prefix: Vec<String>,

    /// Letters that must stand, exactly, after every pattern, such as the PAM NGG
    #[arg(long, value_name = "SEQ")]
    pub suffix: Vec<String>,
}

impl RuleArgs {
    /// The default options, with these rules.
    pub fn to_options(&self, max_swaps: usize) -> Result<Options> {
        let mut options = Options::default();
        options.max_swaps = max_swaps;
        options.max_mismatches = self.max_mismatches;
        options.max_span = self.max_span;
        options.min_block = self.min_block;
        options.exact_start = self.exact_start;
        options.exact_end = self.exact_end;
        options.prefix = only(&self.prefix, "--prefix")?;
        options.suffix = only(&self.suffix, "--suffix")?;
        Ok(options)
    }
}

fn only(affixes: &[String], flag: &str) -> Result<String> {
    if affixes.len() > 1 {
        return Err(Failure::Usage(format!(
            "{flag} can be given only once; for alternatives use IUPAC letters, as NRG for NGG or NAG"
        )));
    }
    Ok(affixes.concat())
}
