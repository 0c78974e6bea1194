//! Letters by name.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::{CharSet, ClassStyle};

/// A letter as the user knows it, apart from any alphabet. Symbols sort by code point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Char(char),
    /// Never exactly one character.
    Long(Arc<str>),
    /// Any one of two characters or more. It stands in alphabets and expressions, never in a word.
    Class(CharSet),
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
            Self::Long(_) => None,
        }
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
            other => other.clone(),
        }
    }

    fn chars(&self) -> impl Iterator<Item = char> {
        let (short, long) = match self {
            Self::Char(c) => (Some(*c), ""),
            Self::Long(name) => (None, &**name),
            Self::Class(_) => (None, ""),
        };
        short.into_iter().chain(long.chars())
    }

    /// The bare name, as files and table headers hold it.
    pub(crate) fn name(&self) -> String {
        if let Self::Class(set) = self {
            set.text(ClassStyle::Cell)
        } else {
            self.chars().collect()
        }
    }

    /// The name for a label or a list: quoted where it would vanish or read as ε or a separator.
    pub(crate) fn shown(&self) -> String {
        if let Self::Class(set) = self {
            return set.text(ClassStyle::Shown);
        }
        let name = self.name();
        let unclear = name == "ε" || name.contains(|c: char| c == ',' || c.is_whitespace());
        if unclear { crate::text::quote(&name) } else { name }
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Char(a), Self::Char(b)) => a.cmp(b),
            (Self::Class(a), Self::Class(b)) => a.cmp(b),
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
            Self::Class(set) => f.write_str(&set.text(ClassStyle::Shown)),
        }
    }
}
