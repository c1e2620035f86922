//! The tables of `docs/performance.md`: `cargo bench --bench genome -- --help`.
//!
//! It needs Linux, and the programs that the method in that page lists.

// What is measured, and how.
mod batches;
mod inputs;
mod least_squares;
mod markdown;
mod measure;
#[path = "../../tests/support/oracle.rs"]
mod oracle;
mod plot;
mod scan;
mod settings;
mod tools;

// The sections.
mod engines;
mod grep;
mod peers;
mod prices;
mod scaling;
mod sweep;
mod table;

use std::time::Instant;

use inputs::Inputs;
use settings::SETTINGS;

type Section = (&'static str, fn(&Inputs));

const SECTIONS: [Section; 9] = [
    ("table", table::run),
    ("peers", peers::run),
    ("sweep", sweep::run),
    ("prices", prices::run),
    ("scaling", scaling::cpus_and_length),
    ("stages", scaling::serial_stages),
    ("shards", scaling::shards),
    ("engines", engines::run),
    ("grep", grep::run),
];

fn main() {
    let (asked, names) = (&SETTINGS.sections, SECTIONS.map(|(name, _)| name));
    assert!(asked.iter().all(|name| names.contains(&&**name)), "the sections are {names:?}");
    let batches = Vec::from_iter(table::WORKLOADS.iter().filter_map(|(batch, _)| batch.name));
    let is_known = |(name, _): &(String, _)| batches.contains(&&**name);
    assert!(SETTINGS.batch.iter().all(is_known), "the batches are {batches:?}");

    let inputs = Inputs::prepare();
    for (name, section) in SECTIONS {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            let started = Instant::now();
            println!("\n## {name}");
            section(&inputs);
            eprintln!("\n{name} took {} s", started.elapsed().as_secs());
        }
    }
}
