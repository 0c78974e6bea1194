//! Suffixes that distinguish two words, for a language that may be open.

use super::LanguageError;
use super::compare;
use super::open::{AnyLanguage, OpenLanguage};
use crate::algorithms::described::of_length;
use crate::automata::description::{Matched, Unmatched};
use crate::automata::{Symbol, Word};
use crate::budget::{Budget, Stop};

pub(crate) enum Suffix {
    Found(Word),
    /// The two words are in one class.
    None,
    /// A bounded search found none.
    NoneFound,
}

pub(crate) fn joined(word: &Word, suffix: &[Symbol]) -> Word {
    word.symbols().iter().chain(suffix).cloned().collect()
}

impl OpenLanguage {
    /// A word whose membership is undecided distinguishes nothing.
    fn distinguishes(
        &self,
        suffix: &[Symbol],
        words: [&Word; 2],
        budget: &Budget,
    ) -> Matched<bool> {
        let holds = |word| self.holds(joined(word, suffix).symbols(), budget);
        match holds(words[0]).and_then(|first| Ok(first != holds(words[1])?)) {
            Err(Unmatched::Undecided(_)) => Ok(false),
            other => other,
        }
    }

    /// The first suffix that distinguishes `words`, if `work` reaches it.
    fn first_suffix(&self, words: [&Word; 2], work: u64, budget: &Budget) -> Matched<Option<Word>> {
        let (allowance, mut found) = (&budget.limited_to(work), None);
        for length in 0..if self.alphabet().is_empty() { 1 } else { usize::MAX } {
            let tried = of_length::all_words(self.alphabet(), length, allowance, &mut |suffix| {
                if found.is_none() && self.distinguishes(suffix, words, allowance)? {
                    found = Some(suffix.iter().cloned().collect());
                }
                Ok(())
            });
            match tried {
                _ if found.is_some() => break,
                Err(Unmatched::Stopped(Stop::Exceeded { .. })) => break,
                other => other?,
            }
        }
        Ok(budget.checkpoint().map(|()| found)?)
    }

    /// The suffixes of most textbook proofs: one letter repeated, or a letter and then one of the
    /// words, forwards or backwards.
    fn usual_suffix(&self, words: [&Word; 2], budget: &Budget) -> Matched<Option<Word>> {
        let letters = self.alphabet().symbols();
        let longest = 2 * words[0].len().max(words[1].len()) + 2;
        let powers =
            (1..=longest).flat_map(|times| letters.iter().map(move |own| vec![own.clone(); times]));
        let copies = words.into_iter().flat_map(|word| [word.reversed(), word.clone()]);
        let leads = || std::iter::once(None).chain(letters.iter().map(Some));
        let around = |copy: Word| {
            let led = leads().flat_map(move |first| {
                leads()
                    .filter(move |last| last.is_none() || *last == first)
                    .map(move |last| (first, last))
            });
            led.map(move |(first, last)| {
                Vec::from_iter(first.into_iter().chain(copy.symbols()).chain(last).cloned())
            })
        };
        for suffix in powers.chain(copies.flat_map(around)) {
            if self.distinguishes(&suffix, words, budget)? {
                return Ok(Some(suffix.into_iter().collect()));
            }
        }
        Ok(None)
    }
}

impl AnyLanguage {
    /// For an open language, it tries all suffixes in order until `work[0]` is spent, then the usual
    /// ones, and then all again with `work[1]`.
    pub(crate) fn suffix(
        &self,
        words: [&Word; 2],
        work: [u64; 2],
        budget: &Budget,
    ) -> Result<Suffix, LanguageError> {
        let language = match self {
            _ if words[0] == words[1] => return Ok(Suffix::None),
            Self::Open(language) => language,
            Self::Regular(own) => {
                return Ok(compare::distinguish(own, words, budget)?
                    .map_or(Suffix::None, |found| Suffix::Found(found.word)));
            }
        };
        let mut found = language.first_suffix(words, work[0], budget)?;
        if found.is_none() {
            found = language.usual_suffix(words, budget)?;
        }
        if found.is_none() && work[1] > work[0] {
            found = language.first_suffix(words, work[1], budget)?;
        }
        Ok(found.map_or(Suffix::NoneFound, Suffix::Found))
    }
}
