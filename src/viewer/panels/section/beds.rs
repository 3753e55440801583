//! The strata in a section, coloured by age or by the wind that laid them.

use bevy_egui::egui::{self, Color32, Mesh, Sense, Stroke, Ui};
use itertools::Itertools;

use super::canvas::Canvas;
use super::drawing::runs;
use crate::analysis::Bed;
use crate::session::CrossSection;
use crate::viewer::ui::format::{compass_point, grouped};

/// Sand that was there at the start, or was put there by hand.
const UNBEDDED: Color32 = Color32::from_rgb(176, 160, 138);
/// For winds from the north, east, south and west. Opposite ones differ for colour-blind eyes too.
const WINDS: [Color32; 4] = [
    Color32::from_rgb(244, 234, 160),
    Color32::from_rgb(84, 166, 226),
    Color32::from_rgb(142, 92, 170),
    Color32::from_rgb(238, 146, 44),
];
/// A bedding plane is drawn for about every this many points of the picture, along or up.
const PLANE_SPACING: f32 = 3.5;

pub(super) enum Colouring {
    /// From the oldest step to the newest.
    Age(u64, u64),
    /// The bearings, to the nearest 45°, of the winds that have left beds.
    Wind(Vec<u32>),
}

fn age_colour(share: f32) -> Color32 {
    let [red, green, blue] = colorous::YELLOW_ORANGE_BROWN.eval_continuous(f64::from(0.82 - 0.68 * share)).as_array();
    Color32::from_rgb(red, green, blue)
}

fn wind_colour(from_deg: f64) -> Color32 {
    let quarters = from_deg.rem_euclid(360.0) / 90.0;
    WINDS[quarters as usize % 4].lerp_to_gamma(WINDS[(quarters as usize + 1) % 4], quarters.fract() as f32)
}

impl Colouring {
    pub fn new(beds: &[Bed], by_wind: bool) -> Self {
        let area = |[below, bed]: &[Bed; 2]| bed.top.iter().zip(&below.top).map(|(top, base)| top - base).sum::<f32>();
        let blown = || beds.array_windows().filter(|[_, bed]| bed.from_deg.is_some());
        if by_wind {
            let bearings = blown().filter_map(|[_, bed]| Some((bed.from_deg? / 45.0).round() as u32 % 8 * 45));
            return Self::Wind(bearings.sorted_unstable().dedup().collect());
        }
        // The oldest twentieth is ignored, or a little old sand under a young dune would take most of the scale.
        let mut ignored_area = 0.05 * blown().map(area).sum::<f32>();
        let oldest = blown().find(|pair| {
            ignored_area -= area(pair);
            ignored_area < 0.0
        });
        let newest = beds.last().map_or(0, |bed| bed.step);
        Self::Age(oldest.map_or(newest, |[_, bed]| bed.step), newest)
    }

    fn of(&self, bed: &Bed) -> Color32 {
        match (self, bed.from_deg) {
            (_, None) => UNBEDDED,
            (Self::Wind(_), Some(from_deg)) => wind_colour(from_deg),
            (&Self::Age(oldest, newest), _) => {
                age_colour(bed.step.saturating_sub(oldest) as f32 / (newest - oldest).max(1) as f32)
            }
        }
    }

    pub fn key(&self, ui: &mut Ui) {
        let swatch = |ui: &mut Ui, colours: &[Color32]| {
            let (rect, _) = ui.allocate_exact_size(egui::vec2(8.0 + 4.0 * colours.len() as f32, 10.0), Sense::hover());
            for (part, &colour) in colours.iter().enumerate() {
                let left = rect.left() + rect.width() * part as f32 / colours.len() as f32;
                ui.painter().rect_filled(rect.with_min_x(left), 0, colour);
            }
        };
        ui.spacing_mut().item_spacing.x = 4.0;
        match self {
            &Self::Age(oldest, newest) => {
                ui.label(format!("Laid at step {}", grouped(oldest as f64)));
                swatch(ui, &std::array::from_fn::<_, 16, _>(|part| age_colour(part as f32 / 15.0)));
                ui.label(format!("{}   ", grouped(newest as f64)));
            }
            Self::Wind(bearings) if bearings.is_empty() => {}
            Self::Wind(bearings) => {
                ui.label("Wind from");
                for &from_deg in bearings {
                    swatch(ui, &[wind_colour(from_deg.into())]);
                    let name = compass_point(from_deg.into());
                    let initials = || name.split('-').map(|word| word[..1].to_uppercase()).collect();
                    ui.label(if bearings.len() > 3 { initials() } else { format!("{name}  ") });
                }
            }
        }
        swatch(ui, &[UNBEDDED]);
        ui.label("not wind-laid");
    }
}

pub(super) fn draw(canvas: &Canvas, CrossSection { section, strata, .. }: &CrossSection, colouring: &Colouring) {
    let (beds, ground, count) = (strata.beds(), &section.ground, section.surface.len());
    let mut mesh = Mesh::default();
    for (index, bed) in beds.iter().enumerate() {
        let base =
            |sample: usize| index.checked_sub(1).map_or(0.0, |below| beds[below].top[sample]).max(ground[sample]);
        canvas.band(&mut mesh, base, &bed.top, colouring.of(bed));
    }
    canvas.painter.add(mesh);

    // Planes that would crowd the last one drawn are left out, since together they would only darken the sand.
    let mut drawn = ground.clone();
    for [bed, above] in beds.array_windows() {
        let gap = |sample: usize| canvas.point(sample, drawn[sample]).y - canvas.point(sample, bed.top[sample]).y;
        let is_buried = |sample: usize| bed.top[sample] < section.surface[sample] && gap(sample) > 0.3;
        let is_new_wind = above.from_deg != bed.from_deg;
        let planes = runs(count, is_buried);
        let is_clear = |run: &std::ops::Range<usize>| run.clone().map(gap).fold(0.0, f32::max) >= PLANE_SPACING;
        for run in planes.into_iter().filter(|run| run.len() > 1 && (is_new_wind || is_clear(run))).collect::<Vec<_>>()
        {
            let line = canvas.line(&bed.top, run.start.saturating_sub(1)..(run.end + 1).min(count));
            canvas.painter.line(line, Stroke::new(0.9, Color32::from_rgba_unmultiplied(50, 24, 6, 170)));
            drawn[run.clone()].copy_from_slice(&bed.top[run]);
        }
    }
    canvas.painter.line(canvas.line(&section.surface, 0..count), Stroke::new(1.2, canvas.palette.text));
}
