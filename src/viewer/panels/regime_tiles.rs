//! The fields behind the regime map: one sweep's pictures, each with the type that was measured in it.

use std::sync::LazyLock;

use bevy_egui::egui::{Align2, Color32, FontId, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};
use serde::Deserialize;

use crate::viewer::ui::theme::{DARK, palette};
use crate::viewer::ui::thumbnails::Thumbnails;

pub(super) const COLUMNS: usize = 4;
pub(super) const ROWS: usize = 5;
/// Both are made by `scripts/regime-map`.
const PNG: &[u8] = include_bytes!("../../../assets/regimes.png");
pub(super) const TABLE: &str = include_str!("../../../assets/regimes.csv");

#[derive(Deserialize)]
struct Measured {
    #[serde(rename = "type")]
    name: String,
    type_is_sure: bool,
}

/// Row by row from the top left, as the pictures are.
static LABELS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let runs = csv::Reader::from_reader(TABLE.as_bytes()).into_deserialize().flatten();
    let label =
        |run: Measured| run.name.replace("star or network", "star/net") + if run.type_is_sure { "" } else { "?" };
    runs.map(label).collect()
});

/// Labels are `type_scale` times as large as in the side panel.
pub(super) fn paint(ui: &Ui, thumbnails: &mut Thumbnails, map: Rect, type_scale: f32) {
    let (painter, grid) = (ui.painter(), vec2(COLUMNS as f32, ROWS as f32));
    let (texture, size) = (thumbnails.texture(ui, "regime map", PNG), map.size() / grid);
    for (index, label) in LABELS.iter().enumerate() {
        let place = vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32);
        let tile = Rect::from_min_size(map.min + size * place, size);
        if let Some(texture) = texture {
            // The pictures are square, and are cropped to the tile's shape so that no dune is stretched.
            let middle = ((place + Vec2::splat(0.5)) / grid).to_pos2();
            let shown = Rect::from_center_size(middle, size / size.max_elem() / grid);
            painter.image(texture.id(), tile, shown, Color32::WHITE);
        }
        let strip = tile.with_min_y(tile.bottom() - 13.0 * type_scale);
        painter.rect_filled(strip, 0, Color32::from_black_alpha(240));
        let font = FontId::proportional(9.5 * type_scale);
        painter.text(strip.center() - vec2(0.0, 1.0), Align2::CENTER_CENTER, label, font, DARK.text);
        painter.rect_stroke(tile, 0, Stroke::new(type_scale, palette(ui).panel), StrokeKind::Inside);
    }
}
