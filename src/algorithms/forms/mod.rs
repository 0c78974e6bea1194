//! The same words in another form.

pub mod epsilon;
mod subset_bits;
mod subset_lists;
pub mod subsets;
pub mod thompson;
pub mod tidy;
pub mod trie;
