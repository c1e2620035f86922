//! How each peer is run, and how its rows are read.

use std::fs;
use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use crate::batches::BatchFile;
use crate::inputs::Text;
use crate::measure::once;

/// PEPMatch finds every hit of a peptide that has so many letters for each mismatch, and for one more.
const PEPMATCH_GRAM: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Bowtie,
    Razers,
    Seqkit,
    Sassy,
    Pepmatch,
}

/// A search by mismatches alone.
pub struct Problem<'a> {
    pub batch: &'a BatchFile,
    pub length: usize,
    pub mismatches: usize,
    pub text: &'a Text,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit<'a> {
    pub record: &'a str,
    pub start: usize,
    pub pattern: &'a str,
    pub is_reverse: bool,
}

impl<'a> Hit<'a> {
    pub fn from_bed(cells: &[&'a str]) -> Self {
        let start = cells[1].parse().unwrap();
        Self { record: cells[0], start, pattern: cells[3], is_reverse: cells[5] == "-" }
    }
}

/// An index that is kept between runs.
pub struct Index {
    folder: String,
    pub cpu_seconds: f64,
}

impl Tool {
    pub fn program(self) -> &'static str {
        match self {
            Self::Bowtie => "bowtie",
            Self::Razers => "razers3",
            Self::Seqkit => "seqkit",
            Self::Sassy => "sassy",
            Self::Pepmatch => "pepmatch-match",
        }
    }

    /// The index of `text`, if this tool needs one. It is built unless an earlier run left it.
    pub fn index(self, text: &Text) -> Option<Index> {
        let plain = text.plain();
        let digest = xxh3_64(&fs::read(&plain).unwrap());
        let folder = format!("{}-{}-{digest:016x}", self.program(), text.name);
        let build = match self {
            Self::Bowtie => format!("bowtie-build --quiet {plain} {folder}/index"),
            Self::Pepmatch => {
                format!("pepmatch-preprocess -p {plain} -k {PEPMATCH_GRAM} -P {folder}")
            }
            _ => return None,
        };
        // Written last, so it also says that the index is whole.
        let time = Path::new(&folder).join("cpu-seconds");
        if !time.exists() {
            fs::create_dir_all(&folder).unwrap();
            fs::write(&time, once(&build).cpu_seconds.to_string()).unwrap();
        }
        Some(Index {
            folder,
            cpu_seconds: fs::read_to_string(time).unwrap().trim().parse().unwrap(),
        })
    }

    /// A command that lists every hit in `theirs.tsv`, on two threads.
    pub fn command(self, problem: &Problem, index: Option<&Index>) -> String {
        let Problem { batch: BatchFile { path: batch, .. }, length, mismatches, text } = *problem;
        let (text, index) = (text.plain(), index.map_or("", |index| &index.folder));
        let arguments = match self {
            Self::Bowtie => format!(
                "-p 2 -f -v {mismatches} -a --suppress 5,6,7,8 -x {index}/index {batch} > theirs.tsv"
            ),
            Self::Razers => {
                let identity = 100.0 * (length - mismatches) as f64 / length as f64;
                format!(
                    "-tc 2 -i {identity} -rr 100 -ng -m 1000000 -o - {text} {batch} > theirs.tsv"
                )
            }
            Self::Seqkit => {
                // Mismatches imply the FM-index, and a batch is quicker with it in any case.
                let how = if mismatches == 0 { "-F".into() } else { format!("-m {mismatches}") };
                format!("locate -j 2 -i --bed {how} -f {batch} {text} > theirs.tsv")
            }
            Self::Sassy => {
                format!("search -j 2 -a dna -k {mismatches} -f {batch} {text} > theirs.tsv")
            }
            Self::Pepmatch => format!(
                "-q {batch} -p {text} -m {mismatches} -k {PEPMATCH_GRAM} -P {index} -v -f tsv -o theirs"
            ),
        };
        format!("env RAYON_NUM_THREADS=2 {} {arguments}", self.program())
    }

    /// The hits in the tool's output. `None` for sassy, which allows gaps and so has other hits.
    pub fn hits(self, output: &str) -> Option<Vec<Hit<'_>>> {
        let mut rows = output.lines().map(|line| Vec::from_iter(line.split('\t')));
        let hit = |record, start: &str, pattern, is_reverse| Hit {
            record,
            start: start.parse().unwrap(),
            pattern,
            is_reverse,
        };
        Some(match self {
            Self::Bowtie => rows.map(|row| hit(row[2], row[3], row[0], row[1] == "-")).collect(),
            Self::Razers => rows.map(|row| hit(row[4], row[5], row[0], row[3] == "R")).collect(),
            Self::Seqkit => rows.map(|row| Hit::from_bed(&row)).collect(),
            Self::Sassy => return None,
            Self::Pepmatch => {
                let titles = rows.next().unwrap();
                let [record, start, pattern] = ["Protein ID", "Index start", "Query ID"]
                    .map(|name| titles.iter().position(|&title| title == name).unwrap());
                // A peptide without a hit has a row too, and positions count from 1.
                rows.filter(|row| !row[start].is_empty())
                    .map(|row| hit(row[record], row[start], row[pattern], false))
                    .map(|hit| Hit { start: hit.start - 1, ..hit })
                    .collect()
            }
        })
    }
}
