//! Where the blanks, words, lines, letters and qualities at the start of some bytes end.

/// The most bytes that a character takes.
pub(super) const WIDEST: usize = 4;

/// The width of the first character, if it is a space of any kind other than a line end.
#[inline]
pub(super) fn leading_blank(bytes: &[u8]) -> Option<usize> {
    // U+FEFF is a byte order mark, which `cat` leaves inside a file, and U+200B a zero-width space.
    let is_blank = |c: &char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
    match bytes.first()? {
        // 0x1A ends a DOS file, and 0xA0 is the no-break space of the Latin code pages.
        b' ' | b'\t' | 0x0B | 0x0C | 0x1A | 0xA0 => Some(1),
        0..=0x7F => None,
        _ => leading_character(bytes).filter(is_blank).map(char::len_utf8),
    }
}

fn leading_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(WIDEST)].utf8_chunks().next()?.valid().chars().next()
}

/// The name in a header: what lies between its leading blanks and the next blank or line end.
pub(crate) fn first_word(mut header: &[u8]) -> &[u8] {
    while let Some(width) = leading_blank(header) {
        header = &header[width..];
    }
    let mut length = 0;
    loop {
        length += leading_in_range::<0, b'!', b'~'>(&header[length..]);
        let rest = &header[length..];
        if matches!(rest, [] | [b'\n' | b'\r' | 0, ..]) || leading_blank(rest).is_some() {
            return &header[..length];
        }
        // A whole character at a time, because 0xA0 is also the last byte of `à`.
        length += leading_character(rest).map_or(1, char::len_utf8);
    }
}

/// How many bytes come before the first line end.
#[inline]
pub(super) fn leading_line(bytes: &[u8]) -> usize {
    match bytes {
        [b'\n' | b'\r', ..] => 0,
        _ => memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()),
    }
}

pub(super) fn leading_letters(bytes: &[u8]) -> usize {
    leading_in_range::<0x20, b'a', b'z'>(bytes)
}

pub(super) fn leading_qualities(bytes: &[u8]) -> usize {
    leading_in_range::<0, b'!', b'~'>(bytes)
}

/// How many bytes at the start are in `LOW..=HIGH` once the bits `FOLD` are set. Eight at a time.
///
/// In a byte below 128, adding `128 - LOW` sets the top bit from `LOW` on, and adding `127 - HIGH`
/// sets it above `HIGH`. For `a..=z`, which is 97 to 122:
///
/// ```text
/// byte       96   97  122  123
/// + 31      127  128  153  154    the top bit must be set
/// + 5       101  102  127  128    the top bit must be clear
/// ```
fn leading_in_range<const FOLD: u8, const LOW: u8, const HIGH: u8>(bytes: &[u8]) -> usize {
    const { assert!(LOW <= HIGH && HIGH < 128) };
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        // A carry out of a byte spoils only later ones, and comes from one that is itself outside.
        let word = u64::from_le_bytes(word) | each(FOLD);
        let outside =
            !word.wrapping_add(each(128 - LOW)) | word.wrapping_add(each(127 - HIGH)) | word;
        if outside & each(128) != 0 {
            return 8 * index + (outside & each(128)).trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|&byte| (LOW..=HIGH).contains(&(byte | FOLD))).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_end_at_exactly_the_right_bytes() {
        for (byte, index) in (0..=255).flat_map(|byte| (0..19).map(move |index| (byte, index))) {
            let mut bytes = *b"AZazAZazAZazAZazAZa";
            bytes[index] = byte;
            let run = |allowed| if allowed { bytes.len() } else { index };
            assert_eq!(leading_letters(&bytes), run(byte.is_ascii_alphabetic()));
            assert_eq!(leading_qualities(&bytes), run(byte.is_ascii_graphic()));
        }
    }

    #[test]
    fn a_name_ends_at_any_space_and_at_no_letter() {
        for letter in (' '..='\u{FFFF}').chain(['\t', '\u{1F3A0}']) {
            let is_blank = letter.is_whitespace() || "\u{200B}\u{FEFF}".contains(letter);
            let header = format!("{letter}a{letter}b");
            let name = if is_blank { "a" } else { &header };
            assert_eq!(first_word(header.as_bytes()), name.as_bytes(), "{letter:?}");
        }
        assert_eq!(first_word(b"caf\xE9\xA0in Latin-1"), b"caf\xE9");
    }
}
