//! How a scan grows with CPUs, with the genome and with shards, and what its serial threads cost.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use swapscan::{Columns, Format, Job, Options, Patterns, Scanner, Task};

use crate::inputs::Inputs;
use crate::markdown::{header, row};
use crate::measure::{medians, shell};
use crate::scan::scan;
use crate::table::{GUIDES, KMERS, PANEL};

pub fn cpus_and_length(inputs: &Inputs) {
    let genome = inputs.genome.plain();
    shell(&format!(
        "for n in {{0..9}}; do sed \"s/^>/>$n/\" {genome}; done | igzip > tenfold.fa.gz"
    ));
    shell(&format!("igzip < {genome} > single.fa.gz"));
    header(&["batch", "1 CPU / 2 CPUs", "10 genomes / 1", "peak MB, 1 genome", "10 genomes"]);
    for (batch, options) in [(KMERS, "-k 2"), (GUIDES, "-k 2"), (PANEL, "-k 1")] {
        let file = batch.file(inputs);
        let scan = scan(&file, options);
        let alone = format!("taskset -c 0 {} single.fa.gz", scan.replace("-j 2", "-j 1"));
        let [both, tenfold] =
            ["single", "tenfold"].map(|name| format!("taskset -c 0,1 {scan} {name}.fa.gz"));
        let [alone, both, tenfold] = medians([&alone, &both, &tenfold]);
        row([
            file.label,
            format!("{:.2}", alone.seconds / both.seconds),
            format!("{:.1}", tenfold.seconds / both.seconds),
            format!("{:.0}", both.megabytes),
            format!("{:.0}", tenfold.megabytes),
        ]);
    }
}

pub fn shards(inputs: &Inputs) {
    let genome = inputs.genome.plain();
    const SHARDS: usize = 8;
    write_blocks(&genome);
    shell("samtools faidx blocks.fa.gz; printf '>a\\nA\\n' > tiny.fa");
    header(&["batch", "input", "CPU s, whole", "8 shards", "8 set-ups", "ratio, set-up aside"]);
    for (batch, options, input) in [
        (KMERS, "-k 2", "blocks.fa.gz"),
        (KMERS, "-k 2", "genome.fa.gz"),
        (PANEL, "-k 1", "blocks.fa.gz"),
    ] {
        let file = batch.file(inputs);
        let scan = scan(&file, options);
        let [sharded, set_ups] = [input, "tiny.fa"].map(|input| {
            let each = format!("{scan} {input} --shard $shard/{SHARDS} -o $shard.part");
            format!("bash -ec 'for shard in {{1..{SHARDS}}}; do {each}; done'")
        });
        let runs = medians([&format!("{scan} {input}"), &sharded, &set_ups]);
        let [whole, sharded, set_ups] = runs.map(|run| run.cpu_seconds);
        let ratio = (sharded - set_ups) / (whole - set_ups / SHARDS as f64);
        let figures = [whole, sharded, set_ups, ratio].map(|figure| format!("{figure:.2}"));
        row([file.label, input.into()].into_iter().chain(figures));
    }
}

fn write_blocks(genome: &str) {
    shell(&format!("bgzip -@ 2 < {genome} > blocks.fa.gz"));
}

/// Each thread's own CPU time, which does not depend on how many run beside it.
pub fn serial_stages(inputs: &Inputs) {
    let genome = inputs.genome.plain();
    write_blocks(&genome);
    let mut patterns = Patterns::default();
    patterns.read(GUIDES.file(inputs).path, &Columns::default()).unwrap();
    let mut options = Options::default();
    (options.max_swaps, options.threads) = (2, 2);
    let scanner = Scanner::new(patterns, options).unwrap();
    scanner.find(b"");

    header(&["input", "reader, M letters/s", "merger, M letters/s", "one worker", "workers fed"]);
    for input in ["genome.fa.gz", "blocks.fa.gz", "genome.fa"] {
        let mut job = Job::new([input; 5], Task::Scan(Format::Bed));
        job.output.path = Some("/dev/null".into());
        let (mut by_name, mut notices) = (BTreeMap::new(), 0);
        // Threads vanish when they end, so they are looked at as the run goes.
        let mut looking = 0.0;
        let before = cpu_seconds(Path::new("/proc/thread-self")).unwrap();
        let look = |_| {
            notices += 1;
            if notices % 4 == 0 {
                looking += note_threads(&mut by_name);
            }
        };
        let millions = scanner.run(&job, look).unwrap().letters as f64 / 1e6;
        let merger = cpu_seconds(Path::new("/proc/thread-self")).unwrap() - before - looking;
        let total = |role| by_name.iter().filter(move |(name, _)| name.starts_with(role));
        let [reader, workers] =
            ["reader", "worker"].map(|role| total(role).map(|(_, s)| s).sum::<f64>());
        assert!(reader > 0.0, "the reader ended before it was seen; take a larger genome");
        let figures = [millions / reader, millions / merger, millions / workers, workers / reader];
        row([input.into()].into_iter().chain(figures.map(|figure| format!("{figure:.0}"))));
    }
}

/// Notes the CPU time of each thread by its name, and returns the seconds that this took.
fn note_threads(by_name: &mut BTreeMap<String, f64>) -> f64 {
    let started = std::time::Instant::now();
    for thread in fs::read_dir("/proc/self/task").unwrap().flatten() {
        let name = fs::read_to_string(thread.path().join("comm")).ok();
        by_name.extend(name.zip(cpu_seconds(&thread.path())));
    }
    started.elapsed().as_secs_f64()
}

fn cpu_seconds(thread: &Path) -> Option<f64> {
    let statistics = fs::read_to_string(thread.join("schedstat")).ok()?;
    Some(statistics.split(' ').next()?.parse::<f64>().ok()? / 1e9)
}
