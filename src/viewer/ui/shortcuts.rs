//! Keyboard shortcuts, and the help sheet that lists them.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Context, Key, RichText};

use super::Controls;
use super::theme::SAND;
use crate::live::regime;
use crate::sim::Edit;
use crate::viewer::desert::TOP_SPEED;
use crate::viewer::overlay::Overlay;

struct Shortcut {
    keys: &'static [Key],
    written: &'static str,
    does: &'static str,
    /// Given the place in `keys` of the one that was pressed.
    act: fn(&mut Controls, usize),
}

const fn shortcut(
    keys: &'static [Key],
    written: &'static str,
    does: &'static str,
    act: fn(&mut Controls, usize),
) -> Shortcut {
    Shortcut { keys, written, does, act }
}

const ORBIT_STEPS: [Vec2; 4] =
    [Vec2::new(0.05, 0.0), Vec2::new(-0.05, 0.0), Vec2::new(0.0, 0.04), Vec2::new(0.0, -0.04)];

#[rustfmt::skip]
const SHORTCUTS: &[Shortcut] = &[
    shortcut(&[Key::Space], "Space", "Play or pause", |controls, _| controls.desert.toggle_playing()),
    shortcut(&[Key::Period], ".", "Take one step", |controls, _| controls.desert.step_once()),
    shortcut(&[Key::Minus, Key::Plus, Key::Equals], "−  +", "Slower, faster", change_speed),
    shortcut(&[Key::R], "R", "Restart", |controls, _| controls.desert.restart()),
    shortcut(&[Key::N], "N", "Restart with the next seed", |Controls { desert, .. }, _| desert.restart_with_seed(desert.settings.seed.wrapping_add(1))),
    shortcut(&[Key::A, Key::D], "A  D", "Turn the wind by 15°", turn_wind),
    shortcut(&[Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4], "0 to 4", "No overlay, wind shadow, height, slope, erosion", |controls, key| controls.style.overlay = Overlay::ALL[key]),
    shortcut(&[Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown], "Arrows", "Orbit", |controls, key| controls.rig.orbit(ORBIT_STEPS[key])),
    shortcut(&[Key::PageUp, Key::PageDown], "Page Up, Down", "Zoom", |controls, key| controls.rig.zoom([1.25, 0.8][key], Vec2::ZERO)),
    shortcut(&[Key::M], "M", "Map view", |controls, _| controls.rig.set_map(!controls.rig.is_map)),
    shortcut(&[Key::V, Key::Home], "V", "Reset the view", |controls, _| controls.rig.go_home()),
    shortcut(&[Key::P], "P", "Measurements and plots", |controls, _| controls.panels.shows_measurements ^= true),
    shortcut(&[Key::H, Key::F1, Key::Questionmark], "H", "This sheet", |controls, _| controls.panels.shows_help ^= true),
];

const POINTER: [(&str, &str); 3] = [
    ("Drag", "Orbit; on the map, pan"),
    ("Right-drag, Shift-drag", "Pan; on the map, turn"),
    ("Scroll, pinch", "Zoom; scroll sideways to orbit"),
];

fn change_speed(Controls { desert, .. }: &mut Controls, key: usize) {
    desert.speed = (desert.speed * if key == 0 { 0.5 } else { 2.0 }).round().clamp(1.0, TOP_SPEED);
}

fn turn_wind(Controls { desert, .. }: &mut Controls, key: usize) {
    let mut wind = desert.settings.wind.clone();
    regime::swing(&mut wind, [-15.0, 15.0][key]);
    desert.edit(Edit::Wind(wind));
}

pub(super) fn obey(context: &Context, controls: &mut Controls) {
    // Keys belong to whatever has the focus, such as a number being typed.
    if context.egui_wants_keyboard_input() || context.input(|input| input.modifiers.command || input.modifiers.alt) {
        return;
    }
    for shortcut in SHORTCUTS {
        for (place, &key) in shortcut.keys.iter().enumerate() {
            (0..context.input(|input| input.num_presses(key))).for_each(|_| (shortcut.act)(controls, place));
        }
    }
}

pub(super) fn show_help(context: &Context, controls: &mut Controls) {
    if !controls.panels.shows_help {
        return;
    }
    let sheet = egui::Modal::new("help".into()).frame(super::theme::panel().corner_radius(10).inner_margin(18)).show(
        context,
        |ui| {
            ui.heading("Controls");
            ui.add_space(6.0);
            egui::Grid::new("controls").spacing([24.0, 3.0]).show(ui, |ui| {
                for (written, does) in
                    POINTER.into_iter().chain(SHORTCUTS.iter().map(|shortcut| (shortcut.written, shortcut.does)))
                {
                    ui.label(RichText::new(written).color(SAND));
                    ui.label(does);
                    ui.end_row();
                }
            });
            ui.add_space(8.0);
            ui.button("Close").on_hover_text("Close this sheet. (Esc)").clicked()
        },
    );
    controls.panels.shows_help = !(sheet.inner || sheet.should_close());
}
