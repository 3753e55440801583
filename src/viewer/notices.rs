//! Short messages over the scene, and the chores that end in one.

use std::time::{Duration, Instant};

use bevy::log::debug;

use super::job::Job;

const SHORTEST_SHOWING: Duration = Duration::from_secs(4);
const SHOWING_PER_CHARACTER: Duration = Duration::from_millis(50);

pub(super) struct Notice {
    pub text: String,
    pub is_warning: bool,
    until: Instant,
}

#[derive(Default)]
pub(super) struct Notices {
    latest: Option<Notice>,
    chores: Vec<Job<String>>,
}

impl Notices {
    pub fn tell(&mut self, text: impl ToString) {
        self.show(text.to_string(), false);
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.show(text.to_string(), true);
    }

    fn show(&mut self, text: String, is_warning: bool) {
        debug!(text, is_warning, "notice");
        let until = Instant::now() + SHORTEST_SHOWING + SHOWING_PER_CHARACTER * text.len().min(400) as u32;
        self.latest = Some(Notice { text, is_warning, until });
    }

    /// Shows what `chore` says when it is done, unless that is nothing.
    pub fn announce(&mut self, chore: Job<String>) {
        self.chores.push(chore);
    }

    pub fn collect(&mut self) {
        let mut done = Vec::new();
        self.chores.retain(|chore| chore.poll().map(|result| done.push(result)).is_none());
        for result in done {
            match result {
                Ok(text) if text.is_empty() => {}
                Ok(text) => self.tell(text),
                Err(text) => self.warn(text),
            }
        }
    }

    pub fn current(&self) -> Option<&Notice> {
        self.latest.as_ref().filter(|notice| Instant::now() < notice.until)
    }

    pub fn wait_for_chores(&mut self) {
        self.chores.drain(..).for_each(|chore| chore.wait());
    }
}
