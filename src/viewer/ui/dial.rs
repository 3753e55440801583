//! The compass dial, with an arrow to drag for each wind.

use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Sense, Shape, Stroke, Ui, Vec2};

use super::focus::arrow_presses;
use super::theme::ink;
use super::widgets::log_place;
use crate::live::regime::turn;

const DIAMETER: f32 = 168.0;
/// A press this near the head of a lone arrow drags it by the head.
const HEAD_GRIP: f32 = 24.0;
const KEY_TURN_DEG: f64 = 5.0;

pub(super) struct Arrow {
    pub from_deg: f64,
    pub is_blowing: bool,
}

/// The unit vector on screen for a compass bearing.
pub(super) fn towards(bearing_deg: f64) -> Vec2 {
    Vec2::angled((bearing_deg as f32 - 90.0).to_radians())
}

/// Returns the arrow that is being dragged, and the bearing that it should now blow from.
pub(super) fn dial(ui: &mut Ui, arrows: &[Arrow]) -> Option<(usize, f64)> {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(DIAMETER), Sense::drag());
    log_place("Dial", &response);
    let (centre, radius) = (rect.center(), DIAMETER / 2.0 - 14.0);
    let reach = radius - 9.0;

    let dragged =
        response.interact_pointer_pos().filter(|&pointer| pointer.distance(centre) > 4.0).and_then(|pointer| {
            let bearing = |point: Pos2| f64::from((point - centre).angle().to_degrees() + 90.0);
            // The arrow is chosen at the press, and kept even if it is dragged past another.
            let grip = ui.data(|data| data.get_temp::<(usize, f64)>(response.id)).or_else(|| {
                let press = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
                if let [lone] = arrows
                    && press.distance(centre - 0.8 * reach * towards(lone.from_deg)) < HEAD_GRIP
                {
                    return Some((0, 180.0));
                }
                let apart = |arrow: usize| turn(arrows[arrow].from_deg, bearing(press)).abs();
                (0..arrows.len()).min_by(|&a, &b| apart(a).total_cmp(&apart(b))).map(|arrow| (arrow, 0.0))
            })?;
            ui.data_mut(|data| data.insert_temp(response.id, grip));
            Some((grip.0, (bearing(pointer) + grip.1).round().rem_euclid(360.0)))
        });
    if !response.is_pointer_button_down_on() {
        ui.data_mut(|data| data.remove::<(usize, f64)>(response.id));
    }

    let keyed = keyed(ui, &response, arrows);

    let painter = ui.painter();
    let rim =
        if response.hovered() || response.dragged() || response.has_focus() { ink(ui).wind } else { ink(ui).line };
    painter.circle(centre, radius, ink(ui).well, Stroke::new(1.5, rim));
    for bearing in (0..360).step_by(15) {
        let (out, length) = (towards(bearing.into()), if bearing % 45 == 0 { 7.0 } else { 3.5 });
        painter.line_segment([centre + out * (radius - length), centre + out * radius], Stroke::new(1.0, ink(ui).line));
    }
    for (bearing, letter) in [(0.0, "N"), (90.0, "E"), (180.0, "S"), (270.0, "W")] {
        let colour = if letter == "N" { ink(ui).text } else { ink(ui).faint };
        painter.text(
            centre + towards(bearing) * (radius + 8.5),
            Align2::CENTER_CENTER,
            letter,
            FontId::proportional(12.0),
            colour,
        );
    }
    for arrow in arrows {
        let out = towards(arrow.from_deg);
        let colour = if arrow.is_blowing { ink(ui).wind } else { ink(ui).wind.lerp_to_gamma(ink(ui).well, 0.5) };
        let (head, width) = if arrows.len() == 1 { (-reach, 7.0) } else { (7.0, 5.0) };
        draw_arrow(painter, centre + out * reach, centre + out * head, width, colour);
        painter.circle(centre + out * reach, width + 2.5, colour, Stroke::new(1.5, ink(ui).text));
    }
    response
        .on_hover_cursor(egui::CursorIcon::Grab)
        .on_hover_text("Drag an arrow to turn the wind. The knob is where it blows from.");
    dragged.or(keyed)
}

/// With the focus on the dial, left and right turn an arrow, and up and down choose another.
fn keyed(ui: &Ui, response: &egui::Response, arrows: &[Arrow]) -> Option<(usize, f64)> {
    let presses = arrow_presses(response);
    let chosen = ui.data_mut(|data| {
        let chosen = data.get_temp_mut_or_default::<isize>(response.id);
        *chosen = (*chosen + presses.y as isize).rem_euclid(arrows.len() as isize);
        *chosen as usize
    });
    if response.has_focus() {
        let knob = response.rect.center() + towards(arrows[chosen].from_deg) * (DIAMETER / 2.0 - 23.0);
        ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Middle, response.id)).circle_stroke(
            knob,
            13.0,
            (2.0, ink(ui).text),
        );
    }
    (presses.x != 0.0)
        .then(|| (chosen, (arrows[chosen].from_deg + KEY_TURN_DEG * f64::from(presses.x)).rem_euclid(360.0)))
}

fn draw_arrow(painter: &Painter, tail: Pos2, head: Pos2, width: f32, colour: Color32) {
    let along = (head - tail).normalized();
    let neck = head - along * 3.4 * width;
    painter.line_segment([tail, neck + along], Stroke::new(width, colour));
    painter.add(Shape::convex_polygon(
        vec![head, neck - along.rot90() * 1.8 * width, neck + along.rot90() * 1.8 * width],
        colour,
        Stroke::NONE,
    ));
}
