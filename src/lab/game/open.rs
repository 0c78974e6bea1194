//! The game on an open description. Membership is exact, but every search here is bounded: a way
//! out of the language that it finds is real, while finding none proves nothing.

use super::arena::Split;
use crate::automata::Letter;
use crate::automata::description::Matched;
use crate::budget::Budget;
use crate::language::open::OpenLanguage;

/// Enough for the textbook's 0ᵖ 1^(p + p!) when p = 5.
const PUMPS_TRIED: usize = 130;
/// While looking for a word, a split that survives this many counts as holding.
const PUMPS_TRIED_QUICKLY: usize = 6;
/// The work for one word or one split, and for a search through words. Keys wait for both.
const WORD_WORK: u64 = 1_000_000;
const SEARCH_WORK: u64 = 6_000_000;

pub(crate) struct OpenArena {
    pub name: String,
    pub language: OpenLanguage,
}

impl OpenArena {
    fn holds_within(&self, word: &[Letter], budget: &Budget) -> Matched<bool> {
        self.language.holds(self.language.alphabet().spell(word).symbols(), budget)
    }

    pub(super) fn holds(&self, word: &[Letter]) -> Matched<bool> {
        self.holds_within(word, &Budget::default().limited_to(10 * WORD_WORK))
    }

    fn first_break(
        &self,
        word: &[Letter],
        split: Split,
        most: usize,
        budget: &Budget,
    ) -> Matched<Option<usize>> {
        for times in (0..=most).filter(|&times| times != 1) {
            if !self.holds_within(&split.pumped(word, times), budget)? {
                return Ok(Some(times));
            }
        }
        Ok(None)
    }

    pub(super) fn breaking_pumps(&self, word: &[Letter], split: Split) -> Option<usize> {
        self.first_break(word, split, PUMPS_TRIED, &Budget::default().limited_to(WORD_WORK)).ok()?
    }

    /// The first member of at least `p` letters that `is_wanted`.
    fn find(
        &self,
        p: usize,
        is_wanted: impl Fn(&[Letter], &Budget) -> Matched<bool>,
    ) -> Option<Vec<Letter>> {
        let budget = &Budget::default().limited_to(SEARCH_WORK);
        let mut length = p;
        loop {
            for word in self.language.members(length, budget).ok()? {
                if is_wanted(&word, budget).ok()? {
                    return Some(word);
                }
            }
            budget.spend(length).ok()?;
            length += 1;
        }
    }

    pub(super) fn long_word(&self, p: usize) -> Option<Vec<Letter>> {
        self.find(p, |_, _| Ok(true))
    }

    /// A word that beats every split.
    pub(super) fn winning_word(&self, p: usize) -> Option<Vec<Letter>> {
        self.find(p, |word, budget| {
            for split in Split::all(p) {
                if self.first_break(word, split, PUMPS_TRIED_QUICKLY, budget)?.is_none() {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }
}
