//! One file per algorithm, in folders by subject. No I/O and no prose.

pub(crate) mod algebra;
pub(crate) mod cofinite;
pub(crate) mod described;
pub(crate) mod explore;
pub(crate) mod expression;
pub(crate) mod forms;
pub(crate) mod graph;
mod intern;
pub(crate) mod minimize;
mod observer;
pub(crate) mod operations;
pub(crate) mod questions;
pub(crate) mod subregular;

pub(crate) use observer::{Observer, Recorder, Silent};
