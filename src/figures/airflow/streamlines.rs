//! What the figure draws over the wind's speed: streamlines, the bed, and the lattice models' shadow.

use maud::{Markup, html};

use super::panel::{Panel, TEXT_COLOUR};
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
        @if let Some(dune) = flow.main_dune() { (lee_marks(panel, flow, &dune, &bed_m)) }
    }
}

/// The x, y and rotation in degrees of each arrowhead. An eddy has one on each side.
fn arrows(panel: &Panel, line: &Streamline) -> Vec<[f64; 3]> {
    let pixels: Vec<[f64; 2]> = line.points_m.iter().map(|&[x, z]| [panel.x(x), panel.y(z)]).collect();
    let step = |pair: &[[f64; 2]]| [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
    let length: f64 = pixels.windows(2).map(step).map(|[dx, dy]| dx.hypot(dy)).sum();
    if length < MIN_ARROWED_LENGTH {
        return Vec::new();
    }
    let (spacing, mut to_next_arrow) =
        if line.is_eddy { (length / 2.0, length / 9.0) } else { (ARROW_SPACING, ARROW_SPACING / 5.0) };
    let mut arrows = Vec::new();
    for pair in pixels.windows(2) {
        let [dx, dy] = step(pair);
        let length = dx.hypot(dy);
        if to_next_arrow < length {
            let [x, y] = [pair[0][0] + dx * to_next_arrow / length, pair[0][1] + dy * to_next_arrow / length];
            arrows.push([x, y, dy.atan2(dx).to_degrees()]);
            to_next_arrow += spacing;
        }
        to_next_arrow -= length;
    }
    arrows
}

/// Where the slab model's shadow ends, beside where the eddy does.
fn lee_marks(panel: &Panel, flow: &Flow, dune: &MainDune, bed_m: &[[f64; 2]]) -> Markup {
    let (brink_m, angle_deg) = ([dune.brink.distance_m, dune.brink.height_m], SlabRules::default().shadow_deg);
    let shadow_end_m = shadow_end_m(brink_m, angle_deg, bed_m);
    let eddy_end_m = dune.reattachment_m.map(|distance_m| flow.bed_over_m([distance_m; 2])[0]);
    let is_eddy_longer = eddy_end_m.zip(shadow_end_m).is_none_or(|(eddy, shadow)| eddy[0] > shadow[0]);
    html! {
        @if let Some(end_m) = shadow_end_m {
            polyline points=(panel.points(&[brink_m, end_m])) stroke=(SHADOW) stroke-width="2.2" stroke-dasharray="7 4" {}
            (label(panel, end_m, SHADOW, !is_eddy_longer, &format!("the {angle_deg:.0}° shadow ends")))
        }
        @if let Some(end_m) = eddy_end_m { (label(panel, end_m, "white", is_eddy_longer, "the eddy closes")) }
    }
}

/// Where a line that falls from the brink meets the bed again.
fn shadow_end_m(brink_m: [f64; 2], angle_deg: f64, bed_m: &[[f64; 2]]) -> Option<[f64; 2]> {
    let clearance_m = |[x, z]: [f64; 2]| brink_m[1] - (x - brink_m[0]) * angle_deg.to_radians().tan() - z;
    bed_m.windows(2).filter(|pair| pair[0][0] > brink_m[0]).find_map(|pair| {
        let (before, after) = (clearance_m(pair[0]), clearance_m(pair[1]));
        let crossing = |part: usize| pair[0][part] + (pair[1][part] - pair[0][part]) * before / (before - after);
        (before > 0.0 && after <= 0.0).then(|| [crossing(0), crossing(1)])
    })
}

/// A dot on the bed, and its name at the foot of the panel, where there is always sand.
fn label(panel: &Panel, [distance_m, height_m]: [f64; 2], colour: &str, extends_right: bool, name: &str) -> Markup {
    let (x, y, foot) = (panel.x(distance_m), panel.y(height_m), panel.bottom() - 5.0);
    let (anchor, offset) = if extends_right { ("start", 5.0) } else { ("end", -5.0) };
    html! {
        line x1=(x) x2=(x) y1=(y) y2=(foot) stroke=(SAND_EDGE) {}
        circle cx=(x) cy=(y) r="3.2" fill=(colour) stroke=(TEXT_COLOUR) {}
        text x=(x + offset) y=(foot - 1.0) text-anchor=(anchor) font-size="12" { (name) }
    }
}
