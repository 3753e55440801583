//! The gallery of presets, each with a picture that the simulation made.

use std::collections::HashMap;
use std::sync::LazyLock;

use bevy_egui::egui::{self, ColorImage, Rect, Sense, Stroke, TextureHandle, TextureOptions, Ui, Vec2};

use super::Controls;
use super::focus::reveal;
use super::theme::ink;
use super::widgets::{log_place, toggle};
use crate::formats::picture::decode_png;
use crate::scenario::{Scenario, preset_names, preset_thumbnail};

const PICTURE: Vec2 = egui::vec2(168.0, 112.0);
const TITLE_HEIGHT: f32 = 36.0;
const GAP: f32 = 10.0;
/// By the start of a preset's name. The first takes all the others.
const GROUPS: [(&str, &str); 6] = [
    ("Dune types", ""),
    ("Werner 1995", "werner-"),
    ("Momiji et al. 2000", "momiji-"),
    ("Bishop et al. 2002", "bishop-"),
    ("Nishimori et al. 1998", "nishimori-"),
    ("Nishimori and Tanaka", "tanaka-"),
];

static PRESETS: LazyLock<Vec<(&str, Scenario)>> =
    LazyLock::new(|| preset_names().filter_map(|name| Some((name, Scenario::preset(name).ok()?))).collect());

/// Each is decoded when it is first shown.
#[derive(Default)]
pub(super) struct Thumbnails(HashMap<&'static str, Option<TextureHandle>>);

impl Thumbnails {
    pub fn paint(&mut self, ui: &Ui, name: &'static str, png: &[u8], rect: Rect) {
        let texture = self.0.entry(name).or_insert_with(|| {
            let (size, pixels) = decode_png(png).ok()?;
            let pixels = ColorImage::from_rgba_unmultiplied(size, pixels.as_flattened());
            Some(ui.ctx().load_texture(name, pixels, TextureOptions::LINEAR))
        });
        if let Some(texture) = texture {
            egui::Image::new(&*texture).corner_radius(5).paint_at(ui, rect);
        }
    }
}

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let room = ui.ctx().viewport_rect().size() - egui::vec2(90.0, 190.0);
    let columns = ((room.x / (PICTURE.x + GAP)) as usize).clamp(1, 5);
    ui.set_width(columns as f32 * (PICTURE.x + GAP));
    ui.horizontal_wrapped(|ui| {
        for (group, (title, _)) in GROUPS.into_iter().enumerate() {
            let help = if group == 0 { "One of each kind of dune." } else { "The simulated figures of this paper." };
            if toggle(ui, title, help, controls.panels.gallery_group == group) {
                controls.panels.gallery_group = group;
            }
        }
    });
    ui.add_space(6.0);
    let group_of = |name: &str| GROUPS.iter().rposition(|(_, start)| name.starts_with(start));
    let shown: Vec<_> =
        PRESETS.iter().filter(|(name, _)| group_of(name) == Some(controls.panels.gallery_group)).collect();
    let height = room.y.min(3.0 * (PICTURE.y + TITLE_HEIGHT + 4.0));
    let mut pointed = None;
    egui::ScrollArea::vertical().auto_shrink(false).max_height(height).min_scrolled_height(height).show(ui, |ui| {
        for row in shown.chunks(columns) {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for &entry @ (name, preset) in row {
                    let tile = tile(ui, name, preset, controls);
                    pointed = if tile.hovered() || tile.has_focus() { Some(entry) } else { pointed };
                    if tile.clicked() {
                        controls.desert.open(preset.clone().into());
                        controls.desert.set_playing(true);
                        controls.rig.go_home();
                        (controls.panels.sheet, controls.panels.lesson) = (None, None);
                    }
                }
            });
        }
    });
    ui.separator();
    ui.vertical(|ui| {
        ui.set_min_height(54.0);
        let Some((name, preset)) = pointed else { return drop(ui.weak("Point at a picture to read about it.")) };
        ui.label(&preset.about);
        ui.label(egui::RichText::new(format!("{}  ·  barchan {name}", preset.citation)).small().weak());
    });
}

fn tile(ui: &mut Ui, name: &'static str, preset: &Scenario, controls: &mut Controls) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(PICTURE + egui::vec2(0.0, TITLE_HEIGHT), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &preset.title));
    log_place(name, &response);
    reveal(&response);
    let (picture, ink) = (Rect::from_min_size(rect.min, PICTURE), ink(ui));
    controls.panels.thumbnails.paint(ui, name, preset_thumbnail(name).unwrap_or_default(), picture);
    let is_pointed = response.hovered() || response.has_focus();
    if is_pointed || preset.title == controls.desert.scenario.title {
        let rim = Stroke::new(3.0, if is_pointed { ink.text } else { ink.wind });
        ui.painter().rect_stroke(picture, 5, rim, egui::StrokeKind::Inside);
    }
    let title = ui.painter().layout(preset.title.clone(), egui::FontId::proportional(13.0), ink.text, PICTURE.x);
    ui.painter().galley(picture.left_bottom() + egui::vec2(0.0, 3.0), title, ink.text);
    response
}
