//! Searches that treat an automaton as a graph.

pub(crate) mod breadth_first;
pub(crate) mod components;
pub(crate) mod cycle;
pub(crate) mod reach;
pub(crate) mod search;
pub(crate) mod stepper;
