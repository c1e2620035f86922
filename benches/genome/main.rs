//! The tables of `docs/performance.md`: `cargo bench --bench genome [-- SECTION...]`.
//!
//! It needs Linux and Debian's `isal`, `samtools`, `seqkit`, `tabix` and `time`. It fetches a
//! genome unless `SWAPSCAN_GENOME` names a gzipped one, and builds sassy unless it is on the path.

mod engines;
mod grep;
mod inputs;
mod measure;
#[path = "../../tests/support/oracle.rs"]
mod oracle;
mod peers;
mod scaling;
mod sweep;

use inputs::{Genome, WORKLOADS};
use measure::{against_gzip, header, row};

type Section = (&'static str, fn(&Genome));

const SECTIONS: [Section; 8] = [
    ("table", table),
    ("sweep", sweep::run),
    ("scaling", scaling::cpus_and_length),
    ("stages", scaling::serial_stages),
    ("shards", scaling::shards),
    ("engines", engines::run),
    ("peers", peers::run),
    ("grep", grep::run),
];

fn main() {
    let asked: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let names = SECTIONS.map(|(name, _)| name);
    assert!(asked.iter().all(|name| names.contains(&&**name)), "the sections are {names:?}");
    let genome = Genome::prepare();
    for (name, section) in SECTIONS {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            println!("\n## {name}");
            section(&genome);
        }
    }
}

fn table(genome: &Genome) {
    let (floor, gzip) = against_gzip("igzip -dc genome.fa.gz", "genome.fa.gz", 5);
    println!("\ngzip -dc: {gzip:.2} s; igzip -dc: {:.2} of that", floor.seconds / gzip);
    header(&["batch", "k", "best vectors", "AVX2", "portable", "peak MB"]);
    for workload in WORKLOADS {
        let scan = genome.scan(workload);
        let runs = ["best", "avx2", "portable"].map(|simd| {
            against_gzip(&format!("{scan} --simd {simd} genome.fa.gz"), "genome.fa.gz", 5)
        });
        let ratios = runs.map(|(run, gzip)| format!("{:.2}", run.seconds / gzip));
        let memory = format!("{:.0}", runs[0].0.megabytes);
        row([workload.label(), workload.k.into()].into_iter().chain(ratios).chain([memory]));
    }
}
