//! For a one-dimensional desert: its profile, and its past as a space-time picture.

use bevy::prelude::{Local, Res, ResMut};
use bevy_egui::egui::{self, Color32, ColorImage, TextureHandle, TextureOptions};
use egui_plot::{Line, PlotImage, PlotPoint};

use crate::figures::space_time::depth_colour_map;
use crate::session::{ProfileHistory, Revision};
use crate::sim::Layer;
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::plot::plain_plot;
use crate::viewer::ui::theme::{self, palette};

/// A wider past is thinned to suit any texture limit.
const MAX_COLUMNS: usize = 2048;

pub(super) fn show(
    mut ui: ResMut<RootUi>,
    snapshot: Res<Snapshot>,
    mut cached: Local<Option<(Revision, TextureHandle)>>,
) {
    let Some(history) = &snapshot.profiles else { return };
    cached.take_if(|(revision, _)| *revision != snapshot.revision());
    let (_, picture) = cached.get_or_insert_with(|| {
        (snapshot.revision(), ui.ctx().load_texture("space-time", space_time(history), TextureOptions::LINEAR))
    });
    let [surface, ground] = [Layer::Surface, Layer::Ground].map(|layer| snapshot.first().row(layer, 0));
    let height = 0.56 * ui.available_height();
    egui::Panel::bottom("profile").resizable(false).exact_size(height).frame(theme::panel(&ui)).show(&mut ui, |ui| {
        let (cells, palette, first_step) = (surface.len() as f64, palette(ui), history.first_step as f64);
        let plot = |name, y_label| {
            plain_plot(name, "cells from the west", y_label).default_x_bounds(0.0, cells).show_grid(false)
        };
        let points = |heights: &[f32]| {
            heights.iter().enumerate().map(|(cell, &height)| [cell as f64 + 0.5, height.into()]).collect::<Vec<_>>()
        };
        let floor = surface.iter().copied().fold(f32::MAX, f32::min);
        let floor = (floor / 10.0).floor() * 10.0;
        let label = snapshot.first().model().height_unit;
        plot("profile", label).height(0.4 * ui.available_height()).show_axes([false, true]).include_y(floor).show(
            ui,
            |plot| {
                plot.line(Line::new("surface", points(&surface)).color(palette.sand).fill(floor).fill_alpha(0.6));
                if ground.iter().any(|&ground| ground > floor) {
                    // A line is filled up to the floor from below as well.
                    let ground = Vec::from_iter(ground.iter().map(|ground| ground.max(floor)));
                    plot.line(Line::new("ground", points(&ground)).color(palette.rock).fill(floor).fill_alpha(1.0));
                }
            },
        );
        let steps = (history.rows.len() as u64 * history.steps_per_row) as f64;
        plot("space-time", "step").default_y_bounds(first_step, first_step + steps).reset().show(ui, |plot| {
            plot.image(PlotImage::new(
                "depth of sand",
                picture.id(),
                PlotPoint::new(cells / 2.0, first_step + steps / 2.0),
                [cells as f32, steps as f32],
            ));
        });
    });
}

/// The latest row on top, as the axis of steps runs.
fn space_time(history: &ProfileHistory) -> ColorImage {
    let cells = history.rows[0].len();
    let stride = cells.div_ceil(MAX_COLUMNS);
    let depths = || history.rows.iter().rev().flat_map(|row| row.iter().step_by(stride).copied());
    let colours = depths().map(depth_colour_map(depths()));
    let pixels = colours.map(|[red, green, blue]| Color32::from_rgb(red, green, blue)).collect();
    ColorImage::new([cells.div_ceil(stride), history.rows.len()], pixels)
}
