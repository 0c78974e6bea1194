//! Exact counts of the words of a complete minimal DFA.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algorithms::minimize::revuz::is_trap;
use crate::automata::{Dfa, StateId};
use crate::budget::{Bounded, Budget, Limit};

/// The moves of `state` as targets with the number of letters that lead there, each class
/// counted by its characters.
fn weighted(dfa: &Dfa, state: StateId) -> impl Iterator<Item = (StateId, usize)> {
    let size = |letter| dfa.alphabet().symbol(letter).size();
    let implied = dfa.alphabet().size() - dfa.listed(state).map(|m| size(m.0)).sum::<usize>();
    dfa.listed(state)
        .map(move |m| (m.1, size(m.0)))
        .chain(dfa.sink().map(|sink| (sink, implied)).filter(|m| m.1 > 0))
}

/// In a minimal DFA this is the only state that accepts nothing.
fn dead_state(dfa: &Dfa) -> Option<StateId> {
    dfa.states().find(|&state| !dfa.is_accepting(state) && is_trap(dfa, state))
}

fn limbs(number: &BigUint) -> usize {
    number.bits() as usize / 64
}

/// The work of one addition: an allocation's worth, and a unit for every few limbs.
fn addition(number: &BigUint) -> usize {
    8 + limbs(number) / 2
}

/// The words of one length. It follows the number of ways to be in each state, letter by letter.
pub(crate) fn of_length(dfa: &Dfa, length: u64, budget: &Budget) -> Bounded<BigUint> {
    let dead = dead_state(dfa);
    let mut current = vec![(dfa.start(), BigUint::from(1u8))];
    let mut place = vec![usize::MAX; dfa.len()];
    for read in 0..length {
        if current.is_empty() {
            break;
        }
        if read == dfa.len() as u64 {
            // The language is infinite, so every remaining letter will cost something.
            budget.check(
                Limit::Work,
                usize::try_from(length.saturating_mul(8)).unwrap_or(usize::MAX),
            )?;
        }
        let mut next: Vec<(StateId, BigUint)> = Vec::with_capacity(current.len());
        for (state, ways) in &current {
            for (to, letters) in weighted(dfa, *state).filter(|m| Some(m.0) != dead) {
                budget.spend(addition(ways))?;
                if next.get(place[to]).is_none_or(|entry| entry.0 != to) {
                    place[to] = next.len();
                    next.push((to, BigUint::zero()));
                }
                if letters == 1 {
                    next[place[to]].1 += ways
                } else {
                    next[place[to]].1 += ways * letters
                }
            }
        }
        budget.admit(0, next.iter().map(|entry| limbs(&entry.1)).sum())?;
        current = next;
    }
    Ok(current.into_iter().filter(|entry| dfa.is_accepting(entry.0)).map(|entry| entry.1).sum())
}

/// For each length up to `longest` and each state, the words of that length that it accepts.
pub(crate) fn by_length_and_state(
    dfa: &Dfa,
    longest: usize,
    budget: &Budget,
) -> Bounded<Vec<Vec<BigUint>>> {
    let mut counts: Vec<Vec<BigUint>> =
        vec![dfa.states().map(|state| u8::from(dfa.is_accepting(state)).into()).collect()];
    let mut stored = 0;
    for length in 0..longest {
        let mut next = vec![BigUint::zero(); dfa.len()];
        for (state, words) in dfa.states().zip(&mut next) {
            for (to, letters) in weighted(dfa, state) {
                budget.spend(addition(&counts[length][to]))?;
                *words += &counts[length][to] * letters;
            }
            stored += 8 + 2 * limbs(words);
        }
        budget.admit(0, stored)?;
        counts.push(next);
    }
    Ok(counts)
}

/// A finite language's number of words and their total length.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Totals {
    pub words: BigUint,
    pub letters: BigUint,
}

/// `None` if the language is infinite. Passes the totals of each state's prefixes along a
/// topological order, which exists exactly when no cycle avoids the dead state.
pub(crate) fn totals(dfa: &Dfa, budget: &Budget) -> Bounded<Option<Totals>> {
    let dead = dead_state(dfa);
    let onward = |state: StateId| weighted(dfa, state).filter(move |m| Some(m.0) != dead);
    let mut entering = vec![0u32; dfa.len()];
    dfa.states().flat_map(onward).for_each(|(to, _)| entering[to] += 1);
    let mut ready = Vec::from_iter((entering[dfa.start()] == 0).then_some(dfa.start()));
    let mut prefixes = vec![Totals::default(); dfa.len()];
    prefixes[dfa.start()].words = 1u8.into();
    let mut accepted = Totals::default();
    while let Some(state) = ready.pop() {
        let here = std::mem::take(&mut prefixes[state]);
        let longer = &here.letters + &here.words;
        for (to, letters) in onward(state) {
            budget.spend(2 * addition(&longer))?;
            let Totals { words, letters: length } = &mut prefixes[to];
            // Most moves are on one letter, and a product would allocate.
            if letters == 1 {
                *words += &here.words;
                *length += &longer;
            } else {
                *words += &here.words * letters;
                *length += &longer * letters;
            }
            entering[to] -= 1;
            if entering[to] == 0 {
                ready.push(to);
            }
        }
        if dfa.is_accepting(state) {
            accepted.words += here.words;
            accepted.letters += here.letters;
        }
    }
    Ok(entering.iter().all(|&left| left == 0).then_some(accepted))
}
