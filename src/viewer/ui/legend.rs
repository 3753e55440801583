//! The scale bar, and the key to the overlay.

use bevy_egui::egui::{self, Align2, Color32, FontId, Rect, RichText, Sense, Stroke, Ui, Vec2};

use super::Controls;
use super::theme::ink;
use super::widgets::metres;
use crate::live::{CHANGE_RANGE_CELLS, shadow_deg};
use crate::sim::ModelKind;
use crate::viewer::overlay::{Overlay, STEEPEST_MAPPED_DEG, round_below};

const BAR: Vec2 = egui::vec2(200.0, 10.0);
/// The tint that `terrain.wgsl` gives to sheltered ground.
const SHELTER: Color32 = Color32::from_rgb(96, 140, 180);

pub(super) fn scale_bar(ui: &mut Ui, controls: &Controls, scene_height: f32) {
    let metres_per_point = controls.rig.shown.span * controls.desert.settings.lattice.cell_m as f32 / scene_height;
    let length_m = round_below(160.0 * metres_per_point);
    let stretch = controls.preferences.vertical_scale;
    let note = if stretch == 1.0 { String::new() } else { format!(", heights × {stretch:.1}") };
    ui.label(RichText::new(metres(length_m) + &note).small());
    let (bar, response) = ui.allocate_exact_size(egui::vec2(length_m / metres_per_point, 5.0), Sense::hover());
    ui.painter().line(
        vec![bar.left_top(), bar.left_bottom(), bar.right_bottom(), bar.right_top()],
        Stroke::new(1.5, ink(ui).text),
    );
    response.on_hover_text("True across the middle of the view.");
}

pub(super) fn overlay(ui: &mut Ui, controls: &Controls, is_roomy: bool) {
    let (overlay, settings) = (controls.preferences.overlay, &controls.desert.settings);
    let cell_m = settings.lattice.cell_m as f32;
    match overlay {
        Overlay::None => {}
        Overlay::WindShadow => {
            ui.horizontal(|ui| {
                let (swatch, _) = ui.allocate_exact_size(egui::vec2(22.0, 13.0), Sense::hover());
                ui.painter().rect_filled(swatch, 3, SHELTER);
                ui.label(overlay.label());
            });
            let angle_deg = shadow_deg(settings);
            let note = match settings.model {
                ModelKind::Slab => format!("Sand is trapped within {angle_deg:.0}° behind a crest"),
                ModelKind::Continuum => format!("{angle_deg:.0}° behind a crest; this model does not use it"),
            };
            if is_roomy {
                ui.label(RichText::new(note).small().weak());
            }
        }
        Overlay::Height => {
            let (low, high) = controls.block.mapped_heights;
            let title = format!("Height, contours every {}", metres(controls.block.contour_interval * cell_m));
            colour_bar(ui, overlay, &title, [low, (low + high) / 2.0, high].map(|height| metres(height * cell_m)));
        }
        Overlay::Slope => {
            colour_bar(ui, overlay, "Slope", [0.0, 0.5, 1.0].map(|share| format!("{}°", share * STEEPEST_MAPPED_DEG)))
        }
        Overlay::Change => {
            let most = metres(CHANGE_RANGE_CELLS * cell_m);
            colour_bar(
                ui,
                overlay,
                "Erosion and deposition, in a step",
                [format!("−{most}"), "0".to_owned(), format!("+{most}")],
            );
        }
    }
}

fn colour_bar(ui: &mut Ui, overlay: Overlay, title: &str, labels: [String; 3]) {
    const BANDS: usize = 50;
    ui.label(title);
    let (rect, _) = ui.allocate_exact_size(BAR + egui::vec2(0.0, 16.0), Sense::hover());
    for band in 0..BANDS {
        let [red, green, blue] = overlay.colour(band as f64 / (BANDS - 1) as f64);
        let from = rect.min + egui::vec2(BAR.x * band as f32 / BANDS as f32, 0.0);
        ui.painter().rect_filled(Rect::from_min_max(from, rect.min + BAR), 0, Color32::from_rgb(red, green, blue));
    }
    for (label, corner) in labels.into_iter().zip([Align2::LEFT_BOTTOM, Align2::CENTER_BOTTOM, Align2::RIGHT_BOTTOM]) {
        ui.painter().text(corner.pos_in_rect(&rect), corner, label, FontId::proportional(11.5), ink(ui).faint);
    }
}
