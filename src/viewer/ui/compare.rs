//! Two fields side by side from one seed, which differ in one setting.

use bevy_egui::egui::Ui;

use super::Controls;
use super::theme::ink;
use super::widgets::{Scale, button, heading, menu, parameter_number, row, slider};
use crate::live::Difference;
use crate::sim::{Edit, Settings};
use crate::viewer::desert::Desert;

struct Setting {
    key: &'static str,
    label: &'static str,
    scale: Scale,
    /// A value that differs tellingly from the one given.
    other: fn(f64) -> f64,
    applies: fn(&Settings) -> bool,
}

const fn setting(key: &'static str, label: &'static str, scale: Scale, other: fn(f64) -> f64) -> Setting {
    Setting { key, label, scale, other, applies: |_| true }
}

fn is_slab(settings: &Settings) -> bool {
    settings.model == crate::sim::ModelKind::Slab
}

#[rustfmt::skip]
const SETTINGS: [Setting; 6] = [
    setting("sand.depth", "Sand depth", Scale { range: 0.0..=40.0, power: 2.0, decimals: 1, unit: "" }, |depth| if depth < 6.0 { 12.0 } else { 1.5 }),
    setting("wind.strength", "Wind strength", Scale::even(0.0..=3.0, 2, " ×"), |strength| if strength < 1.5 { 2.0 } else { 1.0 }),
    Setting { applies: |settings| settings.wind.seasons.is_empty(), ..setting("wind.from_deg", "Wind from", Scale::even(0.0..=360.0, 0, "°"), |from_deg| (from_deg + 90.0) % 360.0) },
    setting("plants.growth", "Plant growth", Scale::even(0.0..=0.1, 3, ""), |growth| if growth == 0.0 { 0.05 } else { 0.0 }),
    Setting { applies: is_slab, ..setting("slab.shadow_deg", "Shadow angle", Scale::even(5.0..=45.0, 0, "°"), |angle| if angle < 20.0 { 30.0 } else { 15.0 }) },
    Setting { applies: is_slab, ..setting("slab.speedup_linear", "Wind speed-up", Scale::even(0.0..=0.6, 2, ""), |speedup| if speedup > 0.1 { 0.0 } else { 0.3 }) },
];

/// The setting that is chosen, and the right-hand field's value if the user has given one.
#[derive(Default)]
pub(super) struct Choice(usize, Option<f64>);

/// What sets one of the two fields apart.
pub(super) fn caption(desert: &Desert, field: usize) -> String {
    let Some(difference) = desert.difference else { return String::new() };
    let Some(Setting { key, label, scale, .. }) = SETTINGS.iter().find(|setting| setting.key == difference.key) else {
        return String::new();
    };
    let value = if field == 0 { parameter_number(&desert.scenario.settings, key) } else { difference.value };
    format!("{label} {value:.0$}{1}", scale.decimals, scale.unit)
}

pub(super) fn show(ui: &mut Ui, Controls { desert, panels, rig, .. }: &mut Controls) {
    heading(ui, "A fair test", ink(ui).sand);
    ui.label(
        "Run two fields from the same seed, with one setting changed. Your other changes and brushes act on both.",
    );
    ui.add_space(8.0);
    let choice = &mut panels.compared;
    let offered = SETTINGS.iter().enumerate().filter(|(_, setting)| (setting.applies)(&desert.settings));
    if !(SETTINGS[choice.0].applies)(&desert.settings) {
        *choice = Choice::default();
    }
    let (help, choices) = ("The one setting that differs.", offered.map(|(index, setting)| (index, setting.label)));
    if let Some(index) = row(ui, "Setting", help, |ui| menu(ui, "Setting", help, SETTINGS[choice.0].label, choices)) {
        *choice = Choice(index, None);
    }
    let Setting { key, scale, other, .. } = &SETTINGS[choice.0];
    let left = parameter_number(&desert.scenario.settings, key);
    let right = choice.1.unwrap_or(other(left));
    if let Some(value) = slider(ui, "Left", "Its value in the left-hand field.", left, scale) {
        choice.1 = Some(right);
        desert.edit(Edit::number(key, value));
    }
    choice.1 =
        slider(ui, "Right", "Its value in the right-hand field, from the next start.", right, scale).or(choice.1);
    ui.add_space(6.0);
    let wanted = Difference { key, value: right };
    ui.horizontal(|ui| {
        if button(ui, "Start both", "Restart as two fields, with these values.") {
            desert.compare(Some(wanted));
            desert.set_playing(true);
            rig.go_home();
        }
        if desert.difference.is_some() && button(ui, "One field again", "Restart with the left-hand field alone.") {
            desert.compare(None);
        }
    });
    match desert.difference {
        Some(running) if running != wanted => {
            drop(ui.colored_label(ink(ui).warning, "Start both again to use this value."))
        }
        Some(_) => drop(ui.weak("The ledger, the plots and saved files are those of the left-hand field.")),
        None => {}
    }
}
