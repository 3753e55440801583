//! Measurements as named values, as JSON, and as text for people.

mod subject;

use std::fmt::Write;

use serde_json::{Map, Value, json};

pub(crate) use self::subject::Subject;
use crate::analysis::Measurements;

/// Dunes listed in the text. JSON has them all.
const LISTED_DUNES: usize = 10;

/// Every single-valued measure, under the name that the CSV, the summary and `analyse` all use. Unknown is null.
pub(crate) fn values(measured: &Measurements) -> Vec<(&'static str, Value)> {
    let (spectrum, dunes) = (measured.spectrum.as_ref(), &measured.dunes);
    let real = |value: Option<f64>| value.map_or(Value::Null, rounded);
    let mean_height =
        (!dunes.is_empty()).then(|| dunes.iter().map(|dune| dune.height).sum::<f64>() / dunes.len() as f64);
    vec![
        ("step", json!(measured.step)),
        ("type", json!(measured.field_type.kind.name())),
        ("type_is_sure", json!(measured.field_type.is_sure)),
        ("max_height", rounded(measured.max_height)),
        ("relief", rounded(measured.relief)),
        ("bare_fraction", real(measured.bare_fraction)),
        ("plant_cover", real(measured.plant_cover)),
        ("wavelength_cells", real(spectrum.map(|spectrum| spectrum.wavelength_cells))),
        ("crest_deg", real(spectrum.and_then(|spectrum| spectrum.crest_deg))),
        ("crest_alignment", real(spectrum.and_then(|spectrum| spectrum.crest_deg.and(Some(spectrum.alignment))))),
        ("predicted_crest_deg", real(measured.predicted_crest_deg)),
        ("windward_slope_deg", real(measured.slopes.map(|slopes| slopes.windward_deg))),
        ("lee_slope_deg", real(measured.slopes.map(|slopes| slopes.lee_deg))),
        ("crest_length_cells", rounded(measured.crests.length_cells)),
        ("terminations", json!(measured.crests.terminations.len())),
        ("junctions", json!(measured.crests.junctions.len())),
        ("dune_count", json!(dunes.len())),
        ("mean_dune_height", real(mean_height)),
    ]
}

/// As [`values`], followed by the measures that need a tracker.
pub(crate) fn tracked_values(measured: &Measurements) -> Vec<(&'static str, Value)> {
    let mut values = values(measured);
    values.extend([
        ("sand_flux", measured.sand_flux.map_or(Value::Null, rounded)),
        ("speed_cells_per_step", measured.migration.map_or(Value::Null, |moving| rounded(moving.speed_cells_per_step))),
        ("moving_toward_deg", measured.migration.map_or(Value::Null, |moving| rounded(moving.toward_deg))),
        ("mergers", json!(measured.mergers)),
        ("calvings", json!(measured.calvings)),
    ]);
    values
}

/// `values` as a JSON object, with the window that they describe.
pub(crate) fn object(values: Vec<(&str, Value)>, measured: &Measurements) -> Map<String, Value> {
    let all = values.into_iter().chain([("window", json!(measured.window))]);
    all.map(|(name, value)| (name.to_owned(), value)).collect()
}

/// All that one snapshot shows, of a field that is `width` by `height` cells.
pub(crate) fn json(measured: &Measurements, [width, height]: [usize; 2]) -> Value {
    let mut report = vec![("width", json!(width)), ("height", json!(height))];
    report.extend(values(measured));
    let mut report = object(report, measured);
    let peaks = measured.spectrum.as_ref().map_or(&[][..], |spectrum| &spectrum.peaks);
    for (name, mut list) in
        [("peaks", json!(peaks)), ("dunes", json!(measured.dunes)), ("crests", json!(measured.crests))]
    {
        round_all(&mut list);
        report.insert(name.to_owned(), list);
    }
    Value::Object(report)
}

/// As [`json`], for reading: the values that are known, the peaks, and the largest dunes.
pub(crate) fn text(measured: &Measurements, [width, height]: [usize; 2]) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let mut line = |line: String| _ = writeln!(text, "{line}");
    let window = measured.window;
    line(format!("{:<20} {width}×{height}", "cells"));
    if [window.width, window.height] != [width, height] {
        line(format!("{:<20} the middle {}×{}", "measured", window.width, window.height));
    }
    for (name, value) in values(measured) {
        match value {
            Value::String(_) => line(format!("{name:<20} {}", measured.field_type)),
            Value::Number(number) if number.is_f64() => {
                line(format!("{name:<20} {:.2}", number.as_f64().unwrap_or_default()));
            }
            Value::Number(count) => line(format!("{name:<20} {count}")),
            _ => {}
        }
    }
    if let Some(spectrum) = measured.spectrum.as_ref().filter(|spectrum| !spectrum.peaks.is_empty()) {
        line("\npeak  wavelength_cells  crest_deg  power_share".to_owned());
        for (peak, rank) in spectrum.peaks.iter().zip(1..) {
            line(format!("{rank:>4}{:>18.1}{:>11.1}{:>13.3}", peak.wavelength_cells, peak.crest_deg, peak.power_share));
        }
    }
    if !measured.dunes.is_empty() {
        line("\ndune  column     row  height   width  length      volume  horns_deg".to_owned());
    }
    for dune in measured.dunes.iter().take(LISTED_DUNES) {
        let sizes = [dune.position[0], dune.position[1], dune.height, dune.width_cells, dune.length_cells];
        let sizes: String = sizes.iter().map(|size| format!(" {size:>7.1}")).collect();
        let horns = dune.horns_deg.map_or("-".to_owned(), |deg| format!("{deg:.0}"));
        line(format!("{:>4}{sizes} {:>11.0} {horns:>10}", dune.id, dune.volume));
    }
    if measured.dunes.len() > LISTED_DUNES {
        line(format!("and {} smaller; --json lists all", measured.dunes.len() - LISTED_DUNES));
    }
    text
}

/// To six significant figures, since further ones would be rounding error.
pub(crate) fn rounded(value: f64) -> Value {
    json!(format!("{value:.5e}").parse().unwrap_or(value))
}

fn round_all(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(round_all),
        Value::Object(fields) => fields.values_mut().for_each(round_all),
        Value::Number(number) if number.is_f64() => *value = number.as_f64().map_or(Value::Null, rounded),
        _ => {}
    }
}
