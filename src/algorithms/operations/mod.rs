//! Constructions that make a new language from old ones.

pub mod morphism;
pub mod orders;
pub mod product;
pub mod quotient;
pub mod rational;
pub mod shuffle;
