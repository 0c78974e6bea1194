//! The monoid of a DFA's words, and its structure.

pub(crate) mod green;
pub(crate) mod monoid;
