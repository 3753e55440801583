//! One rectangle of an SVG figure, with its axes. Points keep fractions of a pixel, which streamlines need.

use maud::{Markup, html};
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

pub(super) const INK: &str = "#2b2620";
pub(super) const FAINT_INK: &str = "#6f675c";
const RULE: &str = "#e7e2d9";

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

    pub fn x(&self, value: f64) -> f64 {
        let [left, right] = self.ranges[0];
        tenths(self.corner[0] + self.size[0] * (value - left) / (right - left))
    }

    pub fn y(&self, value: f64) -> f64 {
        let [bottom, top] = self.ranges[1];
        tenths(self.bottom() - self.size[1] * (value - bottom) / (top - bottom))
    }

    /// For the `points` of a polyline or polygon.
    pub fn points(&self, values: &[[f64; 2]]) -> String {
        values.iter().map(|&[x, y]| format!("{},{} ", self.x(x), self.y(y))).collect()
    }

    /// The outline of the area between a line and the level `base`.
    pub fn area(&self, values: &[[f64; 2]], base: f64) -> String {
        let ends = [values.last(), values.first()].into_iter().flatten().map(|end| [end[0], base]);
        self.points(&values.iter().copied().chain(ends).collect::<Vec<_>>())
    }

    /// `content`, cut off at the panel's edges, with the title and the upright axis.
    pub fn draw(&self, title: &str, note: &str, content: Markup) -> Markup {
        let ([left, top], [width, height]) = (self.corner, self.size);
        html! {
            text x=(left) y=(top - 9.0) font-weight="600" font-size="15" {
                (title) tspan dx="10" font-weight="400" font-size="13" fill=(FAINT_INK) { (note) }
            }
            @for (value, label) in ticks(self.ranges[1], 5) {
                line x1=(left - 4.0) x2=(self.right()) y1=(self.y(value)) y2=(self.y(value)) stroke=(RULE) {}
                text x=(left - 8.0) y=(self.y(value) + 4.0) text-anchor="end" fill=(FAINT_INK) { (label) }
            }
            svg x=(left) y=(top) width=(width) height=(height) viewBox=(format!("{left} {top} {width} {height}")) { (content) }
        }
    }

    /// The level axis, under the panel.
    pub fn scale(&self, most_ticks: usize) -> Markup {
        html! {
            @for (value, label) in ticks(self.ranges[0], most_ticks) {
                line x1=(self.x(value)) x2=(self.x(value)) y1=(self.bottom()) y2=(self.bottom() + 4.0) stroke=(FAINT_INK) {}
                text x=(self.x(value)) y=(self.bottom() + 18.0) text-anchor="middle" fill=(FAINT_INK) { (label) }
            }
        }
    }
}

fn tenths(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn ticks([from, to]: [f64; 2], most: usize) -> Vec<(f64, String)> {
    let values = RangedCoordf64::from(from..to).key_points(most);
    let step = if let [first, second, ..] = values[..] { second - first } else { to - from };
    let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let label = |value: f64| format!("{:.decimals$}", if value.abs() < step / 100.0 { 0.0 } else { value });
    values.into_iter().map(|value| (value, label(value).replace('-', "−"))).collect()
}
