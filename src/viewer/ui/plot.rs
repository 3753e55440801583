//! The look that all plots share.

use std::ops::RangeInclusive;

use bevy_egui::egui::FontId;
use egui_plot::{AxisHints, GridMark, Plot, uniform_grid_spacer};

use super::format::round_below;

/// A plot that follows its data and takes no drags.
pub(in crate::viewer) fn plain_plot(name: &str, x_label: &str, y_label: &str) -> Plot<'static> {
    let axis = |hints: AxisHints<'static>, label: &str| {
        hints.label(label).label_spacing(1.0..=2.0).tick_label_font(FontId::proportional(11.5))
    };
    let round_marks = |spacing: f64| {
        uniform_grid_spacer(move |grid| {
            [1.0, 1e3, 1e6].map(|coarser| coarser * f64::from(round_below((spacing * grid.base_step_size) as f32)))
        })
    };
    Plot::new(name)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .grid_spacing(10.0..=500.0)
        .x_grid_spacer(round_marks(11.0))
        .y_grid_spacer(round_marks(5.0))
        .custom_x_axes(vec![axis(AxisHints::new_x(), x_label).formatter(tick)])
        .custom_y_axes(vec![axis(AxisHints::new_y(), y_label).formatter(tick).min_thickness(if y_label.is_empty() {
            26.0
        } else {
            40.0
        })])
}

fn tick(mark: GridMark, _: &RangeInclusive<f64>) -> String {
    format!("{}", (mark.value * 1e4).round() / 1e4 + 0.0)
}
