//! What follows a compressed stream: another, the end of the file, or bytes that are neither.
//!
//! Tapes pad a file with zeros, servers append text, and razip appends a binary index. But a stream
//! that was overwritten leaves stray bytes too, so they are passed over only if nothing says that
//! data is lost with them.

use std::io::{self, BufRead};

use super::compression::Compression;
use super::context::Context;
use crate::input::lookahead::Lookahead;

/// Enough to recognise any stream.
const HEAD: usize = 10;

/// This many zeros may be a header that was blanked. razip's index opens with up to three.
const BLANK: usize = 4;

/// Moves from the end of a stream to the next one, and says whether there is one.
pub(super) fn find_next_stream(
    input: &mut Lookahead,
    compression: Compression,
    context: &Context,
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
    if opens_data(head, compression) || holds_data(input, zeros >= BLANK)? {
        return Err(io::Error::other("data follows that is not part of it"));
    }
    let name = compression.name();
    context.warn(format!("the bytes after the end of the {name} stream were ignored"));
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

/// Whether a stream starts anywhere in the rest of the input, or a blank is followed by more than
/// text.
fn holds_data(input: &mut Lookahead, after_blank: bool) -> io::Result<bool> {
    let is_text = |byte: &u8| matches!(byte, b'\t'..=b'\r' | b' '..=b'~');
    while let bytes @ [_, ..] = input.peek(2 * HEAD)? {
        let has_header = |kind: &Compression| kind.has_header_in(bytes);
        if (after_blank && !bytes.iter().all(is_text)) || Compression::ALL.iter().any(has_header) {
            return Ok(true);
        }
        // The last bytes may start a header, so they are seen again with what follows them.
        let passed = if bytes.len() < 2 * HEAD { bytes.len() } else { bytes.len() - HEAD };
        input.consume(passed);
    }
    Ok(false)
}
