//! The compass dial, with an arrow to drag for each wind.

use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Sense, Shape, Stroke, Ui, Vec2};

use crate::session::WindChange;
use crate::session::regime::angle_between;
use crate::viewer::ui::focus::arrow_presses;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{log_rect, towards};

const DIAMETER: f32 = 148.0;
/// Of the face, inside its letters.
const RADIUS: f32 = DIAMETER / 2.0 - 14.0;
const ARROW_REACH: f32 = RADIUS - 9.0;
/// A press this near the head of a lone arrow drags it by the head.
const HEAD_GRAB_RADIUS: f32 = 24.0;
const KEY_TURN_DEG: f64 = 5.0;

pub(super) struct Arrow {
    pub from_deg: f64,
    pub is_blowing: bool,
}

/// Returns what a drag or a key asks of the wind.
pub(super) fn dial(ui: &mut Ui, arrows: &[Arrow]) -> Option<WindChange> {
    let (_, response) = ui.allocate_exact_size(Vec2::splat(DIAMETER), Sense::drag());
    log_rect("Dial", &response);
    let turned = dragged(ui, &response, arrows).or(turned_by_keys(ui, &response, arrows));
    draw(ui, &response, arrows);
    response
        .on_hover_cursor(egui::CursorIcon::Grab)
        .on_hover_text("Drag an arrow to turn the wind. The knob is where it blows from.");
    turned
}

/// The arrow that was pressed. It is kept even if it is dragged past another.
#[derive(Clone, Copy)]
struct Grab {
    arrow: usize,
    /// From the pointer's bearing to the wind's: 180 for an arrow that is held by its head.
    offset_deg: f64,
}

fn dragged(ui: &Ui, response: &egui::Response, arrows: &[Arrow]) -> Option<WindChange> {
    let (centre, held) = (response.rect.center(), ui.data(|data| data.get_temp::<Grab>(response.id)));
    if !response.is_pointer_button_down_on() {
        ui.data_mut(|data| data.remove::<Grab>(response.id));
    }
    let pointer = response.interact_pointer_pos().filter(|pointer| pointer.distance(centre) > 4.0)?;
    let bearing = |point: Pos2| f64::from((point - centre).angle().to_degrees() + 90.0);
    let grab = held.or_else(|| {
        let press = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        if let [lone] = arrows
            && press.distance(centre - 0.8 * ARROW_REACH * towards(lone.from_deg)) < HEAD_GRAB_RADIUS
        {
            return Some(Grab { arrow: 0, offset_deg: 180.0 });
        }
        let apart = |arrow: usize| angle_between(arrows[arrow].from_deg, bearing(press)).abs();
        let nearest = (0..arrows.len()).min_by(|&a, &b| apart(a).total_cmp(&apart(b)));
        nearest.map(|arrow| Grab { arrow, offset_deg: 0.0 })
    })?;
    if response.is_pointer_button_down_on() {
        ui.data_mut(|data| data.insert_temp(response.id, grab));
    }
    let from_deg = (bearing(pointer) + grab.offset_deg).round().rem_euclid(360.0);
    Some(WindChange::PointArrow { arrow: grab.arrow, from_deg })
}

fn draw(ui: &Ui, response: &egui::Response, arrows: &[Arrow]) {
    let centre = response.rect.center();
    let painter = ui.painter();
    let rim = if response.hovered() || response.dragged() || response.has_focus() {
        palette(ui).wind
    } else {
        palette(ui).line
    };
    painter.circle(centre, RADIUS, palette(ui).well, Stroke::new(1.5, rim));
    for bearing in (0..360).step_by(15) {
        let (out, length) = (towards(bearing.into()), if bearing % 45 == 0 { 7.0 } else { 3.5 });
        painter.line_segment(
            [centre + out * (RADIUS - length), centre + out * RADIUS],
            Stroke::new(1.0, palette(ui).line),
        );
    }
    for (bearing, letter) in [(0.0, "N"), (90.0, "E"), (180.0, "S"), (270.0, "W")] {
        let colour = if letter == "N" { palette(ui).text } else { palette(ui).faint };
        painter.text(
            centre + towards(bearing) * (RADIUS + 8.5),
            Align2::CENTER_CENTER,
            letter,
            FontId::proportional(12.0),
            colour,
        );
    }
    for arrow in arrows {
        let out = towards(arrow.from_deg);
        let colour =
            if arrow.is_blowing { palette(ui).wind } else { palette(ui).wind.lerp_to_gamma(palette(ui).well, 0.5) };
        let (head, width) = if arrows.len() == 1 { (-ARROW_REACH, 7.0) } else { (7.0, 5.0) };
        draw_arrow(painter, centre + out * ARROW_REACH, centre + out * head, width, colour);
        painter.circle(centre + out * ARROW_REACH, width + 2.5, colour, Stroke::new(1.5, palette(ui).text));
    }
}

/// With the focus on the dial, left and right turn an arrow, and up and down choose another.
fn turned_by_keys(ui: &Ui, response: &egui::Response, arrows: &[Arrow]) -> Option<WindChange> {
    let presses = arrow_presses(response);
    let chosen = ui.data_mut(|data| {
        let chosen = data.get_temp_mut_or_default::<isize>(response.id);
        *chosen = (*chosen + presses.y as isize).rem_euclid(arrows.len() as isize);
        *chosen as usize
    });
    if response.has_focus() {
        let knob = response.rect.center() + towards(arrows[chosen].from_deg) * ARROW_REACH;
        ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Middle, response.id)).circle_stroke(
            knob,
            13.0,
            (2.0, palette(ui).text),
        );
    }
    (presses.x != 0.0).then(|| WindChange::RotateArrow { arrow: chosen, by_deg: KEY_TURN_DEG * f64::from(presses.x) })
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
