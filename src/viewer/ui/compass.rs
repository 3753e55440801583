//! North and the wind's arrow, lying in the scene's own perspective. Dragging the arrow turns the wind.

use bevy_egui::egui::{self, Align2, FontId, Pos2, Sense, Shape, Stroke, Ui, Vec2};

use super::Controls;
use super::dial::towards;
use super::theme::{self, ink};
use super::widgets::log_place;
use crate::live::regime::{self, turn};
use crate::sim::Edit;

pub(super) fn show(ui: &Ui, top_right: Pos2, diameter: f32, controls: &mut Controls) {
    let (painter, orbit, ink) = (ui.painter(), controls.rig.shown, ink(ui));
    let rect = Align2::RIGHT_TOP.anchor_size(top_right, Vec2::splat(diameter));
    let response = ui.interact(rect, egui::Id::new("compass"), Sense::DRAG).on_hover_cursor(egui::CursorIcon::Grab);
    log_place("Compass", &response);
    // A low camera would flatten it past reading.
    let squash = egui::vec2(1.0, orbit.pitch.sin().max(0.45));
    let (radius, yaw_deg) = (diameter / 2.0 - 18.0, f64::from(orbit.yaw.to_degrees()));
    let lying = |bearing_deg: f64| towards(bearing_deg + yaw_deg) * squash * radius;
    let bearing = |point: Pos2| f64::from(((point - rect.center()) / squash).angle().to_degrees()) + 90.0 - yaw_deg;

    let desert = &mut controls.desert;
    // The wind at the press. The arrow then turns as far as the pointer has, by whichever end it was taken.
    if let Some(pointer) = response.interact_pointer_pos() {
        let press = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        let (mut wind, press) = ui.data_mut(|data| {
            data.get_temp_mut_or_insert_with(response.id, || (desert.settings.wind.clone(), press)).clone()
        });
        regime::swing(&mut wind, turn(bearing(press), bearing(pointer)).round());
        if wind != desert.settings.wind && pointer.distance(rect.center()) > 4.0 {
            desert.edit(Edit::Wind(wind));
        }
    } else {
        ui.data_mut(|data| data.remove::<(crate::sim::Wind, Pos2)>(response.id));
    }

    painter.circle_filled(rect.center(), diameter / 2.0, theme::card(ui).fill);
    let rim =
        if response.hovered() || response.dragged() { Stroke::new(2.0, ink.wind) } else { Stroke::new(1.0, ink.faint) };
    painter.add(Shape::closed_line((0..48).map(|part| rect.center() + lying(7.5 * f64::from(part))).collect(), rim));
    let (north, font) = (lying(0.0), FontId::proportional(13.0));
    painter.circle_filled(rect.center() + north, 2.5, ink.text);
    painter.text(rect.center() + north + 10.0 * north.normalized(), Align2::CENTER_CENTER, "N", font.clone(), ink.text);

    let winds = desert.frames.first().map_or(&[][..], |frame| &frame.winds_from_deg);
    for &from_deg in winds {
        let (along, across) = (lying(from_deg + 180.0), lying(from_deg + 90.0) / (winds.len() as f32).sqrt());
        let part = |points: &[(f32, f32)]| {
            let outline = points.iter().map(|&(on, side)| rect.center() + along * on + across * side).collect();
            Shape::convex_polygon(outline, ink.wind, Stroke::NONE)
        };
        painter.add(part(&[(-0.85, -0.13), (-0.85, 0.13), (0.3, 0.13), (0.3, -0.13)]));
        painter.add(part(&[(0.25, 0.42), (0.92, 0.0), (0.25, -0.42)]));
    }
    if winds.is_empty() {
        painter.text(rect.center(), Align2::CENTER_CENTER, "calm", font, ink.faint);
    }
    response.on_hover_text("Drag the arrow to turn the wind. (A and D)");
}
