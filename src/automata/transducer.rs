//! A map with memory, such as `map /(Σ (0:1 + 1:0))* Σ?/`.

use std::sync::Arc;

use super::{Alphabet, Regex, Symbol};

/// A regular expression in which `x:y` replaces a word of x by a word of y. All else is copied.
#[derive(Debug)]
pub(crate) struct Transducer {
    /// Each `x:y` stands in it as x and y, between the three marks.
    pub regex: Regex,
    /// Without the marks.
    pub alphabet: Alphabet,
    /// As it was written.
    pub text: Arc<str>,
}

/// What a map does with a letter of its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Read,
    Write,
    Copy,
}

impl Action {
    pub(crate) const ALL: [Self; 3] = [Self::Read, Self::Write, Self::Copy];

    /// The letter after which this is done. No user can type it.
    pub(crate) fn mark(self) -> Symbol {
        Symbol::new(&format!("\0\u{ffff}{}", self as u8))
    }
}

impl Transducer {
    /// The expression for `read:written`.
    pub(crate) fn replacing(read: Regex, written: Regex) -> Regex {
        let [before, between, after] = Action::ALL.map(|own| Regex::letter(own.mark()));
        Regex::concat(vec![before, read, between, written, after])
    }
}
