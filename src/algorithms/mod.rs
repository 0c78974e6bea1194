//! One file per algorithm, in folders by subject. No I/O and no prose.

pub mod cofinite;
pub mod explore;
pub mod expression;
pub mod forms;
pub mod graph;
mod intern;
pub mod minimize;
mod observer;
pub mod operations;
pub mod questions;

pub use observer::{Observer, Recorder, Silent};
