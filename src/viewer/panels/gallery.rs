//! The gallery: twelve deserts to watch, then the other presets, and the papers' figures by paper.

use bevy::prelude::{Local, Res, ResMut};
use bevy_egui::egui::{self, Align2, Color32, CornerRadius, FontId, Rect, Sense, Stroke, Ui, Vec2, vec2};

use super::featured::FEATURED;
use super::lesson::ActiveLesson;
use super::presets::PRESETS;
use super::sheets::{OpenSheet, Sheet};
use crate::scenario::{Scenario, preset_thumbnail};
use crate::session::Command;
use crate::viewer::scene::Rig;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::RootUi;
use crate::viewer::ui::focus::reveal;
use crate::viewer::ui::theme::{DARK, palette};
use crate::viewer::ui::thumbnails::Thumbnails;
use crate::viewer::ui::widgets::{log_rect, toggle};

/// Columns and rows of the featured pictures. They set the sheet's size, on every page.
const FEATURED_GRID: Vec2 = vec2(4.0, 3.0);
const FEATURED_ASPECT: f32 = 16.0 / 9.0;
const THUMBNAIL_ASPECT: f32 = 1.5;
const MIN_THUMBNAIL_WIDTH: f32 = 168.0;
const FEATURED_TITLE_HEIGHT: f32 = 25.0;
const THUMBNAIL_TITLE_HEIGHT: f32 = 34.0;
const GAP: f32 = 8.0;
/// What the sheet needs of the window besides its pictures.
const SURROUND: Vec2 = vec2(72.0, 196.0);
/// Each with the start of its presets' names.
const PAPERS: [(&str, &str); 5] = [
    ("Werner 1995", "werner-"),
    ("Momiji et al. 2000", "momiji-"),
    ("Bishop et al. 2002", "bishop-"),
    ("Nishimori et al. 1998", "nishimori-"),
    ("Nishimori and Tanaka", "tanaka-"),
];

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Page {
    #[default]
    Featured,
    /// Whatever is on no other page.
    Others,
    /// An index into `PAPERS`.
    Paper(usize),
}

struct Entry {
    name: &'static str,
    preset: &'static Scenario,
    png: &'static [u8],
}

impl Page {
    fn of(name: &str) -> Self {
        if FEATURED.iter().any(|&(featured, _)| featured == name) {
            return Self::Featured;
        }
        PAPERS.iter().position(|(_, start)| name.starts_with(start)).map_or(Self::Others, Self::Paper)
    }

    fn entries(self) -> Vec<Entry> {
        let presets = || PRESETS.iter().filter(|(name, _)| Self::of(name) == self);
        if self == Self::Featured {
            let preset = |wanted| Some(&presets().find(|&&(name, _)| name == wanted)?.1);
            FEATURED.into_iter().filter_map(|(name, png)| Some(Entry { name, preset: preset(name)?, png })).collect()
        } else {
            presets().filter_map(|(name, preset)| Some(Entry { name, preset, png: preset_thumbnail(name)? })).collect()
        }
    }
}

pub(super) fn show(
    ui: Res<RootUi>,
    snapshot: Res<Snapshot>,
    (mut open, mut page): (ResMut<OpenSheet>, Local<Page>),
    mut thumbnails: ResMut<Thumbnails>,
    mut lesson: ResMut<ActiveLesson>,
    mut rig: ResMut<Rig>,
    mut session: SessionCommands,
) {
    open.show(&ui, Sheet::Gallery, "Gallery", |ui| {
        if let Some(preset) = choose(ui, &mut page, &snapshot.scenario().title, &mut thumbnails) {
            session.write_batch([Command::Open(Box::new(preset.clone().into())), Command::SetPlaying(true)]);
            rig.go_home();
            lesson.leave();
            ui.close();
        }
    });
}

/// Returns the preset that has just been clicked.
fn choose(ui: &mut Ui, page: &mut Page, current_title: &str, thumbnails: &mut Thumbnails) -> Option<&'static Scenario> {
    let cell = (ui.ctx().viewport_rect().size() - SURROUND) / FEATURED_GRID - Vec2::splat(GAP);
    let large_width = cell.x.min(cell.y * FEATURED_ASPECT).max(40.0).floor();
    let large = vec2(large_width, (large_width / FEATURED_ASPECT).floor());
    let body = (large + Vec2::splat(GAP)) * FEATURED_GRID - Vec2::splat(GAP);
    ui.set_width(body.x);
    choose_page(ui, page);
    ui.add_space(4.0);

    let is_featured = *page == Page::Featured;
    let (columns, picture) = if is_featured {
        (FEATURED_GRID.x, large)
    } else {
        let columns = ((body.x + GAP) / (MIN_THUMBNAIL_WIDTH + GAP)).floor().max(1.0);
        let width = ((body.x + GAP) / columns - GAP).floor();
        (columns, vec2(width, (width / THUMBNAIL_ASPECT).floor()))
    };
    let entries = page.entries();
    let (mut pointed, mut clicked) = (None, None);
    egui::ScrollArea::vertical().auto_shrink(false).max_height(body.y).min_scrolled_height(body.y).show(ui, |ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(GAP);
        for row in entries.chunks(columns as usize) {
            ui.horizontal(|ui| {
                for entry in row {
                    let tile = tile(ui, entry, picture, is_featured, entry.preset.title == current_title, thumbnails);
                    pointed = if tile.hovered() || tile.has_focus() { Some(entry) } else { pointed };
                    clicked = clicked.or(tile.clicked().then_some(entry.preset));
                }
            });
        }
    });
    ui.add_space(4.0);
    ui.vertical(|ui| {
        ui.set_min_height(54.0);
        let Some(Entry { name, preset, .. }) = pointed else {
            ui.weak("Point at a picture to read about it.");
            return;
        };
        ui.label(&preset.about);
        ui.label(egui::RichText::new(format!("{}  ·  barchan {name}", preset.citation)).small().weak());
    });
    clicked
}

fn choose_page(ui: &mut Ui, open: &mut Page) {
    let mut tab = |ui: &mut Ui, page, title, help| {
        if toggle(ui, title, help, *open == page) {
            *open = page;
        }
    };
    ui.horizontal_wrapped(|ui| {
        tab(ui, Page::Featured, "Deserts to watch", "Good ones to begin with.");
        tab(ui, Page::Others, "More deserts", "Each kind of dune, made by simpler rules.");
        ui.weak("   From papers:");
        for (paper, (title, _)) in PAPERS.into_iter().enumerate() {
            tab(ui, Page::Paper(paper), title, "The simulated figures of this paper.");
        }
    });
}

fn tile(
    ui: &mut Ui,
    &Entry { name, preset, png }: &Entry,
    picture: Vec2,
    is_featured: bool,
    is_current: bool,
    thumbnails: &mut Thumbnails,
) -> egui::Response {
    let below = if is_featured { 0.0 } else { THUMBNAIL_TITLE_HEIGHT };
    let (rect, response) = ui.allocate_exact_size(picture + vec2(0.0, below), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &preset.title));
    log_rect(name, &response);
    reveal(&response);
    let (picture, palette, painter) = (Rect::from_min_size(rect.min, picture), palette(ui), ui.painter());
    thumbnails.paint(ui, name, png, picture);
    if is_featured {
        let strip = picture.with_min_y(picture.bottom() - FEATURED_TITLE_HEIGHT);
        painter.rect_filled(strip, CornerRadius { sw: 5, se: 5, ..CornerRadius::ZERO }, Color32::from_black_alpha(220));
        let start = strip.left_center() + vec2(8.0, -1.0);
        painter.text(start, Align2::LEFT_CENTER, &preset.title, FontId::proportional(15.0), DARK.text);
    } else {
        let title = painter.layout(preset.title.clone(), FontId::proportional(13.0), palette.text, picture.width());
        painter.galley(picture.left_bottom() + vec2(0.0, 3.0), title, palette.text);
    }
    let is_pointed = response.hovered() || response.has_focus();
    if is_pointed || is_current {
        let rim = Stroke::new(3.0, if is_pointed { palette.text } else { palette.wind });
        painter.rect_stroke(picture, 5, rim, egui::StrokeKind::Inside);
    }
    response
}
