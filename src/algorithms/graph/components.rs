//! The strongly connected components of a graph that is given by a function. Linear.
//!
//! Source: Tarjan (1972).

use crate::budget::{Bounded, Budget};

/// An edge never leads to a component with a higher number.
pub(crate) struct Components {
    /// For each node.
    pub of: Vec<u32>,
    pub count: usize,
}

/// A node on the path, with the height of the open stack when it joined and the edges left to try.
struct Visit<I> {
    node: u32,
    height: u32,
    untried: I,
}

/// `next` gives the successors of a node.
pub(crate) fn components<I: Iterator<Item = usize>>(
    nodes: usize,
    next: impl Fn(usize) -> I,
    budget: &Budget,
) -> Bounded<Components> {
    const UNSEEN: u32 = 0;
    const CLOSED: u32 = u32::MAX;
    // For an open node, the least height in `open` that it is known to reach.
    let mut low = vec![UNSEEN; nodes];
    let mut found = Components { of: vec![0; nodes], count: 0 };
    let mut open: Vec<u32> = Vec::new();
    let mut path = Vec::new();
    for root in 0..nodes {
        if low[root] == UNSEEN {
            open.push(root as u32);
            low[root] = 1;
            path.push(Visit { node: root as u32, height: 1, untried: next(root) });
        }
        while let Some(visit) = path.last_mut() {
            budget.spend(1)?;
            let node = visit.node as usize;
            if let Some(to) = visit.untried.next() {
                if low[to] == UNSEEN {
                    open.push(to as u32);
                    low[to] = open.len() as u32;
                    path.push(Visit { node: to as u32, height: low[to], untried: next(to) });
                } else {
                    low[node] = low[node].min(low[to]);
                }
                continue;
            }
            if low[node] == visit.height {
                for member in open.drain(visit.height as usize - 1..) {
                    low[member as usize] = CLOSED;
                    found.of[member as usize] = found.count as u32;
                }
                found.count += 1;
            }
            path.pop();
            if let Some(parent) = path.last() {
                low[parent.node as usize] = low[parent.node as usize].min(low[node]);
            }
        }
    }
    Ok(found)
}
