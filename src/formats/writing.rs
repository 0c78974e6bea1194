//! What the writers of automata share.

use super::error::WriteError;
use super::text::composed;
use crate::automata::{Automaton, Bounded, Budget, Letter, Limit, Symbol};

/// Accounts for one more line of `text`, and refuses a file that would be too large to load.
pub fn account(text: &str, budget: &Budget) -> Bounded<()> {
    budget.spend(8)?;
    budget.check(Limit::FileSize, text.len())
}

/// Each letter as `spell` writes its name, for a format that has no escape for a code point.
pub fn spellings(
    automaton: &Automaton,
    format: &'static str,
    spell: impl Fn(&str) -> Result<String, &'static str>,
) -> Result<Vec<String>, WriteError> {
    let spelling = |letter: &Symbol| {
        let name = letter.name();
        let spelt = if name.is_empty() {
            Err("its name is empty")
        } else if name.contains(|c: char| c.is_control() && c != '\t') {
            Err("it has a control character")
        } else if composed(&name) != name {
            Err("it would be read back in its composed form")
        } else {
            spell(&name)
        };
        spelt.map_err(|reason| WriteError::Letter { format, letter: letter.clone(), reason })
    };
    automaton.alphabet().symbols().iter().map(spelling).collect()
}

/// The letters of the alphabet that no move reads.
pub fn unused_letters(automaton: &Automaton, budget: &Budget) -> Bounded<Vec<Letter>> {
    let mut used = vec![false; automaton.alphabet().len()];
    let mut missing = used.len();
    for letter in automaton.all_moves().filter_map(|step| step.label) {
        budget.spend(1)?;
        missing -= usize::from(!std::mem::replace(&mut used[letter], true));
        if missing == 0 {
            break;
        }
    }
    Ok(automaton.alphabet().letters().filter(|&letter| !used[letter]).collect())
}
