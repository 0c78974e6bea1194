//! Words, and how sentences and sets show them.

use std::fmt::{self, Write};

use super::Symbol;
use crate::text::quote;
use crate::text::{empty_word, may_compose, quote_exactly};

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

    pub(crate) fn reversed(&self) -> Self {
        self.0.iter().rev().cloned().collect()
    }

    /// The name in it, if some of its characters look like a long letter: `if` for `a<if>`.
    pub(crate) fn cut_name(&self) -> Option<String> {
        self.0.split(|symbol| *symbol == Symbol::Char('<')).skip(1).find_map(|after| {
            let length = after.iter().position(|symbol| *symbol == Symbol::Char('>'))?;
            let name = Self::from_iter(after[..length].iter().cloned()).text();
            (length > 1 && name.chars().all(|c| c.is_alphanumeric() || "_&!".contains(c)))
                .then_some(name)
        })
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

/// The word as a set literal holds it: bare if that is clear, else quoted. Quotes would cut a long
/// letter into characters, so a word that has one gets escapes instead.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_clear = |c: char| {
            (c.is_alphanumeric() || c == '\'')
                && c != 'ø'
                && !empty_word::is_sign_char(c)
                && !may_compose(c)
        };
        if self.is_empty() {
            f.write_str("ε")
        } else if !self.0.iter().all(|symbol| matches!(symbol, Symbol::Char(_))) {
            self.0.iter().try_for_each(|symbol| f.write_str(&symbol.escaped()))
        } else if self.text().chars().all(is_clear) {
            f.write_str(&self.text())
        } else {
            f.write_str(&quote_exactly(&self.text()))
        }
    }
}
