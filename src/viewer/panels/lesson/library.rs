//! The sheet that lists the built-in lessons.

use std::sync::LazyLock;

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use super::progress::ActiveLesson;
use crate::lessons::{self, Lesson};
use crate::viewer::panels::sheets::{OpenSheet, Sheet};
use crate::viewer::ui::RootUi;
use crate::viewer::ui::focus::offer_focus;
use crate::viewer::ui::widgets::log_rect;

static BUILT_IN: LazyLock<Vec<(&str, Lesson)>> = LazyLock::new(|| {
    lessons::names().filter_map(|name| Some((name, Lesson::parse(lessons::text(name).ok()?).ok()?))).collect()
});

pub(super) fn show(ui: Res<RootUi>, mut open: ResMut<OpenSheet>, mut active: ResMut<ActiveLesson>) {
    open.show(&ui, Sheet::Lessons, "Lessons", |ui| list(ui, &mut active));
}

fn list(ui: &mut Ui, active: &mut ActiveLesson) {
    ui.set_width(640.0);
    let height = ui.ctx().viewport_rect().height() - 150.0;
    egui::ScrollArea::vertical().max_height(height).show(ui, |ui| {
        for (number, (name, lesson)) in BUILT_IN.iter().enumerate() {
            ui.add_space(4.0);
            let title = RichText::new(format!("{}.  {}", number + 1, lesson.title)).size(15.0);
            let entry = ui.add(egui::Button::new(title).min_size(egui::vec2(0.0, 26.0)));
            log_rect(name, &entry);
            offer_focus(&entry);
            ui.weak(&lesson.about);
            if entry.on_hover_text(format!("Begin this lesson, of {} steps.", lesson.steps.len())).clicked() {
                active.begin(lesson.clone());
                ui.close();
            }
        }
    });
    ui.separator();
    ui.label(
        RichText::new("To make your own, copy one with `barchan lessons NAME`, edit it, and drop it on this window.")
            .small()
            .weak(),
    );
}
