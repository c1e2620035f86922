//! The text of whole records, noted down while they are parsed, for a run that writes them again.

use crate::error::Result;

/// Text is passed on once there is this much, so that no record is held whole.
const HELD_BYTES: usize = 1 << 15;

/// Takes the text of each record in turn.
pub(crate) trait TextSink: Send {
    fn append(&mut self, text: &[u8], ends_record: bool) -> Result<()>;
}

/// Without a sink, it notes nothing.
#[derive(Default)]
pub(super) struct Transcript {
    sink: Option<Box<dyn TextSink>>,
    text: Vec<u8>,
}

impl Transcript {
    pub(super) fn to(sink: Box<dyn TextSink>) -> Self {
        Self { sink: Some(sink), text: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, text: &[u8]) -> Result<()> {
        if self.sink.is_none() {
            return Ok(());
        }
        self.text.extend_from_slice(text);
        if self.text.len() < HELD_BYTES { Ok(()) } else { self.pass_on(false) }
    }

    pub(super) fn end_record(&mut self) -> Result<()> {
        self.pass_on(true)
    }

    fn pass_on(&mut self, ends_record: bool) -> Result<()> {
        if let Some(sink) = &mut self.sink {
            sink.append(&self.text, ends_record)?;
            self.text.clear();
        }
        Ok(())
    }
}
