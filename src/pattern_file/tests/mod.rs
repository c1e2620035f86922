//! Files in the shapes that people have. `{A}` to `{D}` stand for sequences of the alphabet.

mod tables;
mod untidy;
#[cfg(feature = "workbook")]
mod workbooks;

use std::io::Cursor;

use super::*;
use crate::alphabet::Alphabet;
use crate::error::Warning;
use crate::pattern::Patterns;

fn expand(alphabet: Alphabet, text: &str) -> String {
    let sequences = match alphabet {
        Alphabet::Dna => ["GATTACAGGCTTAGCC", "CCATGCAAGTTGACTA", "TTACGGATCAAGCTGA", "AGCTTGCATG"],
        _ => ["SAMPLEVIDEK", "FGHIKLMNR", "TVWYACDEFGHR", "QRSTVWYK"],
    };
    let keys = ["{A}", "{B}", "{C}", "{D}"].into_iter().zip(sequences);
    keys.fold(text.into(), |text, (key, sequence)| text.replace(key, sequence))
}

/// The batch as `name=sequence`, or the sequence alone where it is its own name; or the error.
fn outcome(alphabet: Alphabet, bytes: &[u8], columns: &Columns) -> (String, Vec<Warning>) {
    let mut patterns = Patterns::new(alphabet);
    let raw = Box::new(Cursor::new(bytes.to_vec()));
    let show = |(name, sequence): (&str, &str)| match name == sequence {
        true => name.to_owned(),
        false => format!("{name}={sequence}"),
    };
    match read_stream(raw, Path::new("file"), columns, &mut patterns) {
        Ok(file) => (patterns.iter().map(show).collect::<Vec<_>>().join(" "), file.warnings),
        Err(error) => (format!("error: {error}"), Vec::new()),
    }
}
