//! Finds every window of a sequence that equals a pattern up to swaps of adjacent blocks.
//!
//! A *swap* turns a factor `zw` of the pattern into `wz`. Both blocks are non-empty and of any
//! lengths, and swaps do not overlap. A window is a *hit* if at most `k` swaps make it from the
//! pattern. [`Options`] can allow mismatches too, and bound where swaps fall. There are no gaps.
//!
//! ```
//! use swapscan::{Alphabet, Options, Patterns, Scanner, Strand};
//!
//! let mut patterns = Patterns::new(Alphabet::Dna);
//! patterns.push("probe", "GATTACAG")?;
//! let scanner = Scanner::new(patterns, Options::default())?;
//!
//! // G ATT AC AG has become G AC ATT AG.
//! let hits = scanner.find(b"ccGACATTAGcc");
//! assert_eq!(hits.len(), 1);
//! assert_eq!((hits[0].start, hits[0].strand, hits[0].swaps), (2, Strand::Plus, 1));
//! # Ok::<(), swapscan::Error>(())
//! ```
//!
//! [`Scanner::for_each_hit`] does the same for files, on many threads. [`Scanner::run`] writes BED,
//! tables or counts, whole or in shards for [`merge`]. [`Grep`] writes the records that have a
//! hit. [`align`] finds the swaps of one hit.
//!
//! The algorithms are those of Cantone, Faro and Pavone, *Text Searching Allowing for
//! Non-Overlapping Adjacent Unbalanced Translocations*.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `cli` (default) | the `swapscan` command, with all the features below |
//! | `bigbed` | [`Format::BigBed`] |
//! | `report` | `Report`, the HTML page |
//! | `workbook` | patterns from Excel and OpenDocument workbooks |

#[cfg(not(unix))]
compile_error!("swapscan needs Linux or macOS; on Windows, use WSL");

// Each group of modules uses only the groups above it.
mod bits;
mod error;
mod hit;
pub mod limits;
mod rules;

mod alphabet;
mod job;
mod options;
mod path_rules;

mod engine;
mod input;
mod notation;

mod pattern_file;

mod pattern;

mod filter;

mod search;

mod output;

mod best;

mod stages;

#[cfg(feature = "report")]
mod report;
mod shard;

mod pipeline;

mod scanner;

mod alignment;

mod grep;

#[cfg(feature = "cli")]
#[allow(clippy::field_reassign_with_default, reason = "other programs have no other way")]
mod cli;
// The command names the library as any other program would, and keeps to its public API.
#[cfg(feature = "cli")]
extern crate self as swapscan;

#[cfg(test)]
#[path = "../tests/support/oracle.rs"]
mod oracle;
#[cfg(test)]
mod test_cases;

pub use alignment::{Alignment, align, align_within};
pub use alphabet::Alphabet;
pub use error::{Error, Result, Warning};
pub use grep::{Grep, GrepSummary, Pairing};
pub use hit::{Hit, Strand, Substitution, Swap};
pub use job::{Counting, Format, GroupBy, Job, Notice, Output, Shard, Summary, Task};
pub use options::{Best, Engine, Options, SimdLevel, Strands};
pub use output::discard_unfinished_files;
pub use pattern::Patterns;
pub use pattern_file::{Column, Columns, PatternFile};
pub use pipeline::Stopper;
#[cfg(feature = "report")]
pub use report::Report;
pub use scanner::{Caution, Forecast, Scanner};
pub use shard::{Part, merge, merge_with_notices};

/// What `main` and the Python package need of the command. It may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod bindings {
    pub use crate::cli::{Settings, Subcommand, run_command};
}
