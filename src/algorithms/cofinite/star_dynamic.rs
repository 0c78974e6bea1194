//! The star of a cofinite language X by Algorithm 1 of Bassino, Giambruno and Nicaud (2010).
//! Quadratic at worst.
//!
//! X* holds X, so only the missing words are in doubt. One is in X* when it splits as v·w with v in
//! X* and w in X. In dictionary order a word's prefixes are decided before it, so their
//! recursion becomes a loop, and its sets S and N become one flag on each state of T_X.

use crate::algorithms::forms::trie::{Listed, trie};
use crate::algorithms::{Observer, Silent};
use crate::automata::{Jagged, WordList};
use crate::budget::{Bounded, Budget};

/// A split of a missing word is tried, or the word is decided.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StarStep {
    /// Word `word` of the list is cut after `at` letters. The rest is looked up only if it matters.
    Split { word: usize, at: usize, prefix_in_star: bool, rest_in_x: bool },
    /// The word joins S if it is in X*, and N otherwise.
    Decided { word: usize, in_star: bool },
}

/// The words missing from X*, given those missing from X.
pub(crate) fn star(
    missing: &WordList,
    budget: &Budget,
    observer: &mut impl Observer<StarStep>,
) -> Bounded<WordList> {
    let tree = trie(missing, Listed::Missing, budget, &mut Silent)?;
    let mut in_star: Vec<bool> = tree.states().map(|state| tree.is_accepting(state)).collect();
    let mut still_missing = Jagged::default();
    for (index, word) in missing.iter().enumerate() {
        let mut state = tree.start();
        // Algorithm 1 is for non-empty words; ε is in every star.
        let mut splits = word.is_empty();
        for (at, &letter) in (1..).zip(word) {
            state = tree.next(state, letter);
            if !splits && at < word.len() {
                let prefix_in_star = in_star[state];
                let mut rest = tree.start();
                let mut walk = word[at..].iter().take_while(|_| prefix_in_star);
                while let Some(&letter) = walk.next().filter(|_| Some(rest) != tree.sink()) {
                    budget.spend(1)?;
                    rest = tree.next(rest, letter);
                }
                splits = prefix_in_star && tree.is_accepting(rest);
                observer.see(|| StarStep::Split {
                    word: index,
                    at,
                    prefix_in_star,
                    rest_in_x: splits,
                });
            }
        }
        budget.spend(word.len() + 1)?;
        in_star[state] = splits;
        observer.see(|| StarStep::Decided { word: index, in_star: splits });
        if !splits {
            still_missing.push_row(word.iter().copied());
        }
    }
    Ok(WordList::from_sorted(missing.alphabet().clone(), still_missing))
}
