//! Where an experiment's operands come from.

use std::iter::{empty, once};
use std::ops::RangeInclusive;

use super::lists::{self, Lists};
use super::{OperandFacts, Operands};
use crate::automata::{Alphabet, Letter, WordList};
use crate::budget::Limit;
use crate::budget::{Bounded, Budget};
use crate::lab::census::{self, Tables};
use crate::lab::random::{self, Dice};
use crate::language::{Language, Listed};
use crate::syntax::write;

/// What a variable stands for in one case.
#[derive(Clone)]
pub(crate) enum Operand {
    Language(Language),
    Number(usize),
}

impl Operand {
    pub(super) fn literal(&self) -> String {
        match self {
            Self::Language(language) => write::literal(language),
            Self::Number(number) => number.to_string(),
        }
    }
}

/// Some of a population, built only when asked for.
type Batch<'a> = Box<dyn Iterator<Item = Bounded<Operand>> + 'a>;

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
    /// By the total length of the listed words.
    Lists(Listed),
    /// Each list of that total length, without ε and with it.
    AllLists(Listed),
    /// The size itself.
    Numbers,
}

impl Population {
    pub(crate) fn is_random(self) -> bool {
        !matches!(self, Self::AllDfas | Self::AllLists(_) | Self::Numbers)
    }
}

/// Except for numbers, the alphabet has a letter. Except for them and for all lists, the sizes start
/// at 1 or above, and above any `merges`.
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
            Population::AllDfas | Population::AllLists(_) | Population::Numbers => return Ok(None),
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
            Population::Lists(listed) => {
                Language::from_list(random::words(size, alphabet, dice, budget)?, listed)
            }
        }))
    }

    /// Every operand of `size`; none for a population that is drawn.
    pub(super) fn batches<'a>(
        &'a self,
        size: usize,
        budget: &'a Budget,
    ) -> Box<dyn Iterator<Item = Batch<'a>> + 'a> {
        let alphabet = &self.alphabet;
        match self.population {
            Population::AllDfas => {
                Box::new(Tables::new(size, alphabet.len()).map(move |table| -> Batch<'a> {
                    let dfas = census::minimal_dfas(table, alphabet, budget);
                    Box::new(dfas.map(|dfa| Ok(Operand::Language(Language::from_minimal(dfa?)))))
                }))
            }
            Population::AllLists(listed) => {
                Box::new(Lists::new(size, alphabet.len()).map(move |list| -> Batch<'a> {
                    Box::new([None, Some(Vec::new())].into_iter().map(move |empty_word| {
                        let spelt = |word: &Vec<usize>| -> Vec<Letter> {
                            word.iter().copied().map(Letter::new).collect()
                        };
                        let words = list.iter().map(spelt).chain(empty_word).collect();
                        let words = WordList::new(alphabet.clone(), &words);
                        Ok(Operand::Language(Language::from_list(words, listed)))
                    }))
                }))
            }
            Population::Numbers => {
                Box::new(once(Box::new(once(Ok(Operand::Number(size)))) as Batch<'a>))
            }
            _ => Box::new(empty()),
        }
    }

    /// Every language of every size, smallest first. A size with too many is refused when it is reached.
    pub(crate) fn languages<'a>(
        &'a self,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Bounded<Language>> + 'a {
        let of_size = move |size| {
            let refusal = budget.check(Limit::Cases, self.candidates(size) as usize).err();
            let batches =
                refusal.is_none().then(|| self.batches(size, budget)).into_iter().flatten();
            refusal.map(Err).into_iter().chain(batches.flatten())
        };
        self.sizes.clone().flat_map(of_size).filter_map(|operand| match operand {
            Ok(Operand::Language(language)) => Some(Ok(language)),
            Ok(Operand::Number(_)) => None,
            Err(stop) => Some(Err(stop)),
        })
    }

    /// How many operands of `size` are looked at; 1 for a population that is drawn.
    pub(super) fn candidates(&self, size: usize) -> f64 {
        match self.population {
            Population::AllDfas => census::candidates(size, self.alphabet.len()),
            Population::AllLists(_) => 2.0 * lists::count(size, self.alphabet.len()),
            _ => 1.0,
        }
    }

    /// What holds of all its operands of `size`.
    pub(crate) fn shape(&self, size: usize) -> OperandFacts {
        let kinds: &[Operands] = match self.population {
            Population::AllDfas | Population::Dfas { .. } => &[Operands::Dfas],
            Population::Nfas => &[Operands::Nfas],
            Population::Lists(listed) | Population::AllLists(listed) => match listed {
                Listed::Missing => &[Operands::Lists, Operands::Cofinite],
                Listed::Members => &[Operands::Lists],
            },
            Population::Regexes | Population::Numbers => &[],
        };
        OperandFacts::new(&self.alphabet, kinds, size)
    }
}
