//! The sweep's picture: time against pattern length, in panels side by side.

use std::error::Error;

use plotters::prelude::*;

const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
];

const FONT: (&str, i32) = ("sans-serif", 16);

/// The options of a search, and its time for each length of pattern.
pub struct Curve {
    pub label: &'static str,
    pub points: Vec<(f64, f64)>,
}

pub fn draw(path: &str, panels: &[Vec<Curve>]) -> Result<(), Box<dyn Error>> {
    let canvas = SVGBackend::new(path, (480 * panels.len() as u32, 380)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let points = panels.iter().flatten().flat_map(|curve| &curve.points);
    let (lowest, highest) =
        points.fold((0.3, 3.0), |(low, high), &(_, time)| (time.min(low), time.max(high)));
    for (area, curves) in canvas.split_evenly((1, panels.len())).iter().zip(panels) {
        let across =
            (14.0..2400.0).log_scale().with_key_points(vec![20.0, 50.0, 100.0, 400.0, 2000.0]);
        // The room at the top is for the legend.
        let up = (0.8 * lowest..4.0 * highest).log_scale();
        let mut chart = ChartBuilder::on(area)
            .margin(12)
            .x_label_area_size(42)
            .y_label_area_size(56)
            .build_cartesian_2d(across, up)?;
        chart
            .configure_mesh()
            .light_line_style(WHITE)
            .label_style(FONT)
            .x_label_formatter(&|length| length.to_string())
            .y_label_formatter(&|ratio| ratio.to_string())
            .x_desc("letters in each of 1000 patterns")
            .y_desc("time, as a multiple of gzip -dc")
            .draw()?;
        for (curve, colour) in curves.iter().zip(COLOURS) {
            let style = colour.stroke_width(2);
            let line = chart.draw_series(LineSeries::new(curve.points.clone(), style))?;
            line.label(curve.label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::UpperMiddle).background_style(WHITE.mix(0.7));
        legend.label_font(FONT).draw()?;
    }
    Ok(canvas.present()?)
}
