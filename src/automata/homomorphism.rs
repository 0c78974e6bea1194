//! Maps from letters to words.

use std::collections::BTreeMap;
use std::fmt;

use super::{Alphabet, Symbol, Word};

/// The image of each letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Homomorphism(BTreeMap<Symbol, Word>);

impl Homomorphism {
    pub(crate) fn new(images: BTreeMap<Symbol, Word>) -> Self {
        Self(images)
    }

    pub(crate) fn image(&self, symbol: &Symbol) -> Option<&Word> {
        symbol.look_up(&self.0)
    }

    /// The same map, with its images read as words over `alphabet`.
    pub(crate) fn with_images_over(&self, alphabet: &Alphabet) -> Self {
        Self(self.0.iter().map(|(letter, word)| (letter.clone(), alphabet.adopt(word))).collect())
    }

    /// The images, in the order of the domain's letters.
    pub(crate) fn images(&self) -> impl Iterator<Item = &Word> {
        self.0.values()
    }

    pub(crate) fn domain(&self) -> Alphabet {
        self.0.keys().cloned().collect()
    }

    /// The letters of the images.
    pub(crate) fn range(&self) -> Alphabet {
        self.images().flat_map(Word::symbols).cloned().collect()
    }
}

impl fmt::Display for Homomorphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules = self
            .0
            .iter()
            .map(|(symbol, image)| format!("{} -> {image}", Word::from_iter([symbol.clone()])));
        write!(f, "map {{{}}}", rules.collect::<Vec<_>>().join(", "))
    }
}
