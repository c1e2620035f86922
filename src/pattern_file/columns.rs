//! What the user says about a table.

/// The columns of a pattern table, each given by its header or by its number, counted from 1.
/// Those that are not given are worked out from the table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Columns {
    /// The column of sequences.
    pub sequence: Option<String>,
    /// Further columns of sequences. With several in all, a pattern's name is its row's name, `_`,
    /// and its column's header, or its number if it has none.
    pub more_sequences: Vec<String>,
    /// The column of names.
    pub name: Option<String>,
    /// The sheet of a workbook, by its name or by its number, counted from 1.
    pub sheet: Option<String>,
}

impl Columns {
    pub(super) fn sequences(&self) -> impl Iterator<Item = &str> {
        self.sequence.iter().chain(&self.more_sequences).map(String::as_str)
    }
}

/// The index that a number from 1 stands for, if it is one of `count`.
pub(super) fn index_of_number(given: &str, count: usize) -> Option<usize> {
    given.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < count)
}
