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
mod messages;
mod reader;
mod stop;
mod walk;
mod worker;

pub(crate) use events::{EventProducer, HitsAs, RecordEnds};
pub(crate) use reader::{ChunkSource, SendChunk, Source};
pub(crate) use stop::Stop;
pub use stop::Stopper;
pub(crate) use worker::{Outbox, ProcessChunk, Producer};

use std::sync::Arc;

use crossbeam_channel::{Receiver, bounded, select_biased};
use rayon::ThreadPoolBuilder;

use crate::error::{Error, Result};
use crate::job::{Notice, Summary};
use crate::options::Options;
use crate::output::SortKey;
use messages::{Assignment, MergerHandle, ReaderMessage};

/// Reads `source`, has workers turn its chunks into results, and passes those to `merge` in order.
///
/// `prepare` runs on the pool while the reader starts.
pub(crate) fn run<P: Producer>(
    source: impl ChunkSource,
    options: &Options,
    stop: &Stop,
    prepare: impl FnOnce() -> P + Send,
    notify: &mut dyn FnMut(Notice),
    merge: &mut dyn FnMut(SortKey, P::Item) -> Result<()>,
) -> Result<Summary> {
    let (_merger_is_here, gone) = bounded(0);
    let (panics, panicked) = bounded(1);
    let merger = MergerHandle { gone, panics };
    let depth = chunks_in_flight(options);
    let (next_sender, next) = bounded(depth);
    let (work_sender, work) = bounded::<Assignment<P::Item>>(depth);
    let bytes_expected = source.bytes_expected();

    let its_merger = merger.clone();
    let threads = options.threads;
    let read = move || {
        its_merger.guard(|| reader::run(source, threads, &its_merger, &next_sender, &work_sender))
    };
    std::thread::Builder::new().name("reader".into()).spawn(read).map_err(Error::thread)?;

    let pool = ThreadPoolBuilder::new()
        .num_threads(options.threads)
        .thread_name(|i| format!("worker {i}"));
    let pool = pool.build().map_err(Error::thread)?;
    if let Some(producer) = merger.guard(|| Arc::new(pool.install(prepare))) {
        let merger = merger.clone();
        pool.spawn_broadcast(move |_| {
            drop(merger.guard(|| worker::run(&*producer, &merger, &work)))
        });
    }

    let mut done = Summary::default();
    loop {
        match receive(&next, &panicked, stop)? {
            ReaderMessage::Warning(warning) => notify(Notice::Warning(warning)),
            ReaderMessage::End(outcome) => return outcome.map(|()| done),
            ReaderMessage::Chunk { key, bytes_read, results } => loop {
                let message = receive(&results, &panicked, stop)?;
                message.items.into_iter().try_for_each(|item| merge(key, item))?;
                if let Some(totals) = message.totals {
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
    use crate::input::Chunk;
    use crate::shard::Partition;

    struct Panicking;

    impl Producer for Panicking {
        type Item = ();

        fn worker(&self) -> impl ProcessChunk<()> {
            |_: SortKey, _: &mut Chunk, _: &mut Outbox<()>| panic!("on purpose")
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
