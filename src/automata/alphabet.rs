//! Letters by name, and ordered sets of them.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::{Letter, Word};

/// A letter as the user knows it, apart from any alphabet. Symbols sort by code point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Char(char),
    /// Never exactly one character.
    Long(Arc<str>),
}

impl Symbol {
    pub(crate) fn new(name: &str) -> Self {
        let mut chars = name.chars();
        match (chars.next(), chars.next()) {
            (Some(only), None) => Self::Char(only),
            _ => Self::Long(name.into()),
        }
    }

    fn chars(&self) -> impl Iterator<Item = char> {
        let (short, long) = match self {
            Self::Char(c) => (Some(*c), ""),
            Self::Long(name) => (None, &**name),
        };
        short.into_iter().chain(long.chars())
    }

    /// The bare name, as files and table headers hold it.
    pub(crate) fn name(&self) -> String {
        self.chars().collect()
    }

    /// The name for a label or a list: quoted where it would vanish or read as ε or a separator.
    pub(crate) fn shown(&self) -> String {
        let name = self.name();
        let unclear = name == "ε" || name.contains(|c: char| c == ',' || c.is_whitespace());
        if unclear { crate::text::quote(&name) } else { name }
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Char(a), Self::Char(b)) => a.cmp(b),
            _ => self.chars().cmp(other.chars()),
        }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The symbol as it stands in a word: a long name in angle brackets.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char(c) => write!(f, "{c}"),
            Self::Long(name) => write!(f, "<{name}>"),
        }
    }
}

/// Distinct symbols in order. Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Alphabet(Arc<[Symbol]>);

impl FromIterator<Symbol> for Alphabet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        let mut symbols: Vec<Symbol> = symbols.into_iter().collect();
        symbols.sort_unstable();
        symbols.dedup();
        Self(symbols.into())
    }
}

impl Alphabet {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn letters(&self) -> impl DoubleEndedIterator<Item = Letter> + Clone + use<> {
        Letter::range(self.len())
    }

    pub(crate) fn symbols(&self) -> &[Symbol] {
        &self.0
    }

    pub(crate) fn symbol(&self, letter: Letter) -> &Symbol {
        &self.0[letter]
    }

    pub(crate) fn letter(&self, symbol: &Symbol) -> Option<Letter> {
        self.0.binary_search(symbol).ok().map(Letter::new)
    }

    /// A move's label for the reader.
    pub(crate) fn shown(&self, label: super::Label) -> String {
        label.map_or("ε".into(), |letter| self.symbol(letter).shown())
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { self.0.iter().chain(&*other.0).cloned().collect() }
    }

    /// Where each letter stands in `wider`, which holds them all. The map keeps their order.
    pub(crate) fn positions_in(&self, wider: &Self) -> Vec<Letter> {
        self.0.iter().map(|symbol| Letter::new(wider.0.partition_point(|s| s < symbol))).collect()
    }

    pub(crate) fn spell(&self, letters: &[Letter]) -> Word {
        letters.iter().map(|&letter| self.symbol(letter).clone()).collect()
    }

    /// The letters of `word`, or its first symbol that is not in the alphabet.
    pub(crate) fn encode<'w>(&self, word: &'w Word) -> Result<Vec<Letter>, &'w Symbol> {
        word.symbols().iter().map(|symbol| self.letter(symbol).ok_or(symbol)).collect()
    }

    /// Splits typed text into symbols. A character is a letter, except that this alphabet's long
    /// letters may be written `<name>`, or all set apart by spaces.
    pub(crate) fn read(&self, text: &str) -> Word {
        let holds = |name: &str| self.letter(&Symbol::new(name)).is_some();
        let longest =
            self.0.iter().map(|s| if let Symbol::Long(n) = s { n.len() } else { 0 }).max();
        let Some(longest @ 1..) = longest else { return Word::of_chars(text) };
        let by_chars = text.chars().all(|c| self.letter(&Symbol::Char(c)).is_some());
        if !by_chars && text.split(' ').all(holds) {
            return text.split(' ').map(Symbol::new).collect();
        }
        let mut symbols = Vec::new();
        let mut rest = text;
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            let end = (2..=longest.min(rest.len()))
                .take_while(|_| c == '<')
                .find(|&end| rest.as_bytes().get(end) == Some(&b'>') && holds(&rest[..end]));
            symbols.push(end.map_or(Symbol::Char(c), |end| Symbol::new(&rest[..end])));
            rest = &rest[end.map_or(0, |end| end + 1)..];
        }
        symbols.into_iter().collect()
    }
}

/// `{a, b}`; a long alphabet shows its first letters and its size.
impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        let names: Vec<String> = self.0.iter().take(SHOWN).map(Symbol::shown).collect();
        write!(f, "{{{}", names.join(", "))?;
        if self.len() > SHOWN {
            write!(f, ", … {} letters", self.len())?;
        }
        f.write_str("}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_letters_are_read_in_brackets_or_between_spaces() {
        let alphabet: Alphabet = ["go", "a", "<"].into_iter().map(Symbol::new).collect();
        let expected: Word = ["go", "a"].into_iter().map(Symbol::new).collect();
        assert_eq!(alphabet.read("<go>a"), expected);
        assert_eq!(alphabet.read("go a"), expected);
        assert_eq!(alphabet.read("<no>"), Word::of_chars("<no>"));
        assert_eq!(alphabet.to_string(), "{<, a, go}");
    }
}
