//! An expression with look-around, as a programmer's pattern has.

use super::{Alphabet, Regex, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Ahead,
    Behind,
}

/// A test of a place in the whole word: whether `body` matches from there on, or up to there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lookaround {
    pub direction: Direction,
    pub is_negated: bool,
    pub body: Regex,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// Here and in the bodies, [`Self::test_symbol`] stands for a look-around.
    pub regex: Regex,
    /// A body uses only those before it.
    pub lookarounds: Vec<Lookaround>,
    pub alphabet: Alphabet,
}

impl Pattern {
    /// No letter of a user's has this name, since no text holds a zero byte.
    pub(crate) fn test_symbol(lookaround: usize) -> Symbol {
        Symbol::new(&format!("\0{lookaround}"))
    }
}
