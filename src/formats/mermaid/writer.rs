//! An automaton as a flowchart, which unlike a state diagram has circles and double circles.

use super::ALPHABET;
use super::text::escaped;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::diagram::Graph;
use crate::formats::{WriteError, writing};
use crate::formats::{WriteWarning, Writing};
use crate::syntax::vocabulary::written_letter;
use crate::text::printable::printable;

const OPENING: &str = "flowchart LR\n";

/// Mermaid's `maxEdges` and `maxTextSize`, unless a page raises them.
const MOST_EDGES: usize = 500;
const MOST_CHARACTERS: usize = 50_000;

/// The flowchart, and a comment that keeps the alphabet.
pub(crate) fn write(writing: &Writing) -> Result<String, WriteError> {
    let automaton = &writing.automaton()?;
    let (chart, edges) = flowchart(automaton, writing.budget)?;
    let text = format!("{chart}  {ALPHABET} {}\n", escaped(&letters(automaton).join(", ")));
    for (what, count, most) in
        [("edges", edges, MOST_EDGES), ("characters", text.chars().count(), MOST_CHARACTERS)]
    {
        if count > most {
            writing.warn(WriteWarning::TooLargeForMermaid { what, count, most });
        }
    }
    Ok(text)
}

/// The text of a `mermaid` code block. No name or letter can end the block.
pub(crate) fn diagram(graph: &Graph) -> String {
    let mut text = String::from(OPENING);
    for (index, node) in graph.nodes.iter().enumerate() {
        text += &state_line(index, &printable(&node.name), node.accepting);
    }
    for (nth, start) in (0..graph.nodes.len()).filter(|&node| graph.nodes[node].start).enumerate() {
        text += &start_lines(nth, start);
    }
    for edge in &graph.edges {
        text += &arrow_line(edge.from, &printable(&edge.label), edge.to);
    }
    text
}

fn state_line(state: usize, name: &str, is_accepting: bool) -> String {
    let (open, close) = if is_accepting { ("(((", ")))") } else { ("((", "))") };
    let name = escaped(if name.is_empty() { " " } else { name });
    format!("  s{state}{open}\"{name}\"{close}\n")
}

fn start_lines(nth: usize, state: usize) -> String {
    format!("  start{nth}[\" \"] --> s{state}\n  style start{nth} fill:none,stroke:none\n")
}

fn arrow_line(from: usize, label: &str, to: usize) -> String {
    format!("  s{from} -->|\"{}\"| s{to}\n", escaped(label))
}

/// Unlike a [`diagram`], it lists every letter as it will read back. The number is that of its edges.
fn flowchart(automaton: &Automaton, budget: &Budget) -> Result<(String, usize), WriteError> {
    let automaton = &writing::with_a_start(&automaton.clone().legible(), budget)?;
    let letters = letters(automaton);
    let mut text = String::from(OPENING);
    for (state, name) in automaton.states().zip(writing::names(automaton, budget)?) {
        text += &state_line(state.index(), &name, automaton.is_accepting(state));
        writing::account(&text, budget)?;
    }
    for (nth, start) in automaton.starts().into_iter().enumerate() {
        text += &start_lines(nth, start.index());
        writing::account(&text, budget)?;
    }
    let mut edges = automaton.starts().len();
    for from in automaton.states() {
        let mut moves: Vec<_> = automaton.moves(from).map(|(label, to)| (to, label)).collect();
        moves.sort_unstable();
        for parallel in moves.chunk_by(|a, b| a.0 == b.0) {
            let items = parallel.iter().map(|(_, label)| label.map_or("ε", |a| &letters[a]));
            let label = items.collect::<Vec<_>>().join(", ");
            text += &arrow_line(from.index(), &label, parallel[0].0.index());
            edges += 1;
            writing::account(&text, budget)?;
        }
    }
    Ok((text, edges))
}

fn letters(automaton: &Automaton) -> Vec<String> {
    automaton.alphabet().symbols().iter().map(written_letter).collect()
}
