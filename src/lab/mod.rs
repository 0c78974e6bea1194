//! Practice, grading and experiments.

pub mod census;
pub mod experiment;
pub mod game;
pub mod grade;
pub mod practice;
pub mod random;
