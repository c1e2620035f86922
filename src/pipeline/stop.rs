//! Ending a run from another thread.

use std::convert::Infallible;

use crossbeam_channel::{Receiver, Sender, bounded, never};

/// Ends a scanner's runs when it is dropped. See [`Scanner::stoppable`](crate::Scanner::stoppable).
#[derive(Debug)]
#[must_use = "dropping it stops the scanner"]
pub struct Stopper {
    _held: Sender<Infallible>,
}

/// What a run watches, to learn that its [`Stopper`] is gone.
pub(crate) struct Stop {
    pub(super) dropped: Receiver<Infallible>,
}

impl Stop {
    pub(crate) fn never() -> Self {
        Self { dropped: never() }
    }

    pub(crate) fn with_stopper() -> (Self, Stopper) {
        let (held, dropped) = bounded(0);
        (Self { dropped }, Stopper { _held: held })
    }
}
