//! A desert that runs on its own thread while something watches it. There is no window code here, so
//! the benchmark can drive it just as the viewer does.

mod frame;
mod history;
mod measurer;
mod planes;
pub(crate) mod regime;
mod session;
mod shadows;
mod stage;
#[cfg(test)]
mod tests;
mod timeline;
mod worker;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

pub(crate) use frame::{CHANGE_RANGE_CELLS, Frame, SUN_ELEVATION_DEG, SUN_FROM_DEG, Spot, shadow_deg};
pub(crate) use history::Profiles;
pub(crate) use session::{Cut, Exposure};
pub(crate) use stage::{Difference, Opening};
pub(crate) use timeline::{Jump, Span};

use crate::analysis::Measurements;
use crate::lessons::{Outcome, Step};
use crate::scenario::{Run, Scenario};
use crate::sim::{Breeze, Dab, Edit, Ledger, Settings};

pub(crate) const DEFAULT_TIMELINE_MB: usize = 512;

/// What the watcher asks for. Orders are carried out in turn, between steps.
pub(crate) enum Order {
    Restart(Box<Opening>),
    /// Begins a gesture: undo comes back to this moment.
    Mark,
    Edit(Edit),
    Jump(Jump),
    /// Keeps the strata under a line, and sends its section with each frame.
    Cut(Option<Cut>),
    /// Measures what a lesson's step asks for, and stops at its end.
    Trial(Option<Box<Step>>),
    /// Lets the watcher read a field, on the desert's thread.
    Lend {
        field: usize,
        to: Box<dyn FnOnce(&Run) + Send>,
    },
    LimitTimeline {
        megabytes: usize,
    },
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
    /// Sends frames as soon as there is something new to show.
    Show,
}

impl Order {
    /// Whether it counts towards `Status::orders_done`. Those that are sent all the time do not.
    pub fn is_counted(&self) -> bool {
        !matches!(self, Self::Allow { .. } | Self::Show)
    }
}

/// The desert's own account of itself; of its first field, if there are two.
pub(crate) struct Status {
    /// So that a watcher can tell when its own orders have been carried out.
    pub orders_done: u64,
    pub step: u64,
    /// What a restart begins from: the scenario, with the settings that were changed by hand.
    pub scenario: Arc<Scenario>,
    pub settings: Settings,
    pub breeze: Breeze,
    pub ledger: Ledger,
    pub sources: Vec<Dab>,
    pub promised_steps: u64,
    pub timeline: Span,
    pub exposure: Option<Exposure>,
    pub is_on_trial: bool,
}

pub(crate) enum Report {
    /// One frame for each field.
    Frames(Box<Status>, Vec<Frame>),
    /// Of each field, with the `orders_done` of the restart or jump that they follow.
    Measured(u64, Vec<Measurements>),
    /// A trial is over, and the desert waits for `Order::Halt`.
    Tried(Vec<Outcome>),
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
