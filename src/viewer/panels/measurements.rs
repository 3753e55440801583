//! The panel of live measurements: numbers, crest directions and plots.

use bevy::prelude::{Commands, InMut, Res, ResMut, Resource};
use bevy_egui::egui::{self, Align2, FontId, RichText, Sense, Shape, Stroke, Ui};
use egui_plot::{Line, Points};

use crate::analysis::{DuneType, Measurements};
use crate::session::{Command, FieldSnapshot};
use crate::viewer::fields::{Fields, Sample, Samples};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::plot::plain_plot;
use crate::viewer::ui::theme::{self, palette};
use crate::viewer::ui::widgets::{menu, toggle, towards};
use crate::viewer::ui::{InUi, RootUi};

const HEIGHT: f32 = 206.0;
/// With less room than this, as beside a lesson, the panel scrolls.
const MIN_WIDTH: f32 = 760.0;
/// The speed plot shows dunes from this many of the latest measurements.
const RECENT_SAMPLES: usize = 25;
/// Below this alignment the spectrum favours no direction.
const MIN_ALIGNMENT: f64 = 0.15;

#[derive(Resource, Default)]
pub(in crate::viewer) struct MeasurementsPanel {
    is_open: bool,
    /// Which of `SERIES` is plotted against time.
    series: usize,
}

type Reading = fn(&Sample) -> Option<f64>;

const SERIES: [(&str, Reading); 6] = [
    ("Deepest sand", |sample| Some(sample.max_height)),
    ("Without sand, %", |sample| Some(100.0 * sample.bare_fraction?)),
    ("Plant cover, %", |sample| Some(100.0 * sample.plant_cover?)),
    ("Sand flux", |sample| sample.sand_flux),
    ("Wavelength, cells", |sample| sample.wavelength_cells),
    ("Crest ends", |sample| Some(sample.terminations as f64)),
];

/// The measurements take the place of a cross-section.
pub(in crate::viewer) fn toggle_measurements(
    snapshot: Res<Snapshot>,
    mut panel: ResMut<MeasurementsPanel>,
    mut session: SessionCommands,
) {
    panel.is_open = snapshot.cut().is_some() || !panel.is_open;
    session.write(Command::SetCut(None));
}

pub(super) fn show_button(
    InMut(ui): InUi,
    snapshot: Res<Snapshot>,
    panel: Res<MeasurementsPanel>,
    mut commands: Commands,
) {
    if toggle(ui, "Measure", "Live measurements and plots. (P)", panel.is_open && snapshot.cut().is_none()) {
        commands.run_system_cached(toggle_measurements);
    }
}

/// A line that names the measured kind of dune.
pub(super) fn dune_type(ui: &mut Ui, measured: Option<&Measurements>) {
    let found = match measured.map(|measured| measured.field_type) {
        None => "…".to_owned(),
        Some(found) if found.kind == DuneType::None => {
            if found.is_sure { "no dunes" } else { "no clear dunes" }.to_owned()
        }
        Some(found) if found.is_sure => format!("{} dunes", found.kind.name()),
        Some(found) => format!("unsure; perhaps {} dunes", found.kind.name()),
    };
    ui.label(format!("Measured now: {found}"))
        .on_hover_text("Worked out from the surface and the wind alone, never from the preset's name.");
}

pub(super) fn show(
    mut ui: ResMut<RootUi>,
    snapshot: Res<Snapshot>,
    fields: Fields,
    samples: Res<Samples>,
    mut panel: ResMut<MeasurementsPanel>,
) {
    if !panel.is_open {
        return;
    }
    egui::Panel::bottom("measurements").resizable(false).exact_size(HEIGHT).frame(theme::panel(&ui)).show(
        &mut ui,
        |ui| {
            let (field, Some(measured)) = (snapshot.first(), fields.measurements(0)) else { return };
            let width = ui.available_width().max(MIN_WIDTH);
            ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
            egui::ScrollArea::horizontal().show(ui, |ui| {
                ui.set_width(width);
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| numbers(ui, field, measured));
                    ui.vertical(|ui| crest_directions(ui, measured));
                    ui.columns(2, |columns| {
                        columns[0].vertical(|ui| through_time(ui, &samples, &mut panel.series));
                        columns[1].vertical(|ui| speed_against_height(ui, &samples, field.model().height_unit));
                    });
                });
            });
        },
    );
}

fn numbers(ui: &mut Ui, field: &FieldSnapshot, measured: &Measurements) {
    ui.set_width(236.0);
    let unit = field.model().height_unit;
    let percent = |share: f64| format!("{:.0}%", 100.0 * share);
    let window = measured.window;
    let is_part = window.width * window.height < field.settings().lattice.cell_count();
    let rows = [
        ("Deepest sand", Some(format!("{:.0} {unit}", measured.max_height)), "The greatest depth of sand on any cell."),
        ("Without sand", measured.bare_fraction.map(percent), "The share of cells with no sand."),
        ("Plant cover", measured.plant_cover.map(percent), "The mean cover of plants."),
        (
            "Sand flux",
            measured.sand_flux.map(|flux| format!("{flux:.2} {unit} a step")),
            "The sand that passes through one cell's width in a step.",
        ),
        (
            "Wavelength",
            measured.spectrum.as_ref().map(|spectrum| format!("{:.0} cells", spectrum.wavelength_cells)),
            "From crest to crest, by the spectrum.",
        ),
        (
            "Slopes",
            measured
                .slopes
                .as_ref()
                .map(|slopes| format!("{:.0}° windward, {:.0}° lee", slopes.windward_deg, slopes.lee_deg)),
            "Typical slopes of the dunes' two sides.",
        ),
        (
            "Migration",
            measured.migration.map(|moving| format!("{:.2} cells a step", moving.speed_cells_per_step)),
            "How fast the whole pattern moves.",
        ),
        (
            "Dunes",
            Some(format!("{}, with {} crest ends", measured.dunes.len(), measured.crests.terminations.len())),
            "Separate dunes, and terminations of their crest lines.",
        ),
        (
            "So far",
            Some(format!("{} merged, {} calved", measured.mergers, measured.calvings)),
            "Dunes that have joined another or split from one. At high speed some are missed.",
        ),
        (
            "Measured in",
            is_part.then(|| format!("{} × {} cells", window.width, window.height)),
            "Only this part of a large lattice is measured.",
        ),
    ];
    egui::Grid::new("numbers").spacing([8.0, 3.0]).min_row_height(16.0).show(ui, |ui| {
        for (name, value, help) in rows.into_iter().take(if is_part { 10 } else { 9 }) {
            ui.label(RichText::new(name).size(12.5).weak()).on_hover_text(help);
            ui.label(RichText::new(value.as_deref().unwrap_or("–")).size(12.5)).on_hover_text(help);
            ui.end_row();
        }
    });
}

fn crest_directions(ui: &mut Ui, measured: &Measurements) {
    ui.set_width(124.0);
    ui.label("Crest direction");
    let (rect, response) = ui.allocate_exact_size(egui::Vec2::splat(116.0), Sense::hover());
    response.on_hover_text("Rubin and Hunter (1987) predict the direction that has the most sand cross the crests.");
    let (painter, centre, radius) = (ui.painter().clone(), rect.center(), 46.0);
    painter.circle(centre, radius, palette(ui).well, Stroke::new(1.0, palette(ui).line));
    painter.text(rect.center_top(), Align2::CENTER_TOP, "N", FontId::proportional(11.0), palette(ui).faint);
    let found = measured
        .spectrum
        .as_ref()
        .filter(|spectrum| spectrum.alignment >= MIN_ALIGNMENT)
        .and_then(|spectrum| spectrum.crest_deg);
    let ends = |bearing: f64| [centre - radius * towards(bearing), centre + radius * towards(bearing)];
    if let Some(bearing) = found {
        painter.line_segment(ends(bearing), Stroke::new(5.0, palette(ui).sand));
    }
    if let Some(bearing) = measured.predicted_crest_deg {
        painter.add(Shape::dashed_line(&ends(bearing), Stroke::new(2.0, palette(ui).wind), 7.0, 4.0));
    }
    for (name, bearing, colour) in
        [("Measured", found, palette(ui).sand), ("Predicted", measured.predicted_crest_deg, palette(ui).wind)]
    {
        let value = bearing.map_or("none".to_owned(), |bearing| format!("{:.0}°", bearing.round() % 180.0));
        ui.label(RichText::new(format!("{name}: {value}")).size(12.5).color(colour));
    }
}

fn through_time(ui: &mut Ui, samples: &[Sample], plotted: &mut usize) {
    let (name, read) = SERIES[*plotted];
    let choices = SERIES.iter().enumerate().map(|(series, (name, _))| (series, name));
    *plotted = menu(ui, "Plotted", "Choose what to plot against time.", name, choices).unwrap_or(*plotted);
    let sand = palette(ui).sand;
    let points: Vec<[f64; 2]> = samples.iter().filter_map(|sample| Some([sample.step as f64, read(sample)?])).collect();
    // A plot of nothing but zeros would take its scale from the steps.
    let top = if points.iter().all(|&[_, value]| value == 0.0) { 1.0 } else { 0.0 };
    plain_plot("through time", "step", "").include_y(0.0).include_y(top).include_x(0.0).show(ui, |plot| {
        plot.line(Line::new(name, points).color(sand).width(2.0));
    });
}

fn speed_against_height(ui: &mut Ui, samples: &[Sample], height_unit: &str) {
    ui.horizontal(|ui| {
        ui.label("Dune speed, cells a step")
            .on_hover_text("One dot for each dune: bright now, and faint a little earlier.")
    });
    let mut recent = samples.iter().rev().take(RECENT_SAMPLES).map(|sample| sample.dunes.clone());
    let (latest, earlier): (_, Vec<[f64; 2]>) = (recent.next().unwrap_or_default(), recent.flatten().collect());
    let sand = palette(ui).sand;
    let label = format!("dune height, {height_unit}");
    plain_plot("speed against height", &label, "").include_x(0.0).include_y(0.0).show(ui, |plot| {
        plot.points(Points::new("earlier", earlier).color(sand.gamma_multiply(0.3)).radius(2.0));
        plot.points(Points::new("now", latest).color(sand).radius(3.2));
    });
}
