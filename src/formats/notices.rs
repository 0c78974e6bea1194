//! What a reader tells the user about a file that it did read.

use super::error::place;
use crate::text::quote;

/// One file's notices, each of which starts with the file's name.
pub(crate) struct Notices<'f> {
    file: &'f str,
    topics: Vec<&'static str>,
    texts: Vec<String>,
}

impl<'f> Notices<'f> {
    pub(crate) fn new(file: &'f str) -> Self {
        Self { file, topics: Vec::new(), texts: Vec::new() }
    }

    pub(crate) fn add(&mut self, line: Option<usize>, text: &str) {
        self.texts.push(format!("{}: {text}", place(self.file, line)));
    }

    /// Adds only the first notice on `topic`, for what a file may do on every line.
    pub(crate) fn once(
        &mut self,
        topic: &'static str,
        line: usize,
        text: impl FnOnce(&Self) -> String,
    ) {
        if !self.topics.contains(&topic) {
            self.topics.push(topic);
            self.add(Some(line), &text(self));
        }
    }

    pub(crate) fn only_first_automaton(&mut self, next_line: usize) {
        self.add(
            Some(next_line),
            "the first automaton ends before this line; the rest was left out",
        );
    }

    /// The call that loads this file with `option`.
    pub(crate) fn load_with(&self, option: &str) -> String {
        format!("`load({}, {option})`", quote(self.file))
    }

    pub(crate) fn finish(self) -> Vec<String> {
        self.texts
    }
}
