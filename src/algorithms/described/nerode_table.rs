//! The Myhill-Nerode table of a language, as far as words and suffixes of a given length show it.
//!
//! Round k sorts the words of up to k letters by the suffixes of up to k letters that complete them
//! to a member. Two rows differ for good, so their number is a lower bound on the classes.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::algorithms::Observer;
use crate::automata::description::Matched;
use crate::automata::{Alphabet, Letter};
use crate::budget::{Bounded, Budget};

type Letters = Vec<Letter>;

/// Words go by length, and then in letter order.
fn rank(word: &[Letter]) -> (usize, &[Letter]) {
    (word.len(), word)
}

/// The first word of a class.
pub(crate) struct Row {
    pub word: Letters,
    /// In order, and up to the table's length.
    completions: Vec<Letters>,
}

impl Row {
    pub(crate) fn is_completed_by(&self, suffix: &[Letter]) -> bool {
        self.completions.binary_search_by(|own| rank(own).cmp(&rank(suffix))).is_ok()
    }
}

#[derive(Default)]
pub(crate) struct NerodeTable {
    /// In the order in which they were found.
    pub rows: Vec<Row>,
    /// For each pair of rows, some suffix here distinguishes them.
    pub suffixes: Vec<Letters>,
    /// The rows after each round.
    pub counts: Vec<usize>,
}

/// A row is added.
#[derive(Clone, Copy)]
pub(crate) struct NewRow {
    /// The earlier row from which no column parted it. The last of the `columns` now does.
    pub twin: Option<usize>,
    pub columns: usize,
}

impl NerodeTable {
    /// The first column in which two rows differ.
    pub(crate) fn parting(&self, first: &Row, second: &Row) -> Option<usize> {
        self.suffixes
            .iter()
            .position(|suffix| first.is_completed_by(suffix) != second.is_completed_by(suffix))
    }

    fn add(&mut self, row: Row, budget: &Budget) -> Bounded<NewRow> {
        budget.admit(self.rows.len() + 1, 0)?;
        let mut twin = None;
        for (at, old) in self.rows.iter().enumerate() {
            let parting = self.parting(old, &row);
            budget.spend(16 * (1 + parting.unwrap_or(self.suffixes.len())))?;
            twin = twin.or(parting.is_none().then_some(at));
        }
        if let Some(old) = twin.map(|at| &self.rows[at]) {
            let only = |own: &Row, other: &Row| {
                own.completions.iter().find(|suffix| !other.is_completed_by(suffix)).cloned()
            };
            let suffixes = only(old, &row).into_iter().chain(only(&row, old));
            self.suffixes.extend(suffixes.min_by(|a, b| rank(a).cmp(&rank(b))));
        }
        self.rows.push(row);
        Ok(NewRow { twin, columns: self.suffixes.len() })
    }
}

/// The word after `word`.
fn successor(mut word: Letters, alphabet: &Alphabet) -> Letters {
    let length = word.len();
    let kept = word.iter().rposition(|letter| letter.index() + 1 < alphabet.len());
    word.truncate(kept.map_or(0, |at| at + 1));
    if let Some(last) = word.last_mut() {
        *last = Letter::new(last.index() + 1);
    }
    word.resize(length + usize::from(kept.is_none()), Letter::new(0));
    word
}

/// `members` gives the language's words of one length, in order. It is asked up to twice `length`.
pub(crate) fn nerode_table(
    alphabet: &Alphabet,
    length: usize,
    mut members: impl FnMut(usize) -> Matched<Vec<Letters>>,
    budget: &Budget,
    observer: &mut impl Observer<NewRow>,
) -> Matched<NerodeTable> {
    // By a word's length and letters. Members come in order, so each word's completions do.
    let mut completions: BTreeMap<(usize, Letters), Vec<Letters>> = BTreeMap::new();
    let mut stored = 0;
    for total in 0..=length.saturating_mul(2) {
        for member in members(total)? {
            for cut in total.saturating_sub(length)..=total.min(length) {
                stored += 16 + total;
                budget.spend(32 + total)?;
                budget.admit(0, stored)?;
                let (prefix, suffix) = member.split_at(cut);
                completions.entry((cut, prefix.into())).or_default().push(suffix.into());
            }
        }
    }
    // Of the words that nothing completes, only the first can start a class.
    let mut dead = Vec::new();
    while completions.contains_key(&(dead.len(), dead.clone())) {
        dead = successor(dead, alphabet);
    }
    if dead.is_empty() || !alphabet.is_empty() {
        completions.insert((dead.len(), dead), Vec::new());
    }
    let mut table = NerodeTable::default();
    let mut listed = FxHashSet::default();
    for round in 0..=length {
        let mut seen = FxHashSet::default();
        for ((_, word), all) in completions.iter().take_while(|(key, _)| key.0 <= round) {
            let short = &all[..all.partition_point(|suffix| suffix.len() <= round)];
            budget.spend(8 + short.len() * (1 + round))?;
            if seen.insert(short) && listed.insert(word) {
                let step =
                    table.add(Row { word: word.clone(), completions: all.clone() }, budget)?;
                observer.see(|| step);
            }
        }
        table.counts.push(table.rows.len());
    }
    Ok(table)
}
