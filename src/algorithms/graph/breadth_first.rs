//! Breadth-first search over nodes of any type, which are made as they are met.
//!
//! Each node has one step into it, so this gives the first path only where no two steps from a
//! node have the same label. `search` finds the first word of a nondeterministic graph.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::budget::{Bounded, Budget};

/// What a lookup among the nodes costs, in steps of work.
const LOOKUP_WORK: usize = 6;

/// The nodes that were met, in order. Each has the place of its parent and the step from there.
pub(crate) struct BreadthFirst<Node, Step> {
    met: IndexMap<Node, Option<(usize, Step)>, FxBuildHasher>,
    expanded: usize,
}

impl<Node: Clone + Eq + Hash, Step: Copy> BreadthFirst<Node, Step> {
    pub(crate) fn new(start: Node) -> Self {
        Self { met: IndexMap::from_iter([(start, None)]), expanded: 0 }
    }

    /// The next node to look at. Its successors are then given to [`Self::reach`].
    pub(crate) fn next_node(&mut self) -> Option<Node> {
        let (node, _) = self.met.get_index(self.expanded)?;
        self.expanded += 1;
        Some(node.clone())
    }

    /// Notes that `step` leads from the current node to `node`, and says whether that is new.
    pub(crate) fn reach(&mut self, step: Step, node: Node, budget: &Budget) -> Bounded<bool> {
        budget.spend(LOOKUP_WORK)?;
        let known = self.met.len();
        self.met.entry(node).or_insert(Some((self.expanded - 1, step)));
        budget.admit(0, 8 * self.met.len())?;
        Ok(self.met.len() > known)
    }

    /// The steps from the start to the current node, each with the node that it leads to.
    pub(crate) fn path(&self) -> Vec<(Step, &Node)> {
        let mut path = Vec::new();
        let mut at = self.expanded - 1;
        while let Some((node, &Some((parent, step)))) = self.met.get_index(at) {
            path.push((step, node));
            at = parent;
        }
        path.reverse();
        path
    }

    pub(crate) fn steps(&self) -> Vec<Step> {
        self.path().into_iter().map(|(step, _)| step).collect()
    }
}
