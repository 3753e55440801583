//! The bar under the desert: the tools, undo and redo, and the timeline.

use bevy::prelude::*;
use bevy_egui::egui::{self, Slider, Ui};

use crate::session::{Command, Jump};
use crate::viewer::notices::Notices;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::tools::ToolMode;
use crate::viewer::ui::format::grouped;
use crate::viewer::ui::widgets::{button, log_rect, toggle};
use crate::viewer::ui::{RootUi, theme};

/// This many presses of a key cross the timeline.
const KEY_PRESSES: u64 = 40;

pub(super) fn show(
    mut ui: ResMut<RootUi>,
    snapshot: Res<Snapshot>,
    mut active: ResMut<ToolMode>,
    mut session: SessionCommands,
    mut commands: Commands,
) {
    egui::Panel::bottom("tool bar").resizable(false).frame(theme::panel(&ui)).show(&mut ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            for mode in ToolMode::ALL {
                let (label, help) = mode.label_and_help();
                if toggle(ui, label, help, *active == mode) {
                    *active = mode;
                }
            }
            ui.separator();
            let status = snapshot.timeline;
            for (jump, is_possible, label, help) in [
                (Jump::Undo, status.can_undo, "Undo", "Go back to the moment before your last change. (Ctrl+Z)"),
                (Jump::Redo, status.can_redo, "Redo", "Go forward again, to after that change. (Ctrl+Y)"),
            ] {
                if ui.add_enabled_ui(is_possible, |ui| button(ui, label, help)).inner {
                    commands.run_system_cached_with(undo_or_redo, jump);
                }
            }
            ui.separator();
            session.write_batch(timeline(ui, &snapshot).map(Command::Jump));
        });
    });
}

pub(in crate::viewer) fn undo_or_redo(
    In(jump): In<Jump>,
    snapshot: Res<Snapshot>,
    mut notices: ResMut<Notices>,
    mut session: SessionCommands,
) {
    if jump == Jump::Undo && snapshot.is_playing && snapshot.timeline.can_undo {
        notices.tell("Paused at the moment before that change. Play goes on from here.");
    }
    session.write(Command::Jump(jump));
}

/// The jump for one press of a key.
pub(in crate::viewer) fn key_jump(snapshot: &Snapshot, is_forward: bool) -> Jump {
    let steps = ((snapshot.timeline.last_step - snapshot.timeline.first_step) / KEY_PRESSES).max(1) as i64;
    Jump::By(if is_forward { steps } else { -steps })
}

fn timeline(ui: &mut Ui, snapshot: &Snapshot) -> Option<Jump> {
    let status = snapshot.timeline;
    let help = format!(
        "Drag back through the run, change the wind, and play on from there. (J and K)\n\nSteps {} to {}, in {} MB.",
        grouped(status.first_step as f64),
        grouped(status.last_step as f64),
        status.bytes.div_ceil(1 << 20)
    );
    ui.label("Timeline").on_hover_text(&help);
    ui.spacing_mut().slider_width = ui.available_width().max(20.0);
    let steps = status.first_step..=status.last_step.max(status.first_step + 1);
    let before = snapshot.step().clamp(*steps.start(), *steps.end());
    let mut step = before;
    let rail = ui.add(Slider::new(&mut step, steps).show_value(false).smart_aim(false)).on_hover_text(help);
    log_rect("Timeline", &rail);
    let is_by_pointer = rail.interact_pointer_pos().is_some();
    rail.changed().then(|| if is_by_pointer { Jump::To(step) } else { key_jump(snapshot, step > before) })
}
