//! bzip2, xz or zstd of any number of streams. Each gets a decoder of its own, so that what lies
//! between them is judged by one rule.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use liblzma::bufread::XzDecoder;

use super::compression::Compression;
use super::context::Context;
use super::gap::find_next_stream;
use crate::input::lookahead::Lookahead;

/// Reads one stream, and gives back the input that follows it.
pub(super) trait Decoder: Read + Sized {
    const COMPRESSION: Compression;

    fn start(input: Lookahead) -> io::Result<Self>;

    fn rest(self) -> Lookahead;
}

pub(super) type Bzip2 = BzDecoder<Lookahead>;
pub(super) type Xz = XzDecoder<Lookahead>;
pub(super) type Zstd = zstd::Decoder<'static, Lookahead>;

impl Decoder for Bzip2 {
    const COMPRESSION: Compression = Compression::Bzip2;

    fn start(input: Lookahead) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn rest(self) -> Lookahead {
        self.into_inner()
    }
}

impl Decoder for Xz {
    const COMPRESSION: Compression = Compression::Xz;

    fn start(input: Lookahead) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn rest(self) -> Lookahead {
        self.into_inner()
    }
}

impl Decoder for Zstd {
    const COMPRESSION: Compression = Compression::Zstd;

    fn start(input: Lookahead) -> io::Result<Self> {
        let mut decoder = Self::with_buffer(input)?.single_frame();
        // Genomes are often packed with `zstd --long=31`.
        decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
        Ok(decoder)
    }

    fn rest(self) -> Lookahead {
        self.into_inner()
    }
}

pub(super) struct Streams<D> {
    /// `None` after the last stream.
    decoder: Option<D>,
    context: Context,
}

impl<D: Decoder> Streams<D> {
    pub(super) fn new(input: Lookahead, context: Context) -> io::Result<Self> {
        Ok(Self { decoder: Some(D::start(input)?), context })
    }

    fn unpack(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let count = decoder.read(out)?;
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            if let Some(mut input) = self.decoder.take().map(D::rest)
                && find_next_stream(&mut input, D::COMPRESSION, &self.context)?
            {
                self.decoder = Some(D::start(input)?);
            }
        }
        Ok(0)
    }
}

impl<D: Decoder> Read for Streams<D> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.unpack(out).map_err(|error| D::COMPRESSION.damaged(error))
    }
}
