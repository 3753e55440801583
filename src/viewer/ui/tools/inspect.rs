//! One dune, chosen by a click: its size and speed, and a camera that follows it.

use bevy::math::{Vec2, Vec3Swizzles};
use bevy_egui::egui::Ui;

use super::hand::Hand;
use crate::analysis::Dune;
use crate::sim::Edges;
use crate::viewer::block::Block;
use crate::viewer::camera::Rig;
use crate::viewer::desert::Desert;
use crate::viewer::ui::projector::Projector;
use crate::viewer::ui::theme::DARK;
use crate::viewer::ui::top_bar::STEPS_PER_YEAR;
use crate::viewer::ui::widgets::{button, metres, toggle};

/// Measurements come a few times a second, and the ring glides from one to the next over this long.
const GLIDE_SECONDS: f32 = 0.4;
/// A followed dune fills this share of the view's width.
const FOLLOWED_SHARE: f32 = 0.25;
const MOST_MARKED: usize = 200;
const RING_CELLS: [f32; 2] = [8.0, 70.0];

pub(super) struct Chosen {
    field: usize,
    /// As last measured, and the step of that.
    dune: Dune,
    step: u64,
    shown_at: Vec2,
    is_followed: bool,
}

fn reach_cells(dune: &Dune) -> f32 {
    (0.6 * dune.width_cells.max(dune.length_cells) as f32).max(RING_CELLS[0])
}

fn offset(from: Vec2, to: Vec2, block: &Block, desert: &Desert) -> Vec2 {
    if desert.settings.lattice.edges == Edges::Periodic { block.shortest(from, to) } else { to - from }
}

fn nearest<'a>(ground: Vec2, dunes: &'a [Dune], block: &Block, desert: &Desert) -> Option<&'a Dune> {
    let distance = |dune: &Dune| offset(ground, block.ground(dune.position), block, desert).length();
    dunes
        .iter()
        .filter(|dune| distance(dune) <= 1.3 * reach_cells(dune))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

pub(super) fn choose(hand: Hand, block: &Block, desert: &Desert) -> Option<Chosen> {
    let measured = desert.measurements.get(hand.field)?;
    let dune = nearest(hand.ground, &measured.dunes, block, desert)?.clone();
    Some(Chosen {
        field: hand.field,
        shown_at: block.ground(dune.position),
        dune,
        step: measured.step,
        is_followed: false,
    })
}

impl Chosen {
    pub fn toggle_following(&mut self, rig: &mut Rig) {
        self.is_followed ^= true;
        if self.is_followed {
            rig.look_at(
                self.shown_at.extend(0.0).xzy(),
                Some(2.0 * reach_cells(&self.dune).min(RING_CELLS[1]) / FOLLOWED_SHARE),
            );
        }
    }

    /// A dune that has merged is followed into the one that took it in.
    pub fn track(mut self, block: &Block, desert: &mut Desert, rig: &mut Rig, seconds: f32) -> Option<Self> {
        if let Some(measured) = desert.measurements.get(self.field).filter(|measured| measured.step != self.step) {
            let last_seen = block.ground(self.dune.position);
            // After a jump in time the same number is another dune's.
            let is_near = |dune: &&Dune| {
                offset(last_seen, block.ground(dune.position), block, desert).length() < 3.0 * reach_cells(dune)
            };
            let same = measured.dunes.iter().find(|dune| dune.id == self.dune.id).filter(is_near);
            let Some(dune) = same.or_else(|| nearest(last_seen, &measured.dunes, block, desert)).cloned() else {
                desert.notices.tell("That dune can no longer be found.");
                return None;
            };
            let speed_cells_per_step =
                dune.speed_cells_per_step.or(self.dune.speed_cells_per_step.filter(|_| same.is_some()));
            (self.dune, self.step) = (Dune { speed_cells_per_step, ..dune }, measured.step);
        }
        let behind = offset(self.shown_at, block.ground(self.dune.position), block, desert);
        let glided = self.shown_at + behind * (1.0 - (-seconds / GLIDE_SECONDS).exp());
        self.shown_at = block.wrap(glided);
        if self.is_followed {
            rig.look_at(self.shown_at.extend(0.0).xzy(), None);
        }
        Some(self)
    }
}

pub(super) fn draw(projector: &Projector, desert: &Desert, chosen: Option<&Chosen>, marks_all: bool) {
    let dunes =
        desert.measurements.get(projector.field).filter(|_| marks_all).into_iter().flat_map(|measured| &measured.dunes);
    for dune in dunes.take(MOST_MARKED) {
        projector.dot(projector.block.ground(dune.position), 3.5, DARK.text);
    }
    if let Some(chosen) = chosen.filter(|chosen| chosen.field == projector.field) {
        projector.ring(chosen.shown_at, reach_cells(&chosen.dune).min(RING_CELLS[1]), DARK.text);
    }
}

pub(super) fn options(ui: &mut Ui, slot: &mut Option<Chosen>, desert: &Desert, rig: &mut Rig) {
    let Some(chosen) = slot else { return drop(ui.label("Click a dune for its size and speed. Each one has a dot.")) };
    if toggle(ui, "Follow", "Keep the camera on this dune. (F)", chosen.is_followed) {
        chosen.toggle_following(rig);
    }
    let is_let_go = button(ui, "Let go", "Stop watching this dune.");
    let (dune, cell_m) = (&chosen.dune, desert.settings.lattice.cell_m);
    let speed = dune.speed_cells_per_step.map_or("speed not yet known".to_owned(), |speed| {
        format!("moving {} a year ({speed:.2} cells a step)", metres(speed * cell_m * STEPS_PER_YEAR))
    });
    let [height, width, length] =
        [dune.height * desert.settings.height_unit_cells(), dune.width_cells, dune.length_cells]
            .map(|cells| metres(cells * cell_m));
    ui.label(format!("  {height} high, {width} wide, {length} long; {speed}"));
    if is_let_go {
        *slot = None;
    }
}
