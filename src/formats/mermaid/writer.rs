//! An automaton as a flowchart, which unlike a state diagram has circles and double circles.

use std::fmt::Write;

use super::ALPHABET;
use super::text::escaped;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::{WriteError, writing};
use crate::syntax::vocabulary::written_letter;

/// The [`diagram`], and a comment that keeps the alphabet.
pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let letters = escaped(&letters(automaton).join(", "));
    Ok(format!("{}  {ALPHABET} {letters}\n", diagram(automaton, budget)?))
}

/// The text of a `mermaid` code block. No name or letter can end the block.
pub(crate) fn diagram(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let automaton = &writing::with_a_start(&automaton.clone().legible(), budget)?;
    let letters = letters(automaton);
    let mut text = String::from("flowchart LR\n");
    for (state, name) in automaton.states().zip(writing::names(automaton, budget)?) {
        let (open, close) =
            if automaton.is_accepting(state) { ("(((", ")))") } else { ("((", "))") };
        let name = escaped(if name.is_empty() { " " } else { &name });
        let _ = writeln!(text, "  s{}{open}\"{name}\"{close}", state.index());
        writing::account(&text, budget)?;
    }
    for (nth, start) in automaton.starts().into_iter().enumerate() {
        let _ = writeln!(text, "  start{nth}[\" \"] --> s{}", start.index());
        let _ = writeln!(text, "  style start{nth} fill:none,stroke:none");
        writing::account(&text, budget)?;
    }
    for from in automaton.states() {
        let mut moves: Vec<_> = automaton.moves(from).map(|(label, to)| (to, label)).collect();
        moves.sort_unstable();
        for parallel in moves.chunk_by(|a, b| a.0 == b.0) {
            let items = parallel.iter().map(|(_, label)| label.map_or("ε", |a| &letters[a]));
            let label = escaped(&items.collect::<Vec<_>>().join(", "));
            let _ =
                writeln!(text, "  s{} -->|\"{label}\"| s{}", from.index(), parallel[0].0.index());
            writing::account(&text, budget)?;
        }
    }
    Ok(text)
}

fn letters(automaton: &Automaton) -> Vec<String> {
    automaton.alphabet().symbols().iter().map(written_letter).collect()
}
