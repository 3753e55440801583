//! The side panel, and the table of its tabs.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::{compare, desert, model, regime_map, rules, view, wind};
use crate::viewer::ui::theme::{self, palette};
use crate::viewer::ui::widgets::log_rect;
use crate::viewer::ui::{embed, with_root_ui};

const WIDTH: f32 = 300.0;

struct Tab {
    label: &'static str,
    help: &'static str,
    /// From the top, with a line between each two.
    sections: &'static [fn(&mut World, &mut Ui)],
}

const TABS: &[Tab] = &[
    Tab {
        label: "Desert",
        help: "Wind, sand, plants and the view.",
        sections: &[
            |world, ui| embed(world, ui, wind::show),
            |world, ui| embed(world, ui, desert::show_sand),
            |world, ui| embed(world, ui, desert::show_plants),
            |world, ui| embed(world, ui, view::show),
        ],
    },
    Tab {
        label: "Dune types",
        help: "The regime map: which dunes form where.",
        sections: &[|world, ui| embed(world, ui, regime_map::show)],
    },
    Tab {
        label: "Compare",
        help: "Two fields side by side, with one difference.",
        sections: &[|world, ui| embed(world, ui, compare::show)],
    },
    Tab {
        label: "Model",
        help: "The start, the size and the seed, and the model's constants.",
        sections: &[
            |world, ui| embed(world, ui, model::show_start),
            |world, ui| embed(world, ui, model::show_constants),
        ],
    },
];

/// An index into `TABS`.
#[derive(Resource, Default)]
pub(super) struct OpenTab(usize);

pub(super) fn show(world: &mut World) {
    with_root_ui(world, |world, ui| {
        // At a fractional scale, a line of sky would show between this panel and the bar above it.
        let corner = ui.available_rect_before_wrap().right_top();
        ui.painter().hline(corner.x - WIDTH..=corner.x, corner.y, egui::Stroke::new(2.0, palette(ui).panel));
        egui::Panel::right("side panel").resizable(false).exact_size(WIDTH).frame(theme::panel(ui)).show(ui, |ui| {
            embed(world, ui, rules::show);
            let tab = choose_tab(ui, &mut world.resource_mut::<OpenTab>());
            egui::ScrollArea::vertical().id_salt(tab.label).auto_shrink(false).show(ui, |ui| {
                for (index, section) in tab.sections.iter().enumerate() {
                    if index > 0 {
                        ui.add(egui::Separator::default().spacing(3.0));
                    }
                    ui.scope(|ui| section(world, ui));
                }
                log_rect("tab", &ui.interact(ui.min_rect(), ui.id().with("extent"), egui::Sense::hover()));
            });
        });
    });
}

fn choose_tab(ui: &mut Ui, open: &mut OpenTab) -> &'static Tab {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (index, tab) in TABS.iter().enumerate() {
            log_rect(tab.label, &ui.selectable_value(&mut open.0, index, tab.label).on_hover_text(tab.help));
        }
    });
    ui.separator();
    &TABS[open.0]
}
