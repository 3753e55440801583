//! The controls. All input passes through egui, so whoever is pressed first owns a drag.

mod compass;
mod dial;
mod legend;
mod measurements;
mod profile;
mod scene;
mod shortcuts;
mod side_panel;
mod streaks;
mod theme;
mod top_bar;
mod widgets;
mod wind_panel;

use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, egui};

use super::camera::Rig;
use super::desert::Desert;
use super::overlay::Style;
use super::terrain::Block;

pub(super) fn plugin(app: &mut App) {
    // Otherwise a new glyph or picture may reach the graphics card a frame after it is needed.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
    app.add_plugins(EguiPlugin::default()).init_resource::<Panels>().add_systems(EguiPrimaryContextPass, show);
}

/// What is open, and what the panels remember between frames.
#[derive(Resource, Default)]
struct Panels {
    is_themed: bool,
    shows_help: bool,
    shows_measurements: bool,
    plotted: measurements::Series,
    streaks: streaks::Streaks,
    space_time: Option<(u64, egui::TextureHandle)>,
}

/// Everything that a panel may show or change.
struct Controls<'a> {
    desert: &'a mut Desert,
    style: &'a mut Style,
    rig: &'a mut Rig,
    panels: &'a mut Panels,
    block: &'a Block,
}

fn show(
    mut contexts: EguiContexts,
    mut desert: NonSendMut<Desert>,
    (mut style, mut rig, mut panels): (ResMut<Style>, ResMut<Rig>, ResMut<Panels>),
    (block, time): (Res<Block>, Res<Time<Real>>),
) {
    let Ok(context) = contexts.ctx_mut() else { return };
    if !std::mem::replace(&mut panels.is_themed, true) {
        theme::apply(context);
    }
    theme::fit_to_window(context);
    let controls =
        &mut Controls { desert: &mut desert, style: &mut style, rig: &mut rig, panels: &mut panels, block: &block };
    let whole_window = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let ui = &mut egui::Ui::new(context.clone(), "window".into(), whole_window);

    shortcuts::obey(context, controls);
    top_bar::show(ui, controls);
    side_panel::show(ui, controls);
    measurements::show(ui, controls);
    profile::show(ui, controls);
    scene::show(ui, controls, time.delta_secs());
    shortcuts::show_help(context, controls);
}
