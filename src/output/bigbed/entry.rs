//! A row as it waits in the scratch file, and as the entry that it becomes once the length of its
//! record is known.

use std::io::{self, Read};

use bigtools::BedEntry;

use crate::output::rows::Row;
use crate::output::varint;

/// Appends the four positions, and the cells before and after those of the thick part.
pub(super) fn store(row: Row, out: &mut Vec<u8>) {
    let fields = row.fields;
    for position in [fields.window.start, fields.window.end, fields.thick.start, fields.thick.end] {
        varint::put(out, position);
    }
    varint::put_bytes(out, row.bytes(fields.pattern_cell.start..fields.thick_cells.start));
    varint::put_bytes(out, row.bytes(fields.thick_cells.end..fields.line_bytes - 1));
}

/// The next entry, clipped where its window crosses the origin of a circular record.
pub(super) fn load(stored: &mut impl Read, record_length: u32) -> io::Result<BedEntry> {
    let clip = |position: u64| position.min(record_length.into()) as u32;
    let [start, end, thick_start, thick_end] = varint::numbers(stored)?.map(clip);
    let mut rest = Vec::with_capacity(96);
    varint::append_bytes(stored, &mut rest)?;
    rest.extend(itoa::Buffer::new().format(thick_start).bytes());
    rest.push(b'\t');
    rest.extend(itoa::Buffer::new().format(thick_end).bytes());
    varint::append_bytes(stored, &mut rest)?;
    Ok(BedEntry { start, end, rest: String::from_utf8(rest).map_err(io::Error::other)? })
}
