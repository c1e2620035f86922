//! The blocks of a BGZF file, by its `.gzi` index.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use noodles_bgzf::gzi;

use crate::input;

/// A block's header, which ends in the block's size less one.
const HEADER_BYTES: usize = 18;

/// Whether the index is right about every block that starts within the first `text_bytes` of text.
///
/// Each block states its packed and unpacked size, so this reads 22 bytes of each and unpacks none.
pub(super) fn index_fits(index: &gzi::Index, file: &File, text_bytes: u64) -> io::Result<bool> {
    let entries = index.as_ref();
    if !entries.is_sorted_by_key(|&(_, in_text)| in_text) {
        return Ok(false);
    }
    let mut packed = 0;
    let mut unpacked = 0;
    for &entry in entries.iter().take_while(|&&(_, in_text)| in_text <= text_bytes) {
        // An index need not list every block.
        while packed < entry.0 {
            let Some((block_bytes, its_text_bytes)) = sizes_of_block(file, packed)? else {
                return Ok(false);
            };
            packed += block_bytes;
            unpacked += its_text_bytes;
        }
        if (packed, unpacked) != entry {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The packed and unpacked size of the block at `offset`, if a whole one is there.
fn sizes_of_block(file: &File, offset: u64) -> io::Result<Option<(u64, u64)>> {
    let header = bytes_at::<HEADER_BYTES>(file, offset)?.filter(|header| input::is_bgzf(header));
    let Some([.., low, high]) = header else {
        return Ok(None);
    };
    let packed = u64::from(u16::from_le_bytes([low, high])) + 1;
    let unpacked = bytes_at(file, (offset + packed).saturating_sub(4))?;
    Ok(unpacked.map(|bytes| (packed, u32::from_le_bytes(bytes).into())))
}

fn bytes_at<const N: usize>(file: &File, offset: u64) -> io::Result<Option<[u8; N]>> {
    let mut bytes = [0; N];
    match file.read_exact_at(&mut bytes, offset) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
        outcome => outcome.map(|()| Some(bytes)),
    }
}
