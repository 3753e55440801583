//! Brushes: a stroke becomes a row of dabs, each one an edit.

use std::ops::RangeInclusive;

use bevy::math::Vec2;
use bevy_egui::egui::{Color32, Slider, Ui};

use super::hand::Hand;
use crate::sim::{Dab, Edit, Tool};
use crate::viewer::block::Block;
use crate::viewer::desert::Desert;
use crate::viewer::ui::projector::Projector;
use crate::viewer::ui::theme::DARK;
use crate::viewer::ui::widgets::{log_place, toggle};

const RADII_CELLS: RangeInclusive<f32> = 2.0..=120.0;
/// Dabs follow each other at this share of the radius, or after this long if the brush is held still.
const SPACING: f32 = 1.0 / 3.0;
const REPEAT_SECONDS: f32 = 0.1;

struct Kind {
    label: &'static str,
    help: &'static str,
    colour: Color32,
    radius_cells: f32,
}

fn kind(tool: Tool) -> Kind {
    let (label, help, colour, radius_cells) = match tool {
        Tool::AddSand => ("Add sand", "Hold or drag to pour sand.", DARK.sand, 14.0),
        Tool::Dig => ("Dig", "Hold or drag to take sand away.", DARK.warning, 14.0),
        Tool::Mound => ("Mound", "Click to drop a cone of sand.", DARK.sand, 20.0),
        Tool::Plant => ("Plant", "Drag to plant. Plants last only if there is growth.", DARK.leaf, 20.0),
        Tool::ClearPlants => ("Clear plants", "Drag to remove plants.", DARK.warning, 20.0),
        Tool::Rock => ("Rock", "Click for a rock, or drag for a wall.", DARK.text, 4.0),
        Tool::Source => ("Source", "Click to place a patch that gives sand at every step.", DARK.wind, 10.0),
        Tool::Erase => ("Erase", "Drag over rocks, walls and sources to remove them.", DARK.warning, 14.0),
    };
    Kind { label, help, colour, radius_cells }
}

pub(in crate::viewer::ui) struct Brush {
    pub tool: Tool,
    /// Each tool keeps its own, in the order of `Tool::ALL`.
    radii_cells: Vec<f32>,
    /// The stroke's latest dab, and the seconds since.
    last_dab: Option<(Vec2, f32)>,
}

impl Default for Brush {
    fn default() -> Self {
        let radii_cells = Tool::ALL.iter().map(|&tool| kind(tool).radius_cells).collect();
        Self { tool: Tool::AddSand, radii_cells, last_dab: None }
    }
}

impl Brush {
    fn radius_cells(&self) -> f32 {
        self.radii_cells[self.tool as usize]
    }

    pub fn set_radius(&mut self, radius_cells: f32) {
        self.radii_cells[self.tool as usize] = radius_cells.clamp(*RADII_CELLS.start(), *RADII_CELLS.end());
    }

    pub fn resize(&mut self, factor: f32) {
        self.set_radius(self.radius_cells() * factor);
    }

    pub(super) fn apply(&mut self, hand: Option<Hand>, block: &Block, desert: &mut Desert, seconds: f32) {
        let Some((hand, pressed_at)) = hand.and_then(|hand| Some((hand, hand.pressed_at?))) else {
            self.last_dab = None;
            return;
        };
        let (tool, radius_cells) = (self.tool, self.radius_cells().round());
        let mut dab = |ground: Vec2| desert.edit(Edit::Brush(Dab::new(tool, block.cell(ground), radius_cells.into())));
        if self.last_dab.is_none() && hand.is_on_block {
            dab(pressed_at);
            self.last_dab = Some((pressed_at, -seconds));
        }
        let is_dragged = !matches!(tool, Tool::Mound | Tool::Source);
        let Some((last, rested_seconds)) = self.last_dab.as_mut().filter(|_| is_dragged) else { return };
        *rested_seconds += seconds;
        while last.distance(hand.ground) >= SPACING * radius_cells {
            (*last, *rested_seconds) = (last.move_towards(hand.ground, SPACING * radius_cells), 0.0);
            dab(*last);
        }
        if *rested_seconds >= REPEAT_SECONDS && hand.is_on_block && matches!(tool, Tool::AddSand | Tool::Dig) {
            (*last, *rested_seconds) = (hand.ground, 0.0);
            dab(hand.ground);
        }
    }

    pub(super) fn draw_ring(&self, projector: &Projector, ground: Vec2) {
        projector.ring(ground, self.radius_cells().round(), kind(self.tool).colour);
    }

    pub(super) fn options(&mut self, ui: &mut Ui) {
        for &tool in Tool::ALL {
            if toggle(ui, kind(tool).label, kind(tool).help, tool == self.tool) {
                self.tool = tool;
            }
        }
        ui.separator();
        let help = "The brush's radius. ([ and ])";
        ui.label("Size").on_hover_text(help);
        ui.spacing_mut().slider_width = 80.0;
        let size =
            Slider::new(&mut self.radii_cells[self.tool as usize], RADII_CELLS).logarithmic(true).show_value(false);
        log_place("Brush size", &ui.add(size).on_hover_text(help));
        if ui.available_size_before_wrap().x > 320.0 {
            ui.weak(kind(self.tool).help);
        }
    }
}

pub(super) fn draw_sources(projector: &Projector, desert: &Desert) {
    for source in desert.status.iter().flat_map(|status| &status.sources) {
        let ground = projector.block.ground(source.at);
        projector.ring(ground, source.radius_cells as f32, kind(Tool::Source).colour);
        projector.dot(ground, 3.0, kind(Tool::Source).colour);
    }
}
