//! The sorts of byte in a cell, counted in one pass, which settles most cells.

#[derive(Clone, Copy)]
pub(super) struct Census {
    pub(super) capitals: usize,
    pub(super) digits: usize,
    pub(super) dots: usize,
    /// In either case.
    pub(super) o_and_u: usize,
    /// Bytes that are blank, or may be part of a blank.
    pub(super) blanks: usize,
    /// Signs that notations use and plain names do not.
    pub(super) notation: usize,
}

impl Census {
    pub(super) fn of(cell: &str) -> Self {
        // Each count has a byte of the sum, so `A1.2` adds up to the bytes 1, 2, 1, 0, 0, 0.
        let mut counts = [0; 6];
        for bytes in cell.as_bytes().chunks(u8::MAX.into()) {
            let sum: u64 = bytes.iter().map(|&byte| SORTS[usize::from(byte)]).sum();
            counts
                .iter_mut()
                .zip(sum.to_le_bytes())
                .for_each(|(count, more)| *count += usize::from(more));
        }
        let [capitals, digits, dots, o_and_u, blanks, notation] = counts;
        Self { capitals, digits, dots, o_and_u, blanks, notation }
    }
}

/// For each byte, a 1 in the byte of each count that it belongs to.
static SORTS: [u64; 256] = {
    let mut sorts = [0; 256];
    let mut index = 0;
    while index < sorts.len() {
        let byte = index as u8;
        let is_in_names =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'|' | b'.' | b' ');
        sorts[index] = u64::from_le_bytes([
            byte.is_ascii_uppercase() as u8,
            byte.is_ascii_digit() as u8,
            (byte == b'.') as u8,
            matches!(byte, b'O' | b'U' | b'o' | b'u') as u8,
            !byte.is_ascii_graphic() as u8,
            !is_in_names as u8,
            0,
            0,
        ]);
        index += 1;
    }
    sorts
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_count_spills_into_another() {
        let census = Census::of(&("U".repeat(1000) + "1.2 ("));
        let Census { capitals, digits, dots, o_and_u, blanks, notation } = census;
        assert_eq!([capitals, digits, dots, o_and_u, blanks, notation], [1000, 2, 1, 1000, 1, 1]);
    }
}
