//! Draws a cross-section: its scale, the ground, the plants, the shadow line and the slip faces.

use bevy_egui::egui::{Align2, FontId, Mesh, Shape, Stroke, vec2};

use super::canvas::Canvas;
use crate::analysis::{Ends, Section};
use crate::derived::{MIN_SHELTER_CELLS, Surface};
use crate::session::CrossSection;
use crate::sim::{Breeze, downwind};
use crate::viewer::ui::format::{metres, round_below};

/// The wind must blow within about 45° of the cut for its shadow to be drawn.
pub(super) const MIN_ALIGNMENT: f32 = 0.7;
/// A shadow thinner than this many of the model's least heights is that of a loose slab.
const MIN_SHADOW: f32 = 1.5;
/// Sand this steep, for at least this much height, is a slip face.
const SLIP_SLOPE: f32 = 0.42;
const MIN_SLIP_HEIGHT_CELLS: f32 = 1.5;
const SHRUB_SPACING: f32 = 7.0;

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

pub(super) fn ground_and_scale(canvas: &Canvas, CrossSection { section, .. }: &CrossSection, cell_m: f64) {
    let mut rock = Mesh::default();
    canvas.band(&mut rock, |_| f32::MIN / 1e6, &section.ground, canvas.palette.rock.gamma_multiply(0.75));
    canvas.painter.add(rock);
    let last = section.surface.len() - 1;
    for (sample, letter, corner, shift) in [(0, "A", Align2::RIGHT_BOTTOM, -5.0), (last, "B", Align2::LEFT_BOTTOM, 5.0)]
    {
        canvas.write(
            canvas.point(sample, section.surface[sample]) + vec2(shift, 3.0),
            corner,
            letter,
            canvas.palette.text,
        );
    }
    let (cell_m, length_cells) = (cell_m as f32, last as f32 * section.spacing_cells);
    let tick_m = round_below(150.0 / canvas.scale.x * cell_m);
    for distance_m in (0..=(length_cells * cell_m / tick_m) as u32).map(|tick| tick as f32 * tick_m) {
        let foot = canvas.at(distance_m / cell_m, f32::MIN / 1e6);
        canvas.painter.line_segment([foot, foot + vec2(0.0, 3.0)], Stroke::new(1.0, canvas.palette.faint));
        let font = FontId::proportional(11.0);
        canvas.painter.text(foot + vec2(0.0, 3.0), Align2::CENTER_TOP, metres(distance_m), font, canvas.palette.faint);
    }
}

pub(super) fn plants(canvas: &Canvas, section: &Section) {
    let every = (SHRUB_SPACING / (canvas.scale.x * section.spacing_cells)).ceil() as usize;
    for sample in (0..section.cover.len()).step_by(every.max(1)).filter(|&sample| section.cover[sample] > 0.1) {
        let (root, height) = (canvas.point(sample, section.surface[sample]), 2.0 + 7.0 * section.cover[sample]);
        for lean in [-0.45, 0.0, 0.45] {
            let tip = root + vec2(lean, lean.abs() / 2.0 - 1.0) * height;
            canvas.painter.line_segment([root, tip], Stroke::new(1.4, canvas.palette.leaf));
        }
    }
}

/// The cosine of the angle between the wind and the cut; 0 in a calm.
pub(super) fn wind_along([from, to]: Ends, breeze: Breeze) -> f32 {
    let ([east, south], along) = (downwind(breeze.from_deg), [to[0] - from[0], to[1] - from[1]]);
    if breeze.strength == 0.0 { 0.0 } else { ((east * along[0] + south * along[1]) / along[0].hypot(along[1])) as f32 }
}

/// Where the top of the wind shadow comes from.
pub(super) enum Roof {
    /// It falls at this angle behind every crest.
    Straight { angle_deg: f32 },
    /// The model's own eddy: its depth at each sample, in cell sides.
    Eddy(Vec<f32>),
}

impl Roof {
    pub fn eddy(drawn: &Surface, CrossSection { section, strata, .. }: &CrossSection) -> Self {
        let ([from, to], last) = (strata.ends(), section.surface.len() - 1);
        let depth = |sample: usize| {
            let cell = [0, 1].map(|axis| (from[axis] + (to[axis] - from[axis]) * sample as f64 / last as f64) as f32);
            let (surface, cell) = drawn.finest_at(cell);
            surface.region.interpolate(&surface.shelter, cell)
        };
        Self::Eddy((0..=last).map(depth).collect())
    }

    /// Its height over each sample, and its name.
    fn heights(self, Section { surface, spacing_cells, .. }: &Section, wind: f32) -> (Vec<f32>, String) {
        let (mut roof, count) = (surface.clone(), surface.len());
        match self {
            Self::Straight { angle_deg } => {
                // An oblique cut meets the shadow's roof at a gentler angle, as it does the beds.
                let drop = angle_deg.to_radians().tan() * wind.abs() * spacing_cells;
                for step in 1..count {
                    let (sample, upwind) = if wind > 0.0 { (step, step - 1) } else { (count - 1 - step, count - step) };
                    roof[sample] = roof[sample].max(roof[upwind] - drop);
                }
                (roof, format!("{angle_deg:.0}° wind shadow"))
            }
            Self::Eddy(depths) => {
                let sheltered = roof.iter_mut().zip(depths).filter(|(_, depth)| *depth > MIN_SHELTER_CELLS);
                sheltered.for_each(|(height, depth)| *height += depth);
                (roof, "wind shadow".to_owned())
            }
        }
    }
}

/// Returns whether the wind blows along the cut enough for a shadow to be drawn. `least_depth` is the size of the
/// model's smallest features, in cell sides.
pub(super) fn shadow(canvas: &Canvas, section: &Section, wind: f32, roof: Roof, least_depth: f32) -> bool {
    if wind.abs() < MIN_ALIGNMENT {
        return false;
    }
    let colour = canvas.palette.wind;
    let (corner, tail) = if wind > 0.0 { (Align2::LEFT_TOP, 1.0) } else { (Align2::RIGHT_TOP, -1.0) };
    let start = corner.pos_in_rect(&canvas.rect.shrink2(vec2(10.0, 4.0)));
    canvas.write(start, corner, "wind", colour);
    canvas.painter.arrow(start + vec2(33.0 * tail, 8.0), vec2(26.0 * tail, 0.0), Stroke::new(1.8, colour));

    let ((roof, name), surface, count) = (roof.heights(section, wind), &section.surface, section.surface.len());
    let depth =
        |run: &std::ops::Range<usize>| run.clone().map(|sample| roof[sample] - surface[sample]).fold(0.0, f32::max);
    let mut shadows = runs(count, |sample| roof[sample] > surface[sample]);
    shadows.retain(|run| depth(run) >= MIN_SHADOW * least_depth);
    let mut tint = Mesh::default();
    let is_shown = |sample: usize| shadows.iter().any(|run| run.contains(&sample));
    let shown: Vec<f32> =
        (0..count).map(|sample| if is_shown(sample) { roof[sample] } else { surface[sample] }).collect();
    canvas.band(&mut tint, |sample| surface[sample], &shown, colour.gamma_multiply(0.25));
    canvas.painter.add(tint);
    for run in &shadows {
        let line = canvas.line(&shown, run.start.saturating_sub(1)..(run.end + 1).min(count));
        canvas.painter.add(Shape::dashed_line(&line, Stroke::new(1.6, colour), 6.0, 4.0));
    }
    if let Some(run) = shadows.iter().max_by(|a, b| depth(a).total_cmp(&depth(b))) {
        let sample = run.start.midpoint(run.end - 1);
        let corner = if wind > 0.0 { Align2::LEFT_BOTTOM } else { Align2::RIGHT_BOTTOM };
        canvas.label(&shown, sample, corner, &name, colour);
    }
    true
}

/// Marks the steep faces that look downwind, or either way in a cross wind, and writes the tallest one's angle along the cut.
pub(super) fn slip_faces(canvas: &Canvas, Section { surface, ground, spacing_cells, .. }: &Section, wind: f32) {
    let fall = |sample: usize| (surface[sample] - surface[sample + 1]) / spacing_cells;
    let is_sand =
        |sample: usize| surface[sample] - ground[sample] > 0.1 && (ground[sample] - ground[sample + 1]).abs() < 0.3;
    let height = |run: &std::ops::Range<usize>| (surface[run.start] - surface[run.end]).abs();
    let sides = [1.0, -1.0].into_iter().filter(|side| side * wind > -MIN_ALIGNMENT);
    let sides =
        sides.map(|side| runs(surface.len() - 1, |sample| is_sand(sample) && side * fall(sample) >= SLIP_SLOPE));
    let faces: Vec<_> = sides.flatten().filter(|run| height(run) >= MIN_SLIP_HEIGHT_CELLS).collect();
    for face in &faces {
        canvas.painter.line(canvas.line(surface, face.start..face.end + 1), Stroke::new(3.0, canvas.palette.warning));
    }
    if let Some(face) = faces.iter().max_by(|a, b| height(a).total_cmp(&height(b))) {
        // Smoothing rounds the brink and the foot, so the angle is that of the middle half.
        let middle = face.start + face.len() / 4..face.end - face.len() / 4;
        let angle_deg = (height(&middle) / (middle.len() as f32 * spacing_cells)).atan().to_degrees();
        let (brink, corner) =
            if fall(face.start) > 0.0 { (face.start, Align2::RIGHT_BOTTOM) } else { (face.end, Align2::LEFT_BOTTOM) };
        canvas.label(surface, brink, corner, &format!("slip face {angle_deg:.0}°"), canvas.palette.warning);
    }
}
