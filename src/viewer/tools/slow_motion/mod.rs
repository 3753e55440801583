//! Slow motion: plays back what the rules do to one slab after another, with a caption for each event.

mod captions;
mod drawing;

use bevy::prelude::*;
use bevy_egui::egui::RichText;

use self::captions::{caption, duration_seconds};
use self::drawing::{draw_journey, ground_of};
use super::cursor::Cursor;
use super::mode::ToolMode;
use crate::session::{Command, FieldSnapshot};
use crate::sim::Event;
use crate::viewer::job::Job;
use crate::viewer::notices::Notices;
use crate::viewer::scene::{Rig, SceneArea, downwind};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::widgets::{button, toggle};

const POLLED_RADIUS_CELLS: f64 = 2.0;
const MAX_POLLS: u64 = 8;
const CELLS_IN_VIEW: f32 = 70.0;

#[derive(Resource, Default)]
pub(super) struct SlowMotion {
    playback: Option<Playback>,
    /// Whether each event waits for the Next button.
    waits: bool,
    /// Numbers the polls, so that each draws other random numbers.
    polls: u64,
}

struct Playback {
    field: usize,
    /// The (column, row) around which slabs are polled.
    near: [f64; 2],
    /// Whether the snapshot has shown the pause that the click asked for.
    has_paused: bool,
    tracing: Option<Job<Vec<Event>>>,
    /// Of one slab's journey.
    events: Vec<Event>,
    /// The index of the event that is playing, and how far through it the playback is, 0 to 1.
    playing: usize,
    progress: f32,
}

impl SlowMotion {
    /// Goes on to the next event, or starts tracing the next slab.
    fn next(&mut self, snapshot: &Snapshot) {
        let Some(playback) = self.playback.as_mut().filter(|playback| playback.tracing.is_none()) else { return };
        if playback.playing + 1 < playback.events.len() {
            (playback.playing, playback.progress) = (playback.playing + 1, 0.0);
        } else if let Some(field) = snapshot.fields.get(playback.field).cloned() {
            // A poll that lifts nothing teaches too, but it is not shown twice running if that can be helped.
            let polls = if playback.events.len() > 1 { 1 } else { MAX_POLLS };
            let (near, poll_indices) = (playback.near, self.polls..self.polls + polls);
            self.polls += polls;
            playback.tracing = Some(Job::compute(move || Ok(trace(&field, near, poll_indices))));
        }
    }
}

/// The events of the first of these polls that lifts a slab, or else of the last.
fn trace(field: &FieldSnapshot, near: [f64; 2], poll_indices: std::ops::Range<u64>) -> Vec<Event> {
    let mut events = Vec::new();
    for journey in poll_indices.filter_map(|poll_index| field.simulation().trace(near, POLLED_RADIUS_CELLS, poll_index))
    {
        events = journey.events;
        if events.len() > 1 {
            break;
        }
    }
    events
}

/// A click pauses the desert and begins a playback. Playing on, or changing tools, ends it.
pub(super) fn start_or_stop(
    area: Res<SceneArea>,
    mode: Res<ToolMode>,
    cursor: Res<Cursor>,
    snapshot: Res<Snapshot>,
    mut slow: ResMut<SlowMotion>,
    mut rig: ResMut<Rig>,
    mut session: SessionCommands,
) {
    if *mode != ToolMode::SlowMotion {
        if slow.playback.take().is_some() {
            rig.go_home();
        }
        return;
    }
    slow.playback.take_if(|playback| playback.has_paused && snapshot.is_playing);
    if let Some(click) = cursor.click()
        && snapshot.fields.get(click.field).is_some_and(|field| field.model().can_trace)
        && let Some(view) = area.view(click.field)
    {
        session.write(Command::SetPlaying(false));
        let ahead = 0.2 * CELLS_IN_VIEW * downwind(snapshot.first().breeze().from_deg);
        rig.look_at(view.surface_point(view.block.clamp(click.ground + ahead)), Some(CELLS_IN_VIEW));
        slow.playback = Some(Playback {
            field: click.field,
            near: view.block.cell(click.ground),
            has_paused: false,
            tracing: None,
            events: Vec::new(),
            playing: 0,
            progress: 0.0,
        });
    }
}

pub(super) fn play(
    area: Res<SceneArea>,
    snapshot: Res<Snapshot>,
    time: Res<Time<Real>>,
    mut slow: ResMut<SlowMotion>,
    mut rig: ResMut<Rig>,
    mut notices: ResMut<Notices>,
) {
    let waits = slow.waits;
    let Some(playback) = slow.playback.as_mut().filter(|_| !snapshot.is_playing) else { return };
    area.response.ctx.request_repaint();
    if !std::mem::replace(&mut playback.has_paused, true) {
        return slow.next(&snapshot);
    }
    match Job::take_result(&mut playback.tracing) {
        Some(Ok(events)) => (playback.events, playback.playing, playback.progress) = (events, 0, 0.0),
        Some(Err(error)) => {
            slow.playback = None;
            return notices.warn(error);
        }
        None => {}
    }
    let (Some(event), Some(view)) = (playback.events.get(playback.playing), area.view(playback.field)) else { return };
    let target = ground_of(&view.block, event.to);
    let is_in_view = view.project(target).is_some_and(|point| view.rect.shrink(60.0).contains(point));
    if !is_in_view && rig.is_at_rest() {
        rig.look_at(view.surface_point(target), None);
    }
    playback.progress = (playback.progress + time.delta_secs().min(0.25) / duration_seconds(event.kind)).min(1.0);
    if playback.progress == 1.0 && !waits {
        slow.next(&snapshot);
    }
}

pub(super) fn draw(area: Res<SceneArea>, slow: Res<SlowMotion>) {
    if let Some(playback) = &slow.playback
        && let Some(view) = area.view(playback.field)
    {
        draw_journey(view, &playback.events, playback.playing, playback.progress);
    }
}

pub(super) fn show_options(InMut(ui): InUi, snapshot: Res<Snapshot>, mut slow: ResMut<SlowMotion>) {
    if !snapshot.fields.iter().any(|field| field.model().can_trace) {
        let name = snapshot.first().model().title.to_lowercase();
        ui.label(format!("The {name} model has no slabs to follow. Choose Simple at the top of the side panel."));
        return;
    }
    let Some(kind) = slow.playback.as_ref().and_then(|playback| Some(playback.events.get(playback.playing)?.kind))
    else {
        ui.label("Click the back of a dune. The desert pauses, and you follow one slab at a time.");
        return;
    };
    slow.waits ^= toggle(ui, "Wait", "Stop after each event, until Next is pressed.", slow.waits);
    if button(ui, "Next", "Go on to the next event. These slabs move on a copy, so your desert stays as it is.") {
        slow.next(&snapshot);
    }
    ui.label(RichText::new(format!("  {}", caption(kind))).size(15.0));
}
