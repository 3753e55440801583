//! The pieces that panels are made of. Those for parameters take their words and limits from the parameter table.

use std::ops::RangeInclusive;

use bevy::log::debug;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{self, Align, Color32, Layout, Response, RichText, Slider, SliderClamping, Ui};

use super::focus::{offer_focus, reveal};
use super::theme::{self, ink};
use crate::sim::parameters::{Kind, Parameter};
use crate::sim::{Edit, ModelKind, Settings, Value};
use crate::viewer::desert::Desert;

const LABEL_WIDTH: f32 = 66.0;
const VALUE_WIDTH: f32 = 82.0;

/// Logs where a control is, in pixels, for scripts that drive the window.
pub(super) fn log_place(name: &str, response: &Response) {
    let (context, rect) = (&response.ctx, response.rect * response.ctx.pixels_per_point());
    let id = egui::Id::new(("place", name));
    if context.data(|data| data.get_temp(id)) != Some(rect) {
        context.data_mut(|data| data.insert_temp(id, rect));
        debug!(name, left = rect.left(), top = rect.top(), width = rect.width(), height = rect.height(), "control");
    }
}

/// A section's title, in the colour that its sliders then take.
pub(super) fn heading(ui: &mut Ui, title: &str, colour: Color32) {
    ui.label(RichText::new(title).heading().color(colour));
    ui.visuals_mut().selection.bg_fill = ink(ui).tint(colour);
}

pub(super) fn row<R>(ui: &mut Ui, label: &str, help: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        let size = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.label(label).on_hover_text(help);
        });
        ui.spacing_mut().slider_width = (ui.available_width() - VALUE_WIDTH - ui.spacing().item_spacing.x).max(20.0);
        ui.spacing_mut().combo_width = ui.available_width();
        ui.spacing_mut().interact_size.x = VALUE_WIDTH;
        contents(ui)
    });
    row.inner
}

/// The part of a range that a slider covers. Values beyond it can still be typed.
pub(super) struct Scale {
    pub range: RangeInclusive<f64>,
    /// Above 1, more of the slider's length goes to small values.
    pub power: f64,
    pub decimals: usize,
    pub unit: &'static str,
}

impl Scale {
    pub const fn even(range: RangeInclusive<f64>, decimals: usize, unit: &'static str) -> Self {
        Self { range, power: 1.0, decimals, unit }
    }
}

/// A slider and its number. Returns the value that the user has just given it.
pub(super) fn slider(ui: &mut Ui, label: &str, help: &str, value: f64, scale: &Scale) -> Option<f64> {
    row(ui, label, help, |ui| {
        let (low, span) = (*scale.range.start(), scale.range.end() - scale.range.start());
        let mut share = ((value - low) / span).clamp(0.0, 1.0).powf(1.0 / scale.power);
        let rail = ui
            .add(Slider::new(&mut share, 0.0..=1.0).show_value(false).smart_aim(false).clamping(SliderClamping::Edits));
        log_place(label, &rail);
        reveal(&rail);
        let rounding = 10_f64.powi(scale.decimals as i32);
        let mut typed = value;
        let number = egui::DragValue::new(&mut typed)
            .speed(span / 400.0)
            .fixed_decimals(scale.decimals)
            .suffix(scale.unit)
            .update_while_editing(false);
        let (number, rail) = (ui.add(number).on_hover_text(help), rail.on_hover_text(help));
        let mut given =
            if rail.changed() { ((low + span * share.powf(scale.power)) * rounding).round() / rounding } else { typed };
        // An arrow key moves the knob by a pixel, which may round back to the same value.
        if rail.changed() && given == value && rail.interact_pointer_pos().is_none() {
            let exact = low + span * share.powf(scale.power);
            given = (value + (exact - value).signum() / rounding).clamp(low, low + span);
        }
        ((rail.changed() || number.changed()) && given != value).then_some(given)
    })
}

/// What the model calls its unit of height.
pub(super) fn height_unit(settings: &Settings) -> &'static str {
    if settings.model == ModelKind::Slab { " slabs" } else { " units" }
}

/// A slider for the parameter `key` that edits the running desert.
pub(super) fn parameter_slider(ui: &mut Ui, desert: &mut Desert, key: &str, scale: &Scale) {
    if let Ok(parameter @ Parameter { kind: Kind::Number { range, get, .. }, .. }) = Parameter::named(key)
        && let Some(value) = slider(ui, parameter.label, parameter.help, get(&desert.settings), scale)
    {
        desert.edit(Edit::number(key, value.clamp(range.min, range.max)));
    }
}

/// A number box or a menu for any parameter. Returns the value that the user has just given it.
pub(super) fn parameter_box(ui: &mut Ui, parameter: &Parameter, settings: &Settings) -> Option<Value> {
    let help = format!("{}\n\n{}", parameter.help, [parameter.key, parameter.unit].join(", ").trim_end_matches(", "));
    match parameter.kind {
        Kind::Number { range, get, .. } => {
            let mut value = get(settings);
            let speed = if range.whole { 0.05 } else { (value.abs() / 200.0).max((range.max - range.min) * 1e-5) };
            let number =
                egui::DragValue::new(&mut value).range(range.min..=range.max).speed(speed).update_while_editing(false);
            ui.add(if range.whole { number.fixed_decimals(0) } else { number }).on_hover_text(help);
            (value != get(settings)).then_some(Value::Number(value))
        }
        Kind::Choice { names, get, .. } => {
            let chosen = menu(ui, parameter.key, &help, names[get(settings)], names.iter().map(|&name| (name, name)));
            chosen.map(|name| Value::Choice(name.to_owned()))
        }
    }
}

/// A drop-down menu. Returns the choice that the user has just made, if it is a new one.
pub(super) fn menu<T>(
    ui: &mut Ui,
    name: &str,
    help: &str,
    current: &str,
    choices: impl IntoIterator<Item = (T, impl AsRef<str>)>,
) -> Option<T> {
    let mut chosen = None;
    let menu = egui::ComboBox::from_id_salt(name).selected_text(current).height(400.0).show_ui(ui, |ui| {
        for (choice, label) in choices {
            let is_current = label.as_ref() == current;
            if ui.selectable_label(is_current, label.as_ref()).clicked() && !is_current {
                chosen = Some(choice);
            }
        }
    });
    log_place(name, &menu.response.on_hover_text(help));
    chosen
}

pub(super) fn button(ui: &mut Ui, label: &str, help: &str) -> bool {
    toggle(ui, label, help, false)
}

/// A button that is lit while `is_on`. Returns whether it was clicked.
pub(super) fn toggle(ui: &mut Ui, label: &str, help: &str, is_on: bool) -> bool {
    let response = ui.add(egui::Button::new(label).selected(is_on)).on_hover_text(help);
    log_place(label, &response);
    reveal(&response);
    response.clicked()
}

/// The button that most users want next.
pub(super) fn lead_button(ui: &mut Ui, label: &str, help: &str) -> bool {
    let response = ui.add(egui::Button::new(label).selected(true)).on_hover_text(help);
    log_place(label, &response);
    offer_focus(&response);
    response.clicked()
}

/// A whole number with its thousands set apart.
pub(super) fn grouped(number: f64) -> String {
    indicatif::HumanCount(number.round() as u64).to_string()
}

pub(super) fn compass_point(from_deg: f64) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    POINTS[(from_deg.rem_euclid(360.0) / 45.0).round() as usize % 8]
}

/// A length to three figures at most.
pub(super) fn metres(length_m: impl Into<f64>) -> String {
    let length_m: f64 = length_m.into();
    let (length, unit) = if length_m.abs() >= 1000.0 { (length_m / 1000.0, "km") } else { (length_m, "m") };
    let rounding = if length.abs() >= 30.0 {
        1.0
    } else if length.abs() >= 1.0 {
        10.0
    } else {
        100.0
    };
    format!("{} {unit}", (length * rounding).round() / rounding + 0.0)
}

pub(super) fn parameter_number(settings: &Settings, key: &str) -> f64 {
    match Parameter::named(key) {
        Ok(Parameter { kind: Kind::Number { get, .. }, .. }) => get(settings),
        _ => f64::NAN,
    }
}

/// A button that opens a menu, which stays open until an entry closes it.
pub(super) fn drop_down(ui: &mut Ui, label: &str, help: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let (response, _) = MenuButton::new(format!("{label} ⏷")).config(config).ui(ui, contents);
    log_place(label, &response.on_hover_text(help));
}

/// A sheet over the whole window. Returns whether it is still open.
pub(super) fn sheet(ui: &Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> bool {
    let frame = theme::panel(ui).corner_radius(10).inner_margin(16);
    let sheet = egui::Modal::new(egui::Id::new(title)).frame(frame).show(ui.ctx(), |ui| {
        let heading = ui.label(RichText::new(title).size(19.0).color(ink(ui).sand)).rect;
        ui.add_space(4.0);
        contents(ui);
        let corner = egui::pos2(ui.min_rect().right(), heading.top());
        let place = egui::Align2::RIGHT_TOP.anchor_size(corner, egui::vec2(52.0, 22.0));
        button(&mut ui.new_child(egui::UiBuilder::new().max_rect(place)), "Close", "Close this sheet. (Esc)")
    });
    log_place("sheet", &sheet.response);
    !(sheet.inner || sheet.should_close())
}
