//! Sand depth against wind variability, after Wasson and Hyde 1983, with a mark to drag.

use std::f64::consts::SQRT_2;

use bevy_egui::egui::emath::{inverse_lerp, lerp, remap};
use bevy_egui::egui::{self, Align2, FontId, Rect, Sense, Stroke, Ui, Vec2, vec2};

use super::focus::arrow_presses;
use super::regime_tiles::{self, COLUMNS, ROWS};
use super::theme::{DARK, ink};
use super::widgets::{heading, height_unit, log_place};
use super::{Controls, cards};
use crate::analysis::Winds;
use crate::live::regime;
use crate::sim::Edit;
use crate::viewer::desert::Desert;

/// At the map's foot and head. The depth doubles from each row of pictures to the next.
const DEPTHS: [f64; 2] = [1.5 / SQRT_2, 24.0 * SQRT_2];
/// Constancy, and the share of the map's width that it lies at. All but the first are the middles of columns.
const CONSTANCY_AXIS: [[f64; 2]; COLUMNS + 1] = [[0.0, 0.0], [0.15, 0.125], [0.45, 0.375], [0.75, 0.625], [1.0, 0.875]];
const AXES: Vec2 = vec2(40.0, 38.0);
const KEY_SHARE: f32 = 0.05;

/// From a constancy (`from` = 0) to a share of the width, or back (`from` = 1).
fn along_axis(value: f64, from: usize) -> f64 {
    let piece = CONSTANCY_AXIS.array_windows().find(|[_, end]| value <= end[from]);
    piece.map_or(1.0, |[start, end]| remap(value, start[from]..=end[from], start[1 - from]..=end[1 - from]))
}

/// Shares of the map's width and height, from its lower left corner.
fn shares(constancy: f64, depth: f64) -> Vec2 {
    let up = inverse_lerp(DEPTHS[0].ln()..=DEPTHS[1].ln(), depth.max(DEPTHS[0]).ln()).unwrap_or(0.0);
    vec2(along_axis(constancy.min(1.0), 0) as f32, up as f32).clamp(Vec2::ZERO, Vec2::splat(1.0))
}

fn constancy_at(share_across: f32) -> f64 {
    (along_axis(share_across.into(), 1) * 100.0).round() / 100.0
}

fn depth_at(share_up: f32) -> f64 {
    (10.0 * lerp(DEPTHS[0].ln()..=DEPTHS[1].ln(), f64::from(share_up)).exp()).round() / 10.0
}

pub(super) fn show(ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) {
    heading(ui, "Which dunes, where?", ink(ui).sand);
    ui.label("Two things set the kind of dune: how much sand there is, and how steady the wind is. Drag the mark.");
    ui.add_space(8.0);
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), 340.0), Sense::hover());
    let map = Rect::from_min_max(whole.min + vec2(AXES.x, 4.0), whole.max - vec2(9.0, AXES.y));
    let response = ui.interact(map.expand(8.0), ui.id().with("regime map"), Sense::drag());
    log_place("Regime map", &response);
    let place = |shares: Vec2| map.left_bottom() + shares * vec2(map.width(), -map.height());

    let winds = Winds::of(&desert.settings.wind, desert.step());
    let here = shares(winds.constancy(), desert.settings.sand.depth);
    let dragged =
        response.interact_pointer_pos().map(|pointer| (pointer - map.left_bottom()) / vec2(map.width(), -map.height()));
    let keyed = Some(arrow_presses(&response) * vec2(KEY_SHARE, -KEY_SHARE)).filter(|&step| step != Vec2::ZERO);
    if let Some(there) = dragged.or(keyed.map(|step| here + step)) {
        go_to(desert, &winds, there.clamp(Vec2::ZERO, Vec2::splat(1.0)));
    }

    let (painter, ink, small) = (ui.painter().clone(), ink(ui), FontId::proportional(11.5));
    let rim = if response.hovered() || response.has_focus() { ink.text } else { ink.line };
    painter.rect(map, 3, ink.well, Stroke::new(1.0, rim), egui::StrokeKind::Outside);
    regime_tiles::paint(ui, &mut panels.thumbnails, map);
    for depth in (0..ROWS).map(|row| depth_at((row as f32 + 0.5) / ROWS as f32)) {
        painter.text(place(shares(0.0, depth)) - vec2(7.0, 0.0), Align2::RIGHT_CENTER, depth, small.clone(), ink.faint);
    }
    for (corner, words) in [(Align2::LEFT_TOP, "from all sides"), (Align2::RIGHT_TOP, "steady")] {
        let under = corner.pos_in_rect(&map.translate(vec2(0.0, map.height() + 7.0)));
        painter.text(under, corner, words, small.clone(), ink.faint);
    }
    let font = FontId::proportional(13.0);
    let wind_words = format!("Wind: RDP/DP {:.2}", winds.constancy());
    painter.text(egui::pos2(map.center().x, whole.bottom()), Align2::CENTER_BOTTOM, wind_words, font.clone(), ink.wind);
    let sand_words = format!("Sand: {:.1}{} deep", desert.settings.sand.depth, height_unit(&desert.settings));
    let sand_words = painter.layout_no_wrap(sand_words, font, ink.sand);
    let start = egui::pos2(whole.left(), map.center().y + sand_words.size().x / 2.0);
    painter.add(egui::epaint::TextShape::new(start, sand_words, ink.sand).with_angle(-std::f32::consts::FRAC_PI_2));

    let mark = place(here);
    // A ring, so that the picture under it shows.
    painter.circle_stroke(mark, 10.0, Stroke::new(6.0, DARK.panel));
    painter.circle_stroke(mark, 11.0, Stroke::new(4.0, DARK.wind));
    let (side, corner) = if here.x > 0.45 { (-19.0, Align2::RIGHT_CENTER) } else { (19.0, Align2::LEFT_CENTER) };
    let words = painter.layout_no_wrap("you are here".into(), small, DARK.panel);
    let tag = corner.anchor_size(mark + vec2(side, 0.0), words.size());
    painter.rect_filled(tag.expand2(vec2(4.0, 1.0)), 4, DARK.wind);
    painter.galley(tag.min, words, DARK.panel);
    response
        .on_hover_cursor(egui::CursorIcon::Grab)
        .on_hover_text_at_pointer("Drag, or use the arrow keys, to set the wind and the sand.");

    ui.add_space(8.0);
    cards::measured_type(ui, desert, 0);
    ui.label(
        egui::RichText::new(
            "The dunes take some hundreds of steps to catch up. RDP/DP is the share of the wind's work that is not \
             undone by other winds. The axes are Wasson and Hyde's (1983). Each picture is a run of the barchans preset \
             with that wind and sand, named as it was measured.",
        )
        .small()
        .weak(),
    );
}

fn go_to(desert: &mut Desert, winds: &Winds, shares: Vec2) {
    let now = &desert.settings.wind;
    // Near the middle of the compass the resultant is noise, so the bearing that the map last used is kept.
    let from_deg = winds.resultant_from_deg().filter(|_| winds.constancy() > 0.3).map_or(now.from_deg, f64::round);
    let from_deg = if regime::turn(from_deg, now.from_deg).abs() <= 2.0 { now.from_deg } else { from_deg };
    let wind = regime::with_constancy(from_deg, constancy_at(shares.x), now.strength);
    if wind != *now {
        desert.edit(Edit::Wind(wind));
    }
    let depth = depth_at(shares.y);
    if (depth - desert.settings.sand.depth).abs() > 0.05 {
        desert.edit(Edit::number("sand.depth", depth));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn each_picture_was_run_with_the_wind_and_sand_that_its_middle_gives() {
        let runs = csv::Reader::from_reader(regime_tiles::TABLE.as_bytes()).into_deserialize();
        let runs: Vec<HashMap<String, String>> = runs.map(Result::unwrap).collect();
        assert_eq!(runs.len(), COLUMNS * ROWS);
        for (index, run) in runs.iter().enumerate() {
            let assignments = ["sand.depth", "wind.seasons"].map(|key| format!("{key}={}", run[key]));
            let settings = Scenario::default().with(assignments).unwrap().settings;
            let (column, row) = ((index % COLUMNS) as f32 + 0.5, (index / COLUMNS) as f32 + 0.5);
            assert_eq!(settings.wind, regime::with_constancy(270.0, constancy_at(column / COLUMNS as f32), 1.0));
            assert_eq!(settings.sand.depth, depth_at(1.0 - row / ROWS as f32));
        }
    }
}
