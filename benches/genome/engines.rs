//! The three engines without filters: one pattern, one strand, two swaps.

use std::time::Instant;

use swapscan::{Alphabet, Engine, Options, Patterns, Scanner};

use crate::inputs::{BASES, Inputs, RESIDUES};
use crate::markdown::{header, row};
use crate::oracle;

const SLICE: usize = 20_000;
const LENGTHS: [usize; 5] = [8, 32, 128, 512, 1000];

pub fn run(inputs: &Inputs) {
    let bases = &inputs.genome.letters;
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut random = |letters: &[u8]| oracle::random_word(rng, letters, 2 * SLICE);
    let texts = [
        ("genome", bases[bases.len() / 2..][..2 * SLICE].to_vec()),
        ("2 letters", random(b"AC")),
        ("4 letters", random(BASES)),
        ("20 letters", random(RESIDUES)),
    ];
    header(&["ns a letter", "text", "m = 8", "32", "128", "512", "1000"]);
    for engine in [Engine::Dawg, Engine::Dp, Engine::Align] {
        for (name, text) in &texts {
            let (text, source) = text.split_at(SLICE);
            let figures = LENGTHS
                .map(|length| format!("{:.0}", nanoseconds(engine, &source[..length], text)));
            let labels = [format!("{engine:?}").to_lowercase(), name.to_string()];
            row(labels.into_iter().chain(figures));
        }
    }
}

fn nanoseconds(engine: Engine, pattern: &[u8], text: &[u8]) -> f64 {
    // The protein alphabet takes any letters, and has one strand.
    let mut patterns = Patterns::new(Alphabet::Protein);
    patterns.push("pattern", str::from_utf8(pattern).unwrap()).unwrap();
    let mut options = Options::default();
    (options.engine, options.filter, options.max_swaps) = (engine, false, 2);
    let scanner = Scanner::new(patterns, options).unwrap();
    let time = |_| {
        let started = Instant::now();
        std::hint::black_box(scanner.find(text));
        started.elapsed().as_nanos() as f64 / text.len() as f64
    };
    (0..3).map(time).fold(f64::INFINITY, f64::min)
}
