//! One dune, selected by a click: its size and speed, and a camera that follows it.

use bevy::prelude::*;

use super::cursor::Cursor;
use super::mode::ToolMode;
use crate::analysis::{Dune, Measurements};
use crate::session::FieldSnapshot;
use crate::sim::{Edges, ModelKind, Settings};
use crate::viewer::fields::Fields;
use crate::viewer::notices::Notices;
use crate::viewer::scene::{Block, Rig, SceneArea, View};
use crate::viewer::session::Snapshot;
use crate::viewer::ui::InUi;
use crate::viewer::ui::format::{TimeUnit, metres};
use crate::viewer::ui::theme::DARK;
use crate::viewer::ui::widgets::{button, toggle};

/// Measurements come a few times a second, and the ring glides from one to the next over this long.
const GLIDE_SECONDS: f32 = 0.4;
/// A followed dune fills this share of the view's width.
const FOLLOWED_SHARE: f32 = 0.25;
const MAX_DOTS: usize = 200;
const MIN_RADIUS_CELLS: f32 = 8.0;
const MAX_RING_CELLS: f32 = 70.0;

#[derive(Resource, Default)]
pub(in crate::viewer) struct SelectedDune(Option<Selection>);

struct Selection {
    field: usize,
    /// As last measured, and the step and the rules of that, which give its units.
    dune: Dune,
    step: u64,
    rules: ModelKind,
    ring_centre: Vec2,
    is_followed: bool,
}

impl SelectedDune {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn toggle_following(&mut self, rig: &mut Rig) {
        let Some(selection) = &mut self.0 else { return };
        selection.is_followed ^= true;
        if selection.is_followed {
            let cells_across = 2.0 * radius_cells(&selection.dune).min(MAX_RING_CELLS) / FOLLOWED_SHARE;
            rig.look_at(selection.ring_centre.extend(0.0).xzy(), Some(cells_across));
        }
    }
}

fn radius_cells(dune: &Dune) -> f32 {
    (0.6 * dune.width_cells.max(dune.length_cells) as f32).max(MIN_RADIUS_CELLS)
}

/// Finds dunes on the ground, across the edges too if they are periodic.
struct DuneFinder<'a> {
    block: &'a Block,
    edges: Edges,
}

impl DuneFinder<'_> {
    fn offset(&self, from: Vec2, dune: &Dune) -> Vec2 {
        let to = self.block.ground(dune.position);
        if self.edges == Edges::Periodic { self.block.shortest(from, to) } else { to - from }
    }

    fn nearest<'d>(&self, ground: Vec2, dunes: &'d [Dune]) -> Option<&'d Dune> {
        let distance = |dune: &Dune| self.offset(ground, dune).length();
        let near = dunes.iter().filter(|dune| distance(dune) <= 1.3 * radius_cells(dune));
        near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// What has become of `earlier`. A dune that has merged is followed into the one that took it in.
    fn successor(&self, earlier: &Dune, measured: &Measurements) -> Option<Dune> {
        let last_seen = self.block.ground(earlier.position);
        // After a jump in time the same number is another dune's.
        let is_near = |dune: &&Dune| self.offset(last_seen, dune).length() < 3.0 * radius_cells(dune);
        match measured.dunes.iter().find(|dune| dune.id == earlier.id).filter(is_near) {
            Some(same) => {
                let speed_cells_per_step = same.speed_cells_per_step.or(earlier.speed_cells_per_step);
                Some(Dune { speed_cells_per_step, ..same.clone() })
            }
            None => self.nearest(last_seen, &measured.dunes).cloned(),
        }
    }
}

pub(super) fn select_dune(
    mode: Res<ToolMode>,
    cursor: Res<Cursor>,
    fields: Fields,
    block: Res<Block>,
    snapshot: Res<Snapshot>,
    mut selected: ResMut<SelectedDune>,
) {
    let Some(click) = cursor.click().filter(|_| matches!(*mode, ToolMode::Look | ToolMode::Inspect)) else { return };
    let finder = DuneFinder { block: &block, edges: snapshot.settings().lattice.edges };
    selected.0 = fields.measurements(click.field).and_then(|measured| {
        let dune = finder.nearest(click.ground, &measured.dunes)?.clone();
        let ring_centre = block.ground(dune.position);
        let rules = snapshot.fields.get(click.field)?.settings().model;
        Some(Selection { field: click.field, dune, step: measured.step, rules, ring_centre, is_followed: false })
    });
}

pub(super) fn track_dune(
    fields: Fields,
    block: Res<Block>,
    snapshot: Res<Snapshot>,
    time: Res<Time<Real>>,
    mut selected: ResMut<SelectedDune>,
    mut rig: ResMut<Rig>,
    mut notices: ResMut<Notices>,
) {
    let Some(selection) = &mut selected.0 else { return };
    let finder = DuneFinder { block: &block, edges: snapshot.settings().lattice.edges };
    let Some(rules) = snapshot.fields.get(selection.field).map(|field| field.settings().model) else {
        selected.0 = None;
        return;
    };
    let is_new = |measured: &&Measurements| measured.step != selection.step || rules != selection.rules;
    if let Some(measured) = fields.measurements(selection.field).filter(is_new) {
        if std::mem::replace(&mut selection.rules, rules) != rules {
            selection.dune.speed_cells_per_step = None;
        }
        let Some(dune) = finder.successor(&selection.dune, measured) else {
            selected.0 = None;
            return notices.tell("That dune can no longer be found.");
        };
        (selection.dune, selection.step) = (dune, measured.step);
    }
    let (behind, share) =
        (finder.offset(selection.ring_centre, &selection.dune), 1.0 - (-time.delta_secs() / GLIDE_SECONDS).exp());
    selection.ring_centre = block.wrap(selection.ring_centre + share * behind);
    // Someone who has gone on foot stays where they stand.
    selection.is_followed &= rig.view() != View::Ground;
    if selection.is_followed {
        rig.look_at(selection.ring_centre.extend(0.0).xzy(), None);
    }
}

pub(super) fn draw(area: Res<SceneArea>, mode: Res<ToolMode>, fields: Fields, selected: Res<SelectedDune>) {
    for view in &area.views {
        let measured = fields.measurements(view.field).filter(|_| *mode == ToolMode::Inspect);
        for dune in measured.into_iter().flat_map(|measured| &measured.dunes).take(MAX_DOTS) {
            view.dot(view.block.ground(dune.position), 3.5, DARK.text);
        }
        if let Some(selection) = selected.0.as_ref().filter(|selection| selection.field == view.field) {
            view.ring(selection.ring_centre, radius_cells(&selection.dune).min(MAX_RING_CELLS), DARK.text);
        }
    }
}

pub(super) fn show_options(
    InMut(ui): InUi,
    snapshot: Res<Snapshot>,
    mut selected: ResMut<SelectedDune>,
    mut rig: ResMut<Rig>,
) {
    let Some(Selection { field, dune, rules, is_followed, .. }) = &selected.0 else {
        ui.label("Click a dune for its size and speed. Each one has a dot.");
        return;
    };
    let toggles_following = toggle(ui, "Follow", "Keep the camera on this dune. (F)", *is_followed);
    let deselects = button(ui, "Let go", "Stop watching this dune.");
    // Just after a change of rules, the dune has not yet been measured in their units.
    let settings = snapshot.fields.get(*field).map(FieldSnapshot::settings).filter(|settings| settings.model == *rules);
    ui.label(settings.map_or("  Measuring…".to_owned(), |settings| describe(dune, settings)));
    if toggles_following {
        selected.toggle_following(&mut rig);
    }
    if deselects {
        selected.0 = None;
    }
}

fn describe(dune: &Dune, settings: &Settings) -> String {
    let (cell_m, step_years) = (settings.lattice.cell_m, settings.step_years());
    let speed = match (dune.speed_cells_per_step, TimeUnit::for_rates(step_years)) {
        (None, _) => "speed not yet known".to_owned(),
        (Some(speed), None) => format!("moving {speed:.2} cells a step"),
        (Some(speed), Some(unit)) => {
            format!(
                "moving {} {} ({speed:.2} cells a step)",
                metres(speed * cell_m * unit.years / step_years),
                unit.each
            )
        }
    };
    let [height, width, length] = [dune.height * settings.height_unit_cells(), dune.width_cells, dune.length_cells]
        .map(|cells| metres(cells * cell_m));
    format!("  {height} high, {width} wide, {length} long; {speed}")
}
