//! North, the wind's arrow and the sun, drawn in the scene's own perspective. The arrow and the sun can be dragged.

use bevy::prelude::{Local, Res, ResMut};
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2};

use super::card::{MARGIN, is_roomy};
use crate::figures::sun::Sun;
use crate::session::regime::angle_between;
use crate::session::{Command, WindChange};
use crate::viewer::scene::{Daylight, LOWEST_SUN_DEG, Rig, SceneArea};
use crate::viewer::session::SessionCommands;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::theme::{self, palette};
use crate::viewer::ui::widgets::{log_rect, towards};

const SUN_RADIUS: f32 = 6.0;
const SUN_COLOUR: Color32 = Color32::from_rgb(255, 205, 70);

/// The arrow turns as far as the pointer has, by whichever end it was taken.
pub(super) struct Drag {
    press: Pos2,
    turned_deg: f64,
}

pub(super) fn show(
    ui: Res<RootUi>,
    area: Res<SceneArea>,
    rig: Res<Rig>,
    mut daylight: ResMut<Daylight>,
    mut drag: Local<Option<Drag>>,
    mut session: SessionCommands,
) {
    let (painter, orbit, palette) = (ui.painter(), rig.current, palette(&ui));
    let (top_right, diameter) =
        (area.response.rect.shrink(MARGIN).right_top(), if is_roomy(&area) { 116.0 } else { 88.0 });
    let rect = Align2::RIGHT_TOP.anchor_size(top_right, Vec2::splat(diameter));
    let response = ui
        .interact(rect, egui::Id::new("compass"), Sense::DRAG)
        .on_hover_cursor(egui::CursorIcon::Grab)
        .on_hover_text("Drag the arrow to turn the wind. (A and D)");
    log_rect("Compass", &response);
    // A low camera would flatten it past reading.
    let squash = egui::vec2(1.0, orbit.pitch.sin().max(0.45));
    let (radius, yaw_deg) = (diameter / 2.0 - 18.0, f64::from(orbit.yaw.to_degrees()));
    let rim_point = |bearing_deg: f64| towards(bearing_deg + yaw_deg) * squash * radius;
    let bearing = |point: Pos2| f64::from(((point - rect.center()) / squash).angle().to_degrees()) + 90.0 - yaw_deg;

    if let Some(pointer) = response.interact_pointer_pos().filter(|pointer| pointer.distance(rect.center()) > 4.0) {
        let press = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        let drag = drag.get_or_insert(Drag { press, turned_deg: 0.0 });
        let turned_deg = angle_between(bearing(drag.press), bearing(pointer)).round();
        let by_deg = turned_deg - std::mem::replace(&mut drag.turned_deg, turned_deg);
        if by_deg != 0.0 {
            session.write(Command::ChangeWind(WindChange::Rotate { by_deg }));
        }
    }
    drag.take_if(|_| !response.is_pointer_button_down_on());

    painter.circle_filled(rect.center(), diameter / 2.0, theme::card(&ui).fill);
    let rim = if response.hovered() || response.dragged() {
        Stroke::new(2.0, palette.wind)
    } else {
        Stroke::new(1.0, palette.faint)
    };
    painter
        .add(Shape::closed_line((0..48).map(|part| rect.center() + rim_point(7.5 * f64::from(part))).collect(), rim));
    let (north, font) = (rim_point(0.0), FontId::proportional(13.0));
    painter.circle_filled(rect.center() + north, 2.5, palette.text);
    painter.text(
        rect.center() + north + 10.0 * north.normalized(),
        Align2::CENTER_CENTER,
        "N",
        font.clone(),
        palette.text,
    );

    let winds = area.view(0).map_or(&[][..], |view| &view.surface.winds_from_deg);
    for &from_deg in winds {
        let (along, across) = (rim_point(from_deg + 180.0), rim_point(from_deg + 90.0) / (winds.len() as f32).sqrt());
        let part = |points: &[(f32, f32)]| {
            let outline = points.iter().map(|&(on, side)| rect.center() + along * on + across * side).collect();
            Shape::convex_polygon(outline, palette.wind, Stroke::NONE)
        };
        painter.add(part(&[(-0.85, -0.13), (-0.85, 0.13), (0.3, 0.13), (0.3, -0.13)]));
        painter.add(part(&[(0.25, 0.42), (0.92, 0.0), (0.25, -0.42)]));
    }
    if winds.is_empty() {
        painter.text(rect.center(), Align2::CENTER_CENTER, "calm", font, palette.faint);
    }
    drag_sun(&ui, rect, yaw_deg, &mut daylight);
}

/// The card is the sky seen from above: its rim is the horizon, and its middle is overhead.
fn drag_sun(ui: &Ui, card: Rect, yaw_deg: f64, daylight: &mut Daylight) {
    let (radius, sun) = (card.width() / 2.0, daylight.chosen.unwrap_or(daylight.current));
    let place =
        card.center() + towards(f64::from(sun.from_deg) + yaw_deg) * radius * sun.elevation_deg.to_radians().cos();
    let response = ui
        .interact(Rect::from_center_size(place, Vec2::splat(3.2 * SUN_RADIUS)), egui::Id::new("sun"), Sense::DRAG)
        .on_hover_cursor(egui::CursorIcon::Grab)
        .on_hover_text("Drag the sun round the sky. It is highest in the middle.");
    log_rect("Sun on the compass", &response);
    if let Some(offset) =
        response.interact_pointer_pos().filter(|_| response.dragged()).map(|pointer| pointer - card.center())
    {
        daylight.chosen = Some(Sun {
            from_deg: (offset.angle().to_degrees() + 90.0 - yaw_deg as f32).rem_euclid(360.0),
            elevation_deg: (offset.length() / radius).min(1.0).acos().to_degrees().max(LOWEST_SUN_DEG),
        });
    }
    ui.painter().circle(place, SUN_RADIUS, SUN_COLOUR, Stroke::new(1.0, theme::card(ui).fill));
    for way in (0..8).map(|ray| towards(45.0 * f64::from(ray)) * SUN_RADIUS) {
        ui.painter().line_segment([place + 1.3 * way, place + 1.8 * way], Stroke::new(1.5, SUN_COLOUR));
    }
}
