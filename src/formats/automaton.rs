//! What is done with every automaton that is read, whatever its format.

use super::Reading;
use super::catalogue::Format;
use super::error::{LineError, ReadFault};
use super::notices::Remedy;
use crate::automata::{Automaton, Draft, DraftLetter, StateId, Symbol};
use crate::budget::{Bounded, Budget};

/// Gives it the start state that the user named, and says what is missing or suspect.
pub(super) fn checked(
    automaton: Automaton,
    format: &Format,
    reading: &mut Reading,
) -> Result<Automaton, LineError> {
    let automaton = match &reading.options.start {
        Some(name) => {
            let start = automaton.states().find(|&state| automaton.name(state) == *name);
            let start = start.ok_or_else(|| ReadFault::UnknownStart {
                name: name.as_str().into(),
                states: some_names(&automaton).as_str().into(),
            })?;
            starting_at(start, &automaton, reading.budget)?
        }
        None if automaton.starts().is_empty() => {
            let error = LineError::from(ReadFault::NoStart(format.start_hint));
            return Err(
                match automaton.states().min_by_key(|&state| automaton.is_accepting(state)) {
                    Some(first) => error.advising(
                        Remedy::Start(automaton.name(first).chars().take(40).collect()),
                        "names it",
                    ),
                    None => error,
                },
            );
        }
        None => automaton,
    };
    if automaton.finals().next().is_none() {
        reading
            .notices
            .add(None, &format!("no state is final, so it accepts no word; {}", format.final_hint));
    }
    if let Some(letter) = stand_in_for_epsilon(&automaton) {
        reading.notices.add(None, &format!("{letter} was read as a letter, not as an empty move"));
    }
    Ok(automaton)
}

fn some_names(automaton: &Automaton) -> String {
    automaton.states().take(20).map(|state| automaton.name(state)).collect::<Vec<_>>().join(", ")
}

fn starting_at(start: StateId, automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    let mut draft = Draft::default();
    let letters: Vec<DraftLetter> =
        automaton.alphabet().symbols().iter().map(|symbol| draft.letter(symbol.clone())).collect();
    draft.add_states(automaton.len());
    draft.add_start(start);
    for state in automaton.finals() {
        draft.set_accepting(state, true);
    }
    for step in automaton.all_moves() {
        budget.spend(1)?;
        draft.add_move(
            step.from,
            step.label.map_or(DraftLetter::EMPTY, |letter| letters[letter]),
            step.to,
        );
    }
    draft.finish(automaton.names().clone(), budget)
}

/// The one letter beside a textbook's usual ones, if people type it for want of an ε key.
fn stand_in_for_epsilon(automaton: &Automaton) -> Option<&Symbol> {
    let is_in =
        |symbol: &Symbol, letters: &str| matches!(symbol, Symbol::Char(c) if letters.contains(*c));
    let symbols = automaton.alphabet().symbols();
    let mut unusual = symbols.iter().filter(|symbol| !is_in(symbol, "012abc"));
    let only = unusual.next().filter(|_| unusual.next().is_none() && symbols.len() > 1)?;
    (is_in(only, "eE$&_~") && !automaton.columns().contains(&None)).then_some(only)
}
