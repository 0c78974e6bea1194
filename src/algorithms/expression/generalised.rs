//! A generalised automaton, whose moves are labelled with expressions, and the removal of its states.
//! Its states are those of an automaton, then a new start state and a new final state.
//!
//! Sources: Brzozowski and McCluskey (1963); Delgado and Morais (2004) for the order of removal.

use std::collections::{BTreeMap, BTreeSet};

use crate::algorithms::Observer;
use crate::automata::{Regex, StateId};
use crate::budget::{Bounded, Budget};

/// One change to the generalised automaton.
#[derive(Clone, Debug)]
pub(crate) enum EliminationStep<E = Regex> {
    /// A move of the generalised automaton as first built.
    Label {
        from: StateId,
        to: StateId,
        regex: E,
    },
    /// This state is removed next.
    Chosen(StateId),
    /// The path through the chosen state is added to a label. `parts` are the old label, the move
    /// into the state, its loop and the move out of it.
    Bypassed {
        from: StateId,
        to: StateId,
        parts: [E; 4],
        regex: E,
    },
    Removed(StateId),
}

/// The label of a move: a union that grows as states are removed.
pub(super) trait MoveLabel: Clone {
    type Expression: Clone;

    /// Whether the weight of a state counts only the text that its removal adds. If not, it also
    /// counts the moves that are replaced, so that a long chain is folded in halves.
    const WEIGHS_GROWTH_ONLY: bool;

    fn nothing() -> Self;

    fn length(&self) -> usize;

    fn expression(&self) -> Self::Expression;

    fn star(looping: &Self::Expression) -> Self::Expression;

    /// Adds the concatenation of `factors` as one more option.
    fn add_path(&mut self, factors: [Self::Expression; 3], budget: &Budget) -> Bounded<()>;
}

/// It has at most one move for each pair of states.
#[derive(Clone)]
pub(super) struct Generalised<L> {
    out: Vec<BTreeMap<StateId, L>>,
    sources: Vec<BTreeSet<StateId>>,
    /// The length of all labels into each state, and out of it, loops included.
    entering_length: Vec<usize>,
    leaving_length: Vec<usize>,
}

impl<L: MoveLabel> Generalised<L> {
    /// For an automaton of `states` states. It has no moves yet.
    pub(super) fn new(states: usize) -> Self {
        Self {
            out: vec![BTreeMap::new(); states + 2],
            sources: vec![BTreeSet::new(); states + 2],
            entering_length: vec![0; states + 2],
            leaving_length: vec![0; states + 2],
        }
    }

    /// The new start state and the new final state.
    pub(super) fn ends(&self) -> [StateId; 2] {
        [2, 1].map(|back| StateId::new(self.out.len() - back))
    }

    pub(super) fn moves(&self) -> impl Iterator<Item = (StateId, StateId, &L)> {
        let rows = StateId::range(self.out.len()).zip(&self.out);
        rows.flat_map(|(from, row)| row.iter().map(move |(&to, label)| (from, to, label)))
    }

    /// There is no move from `from` to `to` yet.
    pub(super) fn put(&mut self, from: StateId, to: StateId, label: L) {
        self.leaving_length[from] += label.length();
        self.entering_length[to] += label.length();
        self.out[from].insert(to, label);
        self.sources[to].insert(from);
    }

    pub(super) fn take(&mut self, from: StateId, to: StateId) -> L {
        let Some(label) = self.out[from].remove(&to) else { return L::nothing() };
        self.leaving_length[from] -= label.length();
        self.entering_length[to] -= label.length();
        self.sources[to].remove(&from);
        label
    }

    /// The label from the new start state to the new final state.
    pub(super) fn result(&self) -> L::Expression {
        let [start, end] = self.ends();
        self.out[start].get(&end).unwrap_or(&L::nothing()).expression()
    }

    /// The length of the labels that removing `state` would write.
    fn weight(&self, state: StateId) -> usize {
        let own = self.out[state].get(&state);
        let looping = own.map_or(0, L::length);
        let ins = self.sources[state].len() - usize::from(own.is_some());
        let outs = self.out[state].len() - usize::from(own.is_some());
        let copies = |count: usize| count.saturating_sub(L::WEIGHS_GROWTH_ONLY.into());
        (self.entering_length[state] - looping) * copies(outs)
            + (self.leaving_length[state] - looping) * copies(ins)
            + looping * copies(ins * outs)
    }

    /// Removes `states`, always the one of least weight first.
    pub(super) fn remove_lightest_first(
        &mut self,
        states: impl Iterator<Item = StateId>,
        budget: &Budget,
        observer: &mut impl Observer<EliminationStep<L::Expression>>,
    ) -> Bounded<()> {
        let mut weight: Vec<usize> =
            StateId::range(self.out.len()).map(|state| self.weight(state)).collect();
        let mut queue: BTreeSet<(usize, StateId)> =
            states.map(|state| (weight[state], state)).collect();
        while let Some((_, state)) = queue.pop_first() {
            let neighbours: Vec<StateId> =
                self.sources[state].iter().chain(self.out[state].keys()).copied().collect();
            self.remove(state, budget, observer)?;
            for other in neighbours {
                if queue.remove(&(weight[other], other)) {
                    budget.spend(40)?;
                    weight[other] = self.weight(other);
                    queue.insert((weight[other], other));
                }
            }
        }
        Ok(())
    }

    pub(super) fn remove<O: Observer<EliminationStep<L::Expression>>>(
        &mut self,
        state: StateId,
        budget: &Budget,
        observer: &mut O,
    ) -> Bounded<()> {
        observer.see(|| EliminationStep::Chosen(state));
        let looping = self.take(state, state).expression();
        let repeated = L::star(&looping);
        let targets: Vec<StateId> = self.out[state].keys().copied().collect();
        let leaving: Vec<_> =
            targets.into_iter().map(|to| (to, self.take(state, to).expression())).collect();
        for from in self.sources[state].clone() {
            let entering = self.take(from, state).expression();
            for &(to, ref onward) in &leaving {
                let mut label = self.take(from, to);
                let old = O::LISTENS.then(|| label.expression());
                label.add_path([entering.clone(), repeated.clone(), onward.clone()], budget)?;
                if let Some(old) = old {
                    let parts = [old, entering.clone(), looping.clone(), onward.clone()];
                    let regex = label.expression();
                    observer.see(|| EliminationStep::Bypassed { from, to, parts, regex });
                }
                self.put(from, to, label);
            }
        }
        observer.see(|| EliminationStep::Removed(state));
        Ok(())
    }
}
