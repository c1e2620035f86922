//! A search, and its hits by the definition.

use std::collections::BTreeMap;

use swapscan::{Alphabet, Strands};

use crate::oracle::{self, Fits, Rules, Triple, Verdict};

/// Stands for a letter of a record that matches nothing.
const NOTHING: u8 = b'?';

/// The question that a run answers.
#[derive(Clone, Debug, Default)]
pub struct Question {
    pub records: Vec<String>,
    pub patterns: Vec<String>,
    pub alphabet: Alphabet,
    pub max_swaps: usize,
    pub max_mismatches: usize,
    pub max_span: Option<usize>,
    pub min_block: Option<usize>,
    pub exact_start: usize,
    pub exact_end: usize,
    pub prefix: String,
    pub suffix: String,
    pub strands: Strands,
    pub circular: bool,
    pub skip_masked: bool,
}

pub struct Row {
    pub record: usize,
    pub start: usize,
    pub end: usize,
    pub pattern: usize,
    pub strand: char,
    pub swaps: usize,
    pub mismatches: usize,
    /// By number of swaps.
    pub(super) alignments: BTreeMap<usize, u64>,
    pub(super) matched: Vec<u8>,
    pub(super) blocks: Vec<Triple>,
    /// A position in `matched`, and the pattern's letter that lands there.
    pub(super) wrong: Vec<(usize, u8)>,
}

impl Question {
    /// The records, named `r0`, `r1` and so on, in lines of `width` letters.
    pub fn fasta(&self, width: usize) -> String {
        let mut text = String::new();
        for (number, letters) in self.records.iter().enumerate() {
            text += &format!(">r{number} a description\n");
            for line in letters.as_bytes().chunks(width) {
                text += &format!("{}\n", line.escape_ascii());
            }
        }
        text
    }

    /// The patterns, named `p0`, `p1` and so on.
    pub fn pattern_fasta(&self) -> String {
        let patterns = self.patterns.iter().enumerate();
        patterns.map(|(number, letters)| format!(">p{number}\n{letters}\n")).collect()
    }

    /// The options that put the question to the command.
    pub fn arguments(&self) -> String {
        let Self { max_swaps, max_mismatches, exact_start, exact_end, prefix, suffix, .. } = self;
        let name = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
        let (alphabet, strands) = (name(&self.alphabet), name(&self.strands));
        let always = format!(
            "--alphabet {alphabet} --strand {strands} -k {max_swaps} -m {max_mismatches} \
             --exact-start {exact_start} --exact-end {exact_end} --prefix={prefix} --suffix={suffix}"
        );
        let sometimes = [
            self.max_span.map(|span| format!(" --max-span {span}")),
            self.min_block.map(|block| format!(" --min-block {block}")),
            self.circular.then(|| " --circular".into()),
            self.skip_masked.then(|| " --skip-masked".into()),
        ];
        always + &sometimes.into_iter().flatten().collect::<String>()
    }

    pub fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (record, letters) in self.records.iter().enumerate() {
            let text: Vec<u8> = letters.bytes().map(|letter| self.as_matched(letter)).collect();
            for pattern in 0..self.patterns.len() {
                self.add_rows(&mut rows, record, &text, pattern);
            }
        }
        rows.sort_by_key(|row| (row.record, row.start, row.end, row.pattern, row.strand));
        rows
    }

    fn add_rows(&self, rows: &mut Vec<Row>, record: usize, text: &[u8], pattern: usize) {
        let letters = self.flanked(&self.patterns[pattern]);
        if letters.len() > text.len() {
            return;
        }
        let room = std::array::from_fn(|letter| {
            letters.iter().filter(|&&own| self.fits()(own, letter as u8)).count()
        });
        let ring = [text, &text[..if self.circular { letters.len() - 1 } else { 0 }]].concat();
        for (start, window) in ring.windows(letters.len()).enumerate() {
            for (strand, window) in self.readings(window) {
                if letters_without_room(&window, room) > self.max_mismatches {
                    continue;
                }
                let verdict = oracle::judge(&letters, &window, self.rules(), self.fits());
                rows.extend(verdict.map(|Verdict { blocks, wrong, ways }| Row {
                    record,
                    start,
                    end: start + window.len(),
                    pattern,
                    strand,
                    swaps: blocks.len(),
                    mismatches: wrong.len(),
                    alignments: ways,
                    matched: window.iter().map(|&letter| self.as_shown(letter)).collect(),
                    blocks,
                    wrong,
                }));
            }
        }
    }

    /// The bounds on a whole window, with its prefix and suffix.
    pub(super) fn rules(&self) -> Rules {
        Rules {
            swaps: self.max_swaps,
            mismatches: self.max_mismatches,
            max_span: self.max_span.unwrap_or(usize::MAX),
            min_block: self.min_block.unwrap_or(1),
            exact_start: self.prefix.len() + self.exact_start,
            exact_end: self.suffix.len() + self.exact_end,
        }
    }

    pub(super) fn fits(&self) -> Fits {
        match self.alphabet {
            Alphabet::Dna => oracle::dna_fits,
            Alphabet::Protein => oracle::protein_fits,
            _ => oracle::peptide_fits,
        }
    }

    pub(super) fn flanked(&self, pattern: &str) -> Vec<u8> {
        [&self.prefix, pattern, &self.suffix].concat().bytes().map(|l| self.capital(l)).collect()
    }

    fn capital(&self, letter: u8) -> u8 {
        match letter.to_ascii_uppercase() {
            b'U' if self.alphabet == Alphabet::Dna => b'T',
            letter => letter,
        }
    }

    fn as_matched(&self, letter: u8) -> u8 {
        let is_known = match self.alphabet {
            Alphabet::Dna => b"ACGT".contains(&self.capital(letter)),
            _ => letter.is_ascii_alphabetic() || letter == b'*',
        };
        let is_masked = self.skip_masked && letter.is_ascii_lowercase();
        if is_known && !is_masked { self.capital(letter) } else { NOTHING }
    }

    fn as_shown(&self, letter: u8) -> u8 {
        match (letter, self.alphabet) {
            (NOTHING, Alphabet::Dna) => b'N',
            (NOTHING, _) => b'X',
            _ => letter,
        }
    }

    /// The window on each strand on which it can be a hit.
    fn readings(&self, window: &[u8]) -> Vec<(char, Vec<u8>)> {
        let minus = || ('-', oracle::reverse_complement(window));
        match (self.alphabet, self.strands) {
            (Alphabet::Dna, Strands::Plus) => vec![('+', window.into())],
            (Alphabet::Dna, Strands::Minus) => vec![minus()],
            (Alphabet::Dna, _) => vec![('+', window.into()), minus()],
            (Alphabet::Peptide, _) if window.contains(&b'*') => Vec::new(),
            _ => vec![('.', window.into())],
        }
    }
}

/// A letter is a mismatch in any alignment once the pattern's letters that fit it have run out.
/// Counting those spares the oracle most windows.
fn letters_without_room(window: &[u8], mut room: [usize; 128]) -> usize {
    let is_left_over = |letter: &&u8| {
        let room = &mut room[usize::from(**letter)];
        std::mem::replace(room, room.saturating_sub(1)) == 0
    };
    window.iter().filter(is_left_over).count()
}
