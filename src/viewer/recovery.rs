//! Saves the field now and then, and finds the one that a crash left behind.
//!
//! Each window has a field and a lock file of its own. A field whose lock nobody holds belongs to a window that died.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::ExitSystems;

use super::desert::Desert;
use super::job::Job;
use crate::formats::saved;

const SAVING_PERIOD: Duration = Duration::from_secs(30);

pub(super) struct Recovery {
    field: PathBuf,
    _lock: File,
    saving: Option<Job<()>>,
    next_save: Instant,
    saved_frames: u64,
    has_warned: bool,
}

/// Returns the latest field that a crash left in `folder`.
pub(super) fn add(app: &mut App, folder: &Path) -> Option<PathBuf> {
    let left = left_behind(folder);
    match Recovery::new(folder) {
        Ok(recovery) => drop(app.insert_non_send(recovery).add_systems(Last, save_now_and_then.after(ExitSystems))),
        Err(error) => {
            let warning = format!("The field will not be saved against a crash: {}: {error}", folder.display());
            app.world_mut().non_send_mut::<Desert>().notices.warn(warning);
        }
    }
    left
}

impl Recovery {
    fn new(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new().prefix("field-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        let (field, next_save) = (path.with_extension("barchan"), Instant::now() + SAVING_PERIOD);
        Ok(Self { field, _lock: lock, saving: None, next_save, saved_frames: 0, has_warned: false })
    }
}

pub(super) fn discard(field: &Path) {
    // What cannot be removed is only offered again.
    let _ = (fs::remove_file(field), fs::remove_file(field.with_extension("lock")));
}

/// A field that has been opened again is no longer offered, but is kept until the next one is, in case of a second crash.
pub(super) fn retire(field: &Path) {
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

fn save_now_and_then(
    mut recovery: NonSendMut<Recovery>,
    mut desert: NonSendMut<Desert>,
    mut exits: MessageReader<AppExit>,
) {
    if exits.read().any(AppExit::is_success) {
        recovery.saving.take().iter().for_each(Job::wait);
        return discard(&recovery.field);
    }
    if let Some(Err(error)) = Job::finish(&mut recovery.saving)
        && !std::mem::replace(&mut recovery.has_warned, true)
    {
        desert.notices.warn(format!("The field could not be saved against a crash: {error}"));
    }
    if recovery.saving.is_none()
        && recovery.saved_frames != desert.frames_received
        && Instant::now() >= recovery.next_save
    {
        let path = recovery.field.clone();
        recovery.saving = Some(desert.on_copy(move |run| saved::write(&path, run).map_err(|error| error.to_string())));
        (recovery.saved_frames, recovery.next_save) = (desert.frames_received, Instant::now() + SAVING_PERIOD);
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
