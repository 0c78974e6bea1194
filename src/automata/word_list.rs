//! A finite set of words, stored flat and in dictionary order.

use std::sync::Arc;

use super::{Alphabet, Jagged, Letter, Word};

/// Distinct words in dictionary order, so a word comes just before its extensions. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WordList {
    alphabet: Alphabet,
    words: Arc<Jagged<Letter>>,
}

impl WordList {
    /// From distinct words that are already in order.
    pub(crate) fn from_sorted(alphabet: Alphabet, words: Jagged<Letter>) -> Self {
        debug_assert!(words.rows().is_sorted_by(|a, b| a < b));
        Self { alphabet, words: Arc::new(words) }
    }

    /// From words in any order, with repeats.
    pub(crate) fn new(alphabet: Alphabet, words: &Jagged<Letter>) -> Self {
        let mut rows: Vec<&[Letter]> = words.rows().collect();
        rows.sort_unstable();
        rows.dedup();
        Self::from_sorted(alphabet, rows.into_iter().map(|row| row.iter().copied()).collect())
    }

    /// Over the letters that the words use.
    pub(crate) fn of_words(words: &[Word]) -> Self {
        let alphabet: Alphabet = words.iter().flat_map(Word::symbols).cloned().collect();
        let rows =
            words.iter().map(|word| word.symbols().iter().filter_map(|s| alphabet.letter(s)));
        Self::new(alphabet.clone(), &rows.collect())
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of words: m in Bassino, Giambruno and Nicaud (2010).
    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    /// The total length of the words: n in Bassino, Giambruno and Nicaud (2010).
    pub(crate) fn size(&self) -> usize {
        self.words.items().len()
    }

    pub(crate) fn word(&self, index: usize) -> &[Letter] {
        self.words.row(index)
    }

    pub(crate) fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[Letter]> + ExactSizeIterator + Clone {
        self.words.rows()
    }

    pub(crate) fn contains(&self, word: &[Letter]) -> bool {
        let mut low = 0;
        let mut high = self.len();
        while low < high {
            let middle = (low + high) / 2;
            if self.word(middle) < word { low = middle + 1 } else { high = middle }
        }
        low < self.len() && self.word(low) == word
    }

    /// The same words over `wider`, which holds every letter of this list.
    pub(crate) fn widened(&self, wider: &Alphabet) -> Self {
        if *wider == self.alphabet {
            return self.clone();
        }
        let position = self.alphabet.positions_in(wider);
        Self { alphabet: wider.clone(), words: Arc::new(self.words.map(|letter| position[letter])) }
    }
}
