//! The thread that measures the desert beside the one that steps it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::Report;
use crate::analysis::{Snapshot, Tracker};

/// A measurement is followed by this many times its own cost in rest.
const REST_PER_MEASUREMENT: u32 = 12;
const SHORTEST_REST: Duration = Duration::from_millis(250);
const LONGEST_REST: Duration = Duration::from_secs(5);

pub(super) struct Measurer {
    snapshots: Sender<(u64, Vec<Snapshot>)>,
    is_free: Arc<AtomicBool>,
}

impl Measurer {
    pub fn spawn(results: Sender<Report>) -> std::io::Result<Self> {
        let ((snapshots, inbox), is_free) = (mpsc::channel(), Arc::new(AtomicBool::new(true)));
        let measurer = Self { snapshots, is_free: is_free.clone() };
        thread::Builder::new().name("measure".into()).spawn(move || measure(&inbox, &results, &is_free))?;
        Ok(measurer)
    }

    /// Takes a snapshot of each field, unless it is busy. Dunes are followed for as long as `epoch` stays the same.
    pub fn offer(&self, epoch: u64, snapshots: impl FnOnce() -> Vec<Snapshot>) -> bool {
        self.is_free.swap(false, Ordering::Acquire) && self.snapshots.send((epoch, snapshots())).is_ok()
    }
}

fn measure(inbox: &Receiver<(u64, Vec<Snapshot>)>, results: &Sender<Report>, is_free: &AtomicBool) {
    let (mut trackers, mut tracked_epoch) = (<[Tracker; 2]>::default(), 0);
    for (epoch, snapshots) in inbox {
        if epoch != tracked_epoch {
            (trackers, tracked_epoch) = (Default::default(), epoch);
        }
        let started = Instant::now();
        let measured = trackers.iter_mut().zip(snapshots).map(|(tracker, snapshot)| tracker.measure(&snapshot));
        let _ = results.send(Report::Measured(epoch, measured.collect()));
        thread::sleep((started.elapsed() * REST_PER_MEASUREMENT).clamp(SHORTEST_REST, LONGEST_REST));
        is_free.store(true, Ordering::Release);
    }
}
