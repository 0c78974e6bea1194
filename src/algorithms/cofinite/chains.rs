//! Star and concatenation of cofinite languages by subsets, with every set that holds the accepting
//! sink merged into one state. The result has no cycle but that state's.
//!
//! On a trie each set is a chain of suffixes of the word read. The whole chain is kept: its longest
//! word does not determine it.
//!
//! Source: Bassino, Giambruno and Nicaud (2010).

use std::ops::Range;
use std::sync::Arc;

use crate::algorithms::Observer;
use crate::algorithms::explore::{Filled, StateSpace, explore};
use crate::algorithms::intern::SliceInterner;
use crate::algorithms::minimize::revuz::is_trap;
use crate::automata::{Dfa, Jagged, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// The result, and what each of its states stands for.
#[derive(Clone)]
pub(crate) struct Chains {
    pub dfa: Dfa,
    keys: Arc<Jagged<StateId>>,
}

impl Chains {
    /// The state of the first factor, if there is one, and the set. `None` for the merged state.
    pub(crate) fn parts(&self, state: StateId) -> Option<(Option<StateId>, &[StateId])> {
        self.keys.row(state.index()).split_first().map(|(head, set)| (head.some(), set))
    }
}

/// A key is the first factor's state (none for a star) and then the sorted set. The merged state's
/// key is empty.
struct ChainSpace<'a> {
    head: Option<&'a Dfa>,
    tail: &'a Dfa,
    tail_sink: Option<StateId>,
    keys: SliceInterner<StateId>,
    source: Vec<StateId>,
    key: Vec<StateId>,
    /// Most letters take the first factor to its sink, and the target then depends on the set alone.
    /// So each set has a row of those targets, [`StateId::NONE`] until they are needed.
    sets: SliceInterner<StateId>,
    set_rows: Vec<Range<usize>>,
    past_head: Vec<(Letter, StateId)>,
}

impl ChainSpace<'_> {
    /// Interns `self.key`, after adding the tail's start if a word of the tail may begin here.
    fn intern(&mut self, restarts: bool) -> StateId {
        if restarts {
            self.key.push(self.tail.start());
        }
        if self.tail_sink.is_some_and(|sink| self.key[1..].contains(&sink)) {
            return self.sink();
        }
        self.key[1..].sort_unstable();
        // Members meet only if the tail is no trie.
        if self.key[1..].windows(2).any(|pair| pair[0] == pair[1]) {
            let mut set = self.key.split_off(1);
            set.dedup();
            self.key.append(&mut set);
        }
        self.keys.intern(&self.key)
    }

    /// The place in `past_head` of the source's set, with the letters that may keep it from the sink.
    fn set_row(&mut self) -> Range<usize> {
        let tail = self.tail;
        let set = &self.source[1..];
        let id = self.sets.intern(set);
        if id.index() == self.set_rows.len() {
            // A letter that one member does not list takes it to the sink, so that member's row suffices.
            let narrowest = set.iter().copied().min_by_key(|&member| tail.listed_count(member));
            let first = self.past_head.len();
            match narrowest.filter(|_| tail.sink() == self.tail_sink && tail.sink().is_some()) {
                Some(member) => {
                    self.past_head.extend(tail.listed(member).map(|m| (m.0, StateId::NONE)))
                }
                None => {
                    self.past_head.extend(tail.alphabet().letters().map(|a| (a, StateId::NONE)))
                }
            }
            self.set_rows.push(first..self.past_head.len());
        }
        self.set_rows[id].clone()
    }

    /// The target of the source on `letter`, on which the first factor goes to `next_head`.
    fn target(&mut self, letter: Letter, next_head: Option<StateId>) -> StateId {
        self.key.clear();
        self.key.push(next_head.unwrap_or(StateId::NONE));
        self.key.extend(self.source[1..].iter().map(|&member| self.tail.next(member, letter)));
        let restarts = match (self.head, next_head) {
            (Some(dfa), Some(state)) => dfa.is_accepting(state),
            _ => self.any_final(&self.key[1..]),
        };
        self.intern(restarts)
    }

    fn any_final(&self, set: &[StateId]) -> bool {
        set.iter().any(|&state| self.tail.is_accepting(state))
    }
}

impl StateSpace for ChainSpace<'_> {
    fn found(&self) -> usize {
        self.keys.keys.len()
    }

    fn stored(&self) -> usize {
        self.keys.keys.items().len() + self.past_head.len()
    }

    fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<(Letter, StateId)>,
        budget: &Budget,
    ) -> Bounded<bool> {
        self.source.clear();
        self.source.extend_from_slice(self.keys.keys.row(state.index()));
        let Some(&head) = self.source.first() else { return Ok(true) };
        let tail = self.tail;
        let head_sink = self.head.and_then(Dfa::sink);
        for at in self.set_row() {
            budget.spend(2 * self.source.len() + 4)?;
            let (letter, mut to) = self.past_head[at];
            let next_head = self.head.map(|dfa| dfa.next(head, letter));
            if next_head != head_sink {
                to = self.target(letter, next_head);
            } else if to == StateId::NONE {
                to = self.target(letter, next_head);
                self.past_head[at].1 = to;
            }
            row.push((letter, to));
        }
        let set = &self.source[1..];
        Ok(if self.head.is_some() { self.any_final(set) } else { set.contains(&tail.start()) })
    }

    fn sink(&mut self) -> StateId {
        self.keys.intern(&[])
    }
}

fn construct(
    head: Option<&Dfa>,
    tail: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Chains> {
    let accepts_all = |&state: &StateId| tail.is_accepting(state) && is_trap(tail, state);
    let tail_sink = tail.sink().filter(accepts_all).or_else(|| tail.states().find(accepts_all));
    let key = vec![head.map_or(StateId::NONE, Dfa::start)];
    let mut space = ChainSpace {
        head,
        tail,
        tail_sink,
        keys: SliceInterner::new(),
        source: Vec::new(),
        key,
        sets: SliceInterner::new(),
        set_rows: Vec::new(),
        past_head: Vec::new(),
    };
    space.intern(head.is_none_or(|dfa| dfa.is_accepting(dfa.start())));
    let dfa = explore(tail.alphabet(), &mut space, budget, observer)?;

    Ok(Chains { dfa, keys: Arc::new(space.keys.keys) })
}

/// X*, from T_X or from the minimal DFA of X. A set holds the start state when the word read is in X*.
pub(crate) fn star(
    x: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Chains> {
    construct(None, x, budget, observer)
}

/// X₁·X₂ from T_X₁ and T_X₂ over one alphabet: the automaton D, with states (u, Q), of
/// Bassino, Giambruno and Nicaud (2010), and not that of their Lemma 12.
pub(crate) fn concat(
    first: &Dfa,
    second: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Filled>,
) -> Bounded<Chains> {
    construct(Some(first), second, budget, observer)
}
