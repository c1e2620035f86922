//! The workloads that swapscan is judged by.

use std::collections::BTreeMap;

use crate::batches::Batch;
use crate::batches::Kind::{Degenerate, Peptides, Satellites, Swapped, Unique, Worn};
use crate::inputs::Inputs;
use crate::markdown::{count, figure, header, row};
use crate::measure::{gunzip, machine, medians};
use crate::scan;
use crate::settings::SETTINGS;

pub const KMERS: Batch = Batch::new(Swapped, 1000, 32).named("kmers");
pub const PANEL: Batch = Batch::new(Swapped, 10_000, 60).named("panel");
pub const GUIDES: Batch = Batch::new(Swapped, 1000, 20).named("guides");
pub const LIBRARY: Batch = Batch::new(Unique, 77_441, 20).named("library");
pub const WORN: Batch = Batch::new(Worn, 1000, 100).named("worn");
const PEPTIDES: Batch = Batch::new(Peptides, 16_553, 7).up_to(15).named("peptides");

pub const WORKLOADS: [(Batch, &str); 19] = [
    (Batch::new(Swapped, 1, 32).named("one"), "-k 2"),
    (Batch::new(Swapped, 1000, 100).named("probes"), "-k 2"),
    (KMERS, "-k 2"),
    (Batch::new(Swapped, 1000, 80).up_to(200).named("mixed"), "-k 2"),
    (PANEL, "-k 1"),
    (Batch::new(Swapped, 1000, 18).up_to(30).named("primers"), "-k 1"),
    (Batch::new(Degenerate(4), 200, 18).up_to(25).named("degenerate"), "-k 1"),
    (GUIDES, "-k 2"),
    (GUIDES, "-k any"),
    (GUIDES, "-k 0 -m 3"),
    (GUIDES, "-k 0 -m 4 --suffix NGG"),
    (GUIDES, "-k 1 -m 1"),
    (LIBRARY, "-k 0 -m 3"),
    (LIBRARY, "-k 1"),
    (LIBRARY, "-k 2"),
    (WORN, "-k 1 -m 3"),
    (Batch::new(Satellites, 10, 171).named("satellites"), "-k 1 -m 17"),
    (PEPTIDES, "--alphabet peptide -k 1 --max-span 3"),
    (PEPTIDES, "--alphabet peptide -k 1"),
];

pub fn run(inputs: &Inputs) {
    header(&["batch", "options", "× `gzip -dc`", "seconds", "peak MB", "hits"]);
    let mut gzip_by_text: BTreeMap<String, Vec<f64>> = BTreeMap::new();
    for (batch, options) in WORKLOADS {
        if !SETTINGS.selects(&[batch.label(), options.into()]) {
            continue;
        }
        let (file, text) = (batch.file(inputs), batch.text(inputs));
        let scan = scan::observed(&file, options, &text.packed());
        let [gzip, run] = medians([&gunzip(&text.packed()), &scan]);
        gzip_by_text.entry(text.label()).or_default().push(gzip.seconds);
        row([
            file.label,
            format!("`{options}`"),
            figure(run.seconds / gzip.seconds),
            figure(run.seconds),
            format!("{:.0}", run.megabytes),
            count(scan::hits()),
        ]);
    }
    println!("\n{}", machine());
    for (text, mut seconds) in gzip_by_text {
        seconds.sort_by(f64::total_cmp);
        println!("`gzip -dc` takes {} s for the {text}.", figure(seconds[seconds.len() / 2]));
    }
}
