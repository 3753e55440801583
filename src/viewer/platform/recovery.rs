//! Saves the field now and then, and finds the one that a crash left behind.
//!
//! Each window has a field and a lock file of its own. A field whose lock nobody holds belongs to a window that died.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::files::{self, FileReader};
use crate::session::{Cut, Revision};
use crate::storage::{WriteError, saved};
use crate::viewer::job::Job;
use crate::viewer::notices::Notices;
use crate::viewer::schedule::FrameSet;
use crate::viewer::session::Snapshot;

const SAVING_PERIOD: Duration = Duration::from_secs(30);

#[derive(Resource)]
struct Recovery {
    field: PathBuf,
    _lock: File,
    saving: Option<Job<(), WriteError>>,
    next_save: Instant,
    /// The field and the cut that were last saved.
    saved: Option<(Revision, Option<Cut>)>,
    has_warned: bool,
}

/// The latest field that a crash left behind. The resource exists until the user has answered for it.
#[derive(Resource)]
pub(in crate::viewer) struct RecoveredField(PathBuf);

impl RecoveredField {
    pub fn open(&self, reader: &mut FileReader) {
        let field = self.0.clone();
        reader.start(move || files::read(&field).inspect(|_| keep_as_spare(&field)));
    }

    pub fn discard(&self) {
        discard(&self.0);
    }
}

pub(super) fn add(app: &mut App, folder: &Path) {
    if let Some(field) = left_behind(folder) {
        app.insert_resource(RecoveredField(field));
    }
    match Recovery::new(folder) {
        Ok(recovery) => _ = app.insert_resource(recovery).add_systems(Last, save_periodically.in_set(FrameSet::Finish)),
        Err(error) => {
            let warning = format!("The field will not be saved against a crash: {}: {error}", folder.display());
            app.world_mut().resource_mut::<Notices>().warn(warning);
        }
    }
}

impl Recovery {
    fn new(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new().prefix("field-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        let (field, next_save) = (path.with_extension("barchan"), Instant::now() + SAVING_PERIOD);
        Ok(Self { field, _lock: lock, saving: None, next_save, saved: None, has_warned: false })
    }
}

fn discard(field: &Path) {
    // What cannot be removed is only offered again.
    let _ = (fs::remove_file(field), fs::remove_file(field.with_extension("lock")));
}

/// A field that has been opened again is no longer offered, but is kept until the next one is, in case of a second crash.
fn keep_as_spare(field: &Path) {
    let _ = fs::rename(field, field.with_file_name("recovered.barchan"));
    discard(field);
}

fn left_behind(folder: &Path) -> Option<PathBuf> {
    let paths = fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
    let is_free = |lock: &PathBuf| File::open(lock).is_ok_and(|lock| lock.try_lock().is_ok());
    let locks = paths.filter(|path| path.extension().is_some_and(|extension| extension == "lock")).filter(is_free);
    let (fields, unsaved): (Vec<_>, Vec<_>) =
        locks.map(|lock| lock.with_extension("barchan")).partition(|field| field.exists());
    unsaved.iter().for_each(|field| discard(field));
    fields.into_iter().max_by_key(|field| field.metadata().and_then(|metadata| metadata.modified()).ok())
}

fn save_periodically(
    snapshot: Res<Snapshot>,
    mut recovery: ResMut<Recovery>,
    mut notices: ResMut<Notices>,
    mut exits: MessageReader<AppExit>,
) {
    if exits.read().any(AppExit::is_success) {
        // A save that is under way would bring the file back. Whether it worked no longer matters.
        let _ = recovery.saving.take().map(Job::wait);
        return discard(&recovery.field);
    }
    if let Some(Err(error)) = Job::take_result(&mut recovery.saving)
        && !std::mem::replace(&mut recovery.has_warned, true)
    {
        notices.warn(format!("The field could not be saved against a crash: {error}"));
    }
    let shown = Some((snapshot.revision(), snapshot.cut()));
    if recovery.saving.is_none() && recovery.saved != shown && Instant::now() >= recovery.next_save {
        let (path, snapshot) = (recovery.field.clone(), snapshot.0.clone());
        recovery.saving =
            Some(Job::io(move || saved::write_with_strata(&path, snapshot.first().run(), &snapshot.strata())));
        (recovery.saved, recovery.next_save) = (shown, Instant::now() + SAVING_PERIOD);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_field_of_a_window_that_has_died_is_offered() {
        let folder = tempfile::tempdir().unwrap();
        let (open, never_saved) = (Recovery::new(folder.path()).unwrap(), Recovery::new(folder.path()).unwrap());
        let field = open.field.clone();
        fs::write(&field, "a field").unwrap();
        drop(never_saved);
        assert_eq!(left_behind(folder.path()), None);
        drop(open);
        assert_eq!(left_behind(folder.path()), Some(field.clone()));
        discard(&field);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }
}
