//! Says what is still to do of a step's task.

use bevy_egui::egui::{RichText, Ui};
use itertools::Itertools;

use crate::lessons::{Shortfall, Step};
use crate::session::FieldSnapshot;
use crate::sim::parameters::Parameter;
use crate::sim::{Settings, Value};
use crate::viewer::panels::rules::describe;
use crate::viewer::ui::format::compass_point;
use crate::viewer::ui::gauge::Gauge;
use crate::viewer::ui::theme::palette;

/// More bearings than this are only counted.
const MAX_LISTED_BEARINGS: usize = 5;

/// A sentence for each part of the task that is not done in `field`. `start` is the field that a step without a scene
/// began with.
pub(super) fn sentences(step: &Step, start: Option<&FieldSnapshot>, field: &FieldSnapshot) -> Vec<String> {
    let before = match (&step.scene, start) {
        (Some(scene), _) => scene.changes.clone(),
        (None, start) => start.map(|start| start.run().scenario().changes).unwrap_or_default(),
    };
    step.shortfalls(&before, field.run()).iter().map(|shortfall| sentence(shortfall, field.settings())).collect()
}

fn sentence(shortfall: &Shortfall, settings: &Settings) -> String {
    match shortfall {
        Shortfall::Setting { key, now, wanted } => {
            let parameter = Parameter::named(key).ok();
            let gauge = parameter.and_then(|parameter| Gauge::of(parameter, settings));
            let write = |value: &Value| match value {
                &Value::Number(number) => gauge.map_or_else(|| number.to_string(), |gauge| gauge.write(number)),
                Value::Choice(name) => name.clone(),
            };
            let label = parameter.map_or(*key, |parameter| parameter.label);
            format!("Change {label} from {} to {}.", write(now), write(wanted))
        }
        Shortfall::Bearings { now_deg, wanted_deg } => match (&now_deg[..], &wanted_deg[..]) {
            (&[a, b], &[c, d]) if apart_deg(a, b) != apart_deg(c, d) => {
                format!("Set the two winds {}° apart. They are {}° apart.", apart_deg(c, d), apart_deg(a, b))
            }
            _ => format!("Make the wind come from {}. It comes from {}.", places(wanted_deg), places(now_deg)),
        },
        Shortfall::SeasonShares(shares) => {
            let shares = shares.iter().map(|share| format!("{:.0}%", 100.0 * share)).join(" and ");
            format!("Give the seasons {shares} of the time.")
        }
        &Shortfall::Rules(model) => format!("Change the rules to {}.", describe(model).title),
        Shortfall::Brush { tool, is_at_mark } => {
            let place = if *is_at_mark { "at the mark" } else { "on the desert" };
            let (initial, rest) = tool.name().split_at(1);
            format!("Use the {}{} brush {place}.", initial.to_uppercase(), rest.replace('-', " "))
        }
        Shortfall::Work => "Use a brush to protect the road.".into(),
        Shortfall::Sow => "Sow some plants.".into(),
        Shortfall::ClearPlants => "Clear the plants.".into(),
    }
}

fn apart_deg(first_deg: f64, second_deg: f64) -> f64 {
    crate::analysis::wrapped(first_deg - second_deg, 360.0).abs().round()
}

fn places(bearings_deg: &[f64]) -> String {
    if bearings_deg.len() > MAX_LISTED_BEARINGS {
        return format!("{} directions", bearings_deg.len());
    }
    bearings_deg.iter().map(|&from_deg| format!("the {} ({from_deg:.0}°)", compass_point(from_deg))).join(" and ")
}

pub(super) fn show(ui: &mut Ui, title: &str, sentences: &[String]) {
    ui.label(RichText::new(title).color(palette(ui).warning));
    for sentence in sentences {
        ui.label(format!("• {sentence}"));
    }
}
