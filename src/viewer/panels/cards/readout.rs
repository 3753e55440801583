//! The card that says what lies under the cursor.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2};
use itertools::Itertools;

use super::card::{Card, MARGIN};
use crate::derived::{MIN_SHELTER_CELLS, PointReading};
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::SceneArea;
use crate::viewer::tools::Cursor;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::format::{metres, rounded, suffix};

const GAP: f32 = 6.0;

/// It stands on the `scale_bar`'s card.
pub(super) fn show(
    In(scale_bar): In<egui::Rect>,
    mut ui: ResMut<RootUi>,
    area: Res<SceneArea>,
    cursor: Res<Cursor>,
    preferences: Res<Preferences>,
) {
    let Some(state) = cursor.on_block() else { return };
    let Some(view) = area.view(state.field) else { return };
    let (field, lattice) = (&view.surface.field, &view.surface.field.settings().lattice);
    let [column, row] = view.block.cell(state.ground).map(|part| part.round() as usize);
    let reading = PointReading::at(field, [column.min(lattice.width - 1), row.min(lattice.height - 1)]);
    let (surface, cell) = view.surface.finest_at(view.block.exact_cell(state.ground));
    let texel = surface.region.texel(cell);
    let is_sheltered = surface.shelter[texel] > MIN_SHELTER_CELLS;
    let mut text = format!(
        "Height {}  ·  slope {:.0}°  ·  plants {:.0}%  ·  {}",
        metres(reading.height_m),
        reading.slope_deg,
        100.0 * reading.cover,
        if is_sheltered { "sheltered" } else { "in the wind" }
    );
    if let Some(wind) = surface.wind.as_ref().filter(|wind| wind.shear.is_some() || preferences.overlay.needs_wind()) {
        let shear = wind.shear.as_ref().map(|shear| format!("Wind's drag {:.2} ×", shear[texel]));
        let moving = if shear.is_some() { "moving" } else { "Moving" };
        let flux = format!("{moving} sand {} m² a year", rounded(wind.flux_m2_year[texel].into()));
        let eddy = wind.eddy_cells.as_ref().filter(|_| is_sheltered);
        let eddy = eddy.map(|eddy| format!("eddy {} deep", metres(f64::from(eddy[texel]) * lattice.cell_m)));
        text += &format!("\n{}", [shear, Some(flux), eddy].into_iter().flatten().join("  ·  "));
    }
    for (layer, value) in reading.own_layers.into_iter().filter(|(_, value)| value.abs() >= 0.005) {
        text += &format!("\n{} {value:.2}{}", layer.name(), suffix(layer.unit(&field.model())));
    }
    // If it took the pointer from the scene, it would vanish and come back in turns.
    Card::new("reading", area.response.rect.with_max_y(scale_bar.top() - GAP + MARGIN), Align2::LEFT_BOTTOM)
        .letting_pointer_through()
        .show(&mut ui, |ui| _ = ui.label(text));
}
