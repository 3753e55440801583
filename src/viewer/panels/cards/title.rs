//! The card that says what each field is.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Ui};

use super::card::{Card, is_roomy};
use crate::session::FieldSnapshot;
use crate::viewer::fields::Fields;
use crate::viewer::panels::lesson::ActiveLesson;
use crate::viewer::panels::measurements::dune_type;
use crate::viewer::panels::{Caption, compare};
use crate::viewer::scene::SceneArea;
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::theme::palette;

const TEXT_WIDTH: f32 = 330.0;

pub(super) fn show(
    mut ui: ResMut<RootUi>,
    area: Res<SceneArea>,
    snapshot: Res<Snapshot>,
    fields: Fields,
    caption: Res<Caption>,
    lesson: Res<ActiveLesson>,
) {
    if let [left, right] = area.field_rects[..] {
        for (field, (name, rect)) in [("left field", left), ("right field", right)].into_iter().enumerate() {
            Card::new(name, rect, Align2::LEFT_TOP).show(&mut ui, |ui| {
                let caption = compare::caption(&snapshot, field).unwrap_or_default();
                ui.label(RichText::new(caption).heading().color(palette(ui).sand));
                dune_type(ui, fields.measurements(field));
                snapshot.fields.get(field).into_iter().for_each(|field| cautions(ui, field));
            });
        }
        return;
    }
    Card::new("story", area.response.rect, Align2::LEFT_TOP).show(&mut ui, |ui| {
        if is_roomy(&area) && !lesson.is_open() {
            description(ui, &caption);
        }
        dune_type(ui, fields.measurements(0));
        cautions(ui, snapshot.first());
    });
}

/// What the model has to say of these settings. Here a change of its length moves no control.
fn cautions(ui: &mut Ui, field: &FieldSnapshot) {
    for caution in field.settings().cautions() {
        ui.set_max_width(ui.max_rect().width().min(TEXT_WIDTH));
        ui.add(egui::Label::new(RichText::new(caution).size(12.5).color(palette(ui).warning)).wrap());
    }
}

/// The title, and what to watch for.
fn description(ui: &mut Ui, caption: &Caption) {
    ui.set_max_width(TEXT_WIDTH);
    let title = egui::CollapsingHeader::new(RichText::new(&caption.title).heading().color(palette(ui).sand))
        .id_salt("description")
        .default_open(true);
    let fold = title.show_unindented(ui, |ui| {
        ui.add(egui::Label::new(RichText::new(&caption.about).size(12.5)).wrap());
        if !caption.citation.is_empty() {
            ui.add(egui::Label::new(RichText::new(&caption.citation).small().weak()).wrap());
        }
    });
    fold.header_response.on_hover_text("Show or hide what to watch for.");
}
