//! The first word that leads to a goal: the shortest, and first in letter order among equals.
//!
//! Breadth first over *groups* of nodes that share their first word. Expanding a group as one keeps
//! the letter order exact under nondeterminism. Each node is visited once.

use crate::algorithms::Observer;
use crate::automata::{Automaton, Label, Letter, Move, StateId};
use crate::budget::{Bounded, Budget};

/// A graph that is built as it is searched.
pub(crate) trait ImplicitGraph {
    type Node: Copy;

    /// Whether `node` is new. A node that is not new is skipped.
    fn visit(&mut self, node: Self::Node) -> bool;

    /// Appends the empty moves of `node`.
    fn empty_arcs(&self, _node: Self::Node, _out: &mut Vec<Self::Node>) {}

    /// Appends the moves of `node` that read a letter, in any order.
    fn arcs(&self, node: Self::Node, out: &mut Vec<(Letter, Self::Node)>);

    fn is_goal(&self, node: Self::Node) -> bool;
}

/// A node is reached, from a start or along a move.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reached<Node> {
    pub node: Node,
    pub via: Option<(Node, Label)>,
}

/// A start node, and the moves taken from it.
#[derive(Clone, Debug)]
pub(crate) struct Path<Node> {
    pub first: Node,
    pub moves: Vec<(Label, Node)>,
}

impl<Node: Copy> Path<Node> {
    pub(crate) fn word(&self) -> Vec<Letter> {
        self.moves.iter().filter_map(|m| m.0).collect()
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> {
        std::iter::once(self.first).chain(self.moves.iter().map(|m| m.1))
    }

    pub(crate) fn last(&self) -> Node {
        self.moves.last().map_or(self.first, |m| m.1)
    }
}

impl Path<StateId> {
    pub(crate) fn as_moves(&self) -> Vec<Move> {
        self.nodes().zip(&self.moves).map(|(from, &(label, to))| Move { from, label, to }).collect()
    }
}

/// A node of the search tree, with the move from its parent.
#[derive(Clone, Copy)]
struct TreeNode<Node> {
    node: Node,
    /// Its own index, for a start node.
    parent: u32,
    label: Label,
    opens_group: bool,
}

/// A breadth-first search under way.
struct BreadthFirstSearch<'a, M: ImplicitGraph, O> {
    graph: &'a mut M,
    observer: &'a mut O,
    visits: Vec<TreeNode<M::Node>>,
    scratch: Vec<M::Node>,
}

pub(crate) fn first_path<M: ImplicitGraph>(
    graph: &mut M,
    starts: impl IntoIterator<Item = M::Node>,
    budget: &Budget,
    observer: &mut impl Observer<Reached<M::Node>>,
) -> Bounded<Option<Path<M::Node>>> {
    let mut search =
        BreadthFirstSearch { graph, observer, visits: Vec::new(), scratch: Vec::new() };
    let mut goal = search.add_group(starts.into_iter().map(|node| (node, None)), None, budget)?;
    let mut arcs = Vec::new();
    let mut moves = Vec::new();
    let mut next = 0;
    while goal.is_none() && next < search.visits.len() {
        moves.clear();
        loop {
            search.graph.arcs(search.visits[next].node, &mut arcs);
            // A lookup in the visited set is a few moves' time.
            budget.spend(4 * (arcs.len() + 1))?;
            moves.extend(arcs.drain(..).map(|(letter, node)| (letter, node, next)));
            budget.admit(search.visits.len(), moves.len())?;
            next += 1;
            if search.visits.get(next).is_none_or(|visit| visit.opens_group) {
                break;
            }
        }
        moves.sort_by_key(|m| m.0);
        for same_letter in moves.chunk_by(|a, b| a.0 == b.0) {
            let nodes = same_letter.iter().map(|&(_, node, parent)| (node, Some(parent)));
            goal = search.add_group(nodes, Some(same_letter[0].0), budget)?;
            if goal.is_some() {
                break;
            }
        }
    }
    Ok(goal.map(|goal| search.path_to(goal)))
}

impl<M: ImplicitGraph, O: Observer<Reached<M::Node>>> BreadthFirstSearch<'_, M, O> {
    /// Visits the new ones of `nodes` and their ε-closure, and stops at a goal among them.
    fn add_group(
        &mut self,
        nodes: impl Iterator<Item = (M::Node, Option<usize>)>,
        label: Label,
        budget: &Budget,
    ) -> Bounded<Option<usize>> {
        let first = self.visits.len();
        for (node, parent) in nodes {
            if self.add(node, parent, label, first) {
                return Ok(Some(self.visits.len() - 1));
            }
        }
        let mut next = first;
        while next < self.visits.len() {
            self.scratch.clear();
            self.graph.empty_arcs(self.visits[next].node, &mut self.scratch);
            budget.spend(4 * self.scratch.len())?;
            budget.admit(self.visits.len(), 0)?;
            for at in 0..self.scratch.len() {
                if self.add(self.scratch[at], Some(next), None, first) {
                    return Ok(Some(self.visits.len() - 1));
                }
            }
            next += 1;
        }
        Ok(None)
    }

    /// Whether `node` is a new goal.
    fn add(&mut self, node: M::Node, parent: Option<usize>, label: Label, group: usize) -> bool {
        if !self.graph.visit(node) {
            return false;
        }
        self.observer.see(|| Reached { node, via: parent.map(|at| (self.visits[at].node, label)) });
        let at = self.visits.len();
        self.visits.push(TreeNode {
            node,
            parent: parent.unwrap_or(at) as u32,
            label,
            opens_group: at == group,
        });
        self.graph.is_goal(node)
    }

    fn path_to(&self, mut at: usize) -> Path<M::Node> {
        let mut moves = Vec::new();
        while self.visits[at].parent as usize != at {
            moves.push((self.visits[at].label, self.visits[at].node));
            at = self.visits[at].parent as usize;
        }
        moves.reverse();
        Path { first: self.visits[at].node, moves }
    }
}

/// An automaton's own states and moves, as a graph to search.
struct AutomatonGraph<'a> {
    automaton: &'a Automaton,
    closed: Vec<bool>,
    goal: &'a dyn Fn(StateId) -> bool,
}

impl ImplicitGraph for AutomatonGraph<'_> {
    type Node = StateId;

    fn visit(&mut self, state: StateId) -> bool {
        !std::mem::replace(&mut self.closed[state], true)
    }

    fn empty_arcs(&self, state: StateId, out: &mut Vec<StateId>) {
        out.extend(self.automaton.targets(state, None));
    }

    fn arcs(&self, state: StateId, out: &mut Vec<(Letter, StateId)>) {
        out.extend(self.automaton.arcs(state).filter_map(|(label, to)| Some((label?, to))));
    }

    fn is_goal(&self, state: StateId) -> bool {
        (self.goal)(state)
    }
}

/// The first path from `starts` to a `goal` state that enters no `barred` state.
pub(crate) fn first_path_in(
    automaton: &Automaton,
    starts: Vec<StateId>,
    barred: impl Fn(StateId) -> bool,
    goal: impl Fn(StateId) -> bool,
    budget: &Budget,
    observer: &mut impl Observer<Reached<StateId>>,
) -> Bounded<Option<Path<StateId>>> {
    let closed = automaton.states().map(barred).collect();
    first_path(&mut AutomatonGraph { automaton, closed, goal: &goal }, starts, budget, observer)
}

/// The path of the first accepted word.
pub(crate) fn first_accepted(
    automaton: &Automaton,
    budget: &Budget,
    observer: &mut impl Observer<Reached<StateId>>,
) -> Bounded<Option<Path<StateId>>> {
    first_path_in(
        automaton,
        automaton.starts(),
        |_| false,
        |q| automaton.is_accepting(q),
        budget,
        observer,
    )
}
