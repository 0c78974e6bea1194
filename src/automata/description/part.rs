//! The parts of a word that a quantifier can run over.

use std::collections::VecDeque;

use crate::automata::{Symbol, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Prefix,
    Suffix,
    /// Any but the word itself.
    ProperPrefix,
    ProperSuffix,
    Substring,
    Subsequence,
    /// A longest block of one letter.
    Run,
    /// A number from 1 to the word's length. It is given as the prefix of that length.
    Position,
}

impl Part {
    pub(crate) const ALL: [Self; 8] = [
        Self::Prefix,
        Self::Suffix,
        Self::ProperPrefix,
        Self::ProperSuffix,
        Self::Substring,
        Self::Subsequence,
        Self::Run,
        Self::Position,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Prefix => "prefix",
            Self::Suffix => "suffix",
            Self::ProperPrefix => "proper prefix",
            Self::ProperSuffix => "proper suffix",
            Self::Substring => "substring",
            Self::Subsequence => "subsequence",
            Self::Run => "run",
            Self::Position => "position",
        }
    }

    /// These parts of `word`. Runs come from left to right, and the others shortest first.
    pub(crate) fn of(self, word: &[Symbol]) -> Box<dyn Iterator<Item = Word> + '_> {
        let spelled = |part: &[Symbol]| part.iter().cloned().collect();
        let whole = word.len();
        let is_proper = matches!(self, Self::ProperPrefix | Self::ProperSuffix);
        let lengths = usize::from(self == Self::Position)..whole + usize::from(!is_proper);
        match self {
            Self::Prefix | Self::ProperPrefix | Self::Position => {
                Box::new(lengths.map(move |length| spelled(&word[..length])))
            }
            Self::Suffix | Self::ProperSuffix => {
                Box::new(lengths.map(move |length| spelled(&word[whole - length..])))
            }
            Self::Substring => {
                let longer = (1..=whole).flat_map(|length| word.windows(length)).map(spelled);
                Box::new(std::iter::once(Word::default()).chain(longer))
            }
            Self::Run => Box::new(word.chunk_by(|one, next| one == next).map(spelled)),
            Self::Subsequence => Box::new(subsequences(word)),
        }
    }
}

/// Each once: a subsequence is extended only by the first place of each letter that follows it.
fn subsequences(word: &[Symbol]) -> impl Iterator<Item = Word> {
    let mut waiting = VecDeque::from([(Vec::new(), word)]);
    std::iter::from_fn(move || {
        let (part, rest) = waiting.pop_front()?;
        let mut seen = Vec::new();
        for (at, letter) in rest.iter().enumerate() {
            if !seen.contains(&letter) {
                seen.push(letter);
                let longer = [&part[..], std::slice::from_ref(letter)].concat();
                waiting.push_back((longer, &rest[at + 1..]));
            }
        }
        Some(part.into_iter().collect())
    })
}
