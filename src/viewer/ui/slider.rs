//! Sliders with a number beside them. Those for parameters take all their words and limits from the parameter table.

use bevy_egui::egui::{self, Slider, SliderClamping, Ui};

use super::focus::reveal;
use super::format::suffix;
use super::gauge::Gauge;
use super::theme::palette;
use super::widgets::{log_rect, row};
use crate::session::Command;
use crate::sim::parameters::{Parameter, SliderSpan, to_figures};
use crate::sim::{Edit, Settings};
use crate::viewer::session::SessionCommands;

const MAX_PENDING_SECONDS: f64 = 3.0;

/// The value that the knob last gave. It is shown until the snapshot has caught up, so that a late snapshot cannot
/// hide a move of the knob.
#[derive(Clone, Copy)]
struct Pending {
    given: f64,
    /// What the snapshot held then.
    replaced: f64,
    is_dragged: bool,
    /// On egui's clock. A value that rounds back to the old one never shows in a snapshot, so the wait has an end.
    expires_at: f64,
}

/// Returns the value that the user has just given. One that was typed may lie outside the span.
pub(in crate::viewer) fn slider(
    ui: &mut Ui,
    label: &str,
    help: &str,
    value: f64,
    span: SliderSpan,
    unit: &str,
) -> Option<f64> {
    marked_slider(ui, label, help, value, span, unit, None)
}

/// As [`slider`], with a tick across the rail at `mark`.
pub(in crate::viewer) fn marked_slider(
    ui: &mut Ui,
    label: &str,
    help: &str,
    value: f64,
    span: SliderSpan,
    unit: &str,
    mark: Option<f64>,
) -> Option<f64> {
    row(ui, label, help, |ui| {
        let id = egui::Id::new(("pending", label, unit));
        let now = ui.input(|input| input.time);
        let is_valid = |last: &Pending| last.is_dragged || (last.replaced == value && now < last.expires_at);
        let pending = ui.data(|data| data.get_temp::<Pending>(id)).filter(is_valid);
        let shown = pending.map_or(value, |pending| pending.given);
        let (rail, slid) = rail(ui, shown, span);
        log_rect(label, &rail);
        reveal(&rail);
        if let Some(mark) = mark {
            // egui keeps the knob's centre this far from each end.
            let travel = rail.rect.x_range().shrink(rail.rect.height() / 2.5);
            let x = egui::lerp(travel, share_of(mark, span) as f32);
            ui.painter().vline(x, rail.rect.y_range(), (2.0, palette(ui).warning));
        }

        let mut typed = slid.unwrap_or(shown);
        let number = egui::DragValue::new(&mut typed)
            .speed((span.max - span.min) / 400.0)
            .fixed_decimals(span.decimals)
            .suffix(suffix(unit))
            .update_while_editing(false);
        let number = ui.add(number).on_hover_text(help);
        let given = slid.or(number.changed().then_some(typed)).filter(|&given| given != shown);

        let is_dragged = rail.is_pointer_button_down_on() || number.dragged();
        let pending = match given.or(pending.filter(|last| last.is_dragged).map(|last| last.given)) {
            Some(given) if (span.min..=span.max).contains(&given) => {
                Some(Pending { given, replaced: value, is_dragged, expires_at: now + MAX_PENDING_SECONDS })
            }
            Some(_) => None,
            None => pending,
        };
        ui.data_mut(|data| match pending {
            Some(pending) => _ = data.insert_temp(id, pending),
            None => data.remove::<Pending>(id),
        });
        rail.on_hover_text(help);
        given
    })
}

/// How far along the rail `value` lies, 0 to 1.
fn share_of(value: f64, SliderSpan { min, max, power, .. }: SliderSpan) -> f64 {
    ((value - min) / (max - min)).clamp(0.0, 1.0).powf(1.0 / power)
}

/// The rail and its knob. Returns the rounded value that the knob has been moved to.
fn rail(ui: &mut Ui, value: f64, span: SliderSpan) -> (egui::Response, Option<f64>) {
    let SliderSpan { min, max, power, decimals } = span;
    let mut share = share_of(value, span);
    let response =
        ui.add(Slider::new(&mut share, 0.0..=1.0).show_value(false).smart_aim(false).clamping(SliderClamping::Edits));
    let (exact, rounding) = (min + (max - min) * share.powf(power), 10_f64.powi(decimals as i32));
    let mut moved = (exact * rounding).round() / rounding;
    // An arrow key moves the knob by a pixel, which may round back to the same value.
    if moved == (value * rounding).round() / rounding && response.interact_pointer_pos().is_none() {
        moved = (moved + (exact - value).signum() / rounding).clamp(min, max);
    }
    let moved = response.changed().then_some(moved);
    (response, moved)
}

/// Shows `value` on the slider of `parameter`. Returns the value that the user has just given, within its range.
pub(in crate::viewer) fn parameter_slider(
    ui: &mut Ui,
    label: &str,
    help: &str,
    value: f64,
    parameter: &Parameter,
    settings: &Settings,
) -> Option<f64> {
    let (range, gauge) = (parameter.range()?, Gauge::of(parameter, settings)?);
    let help = format!("{help}\n\n{}", gauge.scenario_note(parameter, settings));
    Some(gauge_slider(ui, label, &help, value, gauge)?.clamp(range.min, range.max))
}

/// As [`slider`], for a value that is shown in another unit.
pub(in crate::viewer) fn gauge_slider(ui: &mut Ui, label: &str, help: &str, value: f64, gauge: Gauge) -> Option<f64> {
    let given = slider(ui, label, help, value / gauge.unit_value, gauge.span, gauge.unit)?;
    // Otherwise a copied scenario would say 0.035000000000000003.
    Some(to_figures(given * gauge.unit_value, 12))
}

/// A slider that shows the parameter `key` and edits it in the running desert.
pub(in crate::viewer) fn live_slider(ui: &mut Ui, key: &str, settings: &Settings, session: &mut SessionCommands) {
    if let Ok(parameter) = Parameter::named(key)
        && let Some(value) = parameter.number(settings)
        && let Some(given) = parameter_slider(ui, parameter.label, parameter.help, value, parameter, settings)
    {
        session.write(Command::Edit(Edit::number(key, given)));
    }
}
