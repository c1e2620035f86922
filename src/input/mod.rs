//! From files as people have them to chunks of letters.
//!
//! ```text
//! file -> unpack (gzip, ...) -> tidy -> needletail (records) -> chunk
//! ```

mod chunk;
mod cursor;
mod foreign;
mod lexing;
mod lookahead;
mod paths;
mod reading;
mod records;
mod sanity;
#[cfg(test)]
pub(crate) mod tests;
mod tidy;
mod transcript;
mod unpack;
mod warnings;

pub(crate) use chunk::{Chunk, Chunker, Segment};
pub(crate) use lexing::first_word;
pub(crate) use lookahead::{Lookahead, Stream};
pub(crate) use paths::{label, letters_in, open_raw, size};
pub(crate) use reading::Reading;
pub(crate) use records::Records;
pub(crate) use sanity::SanityChecks;
pub(crate) use tidy::{FASTA, FASTQ, Letters};
pub(crate) use transcript::TextSink;
pub(crate) use unpack::{is_bgzf, is_plain};
