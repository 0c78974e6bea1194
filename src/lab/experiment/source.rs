//! Where an experiment's operands come from.

use std::ops::RangeInclusive;

use crate::automata::Alphabet;
use crate::budget::{Bounded, Budget};
use crate::lab::random::{self, Dice};
use crate::language::{Language, Listed};

/// The kind of operand that a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Population {
    /// Each language whose state complexity is the size.
    AllDfas,
    /// Uniform among the accessible DFAs, unless `merges` says how many states are redundant.
    Dfas {
        merges: Option<usize>,
    },
    Nfas,
    Regexes,
    /// By the total length of the missing words.
    Cofinite,
}

/// The sizes start at 1 or above, and above any `merges`; the alphabet has a letter.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub population: Population,
    pub sizes: RangeInclusive<usize>,
    pub alphabet: Alphabet,
}

impl Source {
    /// One operand of `size`; `None` for a population that is enumerated.
    pub(crate) fn draw(
        &self,
        size: usize,
        dice: &mut Dice,
        budget: &Budget,
    ) -> Bounded<Option<Language>> {
        let alphabet = &self.alphabet;
        Ok(Some(match self.population {
            Population::AllDfas => return Ok(None),
            Population::Dfas { merges: None } => {
                Language::from_automaton(random::dfa(size, alphabet, dice, budget)?)
            }
            Population::Dfas { merges: Some(merges) } => Language::from_automaton(
                random::dfa_with_merges(size, merges, alphabet, dice, budget)?,
            ),
            Population::Nfas => {
                Language::from_automaton(random::nfa(size, alphabet, dice, budget)?)
            }
            Population::Regexes => Language::from_regex(
                random::regex(size, alphabet, dice, budget)?,
                alphabet.clone(),
                budget,
            )?,
            Population::Cofinite => {
                Language::from_list(random::words(size, alphabet, dice, budget)?, Listed::Missing)
            }
        }))
    }
}
