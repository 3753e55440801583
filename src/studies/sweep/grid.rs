//! A labelled grid with a cell for each combination of some scales, as SVG.
//!
//! The first scale runs across and the second runs up. Each combination of any others has a panel of its own.

use itertools::Itertools;
use maud::{Markup, html};

use super::labels::Scale;
use crate::figures::page::printable;

const GAP_PX: usize = 4;
const LINE_HEIGHT_PX: usize = 24;
const MARGIN_PX: usize = 16;
const LEGEND_WIDTH_PX: usize = 150;
/// An overestimate, because the reader's font is not known.
const CHAR_WIDTH_PX: usize = 9;

/// `legend` has names and their colours.
/// `cell` is given the index of a combination in the plan's order, in which the last scale changes fastest.
pub(super) fn draw(
    title: &str,
    scales: &[Scale],
    legend: &[(&str, &str)],
    [cell_width, cell_height]: [usize; 2],
    cell: impl Fn(usize) -> Markup,
) -> String {
    let empty = Scale { title: String::new(), labels: vec![String::new()], footnotes: Vec::new() };
    let [across, up] = [0, 1].map(|index| scales.get(index).unwrap_or(&empty));
    let others = scales
        .iter()
        .skip(2)
        .map(|scale| scale.labels.iter().map(|label| format!("{} = {label}", scale.title)).collect_vec());
    let panels = others.multi_cartesian_product().map(|parts| parts.join(", ")).collect_vec();
    let footnotes = scales.iter().flat_map(|scale| &scale.footnotes).collect_vec();

    let widest = |texts: &mut dyn Iterator<Item = &str>| {
        CHAR_WIDTH_PX * texts.map(|text| text.chars().count()).max().unwrap_or(0)
    };
    let left = MARGIN_PX
        + if scales.len() > 1 { LINE_HEIGHT_PX + widest(&mut up.labels.iter().map(String::as_str)) + 8 } else { 0 };
    let [step_across, step_down] = [cell_width + GAP_PX, cell_height + GAP_PX];
    let [grid_width, grid_height] = [across.labels.len() * step_across, up.labels.len() * step_down];
    let (top, panel_height) = (MARGIN_PX + LINE_HEIGHT_PX, LINE_HEIGHT_PX + grid_height + 2 * LINE_HEIGHT_PX + 8);
    let text_width = widest(&mut panels.iter().chain(footnotes.iter().copied()).map(String::as_str));
    let width = left + grid_width.max(text_width).max(widest(&mut [title].into_iter()) * 5 / 4) + MARGIN_PX;
    let (legend_left, width) = (width, width + if legend.is_empty() { 0 } else { LEGEND_WIDTH_PX });
    let bottom = top + panels.len() * panel_height;
    let height = (bottom + footnotes.len() * LINE_HEIGHT_PX).max(top + (1 + legend.len()) * LINE_HEIGHT_PX) + MARGIN_PX;

    let figure = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) }
            font-family="sans-serif" font-size="14" fill="#2b2420" {
            rect width="100%" height="100%" fill="white" {}
            text x=(left) y=(top - 6) font-size="18" { (printable(title)) }
            @for (panel, heading) in panels.iter().enumerate() {
                g transform={ "translate(" (left) " " (top + panel * panel_height + LINE_HEIGHT_PX) ")" } text-anchor="middle" {
                    text y="-7" text-anchor="start" font-weight="bold" { (printable(heading)) }
                    @for (row, label) in up.labels.iter().enumerate() {
                        @let y = grid_height - (row + 1) * step_down;
                        text x="-8" y=(y + cell_height / 2 + 5) text-anchor="end" { (printable(label)) }
                        @for column in 0..across.labels.len() {
                            g transform={ "translate(" (column * step_across) " " (y) ")" } {
                                (cell((column * up.labels.len() + row) * panels.len() + panel))
                            }
                        }
                    }
                    @for (column, label) in across.labels.iter().enumerate() {
                        text x=(column * step_across + cell_width / 2) y=(grid_height + 16) { (printable(label)) }
                    }
                    text x=(grid_width / 2) y=(grid_height + 16 + LINE_HEIGHT_PX) font-weight="bold" { (printable(&across.title)) }
                    @if scales.len() > 1 {
                        text transform={ "translate(-" (left - MARGIN_PX - 12) " " (grid_height / 2) ") rotate(-90)" }
                            font-weight="bold" { (printable(&up.title)) }
                    }
                }
            }
            @for (line, (name, colour)) in legend.iter().enumerate() {
                rect x=(legend_left) y=(top + (1 + line) * LINE_HEIGHT_PX) width="18" height="18" fill=(colour) {}
                text x=(legend_left + LINE_HEIGHT_PX) y=(top + (1 + line) * LINE_HEIGHT_PX + 14) { (name) }
            }
            @for (line, footnote) in footnotes.iter().enumerate() {
                text x=(left) y=(bottom + line * LINE_HEIGHT_PX + 14) { (printable(footnote)) }
            }
        }
    };
    figure.into_string()
}
