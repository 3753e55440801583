//! A wind record's wind rose and drift rose.

use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Sense, Shape, Stroke, Ui};

use crate::analysis::drift::{CLASS_FLOORS_KNOTS, Drift, SECTORS, SPEED_CLASSES};
use crate::figures::wind::figure::CLASS_COLOURS;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::towards;

const ROSE_SIZE: f32 = 200.0;
/// A petal fills this share of its sector.
const PETAL_SHARE: f64 = 0.8;

/// Draws an empty rose, and returns its centre and radius.
fn empty_rose(ui: &mut Ui, title: &str) -> (Pos2, f32) {
    ui.set_width(ROSE_SIZE);
    ui.label(title);
    let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(ROSE_SIZE), Sense::hover());
    let (centre, radius, palette) = (rect.center(), ROSE_SIZE / 2.0 - 15.0, palette(ui));
    ui.painter().circle(centre, radius, palette.well, Stroke::new(1.0, palette.line));
    ui.painter().circle_stroke(centre, radius / 2.0, Stroke::new(0.5, palette.line));
    for (bearing, letter) in [(0.0, "N"), (90.0, "E"), (180.0, "S"), (270.0, "W")] {
        let place = centre + towards(bearing) * (radius + 9.0);
        ui.painter().text(place, Align2::CENTER_CENTER, letter, FontId::proportional(12.0), palette.faint);
    }
    (centre, radius)
}

fn petal(centre: Pos2, sector: usize, length: f32, colour: Color32) -> Shape {
    let tip = |side: f64| centre + length * towards((sector as f64 + side * PETAL_SHARE) * 360.0 / SECTORS as f64);
    Shape::convex_polygon(vec![centre, tip(-0.5), tip(0.0), tip(0.5)], colour, Stroke::NONE)
}

fn class_colour(class: usize) -> Color32 {
    Color32::from_hex(CLASS_COLOURS[class]).unwrap_or_default()
}

pub(super) fn wind_rose(ui: &mut Ui, drift: &Drift) {
    let (centre, radius) = empty_rose(ui, "Where the wind blows from");
    let most = drift.wind_rose_percent.iter().map(|classes| classes.iter().sum()).fold(f64::MIN_POSITIVE, f64::max);
    for (sector, classes) in drift.wind_rose_percent.iter().enumerate() {
        for class in (0..SPEED_CLASSES).rev().filter(|&class| classes[class] > 0.0) {
            let length = radius * (classes[..=class].iter().sum::<f64>() / most) as f32;
            ui.painter().add(petal(centre, sector, length, class_colour(class)));
        }
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (class, knots) in CLASS_FLOORS_KNOTS.into_iter().enumerate() {
            ui.small(knots.to_string());
            let (swatch, _) = ui.allocate_exact_size(egui::vec2(12.0, 10.0), Sense::hover());
            ui.painter().rect_filled(swatch, 0, class_colour(class));
        }
        ui.small(" knots");
    });
    ui.small(format!("The rim is {most:.0}% of the time."));
}

pub(super) fn drift_rose(ui: &mut Ui, drift: &Drift) {
    let (centre, radius) = empty_rose(ui, "Where the sand comes from");
    let most = drift.drift_rose.into_iter().fold(drift.rdp.max(f64::MIN_POSITIVE), f64::max);
    for (sector, &potential) in drift.drift_rose.iter().enumerate().filter(|(_, potential)| **potential > 0.0) {
        ui.painter().add(petal(centre, sector, radius * (potential / most) as f32, palette(ui).sand));
    }
    if let Some(from_deg) = drift.resultant_from_deg {
        let drift = towards(from_deg + 180.0) * radius * (drift.rdp / most) as f32;
        ui.painter().arrow(centre, drift, Stroke::new(2.5, palette(ui).wind));
    }
    ui.small("Fryberger's drift rose. The arrow is the way that the sand goes in the end.");
}
