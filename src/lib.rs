//! A terminal explorer for regular languages.

mod automata;
mod formats;
