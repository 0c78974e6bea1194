//! Expression to NFA by positions: state 0 is the start, and state i has just read the i-th letter
//! written. It has no ε-move, and its moves are at most quadratic in the letters.
//!
//! Source: Glushkov (1961); McNaughton and Yamada (1960).

use super::letters_of;
use crate::algorithms::Observer;
use crate::automata::{Alphabet, Letter, Nfa, NfaBuilder, Regex, RegexKind, StateId};
use crate::budget::{Bounded, Budget};

/// The positions with which the words of a part begin and end, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ends {
    pub first: Vec<StateId>,
    pub last: Vec<StateId>,
}

/// Each position of `from` can be followed by each of `to`.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub from: Vec<StateId>,
    pub to: Vec<StateId>,
}

/// A part has its ends. Of the parts without operands only the whole expression is reported.
#[derive(Clone, Debug)]
pub(crate) struct PartStep {
    pub regex: Regex,
    /// The number of its first letter.
    pub position: usize,
    pub ends: Ends,
    /// Those that its outermost operator adds.
    pub links: Vec<Link>,
}

/// `regex` with each counted repeat as copies, since every copy needs positions of its own.
pub(crate) fn written_out(regex: &Regex, budget: &Budget) -> Bounded<Regex> {
    budget.spend(20)?;
    if matches!(regex.kind(), RegexKind::Repeat { max: Some(0), .. }) {
        return Ok(Regex::epsilon());
    }
    let children = regex.kind().children().iter();
    let parts: Vec<Regex> =
        children.map(|child| written_out(child, budget)).collect::<Bounded<_>>()?;
    let (&RegexKind::Repeat { min, max, .. }, [inner]) = (regex.kind(), &parts[..]) else {
        return Ok(regex.with_children(parts));
    };
    let count = usize::try_from(max.unwrap_or(min)).unwrap_or(usize::MAX);
    budget.admit(0, count)?;
    budget.spend(count)?;
    let mut copies = vec![inner.clone(); min as usize];
    match max {
        Some(_) => copies.resize(count, Regex::new(RegexKind::Optional(inner.clone()))),
        None if copies.pop().is_some() => copies.push(Regex::new(RegexKind::Plus(inner.clone()))),
        None => copies.push(inner.clone().star()),
    }
    Regex::concat(copies).shallow()
}

struct Glushkov<'a, O> {
    nfa: NfaBuilder,
    /// By state, the letters on which it is entered.
    letters: Vec<Vec<Letter>>,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
    observer: &'a mut O,
}

impl<O: Observer<PartStep>> Glushkov<'_, O> {
    fn link(&mut self, from: &[StateId], to: &[StateId], links: &mut Vec<Link>) -> Bounded<()> {
        for &source in from {
            for &target in to {
                self.budget.spend(1 + self.letters[target].len())?;
                for &letter in &self.letters[target] {
                    self.nfa.add_move(source, Some(letter), target);
                }
            }
            self.budget.admit(0, 2 * self.nfa.stored())?;
        }
        if O::LISTENS && !from.is_empty() && !to.is_empty() {
            links.push(Link { from: from.to_vec(), to: to.to_vec() });
        }
        Ok(())
    }

    fn operand(&mut self, regex: &Regex) -> Bounded<Ends> {
        let step = self.part(regex)?;
        if !regex.kind().children().is_empty() {
            self.observer.see(|| step.clone());
        }
        Ok(step.ends)
    }

    fn part(&mut self, regex: &Regex) -> Bounded<PartStep> {
        let position = self.nfa.len();
        let mut ends = Ends::default();
        let mut links = Vec::new();
        match regex.kind() {
            RegexKind::Letter(_) | RegexKind::Class(_) => {
                let state = self.nfa.add_state(false);
                self.budget.admit(self.nfa.len(), 0)?;
                self.letters.push(letters_of(regex, self.alphabet));
                self.budget.spend(self.letters[state].len())?;
                ends = Ends { first: vec![state], last: vec![state] };
            }
            RegexKind::Concat(factors) => {
                let mut is_skippable = true;
                for factor in factors {
                    let own = self.operand(factor)?;
                    self.link(&ends.last, &own.first, &mut links)?;
                    if is_skippable {
                        ends.first.extend(own.first);
                    }
                    is_skippable &= factor.is_nullable();
                    if !factor.is_nullable() {
                        ends.last.clear();
                    }
                    ends.last.extend(own.last);
                }
            }
            RegexKind::Star(inner) | RegexKind::Plus(inner) => {
                ends = self.operand(inner)?;
                self.link(&ends.last, &ends.first, &mut links)?;
            }
            other => {
                for option in other.children() {
                    let own = self.operand(option)?;
                    ends.first.extend(own.first);
                    ends.last.extend(own.last);
                }
            }
        }
        self.budget.spend(20 + ends.first.len() + ends.last.len())?;
        Ok(PartStep { regex: regex.clone(), position, ends, links })
    }
}

/// `alphabet` holds every letter of `regex`. The last step is that of the whole, [`written_out`].
pub(crate) fn glushkov(
    regex: &Regex,
    alphabet: &Alphabet,
    budget: &Budget,
    observer: &mut impl Observer<PartStep>,
) -> Bounded<Nfa> {
    let mut nfa = NfaBuilder::default();
    let start = nfa.add_state(regex.is_nullable());
    nfa.add_start(start);
    let mut builder = Glushkov { nfa, letters: vec![Vec::new()], alphabet, budget, observer };
    let whole = builder.part(&written_out(regex, budget)?)?;
    builder.link(&[start], &whole.ends.first, &mut Vec::new())?;
    for &last in &whole.ends.last {
        builder.nfa.set_accepting(last, true);
    }
    builder.observer.see(|| whole);
    Ok(builder.nfa.finish(alphabet))
}
