//! What being watched costs: the viewer's own stepping, surfaces and measurements, with no drawing, against a plain run.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::error::BenchError;
use super::report::median;
use crate::derived::{Lighting, Measurer, Request, Surface, SurfaceBuilder, Texels, Throttle};
use crate::scenario::Scenario;
use crate::session::{Command, Event, FieldSnapshot, Session, SessionSnapshot, SessionThread};

const FRAME_TIME: Duration = Duration::from_micros(16_667);
const TIME_LIMIT: Duration = Duration::from_millis(100);
const WATCH_TIME: Duration = Duration::from_millis(1500);
const REPEATS: usize = 5;

/// Steps a second at top speed while watched, over steps a second in a plain run of the same steps.
pub(super) fn ratio(scenario: &Scenario) -> Result<f64, BenchError> {
    let mut ratios = Vec::new();
    for _ in 0..REPEATS {
        let (steps, time) = watch(scenario)?;
        let mut run = scenario.start()?;
        let started = Instant::now();
        run.advance(steps);
        ratios.push(started.elapsed().div_duration_f64(time));
    }
    Ok(median(ratios))
}

/// The latest snapshot, shared with the threads that stand in for the viewer's tasks.
struct Watched {
    latest: Mutex<Arc<SessionSnapshot>>,
    is_over: AtomicBool,
}

impl Watched {
    fn latest(&self) -> std::sync::MutexGuard<'_, Arc<SessionSnapshot>> {
        self.latest.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    /// Does `work` on the latest snapshot as often as the viewer would: once a frame at most, and resting in between.
    fn repeat(&self, throttle: &Throttle, mut work: impl FnMut(&FieldSnapshot)) {
        while !self.is_over.load(Ordering::Relaxed) {
            let (field, started) = (self.latest().first().clone(), Instant::now());
            work(&field);
            thread::sleep(throttle.rest_after(started.elapsed()).max(FRAME_TIME));
        }
    }
}

/// Returns the steps that were taken, and the time that they took.
fn watch(scenario: &Scenario) -> Result<(u64, Duration), BenchError> {
    let mut session = Session::new(scenario.clone().into())?;
    let watched = Watched { latest: Mutex::new(session.snapshot()), is_over: AtomicBool::new(false) };
    let session = SessionThread::spawn(session)?;
    let (mut builder, mut measurer) = (SurfaceBuilder::default(), Measurer::default());
    let draw = |field: &FieldSnapshot| {
        let surface = builder.build(field, &Request { needs_wind: true, ..Request::default() });
        let texels = Texels::new(&surface, Lighting::default(), 1.0, Surface::drawn_shelter);
        // The copies that the viewer makes for the graphics card.
        black_box((texels.heights.clone(), texels.layers.clone(), texels.distant.clone()));
    };
    thread::scope(|scope| {
        scope.spawn(|| watched.repeat(&SurfaceBuilder::THROTTLE, draw));
        scope.spawn(|| watched.repeat(&Measurer::THROTTLE, |field| drop(black_box(measurer.measure(field)))));
        let started = Instant::now();
        session.send([Command::SetPlaying(true)]);
        while started.elapsed() < WATCH_TIME {
            session.send([Command::RunWithin { steps: u64::MAX, time_limit: TIME_LIMIT }]);
            thread::sleep(FRAME_TIME);
            for event in session.receive() {
                if let Event::Snapshot(snapshot) = event {
                    *watched.latest() = snapshot;
                }
            }
        }
        watched.is_over.store(true, Ordering::Relaxed);
        Ok((watched.latest().step(), started.elapsed()))
    })
}
