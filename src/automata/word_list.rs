//! A finite set of words, stored flat and in dictionary order.

use std::sync::Arc;

use super::{Alphabet, Bounded, Budget, Jagged, Letter, Symbol, Word};

/// Distinct words in dictionary order, so a word comes just before its extensions. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordList {
    alphabet: Alphabet,
    words: Arc<Jagged<Letter>>,
}

impl WordList {
    /// From distinct words that are already in order.
    pub fn from_sorted(alphabet: Alphabet, words: Jagged<Letter>) -> Self {
        debug_assert!(words.rows().is_sorted_by(|a, b| a < b));
        Self { alphabet, words: Arc::new(words) }
    }

    /// From words in any order, with repeats.
    pub fn new(alphabet: Alphabet, words: &Jagged<Letter>) -> Self {
        let mut rows: Vec<&[Letter]> = words.rows().collect();
        rows.sort_unstable();
        rows.dedup();
        Self::from_sorted(alphabet, rows.into_iter().map(|row| row.iter().copied()).collect())
    }

    /// Over the letters that the words use.
    pub fn of_words(words: &[Word]) -> Self {
        let alphabet: Alphabet = words.iter().flat_map(Word::symbols).cloned().collect();
        let rows =
            words.iter().map(|word| word.symbols().iter().filter_map(|s| alphabet.letter(s)));
        Self::new(alphabet.clone(), &rows.collect())
    }

    /// Each character is a letter. Sorts the UTF-8 bytes, whose order is that of the code points.
    pub fn of_lines<'t>(lines: impl Iterator<Item = &'t str>, budget: &Budget) -> Bounded<Self> {
        let leading_bytes = |line: &str| {
            let mut bytes = [0; 8];
            bytes.iter_mut().zip(line.bytes()).for_each(|(slot, byte)| *slot = byte);
            u64::from_be_bytes(bytes)
        };
        let mut keyed = Vec::new();
        let mut used = vec![false; 128];
        let mut letters = 0;
        for line in lines {
            budget.spend(line.len() + 1)?;
            keyed.push((leading_bytes(line), line));
            for c in line.chars() {
                if used.len() <= c as usize {
                    used.resize(c as usize + 1, false);
                }
                used[c as usize] = true;
                letters += 1;
            }
        }
        budget.admit(0, letters)?;
        keyed.sort_unstable();
        keyed.dedup();
        let mut position = vec![Letter::default(); used.len()];
        let chars = (0..used.len()).filter(|&c| used[c]).filter_map(|c| char::from_u32(c as u32));
        chars.clone().enumerate().for_each(|(at, c)| position[c as usize] = Letter::new(at));
        let mut words = Jagged::with_capacity(keyed.len(), letters);
        for (_, line) in keyed {
            budget.spend(line.len())?;
            words.push_row(line.chars().map(|c| position[c as usize]));
        }
        Ok(Self::from_sorted(chars.map(Symbol::Char).collect(), words))
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of words: the cofinite paper's m.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// The total length of the words: the cofinite paper's n.
    pub fn size(&self) -> usize {
        self.words.items().len()
    }

    pub fn word(&self, index: usize) -> &[Letter] {
        self.words.row(index)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Letter]> + ExactSizeIterator + Clone {
        self.words.rows()
    }

    pub fn contains(&self, word: &[Letter]) -> bool {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = (low + high) / 2;
            if self.word(middle) < word { low = middle + 1 } else { high = middle }
        }
        low < self.len() && self.word(low) == word
    }

    /// The same words over `wider`, which holds every letter of this list.
    pub fn widened(&self, wider: &Alphabet) -> Self {
        if *wider == self.alphabet {
            return self.clone();
        }
        let position = self.alphabet.positions_in(wider);
        Self { alphabet: wider.clone(), words: Arc::new(self.words.map(|letter| position[letter])) }
    }
}
