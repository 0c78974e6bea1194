//! Ordered sets of letters.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{BitClass, CharSet, Jagged, Letter, Symbol, Word};

/// Symbols that share no character, in order. Cheap to clone.
///
/// The order is that of code points. With a class among them it is that of
/// [`CharSet::preferred`], so that the first word with some property is also one fit to be read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Alphabet {
    symbols: Arc<[Symbol]>,
    /// With a class among the symbols: every range of characters in order, and its letter.
    ranges: Option<Arc<[LetterRange]>>,
}

type LetterRange = (RangeInclusive<char>, Letter);

/// Classes that overlap are cut into their common refinement.
impl FromIterator<Symbol> for Alphabet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Vec::from_iter(symbols).into()
    }
}

impl From<Vec<Symbol>> for Alphabet {
    fn from(mut symbols: Vec<Symbol>) -> Self {
        symbols.sort_unstable();
        symbols.dedup();
        if !symbols.iter().any(Symbol::is_class) {
            return Self { symbols: symbols.into(), ranges: None };
        }
        let mut blocks =
            CharSet::refine(&symbols.iter().filter_map(Symbol::set).collect::<Vec<_>>());
        blocks.sort_by_cached_key(CharSet::preferred);
        let mut ranges: Vec<_> = Letter::range(blocks.len())
            .zip(&blocks)
            .flat_map(|(letter, block)| block.ranges().map(move |range| (range, letter)))
            .collect();
        ranges.sort_unstable_by_key(|(range, _)| *range.start());
        let bits = |symbol: &Symbol| {
            if let Symbol::Bits(class) = symbol { Some(class.clone()) } else { None }
        };
        let Ok(bits) =
            BitClass::refine(&symbols.iter().filter_map(bits).collect::<Vec<_>>(), |_| {
                Ok::<_, std::convert::Infallible>(())
            });
        symbols.retain(|symbol| matches!(symbol, Symbol::Long(_)));
        symbols.splice(..0, bits.into_iter().map(Symbol::Bits));
        let refined: Vec<Symbol> = blocks.into_iter().map(Symbol::of_set).chain(symbols).collect();
        if refined.iter().any(Symbol::is_class) {
            Self { symbols: refined.into(), ranges: Some(ranges.into()) }
        } else {
            refined.into()
        }
    }
}

impl Alphabet {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.symbols.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    #[inline]
    pub(crate) fn letters(&self) -> impl DoubleEndedIterator<Item = Letter> + Clone + use<> {
        Letter::range(self.len())
    }

    pub(crate) fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub(crate) fn symbol(&self, letter: Letter) -> &Symbol {
        &self.symbols[letter]
    }

    pub(crate) fn has_classes(&self) -> bool {
        self.ranges.is_some()
    }

    /// The letters of a word that it allows: a class counts as all its characters.
    pub(crate) fn size(&self) -> usize {
        if self.has_classes() { self.symbols.iter().map(Symbol::size).sum() } else { self.len() }
    }

    pub(crate) fn has_bits(&self) -> bool {
        self.has_classes() && self.symbols.iter().any(|symbol| matches!(symbol, Symbol::Bits(_)))
    }

    /// The letter that is `symbol`, or the class that holds it. In a word, a formula over bits stands
    /// for its first vector.
    pub(crate) fn letter(&self, symbol: &Symbol) -> Option<Letter> {
        match (&self.ranges, symbol) {
            (None, _) => self.symbols.binary_search(symbol).ok().map(Letter::new),
            (Some(ranges), Symbol::Char(c)) => {
                let (range, letter) =
                    ranges.get(ranges.partition_point(|(range, _)| range.end() < c))?;
                range.contains(c).then_some(*letter)
            }
            (Some(_), _) => {
                let by_vector = || {
                    let vectors = symbol.vectors()?;
                    let holds = |own: &Symbol| {
                        matches!(own, Symbol::Bits(own)
                        if own.holds_first_of(&vectors))
                    };
                    self.symbols.iter().position(holds)
                };
                let own = self.symbols.iter().rposition(|own| own == symbol);
                own.or_else(by_vector).or_else(|| self.bits_named(symbol)).map(Letter::new)
            }
        }
    }

    /// The place of the class of bit vectors whose name is that of the long letter `symbol`.
    fn bits_named(&self, symbol: &Symbol) -> Option<usize> {
        let Symbol::Long(name) = symbol else { return None };
        let is_named = |own: &Symbol| matches!(own, Symbol::Bits(own) if own.formula() == **name);
        name.ends_with('…').then(|| self.symbols.iter().position(is_named))?
    }

    /// The letters that together stand for `symbol`, in order. The alphabet refines it.
    pub(crate) fn letters_within(&self, symbol: &Symbol) -> Vec<Letter> {
        if self.has_classes()
            && let Some(whole) = symbol.vectors()
            && !self.symbols.contains(symbol)
        {
            let is_part = |letter: &Letter| match self.symbol(*letter) {
                Symbol::Bits(part) => part.is_within(&whole),
                _ => false,
            };
            return self.letters().filter(is_part).collect();
        }
        let Symbol::Class(set) = symbol else { return self.letter(symbol).into_iter().collect() };
        let Some(ranges) = &self.ranges else {
            return self
                .letters()
                .filter(
                    |&letter| matches!(self.symbol(letter), Symbol::Char(c) if set.contains(*c)),
                )
                .collect();
        };
        let mut letters = Vec::new();
        for wanted in set.ranges() {
            let first = ranges.partition_point(|(range, _)| range.end() < wanted.start());
            let inside =
                ranges[first..].iter().take_while(|(range, _)| range.start() <= wanted.end());
            letters.extend(inside.map(|&(_, letter)| letter));
        }
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// The same characters, each a letter of its own.
    pub(crate) fn spelled_out(&self) -> Self {
        let letters = |symbol: &Symbol| match symbol {
            Symbol::Class(set) => set.chars().map(Symbol::Char).collect(),
            other => vec![other.clone()],
        };
        self.symbols.iter().flat_map(letters).collect()
    }

    /// A move's label for the reader.
    pub(crate) fn shown(&self, label: super::Label) -> String {
        label.map_or("ε".into(), |letter| self.symbol(letter).shown())
    }

    /// Beside bit vectors, a long letter such as `<a0&!a1>` stands for the vectors of that formula.
    /// So an expression or a table that was printed for a language over bits meets it again.
    pub(crate) fn union(&self, other: &Self) -> Self {
        if self == other {
            return self.clone();
        }
        self.beside(other).iter().chain(&*other.beside(self)).cloned().collect()
    }

    /// Its symbols as they are read beside those of `other`. Formulas that overlap stay names, since
    /// each letter of the union must be part of only one of its own.
    fn beside(&self, other: &Self) -> Cow<'_, [Symbol]> {
        if self.has_bits() || !other.has_bits() {
            return self.symbols().into();
        }
        let vectors = |symbol: &Symbol| {
            symbol.vectors().or_else(|| other.symbols[other.bits_named(symbol)?].vectors())
        };
        let classes: Vec<Option<BitClass>> = self.symbols.iter().map(vectors).collect();
        if BitClass::disjoint_union(classes.iter().flatten()).is_none() {
            return self.symbols().into();
        }
        let read = |(class, own): (Option<_>, &Symbol)| class.map_or(own.clone(), Symbol::Bits);
        classes.into_iter().zip(self.symbols()).map(read).collect()
    }

    /// Its letters that `other` lacks. A class loses the characters of `other`.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let refined = self.union(other);
        let lacks = |symbol: &&Symbol| other.letter(&symbol.representative()).is_none();
        refined.symbols.iter().filter(lacks).cloned().collect()
    }

    /// The same characters, with each of `letters` that a class holds as a letter of its own.
    pub(crate) fn isolating(&self, letters: impl IntoIterator<Item = Symbol>) -> Self {
        if !self.has_classes() {
            return self.clone();
        }
        self.union(&letters.into_iter().filter(|symbol| self.letter(symbol).is_some()).collect())
    }

    /// For each letter, those that stand for it in `wider`, which holds or refines them all.
    pub(crate) fn parts_in(&self, wider: &Self) -> Jagged<Letter> {
        self.symbols.iter().map(|symbol| wider.letters_within(symbol)).collect()
    }

    /// Where each letter stands in `wider`, which holds them all. Neither has classes, so the map
    /// keeps their order.
    pub(crate) fn positions_in(&self, wider: &Self) -> Vec<Letter> {
        self.symbols
            .iter()
            .map(|symbol| Letter::new(wider.symbols.partition_point(|s| s < symbol)))
            .collect()
    }

    pub(crate) fn spell(&self, letters: &[Letter]) -> Word {
        letters.iter().map(|&letter| self.symbol(letter).representative()).collect()
    }

    /// The letters of `word`, or its first symbol that is not in the alphabet.
    pub(crate) fn encode<'w>(&self, word: &'w Word) -> Result<Vec<Letter>, &'w Symbol> {
        word.symbols().iter().map(|symbol| self.letter(symbol).ok_or(symbol)).collect()
    }

    /// The word that the user means by quoted or typed `text`. It is [`Self::split`], except that
    /// `ε` alone, or its ASCII form `\e`, is the empty word unless the alphabet has those characters.
    pub(crate) fn read(&self, text: &str) -> Word {
        let word = self.split(text);
        if matches!(text, "ε" | "\\e") && self.encode(&word).is_err() {
            return Word::default();
        }
        self.adopt(&word)
    }

    /// `word`, which was written before this alphabet was known, as a word over it. Characters that
    /// spell one of its long letters become that letter, and a formula over bits becomes the one by
    /// which a word names its class.
    pub(crate) fn adopt(&self, word: &Word) -> Word {
        let is_cut = self.encode(word).is_err_and(|foreign| matches!(foreign, Symbol::Char(_)));
        let joined = is_cut.then(|| self.split(&word.text())).filter(|own| own.len() < word.len());
        let own = |symbol: &Symbol| match (symbol, self.letter(symbol)) {
            (Symbol::Long(_), Some(letter)) => self.symbol(letter).representative(),
            _ => symbol.clone(),
        };
        joined.as_ref().unwrap_or(word).symbols().iter().map(own).collect()
    }

    /// Splits text into symbols. A character is a letter, except that this alphabet's long letters
    /// may be written `<name>`, or all set apart by spaces.
    pub(crate) fn split(&self, text: &str) -> Word {
        let holds = |name: &str| self.letter(&Symbol::new(name)).is_some();
        let length = |symbol: &Symbol| match symbol {
            Symbol::Long(name) => name.len(),
            Symbol::Bits(_) => "&!a255".len() * super::BITS,
            _ => 0,
        };
        let longest = self.symbols.iter().map(length).max();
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
        if self.has_classes()
            && self.size() == CharSet::all().len()
            && self.symbols.iter().all(|symbol| symbol.set().is_some())
        {
            return f.write_str("all characters");
        }
        let names: Vec<String> = self.symbols.iter().take(SHOWN).map(Symbol::shown).collect();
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
