//! Sand depth against wind variability, after Wasson and Hyde 1983, with a mark to drag.

use std::f64::consts::SQRT_2;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{InMut, Local, Res, ResMut};
use bevy_egui::egui::emath::{inverse_lerp, lerp, remap};
use bevy_egui::egui::{self, Align2, FontId, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, vec2};

use super::measurements::dune_type;
use super::regime_tiles::{self, COLUMNS, ROWS};
use super::rules::describe;
use super::sheets::{OpenSheet, Sheet};
use crate::analysis::Winds;
use crate::session::{Command, regime};
use crate::sim::{Edit, ModelKind, Wind};
use crate::viewer::fields::Fields;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::focus::arrow_presses;
use crate::viewer::ui::format::{length_unit, rounded};
use crate::viewer::ui::theme::{DARK, palette};
use crate::viewer::ui::thumbnails::Thumbnails;
use crate::viewer::ui::widgets::{button, heading, log_rect};
use crate::viewer::ui::{InUi, RootUi};

const TITLE: &str = "Which dunes, where?";
/// At the map's foot and head. The depth doubles from each row of pictures to the next.
const DEPTHS: [f64; 2] = [1.5 / SQRT_2, 24.0 * SQRT_2];
/// Constancy, and the share of the map's width that it lies at. All but the first are the middles of columns.
const CONSTANCY_AXIS: [[f64; 2]; COLUMNS + 1] = [[0.0, 0.0], [0.15, 0.125], [0.45, 0.375], [0.75, 0.625], [1.0, 0.875]];
/// Room for the axes, at the left and below.
const AXES: Vec2 = vec2(40.0, 34.0);
const KEY_SHARE: f32 = 0.05;
const PANEL_MAP_HEIGHT: f32 = 340.0;
/// What the sheet needs of the window besides the map.
const SHEET_SURROUND: Vec2 = vec2(72.0, 128.0);
const MAX_SHEET_ASPECT: f32 = 1.4;
/// On the sheet, type is as many times larger than in the side panel as the map is higher than this.
const HEIGHT_PER_TYPE_SCALE: f32 = 260.0;

/// Along straight lines between `[x, y]` points, and 1 beyond the last.
fn interpolate(points: [[f64; 2]; COLUMNS + 1], x: f64) -> f64 {
    let piece = points.array_windows().find(|[_, end]| x <= end[0]);
    piece.map_or(1.0, |[start, end]| remap(x, start[0]..=end[0], start[1]..=end[1]))
}

/// Shares of the map's width and height, from its lower left corner.
fn shares(constancy: f64, depth: f64) -> Vec2 {
    let up = inverse_lerp(DEPTHS[0].ln()..=DEPTHS[1].ln(), depth.max(DEPTHS[0]).ln()).unwrap_or(0.0);
    vec2(interpolate(CONSTANCY_AXIS, constancy.min(1.0)) as f32, up as f32).clamp(Vec2::ZERO, Vec2::splat(1.0))
}

fn constancy_at(share_across: f32) -> f64 {
    let inverse = CONSTANCY_AXIS.map(|[constancy, share]| [share, constancy]);
    (interpolate(inverse, share_across.into()) * 100.0).round() / 100.0
}

fn depth_at(share_up: f32) -> f64 {
    (10.0 * lerp(DEPTHS[0].ln()..=DEPTHS[1].ln(), f64::from(share_up)).exp()).round() / 10.0
}

/// The point of `map` at these shares.
fn point(map: Rect, shares: Vec2) -> Pos2 {
    map.left_bottom() + shares * vec2(map.width(), -map.height())
}

/// What a place on the map asks for.
#[derive(Clone, Copy)]
struct Target {
    from_deg: f64,
    constancy: f64,
    depth: f64,
}

impl Target {
    fn at(shares: Vec2, from_deg: f64) -> Self {
        let shares = shares.clamp(Vec2::ZERO, Vec2::splat(1.0));
        Self { from_deg, constancy: constancy_at(shares.x), depth: depth_at(shares.y) }
    }

    /// The edits that lead here from `before`, or from anywhere if that is `None`.
    fn edits(self, before: Option<Self>, like: &Wind) -> impl Iterator<Item = Edit> + use<> {
        let wind = before.is_none_or(|before| before.constancy != self.constancy);
        let wind = wind.then(|| Edit::Wind(regime::with_constancy(self.from_deg, self.constancy, like)));
        let depth = before.is_none_or(|before| before.depth != self.depth);
        wind.into_iter().chain(depth.then(|| Edit::number("sand.depth", self.depth)))
    }
}

/// The map, in the side panel or on its sheet.
#[derive(SystemParam)]
pub(super) struct RegimeMap<'w, 's> {
    snapshot: Res<'w, Snapshot>,
    thumbnails: ResMut<'w, Thumbnails>,
    dragged_to: Local<'s, Option<Target>>,
    session: SessionCommands<'w>,
}

pub(super) fn show(InMut(ui): InUi, mut map: RegimeMap, fields: Fields, mut open: ResMut<OpenSheet>) {
    ui.horizontal(|ui| {
        heading(ui, TITLE, palette(ui).sand);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if button(ui, "Enlarge", "Fill the window with the map, for the back of the room.") {
                open.0 = Some(Sheet::RegimeMap);
            }
        });
    });
    ui.label("Two things set the kind of dune: how much sand there is, and how steady the wind is.");
    if map.suits_rules() {
        ui.label("Drag the mark.");
    } else {
        map.offer_its_rules(ui);
    }
    ui.add_space(8.0);
    map.show(ui, "Regime map", vec2(ui.available_width(), PANEL_MAP_HEIGHT), 1.0);
    if map.suits_rules() {
        ui.add_space(8.0);
        dune_type(ui, fields.measurements(0));
        let note = "The dunes take some hundreds of steps to catch up. Steadiness is RDP/DP: the share of the wind's work \
                    that is not undone by other winds. The axes are Wasson and Hyde's (1983). Each picture is a run of the \
                    barchans preset with that wind and sand, named as it was measured.";
        ui.label(egui::RichText::new(note).small().weak());
    }
}

pub(super) fn show_sheet(ui: Res<RootUi>, mut map: RegimeMap, fields: Fields, mut open: ResMut<OpenSheet>) {
    open.show(&ui, Sheet::RegimeMap, TITLE, |ui| {
        let room = (ui.ctx().viewport_rect().size() - SHEET_SURROUND).max(Vec2::splat(200.0));
        let size = vec2(room.x.min(MAX_SHEET_ASPECT * room.y), room.y).floor();
        ui.set_width(size.x);
        map.show(ui, "Large regime map", size, size.min_elem() / HEIGHT_PER_TYPE_SCALE);
        ui.style_mut().override_font_id = Some(FontId::proportional(24.0));
        ui.horizontal(|ui| {
            if map.suits_rules() {
                dune_type(ui, fields.measurements(0));
            } else {
                map.offer_its_rules(ui);
            }
        });
        ui.style_mut().override_font_id = None;
    });
}

impl RegimeMap<'_, '_> {
    /// The pictures were run under the default rules.
    fn suits_rules(&self) -> bool {
        self.snapshot.settings().model == ModelKind::default()
    }

    fn offer_its_rules(&mut self, ui: &mut Ui) {
        let title = describe(ModelKind::default()).title;
        ui.colored_label(palette(ui).warning, format!("This map is of the {title} rules."));
        if button(ui, &format!("Switch to {title}"), "The dunes keep their size. Undo goes back.") {
            self.session.write(Command::Edit(Edit::Rules(ModelKind::default())));
        }
    }

    /// Type and marks are `scale` times as large as in the side panel.
    fn show(&mut self, ui: &mut Ui, name: &str, size: Vec2, scale: f32) {
        let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
        let map = Rect::from_min_max(whole.min + vec2(AXES.x, 4.0) * scale, whole.max - vec2(9.0, AXES.y) * scale);
        let (field, settings) = (self.snapshot.first(), self.snapshot.settings());
        let height_unit_m = describe(ModelKind::default()).height_unit_cells * settings.lattice.cell_m;
        let (unit, unit_m) = length_unit(DEPTHS[0] * height_unit_m);
        let axes = Axes { whole, map, scale, per_height_unit: height_unit_m / unit_m };
        regime_tiles::paint(ui, &mut self.thumbnails, map, scale);
        if !self.suits_rules() {
            return axes.draw(ui, "Wind".into(), format!("Sand depth, in {unit}"));
        }
        let response = ui.interact(map.expand(8.0), ui.id().with("regime map"), Sense::drag());
        log_rect(name, &response);

        let winds = Winds::under(settings, field.step());
        let here = shares(winds.constancy(), field.mean_depth());
        let current = Target::at(here, mean_bearing(&settings.wind, &winds));
        if let Some((before, target)) = steer(&response, map, here, current, &mut self.dragged_to) {
            self.session.write_batch(target.edits(before, &settings.wind).map(Command::Edit));
        }

        let rim = if response.hovered() || response.has_focus() { palette(ui).text } else { palette(ui).line };
        ui.painter().rect_stroke(map, 0, Stroke::new(1.0, rim), egui::StrokeKind::Outside);
        let wind_title = format!("Wind: {:.0}% steady", 100.0 * winds.constancy());
        let sand_title = format!("Sand: {} {unit} deep", rounded(field.mean_depth() * axes.per_height_unit));
        axes.draw(ui, wind_title, sand_title);
        draw_mark(ui, map, here, scale);
        response
            .on_hover_cursor(egui::CursorIcon::Grab)
            .on_hover_text_at_pointer("Drag, or use the arrow keys, to set the wind and the sand.");
    }
}

/// Returns the target before and after a drag or an arrow key. A drag goes by its own last target and never by the
/// snapshot, which may be late.
fn steer(
    response: &Response,
    map: Rect,
    here: Vec2,
    current: Target,
    dragged_to: &mut Option<Target>,
) -> Option<(Option<Target>, Target)> {
    let before = dragged_to.take();
    if let Some(pointer) = response.interact_pointer_pos() {
        let shares = (pointer - map.left_bottom()) / vec2(map.width(), -map.height());
        let target = Target::at(shares, before.unwrap_or(current).from_deg);
        *dragged_to = response.is_pointer_button_down_on().then_some(target);
        return Some((before, target));
    }
    let step = arrow_presses(response) * vec2(KEY_SHARE, -KEY_SHARE);
    (step != Vec2::ZERO).then(|| (Some(current), Target::at(here + step, current.from_deg)))
}

/// With winds from all sides the resultant is noise, so the bearing that the map last used is kept.
fn mean_bearing(wind: &Wind, winds: &Winds) -> f64 {
    let resultant = winds.resultant_from_deg().filter(|_| winds.constancy() > 0.3).map(f64::round);
    resultant.filter(|&from_deg| regime::angle_between(from_deg, wind.from_deg).abs() > 2.0).unwrap_or(wind.from_deg)
}

struct Axes {
    /// The map with the room round it.
    whole: Rect,
    map: Rect,
    scale: f32,
    /// One of the model's height units, in the unit that is written.
    per_height_unit: f64,
}

impl Axes {
    fn draw(&self, ui: &Ui, wind_title: String, sand_title: String) {
        let Self { whole, map, scale, per_height_unit } = *self;
        let (painter, palette, small) = (ui.painter(), palette(ui), FontId::proportional(11.5 * scale));
        for depth in (0..ROWS).map(|row| depth_at((row as f32 + 0.5) / ROWS as f32)) {
            let beside = point(map, shares(0.0, depth)) - vec2(5.0 * scale, 0.0);
            painter.text(beside, Align2::RIGHT_CENTER, rounded(depth * per_height_unit), small.clone(), palette.faint);
        }
        for (corner, words) in [(Align2::LEFT_TOP, "from all sides"), (Align2::RIGHT_TOP, "steady")] {
            let under = corner.pos_in_rect(&map.translate(vec2(0.0, map.height() + 4.0 * scale)));
            painter.text(under, corner, words, small.clone(), palette.faint);
        }
        let (font, foot) = (FontId::proportional(13.0 * scale), egui::pos2(map.center().x, whole.bottom()));
        painter.text(foot, Align2::CENTER_BOTTOM, wind_title, font.clone(), palette.wind);
        let sand_title = painter.layout_no_wrap(sand_title, font, palette.sand);
        let start = egui::pos2(whole.left(), map.center().y + sand_title.size().x / 2.0);
        painter.add(
            egui::epaint::TextShape::new(start, sand_title, palette.sand).with_angle(-std::f32::consts::FRAC_PI_2),
        );
    }
}

fn draw_mark(ui: &Ui, map: Rect, here: Vec2, scale: f32) {
    let (painter, mark) = (ui.painter(), point(map, here));
    // A ring, so that the picture under it shows.
    painter.circle_stroke(mark, 10.0 * scale, Stroke::new(6.0 * scale, DARK.panel));
    painter.circle_stroke(mark, 11.0 * scale, Stroke::new(4.0 * scale, DARK.wind));
    let (side, corner) = if here.x > 0.45 { (-19.0, Align2::RIGHT_CENTER) } else { (19.0, Align2::LEFT_CENTER) };
    let words = painter.layout_no_wrap("you are here".into(), FontId::proportional(11.5 * scale), DARK.panel);
    let tag = corner.anchor_size(mark + vec2(side * scale, 0.0), words.size());
    painter.rect_filled(tag.expand2(vec2(4.0, 1.0) * scale), 4, DARK.wind);
    painter.galley(tag.min, words, DARK.panel);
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
            assert_eq!(
                settings.wind,
                regime::with_constancy(270.0, constancy_at(column / COLUMNS as f32), &Wind::default())
            );
            assert_eq!(settings.sand.depth, depth_at(1.0 - row / ROWS as f32));
        }
    }
}
