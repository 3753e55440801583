//! The length and the label of a scale bar, in the window or in a picture.

use crate::viewer::ui::format::{metres, round_below};

const MAX_POINTS: f32 = 160.0;

/// It is true across the middle of the view.
pub(in crate::viewer) struct ScaleBar {
    pub length_points: f32,
    pub label: String,
}

impl ScaleBar {
    /// For a view of this width and height, whose height spans `span_m`.
    pub fn new([width_points, height_points]: [f32; 2], span_m: f32, vertical_scale: f32) -> Self {
        let metres_per_point = span_m / height_points;
        let length_m = round_below(MAX_POINTS.min(width_points / 3.0) * metres_per_point);
        let note = if vertical_scale == 1.0 { String::new() } else { format!(", heights × {vertical_scale:.1}") };
        Self { length_points: length_m / metres_per_point, label: metres(length_m) + &note }
    }
}
