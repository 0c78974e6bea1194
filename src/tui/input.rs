//! The input pane's state: the statement being typed, the history, and earlier answers.

use std::collections::VecDeque;

use super::editor::Editor;
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::syntax::{StatementKind, SyntaxFault, parse_statement};
use crate::workspace::Diagnostic;

const KEPT_ENTRIES: usize = 1_000;
const KEPT_CHARACTERS: usize = 8_000;
const HISTORY: usize = 500;
/// Enough to parse anything typed; a longer paste is simply submitted.
const GLANCE_WORK: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Plain,
    Warning,
    Error,
}

pub(super) struct Entry {
    /// Its first line; empty for a message.
    pub statement: String,
    pub text: String,
    pub tone: Tone,
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(KEPT_CHARACTERS) {
        Some((end, _)) => format!("{}… (nerode run prints it all)", &text[..end]),
        None => text.into(),
    }
}

impl Entry {
    pub(super) fn new(statement: &str, text: &str, tone: Tone) -> Self {
        let first =
            statement.split_once('\n').map_or(statement.into(), |(first, _)| format!("{first} …"));
        let lead = match tone {
            Tone::Plain => "",
            Tone::Warning => "warning: ",
            Tone::Error if statement.is_empty() => "error: ",
            Tone::Error => "",
        };
        Self { statement: shortened(&first), text: format!("{lead}{}", shortened(text)), tone }
    }
}

#[derive(Default)]
pub(super) struct InputPane {
    pub editor: Editor,
    pub entries: VecDeque<Entry>,
    /// How many entries the last statement added; the pane grows to show them.
    pub fresh: usize,
    /// Lines scrolled back.
    pub scroll: usize,
    pub error: Option<Diagnostic>,
    /// Whether the text is still the one that the error's carets point into.
    pub carets: bool,
    /// Completions, or how to go on.
    pub advice: String,
    /// The history entry on show, and the text that it stands in for.
    browsing: Option<(usize, String)>,
}

impl InputPane {
    pub(super) fn log(&mut self, entries: impl IntoIterator<Item = Entry>) {
        for entry in entries {
            self.entries.push_back(entry);
            self.fresh += 1;
            self.scroll = 0;
        }
        self.entries.drain(..self.entries.len().saturating_sub(KEPT_ENTRIES));
    }

    pub(super) fn edited(&mut self) {
        (self.carets, self.browsing, self.scroll) = (false, None, 0);
        self.advice.clear();
    }

    /// Puts `text` in place of what is there, which goes into the history.
    pub(super) fn replace(&mut self, text: &str, history: &mut Vec<String>) {
        remember(history, &self.editor.text());
        (self.editor, self.error) = (Editor::new(text), None);
        self.edited();
    }

    pub(super) fn show_error(&mut self, text: &str, error: Diagnostic, history: &mut Vec<String>) {
        self.replace(text, history);
        // On one line the cursor stays at the end, where a whole new try is typed from.
        if self.editor.lines().len() > 1 {
            self.editor.place_cursor(error.line - 1, error.column - 1);
        }
        (self.error, self.carets) = (Some(error), true);
    }

    pub(super) fn walk(&mut self, is_down: bool, history: &[String]) {
        if self.browsing.is_none() && self.editor.change_line(is_down) {
            return;
        }
        let (at, draft) =
            self.browsing.take().unwrap_or_else(|| (history.len(), self.editor.text()));
        let at = if is_down { at + 1 } else { at.saturating_sub(1) };
        let editor = Editor::new(history.get(at).unwrap_or(&draft));
        (self.editor, self.error) = (editor, None);
        self.edited();
        self.browsing = (at < history.len()).then_some((at, draft));
    }

    /// Ends a walk through the history, so that the arrows move within the entry.
    pub(super) fn settle(&mut self) {
        self.browsing = None;
    }

    /// What is still open, if the text ends inside a bracket or a table.
    pub(super) fn unfinished(&self, alphabet: Option<&Alphabet>) -> Option<SyntaxFault> {
        let (text, budget) = (self.editor.text(), Budget::default().limited_to(GLANCE_WORK));
        let (mut offset, mut alphabet) = (0, alphabet.cloned());
        loop {
            match parse_statement(&text, offset, alphabet.as_ref(), &budget) {
                Ok(statement) => {
                    let statement = statement?;
                    offset = statement.span.end;
                    if let StatementKind::Alphabet(declared) = statement.kind {
                        alphabet = declared;
                    }
                }
                Err(error) => return error.is_unfinished().then_some(error.fault),
            }
        }
    }
}

pub(super) fn remember(history: &mut Vec<String>, text: &str) {
    if !text.trim().is_empty()
        && text.len() <= 8 * KEPT_CHARACTERS
        && history.last().is_none_or(|last| last != text)
    {
        history.push(text.into());
        history.drain(..history.len().saturating_sub(HISTORY));
    }
}
