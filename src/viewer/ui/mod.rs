//! The controls. All input passes through egui, so whoever is pressed first owns a drag.

mod cards;
mod compare;
mod compass;
mod dial;
mod display;
mod files;
mod focus;
mod gallery;
mod legend;
mod lesson;
mod measurements;
mod modifiers;
mod plot;
mod profile;
mod projector;
mod regime_map;
mod regime_tiles;
mod scene;
mod section;
mod setup;
mod shortcuts;
mod side_panel;
mod streaks;
#[cfg(test)]
mod tests;
mod theme;
mod tool_bar;
mod tools;
mod top_bar;
mod widgets;
mod wind_panel;

use std::path::PathBuf;

use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, egui};

use super::block::Block;
use super::camera::Rig;
use super::desert::Desert;
use super::preferences::Preferences;
use super::recorder::Recorder;

pub(super) fn plugin(app: &mut App) {
    // Otherwise a new glyph or picture may reach the graphics card a frame after it is needed.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
    app.add_plugins((EguiPlugin::default(), modifiers::plugin))
        .init_non_send::<Panels>()
        .add_systems(EguiPrimaryContextPass, show);
}

/// Opens `file` as if it had been dropped on the window.
pub(super) fn open_file(app: &mut App, file: PathBuf) {
    app.world_mut().non_send_mut::<Panels>().files.open(file);
}

pub(super) fn offer_recovered(app: &mut App, field: PathBuf) {
    app.world_mut().non_send_mut::<Panels>().files.offer_recovered(field);
}

/// A sheet that covers the window until it is closed.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sheet {
    Gallery,
    Lessons,
    Help,
}

/// What is open, and what the panels remember between frames.
#[derive(Default)]
struct Panels {
    is_themed: bool,
    sheet: Option<Sheet>,
    tab: side_panel::Tab,
    shows_measurements: bool,
    plotted: measurements::Series,
    streaks: streaks::Streaks,
    space_time: Option<(u64, egui::TextureHandle)>,
    thumbnails: gallery::Thumbnails,
    gallery_group: usize,
    compared: compare::Choice,
    tools: tools::Tools,
    section: section::SectionView,
    lesson: Option<lesson::Sitting>,
    files: files::Files,
}

/// Everything that a panel may show or change.
struct Controls<'a> {
    desert: &'a mut Desert,
    preferences: &'a mut Preferences,
    rig: &'a mut Rig,
    panels: &'a mut Panels,
    recorder: &'a mut Recorder,
    block: &'a Block,
    /// Since the last frame.
    seconds: f32,
}

fn show(
    mut contexts: EguiContexts,
    (mut desert, mut panels): (NonSendMut<Desert>, NonSendMut<Panels>),
    (mut preferences, mut rig, mut recorder): (ResMut<Preferences>, ResMut<Rig>, ResMut<Recorder>),
    (block, time): (Res<Block>, Res<Time<Real>>),
) {
    let Ok(context) = contexts.ctx_mut() else { return };
    let controls = &mut Controls {
        desert: &mut desert,
        preferences: &mut preferences,
        rig: &mut rig,
        panels: &mut panels,
        recorder: &mut recorder,
        block: &block,
        seconds: time.delta_secs(),
    };
    draw(context, controls);
}

fn draw(context: &egui::Context, controls: &mut Controls) {
    if !std::mem::replace(&mut controls.panels.is_themed, true) {
        theme::install(context);
    }
    theme::follow(context, controls.preferences);
    let whole_window = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let ui = &mut egui::Ui::new(context.clone(), "window".into(), whole_window);

    focus::watch(context);
    shortcuts::obey(context, controls);
    if !controls.preferences.hide_panels {
        top_bar::show(ui, controls);
        side_panel::show(ui, controls);
        tool_bar::show(ui, controls);
    }
    lesson::show(ui, controls);
    // There is room under the scene for one of these.
    if controls.desert.cut.is_some() {
        section::show(ui, controls);
    } else {
        controls.panels.section.close();
        measurements::show(ui, controls);
        profile::show(ui, controls);
    }
    tools::show_options(ui, controls);
    scene::show(ui, controls);

    files::show(ui, controls);
    if let Some(sheet) = controls.panels.sheet {
        let (title, contents): (_, fn(&mut egui::Ui, &mut Controls)) = match sheet {
            Sheet::Gallery => ("Gallery", gallery::show),
            Sheet::Lessons => ("Lessons", lesson::show_library),
            Sheet::Help => ("Controls", shortcuts::show_help),
        };
        if !widgets::sheet(ui, title, |ui| contents(ui, controls)) {
            controls.panels.sheet = None;
        }
    }
    if context.input(|input| !input.pointer.any_down() && input.keys_down.is_empty()) {
        controls.desert.end_gesture();
    }
}
