//! The largest inputs that swapscan takes. Anything larger is refused with an error.
//!
//! A later release may raise a limit, but will not lower one.

/// Letters in a pattern, with its prefix and suffix.
pub const PATTERN_LENGTH: usize = 10_000;

/// Letters in a pattern for the `dp` and `align` engines, whose tables are quadratic.
pub const TABLE_ENGINE_PATTERN_LENGTH: usize = 1_000;

/// Letters in a pattern whose alignments are counted, as TSV output does.
pub const COUNTED_PATTERN_LENGTH: usize = 1_000;

/// Limits nothing: a pattern may have any number of IUPAC letters. It is here for the programs that
/// name it.
pub const FORMS_PER_PATTERN: usize = 16_384;

/// Patterns in a batch, shuffles included.
pub const BATCH_PATTERNS: usize = 2_000_000;

/// Limits nothing, like [`FORMS_PER_PATTERN`].
pub const BATCH_FORMS: usize = 1 << 22;

/// Letters in all the patterns of a batch.
pub const BATCH_LETTERS: usize = 1 << 28;

/// Bytes in the name of a pattern or a record. The description after a name has no limit.
pub const NAME_LENGTH: usize = 16_384;

/// Bytes in a list or a table of patterns, once it is unpacked.
pub const TABLE_BYTES: usize = 1 << 31;

/// Rows in a list or a table of patterns, empty ones aside.
pub const TABLE_ROWS: usize = 20_000_000;

/// Cells in a table of patterns.
pub const TABLE_CELLS: usize = 200_000_000;

/// Bytes in a workbook, once it is unpacked.
pub const WORKBOOK_BYTES: usize = 1 << 29;

/// Worker threads.
pub const THREADS: usize = 1_024;

/// New letters in a chunk.
pub const CHUNK_SIZE: usize = 1 << 26;

/// Shards in a run.
pub const SHARDS: usize = 100_000;
