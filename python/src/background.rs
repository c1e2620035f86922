//! Work on a thread of its own, while Python's thread waits without the GIL and heeds signals.

use std::task::Poll;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};
use pyo3::prelude::*;
use swapscan::{Notice, Stopper};

use crate::errors::{Error, exception, panicked, warn};
use crate::wording::{in_keywords, located};

/// The longest that Ctrl-C goes unnoticed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The work stalls when this many messages wait, which keeps memory flat.
const MESSAGES_AHEAD: usize = 4;

enum Message<T> {
    Item(T),
    Warning(String),
    End(swapscan::Result<()>),
}

/// The working thread's end. What it sends after the reader has gone is lost.
pub struct Outbox<T>(Sender<Message<T>>);

impl<T> Outbox<T> {
    pub fn send(&self, item: T) {
        drop(self.0.send(Message::Item(item)));
    }

    pub fn warn(&self, warning: &swapscan::Warning) {
        drop(self.0.send(Message::Warning(located(warning, &warning.reason))));
    }

    pub fn caution(&self, caution: &swapscan::Caution) {
        drop(self.0.send(Message::Warning(in_keywords(&caution.to_string()))));
    }

    pub fn relay(&self, notice: &Notice) {
        if let Notice::Warning(warning) = notice {
            self.warn(warning);
        }
    }
}

/// Python's end. Dropping it stops a scan.
pub struct Background<T> {
    state: State<T>,
    process: u32,
}

enum State<T> {
    Running { messages: Receiver<Message<T>>, _stopper: Option<Stopper> },
    Finished,
    Stopped,
}

impl<T: Send + 'static> Background<T> {
    pub fn start(
        stopper: Option<Stopper>,
        work: impl FnOnce(&Outbox<T>) -> swapscan::Result<()> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, messages) = bounded(MESSAGES_AHEAD);
        let outbox = Outbox(sender);
        std::thread::Builder::new()
            .name("swapscan".into())
            .spawn(move || drop(outbox.0.send(Message::End(work(&outbox)))))
            .map_err(|error| Error::new_err(format!("cannot start a thread: {error}")))?;
        let state = State::Running { messages, _stopper: stopper };
        Ok(Self { state, process: std::process::id() })
    }

    /// Waits for work that has a single result.
    pub fn result_of(
        py: Python,
        stopper: Option<Stopper>,
        work: impl FnOnce(&Outbox<T>) -> swapscan::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let send = |outbox: &Outbox<T>| work(outbox).map(|result| outbox.send(result));
        Self::start(stopper, send)?.next(py)?.ok_or_else(panicked)
    }

    /// The next item, or `None` at the end.
    pub fn next(&mut self, py: Python) -> PyResult<Option<T>> {
        loop {
            if let Poll::Ready(item) = self.poll(py)? {
                return Ok(item);
            }
        }
    }

    /// Like [`next`](Self::next), but waits only briefly. An exception stops the work, and all
    /// later calls fail too, so that a part of the items is never taken for the whole.
    pub fn poll(&mut self, py: Python) -> PyResult<Poll<Option<T>>> {
        self.receive(py).inspect_err(|_| self.stop())
    }

    fn receive(&mut self, py: Python) -> PyResult<Poll<Option<T>>> {
        py.check_signals()?;
        let messages = match &self.state {
            State::Finished => return Ok(Poll::Ready(None)),
            State::Stopped => return Err(Error::new_err("this scan was stopped before its end")),
            State::Running { .. } if self.is_forked() => {
                return Err(Error::new_err("a scan that has begun cannot go on after a fork"));
            }
            State::Running { messages, .. } => messages,
        };
        // Taking the GIL back can be slow, so it is only given up for a real wait.
        let wait = |_| py.detach(|| messages.recv_timeout(SIGNAL_INTERVAL));
        match messages.try_recv().or_else(wait) {
            Ok(Message::Item(item)) => Ok(Poll::Ready(Some(item))),
            Ok(Message::Warning(message)) => warn(py, &message).map(|()| Poll::Pending),
            Ok(Message::End(outcome)) => {
                self.state = State::Finished;
                outcome.map(|()| Poll::Ready(None)).map_err(exception)
            }
            Err(RecvTimeoutError::Timeout) => Ok(Poll::Pending),
            Err(RecvTimeoutError::Disconnected) => Err(panicked()),
        }
    }
}

impl<T> Background<T> {
    fn stop(&mut self) {
        let state = std::mem::replace(&mut self.state, State::Stopped);
        if self.is_forked() {
            // Closing a channel takes a lock, which a thread that is not in this process may hold.
            std::mem::forget(state);
        }
    }

    fn is_forked(&self) -> bool {
        self.process != std::process::id()
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.stop();
    }
}
