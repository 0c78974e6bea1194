//! The language that a pumping game is about, and the best moves on it.

use super::open::OpenArena;
use crate::algorithms::Silent;
use crate::algorithms::operations::product::{Rule, product};
use crate::algorithms::questions::{enumerate, run};
use crate::automata::description::Matched;
use crate::automata::{Alphabet, Dfa, Letter, StateId};
use crate::budget::{Bounded, Budget, Limit};
use crate::language::Language;
use crate::language::open::AnyLanguage;
use crate::language::open::OpenLanguage;

/// The p that nerode claims for a language that has none, or none that it knows.
const FALSE_CLAIM: usize = 5;
/// The words that the challenger weighs, and the work that it may take.
const CANDIDATES: usize = 60;
const SEARCH_WORK: u64 = 2_000_000;

/// The lengths of x and y.
#[derive(Clone, Copy)]
pub(crate) struct Split {
    pub x: usize,
    pub y: usize,
}

impl Split {
    /// Those with |x y| ≤ p and y not empty.
    pub(crate) fn all(p: usize) -> impl Iterator<Item = Self> {
        (1..=p).flat_map(|end| (0..end).map(move |x| Self { x, y: end - x }))
    }

    pub(crate) fn parts(self, word: &[Letter]) -> [&[Letter]; 3] {
        [&word[..self.x], &word[self.x..][..self.y], &word[self.x + self.y..]]
    }

    pub(crate) fn pumped(self, word: &[Letter], times: usize) -> Vec<Letter> {
        let [x, y, z] = self.parts(word);
        [x, &y.repeat(times), z].concat()
    }
}

/// A language that is known not to be regular.
pub(crate) struct BuiltIn {
    pub name: &'static str,
    wording: &'static str,
    /// As they follow the word `alphabet`.
    pub letters: &'static str,
    pub description: &'static str,
}

pub(crate) const BUILT_IN: [BuiltIn; 5] = [
    BuiltIn {
        name: "0^n1^n",
        wording: "0^n 1^n: some 0s, then as many 1s",
        letters: "0 1",
        description: "{0^n 1^m | n == m}",
    },
    BuiltIn {
        name: "equal",
        wording: "the words with equally many 0s and 1s",
        letters: "0 1",
        description: r#"{w | count(w, "0") == count(w, "1")}"#,
    },
    BuiltIn {
        name: "primes",
        wording: "1^n for prime n",
        letters: "1",
        description: "{w | is_prime(length(w))}",
    },
    BuiltIn {
        name: "squares",
        wording: "1^n for square n",
        letters: "1",
        description: "{1^(n^2) | n >= 0}",
    },
    BuiltIn {
        name: "palindromes",
        wording: "the palindromes over 0 and 1",
        letters: "0 1",
        description: "{w | w == reverse(w)}",
    },
];

/// The language that a game is about.
pub(crate) enum Arena {
    /// A name and the minimal DFA.
    Regular(String, Dfa),
    BuiltIn(&'static BuiltIn, OpenLanguage),
    Open(OpenArena),
}

impl Arena {
    pub(crate) fn regular(name: &str, language: &Language, budget: &Budget) -> Bounded<Self> {
        let minimal = language.minimal(budget)?;
        budget.check(Limit::TraceStates, minimal.len())?;
        Ok(Self::Regular(name.into(), minimal))
    }

    pub(crate) fn of(name: &str, language: AnyLanguage, budget: &Budget) -> Bounded<Self> {
        match language {
            AnyLanguage::Regular(language) => Self::regular(name, &language, budget),
            AnyLanguage::Open(language) => {
                Ok(Self::Open(OpenArena { name: name.into(), language }))
            }
        }
    }

    /// Whether the user may take the defender's side.
    pub(crate) fn is_defensible(&self) -> bool {
        !matches!(self, Self::BuiltIn(..))
    }

    pub(crate) fn is_regular(&self) -> bool {
        matches!(self, Self::Regular(..))
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        match self {
            Self::Regular(_, dfa) => dfa.alphabet(),
            Self::BuiltIn(_, language) => language.alphabet(),
            Self::Open(open) => open.language.alphabet(),
        }
    }

    pub(crate) fn description(&self) -> String {
        match self {
            Self::Regular(name, dfa) => format!("The language is {name}, over {}.", dfa.alphabet()),
            Self::BuiltIn(language, _) => format!("The language is {}.", language.wording),
            Self::Open(open) => format!("The language is {}, over {}.", open.name, self.alphabet()),
        }
    }

    /// The p that nerode defends.
    pub(crate) fn claim(&self) -> usize {
        if let Self::Regular(_, dfa) = self { dfa.len() } else { FALSE_CLAIM }
    }

    /// It fails only for a word that takes an open description too long.
    pub(crate) fn decide(&self, word: &[Letter]) -> Matched<bool> {
        match self {
            Self::Regular(_, dfa) => Ok(dfa.accepts(word)),
            Self::BuiltIn(_, own) => {
                own.holds(own.alphabet().spell(word).symbols(), &Budget::default())
            }
            Self::Open(open) => open.holds(word),
        }
    }

    pub(crate) fn holds(&self, word: &[Letter]) -> bool {
        self.decide(word) == Ok(true)
    }

    /// The least i that leaves the language. In a DFA the states after x yⁱ soon repeat; for each
    /// built-in language |w| + 1 is enough.
    pub(crate) fn breaking_pumps(&self, word: &[Letter], split: Split) -> Option<usize> {
        let dfa = match self {
            Self::Regular(_, dfa) => dfa,
            Self::BuiltIn(..) => {
                return (0..=word.len() + 1).find(|&times| !self.holds(&split.pumped(word, times)));
            }
            Self::Open(open) => return open.breaking_pumps(word, split),
        };
        let [x, y, z] = split.parts(word);
        let mut seen = vec![false; dfa.len()];
        std::iter::successors(dfa.run(dfa.start(), x), |&state| dfa.run(state, y))
            .take_while(|&state| !std::mem::replace(&mut seen[state], true))
            .position(|state| !dfa.run(state, z).is_some_and(|end| dfa.is_accepting(end)))
    }

    /// The split that holds out longest. `word` has at least [`Self::claim`] letters.
    pub(crate) fn best_split(&self, word: &[Letter]) -> Split {
        let best = match self {
            Self::Regular(_, dfa) => {
                run::first_repeat(dfa, word, &mut Silent).map(|(x, end)| Split { x, y: end - x })
            }
            Self::BuiltIn(..) | Self::Open(_) => Split::all(FALSE_CLAIM).max_by_key(|&split| {
                let survived =
                    (0..4).filter(|&times| self.holds(&split.pumped(word, times))).count();
                (self.breaking_pumps(word, split).is_none(), survived)
            }),
        };
        best.expect("a word as long as the claim has a split")
    }

    fn beats_every_split(&self, word: &[Letter], p: usize) -> bool {
        Split::all(p).all(|split| self.breaking_pumps(word, split).is_some())
    }

    /// A word of at least `p` letters; one that beats every split, if such a one is found.
    pub(crate) fn hardest_word(&self, p: usize) -> Option<Vec<Letter>> {
        let dfa = match self {
            // None is regular, so a short word beats every split.
            Self::BuiltIn(_, language) => {
                let members = |length| language.members(length, &Budget::default()).ok();
                return (p..)
                    .map_while(members)
                    .flatten()
                    .find(|word| self.beats_every_split(word, p));
            }
            Self::Open(open) => return open.winning_word(p).or_else(|| open.long_word(p)),
            Self::Regular(_, dfa) => dfa,
        };
        let alphabet = dfa.alphabet();
        let budget = Budget::default().limited_to(SEARCH_WORK);
        let counting = (0..=p).flat_map(|read| vec![StateId::new(p.min(read + 1)); alphabet.len()]);
        let long = Dfa::from_table(
            alphabet.clone(),
            counting.collect(),
            (0..=p).map(|read| read == p).collect(),
            StateId::new(0),
        );
        let long_words = product(dfa, &long, Rule::Both, &budget, &mut Silent).ok()?.dfa;
        let words = enumerate::first_words(&long_words.into(), CANDIDATES, &budget).ok()?;
        let words: Vec<Vec<Letter>> =
            words.iter().filter_map(|word| dfa.alphabet().encode(word).ok()).collect();
        let wins = |word: &&Vec<Letter>| p < dfa.len() && self.beats_every_split(word, p);
        words.iter().find(wins).or(words.first()).cloned()
    }
}
