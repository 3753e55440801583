//! Colours, type and spacing, for a dark room and a bright one.

use bevy_egui::egui::{self, Color32, FontId, Margin, Stroke, TextStyle, Theme, Ui};

use crate::viewer::preferences::Preferences;

pub(in crate::viewer) struct Palette {
    pub panel: Color32,
    /// Behind dials, plots and other inset areas.
    pub well: Color32,
    pub line: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub sand: Color32,
    pub wind: Color32,
    pub leaf: Color32,
    pub rock: Color32,
    pub eddy: Color32,
    pub warning: Color32,
}

/// Marks that lie on the desert itself take these colours in either theme.
pub(in crate::viewer) const DARK: Palette = Palette {
    panel: Color32::from_rgb(33, 30, 30),
    well: Color32::from_rgb(22, 20, 21),
    line: Color32::from_rgb(84, 77, 73),
    text: Color32::from_rgb(238, 231, 222),
    faint: Color32::from_rgb(176, 166, 156),
    sand: Color32::from_rgb(240, 184, 112),
    wind: Color32::from_rgb(112, 196, 240),
    leaf: Color32::from_rgb(156, 204, 112),
    rock: Color32::from_rgb(132, 108, 92),
    eddy: Color32::from_rgb(226, 160, 255),
    warning: Color32::from_rgb(255, 150, 130),
};

const LIGHT: Palette = Palette {
    panel: Color32::from_rgb(247, 242, 234),
    well: Color32::from_rgb(255, 254, 251),
    line: Color32::from_rgb(172, 162, 150),
    text: Color32::from_rgb(30, 25, 22),
    faint: Color32::from_rgb(88, 78, 70),
    sand: Color32::from_rgb(156, 84, 6),
    wind: Color32::from_rgb(10, 102, 164),
    leaf: Color32::from_rgb(52, 112, 22),
    rock: Color32::from_rgb(132, 108, 92),
    eddy: Color32::from_rgb(128, 44, 168),
    warning: Color32::from_rgb(178, 36, 18),
};

/// The layout is drawn for this size in points, and scaled to suit the window.
const DESIGN_SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);
/// The user's own scale stops where less than this would be left, and the controls would collide.
const MIN_SIZE: egui::Vec2 = egui::vec2(1020.0, 560.0);

pub(in crate::viewer) fn palette(ui: &Ui) -> &'static Palette {
    palette_of(ui.ctx().theme())
}

fn palette_of(theme: Theme) -> &'static Palette {
    if theme == Theme::Dark { &DARK } else { &LIGHT }
}

impl Palette {
    /// A fill of `colour` that this theme's text can be read on.
    pub fn tint(&self, colour: Color32) -> Color32 {
        colour.lerp_to_gamma(self.panel, 0.54)
    }
}

pub(in crate::viewer) fn install(context: &egui::Context) {
    context.options_mut(|options| options.zoom_with_keyboard = false);
    for theme in [Theme::Dark, Theme::Light] {
        context.style_mut_of(theme, |style| restyle(style, palette_of(theme)));
    }
}

fn restyle(style: &mut egui::Style, palette: &Palette) {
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
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (palette.panel, palette.panel, palette.well);
    // The light theme's own thin strokes would wash out on a projector.
    visuals.text_options = egui::Visuals::dark().text_options;
    visuals.weak_text_color = Some(palette.faint);
    visuals.selection.bg_fill = palette.tint(palette.sand);
    visuals.selection.stroke = Stroke::new(1.0, palette.text);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    let shade = |share: f32| palette.panel.lerp_to_gamma(palette.text, share);
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = shade(0.13);
    widgets.noninteractive.fg_stroke.color = palette.text;
    for (widget, share) in [
        (&mut widgets.inactive, 0.12),
        (&mut widgets.hovered, 0.22),
        (&mut widgets.active, 0.3),
        (&mut widgets.open, 0.17),
    ] {
        (widget.weak_bg_fill, widget.bg_fill) = (shade(share), shade(share + 0.06));
        widget.fg_stroke.color = palette.text;
        widget.corner_radius = 5.into();
    }
    // This is also the ring round whatever has the keyboard's focus.
    widgets.active.bg_stroke = Stroke::new(1.0, palette.text);
}

/// Scales the controls with the window, in steps, so that they read as well on a projector as on a laptop.
pub(in crate::viewer) fn apply_preferences(context: &egui::Context, preferences: &Preferences) {
    context.set_theme(if preferences.light_theme { Theme::Light } else { Theme::Dark });
    let window = context.viewport_rect().size() * context.zoom_factor();
    let room = (window / DESIGN_SIZE).min_elem();
    let suited = if room > 1.0 { 1.0 + 0.7 * (room - 1.0) } else { room };
    let wanted = (suited.min(2.0) * preferences.interface_scale).min((window / MIN_SIZE).min_elem());
    let zoom = ((wanted * 20.0 + 0.25).floor() / 20.0).max(0.6);
    // A slider that rescaled itself under the pointer would run away.
    if zoom != context.zoom_factor() && !context.input(|input| input.pointer.any_down()) {
        context.set_zoom_factor(zoom);
    }
}

/// The backing of anything written over the scene.
pub(in crate::viewer) fn card(ui: &Ui) -> egui::Frame {
    egui::Frame::new()
        .fill(palette(ui).panel.gamma_multiply(0.98))
        .corner_radius(8)
        .inner_margin(Margin::symmetric(10, 7))
}

pub(in crate::viewer) fn panel(ui: &Ui) -> egui::Frame {
    egui::Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(12, 7))
}
