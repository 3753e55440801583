//! The span and the unit in which a slider shows a value, where those depend on the desert.

use super::format::{TimeUnit, length_unit, round_below, suffix};
use crate::session::work_per_step;
use crate::sim::parameters::{Parameter, SliderSpan, to_figures};
use crate::sim::{Settings, Transport};

/// The depth slider's end under physical rules. Sand this deep has no bare ground between its ridges.
const MAX_PHYSICAL_DEPTH_CELLS: f64 = 5.0;
const BARREN_INFLOW_TRAVEL: f64 = 0.2;
/// The wind slider's end, as a multiple of the threshold of ordinary sand: 16 m/s on Earth.
const MAX_SPEED_PER_THRESHOLD: f64 = 3.43;

#[derive(Clone, Copy)]
pub(in crate::viewer) struct Gauge {
    /// In the unit that is shown.
    pub span: SliderSpan,
    pub unit: &'static str,
    /// The value that is shown as 1.
    pub unit_value: f64,
}

/// From 0 to `max`, in some hundreds of steps.
fn span_to(max: f64) -> SliderSpan {
    SliderSpan::new(0.0, max, (2.0 - max.log10().floor()).max(0.0) as usize)
}

impl Gauge {
    /// `None` for a choice, and for an inflow where the wind can carry nothing.
    pub fn of(parameter: &Parameter, settings: &Settings) -> Option<Self> {
        let (model, span) = (settings.description(), parameter.slider_span()?);
        let plain = Self { span, unit: parameter.short_unit(&model), unit_value: 1.0 };
        let percent = |span, whole: f64| Self { span, unit: "%", unit_value: whole / 100.0 };
        Some(match parameter.key {
            "sand.depth" => {
                let height_unit_m = settings.height_unit_m();
                let (max_m, power) = if model.is_physical {
                    ((MAX_PHYSICAL_DEPTH_CELLS * settings.lattice.cell_m).min(parameter.range()?.max), 2.5)
                } else {
                    (span.max * height_unit_m, span.power)
                };
                let (unit, unit_m) = length_unit(max_m.min(1.0));
                let span = SliderSpan { max: max_m / unit_m, ..span_to(max_m / unit_m / 2.0) }.curved(power);
                Self { span, unit, unit_value: unit_m / height_unit_m }
            }
            // Its real unit differs from model to model, so it is shown as a score.
            "plants.growth" => Self { span: SliderSpan::new(0.0, 10.0, 1), unit: "of 10", unit_value: span.max / 10.0 },
            "sand.inflow" => {
                let full = Some(settings.full_inflow()).filter(|full| full.is_normal())?;
                let [least, most] = model.useful_inflow_shares;
                // Shares that are too small to make dunes get only the first part of the travel.
                let power = if least > 0.0 { (least / most).ln() / BARREN_INFLOW_TRAVEL.ln() } else { 1.0 };
                percent(SliderSpan::new(0.0, (100.0 * most).round(), 0).curved(power), full)
            }
            "wind.share_of_year" => percent(SliderSpan::new(1.0, 100.0, 0), 1.0),
            "wind.turn_deg_per_step" if model.is_physical => {
                let max = span.max * work_per_step(&model);
                Self { span: SliderSpan::new(-max, max, span.decimals + 1), unit: "°/step", ..plain }
            }
            "wind.turn_deg_per_step" => Self { unit: "°/step", ..plain },
            _ => plain,
        })
    }

    /// Its end goes by the world and not by the grain, so that a change of grain is seen to move the threshold.
    pub fn wind_speed(settings: &Settings) -> Self {
        let ordinary = Transport::new(settings.world, Settings::default().sand.grain_mm).threshold_m_s;
        let max = (MAX_SPEED_PER_THRESHOLD * ordinary).max(1.5 * settings.transport().threshold_m_s);
        let round = f64::from(round_below(max as f32 / 10.0));
        Self { span: span_to((max / round).round() * round), unit: "m/s", unit_value: 1.0 }
    }

    /// For a length of time in the unit of the seasons. It spans `steps` of the slab model, or as much work under other
    /// rules.
    pub fn season_length(settings: &Settings, [min_steps, max_steps]: [f64; 2]) -> Self {
        let max_steps = max_steps / work_per_step(&settings.description());
        if !settings.wind.has_seasons_in_years() {
            return Self { span: SliderSpan::new(min_steps, max_steps, 0).curved(2.0), unit: "steps", unit_value: 1.0 };
        }
        let max_years = Some(max_steps * settings.step_years()).filter(|years| years.is_finite()).unwrap_or(2.0);
        let TimeUnit { symbol, years, .. } = TimeUnit::within(max_years);
        let span = span_to(max_years / years);
        let min = 10_f64.powi(-(span.decimals as i32));
        Self { span: SliderSpan { min, ..span }.curved(2.0), unit: symbol, unit_value: years }
    }

    /// For a tooltip: the scenario's key for `parameter`, and how its numbers differ from this gauge's.
    pub fn scenario_note(&self, parameter: &Parameter, settings: &Settings) -> String {
        let key = format!("In a scenario this is {}.", parameter.key);
        if self.unit_value == 1.0 {
            return key;
        }
        let unit = if parameter.unit == "slabs" { settings.description().height_unit } else { "" };
        format!("{key} 1{} here is {}{} there.", suffix(self.unit), to_figures(self.unit_value, 3), suffix(unit))
    }

    pub fn write(&self, value: f64) -> String {
        format!("{:.*}{}", self.span.decimals, value / self.unit_value, suffix(self.unit))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn depth_is_a_true_length_under_all_rules() {
        let depth = Parameter::named("sand.depth").unwrap();
        for (model, cell_m, written) in [
            ("slab", 1.0, "1.00 m"),
            ("slab", 0.003, "0.30 cm"),
            ("continuum", 4.0, "2.0 m"),
            ("saltation", 2.0, "3.00 m"),
        ] {
            let changes = [format!("model={model}"), format!("lattice.cell_m={cell_m}")];
            let settings = Scenario::default().with(changes).unwrap().settings;
            let gauge = Gauge::of(depth, &settings).unwrap();
            assert_eq!(gauge.write(3.0), written, "{model}");
        }
        let settings = Settings::default();
        let note = Gauge::of(depth, &settings).unwrap().scenario_note(depth, &settings);
        assert_eq!(note, "In a scenario this is sand.depth. 1 m here is 3 slabs there.");
    }
}
