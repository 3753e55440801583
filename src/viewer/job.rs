//! Work that is done off the window's thread.

use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};

/// A result on its way, or the reason that there is none.
pub(super) struct Job<T>(Receiver<Result<T, String>>);

/// The worker's end of a job.
pub(super) struct Reply<T>(Sender<Result<T, String>>);

impl<T: Send + 'static> Reply<T> {
    pub fn send(self, result: Result<T, String>) {
        // Nobody listens to a job that was cancelled.
        let _ = self.0.send(result);
    }

    /// Does `work` on a thread of its own. If that cannot start, or panics, the job says that it stopped.
    pub fn send_later(self, work: impl FnOnce() -> Result<T, String> + Send + 'static) {
        let _ = std::thread::Builder::new().name("job".into()).spawn(move || self.send(work()));
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn pending() -> (Self, Reply<T>) {
        let (sender, receiver) = mpsc::channel();
        (Self(receiver), Reply(sender))
    }

    pub fn spawn(work: impl FnOnce() -> Result<T, String> + Send + 'static) -> Self {
        let (job, reply) = Self::pending();
        reply.send_later(work);
        job
    }

    pub fn poll(&self) -> Option<Result<T, String>> {
        match self.0.try_recv() {
            Ok(result) => Some(result),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err("The work stopped before it was done.".into())),
        }
    }

    /// Takes the job out of `slot` if it is done.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let result = slot.as_ref()?.poll()?;
        *slot = None;
        Some(result)
    }

    pub fn wait(&self) {
        let _ = self.0.recv();
    }
}
