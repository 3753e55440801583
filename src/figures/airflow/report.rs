//! What `barchan airflow` prints, as text and as JSON.

use serde_json::{Value, json};

use crate::airflow::{Flow, MainDune};

/// With no flow, `converged` is false and every result is null.
pub(crate) fn json(flow: Option<&Flow>, iterations: usize, notices: &[String]) -> Value {
    let dune = flow.and_then(Flow::main_dune);
    let of_dune = |value: fn(MainDune) -> f64| dune.map(value);
    json!({
        "converged": flow.is_some(),
        "iterations": iterations,
        "flat_shear_m_s": flow.map(Flow::flat_shear_m_s),
        "crest_shear_m_s": of_dune(|dune| dune.crest.shear_m_s),
        "crest_flux_m2_s": of_dune(|dune| dune.crest.flux_m2_s),
        "speed_m_per_hour": of_dune(|dune| dune.speed_m_per_hour),
        "reattachment_heights": dune.and_then(|dune| dune.reattachment_heights()),
        "dune_height_m": of_dune(|dune| dune.height_m),
        "crest_m": of_dune(|dune| dune.crest.distance_m),
        "brink_m": of_dune(|dune| dune.brink.distance_m),
        "reattachment_m": dune.and_then(|dune| dune.reattachment_m),
        "domain_height_m": flow.map(Flow::depth_m),
        "cells": flow.map(Flow::cells),
        "notices": notices,
    })
}

pub(crate) fn text(flow: &Flow) -> String {
    let [columns, layers] = flow.cells();
    let mut lines = vec![
        ("Converged", format!("in {} iterations, on {columns}×{layers} cells", flow.iterations())),
        ("Shear on flat ground", format!("{:.3} m/s", flow.flat_shear_m_s())),
    ];
    match flow.main_dune() {
        Some(dune) => lines.extend([
            ("Main dune", format!("{:.2} m high, with its crest at {:.1} m", dune.height_m, dune.crest.distance_m)),
            ("Shear at the crest", format!("{:.3} m/s", dune.crest.shear_m_s)),
            ("Flux at the crest", format!("{:.2e} m²/s", dune.crest.flux_m2_s)),
            ("Speed", format!("{:.3} m an hour", dune.speed_m_per_hour)),
            ("Lee eddy", lee_eddy(&dune)),
        ]),
        None => lines.push(("Main dune", "none: the ground never falls".to_owned())),
    }
    lines.into_iter().map(|(name, value)| format!("{name:22}{value}\n")).collect()
}

fn lee_eddy(dune: &MainDune) -> String {
    match dune.reattachment_heights() {
        Some(heights) => format!("closes {heights:.1} heights past the brink"),
        None => "none: the air follows the ground".to_owned(),
    }
}
