//! Searches that treat an automaton as a graph.

pub mod cycle;
pub mod reach;
pub mod search;
pub mod stepper;
