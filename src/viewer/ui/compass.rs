//! North and the wind's arrow, lying in the scene's own perspective.

use bevy_egui::egui::{self, Align2, FontId, Pos2, Shape, Stroke, Ui, Vec2};

use super::Controls;
use super::dial::towards;
use super::theme::{self, FAINT, TEXT, WIND};

const RADIUS: f32 = 40.0;
const SIZE: Vec2 = egui::vec2(116.0, 116.0);

pub(super) fn show(ui: &Ui, top_right: Pos2, controls: &Controls) {
    let (painter, orbit) = (ui.painter(), &controls.rig.shown);
    let rect = Align2::RIGHT_TOP.anchor_size(top_right, SIZE);
    painter.circle_filled(rect.center(), SIZE.x / 2.0, theme::card().fill);
    // A low camera would flatten it past reading.
    let squash = egui::vec2(1.0, orbit.pitch.sin().max(0.45));
    let lying = |bearing_deg: f64| towards(bearing_deg + f64::from(orbit.yaw.to_degrees())) * squash * RADIUS;
    let ring = (0..48).map(|part| rect.center() + lying(7.5 * f64::from(part))).collect();
    painter.add(Shape::closed_line(ring, Stroke::new(1.0, FAINT)));
    let north = lying(0.0);
    painter.circle_filled(rect.center() + north, 2.5, TEXT);
    painter.text(
        rect.center() + north + 10.0 * north.normalized(),
        Align2::CENTER_CENTER,
        "N",
        FontId::proportional(13.0),
        TEXT,
    );

    let winds = controls.desert.frame.as_ref().map_or(&[][..], |frame| &frame.winds_from_deg);
    for &from_deg in winds {
        let (along, across) = (lying(from_deg + 180.0), lying(from_deg + 90.0) / (winds.len() as f32).sqrt());
        let outline = |points: &[(f32, f32)]| {
            points.iter().map(|&(on, side)| rect.center() + along * on + across * side).collect()
        };
        painter.add(Shape::convex_polygon(
            outline(&[(-0.85, -0.13), (-0.85, 0.13), (0.3, 0.13), (0.3, -0.13)]),
            WIND,
            Stroke::NONE,
        ));
        painter.add(Shape::convex_polygon(outline(&[(0.25, 0.42), (0.92, 0.0), (0.25, -0.42)]), WIND, Stroke::NONE));
    }
    if winds.is_empty() {
        painter.text(rect.center(), Align2::CENTER_CENTER, "calm", FontId::proportional(13.0), FAINT);
    }
}
