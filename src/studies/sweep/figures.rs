//! The contact sheet and the phase diagram, as SVG.
//!
//! The first scale runs across and the second runs up. Each combination of any others has a panel of its own.

use std::path::Path;

use itertools::Itertools;
use maud::{Markup, html};

use super::labels::Scale;
use super::{Plan, Row, picture_path};
use crate::analysis::DuneType;
use crate::files::page::{data_url, printable};

/// A sheet of more runs than this links to their pictures instead of holding them.
const MOST_PICTURES_HELD: usize = 300;
const PICTURE: usize = 192;
const CAPTION: usize = 22;
const GAP: usize = 4;
const LINE: usize = 24;
const MARGIN: usize = 16;
/// Generous for the type size used, since the reader's font is not known.
const LETTER: usize = 9;
/// Pale forms of Okabe and Ito's colours. Each cell names its type as well.
const COLOURS: [(DuneType, &str); 8] = [
    (DuneType::None, "#e4e0d8"),
    (DuneType::Dome, "#f5ec7e"),
    (DuneType::Barchan, "#f0bd4d"),
    (DuneType::Barchanoid, "#e88e4d"),
    (DuneType::Transverse, "#dba1c1"),
    (DuneType::Linear, "#9ad2f2"),
    (DuneType::Star, "#5fa5d1"),
    (DuneType::Parabolic, "#66c5ab"),
];
const NO_RESULT: &str = "#fafafa";

pub(super) fn contact_sheet(folder: &Path, plan: &Plan, rows: &[Row]) -> String {
    let mut scales = plan.axes.iter().map(Scale::of).collect_vec();
    scales.extend((plan.seeds > 1).then(|| Scale::of_seeds(plan)));
    let source = |row: &Row| {
        let path = picture_path(&row.job);
        let held = (rows.len() <= MOST_PICTURES_HELD).then(|| std::fs::read(folder.join(&path)).ok()).flatten();
        held.map_or(path, |png| data_url("image/png", &png))
    };
    let cell = |index: usize| {
        let row = &rows[index];
        let is_unsure = row.value("type_is_sure").is_some_and(|is_sure| is_sure == false);
        html! {
            title { (printable(&row.job.describe())) }
            rect width=(PICTURE) height=(PICTURE + CAPTION) fill=(colour(row.type_name())) {}
            @if row.type_name().is_some() { image width=(PICTURE) height=(PICTURE) href=(source(row)) {} }
            text x=(PICTURE / 2) y=(PICTURE + CAPTION - 6) {
                (row.job.index + 1) ": " (printable(row.type_name().unwrap_or(row.status())))
                @if is_unsure { "?" }
            }
        }
    };
    draw(&plan.title, &scales, [PICTURE, PICTURE + CAPTION], cell)
}

pub(super) fn phase_diagram(plan: &Plan, rows: &[Row]) -> String {
    let size @ [width, height] = [132, 60];
    let cell = |index: usize| {
        let seeds = &rows[index * plan.seeds..][..plan.seeds];
        let counts = seeds.iter().filter_map(Row::type_name).sorted().dedup_with_count().collect_vec();
        let commonest = counts.iter().max_set_by_key(|(count, _)| count);
        let (words, share) = match commonest[..] {
            [] => (seeds[0].status(), None),
            [&(count, name)] => (name, Some(count).filter(|_| plan.seeds > 1)),
            _ => ("mixed", None),
        };
        html! {
            title { (printable(&counts.iter().map(|(count, name)| format!("{name}: {count}")).join(", "))) }
            rect width=(width) height=(height) fill=(NO_RESULT) {}
            // A stripe for each type, as wide as its share of the seeds.
            @for (place, &(count, name)) in counts.iter().enumerate() {
                @let before: usize = counts[..place].iter().map(|(count, _)| count).sum();
                @let [left, right] = [before, before + count].map(|seeds| width * seeds / plan.seeds);
                rect x=(left) width=(right - left) height=(height) fill=(colour(Some(name))) {}
            }
            text x=(width / 2) y=(height / 2 + 5 - share.map_or(0, |_| 7)) { (printable(words)) }
            @if let Some(count) = share {
                text x=(width / 2) y=(height / 2 + 16) font-size="12" { (count) " of " (plan.seeds) }
            }
        }
    };
    draw(&plan.title, &plan.axes.iter().map(Scale::of).collect_vec(), size, cell)
}

fn colour(type_name: Option<&str>) -> &'static str {
    COLOURS.iter().find(|(kind, _)| Some(kind.name()) == type_name).map_or(NO_RESULT, |(_, colour)| colour)
}

/// `cell` is given the place of a combination in the plan's order, in which the last scale changes fastest.
fn draw(
    title: &str,
    scales: &[Scale],
    [cell_width, cell_height]: [usize; 2],
    cell: impl Fn(usize) -> Markup,
) -> String {
    let nothing = Scale { title: String::new(), labels: vec![String::new()], key: Vec::new() };
    let [across, up] = [0, 1].map(|place| scales.get(place).unwrap_or(&nothing));
    let others = scales
        .iter()
        .skip(2)
        .map(|scale| scale.labels.iter().map(|label| format!("{} = {label}", scale.title)).collect_vec());
    let panels = others.multi_cartesian_product().map(|parts| parts.join(", ")).collect_vec();
    let key = scales.iter().flat_map(|scale| &scale.key).collect_vec();

    let widest =
        |texts: &mut dyn Iterator<Item = &str>| LETTER * texts.map(|text| text.chars().count()).max().unwrap_or(0);
    let left = MARGIN + if scales.len() > 1 { LINE + widest(&mut up.labels.iter().map(String::as_str)) + 8 } else { 0 };
    let [step_across, step_down] = [cell_width + GAP, cell_height + GAP];
    let [grid_width, grid_height] = [across.labels.len() * step_across, up.labels.len() * step_down];
    let (top, panel_height) = (MARGIN + LINE, LINE + grid_height + 2 * LINE + 8);
    let words = widest(&mut panels.iter().chain(key.iter().copied()).map(String::as_str));
    let width = left + grid_width.max(words).max(widest(&mut [title].into_iter()) * 5 / 4) + MARGIN;
    let bottom = top + panels.len() * panel_height;
    let height = bottom + key.len() * LINE + MARGIN;

    let figure = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) }
            font-family="sans-serif" font-size="14" fill="#2b2420" {
            rect width="100%" height="100%" fill="white" {}
            text x=(left) y=(top - 6) font-size="18" { (printable(title)) }
            @for (panel, heading) in panels.iter().enumerate() {
                g transform={ "translate(" (left) " " (top + panel * panel_height + LINE) ")" } text-anchor="middle" {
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
                    text x=(grid_width / 2) y=(grid_height + 16 + LINE) font-weight="bold" { (printable(&across.title)) }
                    @if scales.len() > 1 {
                        text transform={ "translate(-" (left - MARGIN - 12) " " (grid_height / 2) ") rotate(-90)" }
                            font-weight="bold" { (printable(&up.title)) }
                    }
                }
            }
            @for (line, words) in key.iter().enumerate() {
                text x=(left) y=(bottom + line * LINE + 14) { (printable(words)) }
            }
        }
    };
    figure.into_string()
}
