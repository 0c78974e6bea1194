//! The first halves of a language's words of even length.
//!
//! Fₖ is the set of states from which some word of exactly k letters is accepted. A word of k letters
//! is a first half exactly when it leads into Fₖ. Each set follows from the one before, so they run
//! into a cycle, and a DFA can keep track of them.

use crate::algorithms::Observer;
use crate::algorithms::explore::{Filled, StateSpace, explore};
use crate::algorithms::intern::{PairInterner, SliceInterner};
use crate::automata::{Automaton, Dfa, Jagged, Letter, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// F₀, F₁, … up to the last that is new.
pub(crate) struct Countdown {
    pub sets: Jagged<StateId>,
    /// The set that follows the last.
    pub repeats: usize,
}

impl Countdown {
    pub(crate) fn after(&self, set: usize) -> usize {
        if set + 1 < self.sets.len() { set + 1 } else { self.repeats }
    }
}

fn countdown(dfa: &Dfa, budget: &Budget) -> Bounded<Countdown> {
    let automaton = Automaton::from(dfa.clone());
    let mut sets = SliceInterner::new();
    let mut is_member: Vec<bool> = dfa.states().map(|state| dfa.is_accepting(state)).collect();
    loop {
        let known = sets.keys.len();
        let members: Vec<StateId> = dfa.states().filter(|&state| is_member[state]).collect();
        let place = sets.intern(&members).index();
        if place < known {
            return Ok(Countdown { sets: sets.keys, repeats: place });
        }
        budget.spend(dfa.len() + dfa.stored())?;
        budget.admit(known, sets.keys.items().len())?;
        let enters = |state| automaton.arcs(state).any(|(_, to)| is_member[to]);
        is_member = dfa.states().map(enters).collect();
    }
}

/// Pairs of a state and the place of a set.
struct Pairs<'a> {
    dfa: &'a Dfa,
    countdown: &'a Countdown,
    found: PairInterner,
}

impl StateSpace for Pairs<'_> {
    fn found(&self) -> usize {
        self.found.pairs.len()
    }

    fn stored(&self) -> usize {
        2 * self.found()
    }

    fn expand(
        &mut self,
        pair: StateId,
        row: &mut Vec<(Letter, StateId)>,
        _: &Budget,
    ) -> Bounded<bool> {
        let (state, set) = self.found.pairs[pair];
        let next_set = StateId::new(self.countdown.after(set.index()));
        for (letter, to) in self.dfa.moves(state) {
            row.push((letter, self.found.intern((to, next_set))));
        }
        Ok(self.countdown.sets.row(set.index()).binary_search(&state).is_ok())
    }

    fn sink(&mut self) -> StateId {
        unreachable!("a complete DFA lists a move on every letter")
    }
}

pub(crate) struct Half {
    pub dfa: Dfa,
    pub countdown: Countdown,
    /// For each state, the operand's state and the place of a set.
    pub pairs: Vec<(StateId, usize)>,
}

/// `dfa` is complete.
pub(crate) fn half(
    dfa: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Half> {
    let countdown = countdown(dfa, budget)?;
    let mut found = PairInterner::new(dfa.len(), countdown.sets.len());
    found.intern((dfa.start(), StateId::new(0)));
    let mut space = Pairs { dfa, countdown: &countdown, found };
    let built = explore(dfa.alphabet(), &mut space, budget, observer)?;
    let pairs: Vec<(StateId, usize)> =
        space.found.pairs.iter().map(|&(state, set)| (state, set.index())).collect();
    let parts = pairs.clone();
    let names = StateNames::compound([dfa.names()], move |[names], pair| {
        let (state, set) = parts[pair];
        format!("[{},F{set}]", names.get(state))
    });
    Ok(Half { dfa: built.with_names(names), countdown, pairs })
}
