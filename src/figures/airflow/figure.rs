//! The figure of a flow: speed and streamlines, over the shear, flux and erosion along the bed.

use std::io::{self, Write};

use maud::{Markup, html};

use super::panel::{MUTED_COLOUR, Panel, TEXT_COLOUR};
use super::{curves, streamlines};
use crate::airflow::Flow;
use crate::airflow::wall::{WIND_HEIGHT_M, WIND_M_S};
use crate::figures::page::{data_url, printable};
use crate::formats::picture::encode_png;

pub(crate) const PAPER_DUNE_NAME: &str = "the triangular dune of Nishimori et al. 1998";
// Lengths are in pixels.
const WIDTH: f64 = 1200.0;
const LEFT: f64 = 70.0;
const PANEL_WIDTH: f64 = 1090.0;
const SCENE_TOP: f64 = 128.0;
/// Heights are stretched by a whole number if the scene would be lower than this.
const MIN_SCENE_HEIGHT: f64 = 160.0;
const MAX_SCENE_HEIGHT: f64 = 420.0;
const PANEL_GAP: f64 = 58.0;
const LINE_HEIGHT: f64 = 19.0;

/// Writes a self-contained SVG. `profile_name` finishes the title "The wind over …".
pub(crate) fn encode(mut out: impl Write, flow: &Flow, profile_name: &str, notices: &[String]) -> io::Result<()> {
    let [span_m, [low_m, high_m]] = flow.scene_m();
    let heights_m = [low_m - 0.13 * (high_m - low_m), high_m];
    let true_height = PANEL_WIDTH * (heights_m[1] - heights_m[0]) / (span_m[1] - span_m[0]);
    let stretch = (MIN_SCENE_HEIGHT / true_height).ceil();
    let size = [PANEL_WIDTH, (true_height * stretch).min(MAX_SCENE_HEIGHT).round()];
    let heights_m = [heights_m[0], heights_m[0] + (heights_m[1] - heights_m[0]) * size[1] / (true_height * stretch)];
    let scene = Panel { corner: [LEFT, SCENE_TOP], size, ranges: [span_m, heights_m] };
    let scale = if stretch > 1.0 { format!("stretched {stretch} times") } else { "true to scale".to_owned() };

    let fastest_m_s = flow.fastest_m_s().ceil();
    let speeds = heat_map(&scene, |point_m| flow.speed_m_s(point_m) / fastest_m_s)?;
    let legend =
        Panel { corner: [scene.right() - 220.0, 84.0], size: [220.0, 10.0], ranges: [[0.0, fastest_m_s], [0.0, 1.0]] };
    let legend_colours = heat_map(&legend, |[speed_m_s, _]| speed_m_s / fastest_m_s)?;

    let mut bottom = scene.bottom();
    let mut next_panel = |height: f64| {
        bottom += PANEL_GAP + height;
        Panel { corner: [LEFT, bottom - height], size: [PANEL_WIDTH, height], ranges: [span_m, [0.0, 1.0]] }
    };
    let curves = [
        curves::shear(next_panel(170.0), flow),
        curves::flux(next_panel(110.0), flow),
        curves::rise(next_panel(110.0), flow),
    ];
    let footer_top = bottom + 68.0;
    let height = footer_top + LINE_HEIGHT * (notices.len() + 1) as f64;
    let [columns, layers] = flow.cells();
    let figure = html! {
        svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width=(WIDTH) height=(height)
            viewBox=(format!("0 0 {WIDTH} {height}")) font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif"
            font-size="13" fill=(TEXT_COLOUR) stroke-linejoin="round" {
            rect width=(WIDTH) height=(height) fill="#fffdf9" {}
            text x=(LEFT) y="42" font-size="24" font-weight="600" { "The wind over " (printable(profile_name)) }
            text x=(LEFT) y="67" font-size="15" fill=(MUTED_COLOUR) { (headline(flow)) }
            text x=(legend.corner[0] - 10.0) y=(legend.bottom()) text-anchor="end" fill=(MUTED_COLOUR) { "Wind speed, m/s" }
            (legend_colours) (legend.x_axis(6))
            (scene.draw("Streamlines", &format!("height in m, {scale}"), html! { (speeds) (streamlines::draw(&scene, flow)) }))
            (scene.x_axis(14))
            @for curve in curves { (curve) }
            text x=(LEFT + PANEL_WIDTH / 2.0) y=(bottom + 39.0) text-anchor="middle" { "Distance downwind, m" }
            text x=(LEFT) y=(footer_top) fill=(MUTED_COLOUR) {
                "Steady k-ω flow on " (columns) "×" (layers) " cells, under a wind of " (WIND_M_S) " m/s at "
                (WIND_HEIGHT_M) " m. Sand flux after Lettau and Lettau."
            }
            @for (notice, line) in notices.iter().zip(1..) {
                text x=(LEFT) y=(footer_top + LINE_HEIGHT * f64::from(line)) fill=(curves::RED) { (printable(notice)) }
            }
        }
    };
    out.write_all(figure.into_string().as_bytes())
}

fn headline(flow: &Flow) -> String {
    flow.main_dune().map_or("The ground has no lee slope.".to_owned(), |dune| {
        let (height_m, speed) = (dune.height_m, dune.speed_m_per_hour);
        let lee = dune.reattachment_heights().map_or("The air follows its lee slope".to_owned(), |heights| {
            format!("Its eddy closes {heights:.1} heights past the brink")
        });
        format!("The main dune is {height_m:.1} m high and moves {speed:.2} m an hour. {lee}.")
    })
}

/// A picture that fills `panel`, coloured by a `share` from 0 to 1 at each point.
fn heat_map(panel: &Panel, share: impl Fn([f64; 2]) -> f64) -> io::Result<Markup> {
    let ([[left, right], [bottom, top]], [width, height]) = (panel.ranges, panel.size);
    let mut png = Vec::new();
    encode_png(&mut png, (width as usize, height as usize), |row, pixels| {
        let y = top + (bottom - top) * (row as f64 + 0.5) / height;
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let x = left + (right - left) * (column as f64 + 0.5) / width;
            *pixel = colorous::VIRIDIS.eval_continuous(share([x, y])).into_array();
        }
    })?;
    let address = data_url("image/png", &png);
    Ok(html! { image x=(panel.corner[0]) y=(panel.corner[1]) width=(width) height=(height) xlink:href=(address) {} })
}
