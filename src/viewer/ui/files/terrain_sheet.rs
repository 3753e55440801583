//! Terrain that has been read: what it is, what it leaves unsaid, and the two ways to use it.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, DragValue, RichText, Ui};

use super::reading::Found;
use crate::files;
use crate::formats::terrain::{self, Facts, HeightScale, Options, Role};
use crate::scenario::Scenario;
use crate::scenario::imports::{CELL_SIZE, HEIGHT_RANGE};
use crate::storage::name_of;
use crate::viewer::job::Job;
use crate::viewer::ui::Controls;
use crate::viewer::ui::widgets::{button, grouped, metres};

pub(super) struct TerrainSheet {
    path: PathBuf,
    facts: Facts,
    notices: Vec<String>,
    /// What the file does not say, for the user to give.
    options: Options,
}

impl TerrainSheet {
    pub fn read(path: &Path) -> Result<Found, String> {
        let terrain = crate::storage::terrain::read(path, &Options::default()).map_err(|error| error.to_string())?;
        let options = Options {
            cell_m: terrain.stated_cell_m.is_none().then_some(1.0),
            height_range_m: (terrain.height_scale == HeightScale::Greys).then_some([0.0, 50.0]),
            ..Options::default()
        };
        let notices = terrain.notices.into_iter().map(|notice| notice.text).collect();
        Ok(Found::Terrain(Box::new(Self { path: path.to_owned(), facts: terrain.as_read, notices, options })))
    }

    /// Returns whether the user has answered.
    pub fn show(&mut self, ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) -> bool {
        ui.set_width(460.0);
        ui.add(egui::Label::new(RichText::new(name_of(&self.path)).weak()).truncate());
        let Facts { width, height, min_m, max_m, nodata_cells, .. } = self.facts;
        ui.label(format!("{width} × {height} cells; {} have no data.", grouped(nodata_cells as f64)));
        match &mut self.options.height_range_m {
            None => drop(ui.label(format!("Heights from {} to {}.", metres(min_m), metres(max_m)))),
            Some([black, white]) => drop(ui.horizontal(|ui| {
                ui.label("The picture gives no heights. Black is");
                ui.add(DragValue::new(black).suffix(" m")).on_hover_text("The height of black.");
                ui.label("and white");
                ui.add(DragValue::new(white).suffix(" m")).on_hover_text("The height of white.");
            })),
        }
        if let Some(cell_m) = &mut self.options.cell_m {
            ui.horizontal(|ui| {
                ui.label("The file gives no cell size. A cell is");
                ui.add(DragValue::new(cell_m).range(0.01..=1e4).speed(0.1).suffix(" m"))
                    .on_hover_text("The side of a cell.");
            });
        }
        self.notices.iter().for_each(|notice| drop(ui.weak(notice)));
        ui.separator();
        let roles = [
            (Role::Ground, "As hard ground", "Restart with your sand and wind over this ground."),
            (Role::Sand, "As the sand surface", "Restart with these shapes made of sand."),
        ];
        let chosen = ui.horizontal(|ui| roles.map(|(role, label, help)| button(ui, label, help).then_some(role)));
        let Some(role) = chosen.inner.into_iter().flatten().next() else { return false };
        let cell_size = self.options.cell_m.map(|cell_m| format!("{CELL_SIZE}={cell_m:?}"));
        let heights = self.options.height_range_m.map(|heights| format!("{HEIGHT_RANGE}={heights:?}"));
        let (path, about) = (self.path.clone(), "Your sand, plants and wind, on terrain from a file.".to_owned());
        let scenario =
            Scenario { title: name_of(&path), about, citation: String::new(), ..Scenario::clone(&desert.scenario) };
        panels.files.reading = Some(Job::spawn(move || {
            let opened = files::scenario::with_terrain(
                &scenario,
                &path,
                role,
                &Vec::from_iter(cell_size.into_iter().chain(heights)),
            );
            opened.map(|opened| Found::Run(Box::new(opened))).map_err(|error| error.to_string())
        }));
        true
    }
}
