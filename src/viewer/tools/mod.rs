//! The tools that are used on the desert itself, by pointer or by keyboard.
//!
//! Each has a resource for its state, a system in `UiSet::Tools` that reads the [`Cursor`], a system in `UiSet::Marks`
//! that draws, and a strip of options.

mod brush;
mod cursor;
mod inspect;
mod line;
mod mode;
mod slow_motion;

use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};

pub(super) use self::brush::Brush;
pub(super) use self::cursor::{Cursor, move_key_cursor};
pub(super) use self::inspect::SelectedDune;
use self::line::Lines;
pub(super) use self::mode::ToolMode;
use super::schedule::UiSet;
use super::session::{SessionCommands, Snapshot, has_restarted};
use super::ui::{embed, theme, with_root_ui};
use crate::session::Command;

pub(super) fn plugin(app: &mut App) {
    let tools = (
        clear_marks.run_if(has_restarted),
        brush::paint,
        line::drag_line,
        inspect::select_dune,
        inspect::track_dune,
        slow_motion::start_or_stop,
        slow_motion::play,
    );
    let marks = (brush::draw, line::draw, inspect::draw, slow_motion::draw, cursor::draw);
    app.init_resource::<ToolMode>()
        .init_resource::<Cursor>()
        .init_resource::<Brush>()
        .init_resource::<Lines>()
        .init_resource::<SelectedDune>()
        .init_resource::<slow_motion::SlowMotion>()
        .add_systems(
            EguiPrimaryContextPass,
            (
                (mode::assign_primary_drag, show_options).in_set(UiSet::ToolOptions),
                cursor::locate.in_set(UiSet::Cursor),
                tools.chain().in_set(UiSet::Tools),
                marks.chain().in_set(UiSet::Marks),
            ),
        );
}

/// Goes back to looking. If already looking, clears the tape, the cut and the selected dune.
pub(super) fn put_tool_down(mut mode: ResMut<ToolMode>, mut session: SessionCommands, mut commands: Commands) {
    if !mode.set_if_neq(ToolMode::Look) {
        commands.run_system_cached(clear_marks);
        session.write(Command::SetCut(None));
    }
}

/// Picks up the brush, or changes to the next one.
pub(super) fn next_brush(mut mode: ResMut<ToolMode>, mut brush: ResMut<Brush>) {
    if !mode.set_if_neq(ToolMode::Sculpt) {
        brush.select_next();
    }
}

fn clear_marks(
    mut lines: ResMut<Lines>,
    mut selected: ResMut<SelectedDune>,
    mut slow: ResMut<slow_motion::SlowMotion>,
) {
    (*lines, *selected, *slow) = default();
}

/// A strip under the scene, with the choices and hints for the active tool.
fn show_options(world: &mut World) {
    let contents: fn(&mut World, &mut egui::Ui) = match world.resource::<ToolMode>() {
        ToolMode::Look if world.resource::<SelectedDune>().is_empty() => return,
        ToolMode::Look | ToolMode::Inspect => |world, ui| embed(world, ui, inspect::show_options),
        ToolMode::Sculpt => |world, ui| embed(world, ui, brush::show_options),
        // The cross-section's own panel takes over.
        ToolMode::Cut if world.resource::<Snapshot>().cut().is_some() => return,
        ToolMode::Cut => |_, ui| _ = ui.label("Drag a line across a dune, or click one to cut it along the wind."),
        ToolMode::Tape => |_, ui| _ = ui.label("Drag from one point to another. Drag an end to move it."),
        ToolMode::SlowMotion => |world, ui| embed(world, ui, slow_motion::show_options),
    };
    with_root_ui(world, |world, ui| {
        egui::Panel::bottom("tool options").resizable(false).frame(theme::panel(ui)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            ui.horizontal_wrapped(|ui| contents(world, ui));
        });
    });
}
