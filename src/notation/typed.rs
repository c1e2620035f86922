//! What all notations share: the blanks and end marks of typed text, and how a fault is shown.

use std::borrow::Cow;

use crate::error::quoted;

pub(super) const DASHES: [char; 4] = ['-', '‐', '–', '−'];

/// A sequence without blanks, and without the marks that order sheets put on its ends.
pub(crate) fn bare_sequence(text: &str) -> Cow<'_, str> {
    const PRIMES: [char; 5] = ['\'', '’', '′', '`', '´'];
    if text.bytes().all(|byte| byte.is_ascii_graphic() && !matches!(byte, b'\'' | b'`')) {
        return text.into();
    }
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}');
    let compact = text.replace(is_blank, "");
    let mut bare = compact.as_str();
    if let Some(rest) = bare.strip_prefix('5').and_then(|rest| rest.strip_prefix(PRIMES)) {
        bare = rest.trim_start_matches(DASHES);
    }
    if let Some(rest) = bare.strip_suffix(PRIMES).and_then(|rest| rest.strip_suffix('3')) {
        bare = rest.trim_end_matches(DASHES);
    }
    bare.to_owned().into()
}

/// Says what is wrong with `length` bytes of `text`, from `start`.
pub(super) fn fault(text: &str, start: usize, length: usize, cause: &str) -> String {
    let shown = quoted(&text.as_bytes()[start..start + length]);
    let position = text[..start].chars().count() + 1;
    format!("{shown} at position {position} {cause}")
}
