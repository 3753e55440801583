//! The bar under the desert: the tools, undo and redo, and the timeline.

use bevy_egui::egui::{self, Slider, Ui};

use super::tools::Mode;
use super::widgets::{button, grouped, log_place, toggle};
use super::{Controls, theme};
use crate::live::Jump;
use crate::viewer::desert::Desert;

/// A key moves along the timeline by this share of its length.
const KEY_SHARE: u64 = 40;

pub(super) fn show(ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) {
    egui::Panel::bottom("tool bar").resizable(false).frame(theme::panel(ui)).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            for mode in Mode::ALL {
                let (label, help) = mode.words();
                if toggle(ui, label, help, panels.tools.mode == mode) {
                    panels.tools.take_up(mode);
                }
            }
            ui.separator();
            let span = desert.span();
            for (jump, is_possible, label, help) in [
                (Jump::Undo, span.can_undo, "Undo", "Go back to the moment before your last change. (Ctrl+Z)"),
                (Jump::Redo, span.can_redo, "Redo", "Go forward again, to after that change. (Ctrl+Y)"),
            ] {
                if ui.add_enabled_ui(is_possible, |ui| button(ui, label, help)).inner {
                    undo_or_redo(desert, jump);
                }
            }
            ui.separator();
            timeline(ui, desert);
        });
    });
}

pub(super) fn undo_or_redo(desert: &mut Desert, jump: Jump) {
    let span = desert.span();
    let is_possible = if jump == Jump::Undo { span.can_undo } else { span.can_redo };
    // A status that lags behind cannot say.
    if is_possible || desert.settled_status().is_none() {
        if desert.is_playing {
            desert.notices.tell("Paused at the moment before that change. Play goes on from here.");
        }
        desert.jump(jump);
    }
}

pub(super) fn scrub(desert: &mut Desert, is_forward: bool) {
    let span = desert.span();
    let steps = ((span.last_step - span.first_step) / KEY_SHARE).max(1) as i64;
    desert.jump(Jump::By(if is_forward { steps } else { -steps }));
}

fn timeline(ui: &mut Ui, desert: &mut Desert) {
    let span = desert.span();
    let help = format!(
        "Drag back through the run, change the wind, and play on from there. (J and K)\n\nSteps {} to {}, in {} MB.",
        grouped(span.first_step as f64),
        grouped(span.last_step as f64),
        span.bytes.div_ceil(1 << 20)
    );
    ui.label("Timeline").on_hover_text(&help);
    ui.spacing_mut().slider_width = ui.available_width().max(20.0);
    let steps = span.first_step..=span.last_step.max(span.first_step + 1);
    let before = desert.step().clamp(*steps.start(), *steps.end());
    let mut step = before;
    let rail = ui.add(Slider::new(&mut step, steps).show_value(false).smart_aim(false)).on_hover_text(help);
    log_place("Timeline", &rail);
    match (rail.changed(), rail.interact_pointer_pos()) {
        (true, Some(_)) => desert.jump(Jump::To(step)),
        (true, None) => scrub(desert, step > before),
        (false, _) => {}
    }
}
