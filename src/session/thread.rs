//! Ticks a session on a thread of its own, because one step of a large lattice outlasts many frames.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::command::{Command, Event};
use super::tick::Session;

#[derive(Default)]
struct Mailbox {
    commands: Vec<Command>,
    events: Vec<Event>,
    is_working: bool,
    is_closed: bool,
}

#[derive(Default)]
struct Shared {
    mailbox: Mutex<Mailbox>,
    has_mail: Condvar,
}

impl Shared {
    /// A mailbox is valid after any panic, since it is only ever added to or emptied.
    fn lock(&self) -> MutexGuard<'_, Mailbox> {
        self.mailbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Dropping it ends the thread after its current tick.
pub(crate) struct SessionThread(Arc<Shared>);

impl SessionThread {
    pub fn spawn(session: Session) -> std::io::Result<Self> {
        let shared = Arc::new(Shared::default());
        let handle = Self(shared.clone());
        std::thread::Builder::new().name("session".into()).spawn(move || tick_until_closed(session, &shared))?;
        Ok(handle)
    }

    pub fn send(&self, commands: impl IntoIterator<Item = Command>) {
        self.0.lock().commands.extend(commands);
        self.0.has_mail.notify_one();
    }

    /// The events since the last call. Of the snapshots, only the latest is among them.
    pub fn receive(&self) -> Vec<Event> {
        std::mem::take(&mut self.0.lock().events)
    }

    /// Whether all that was sent has been done, and all its events have been received.
    pub fn is_idle(&self) -> bool {
        let mailbox = self.0.lock();
        mailbox.commands.is_empty() && mailbox.events.is_empty() && !mailbox.is_working
    }
}

impl Drop for SessionThread {
    fn drop(&mut self) {
        self.0.lock().is_closed = true;
        self.0.has_mail.notify_one();
    }
}

fn tick_until_closed(mut session: Session, shared: &Shared) {
    let is_snapshot = |event: &Event| matches!(event, Event::Snapshot(_));
    let (started, mut events) = (Instant::now(), Vec::new());
    loop {
        let mut mailbox = shared.lock();
        // Snapshots that nobody collects would otherwise pile up.
        if events.iter().any(is_snapshot) {
            mailbox.events.retain(|event| !is_snapshot(event));
        }
        mailbox.events.append(&mut events);
        mailbox.is_working = session.has_work();
        let is_waiting =
            |mailbox: &mut Mailbox| !mailbox.is_working && mailbox.commands.is_empty() && !mailbox.is_closed;
        let mut mailbox = shared.has_mail.wait_while(mailbox, is_waiting).unwrap_or_else(PoisonError::into_inner);
        if mailbox.is_closed {
            return;
        }
        mailbox.is_working = true;
        mailbox.commands.drain(..).for_each(|command| session.send(command));
        drop(mailbox);
        events = session.tick(started.elapsed());
    }
}
