//! Tells whether one graph is a small edit of another, and which nodes are the same.

use rustc_hash::FxHashSet;

use super::Graph;

/// The most nodes that a small edit adds and removes.
const NODES_CHANGED: usize = 2;
/// The most arrows that it adds and removes, besides loops and those of removed nodes.
const ARROWS_CHANGED: usize = 3;

/// For each node of `graph`, the node of `earlier` that it was; nothing if they differ much. Nodes
/// are matched by name, and a renamed one by its index.
pub(super) fn counterparts(graph: &Graph, earlier: &Graph) -> Option<Vec<Option<usize>>> {
    let mut unmatched = vec![true; earlier.nodes.len()];
    let mut counterparts = vec![None; graph.nodes.len()];
    for (node, counterpart) in graph.nodes.iter().zip(&mut counterparts) {
        *counterpart = (0..unmatched.len())
            .find(|&old| unmatched[old] && earlier.nodes[old].name == node.name);
        if let Some(old) = *counterpart {
            unmatched[old] = false;
        }
    }
    if graph.nodes.len() == earlier.nodes.len() {
        for (node, counterpart) in counterparts.iter_mut().enumerate() {
            if counterpart.is_none() && std::mem::take(&mut unmatched[node]) {
                *counterpart = Some(node);
            }
        }
    }
    let kept = counterparts.iter().flatten().count();
    if kept == 0 || graph.nodes.len() + earlier.nodes.len() - 2 * kept > NODES_CHANGED {
        return None;
    }
    let old_arrows = earlier.edges.iter().filter(|e| e.from != e.to);
    let mut gone: FxHashSet<(usize, usize)> = old_arrows
        .filter(|edge| !unmatched[edge.from] && !unmatched[edge.to])
        .map(|edge| (edge.from, edge.to))
        .collect();
    let mut added = 0;
    for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
        let ends = counterparts[edge.from].zip(counterparts[edge.to]);
        added += usize::from(!ends.is_some_and(|ends| gone.remove(&ends)));
    }
    (added + gone.len() <= ARROWS_CHANGED).then_some(counterparts)
}
