//! A language's automaton as rules read it, and its states as values.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHasher};

use super::{Form, Language, cached};
use crate::algorithms::forms::tidy;
use crate::automata::{Automaton, StateId, StateNames};
use crate::budget::{Bounded, Budget};

#[derive(Debug)]
pub(crate) struct StateView {
    /// A DFA is complete.
    pub automaton: Automaton,
    /// Of its moves and marks. So the same automaton has the same states however often it is built,
    /// and the states of two different automata are never taken for each other.
    digest: u64,
    by_name: OnceLock<FxHashMap<String, StateId>>,
}

/// A state, together with the automaton that it is a state of.
#[derive(Clone, Debug)]
pub(crate) struct State {
    owner: Arc<StateView>,
    id: StateId,
}

impl State {
    pub(crate) fn name(&self) -> String {
        self.owner.automaton.name(self.id)
    }

    /// Equal for the same state, and in the order of the rows within one automaton.
    pub(crate) fn key(&self) -> (u64, StateId) {
        (self.owner.digest, self.id)
    }
}

impl StateView {
    pub(crate) fn state(self: &Arc<Self>, id: StateId) -> State {
        State { owner: self.clone(), id }
    }

    /// Its own number for `state`, if that is one of its states.
    pub(crate) fn id_of(&self, state: &State) -> Option<StateId> {
        (state.owner.digest == self.digest && state.id.index() < self.automaton.len())
            .then_some(state.id)
    }

    pub(crate) fn named(&self, name: &str) -> Option<StateId> {
        let all =
            || self.automaton.states().rev().map(|id| (self.automaton.name(id), id)).collect();
        self.by_name.get_or_init(all).get(name).copied()
    }
}

impl Language {
    /// A DFA is completed, and a language that is no automaton enters as its minimal DFA.
    pub(crate) fn state_view(&self, budget: &Budget) -> Bounded<Arc<StateView>> {
        cached(&self.shared.state_view, || {
            let automaton: Automaton = match (self.form(), self.grammar()) {
                (Form::Automaton(Automaton::Dfa(dfa)), None) => tidy::complete(dfa, budget)?.into(),
                (Form::Automaton(nfa), None) => nfa.clone(),
                _ => self.minimal(budget)?.with_names(StateNames::stemmed('q')).into(),
            };
            budget.spend(automaton.len() + automaton.stored())?;
            let mut hasher = FxHasher::default();
            for state in automaton.states() {
                (state, automaton.is_start(state), automaton.is_accepting(state)).hash(&mut hasher);
                automaton.arcs(state).for_each(|arc| arc.hash(&mut hasher));
            }
            Ok(Arc::new(StateView { automaton, digest: hasher.finish(), by_name: OnceLock::new() }))
        })
    }
}
