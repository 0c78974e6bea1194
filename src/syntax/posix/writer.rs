//! A pattern as text that `posix`, Python and PCRE read alike.
//!
//! So it never says `\d`, `\w` or `\s`, which in Python take in other scripts too.

use crate::algorithms::expression::compact::{Compact, CompactKind};
use crate::automata::{CharSet, ClassStyle, push_visibly};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Choice,
    Concat,
    Atom,
}

pub(crate) fn write(pattern: &Compact) -> String {
    if pattern.is_empty_word() { "()".into() } else { written(pattern, Precedence::Choice) }
}

fn written(pattern: &Compact, context: Precedence) -> String {
    let (text, own) = match pattern.shape() {
        CompactKind::Set(set) => (one_of(set), Precedence::Atom),
        CompactKind::Choice(options) if options.is_empty() => {
            (one_of(&CharSet::default()), Precedence::Atom)
        }
        CompactKind::Choice(options) => (
            options
                .iter()
                .map(|option| written(option, Precedence::Concat))
                .collect::<Vec<_>>()
                .join("|"),
            Precedence::Choice,
        ),
        CompactKind::Concat(factors) => (
            factors.iter().map(|factor| written(factor, Precedence::Concat)).collect(),
            Precedence::Concat,
        ),
        &CompactKind::Repeat(ref inner, min, max) => {
            (repeated(inner, min, max), Precedence::Concat)
        }
    };
    if own < context { format!("({text})") } else { text }
}

fn repeated(inner: &Compact, min: u64, max: Option<u64>) -> String {
    let atom = written(inner, Precedence::Atom);
    // People write `ll` and `www`, and `[0-9]{2}`.
    let is_letter = matches!(inner.shape(), CompactKind::Set(set) if set.only().is_some());
    match (min, max) {
        (0, None) => atom + "*",
        (1, None) => atom + "+",
        (0, Some(1)) => atom + "?",
        (_, None) => format!("{atom}{{{min},}}"),
        (..=3, Some(max)) if is_letter && max == min => atom.repeat(min as usize),
        (..=2, Some(max)) if is_letter && max == min + 1 => atom.repeat(max as usize) + "?",
        (_, Some(max)) if max == min => format!("{atom}{{{min}}}"),
        (_, Some(max)) => format!("{atom}{{{min},{max}}}"),
    }
}

fn one_of(set: &CharSet) -> String {
    match set.only() {
        Some(c) if "\\.+*?()|[]{}^$".contains(c) => format!("\\{c}"),
        Some(c) => {
            let mut text = String::new();
            push_visibly(c, ClassStyle::Portable, &mut text);
            text
        }
        None if set.complement().only() == Some('\n') => ".".into(),
        None => set.text(ClassStyle::Portable),
    }
}
