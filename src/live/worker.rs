//! The thread that steps the desert, and the one that measures it.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::frame::Painter;
use super::{Order, Report, Status};
use crate::analysis::{Snapshot, Tracker};
use crate::scenario::Run;
use crate::sim::Edit;

/// While steps are waiting, a frame is followed by this many times its own cost in stepping.
const STEPPING_PER_FRAME: u32 = 15;
/// But the picture never stands still for longer.
const LONGEST_BETWEEN_FRAMES: Duration = Duration::from_secs(2);
/// The same two limits for measuring, which runs beside the stepping.
const REST_PER_MEASUREMENT: u32 = 12;
const SHORTEST_BETWEEN_MEASUREMENTS: Duration = Duration::from_millis(250);
/// Speeds measured over fewer steps are mostly noise.
const FEWEST_STEPS_BETWEEN_MEASUREMENTS: u64 = 10;
/// The last steps of a promise are all blended into its frame, as they would be if they were watched.
const BLENDED_STEPS: u64 = 4;
/// Steps are taken in runs about this long, to spare small lattices the cost of waking threads.
const RUN_TIME: Duration = Duration::from_millis(4);
const IDLE_TIME: Duration = Duration::from_millis(100);

struct Worker {
    outbox: Sender<Report>,
    desert: Option<(Run, Painter)>,
    orders_done: u64,
    restarted_at_order: u64,
    /// Steps allowed, each with the time at which it lapses.
    allowed: VecDeque<(u64, Instant)>,
    promised_steps: u64,
    step_time: Duration,
    frame_wanted: bool,
    frame_is_stale: bool,
    next_frame: Instant,
    measurer: Sender<(u64, Snapshot)>,
    measurer_is_free: Arc<AtomicBool>,
    /// The step and the order count of the last snapshot.
    measured: Option<(u64, u64)>,
}

pub(super) fn spawn(inbox: Receiver<Order>, outbox: Sender<Report>) -> std::io::Result<()> {
    let (measurer, snapshots) = mpsc::channel();
    let measurer_is_free = Arc::new(AtomicBool::new(true));
    let (results, is_free) = (outbox.clone(), measurer_is_free.clone());
    thread::Builder::new().name("measure".into()).spawn(move || measure(&snapshots, &results, &is_free))?;
    let worker = Worker {
        outbox,
        desert: None,
        orders_done: 0,
        restarted_at_order: 0,
        allowed: VecDeque::new(),
        promised_steps: 0,
        step_time: RUN_TIME,
        frame_wanted: false,
        frame_is_stale: false,
        next_frame: Instant::now(),
        measurer,
        measurer_is_free,
        measured: None,
    };
    thread::Builder::new().name("desert".into()).spawn(move || worker.serve(&inbox))?;
    Ok(())
}

fn measure(snapshots: &Receiver<(u64, Snapshot)>, results: &Sender<Report>, is_free: &AtomicBool) {
    let (mut tracker, mut tracked_run) = (Tracker::default(), 0);
    for (run, snapshot) in snapshots {
        if run != tracked_run {
            (tracker, tracked_run) = (Tracker::default(), run);
        }
        let started = Instant::now();
        let _ = results.send(Report::Measured(run, Box::new(tracker.measure(&snapshot))));
        thread::sleep((started.elapsed() * REST_PER_MEASUREMENT).max(SHORTEST_BETWEEN_MEASUREMENTS));
        is_free.store(true, Ordering::Release);
    }
}

/// Whether `later` undoes all that `earlier` did, as the next position of a dragged slider does.
fn supersedes(later: &Order, earlier: &Order) -> bool {
    match (later, earlier) {
        (Order::Restart(_), Order::Restart(_) | Order::Edit(_)) => true,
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
                if orders.iter().any(|later| supersedes(later, &order)) {
                    self.orders_done += 1;
                } else {
                    self.obey(order);
                }
            }
            // An edit is shown before the next step, which on a large lattice is a long time.
            self.show();
            self.step();
            self.show();
            self.send_snapshot(was_idle);
        }
    }

    fn obey(&mut self, order: Order) {
        match order {
            Order::Restart(scenario) => {
                // Freed first, so that two large deserts are never held together.
                self.desert = None;
                let started = scenario.start().map(|run| self.desert = Some((run, Painter::new(&scenario.settings))));
                self.finish_order(started);
                (self.restarted_at_order, self.measured, self.promised_steps) = (self.orders_done, None, 0);
                self.step_time = RUN_TIME;
            }
            Order::Edit(edit) => {
                let edited = self.desert.as_mut().map_or(Ok(()), |(run, painter)| {
                    let before = run.simulation().ledger();
                    run.edit(&edit).map(|()| painter.observe(run.simulation(), run.simulation().ledger() != before))
                });
                self.finish_order(edited);
            }
            Order::Allow { steps, budget } => self.allowed.push_back((steps, Instant::now() + budget)),
            Order::Promise { steps } => self.promised_steps = self.promised_steps.saturating_add(steps),
            Order::Halt => {
                self.allowed.clear();
                (self.promised_steps, self.frame_is_stale) = (0, true);
            }
            Order::Show => self.frame_wanted = true,
        }
    }

    fn finish_order(&mut self, outcome: Result<(), impl ToString>) {
        if let Err(error) = outcome {
            let _ = self.outbox.send(Report::Refused(error.to_string()));
        }
        self.orders_done += 1;
        (self.frame_is_stale, self.next_frame) = (true, Instant::now());
    }

    fn steps_owed(&mut self) -> u64 {
        let now = Instant::now();
        self.allowed.retain(|&(steps, lapses)| steps > 0 && lapses > now);
        let owed = self.allowed.iter().fold(self.promised_steps, |owed, &(steps, _)| owed.saturating_add(steps));
        if self.desert.is_some() { owed } else { 0 }
    }

    fn step(&mut self) {
        let Some((run, painter)) = &mut self.desert else { return };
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
        let steps = fit.min(most).min(*owed).min(painter.steps_to_next_profile(run.simulation()));
        if steps == 0 {
            return;
        }
        let started = Instant::now();
        run.advance(steps);
        (self.step_time, self.frame_is_stale) = (started.elapsed() / steps as u32, true);
        *owed -= steps;
        painter.record_profile(run.simulation());
        if blends {
            painter.observe(run.simulation(), false);
        }
    }

    fn show(&mut self) {
        let is_busy = self.steps_owed() > 0;
        let Some((run, painter)) = &mut self.desert else { return };
        if !(self.frame_wanted && self.frame_is_stale) || (is_busy && Instant::now() < self.next_frame) {
            return;
        }
        let (started, simulation) = (Instant::now(), run.simulation());
        let (frame, ledger) = rayon::scope(|_| (painter.paint(simulation), simulation.ledger()));
        let status = Status {
            orders_done: self.orders_done,
            step: simulation.steps_taken(),
            settings: simulation.settings().clone(),
            breeze: simulation.breeze(),
            ledger,
            promised_steps: self.promised_steps,
        };
        let _ = self.outbox.send(Report::Frame(Box::new(status), Box::new(frame)));
        (self.frame_wanted, self.frame_is_stale) = (false, false);
        self.next_frame = Instant::now() + (started.elapsed() * STEPPING_PER_FRAME).min(LONGEST_BETWEEN_FRAMES);
    }

    fn send_snapshot(&mut self, is_idle: bool) {
        let Some((run, _)) = &self.desert else { return };
        let now = (run.simulation().steps_taken(), self.orders_done);
        let is_due = self
            .measured
            .is_none_or(|then| now.0 >= then.0 + FEWEST_STEPS_BETWEEN_MEASUREMENTS || (is_idle && now != then));
        if is_due && self.measurer_is_free.swap(false, Ordering::Acquire) {
            let _ = self.measurer.send((self.restarted_at_order, Snapshot::of(run.simulation())));
            self.measured = Some(now);
        }
    }
}
