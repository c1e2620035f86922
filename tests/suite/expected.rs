//! What a whole run must print, worked out with the oracle.

use std::collections::BTreeMap;

use crate::oracle::{self, Triple};
use crate::sandbox::table;

/// The header of TSV output, as [`table`] takes it.
pub const HEADER: &str =
    "file record start end pattern strand swaps swap_counts alignments matched blocks";

/// The question that a run answers.
#[derive(Clone, Debug, Default)]
pub struct Question {
    pub records: Vec<String>,
    pub patterns: Vec<String>,
    pub max_swaps: usize,
    pub protein: bool,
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
    /// By number of swaps.
    alignments: BTreeMap<usize, u64>,
    matched: String,
    blocks: Vec<Triple>,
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

    pub fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (record, letters) in self.records.iter().enumerate() {
            let text: Vec<u8> = letters.bytes().map(|letter| self.as_matched(letter)).collect();
            let twice = text.repeat(2);
            for (pattern, letters) in self.patterns.iter().enumerate() {
                let (forms, length) = (self.forms(letters), letters.len());
                let fits = |start: &usize| self.circular || start + length <= text.len();
                for start in (0..text.len()).filter(|_| length <= text.len()).filter(fits) {
                    let window = &twice[start..start + length];
                    for (strand, window) in self.strands(window) {
                        rows.extend(self.row(&forms, &window, (record, start, pattern, strand)));
                    }
                }
            }
        }
        rows.sort_by_key(|row| (row.record, row.start, row.end, row.pattern, row.strand));
        rows
    }

    fn row(
        &self,
        forms: &[Vec<u8>],
        window: &[u8],
        at: (usize, usize, usize, char),
    ) -> Option<Row> {
        let (mut alignments, mut cheapest) = (BTreeMap::new(), Vec::new());
        for form in forms {
            if oracle::fewest_swaps(form, window, self.max_swaps).is_some() {
                cheapest.extend(oracle::cheapest(form, window));
                let ways = oracle::ways(form, window, self.max_swaps).into_iter().enumerate();
                for (swaps, ways) in ways.filter(|&(_, ways)| ways > 0) {
                    let total: &mut u64 = alignments.entry(swaps).or_default();
                    *total = total.saturating_add(ways);
                }
            }
        }
        let blocks = cheapest.into_iter().min_by_key(|blocks| (blocks.len(), blocks.clone()))?;
        let ((record, start, pattern, strand), swaps) = (at, blocks.len());
        let (end, matched) = (start + window.len(), window.escape_ascii().to_string());
        Some(Row { record, start, end, pattern, strand, swaps, alignments, matched, blocks })
    }

    fn as_matched(&self, letter: u8) -> u8 {
        match letter.to_ascii_uppercase() {
            _ if self.skip_masked && letter.is_ascii_lowercase() => b'?',
            b'U' if !self.protein => b'T',
            letter => letter,
        }
    }

    fn strands(&self, window: &[u8]) -> Vec<(char, Vec<u8>)> {
        if self.protein {
            return vec![('.', window.into())];
        }
        vec![('+', window.into()), ('-', oracle::reverse_complement(window))]
    }

    fn forms(&self, pattern: &str) -> Vec<Vec<u8>> {
        let codes = "AA CC GG TT UT RAG YCT SCG WAT KGT MAC BCGT DAGT HACT VACG NACGT";
        let mut forms = vec![Vec::new()];
        for letter in pattern.to_ascii_uppercase().bytes() {
            let code = codes.split(' ').find(|code| !self.protein && code.as_bytes()[0] == letter);
            let bases = code.map_or(vec![letter], |code| code[1..].into());
            let longer =
                |form: &Vec<u8>| Vec::from_iter(bases.iter().map(|&b| [form, &[b][..]].concat()));
            forms = forms.iter().flat_map(longer).collect();
        }
        forms
    }
}

pub fn bed(rows: &[Row]) -> String {
    let line = |Row { record, start, end, pattern, strand, swaps, .. }: &Row| {
        format!("r{record}\t{start}\t{end}\tp{pattern}\t{swaps}\t{strand}\n")
    };
    rows.iter().map(line).collect()
}

pub fn tsv(rows: &[Row], file: &str) -> String {
    let list = |items: Vec<String>| if items.is_empty() { ".".into() } else { items.join(",") };
    let line = |row: &Row| {
        let Row { record, start, end, pattern, strand, swaps, matched, .. } = row;
        let counts = list(row.alignments.keys().map(usize::to_string).collect());
        let total = row.alignments.values().fold(0_u64, |total, &ways| total.saturating_add(ways));
        let blocks = list(row.blocks.iter().map(|(s, z, w)| format!("{s}:{z}:{w}")).collect());
        format!(
            "{file}\tr{record}\t{start}\t{end}\tp{pattern}\t{strand}\t{swaps}\t{counts}\t{total}\t{matched}\t{blocks}\n"
        )
    };
    table(HEADER) + &rows.iter().map(line).collect::<String>()
}

pub fn counts(rows: &[Row], patterns: usize) -> String {
    let line = |p| format!("p{p}\t{}\n", rows.iter().filter(|row| row.pattern == p).count());
    "pattern\thits\n".to_owned() + &(0..patterns).map(line).collect::<String>()
}

/// A small random question with planted hits, of patterns up to `longest` letters.
pub fn random_question(rng: &mut fastrand::Rng, longest: usize) -> Question {
    let protein = rng.usize(..5) == 0;
    let letters: &[u8] =
        if protein { b"ACDEKLMNU*" } else { [&b"AT"[..], b"ACGT"][rng.usize(..2)] };
    let mut patterns = Vec::new();
    for _ in 0..rng.usize(1..5) {
        let length = rng.usize(1..=longest);
        patterns.push(oracle::random_pattern(rng, letters, length));
    }
    let mut records = Vec::new();
    for _ in 0..rng.usize(1..5) {
        let copies = rng.usize(..5);
        let mut text = oracle::planted_text(rng, &patterns, &[letters, b"NXat"].concat(), copies);
        if !protein && rng.bool() {
            text = oracle::reverse_complement(&text);
        }
        let origin = rng.usize(..=text.len());
        text.rotate_left(origin);
        records.push(String::from_utf8(text).unwrap());
    }
    if !protein && rng.usize(..3) == 0 {
        let place = rng.usize(..patterns[0].len());
        patterns[0][place] = b"RYSWKMBDHVN"[rng.usize(..11)];
    }
    Question {
        records,
        patterns: patterns.into_iter().map(|letters| String::from_utf8(letters).unwrap()).collect(),
        max_swaps: [0, 1, 1, 2, 3, usize::MAX][rng.usize(..6)],
        protein,
        circular: rng.usize(..3) == 0,
        skip_masked: rng.usize(..4) == 0,
    }
}
