//! Operations that need only the sorted lists.
//!
//! Source: Bassino, Giambruno and Nicaud (2010).

use std::cmp::Ordering;

use crate::algorithms::Observer;
use crate::automata::{Jagged, Letter, WordList};
use crate::budget::{Bounded, Budget};

/// The next word in order is met: its index in each list that has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MergeStep {
    pub left: Option<usize>,
    pub right: Option<usize>,
    pub kept: bool,
}

/// Walks two lists over one alphabet together. `keep` says, from whether a word is on the left and
/// on the right list, whether it goes on the new one. Linear.
pub(crate) fn merge(
    left: &WordList,
    right: &WordList,
    keep: impl Fn(bool, bool) -> bool,
    budget: &Budget,
    observer: &mut impl Observer<MergeStep>,
) -> Bounded<WordList> {
    let mut words = Jagged::default();
    let mut i = 0;
    let mut j = 0;
    loop {
        let order = match (i < left.len(), j < right.len()) {
            (true, true) => left.word(i).cmp(right.word(j)),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
            (false, false) => return Ok(WordList::from_sorted(left.alphabet().clone(), words)),
        };
        let word = if order.is_le() { left.word(i) } else { right.word(j) };
        budget.spend(word.len() + 1)?;
        let kept = keep(order.is_le(), order.is_ge());
        if kept {
            budget.admit(0, words.items().len())?;
            words.push_row(word.iter().copied());
        }
        observer.see(|| MergeStep {
            left: order.is_le().then_some(i),
            right: order.is_ge().then_some(j),
            kept,
        });
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
}

/// A word of the list, by index, and what it becomes on the new list.
#[derive(Clone, Debug)]
pub(crate) struct Rewritten {
    pub word: usize,
    pub result: Option<Vec<Letter>>,
}

/// What is done to each word. A word is on the new list exactly when its source is on the old one,
/// so the same change serves for the members of a finite language and the gaps of a cofinite one.
#[derive(Clone, Debug)]
pub(crate) enum Rewrite {
    Reverse,
    StripPrefix(Vec<Letter>),
    StripSuffix(Vec<Letter>),
}

pub(crate) fn rewrite(
    list: &WordList,
    change: &Rewrite,
    budget: &Budget,
    observer: &mut impl Observer<Rewritten>,
) -> Bounded<WordList> {
    let mut words = Jagged::default();
    for (at, word) in list.iter().enumerate() {
        budget.spend(word.len() + 1)?;
        let before = words.len();
        match change {
            Rewrite::Reverse => words.push_row(word.iter().rev().copied()),
            Rewrite::StripPrefix(u) => {
                if let Some(rest) = word.strip_prefix(&u[..]) {
                    words.push_row(rest.iter().copied());
                }
            }
            Rewrite::StripSuffix(u) => {
                if let Some(rest) = word.strip_suffix(&u[..]) {
                    words.push_row(rest.iter().copied());
                }
            }
        }
        observer.see(|| Rewritten {
            word: at,
            result: (words.len() > before).then(|| words.row(before).to_vec()),
        });
    }
    Ok(WordList::new(list.alphabet().clone(), &words))
}
