//! The threads and channels of a run.
//!
//! ```text
//! reader --chunks--> workers --results, one channel for each chunk--> merger
//!    `------------------those channels, in the order of the input-------^
//! ```
//!
//! The merger is the calling thread. It empties each chunk's channel in turn, which puts results in
//! order without holding them. All channels are bounded, so a slow merger stalls the workers and
//! they stall the reader. Workers take chunks in order, so the chunk that the merger waits for is
//! always being worked on.
//!
//! No thread is joined. After a failure the reader may be stuck on a pipe and a worker deep in a
//! chunk; each ends by itself when it next uses a channel.

mod events;
mod reader;
mod stop;
mod walk;
mod worker;

pub(crate) use events::{EventMaker, HitsAs, RecordEnds};
pub(crate) use reader::{ChunkSource, SendChunk, Source};
pub(crate) use stop::Stop;
pub use stop::Stopper;
pub(crate) use worker::{Make, Maker, Outbox};

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, bounded, select_biased};
use rayon::ThreadPoolBuilder;

use crate::error::{Error, Result, Warning};
use crate::input::Chunk;
use crate::job::{Notice, Summary};
use crate::options::Options;
use crate::output::Place;

/// From the reader to the merger.
enum Next<T> {
    Chunk { place: Place, bytes_read: u64, results: Receiver<Made<T>> },
    Warning(Warning),
    End(Result<()>),
}

/// From the reader to a worker.
struct Work<T> {
    place: Place,
    chunk: Chunk,
    results: Sender<Made<T>>,
}

/// From a worker to the merger: some results, and with the last of a chunk, its totals.
struct Made<T> {
    items: Vec<T>,
    done: Option<Summary>,
}

/// Sends, unless the merger has gone.
#[derive(Clone)]
struct Link {
    /// Nothing is sent on this. It disconnects when the merger returns.
    merger: Receiver<()>,
    panics: Sender<String>,
}

impl Link {
    fn send<T>(&self, channel: &Sender<T>, message: T) -> Result<()> {
        let sent = select_biased! {
            recv(self.merger) -> _ => false,
            send(channel, message) -> result => result.is_ok(),
        };
        if sent { Ok(()) } else { Err(Error::thread("the run has ended")) }
    }

    /// Runs a thread's whole body, and tells the merger if it panics.
    fn guard<T>(&self, body: impl FnOnce() -> T) -> Option<T> {
        let outcome = catch_unwind(AssertUnwindSafe(body));
        outcome.map_err(|panic| drop(self.panics.try_send(message_of(&*panic)))).ok()
    }
}

fn message_of(panic: &dyn Any) -> String {
    let text = panic
        .downcast_ref::<&str>()
        .copied()
        .or(panic.downcast_ref::<String>().map(String::as_str));
    format!("{} (this is a bug in swapscan)", text.unwrap_or("it panicked"))
}

/// Reads `source`, has workers make results of its chunks, and passes those to `merge` in order.
///
/// `prepare` runs on the pool while the reader starts.
pub(crate) fn run<M: Maker>(
    source: impl ChunkSource,
    options: &Options,
    stop: &Stop,
    prepare: impl FnOnce() -> M + Send,
    notify: &mut dyn FnMut(Notice),
    merge: &mut dyn FnMut(Place, M::Item) -> Result<()>,
) -> Result<Summary> {
    let (_merger_is_here, merger) = bounded(0);
    let (panics, panicked) = bounded(1);
    let link = Link { merger, panics };
    let depth = chunks_in_flight(options);
    let (next_sender, next) = bounded(depth);
    let (work_sender, work) = bounded::<Work<M::Item>>(depth);
    let bytes_expected = source.bytes_expected();

    let reader_link = link.clone();
    let threads = options.threads;
    let read = move || {
        reader_link.guard(|| reader::run(source, threads, &reader_link, &next_sender, &work_sender))
    };
    std::thread::Builder::new().name("reader".into()).spawn(read).map_err(Error::thread)?;

    let pool = ThreadPoolBuilder::new()
        .num_threads(options.threads)
        .thread_name(|i| format!("worker {i}"));
    let pool = pool.build().map_err(Error::thread)?;
    if let Some(maker) = link.guard(|| Arc::new(pool.install(prepare))) {
        let link = link.clone();
        pool.spawn_broadcast(move |_| drop(link.guard(|| worker::run(&*maker, &link, &work))));
    }

    let mut done = Summary::default();
    loop {
        match receive(&next, &panicked, stop)? {
            Next::Warning(warning) => notify(Notice::Warning(warning)),
            Next::End(outcome) => return outcome.map(|()| done),
            Next::Chunk { place, bytes_read, results } => loop {
                let made = receive(&results, &panicked, stop)?;
                made.items.into_iter().try_for_each(|item| merge(place, item))?;
                if let Some(totals) = made.done {
                    done.add(totals);
                    notify(Notice::Progress { done, bytes_read, bytes_expected });
                    break;
                }
            },
        }
    }
}

fn receive<T>(channel: &Receiver<T>, panicked: &Receiver<String>, stop: &Stop) -> Result<T> {
    let reason = select_biased! {
        recv(stop.dropped) -> _ => return Err(Error::Stopped),
        recv(panicked) -> reason => reason,
        recv(channel) -> message => match message {
            Ok(message) => return Ok(message),
            // Only a panic drops a sender early, and its report follows the unwinding.
            Err(_) => panicked.recv(),
        },
    };
    Err(Error::thread(reason.unwrap_or_default()))
}

/// Enough to ride out uneven chunks, and fewer if they are huge.
pub(crate) fn chunks_in_flight(options: &Options) -> usize {
    const BUDGET_BYTES: usize = 1 << 26;
    (BUDGET_BYTES / options.chunk_size).clamp(options.threads, 4 * options.threads + 24)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::Alphabet;
    use crate::shard::Partition;

    struct Panicking;

    impl Maker for Panicking {
        type Item = ();

        fn start(&self) -> impl worker::Make<()> {
            |_: Place, _: &mut Chunk, _: &mut worker::Outbox<()>| panic!("on purpose")
        }
    }

    #[test]
    fn a_panic_on_a_worker_or_while_preparing_ends_the_run() {
        for prepare in [|| Panicking, || panic!("on purpose")] {
            let genome = concat!(env!("CARGO_MANIFEST_DIR"), "/data/ecoli536.fa.gz");
            let options = Options { chunk_size: 100, ..Options::default() };
            let partition = Partition::new(&[genome.into()], 1).unwrap();
            let source = Source {
                partition,
                shard: 0,
                alphabet: Alphabet::Dna,
                longest: 9,
                options: options.clone(),
            };
            let error =
                run(source, &options, &Stop::never(), prepare, &mut drop, &mut |_, ()| Ok(()))
                    .unwrap_err();
            assert!(error.to_string().contains("on purpose"), "{error}");
        }
    }
}
