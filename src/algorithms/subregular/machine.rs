//! The minimal DFA as the tests see it, and the search for words that move several states at once.

use rustc_hash::FxHashSet;

use crate::algorithms::Silent;
use crate::algorithms::forms::alike::LetterGroups;
use crate::algorithms::graph::components::{Components, components};
use crate::algorithms::graph::search::{ImplicitGraph, Path, first_path};
use crate::automata::{Dfa, Jagged, Letter, StateId};
use crate::budget::{Bounded, Budget};

pub(super) type Pair = [StateId; 2];

pub(super) struct Machine {
    pub dfa: Dfa,
    /// The first of each group of letters that behave alike.
    pub letters: Vec<Letter>,
    components: Components,
    /// The states of each strongly connected component. No move leads to a later one.
    pub members: Jagged<StateId>,
    /// The states that lie on a cycle.
    pub cyclic: Vec<StateId>,
    /// The state that accepts no word.
    pub dead: Option<StateId>,
}

impl Machine {
    pub(super) fn new(dfa: Dfa, budget: &Budget) -> Bounded<Self> {
        let groups = LetterGroups::of(&[&dfa.clone().into()], budget)?;
        let letters: Vec<Letter> = groups.members().rows().map(|group| group[0]).collect();
        let table = &dfa;
        let next = |state| letters.iter().map(move |&a| table.next(StateId::new(state), a).index());
        let components = components(dfa.len(), next, budget)?;
        let placed = dfa.states().map(|state| (components.of[state] as usize, state));
        let members = Jagged::grouped(components.count, placed);
        let is_cyclic = |&state: &StateId| {
            letters.iter().any(|&a| components.of[dfa.next(state, a)] == components.of[state])
        };
        let cyclic = dfa.states().filter(is_cyclic).collect();
        let dead = dfa.states().find(|&state| {
            !dfa.is_accepting(state) && letters.iter().all(|&a| dfa.next(state, a) == state)
        });
        Ok(Self { dfa, letters, components, members, cyclic, dead })
    }

    #[inline]
    pub(super) fn component(&self, state: StateId) -> usize {
        self.components.of[state] as usize
    }

    /// Whether each of the two leads to the other.
    #[inline]
    pub(super) fn are_connected(&self, p: StateId, q: StateId) -> bool {
        self.component(p) == self.component(q)
    }

    #[inline]
    pub(super) fn step<const N: usize>(&self, mut states: [StateId; N], a: Letter) -> [StateId; N] {
        for state in &mut states {
            *state = self.dfa.next(*state, a);
        }
        states
    }

    pub(super) fn run(&self, from: StateId, word: &[Letter]) -> StateId {
        word.iter().fold(from, |state, &letter| self.dfa.next(state, letter))
    }

    /// The first path from `starts` to a goal whose every move, from and to, is allowed.
    pub(super) fn search<const N: usize>(
        &self,
        starts: impl IntoIterator<Item = [StateId; N]>,
        allows: impl Fn([StateId; N], [StateId; N]) -> bool,
        is_goal: impl Fn([StateId; N]) -> bool,
        budget: &Budget,
    ) -> Bounded<Option<Path<[StateId; N]>>> {
        let (allows, is_goal) = (&allows, &is_goal);
        let starts: &mut dyn Iterator<Item = _> = &mut starts.into_iter();
        let mut graph = Tuples { machine: self, seen: FxHashSet::default(), allows, is_goal };
        first_path(&mut graph, starts, budget, &mut Silent)
    }

    /// The first word that leads to a goal, where one is known to.
    pub(super) fn word_to<const N: usize>(
        &self,
        from: [StateId; N],
        is_goal: impl Fn([StateId; N]) -> bool,
        budget: &Budget,
    ) -> Bounded<Vec<Letter>> {
        let path = self.search([from], |_, _| true, is_goal, budget)?;
        Ok(path.expect("the caller knows of a word").word())
    }

    /// The first word from one state to another that it leads to.
    pub(super) fn route(
        &self,
        from: StateId,
        to: StateId,
        budget: &Budget,
    ) -> Bounded<Vec<Letter>> {
        self.word_to([from], |[state]| state == to, budget)
    }

    pub(super) fn access(&self, state: StateId, budget: &Budget) -> Bounded<Vec<Letter>> {
        self.route(self.dfa.start(), state, budget)
    }

    /// The first word that just one of two different states accepts.
    pub(super) fn separator(&self, pair: Pair, budget: &Budget) -> Bounded<Vec<Letter>> {
        self.word_to(pair, |[p, q]| self.dfa.is_accepting(p) != self.dfa.is_accepting(q), budget)
    }

    /// The first word but ε that loops at each of `states`.
    pub(super) fn common_loop<const N: usize>(
        &self,
        states: [StateId; N],
        budget: &Budget,
    ) -> Bounded<Option<Vec<Letter>>> {
        let closing = |last| self.letters.iter().copied().find(|&a| self.step(last, a) == states);
        let stays = |_, to: [StateId; N]| (0..N).all(|at| self.are_connected(states[at], to[at]));
        let path = self.search([states], stays, |last| closing(last).is_some(), budget)?;
        Ok(path.map(|path| path.word().into_iter().chain(closing(path.last())).collect()))
    }
}

/// The product of N copies of the DFA.
struct Tuples<'a, const N: usize> {
    machine: &'a Machine,
    seen: FxHashSet<[StateId; N]>,
    allows: &'a dyn Fn([StateId; N], [StateId; N]) -> bool,
    is_goal: &'a dyn Fn([StateId; N]) -> bool,
}

impl<const N: usize> ImplicitGraph for Tuples<'_, N> {
    type Node = [StateId; N];

    fn visit(&mut self, node: Self::Node) -> bool {
        self.seen.insert(node)
    }

    fn arcs(&self, node: Self::Node, out: &mut Vec<(Letter, Self::Node)>) {
        for &letter in &self.machine.letters {
            let to = self.machine.step(node, letter);
            if to != node && (self.allows)(node, to) {
                out.push((letter, to));
            }
        }
    }

    fn is_goal(&self, node: Self::Node) -> bool {
        (self.is_goal)(node)
    }
}
