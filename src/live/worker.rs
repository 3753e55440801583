//! The thread that steps the desert: it obeys orders, and shares its time between steps and frames.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::measurer::Measurer;
use super::session::Session;
use super::stage::{Opening, Stage};
use super::{DEFAULT_TIMELINE_MB, Jump, Order, Report, Status};
use crate::analysis::Snapshot;
use crate::sim::Edit;

/// While steps are waiting, a frame is followed by this many times its own cost in stepping.
const STEPPING_PER_FRAME: u32 = 15;
/// But the picture never stands still for longer.
const LONGEST_BETWEEN_FRAMES: Duration = Duration::from_secs(2);
/// Speeds measured over fewer steps are mostly noise.
const FEWEST_STEPS_BETWEEN_MEASUREMENTS: u64 = 10;
/// The last steps of a promise are all blended into its frame, as they would be if they were watched.
const BLENDED_STEPS: u64 = 4;
/// Steps are taken in runs about this long, to spare small lattices the cost of waking threads.
const RUN_TIME: Duration = Duration::from_millis(4);
const IDLE_TIME: Duration = Duration::from_millis(100);

struct Worker {
    outbox: Sender<Report>,
    session: Option<Session>,
    timeline_mb: usize,
    orders_done: u64,
    /// The count of orders at the last restart or jump.
    epoch: u64,
    /// Steps allowed, each with the time at which it lapses.
    allowed: VecDeque<(u64, Instant)>,
    /// From the end of a trial until the watcher has heard of it and halts, no steps are allowed.
    is_held: bool,
    promised_steps: u64,
    step_time: Duration,
    frame_wanted: bool,
    frame_is_stale: bool,
    next_frame: Instant,
    measurer: Measurer,
    /// The step and the order count of the last snapshot.
    measured: Option<(u64, u64)>,
}

pub(super) fn spawn(inbox: Receiver<Order>, outbox: Sender<Report>) -> std::io::Result<()> {
    let worker = Worker {
        measurer: Measurer::spawn(outbox.clone())?,
        outbox,
        session: None,
        timeline_mb: DEFAULT_TIMELINE_MB,
        orders_done: 0,
        epoch: 0,
        allowed: VecDeque::new(),
        is_held: false,
        promised_steps: 0,
        step_time: RUN_TIME,
        frame_wanted: false,
        frame_is_stale: false,
        next_frame: Instant::now(),
        measured: None,
    };
    thread::Builder::new().name("desert".into()).spawn(move || worker.serve(&inbox))?;
    Ok(())
}

/// Whether `next` makes `order` needless, as the next position of a dragged control does.
fn supersedes(next: &Order, order: &Order) -> bool {
    match (next, order) {
        (Order::Restart(_), Order::Restart(_)) | (Order::Cut(_), Order::Cut(_)) => true,
        (Order::Jump(Jump::To(_)), Order::Jump(Jump::To(_))) => true,
        (Order::Edit(Edit::Set(key, _)), Order::Edit(Edit::Set(earlier_key, _))) => key == earlier_key,
        _ => false,
    }
}

impl Worker {
    fn serve(mut self, inbox: &Receiver<Order>) {
        loop {
            let patience = if self.steps_owed() > 0 { Duration::ZERO } else { IDLE_TIME };
            let mut orders: VecDeque<Order> = match inbox.recv_timeout(patience) {
                Ok(order) => std::iter::once(order).chain(inbox.try_iter()).collect(),
                Err(mpsc::RecvTimeoutError::Timeout) => VecDeque::new(),
                Err(mpsc::RecvTimeoutError::Disconnected) => return,
            };
            let was_idle = orders.is_empty() && !patience.is_zero();
            while let Some(order) = orders.pop_front() {
                if order.is_counted() {
                    self.orders_done += 1;
                    (self.frame_is_stale, self.next_frame) = (true, Instant::now());
                }
                if !orders.iter().find(|next| next.is_counted()).is_some_and(|next| supersedes(next, &order)) {
                    self.obey(order);
                }
            }
            // An edit is shown before the next step, which on a large lattice is a long time.
            self.show();
            self.step();
            self.show();
            self.send_snapshots(was_idle);
        }
    }

    fn obey(&mut self, order: Order) {
        match (order, &mut self.session) {
            (Order::Restart(opening), session) => {
                // Freed first, so that two large deserts are never held together.
                let before = session.take().map(|session| session.stage.scenario);
                let difference = opening.difference;
                // A desert that cannot be built gives way to the one before, so that the window is never left without.
                let stage = Stage::open(*opening).inspect_err(|error| self.report_refusal(Err(error))).ok();
                let stage =
                    stage.or_else(|| Stage::open(Opening { scenario: before?, resumed: None, difference }).ok());
                self.session = stage.map(|stage| Session::new(stage, self.timeline_mb << 20));
                (self.epoch, self.measured, self.promised_steps) = (self.orders_done, None, 0);
                self.step_time = RUN_TIME;
            }
            (Order::Allow { steps, budget }, _) if !self.is_held => {
                self.allowed.push_back((steps, Instant::now() + budget))
            }
            (Order::Promise { steps }, _) => self.promised_steps = self.promised_steps.saturating_add(steps),
            (Order::Halt, _) => {
                self.allowed.clear();
                (self.promised_steps, self.is_held) = (0, false);
            }
            (Order::Show, _) => self.frame_wanted = true,
            (Order::LimitTimeline { megabytes }, session) => {
                self.timeline_mb = megabytes;
                session.iter_mut().for_each(|session| session.set_timeline_bytes(megabytes << 20));
            }
            (Order::Allow { .. }, _) | (_, None) => {}
            (Order::Edit(edit), Some(session)) => {
                let edited = session.edit(&edit);
                self.report_refusal(edited);
            }
            (Order::Mark, Some(session)) => session.keep_moment(true),
            (Order::Jump(jump), Some(session)) => {
                session.jump(jump);
                (self.epoch, self.measured) = (self.orders_done, None);
            }
            (Order::Cut(cut), Some(session)) => session.cut(cut),
            (Order::Trial(step), Some(session)) => session.set_trial(step.as_deref()),
            (Order::Lend { field, to }, Some(session)) => session.stage.runs.get(field).map_or((), to),
        }
    }

    fn report_refusal(&self, outcome: Result<(), impl ToString>) {
        if let Err(error) = outcome {
            let _ = self.outbox.send(Report::Refused(error.to_string()));
        }
    }

    fn steps_owed(&mut self) -> u64 {
        let now = Instant::now();
        self.allowed.retain(|&(steps, lapses)| steps > 0 && lapses > now);
        let owed = self.allowed.iter().fold(self.promised_steps, |owed, &(steps, _)| owed.saturating_add(steps));
        if self.session.is_some() { owed } else { 0 }
    }

    fn step(&mut self) {
        let Some(session) = &mut self.session else { return };
        let blends = (1..=BLENDED_STEPS).contains(&self.promised_steps);
        let (owed, most) = match self.allowed.front_mut() {
            _ if blends => (&mut self.promised_steps, 1),
            _ if self.promised_steps > 0 => {
                let most = self.promised_steps - BLENDED_STEPS;
                (&mut self.promised_steps, most)
            }
            Some((steps, _)) => (steps, u64::MAX),
            None => return,
        };
        let fit = (RUN_TIME.as_nanos() / self.step_time.as_nanos().max(1)).max(1) as u64;
        let steps = fit.min(most).min(*owed).min(session.steps_to_next_look());
        if steps == 0 {
            return;
        }
        let started = Instant::now();
        let outcomes = session.advance(steps);
        (self.step_time, self.frame_is_stale) = (started.elapsed() / steps as u32, true);
        *owed -= steps;
        if blends {
            session.observe(false);
        }
        if let Some(outcomes) = outcomes {
            self.allowed.clear();
            self.is_held = true;
            let _ = self.outbox.send(Report::Tried(outcomes));
        }
    }

    fn show(&mut self) {
        let is_busy = self.steps_owed() > 0;
        let Some(session) = &mut self.session else { return };
        if !(self.frame_wanted && self.frame_is_stale) || (is_busy && Instant::now() < self.next_frame) {
            return;
        }
        let started = Instant::now();
        let (frames, ledger) = rayon::scope(|_| (session.paint(), session.stage.first().ledger()));
        let simulation = session.stage.first();
        let status = Status {
            orders_done: self.orders_done,
            step: simulation.steps_taken(),
            scenario: session.stage.scenario.clone(),
            settings: simulation.settings().clone(),
            breeze: simulation.breeze(),
            ledger,
            sources: simulation.sources().to_vec(),
            promised_steps: self.promised_steps,
            timeline: session.span(),
            exposure: session.exposure(),
            is_on_trial: session.is_on_trial(),
        };
        let _ = self.outbox.send(Report::Frames(Box::new(status), frames));
        (self.frame_wanted, self.frame_is_stale) = (false, false);
        self.next_frame = Instant::now() + (started.elapsed() * STEPPING_PER_FRAME).min(LONGEST_BETWEEN_FRAMES);
    }

    fn send_snapshots(&mut self, is_idle: bool) {
        let Some(session) = &self.session else { return };
        let now = (session.step(), self.orders_done);
        let is_due = self
            .measured
            .is_none_or(|then| now.0 >= then.0 + FEWEST_STEPS_BETWEEN_MEASUREMENTS || (is_idle && now != then));
        let snapshots = || session.stage.runs.iter().map(|run| Snapshot::of(run.simulation())).collect();
        if is_due && self.measurer.offer(self.epoch, snapshots) {
            self.measured = Some(now);
        }
    }
}
