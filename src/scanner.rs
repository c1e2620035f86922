//! The front door: patterns and options in, hits out.

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use xxhash_rust::xxh3::Xxh3;

use crate::alphabet::Alphabet;
use crate::engine;
use crate::error::{Error, Result};
use crate::hit::Hit;
use crate::job::{Counting, Format, Job, Notice, Shard, Summary, Task};
use crate::limits;
use crate::options::{Options, Strands};
use crate::output::{Labels, Stats, Writer, file_label};
use crate::pattern::Patterns;
use crate::pipeline::{self, EventMaker, HitMaker, Source};
use crate::search::{Search, Searcher};
use crate::shard::{PartWriter, Partition};

/// A batch of patterns with its options. Its index is built at the first search, and then kept.
pub struct Scanner {
    patterns: Arc<Patterns>,
    options: Options,
    search: OnceLock<Arc<Search>>,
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
    /// If the batch is empty, an option is out of range, or a pattern is too long for the engine.
    pub fn new(patterns: Patterns, options: Options) -> Result<Self> {
        options.check()?;
        if patterns.is_empty() {
            return Err(Error::options("there are no patterns to search for"));
        }
        if patterns.alphabet() == Alphabet::Protein && options.strands == Strands::Minus {
            return Err(Error::options("proteins have no minus strand"));
        }
        let limit = engine::length_limit(options.engine);
        refuse_longer(&patterns, limit, "this engine; the dawg engine takes it")?;
        Ok(Self { patterns: Arc::new(patterns), options, search: OnceLock::new() })
    }

    /// The batch.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// The hits in one sequence, found on this thread. They are ordered by start, end, pattern and
    /// strand. Every byte takes up a position, so pass letters without line ends.
    pub fn find(&self, sequence: &[u8]) -> Vec<Hit> {
        let overlap = if self.options.circular { self.patterns.longest() - 1 } else { 0 };
        let mut text = [sequence, &sequence[..overlap.min(sequence.len())]].concat();
        let mut searcher = Searcher::new(self.search());
        searcher.normalize(&mut text);
        let mut hits = Vec::new();
        let Ok(()) = searcher.search(&text, sequence.len(), |found| {
            hits.extend((found.window.len() <= sequence.len()).then_some(found.hit));
            Ok::<(), Infallible>(())
        });
        hits
    }

    /// Scans files on all threads, and calls `visit` on this one with the file, the record's name
    /// and each hit, in order. `notify` hears of warnings and progress.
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
    /// If an input is missing, damaged, or neither FASTA nor FASTQ.
    pub fn for_each_hit(
        &self,
        inputs: &[impl AsRef<Path>],
        mut notify: impl FnMut(Notice),
        mut visit: impl FnMut(&Path, &[u8], Hit),
    ) -> Result<Summary> {
        let paths: Vec<PathBuf> = inputs.iter().map(|path| path.as_ref().into()).collect();
        let source = self.source(Partition::new(&paths, 1)?, None);
        let prepare = || HitMaker(Arc::clone(self.search()));
        pipeline::run(source, &self.options, prepare, &mut notify, &mut |place, (record, hit)| {
            visit(&paths[place.file as usize], &record, hit);
            Ok(())
        })
    }

    /// Scans files on all threads, and writes rows or counts, as the command does. `notify` hears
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
        let partition = self.check(job)?;
        let shuffled = self.shuffled(job.task)?;
        let files: Vec<String> = job.inputs.iter().map(|path| file_label(path)).collect();
        let mut writer = self.writer(job, &partition, &files)?;
        let prepare = || EventMaker {
            search: match shuffled {
                Some(batch) => Arc::new(Search::new(&batch, &self.options)),
                None => Arc::clone(self.search()),
            },
            patterns: Arc::clone(&self.patterns),
            task: job.task,
            files,
            lengths: job.shard.is_some()
                || job.output.stats.is_some()
                || job.task == Task::Scan(Format::BigBed),
        };
        let source = self.source(partition, job.shard);
        let summary =
            pipeline::run(source, &self.options, prepare, &mut notify, &mut |place, event| {
                writer.write(place, event)
            })?;
        writer.finish(summary)?;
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
        Ok(self.digest(job.task, &self.check(job)?))
    }

    pub(crate) fn search(&self) -> &Arc<Search> {
        if let Some(search) = self.search.get() {
            return search;
        }
        // Built outside the cell: a rayon thread that waits in here may pick up another `find`.
        let search = Arc::new(Search::new(&self.patterns, &self.options));
        self.search.get_or_init(|| search)
    }

    fn check(&self, job: &Job) -> Result<Partition> {
        if job.task == Task::Scan(Format::Tsv) {
            let what = "counting alignments, as TSV does; the other formats take it";
            refuse_longer(&self.patterns, limits::COUNTED_PATTERN_LENGTH, what)?;
        }
        match job.shard {
            Some(_) if job.output.index => {
                return Err(Error::options("a part has no index; give --index to merge"));
            }
            Some(_) => {}
            None => job.output.check_format(job.task)?,
        }
        job.output.check_paths(&job.inputs)?;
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
            longest: self.patterns.longest(),
            options: self.options.clone(),
        }
    }

    fn writer(
        &self,
        job: &Job,
        partition: &Partition,
        files: &[String],
    ) -> Result<Box<dyn Writer>> {
        let mut labels = Labels::default();
        if matches!(job.task, Task::Count(_)) {
            let most_swaps = |sequence: &str| self.options.max_swaps.min(sequence.len() / 2) as u32;
            labels.patterns = self
                .patterns
                .iter()
                .map(|(name, sequence)| (name.into(), most_swaps(sequence)))
                .collect();
            labels.files = files.to_vec();
        }
        let writer = match job.shard {
            Some(shard) => {
                let fingerprint = self.digest(job.task, partition);
                Box::new(PartWriter::create(
                    job.output.path.as_deref(),
                    shard,
                    fingerprint,
                    job.task,
                    labels,
                )?)
            }
            None => job.output.writer(job.task, labels)?,
        };
        Stats::around(writer, job.output.stats.as_deref())
    }

    /// Run folders store this, so the bytes that are hashed must stay the same in every release.
    fn digest(&self, task: Task, partition: &Partition) -> String {
        let Options { max_swaps, strands, circular, skip_masked, chunk_size, .. } = self.options;
        let max_swaps = max_swaps.min(self.patterns.longest() / 2);
        let strands = match (self.patterns.alphabet(), strands) {
            (Alphabet::Protein | Alphabet::Peptide, _) => "protein",
            (Alphabet::Dna, Strands::Both) => "both",
            (Alphabet::Dna, Strands::Plus) => "plus",
            (Alphabet::Dna, Strands::Minus) => "minus",
        };
        let ((format, shuffles), patterns) = (task.stored(), self.patterns.len());
        let mut hasher = Xxh3::new();
        hasher.update(
            format!(
                "{format} {shuffles} {max_swaps} {strands} {circular} {skip_masked} {patterns}\n"
            )
            .as_bytes(),
        );
        for (name, sequence) in self.patterns.iter() {
            hasher.update(format!("{name} {sequence}\n").as_bytes());
        }
        partition.fingerprint(chunk_size, &mut hasher);
        format!("{:032x}", hasher.digest128())
    }
}

fn refuse_longer(patterns: &Patterns, limit: usize, what: &str) -> Result<()> {
    match patterns.iter().find(|(_, sequence)| sequence.len() > limit) {
        Some((name, _)) => Err(Error::Pattern {
            name: name.into(),
            reason: format!("it has more than {limit} letters, the limit for {what}"),
        }),
        None => Ok(()),
    }
}
