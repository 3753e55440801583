//! The figure's plots along the bed.

use maud::{Markup, html};

use super::panel::{MUTED_COLOUR, Panel};
use crate::airflow::sand::THRESHOLD_M_S;
use crate::airflow::{Flow, Station};

const BLUE: &str = "#0072b2";
const OCHRE: &str = "#b97a00";
pub(super) const RED: &str = "#c4500a";
/// The erosion plot's y axis fits this share of the bed's length, so that the spike at a brink does not set its scale.
const UNCLIPPED_SHARE: f64 = 0.95;
/// The smallest half-range of that axis, so that rounding errors on level ground are not magnified.
const MIN_RISE_MM_PER_HOUR: f64 = 1.0;

pub(super) fn shear(panel: Panel, flow: &Flow) -> Markup {
    let line = along_bed(&panel, flow, |station| station.shear_m_s);
    let panel = with_y_range(panel, line.iter().map(|point| point[1]).chain([-THRESHOLD_M_S]));
    let [left_m, right_m] = panel.ranges[0];
    let horizontal = |value: f64| [[left_m, value], [right_m, value]];
    let content = html! {
        polygon points=(panel.area(&horizontal(THRESHOLD_M_S), -THRESHOLD_M_S)) fill="#8c8273" fill-opacity="0.14" {}
        polyline points=(panel.points(&horizontal(flow.flat_shear_m_s()))) stroke=(MUTED_COLOUR) stroke-dasharray="2 4" {}
        text x=(panel.right() - 6.0) y=(panel.y(flow.flat_shear_m_s()) - 6.0) text-anchor="end" fill=(MUTED_COLOUR) { "flat ground" }
        polyline points=(panel.points(&line)) fill="none" stroke=(BLUE) stroke-width="2" {}
        (crest_marker(&panel, flow, BLUE, |station| station.shear_m_s))
    };
    html! { (panel.draw("Shear velocity", "m/s; negative against the wind, and too weak to move sand in the grey band", content)) (panel.x_axis(14)) }
}

pub(super) fn flux(panel: Panel, flow: &Flow) -> Markup {
    let value = |station: &Station| station.flux_m2_s * 1e4;
    let line = along_bed(&panel, flow, value);
    let panel = with_y_range(panel, line.iter().map(|point| point[1]));
    let content = html! { (area_plot(&panel, &line, OCHRE)) (crest_marker(&panel, flow, OCHRE, value)) };
    html! { (panel.draw("Sand flux", "10⁻⁴ m²/s", content)) (panel.x_axis(14)) }
}

pub(super) fn rise(panel: Panel, flow: &Flow) -> Markup {
    let line = along_bed(&panel, flow, |station| station.rise_m_per_hour * 1e3);
    let mut magnitudes_and_widths: Vec<[f64; 2]> =
        line.windows(2).map(|pair| [pair[0][1].abs(), pair[1][0] - pair[0][0]]).collect();
    magnitudes_and_widths.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut remaining_m = UNCLIPPED_SHARE * magnitudes_and_widths.iter().map(|size| size[1]).sum::<f64>();
    let percentile = magnitudes_and_widths.iter().find_map(|&[size, width_m]| {
        remaining_m -= width_m;
        (remaining_m <= 0.0).then_some(size)
    });
    let limit = (1.5 * percentile.unwrap_or(0.0)).max(MIN_RISE_MM_PER_HOUR);
    let panel = Panel { ranges: [panel.ranges[0], [-limit, limit]], ..panel };
    let clipped_half = |top: f64, colour: &str, name: &str, label_y: f64| {
        let ([left, _], [width, height]) = (panel.corner, [panel.size[0], panel.size[1] / 2.0]);
        html! {
            svg x=(left) y=(top) width=(width) height=(height) viewBox=(format!("{left} {top} {width} {height}")) {
                (area_plot(&panel, &line, colour))
            }
            text x=(panel.right() - 6.0) y=(label_y) text-anchor="end" fill=(colour) { (name) }
        }
    };
    let content = html! {
        (clipped_half(panel.corner[1], BLUE, "deposition", panel.corner[1] + 14.0))
        (clipped_half(panel.y(0.0), RED, "erosion", panel.bottom() - 5.0))
    };
    let note = if magnitudes_and_widths.iter().any(|size| size[0] > limit) {
        "mm an hour; peaks are cut off"
    } else {
        "mm an hour"
    };
    html! { (panel.draw("Rise of the bed", note, content)) (panel.x_axis(14)) }
}

/// Across the panel, and to the first station beyond each edge.
fn along_bed(panel: &Panel, flow: &Flow, value: impl Fn(&Station) -> f64) -> Vec<[f64; 2]> {
    let stations = flow.stations();
    let [first, last] = panel.ranges[0].map(|edge_m| stations.partition_point(|station| station.distance_m < edge_m));
    let shown = &stations[first.saturating_sub(1)..stations.len().min(last + 1)];
    shown.iter().map(|station| [station.distance_m, value(station)]).collect()
}

/// `panel` with a y axis that includes 0 and all of `values`.
fn with_y_range(panel: Panel, values: impl Iterator<Item = f64>) -> Panel {
    let [low, high] = values.fold([0.0, 0.0], |[low, high], value| [value.min(low), value.max(high)]);
    let range = if high > low { high - low } else { 1.0 };
    Panel { ranges: [panel.ranges[0], [low - 0.03 * range, high + 0.1 * range]], ..panel }
}

fn area_plot(panel: &Panel, line: &[[f64; 2]], colour: &str) -> Markup {
    html! {
        polygon points=(panel.area(line, 0.0)) fill=(colour) fill-opacity="0.22" {}
        polyline points=(panel.points(line)) fill="none" stroke=(colour) stroke-width="1.8" {}
    }
}

fn crest_marker(panel: &Panel, flow: &Flow, colour: &str, value: impl Fn(&Station) -> f64) -> Markup {
    html! {
        @if let Some(dune) = flow.main_dune() {
            @let (x, y) = (panel.x(dune.crest.distance_m), panel.y(value(&dune.crest)));
            circle cx=(x) cy=(y) r="3.5" fill=(colour) {}
            text x=(x + 9.0) y=(y + 4.0) fill=(colour) { (format!("{:.2} at the crest", value(&dune.crest))) }
        }
    }
}
