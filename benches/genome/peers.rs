//! Other tools on the same batches. seqkit finds exact matches and sassy those within k edits, so
//! neither does swapscan's job. sassy takes N for a wildcard, so all get the genome without gaps.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::inputs::{Genome, WORKLOADS};
use crate::measure::{against_gzip, header, once, row, shell};

const PATIENCE_SECONDS: u32 = 60;

pub fn run(genome: &Genome) {
    shell(
        "command -v sassy || [ -x peers/bin/sassy ] \
         || RUSTFLAGS='-C target-cpu=native' cargo install --quiet --root peers sassy@0.3.0",
    );
    let lines = genome.bases.chunks(70).collect::<Vec<_>>().join(&b'\n');
    fs::write("gapless.fa", [b">gapless\n", &lines[..], b"\n"].concat()).unwrap();
    shell("gzip --force gapless.fa");

    header(&[
        "batch",
        "k",
        "swapscan",
        "seqkit",
        "seqkit -F",
        "sassy",
        "exact hits equal seqkit's",
    ]);
    let mut seconds_by_command = BTreeMap::new();
    for workload in WORKLOADS {
        let scan = format!("{} gapless.fa.gz", genome.scan(workload));
        let (ours, gzip) = against_gzip(&scan, "gapless.fa.gz", 3);
        let (batch, edits) = (genome.batch(workload), workload.k.parse().unwrap_or(2));
        let commands = [
            format!("seqkit locate -j 2 -i --bed -f {batch} gapless.fa.gz"),
            format!("seqkit locate -j 2 -i --bed -f {batch} gapless.fa.gz -F"),
            format!("sassy search -j 2 -a dna -k {edits} -f {batch} gapless.fa.gz"),
        ];
        let seconds = commands.map(|command| {
            *seconds_by_command.entry(command).or_insert_with_key(|command| {
                let seconds = patiently(command);
                if seconds.is_some() && command.starts_with("seqkit") {
                    shell(&format!(
                        "\"$SWAPSCAN\" scan -q -k 0 -f {batch} gapless.fa.gz | sort > ours"
                    ));
                    shell("sort theirs | cmp - ours");
                }
                seconds
            })
        });
        let ratios = seconds.map(|seconds| match seconds {
            Some(seconds) => format!("{:.1}", seconds / gzip),
            None => format!("> {:.0}", f64::from(PATIENCE_SECONDS) / gzip),
        });
        let compared = if seconds[0].or(seconds[1]).is_some() { "yes" } else { "not compared" };
        let first = [workload.label(), workload.k.into(), format!("{:.2}", ours.seconds / gzip)];
        row(first.into_iter().chain(ratios).chain([compared.into()]));
    }
}

/// Runs a command with its output in `theirs`. `None` if it had to be stopped.
fn patiently(command: &str) -> Option<f64> {
    shell("rm -f stopped");
    let limited =
        format!("PATH=$PATH:peers/bin timeout {PATIENCE_SECONDS} {command} > theirs 2> log");
    let run = once(&format!("bash -ec '{limited} || {{ [ $? = 124 ]; touch stopped; }}'"));
    (!Path::new("stopped").exists()).then_some(run.seconds)
}
