//! Keyboard shortcuts, and the help sheet that lists them.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Context, Key, RichText, Ui};

use super::files::Errand;
use super::theme::ink;
use super::tools::{self, Mode};
use super::{Controls, Panels, Sheet, display, tool_bar, top_bar};
use crate::live::{Jump, regime};
use crate::sim::Edit;
use crate::viewer::desert::TOP_SPEED;
use crate::viewer::overlay::Overlay;

/// What must be held down with a key.
#[derive(Clone, Copy, PartialEq)]
enum With {
    Nothing,
    /// Only where Shift does not make the key another one.
    NoShift,
    Shift,
    Command,
}

struct Shortcut {
    with: With,
    keys: &'static [Key],
    written: &'static str,
    does: &'static str,
    /// Given the place in `keys` of the one that was pressed.
    act: fn(&mut Controls, usize),
}

const fn plain(
    keys: &'static [Key],
    written: &'static str,
    does: &'static str,
    act: fn(&mut Controls, usize),
) -> Shortcut {
    Shortcut { with: With::Nothing, keys, written, does, act }
}

impl Shortcut {
    const fn with(self, with: With) -> Self {
        Self { with, ..self }
    }
}

const ARROWS: &[Key] = &[Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
const DIRECTIONS: [Vec2; 4] = [Vec2::NEG_X, Vec2::X, Vec2::NEG_Y, Vec2::Y];
/// In heights of the scene.
const KEY_MOVE: f32 = 0.045;
/// A control that has the focus keeps these for itself.
const FOCUS_KEYS: [Key; 6] = [Key::Space, Key::Enter, Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];

#[rustfmt::skip]
const SHORTCUTS: &[Shortcut] = &[
    plain(&[Key::Space], "Space", "Play or pause", |Controls { desert, .. }, _| desert.set_playing(!desert.is_playing)),
    plain(&[Key::Period], ".", "Take one step", |controls, _| controls.desert.step_once()),
    plain(&[Key::Minus, Key::Plus, Key::Equals], "−  +", "Slower, faster", change_speed),
    plain(&[Key::R], "R", "Restart", |controls, _| controls.desert.restart()),
    plain(&[Key::N], "N", "Restart with the next seed", |Controls { desert, .. }, _| desert.restart_with_seed(desert.settings.seed.wrapping_add(1))),
    plain(&[Key::A, Key::D], "A  D", "Turn the wind by 15°", turn_wind),
    plain(&[Key::J, Key::K], "J  K", "Back and on along the timeline", |controls, key| tool_bar::scrub(controls.desert, key == 1)),
    plain(&[Key::Z, Key::Y], "Ctrl+Z, Ctrl+Y", "Undo, redo", |controls, key| tool_bar::undo_or_redo(controls.desert, [Jump::Undo, Jump::Redo][key])).with(With::Command),
    plain(&[Key::G, Key::L], "G  L", "Gallery, lessons", |controls, key| controls.panels.sheet = Some([Sheet::Gallery, Sheet::Lessons][key])),
    plain(&[Key::P], "P", "Measurements and plots", |controls, _| top_bar::toggle_measurements(controls)),
    plain(&[Key::B], "B", "Sculpt; again for the next brush", |controls, _| controls.panels.tools.next_brush()),
    plain(&[Key::OpenBracket, Key::CloseBracket], "[  ]", "Smaller, larger brush", |controls, key| controls.panels.tools.brush.resize([0.8, 1.25][key])),
    plain(&[Key::C, Key::T, Key::I, Key::S], "C  T  I  S", "Cut, tape, inspect, slow motion", |controls, key| controls.panels.tools.take_up([Mode::Cut, Mode::Tape, Mode::Inspect, Mode::SlowMotion][key])),
    plain(&[Key::F], "F", "Follow the chosen dune", |controls, _| tools::toggle_following(controls)),
    plain(&[Key::Escape], "Esc", "Put the tool down; clear its marks", |controls, _| tools::put_down(controls)),
    plain(ARROWS, "Arrows", "Orbit; with a tool, move it (Enter uses it)", arrow).with(With::NoShift),
    plain(ARROWS, "Shift+arrows", "Pan", |controls, key| controls.rig.pan(-KEY_MOVE * DIRECTIONS[key])).with(With::Shift),
    plain(&[Key::PageUp, Key::PageDown], "Page Up, Down", "Zoom", |controls, key| controls.rig.zoom([1.25, 0.8][key], Vec2::ZERO)),
    plain(&[Key::M], "M", "Map view", |controls, _| controls.rig.set_map(!controls.rig.is_map)),
    plain(&[Key::V, Key::Home], "V", "Reset the view", |controls, _| controls.rig.go_home()),
    plain(&[Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4], "0 to 4", "No overlay, shadow, height, slope, erosion", |controls, key| controls.preferences.overlay = Overlay::ALL[key]),
    plain(&[Key::U], "U", "Hide or show the panels", |controls, _| controls.preferences.hide_panels ^= true),
    plain(&[Key::F11], "F11", "Full screen", |controls, _| controls.preferences.full_screen ^= true),
    plain(&[Key::Minus, Key::Plus, Key::Equals], "Ctrl with − or +", "Smaller, larger controls", |Controls { preferences, .. }, key| display::set_scale(preferences, preferences.interface_scale + [-0.1, 0.1, 0.1][key])).with(With::Command),
    plain(&[Key::F12], "F12", "Screenshot", |controls, _| controls.recorder.take_screenshot()),
    plain(&[Key::F9], "F9", "Start or stop a GIF", toggle_recording),
    plain(&[Key::O, Key::S], "Ctrl+O, Ctrl+S", "Open a file, save the field", |controls, key| controls.panels.files.choose([Errand::Open, Errand::Save][key])).with(With::Command),
    plain(&[Key::H, Key::F1, Key::Questionmark], "H", "This sheet", |controls, _| controls.panels.sheet = Some(Sheet::Help)),
];

const OTHERS: [(&str, &str); 4] = [
    ("Drag", "Orbit, or use the tool in hand"),
    ("Right-drag, Shift-drag", "Pan; with a tool, right-drag orbits"),
    ("Scroll, pinch", "Zoom; scroll sideways to orbit"),
    ("Tab", "Go from control to control; Esc leaves them"),
];

fn change_speed(Controls { desert, .. }: &mut Controls, key: usize) {
    desert.speed = (desert.speed * if key == 0 { 0.5 } else { 2.0 }).round().clamp(1.0, TOP_SPEED);
}

fn turn_wind(Controls { desert, .. }: &mut Controls, key: usize) {
    let mut wind = desert.settings.wind.clone();
    regime::swing(&mut wind, [-15.0, 15.0][key]);
    desert.edit(Edit::Wind(wind));
}

fn arrow(controls: &mut Controls, key: usize) {
    if controls.panels.tools.mode == Mode::Look {
        controls.rig.orbit(-KEY_MOVE * DIRECTIONS[key]);
    } else {
        tools::nudge(controls, KEY_MOVE / 2.0 * DIRECTIONS[key]);
    }
}

fn toggle_recording(Controls { recorder, desert, .. }: &mut Controls, _: usize) {
    if recorder.recording_time().is_some() { recorder.stop() } else { recorder.start("gif", &mut desert.notices) }
}

/// Whether keys belong to a sheet, a menu, or a number that is being typed.
pub(super) fn is_keyboard_taken(context: &Context, panels: &Panels) -> bool {
    context.text_edit_focused()
        || egui::Popup::is_any_open(context)
        || panels.sheet.is_some()
        || panels.files.is_asking()
}

pub(super) fn obey(context: &Context, controls: &mut Controls) {
    // egui has already dropped the focus by the time that the Esc which drops it gets here.
    let had_focus = context.data_mut(|data| data.get_temp::<bool>(egui::Id::new("had focus"))).unwrap_or(false);
    let has_focus = context.egui_wants_keyboard_input();
    context.data_mut(|data| data.insert_temp(egui::Id::new("had focus"), has_focus));
    if is_keyboard_taken(context, controls.panels) {
        return;
    }
    for event in context.input(|input| input.events.clone()) {
        let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
        if modifiers.alt || (has_focus && FOCUS_KEYS.contains(&key)) || (had_focus && key == Key::Escape) {
            continue;
        }
        let key = if key == Key::Z && modifiers.shift { Key::Y } else { key };
        // On macOS `command` is ⌘ alone, but the help says Ctrl.
        let has_command = modifiers.command || modifiers.ctrl;
        let is_held = |with: With| match with {
            With::Command => has_command,
            With::Nothing => !has_command,
            With::Shift | With::NoShift => !has_command && modifiers.shift == (with == With::Shift),
        };
        for shortcut in SHORTCUTS.iter().filter(|shortcut| is_held(shortcut.with)) {
            if let Some(place) = shortcut.keys.iter().position(|&other| other == key) {
                let mode = controls.panels.tools.mode;
                (shortcut.act)(controls, place);
                // The letter must not be typed into a dialog that it has opened.
                context.input_mut(|input| input.events.retain(|event| !matches!(event, egui::Event::Text(_))));
                // A tool that is taken up by key needs the arrows and Enter.
                if controls.panels.tools.mode != mode {
                    context.memory_mut(egui::Memory::stop_text_input);
                }
            }
        }
    }
}

pub(super) fn show_help(ui: &mut Ui, _: &mut Controls) {
    let rows: Vec<_> =
        OTHERS.into_iter().chain(SHORTCUTS.iter().map(|shortcut| (shortcut.written, shortcut.does))).collect();
    ui.horizontal_top(|ui| {
        for (column, rows) in rows.chunks(rows.len().div_ceil(2)).enumerate() {
            egui::Grid::new(column).spacing([16.0, 3.0]).show(ui, |ui| {
                for (written, does) in rows {
                    ui.label(RichText::new(*written).color(ink(ui).sand));
                    ui.label(*does);
                    ui.end_row();
                }
            });
            ui.add_space(12.0);
        }
    });
}
