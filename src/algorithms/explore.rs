//! The work lists behind the constructions that build an automaton from its reachable states.

use super::Observer;
use crate::automata::{Alphabet, Dfa, DfaBuilder, Letter, StateId};
use crate::automata::{Label, Nfa, NfaBuilder};
use crate::budget::{Bounded, Budget};

/// States that are numbered as they are found. State 0, the start, exists from the outset.
pub(crate) trait StateSpace {
    fn found(&self) -> usize;

    /// The members kept so far to tell the states apart.
    fn stored(&self) -> usize;

    /// Lists the moves of `state` in letter order, and says whether it accepts. Letters left out
    /// lead to the sink.
    fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<(Letter, StateId)>,
        budget: &Budget,
    ) -> Bounded<bool>;

    /// Finds the sink. Called at most once.
    fn sink(&mut self) -> StateId;
}

/// One cell of the new table is filled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Filled {
    pub from: StateId,
    pub letter: Letter,
    pub to: StateId,
}

/// The complete DFA on the states reachable in `space`, breadth first.
pub(crate) fn explore<O: Observer<Filled>>(
    alphabet: &Alphabet,
    space: &mut impl StateSpace,
    budget: &Budget,
    observer: &mut O,
) -> Bounded<Dfa> {
    let mut exploration = Exploration::new(alphabet);
    exploration.advance(space, usize::MAX, budget, observer)?;
    Ok(exploration.finish())
}

/// [`explore`], for a caller that wants to pause on the way.
pub(crate) struct Exploration {
    dfa: DfaBuilder,
    letters: usize,
    sink: Option<StateId>,
}

impl Exploration {
    pub(crate) fn new(alphabet: &Alphabet) -> Self {
        Self { dfa: DfaBuilder::new(alphabet), letters: alphabet.len(), sink: None }
    }

    /// Fills the table until it has `rows` rows, and says whether it is finished.
    pub(crate) fn advance<O: Observer<Filled>>(
        &mut self,
        space: &mut impl StateSpace,
        rows: usize,
        budget: &Budget,
        observer: &mut O,
    ) -> Bounded<bool> {
        let &mut Self { ref mut dfa, letters, ref mut sink } = self;
        let mut row = Vec::new();
        while dfa.len() < space.found().min(rows) {
            let from = StateId::new(dfa.len());
            row.clear();
            let accepting = space.expand(from, &mut row, budget)?;
            if row.len() < letters && sink.is_none() {
                *sink = Some(space.sink());
            }
            budget.spend(row.len() + 1)?;
            budget.admit(space.found(), space.stored() + dfa.stored())?;
            if O::LISTENS {
                for letter in Letter::range(letters) {
                    let listed =
                        row.binary_search_by_key(&letter, |m| m.0).ok().map(|at| row[at].1);
                    observer.see(|| Filled { from, letter, to: listed.or(*sink).unwrap_or(from) });
                }
            }
            dfa.push_row(row.iter().copied(), accepting);
        }
        Ok(dfa.len() == space.found())
    }

    /// The table is finished.
    pub(crate) fn finish(self) -> Dfa {
        self.dfa.finish(StateId::new(0), self.sink)
    }
}

/// What is known once a state of an NFA has its moves.
pub(crate) struct Expanded {
    pub is_final: bool,
    /// The states that have a number by now.
    pub found: usize,
    /// The members kept so far to tell the states apart.
    pub stored: usize,
}

/// The NFA on the states that are reachable from `starts`, breadth first. `expand` lists the moves
/// of a state, and numbers the states as it finds them.
pub(crate) fn explore_nfa<E: From<crate::budget::Stop>>(
    alphabet: &Alphabet,
    starts: impl IntoIterator<Item = StateId>,
    budget: &Budget,
    mut expand: impl FnMut(StateId, &mut Vec<(Label, StateId)>) -> Result<Expanded, E>,
) -> Result<Nfa, E> {
    let mut nfa = NfaBuilder::default();
    let mut moves = Vec::new();
    let mut found = 0;
    for start in starts {
        nfa.add_start(start);
        found = found.max(start.index() + 1);
    }
    while nfa.len() < found {
        let expanded = expand(StateId::new(nfa.len()), &mut moves)?;
        let from = nfa.add_state(expanded.is_final);
        budget.spend(1 + moves.len())?;
        for (label, to) in moves.drain(..) {
            nfa.add_move(from, label, to);
        }
        found = expanded.found;
        budget.admit(found, expanded.stored.saturating_add(2 * nfa.stored()))?;
    }
    Ok(nfa.finish(alphabet))
}
