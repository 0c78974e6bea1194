//! Random automata, expressions and lists.
//!
//! A session holds only the seed, so what a seed gives must never change. That is why the draws are
//! made here from the raw ChaCha stream, which is fixed, and not by a library's samplers.

use std::collections::BTreeSet;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use crate::algorithms::forms::tidy;
use crate::algorithms::graph::reach;
use crate::algorithms::minimize;
use crate::automata::{
    Alphabet, Dfa, Letter, Nfa, NfaBuilder, Regex, RegexKind, StateId, StateNames, WordList,
};
use crate::budget::{Bounded, Budget, Limit};

/// Seeded random numbers. A seed and a stream always give the same draws.
pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    /// Different streams of one seed are independent.
    pub(crate) fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// Uniform in `0..bound`, up to a bias of `bound` in 2⁶⁴.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn letter(&mut self, alphabet: &Alphabet) -> Letter {
        Letter::new(self.below(alphabet.len()))
    }
}

/// The table of a DFA, uniform among those with `states` states that are all reachable, numbered
/// breadth first.
///
/// It draws moves among more states than wanted until the reachable part has the right size (Carayol
/// and Nicaud, 2012). Every such part is equally likely. O(n^1.5) moves are drawn on average.
fn accessible_table(
    states: usize,
    letters: usize,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<Vec<StateId>> {
    budget.admit(states, states * letters)?;
    if letters == 1 {
        return Ok((1..states).chain([dice.below(states)]).map(StateId::new).collect());
    }
    // The share of a random DFA's states that are reachable, in thousandths.
    let reachable = [797, 940, 980, 993, 997, 999].get(letters - 2).unwrap_or(&1000);
    let pool = (states * 1000).div_ceil(*reachable);
    let mut table = Vec::with_capacity(states * letters);
    loop {
        table.clear();
        let mut found = 1;
        while table.len() < found * letters && found <= states {
            budget.spend(1)?;
            let target = dice.below(pool).min(found);
            found += usize::from(target == found);
            table.push(StateId::new(target));
        }
        if found == states {
            return Ok(table);
        }
    }
}

/// Uniform among the accessible complete DFAs with `states` states. Both sizes are at least 1.
pub(crate) fn dfa(
    states: usize,
    alphabet: &Alphabet,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<Dfa> {
    let table = accessible_table(states, alphabet.len(), dice, budget)?;
    let accepting = (0..states).map(|_| dice.one_in(2)).collect();
    Ok(Dfa::from_table(alphabet.clone(), table, accepting, StateId::new(0))
        .with_names(StateNames::lettered()))
}

/// An accessible DFA that minimisation shrinks by exactly `merges` states, fewer than it has.
pub(crate) fn dfa_with_merges(
    states: usize,
    merges: usize,
    alphabet: &Alphabet,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<Dfa> {
    budget.admit(states, states * alphabet.len())?;
    let minimal = loop {
        let drawn = dfa(states - merges, alphabet, dice, budget)?;
        if minimize::classes(&drawn, budget)?.count() == drawn.len() {
            break drawn;
        }
    };
    let width = alphabet.len();
    let mut table: Vec<StateId> =
        minimal.states().flat_map(|q| minimal.moves(q).map(|m| m.1)).collect();
    let mut accepting: Vec<bool> = minimal.states().map(|q| minimal.is_accepting(q)).collect();
    // A move that was not the first to reach its target can go to a twin instead and cut off nothing.
    let mut found = 1;
    let mut is_spare = |slot: &usize| {
        let is_first = table[*slot].index() == found;
        found += usize::from(is_first);
        !is_first
    };
    let mut spare: Vec<usize> = (0..table.len()).filter(&mut is_spare).collect();
    for _ in 0..merges {
        let slot = spare.swap_remove(dice.below(spare.len()));
        let original = table[slot].index();
        spare.extend(table.len()..table.len() + width);
        table.extend_from_within(original * width..(original + 1) * width);
        table[slot] = StateId::new(accepting.len());
        accepting.push(accepting[original]);
    }
    let split = Dfa::from_table(alphabet.clone(), table, accepting, StateId::new(0));
    let order = reach::from_start(&split.clone().into(), budget)?;
    Ok(tidy::restrict_dfa(&split, order, budget)?.with_names(StateNames::lettered()))
}

/// Every state is reachable and one at least is final. A state has about one move on each letter.
pub(crate) fn nfa(
    states: usize,
    alphabet: &Alphabet,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<Nfa> {
    budget.admit(states, 2 * states * alphabet.len())?;
    let mut nfa = NfaBuilder::default();
    let any = |bound, dice: &mut Dice| StateId::new(dice.below(bound));
    for state in 0..states {
        budget.spend(4 * alphabet.len())?;
        let from = nfa.add_state(state + 1 == states || dice.one_in(4));
        for letter in alphabet.letters() {
            if !dice.one_in(3) {
                nfa.add_move(from, Some(letter), any(states, dice));
            }
        }
        if state > 0 {
            // The way in shares its letter with another move, so that there is a choice.
            let source = any(state, dice);
            let letter = Some(dice.letter(alphabet));
            nfa.add_move(source, letter, from);
            nfa.add_move(source, letter, any(state, dice));
        }
    }
    nfa.add_start(StateId::new(0));
    Ok(nfa.finish(alphabet))
}

/// An expression in which letters occur `size` times, at least once. It is O(log size) deep.
pub(crate) fn regex(
    size: usize,
    alphabet: &Alphabet,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<Regex> {
    budget.check(Limit::RegexLength, size)?;
    budget.spend(20)?;
    let bare = if size == 1 {
        Regex::letter(alphabet.symbol(dice.letter(alphabet)).clone())
    } else {
        let left = 1 + dice.below(size - 1);
        let parts =
            vec![regex(left, alphabet, dice, budget)?, regex(size - left, alphabet, dice, budget)?];
        let is_union = dice.one_in(3) && parts[0] != parts[1];
        Regex::new(if is_union { RegexKind::Union(parts) } else { RegexKind::Concat(parts) })
    };
    Ok(if dice.one_in(4) { bare.star() } else { bare })
}

/// Distinct words of total length `size`, short enough to share prefixes, and ε half the time.
pub(crate) fn words(
    size: usize,
    alphabet: &Alphabet,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<WordList> {
    budget.admit(size, 0)?;
    let longest = match alphabet.len() {
        1 => 2 * size.isqrt() + 1,
        letters => size.max(1).ilog(letters) as usize + 2,
    };
    let mut words = BTreeSet::<Vec<Letter>>::new();
    let mut left = size;
    while left > 0 {
        let length = 1 + dice.below(longest.min(left));
        budget.spend(4 * length)?;
        if words.insert((0..length).map(|_| dice.letter(alphabet)).collect()) {
            left -= length;
        } else if left < longest && dice.one_in(8) {
            // Every word that still fits may be taken, so one is given back.
            let given_back = words.iter().nth(dice.below(words.len())).cloned().unwrap_or_default();
            budget.spend(words.len())?;
            left += given_back.len();
            words.remove(&given_back);
        }
    }
    if dice.one_in(2) {
        words.insert(Vec::new());
    }
    Ok(WordList::from_sorted(alphabet.clone(), words.into_iter().collect()))
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::automata::testing::letters;

    #[test]
    fn tables_are_uniform_among_the_accessible_ones() {
        let mut seen = HashMap::<Vec<StateId>, usize>::new();
        let mut dice = Dice::new(1, 0);
        for _ in 0..216 * 200 {
            *seen
                .entry(accessible_table(3, 2, &mut dice, &Budget::default()).unwrap())
                .or_default() += 1;
        }
        assert_eq!(seen.len(), 216);
        let chi_squared: f64 = seen.values().map(|&n| (n as f64 - 200.0).powi(2) / 200.0).sum();
        assert!(chi_squared < 290.0, "χ² = {chi_squared} on 215 degrees of freedom");
    }

    #[test]
    fn sizes_are_as_asked() {
        let budget = Budget::default();
        for seed in 0..200 {
            let mut dice = Dice::new(seed, 0);
            let alphabet = letters(1 + seed as usize % 3);
            let size = 1 + dice.below(12);
            let merges = dice.below(size);
            let dfa = dfa_with_merges(size, merges, &alphabet, &mut dice, &budget).unwrap();
            assert_eq!(reach::from_start(&dfa.clone().into(), &budget).unwrap().len(), size);
            assert_eq!(minimize::classes(&dfa, &budget).unwrap().count(), size - merges);
            let nfa = nfa(size, &alphabet, &mut dice, &budget).unwrap().into();
            assert_eq!(reach::from_start(&nfa, &budget).unwrap().len(), size);
            let text = regex(size, &alphabet, &mut dice, &budget).unwrap().to_string();
            assert_eq!(text.chars().filter(char::is_ascii_lowercase).count(), size);
            assert_eq!(words(5 * size, &alphabet, &mut dice, &budget).unwrap().size(), 5 * size);
        }
    }
}
