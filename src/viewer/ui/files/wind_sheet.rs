//! A wind record: the questions that it leaves open, then its roses, and a button that lets it blow.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, RichText, Sense, Shape, Stroke, Ui};

use super::reading::Found;
use crate::analysis::drift::{CLASS_FLOORS_KNOTS, Drift, SECTORS, SPEED_CLASSES};
use crate::formats::wind::figure::CLASS_COLOURS;
use crate::formats::wind::{self, Options, Question, SpeedUnit};
use crate::sim::{Edit, Season, Wind};
use crate::storage::name_of;
use crate::viewer::job::Job;
use crate::viewer::ui::Controls;
use crate::viewer::ui::dial::towards;
use crate::viewer::ui::theme::ink;
use crate::viewer::ui::widgets::{button, compass_point, lead_button};

const ROSE_SIZE: f32 = 200.0;
/// A petal fills this share of its sector.
const PETAL_SHARE: f64 = 0.8;

pub(super) struct WindSheet {
    path: PathBuf,
    options: Options,
    contents: Contents,
}

enum Contents {
    Unclear(Question),
    Read { account: Vec<String>, drift: Box<Drift>, seasons: Result<Vec<Season>, String> },
}

impl WindSheet {
    pub fn read(path: &Path, options: Options) -> Result<Found, String> {
        let contents = match crate::storage::wind::read(path, &options) {
            Ok(record) => Contents::Read {
                account: record.account(),
                drift: Box::new(record.drift()),
                seasons: record.seasons().map_err(|error| error.to_string()),
            },
            Err(error) => {
                let failure = || format!("Cannot read {} as a wind record: {error}", name_of(path));
                Contents::Unclear(error.question().ok_or_else(failure)?)
            }
        };
        Ok(Found::Wind(Box::new(Self { path: path.to_owned(), options, contents })))
    }

    /// Returns whether the user has answered.
    pub fn show(&self, ui: &mut Ui, Controls { desert, panels, .. }: &mut Controls) -> bool {
        ui.set_width(640.0);
        ui.add(egui::Label::new(RichText::new(name_of(&self.path)).weak()).truncate());
        match &self.contents {
            Contents::Unclear(question) => {
                let Some(options) = ask(ui, question, self.options.clone()) else { return false };
                let path = self.path.clone();
                panels.files.reading = Some(Job::spawn(move || Self::read(&path, options)));
                true
            }
            Contents::Read { account, drift, seasons } => {
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| wind_rose(ui, drift));
                    ui.vertical(|ui| drift_rose(ui, drift));
                    ui.vertical(|ui| figures(ui, drift));
                });
                ui.separator();
                egui::ScrollArea::vertical()
                    .max_height(120.0)
                    .show(ui, |ui| ui.label(RichText::new(account.join("\n")).small().weak()));
                ui.separator();
                let Ok(seasons) = seasons.as_ref().inspect_err(|why| drop(ui.colored_label(ink(ui).warning, *why)))
                else {
                    return false;
                };
                let help = "Blow these winds in their order, each for a time in proportion to the sand that it moves.";
                let is_chosen = lead_button(ui, "Blow this wind", help);
                if is_chosen {
                    let from_deg = drift.resultant_from_deg.unwrap_or(desert.settings.wind.from_deg).round() % 360.0;
                    desert.edit(Edit::Wind(Wind { from_deg, seasons: seasons.clone(), ..Wind::default() }));
                    desert.set_playing(true);
                }
                is_chosen
            }
        }
    }
}

fn ask(ui: &mut Ui, question: &Question, options: Options) -> Option<Options> {
    let mut choose = |words: &str, names: Vec<&str>| {
        ui.label(words);
        ui.add_space(6.0);
        let names =
            |ui: &mut Ui| names.iter().map(|name| button(ui, name, "Read the file with this.")).collect::<Vec<_>>();
        ui.horizontal_wrapped(names).inner.into_iter().position(|is_chosen| is_chosen)
    };
    Some(match question {
        Question::Unit => {
            let words = "The file does not say in what unit its speeds are. Which is it?";
            Options {
                unit: Some(SpeedUnit::ALL[choose(words, SpeedUnit::ALL.map(SpeedUnit::name).into())?]),
                ..options
            }
        }
        Question::SpeedColumn(columns) => {
            let chosen = choose("Which column is the wind's speed?", columns.iter().map(String::as_str).collect())?;
            Options { speed_column: Some(columns[chosen].clone()), ..options }
        }
        Question::DirectionColumn(columns) => {
            let chosen = choose("Which column is the wind's direction?", columns.iter().map(String::as_str).collect())?;
            Options { direction_column: Some(columns[chosen].clone()), ..options }
        }
    })
}

/// Draws an empty rose, and returns its centre and radius.
fn face(ui: &mut Ui, title: &str) -> (Pos2, f32) {
    ui.set_width(ROSE_SIZE);
    ui.label(title);
    let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(ROSE_SIZE), Sense::hover());
    let (centre, radius, ink) = (rect.center(), ROSE_SIZE / 2.0 - 15.0, ink(ui));
    ui.painter().circle(centre, radius, ink.well, Stroke::new(1.0, ink.line));
    ui.painter().circle_stroke(centre, radius / 2.0, Stroke::new(0.5, ink.line));
    for (bearing, letter) in [(0.0, "N"), (90.0, "E"), (180.0, "S"), (270.0, "W")] {
        let place = centre + towards(bearing) * (radius + 9.0);
        ui.painter().text(place, Align2::CENTER_CENTER, letter, FontId::proportional(12.0), ink.faint);
    }
    (centre, radius)
}

fn petal(centre: Pos2, sector: usize, length: f32, colour: Color32) -> Shape {
    let tip = |side: f64| centre + length * towards((sector as f64 + side * PETAL_SHARE) * 360.0 / SECTORS as f64);
    Shape::convex_polygon(vec![centre, tip(-0.5), tip(0.0), tip(0.5)], colour, Stroke::NONE)
}

fn class_colour(class: usize) -> Color32 {
    Color32::from_hex(CLASS_COLOURS[class]).unwrap_or_default()
}

fn wind_rose(ui: &mut Ui, drift: &Drift) {
    let (centre, radius) = face(ui, "Where the wind blows from");
    let most = drift.wind_rose_percent.iter().map(|classes| classes.iter().sum()).fold(f64::MIN_POSITIVE, f64::max);
    for (sector, classes) in drift.wind_rose_percent.iter().enumerate() {
        for class in (0..SPEED_CLASSES).rev().filter(|&class| classes[class] > 0.0) {
            let length = radius * (classes[..=class].iter().sum::<f64>() / most) as f32;
            ui.painter().add(petal(centre, sector, length, class_colour(class)));
        }
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (class, knots) in CLASS_FLOORS_KNOTS.into_iter().enumerate() {
            ui.small(knots.to_string());
            let (swatch, _) = ui.allocate_exact_size(egui::vec2(12.0, 10.0), Sense::hover());
            ui.painter().rect_filled(swatch, 0, class_colour(class));
        }
        ui.small(" knots");
    });
    ui.small(format!("The rim is {most:.0}% of the time."));
}

fn drift_rose(ui: &mut Ui, drift: &Drift) {
    let (centre, radius) = face(ui, "Where the sand comes from");
    let most = drift.drift_rose.into_iter().fold(drift.rdp.max(f64::MIN_POSITIVE), f64::max);
    for (sector, &potential) in drift.drift_rose.iter().enumerate().filter(|(_, potential)| **potential > 0.0) {
        ui.painter().add(petal(centre, sector, radius * (potential / most) as f32, ink(ui).sand));
    }
    if let Some(from_deg) = drift.resultant_from_deg {
        let drift = towards(from_deg + 180.0) * radius * (drift.rdp / most) as f32;
        ui.painter().arrow(centre, drift, Stroke::new(2.5, ink(ui).wind));
    }
    ui.small("Fryberger's drift rose. The arrow is the way that the sand goes in the end.");
}

fn figures(ui: &mut Ui, drift: &Drift) {
    let resultant = drift.resultant_from_deg.map(|from_deg| format!("{from_deg:.0}°, the {}", compass_point(from_deg)));
    for (name, value) in [
        ("Mean speed", Some(format!("{:.1} m/s", drift.mean_speed_m_s))),
        ("Drift potential, DP", Some(format!("{:.1} vector units", drift.dp))),
        ("Resultant, RDP", Some(format!("{:.1} vector units", drift.rdp))),
        ("RDP/DP (1 is a steady wind)", drift.rdp_over_dp.map(|ratio| format!("{ratio:.2}"))),
        ("Resultant from", resultant),
    ] {
        ui.weak(name);
        ui.label(RichText::new(value.as_deref().unwrap_or("–")).size(16.0));
        ui.add_space(3.0);
    }
}
