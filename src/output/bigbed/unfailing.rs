//! Shields bigtools from the errors of its file.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::os::unix::fs::FileExt;
use std::sync::mpsc::{Receiver, Sender, channel};

/// A file that never fails, and sends its first error aside instead. bigtools panics on some
/// errors of its writer, and loses others.
pub(super) struct Unfailing {
    file: File,
    position: u64,
    length: u64,
    /// `None` once a write has failed.
    failure: Option<Sender<io::Error>>,
}

impl Unfailing {
    pub(super) fn new(file: File) -> (Self, Receiver<io::Error>) {
        let (failure, failures) = channel();
        (Self { file, position: 0, length: 0, failure: Some(failure) }, failures)
    }
}

impl Write for Unfailing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(failure) = &self.failure
            && let Err(error) = self.file.write_all_at(bytes, self.position)
        {
            drop(failure.send(error));
            self.failure = None;
        }
        self.position += bytes.len() as u64;
        self.length = self.length.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Unfailing {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(step) => self.position.saturating_add_signed(step),
            SeekFrom::End(step) => self.length.saturating_add_signed(step),
        };
        Ok(self.position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_is_sent_aside_once_and_keeps_the_position() {
        let (mut file, failures) = Unfailing::new(File::open("/dev/null").unwrap());
        file.write_all(b"read-only").and_then(|()| file.write_all(b"!")).unwrap();
        assert_eq!(file.seek(SeekFrom::End(-1)).unwrap(), 9);
        assert_eq!(failures.try_iter().count(), 1);
    }
}
