//! One pattern in the programmer's notation. Nothing tells it from other text, so only its ending or
//! `format = posix` chooses this format.

use super::error::{LineError, ReadFault};
use super::{Content, Reading, WriteError, Writing};
use crate::language::{Language, pattern};
use crate::syntax::posix::{self, PosixError};

/// Only line ends are left out, since a space is a character like any other.
pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Content, LineError> {
    let source = text.trim_matches('\n');
    let first_line = 1 + text.len() - text.trim_start_matches('\n').len();
    if source.is_empty() {
        return Err(ReadFault::Empty.into());
    }
    if let Some((_, rest)) = source.split_once('\n').filter(|_| !source.starts_with("(?x")) {
        return Err(ReadFault::syntax(
            "one pattern on one line, or one that starts with (?x)",
            rest,
        )
        .at(first_line + 1));
    }
    if source.trim() != source
        || (source.len() > 2 && source.starts_with('/') && source.ends_with('/'))
    {
        reading.notices.add(
            Some(first_line),
            "the spaces or slashes at its ends were read as part of the pattern",
        );
    }
    let pattern = posix::parse(source, None, reading.budget).map_err(|error| match error {
        PosixError::Stopped(stop) => stop.into(),
        error => ReadFault::Pattern(Box::new(error)).at(first_line),
    })?;
    Ok(Content::Pattern(Language::from_pattern(&pattern, reading.budget)?))
}

pub(super) fn write(writing: &Writing) -> Result<String, WriteError> {
    Ok(posix::write(&pattern::pattern(writing.language, writing.budget)?) + "\n")
}
