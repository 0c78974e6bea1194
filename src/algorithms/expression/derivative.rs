//! The derivative of an expression by a letter describes what is left of its words that begin with
//! that letter. Up to similarity an expression has finitely many, and they are the states of a DFA.
//!
//! Source: Brzozowski (1964).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::similar::{ExpressionStates, product, sum};
use super::{admitted, letters_of};
use crate::algorithms::explore::{Filled, StateSpace, explore};
use crate::algorithms::{Observer, Silent};
use crate::automata::{Alphabet, Dfa, Letter, Regex, RegexKind, StateId, Symbol};
use crate::budget::{Bounded, Budget};

/// One way for a word to begin: its first letter is read in `head`, and `rest` comes after.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub head: Regex,
    pub rest: Regex,
}

/// The derivative of an expression with operands is the union of ∂(head) rest over these.
pub(super) fn terms(regex: &Regex, budget: &Budget) -> Bounded<Vec<Term>> {
    let term = |head: &Regex, rest| Term { head: head.clone(), rest };
    Ok(match regex.kind() {
        RegexKind::Concat(factors) => {
            let mut terms = Vec::new();
            for (at, factor) in factors.iter().enumerate() {
                budget.spend(8 * (factors.len() - at))?;
                budget.admit(0, at.saturating_mul(factors.len()))?;
                terms.push(term(factor, Regex::concat(factors[at + 1..].to_vec())));
                if !factor.is_nullable() {
                    break;
                }
            }
            terms
        }
        RegexKind::Star(inner) => vec![term(inner, regex.clone())],
        RegexKind::Plus(inner) => vec![term(inner, inner.clone().star())],
        RegexKind::Repeat { max: Some(0), .. } => Vec::new(),
        &RegexKind::Repeat { ref inner, min, max } => {
            let rest = match (min.saturating_sub(1), max.map(|max| max - 1)) {
                (_, Some(0)) => Regex::epsilon(),
                (1, Some(1)) => inner.clone(),
                (0, None) => inner.clone().star(),
                (min, max) => Regex::new(RegexKind::Repeat { inner: inner.clone(), min, max }),
            };
            vec![term(inner, rest)]
        }
        other => other.children().iter().map(|option| term(option, Regex::epsilon())).collect(),
    })
}

/// One rule is applied.
#[derive(Clone, Debug)]
pub(crate) struct RuleStep {
    pub regex: Regex,
    /// Each with the derivative of its head.
    pub terms: Vec<(Term, Regex)>,
    pub derivative: Regex,
}

/// Takes derivatives by one letter, that of each part once.
struct Deriver<'a, O> {
    alphabet: &'a Alphabet,
    /// `None` for one outside the alphabet.
    letter: Option<Letter>,
    known: FxHashMap<Regex, Regex>,
    budget: &'a Budget,
    observer: &'a mut O,
}

impl<'a, O: Observer<RuleStep>> Deriver<'a, O> {
    fn new(
        alphabet: &'a Alphabet,
        letter: Option<Letter>,
        budget: &'a Budget,
        observer: &'a mut O,
    ) -> Self {
        Self { alphabet, letter, known: FxHashMap::default(), budget, observer }
    }

    fn derive(&mut self, regex: &Regex) -> Bounded<Regex> {
        if let Some(known) = self.known.get(regex) {
            return Ok(known.clone());
        }
        let step = self.apply_rule(regex)?;
        let derivative = step.derivative.clone();
        self.known.insert(regex.clone(), derivative.clone());
        self.observer.see(|| step);
        Ok(derivative)
    }

    fn apply_rule(&mut self, regex: &Regex) -> Bounded<RuleStep> {
        let mut derived = Vec::new();
        let mut options = Vec::new();
        for term in terms(regex, self.budget)? {
            let head = self.derive(&term.head)?;
            options.push(admitted(product([&head, &term.rest]), self.budget)?);
            derived.push((term, head));
        }
        if self.is_read_by(regex)? {
            options.push(Regex::epsilon());
        }
        let derivative = admitted(sum(&options), self.budget)?;
        Ok(RuleStep { regex: regex.clone(), terms: derived, derivative })
    }

    fn is_read_by(&self, leaf: &Regex) -> Bounded<bool> {
        let Some(letter) = self.letter else { return Ok(false) };
        if let RegexKind::Class(class) = leaf.kind()
            && !class.has_classes()
        {
            return Ok(class.letter(self.alphabet.symbol(letter)).is_some());
        }
        let letters = letters_of(leaf, self.alphabet);
        self.budget.spend(letters.len())?;
        Ok(letters.contains(&letter))
    }
}

/// `alphabet` holds every letter of `regex`; by any other symbol the derivative is ∅.
pub(crate) fn derivative(
    regex: &Regex,
    alphabet: &Alphabet,
    symbol: &Symbol,
    budget: &Budget,
    observer: &mut impl Observer<RuleStep>,
) -> Bounded<Regex> {
    Deriver::new(alphabet, alphabet.letter(symbol), budget, observer).derive(regex)
}

pub(crate) fn by_word(
    regex: &Regex,
    alphabet: &Alphabet,
    word: &[Symbol],
    budget: &Budget,
) -> Bounded<Regex> {
    word.iter().try_fold(regex.clone(), |left, symbol| {
        derivative(&left, alphabet, symbol, budget, &mut Silent)
    })
}

/// A part of an expression, and the letters of a word that it reads.
type Matched<'w> = (Regex, &'w [Symbol]);

/// How `regex` matches `word`, piece by piece. Parts that read nothing are left out. `None` if it
/// does not match. Cubic in the word.
pub(crate) fn matching<'w>(
    regex: &Regex,
    alphabet: &Alphabet,
    word: &'w [Symbol],
    budget: &Budget,
) -> Bounded<Option<Vec<Matched<'w>>>> {
    let matches = |regex: &Regex, word: &[Symbol]| {
        by_word(regex, alphabet, word, budget).map(|left| left.is_nullable())
    };
    if !matches(regex, word)? {
        return Ok(None);
    }
    let mut pieces = Vec::new();
    let mut left = regex.clone();
    let mut unread = word;
    'pieces: while !unread.is_empty() {
        for Term { head, rest } in terms(&left, budget)? {
            for cut in (1..=unread.len()).rev() {
                let (piece, after) = unread.split_at(cut);
                if !matches(&rest, after)? || !matches(&head, piece)? {
                    continue;
                }
                // One part that reads the whole word explains nothing, so it is looked into.
                if piece.len() == word.len() {
                    left = head;
                } else {
                    pieces.push((head, piece));
                    left = rest;
                    unread = after;
                }
                continue 'pieces;
            }
        }
        pieces.push((left, unread));
        break;
    }
    Ok(Some(pieces))
}

struct Derivatives<'a, O> {
    alphabet: &'a Alphabet,
    states: ExpressionStates,
    observer: &'a mut O,
}

impl<O: Observer<RuleStep>> StateSpace for Derivatives<'_, O> {
    fn found(&self) -> usize {
        self.states.len()
    }

    fn stored(&self) -> usize {
        self.states.stored()
    }

    fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<(Letter, StateId)>,
        budget: &Budget,
    ) -> Bounded<bool> {
        let regex = self.states.expression(state);
        for letter in self.alphabet.letters() {
            let step = Deriver::new(self.alphabet, Some(letter), budget, &mut Silent)
                .apply_rule(&regex)?;
            row.push((letter, self.states.state_of(&step.derivative, budget)?));
            self.observer.see(|| step);
        }
        Ok(regex.is_nullable())
    }

    fn sink(&mut self) -> StateId {
        self.states.state_of_nothing()
    }
}

/// The complete DFA of derivatives, and the expression of each state. `rules` sees the outermost
/// rule of each cell.
pub(crate) fn dfa(
    regex: &Regex,
    alphabet: &Alphabet,
    budget: &Budget,
    cells: &mut impl Observer<Filled>,
    rules: &mut impl Observer<RuleStep>,
) -> Bounded<(Dfa, Arc<[Regex]>)> {
    let mut space = Derivatives { alphabet, states: ExpressionStates::default(), observer: rules };
    space.states.state_of(regex, budget)?;
    let dfa = explore(alphabet, &mut space, budget, cells)?;
    let (expressions, names) = space.states.finish();
    Ok((dfa.with_names(names), expressions))
}
