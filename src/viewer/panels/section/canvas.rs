//! The rectangle that a cross-section is drawn in, with its scales.

use bevy_egui::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Stroke, Ui, vec2};

use crate::session::CrossSection;
use crate::viewer::ui::theme::{Palette, palette};

/// Room for the letters at the sides, the scale below, and the labels above.
const MARGINS: [f32; 3] = [20.0, 17.0, 22.0];
/// Heights in view move in steps of this many cell sides.
const HEIGHT_STEP_CELLS: f32 = 2.0;
const LABEL_WIDTH: f32 = 100.0;

pub(super) struct Canvas {
    pub painter: Painter,
    pub palette: &'static Palette,
    pub rect: Rect,
    /// Where the first end and a height of 0 are drawn.
    origin: Pos2,
    /// Points for a cell side, along and up.
    pub scale: egui::Vec2,
    pub spacing_cells: f32,
}

impl Canvas {
    /// `heights` are those in view, in cell sides. They follow the sand in steps, so that the picture does not tremble.
    pub fn new(
        ui: &Ui,
        rect: Rect,
        CrossSection { section, strata, .. }: &CrossSection,
        heights: &mut [f32; 2],
        stretch: f32,
    ) -> Self {
        let oldest_sand = strata.beds().first().map_or(&section.surface, |bed| &bed.top);
        let low = oldest_sand.iter().copied().fold(f32::MAX, f32::min) - 0.5;
        let high = section.surface.iter().copied().fold(0.0, f32::max);
        let step = HEIGHT_STEP_CELLS;
        if !(heights[0]..heights[0] + 2.0 * step).contains(&low) {
            heights[0] = ((low + 1.0) / step).floor() * step - 1.0;
        }
        if !(heights[1] - 2.0 * step..=heights[1]).contains(&high) {
            heights[1] = (high / step).ceil() * step;
        }
        let [side, below, above] = MARGINS;
        let length_cells = section.spacing_cells * (section.surface.len() - 1) as f32;
        let room = vec2(rect.width() - 2.0 * side, rect.height() - below - above).max(egui::Vec2::splat(1.0));
        let along = (room.x / length_cells).min(room.y / (heights[1] - heights[0]));
        let scale = vec2(along, (along * stretch).min(room.y / (heights[1] - heights[0])));
        let origin =
            egui::pos2(rect.center().x - along * length_cells / 2.0, rect.bottom() - below + heights[0] * scale.y);
        let (painter, palette) = (ui.painter_at(rect), palette(ui));
        painter.rect_filled(rect, 5, palette.well);
        Self { painter, palette, rect, origin, scale, spacing_cells: section.spacing_cells }
    }

    /// How many times taller than true the heights are drawn.
    pub fn stretch(&self) -> f32 {
        self.scale.y / self.scale.x
    }

    pub fn at(&self, along_cells: f32, height_cells: f32) -> Pos2 {
        let point = self.origin + vec2(along_cells, -height_cells) * self.scale;
        egui::pos2(point.x, point.y.min(self.rect.bottom() - MARGINS[1]))
    }

    pub fn point(&self, sample: usize, height_cells: f32) -> Pos2 {
        self.at(sample as f32 * self.spacing_cells, height_cells)
    }

    /// Fills between two lines of samples.
    pub fn band(&self, mesh: &mut Mesh, base: impl Fn(usize) -> f32, top: &[f32], colour: Color32) {
        for sample in (1..top.len()).filter(|&sample| top[sample] > base(sample) || top[sample - 1] > base(sample - 1))
        {
            let first = mesh.vertices.len() as u32;
            for sample in [sample - 1, sample] {
                mesh.colored_vertex(self.point(sample, base(sample)), colour);
                mesh.colored_vertex(self.point(sample, top[sample].max(base(sample))), colour);
            }
            mesh.add_triangle(first, first + 1, first + 2);
            mesh.add_triangle(first + 1, first + 2, first + 3);
        }
    }

    pub fn line(&self, heights: &[f32], samples: std::ops::Range<usize>) -> Vec<Pos2> {
        samples.map(|sample| self.point(sample, heights[sample])).collect()
    }

    /// Writes to one side of a sample, clear of the `skyline` there, with a line down to it.
    pub fn label(&self, skyline: &[f32], sample: usize, corner: Align2, text: &str, colour: Color32) {
        let reach = (LABEL_WIDTH / (self.scale.x * self.spacing_cells)) as usize;
        let under = if corner == Align2::LEFT_BOTTOM {
            &skyline[sample..(sample + reach + 1).min(skyline.len())]
        } else {
            &skyline[sample.saturating_sub(reach)..=sample]
        };
        let anchor = self.point(sample, under.iter().copied().fold(0.0, f32::max)) - vec2(0.0, 6.0);
        self.painter.line_segment([anchor, self.point(sample, skyline[sample])], Stroke::new(1.0, colour));
        self.write(anchor, corner, text, colour);
    }

    /// Writes on a backing of the canvas's colour, kept inside the canvas.
    pub fn write(&self, anchor: Pos2, corner: Align2, text: &str, colour: Color32) {
        let words = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(12.5), colour);
        let place = corner.anchor_size(anchor, words.size()).min.min(self.rect.max - words.size()).max(self.rect.min);
        self.painter.rect_filled(Rect::from_min_size(place, words.size()), 3, self.palette.well.gamma_multiply(0.85));
        self.painter.galley(place, words, colour);
    }
}
