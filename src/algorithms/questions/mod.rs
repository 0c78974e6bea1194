//! Decisions, counts and witnesses.

pub mod antichain;
pub mod count;
pub mod enumerate;
pub mod pairs;
pub mod run;
