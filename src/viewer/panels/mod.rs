//! The panels. Each is a system that reads the snapshot, draws with egui and writes commands.

mod caption;
mod cards;
mod compare;
mod desert;
mod dial;
mod display;
mod fault;
mod featured;
mod files;
mod gallery;
mod lesson;
mod measurements;
mod model;
mod picture_menu;
mod presets;
mod profile;
mod regime_map;
mod regime_tiles;
mod rules;
mod section;
mod sheets;
mod side_panel;
mod tool_bar;
mod top_bar;
mod view;
mod wind;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub(super) use self::caption::Caption;
pub(super) use self::compare::caption as comparison_caption;
#[cfg(test)]
pub(super) use self::lesson::ActiveLesson;
pub(super) use self::measurements::toggle_measurements;
pub(super) use self::sheets::{OpenSheet, Sheet};
pub(super) use self::tool_bar::{key_jump, undo_or_redo};
use super::schedule::UiSet;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<OpenSheet>()
        .init_resource::<side_panel::OpenTab>()
        .init_resource::<measurements::MeasurementsPanel>()
        .add_plugins((caption::plugin, cards::plugin, files::plugin, lesson::plugin, section::plugin))
        .add_systems(
            EguiPrimaryContextPass,
            (
                top_bar::show.run_if(are_bars_shown).in_set(UiSet::TopBar),
                side_panel::show.run_if(are_bars_shown).in_set(UiSet::SidePanel),
                tool_bar::show.run_if(are_bars_shown).in_set(UiSet::ToolBar),
                // There is room under the scene for these or for a cross-section.
                (measurements::show, profile::show.run_if(are_bars_shown))
                    .chain()
                    .run_if(not(section::has_cut))
                    .in_set(UiSet::Plots),
                (gallery::show, regime_map::show_sheet, fault::show).in_set(UiSet::Sheets),
            ),
        );
}

fn are_bars_shown(preferences: Res<super::preferences::Preferences>) -> bool {
    !preferences.hide_panels
}
