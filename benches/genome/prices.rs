//! Fits the prices of the plan's steps to this CPU.
//!
//! A run's CPU time should be the sum of its steps, each times its price. `--show-plan` says how
//! many steps are expected, so each run gives an equation in the prices. It is divided by the
//! measured time, which makes the errors relative.

use std::fs;

use crate::batches::Kind::{Degenerate, Peptides, Satellites, Swapped, Unique, Worn};
use crate::batches::{Batch, BatchFile};
use crate::inputs::{Inputs, Text};
use crate::least_squares::{Equation, solve};
use crate::markdown::{figure, header, row};
use crate::measure::{machine, patiently};
use crate::scan::{self, Plan};
use crate::settings::SETTINGS;

/// A long text tells the prices of scanning, and a short one those of the set-up.
const SLICES: [usize; 2] = [20_000_000, 1_000_000];

/// What every run pays for, whatever its plan. They are fitted too, so that no step bears them.
const OVERHEADS: [&str; 5] = ["a run", "a letter read", "a pattern", "a pattern's letter", "a hit"];

/// Doubling a price counts as much as this relative error in one run. That decides between steps
/// which always come together, and keeps a price that the runs say little about.
const INERTIA: f64 = 0.1;

const SEARCHES: &[(Batch, &[&str])] = &[
    // The first of these costs little more than reading, which tells that apart from the steps.
    (Batch::new(Swapped, 10, 200), &["-k 0", "-k 2", "-k 4"]),
    (Batch::new(Swapped, 1, 32), &["-k 2", "-k 1 -m 2"]),
    (Batch::new(Unique, 100, 20), &["-k 1", "-k 0 -m 4", "-k 2 -m 1"]),
    (Batch::new(Unique, 1000, 20), &["-k 0", "-k 2", "-k any", "-k 0 -m 3", "-k 1 -m 1"]),
    (Batch::new(Unique, 10_000, 20), &["-k 1", "-k 2", "-k 0 -m 2"]),
    (Batch::new(Unique, 50_000, 20), &["-k 0", "-k 1", "-k 0 -m 3"]),
    (Batch::new(Swapped, 1000, 18).up_to(30), &["-k 1", "-k 2", "-k 0 -m 2"]),
    (Batch::new(Swapped, 1000, 32), &["-k 2", "-k 1 -m 1"]),
    (Batch::new(Swapped, 10_000, 60), &["-k 1", "-k 3"]),
    (Batch::new(Swapped, 1000, 80).up_to(200), &["-k 2", "-k any"]),
    (Batch::new(Swapped, 300, 1000), &["-k 2", "-k any"]),
    (Batch::new(Degenerate(4), 200, 18).up_to(25), &["-k 1", "-k 0 -m 2"]),
    (Batch::new(Degenerate(12), 100, 60), &["-k 1"]),
    (Batch::new(Worn, 1000, 100), &["-k 0 -m 5", "-k 1 -m 3", "-k 2 -m 3"]),
    (Batch::new(Worn, 100, 50), &["-k 1 -m 4"]),
    (Batch::new(Satellites, 10, 171), &["-k 1 -m 17", "-k 0 -m 30"]),
    (
        Batch::new(Peptides, 10_000, 8).up_to(14),
        &["--alphabet peptide -k 1", "--alphabet peptide -k 1 --max-span 3"],
    ),
    (
        Batch::new(Peptides, 1000, 12).up_to(25),
        &["--alphabet protein -k 2", "--alphabet protein -k 0 -m 2"],
    ),
];

/// A line of the table of prices, with the comment above it.
struct Step {
    comment: String,
    name: String,
    price: f64,
}

impl Step {
    fn is_set_up(&self) -> bool {
        self.comment.contains("Set-up")
    }
}

struct Sample {
    cells: [String; 4],
    nanoseconds: f64,
    /// How often each step was done, and then each overhead.
    times: Vec<f64>,
}

pub fn run(inputs: &Inputs) {
    let steps = read_steps();
    let slices = SLICES.map(|length| inputs.slice(length));
    let mut samples = Vec::new();
    for &(batch, searches) in SEARCHES {
        let file = batch.file(inputs);
        let texts =
            if batch.kind == Peptides { vec![&*inputs.proteome] } else { Vec::from_iter(&slices) };
        for options in searches {
            samples.extend(texts.iter().filter_map(|text| sample(&steps, &file, options, text)));
        }
    }
    let prices = fit(&steps, &samples);
    print_errors(&samples, &prices);
    print_prices(&steps, &samples, &prices);
}

fn read_steps() -> Vec<Step> {
    let source = fs::read_to_string(&SETTINGS.prices).expect("--prices must name a file");
    let table = source.lines().skip_while(|&line| line != "steps! {").skip(1);
    let (mut steps, mut comment) = (Vec::new(), String::new());
    for line in table.take_while(|&line| line != "}") {
        match line.trim().split_once(" = ").filter(|(name, _)| !name.starts_with("//")) {
            Some((name, price)) => steps.push(Step {
                comment: std::mem::take(&mut comment),
                name: name.into(),
                price: price.trim_end_matches(',').parse().unwrap(),
            }),
            None => comment += &format!("{line}\n"),
        }
    }
    assert!(steps.iter().any(Step::is_set_up), "no step's comment says Set-up");
    steps
}

fn sample(steps: &[Step], batch: &BatchFile, options: &str, text: &Text) -> Option<Sample> {
    let Some(run) = patiently(&scan::observed(batch, options, &text.packed())) else {
        println!("Stopped, and left out: {} `{options}` on {}.", batch.label, text.label());
        return None;
    };
    let (plan, letters) = (Plan::last(), text.letters.len());
    for name in plan.steps.keys() {
        assert!(steps.iter().any(|step| step.name == *name), "the prices lack the binary's {name}");
    }
    // The plan guessed the letters from the size of the file.
    let guessed = plan.letters.expect("the plan must say over how many letters set-up is spread");
    let times = |step: &Step| {
        let letters = if step.is_set_up() { guessed } else { letters as f64 };
        plan.steps.get(&step.name).map_or(0.0, |times| times * letters)
    };
    let overheads: [_; OVERHEADS.len()] = [1, letters, batch.patterns, batch.letters, scan::hits()];
    Some(Sample {
        cells: [batch.label.clone(), format!("`{options}`"), text.label(), plan.label()],
        nanoseconds: run.cpu_seconds * 1e9,
        times: steps.iter().map(times).chain(overheads.map(|times| times as f64)).collect(),
    })
}

/// The price of each step, and then of each overhead.
fn fit(steps: &[Step], samples: &[Sample]) -> Vec<f64> {
    let measured = samples.iter().map(|sample| Equation {
        terms: sample.times.iter().map(|times| times / sample.nanoseconds).collect(),
        total: 1.0,
    });
    let as_before = steps.iter().enumerate().map(|(place, step)| {
        let mut terms = vec![0.0; steps.len() + OVERHEADS.len()];
        terms[place] = INERTIA / step.price;
        Equation { terms, total: INERTIA }
    });
    solve(&Vec::from_iter(measured.chain(as_before)))
}

/// A run that is far from its fit shows a fault of the estimates, which no price can mend.
fn print_errors(samples: &[Sample], prices: &[f64]) {
    header(&["batch", "options", "text", "plan", "CPU seconds", "fitted / measured"]);
    let mut errors = Vec::new();
    for sample in samples {
        let fitted: f64 = sample.times.iter().zip(prices).map(|(times, price)| times * price).sum();
        let figures = [sample.nanoseconds / 1e9, fitted / sample.nanoseconds];
        row(sample.cells.clone().into_iter().chain(figures.map(figure)));
        errors.push((fitted / sample.nanoseconds - 1.0).abs());
    }
    errors.sort_by(f64::total_cmp);
    println!("\nThe median error is {:.0}%. {}", 100.0 * errors[errors.len() / 2], machine());
}

fn print_prices(steps: &[Step], samples: &[Sample], prices: &[f64]) {
    header(&["step", "ns before", "fitted", "runs that take it", "its greatest share of a run"]);
    let before = steps.iter().map(|step| (&*step.name, step.price.to_string()));
    for (place, (name, before)) in before.chain(OVERHEADS.map(|name| (name, "".into()))).enumerate()
    {
        let taking = samples.iter().filter(|sample| sample.times[place] > 0.0);
        let shares = taking.map(|sample| sample.times[place] * prices[place] / sample.nanoseconds);
        let (runs, share) = (shares.clone().count(), 100.0 * shares.fold(0.0, f64::max));
        row([name.into(), before, figure(prices[place]), runs.to_string(), format!("{share:.0}%")]);
    }
    println!("\n```rust\nsteps! {{");
    for (Step { comment, name, price: before }, price) in steps.iter().zip(prices) {
        // The plan would take any number of steps that are free.
        let two_digits: f64 = format!("{:.1e}", price.max(before / 10.0)).parse().unwrap();
        println!("{comment}    {name} = {two_digits:?},");
    }
    println!("}}\n```");
}
