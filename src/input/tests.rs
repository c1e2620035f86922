//! The parser gives the same answer however the bytes arrive, and never panics.

use std::io::{self, Cursor, Read};
use std::path::Path;

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::error::Result;
use crate::oracle;

pub(crate) type Named = Vec<(Vec<u8>, Vec<u8>)>;

/// Delivers at most so many bytes at a time.
pub(crate) struct Trickle(pub(crate) Cursor<Vec<u8>>, pub(crate) usize);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let most = out.len().min(self.1);
        self.0.read(&mut out[..most])
    }
}

fn text(file: &[u8], at_a_time: usize) -> Result<Stream> {
    Reading::new(1).decode(Trickle(Cursor::new(file.into()), at_a_time), Path::new("test"))
}

fn records(file: &[u8], at_a_time: usize) -> Result<Named> {
    let mut records = Records::new(text(file, at_a_time)?, Path::new("test"));
    let mut read = Named::new();
    while let Some(stretch) = records.next_stretch()? {
        read.extend(stretch.header().map(|header| (header.name.to_vec(), Vec::new())));
        read.last_mut().unwrap().1.extend(stretch.letters());
    }
    Ok(read)
}

pub(crate) fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a [u8] {
    choices[rng.usize(..choices.len())].as_bytes()
}

pub(crate) fn random_records(rng: &mut Rng, letters: &[u8], lengths: &[usize]) -> Named {
    let record = |number| {
        let length = lengths[rng.usize(..lengths.len())];
        (format!("r{number}").into_bytes(), oracle::random_word(rng, letters, length))
    };
    (0..4).map(record).collect()
}

/// FASTA or FASTQ, with the liberties that real files take.
pub(crate) fn untidy_sequences(rng: &mut Rng, records: &Named) -> Vec<u8> {
    let (fastq, end) = (rng.bool(), pick(rng, &["\n", "\r\n", "\r"]));
    let mut file = [pick(rng, &["", "\u{FEFF}"]), if rng.bool() { end } else { b"" }].concat();
    for (name, letters) in records {
        let mark = pick(rng, if fastq { &["@"] } else { &[">", "> "] });
        file.extend(
            [mark, name, pick(rng, &["", " é > @ +", "\tx", "\u{A0}x", "\u{2009}x"]), end].concat(),
        );
        let width = [1, 7, 60, usize::MAX][rng.usize(..4)];
        for line in letters.chunks(width) {
            let (left, right) = line.split_at(rng.usize(..=line.len()));
            file.extend([left, pick(rng, &["", "", " ", "\t"]), right, end].concat());
            if !fastq && rng.usize(..9) == 0 {
                file.extend([pick(rng, &["", "; ACGT", "# >x"]), end].concat());
            }
        }
        if fastq {
            file.extend([&b"+"[..], if rng.bool() { &name[..] } else { b"" }, end].concat());
            let quality = oracle::random_word(rng, b"@+>#;I", letters.len());
            quality.chunks(width).for_each(|line| file.extend([line, end].concat()));
        }
    }
    file.truncate(file.len() - if rng.bool() { end.len() } else { 0 });
    file
}

/// The same text as it stands, as UTF-16, or as gzip of two members.
pub(crate) fn wrapped(rng: &mut Rng, file: Vec<u8>) -> Vec<u8> {
    match rng.usize(..4) {
        0 => str::from_utf8(&file).unwrap().encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => <[&[u8]; 2]>::from(file.split_at(rng.usize(..=file.len()))).map(oracle::gzip).concat(),
        _ => file,
    }
}

pub(crate) fn mutate(rng: &mut Rng, file: &mut Vec<u8>) {
    let index = rng.usize(..=file.len());
    let byte = if rng.bool() { rng.u8(..) } else { b">@+;#\r\n\",\t \x001"[rng.usize(..13)] };
    match rng.usize(..4) {
        0 => file.truncate(index),
        1 => file.insert(index, byte),
        2 => drop(file.drain(index..file.len().min(index + rng.usize(1..9)))),
        _ => file.get_mut(index).into_iter().for_each(|old| *old = byte),
    }
}

proptest! {
    #![proptest_config(oracle::seeded(300))]

    #[test]
    fn untidy_sequences_read_as_tidy_ones(seed: u64, at_a_time in 1..40_usize) {
        let rng = &mut Rng::with_seed(seed);
        let longest = if rng.usize(..10) == 0 { 70_000 } else { 200 };
        let expected = random_records(rng, b"ACGTNacgtu-*", &[0, 1, 60, 61, longest]);
        let file = untidy_sequences(rng, &expected);
        let file = wrapped(rng, file);
        for at_a_time in [at_a_time, usize::MAX] {
            prop_assert_eq!(&records(&file, at_a_time).unwrap(), &expected);
        }
    }

    #[test]
    fn a_damaged_file_has_one_outcome_and_no_panic(seed: u64, at_a_time in 1..9_usize) {
        let rng = &mut Rng::with_seed(seed);
        let original = random_records(rng, b"ACGT", &[4, 20, 70]);
        let file = untidy_sequences(rng, &original);
        let mut file = wrapped(rng, file);
        for _ in 0..3 {
            mutate(rng, &mut file);
            prop_assert_eq!(records(&file, at_a_time).ok(), records(&file, usize::MAX).ok());
        }
    }
}
