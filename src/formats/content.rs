//! What a file holds, as a language.

use super::error::Cause;
use super::{Content, ReadError};
use crate::budget::{Bounded, Budget};
use crate::language::{Language, Listed};

impl Content {
    /// Over the letters that the file uses.
    pub(crate) fn into_language(self, budget: &Budget) -> Bounded<Language> {
        match self {
            Self::Automaton(automaton) => Ok(Language::from_automaton(automaton)),
            Self::Regex(regex) => Language::from_regex(regex.clone(), regex.letters(), budget),
            Self::Words(list) => Ok(Language::from_list(list, Listed::Members)),
        }
    }
}

impl ReadError {
    /// Whether the file was refused only because it holds statements.
    pub(crate) fn is_script(&self) -> bool {
        self.cause == Cause::Script
    }
}
