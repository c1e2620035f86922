//! The bytes of bigBed that bigtools 0.5 gets wrong or cannot write. The format is that of Kent et
//! al. (2010), in the machine's own byte order.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use super::schema::Schema;

const FILE_MAGIC: u32 = 0x8789_F2EB;
const NAME_TREE_MAGIC: u32 = 0x78CA_8C91;
const INDEX_MAGIC: u32 = 0x2468_ACE0;

const HEADER_BYTES: u64 = 64;
const INDEX_OFFSET_AT: u64 = 24;
const STANDARD_FIELDS_AT: u64 = 34;
const SUMMARY_OFFSET_AT: u64 = 44;
const INDEX_HEADER_BYTES: u64 = 48;
const INDEX_END_AT: u64 = 28;
const ITEM_END_AT: u64 = 12;

const STANDARD_FIELDS: u16 = 9;

/// Corrects two things in a file that bigtools wrote, whose windows have at most `longest` letters.
///
/// It declares every field standard, so browsers would take ours for BED12's. And its index ends
/// each block at the end of the block's last entry, which hides a longer entry that starts earlier.
pub(super) fn mend(file: &File, longest: u32) -> io::Result<()> {
    file.write_all_at(&STANDARD_FIELDS.to_ne_bytes(), STANDARD_FIELDS_AT)?;
    let index = u64::from_ne_bytes(read(file, INDEX_OFFSET_AT)?);
    let widen = |at| {
        let end = u32::from_ne_bytes(read(file, at)?);
        file.write_all_at(&end.saturating_add(longest).to_ne_bytes(), at)
    };
    widen(index + INDEX_END_AT)?;
    let mut nodes = vec![index + INDEX_HEADER_BYTES];
    while let Some(node) = nodes.pop() {
        let [is_leaf, _, count @ ..] = read::<4>(file, node)?;
        let item_bytes = if is_leaf == 1 { 32 } else { 24 };
        for item in (0..u64::from(u16::from_ne_bytes(count))).map(|i| node + 4 + i * item_bytes) {
            widen(item + ITEM_END_AT)?;
            if is_leaf != 1 {
                nodes.push(u64::from_ne_bytes(read(file, item + 16)?));
            }
        }
    }
    Ok(())
}

/// Replaces the total summary, in which bigtools miscounts entries that overlap.
pub(super) fn set_summary(file: &File, summary: &[u8]) -> io::Result<()> {
    file.write_all_at(summary, u64::from_ne_bytes(read(file, SUMMARY_OFFSET_AT)?))
}

fn read<const N: usize>(file: &File, at: u64) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact_at(&mut bytes, at).map(|()| bytes)
}

/// A file with one record and no entries.
pub(super) fn empty_file(schema: &Schema, name: &str, length: u32) -> Vec<u8> {
    const SLOTS: u32 = 256;
    let (short, int, long) = (u16::to_ne_bytes, u32::to_ne_bytes, u64::to_ne_bytes);
    let leaf = |items: u16| [[1, 0], short(items)].concat();

    let auto_sql = [schema.auto_sql.as_bytes(), &[0]].concat();
    let summary = vec![0; 40];
    let names = [
        &[NAME_TREE_MAGIC, 1, name.len() as u32, 8].map(int).concat()[..],
        &[1, 0].map(long).concat(),
        &leaf(1),
        name.as_bytes(),
        &[0, length].map(int).concat(),
    ];
    let entry_count = long(0).to_vec();
    let index = [
        &[INDEX_MAGIC, SLOTS].map(int).concat()[..],
        &[0; 32],
        &[1, 0].map(int).concat(),
        &leaf(0),
    ];
    // Some readers fetch a whole node, however few items it has.
    let empty_slots = vec![0; 32 * SLOTS as usize];

    let sections = [auto_sql, summary, names.concat(), entry_count, index.concat(), empty_slots];
    let offset = |section| HEADER_BYTES + sections[..section].concat().len() as u64;
    let (version, zoom_levels) = (4, 0);
    [
        &int(FILE_MAGIC)[..],
        &[version, zoom_levels].map(short).concat(),
        &[offset(2), offset(3), offset(4)].map(long).concat(),
        &[schema.field_count, STANDARD_FIELDS].map(short).concat(),
        &[offset(0), offset(1)].map(long).concat(),
        &[0; 12],
        &sections.concat(),
        &int(FILE_MAGIC),
    ]
    .concat()
}
