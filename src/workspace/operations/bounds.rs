//! The bounds on state complexity that the rows of the table name.
//!
//! Those for DFAs are Yu, Zhuang and Salomaa's (1994); those for cofinite languages are Bassino,
//! Giambruno and Nicaud's (2010), with the corrections in docs/papers.md.

use crate::lab::experiment::KnownBound;
use crate::lab::experiment::Operands::{Any, Cofinite, Dfas, Nfas};

pub(super) const STAR_OF_DFA: KnownBound = KnownBound {
    operands: &[Dfas],
    formula: "3/4 · 2^n, rounded up",
    value: |n, _| (0.75 * n.exp2()).ceil(),
};
pub(super) const REVERSED_DFA: KnownBound =
    KnownBound { operands: &[Dfas], formula: "2^n", value: |n, _| n.exp2() };
pub(super) const ALL_SUBSETS: KnownBound =
    KnownBound { operands: &[Nfas], formula: "2^n", value: |n, _| n.exp2() };
pub(super) const SAME_STATES: KnownBound =
    KnownBound { operands: &[Dfas], formula: "n", value: |n, _| n };
pub(super) const ALL_PAIRS: KnownBound =
    KnownBound { operands: &[Dfas, Dfas], formula: "m·n", value: |m, n| m * n };
pub(super) const CONCAT_OF_DFAS: KnownBound = KnownBound {
    operands: &[Dfas, Dfas],
    formula: "m·2^n - 2^(n-1)",
    value: |m, n| (m - 0.5) * n.exp2(),
};
pub(super) const LEFT_QUOTIENT: KnownBound =
    KnownBound { operands: &[Any, Dfas], formula: "2^n - 1", value: |_, n| n.exp2() - 1.0 };
pub(super) const RIGHT_QUOTIENT: KnownBound =
    KnownBound { operands: &[Dfas, Any], formula: "n", value: |n, _| n };
pub(super) const COFINITE_TRIE: KnownBound =
    KnownBound { operands: &[Cofinite], formula: "n + 2", value: |n, _| n + 2.0 };
pub(super) const COFINITE_UNION: KnownBound = KnownBound {
    operands: &[Cofinite, Cofinite],
    formula: "min(n₁, n₂) + 2",
    value: |m, n| m.min(n) + 2.0,
};
pub(super) const COFINITE_FIRST: KnownBound =
    KnownBound { operands: &[Cofinite, Any], formula: "n + 2", value: |n, _| n + 2.0 };
pub(super) const COFINITE_SECOND: KnownBound =
    KnownBound { operands: &[Any, Cofinite], formula: "n + 2", value: |_, n| n + 2.0 };
pub(super) const COFINITE_INTERSECTION: KnownBound = KnownBound {
    operands: &[Cofinite, Cofinite],
    formula: "n₁ + n₂ + 2",
    value: |m, n| m + n + 2.0,
};
pub(super) const COFINITE_CONCAT: KnownBound = KnownBound {
    operands: &[Cofinite, Cofinite],
    formula: "n₁ + n₂ + 3 (published; false in general)",
    value: |m, n| m + n + 3.0,
};
