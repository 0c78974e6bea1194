//! Graphviz's DOT, by the custom for drawing automata: an arrow from a bare marker shows the
//! start, a double circle is final, and an edge's label lists its letters.

mod graph;
mod label;
mod lexer;

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::error::{Excerpt, LineError, ReadFault, WriteError};
use super::notices::Notices;
use super::writing;
use crate::automata::{Automaton, Draft, DraftLetter, StateId, StateNames, Symbol};
use crate::budget::Budget;
pub(crate) use graph::recognizes;
use graph::{Direction, Edge, Graph, Node, Shape};
use label::Item;

pub(crate) fn read(
    text: &str,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Automaton, LineError> {
    let mut graph = graph::parse(text, budget)?;
    if let Some(line) = graph.followed_at {
        notices.only_first_automaton(line);
    }
    for edge in &mut graph.edges {
        if edge.attributes.direction == Some(Direction::Back) {
            (edge.from, edge.to) = (edge.to, edge.from);
        }
    }
    let mut draft = Draft::default();
    let mut names = Vec::new();
    let mut states = Vec::new();
    for (node, is_marker) in graph.nodes.iter().zip(markers(&graph, budget)?) {
        states.push((!is_marker).then(|| draft.add_state()));
        if let Some(&Some(state)) = states.last() {
            names.push(name(node, budget)?);
            draft.set_accepting(state, is_final(node));
        }
    }

    let mut labels = Labels { draft, notices, letters: FxHashSet::default(), long: Vec::new() };
    for edge in &graph.edges {
        let is_drawn = edge.attributes.is_invisible != Some(true);
        match (states[edge.from], states[edge.to]) {
            (Some(from), Some(to)) if is_drawn => labels.add_edge(from, edge, to, budget)?,
            (None, Some(start)) if is_drawn => {
                labels.draft.add_start(start);
            }
            (Some(last), None) if is_drawn => labels.draft.set_accepting(last, true),
            _ => {}
        }
    }
    let mut draft = labels.finish();
    for item in label::items(&graph.alphabet.map_or(String::new(), |id| label::shown(&id, ""))) {
        budget.spend(8)?;
        if let Item::Letter(name) = item {
            draft.letter(Symbol::new(&name));
        }
    }
    let names = StateNames::given(names).distinct(draft.len());
    Ok(draft.finish(StateNames::given(names), budget)?)
}

fn is_final(node: &Node) -> bool {
    let attributes = &node.attributes;
    attributes.has_two_outlines.unwrap_or(attributes.shape == Some(Shape::Doubled))
}

fn name(node: &Node, budget: &Budget) -> Result<String, LineError> {
    let label = node.attributes.label.as_ref();
    budget.spend(8 + label.map_or(0, |label| label.text.len()))?;
    let name = label.map_or(String::new(), |label| label::shown(label, &node.id));
    if node.attributes.shape == Some(Shape::Record) && name.contains('|') {
        let state = Excerpt::from(&*name);
        let machine = format!("a Moore machine (the state {state} has an output)");
        return Err(ReadFault::OtherMachine(machine).at(node.line));
    }
    Ok(if name.trim().is_empty() { node.id.to_string() } else { name.replace('\n', " ") })
}

/// For each node, whether it is no state but only the far end of arrows into or out of states.
fn markers(graph: &Graph, budget: &Budget) -> Result<Vec<bool>, LineError> {
    #[derive(Clone, Default)]
    struct Touch {
        enters: bool,
        leaves: bool,
        has_letter: bool,
    }
    let mut touches = vec![Touch::default(); graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| edge.attributes.is_invisible != Some(true)) {
        let label = edge.attributes.label.as_ref().map_or("", |label| &label.text);
        budget.spend(1 + label.len())?;
        let has_letter = !label.trim().is_empty() && !label.trim().eq_ignore_ascii_case("start");
        touches[edge.from].leaves = true;
        touches[edge.to].enters = true;
        for end in [edge.from, edge.to] {
            touches[end].has_letter |= has_letter;
        }
    }
    let is_marker = |(node, touch): (&Node, Touch)| {
        let Node { id, attributes, .. } = node;
        let is_bare = attributes.shape == Some(Shape::Bare)
            || attributes.is_invisible == Some(true)
            || attributes
                .label
                .as_ref()
                .is_some_and(|label| label.text.is_empty() && !touch.enters);
        let is_named = ["", "start", "init"].iter().any(|name| name.eq_ignore_ascii_case(id));
        let is_end = !(touch.has_letter || touch.enters && touch.leaves || is_final(node));
        id.starts_with("__start") || is_end && (is_bare || is_named && !touch.enters)
    };
    Ok(graph.nodes.iter().zip(touches).map(is_marker).collect())
}

/// Turns the labels of edges into moves.
struct Labels<'a, 'f> {
    draft: Draft,
    notices: &'a mut Notices<'f>,
    letters: FxHashSet<String>,
    /// The letters of several characters, each with the line where it first stands.
    long: Vec<(String, usize)>,
}

impl Labels<'_, '_> {
    fn add_edge(
        &mut self,
        from: StateId,
        edge: &Edge,
        to: StateId,
        budget: &Budget,
    ) -> Result<(), LineError> {
        let text = edge.attributes.label.as_ref().map_or(String::new(), |l| label::shown(l, ""));
        let is_blank = label::items(&text).next().is_none();
        if is_blank {
            let notice =
                "an edge with no label was read as an empty move; `style=invis` leaves it out";
            self.notices.once("blank", edge.line, || notice.into());
        }
        for item in label::items(&text).chain(is_blank.then_some(Item::Empty)) {
            budget.spend(32)?;
            let label = match item {
                Item::Empty => DraftLetter::EMPTY,
                Item::Letter(name) => self.letter(name, edge.line),
                Item::Output(label) => {
                    let label = Excerpt::from(&*label);
                    let machine = format!("a Mealy machine (the label {label} has an output)");
                    return Err(ReadFault::OtherMachine(machine).at(edge.line));
                }
            };
            self.draft.add_move(from, label, to);
            if edge.attributes.direction == Some(Direction::Both) {
                self.draft.add_move(to, label, from);
            }
        }
        Ok(())
    }

    fn letter(&mut self, name: String, line: usize) -> DraftLetter {
        let symbol = Symbol::new(&name);
        if self.letters.insert(name) && matches!(symbol, Symbol::Long(_)) {
            self.long.push((symbol.name(), line));
        }
        self.draft.letter(symbol)
    }

    /// Tells of a long letter that is spelt with the short ones, as `ab` and `0|1` may be.
    fn finish(self) -> Draft {
        let is_known = |c: char| "|+ ".contains(c) || self.letters.contains(&c.to_string());
        if let Some((name, line)) = self.long.iter().find(|(name, _)| name.chars().all(is_known)) {
            let name = Excerpt::from(&**name);
            let text = format!("\"{name}\" was read as one letter; commas separate several");
            self.notices.add(Some(*line), &text);
        }
        self.draft
    }
}

/// A left-to-right drawing with one edge for each pair of states.
pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let automaton = &writing::with_a_start(automaton, budget)?;
    let letters: Vec<String> =
        automaton.alphabet().symbols().iter().map(|letter| label::item(&letter.name())).collect();
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n");
    if !writing::unused_letters(automaton, budget)?.is_empty() {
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
