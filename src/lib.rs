//! A terminal explorer for regular languages.
//!
//! The crate's interface is the `nerode` program: its statements, flags and output. The library
//! exports only that program's entry point.

#![warn(unreachable_pub)]

mod algorithms;
mod automata;
mod budget;
mod cli;
mod diagram;
mod explain;
mod formats;
mod lab;
mod language;
mod session;
mod syntax;
mod text;
mod tui;
mod workspace;

/// Runs the `nerode` command line with the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main(tui::explore)
}
