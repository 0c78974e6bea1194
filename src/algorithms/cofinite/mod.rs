//! Operations on finite and cofinite languages that are given as lists (Bassino, Giambruno and
//! Nicaud, 2010; docs/papers.md has the corrections).

pub mod chains;
pub mod lists;
pub mod star_dynamic;
pub mod union_regular;
