//! Two fields side by side from one seed, which differ in one setting or in their rules.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::rules::describe;
use crate::session::{Command, Difference, Restart, wind_speed};
use crate::sim::parameters::Parameter;
use crate::sim::{Edit, ModelKind, Settings};
use crate::viewer::scene::Rig;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::format::duration;
use crate::viewer::ui::gauge::Gauge;
use crate::viewer::ui::slider::{gauge_slider, parameter_slider};
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{button, heading, menu, row};

const LEFT_HELP: &str = "Its value in the left-hand field.";
const RIGHT_HELP: &str = "Its value in the right-hand field, from the next start.";

/// Something that the two fields may differ in.
struct Comparable {
    label: &'static str,
    /// Suggests a difference whose effect is plain, or `None` if there can be none under these settings.
    contrast: fn(&Settings) -> Option<Difference>,
}

#[rustfmt::skip]
const COMPARABLE: [Comparable; 7] = [
    Comparable { label: "Sand depth", contrast: other_depth },
    Comparable { label: "Rules", contrast: other_rules },
    Comparable { label: "Wind speed", contrast: other_speed },
    Comparable { label: "Wind from", contrast: other_bearing },
    Comparable { label: "Plant growth", contrast: |left| setting(left, "plants.growth", |growth| if growth == 0.0 { 0.05 } else { 0.0 }) },
    Comparable { label: "Shadow angle", contrast: |left| setting(left, "slab.shadow_deg", |angle| if angle < 20.0 { 30.0 } else { 15.0 }) },
    Comparable { label: "Wind speed-up", contrast: |left| setting(left, "slab.speedup_linear", |speedup| if speedup > 0.1 { 0.0 } else { 0.3 }) },
];

fn setting(left: &Settings, key: &'static str, contrast: impl Fn(f64) -> f64) -> Option<Difference> {
    let value = contrast(Parameter::named(key).ok()?.number(left)?);
    Some(Difference::Setting { key, value }).filter(|difference| difference.suits(left))
}

fn other_depth(left: &Settings) -> Option<Difference> {
    let [thin, deep] = if left.description().is_physical {
        [0.125, 2.0].map(|cells| cells * left.lattice.cell_m)
    } else {
        [1.5, 12.0]
    };
    setting(left, "sand.depth", |depth| if depth < deep / 2.0 { deep } else { thin })
}

fn other_rules(left: &Settings) -> Option<Difference> {
    let is_unlike = |model: &&ModelKind| describe(**model).is_physical != left.description().is_physical;
    ModelKind::ALL.iter().find(is_unlike).map(|&model| Difference::Rules(model))
}

fn other_speed(left: &Settings) -> Option<Difference> {
    let usual = wind_speed::usual_m_s(left);
    Some(Difference::WindSpeed { m_s: if wind_speed::of(left)? < 1.2 * usual { 1.5 * usual } else { usual } })
}

/// Seasons have bearings of their own.
fn other_bearing(left: &Settings) -> Option<Difference> {
    setting(left, "wind.from_deg", |from_deg| (from_deg + 90.0) % 360.0).filter(|_| left.wind.seasons.is_empty())
}

/// Whether two differences are in the same thing.
fn are_alike(first: Difference, second: Difference) -> bool {
    match (first, second) {
        (Difference::Setting { key, .. }, Difference::Setting { key: other, .. }) => key == other,
        _ => std::mem::discriminant(&first) == std::mem::discriminant(&second),
    }
}

#[derive(Default)]
pub(super) struct Choice {
    /// Into `COMPARABLE`.
    index: usize,
    /// The right-hand field's value, once the user has fixed it.
    right: Option<Difference>,
    /// The rules and the world that `right` was chosen for, since its unit and its size go by them.
    chosen_for: (ModelKind, crate::sim::World),
}

/// What sets one of the two fields apart.
pub(in crate::viewer) fn caption(snapshot: &Snapshot, field: usize) -> Option<String> {
    let (difference, settings) = (snapshot.difference()?, &snapshot.scenario().settings);
    let (gauge, values) = match difference {
        Difference::Rules(_) => {
            let field = snapshot.fields.get(field)?;
            return Some(format!("{} · {}", field.model().title, duration(field.years())));
        }
        Difference::WindSpeed { m_s } => (Gauge::wind_speed(settings), [snapshot.wind_speed_m_s?, m_s]),
        Difference::Setting { key, value } => {
            let parameter = Parameter::named(key).ok()?;
            (Gauge::of(parameter, settings)?, [parameter.number(settings)?, value])
        }
    };
    let offers_it =
        |offer: &&Comparable| (offer.contrast)(settings).is_some_and(|offered| are_alike(offered, difference));
    Some(format!("{} {}", COMPARABLE.iter().find(offers_it)?.label, gauge.write(values[field])))
}

pub(super) fn show(
    InMut(ui): InUi,
    snapshot: Res<Snapshot>,
    mut choice: Local<Choice>,
    mut rig: ResMut<Rig>,
    mut session: SessionCommands,
) {
    heading(ui, "A fair test", palette(ui).sand);
    ui.label("Run two fields from the same seed, with one thing changed. Your other changes and brushes act on both.");
    ui.add_space(8.0);
    let (settings, running) = (&snapshot.scenario().settings, snapshot.difference());
    let suggestions = COMPARABLE.each_ref().map(|comparable| (comparable.contrast)(settings));
    let chosen_for = (settings.model, settings.world);
    if suggestions[choice.index].is_none() || choice.chosen_for != chosen_for {
        let index = suggestions[choice.index].map_or(0, |_| choice.index);
        let right = running.filter(|&running| suggestions[index].is_some_and(|offered| are_alike(offered, running)));
        *choice = Choice { index, right, chosen_for };
    }
    let offered = (0..COMPARABLE.len()).filter(|&index| suggestions[index].is_some());
    let (help, labels) = ("The one thing that differs.", offered.map(|index| (index, COMPARABLE[index].label)));
    if let Some(index) =
        row(ui, "Setting", help, |ui| menu(ui, "Setting", help, COMPARABLE[choice.index].label, labels))
    {
        *choice = Choice { index, right: None, chosen_for };
    }
    let Some(wanted) = choice.right.or(suggestions[choice.index]) else { return };
    if let Some(command) = left_control(ui, &snapshot, wanted) {
        choice.right = Some(wanted);
        session.write(command);
    }
    choice.right = right_control(ui, settings, wanted).or(choice.right);
    ui.add_space(6.0);

    if button(ui, "Start both", "Restart as two fields, with these values.") {
        session.write_batch([Command::Restart(Restart::Compare(Some(wanted))), Command::SetPlaying(true)]);
        rig.go_home();
    }
    if matches!(wanted, Difference::Rules(_)) {
        ui.weak("Both start from the same sand, and are kept at the same years. Steps are the left-hand field's.");
    }
    if running == Some(wanted) {
        ui.weak("The totals of sand, the plots and saved files are those of the left-hand field.");
    } else if running.is_some() {
        ui.colored_label(palette(ui).warning, "Start both again to use this value.");
    }
    if running.is_some() {
        session.write_batch(field_to_keep(ui).map(Command::KeepField));
    }
}

fn field_to_keep(ui: &mut Ui) -> Option<usize> {
    ui.add_space(6.0);
    ui.label("Go on with one field:");
    let kept = ui.horizontal(|ui| {
        let pressed = ["left", "right"].map(|side| {
            let help = format!("End the comparison. The {side}-hand field goes on from where it is.");
            button(ui, &format!("Keep {side}"), &help)
        });
        pressed.iter().position(|&is_pressed| is_pressed)
    });
    kept.inner
}

/// Shows the left-hand field's value of what `difference` is in. Returns the command that changes it.
fn left_control(ui: &mut Ui, snapshot: &Snapshot, difference: Difference) -> Option<Command> {
    let settings = &snapshot.scenario().settings;
    match difference {
        Difference::Setting { key, .. } => {
            let parameter = Parameter::named(key).ok()?;
            let given = parameter_slider(ui, "Left", LEFT_HELP, parameter.number(settings)?, parameter, settings)?;
            Some(Command::Edit(Edit::number(key, given)))
        }
        Difference::WindSpeed { .. } => {
            let m_s = gauge_slider(ui, "Left", LEFT_HELP, snapshot.wind_speed_m_s?, Gauge::wind_speed(settings))?;
            Some(Command::SetWindSpeed { m_s })
        }
        Difference::Rules(_) => {
            let help = "The switch at the top of this panel chooses the left-hand field's rules.";
            row(ui, "Left", help, |ui| ui.label(settings.description().title).on_hover_text(help));
            None
        }
    }
}

/// Returns the difference that the user has just chosen.
fn right_control(ui: &mut Ui, settings: &Settings, difference: Difference) -> Option<Difference> {
    Some(match difference {
        Difference::Setting { key, value } => {
            let value = parameter_slider(ui, "Right", RIGHT_HELP, value, Parameter::named(key).ok()?, settings)?;
            Difference::Setting { key, value }
        }
        Difference::WindSpeed { m_s } => Difference::WindSpeed {
            m_s: gauge_slider(ui, "Right", RIGHT_HELP, m_s, Gauge::wind_speed(settings))?.max(0.0),
        },
        Difference::Rules(model) => {
            let others = ModelKind::ALL.iter().filter(|&&other| other != settings.model);
            let (current, choices) = (describe(model).title, others.map(|&other| (other, describe(other).title)));
            Difference::Rules(row(ui, "Right", RIGHT_HELP, |ui| menu(ui, "Right", RIGHT_HELP, current, choices))?)
        }
    })
}
