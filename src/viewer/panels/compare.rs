//! Two fields side by side from one seed, which differ in one setting.

use bevy::prelude::*;

use crate::session::{Command, Difference, Restart};
use crate::sim::parameters::Parameter;
use crate::sim::{Edit, Settings};
use crate::viewer::scene::Rig;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::format::suffix;
use crate::viewer::ui::slider::parameter_slider;
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{button, heading, menu, row};

/// A parameter that the two fields may differ in.
struct Comparable {
    key: &'static str,
    label: &'static str,
    /// Suggests a value whose effect is plainly different from that of the one given.
    contrast: fn(f64) -> f64,
}

#[rustfmt::skip]
const COMPARABLE: [Comparable; 6] = [
    Comparable { key: "sand.depth", label: "Sand depth", contrast: |depth| if depth < 6.0 { 12.0 } else { 1.5 } },
    Comparable { key: "wind.strength", label: "Wind strength", contrast: |strength| if strength < 1.5 { 2.0 } else { 1.0 } },
    Comparable { key: "wind.from_deg", label: "Wind from", contrast: |from_deg| (from_deg + 90.0) % 360.0 },
    Comparable { key: "plants.growth", label: "Plant growth", contrast: |growth| if growth == 0.0 { 0.05 } else { 0.0 } },
    Comparable { key: "slab.shadow_deg", label: "Shadow angle", contrast: |angle| if angle < 20.0 { 30.0 } else { 15.0 } },
    Comparable { key: "slab.speedup_linear", label: "Wind speed-up", contrast: |speedup| if speedup > 0.1 { 0.0 } else { 0.3 } },
];

impl Comparable {
    /// `None` if it has no effect under these settings. Seasons have bearings of their own.
    fn parameter(&self, settings: &Settings) -> Option<&'static Parameter> {
        let is_overridden = self.key == "wind.from_deg" && !settings.wind.seasons.is_empty();
        Parameter::named(self.key).ok().filter(|parameter| settings.uses(parameter) && !is_overridden)
    }
}

#[derive(Default)]
pub(super) struct Choice {
    /// Into `COMPARABLE`.
    index: usize,
    /// The right-hand field's value, once the user has fixed it.
    right: Option<f64>,
}

/// What sets one of the two fields apart.
pub(super) fn caption(snapshot: &Snapshot, field: usize) -> Option<String> {
    let difference = snapshot.difference()?;
    let (parameter, settings) = (Parameter::named(difference.key).ok()?, &snapshot.scenario().settings);
    let label = COMPARABLE.iter().find(|comparable| comparable.key == difference.key)?.label;
    let value = if field == 0 { parameter.number(settings)? } else { difference.value };
    let (decimals, unit) = (parameter.slider_span()?.decimals, suffix(parameter.short_unit(&settings.description())));
    Some(format!("{label} {value:.decimals$}{unit}"))
}

pub(super) fn show(
    InMut(ui): InUi,
    snapshot: Res<Snapshot>,
    mut choice: Local<Choice>,
    mut rig: ResMut<Rig>,
    mut session: SessionCommands,
) {
    heading(ui, "A fair test", palette(ui).sand);
    ui.label(
        "Run two fields from the same seed, with one setting changed. Your other changes and brushes act on both.",
    );
    ui.add_space(8.0);
    let settings = &snapshot.scenario().settings;
    if COMPARABLE[choice.index].parameter(settings).is_none() {
        *choice = Choice::default();
    }
    let offered = COMPARABLE.iter().enumerate().filter(|(_, comparable)| comparable.parameter(settings).is_some());
    let (help, labels) = ("The one setting that differs.", offered.map(|(index, offer)| (index, offer.label)));
    if let Some(index) =
        row(ui, "Setting", help, |ui| menu(ui, "Setting", help, COMPARABLE[choice.index].label, labels))
    {
        *choice = Choice { index, right: None };
    }
    let comparable = &COMPARABLE[choice.index];
    let Some(parameter) = comparable.parameter(settings) else { return };
    let Some(left) = parameter.number(settings) else { return };
    let right = choice.right.unwrap_or((comparable.contrast)(left));
    if let Some(given) = parameter_slider(ui, "Left", "Its value in the left-hand field.", left, parameter, settings) {
        choice.right = Some(right);
        session.write(Command::Edit(Edit::number(parameter.key, given)));
    }
    let help = "Its value in the right-hand field, from the next start.";
    choice.right = parameter_slider(ui, "Right", help, right, parameter, settings).or(choice.right);
    ui.add_space(6.0);

    let (running, wanted) = (snapshot.difference(), Difference { key: parameter.key, value: right });
    ui.horizontal(|ui| {
        if button(ui, "Start both", "Restart as two fields, with these values.") {
            session.write_batch([Command::Restart(Restart::Compare(Some(wanted))), Command::SetPlaying(true)]);
            rig.go_home();
        }
        if running.is_some() && button(ui, "One field again", "Restart with the left-hand field alone.") {
            session.write(Command::Restart(Restart::Compare(None)));
        }
    });
    if running == Some(wanted) {
        ui.weak("The ledger, the plots and saved files are those of the left-hand field.");
    } else if running.is_some() {
        ui.colored_label(palette(ui).warning, "Start both again to use this value.");
    }
}
