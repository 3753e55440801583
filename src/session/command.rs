//! What a session can be asked to do, and what it answers.

use std::sync::Arc;
use std::time::Duration;

use super::{Cut, Jump, Opening, Restart, SessionSnapshot, WindChange};
use crate::lessons::{Outcome, Step};
use crate::panic::Panic;
use crate::scenario::ScenarioError;
use crate::sim::Edit;

/// Commands are carried out in order, between steps. None waits for the steps that an earlier one asked for.
pub(crate) enum Command {
    /// Replaces the desert by another.
    Open(Box<Opening>),
    /// Starts the same desert again from step 0.
    Restart(Restart),
    /// Ends a comparison. The first field (0) or the second (1) goes on alone, with its own past.
    KeepField(usize),
    /// Begins a gesture, or continues one. The edits of a gesture are undone together.
    Edit(Edit),
    /// An edit of the wind that is worked out from the wind as it then is.
    ChangeWind(WindChange),
    /// Edits the wind so that it has this speed, as [`wind_speed`](super::wind_speed) means it.
    SetWindSpeed {
        m_s: f64,
    },
    /// Edits the grain, and keeps that speed.
    SetGrain {
        mm: f64,
    },
    /// The pointer or key has been released.
    EndGesture,
    /// Moves along the timeline, and pauses.
    Jump(Jump),
    SetTimelineCap {
        megabytes: usize,
    },
    /// Records the strata under a line, and puts its cross-section in each snapshot.
    SetCut(Option<Cut>),
    /// Plays to the end of a lesson's step, and measures what the step asks for.
    RunLessonStep(Box<Step>),
    CancelLessonStep,
    /// Also drops any steps that are still to be taken.
    SetPlaying(bool),
    TogglePlaying,
    /// Pauses, and takes one step.
    StepOnce,
    /// Takes this many more steps, playing or not, however long they last.
    RunSteps(u64),
    /// While playing, takes this many more steps. Those not taken in time are dropped, so a slow desert builds up no
    /// backlog.
    RunWithin {
        steps: u64,
        time_limit: Duration,
    },
    /// Panics on reaching this step, as a faulty model would.
    #[cfg(test)]
    PanicAtStep(u64),
}

#[derive(Clone)]
pub(crate) enum Event {
    Snapshot(Arc<SessionSnapshot>),
    /// A command was not valid, and has changed nothing.
    Refused(ScenarioError),
    /// A lesson's step has run to its end, and the session has paused.
    LessonMeasured(Vec<Outcome>),
    /// A restart, a jump in time or a panic has ended a lesson's step early.
    LessonInterrupted,
    /// The session has gone back to its last good copy of the desert, and has paused.
    Panicked(Panic),
}
