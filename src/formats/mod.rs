//! Outside file formats: text to values and back, one file per format.
//!
//! [`read_text`] turns a file into text and [`read`] turns text into a value. Each format's module
//! has its writer, whose text [`write_atomically`] saves.

pub(crate) mod att;
mod content;
mod detect;
mod dictionary;
pub(crate) mod dot;
mod entities;
mod error;
pub(crate) mod fado;
mod jflap;
pub(crate) mod jflap_writer;
pub(crate) mod latex;
mod listing;
pub(crate) mod markdown;
pub(crate) mod mata;
mod notices;
pub(crate) mod svg;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod tikz;
mod tokens;
pub(crate) mod words;
mod writing;

pub(crate) use error::{ReadError, WriteError};
pub(crate) use text::{Decoded, decode, read_text};

use crate::automata::{Automaton, Regex, WordList};
use crate::budget::Budget;
use error::{Cause, Fault};
use notices::Notices;

/// A format that [`read`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Jflap,
    Att,
    Mata,
    Fado,
    Dot,
    /// A transition table as CSV, TSV, Markdown or aligned text.
    Table,
    Words,
}

impl Format {
    pub(crate) const ALL: [Self; 7] =
        [Self::Jflap, Self::Att, Self::Mata, Self::Fado, Self::Dot, Self::Table, Self::Words];

    /// As in `load("f", format = att)`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Jflap => "jflap",
            Self::Att => "att",
            Self::Mata => "mata",
            Self::Fado => "fado",
            Self::Dot => "dot",
            Self::Table => "table",
            Self::Words => "words",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.name() == name)
    }
}

/// What `0,1` on a JFLAP move means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Commas {
    /// Three letters in a row, as in JFLAP itself.
    Letters,
    /// A choice of 0 or 1.
    List,
}

/// The user's answers to what a file leaves open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ReadOptions {
    pub commas: Option<Commas>,
    pub format: Option<Format>,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Automaton(Automaton),
    Regex(Regex),
    Words(WordList),
}

#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub content: Content,
    /// Readings that were chosen among several. Each starts with the file's name.
    pub notices: Vec<String>,
}

/// Reads the decoded `text` of `file`, whose name serves for its ending and in messages.
pub(crate) fn read(
    text: &str,
    file: &str,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Loaded, ReadError> {
    let mut notices = Notices::new(file);
    let content =
        read_content(text, file, options, &mut notices, budget).map_err(|f| f.in_file(file))?;
    Ok(Loaded { content, notices: notices.finish() })
}

fn read_content(
    text: &str,
    file: &str,
    options: &ReadOptions,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Content, Fault> {
    let text = &*text::composed_within(text.trim_start_matches('\u{feff}'), budget)?;
    let format = options.format.map_or_else(|| detect::format(text, file, notices), Ok)?;
    Ok(match format {
        Format::Words => Content::Words(words::read(text, notices, budget)?),
        Format::Att => Content::Automaton(att::read(text, notices, budget)?),
        _ if text.trim_start().is_empty() => return Err(Cause::Empty.into()),
        Format::Jflap => jflap::read(text, options.commas, notices, budget)?,
        Format::Mata => Content::Automaton(mata::read(text, notices, budget)?),
        Format::Fado => Content::Automaton(fado::read(text, notices, budget)?),
        Format::Dot => Content::Automaton(dot::read(text, notices, budget)?),
        Format::Table => tables::read(text, notices, budget)?,
    })
}
