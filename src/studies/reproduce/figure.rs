//! Pictures of fields, and plots.

use std::io;

use plotters::prelude::*;
use serde::{Deserialize, Serialize};

use super::error::Result;
use super::numbers::rounded;
use crate::figures::page::data_url;
use crate::figures::relief;
use crate::figures::sun::Sun;
use crate::formats::picture::{Picture, decode_png};
use crate::sim::Simulation;

const PLOT_PIXELS: (u32, u32) = (640, 400);
/// A little more than the width of a figure on the page.
const PREVIEW_PIXELS: usize = 400;
const FONT: (&str, u32) = ("sans-serif", 17);
/// Okabe and Ito's colours, which colour-blind eyes tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(0, 0, 0),
];

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Format {
    Png,
    Svg,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Figure {
    pub caption: String,
    pub format: Format,
    #[serde(with = "as_base64")]
    pub bytes: Vec<u8>,
    /// What the page embeds: a smaller copy of a large picture, since every field at full size would make it 100 MB.
    pub data_url: String,
}

mod as_base64 {
    use base64::Engine;
    use base64::engine::general_purpose::STANDARD;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(bytes: &[u8], out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<u8>, D::Error> {
        STANDARD.decode(String::deserialize(source)?).map_err(de::Error::custom)
    }
}

/// One named set of points in a plot. Points that are not finite are left out.
pub(super) struct Series {
    name: String,
    points: Vec<(f64, f64)>,
    is_joined: bool,
}

impl Series {
    pub fn line(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        Self { name: name.into(), points, is_joined: true }
    }

    pub fn dots(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { is_joined: false, ..Self::line(name, points) }
    }
}

impl Figure {
    /// The field as shaded relief, north up; in one dimension, its profile.
    pub fn field(caption: impl Into<String>, simulation: &Simulation) -> Result<Self> {
        Self::png(caption, |bytes| relief::encode_png(bytes, simulation, Sun::default()))
    }

    pub fn png(caption: impl Into<String>, encode: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<Self> {
        let mut bytes = Vec::new();
        encode(&mut bytes)?;
        let data_url = data_url("image/png", &preview(&bytes)?);
        Ok(Self { caption: caption.into(), format: Format::Png, bytes, data_url })
    }

    /// `axes` names x and then y, with their units.
    pub fn plot(caption: impl Into<String>, axes: [&str; 2], series: &[Series]) -> Result<Self> {
        let mut svg = String::new();
        draw(&mut svg, axes, series).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self::svg(caption, svg.into_bytes()))
    }

    pub fn svg(caption: impl Into<String>, bytes: Vec<u8>) -> Self {
        let data_url = data_url("image/svg+xml", &bytes);
        Self { caption: caption.into(), format: Format::Svg, bytes, data_url }
    }
}

fn preview(png: &[u8]) -> io::Result<Vec<u8>> {
    let (([width, height], pixels), mut smaller) = (decode_png(png)?, Vec::new());
    let pixels = pixels.into_iter().map(|[red, green, blue, _]| [red, green, blue]).collect();
    Picture { width, height, pixels }.shrunk_to(PREVIEW_PIXELS).encode_png(&mut smaller)?;
    Ok(smaller)
}

fn draw(svg: &mut String, axes: [&str; 2], series: &[Series]) -> Result<(), DrawingAreaErrorKind<io::Error>> {
    let points = || series.iter().flat_map(|series| &series.points);
    let area = SVGBackend::with_string(svg, PLOT_PIXELS).into_drawing_area();
    area.fill(&WHITE)?;
    // The room above the points is for the legend.
    let headroom = 0.05 + 0.11 * series.len() as f64;
    let mut chart = ChartBuilder::on(&area)
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(58)
        .build_cartesian_2d(span(points().map(|point| point.0), 0.03), span(points().map(|point| point.1), headroom))?;
    chart
        .configure_mesh()
        .x_desc(axes[0])
        .y_desc(axes[1])
        .x_labels(8)
        .y_labels(8)
        .x_label_formatter(&|&x| rounded(x))
        .y_label_formatter(&|&y| rounded(y))
        .max_light_lines(0)
        .label_style(FONT)
        .draw()?;
    for (series, &colour) in series.iter().zip(COLOURS.iter().cycle()) {
        let points = series.points.iter().copied();
        if series.is_joined {
            let style = colour.stroke_width(2);
            let drawn = chart.draw_series(LineSeries::new(points, style))?;
            drawn.label(&series.name).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        } else {
            let drawn = chart.draw_series(points.map(|point| Circle::new(point, 3, colour.filled())))?;
            drawn.label(&series.name).legend(move |(x, y)| Circle::new((x + 9, y), 3, colour.filled()));
        }
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).background_style(WHITE.mix(0.8)).label_font(FONT).draw()?;
    area.present()
}

/// An axis that holds `values`, with `headroom` as a share of their range above them.
fn span(values: impl Iterator<Item = f64>, headroom: f64) -> std::ops::Range<f64> {
    let (min, max) = values
        .fold(None, |ends, v| ends.map_or((v, v), |(low, high)| (v.min(low), v.max(high))).into())
        .unwrap_or((0.0, 1.0));
    let range = if max > min { max - min } else { 1.0 };
    min - 0.03 * range..max + headroom * range
}
