//! Looks for cliffs: points that are far slower than their neighbours, and not for their hits.

use std::cell::LazyCell;
use std::collections::HashMap;

use crate::batches::Batch;
use crate::batches::Kind::{Degenerate, Peptides, Swapped, Unique};
use crate::inputs::Inputs;
use crate::markdown::{count, figure, header, row};
use crate::measure::{gunzip, machine, medians, patiently, shell};
use crate::plot::{self, Curve};
use crate::scan::{self, Plan};
use crate::settings::SETTINGS;
use crate::table::{GUIDES, LIBRARY, PANEL};

const LENGTHS: [usize; 7] = [16, 20, 32, 50, 100, 400, 2000];

/// The panels of the plot.
const BY_LENGTH: [(&str, &[&str]); 2] = [
    ("Lengths, with swaps", &["-k 0", "-k 1", "-k 2", "-k 4", "-k any"]),
    ("Lengths, with mismatches", &["-k 0 -m 1", "-k 0 -m 3", "-k 1 -m 1", "-k 1 -m 2"]),
];

pub fn run(inputs: &Inputs) {
    let sweep = &mut Sweep { inputs, heading: "", is_open: false, gzip_seconds: HashMap::new() };
    lengths(sweep);
    iupac_letters(sweep);
    proteins(sweep);
    batch_sizes(sweep);
    odd_patterns(sweep);
    small_genome(sweep);
    other_texts(sweep);
    println!("\n{}", machine());
}

fn lengths(sweep: &mut Sweep) {
    let panels = BY_LENGTH.map(|(heading, searches)| {
        sweep.begin(heading);
        let curve = |&options: &&'static str| {
            let point = |length| {
                Some((length as f64, sweep.point(Batch::new(Swapped, 1000, length), options)?))
            };
            Curve { label: options, points: LENGTHS.into_iter().filter_map(point).collect() }
        };
        Vec::from_iter(searches.iter().map(curve))
    });
    if panels.iter().flatten().all(|curve| !curve.points.is_empty()) {
        plot::draw("sweep.svg", &panels).unwrap();
        println!("\nThe plot is {}", SETTINGS.folder.join("sweep.svg").display());
    } else {
        eprintln!("\nNo plot is drawn, since not every curve was measured.");
    }
}

fn iupac_letters(sweep: &mut Sweep) {
    sweep.begin("IUPAC letters");
    for options in ["-k 1", "-k 0 -m 2"] {
        for sets in [1, 2, 4, 8] {
            sweep.point(Batch::new(Degenerate(sets), 200, 24), options);
        }
    }
    sweep.point(Batch::new(Degenerate(20), 200, 100), "-k 2");
}

fn proteins(sweep: &mut Sweep) {
    sweep.begin("Proteins");
    for options in ["--alphabet peptide -k 1", "--alphabet protein -k 0 -m 1"] {
        for count in [1000, 10_000, 100_000] {
            sweep.point(Batch::new(Peptides, count, 8).up_to(25), options);
        }
    }
    for options in ["-k 2", "-k any", "-k 1 -m 1"] {
        let options = format!("--alphabet peptide {options}");
        sweep.point(Batch::new(Peptides, 10_000, 8).up_to(25), &options);
    }
    sweep.point(Batch::new(Peptides, 1000, 100), "--alphabet protein -k 2 -m 5");
}

fn batch_sizes(sweep: &mut Sweep) {
    sweep.begin("Batch sizes");
    for (length, options) in [(20, "-k 1"), (20, "-k 0 -m 1"), (100, "-k 2")] {
        for count in [100, 10_000, 100_000, 1_000_000] {
            // Preparing more letters than that is all that the point would measure.
            if count * length <= 20_000_000 {
                sweep.point(Batch::new(Unique, count, length), options);
            }
        }
    }
}

fn odd_patterns(sweep: &mut Sweep) {
    sweep.begin("One odd pattern");
    for (batch, options) in [(PANEL, "-k 1"), (Batch::new(Unique, 10_000, 20), "-k 0 -m 2")] {
        sweep.point(batch, options);
        for odd in ["GATTACAGGCAT", "GCATTAGCGATGACCTAGCANGG", "ACGTNNNGCATTAGCNNNAC"] {
            sweep.point(batch, &format!("{options} -p {odd}"));
        }
    }
    for options in ["-k 2", "-k any"] {
        sweep.point(Batch::new(Swapped, 1000, 15).up_to(2000), options);
    }
}

fn small_genome(sweep: &mut Sweep) {
    sweep.begin("Small genomes");
    let inputs = sweep.inputs;
    for (length, label) in [(30_000, "30 kbp"), (5_000_000, "5 Mbp")] {
        let file = LazyCell::new(|| inputs.slice(length).packed());
        let searches =
            [(GUIDES, "-k 2"), (GUIDES, "-k 1 -m 1"), (LIBRARY, "-k 1"), (LIBRARY, "-k 0 -m 3")];
        for (batch, options) in searches {
            sweep.point_on(batch, options, label, || String::clone(&file));
        }
    }
}

fn other_texts(sweep: &mut Sweep) {
    sweep.begin("Other texts");
    sweep.point_on(GUIDES, "-k 2", "AT-rich, 23 Mbp", || Inputs::example("genome_1.fa.gz"));
    sweep.point_on(GUIDES, "-k 2", "11,239 contigs", || Inputs::example("contigs.fa.gz"));
    sweep.point_on(GUIDES, "-k 2", "a million reads", || {
        let reads = Inputs::example("gen1l75i300e0_1.fq.gz");
        shell(&format!("for _ in {{1..100}}; do cat {reads}; done > reads.fq.gz"));
        "reads.fq.gz".into()
    });
}

/// Prints a table under each heading that has a selected point.
struct Sweep<'a> {
    inputs: &'a Inputs,
    heading: &'static str,
    is_open: bool,
    /// By file. It is measured again for each table, since a machine's speed drifts.
    gzip_seconds: HashMap<String, f64>,
}

impl Sweep<'_> {
    fn begin(&mut self, heading: &'static str) {
        (self.heading, self.is_open) = (heading, false);
        self.gzip_seconds.clear();
    }

    /// Measures a batch on the text that it was cut from.
    fn point(&mut self, batch: Batch, options: &str) -> Option<f64> {
        let (inputs, text) =
            (self.inputs, if batch.kind == Peptides { "proteome" } else { "genome" });
        self.point_on(batch, options, text, || batch.text(inputs).packed())
    }

    /// The time as a multiple of gzip's, unless the point is not selected or had to be stopped.
    fn point_on(
        &mut self,
        batch: Batch,
        options: &str,
        text: &str,
        make_input: impl FnOnce() -> String,
    ) -> Option<f64> {
        if !SETTINGS.selects(&[self.heading.into(), batch.label(), options.into(), text.into()]) {
            return None;
        }
        if !std::mem::replace(&mut self.is_open, true) {
            println!("\n### {}", self.heading);
            header(&[
                "batch",
                "options",
                "text",
                "× `gzip -dc`",
                "seconds",
                "peak MB",
                "hits",
                "plan",
            ]);
        }
        let (file, input) = (batch.file(self.inputs), make_input());
        let gzip = self.gzip_seconds.entry(input.clone());
        let gzip = *gzip.or_insert_with(|| medians([&gunzip(&input)])[0].seconds);
        let run = patiently(&scan::observed(&file, options, &input));
        let figures = match run {
            Some(run) => [
                figure(run.seconds / gzip),
                figure(run.seconds),
                format!("{:.0}", run.megabytes),
                count(scan::hits()),
            ],
            None => {
                let limit = SETTINGS.patience as f64;
                [format!("> {}", figure(limit / gzip)), format!("> {limit}"), "".into(), "".into()]
            }
        };
        let case = [file.label, format!("`{options}`"), text.into()];
        row(case.into_iter().chain(figures).chain([Plan::last().label()]));
        run.map(|run| run.seconds / gzip)
    }
}
