//! A workspace with all that surrounds it, and the RON file that holds them.

mod atomic;
pub(crate) mod examples;
mod file;
mod format;
mod migration;
mod opening;
pub(crate) mod recovery;
mod script;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub(crate) use atomic::write_atomically;
pub(crate) use file::{Overwrite, Saved, SessionError, SourceFile, language_format};
pub(crate) use opening::Opening;
pub(crate) use script::{Failure, Script};

use crate::workspace::{Bookmark, Workspace};

#[derive(Clone, Debug, Default)]
pub(crate) struct Session {
    pub workspace: Workspace,
    /// What the session is about; shown when it opens.
    pub about: String,
    /// The statements typed, oldest first.
    pub history: Vec<String>,
    /// What was in the input pane.
    pub draft: String,
    pub selected: Option<String>,
    pub bookmark: Option<Bookmark>,
    /// The file that it was opened from or last saved to.
    pub origin: Option<SourceFile>,
}

impl Session {
    pub(crate) fn path(&self) -> Option<&PathBuf> {
        self.origin.as_ref().map(|origin| &origin.path)
    }
}
