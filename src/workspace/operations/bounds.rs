//! The bounds on state complexity that the rows of the table name.
//!
//! Those for DFAs are Yu, Zhuang and Salomaa's (1994); those for cofinite languages are Bassino,
//! Giambruno and Nicaud's (2010), and the full quotient's construction is Knapik and Payet's (1998),
//! with the corrections in docs/papers.md.

use crate::lab::experiment::Caveat::{OnConstruction, OnMinimalDfa, Published};
use crate::lab::experiment::KnownBound;
use crate::lab::experiment::Operands::{
    Any, Cofinite, CofiniteWithEmptyWord, Dfas, Lists, Nfas, OneWord,
};

pub(super) const STAR_OF_DFA: KnownBound =
    KnownBound::new(&[Dfas], "3/4 · 2^n, rounded up", |n, _| (0.75 * n.exp2()).ceil());
pub(super) const REVERSED_DFA: KnownBound = KnownBound::new(&[Dfas], "2^n", |n, _| n.exp2());
pub(super) const ALL_SUBSETS: KnownBound = KnownBound::new(&[Nfas], "2^n", |n, _| n.exp2());
pub(super) const SAME_STATES: KnownBound = KnownBound::new(&[Dfas], "n", |n, _| n);
pub(super) const ALL_PAIRS: KnownBound = KnownBound::new(&[Dfas, Dfas], "m·n", |m, n| m * n);
pub(super) const CONCAT_OF_DFAS: KnownBound =
    KnownBound::new(&[Dfas, Dfas], "m·2^n - 2^(n-1)", |m, n| (m - 0.5) * n.exp2());
pub(super) const LEFT_QUOTIENT: KnownBound =
    KnownBound::new(&[Any, Dfas], "2^n - 1", |_, n| n.exp2() - 1.0);
pub(super) const LEFT_QUOTIENT_BY_WORD: KnownBound =
    KnownBound::new(&[OneWord, Dfas], "n", |_, n| n);
pub(super) const RIGHT_QUOTIENT: KnownBound = KnownBound::new(&[Dfas, Any], "n", |n, _| n);

/// The construction has several start states, so its DFA is one of subsets.
pub(super) const LEFT_FULL_QUOTIENT: &[KnownBound] = &[
    ALL_PAIRS.with(OnConstruction),
    KnownBound::new(&[Dfas, Dfas], "2^(m·n), from a construction of m·n states", |m, n| {
        (m * n).exp2()
    })
    .with(OnMinimalDfa),
];
/// The construction pairs the DFAs of the mirror images. A DFA for the result need only know N's
/// state, and the set of M's states that the non-empty suffixes lead to.
pub(super) const RIGHT_FULL_QUOTIENT: &[KnownBound] = &[
    KnownBound::new(&[Dfas, Dfas], "2^n · 2^m, the mirror images' pairs", |n, m| (n + m).exp2())
        .with(OnConstruction),
    KnownBound::new(&[Dfas, Dfas], "n·2^m", |n, m| n * m.exp2()).with(OnMinimalDfa),
];

pub(super) const LIST_TRIE: KnownBound = KnownBound::new(&[Lists], "n + 2", |n, _| n + 2.0);
pub(super) const TRIE: &[KnownBound] = &[LIST_TRIE, LIST_TRIE.with(OnConstruction)];
pub(super) const COFINITE_TRIE: KnownBound = KnownBound::new(&[Cofinite], "n + 2", |n, _| n + 2.0);
pub(super) const COFINITE_UNION: KnownBound =
    KnownBound::new(&[Cofinite, Cofinite], "min(n₁, n₂) + 2", |m, n| m.min(n) + 2.0);
/// Also for a quotient by any language, which holds the quotient by each of its words.
pub(super) const COFINITE_FIRST: KnownBound =
    KnownBound::new(&[Cofinite, Any], "n + 2", |n, _| n + 2.0);
pub(super) const COFINITE_SECOND: KnownBound =
    KnownBound::new(&[Any, Cofinite], "n + 2", |_, n| n + 2.0);
pub(super) const COFINITE_INTERSECTION: KnownBound =
    KnownBound::new(&[Cofinite, Cofinite], "n₁ + n₂ + 2", |m, n| m + n + 2.0);
pub(super) const CONCAT: &[KnownBound] = &[
    CONCAT_OF_DFAS,
    KnownBound::new(&[Cofinite, CofiniteWithEmptyWord], "n₁ + 2", |n, _| n + 2.0),
    KnownBound::new(&[CofiniteWithEmptyWord, Cofinite], "n₂ + 2", |_, n| n + 2.0),
    KnownBound::new(&[Cofinite, Cofinite], "n₁ + n₂ + 3", |m, n| m + n + 3.0).with(Published),
];
