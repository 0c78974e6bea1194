//! Words, and how sentences and sets show them.

use std::fmt::{self, Write};

use super::Symbol;
use crate::text::quote;

/// A sequence of symbols, apart from any alphabet.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word(Vec<Symbol>);

impl Word {
    pub(crate) fn of_chars(text: &str) -> Self {
        text.chars().map(Symbol::Char).collect()
    }

    pub(crate) fn symbols(&self) -> &[Symbol] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The letters end to end; empty for ε.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        for symbol in &self.0 {
            let _ = write!(text, "{symbol}");
        }
        text
    }

    /// The word as a sentence holds it: `"ab"`, or `ε`.
    pub(crate) fn quoted(&self) -> String {
        if self.is_empty() { "ε".into() } else { quote(&self.text()) }
    }
}

impl FromIterator<Symbol> for Word {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self(symbols.into_iter().collect())
    }
}

/// The word as a set literal holds it: bare if that is clear, else quoted.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clear = |symbol: &Symbol| match symbol {
            Symbol::Char(c) => (c.is_alphanumeric() || *c == '\'') && !"εϵλΛø".contains(*c),
            Symbol::Long(_) | Symbol::Class(_) | Symbol::Bits(_) => true,
        };
        let bare = !self.is_empty() && self.0.iter().all(clear);
        f.write_str(&if bare { self.text() } else { self.quoted() })
    }
}
