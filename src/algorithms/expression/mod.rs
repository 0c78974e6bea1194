//! Automata to regular expressions.

pub(crate) mod compact;
pub(crate) mod compact_elimination;
pub(crate) mod elimination;
mod growing;
pub(crate) mod rij;
pub(crate) mod simplify;

use crate::automata::{Automaton, Label, Regex};
use crate::budget::{Bounded, Budget, Limit};

fn label_regex(automaton: &Automaton, label: Label) -> Regex {
    label.map_or_else(Regex::epsilon, |letter| {
        Regex::letter(automaton.alphabet().symbol(letter).clone())
    })
}

/// Charges for an expression just built, and refuses one too long or deep to read back.
fn admitted(regex: Regex, budget: &Budget) -> Bounded<Regex> {
    budget.spend(100 + 8 * regex.length().min(200) + 2 * regex.kind().children().len())?;
    budget.check(Limit::RegexLength, regex.length())?;
    regex.shallow()
}
