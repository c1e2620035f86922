//! Chooses what the page shows, and fills the template. The template escapes all text.

use std::cmp::Reverse;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, context};
use serde::Serialize;

use super::drawing::Drawing;
use super::pattern::{CLASSES, Pattern};
use super::tally::{Sequence, Tally};
use crate::output::{COLOURS, colour_class};

const PLOTTED_SEQUENCES: usize = 50;
const LISTED_PATTERNS: usize = 2_000;
const DRAWING_BYTES: usize = 2 << 20;
const BARS: usize = 21;
const NAME_CHARACTERS: usize = 120;

/// The size of a density plot, in the units of its `viewBox`.
const PLOT: (f64, f64) = (1000.0, 100.0);

#[derive(Serialize)]
struct Bar {
    label: String,
    class: usize,
    hits: u64,
}

#[derive(Serialize)]
struct Plot {
    name: String,
    file: String,
    hits: u64,
    extent: u64,
    is_length_known: bool,
    bin_width: u64,
    peak: u64,
    /// The bars, as an SVG path.
    outline: String,
}

#[derive(Serialize)]
struct PatternRow<'a> {
    name: String,
    length: usize,
    hits: u64,
    by_swaps: &'a [u64],
    by_mismatches: &'a [u64],
    on_minus: u64,
    drawings: Vec<Drawing<'a>>,
}

pub(super) fn render(title: &str, tally: &Tally) -> String {
    let patterns = pattern_rows(tally);
    let plotted = tally.busiest_sequences(PLOTTED_SEQUENCES);
    let plots: Vec<Plot> = plotted.into_iter().map(|place| plot(&tally.sequences[place])).collect();
    let values = context! {
        title,
        version => env!("CARGO_PKG_VERSION"),
        colours => Serde(COLOURS),
        hits => tally.by_swaps.iter().sum::<u64>(),
        has_mismatches => tally.by_mismatches.len() > 1,
        swap_bars => Serde(bars(&tally.by_swaps)),
        mismatch_bars => Serde(bars(&tally.by_mismatches)),
        sequences_seen => tally.sequences_seen,
        has_many_files => tally.sequences.iter().any(|other| other.file != tally.sequences[0].file),
        plots => Serde(&plots),
        patterns_seen => tally.patterns.len(),
        untallied_hits => tally.untallied_hits,
        patterns => Serde(&patterns),
        style => include_str!("page.css"),
        script => include_str!("page.js"),
    };
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.add_filter("grouped", grouped);
    // The name's extension turns on escaping.
    let page = environment.render_named_str("page.html", include_str!("page.html"), values);
    page.expect("the template is fixed, and takes any values of these types")
}

/// A bar for each number of swaps, or of mismatches. The last may be open-ended.
fn bars(hits: &[u64]) -> Vec<Bar> {
    let bar = |edits: usize| {
        let is_open = edits == BARS - 1 && hits.len() > BARS;
        Bar {
            label: format!("{edits}{}", if is_open { "+" } else { "" }),
            class: colour_class(edits),
            hits: if is_open { hits[edits..].iter().sum() } else { hits[edits] },
        }
    };
    (0..hits.len().min(BARS)).map(bar).collect()
}

fn plot(sequence: &Sequence) -> Plot {
    let Sequence { file, name, density } = sequence;
    let peak = density.bins().iter().copied().max().unwrap_or(1);
    let width = PLOT.0 * density.bin_width as f64 / density.extent() as f64;
    let bar = |(bin, &hits): (usize, &u64)| {
        // A lone hit must stay visible beside a tall peak.
        let height = (PLOT.1 * hits as f64 / peak as f64).max(3.0);
        format!("M{:.1} {}v-{height:.0}h{width:.1}v{height:.0}z", bin as f64 * width, PLOT.1)
    };
    Plot {
        name: shortened(name),
        file: shortened(file),
        hits: density.hits,
        extent: density.extent(),
        is_length_known: density.length.is_some(),
        bin_width: density.bin_width,
        peak,
        outline: density
            .bins()
            .iter()
            .enumerate()
            .filter(|(_, hits)| **hits > 0)
            .map(bar)
            .collect(),
    }
}

/// The patterns with the most hits, and as many of their drawings as there is room for.
fn pattern_rows(tally: &Tally) -> Vec<PatternRow<'_>> {
    let mut patterns: Vec<(&str, &Pattern)> =
        tally.patterns.iter().map(|(name, pattern)| (&**name, pattern)).collect();
    patterns.sort_unstable_by_key(|&(name, pattern)| (Reverse(pattern.hits()), name));
    let (mut rows, mut bytes) = (Vec::new(), 0);
    for (name, pattern) in patterns.into_iter().take(LISTED_PATTERNS) {
        bytes += pattern.examples.iter().map(Drawing::bytes).sum::<usize>();
        rows.push(PatternRow {
            name: shortened(name),
            length: pattern.length,
            hits: pattern.hits(),
            by_swaps: &pattern.by_swaps[..tally.by_swaps.len().min(CLASSES)],
            by_mismatches: &pattern.by_mismatches[..tally.by_mismatches.len().min(CLASSES)],
            on_minus: pattern.on_minus,
            drawings: pattern
                .examples
                .iter()
                .filter(|_| bytes <= DRAWING_BYTES)
                .map(Drawing::new)
                .collect(),
        });
    }
    rows
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(NAME_CHARACTERS) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into(),
    }
}

/// 1234567 as 1,234,567.
fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
