//! Quotes in tables. pandas, R and spreadsheets read on from a lone `"` through tabs and line ends,
//! so a cell that has one is quoted as in CSV. Every other cell keeps its bytes.

use std::borrow::Cow;

/// Whole lines of tab-separated cells, each quoted if it needs to be.
///
/// Parts store rows unquoted, so this is done on the way out. Text with no `"` is not split.
pub(super) fn quote_cells(lines: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr(b'"', lines).is_none() {
        return lines.into();
    }
    let mut quoted = Vec::with_capacity(2 * lines.len());
    for ended_cell in lines.split_inclusive(|byte| b"\t\n".contains(byte)) {
        let (cell, ending) = ended_cell.split_at(ended_cell.len() - 1);
        quoted.extend_from_slice(&quote(cell));
        quoted.extend_from_slice(ending);
    }
    quoted.into()
}

pub(super) fn quote(cell: &[u8]) -> Cow<'_, [u8]> {
    if !cell.contains(&b'"') {
        return cell.into();
    }
    let between_quotes: Vec<&[u8]> = cell.split(|&byte| byte == b'"').collect();
    [&b"\""[..], &between_quotes.join(&b"\"\""[..]), b"\""].concat().into()
}

/// The text of a cell. Release 0.1.0 quoted nothing, so a cell that [`quote_cells`] cannot have
/// written is taken as it stands.
#[cfg(feature = "report")]
pub(crate) fn unquote(cell: &str) -> Cow<'_, str> {
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if inner.contains('"') && !inner.replace("\"\"", "").contains('"') => {
            inner.replace("\"\"", "\"").into()
        }
        _ => cell.into(),
    }
}
