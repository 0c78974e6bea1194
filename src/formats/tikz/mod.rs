//! Automata drawn with TikZ, in a LaTeX document or a piece of one.

mod expansion;
mod glossary;
mod path;
mod picture;
mod source;
mod styles;
mod writer;

use super::detect::head;
use super::error::{LineError, ReadFault, WriteError};
use super::{Content, Reading, markdown, tables, tuple, writing};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::text::scan::Scan;
use glossary::Glossary;
use picture::{Likeness, Picture};
use source::Cursor;
use styles::Styles;
pub(crate) use writer::{PREAMBLE, picture, write};

pub(super) fn recognizes(head: &str) -> bool {
    let mut lines = head.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('%'));
    let is_document = lines.next().is_some_and(|line| line.starts_with("\\documentclass"))
        && head.contains("\\usepackage");
    let has_picture = head.contains("\\begin{tikzpicture}") && head.contains(';');
    is_document || has_picture && !head.lines().any(markdown::is_fence)
}

/// The first picture that is most like an automaton; else a table or a five-tuple.
pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Content, LineError> {
    let source = expansion::expand(text, reading.budget)?;
    let glossary = Glossary::of(text);
    let mut styles = Styles::default();
    let mut cursor = source.cursor();
    let mut pictures = Vec::new();
    while let Some(command) = cursor.next_command() {
        reading.budget.spend(8)?;
        if let Some(body) = picture_body(command, &mut cursor)? {
            pictures.push(Picture::read(body, &styles, &glossary, reading.budget)?);
        } else {
            styles.take_definition(command, &mut cursor, reading.budget)?;
        }
    }
    if pictures.is_empty() && source.text.contains("\\node") {
        // The statements of a picture, kept in a file of their own.
        pictures.push(Picture::read(source.cursor(), &styles, &glossary, reading.budget)?);
    }
    let best = pictures.iter().map(Picture::likeness).max().unwrap_or(Likeness::None);
    if best < Likeness::Automaton {
        if tables::recognizes(text) {
            return tables::read(text, reading);
        } else if tuple::recognizes(head(text)) {
            return tuple::read(text, reading);
        }
    }
    let mut alike = pictures.into_iter().filter(|picture| picture.likeness() == best);
    let Some(first) = alike.next().filter(|_| best > Likeness::None) else {
        let expected = "a tikzpicture with `\\node[state]`, a transition table or a five-tuple";
        return Err(ReadFault::syntax(expected, "").into());
    };
    if let Some(second) = alike.next() {
        reading.notices.only_first_automaton(second.line);
    }
    let mut drawing = first.finish(reading)?;
    if let Some(alphabet) = glossary.alphabet {
        drawing.alphabet = alphabet.into();
        drawing.has_exact_names = true;
    }
    drawing.finish(reading).map(Content::Automaton)
}

/// The document, with a start state if `automaton` has none, so that it can be read back.
pub(super) fn export(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    write(&writing::with_a_start(automaton, budget)?)
}

/// The options and statements of the picture that `command` opens.
fn picture_body<'s>(
    command: &str,
    cursor: &mut Cursor<'s>,
) -> Result<Option<Cursor<'s>>, LineError> {
    if command == "begin" && cursor.take_past_spaces("{tikzpicture}") {
        return cursor.until("\\end{tikzpicture}", "this tikzpicture").map(Some);
    }
    let start = *cursor;
    if command == "tikz" && cursor.group('[').is_ok() && matches!(cursor.group('{'), Ok(Some(_))) {
        return Ok(Some(start.up_to(*cursor)));
    }
    Ok(None)
}
