//! The desert and its past. Every change to either is made here, and recorded in the revision.

use std::sync::Arc;

use super::desert::Desert;
use super::revision::{ChangeKind, Revision};
use super::timeline::{Jump, Timeline, TimelineStatus};
use crate::sim::{Edit, SettingsError};

pub(super) struct History {
    desert: Desert,
    revision: Revision,
    /// The latest immutable copy of the desert, and its revision. Snapshots and the timeline share it.
    copy: (Arc<Desert>, Revision),
    timeline: Timeline<Arc<Desert>>,
    is_in_gesture: bool,
    sand_drag: Option<SandDrag>,
}

/// A drag of a setting that reshapes the field, such as the depth of sand.
///
/// Sand that was taken away cannot be put back where it was. So each position of the drag is applied to the field as it
/// was before the drag, and no steps are taken meanwhile. The result then depends on the last position alone.
struct SandDrag {
    before: Arc<Desert>,
    /// The edits made since, less those that were replaced.
    edits: Vec<Edit>,
}

fn moves_sand(edit: &Edit) -> bool {
    matches!(edit, Edit::Set(..)) && edit.changes_field()
}

/// Whether, within one gesture, `later` takes the place of `earlier` as if that had never been made.
pub(super) fn replaces_in_gesture(later: &Edit, earlier: &Edit) -> bool {
    matches!((later, earlier), (Edit::Set(key, _), Edit::Set(earlier_key, _)) if key == earlier_key)
        && moves_sand(later)
}

impl History {
    pub fn new(desert: Desert) -> Self {
        let revision = Revision::default();
        let copy = (Arc::new(desert.clone()), revision);
        let mut history =
            Self { desert, revision, copy, timeline: Timeline::default(), is_in_gesture: false, sand_drag: None };
        history.keep_moment(false);
        history
    }

    /// Starts a new timeline, with another desert.
    pub fn restart(&mut self, desert: Desert) {
        self.end_gesture();
        self.timeline.clear();
        self.desert = desert;
        self.revision.record(ChangeKind::Restarted);
        self.keep_moment(false);
    }

    /// Drops the other field from the present and from every moment, so that undo cannot bring it back.
    pub fn keep_field(&mut self, field: usize) {
        let mut isolate = Desert::isolator(field);
        let Some(desert) = isolate(&self.desert) else { return };
        self.end_gesture();
        self.timeline.convert(|moment| {
            let alone = isolate(moment)?;
            let (step, bytes) = (alone.step(), alone.copy_bytes());
            Some((Arc::new(alone), step, bytes))
        });
        self.desert = desert;
        // What has been derived from the first field does not hold for the second, which takes its place.
        self.revision.record(if field == 0 { ChangeKind::Edited } else { ChangeKind::Restarted });
    }

    pub fn desert(&self) -> &Desert {
        &self.desert
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// An immutable copy of the desert as it is now. It is made once for each revision.
    pub fn shared_copy(&mut self) -> Arc<Desert> {
        if self.copy.1 != self.revision {
            self.copy = (Arc::new(self.desert.clone()), self.revision);
        }
        self.copy.0.clone()
    }

    pub fn advance(&mut self, steps: u64) {
        self.timeline.discard_future();
        let rules = self.desert.first().settings().model;
        self.desert.advance(steps);
        let has_switched = self.desert.first().settings().model != rules;
        self.revision.record(if has_switched { ChangeKind::Jumped } else { ChangeKind::Stepped });
    }

    /// A refused edit changes nothing, and leaves the redo history.
    pub fn edit(&mut self, edit: &Edit) -> Result<(), SettingsError> {
        let before =
            (!self.is_in_gesture || (moves_sand(edit) && self.sand_drag.is_none())).then(|| self.shared_copy());
        match &mut self.sand_drag {
            Some(sand_drag) if moves_sand(edit) && sand_drag.edits.contains(edit) => return Ok(()),
            Some(sand_drag) if moves_sand(edit) => {
                let kept = sand_drag.edits.iter().filter(|earlier| !replaces_in_gesture(edit, earlier));
                let edits: Vec<Edit> = kept.chain([edit]).cloned().collect();
                let mut desert = Desert::clone(&sand_drag.before);
                edits.iter().try_for_each(|edit| desert.edit(edit))?;
                (self.desert, sand_drag.edits) = (desert, edits);
            }
            Some(sand_drag) => {
                self.desert.edit(edit)?;
                sand_drag.edits.retain(|earlier| !matches!((earlier, edit), (Edit::Wind(_), Edit::Wind(_))));
                sand_drag.edits.push(edit.clone());
            }
            None => {
                self.desert.edit(edit)?;
                let before = before.clone().filter(|_| moves_sand(edit));
                self.sand_drag = before.map(|before| SandDrag { before, edits: vec![edit.clone()] });
            }
        }
        self.timeline.discard_future();
        if let Some(before) = before.filter(|_| !self.is_in_gesture) {
            self.timeline.keep(before.step(), before.copy_bytes(), true, before);
        }
        self.is_in_gesture = true;
        self.revision.record(match edit {
            Edit::Rules(_) => ChangeKind::Jumped,
            _ if edit.changes_field() => ChangeKind::Reshaped,
            _ => ChangeKind::Edited,
        });
        Ok(())
    }

    pub fn is_dragging_sand(&self) -> bool {
        self.sand_drag.is_some()
    }

    pub fn end_gesture(&mut self) {
        (self.is_in_gesture, self.sand_drag) = (false, None);
    }

    /// The steps to take before the timeline wants another moment. They are far enough apart to give beds of strata.
    pub fn steps_to_next_moment(&self) -> u64 {
        let spacing = self.desert.first().settings().description().slip_face_steps;
        (self.timeline.last_step().unwrap_or(0) + spacing).saturating_sub(self.desert.step())
    }

    pub fn keep_moment(&mut self, is_undo_point: bool) {
        let copy = self.shared_copy();
        self.timeline.keep(copy.step(), copy.copy_bytes(), is_undo_point, copy);
    }

    /// Returns whether there was a moment to go to.
    pub fn jump(&mut self, jump: Jump) -> bool {
        let present = self.shared_copy();
        let Some(moment) = self.timeline.jump(jump, present.step(), present.copy_bytes(), present) else {
            return false;
        };
        self.go_to(moment);
        true
    }

    /// Gives up a desert that a panic may have left half changed, for the latest copy of it.
    pub fn roll_back(&mut self) {
        self.go_to(self.copy.0.clone());
    }

    fn go_to(&mut self, moment: Arc<Desert>) {
        self.end_gesture();
        self.desert = Desert::clone(&moment);
        self.revision.record(ChangeKind::Jumped);
        self.copy = (moment, self.revision);
    }

    /// The kept moments up to the present, oldest first, and then the present.
    pub fn past(&self) -> impl Iterator<Item = &Desert> {
        self.timeline.past().map(Arc::as_ref).chain([&self.desert])
    }

    /// The kept moments up to the present, oldest first, for another thread to read.
    pub fn shared_past(&self) -> Vec<Arc<Desert>> {
        self.timeline.past().cloned().collect()
    }

    pub fn set_timeline_cap(&mut self, bytes: usize) {
        self.timeline.set_cap(bytes);
    }

    pub fn timeline_status(&self) -> TimelineStatus {
        self.timeline.status(self.desert.step())
    }
}
