//! The panel that shows a cut through the desert.

mod airflow;
mod beds;
mod drawing;

use bevy_egui::egui::{self, Align, Layout, Sense, Ui};

use self::beds::Colouring;
use self::drawing::Paper;
use super::Controls;
use super::theme::{self, ink};
use super::widgets::{button, log_place, toggle};

const HEIGHT: f32 = 226.0;
const STRETCH: f32 = 3.0;

#[derive(Default)]
pub(super) struct SectionView {
    pub beds_by_wind: bool,
    is_stretched: bool,
    /// The heights in view, in cell sides. They follow the sand in steps, so that the picture does not tremble.
    heights: [f32; 2],
    airflow: airflow::Airflow,
}

impl SectionView {
    /// Stops any solve, once its cut is gone.
    pub fn close(&mut self) {
        self.airflow = Default::default();
    }
}

pub(super) fn show(ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) {
    let view = &mut panels.section;
    let height = HEIGHT.min(0.48 * ui.available_height());
    egui::Panel::bottom("section").resizable(false).exact_size(height).frame(theme::panel(ui)).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            ui.colored_label(ink(ui).sand, "Beds by");
            for (by_wind, label, help) in [
                (false, "Age", "Colour each bed by when it was laid."),
                (true, "Wind", "Colour each bed by the wind that laid it."),
            ] {
                if toggle(ui, label, help, view.beds_by_wind == by_wind) {
                    view.beds_by_wind = by_wind;
                }
            }
            ui.separator();
            let help = "Draw heights up to three times as tall. Angles are then no longer true.";
            view.is_stretched ^= toggle(ui, "Stretch", help, view.is_stretched);
            view.airflow.controls(ui, desert);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if button(ui, "Close cut", "Put this section away.") {
                    desert.set_cut(None);
                }
            });
        });
        let Some((status, exposure)) =
            desert.status.as_ref().and_then(|status| Some((status, status.exposure.as_ref()?)))
        else {
            return;
        };
        let (rect, response) = ui.allocate_exact_size(ui.available_size() - egui::vec2(0.0, 22.0), Sense::hover());
        log_place("Section", &response);
        let stretch = if view.is_stretched { STRETCH } else { 1.0 };
        let paper = Paper::new(ui, rect, exposure, &mut view.heights, stretch);
        let colouring = Colouring::new(exposure.strata.beds(), view.beds_by_wind);
        drawing::ground_and_scale(&paper, exposure, status.settings.lattice.cell_m);
        beds::draw(&paper, exposure, &colouring);
        drawing::plants(&paper, &exposure.section);
        let length_cells = exposure.section.spacing_cells * (exposure.section.surface.len() - 1) as f32;
        view.airflow.draw(&paper, length_cells, status.settings.lattice.cell_m, ui.input(|input| input.time));
        if view.airflow.is_shown() {
            ui.ctx().request_repaint();
        }
        let wind = drawing::wind_along(exposure.strata.ends(), status.breeze);
        let has_shadow = drawing::shadow(&paper, &exposure.section, wind, &status.settings);
        drawing::slip_faces(&paper, &exposure.section, wind);
        ui.horizontal(|ui| {
            ui.style_mut().override_text_style = Some(egui::TextStyle::Small);
            colouring.key(ui);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let angles = match paper.stretch() {
                    1.05.. => format!("Heights × {:.1}", paper.stretch()),
                    _ => "True angles".to_owned(),
                };
                let remark =
                    if has_shadow { view.airflow.finding() } else { Some("Cut along the wind for its shadow".into()) };
                let note = remark.map_or(angles.clone(), |remark| format!("{angles}. {remark}"));
                ui.add(egui::Label::new(egui::RichText::new(note).weak()).truncate());
            });
        });
    });
}
