//! Table filling. Round k marks exactly the pairs whose shortest distinguishing word has length k.
//!
//! A round looks only at the predecessors of the last round's marks, so all rounds together take
//! O(|Σ|·n²).
//!
//! Source: Hopcroft and Ullman (1979), section 3.4.

use super::Partition;
use crate::algorithms::Observer;
use crate::automata::{Dfa, Jagged, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// The pair `first < second` is marked. Within a round, pairs come in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marked {
    pub first: StateId,
    pub second: StateId,
}

/// The round in which a pair was marked, and the letter that marked it.
#[derive(Clone, Copy)]
struct PairMark {
    round: u32,
    /// The first letter that leads to a pair of the round before.
    letter: Letter,
}

const UNMARKED: u32 = u32::MAX;

/// The filled table of one DFA.
pub(crate) struct PairTable {
    dfa: Dfa,
    cells: Vec<PairMark>,
}

/// The place of a pair of distinct states in a triangular table.
pub(crate) fn pair_index(p: StateId, q: StateId) -> usize {
    let low = p.min(q).index();
    let high = p.max(q).index();
    high * (high - 1) / 2 + low
}

pub(crate) fn fill(
    dfa: &Dfa,
    budget: &Budget,
    observer: &mut impl Observer<Marked>,
) -> Bounded<PairTable> {
    let states = dfa.len();
    let letters = dfa.alphabet().len();
    let pairs = states * (states - 1) / 2;
    budget.admit(states, pairs.saturating_mul(2).max(states * letters))?;
    let moves = dfa.states().flat_map(|from| {
        dfa.moves(from).map(move |(a, to)| (a.index() * states + to.index(), from))
    });
    let sources = Jagged::grouped(letters * states, moves);

    let mut cells = vec![PairMark { round: UNMARKED, letter: Letter::default() }; pairs];
    let mut marked = Vec::new();
    for first in dfa.states() {
        budget.spend(states)?;
        for second in dfa.states().skip(first.index() + 1) {
            if dfa.is_accepting(first) != dfa.is_accepting(second) {
                cells[pair_index(first, second)].round = 0;
                marked.push((first, second));
            }
        }
    }
    let mut round = 0;
    while !marked.is_empty() {
        for &(first, second) in marked.iter() {
            observer.see(|| Marked { first, second });
        }
        round += 1;
        let mut next = Vec::new();
        for letter in dfa.alphabet().letters() {
            let into = |state: StateId| sources.row(letter.index() * states + state.index());
            for &(r, s) in &marked {
                budget.spend(1 + 2 * into(r).len() * into(s).len())?;
                for (&p, &q) in into(r).iter().flat_map(|p| into(s).iter().map(move |q| (p, q))) {
                    let cell = &mut cells[pair_index(p, q)];
                    if cell.round == UNMARKED {
                        *cell = PairMark { round, letter };
                        next.push((p.min(q), p.max(q)));
                    }
                }
            }
        }
        next.sort_unstable();
        marked = next;
    }
    Ok(PairTable { dfa: dfa.clone(), cells })
}

impl PairTable {
    /// The round that marks the pair; `None` if the states are equivalent.
    pub(crate) fn round(&self, p: StateId, q: StateId) -> Option<u32> {
        (p != q).then(|| self.cells[pair_index(p, q)].round).filter(|&round| round != UNMARKED)
    }

    /// The first of the shortest words that tell the two states apart.
    pub(crate) fn word(&self, mut p: StateId, mut q: StateId) -> Option<Vec<Letter>> {
        let length = self.round(p, q)?;
        let next = |_| {
            let letter = self.cells[pair_index(p, q)].letter;
            p = self.dfa.next(p, letter);
            q = self.dfa.next(q, letter);
            letter
        };
        Some((0..length).map(next).collect())
    }

    pub(crate) fn partition(&self) -> Partition {
        let leader = |state| {
            self.dfa.states().find(|&other| self.round(other, state).is_none()).unwrap_or(state)
        };
        Partition::from_labels(self.dfa.states().map(leader).collect(), self.dfa.len())
    }
}
