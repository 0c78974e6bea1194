//! Which automata of a worked solution are drawn, and what of them.

use crate::diagram::{Edge, Graph};
use crate::explain::{Drawing, Ink, Sink, View};

/// Past these a diagram does not read at the width of a page, and the table stands alone.
const MOST_STATES: usize = 24;
const MOST_ARROWS: usize = 50;
const LONGEST_TEXT: usize = 60;

pub(super) fn drawing(view: &View) -> Option<Drawing> {
    let drawing = match view {
        View::Automaton(scene) if scene.automaton().len() <= MOST_STATES => {
            scene.drawing(Sink::Shown)
        }
        View::Graph(_, drawing) => drawing.clone()?,
        _ => return None,
    };
    let Graph { nodes, edges } = &drawing.graph;
    let fits = nodes.len() <= MOST_STATES
        && edges.len() <= MOST_ARROWS
        && drawing.texts().all(|text| text.chars().count() <= LONGEST_TEXT);
    fits.then_some(drawing)
}

/// The graph without what is hidden, for a notation that has no highlights.
pub(super) fn shown_graph(drawing: &Drawing) -> Graph {
    let mut graph = Graph::default();
    let mut places = Vec::new();
    for (node, &ink) in drawing.graph.nodes.iter().zip(&drawing.nodes) {
        places.push((ink != Ink::Hidden).then_some(graph.nodes.len()));
        if ink != Ink::Hidden {
            graph.nodes.push(node.clone());
        }
    }
    for (index, edge) in drawing.graph.edges.iter().enumerate() {
        if let (Some(from), Some(to)) = (places[edge.from], places[edge.to])
            && drawing.edges[index] != Ink::Hidden
        {
            let label = drawing.labels[index].as_ref().unwrap_or(&edge.label).clone();
            graph.edges.push(Edge { from, to, label, ..edge.clone() });
        }
    }
    graph
}

impl Drawing {
    /// Every name and label.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &String> {
        let names = self.graph.nodes.iter().map(|node| &node.name);
        let labels = self.graph.edges.iter().map(|edge| &edge.label);
        names.chain(labels).chain(self.labels.iter().flatten())
    }
}
