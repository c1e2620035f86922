//! Seeded batches of patterns, cut from the texts.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::{Mutex, OnceLock};

use fastrand::Rng;
use swapscan::{Alphabet, Columns, Patterns};

use crate::inputs::{BASES, Inputs, Text};
use crate::markdown::count;
use crate::oracle;
use crate::settings::SETTINGS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Windows after up to two swaps. They meet the genome's repeats as often as real probes do.
    Swapped,
    /// Windows in which so many letters are widened to IUPAC letters.
    Degenerate(usize),
    /// Windows after a swap and up to three mismatches.
    Worn,
    /// Units of tandem arrays. The windows around a copy are nearly rotations, so hits come in runs.
    Satellites,
    /// Windows that avoid repeats, as the guides of a designed library do.
    Unique,
    /// Like de novo calls: one in four is a window of the proteome with two neighbours swapped,
    /// and the others are shuffled windows.
    Peptides,
}

/// `count` patterns of `shortest` to `longest` letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Batch {
    /// What `--batch` calls it.
    pub name: Option<&'static str>,
    pub kind: Kind,
    count: usize,
    shortest: usize,
    longest: usize,
}

/// A batch that has been written.
#[derive(Clone)]
pub struct BatchFile {
    pub path: String,
    pub patterns: usize,
    pub letters: usize,
    pub label: String,
}

impl Batch {
    pub const fn new(kind: Kind, count: usize, length: usize) -> Self {
        Self { name: None, kind, count, shortest: length, longest: length }
    }

    pub const fn up_to(self, longest: usize) -> Self {
        Self { longest, ..self }
    }

    pub const fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    pub fn longest(self) -> usize {
        self.longest
    }

    /// The text that it is cut from.
    pub fn text(self, inputs: &Inputs) -> &Text {
        if self.kind == Kind::Peptides { &inputs.proteome } else { &inputs.genome }
    }

    pub fn label(self) -> String {
        self.describe(self.count, self.shortest, self.longest)
    }

    fn describe(self, patterns: usize, shortest: usize, longest: usize) -> String {
        let range = if longest > shortest { format!("–{longest}") } else { "".into() };
        let size = format!("{} × {shortest}{range}", count(patterns));
        match (self.name, self.kind) {
            (Some(name), _) => format!("{name}, {size}"),
            (None, Kind::Swapped) => size,
            (None, Kind::Degenerate(sets)) => format!("{size}, {sets} IUPAC"),
            (None, kind) => format!("{size}, {}", format!("{kind:?}").to_lowercase()),
        }
    }

    /// Writes the batch as FASTA, once in a run.
    pub fn file(self, inputs: &Inputs) -> BatchFile {
        static WRITTEN: Mutex<Vec<(Batch, BatchFile)>> = Mutex::new(Vec::new());
        let mut written = WRITTEN.lock().unwrap();
        if let Some((_, file)) = written.iter().find(|(batch, _)| *batch == self) {
            return file.clone();
        }
        let given = SETTINGS.batch.iter().find(|(name, _)| Some(&**name) == self.name);
        let patterns = given.map_or_else(|| self.make(inputs), |(_, path)| self.read(path));
        let lengths = || patterns.iter().map(Vec::len);
        let file = BatchFile {
            path: format!("batch-{}.fa", written.len()),
            patterns: patterns.len(),
            letters: lengths().sum(),
            label: self.describe(
                patterns.len(),
                lengths().min().unwrap(),
                lengths().max().unwrap(),
            ),
        };
        let record = |(number, letters): (usize, &Vec<u8>)| {
            format!(">p{number}\n{}\n", letters.escape_ascii())
        };
        fs::write(&file.path, String::from_iter(patterns.iter().enumerate().map(record))).unwrap();
        written.push((self, file.clone()));
        file
    }

    /// The distinct patterns of a file.
    fn read(self, path: &Path) -> Vec<Vec<u8>> {
        let alphabet = if self.kind == Kind::Peptides { Alphabet::Peptide } else { Alphabet::Dna };
        let mut patterns = Patterns::new(alphabet);
        patterns.read(path, &Columns::default()).unwrap();
        let mut seen = BTreeSet::new();
        let sequences = patterns.iter().map(|(_, sequence)| sequence);
        sequences.filter(|&sequence| seen.insert(sequence)).map(Vec::from).collect()
    }

    fn make(self, inputs: &Inputs) -> Vec<Vec<u8>> {
        let (rng, text) = (&mut Rng::with_seed(1), self.text(inputs));
        let pattern = |number: usize| {
            let length = rng.usize(self.shortest..=self.longest);
            let window = match self.kind {
                Kind::Satellites => tandem_unit(rng, text, length),
                Kind::Unique => unique_window(rng, text, length),
                _ => text.window(rng, length),
            };
            match self.kind {
                Kind::Swapped => oracle::swapped(rng, window, number % 3),
                Kind::Degenerate(sets) => widened(rng, window, sets),
                Kind::Worn => worn(rng, window, number % 4),
                Kind::Satellites | Kind::Unique => window.to_vec(),
                Kind::Peptides => called(rng, window, number.is_multiple_of(4)),
            }
        };
        (0..self.count).map(pattern).collect()
    }
}

fn widened(rng: &mut Rng, window: &[u8], sets: usize) -> Vec<u8> {
    let mut pattern = window.to_vec();
    for place in rng.choose_multiple(0..window.len(), sets) {
        let fitting = b"RYSWKMBDHVN".iter().filter(|&&code| oracle::dna_fits(code, window[place]));
        pattern[place] = *rng.choice(Vec::from_iter(fitting)).unwrap();
    }
    pattern
}

fn worn(rng: &mut Rng, window: &[u8], mismatches: usize) -> Vec<u8> {
    let mut pattern = oracle::swapped(rng, window, 1);
    for place in rng.choose_multiple(0..window.len(), mismatches) {
        pattern[place] = *rng.choice(BASES).unwrap();
    }
    pattern
}

fn called(rng: &mut Rng, window: &[u8], is_nearly_right: bool) -> Vec<u8> {
    let mut pattern = window.to_vec();
    if is_nearly_right {
        let place = rng.usize(1..window.len());
        pattern.swap(place - 1, place);
    } else {
        rng.shuffle(&mut pattern);
    }
    pattern
}

/// Of many windows, the one whose opening comes again most often nearby, and is no simple repeat.
fn tandem_unit<'a>(rng: &mut Rng, text: &'a Text, length: usize) -> &'a [u8] {
    let nearby = 30_000.min(text.letters.len() / 2);
    let is_varied =
        |array: &&[u8]| BTreeSet::from_iter(array[..length].windows(8)).len() * 10 > length * 9;
    let arrays = (0..2000).map(|_| text.window(rng, nearby)).filter(is_varied);
    let best = arrays.max_by_key(|array| memchr::memmem::find_iter(array, &array[..32]).count());
    &best.expect("the genome is all simple repeats")[..length]
}

/// Of a few windows, the one whose commonest 12-gram is the rarest in the genome.
fn unique_window<'a>(rng: &mut Rng, genome: &'a Text, length: usize) -> &'a [u8] {
    static COUNTS: OnceLock<Vec<u8>> = OnceLock::new();
    let counts = COUNTS.get_or_init(|| {
        let mut counts = vec![0_u8; 1 << 24];
        grams(&genome.letters).for_each(|gram| counts[gram] = counts[gram].saturating_add(1));
        counts
    });
    let windows = (0..8).map(|_| genome.window(rng, length));
    windows.min_by_key(|window| grams(window).map(|gram| counts[gram]).max()).unwrap()
}

/// Each 12-gram as a number. Bits 1 and 2 of their ASCII codes tell A, C, G and T apart.
fn grams(bases: &[u8]) -> impl Iterator<Item = usize> {
    let roll = |gram: &mut usize, base: &u8| {
        *gram = (*gram << 2 | usize::from(base >> 1 & 3)) % (1 << 24);
        Some(*gram)
    };
    bases.iter().scan(0, roll).skip(11)
}
