//! The system's clipboard.

use bevy::prelude::Resource;

#[derive(Debug, thiserror::Error)]
#[error("Cannot use the clipboard: {0}")]
pub(in crate::viewer) struct ClipboardError(#[from] arboard::Error);

/// It is opened on first use and then kept, because on X11 what was copied lasts only as long as it does.
#[derive(Resource, Default)]
pub(in crate::viewer) struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    pub fn copy(&mut self, text: String) -> Result<(), ClipboardError> {
        let clipboard = self.0.take().map_or_else(arboard::Clipboard::new, Ok)?;
        Ok(self.0.insert(clipboard).set_text(text)?)
    }
}
