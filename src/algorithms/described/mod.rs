//! Described languages: the automaton of a closed description, and for any description its
//! membership test, the words of its shape, and a bounded Myhill-Nerode table.

pub(crate) mod compile;
pub(crate) mod matching;
pub(crate) mod nerode_table;
pub(crate) mod of_length;
mod trackers;
