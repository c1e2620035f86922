//! Text that is not UTF-8.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

pub(super) const LEGACY_NAMES: &str = "names that are not UTF-8 were read as Windows-1252; if they look wrong, save the file as UTF-8";

/// UTF-8 if it is valid, and otherwise the code page that Western spreadsheets save in.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}
