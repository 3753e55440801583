//! The contact sheet and the phase diagram, as SVG.

use std::path::Path;

use itertools::Itertools;
use maud::html;

use super::grid::draw;
use super::labels::Scale;
use super::plan::Plan;
use super::row::Row;
use crate::analysis::DuneType;
use crate::figures::page::{data_url, printable};

/// A sheet of more runs than this links to their pictures instead of embedding them.
const MAX_EMBEDDED_PICTURES: usize = 300;
const PICTURE_PX: usize = 192;
const CAPTION_HEIGHT_PX: usize = 22;
/// Pale forms of Okabe and Ito's colours.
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
const NO_RESULT_COLOUR: &str = "#fafafa";

pub(super) fn contact_sheet(folder: &Path, plan: &Plan, rows: &[Row]) -> String {
    let mut scales = plan.axes.iter().map(Scale::of).collect_vec();
    scales.extend((plan.seeds > 1).then(|| Scale::of_seeds(plan)));
    let picture_url = |row: &Row| {
        let path = row.job.picture_path();
        let embedded = (rows.len() <= MAX_EMBEDDED_PICTURES).then(|| std::fs::read(folder.join(&path)).ok()).flatten();
        embedded.map_or(path, |png| data_url("image/png", &png))
    };
    let cell = |index: usize| {
        let row = &rows[index];
        html! {
            title { (printable(&row.job.describe())) }
            rect width=(PICTURE_PX) height=(PICTURE_PX + CAPTION_HEIGHT_PX) fill=(colour(row.type_name())) {}
            @if row.type_name().is_some() { image width=(PICTURE_PX) height=(PICTURE_PX) href=(picture_url(row)) {} }
            text x=(PICTURE_PX / 2) y=(PICTURE_PX + CAPTION_HEIGHT_PX - 6) {
                (row.job.index + 1) ": " (printable(row.type_name().unwrap_or(row.status())))
                @if is_unsure(row) { "?" }
            }
        }
    };
    draw(&plan.title, &scales, &[], [PICTURE_PX, PICTURE_PX + CAPTION_HEIGHT_PX], cell)
}

pub(super) fn phase_diagram(plan: &Plan, rows: &[Row]) -> String {
    let size @ [width, height] = [132, 60];
    let cell = |index: usize| {
        let seeds = &rows[index * plan.seeds..][..plan.seeds];
        let counts = seeds.iter().filter_map(Row::type_name).sorted().dedup_with_count().collect_vec();
        let commonest = counts.iter().max_set_by_key(|(count, _)| count);
        let (label, seed_count) = match commonest[..] {
            [] => (seeds[0].status(), None),
            [&(count, name)] => (name, Some(count).filter(|_| plan.seeds > 1)),
            _ => ("mixed", None),
        };
        let (unsure, sure): (Vec<_>, Vec<_>) =
            seeds.iter().filter(|row| row.type_name() == Some(label)).partition(|row| is_unsure(row));
        html! {
            title { (printable(&counts.iter().map(|(count, name)| format!("{name}: {count}")).join(", "))) }
            rect width=(width) height=(height) fill=(NO_RESULT_COLOUR) {}
            // A stripe for each type, as wide as its share of the seeds.
            @for (position, &(count, name)) in counts.iter().enumerate() {
                @let before: usize = counts[..position].iter().map(|(count, _)| count).sum();
                @let [left, right] = [before, before + count].map(|seeds| width * seeds / plan.seeds);
                rect x=(left) width=(right - left) height=(height) fill=(colour(Some(name))) {}
            }
            text x=(width / 2) y=(height / 2 + 5 - seed_count.map_or(0, |_| 7)) {
                (printable(label)) @if unsure.len() > sure.len() { "?" }
            }
            @if let Some(count) = seed_count {
                text x=(width / 2) y=(height / 2 + 16) font-size="12" { (count) " of " (plan.seeds) }
            }
        }
    };
    let names = COLOURS.iter().map(|&(kind, colour)| (kind.name(), colour));
    let legend = names.filter(|&(name, _)| rows.iter().any(|row| row.type_name() == Some(name))).collect_vec();
    draw(&plan.title, &plan.axes.iter().map(Scale::of).collect_vec(), &legend, size, cell)
}

fn is_unsure(row: &Row) -> bool {
    row.value("type_is_sure").is_some_and(|is_sure| is_sure == false)
}

fn colour(type_name: Option<&str>) -> &'static str {
    COLOURS.iter().find(|(kind, _)| Some(kind.name()) == type_name).map_or(NO_RESULT_COLOUR, |(_, colour)| colour)
}
