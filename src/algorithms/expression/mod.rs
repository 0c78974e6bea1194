//! Automata to regular expressions, and the constructions that follow an expression's structure.

pub(crate) mod antimirov;
pub(crate) mod arden;
pub(crate) mod compact;
pub(crate) mod compact_elimination;
pub(crate) mod derivative;
pub(crate) mod elimination;
mod generalised;
pub(crate) mod glushkov;
mod growing;
pub(crate) mod rewrite;
pub(crate) mod rij;
pub(crate) mod similar;
pub(crate) mod simplify;

use crate::automata::{Alphabet, Automaton, Label, Letter, Regex, RegexKind};
use crate::budget::{Bounded, Budget, Limit};

fn label_regex(automaton: &Automaton, label: Label) -> Regex {
    label.map_or_else(Regex::epsilon, |letter| {
        Regex::letter(automaton.alphabet().symbol(letter).clone())
    })
}

/// The letters of `alphabet` that a letter or a class reads. Any other expression has none.
fn letters_of(leaf: &Regex, alphabet: &Alphabet) -> Vec<Letter> {
    let symbols = match leaf.kind() {
        RegexKind::Letter(symbol) => std::slice::from_ref(symbol),
        RegexKind::Class(class) => class.symbols(),
        _ => &[],
    };
    symbols.iter().flat_map(|symbol| alphabet.letters_within(symbol)).collect()
}

/// Charges for an expression just built, and refuses one too long or deep to read back.
fn admitted(regex: Regex, budget: &Budget) -> Bounded<Regex> {
    budget.spend(100 + 8 * regex.length().min(200) + 2 * regex.kind().children().len())?;
    budget.check(Limit::RegexLength, regex.length())?;
    regex.shallow()
}
