//! Tests of the whole slab model, on the reference path and the tuned one.

mod agreement;
mod journeys;
mod properties;
mod shadows;

use crate::sim::{Engine, Settings, Simulation};

fn desert(width: usize, height: usize, depth: f64, from_deg: f64, seed: u64) -> Settings {
    let mut settings = Settings { seed, ..Settings::default() };
    (settings.lattice.width, settings.lattice.height) = (width, height);
    (settings.sand.depth, settings.wind.from_deg) = (depth, from_deg);
    settings
}

fn start(settings: &Settings, engine: Engine) -> Simulation {
    let mut simulation = Simulation::new(settings.clone()).unwrap();
    simulation.set_engine(engine);
    simulation
}
