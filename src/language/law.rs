//! Identities between regular expressions whose letters stand for any languages.
//!
//! Such a law holds exactly when it holds with a different letter for each variable (Gischer's test).

use super::{Form, Language, LanguageError};
use crate::automata::{Alphabet, Regex, RegexKind, Symbol};
use crate::budget::Budget;

/// An equation between expressions with variables, tested by reading each variable as a letter.
pub(crate) struct Law {
    pub sides: [Regex; 2],
    /// The sides with a letter for each variable.
    pub concrete: [Language; 2],
    variables: Alphabet,
    letters: Alphabet,
}

impl Law {
    pub(crate) fn new(
        left: &Language,
        right: &Language,
        budget: &Budget,
    ) -> Result<Self, LanguageError> {
        let (Form::Regex(left), Form::Regex(right)) = (left.form(), right.form()) else {
            return Err(LanguageError::NotALaw);
        };
        if left.letters().has_classes() || right.letters().has_classes() {
            return Err(LanguageError::NotALaw);
        }
        let variables = left.letters().union(&right.letters());
        let letters: Alphabet = match variables.len() {
            ..=26 => ('a'..='z').take(variables.len()).map(Symbol::Char).collect(),
            _ => variables.clone(),
        };
        let letter_for = |variable: &Symbol| {
            variables.letter(variable).map_or(variable, |at| letters.symbol(at)).clone()
        };
        let concrete =
            |side| Language::from_regex(renamed(side, &letter_for), letters.clone(), budget);
        let concrete = [concrete(left)?, concrete(right)?];
        Ok(Self { sides: [left.clone(), right.clone()], concrete, variables, letters })
    }

    /// `L = {a}, M = {b}`.
    pub(crate) fn instance(&self) -> String {
        let pairs = self.variables.symbols().iter().zip(self.letters.symbols());
        let parts: Vec<String> =
            pairs.map(|(name, letter)| format!("{name} = {{{letter}}}")).collect();
        if parts.is_empty() { "no variables".into() } else { parts.join(", ") }
    }
}

fn renamed(regex: &Regex, rename: &impl Fn(&Symbol) -> Symbol) -> Regex {
    regex.map_letters(&|leaf| match leaf {
        RegexKind::Letter(symbol) => RegexKind::Letter(rename(symbol)),
        RegexKind::Class(class) => RegexKind::Class(class.symbols().iter().map(rename).collect()),
        other => other.clone(),
    })
}
