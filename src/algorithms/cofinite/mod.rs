//! Operations on finite and cofinite languages that are given as lists (Bassino, Giambruno and
//! Nicaud, 2010; docs/papers.md has the corrections).

pub(crate) mod chains;
pub(crate) mod lists;
pub(crate) mod star_dynamic;
pub(crate) mod union_regular;
