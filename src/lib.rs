//! A terminal explorer for regular languages.

mod algorithms;
mod automata;
mod explain;
mod formats;
mod lab;
mod language;
mod syntax;
