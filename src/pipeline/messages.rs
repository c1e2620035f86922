//! What the threads of a run send each other, and how they learn that it has ended.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crossbeam_channel::{Receiver, Sender, select_biased};

use crate::error::{Error, Result, Warning};
use crate::input::Chunk;
use crate::job::Summary;
use crate::output::SortKey;

/// From the reader to the merger.
pub(super) enum ReaderMessage<T> {
    Chunk { key: SortKey, bytes_read: u64, results: Receiver<WorkerMessage<T>> },
    Warning(Warning),
    End(Result<()>),
}

/// From the reader to a worker.
pub(super) struct Assignment<T> {
    pub(super) key: SortKey,
    pub(super) chunk: Chunk,
    pub(super) results: Sender<WorkerMessage<T>>,
}

/// From a worker to the merger: some results, and with the last of a chunk, its totals.
pub(super) struct WorkerMessage<T> {
    pub(super) items: Vec<T>,
    pub(super) totals: Option<Summary>,
}

/// Lets another thread notice that the merger has gone, and tell it of a panic.
#[derive(Clone)]
pub(super) struct MergerHandle {
    /// Nothing is sent on this. It disconnects when the merger returns.
    pub(super) gone: Receiver<()>,
    pub(super) panics: Sender<String>,
}

impl MergerHandle {
    /// Sends, unless the merger has gone.
    pub(super) fn send<T>(&self, channel: &Sender<T>, message: T) -> Result<()> {
        let sent = select_biased! {
            recv(self.gone) -> _ => false,
            send(channel, message) -> result => result.is_ok(),
        };
        if sent { Ok(()) } else { Err(Error::thread("the run has ended")) }
    }

    /// The next message, unless its sender or the merger has gone.
    pub(super) fn receive<T>(&self, channel: &Receiver<T>) -> Option<T> {
        select_biased! {
            recv(self.gone) -> _ => None,
            recv(channel) -> message => message.ok(),
        }
    }

    /// Runs a thread's whole body, and tells the merger if it panics.
    pub(super) fn guard<T>(&self, body: impl FnOnce() -> T) -> Option<T> {
        let outcome = catch_unwind(AssertUnwindSafe(body));
        outcome.map_err(|panic| drop(self.panics.try_send(reason_for(&*panic)))).ok()
    }
}

fn reason_for(panic: &dyn Any) -> String {
    let text = panic
        .downcast_ref::<&str>()
        .copied()
        .or(panic.downcast_ref::<String>().map(String::as_str));
    format!("{} (this is a bug in swapscan)", text.unwrap_or("it panicked"))
}
