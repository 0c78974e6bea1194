//! Constructions that make a new language from old ones.

pub(crate) mod half;
pub(crate) mod morphism;
pub(crate) mod orders;
pub(crate) mod product;
pub(crate) mod quotient;
pub(crate) mod rational;
pub(crate) mod shuffle;
pub(crate) mod substitution;

pub(crate) mod transduction;
