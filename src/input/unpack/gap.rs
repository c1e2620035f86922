//! What follows a compressed stream: another, the end of the file, or bytes that are neither.
//!
//! Tapes pad a file with zeros, and servers append text. But a stream that was overwritten leaves
//! stray bytes too, so they are passed over only if nothing says that data is lost with them.

use std::io::{self, BufRead};
use std::path::Path;

use memchr::memmem;

use super::compression::Compression;
use crate::input::Reading;
use crate::input::lookahead::Lookahead;

/// Enough to recognise any stream.
const HEAD: usize = 8;

/// More binary bytes than a disk sector's leftovers are taken for a stream that lost its header.
const MOST_BINARY_BYTES: usize = 512;

/// Moves from the end of a stream to the next one, and says whether there is one.
pub(crate) fn find_next_stream(
    input: &mut Lookahead,
    compression: Compression,
    path: &Path,
    reading: &Reading,
) -> io::Result<bool> {
    let zeros = skip_zeros(input)?;
    let head = input.peek(HEAD)?;
    if head.is_empty() {
        return Ok(false);
    }
    if Compression::of(head) == Some(compression) {
        return if zeros < compression.empty_stream_bytes() {
            Ok(true)
        } else {
            Err(io::Error::other(format!("{zeros} zeros stand where data should")))
        };
    }
    if compression.magic().starts_with(head) {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    if opens_data(head, compression) || holds_data(input, zeros > 0)? {
        return Err(io::Error::other("data follows that is not part of it"));
    }
    let name = compression.name();
    reading.warn(path, format!("the bytes after the end of the {name} stream were ignored"));
    Ok(false)
}

fn skip_zeros(input: &mut Lookahead) -> io::Result<usize> {
    let mut skipped = 0;
    while let zeros @ 1.. = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
        input.consume(zeros);
        skipped += zeros;
    }
    Ok(skipped)
}

/// Whether `head` starts a plain record, or a stream with one wrong byte in its magic.
fn opens_data(head: &[u8], compression: Compression) -> bool {
    let magic = compression.magic();
    let equal = magic.iter().zip(head).filter(|(expected, found)| expected == found).count();
    equal + 1 >= magic.len() || matches!(head.trim_ascii_start(), [b'>' | b'@', ..])
}

/// Whether the rest of the input has the start of any stream, or too much that is not text.
/// Zeros that do not last to the end look like a blanked header, so only text may follow them.
fn holds_data(input: &mut Lookahead, after_zeros: bool) -> io::Result<bool> {
    let most_binary_bytes = if after_zeros { 0 } else { MOST_BINARY_BYTES };
    let is_binary = |byte: &&u8| match byte {
        0 => after_zeros,
        b'\t'..=b'\r' | b' '..=b'~' => false,
        _ => true,
    };
    let mut binary_bytes = 0;
    while let bytes @ [_, ..] = input.peek(2 * HEAD)? {
        // The last bytes may start a magic, so they are seen again with what follows them.
        let passed = if bytes.len() < 2 * HEAD { bytes.len() } else { bytes.len() - HEAD };
        binary_bytes += bytes[..passed].iter().filter(is_binary).count();
        let has_magic = |kind: &Compression| memmem::find(bytes, kind.magic()).is_some();
        if binary_bytes > most_binary_bytes || Compression::ALL.iter().any(has_magic) {
            return Ok(true);
        }
        input.consume(passed);
    }
    Ok(false)
}
