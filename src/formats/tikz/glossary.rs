//! The comments in which the writer keeps what a picture does not show: the alphabet, and the
//! letters behind a label such as `all but b`. One that follows a label holds only as long as the
//! label is unchanged.

use rustc_hash::FxHashMap;

use crate::automata::Symbol;
use crate::syntax::vocabulary::written_letter;
use crate::text::{quote, unquote};

const ALPHABET: &str = "% nerode alphabet:";
const LABEL: &str = "; % nerode label ";

#[derive(Default)]
pub(super) struct Glossary<'t> {
    pub alphabet: Option<&'t str>,
    /// By line: what a label shows, and its letters.
    labels: FxHashMap<usize, (String, &'t str)>,
}

impl<'t> Glossary<'t> {
    pub(super) fn of(text: &'t str) -> Self {
        let mut glossary = Self::default();
        for (number, line) in (1..).zip(text.lines()) {
            glossary.alphabet = glossary.alphabet.or(line.trim().strip_prefix(ALPHABET));
            if let Some((_, entry)) = line.split_once(LABEL)
                && let Some((shown, taken)) = unquote(entry)
                && let Some(letters) = entry[taken..].strip_prefix(':')
            {
                glossary.labels.insert(number, (shown, letters));
            }
        }
        glossary
    }

    pub(super) fn meaning(&self, shown: String, line: usize) -> String {
        let entry = self.labels.get(&line).filter(|entry| entry.0 == shown);
        entry.map_or(shown, |entry| entry.1.into())
    }
}

pub(super) fn alphabet_comment(letters: &[Symbol]) -> String {
    format!("{ALPHABET} {}", list(letters.iter().map(Some)))
}

/// Ends the statement of an arrow whose label shows `shown` and stands for `moves`.
pub(super) fn label_comment<'a>(
    shown: &str,
    moves: impl Iterator<Item = Option<&'a Symbol>>,
) -> String {
    format!("{LABEL}{}: {}", ascii_quote(shown), list(moves))
}

fn list<'a>(moves: impl Iterator<Item = Option<&'a Symbol>>) -> String {
    let item = |letter: Option<&Symbol>| match letter {
        None => "eps".into(),
        Some(letter) if letter.name().is_ascii() => written_letter(letter),
        Some(letter) => ascii_quote(&letter.name()),
    };
    moves.map(item).collect::<Vec<_>>().join(", ")
}

fn ascii_quote(text: &str) -> String {
    let escaped = |c: char| if c.is_ascii() { c.into() } else { c.escape_unicode().to_string() };
    quote(text).chars().map(escaped).collect()
}
