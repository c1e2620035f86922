//! The front door: patterns and options in, hits out.

mod checks;
mod events;
mod forecast;
mod kept;
mod visitor;
mod writer;

pub(crate) use checks::check_search;
pub use forecast::{Caution, Forecast};

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::channel;

use crate::best::{Rivalry, Selector};
use crate::error::Result;
use crate::hit::Hit;
use crate::input;
use crate::job::{Counting, Job, Notice, Shard, Summary, Task};
use crate::options::Options;
use crate::output::{ScratchFolder, Writer};
use crate::pattern::Patterns;
use crate::pipeline::{self, ChunkSource, EventProducer, HitsAs, Source, Stop, Stopper};
use crate::search::Search;
use crate::shard::{Partition, fingerprint};
use kept::KeptSearch;
use visitor::Visitor;

/// A batch of patterns with its options. Its index is built at the first search, and then kept.
pub struct Scanner {
    patterns: Arc<Patterns>,
    options: Options,
    search: Arc<KeptSearch>,
    pub(crate) stop: Stop,
}

impl std::fmt::Debug for Scanner {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Scanner");
        fields.field("patterns", &self.patterns.len()).field("options", &self.options).finish()
    }
}

impl Scanner {
    /// A scanner for `patterns`.
    ///
    /// # Errors
    ///
    /// If the batch is empty, an option is out of range, or a pattern is too short for the
    /// mismatches or too long for the engine.
    pub fn new(patterns: Patterns, options: Options) -> Result<Self> {
        check_search(&patterns, &options)?;
        Ok(Self {
            patterns: Arc::new(patterns),
            options,
            search: Arc::default(),
            stop: Stop::never(),
        })
    }

    /// A scanner that shares this one's batch and index, and whose runs over files end with
    /// [`Error::Stopped`](crate::Error::Stopped) once the [`Stopper`] is dropped, on any thread.
    /// They end even if no hit comes, or a pipe is silent.
    ///
    /// ```
    /// # use swapscan::{Error, Options, Patterns, Scanner};
    /// # let mut patterns = Patterns::default();
    /// # patterns.push("chi", "GCTGGTGG")?;
    /// let (scanner, stopper) = Scanner::new(patterns, Options::default())?.stoppable();
    /// let mut stopper = Some(stopper);
    /// let outcome = scanner.for_each_hit(&["data/ecoli536.fa.gz"], drop, |_, _, _| stopper = None);
    /// assert!(matches!(outcome, Err(Error::Stopped)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn stoppable(&self) -> (Self, Stopper) {
        let (stop, stopper) = Stop::with_stopper();
        let scanner = Self {
            patterns: Arc::clone(&self.patterns),
            options: self.options.clone(),
            search: Arc::clone(&self.search),
            stop,
        };
        (scanner, stopper)
    }

    /// The batch.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// What a search of these files will probably come to. Only their sizes are looked at.
    pub fn forecast(&self, inputs: &[impl AsRef<Path>]) -> Forecast {
        let bytes = inputs.iter().map(|path| input::size(path.as_ref()).unwrap_or(Some(0))).sum();
        Forecast::new(&self.patterns, &self.options, bytes)
    }

    /// The hits in one sequence, found on this thread. They are ordered by start, end, pattern and
    /// strand. Every byte takes up a position, and no window spans a line end.
    pub fn find(&self, sequence: &[u8]) -> Vec<Hit> {
        let overlap = if self.options.circular { self.longest_window() - 1 } else { 0 };
        let mut text = [sequence, &sequence[..overlap.min(sequence.len())]].concat();
        let mut hits = Vec::new();
        let Ok(()) = self.search(sequence.len() as u64).with_searcher(|searcher| {
            searcher.normalize(&mut text);
            searcher.search(&text, sequence.len(), |found| {
                hits.extend((found.window.len() <= sequence.len()).then_some(found.hit));
                Ok::<(), Infallible>(())
            })
        });
        if let Some(rivalry) = self.rivalry() {
            rivalry.select(&mut hits);
        }
        hits
    }

    /// Scans files on all threads, and calls `visit` on this one with the file, the record's name
    /// and each hit, in order. `notify` is told of warnings and progress.
    ///
    /// ```
    /// # use swapscan::{Options, Patterns, Scanner};
    /// let mut patterns = Patterns::default();
    /// patterns.push("chi", "GCTGGTGG")?;
    /// let mut options = Options::default();
    /// options.max_swaps = 0;
    ///
    /// let mut starts = Vec::new();
    /// let scanner = Scanner::new(patterns, options)?;
    /// let summary = scanner.for_each_hit(&["data/ecoli536.fa.gz"], drop, |_file, _record, hit| {
    ///     starts.push(hit.start);
    /// })?;
    /// assert_eq!((summary.letters, starts.len()), (4_938_920, 985));
    /// # Ok::<(), swapscan::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an input is missing, damaged, or neither FASTA nor FASTQ, or if hits that wait for
    /// [their rivals](Options::best) find no scratch space.
    pub fn for_each_hit(
        &self,
        inputs: &[impl AsRef<Path>],
        mut notify: impl FnMut(Notice),
        visit: impl FnMut(&Path, &[u8], Hit),
    ) -> Result<Summary> {
        let paths: Vec<PathBuf> = inputs.iter().map(|path| path.as_ref().into()).collect();
        let source = self.source(Partition::new(&paths, 1)?, None);
        let letters = source.letters_expected();
        let prepare = || EventProducer {
            search: self.search(letters),
            patterns: self.patterns.len(),
            hits_as: HitsAs::Hits(None),
            record_ends: events::record_ends_to_select(self.rivalry()),
        };
        let visitor = Box::new(Visitor { inputs: &paths, visit });
        let writer = Selector::around(visitor, self.rivalry(), None, ScratchFolder::temporary());
        self.write_all(source, prepare, &mut notify, writer)
    }

    /// Scans files on all threads, and writes rows or counts, as the command does. `notify` is told
    /// of warnings and progress.
    ///
    /// ```
    /// # use swapscan::{Columns, Format, Job, Options, Patterns, Scanner, Task};
    /// # let folder = tempfile::tempdir()?;
    /// # let hits = folder.path().join("hits.bed");
    /// let mut patterns = Patterns::default();
    /// patterns.read("data/probes.fa", &Columns::default())?;
    /// let mut job = Job::new(["data/ecoli536.fa.gz"], Task::Scan(Format::Bed));
    /// job.output.path = Some(hits.clone());
    ///
    /// let summary = Scanner::new(patterns, Options::default())?.run(&job, drop)?;
    /// assert_eq!(std::fs::read_to_string(hits)?.lines().count() as u64, summary.hits);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the job's settings do not fit together, an input is missing or malformed, or the output
    /// cannot be written. An output file that existed is then left as it was.
    pub fn run(&self, job: &Job, mut notify: impl FnMut(Notice)) -> Result<Summary> {
        let partition = self.partition(job)?;
        let shuffled = self.shuffled(job.task)?;
        let (warn, warnings) = channel();
        let writer = writer::open(&self.patterns, &self.options, job, &partition, warn)?;
        let source = self.source(partition, job.shard);
        let letters = source.letters_expected();
        let prepare = || EventProducer {
            search: match shuffled {
                Some(batch) => Arc::new(Search::new(&batch, &self.options, letters)),
                None => self.search(letters),
            },
            patterns: self.patterns.len(),
            hits_as: events::hits_as(&self.patterns, &self.options, job),
            record_ends: events::record_ends(job, self.rivalry()),
        };
        let mut relay = |notice| {
            warnings.try_iter().map(Notice::Warning).for_each(&mut notify);
            notify(notice);
        };
        let summary = self.write_all(source, prepare, &mut relay, writer)?;
        warnings.try_iter().map(Notice::Warning).for_each(notify);
        Ok(summary)
    }

    /// A digest of the patterns, of the options and the task as far as they change the output, and
    /// of the inputs' paths, sizes and division. Parts can be merged if they share it.
    ///
    /// # Errors
    ///
    /// If [`run`](Self::run) would refuse the job before it starts to read.
    pub fn fingerprint(&self, job: &Job) -> Result<String> {
        self.shuffled(job.task)?;
        Ok(fingerprint(&self.patterns, &self.options, job.task, &self.partition(job)?))
    }

    /// The search to use on about so many `letters`.
    pub(crate) fn search(&self, letters: u64) -> Arc<Search> {
        self.search.get(&self.patterns, &self.options, letters)
    }

    fn rivalry(&self) -> Option<Rivalry> {
        Rivalry::new(self.options.best, self.patterns.len())
    }

    /// Runs the pipeline into `writer`, and finishes that.
    fn write_all(
        &self,
        source: Source,
        prepare: impl FnOnce() -> EventProducer + Send,
        notify: &mut dyn FnMut(Notice),
        mut writer: Box<dyn Writer + '_>,
    ) -> Result<Summary> {
        let mut write = |key, event| writer.write(key, event);
        let summary =
            pipeline::run(source, &self.options, &self.stop, prepare, notify, &mut write)?;
        writer.finish(summary)
    }

    fn longest_window(&self) -> usize {
        self.options.window_length(self.patterns.longest())
    }

    /// The division of a job's inputs, if the job is acceptable.
    fn partition(&self, job: &Job) -> Result<Partition> {
        checks::check_job(&self.patterns, &self.options, job)?;
        Partition::new(&job.inputs, job.shard.map_or(1, Shard::count))
    }

    fn shuffled(&self, task: Task) -> Result<Option<Patterns>> {
        match task {
            Task::Count(Counting { shuffles: rounds @ 1.., .. }) => {
                self.patterns.with_shuffles(rounds).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub(crate) fn source(&self, partition: Partition, shard: Option<Shard>) -> Source {
        Source {
            partition,
            shard: shard.map_or(0, |shard| shard.number() - 1),
            alphabet: self.patterns.alphabet(),
            longest: self.longest_window(),
            options: self.options.clone(),
        }
    }
}
