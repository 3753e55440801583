//! The tools that are used on the desert itself, by pointer or by keyboard.

mod brush;
mod hand;
mod inspect;
mod line;
mod slow_motion;

use bevy::math::Vec2;
use bevy_egui::egui::{self, Response, Ui};

use self::hand::Hand;
use super::projector::Projector;
use super::shortcuts::is_keyboard_taken;
use super::{Controls, theme};
use crate::live::Spot;
use crate::sim::Tool;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Mode {
    #[default]
    Look,
    Sculpt,
    Cut,
    Tape,
    Inspect,
    SlowMotion,
}

impl Mode {
    pub const ALL: [Self; 6] = [Self::Look, Self::Sculpt, Self::Cut, Self::Tape, Self::Inspect, Self::SlowMotion];

    /// Its label and its tooltip.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Look => ("Look", "Drag to turn the view. (Esc)"),
            Self::Sculpt => ("Sculpt", "Add sand, dig, plant, or build a wall. (B)"),
            Self::Cut => ("Cut", "Slice a dune open and see the beds inside. (C)"),
            Self::Tape => ("Tape", "Measure a distance. (T)"),
            Self::Inspect => ("Inspect", "Click a dune for its size and speed, and follow it. (I)"),
            Self::SlowMotion => ("Slow motion", "Follow single slabs of sand through the rules. (S)"),
        }
    }

    pub fn takes_drags(self) -> bool {
        matches!(self, Self::Sculpt | Self::Cut | Self::Tape)
    }
}

#[derive(Default)]
pub(super) struct Tools {
    pub mode: Mode,
    pub brush: brush::Brush,
    grip: hand::Grip,
    marks: Marks,
}

/// What the tools have left on one desert.
#[derive(Default)]
struct Marks {
    restarted_at_order: u64,
    line: line::Line,
    chosen: Option<inspect::Chosen>,
    slow_motion: slow_motion::SlowMotion,
}

impl Tools {
    pub fn take_up(&mut self, mode: Mode) {
        self.mode = mode;
        self.grip.let_go();
    }

    pub fn take_brush(&mut self, tool: Tool) {
        self.brush.tool = tool;
        self.take_up(Mode::Sculpt);
    }

    pub fn next_brush(&mut self) {
        let next = (self.brush.tool as usize + usize::from(self.mode == Mode::Sculpt)) % Tool::ALL.len();
        self.take_brush(Tool::ALL[next]);
    }
}

/// The first time, goes back to looking. The second time, clears the tape, the cut and the chosen dune.
pub(super) fn put_down(Controls { desert, panels, .. }: &mut Controls) {
    if panels.tools.mode == Mode::Look {
        panels.tools.marks = Marks { restarted_at_order: desert.restarted_at_order, ..Marks::default() };
        desert.set_cut(None);
    }
    panels.tools.take_up(Mode::Look);
}

pub(super) fn toggle_following(controls: &mut Controls) {
    if let Some(chosen) = &mut controls.panels.tools.marks.chosen {
        chosen.toggle_following(controls.rig);
    }
}

/// Moves the keyboard's cursor by `on_screen`, in heights of the scene.
pub(super) fn nudge(Controls { panels, rig, block, .. }: &mut Controls, on_screen: Vec2) {
    let cursor = panels.tools.grip.cursor.get_or_insert(rig.shown.focus);
    *cursor = block.clamp(*cursor + rig.shown.over_ground(on_screen));
}

/// Uses the tool in hand, draws every mark, and returns what lies under the hand.
pub(super) fn use_on(ui: &Ui, scene: &Response, projectors: &[Projector], controls: &mut Controls) -> Option<Spot> {
    let Controls { desert, panels, rig, seconds, .. } = controls;
    let has_keys = !ui.ctx().egui_wants_keyboard_input() && !is_keyboard_taken(ui.ctx(), panels);
    let Tools { mode, brush, grip, marks } = &mut panels.tools;
    if marks.restarted_at_order != desert.restarted_at_order {
        *marks = Marks { restarted_at_order: desert.restarted_at_order, ..Marks::default() };
    }
    if *mode != Mode::SlowMotion && std::mem::take(&mut marks.slow_motion).is_playing() {
        rig.go_home();
    }
    let hand = grip.hand(ui, scene, projectors, *mode, has_keys).filter(|_| !desert.is_building());
    let clicked = hand.filter(|hand| hand.is_click && hand.is_on_block);
    match mode {
        Mode::Sculpt => brush.apply(hand, controls.block, desert, *seconds),
        Mode::Cut | Mode::Tape => marks.line.draw_out(hand, *mode, projectors, desert),
        Mode::Look | Mode::Inspect => {
            marks.chosen = clicked.map_or(marks.chosen.take(), |hand| inspect::choose(hand, controls.block, desert));
        }
        Mode::SlowMotion => marks.slow_motion.play(clicked, projectors, desert, rig, *seconds),
    }
    marks.chosen = marks.chosen.take().and_then(|chosen| chosen.track(controls.block, desert, rig, *seconds));

    if marks.slow_motion.is_playing() || hand.is_some_and(|hand| hand.pressed_at.is_some()) {
        ui.ctx().request_repaint();
    }
    for projector in projectors {
        brush::draw_sources(projector, desert);
        marks.line.draw(projector, desert);
        inspect::draw(projector, desert, marks.chosen.as_ref(), *mode == Mode::Inspect);
        marks.slow_motion.draw(projector);
        match hand.filter(|hand| hand.is_on_block) {
            Some(hand) if *mode == Mode::Sculpt => brush.draw_ring(projector, hand.ground),
            Some(hand) if grip.cursor.is_some() || hand.field != projector.field => {
                projector.dot(hand.ground, 5.0, theme::DARK.text)
            }
            _ => {}
        }
    }
    if *mode != Mode::Look && scene.hovered() {
        ui.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
    }
    let Hand { field, ground, .. } = hand.filter(|hand| hand.is_on_block)?;
    let Projector { block, frame, .. } = &projectors[field];
    let texel = block.texel(frame, ground).round().as_uvec2();
    Some(frame.spot((texel.x as usize, texel.y as usize)))
}

/// A strip under the scene, with the choices and hints for the tool in hand.
pub(super) fn show_options(ui: &mut Ui, controls: &mut Controls) {
    let Controls { desert, panels, rig, .. } = controls;
    let Tools { mode, brush, marks, .. } = &mut panels.tools;
    let has_options = match mode {
        Mode::Look => marks.chosen.is_some(),
        // The section's own panel takes over.
        Mode::Cut => desert.cut.is_none(),
        _ => true,
    };
    if !has_options {
        return;
    }
    let mut contents = |ui: &mut Ui| match mode {
        Mode::Sculpt => brush.options(ui),
        Mode::Cut => drop(ui.label("Drag a line across a dune, or click one to cut it along the wind.")),
        Mode::Tape => drop(ui.label("Drag from one point to another. Drag an end to move it.")),
        Mode::Look | Mode::Inspect => inspect::options(ui, &mut marks.chosen, desert, rig),
        Mode::SlowMotion => marks.slow_motion.options(ui, desert),
    };
    egui::Panel::bottom("tool options").resizable(false).frame(theme::panel(ui)).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        ui.horizontal_wrapped(&mut contents);
    });
}
