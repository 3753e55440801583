//! The two tools that stretch a line over the desert: the cut and the tape.

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use super::cursor::Cursor;
use super::mode::ToolMode;
use crate::session::{Command, Cut};
use crate::viewer::scene::{Block, FieldView, SceneArea, downwind};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::format::metres;
use crate::viewer::ui::theme::DARK;

/// A press this many points from an end drags that end.
const GRAB_RADIUS: f32 = 12.0;
const MIN_CUT_CELLS: f32 = 12.0;
/// A click cuts this far to each side: enough for a barchan and its shadow.
const CLICKED_REACH_CELLS: f32 = 60.0;
const TAPE_COLOUR: Color32 = Color32::from_rgb(255, 226, 84);

#[derive(Clone, Copy)]
struct Line {
    field: usize,
    /// On the ground.
    ends: [Vec2; 2],
}

impl Line {
    fn of_cut(cut: Cut, block: &Block) -> Self {
        Self { field: cut.field, ends: cut.ends.map(|end| block.ground(end)) }
    }

    /// `None` if it is too short.
    fn to_cut(self, block: &Block) -> Option<Cut> {
        let cut = Cut { field: self.field, ends: self.ends.map(|end| block.cell(end)) };
        let [from, to] = Self::of_cut(cut, block).ends;
        (from.distance(to) >= MIN_CUT_CELLS).then_some(cut)
    }
}

#[derive(Resource, Default)]
pub(super) struct Lines {
    tape: Option<Line>,
    /// The line that is being dragged, and which of its ends follows the cursor.
    dragged: Option<(Line, usize)>,
}

pub(super) fn drag_line(
    area: Res<SceneArea>,
    mode: Res<ToolMode>,
    cursor: Res<Cursor>,
    snapshot: Res<Snapshot>,
    mut lines: ResMut<Lines>,
    mut session: SessionCommands,
) {
    let Some(state) = cursor.state else { return };
    let dragged = lines.dragged.take();
    let (Some(view), Some(pressed_at)) = (area.view(state.field), state.pressed_at.filter(|_| mode.draws_line()))
    else {
        return;
    };
    let is_cut = *mode == ToolMode::Cut;
    let existing = if is_cut { snapshot.cut().map(|cut| Line::of_cut(cut, &view.block)) } else { lines.tape };
    let new_line = (Line { field: state.field, ends: [pressed_at; 2] }, 1);
    let (mut line, moved_end) = dragged.or_else(|| grab(existing?, pressed_at, view)).unwrap_or(new_line);
    line.ends[moved_end] = state.ground;
    if is_cut && state.is_click && state.is_on_block {
        line.ends = along_wind(state.ground, &view.block, snapshot.first().breeze().from_deg);
    }
    lines.dragged = Some((line, moved_end));

    if !is_cut {
        lines.tape = Some(line).filter(|_| !state.is_click);
    } else if let Some(cut) = line.to_cut(&view.block)
        // The section's panel, opening in mid-drag, would move the ground under the pointer.
        && (existing.is_some() || state.is_released)
    {
        session.write(Command::SetCut(Some(cut)));
    }
}

/// `line`, and its end that is under the press.
fn grab(line: Line, pressed_at: Vec2, view: &FieldView) -> Option<(Line, usize)> {
    let press = view.project(pressed_at).filter(|_| line.field == view.field)?;
    let is_under_press = |end: Vec2| view.project(end).is_some_and(|end| end.distance(press) < GRAB_RADIUS);
    Some((line, line.ends.into_iter().position(is_under_press)?))
}

/// From upwind of `ground` to downwind of it, as far as the block goes.
fn along_wind(ground: Vec2, block: &Block, from_deg: f64) -> [Vec2; 2] {
    [-downwind(from_deg), downwind(from_deg)].map(|way| {
        let to_edges = (block.extent / 2.0 - ground * way.signum()) / way.abs().max(Vec2::splat(1e-6));
        ground + way * to_edges.min_element().min(CLICKED_REACH_CELLS)
    })
}

pub(super) fn draw(
    area: Res<SceneArea>,
    mode: Res<ToolMode>,
    snapshot: Res<Snapshot>,
    block: Res<Block>,
    lines: Res<Lines>,
) {
    let dragged_cut = lines.dragged.filter(|_| *mode == ToolMode::Cut).and_then(|(line, _)| line.to_cut(&block));
    if let Some(Line { field, ends }) = dragged_cut.or(snapshot.cut()).map(|cut| Line::of_cut(cut, &block))
        && let Some(view) = area.view(field)
    {
        draw_line(view, ends, DARK.text);
        ends.into_iter().zip(["A", "B"]).for_each(|(end, letter)| view.label(end, letter, DARK.text));
    }
    if let Some(Line { field, ends: ends @ [from, to] }) = lines.tape
        && let Some(view) = area.view(field)
    {
        draw_line(view, ends, TAPE_COLOUR);
        let cell_m = snapshot.settings().lattice.cell_m as f32;
        let rise_m = (view.height(to) - view.height(from)) * cell_m;
        let bearing_deg = ((to - from).to_angle().to_degrees() + 90.0).round().rem_euclid(360.0);
        let (length, rise) = (metres(from.distance(to) * cell_m), metres(rise_m.abs()));
        let way = if rise_m < 0.0 { "down" } else { "up" };
        view.label(from.midpoint(to), &format!("{length} towards {bearing_deg}°, {rise} {way}"), TAPE_COLOUR);
    }
}

fn draw_line(view: &FieldView, ends @ [from, to]: [Vec2; 2], colour: Color32) {
    view.curve(colour, |share| from.lerp(to, share));
    ends.into_iter().for_each(|end| view.dot(end, 5.0, colour));
}
