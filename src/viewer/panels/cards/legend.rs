//! The scale bar, and the key to the overlay.

use bevy::prelude::{Res, ResMut};
use bevy_egui::egui::{self, Align2, Color32, FontId, Rect, RichText, Sense, Stroke, Ui, Vec2};
use colorous::Gradient;
use itertools::Itertools;

use super::card::{Card, is_roomy};
use crate::derived::drawn_shadow_deg;
use crate::sim::Description;
use crate::viewer::overlay::{Paint, ScaleUnit};
use crate::viewer::pictures::ScaleBar;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::{Block, Rig, SceneArea};
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::format::{TimeUnit, metres, rounded, suffix};
use crate::viewer::ui::theme::palette;

const BAR: Vec2 = egui::vec2(200.0, 10.0);
/// How `overlays.wgsl` makes sheltered air look.
const SHELTER: Color32 = Color32::from_rgb(162, 215, 255);

/// Returns where its card is.
pub(super) fn show_scale_bar(
    mut ui: ResMut<RootUi>,
    area: Res<SceneArea>,
    snapshot: Res<Snapshot>,
    rig: Res<Rig>,
    preferences: Res<Preferences>,
) -> Rect {
    let Some(span) = rig.span_on_ground() else { return Rect::from_pos(area.response.rect.left_bottom()) };
    let span_m = span * snapshot.settings().lattice.cell_m as f32;
    let scale = ScaleBar::new(area.response.rect.size().into(), span_m, preferences.vertical_scale);
    Card::new("scale", area.response.rect, Align2::LEFT_BOTTOM).show(&mut ui, |ui| {
        ui.label(RichText::new(scale.label).small());
        let (bar, response) = ui.allocate_exact_size(egui::vec2(scale.length_points, 5.0), Sense::hover());
        let outline = vec![bar.left_top(), bar.left_bottom(), bar.right_bottom(), bar.right_top()];
        ui.painter().line(outline, Stroke::new(1.5, palette(ui).text));
        response.on_hover_text("True across the middle of the view.");
    })
}

pub(super) fn show_key(
    mut ui: ResMut<RootUi>,
    area: Res<SceneArea>,
    snapshot: Res<Snapshot>,
    block: Res<Block>,
    preferences: Res<Preferences>,
) {
    let (style, cell_m) = (preferences.overlay.style(), snapshot.settings().lattice.cell_m as f32);
    let card = Card::new("legend", area.response.rect, Align2::RIGHT_BOTTOM);
    let settings = snapshot.settings();
    match style.paint {
        Paint::Nothing => {}
        _ if !snapshot.fields.iter().any(|field| preferences.overlay.is_available(&field.model())) => {
            card.show(&mut ui, |ui| _ = ui.label(format!("{}: only the physical rules work it out", style.label)));
        }
        Paint::Shelter => {
            let note = is_roomy(&area)
                .then(|| snapshot.fields.iter().map(|field| shelter_note(&field.model())).dedup().join("\n"));
            card.show(&mut ui, |ui| swatch(ui, style.label, note));
        }
        Paint::Contours(gradient) => {
            let title = format!("{}, contours every {}", style.label, metres(block.contour_interval * cell_m));
            let ticks = ticks(block.contour_range, |height| metres(height * cell_m));
            card.show(&mut ui, |ui| colour_bar(ui, &title, gradient, ticks));
        }
        Paint::Scale(scale) => {
            let range = (scale.range)(settings);
            let (title, ticks) = match scale.unit {
                ScaleUnit::Rise => {
                    let unit = TimeUnit::for_rates(settings.step_years());
                    let (each, steps) =
                        unit.map_or(("a step", 1.0), |unit| (unit.each, unit.years / settings.step_years()));
                    (format!("{}, in {each}", scale.title), ticks(range, |rise| metres(rise * cell_m * steps as f32)))
                }
                ScaleUnit::Symbol(symbol) => {
                    (scale.title.to_owned(), ticks(range, |value| rounded(value.into()) + &suffix(symbol)))
                }
            };
            card.show(&mut ui, |ui| colour_bar(ui, &title, scale.gradient, ticks));
        }
    }
}

fn shelter_note(model: &Description) -> String {
    let angle_deg = drawn_shadow_deg(model);
    match model.wind_shadow_deg {
        Some(_) => format!("Sand is trapped within {angle_deg:.0}° behind a crest"),
        None if model.has_airflow => "Air swirls behind a crest, and sand is trapped".to_owned(),
        None => format!("{angle_deg:.0}° behind a crest; this model does not use it"),
    }
}

fn swatch(ui: &mut Ui, label: &str, note: Option<String>) {
    ui.horizontal(|ui| {
        let (swatch, _) = ui.allocate_exact_size(egui::vec2(22.0, 13.0), Sense::hover());
        ui.painter().rect(swatch, 3, SHELTER.gamma_multiply(0.12), Stroke::new(1.2, SHELTER), egui::StrokeKind::Inside);
        ui.label(label);
    });
    if let Some(note) = note {
        ui.label(RichText::new(note).small().weak());
    }
}

/// For the ends and the middle. A scale that spans zero has signs.
fn ticks([low, high]: [f32; 2], write: impl Fn(f32) -> String) -> [String; 3] {
    [low, low.midpoint(high), high].map(|value| match value {
        ..0.0 => format!("−{}", write(-value)),
        _ if low < 0.0 && value > 0.0 => format!("+{}", write(value)),
        _ => write(value),
    })
}

fn colour_bar(ui: &mut Ui, title: &str, gradient: Gradient, ticks: [String; 3]) {
    const BANDS: usize = 50;
    ui.label(title);
    let (rect, _) = ui.allocate_exact_size(BAR + egui::vec2(0.0, 16.0), Sense::hover());
    for band in 0..BANDS {
        let [red, green, blue] = gradient.eval_rational(band, BANDS).as_array();
        let from = rect.min + egui::vec2(BAR.x * band as f32 / BANDS as f32, 0.0);
        ui.painter().rect_filled(Rect::from_min_max(from, rect.min + BAR), 0, Color32::from_rgb(red, green, blue));
    }
    for (tick, corner) in ticks.into_iter().zip([Align2::LEFT_BOTTOM, Align2::CENTER_BOTTOM, Align2::RIGHT_BOTTOM]) {
        ui.painter().text(corner.pos_in_rect(&rect), corner, tick, FontId::proportional(11.5), palette(ui).faint);
    }
}
