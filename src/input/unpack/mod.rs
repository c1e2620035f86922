//! Undoes compression and UTF-16, both of which are known by content and never by name.

mod bgzf;
mod compression;
mod context;
mod gap;
mod gzip;
mod streams;

pub(super) use bgzf::Inflaters;
pub(crate) use bgzf::is_bgzf;
pub(super) use context::Context;
pub(super) use gzip::Members;

use std::io;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::foreign;
use super::lookahead::{Lookahead, Stream};
use crate::error::{Error, Result};
use compression::Compression;
use streams::{Bzip2, Streams, Xz, Zstd};

/// A download is sometimes compressed twice. Beyond this, the file is a bomb or a quine.
const MAX_LAYERS: usize = 4;

#[derive(Clone, Copy)]
enum Wrapping {
    Compressed(Compression),
    Utf16(&'static Encoding),
}

impl Wrapping {
    fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => Self::Utf16(UTF_16LE),
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => Self::Utf16(UTF_16BE),
            _ => Self::Compressed(Compression::of(head)?),
        })
    }

    fn undo(self, input: Lookahead, context: Context) -> io::Result<Stream> {
        Ok(match self {
            Self::Compressed(compression) => match compression {
                Compression::Gzip => Box::new(Members::new(input, context)),
                Compression::Bzip2 => Box::new(Streams::<Bzip2>::new(input, context)?),
                Compression::Xz => Box::new(Streams::<Xz>::new(input, context)?),
                Compression::Zstd => Box::new(Streams::<Zstd>::new(input, context)?),
            },
            Self::Utf16(encoding) => {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input))
            }
        })
    }
}

/// Whether a file that starts with `head` is text as it stands.
pub(crate) fn is_plain(head: &[u8]) -> bool {
    Wrapping::of(head).is_none()
}

pub(super) fn text_of(mut stream: Stream, context: &Context) -> Result<Stream> {
    let path = &context.path;
    for _ in 0..=MAX_LAYERS {
        let mut input = Lookahead::new(stream);
        let head = input.peek(foreign::HEAD).map_err(Error::reading(path))?;
        if let Some(reason) = foreign::binary_format(head) {
            return Err(Error::content(path, None, reason));
        }
        match Wrapping::of(head) {
            Some(wrapping) => {
                stream = wrapping.undo(input, context.clone()).map_err(Error::reading(path))?
            }
            None => return Ok(Box::new(input)),
        }
    }
    Err(Error::content(path, None, "it is compressed too many times over; unpack it first"))
}
