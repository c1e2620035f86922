//! Events as they are stored, in parts and in scratch space. `docs/formats.md` specifies them.

use std::io::{self, Read, Write};

use super::event::{Event, RecordHits, SortKey};
use super::rows::Rows;
use super::{stored_rows, varint};
use crate::hit::{Hit, Strand};
use crate::job::{Format, Summary};

const SORT_KEY: u8 = b'P';
const ROWS: u8 = b'R';
const COUNT: u8 = b'C';
const HITS: u8 = b'H';
const RECORD_END: u8 = b'L';
const END: u8 = b'E';

/// The tag and the three totals of [`Frame::End`].
pub(crate) const END_FRAME_BYTES: u64 = 1 + 3 * 8;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// That of the events which follow.
    SortKey(SortKey),
    Event(Event),
    End(Summary),
}

impl Frame {
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut put = |tag: u8, numbers: &[u64], bytes: &[u8]| {
            out.write_all(&[tag])?;
            numbers.iter().try_for_each(|number| out.write_all(&number.to_le_bytes()))?;
            out.write_all(bytes)
        };
        match self {
            Self::SortKey(key) => put(SORT_KEY, &[key.file.into(), key.section], &[]),
            Self::Event(Event::Rows(rows)) => put(ROWS, &[rows.text().len() as u64], rows.text()),
            &Self::Event(Event::Count { pattern, edits, hits }) => {
                put(COUNT, &[pattern.into(), edits.into(), hits], &[])
            }
            Self::Event(Event::Hits(found)) => put(HITS, &[], &encode_hits(found)),
            Self::Event(Event::RecordEnd { name, length }) => {
                put(RECORD_END, &[*length, name.len() as u64], name)
            }
            Self::End(totals) => put(END, &[totals.records, totals.letters, totals.hits], &[]),
        }
    }

    /// `format` is that of the rows, if the run has any.
    pub(crate) fn read(input: &mut impl Read, format: Option<Format>) -> io::Result<Self> {
        let mut tag = [0];
        input.read_exact(&mut tag)?;
        Ok(match tag[0] {
            SORT_KEY => {
                let [file, section] = numbers(input)?;
                Self::SortKey(SortKey { file: file as u32, section })
            }
            ROWS => Self::Event(Event::Rows(decode_rows(sized_bytes(input)?, format)?)),
            COUNT => {
                let [pattern, edits, hits] = numbers(input)?;
                Self::Event(Event::Count { pattern: pattern as u32, edits: edits as u32, hits })
            }
            HITS => Self::Event(Event::Hits(Box::new(decode_hits(input, format)?))),
            RECORD_END => {
                let [length] = numbers(input)?;
                Self::Event(Event::RecordEnd { name: sized_bytes(input)?, length })
            }
            END => {
                let [records, letters, hits] = numbers(input)?;
                Self::End(Summary { records, letters, hits })
            }
            _ => return Err(malformed()),
        })
    }
}

/// Stores events, each after its key if that has changed.
pub(crate) struct FrameWriter<W> {
    pub(crate) out: W,
    key: Option<SortKey>,
}

impl<W: Write> FrameWriter<W> {
    pub(crate) fn new(out: W) -> Self {
        Self { out, key: None }
    }

    pub(crate) fn write(&mut self, key: SortKey, event: Event) -> io::Result<()> {
        if self.key.replace(key) != Some(key) {
            Frame::SortKey(key).write(&mut self.out)?;
        }
        Frame::Event(event).write(&mut self.out)
    }
}

/// A run may store billions of hits, so their numbers are short.
fn encode_hits(found: &RecordHits) -> Vec<u8> {
    let mut bytes = Vec::new();
    varint::put_bytes(&mut bytes, &found.record);
    varint::put(&mut bytes, found.hits.len() as u64);
    for hit in &found.hits {
        let Hit { start, end, pattern, strand, swaps, mismatches } = *hit;
        let strand = strand.symbol().into();
        for number in [start, end - start, pattern as u64, strand, swaps as u64, mismatches as u64]
        {
            varint::put(&mut bytes, number);
        }
    }
    varint::put_bytes(&mut bytes, found.rows.text());
    bytes
}

fn decode_hits(input: &mut impl Read, format: Option<Format>) -> io::Result<RecordHits> {
    let mut found = RecordHits::default();
    varint::append_bytes(input, &mut found.record)?;
    for _ in 0..varint::number(input)? {
        found.hits.push(decode_hit(varint::numbers(input)?).ok_or_else(malformed)?);
    }
    let mut text = Vec::new();
    varint::append_bytes(input, &mut text)?;
    found.rows = decode_rows(text, format)?;
    let rows_expected = if format.is_some() { found.hits.len() } else { 0 };
    if found.rows.len() == rows_expected { Ok(found) } else { Err(malformed()) }
}

fn decode_hit([start, length, pattern, symbol, swaps, mismatches]: [u64; 6]) -> Option<Hit> {
    let mut strands = [Strand::Plus, Strand::Minus, Strand::Unstranded].into_iter();
    Some(Hit {
        start,
        end: start.checked_add(length)?,
        pattern: pattern.try_into().ok()?,
        strand: strands.find(|strand| u64::from(strand.symbol()) == symbol)?,
        swaps: u16::try_from(swaps).ok()?.into(),
        mismatches: u16::try_from(mismatches).ok()?.into(),
    })
}

fn decode_rows(text: Vec<u8>, format: Option<Format>) -> io::Result<Rows> {
    match format {
        Some(format) => stored_rows::decode(text, format),
        None => text.is_empty().then(Rows::default),
    }
    .ok_or_else(malformed)
}

fn numbers<const N: usize>(input: &mut impl Read) -> io::Result<[u64; N]> {
    let mut bytes = [[0; 8]; N];
    input.read_exact(bytes.as_flattened_mut())?;
    Ok(bytes.map(u64::from_le_bytes))
}

fn sized_bytes(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let [count] = numbers(input)?;
    let mut bytes = Vec::new();
    varint::append_exactly(input, count, &mut bytes)?;
    Ok(bytes)
}

fn malformed() -> io::Error {
    io::Error::other("it is malformed, or changed while it was in use")
}
