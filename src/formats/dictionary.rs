//! Lines of text put in dictionary order and spelt as letters, quickly enough for a million.

use crate::automata::{Jagged, Letter, Symbol, WordList};
use crate::budget::{Bounded, Budget};

/// Collects words in any order, with repeats. Each character is a letter.
pub(super) struct Dictionary<'t> {
    /// Each word after its [`key`].
    words: Vec<(u64, &'t str)>,
    /// Indexed by code point, and never shorter than ASCII.
    is_used: Vec<bool>,
    letters: usize,
}

/// The first eight bytes, which settle most comparisons without a look at the text. UTF-8 sorts as
/// its code points do.
#[inline]
fn key(word: &str) -> u64 {
    if let Some(&bytes) = word.as_bytes().first_chunk() {
        return u64::from_be_bytes(bytes);
    }
    word.bytes().enumerate().fold(0, |key, (at, byte)| key | u64::from(byte) << (56 - 8 * at))
}

impl<'t> Dictionary<'t> {
    pub(super) fn new() -> Self {
        Self { words: Vec::new(), is_used: vec![false; 128], letters: 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    #[inline]
    pub(super) fn add(&mut self, word: &'t str, budget: &Budget) -> Bounded<()> {
        // The constant bounds the memory of a file of very short lines.
        budget.spend(16 + word.len())?;
        self.words.push((key(word), word));
        if word.is_ascii() {
            let is_used = &mut self.is_used[..128];
            for byte in word.bytes() {
                is_used[usize::from(byte & 127)] = true;
            }
            self.letters += word.len();
            return Ok(());
        }
        for code in word.chars().map(|c| c as usize) {
            if self.is_used.len() <= code {
                self.is_used.resize(code + 1, false);
            }
            self.is_used[code] = true;
            self.letters += 1;
        }
        Ok(())
    }

    pub(super) fn finish(self, budget: &Budget) -> Bounded<WordList> {
        let Self { mut words, is_used, letters } = self;
        budget.admit(0, letters)?;
        let codes = (0..is_used.len()).filter(|&code| is_used[code]);
        let mut position = vec![Letter::default(); is_used.len()];
        for (at, code) in codes.clone().enumerate() {
            position[code] = Letter::new(at);
        }
        let ascii = &position[..128];

        // Sorting by the keys alone needs no branch, and ties are then sorted while in the cache.
        words.sort_unstable_by_key(|&(key, _)| key);
        let mut rows = Jagged::with_capacity(words.len(), letters);
        for tied in words.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_unstable_by_key(|&(_, word)| word);
            for repeats in tied.chunk_by(|a, b| a.1 == b.1) {
                let word = repeats[0].1;
                budget.spend(word.len())?;
                if word.is_ascii() {
                    rows.push_row(word.bytes().map(|byte| ascii[usize::from(byte & 127)]));
                } else {
                    rows.push_row(word.chars().map(|c| position[c as usize]));
                }
            }
        }
        let symbols = codes.filter_map(|code| char::from_u32(code as u32)).map(Symbol::Char);
        Ok(WordList::from_sorted(symbols.collect(), rows))
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::automata::Word;
    use crate::automata::testing::{TestRng, for_seeds};

    #[test]
    fn the_order_is_that_of_the_words() {
        let word = |rng: &mut TestRng| -> String {
            let pieces = ["a", "b", "aaaaaaa", "\0", "é", "日", "𝜀"];
            (0..rng.random_range(0..5)).map(|_| *pieces.choose(rng).unwrap()).collect()
        };
        for_seeds(200, |rng| {
            let texts: Vec<String> = (0..rng.random_range(0..80)).map(|_| word(rng)).collect();
            let mut dictionary = Dictionary::new();
            let budget = Budget::default();
            for text in texts.iter() {
                dictionary.add(text, &budget).unwrap();
            }
            let words: Vec<Word> = texts.iter().map(|text| Word::of_chars(text)).collect();
            assert_eq!(dictionary.finish(&budget).unwrap(), WordList::of_words(&words));
        });
    }
}
