//! One rectangle of an SVG figure, with its axes. Points keep fractions of a pixel, which streamlines need.

use maud::{Markup, html};
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

pub(super) const TEXT_COLOUR: &str = "#2b2620";
pub(super) const MUTED_COLOUR: &str = "#6f675c";
const GRID_COLOUR: &str = "#e7e2d9";

pub(super) struct Panel {
    /// The left and top edge, in pixels.
    pub corner: [f64; 2],
    pub size: [f64; 2],
    /// The values at the left and right edge, and at the bottom and top.
    pub ranges: [[f64; 2]; 2],
}

impl Panel {
    pub fn bottom(&self) -> f64 {
        self.corner[1] + self.size[1]
    }

    pub fn right(&self) -> f64 {
        self.corner[0] + self.size[0]
    }

    /// The pixel coordinate of a value on the x axis.
    pub fn x(&self, value: f64) -> f64 {
        let [left, right] = self.ranges[0];
        round_to_tenth(self.corner[0] + self.size[0] * (value - left) / (right - left))
    }

    /// The pixel coordinate of a value on the y axis.
    pub fn y(&self, value: f64) -> f64 {
        let [bottom, top] = self.ranges[1];
        round_to_tenth(self.bottom() - self.size[1] * (value - bottom) / (top - bottom))
    }

    /// For the `points` of a polyline or polygon.
    pub fn points(&self, values: &[[f64; 2]]) -> String {
        values.iter().map(|&[x, y]| format!("{},{} ", self.x(x), self.y(y))).collect()
    }

    /// The outline of the area between a line and the horizontal line at `base`.
    pub fn area(&self, values: &[[f64; 2]], base: f64) -> String {
        let ends = [values.last(), values.first()].into_iter().flatten().map(|end| [end[0], base]);
        self.points(&values.iter().copied().chain(ends).collect::<Vec<_>>())
    }

    /// `content`, clipped to the panel, with the title and the y axis.
    pub fn draw(&self, title: &str, note: &str, content: Markup) -> Markup {
        let ([left, top], [width, height]) = (self.corner, self.size);
        html! {
            text x=(left) y=(top - 9.0) font-weight="600" font-size="15" {
                (title) tspan dx="10" font-weight="400" font-size="13" fill=(MUTED_COLOUR) { (note) }
            }
            @for (value, label) in ticks(self.ranges[1], 5) {
                line x1=(left - 4.0) x2=(self.right()) y1=(self.y(value)) y2=(self.y(value)) stroke=(GRID_COLOUR) {}
                text x=(left - 8.0) y=(self.y(value) + 4.0) text-anchor="end" fill=(MUTED_COLOUR) { (label) }
            }
            svg x=(left) y=(top) width=(width) height=(height) viewBox=(format!("{left} {top} {width} {height}")) { (content) }
        }
    }

    /// The ticks and labels under the panel.
    pub fn x_axis(&self, max_ticks: usize) -> Markup {
        html! {
            @for (value, label) in ticks(self.ranges[0], max_ticks) {
                line x1=(self.x(value)) x2=(self.x(value)) y1=(self.bottom()) y2=(self.bottom() + 4.0) stroke=(MUTED_COLOUR) {}
                text x=(self.x(value)) y=(self.bottom() + 18.0) text-anchor="middle" fill=(MUTED_COLOUR) { (label) }
            }
        }
    }
}

fn round_to_tenth(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn ticks([from, to]: [f64; 2], max_count: usize) -> Vec<(f64, String)> {
    let values = RangedCoordf64::from(from..to).key_points(max_count);
    let step = if let [first, second, ..] = values[..] { second - first } else { to - from };
    let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let label = |value: f64| format!("{:.decimals$}", if value.abs() < step / 100.0 { 0.0 } else { value });
    values.into_iter().map(|value| (value, label(value).replace('-', "−"))).collect()
}
