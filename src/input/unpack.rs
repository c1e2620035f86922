//! Undoes compression and UTF-16, both of which are known by content and never by name.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::lookahead::Lookahead;
use super::{Reading, Stream, foreign, gzip};
use crate::error::{Error, Result};

/// A download is sometimes compressed twice. Beyond this, the file is a bomb or a quine.
const MAX_LAYERS: usize = 4;

#[derive(Clone, Copy)]
enum Wrapping {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Utf16(&'static Encoding),
}

impl Wrapping {
    fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, ..] | [0x1F] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Self::Bzip2,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => Self::Utf16(UTF_16LE),
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => Self::Utf16(UTF_16BE),
            _ => return None,
        })
    }

    fn undo(self, input: Lookahead, path: &Path, reading: &Arc<Reading>) -> io::Result<Stream> {
        Ok(match self {
            Self::Gzip => Box::new(gzip::Members::new(input, path, reading)),
            Self::Bzip2 => Box::new(Named("bzip2", bzip2::bufread::MultiBzDecoder::new(input))),
            Self::Xz => {
                Box::new(Named("xz", liblzma::bufread::XzDecoder::new_multi_decoder(input)))
            }
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(input)?;
                // Genomes are often packed with `zstd --long=31`.
                decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
                Box::new(Named("zstd", decoder))
            }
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

pub(super) fn text_of(mut stream: Stream, path: &Path, reading: &Arc<Reading>) -> Result<Stream> {
    for _ in 0..=MAX_LAYERS {
        let mut input = Lookahead::new(stream);
        let head = input.peek(foreign::HEAD).map_err(Error::reading(path))?;
        if let Some(reason) = foreign::binary_format(head) {
            return Err(Error::content(path, None, reason));
        }
        match Wrapping::of(head) {
            Some(wrapping) => {
                stream = wrapping.undo(input, path, reading).map_err(Error::reading(path))?
            }
            None => return Ok(Box::new(input)),
        }
    }
    Err(Error::content(path, None, "it is compressed too many times over; unpack it first"))
}

/// A decoder that says what it is when it fails.
struct Named<R>(&'static str, R);

impl<R: Read> Read for Named<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.1.read(out).map_err(|error| damaged(self.0, error))
    }
}

/// Explains a decoder's error, and leaves one from the operating system as it is.
pub(super) fn damaged(format: &str, error: io::Error) -> io::Error {
    if error.raw_os_error().is_some() {
        return error;
    }
    let cause = match error.kind() {
        io::ErrorKind::UnexpectedEof => "cut short".into(),
        _ => format!("corrupt ({error})"),
    };
    io::Error::new(
        error.kind(),
        format!("its {format} stream is {cause}; copy or download it again"),
    )
}
