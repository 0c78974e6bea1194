//! Text that was read in one of two ways.

use super::table::TableDoubt;

/// Each says which reading was taken, and how to write the other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SyntaxWarning {
    #[error(transparent)]
    Table(#[from] TableDoubt),
}
