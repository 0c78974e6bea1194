//! The structure of a graph that says which way is forward: its roots, spanning trees and cycles.

use super::Graph;

/// A spanning forest, in which a node lies one column right of its parent.
pub(super) struct Forest {
    pub roots: Vec<usize>,
    pub parent: Vec<Option<usize>>,
    pub children: Vec<Vec<usize>>,
}

impl Forest {
    pub(super) fn depth(&self, node: usize) -> usize {
        std::iter::successors(self.parent[node], |&above| self.parent[above]).count()
    }
}

/// Which nodes lead to which, without the labels.
pub(super) struct Skeleton {
    /// Without loops, in the order of the edges.
    successors: Vec<Vec<usize>>,
    /// Every node, in the order of its claim to be a root: starts, then those that nothing enters.
    claimants: Vec<usize>,
    /// `reaches[a][b]`: whether a path leads from `a` to `b`.
    reaches: Vec<Vec<bool>>,
}

impl Skeleton {
    /// Costs a search from each node.
    pub(super) fn of(graph: &Graph) -> Self {
        let count = graph.nodes.len();
        let mut successors = vec![Vec::new(); count];
        let mut entered = vec![false; count];
        for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
            successors[edge.from].push(edge.to);
            entered[edge.to] = true;
        }
        let mut claimants: Vec<usize> = (0..count).collect();
        claimants.sort_by_key(|&node| (!graph.nodes[node].start, entered[node]));
        let reached_from = |node: usize| {
            let mut reached = vec![false; count];
            let mut pending = vec![node];
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut reached[next], true) {
                    pending.extend(&successors[next]);
                }
            }
            reached
        };
        let reaches = (0..count).map(reached_from).collect();
        Self { successors, claimants, reaches }
    }

    pub(super) fn reaches(&self, from: usize, to: usize) -> bool {
        self.reaches[from][to]
    }

    /// Each node hangs from its shortest path: few columns, which suits a DFA.
    pub(super) fn shallow_forest(&self) -> Forest {
        let mut parent = vec![None; self.successors.len()];
        let mut seen = vec![false; parent.len()];
        let mut order = Vec::new();
        for &root in &self.claimants {
            let mut next = order.len();
            if !std::mem::replace(&mut seen[root], true) {
                order.push(root);
            }
            while let Some(&node) = order.get(next) {
                for &to in &self.successors[node] {
                    if !std::mem::replace(&mut seen[to], true) {
                        parent[to] = Some(node);
                        order.push(to);
                    }
                }
                next += 1;
            }
        }
        self.forest(parent)
    }

    /// Each node hangs from its longest path once the back edges of a depth-first search are gone,
    /// so an automaton built from an expression reads in the order of the expression.
    pub(super) fn deep_forest(&self) -> Forest {
        let count = self.successors.len();
        let mut seen = vec![false; count];
        let mut finished = Vec::new();
        for &root in &self.claimants {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            let mut stack = vec![(root, self.successors[root].iter())];
            while let Some((node, rest)) = stack.last_mut() {
                if let Some(&to) = rest.find(|&&to| !seen[to]) {
                    seen[to] = true;
                    stack.push((to, self.successors[to].iter()));
                } else {
                    finished.push(*node);
                    stack.pop();
                }
            }
        }
        let mut parent = vec![None; count];
        let mut depth = vec![0; count];
        let mut passed = vec![false; count];
        for &node in finished.iter().rev() {
            passed[node] = true;
            for &to in &self.successors[node] {
                if !passed[to] && depth[to] <= depth[node] + 1 && to != self.claimants[0] {
                    parent[to] = Some(node);
                    depth[to] = depth[node] + 1;
                }
            }
        }
        self.forest(parent)
    }

    fn forest(&self, parent: Vec<Option<usize>>) -> Forest {
        let roots = self.claimants.iter().copied().filter(|&node| parent[node].is_none()).collect();
        let children = (0..).zip(&self.successors).map(|(node, successors)| {
            successors.iter().copied().filter(|&to| parent[to] == Some(node)).collect()
        });
        Forest { roots, children: children.collect(), parent }
    }
}
