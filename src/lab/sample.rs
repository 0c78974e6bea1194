//! Random words of a language.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::random::Dice;
use crate::algorithms::questions::count;
use crate::automata::{Dfa, Symbol, Word};
use crate::budget::{Bounded, Budget};
use crate::language::{Language, compare};

/// With no length given, each word takes one of the lengths up to this far past the shortest.
const SPREAD: usize = 12;

/// `count` independent draws, each uniform among the words of its length; none if there is no such word.
pub(crate) fn sample(
    language: &Language,
    count: usize,
    length: Option<usize>,
    dice: &mut Dice,
    budget: &Budget,
) -> Bounded<Vec<Word>> {
    let Some(shortest) = compare::shortest(language, budget)? else { return Ok(Vec::new()) };
    let lengths = length.map_or(shortest.len()..=shortest.len() + SPREAD, |length| length..=length);
    let dfa = language.minimal(budget)?;
    let counts = count::by_length_and_state(&dfa, *lengths.end(), budget)?;
    let lengths: Vec<usize> =
        lengths.filter(|&length| !counts[length][dfa.start()].is_zero()).collect();
    let Some(&longest) = lengths.last() else { return Ok(Vec::new()) };
    budget.admit(count, count.saturating_mul(4 * longest))?;
    let mut words = Vec::new();
    for _ in 0..count {
        let length = lengths[dice.below(lengths.len())];
        let rank = below(&counts[length][dfa.start()], dice);
        words.push(word_at(rank, &dfa, &counts[..length], budget)?);
    }
    Ok(words)
}

/// Uniform below `bound`, which is not zero, by drawing bits until they are.
fn below(bound: &BigUint, dice: &mut Dice) -> BigUint {
    let bits = bound.bits() as usize;
    loop {
        let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(|_| dice.below(256) as u8).collect();
        let drawn = BigUint::from_bytes_le(&bytes) >> (8 * bytes.len() - bits);
        if drawn < *bound {
            return drawn;
        }
    }
}

/// The word of that rank among those of length `counts.len()`.
fn word_at(
    mut rank: BigUint,
    dfa: &Dfa,
    counts: &[Vec<BigUint>],
    budget: &Budget,
) -> Bounded<Word> {
    let mut state = dfa.start();
    let mut symbols = Vec::new();
    for rests in counts.iter().rev() {
        for (letter, to) in dfa.moves(state) {
            budget.spend(8 + rank.bits() as usize / 64)?;
            let symbol = dfa.alphabet().symbol(letter);
            let words = &rests[to] * symbol.size();
            if rank >= words {
                rank -= words;
                continue;
            }
            let index = (&rank / &rests[to]).to_usize();
            rank %= &rests[to];
            symbols.push(
                symbol
                    .set()
                    .zip(index)
                    .and_then(|(set, index)| set.nth(index))
                    .map_or_else(|| symbol.representative(), Symbol::Char),
            );
            state = to;
            break;
        }
    }
    Ok(symbols.into_iter().collect())
}
