//! Time against size, on logarithmic axes: a panel for each family, a line for each solver.

use std::error::Error;
use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::measure::{Curve, MAX_TIME};

/// From Okabe and Ito's palette, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(230, 159, 0),
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
];
const FONT: &str = "sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

pub fn draw(target: &Path, solvers: &[&str], families: &[(&str, Vec<Curve>)]) -> Drawn {
    let page = SVGBackend::new(target, (960, 640)).into_drawing_area();
    page.fill(&WHITE)?;
    let (legend, panels) = page.split_vertically(40);
    for ((name, colour), x) in solvers.iter().zip(COLOURS).zip((60..).step_by(150)) {
        legend.draw(&PathElement::new(
            [(x, 20), (x + 24, 20)],
            colour.stroke_width(3),
        ))?;
        legend.draw(&Text::new(*name, (x + 30, 13), (FONT, 17)))?;
    }
    for (panel, (name, curves)) in panels.split_evenly((2, 3)).iter().zip(families) {
        draw_panel(panel, name, curves)?;
    }
    Ok(page.present()?)
}

fn draw_panel(panel: &Area, name: &str, curves: &[Curve]) -> Drawn {
    let longest = 1e3 * MAX_TIME.as_secs_f64();
    let mut chart = ChartBuilder::on(panel)
        .caption(name, (FONT, 19))
        .margin(14)
        .x_label_area_size(34)
        .y_label_area_size(54)
        .build_cartesian_2d((3.0..1000.0).log_scale(), (0.001..longest).log_scale())?;
    let label = |value: &f64| ((value * 1e3).round() / 1e3).to_string();
    (chart.configure_mesh().max_light_lines(0))
        .label_style((FONT, 14))
        .x_labels(4)
        .x_desc("n")
        .y_desc("ms")
        .x_label_formatter(&label)
        .y_label_formatter(&label)
        .draw()?;
    for (curve, colour) in curves.iter().zip(COLOURS) {
        let points = curve.iter().map(|(n, cost)| (*n as f64, cost.milliseconds));
        chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
    }
    Ok(())
}
