//! The viewer's end of the session. Systems read the [`Snapshot`] and write [`SessionCommands`].

use std::sync::Arc;

use bevy::prelude::*;

use super::notices::Notices;
use super::schedule::FrameSet;
use crate::session::{ChangeKind, Command, Event, Revision, SessionSnapshot};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Command>()
        .add_message::<Event>()
        .add_systems(PreUpdate, receive_events.in_set(FrameSet::ReceiveEvents))
        .add_systems(Last, send_commands.in_set(FrameSet::SendCommands));
}

impl Message for Command {}

impl Message for Event {}

pub(super) type SessionCommands<'w> = MessageWriter<'w, Command>;

/// The latest that the session has published. A command shows in it a frame later, or after a step that is under way.
#[derive(Resource, Deref)]
pub(super) struct Snapshot(pub Arc<SessionSnapshot>);

/// Whatever ticks the session: a thread on the desktop, or the frame itself where there are no threads.
pub(super) trait Driver: Send + Sync {
    fn send(&mut self, commands: Vec<Command>);

    /// The events since the last call.
    fn receive(&mut self) -> Vec<Event>;

    /// Whether all that was sent has been done, and all its events have been received.
    fn is_idle(&self) -> bool;
}

#[derive(Resource, Deref, DerefMut)]
pub(super) struct SessionDriver(pub Box<dyn Driver>);

/// A run condition that holds once after each restart.
pub(super) fn has_restarted(snapshot: Res<Snapshot>, mut seen: Local<Revision>) -> bool {
    snapshot.revision().changed_at_least(ChangeKind::Restarted, std::mem::replace(&mut seen, snapshot.revision()))
}

/// Events that are not dealt with here become messages.
fn receive_events(
    mut driver: ResMut<SessionDriver>,
    mut snapshot: ResMut<Snapshot>,
    mut notices: ResMut<Notices>,
    mut others: MessageWriter<Event>,
) {
    for event in driver.receive() {
        match event {
            Event::Snapshot(latest) => {
                log_snapshot(&latest);
                snapshot.0 = latest;
            }
            Event::Refused(error) => notices.warn(error),
            other => _ = others.write(other),
        }
    }
}

/// For scripts that drive the window.
fn log_snapshot(snapshot: &SessionSnapshot) {
    let (ledger, step, from_deg) = (snapshot.first().ledger, snapshot.step(), snapshot.first().breeze().from_deg);
    let (growth, balance) = (snapshot.settings().plants.growth, ledger.start + ledger.added - ledger.removed);
    let timeline_bytes = snapshot.timeline.bytes;
    debug!(target: "barchan::viewer::desert", step, from_deg, growth, sand = ledger.now, balance, timeline_bytes, "desert");
}

fn send_commands(mut commands: ResMut<Messages<Command>>, mut driver: ResMut<SessionDriver>) {
    if !commands.is_empty() {
        driver.send(commands.drain().collect());
    }
}
