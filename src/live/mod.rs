//! A desert that runs on its own thread while something watches it. There is no window code here, so
//! the benchmark can drive it just as the viewer does.

mod frame;
mod history;
mod planes;
pub(crate) mod regime;
mod shadows;
mod worker;

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

pub(crate) use frame::{CHANGE_RANGE_CELLS, Frame, SUN_ELEVATION_DEG, SUN_FROM_DEG};
pub(crate) use history::Profiles;

use crate::analysis::Measurements;
use crate::scenario::Scenario;
use crate::sim::{Breeze, Edit, Ledger, Settings};

/// What the watcher asks for. Orders are carried out in turn, between steps.
pub(crate) enum Order {
    Restart(Box<Scenario>),
    Edit(Edit),
    /// Allows `steps` more steps. Those still owed after `budget` are dropped, so a slow desert falls
    /// behind the clock and never spirals.
    Allow {
        steps: u64,
        budget: Duration,
    },
    /// Takes `steps` steps however long they last.
    Promise {
        steps: u64,
    },
    /// Drops all steps that are owed.
    Halt,
    /// Sends a frame as soon as there is something new to show.
    Show,
}

/// The desert's own account of itself.
#[derive(Clone)]
pub(crate) struct Status {
    /// Restarts and edits carried out, so that a watcher can tell when its own have been.
    pub orders_done: u64,
    pub step: u64,
    pub settings: Settings,
    pub breeze: Breeze,
    pub ledger: Ledger,
    pub promised_steps: u64,
}

pub(crate) enum Report {
    Frame(Box<Status>, Box<Frame>),
    /// With the `orders_done` of the restart that it follows.
    Measured(u64, Box<Measurements>),
    Refused(String),
}

/// The watcher's end. Dropping it stops the threads.
pub(crate) struct LiveDesert {
    orders: Sender<Order>,
    reports: Receiver<Report>,
}

impl LiveDesert {
    /// Waits for its first `Order::Restart`.
    pub fn spawn() -> std::io::Result<Self> {
        let ((orders, inbox), (outbox, reports)) = (mpsc::channel(), mpsc::channel());
        worker::spawn(inbox, outbox)?;
        Ok(Self { orders, reports })
    }

    pub fn order(&self, order: Order) {
        // The worker ends only when this end is dropped.
        let _ = self.orders.send(order);
    }

    pub fn reports(&self) -> impl Iterator<Item = Report> {
        self.reports.try_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::Layer;

    fn next_frame(desert: &LiveDesert) -> (Box<Status>, Box<Frame>) {
        desert.order(Order::Show);
        loop {
            if let Report::Frame(status, frame) = desert.reports.recv().unwrap() {
                return (status, frame);
            }
        }
    }

    #[test]
    fn watching_at_any_rate_leaves_the_desert_as_a_plain_run_would() {
        let scenario = Scenario::preset("barchans").unwrap().with(["lattice.width=96", "lattice.height=1"]).unwrap();
        let edit = Edit::number("sand.depth", 4.0);
        let mut plain = scenario.start().unwrap();
        plain.advance(30);
        plain.edit(&edit).unwrap();
        plain.advance(30);

        for steps in [1, 5, 30] {
            let desert = LiveDesert::spawn().unwrap();
            desert.order(Order::Restart(Box::new(scenario.clone())));
            let mut profile = Vec::new();
            for target in (steps..=60).step_by(steps as usize) {
                desert.order(Order::Promise { steps });
                let frame = std::iter::repeat_with(|| next_frame(&desert)).find(|(status, _)| status.step == target);
                profile = frame.unwrap().1.profiles.unwrap().surface;
                if target == 30 {
                    desert.order(Order::Edit(edit.clone()));
                }
            }
            assert_eq!(profile, plain.simulation().layer(Layer::Surface).cells(), "{steps} steps at a time");
        }
    }
}
