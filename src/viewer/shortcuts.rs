//! Keyboard shortcuts, and the help sheet that lists them.

use bevy::ecs::component::Mutable;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Key, Modifiers, RichText, Ui};

use super::clock::Speed;
use super::notices::Notices;
use super::overlay::Overlay;
use super::panels::{self, OpenSheet, Sheet};
use super::platform::{FilePicker, FilmFormat, Purpose, Recorder};
use super::preferences::Preferences;
use super::scene::{Rig, View};
use super::schedule::UiSet;
use super::session::Snapshot;
use super::tools::{self, Brush, SelectedDune, ToolMode};
use super::ui::RootUi;
use super::ui::focus::is_keyboard_taken;
use super::ui::theme::palette;
use crate::session::{Command, Jump, Restart, WindChange};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (run_shortcuts.in_set(UiSet::Shortcuts), show_help.in_set(UiSet::Sheets)));
}

/// What must be held down with a key.
#[derive(Clone, Copy, PartialEq)]
enum With {
    /// Shift may be held, since some keyboards need it for the key.
    Nothing,
    NoShift,
    Shift,
    Command,
}

impl With {
    fn matches(self, held: Modifiers) -> bool {
        // On macOS `command` is ⌘ alone, but the help says Ctrl.
        let has_command = held.command || held.ctrl;
        match self {
            Self::Command => has_command,
            Self::Nothing => !has_command,
            Self::Shift | Self::NoShift => !has_command && held.shift == (self == Self::Shift),
        }
    }
}

/// It is given the index in `keys` of the one that was pressed.
type Action = fn(&mut World, usize);

struct Shortcut {
    with: With,
    keys: &'static [Key],
    /// How the help sheet writes the keys, and what it says that they do.
    label: &'static str,
    help: &'static str,
    action: Action,
}

const fn keys(keys: &'static [Key], label: &'static str, help: &'static str, action: Action) -> Shortcut {
    Shortcut { with: With::Nothing, keys, label, help, action }
}

impl Shortcut {
    const fn with(self, with: With) -> Self {
        Self { with, ..self }
    }
}

const ARROWS: &[Key] = &[Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
const DIRECTIONS: [Vec2; 4] = [Vec2::NEG_X, Vec2::X, Vec2::NEG_Y, Vec2::Y];
const DIGITS: &[Key] =
    &[Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];
const MINUS_PLUS: &[Key] = &[Key::Minus, Key::Plus, Key::Equals];
/// In heights of the scene.
const KEY_MOVE: f32 = 0.045;
/// A control that has the focus keeps these for itself.
const FOCUS_KEYS: [Key; 6] = [Key::Space, Key::Enter, Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];

#[rustfmt::skip]
const SHORTCUTS: &[Shortcut] = &[
    keys(&[Key::Space], "Space", "Play or pause", |world, _| send(world, Command::TogglePlaying)),
    keys(&[Key::Period], ".", "Take one step", |world, _| send(world, Command::StepOnce)),
    keys(MINUS_PLUS, "−  +", "Slower, faster", |world, key| resource::<Speed>(world).multiply([0.5, 2.0, 2.0][key])),
    keys(&[Key::R], "R", "Restart", |world, _| send(world, Command::Restart(Restart::Unchanged))),
    keys(&[Key::N], "N", "Restart with the next seed", |world, _| send(world, Command::Restart(Restart::AdvanceSeed(1)))),
    keys(&[Key::A, Key::D], "A  D", "Turn the wind by 15°", turn_wind),
    keys(&[Key::J, Key::K], "J  K", "Back and on along the timeline", scrub),
    keys(&[Key::Z, Key::Y], "Ctrl+Z, Ctrl+Y", "Undo, redo", undo_or_redo).with(With::Command),
    keys(&[Key::G, Key::L], "G  L", "Gallery, lessons", |world, key| open(world, [Sheet::Gallery, Sheet::Lessons][key])),
    keys(&[Key::P], "P", "Measurements and plots", |world, _| run(world, panels::toggle_measurements)),
    keys(&[Key::B], "B", "Sculpt; again for the next brush", |world, _| run(world, tools::next_brush)),
    keys(&[Key::OpenBracket, Key::CloseBracket], "[  ]", "Smaller, larger brush", resize_brush),
    keys(&[Key::C, Key::T, Key::I, Key::S], "C  T  I  S", "Cut, tape, inspect, slow motion", select_tool),
    keys(&[Key::F], "F", "Follow the chosen dune", |world, _| run(world, toggle_following)),
    keys(&[Key::Escape], "Esc", "Put the tool down; clear its marks", |world, _| run(world, tools::put_tool_down)),
    keys(ARROWS, "Arrows", "Orbit; with a tool, move it (Enter uses it)", orbit_or_move_cursor).with(With::NoShift),
    keys(ARROWS, "Shift+arrows", "Pan", |world, key| resource::<Rig>(world).pan(-KEY_MOVE * DIRECTIONS[key])).with(With::Shift),
    keys(&[Key::PageUp, Key::PageDown], "Page Up, Down", "Zoom", zoom),
    keys(&[Key::M, Key::W], "M  W", "Map view; on foot", |world, key| resource::<Rig>(world).toggle_view([View::Map, View::Ground][key])),
    keys(&[Key::V, Key::Home], "V", "Reset the view", |world, _| resource::<Rig>(world).go_home()),
    keys(DIGITS, "0, 1, 2…", "The overlays, in the order of their menu", select_overlay),
    keys(&[Key::U], "U", "Hide or show the panels", |world, _| resource::<Preferences>(world).hide_panels ^= true),
    keys(&[Key::F11], "F11", "Full screen", |world, _| resource::<Preferences>(world).full_screen ^= true),
    keys(MINUS_PLUS, "Ctrl with − or +", "Smaller, larger controls", scale_interface).with(With::Command),
    keys(&[Key::F12], "F12", "Screenshot", |world, _| resource::<Recorder>(world).take_screenshot()),
    keys(&[Key::F9], "F9", "Start or stop a GIF", |world, _| run(world, toggle_recording)),
    keys(&[Key::O, Key::S], "Ctrl+O, Ctrl+S", "Open a file, save the field", pick_file).with(With::Command),
    keys(&[Key::H, Key::F1, Key::Questionmark], "H", "This sheet", |world, _| open(world, Sheet::Help)),
];

/// For the help sheet alone.
const OTHER_CONTROLS: [(&str, &str); 4] = [
    ("Drag", "Orbit, or use the tool in hand"),
    ("Right-drag, Shift-drag", "Pan; with a tool, right-drag orbits"),
    ("Scroll, pinch", "Zoom, or on foot walk; scroll sideways to orbit"),
    ("Tab", "Go from control to control; Esc leaves them"),
];

fn send(world: &mut World, command: Command) {
    world.write_message(command);
}

fn resource<R: Resource<Mutability = Mutable>>(world: &mut World) -> Mut<'_, R> {
    world.resource_mut()
}

/// It runs straight after the action.
fn run<M: 'static>(world: &mut World, system: impl IntoSystem<(), (), M> + Send + 'static) {
    world.commands().run_system_cached(system);
}

fn open(world: &mut World, sheet: Sheet) {
    resource::<OpenSheet>(world).0 = Some(sheet);
}

fn turn_wind(world: &mut World, key: usize) {
    send(world, Command::ChangeWind(WindChange::Rotate { by_deg: [-15.0, 15.0][key] }));
}

fn scrub(world: &mut World, key: usize) {
    send(world, Command::Jump(panels::key_jump(world.resource::<Snapshot>(), key == 1)));
}

fn undo_or_redo(world: &mut World, key: usize) {
    world.commands().run_system_cached_with(panels::undo_or_redo, [Jump::Undo, Jump::Redo][key]);
}

fn resize_brush(world: &mut World, key: usize) {
    resource::<Brush>(world).resize([0.8, 1.25][key]);
}

fn select_tool(world: &mut World, key: usize) {
    *resource(world) = [ToolMode::Cut, ToolMode::Tape, ToolMode::Inspect, ToolMode::SlowMotion][key];
}

fn toggle_following(mut selected: ResMut<SelectedDune>, mut rig: ResMut<Rig>) {
    selected.toggle_following(&mut rig);
}

fn orbit_or_move_cursor(world: &mut World, key: usize) {
    if *world.resource::<ToolMode>() == ToolMode::Look {
        resource::<Rig>(world).orbit(-KEY_MOVE * DIRECTIONS[key]);
    } else {
        world.commands().run_system_cached_with(tools::move_key_cursor, KEY_MOVE / 2.0 * DIRECTIONS[key]);
    }
}

fn zoom(world: &mut World, key: usize) {
    resource::<Rig>(world).zoom([1.25, 0.8][key], Vec2::ZERO);
}

fn select_overlay(world: &mut World, key: usize) {
    if let Some(&overlay) = Overlay::ALL.get(key) {
        resource::<Preferences>(world).overlay = overlay;
    }
}

fn scale_interface(world: &mut World, key: usize) {
    let scale = world.resource::<Preferences>().interface_scale + [-0.1, 0.1, 0.1][key];
    resource::<Preferences>(world).set_interface_scale(scale);
}

fn toggle_recording(mut recorder: ResMut<Recorder>, mut notices: ResMut<Notices>) {
    if recorder.recording_time().is_some() { recorder.stop() } else { recorder.start(FilmFormat::Gif, &mut notices) }
}

fn pick_file(world: &mut World, key: usize) {
    resource::<FilePicker>(world).ask([Purpose::Open, Purpose::Save][key]);
}

fn run_shortcuts(world: &mut World, mut was_focused: Local<bool>) {
    let context = world.resource::<RootUi>().ctx().clone();
    let has_focus = context.egui_wants_keyboard_input();
    // egui has already dropped the focus by the time that the Esc which drops it gets here.
    let had_focus = std::mem::replace(&mut *was_focused, has_focus);
    if is_keyboard_taken(&context) {
        return;
    }
    for event in context.input(|input| input.events.clone()) {
        let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
        if modifiers.alt || (has_focus && FOCUS_KEYS.contains(&key)) || (had_focus && key == Key::Escape) {
            continue;
        }
        let key = if key == Key::Z && modifiers.shift { Key::Y } else { key };
        for shortcut in SHORTCUTS.iter().filter(|shortcut| shortcut.with.matches(modifiers)) {
            let Some(index) = shortcut.keys.iter().position(|&other| other == key) else { continue };
            let mode = *world.resource::<ToolMode>();
            (shortcut.action)(world, index);
            world.flush();
            // The letter must not be typed into a dialog that it has opened.
            context.input_mut(|input| input.events.retain(|event| !matches!(event, egui::Event::Text(_))));
            // A tool that is selected by key needs the arrows and Enter.
            if *world.resource::<ToolMode>() != mode {
                context.memory_mut(egui::Memory::stop_text_input);
            }
        }
    }
}

fn show_help(ui: Res<RootUi>, mut open: ResMut<OpenSheet>) {
    open.show(&ui, Sheet::Help, "Controls", list_controls);
}

fn list_controls(ui: &mut Ui) {
    let rows: Vec<_> =
        OTHER_CONTROLS.into_iter().chain(SHORTCUTS.iter().map(|shortcut| (shortcut.label, shortcut.help))).collect();
    ui.horizontal_top(|ui| {
        for (column, rows) in rows.chunks(rows.len().div_ceil(2)).enumerate() {
            egui::Grid::new(column).spacing([16.0, 3.0]).show(ui, |ui| {
                for (label, help) in rows {
                    ui.label(RichText::new(*label).color(palette(ui).sand));
                    ui.label(*help);
                    ui.end_row();
                }
            });
            ui.add_space(12.0);
        }
    });
}
