//! What a model says of itself. Code outside `sim` asks this, and never which model it has.

use super::parameters::{PARAMETERS, Parameter};
use super::{Layer, ModelKind, Settings};

/// The facts about one model, under given settings, that the rest of the program needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Description {
    /// The model's name on a button.
    pub title: &'static str,
    /// The papers that its rules follow.
    pub papers: &'static str,
    /// The name of the unit of height, in the plural.
    pub height_unit: &'static str,
    /// One unit of height as a share of a cell's side.
    pub height_unit_cells: f64,
    /// Whether heights are whole numbers of units, so that a picture has steps to smooth away.
    pub has_whole_heights: bool,
    /// Whether the surface is free of noise from cell to cell, so that smoothing would only round its brinks.
    pub is_smooth: bool,
    /// The size of the model's smallest features, in height units. Sand under half of it counts as bare ground.
    pub least_height: f64,
    /// Whether the wind's speed, the grain, the world and the cell's size act on the field, and not only on the clock.
    pub is_physical: bool,
    /// The steps a second at which dunes move at a pace that is good to watch.
    pub steps_per_second: f64,
    /// How far its years can be trusted, for the user.
    pub years_note: &'static str,
    /// The shares of `Settings::full_inflow` that are worth trying. Less makes no dunes, and more only piles up at the
    /// edge or changes nothing.
    pub useful_inflow_shares: [f64; 2],
    /// The steps in which a slip face advances by a cell or two.
    pub slip_face_steps: u64,
    /// How steeply the wind shadow falls behind a crest, if the rules have one that is straight.
    pub wind_shadow_deg: Option<f64>,
    /// Whether its `WindLayers` have the shear and the eddy, which is then its wind shadow.
    pub has_airflow: bool,
    /// Whether `Simulation::trace` can follow a single slab.
    pub can_trace: bool,
    /// What it publishes besides the layers that every model has.
    pub own_layers: &'static [OwnLayer],
}

/// A layer that a model declares for itself, and fills in `Model::read_own_row`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct OwnLayer {
    pub name: &'static str,
    pub unit: &'static str,
}

/// Any layer that a model publishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayerId {
    Common(Layer),
    Own(&'static OwnLayer),
}

impl From<Layer> for LayerId {
    fn from(layer: Layer) -> Self {
        Self::Common(layer)
    }
}

impl LayerId {
    pub fn name(self) -> &'static str {
        match self {
            Self::Common(Layer::Sand) => "sand depth",
            Self::Common(Layer::Ground) => "ground height",
            Self::Common(Layer::Surface) => "surface height",
            Self::Common(Layer::Cover) => "plant cover",
            Self::Own(layer) => layer.name,
        }
    }

    /// Empty for a fraction, 0 to 1.
    pub fn unit(self, model: &Description) -> &'static str {
        match self {
            Self::Common(Layer::Sand | Layer::Ground | Layer::Surface) => model.height_unit,
            Self::Common(Layer::Cover) => "",
            Self::Own(layer) => layer.unit,
        }
    }
}

impl Description {
    /// Every layer that the model publishes.
    pub fn layers(&self) -> impl Iterator<Item = LayerId> + use<> {
        let common = [Layer::Sand, Layer::Ground, Layer::Surface, Layer::Cover].map(LayerId::Common);
        common.into_iter().chain(self.own_layers.iter().map(LayerId::Own))
    }
}

impl Settings {
    /// What the chosen model says of itself.
    pub(crate) fn description(&self) -> Description {
        (self.model.family().describe)(self)
    }

    /// One height unit as a share of a cell's side. A slab is a third of a cell high, a continuum unit a sixth, and the
    /// saltation model's unit a metre.
    pub fn height_unit_cells(&self) -> f64 {
        self.description().height_unit_cells
    }

    /// One height unit in metres.
    pub(crate) fn height_unit_m(&self) -> f64 {
        self.height_unit_cells() * self.lattice.cell_m
    }

    /// What the user should know of how the model treats these settings, in whole sentences.
    pub(crate) fn cautions(&self) -> Vec<String> {
        (self.model.family().cautions)(self)
    }

    /// The chosen model's constants: the parameters in the scenario table that bears its name.
    pub(crate) fn constants(&self) -> impl Iterator<Item = &'static Parameter> {
        PARAMETERS.iter().filter(|parameter| parameter.table() == self.model.name())
    }

    /// Whether `key` sets how steep the chosen model's sand may stand.
    pub(super) fn limits_slopes(&self, key: &str) -> bool {
        self.model.family().slope_limit_keys.contains(&key)
    }

    /// Whether `parameter` has any effect: it is common to all models, or a constant of the chosen one.
    pub(crate) fn uses(&self, parameter: &Parameter) -> bool {
        parameter.table() == self.model.name() || !ModelKind::NAMES.contains(&parameter.table())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::Simulation;

    fn planted(model: ModelKind) -> Simulation {
        let mut settings = Settings { model, ..Settings::default() };
        (settings.lattice.width, settings.lattice.height, settings.plants.cover) = (24, 16, 0.5);
        Simulation::new(settings).unwrap()
    }

    #[test]
    fn every_model_fills_each_layer_that_it_declares() {
        for &model in ModelKind::ALL {
            let simulation = planted(model);
            for layer in simulation.settings().description().layers() {
                let mut row = [f32::NAN; 24];
                simulation.read_row(layer, 3, &mut row);
                assert!(row.iter().all(|value| value.is_finite()), "{model:?}: {}", layer.name());
            }
        }
    }

    #[test]
    fn every_model_does_what_it_says() {
        for &model in ModelKind::ALL {
            let simulation = planted(model);
            let description = simulation.settings().description();
            let are_whole = simulation.layer(Layer::Surface).cells().iter().all(|height| height.fract() == 0.0);
            assert_eq!(are_whole, description.has_whole_heights, "{model:?}");
            assert_eq!(simulation.trace([8.0, 8.0], 3.0, 0).is_some(), description.can_trace, "{model:?}");
        }
    }

    #[test]
    fn the_slab_model_publishes_the_vigour_of_its_plants() {
        let simulation = planted(ModelKind::Slab);
        let vigour = simulation.settings().description().layers().find(|layer| layer.name() == "plant vigour");
        let mut row = [0.0; 24];
        simulation.read_row(vigour.unwrap(), 0, &mut row);
        assert_eq!(row, [0.5; 24]);
    }

    #[test]
    fn a_model_uses_its_own_constants_and_not_another_models() {
        let settings = Settings { model: ModelKind::Continuum, ..Settings::default() };
        let uses = |key| settings.uses(Parameter::named(key).unwrap());
        assert!(uses("continuum.lift") && uses("wind.strength") && uses("model") && !uses("slab.hop_cells"));
        assert!(settings.constants().any(|constant| constant.key == "continuum.lift"));
        assert!(settings.constants().all(|constant| constant.key.starts_with("continuum.")));
    }
}
