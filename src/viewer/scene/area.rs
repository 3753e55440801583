//! The part of the window that the panels leave to the desert. It is one egui widget, whose drags steer the camera.

use bevy::prelude::*;
use bevy_egui::egui::{self, PointerButton, Response, Sense, Stroke};

use super::camera::{FieldCamera, Viewports};
use super::{Block, FieldView, Rig, View};
use crate::viewer::fields::{DrawnSurface, Field};
use crate::viewer::preferences::Preferences;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::log_rect;

/// Scrolling this many points doubles the magnification.
const SCROLL_TO_DOUBLE: f32 = 200.0;

/// It exists only during egui's pass, and only if the panels leave any room.
#[derive(Resource)]
pub(in crate::viewer) struct SceneArea {
    pub response: Response,
    /// Each field's share of it, from the left.
    pub field_rects: Vec<egui::Rect>,
    /// Of the fields that have a surface to draw, in the same order.
    pub views: Vec<FieldView>,
}

impl SceneArea {
    pub fn view(&self, field: usize) -> Option<&FieldView> {
        self.views.iter().find(|view| view.field == field)
    }
}

/// What a drag with the primary button belongs to. While a tool has it, the secondary button takes its place.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(in crate::viewer) enum PrimaryDrag {
    #[default]
    Camera,
    Tool,
}

pub(super) fn claim_area(
    mut ui: ResMut<RootUi>,
    fields: Query<(&Field, Option<&DrawnSurface>)>,
    cameras: Query<(&ChildOf, &Camera, &GlobalTransform), With<FieldCamera>>,
    block: Res<Block>,
    preferences: Res<Preferences>,
    mut viewports: ResMut<Viewports>,
    mut commands: Commands,
) {
    let rect = ui.available_rect_before_wrap();
    if rect.size().min_elem() < 2.0 {
        return;
    }
    let response = ui.interact(rect, egui::Id::new("scene"), Sense::CLICK | Sense::DRAG);
    log_rect("Scene", &response);
    ui.set_clip_rect(rect);

    let size = egui::vec2(rect.width() / fields.iter().len() as f32, rect.height());
    let share = |index: usize| egui::Rect::from_min_size(rect.min + egui::vec2(size.x * index as f32, 0.0), size);
    let field_rects: Vec<egui::Rect> = (0..fields.iter().len()).map(share).collect();
    for later in field_rects.iter().skip(1) {
        ui.painter().vline(later.left(), rect.y_range(), Stroke::new(3.0, palette(&ui).panel));
    }
    let in_pixels = |rect: &egui::Rect| {
        let pixels = *rect * ui.pixels_per_point();
        Rect::new(pixels.min.x.floor(), pixels.min.y.floor(), pixels.max.x.ceil(), pixels.max.y.ceil()).as_urect()
    };
    // The cameras take up new viewports in the next frame.
    if viewports.set_if_neq(Viewports(field_rects.iter().map(in_pixels).collect())) {
        ui.ctx().request_repaint();
    }

    let view = |(parent, camera, transform): (&ChildOf, &Camera, &GlobalTransform)| {
        let (field, drawn) = fields.get(parent.parent()).ok()?;
        Some(FieldView {
            field: field.index,
            rect: field_rects[field.index],
            painter: ui.painter_at(field_rects[field.index]),
            surface: drawn?.surface.clone(),
            block: *block,
            vertical_scale: preferences.vertical_scale,
            camera: camera.clone(),
            camera_transform: *transform,
            points_per_logical_pixel: camera.target_scaling_factor()? / ui.pixels_per_point(),
        })
    };
    let mut views: Vec<FieldView> = cameras.iter().filter_map(view).collect();
    views.sort_by_key(|view| view.field);
    commands.insert_resource(SceneArea { response, field_rects, views });
}

pub(super) fn release_area(mut commands: Commands) {
    commands.remove_resource::<SceneArea>();
}

pub(super) fn steer_camera(ui: Res<RootUi>, area: Res<SceneArea>, primary: Res<PrimaryDrag>, mut rig: ResMut<Rig>) {
    let (response, is_shifted) = (&area.response, ui.input(|input| input.modifiers.shift));
    let in_heights = |points: egui::Vec2| Vec2::new(points.x, points.y) / response.rect.height();
    let is_plain_drag = |button| response.dragged_by(button) && !is_shifted;
    let (is_for_tool, main_button) = match *primary {
        PrimaryDrag::Camera => (false, PointerButton::Primary),
        PrimaryDrag::Tool => (is_plain_drag(PointerButton::Primary), PointerButton::Secondary),
    };
    if response.dragged() && !is_for_tool {
        let drag = in_heights(response.drag_delta());
        // The main button orbits the desert, but pans a map.
        if is_plain_drag(main_button) == (rig.view() == View::Map) { rig.pan(drag) } else { rig.orbit(drag) }
    }
    if let Some(pointer) = response.hover_pos()
        && let Some(field) = area.field_rects.iter().find(|field| field.contains(pointer))
    {
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
        let factor = pinch * (scroll.y / SCROLL_TO_DOUBLE).exp2();
        if factor != 1.0 {
            rig.zoom(factor, in_heights(pointer - field.center()));
        }
        if scroll.x != 0.0 {
            rig.orbit(in_heights(egui::vec2(scroll.x, 0.0)) / 2.0);
        }
    }
    if !rig.is_at_rest() {
        ui.ctx().request_repaint();
    }
}
