//! What being watched costs: the viewer's own stepping and frames, with no drawing, against a plain run.

use std::hint::black_box;
use std::thread;
use std::time::{Duration, Instant};

use super::{BenchError, median};
use crate::live::{LiveDesert, Order, Report};
use crate::scenario::Scenario;

const FRAME_TIME: Duration = Duration::from_micros(16_667);
const BUDGET: Duration = Duration::from_millis(100);
const WATCH_TIME: Duration = Duration::from_millis(1500);
const TURNS: usize = 5;

/// Steps a second at top speed while watched, over steps a second in a plain run of the same steps.
pub(super) fn ratio(scenario: &Scenario) -> Result<f64, BenchError> {
    let mut ratios = Vec::new();
    for _ in 0..TURNS {
        let (steps, time) = watch(scenario)?;
        let mut run = scenario.start()?;
        let started = Instant::now();
        run.advance(steps);
        ratios.push(started.elapsed().div_duration_f64(time));
    }
    Ok(median(ratios))
}

fn watch(scenario: &Scenario) -> Result<(u64, Duration), BenchError> {
    let desert = LiveDesert::spawn()?;
    desert.order(Order::Restart(Box::new(scenario.clone().into())));
    desert.order(Order::Show);
    let mut started = None;
    loop {
        for report in desert.reports() {
            let Report::Frames(status, frames) = report else { continue };
            let frame = &frames[0];
            // The copies that the viewer makes for the graphics card.
            black_box((frame.heights.clone(), frame.surface.clone(), frame.light.clone()));
            let elapsed = started.get_or_insert_with(Instant::now).elapsed();
            if elapsed >= WATCH_TIME {
                return Ok((status.step, elapsed));
            }
            desert.order(Order::Show);
        }
        if started.is_some() {
            desert.order(Order::Allow { steps: u64::MAX, budget: BUDGET });
        }
        thread::sleep(FRAME_TIME);
    }
}
