//! Plots error rates against Eb/N0.

use plotters::prelude::*;
use polargen_codes::error::{Error, Result};

use crate::ber::ErrorRates;

/// A palette that suits colour-blind readers.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x44, 0x44, 0x44),
];
const CHART: (u32, u32) = (820, 520);
/// The height of one line of the legend under the chart.
const LEGEND_PITCH: u32 = 22;

pub(crate) struct Curve {
    pub(crate) name: String,
    pub(crate) points: Vec<ErrorRates>,
}

/// Draws the FER and the BER of each curve as SVG. A point with no errors is left out, as the axis is logarithmic.
pub(crate) fn svg(curves: &[Curve]) -> Result<String> {
    let mut text = String::new();
    draw(curves, &mut text)
        .map_err(|error| Error::Tool(format!("cannot draw the plot: {error}")))?;
    Ok(text)
}

fn draw(
    curves: &[Curve],
    text: &mut String,
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let all = curves.iter().flat_map(|curve| &curve.points);
    let snrs = all.clone().map(|point| point.ebn0_db);
    let (least, most) = (
        snrs.clone().reduce(f64::min).unwrap_or(0.0),
        snrs.reduce(f64::max).unwrap_or(0.0),
    );
    let margin = ((most - least) / 25.0).max(0.1);
    let lowest = all
        .map(|point| point.ber)
        .filter(|&ber| ber > 0.0)
        .fold(0.1, f64::min);
    // Leave a little room at each end, because rounding would otherwise lose the label of the last decade.
    let floor = 0.8 * 10_f64.powf(lowest.log10().floor());

    let size = (CHART.0, CHART.1 + LEGEND_PITCH * (curves.len() as u32 + 1));
    let page = SVGBackend::with_string(text, size).into_drawing_area();
    page.fill(&WHITE)?;
    let (top, legend) = page.split_vertically(CHART.1);
    let mut chart = ChartBuilder::on(&top)
        .caption(
            "Frame errors (solid, with 95% intervals) and bit errors (dashed), for BPSK over AWGN",
            ("sans-serif", 18),
        )
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d(least - margin..most + margin, (floor..1.25).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("Eb/N0 in dB")
        .y_desc("Error rate")
        .y_label_formatter(&|rate| format!("{rate:.0e}"))
        .label_style(("sans-serif", 16))
        .x_max_light_lines(1)
        .light_line_style(BLACK.mix(0.06))
        .draw()?;

    for (number, curve) in curves.iter().enumerate() {
        let colour = COLOURS[number % COLOURS.len()];
        let (line, points) = (
            colour.stroke_width(2),
            curve.points.iter().filter(|point| point.fer > 0.0),
        );
        let rates = |rate: fn(&ErrorRates) -> f64| -> Vec<_> {
            points
                .clone()
                .map(|point| (point.ebn0_db, rate(point)))
                .collect()
        };
        let (fer, ber) = (rates(|point| point.fer), rates(|point| point.ber));
        chart.draw_series(DashedLineSeries::new(ber.clone(), 6, 4, line))?;
        let intervals = points.map(|point| {
            point
                .fer_interval
                .map(|end| (point.ebn0_db, end.max(floor)))
                .to_vec()
        });
        chart.draw_series(
            intervals
                .chain([fer.clone()])
                .map(|path| PathElement::new(path, line)),
        )?;
        let dots = fer
            .into_iter()
            .map(|place| (place, colour.filled()))
            .chain(ber.into_iter().map(|place| (place, colour.into())));
        chart.draw_series(dots.map(|(place, style)| Circle::new(place, 3, style)))?;

        let y = (LEGEND_PITCH as usize * number) as i32;
        legend.draw(&PathElement::new(vec![(24, y + 8), (54, y + 8)], line))?;
        legend.draw_text(&curve.name, &("sans-serif", 15).into(), (62, y + 2))?;
    }
    Ok(page.present()?)
}
