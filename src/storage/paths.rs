//! Small helpers for paths.

use std::path::Path;

/// The parent folder, which is `.` for a bare file name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file name without its folder, for display.
pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).display().to_string()
}

/// Ignores case.
pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Whether `name` has no folder or extension and is not a file, and so was probably meant as a built-in name.
pub(crate) fn is_bare_word(name: &Path) -> bool {
    name.extension().is_none() && name.components().count() <= 1 && !name.is_file()
}

/// Whether both paths exist and lead to one file.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
