//! Rows, buttons, menus and sheets.

use bevy::log::debug;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{self, Align, Color32, Layout, Response, RichText, Ui, Vec2};

use super::focus::{claim_keyboard, offer_focus, reveal};
use super::theme::{self, palette};
use crate::sim::parameters::{Kind, Parameter};
use crate::sim::{Settings, Value};

const LABEL_WIDTH: f32 = 69.0;
const VALUE_WIDTH: f32 = 82.0;

/// Logs where a control is, in pixels, for scripts that drive the window.
pub(in crate::viewer) fn log_rect(name: &str, response: &Response) {
    let (context, rect) = (&response.ctx, response.rect * response.ctx.pixels_per_point());
    let id = egui::Id::new(("rect", name));
    if context.data(|data| data.get_temp(id)) != Some(rect) {
        context.data_mut(|data| data.insert_temp(id, rect));
        debug!(name, left = rect.left(), top = rect.top(), width = rect.width(), height = rect.height(), "control");
    }
}

/// A section's title, in the colour that its sliders then take.
pub(in crate::viewer) fn heading(ui: &mut Ui, title: &str, colour: Color32) {
    ui.label(RichText::new(title).heading().color(colour));
    ui.visuals_mut().selection.bg_fill = palette(ui).tint(colour);
}

/// As [`heading`], with `beside` after it and a button that unfolds more of the section. Returns whether it is unfolded.
pub(in crate::viewer) fn folding_heading(
    ui: &mut Ui,
    title: &str,
    colour: Color32,
    help: &str,
    beside: impl FnOnce(&mut Ui),
) -> bool {
    let name = format!("More {}", title.to_lowercase());
    let id = egui::Id::new(&name);
    let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    ui.horizontal(|ui| {
        heading(ui, title, colour);
        beside(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let label = RichText::new(if is_open { "Less ⏶" } else { "More ⏷" }).weak();
            let response = ui.add(egui::Button::new(label).frame_when_inactive(false)).on_hover_text(help);
            log_rect(&name, &response);
            reveal(&response);
            is_open ^= response.clicked();
        });
    });
    ui.data_mut(|data| data.insert_temp(id, is_open));
    ui.visuals_mut().selection.bg_fill = palette(ui).tint(colour);
    is_open
}

pub(in crate::viewer) fn row<R>(ui: &mut Ui, label: &str, help: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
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

/// A number box or a menu for any parameter. Returns the value that the user has just given it.
pub(in crate::viewer) fn parameter_box(ui: &mut Ui, parameter: &Parameter, settings: &Settings) -> Option<Value> {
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

/// A drop-down menu. Returns the choice that the user has just made, even if it is the `current` one.
pub(in crate::viewer) fn menu<T>(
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
            if ui.selectable_label(is_current, label.as_ref()).clicked() {
                chosen = Some(choice);
            }
        }
    });
    log_rect(name, &menu.response.on_hover_text(help));
    chosen
}

pub(in crate::viewer) fn button(ui: &mut Ui, label: &str, help: &str) -> bool {
    toggle(ui, label, help, false)
}

/// A button that is lit while `is_on`. Returns whether it was clicked.
pub(in crate::viewer) fn toggle(ui: &mut Ui, label: &str, help: &str, is_on: bool) -> bool {
    let response = ui.add(egui::Button::new(label).selected(is_on)).on_hover_text(help);
    log_rect(label, &response);
    reveal(&response);
    response.clicked()
}

/// The button that most users want next.
pub(in crate::viewer) fn primary_button(ui: &mut Ui, label: &str, help: &str) -> bool {
    let response = ui.add(egui::Button::new(label).selected(true)).on_hover_text(help);
    log_rect(label, &response);
    offer_focus(&response);
    response.clicked()
}

/// The unit vector on screen for a compass bearing.
pub(in crate::viewer) fn towards(bearing_deg: f64) -> Vec2 {
    Vec2::angled((bearing_deg as f32 - 90.0).to_radians())
}

/// A button that opens a menu, which stays open until an entry closes it.
pub(in crate::viewer) fn drop_down(ui: &mut Ui, label: &str, help: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let (response, _) = MenuButton::new(format!("{label} ⏷")).config(config).ui(ui, contents);
    log_rect(label, &response.on_hover_text(help));
}

/// A sheet over the whole window. Returns whether it is still open; its contents close it with `Ui::close`.
pub(in crate::viewer) fn sheet(ui: &Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> bool {
    let frame = theme::panel(ui).corner_radius(10).inner_margin(16);
    let sheet = egui::Modal::new(egui::Id::new(title)).frame(frame).show(ui.ctx(), |ui| {
        let heading = ui.label(RichText::new(title).size(19.0).color(palette(ui).sand)).rect;
        ui.add_space(4.0);
        contents(ui);
        let corner = egui::pos2(ui.min_rect().right(), heading.top());
        let place = egui::Align2::RIGHT_TOP.anchor_size(corner, egui::vec2(52.0, 22.0));
        button(&mut ui.new_child(egui::UiBuilder::new().max_rect(place)), "Close", "Close this sheet. (Esc)")
    });
    log_rect("sheet", &sheet.response);
    let is_open = !(sheet.inner || sheet.should_close());
    if is_open {
        claim_keyboard(ui.ctx());
    }
    is_open
}
