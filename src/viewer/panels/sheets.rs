//! Which of the sheets that the user can ask for is open.

use bevy::prelude::Resource;
use bevy_egui::egui::Ui;

use crate::viewer::ui::widgets;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::viewer) enum Sheet {
    Gallery,
    Lessons,
    Help,
    RegimeMap,
}

#[derive(Resource, Default)]
pub(in crate::viewer) struct OpenSheet(pub Option<Sheet>);

impl OpenSheet {
    /// Shows `contents` if `sheet` is the open one.
    pub fn show(&mut self, ui: &Ui, sheet: Sheet, title: &str, contents: impl FnOnce(&mut Ui)) {
        self.0.take_if(|open| *open == sheet && !widgets::sheet(ui, title, contents));
    }
}
