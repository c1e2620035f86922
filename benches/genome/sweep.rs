//! Looks for cliffs: over pattern length, k, the size and mix of the batch, and the kind of input.

use std::path::Path;

use plotters::prelude::*;

use crate::inputs::{GUIDES, Genome, Workload};
use crate::measure::{against_gzip, header, row, shell};

const LENGTHS: [usize; 9] = [12, 16, 20, 32, 50, 100, 200, 500, 2000];
const SWAPS: [(&str, RGBColor); 5] = [
    ("0", RGBColor(0, 114, 178)),
    ("1", RGBColor(0, 158, 115)),
    ("2", RGBColor(230, 159, 0)),
    ("4", RGBColor(213, 94, 0)),
    ("any", RGBColor(204, 121, 167)),
];

pub fn run(genome: &Genome) {
    let ratio = |workload, input: &str, rounds| {
        let (run, gzip) =
            against_gzip(&format!("{} {input}", genome.scan(workload)), input, rounds);
        run.seconds / gzip
    };
    let cell = |ratio: f64| format!("{ratio:.2}");

    header(&["length", "k = 0", "1", "2", "4", "any"]);
    let ratios = LENGTHS.map(|length| {
        let rounds = if length < 16 { 1 } else { 3 };
        let ratios = SWAPS
            .map(|(k, _)| ratio(Workload::new(1000, length, length, k), "genome.fa.gz", rounds));
        row([length.to_string()].into_iter().chain(ratios.map(cell)));
        ratios
    });
    plot(&ratios).unwrap();

    header(&["patterns", "20 letters, k = 2", "100 letters, k = 2"]);
    for count in [1, 100, 1000, 10_000, 100_000] {
        let rounds = if count > 1000 { 1 } else { 3 };
        let ratios = [20, 100]
            .map(|length| ratio(Workload::new(count, length, length, "2"), "genome.fa.gz", rounds));
        row([count.to_string()].into_iter().chain(ratios.map(cell)));
    }

    header(&["batch", "k", "input", "ratio", "hits"]);
    let long = Workload::new(1000, 100, 100, "2");
    let mut cases = vec![
        (Workload::new(10, 8, 8, "any"), "genome.fa.gz"),
        (Workload::new(100, 8, 8, "any"), "genome.fa.gz"),
        (Workload::new(1000, 12, 12, "any"), "genome.fa.gz"),
        (Workload::new(1000, 15, 2000, "2"), "genome.fa.gz"),
        (Workload::new(1000, 15, 2000, "any"), "genome.fa.gz"),
        (long, "-p GATTACAGGCAT genome.fa.gz"),
        (long, "-p GCATTAGCGATGACCTAGCANGG genome.fa.gz"),
        (long, "-p ACGTNNNGCATTAGCNNNAC genome.fa.gz"),
    ];
    if Path::new("smalt").exists() {
        shell("for _ in {1..100}; do cat smalt/gen1l75i300e0_1.fq.gz; done > reads.fq.gz");
        cases.extend(
            ["smalt/genome_1.fa.gz", "smalt/contigs.fa.gz", "reads.fq.gz"]
                .map(|file| (GUIDES, file)),
        );
    } else {
        println!("Other kinds of input are measured only with the fetched genome.");
    }
    for (workload, arguments) in cases {
        let input = arguments.rsplit(' ').next().unwrap();
        let scan = format!("{} --stats stats.json {arguments}", genome.scan(workload));
        let (run, gzip) = against_gzip(&scan, input, 3);
        let stats: serde_json::Value =
            serde_json::from_slice(&std::fs::read("stats.json").unwrap()).unwrap();
        let figures = [cell(run.seconds / gzip), stats["hits"].to_string()];
        row([workload.label(), workload.k.into(), arguments.into()].into_iter().chain(figures));
    }
}

fn plot(ratios: &[[f64; SWAPS.len()]]) -> Result<(), Box<dyn std::error::Error>> {
    let canvas = SVGBackend::new("sweep.svg", (720, 380)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let highest = ratios.as_flattened().iter().fold(1.0, |a: f64, b| a.max(*b));
    let lengths = (11.0..2300.0).log_scale().with_key_points(LENGTHS.map(|m| m as f64).into());
    let mut chart = ChartBuilder::on(&canvas)
        .margin(12)
        .x_label_area_size(42)
        .y_label_area_size(56)
        .build_cartesian_2d(lengths, (0.1..1.5 * highest).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(WHITE)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|length| length.to_string())
        .y_label_formatter(&|ratio| ratio.to_string())
        .x_desc("letters in each of 1000 patterns")
        .y_desc("time, as a multiple of gzip -dc")
        .draw()?;
    for (column, (k, colour)) in SWAPS.into_iter().enumerate() {
        let points = LENGTHS.iter().zip(ratios).map(|(&length, row)| (length as f64, row[column]));
        let style = colour.stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points, style))?;
        line.label(format!("k = {k}"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperRight).background_style(WHITE);
    legend.label_font(("sans-serif", 16)).draw()?;
    println!("\nThe plot is {}", std::path::absolute("sweep.svg")?.display());
    Ok(canvas.present()?)
}
