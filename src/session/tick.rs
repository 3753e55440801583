//! The session: it carries out commands, takes steps and publishes snapshots, a bounded piece at a time.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::command::{Command, Event};
use super::desert::{Desert, Opening};
use super::difference::Difference;
use super::history::History;
use super::observers::{Cut, StepObservers};
use super::playback::Playback;
use super::snapshot::{FieldSnapshot, SessionSnapshot};
use super::{queue, wind_speed};
use crate::panic::Panic;
use crate::scenario::ScenarioError;
use crate::sim::{Edit, Settings, Value, Wind};

/// A tick takes about this many steps times cells, which is a few milliseconds, but always one whole step.
const CELL_STEPS_PER_TICK: f64 = 524_288.0;
const MAX_STEPS_PER_TICK: f64 = 64.0;
/// While steps are waiting, copies of the desert are this far apart. Copying then takes a few hundredths of the time.
const COPY_INTERVAL_PER_KILOBYTE: Duration = Duration::from_micros(25);
const COPY_INTERVALS: [Duration; 2] = [Duration::from_millis(15), Duration::from_secs(2)];

pub(crate) struct Session {
    commands: VecDeque<Command>,
    events: Vec<Event>,
    history: History,
    observers: StepObservers,
    playback: Playback,
    /// The speed that the wind last had or was given. Below the threshold, a strength of 0 is all that older rules keep.
    last_speed_m_s: f64,
    is_building: bool,
    /// Whether anything has changed since the last snapshot.
    is_stale: bool,
    /// After a tick of commands the steps have a turn, so that a long drag cannot stop them.
    steps_before_next_commands: bool,
    next_copy: Duration,
    #[cfg(test)]
    panic_at_step: Option<u64>,
}

impl Session {
    /// Paused, with the default cap on its timeline.
    pub fn new(opening: Opening) -> Result<Self, ScenarioError> {
        let desert = Desert::open(opening)?;
        let (mut observers, cut) = (StepObservers::new(&desert), desert.saved_cut());
        let history = History::new(desert);
        observers.set_cut(cut, &history);
        Ok(Self {
            commands: VecDeque::new(),
            events: Vec::new(),
            observers,
            history,
            playback: Playback::default(),
            last_speed_m_s: 0.0,
            is_building: false,
            is_stale: false,
            steps_before_next_commands: false,
            next_copy: Duration::ZERO,
            #[cfg(test)]
            panic_at_step: None,
        })
    }

    /// Queues `command` for a later tick.
    pub fn send(&mut self, command: Command) {
        self.commands.push_back(command);
    }

    /// Whether a tick would do anything.
    pub fn has_work(&self) -> bool {
        !self.commands.is_empty() || self.can_step() || self.is_stale
    }

    /// Carries out the queued commands, or else takes a few steps. `now` counts from any fixed moment.
    ///
    /// Time decides only how many of the steps of `Command::RunWithin` are taken, and which moments are copied.
    pub fn tick(&mut self, now: Duration) -> Vec<Event> {
        if let Err(panic) = Panic::catch(|| self.work(now)) {
            self.roll_back();
            self.events.push(Event::Panicked(panic));
        }
        std::mem::take(&mut self.events)
    }

    pub fn snapshot(&mut self) -> Arc<SessionSnapshot> {
        let desert = self.history.shared_copy();
        Arc::new(SessionSnapshot {
            fields: FieldSnapshot::all_of(&desert, self.history.revision()),
            is_playing: self.playback.is_playing(),
            is_building: self.is_building,
            is_behind: self.can_step(),
            required_steps: self.playback.required_steps(),
            wind_speed_m_s: self.wind_speed_m_s(),
            timeline: self.history.timeline_status(),
            cross_section: self.observers.cross_section(&desert),
            profiles: self.observers.profiles(&desert),
            past: self.history.shared_past(),
        })
    }

    fn work(&mut self, now: Duration) {
        self.playback.drop_overdue(now);
        let steps_go_first = std::mem::take(&mut self.steps_before_next_commands) && self.can_step();
        // An edit is published before the next step, which on a large lattice lasts a long time.
        if !steps_go_first && self.carry_out_commands(now) {
            self.steps_before_next_commands = true;
            return self.publish(now);
        }
        let is_copy_due = now >= self.next_copy;
        if self.can_step() {
            self.take_steps(is_copy_due);
        }
        if self.is_stale && (is_copy_due || !self.can_step()) {
            if self.history.steps_to_next_moment() == 0 {
                self.history.keep_moment(false);
            }
            self.publish(now);
        }
    }

    fn publish(&mut self, now: Duration) {
        self.is_stale = false;
        let snapshot = self.snapshot();
        self.events.push(Event::Snapshot(snapshot));
        let interval = COPY_INTERVAL_PER_KILOBYTE.mul_f64(self.history.desert().copy_bytes() as f64 / 1000.0);
        self.next_copy = now + interval.clamp(COPY_INTERVALS[0], COPY_INTERVALS[1]);
    }

    fn can_step(&self) -> bool {
        self.playback.has_steps() && !self.history.is_dragging_sand() && !self.is_building
    }

    fn take_steps(&mut self, is_copy_due: bool) {
        let desert = self.history.desert();
        self.observers.discard_future(desert);
        let mut limit = (CELL_STEPS_PER_TICK / desert.cell_steps()).clamp(1.0, MAX_STEPS_PER_TICK) as u64;
        if is_copy_due {
            limit = limit.min(self.history.steps_to_next_moment().max(1));
        }
        self.history.advance(self.playback.take_steps(limit.min(self.observers.steps_to_next(desert))));
        #[cfg(test)]
        if let Some(step) = self.panic_at_step.take_if(|step| self.history.desert().step() >= *step) {
            panic!("a planted fault at step {step}");
        }
        self.is_stale = true;
        if let Some(outcomes) = self.observers.after_steps(self.history.desert()) {
            self.playback.set_playing(false);
            self.events.push(Event::LessonMeasured(outcomes));
        }
    }

    /// Returns whether there is something new to show.
    fn carry_out_commands(&mut self, now: Duration) -> bool {
        let mut is_changed = false;
        while let Some(command) = queue::pop(&mut self.commands) {
            if self.would_change_nothing(&command) {
                is_changed |= std::mem::take(&mut self.is_building);
                continue;
            }
            // Building a large desert takes seconds, so it is announced in one tick and done in the next.
            if matches!(command, Command::Open(_) | Command::Restart(_)) && !self.is_building {
                self.commands.push_front(command);
                self.is_building = true;
                return true;
            }
            self.is_building = false;
            is_changed |= !matches!(command, Command::RunWithin { .. });
            if let Err(error) = self.carry_out(command, now) {
                self.events.push(Event::Refused(error));
            }
        }
        is_changed
    }

    /// Menus send even their current entry, since the snapshot that they go by may be late.
    fn would_change_nothing(&self, command: &Command) -> bool {
        match command {
            Command::Restart(change) => self.history.desert().has_already(change),
            Command::KeepField(field) => self.history.desert().runs.len() <= (*field).max(1),
            Command::Edit(Edit::Set(key, value @ Value::Choice(_))) => self.history.desert().has_value(key, value),
            Command::Edit(Edit::Rules(model)) => self.history.desert().first().settings().model == *model,
            _ => false,
        }
    }

    fn carry_out(&mut self, command: Command, now: Duration) -> Result<(), ScenarioError> {
        match command {
            Command::Open(opening) => {
                let desert = Desert::open(*opening)?;
                let cut = desert.saved_cut();
                self.replace_desert(desert, cut);
            }
            Command::Restart(change) => {
                let desert = self.history.desert().restarted(change)?;
                let [old, new] = [self.history.desert(), &desert].map(|desert| &desert.first().settings().lattice);
                let cut = self.observers.cut().filter(|_| (old.width, old.height) == (new.width, new.height));
                self.replace_desert(desert, cut);
            }
            Command::KeepField(field) => self.keep_field(field),
            Command::Edit(edit @ Edit::Rules(_)) => self.keeping_wind_speed(&edit)?,
            Command::Edit(edit) => self.edit(&edit)?,
            Command::SetWindSpeed { m_s } => self.set_wind_speed(m_s, wind_speed::at)?,
            Command::SetGrain { mm } => self.keeping_wind_speed(&Edit::number("sand.grain_mm", mm))?,
            Command::ChangeWind(change) => {
                let simulation = self.history.desert().first();
                let wind = change.applied_to(simulation.settings(), simulation.steps_taken());
                if wind != simulation.settings().wind {
                    self.edit(&Edit::Wind(wind))?;
                }
            }
            Command::EndGesture => self.end_gesture(),
            Command::Jump(jump) => {
                if self.history.jump(jump) {
                    self.after_jump(self.observers.cut());
                }
            }
            Command::SetTimelineCap { megabytes } => self.history.set_timeline_cap(megabytes << 20),
            Command::SetCut(cut) if cut == self.observers.cut() => {}
            Command::SetCut(cut) => self.observers.set_cut(cut, &self.history),
            Command::RunLessonStep(step) => {
                self.observers.begin_lesson_step(&step, self.history.desert());
                self.playback.set_playing(true);
            }
            Command::CancelLessonStep => _ = self.observers.cancel_lesson_step(),
            Command::SetPlaying(is_playing) => self.playback.set_playing(is_playing),
            Command::TogglePlaying => self.playback.set_playing(!self.playback.is_playing()),
            Command::StepOnce => {
                if self.playback.is_playing() {
                    self.playback.set_playing(false);
                }
                self.playback.add_required_steps(1);
            }
            Command::RunSteps(steps) => self.playback.add_required_steps(steps),
            Command::RunWithin { steps, time_limit } => {
                self.playback.add_timed_steps(steps, now.saturating_add(time_limit))
            }
            #[cfg(test)]
            Command::PanicAtStep(step) => self.panic_at_step = Some(step),
        }
        Ok(())
    }

    fn wind_speed_m_s(&self) -> Option<f64> {
        let settings = self.history.desert().first().settings();
        let is_remembered = settings.wind.strength == 0.0 && self.last_speed_m_s <= settings.transport().threshold_m_s;
        wind_speed::of(settings).map(|speed_m_s| if is_remembered { self.last_speed_m_s } else { speed_m_s })
    }

    fn set_wind_speed(&mut self, speed_m_s: f64, wind: fn(&Settings, f64) -> Wind) -> Result<(), ScenarioError> {
        let settings = self.history.desert().first().settings();
        let edits = wind_speed::edits(&settings.wind, &wind(settings, speed_m_s));
        self.last_speed_m_s = speed_m_s.max(0.0);
        edits.iter().try_for_each(|edit| self.edit(edit))
    }

    /// Makes an edit after which the wind's speed has to be stated in another way.
    fn keeping_wind_speed(&mut self, edit: &Edit) -> Result<(), ScenarioError> {
        let before = self.wind_speed_m_s();
        self.edit(edit)?;
        let has_moved = |speed_m_s: &f64| self.wind_speed_m_s().is_some_and(|now| (now - speed_m_s).abs() > 1e-9);
        let is_grain = matches!(edit, Edit::Set(..));
        match before.filter(|speed_m_s| is_grain || has_moved(speed_m_s)) {
            Some(speed_m_s) => self.set_wind_speed(speed_m_s, wind_speed::restated),
            None => Ok(()),
        }
    }

    /// Sand that is put there by hand gets a bed of its own, so the strata are recorded before and after it.
    fn edit(&mut self, edit: &Edit) -> Result<(), ScenarioError> {
        self.record_bed_for(edit);
        self.history.edit(edit)?;
        self.observers.discard_future(self.history.desert());
        self.record_bed_for(edit);
        Ok(())
    }

    fn record_bed_for(&mut self, edit: &Edit) {
        if edit.changes_field() && !self.history.is_dragging_sand() {
            self.observers.record_bed(self.history.desert());
        }
    }

    fn end_gesture(&mut self) {
        if self.history.is_dragging_sand() {
            self.observers.record_bed(self.history.desert());
        }
        self.history.end_gesture();
    }

    fn replace_desert(&mut self, desert: Desert, cut: Option<Cut>) {
        self.interrupt_lesson();
        self.playback.set_playing(self.playback.is_playing());
        self.history.restart(desert);
        self.observers = StepObservers::new(self.history.desert());
        self.observers.set_cut(cut, &self.history);
    }

    fn keep_field(&mut self, field: usize) {
        self.end_gesture();
        if field > 0 {
            self.interrupt_lesson();
            if let Some(Difference::WindSpeed { m_s }) = self.history.desert().difference {
                self.last_speed_m_s = m_s;
            }
        }
        self.history.keep_field(field);
        self.observers.keep_field(field, &self.history);
    }

    /// Pauses, since the first step from the past would discard what came after it.
    fn after_jump(&mut self, cut: Option<Cut>) {
        self.interrupt_lesson();
        self.playback.set_playing(false);
        self.observers.set_cut(cut, &self.history);
    }

    fn interrupt_lesson(&mut self) {
        if self.observers.cancel_lesson_step() {
            self.events.push(Event::LessonInterrupted);
        }
    }

    /// The cut is closed too, since it may have been the cause.
    fn roll_back(&mut self) {
        self.history.roll_back();
        self.after_jump(None);
        self.is_building = false;
        if let Ok(snapshot) = Panic::catch(|| self.snapshot()) {
            self.events.push(Event::Snapshot(snapshot));
        }
        self.is_stale = false;
    }
}
