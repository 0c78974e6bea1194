//! Letters by name.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::{BitClass, CharSet, ClassStyle};
use crate::text::empty_word;

/// A letter as the user knows it, apart from any alphabet. Symbols sort by code point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Char(char),
    /// Never exactly one character.
    Long(Arc<str>),
    /// Any one of two characters or more. It stands in alphabets and expressions, never in a word.
    Class(CharSet),
    /// Any one of some bit vectors. It counts as one letter, and a word has its first clause.
    Bits(BitClass),
}

impl Symbol {
    pub(crate) fn new(name: &str) -> Self {
        let mut chars = name.chars();
        match (chars.next(), chars.next()) {
            (Some(only), None) => Self::Char(only),
            _ => Self::Long(name.into()),
        }
    }

    /// The letter for the characters of a set that is not empty.
    pub(crate) fn of_set(set: CharSet) -> Self {
        set.only().map_or(Self::Class(set), Self::Char)
    }

    /// The characters that it stands for, unless it is a long letter.
    pub(crate) fn set(&self) -> Option<CharSet> {
        match self {
            Self::Char(c) => Some(CharSet::single(*c)),
            Self::Class(set) => Some(set.clone()),
            Self::Long(_) | Self::Bits(_) => None,
        }
    }

    /// Whether it stands for several things that a word may have.
    pub(crate) fn is_class(&self) -> bool {
        matches!(self, Self::Class(_) | Self::Bits(_))
    }

    /// How many different letters of a word it stands for.
    pub(crate) fn size(&self) -> usize {
        if let Self::Class(set) = self { set.len() } else { 1 }
    }

    /// What stands for it in a word.
    pub(crate) fn representative(&self) -> Self {
        match self {
            Self::Class(set) => {
                set.preferred().map_or_else(|| self.clone(), |(_, c)| Self::Char(c))
            }
            Self::Bits(class) => Self::new(&class.first_clause()),
            other => other.clone(),
        }
    }

    fn chars(&self) -> impl Iterator<Item = char> {
        let (short, long) = match self {
            Self::Char(c) => (Some(*c), ""),
            Self::Long(name) => (None, &**name),
            Self::Class(_) | Self::Bits(_) => (None, ""),
        };
        short.into_iter().chain(long.chars())
    }

    /// The bare name, as files and table headers hold it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Class(set) => set.text(ClassStyle::Cell),
            Self::Bits(class) => class.formula(),
            _ => self.chars().collect(),
        }
    }

    /// Whether a letter `c` could be taken for the empty word or for the empty language.
    pub(crate) fn is_like_a_sign(c: char) -> bool {
        empty_word::is_sign_char(c) || "ɛøØφϕΦ".contains(c)
    }

    /// The bit vectors that it stands for: its own, or those of the formula that is its name.
    pub(crate) fn vectors(&self) -> Option<BitClass> {
        match self {
            Self::Bits(class) => Some(class.clone()),
            Self::Long(name) => BitClass::of_formula(name),
            Self::Char(_) | Self::Class(_) => None,
        }
    }

    /// What `images` has for this letter, or for a formula that covers all its bit vectors.
    pub(super) fn look_up<'m, T>(&self, images: &'m BTreeMap<Self, T>) -> Option<&'m T> {
        images.get(self).or_else(|| {
            let Self::Bits(class) = self else { return None };
            let covers = |key: &Self| {
                key.name() == self.name() || key.vectors().is_some_and(|all| class.is_within(&all))
            };
            images.iter().find(|(key, _)| covers(key)).map(|(_, image)| image)
        })
    }

    /// The name for a label or a list. It is quoted where it would vanish, or would read as the empty
    /// word, as no move or as a separator.
    pub(crate) fn shown(&self) -> String {
        if let Self::Class(set) = self {
            return set.text(ClassStyle::Shown);
        }
        let name = self.name();
        let unclear = name == "-"
            || empty_word::is_sign(&name)
            || name.contains(|c: char| c == ',' || c.is_whitespace());
        if unclear { crate::text::quote(&name) } else { name }
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Char(a), Self::Char(b)) => a.cmp(b),
            (Self::Class(a), Self::Class(b)) => a.cmp(b),
            (Self::Bits(a), Self::Bits(b)) => a.cmp(b),
            (Self::Class(_), Self::Bits(_)) => Ordering::Less,
            (Self::Bits(_), Self::Class(_)) => Ordering::Greater,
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
            Self::Bits(_) => write!(f, "<{}>", self.name()),
            Self::Class(set) => f.write_str(&set.text(ClassStyle::Shown)),
        }
    }
}
