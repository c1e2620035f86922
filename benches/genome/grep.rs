//! `swapscan grep` beside `seqkit grep -s`, on gzipped reads. Without swaps they do the same job,
//! so their outputs are compared too.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use crate::inputs::{Inputs, Text};
use crate::markdown::{header, row};
use crate::measure::{Run, medians, once, shell};

const ALL_READS: usize = 2_000_000;
const READ_LENGTH: usize = 100;
const PATTERN_LENGTH: usize = 20;

/// seqkit tries the patterns one by one, and would take far too long for a batch on all reads.
const FEW_READS: usize = 20_000;

pub fn run(inputs: &Inputs) {
    let genome = &*inputs.genome;
    let rng = &mut fastrand::Rng::with_seed(1);
    for reads in [ALL_READS, FEW_READS] {
        write_reads(genome, reads, rng);
    }
    for count in [1, 1000] {
        let patterns = (0..count).map(|_| genome.window(rng, PATTERN_LENGTH));
        fs::write(format!("{count}.txt"), Vec::from_iter(patterns).join(&b'\n')).unwrap();
    }
    println!("\ngzip -dc: {}", seconds(once(&format!("gzip -dc {ALL_READS}.fq.gz"))));
    header(&["patterns", "options", "reads", "swapscan", "seqkit", "reads written"]);
    for options in ["-m 0", "-m 1"] {
        compare(1, options, ALL_READS, "fq");
        compare(1000, options, FEW_READS, "fq");
        let [ours] = medians([&ours(1000, options, ALL_READS, "fq")]);
        report(1000, options, ALL_READS, [seconds(ours), "not run".into()], "fq");
    }
    compare(1, "-v", ALL_READS, "fq.gz");
}

fn ours(patterns: usize, options: &str, reads: usize, ending: &str) -> String {
    format!("\"$SWAPSCAN\" grep -q -k 0 {} -o ours.{ending}", shared(patterns, options, reads))
}

/// The arguments that both tools spell alike.
fn shared(patterns: usize, options: &str, reads: usize) -> String {
    format!("-j 2 {options} -f {patterns}.txt {reads}.fq.gz")
}

fn compare(patterns: usize, options: &str, reads: usize, ending: &str) {
    let arguments = shared(patterns, options, reads);
    let theirs = format!("seqkit grep --quiet -s {arguments} -o theirs.{ending}");
    let runs = medians([&ours(patterns, options, reads, ending), &theirs]);
    shell(&format!("cmp <(gzip -dcf ours.{ending}) <(gzip -dcf theirs.{ending})"));
    report(patterns, options, reads, runs.map(seconds), ending);
}

fn report(patterns: usize, options: &str, reads: usize, times: [String; 2], ending: &str) {
    shell(&format!("gzip -dcf ours.{ending} | wc -l > lines"));
    let lines: usize = fs::read_to_string("lines").unwrap().trim().parse().unwrap();
    let case = [patterns.to_string(), format!("`{options} -o x.{ending}`"), reads.to_string()];
    row(case.into_iter().chain(times).chain([(lines / 4).to_string()]));
}

fn seconds(run: Run) -> String {
    format!("{:.2} ({:.2})", run.seconds, run.cpu_seconds)
}

/// Windows of the genome, with names and binned qualities like those of an Illumina run.
fn write_reads(genome: &Text, reads: usize, rng: &mut fastrand::Rng) {
    let mut file = BufWriter::new(File::create(format!("{reads}.fq")).unwrap());
    for number in 0..reads {
        let letters = genome.window(rng, READ_LENGTH).escape_ascii();
        let quality = |_| if rng.usize(..10) == 0 { [':', ',', '#'][rng.usize(..3)] } else { 'F' };
        let qualities: String = (0..READ_LENGTH).map(quality).collect();
        writeln!(file, "@SIM:1:FLOWCELL:1:1101:{number} 1:N:0:1\n{letters}\n+\n{qualities}")
            .unwrap();
    }
    file.flush().unwrap();
    shell(&format!("gzip -1 --force {reads}.fq"));
}
