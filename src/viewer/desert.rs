//! The running desert as the window sees it, and the fixed timestep that drives it.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::winit::{UpdateMode, WinitSettings};

use super::Quality;
use crate::analysis::Measurements;
use crate::live::{Frame, LiveDesert, Order, Report, Status};
use crate::scenario::Scenario;
use crate::sim::{Edit, Settings, SettingsError};

/// At this speed the desert takes as many steps as it can.
pub(super) const TOP_SPEED: f64 = 1000.0;
const DEFAULT_SPEED: f64 = 40.0;
const TICKS_PER_SECOND: f64 = 60.0;
/// Steps that have not been taken this long after the next frame was due are dropped.
const TIME_BUDGET: Duration = Duration::from_millis(100);
const RATE_PERIOD: Duration = Duration::from_secs(1);
/// When the plots hold this many measurements, every other one is dropped.
const MOST_SAMPLES: usize = 600;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SECOND))
        .insert_resource(Time::<Virtual>::from_max_delta(Duration::from_secs(1)))
        .add_systems(FixedUpdate, advance)
        .add_systems(PreUpdate, (receive, pace_frames));
}

/// What the plots keep of each measurement.
pub(super) struct Sample {
    pub step: u64,
    pub max_height: f64,
    pub bare_fraction: Option<f64>,
    pub plant_cover: Option<f64>,
    pub sand_flux: Option<f64>,
    pub wavelength_cells: Option<f64>,
    pub terminations: usize,
    /// Height and speed of each dune.
    pub dunes: Vec<[f64; 2]>,
}

pub(super) struct Desert {
    live: LiveDesert,
    /// What a restart begins from: the scenario, with the settings that were changed by hand.
    pub scenario: Scenario,
    /// The settings as the controls show them, which may be a frame ahead of the desert.
    pub settings: Settings,
    orders_sent: u64,
    restarted_at_order: u64,
    pub is_playing: bool,
    /// In steps a second.
    pub speed: f64,
    part_step: f64,
    pub achieved_speed: f64,
    rate_since: (Instant, u64),
    pub status: Option<Box<Status>>,
    pub frame: Option<Box<Frame>>,
    pub frames_received: u64,
    pub measurements: Option<Box<Measurements>>,
    pub samples: Vec<Sample>,
    /// Something that went wrong, and when.
    pub notice: Option<(String, Instant)>,
}

impl Desert {
    pub fn start(scenario: Scenario, steps: u64, is_playing: bool) -> std::io::Result<Self> {
        let mut desert = Self {
            live: LiveDesert::spawn()?,
            settings: scenario.settings.clone(),
            scenario,
            orders_sent: 0,
            restarted_at_order: 0,
            is_playing,
            speed: DEFAULT_SPEED,
            part_step: 0.0,
            achieved_speed: 0.0,
            rate_since: (Instant::now(), 0),
            status: None,
            frame: None,
            frames_received: 0,
            measurements: None,
            samples: Vec::new(),
            notice: None,
        };
        desert.restart();
        desert.live.order(Order::Promise { steps });
        desert.live.order(Order::Show);
        Ok(desert)
    }

    pub fn restart(&mut self) {
        self.live.order(Order::Restart(Box::new(self.scenario.clone())));
        self.orders_sent += 1;
        (self.settings, self.restarted_at_order) = (self.scenario.settings.clone(), self.orders_sent);
        (self.measurements, self.samples) = (None, Vec::new());
    }

    /// Restarts with settings that cannot change on the way.
    pub fn restart_with(&mut self, change: impl FnOnce(&mut Settings) -> Result<(), SettingsError>) {
        let mut settings = self.scenario.settings.clone();
        match change(&mut settings).and_then(|()| settings.check()) {
            Ok(()) => {
                self.scenario.settings = settings;
                self.restart();
            }
            Err(error) => self.warn(error),
        }
    }

    pub fn restart_with_seed(&mut self, seed: u64) {
        self.scenario.settings.seed = seed;
        self.restart();
    }

    pub fn open(&mut self, scenario: Scenario) {
        (self.scenario, self.is_playing) = (scenario, true);
        self.restart();
    }

    pub fn edit(&mut self, edit: Edit) {
        match edit.applied_to(&self.settings) {
            Ok(settings) => {
                self.settings = settings;
                self.scenario.adopt(&edit);
                self.live.order(Order::Edit(edit));
                self.orders_sent += 1;
            }
            Err(error) => self.warn(error),
        }
    }

    pub fn warn(&mut self, message: impl ToString) {
        self.notice = Some((message.to_string(), Instant::now()));
    }

    pub fn toggle_playing(&mut self) {
        self.is_playing = !self.is_playing;
        self.live.order(Order::Halt);
    }

    pub fn step_once(&mut self) {
        if self.is_playing {
            self.toggle_playing();
        }
        self.live.order(Order::Promise { steps: 1 });
    }

    pub fn step(&self) -> u64 {
        self.status.as_ref().map_or(0, |status| status.step)
    }

    /// Whether the frame in hand is of an earlier desert, because the new one is still being built.
    pub fn is_building(&self) -> bool {
        self.status.as_ref().is_none_or(|status| status.orders_done < self.restarted_at_order)
    }

    fn take_status(&mut self, status: Box<Status>) {
        if status.orders_done == self.orders_sent {
            self.settings = status.settings.clone();
            // Sand may have blown in or out, and the depth slider shows what is there.
            self.settings.sand.depth = (status.ledger.now / self.settings.lattice.cell_count() as f64).min(1000.0);
        }
        let (settings, ledger) = (&status.settings, status.ledger);
        let (step, from_deg, growth) = (status.step, status.breeze.from_deg, settings.plants.growth);
        debug!(
            step,
            from_deg,
            growth,
            sand = ledger.now,
            balance = ledger.start + ledger.added - ledger.removed,
            "desert"
        );
        self.status = Some(status);
    }

    fn take_measurements(&mut self, measured: Box<Measurements>) {
        if self.samples.len() == MOST_SAMPLES {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
        }
        self.samples.push(Sample {
            step: measured.step,
            max_height: measured.max_height,
            bare_fraction: measured.bare_fraction,
            plant_cover: measured.plant_cover,
            sand_flux: measured.sand_flux,
            wavelength_cells: measured.spectrum.as_ref().map(|spectrum| spectrum.wavelength_cells),
            terminations: measured.crests.terminations.len(),
            dunes: measured
                .dunes
                .iter()
                .filter_map(|dune| Some([dune.height, dune.speed_cells_per_step?]))
                .take(100)
                .collect(),
        });
        debug!(step = measured.step, plant_cover = measured.plant_cover, "measured");
        self.measurements = Some(measured);
    }
}

/// The simulation's clock. Each tick allows the steps that are due, within a time budget; they are taken
/// off this thread, so that the window answers even when one step outlasts a frame.
fn advance(mut desert: NonSendMut<Desert>, tick: Res<Time>, frame: Res<Time<Real>>) {
    if !desert.is_playing {
        return;
    }
    let steps = if desert.speed >= TOP_SPEED {
        u64::MAX
    } else {
        let due = desert.part_step + desert.speed * tick.delta_secs_f64();
        desert.part_step = due.fract();
        due as u64
    };
    if steps > 0 {
        desert.live.order(Order::Allow { steps, budget: frame.delta() + TIME_BUDGET });
    }
}

fn receive(mut desert: NonSendMut<Desert>) {
    for report in desert.live.reports().collect::<Vec<_>>() {
        match report {
            Report::Frame(status, frame) => {
                desert.take_status(status);
                desert.frame = Some(frame);
                desert.frames_received += 1;
                desert.live.order(Order::Show);
            }
            Report::Measured(run, measured) if run == desert.restarted_at_order => desert.take_measurements(measured),
            Report::Measured(..) => {}
            Report::Refused(message) => desert.warn(message),
        }
    }
    // A desert that sends frames seldom is timed from one to the next.
    let ((since, step_then), step) = (desert.rate_since, desert.step());
    if since.elapsed() >= RATE_PERIOD && (step != step_then || since.elapsed() >= 4 * RATE_PERIOD) {
        desert.achieved_speed = step.saturating_sub(step_then) as f64 / since.elapsed().as_secs_f64();
        desert.rate_since = (Instant::now(), step);
    }
}

/// Draws less often when nothing moves, or when drawing would take the processor from the desert.
fn pace_frames(desert: NonSend<Desert>, quality: Res<Quality>, mut settings: ResMut<WinitSettings>) {
    let is_hurrying = desert.status.as_ref().is_some_and(|status| status.promised_steps > 1);
    let wait = |milliseconds| UpdateMode::reactive_low_power(Duration::from_millis(milliseconds));
    let mode = match (desert.is_playing, *quality) {
        (false, _) if is_hurrying => wait(1000),
        (true, Quality::Full) => UpdateMode::Continuous,
        (true, Quality::Light) if desert.speed >= TOP_SPEED => wait(250),
        _ => wait(50),
    };
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
}
