//! The running desert as the window sees it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::log::debug;

use super::job::{Job, Reply};
use super::notices::Notices;
use super::samples::{self, Sample};
use crate::analysis::Measurements;
use crate::lessons::{Outcome, Step};
use crate::live::{Cut, Difference, Frame, Jump, LiveDesert, Opening, Order, Report, Span, Status};
use crate::scenario::{Run, Scenario};
use crate::sim::parameters::MAX_DEPTH;
use crate::sim::{Edit, Settings, SettingsError};

/// At this speed the desert takes as many steps as it can.
pub(super) const TOP_SPEED: f64 = 1000.0;
const DEFAULT_SPEED: f64 = 40.0;
const RATE_PERIOD: Duration = Duration::from_secs(1);

pub(super) struct Desert {
    live: LiveDesert,
    /// What a restart begins from: the scenario, with the settings that were changed by hand.
    pub scenario: Arc<Scenario>,
    /// The settings as the controls show them, which may be a frame ahead of the desert.
    pub settings: Settings,
    /// How a second field differs from the first, if there is one.
    pub difference: Option<Difference>,
    pub cut: Option<Cut>,
    orders_sent: u64,
    pub restarted_at_order: u64,
    /// The count of orders at the last restart or jump. Earlier measurements are of another time.
    epoch: u64,
    /// Restarts, jumps and edits so far.
    pub changes: u64,
    /// Edits belong to one gesture, and are undone together, until it is ended.
    is_in_gesture: bool,
    pub is_playing: bool,
    /// In steps a second.
    pub speed: f64,
    part_step: f64,
    pub achieved_speed: f64,
    rate_since: (Instant, u64),
    pub status: Option<Box<Status>>,
    /// One for each field, as are the measurements.
    pub frames: Vec<Arc<Frame>>,
    pub frames_received: u64,
    pub measurements: Vec<Measurements>,
    pub samples: Vec<Sample>,
    /// What a lesson's trial has just found.
    pub outcomes: Option<Vec<Outcome>>,
    pub notices: Notices,
}

impl Desert {
    pub fn start(opening: Opening, steps: u64, is_playing: bool) -> std::io::Result<Self> {
        let mut desert = Self {
            live: LiveDesert::spawn()?,
            scenario: opening.scenario.clone(),
            settings: opening.scenario.settings.clone(),
            difference: None,
            cut: None,
            orders_sent: 0,
            restarted_at_order: 0,
            epoch: 0,
            changes: 0,
            is_in_gesture: false,
            is_playing,
            speed: DEFAULT_SPEED,
            part_step: 0.0,
            achieved_speed: 0.0,
            rate_since: (Instant::now(), 0),
            status: None,
            frames: Vec::new(),
            frames_received: 0,
            measurements: Vec::new(),
            samples: Vec::new(),
            outcomes: None,
            notices: Notices::default(),
        };
        desert.open(opening);
        desert.order(Order::Promise { steps });
        desert.order(Order::Show);
        Ok(desert)
    }

    pub fn order(&mut self, order: Order) {
        self.orders_sent += u64::from(order.is_counted());
        self.changes += u64::from(matches!(order, Order::Restart(_) | Order::Jump(_) | Order::Edit(_)));
        self.live.order(order);
    }

    /// Starts on another desert, with no cut through it.
    pub fn open(&mut self, opening: Opening) {
        (self.scenario, self.difference, self.cut) = (opening.scenario.clone(), opening.difference, None);
        let resumed = opening.resumed.as_ref().map(|run| run.simulation().settings());
        self.settings = resumed.unwrap_or(&self.scenario.settings).clone();
        self.order(Order::Restart(Box::new(opening)));
        (self.restarted_at_order, self.epoch) = (self.orders_sent, self.orders_sent);
        (self.measurements, self.samples, self.outcomes) = (Vec::new(), Vec::new(), None);
    }

    pub fn restart(&mut self) {
        let (before, after) = (&self.settings.lattice, &self.scenario.settings.lattice);
        let is_same_size = (before.width, before.height) == (after.width, after.height);
        let cut = self.cut.filter(|cut| is_same_size && (cut.field == 0 || self.difference.is_some()));
        self.open(Opening { scenario: self.scenario.clone(), resumed: None, difference: self.difference });
        self.set_cut(cut);
    }

    /// Restarts with settings that cannot change on the way.
    pub fn restart_with(&mut self, change: impl FnOnce(&mut Settings) -> Result<(), SettingsError>) {
        let mut scenario = Scenario::clone(&self.scenario);
        match change(&mut scenario.settings).and_then(|()| scenario.check()) {
            Ok(()) => {
                // One model's constant makes no difference to the other.
                let (old, new) = (self.scenario.settings.model, scenario.settings.model);
                self.difference.take_if(|difference| old != new && difference.key.starts_with(old.name()));
                self.scenario = Arc::new(scenario);
                self.restart();
            }
            Err(error) => self.notices.warn(error),
        }
    }

    pub fn restart_with_seed(&mut self, seed: u64) {
        Arc::make_mut(&mut self.scenario).settings.seed = seed;
        self.restart();
    }

    /// Restarts beside a second field, or alone again.
    pub fn compare(&mut self, difference: Option<Difference>) {
        match difference.map(|difference| difference.edit().applied_to(&self.scenario.settings)) {
            Some(Err(error)) => self.notices.warn(error),
            _ => {
                self.difference = difference;
                self.restart();
            }
        }
    }

    pub fn edit(&mut self, edit: Edit) {
        match edit.applied_to(&self.settings) {
            Ok(settings) => {
                self.settings = settings;
                Arc::make_mut(&mut self.scenario).adopt(&edit);
                if !std::mem::replace(&mut self.is_in_gesture, true) {
                    self.order(Order::Mark);
                }
                self.order(Order::Edit(edit));
            }
            Err(error) => self.notices.warn(error),
        }
    }

    pub fn end_gesture(&mut self) {
        self.is_in_gesture = false;
    }

    /// Pauses too, since the first step from the past wipes out what came after it.
    pub fn jump(&mut self, jump: Jump) {
        self.set_playing(false);
        self.order(Order::Jump(jump));
        (self.epoch, self.measurements) = (self.orders_sent, Vec::new());
    }

    pub fn set_cut(&mut self, cut: Option<Cut>) {
        if std::mem::replace(&mut self.cut, cut) != cut {
            self.order(Order::Cut(cut));
        }
    }

    pub fn begin_trial(&mut self, step: &Step) {
        self.outcomes = None;
        self.order(Order::Trial(Some(Box::new(step.clone()))));
        self.set_playing(true);
    }

    /// Has `read` answer from a field as it is after all orders so far. The desert waits meanwhile.
    pub fn ask<T: Send + 'static>(
        &mut self,
        field: usize,
        read: impl FnOnce(&Run, Reply<T>) + Send + 'static,
    ) -> Job<T> {
        let (job, reply) = Job::pending();
        self.order(Order::Lend { field, to: Box::new(move |run| read(run, reply)) });
        job
    }

    /// Does slow work on a copy of the first field, while the desert goes on.
    pub fn on_copy<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Run) -> Result<T, String> + Send + 'static,
    ) -> Job<T> {
        self.ask(0, |run, reply| {
            let copy = run.clone();
            reply.send_later(move || work(&copy));
        })
    }

    pub fn set_playing(&mut self, is_playing: bool) {
        self.is_playing = is_playing;
        self.order(Order::Halt);
    }

    pub fn step_once(&mut self) {
        if self.is_playing {
            self.set_playing(false);
        }
        self.order(Order::Promise { steps: 1 });
    }

    /// Allows the steps that fall due in `tick`. Those not taken within `budget` are dropped.
    pub fn allow_steps(&mut self, tick: Duration, budget: Duration) {
        let due = self.part_step + self.speed * tick.as_secs_f64();
        self.part_step = due.fract();
        let steps = if self.speed >= TOP_SPEED { u64::MAX } else { due as u64 };
        if self.is_playing && steps > 0 {
            self.order(Order::Allow { steps, budget });
        }
    }

    pub fn step(&self) -> u64 {
        self.status.as_ref().map_or(0, |status| status.step)
    }

    pub fn span(&self) -> Span {
        self.status.as_ref().map(|status| status.timeline).unwrap_or_default()
    }

    /// The status, once it takes in every order that was sent.
    pub fn settled_status(&self) -> Option<&Status> {
        self.status.as_deref().filter(|status| status.orders_done == self.orders_sent)
    }

    /// Whether the frame in hand is of an earlier desert, because the new one is still being built.
    pub fn is_building(&self) -> bool {
        self.status.as_ref().is_none_or(|status| status.orders_done < self.restarted_at_order)
    }

    pub fn receive(&mut self) {
        self.notices.collect();
        for report in self.live.reports().collect::<Vec<_>>() {
            match report {
                Report::Frames(status, frames) => {
                    self.take_status(status);
                    self.frames = frames.into_iter().map(Arc::new).collect();
                    self.frames_received += 1;
                    self.order(Order::Show);
                }
                Report::Measured(epoch, measured) if epoch == self.epoch => {
                    samples::add(&mut self.samples, &measured[0]);
                    debug!(step = measured[0].step, plant_cover = measured[0].plant_cover, "measured");
                    self.measurements = measured;
                }
                Report::Measured(..) => {}
                Report::Tried(outcomes) => {
                    self.outcomes = Some(outcomes);
                    self.set_playing(false);
                }
                Report::Refused(message) => self.notices.warn(message),
            }
        }
        // A desert that sends frames seldom is timed from one to the next.
        let ((since, step_then), step) = (self.rate_since, self.step());
        if since.elapsed() >= RATE_PERIOD && (step != step_then || since.elapsed() >= 4 * RATE_PERIOD) {
            self.achieved_speed = step.saturating_sub(step_then) as f64 / since.elapsed().as_secs_f64();
            self.rate_since = (Instant::now(), step);
        }
    }

    fn take_status(&mut self, status: Box<Status>) {
        if status.orders_done == self.orders_sent {
            (self.settings, self.scenario) = (status.settings.clone(), status.scenario.clone());
            // Sand may have blown in or out, and the depth slider shows what is there.
            self.settings.sand.depth = (status.ledger.now / self.settings.lattice.cell_count() as f64).min(MAX_DEPTH);
        }
        let (ledger, step, from_deg) = (status.ledger, status.step, status.breeze.from_deg);
        let (growth, balance) = (status.settings.plants.growth, ledger.start + ledger.added - ledger.removed);
        debug!(step, from_deg, growth, sand = ledger.now, balance, timeline_bytes = status.timeline.bytes, "desert");
        self.status = Some(status);
    }
}
