//! Graphviz's DOT, by the custom for drawing automata: an arrow from a bare marker shows the
//! start, a double circle is final, and an edge's label lists its letters.

mod dialect;
mod graph;
mod label;
mod lexer;

use std::fmt::Write;

use super::drawing::{self, Arrow, Drawing, Look, moore_machine};
use super::error::{LineError, WriteError};
use super::{Reading, writing};
use crate::automata::{Automaton, Symbol};
use crate::budget::Budget;
use crate::syntax::vocabulary::{Marks, plain_tex, written_letter};
pub(crate) use graph::recognizes;
use graph::{Direction, Edge, Node, NodeShape};

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Automaton, LineError> {
    let budget = reading.budget;
    let graph = graph::parse(text, budget)?;
    if let Some(line) = graph.followed_at {
        reading.notices.only_first_automaton(line);
    }
    let mut drawing = Drawing::default();
    let mut is_joined = vec![false; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| edge.attributes.is_invisible != Some(true)) {
        let Edge { from, to, attributes, line } = edge;
        let source = attributes.label.as_ref().filter(|label| !label.text.is_empty());
        let source = source.or(attributes.side_label.as_ref());
        budget.spend(1 + source.map_or(0, |label| label.text.len()))?;
        let label = source.map_or(String::new(), |label| label::shown(label, ""));
        if matches!(attributes.direction, Some(Direction::Back | Direction::Both)) {
            drawing.arrows.push(Arrow { from: *to, to: *from, label: label.clone(), line: *line });
        }
        if attributes.direction != Some(Direction::Back) {
            drawing.arrows.push(Arrow { from: *from, to: *to, label, line: *line });
        }
        is_joined[*from] = true;
        is_joined[*to] = true;
    }
    for (node, is_joined) in graph.nodes.iter().zip(is_joined) {
        budget.spend(8 + node.attributes.label.as_ref().map_or(0, |label| label.text.len()))?;
        let mut drawn = drawn(node);
        let fields = drawn.text.as_ref().filter(|text| text.contains('|'));
        match fields.filter(|_| node.attributes.shape == Some(NodeShape::Record)) {
            Some(fields) if is_joined => return Err(moore_machine(fields).at(node.line)),
            Some(_) => drawn.look = Look::Legend,
            None => {}
        }
        drawing.add_node(drawn);
    }
    drawing.alphabet = graph.alphabet.map_or(String::new(), |id| label::shown(&id, ""));
    dialect::translate(&graph.name, &mut drawing, reading)?;
    if !drawing.has_exact_names {
        for text in drawing.nodes.iter_mut().filter_map(|node| node.text.as_mut()) {
            *text = plain_tex(text).into_owned();
        }
    }
    drawing.finish(reading)
}

fn drawn(node: &Node) -> drawing::Node {
    let Node { id, attributes, line, is_in_legend } = node;
    let look = if id.starts_with("__start") {
        Look::Marker
    } else if *is_in_legend {
        Look::Legend
    } else if attributes.shape == Some(NodeShape::Bare) || attributes.is_invisible == Some(true) {
        Look::Bare
    } else {
        Look::Outlined
    };
    let is_final =
        attributes.has_two_outlines.unwrap_or(attributes.shape == Some(NodeShape::Doubled));
    drawing::Node {
        key: id.to_string(),
        text: attributes.label.as_ref().map(|label| label::shown(label, id)),
        look,
        marks: Marks { is_start: false, is_final },
        is_bold: attributes.is_bold == Some(true),
        is_coloured: attributes.is_coloured == Some(true),
        line: *line,
    }
}

/// A left-to-right drawing with one edge for each pair of states.
pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let automaton = &writing::with_a_start(automaton, budget)?;
    let letters: Vec<String> = automaton.alphabet().symbols().iter().map(written_letter).collect();
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n");
    let is_long = |letter: &Symbol| matches!(letter, Symbol::Long(_));
    if automaton.alphabet().symbols().iter().any(is_long)
        || !writing::unused_letters(automaton, budget)?.is_empty()
    {
        let _ = writeln!(text, "  alphabet={};", label::written(&letters.join(", ")));
    }
    for (state, name) in automaton.states().zip(writing::names(automaton, budget)?) {
        let shape = if automaton.is_accepting(state) { ", shape=doublecircle" } else { "" };
        let _ = writeln!(text, "  {} [label={}{shape}];", state.index(), label::written(&name));
        writing::account(&text, budget)?;
    }
    for (nth, start) in automaton.starts().into_iter().enumerate() {
        let _ = writeln!(text, "  __start{nth} [label=\"\", shape=none, width=0, height=0];");
        let _ = writeln!(text, "  __start{nth} -> {};", start.index());
        writing::account(&text, budget)?;
    }
    for from in automaton.states() {
        let mut moves: Vec<_> = automaton.moves(from).map(|(label, to)| (to, label)).collect();
        moves.sort_unstable();
        for parallel in moves.chunk_by(|a, b| a.0 == b.0) {
            let items = parallel.iter().map(|(_, label)| label.map_or("ε", |a| &letters[a]));
            let label = label::written(&items.collect::<Vec<_>>().join(", "));
            let _ =
                writeln!(text, "  {} -> {} [label={label}];", from.index(), parallel[0].0.index());
            writing::account(&text, budget)?;
        }
    }
    Ok(text + "}\n")
}
