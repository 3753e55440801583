//! Decides in which frame a picture is drawn, and holds it until it is collected.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::RequestRedraw;

use super::cameras::PictureCameras;
use super::lettering::{Lettering, Scale};
use super::pipelines::IncompleteFrames;
use super::{Frame, Framing};
use crate::viewer::fields::Fields;
use crate::viewer::panels::{Caption, comparison_caption};
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::{FieldCamera, Rig};
use crate::viewer::session::Snapshot;

/// A still waits for this many frames in a row in which the subject is ready and no pipeline compiles. In that time a menu
/// closes, panels find their places, and new textures and materials reach the graphics card.
const SETTLING_FRAMES: u32 = 4;

#[derive(Resource, Default)]
pub(in crate::viewer) struct Shutter {
    /// Whether the window's own cameras draw only for a picture of the window. It is for when nobody is watching.
    pub draws_only_pictures: bool,
    still: Option<Still>,
    finished_still: Option<Frame>,
    due_film_frame: Option<Framing>,
    finished_film_frames: Vec<Frame>,
}

struct Still {
    framing: Framing,
    /// It is drawn when this reaches 0, and is then on its way back.
    frames_to_wait: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Shot {
    Still,
    FilmFrame,
}

impl Shutter {
    /// Asks for one picture, which may take its time. Each frame of `--film` is one too.
    pub fn request_still(&mut self, framing: Framing) {
        self.still.get_or_insert(Still { framing, frames_to_wait: SETTLING_FRAMES });
    }

    /// Holds from the request until the picture is back. Whatever is changed for a still in the first frame of that time
    /// is in the picture, even if it needs new pipelines.
    pub fn is_taking_still(&self) -> bool {
        self.still.is_some()
    }

    pub fn collect_still(&mut self) -> Option<Frame> {
        self.finished_still.take()
    }

    /// Asks for a picture of the next frame. It is dropped if a pipeline was not ready.
    pub fn request_film_frame(&mut self, framing: Framing) {
        self.due_film_frame = Some(framing);
    }

    pub fn collect_film_frames(&mut self) -> Vec<Frame> {
        std::mem::take(&mut self.finished_film_frames)
    }

    /// What to draw in this frame. Bevy takes one screenshot of a window in a frame, so a film gives way to a still.
    fn next_shot(&mut self, is_ready: bool) -> Option<(Shot, Framing)> {
        if let Some(still) = self.still.as_mut().filter(|still| still.frames_to_wait > 0) {
            still.frames_to_wait = if is_ready { still.frames_to_wait - 1 } else { SETTLING_FRAMES };
            if still.frames_to_wait == 0 {
                return Some((Shot::Still, still.framing));
            }
        }
        self.due_film_frame.take().map(|framing| (Shot::FilmFrame, framing))
    }

    /// A pipeline is compiled only once a frame needs it, so a first still is often incomplete, and is taken again.
    fn receive(&mut self, shot: Shot, frame: Frame, is_complete: bool) {
        match (shot, is_complete) {
            (Shot::Still, true) => (self.still, self.finished_still) = (None, Some(frame)),
            (Shot::Still, false) => self.still.iter_mut().for_each(|still| still.frames_to_wait = SETTLING_FRAMES),
            (Shot::FilmFrame, true) => self.finished_film_frames.push(frame),
            (Shot::FilmFrame, false) => {}
        }
    }
}

/// What a picture shows.
#[derive(SystemParam)]
pub(super) struct Subject<'w, 's> {
    fields: Fields<'w, 's>,
    preferences: Res<'w, Preferences>,
    snapshot: Res<'w, Snapshot>,
    caption: Res<'w, Caption>,
    rig: Res<'w, Rig>,
}

impl Subject<'_, '_> {
    /// A desert that is running is always drawn a little behind, so only one that stands still is waited for.
    fn is_ready(&self) -> bool {
        self.snapshot.is_playing || self.snapshot.is_behind || self.fields.are_drawn(&self.snapshot)
    }

    fn lettering(&self) -> Lettering {
        let (options, snapshot) = (&self.preferences.pictures, &*self.snapshot);
        let span_m = self.rig.span_on_ground().map(|span| span * snapshot.settings().lattice.cell_m as f32);
        let label = |field| comparison_caption(snapshot, field).filter(|_| options.caption);
        Lettering {
            scale: span_m
                .filter(|_| options.scale_bar)
                .map(|span_m| Scale { span_m, vertical_scale: self.preferences.vertical_scale }),
            caption: options.caption_for(&self.caption.title),
            field_labels: (0..snapshot.fields.len()).map(label).collect(),
        }
    }
}

pub(super) fn take_due_pictures(
    mut shutter: ResMut<Shutter>,
    (incomplete_frames, mut seen_incomplete): (Res<IncompleteFrames>, Local<u64>),
    (mut cameras, device): (PictureCameras, Res<RenderDevice>),
    field_cameras: Query<&mut Camera, With<FieldCamera>>,
    subject: Subject,
    mut redraws: MessageWriter<RequestRedraw>,
    mut commands: Commands,
) {
    let incomplete_before = incomplete_frames.count();
    let is_compiling = std::mem::replace(&mut *seen_incomplete, incomplete_before) != incomplete_before;
    let due = shutter.next_shot(subject.is_ready() && !is_compiling);
    if shutter.draws_only_pictures {
        for mut camera in field_cameras {
            camera.is_active = matches!(due, Some((_, Framing::Window)));
        }
    } else if shutter.is_taking_still() {
        redraws.write(RequestRedraw);
    }

    let Some((shot, framing)) = due else { return };
    debug!(?framing, step = subject.snapshot.step(), "drawing a picture");
    let (screenshot, mut lettering) = match framing.within(UVec2::splat(device.limits().max_texture_dimension_2d)) {
        Framing::Window => (Screenshot::primary_window(), Lettering::default()),
        Framing::Scene(size) => {
            let antialiasing = (shot == Shot::Still).then_some(Msaa::Sample4);
            (Screenshot::image(cameras.spawn(size, antialiasing)), subject.lettering())
        }
    };
    commands.spawn(screenshot).observe(
        move |mut taken: On<ScreenshotCaptured>, incomplete: Res<IncompleteFrames>, mut shutter: ResMut<Shutter>| {
            let frame = Frame { image: std::mem::take(&mut taken.image), lettering: std::mem::take(&mut lettering) };
            shutter.receive(shot, frame, incomplete.count() == incomplete_before);
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame() -> Frame {
        Frame { image: Image::default(), lettering: Lettering::default() }
    }

    #[test]
    fn a_still_waits_for_pipelines_and_is_taken_again_if_one_was_missing() {
        let mut shutter = Shutter::default();
        let shots = |shutter: &mut Shutter, is_ready| (0..20).filter_map(|_| shutter.next_shot(is_ready)).count();
        shutter.request_still(Framing::Window);
        assert_eq!([false, true].map(|is_ready| shots(&mut shutter, is_ready)), [0, 1]);
        shutter.receive(Shot::Still, frame(), false);
        assert!(shutter.is_taking_still() && shutter.collect_still().is_none());
        assert_eq!(shots(&mut shutter, true), 1);
        shutter.receive(Shot::Still, frame(), true);
        assert!(!shutter.is_taking_still() && shutter.collect_still().is_some());
    }
}
