//! What the figure draws over the wind's speed: streamlines, the bed, and the lattice models' shadow.

use maud::{Markup, html};

use super::panel::{INK, Panel};
use crate::airflow::{Flow, MainDune, Streamline};
use crate::sim::SlabRules;

const SAND: &str = "#ecd3a2";
const SAND_EDGE: &str = "#8a6a35";
const EDDY: &str = "#ffd98a";
const SHADOW: &str = "#ff8fb1";
/// Between arrowheads on a streamline, and the least length that gets one, in pixels.
const ARROW_SPACING: f64 = 270.0;
const MIN_ARROWED_LENGTH: f64 = 70.0;

pub(super) fn draw(panel: &Panel, flow: &Flow) -> Markup {
    let bed_m = flow.bed_over_m(panel.ranges[0]);
    html! {
        @for line in flow.streamlines_over(panel.ranges[0]) {
            @let colour = if line.is_eddy { EDDY } else { "white" };
            polyline points=(panel.points(&line.points_m)) fill="none" stroke=(colour) stroke-opacity="0.85" {}
            @for [x, y, turn_deg] in arrows(panel, &line) {
                path d="M4 0L-4 3L-4 -3Z" fill=(colour) transform=(format!("translate({x} {y}) rotate({turn_deg:.0})")) {}
            }
        }
        polygon points=(panel.area(&bed_m, panel.ranges[1][0])) fill=(SAND) {}
        polyline points=(panel.points(&bed_m)) fill="none" stroke=(SAND_EDGE) stroke-width="1.2" {}
        @if let Some(dune) = flow.main_dune() { (shadow(panel, &dune, &bed_m)) (reattachment(panel, flow, &dune)) }
    }
}

/// The place and heading of each arrowhead. A loop has one on each side.
fn arrows(panel: &Panel, line: &Streamline) -> Vec<[f64; 3]> {
    let pixels: Vec<[f64; 2]> = line.points_m.iter().map(|&[x, z]| [panel.x(x), panel.y(z)]).collect();
    let step = |pair: &[[f64; 2]]| [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
    let length: f64 = pixels.windows(2).map(step).map(|[dx, dy]| dx.hypot(dy)).sum();
    if length < MIN_ARROWED_LENGTH {
        return Vec::new();
    }
    let (spacing, mut ahead) = if line.is_eddy { (length / 2.0, 3.0) } else { (ARROW_SPACING, ARROW_SPACING / 5.0) };
    let mut arrows = Vec::new();
    for pair in pixels.windows(2) {
        let [dx, dy] = step(pair);
        let length = dx.hypot(dy);
        if ahead < length {
            let [x, y] = [pair[0][0] + dx * ahead / length, pair[0][1] + dy * ahead / length];
            arrows.push([x, y, dy.atan2(dx).to_degrees()]);
            ahead += spacing;
        }
        ahead -= length;
    }
    arrows
}

/// The line from the brink under which the slab model holds the air to be still.
fn shadow(panel: &Panel, dune: &MainDune, bed_m: &[[f64; 2]]) -> Markup {
    let (brink, angle_deg) = ([dune.brink.distance_m, dune.brink.height_m], SlabRules::default().shadow_deg);
    let clearance_m = |&[x, z]: &[f64; 2]| brink[1] - (x - brink[0]) * angle_deg.to_radians().tan() - z;
    let lee = bed_m.windows(2).skip_while(|pair| pair[0][0] < brink[0] || clearance_m(&pair[0]) <= 0.0);
    let landing =
        lee.map(|pair| (pair, clearance_m(&pair[0]), clearance_m(&pair[1]))).find(|&(.., after)| after <= 0.0);
    let Some((pair, before, after)) = landing else { return html! {} };
    let end = [0, 1].map(|part| pair[0][part] + (pair[1][part] - pair[0][part]) * before / (before - after));
    html! {
        polyline points=(panel.points(&[brink, end])) fill="none" stroke=(SHADOW) stroke-width="2.2" stroke-dasharray="7 4" {}
        (label(panel, end, "end", &format!("{angle_deg:.0}° shadow")))
    }
}

fn reattachment(panel: &Panel, flow: &Flow, dune: &MainDune) -> Markup {
    html! {
        @if let Some(distance_m) = dune.reattachment_m {
            (label(panel, flow.bed_over_m([distance_m; 2])[0], "start", "eddy closes"))
        }
    }
}

/// A dot on the bed, and its name in the sand below.
fn label(panel: &Panel, [distance_m, height_m]: [f64; 2], anchor: &str, name: &str) -> Markup {
    let (x, y) = (panel.x(distance_m), panel.y(height_m));
    html! {
        circle cx=(x) cy=(y) r="3" fill="white" stroke=(INK) {}
        text x=(x) y=(y + 15.0) text-anchor=(anchor) font-size="12" stroke=(SAND) stroke-width="3" paint-order="stroke" { (name) }
    }
}
