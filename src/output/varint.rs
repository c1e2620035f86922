//! Numbers in as few bytes as they need (LEB128): seven bits a byte, the lowest first, with the top
//! bit set in all bytes but the last. So 300, which is `10_0101100`, is `1_0101100 0_0000010`.

use std::io::{self, Read};

const MORE: u8 = 0x80;

pub(super) fn put(out: &mut Vec<u8>, mut number: u64) {
    while number >= MORE.into() {
        out.push(number as u8 | MORE);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Bytes, after their number.
pub(super) fn put_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    put(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

pub(super) fn number(input: &mut impl Read) -> io::Result<u64> {
    let mut number = 0;
    for shift in (0..u64::BITS).step_by(7) {
        let mut byte = [0];
        input.read_exact(&mut byte)?;
        number |= u64::from(byte[0] & !MORE) << shift;
        if byte[0] & MORE == 0 {
            return Ok(number);
        }
    }
    Err(io::Error::other("a number is too long"))
}

pub(super) fn numbers<const N: usize>(input: &mut impl Read) -> io::Result<[u64; N]> {
    let mut numbers = [0; N];
    for slot in &mut numbers {
        *slot = number(input)?;
    }
    Ok(numbers)
}

/// Reads what [`put_bytes`] wrote.
pub(super) fn append_bytes(input: &mut impl Read, out: &mut Vec<u8>) -> io::Result<()> {
    let count = number(input)?;
    append_exactly(input, count, out)
}

/// Reads `count` bytes in steps, so that a false count cannot exhaust the memory.
pub(super) fn append_exactly(
    input: &mut impl Read,
    mut count: u64,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    while count > 0 {
        let step = count.min(1 << 20);
        let filled = out.len();
        out.resize(filled + step as usize, 0);
        input.read_exact(&mut out[filled..])?;
        count -= step;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_size_come_back() {
        let mut bytes = Vec::new();
        put(&mut bytes, 300);
        assert_eq!(bytes, [0b1010_1100, 0b10]);
        for given in (0..64).flat_map(|bits| [1 << bits, u64::MAX >> bits]).chain([0]) {
            bytes.clear();
            put(&mut bytes, given);
            assert_eq!(number(&mut &bytes[..]).unwrap(), given);
            assert!(number(&mut &bytes[..bytes.len() - 1]).is_err());
        }
    }
}
