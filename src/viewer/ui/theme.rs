//! Colours, type and spacing.

use bevy_egui::egui::{self, Color32, FontId, Margin, Stroke, TextStyle};

pub(super) const PANEL: Color32 = Color32::from_rgb(33, 30, 30);
pub(super) const WELL: Color32 = Color32::from_rgb(22, 20, 21);
pub(super) const LINE: Color32 = Color32::from_rgb(84, 77, 73);
pub(super) const TEXT: Color32 = Color32::from_rgb(238, 231, 222);
pub(super) const FAINT: Color32 = Color32::from_rgb(176, 166, 156);
pub(super) const SAND: Color32 = Color32::from_rgb(240, 184, 112);
pub(super) const WIND: Color32 = Color32::from_rgb(112, 196, 240);
pub(super) const LEAF: Color32 = Color32::from_rgb(156, 204, 112);
pub(super) const ROCK: Color32 = Color32::from_rgb(132, 108, 92);
pub(super) const WARNING: Color32 = Color32::from_rgb(255, 150, 130);

/// The layout is drawn for this size in points, and scaled to suit the window.
const DESIGN_SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);

pub(super) fn apply(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.global_style_mut(|style| {
        for (text, size) in
            [(TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Small, 11.5), (TextStyle::Heading, 16.0)]
        {
            style.text_styles.insert(text, FontId::proportional(size));
        }
        style.spacing.item_spacing = egui::vec2(7.0, 4.0);
        style.spacing.button_padding = egui::vec2(7.0, 2.5);
        style.spacing.interact_size.y = 20.0;
        style.spacing.slider_rail_height = 5.0;
        style.spacing.tooltip_width = 300.0;
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, WELL);
        visuals.weak_text_color = Some(FAINT);
        visuals.selection.bg_fill = Color32::from_rgb(150, 102, 50);
        visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
        visuals.slider_trailing_fill = true;
        visuals.handle_shape = egui::style::HandleShape::Circle;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(58, 53, 51);
        widgets.noninteractive.fg_stroke.color = TEXT;
        for (widget, grey) in [
            (&mut widgets.inactive, 60),
            (&mut widgets.hovered, 80),
            (&mut widgets.active, 96),
            (&mut widgets.open, 70),
        ] {
            widget.weak_bg_fill = Color32::from_rgb(grey, grey - 5, grey - 7);
            widget.bg_fill = Color32::from_rgb(grey + 12, grey + 6, grey + 3);
            widget.fg_stroke.color = TEXT;
            widget.corner_radius = 5.into();
        }
    });
}

/// Scales the controls with the window, in steps, so that they read as well on a projector as on a laptop.
pub(super) fn fit_to_window(context: &egui::Context) {
    let room = (context.viewport_rect().size() * context.zoom_factor() / DESIGN_SIZE).min_elem();
    let wanted = if room > 1.0 { 1.0 + 0.7 * (room - 1.0) } else { room };
    let zoom = ((wanted * 20.0 + 0.25).floor() / 20.0).clamp(0.75, 2.0);
    if zoom != context.zoom_factor() {
        context.set_zoom_factor(zoom);
    }
}

/// The backing of anything written over the scene.
pub(super) fn card() -> egui::Frame {
    egui::Frame::new().fill(PANEL.gamma_multiply(0.98)).corner_radius(8).inner_margin(Margin::symmetric(10, 7))
}

pub(super) fn panel() -> egui::Frame {
    egui::Frame::new().fill(PANEL).inner_margin(Margin::symmetric(12, 7))
}
