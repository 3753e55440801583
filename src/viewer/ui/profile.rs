//! For a one-dimensional desert: its profile, and its past as a space-time picture.

use bevy_egui::egui::{self, Color32, ColorImage, TextureOptions, Ui};
use egui_plot::{Line, PlotImage, PlotPoint};

use super::Controls;
use super::plot::plain_plot;
use super::theme::{self, ink};
use super::widgets::height_unit;
use crate::figures::space_time::colouring;
use crate::live::Profiles;

/// A wider past is thinned to suit any texture limit.
const MOST_COLUMNS: usize = 2048;

pub(super) fn show(ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) {
    let Some(profiles) = desert.frames.first().and_then(|frame| frame.profiles.as_ref()) else { return };
    let picture = match &mut panels.space_time {
        Some((frame, picture)) if *frame == desert.frames_received => picture.id(),
        stale => stale
            .insert((
                desert.frames_received,
                ui.ctx().load_texture("space-time", space_time(profiles), TextureOptions::LINEAR),
            ))
            .1
            .id(),
    };
    let height = 0.56 * ui.available_height();
    egui::Panel::bottom("profile").resizable(false).exact_size(height).frame(theme::panel(ui)).show(ui, |ui| {
        let (cells, ink, first_step) = (profiles.surface.len() as f64, ink(ui), profiles.first_step as f64);
        let plot = |name, y_label| {
            plain_plot(name, "cells from the west", y_label).default_x_bounds(0.0, cells).show_grid(false)
        };
        let points = |heights: &[f32]| {
            heights.iter().enumerate().map(|(cell, &height)| [cell as f64 + 0.5, height.into()]).collect::<Vec<_>>()
        };
        let floor = profiles.surface.iter().copied().fold(f32::MAX, f32::min);
        let floor = (floor / 10.0).floor() * 10.0;
        let label = height_unit(&desert.settings).trim();
        plot("profile", label).height(0.4 * ui.available_height()).show_axes([false, true]).include_y(floor).show(
            ui,
            |plot| {
                plot.line(Line::new("surface", points(&profiles.surface)).color(ink.sand).fill(floor).fill_alpha(0.6));
                if profiles.ground.iter().any(|&ground| ground > floor) {
                    // A line is filled up to the floor from below as well.
                    let ground = Vec::from_iter(profiles.ground.iter().map(|ground| ground.max(floor)));
                    plot.line(Line::new("ground", points(&ground)).color(ink.rock).fill(floor).fill_alpha(1.0));
                }
            },
        );
        let steps = (profiles.past.len() as u64 * profiles.steps_per_row) as f64;
        plot("space-time", "step").default_y_bounds(first_step, first_step + steps).reset().show(ui, |plot| {
            plot.image(PlotImage::new(
                "depth of sand",
                picture,
                PlotPoint::new(cells / 2.0, first_step + steps / 2.0),
                [cells as f32, steps as f32],
            ));
        });
    });
}

/// The latest row on top, as the axis of steps runs.
fn space_time(profiles: &Profiles) -> ColorImage {
    let thinning = profiles.surface.len().div_ceil(MOST_COLUMNS);
    let depths = || profiles.past.iter().rev().flat_map(|row| row.iter().step_by(thinning).copied());
    let pixels =
        depths().map(colouring(depths())).map(|[red, green, blue]| Color32::from_rgb(red, green, blue)).collect();
    ColorImage::new([profiles.surface.len().div_ceil(thinning), profiles.past.len()], pixels)
}
