//! Other tools on the problem that they share with swapscan: every hit with mismatches, and no swap.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap};
use std::fs;

use crate::batches::{Batch, Kind};
use crate::inputs::{BASES, Inputs, Text};
use crate::markdown::{count, figure, header, row};
use crate::measure::{is_installed, machine, once, patiently};
use crate::scan::scan;
use crate::settings::SETTINGS;
use crate::table::{GUIDES, LIBRARY, WORN};
use crate::tools::{Hit, Problem, Tool};

/// What the slow tools search.
const SLICE: usize = 5_000_000;

#[derive(Clone, Copy, Debug)]
enum Extent {
    Whole,
    Slice,
}

const PEPTIDES: Batch = Batch::new(Kind::Peptides, 2000, 9).up_to(14);

/// With the mismatches that are allowed.
const CONTESTS: [(Tool, Batch, usize, Extent); 13] = [
    (Tool::Bowtie, GUIDES, 1, Extent::Whole),
    (Tool::Bowtie, GUIDES, 3, Extent::Whole),
    (Tool::Bowtie, WORN, 3, Extent::Whole),
    (Tool::Bowtie, LIBRARY, 1, Extent::Whole),
    (Tool::Bowtie, LIBRARY, 3, Extent::Whole),
    (Tool::Razers, GUIDES, 3, Extent::Slice),
    (Tool::Razers, WORN, 3, Extent::Whole),
    (Tool::Seqkit, GUIDES, 0, Extent::Slice),
    (Tool::Seqkit, GUIDES, 1, Extent::Slice),
    (Tool::Seqkit, GUIDES, 2, Extent::Slice),
    (Tool::Sassy, GUIDES, 3, Extent::Slice),
    (Tool::Pepmatch, PEPTIDES, 1, Extent::Whole),
    (Tool::Pepmatch, PEPTIDES, 2, Extent::Whole),
];

pub fn run(inputs: &Inputs) {
    header(&[
        "peer",
        "batch",
        "`-m`",
        "text",
        "its index, CPU s",
        "its seconds",
        "swapscan's",
        "peer / swapscan",
        "rows",
    ]);
    let slice = LazyCell::new(|| inputs.slice(SLICE));
    let mut missing = BTreeSet::new();
    for (tool, batch, mismatches, extent) in CONTESTS {
        let program = tool.program();
        if !SETTINGS.selects(&[program.into(), batch.label(), mismatches.to_string()]) {
            continue;
        }
        if !is_installed(program) {
            missing.insert(program);
            continue;
        }
        let text = match extent {
            Extent::Whole => batch.text(inputs),
            Extent::Slice => &slice,
        };
        let file = batch.file(inputs);
        let problem = Problem { batch: &file, length: batch.longest(), mismatches, text };
        let case = [program.into(), file.label.clone(), mismatches.to_string(), text.label()];
        row(case.into_iter().chain(contest(tool, &problem)));
    }
    println!("\n{}", machine());
    for program in missing {
        println!("**{program} is not installed, and was not measured.**");
    }
}

fn contest(tool: Tool, problem: &Problem) -> [String; 5] {
    let alphabet = if tool == Tool::Pepmatch { "protein" } else { "dna" };
    let options = format!("--alphabet {alphabet} -k 0 -m {}", problem.mismatches);
    let scan = format!("{} {} > ours.bed", scan(problem.batch, &options), problem.text.plain());
    let ours = patiently(&scan).unwrap_or_else(|| once(&scan)).seconds;

    let index = tool.index(problem.text);
    let theirs = patiently(&tool.command(problem, index.as_ref()));
    let (bound, seconds) = theirs.map_or(("> ", SETTINGS.patience as f64), |run| ("", run.seconds));
    [
        index.map_or("none".into(), |index| figure(index.cpu_seconds)),
        format!("{bound}{}", figure(seconds)),
        figure(ours),
        format!("{bound}{}", figure(seconds / ours)),
        if theirs.is_some() { compare_rows(tool, problem) } else { "not compared: stopped".into() },
    ]
}

/// Fails unless the last rows of swapscan and of the tool are the same.
fn compare_rows(tool: Tool, problem: &Problem) -> String {
    let [ours, theirs] = ["ours.bed", "theirs.tsv"].map(|file| fs::read_to_string(file).unwrap());
    let Some(theirs) = tool.hits(&theirs) else { return "not compared: it allows gaps".into() };
    let ours = ours.lines().map(|line| Hit::from_bed(&Vec::from_iter(line.split('\t'))));
    let (mut ours, theirs) = (BTreeSet::from_iter(ours), BTreeSet::from_iter(theirs));
    let all = ours.len();
    if tool == Tool::Bowtie {
        drop_gaps(&mut ours, problem.text, problem.length);
    }
    assert!(
        ours == theirs,
        "{} and swapscan disagree; see ours.bed and theirs.tsv in {}\nonly ours: {:?}\nonly theirs: {:?}",
        tool.program(),
        SETTINGS.folder.display(),
        Vec::from_iter(ours.difference(&theirs).take(5)),
        Vec::from_iter(theirs.difference(&ours).take(5)),
    );
    match all - ours.len() {
        0 => format!("{} equal", count(all)),
        skipped => format!("{} equal; it skips {} with an N", count(ours.len()), count(skipped)),
    }
}

fn drop_gaps(hits: &mut BTreeSet<Hit>, text: &Text, length: usize) {
    let records: HashMap<&str, &[u8]> =
        text.records.iter().map(|(name, letters)| (&**name, &**letters)).collect();
    let window = |hit: &Hit| &records[hit.record][hit.start..][..length];
    hits.retain(|hit| window(hit).iter().all(|letter| BASES.contains(letter)));
}
