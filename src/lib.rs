//! A terminal explorer for regular languages.

mod algorithms;
mod automata;
mod formats;
mod language;
mod syntax;
