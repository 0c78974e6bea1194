//! Maps from letters to languages.

use std::collections::BTreeMap;
use std::fmt;

use super::{Alphabet, Homomorphism, Regex, RegexKind, Symbol, Word};

/// The language of each letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Substitution(BTreeMap<Symbol, Regex>);

impl Substitution {
    pub(crate) fn new(images: BTreeMap<Symbol, Regex>) -> Self {
        Self(images)
    }

    /// Each letter's language is its one image under `map`.
    pub(crate) fn of_words(map: &Homomorphism) -> Self {
        let images = map.images().map(Self::spelling);
        Self(map.domain().symbols().iter().cloned().zip(images).collect())
    }

    /// The expression for one word.
    pub(crate) fn spelling(word: &Word) -> Regex {
        Regex::concat(word.symbols().iter().cloned().map(Regex::letter).collect())
    }

    pub(crate) fn image(&self, symbol: &Symbol) -> Option<&Regex> {
        symbol.look_up(&self.0)
    }

    pub(crate) fn domain(&self) -> Alphabet {
        self.0.keys().cloned().collect()
    }

    /// The letters of the images.
    pub(crate) fn range(&self) -> Alphabet {
        self.0.values().fold(Alphabet::default(), |range, image| range.union(&image.letters()))
    }
}

/// The word that `regex` spells, if it has nothing but letters.
fn spelled(regex: &Regex) -> Option<Word> {
    let letter = |part: &Regex| match part.kind() {
        RegexKind::Letter(letter) => Some(letter.clone()),
        _ => None,
    };
    match regex.kind() {
        RegexKind::Epsilon => Some(Word::default()),
        RegexKind::Concat(factors) => factors.iter().map(letter).collect(),
        _ => letter(regex).map(|only| Word::from_iter([only])),
    }
}

impl fmt::Display for Substitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = |(symbol, image): (&Symbol, &Regex)| {
            let image =
                spelled(image).map_or_else(|| format!("/{image}/"), |word| word.to_string());
            format!("{} -> {image}", Word::from_iter([symbol.clone()]))
        };
        write!(f, "map {{{}}}", self.0.iter().map(rule).collect::<Vec<_>>().join(", "))
    }
}
