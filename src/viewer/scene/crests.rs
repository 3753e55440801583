//! The measured crest lines, with a dot where each ends.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Stroke};

use super::SceneArea;
use crate::viewer::fields::Fields;
use crate::viewer::preferences::Preferences;

pub(super) fn draw_crests(area: Res<SceneArea>, fields: Fields, preferences: Res<Preferences>) {
    for view in area.views.iter().filter(|_| preferences.crests) {
        let Some(measured) = fields.measurements(view.field) else { continue };
        for &[from, to] in measured.crests.lines.iter().flat_map(|line| line.array_windows()) {
            let (from, to) = (view.block.ground(from), view.block.ground(to));
            let crosses_edge = ((from - to).abs() / view.block.extent).max_element() > 0.5;
            if let (false, Some(from), Some(to)) = (crosses_edge, view.project(from), view.project(to)) {
                view.painter.line_segment([from, to], Stroke::new(1.8, Color32::WHITE));
            }
        }
        for &end in &measured.crests.terminations {
            view.dot(view.block.ground(end), 3.2, Color32::WHITE);
        }
    }
}
