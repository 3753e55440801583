//! The two tools that stretch a line over the desert: the cut and the tape.

use bevy::math::Vec2;
use bevy_egui::egui::Color32;

use super::Mode;
use super::hand::Hand;
use crate::live::Cut;
use crate::viewer::block::{Block, downwind};
use crate::viewer::desert::Desert;
use crate::viewer::ui::projector::Projector;
use crate::viewer::ui::theme::DARK;
use crate::viewer::ui::widgets::metres;

/// A press this many points from an end takes hold of it.
const GRIP: f32 = 12.0;
const SHORTEST_CUT_CELLS: f32 = 12.0;
/// A click cuts this far to each side: enough for a barchan and its shadow.
const CLICKED_REACH_CELLS: f32 = 60.0;
const TAPE: Color32 = Color32::from_rgb(255, 226, 84);

#[derive(Default)]
pub(super) struct Line {
    /// Its field and its ends.
    tape: Option<(usize, [Vec2; 2])>,
    /// The first cut, until it is let go.
    pending: Option<(usize, [Vec2; 2])>,
    /// While a line is drawn out: its ends at the press, and which of them follows the hand.
    held: Option<([Vec2; 2], usize)>,
}

fn cut_line(desert: &Desert, block: &Block) -> Option<(usize, [Vec2; 2])> {
    desert.cut.map(|cut| (cut.field, cut.ends.map(|end| block.ground(end))))
}

impl Line {
    pub fn draw_out(&mut self, hand: Option<Hand>, mode: Mode, projectors: &[Projector], desert: &mut Desert) {
        let Some(hand) = hand else { return };
        let projector @ Projector { block, .. } = &projectors[hand.field];
        let existing = if mode == Mode::Cut { cut_line(desert, block) } else { self.tape };
        self.held = hand.pressed_at.map(|pressed_at| {
            let is_gripped = |end: Vec2| {
                projector.over(end, 0.0).zip(projector.over(pressed_at, 0.0)).is_some_and(|(a, b)| a.distance(b) < GRIP)
            };
            let ends = existing.filter(|&(field, _)| field == hand.field).map(|(_, ends)| ends);
            let gripped = || ends.and_then(|ends| Some((ends, ends.into_iter().position(is_gripped)?)));
            self.held.or_else(gripped).unwrap_or(([pressed_at; 2], 1))
        });
        let ends = match self.held {
            _ if mode == Mode::Cut && hand.is_click && hand.is_on_block => along_wind(hand.ground, block, desert),
            Some((mut ends, moved)) => {
                ends[moved] = hand.ground;
                ends
            }
            None => return,
        };
        let cut = Cut { field: hand.field, ends: ends.map(|end| block.cell(end)) };
        if mode == Mode::Tape {
            self.tape = Some((hand.field, ends)).filter(|_| !hand.is_click);
        } else if block.ground(cut.ends[0]).distance(block.ground(cut.ends[1])) >= SHORTEST_CUT_CELLS {
            // A panel that opened in mid-drag would move the ground under the pointer.
            if desert.cut.is_some() || hand.is_click || hand.is_last {
                desert.set_cut(Some(cut));
            }
            self.pending = Some((hand.field, ends)).filter(|_| desert.cut.is_none());
        }
    }

    pub fn draw(&self, projector: &Projector, desert: &Desert) {
        let on_this_field = |line: Option<(usize, [Vec2; 2])>| line.filter(|&(field, _)| field == projector.field);
        let stretch = |ends @ [from, to]: [Vec2; 2], colour| {
            projector.curve(colour, |share| from.lerp(to, share));
            ends.into_iter().for_each(|end| projector.dot(end, 5.0, colour));
        };
        let pending = self.pending.filter(|_| self.held.is_some());
        if let Some((_, ends)) = on_this_field(cut_line(desert, &projector.block).or(pending)) {
            stretch(ends, DARK.text);
            ends.into_iter().zip(["A", "B"]).for_each(|(end, letter)| projector.tag(end, letter, DARK.text));
        }
        if let Some((_, ends @ [from, to])) = on_this_field(self.tape) {
            stretch(ends, TAPE);
            let cell_m = desert.settings.lattice.cell_m as f32;
            let rise_m = (projector.block.height(&projector.frame, to)
                - projector.block.height(&projector.frame, from))
                * cell_m;
            let bearing_deg = ((to - from).to_angle().to_degrees() + 90.0).round().rem_euclid(360.0);
            let (length, rise) = (metres(from.distance(to) * cell_m), metres(rise_m.abs()));
            let way = if rise_m < 0.0 { "down" } else { "up" };
            projector.tag(from.midpoint(to), &format!("{length} towards {bearing_deg}°, {rise} {way}"), TAPE);
        }
    }
}

/// From upwind of `ground` to downwind of it, as far as the block goes.
fn along_wind(ground: Vec2, block: &Block, desert: &Desert) -> [Vec2; 2] {
    let from_deg = desert.status.as_ref().map_or(270.0, |status| status.breeze.from_deg);
    let along = downwind(from_deg);
    [-along, along].map(|way| {
        let to_edges = (block.extent / 2.0 - ground * way.signum()) / way.abs().max(Vec2::splat(1e-6));
        ground + way * to_edges.min_element().min(CLICKED_REACH_CELLS)
    })
}
