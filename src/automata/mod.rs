//! The data that everything else works on: alphabets, words, expressions, automata and the budget.

mod alphabet;
mod automaton;
mod budget;
mod dfa;
mod draft;
mod homomorphism;
mod ids;
mod jagged;
pub mod limits;
mod names;
mod nfa;
mod regex;
mod regex_text;
pub mod table;
#[cfg(test)]
pub mod testing;
mod word;
mod word_list;

pub use alphabet::{Alphabet, Symbol};
pub use automaton::Automaton;
pub use budget::{Bounded, Budget, Monitor, Stop};
pub use dfa::{Dfa, DfaBuilder};
pub use draft::{Draft, DraftLetter};
pub use homomorphism::Homomorphism;
pub use ids::{Label, Letter, Move, StateId};
pub use jagged::Jagged;
pub use limits::Limit;
pub use names::StateNames;
pub use nfa::{Nfa, NfaBuilder};
pub use regex::{Regex, RegexKind};
pub use regex_text::{MATH_STYLES, UnionSign};
pub use word::{Word, escape, quote, unquote};
pub use word_list::WordList;
