//! Gzip of any number of members. Those that are BGZF blocks are unpacked in parallel.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use super::bgzf::{BGZF_HEADER, Blocks, is_bgzf};
use super::compression::Compression;
use super::context::Context;
use super::gap::find_next_stream;
use crate::input::lookahead::Lookahead;

pub(in crate::input) struct Members {
    state: State,
    blocks: Blocks,
    context: Context,
}

enum State {
    Between(Lookahead),
    Within(Box<GzDecoder<Lookahead>>),
    Ended,
}

impl Members {
    pub(in crate::input) fn new(input: Lookahead, context: Context) -> Self {
        Self { state: State::Between(input), blocks: Blocks::default(), context }
    }

    fn unpack(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.state {
                State::Between(input) => self.blocks.read(input, &self.context.inflaters, out)?,
                State::Within(member) => member.read(out)?,
                State::Ended => return Ok(0),
            };
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            self.state = match std::mem::replace(&mut self.state, State::Ended) {
                State::Between(input) => self.next_member(input)?,
                State::Within(member) => State::Between(member.into_inner()),
                State::Ended => State::Ended,
            };
        }
    }

    fn next_member(&mut self, mut input: Lookahead) -> io::Result<State> {
        if std::mem::take(&mut self.blocks.unclosed) {
            match input.peek(2)? {
                [] => {
                    let doubt = "the BGZF end block is missing, so the file may be cut short";
                    self.context.warn(doubt);
                }
                [0x1F, 0x8B, ..] | [0x1F] => {}
                // BGZF says where it ends, so these bytes stand where a block should.
                _ => return Err(io::Error::other("a BGZF block has no header")),
            }
        }
        if !find_next_stream(&mut input, Compression::Gzip, &self.context)? {
            Ok(State::Ended)
        } else if is_bgzf(input.peek(BGZF_HEADER)?) {
            Ok(State::Between(input))
        } else {
            Ok(State::Within(Box::new(GzDecoder::new(input))))
        }
    }
}

impl Read for Members {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.unpack(out).map_err(|error| Compression::Gzip.damaged(error))
    }
}
