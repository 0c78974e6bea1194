//! Outside file formats: text to values and back, one file per format.
//!
//! [`read_text`] turns a file into text and [`read`] turns text into a value, by the table in
//! `catalogue`.

mod att;
mod automaton;
mod ba;
mod catalogue;
mod detect;
mod dictionary;
mod document;
mod dot;
mod drawing;
mod entities;
mod error;
mod expression;
mod fado;
mod file;
mod jflap;
mod json;
pub(crate) mod latex;
mod listing;
pub(crate) mod markdown;
mod mata;
pub(crate) mod mermaid;
mod notices;
mod own;
mod pattern;
mod png;
mod sketch;
pub(crate) mod svg;
mod tables;
#[cfg(test)]
mod tests;
pub(crate) mod tikz;
mod tokens;
mod tuple;
mod unknown;
mod words;
mod writing;

use std::fmt;
use std::path::Path;

pub(crate) use catalogue::{Format, Holds, readable, written_endings};
pub(crate) use detect::{Evidence, by_ending, ending, identify};
pub(crate) use error::{ReadError, WriteError};
pub(crate) use file::{Decoded, decode, read_file, read_text};
pub(crate) use notices::{Notice, OptionStyle, Remedy};
pub(crate) use pattern::pattern_language;
pub(crate) use tables::{csv_text, inert};
pub(crate) use writing::{WriteWarning, Writing};

use crate::automata::{Alphabet, Automaton, Grammar, Regex, WordList};
use crate::budget::{Bounded, Budget};
use crate::language::{Language, Listed};
use catalogue::WORDS;
use error::{LineError, ReadFault};
use notices::Notices;

const AS_WORDS: &str = "takes its lines as words";

/// What `0,1` on a JFLAP move means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Commas {
    /// Three letters in a row, as in JFLAP itself.
    Letters,
    /// A choice of 0 or 1.
    List,
}

impl fmt::Display for Commas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Letters => "letters",
            Self::List => "list",
        })
    }
}

/// What the label `0` in AT&T text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zero {
    Letter,
    /// An empty move, as OpenFst prints it without a symbol table.
    Empty,
}

impl fmt::Display for Zero {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Letter => "letter",
            Self::Empty => "empty",
        })
    }
}

/// The user's answers to what a file leaves open.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    pub commas: Option<Commas>,
    pub format: Option<&'static Format>,
    /// The name of the start state, in place of any that the file marks.
    pub start: Option<String>,
    pub zero: Option<Zero>,
    /// What `Σ` stands for in an expression.
    pub alphabet: Option<Alphabet>,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Automaton(Automaton),
    Regex(Regex),
    Grammar(Grammar),
    Words(WordList),
    Pattern(Language),
}

impl Content {
    /// Over the letters that the file uses.
    pub(crate) fn into_language(self, budget: &Budget) -> Bounded<Language> {
        match self {
            Self::Automaton(automaton) => Ok(Language::from_automaton(automaton)),
            Self::Regex(regex) => Language::from_regex(regex.clone(), regex.letters(), budget),
            Self::Grammar(grammar) => Language::from_grammar(grammar.into(), budget),
            Self::Pattern(language) => Ok(language),
            Self::Words(list) => Ok(Language::from_list(list, Listed::Members)),
        }
    }
}

/// What a reader works with, besides the text.
pub(crate) struct Reading<'a> {
    options: &'a ReadOptions,
    notices: Notices<'a>,
    budget: &'a Budget,
}

impl Reading<'_> {
    /// Runs `read`, and hands back its notices instead of giving them.
    fn apart<T>(&self, read: impl FnOnce(&mut Reading) -> T) -> (T, Vec<Notice>) {
        let mut reading = Reading { notices: self.notices.fresh(), ..*self };
        (read(&mut reading), reading.notices.finish())
    }

    /// Runs `read`, whose notices count only if it succeeds.
    fn attempt<T>(
        &mut self,
        read: impl FnOnce(&mut Reading) -> Result<T, LineError>,
    ) -> Result<T, LineError> {
        let (result, notices) = self.apart(read);
        result.inspect(|_| self.notices.extend(notices))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub content: Content,
    /// Readings that were chosen among several.
    pub notices: Vec<Notice>,
}

/// Reads the decoded `text` of `file`, whose name serves for its ending and in messages.
pub(crate) fn read(
    text: &str,
    file: &str,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Loaded, ReadError> {
    let mut reading = Reading { options, notices: Notices::new(file), budget };
    let content =
        read_content(text, Path::new(file), &mut reading).map_err(|error| error.in_file(file))?;
    Ok(Loaded { content, notices: reading.notices.finish() })
}

fn read_content(text: &str, path: &Path, reading: &mut Reading) -> Result<Content, LineError> {
    let exact = text.trim_start_matches('\u{feff}');
    let text = &*file::composed_within(exact, reading.budget)?;
    let format =
        reading.options.format.unwrap_or_else(|| detected(text, path, &mut reading.notices));
    let text = if format.is_exact { exact } else { text };
    match format.holds {
        Holds::Language(read) => {
            let content = read(text, reading).and_then(|content| match content {
                Content::Automaton(read) => {
                    automaton::checked(read, format, reading).map(Content::Automaton)
                }
                _ if reading.options.start.is_some() => Err(ReadFault::NoStates.into()),
                other => Ok(other),
            });
            content.map_err(|error| {
                if text.trim_start().is_empty() { ReadFault::Empty.into() } else { error }
            })
        }
        Holds::Script => Err(ReadFault::Script.into()),
        Holds::Session => Err(ReadFault::Session.into()),
        Holds::Unknown => Err(LineError::from(ReadFault::UnknownFormat)
            .advising(Remedy::Format(WORDS.name), AS_WORDS)),
        Holds::Other => Err(LineError::from(ReadFault::OtherDocument(format.title))
            .advising(Remedy::Format(WORDS.name), AS_WORDS)),
    }
}

fn detected(text: &str, path: &Path, notices: &mut Notices) -> &'static Format {
    let (format, evidence) = identify(text, path);
    let ending_agrees = by_ending(path).is_some_and(|named| named.title == format.title);
    if evidence == Evidence::Shape && !ending_agrees {
        notices
            .add(None, &format!("read as {}", format.title))
            .advise(Remedy::Format(WORDS.name), AS_WORDS);
    }
    format
}
