//! Short messages over the scene, and the background work that ends in one.

use std::error::Error;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::job::Job;

const MIN_SHOWN_TIME: Duration = Duration::from_secs(4);
const SHOWN_TIME_PER_CHARACTER: Duration = Duration::from_millis(50);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notices>().add_systems(Update, show_finished_jobs);
}

pub(super) struct Notice {
    pub text: String,
    pub is_warning: bool,
    shown_until: Instant,
}

/// Its result or its error is only ever shown.
type ReportingJob = Job<String, Box<dyn Error + Send + Sync>>;

#[derive(Resource, Default)]
pub(super) struct Notices {
    latest: Option<Notice>,
    jobs: Vec<Option<ReportingJob>>,
}

impl Notices {
    pub fn tell(&mut self, text: impl ToString) {
        self.show(text.to_string(), false);
    }

    /// Tells them as one notice, if there are any.
    pub fn tell_all(&mut self, lines: &[String]) {
        if !lines.is_empty() {
            self.tell(lines.join("\n"));
        }
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.show(text.to_string(), true);
    }

    fn show(&mut self, text: String, is_warning: bool) {
        debug!(text, is_warning, "notice");
        let shown_until = Instant::now() + MIN_SHOWN_TIME + SHOWN_TIME_PER_CHARACTER * text.len().min(400) as u32;
        self.latest = Some(Notice { text, is_warning, shown_until });
    }

    /// Does `work` in the background, and then tells what it returns or warns of its error.
    pub fn report_on<E: Error + Send + Sync + 'static>(
        &mut self,
        work: impl FnOnce() -> Result<String, E> + Send + 'static,
    ) {
        self.jobs.push(Some(Job::io(|| Ok(work()?))));
    }

    pub fn current(&self) -> Option<&Notice> {
        self.latest.as_ref().filter(|notice| Instant::now() < notice.shown_until)
    }

    /// For when the window is closing, so errors go to the log.
    pub fn wait_for_jobs(&mut self) {
        for error in self.jobs.drain(..).flatten().filter_map(|job| job.wait().err()) {
            error!("{error}");
        }
    }
}

fn show_finished_jobs(mut notices: ResMut<Notices>) {
    let results: Vec<_> = notices.jobs.iter_mut().filter_map(Job::take_result).collect();
    notices.jobs.retain(Option::is_some);
    for result in results {
        match result {
            Ok(text) => notices.tell(text),
            Err(error) => notices.warn(error),
        }
    }
}
