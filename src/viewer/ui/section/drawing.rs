//! A section on paper: its scale, the ground, the plants, the shadow line and the slip faces.

use bevy_egui::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, Ui, vec2};

use crate::analysis::{Ends, Section};
use crate::live::{Exposure, shadow_deg};
use crate::sim::{Breeze, Settings, downwind};
use crate::viewer::overlay::round_below;
use crate::viewer::ui::theme::{Ink, ink};
use crate::viewer::ui::widgets::metres;

/// Room for the letters at the sides, the scale below, and the labels above.
const MARGINS: [f32; 3] = [20.0, 17.0, 22.0];
/// Heights in view move in steps of this many cell sides.
const HEIGHT_STEP_CELLS: f32 = 2.0;
/// The wind must blow within about 45° of the cut for its shadow to be drawn.
pub(super) const LEAST_ALIGNMENT: f32 = 0.7;
/// A shadow thinner than this is that of a loose slab.
const THINNEST_SHADOW_CELLS: f32 = 0.5;
/// Sand this steep, for at least this much height, is a slip face.
const SLIP_SLOPE: f32 = 0.42;
const LOWEST_SLIP_CELLS: f32 = 1.5;
const LABEL_WIDTH: f32 = 100.0;
const SHRUB_SPACING: f32 = 7.0;

pub(super) struct Paper {
    pub painter: Painter,
    pub ink: &'static Ink,
    pub rect: Rect,
    /// Where the first end and a height of 0 are drawn.
    origin: Pos2,
    /// Points for a cell side, along and up.
    scale: egui::Vec2,
    pub spacing_cells: f32,
}

impl Paper {
    pub fn new(
        ui: &Ui,
        rect: Rect,
        Exposure { section, strata }: &Exposure,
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
        let (painter, ink) = (ui.painter_at(rect), ink(ui));
        painter.rect_filled(rect, 5, ink.well);
        Self { painter, ink, rect, origin, scale, spacing_cells: section.spacing_cells }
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
    fn label(&self, skyline: &[f32], sample: usize, corner: Align2, text: &str, colour: Color32) {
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

    /// Writes on the sky's colour, kept inside the paper.
    pub fn write(&self, anchor: Pos2, corner: Align2, text: &str, colour: Color32) {
        let words = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(12.5), colour);
        let place = corner.anchor_size(anchor, words.size()).min.min(self.rect.max - words.size()).max(self.rect.min);
        self.painter.rect_filled(Rect::from_min_size(place, words.size()), 3, self.ink.well.gamma_multiply(0.85));
        self.painter.galley(place, words, colour);
    }
}

/// The runs of samples for which `holds`.
pub(super) fn runs(count: usize, holds: impl Fn(usize) -> bool) -> Vec<std::ops::Range<usize>> {
    let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
    for sample in (0..count).filter(|&sample| holds(sample)) {
        match runs.last_mut() {
            Some(run) if run.end == sample => run.end += 1,
            _ => runs.push(sample..sample + 1),
        }
    }
    runs
}

pub(super) fn ground_and_scale(paper: &Paper, Exposure { section, .. }: &Exposure, cell_m: f64) {
    let mut rock = Mesh::default();
    paper.band(&mut rock, |_| f32::MIN / 1e6, &section.ground, paper.ink.rock.gamma_multiply(0.75));
    paper.painter.add(rock);
    let last = section.surface.len() - 1;
    for (sample, letter, corner, shift) in [(0, "A", Align2::RIGHT_BOTTOM, -5.0), (last, "B", Align2::LEFT_BOTTOM, 5.0)]
    {
        paper.write(paper.point(sample, section.surface[sample]) + vec2(shift, 3.0), corner, letter, paper.ink.text);
    }
    let (cell_m, length_cells) = (cell_m as f32, last as f32 * section.spacing_cells);
    let tick_m = round_below(150.0 / paper.scale.x * cell_m);
    for distance_m in (0..=(length_cells * cell_m / tick_m) as u32).map(|tick| tick as f32 * tick_m) {
        let foot = paper.at(distance_m / cell_m, f32::MIN / 1e6);
        paper.painter.line_segment([foot, foot + vec2(0.0, 3.0)], Stroke::new(1.0, paper.ink.faint));
        let font = FontId::proportional(11.0);
        paper.painter.text(foot + vec2(0.0, 3.0), Align2::CENTER_TOP, metres(distance_m), font, paper.ink.faint);
    }
}

pub(super) fn plants(paper: &Paper, section: &Section) {
    let every = (SHRUB_SPACING / (paper.scale.x * section.spacing_cells)).ceil() as usize;
    for sample in (0..section.cover.len()).step_by(every.max(1)).filter(|&sample| section.cover[sample] > 0.1) {
        let (root, height) = (paper.point(sample, section.surface[sample]), 2.0 + 7.0 * section.cover[sample]);
        for lean in [-0.45, 0.0, 0.45] {
            let tip = root + vec2(lean, lean.abs() / 2.0 - 1.0) * height;
            paper.painter.line_segment([root, tip], Stroke::new(1.4, paper.ink.leaf));
        }
    }
}

/// The cosine of the angle between the wind and the cut; 0 in a calm.
pub(super) fn wind_along([from, to]: Ends, breeze: Breeze) -> f32 {
    let ([east, south], along) = (downwind(breeze.from_deg), [to[0] - from[0], to[1] - from[1]]);
    if breeze.strength == 0.0 { 0.0 } else { ((east * along[0] + south * along[1]) / along[0].hypot(along[1])) as f32 }
}

/// Returns whether the wind blows along the cut enough for a shadow to be drawn.
pub(super) fn shadow(
    paper: &Paper,
    Section { surface, spacing_cells, .. }: &Section,
    wind: f32,
    settings: &Settings,
) -> bool {
    if wind.abs() < LEAST_ALIGNMENT {
        return false;
    }
    let (colour, angle_deg) = (paper.ink.wind, shadow_deg(settings).min(89.0) as f32);
    let (corner, tail) = if wind > 0.0 { (Align2::LEFT_TOP, 1.0) } else { (Align2::RIGHT_TOP, -1.0) };
    let start = corner.pos_in_rect(&paper.rect.shrink2(vec2(10.0, 4.0)));
    paper.write(start, corner, "wind", colour);
    paper.painter.arrow(start + vec2(33.0 * tail, 8.0), vec2(26.0 * tail, 0.0), Stroke::new(1.8, colour));

    // An oblique cut meets the shadow's roof at a gentler angle, as it does the beds.
    let drop = angle_deg.to_radians().tan() * wind.abs() * spacing_cells;
    let (mut roof, count) = (surface.clone(), surface.len());
    for step in 1..count {
        let (sample, upwind) = if wind > 0.0 { (step, step - 1) } else { (count - 1 - step, count - step) };
        roof[sample] = roof[sample].max(roof[upwind] - drop);
    }
    let depth =
        |run: &std::ops::Range<usize>| run.clone().map(|sample| roof[sample] - surface[sample]).fold(0.0, f32::max);
    let mut shadows = runs(count, |sample| roof[sample] > surface[sample]);
    shadows.retain(|run| depth(run) >= THINNEST_SHADOW_CELLS);
    let mut tint = Mesh::default();
    let is_shown = |sample: usize| shadows.iter().any(|run| run.contains(&sample));
    let shown: Vec<f32> =
        (0..count).map(|sample| if is_shown(sample) { roof[sample] } else { surface[sample] }).collect();
    paper.band(&mut tint, |sample| surface[sample], &shown, colour.gamma_multiply(0.25));
    paper.painter.add(tint);
    for run in &shadows {
        let line = paper.line(&shown, run.start.saturating_sub(1)..(run.end + 1).min(count));
        paper.painter.add(Shape::dashed_line(&line, Stroke::new(1.6, colour), 6.0, 4.0));
    }
    if let Some(run) = shadows.iter().max_by(|a, b| depth(a).total_cmp(&depth(b))) {
        let sample = run.start.midpoint(run.end - 1);
        let corner = if wind > 0.0 { Align2::LEFT_BOTTOM } else { Align2::RIGHT_BOTTOM };
        paper.label(&shown, sample, corner, &format!("{angle_deg:.0}° wind shadow"), colour);
    }
    true
}

/// Marks the steep faces that look downwind, or either way in a cross wind, and writes the tallest one's angle along the cut.
pub(super) fn slip_faces(paper: &Paper, Section { surface, ground, spacing_cells, .. }: &Section, wind: f32) {
    let fall = |sample: usize| (surface[sample] - surface[sample + 1]) / spacing_cells;
    let is_sand =
        |sample: usize| surface[sample] - ground[sample] > 0.1 && (ground[sample] - ground[sample + 1]).abs() < 0.3;
    let height = |run: &std::ops::Range<usize>| (surface[run.start] - surface[run.end]).abs();
    let sides = [1.0, -1.0].into_iter().filter(|side| side * wind > -LEAST_ALIGNMENT);
    let sides =
        sides.map(|side| runs(surface.len() - 1, |sample| is_sand(sample) && side * fall(sample) >= SLIP_SLOPE));
    let faces: Vec<_> = sides.flatten().filter(|run| height(run) >= LOWEST_SLIP_CELLS).collect();
    for face in &faces {
        paper.painter.line(paper.line(surface, face.start..face.end + 1), Stroke::new(3.0, paper.ink.warning));
    }
    if let Some(face) = faces.iter().max_by(|a, b| height(a).total_cmp(&height(b))) {
        // Smoothing rounds the brink and the foot, so the angle is that of the middle half.
        let middle = face.start + face.len() / 4..face.end - face.len() / 4;
        let angle_deg = (height(&middle) / (middle.len() as f32 * spacing_cells)).atan().to_degrees();
        let (brink, corner) =
            if fall(face.start) > 0.0 { (face.start, Align2::RIGHT_BOTTOM) } else { (face.end, Align2::LEFT_BOTTOM) };
        paper.label(surface, brink, corner, &format!("slip face {angle_deg:.0}°"), paper.ink.warning);
    }
}
