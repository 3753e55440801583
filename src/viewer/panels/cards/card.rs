//! A small panel that floats over the scene.

use bevy_egui::egui::{self, Align, Align2, Layout, Rect, Sense, Ui, UiBuilder};

use crate::viewer::scene::SceneArea;
use crate::viewer::ui::theme;
use crate::viewer::ui::widgets::log_rect;

pub(super) const MARGIN: f32 = 12.0;
const MAX_WIDTH: f32 = 420.0;
const ROOMY_HEIGHT: f32 = 480.0;

/// Whether the scene is tall enough for full cards. In a lower one they say less, to leave the desert in view.
pub(super) fn is_roomy(area: &SceneArea) -> bool {
    area.response.rect.height() >= ROOMY_HEIGHT
}

pub(super) struct Card {
    name: String,
    within: Rect,
    corner: Align2,
    sense: Sense,
}

impl Card {
    /// It takes presses, so that they do not reach the desert behind it.
    pub fn new(name: impl Into<String>, area: Rect, corner: Align2) -> Self {
        Self { name: name.into(), within: area.shrink(MARGIN), corner, sense: Sense::CLICK | Sense::DRAG }
    }

    pub fn letting_pointer_through(self) -> Self {
        Self { sense: Sense::hover(), ..self }
    }

    /// It is placed by the size that it had in the last frame, and so is invisible in its first.
    pub fn show(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) -> Rect {
        let Self { name, within, corner, sense } = self;
        let id = egui::Id::new(&name);
        let size = ui.data(|data| data.get_temp(id));
        let room = egui::vec2(MAX_WIDTH.min(within.width()), within.height());
        let room = Rect::from_min_size(corner.align_size_within_rect(size.unwrap_or_default(), within).min, room);
        let builder = UiBuilder::new().id(id).max_rect(room).layout(Layout::top_down(Align::Min)).sense(sense);
        let mut card = ui.new_child(if size.is_some() { builder } else { builder.invisible() });
        let response = theme::card(ui).show(&mut card, contents).response;
        log_rect(&name, &response);
        ui.data_mut(|data| data.insert_temp(id, response.rect.size()));
        response.rect
    }
}
