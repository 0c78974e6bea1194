//! The minimal DFA of a closed description.
//!
//! An NFA guesses where each piece of the shape ends. Its state is the place in the shape and the
//! memory of every test, which is finite because each comparison has a constant on one side.

use super::trackers::{Event, Memory, Setting, TestTrackers};
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::algorithms::forms::subsets::determinize_lean;
use crate::algorithms::forms::tidy;
use crate::algorithms::intern::SliceInterner;
use crate::algorithms::operations::product::{Rule, product};
use crate::algorithms::{Silent, minimize};
use crate::automata::description::{Condition, Description, Factor, NumberVariable, WordVariable};
use crate::automata::{Alphabet, Dfa, Label, Letter, Nfa};
use crate::budget::{Bounded, Budget};

/// The work of one tracker's step, and of reading its verdict.
const TRACKER_WORK: usize = 12;

/// A stretch of the shape in which at most one variable changes.
enum Segment {
    Once(Vec<Letter>),
    Repeated(Vec<Letter>, NumberVariable),
    Free(WordVariable),
}

struct Compiler<'a> {
    description: &'a Description,
    segments: Vec<Segment>,
    setting: Setting<'a>,
}

/// `description` has no obstacle, and each letter written in it is one of `alphabet`, which refines
/// the alphabets of the complete DFAs in `operands`.
pub(crate) fn compile(
    description: &Description,
    alphabet: &Alphabet,
    operands: &[Dfa],
    budget: &Budget,
) -> Bounded<Dfa> {
    let mut is_reversed = vec![false; description.words.len()];
    let mut segments = Vec::new();
    let mut stored = 0usize;
    for piece in &description.shape {
        match piece {
            Factor::Word(word) => {
                is_reversed[word.variable.0] = word.is_reversed;
                segments.push(Segment::Free(word.variable));
            }
            Factor::Power(block, exponent) => {
                let block = alphabet.encode(block).expect("the alphabet has the letters written");
                let mut repeated = |times: usize| {
                    stored = stored.saturating_add(block.len().saturating_mul(times));
                    budget.admit(stored, 0).map(|()| block.repeat(times))
                };
                let least = exponent.value(&|_| 0);
                segments.push(Segment::Once(repeated(least)?));
                for variable in exponent.variables() {
                    let factor = exponent.value(&|other| usize::from(other == variable)) - least;
                    segments.push(Segment::Repeated(repeated(factor)?, variable));
                }
            }
        }
    }
    let setting = Setting { alphabet, operands, is_reversed, budget };
    Compiler { description, segments, setting }.dfa(&description.condition)
}

pub(super) fn minimal(nfa: &Nfa, budget: &Budget) -> Bounded<Dfa> {
    reduced(&determinize_lean(nfa, budget)?, budget)
}

fn reduced(dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
    minimize::classes(dfa, budget)?.quotient(dfa, budget)
}

impl Compiler<'_> {
    /// Where it can, it minimises the parts before it joins them. That is always so for `or`; for
    /// `and` and `not` a word must fit the shape in exactly one way.
    fn dfa(&self, condition: &Condition) -> Bounded<Dfa> {
        let Setting { alphabet, budget, .. } = self.setting;
        let is_of_one_word = self.description.is_of_one_word();
        let (parts, rule, mut joined) = match condition {
            Condition::Not(inner) if is_of_one_word => return Ok(self.dfa(inner)?.flipped()),
            Condition::All(parts) if is_of_one_word => {
                (parts, Rule::Both, tidy::universal(alphabet))
            }
            Condition::Any(parts) => (parts, Rule::Either, tidy::universal(alphabet).flipped()),
            _ => return minimal(&self.nfa(condition)?, budget),
        };
        for part in parts {
            let pairs = product(&joined, &self.dfa(part)?, rule, budget, &mut Silent)?;
            joined = reduced(&pairs.dfa, budget)?;
        }
        Ok(joined)
    }

    /// The moves from a place in the shape: the label, what it means, and the next place.
    fn moves(&self, [segment, offset]: [usize; 2]) -> Vec<(Label, Option<Event>, [usize; 2])> {
        let mut moves = Vec::new();
        match self.segments.get(segment) {
            Some(Segment::Free(word)) => {
                moves.extend(self.setting.alphabet.letters().map(|letter| {
                    (Some(letter), Some(Event::Letter(*word, letter)), [segment, 0])
                }));
            }
            Some(Segment::Once(letters)) if offset < letters.len() => {
                moves.push((Some(letters[offset]), None, [segment, offset + 1]));
            }
            Some(Segment::Repeated(letters, variable)) => {
                let next = (offset + 1) % letters.len();
                let round = (next == 0).then_some(Event::Round(*variable));
                moves.push((Some(letters[offset]), round, [segment, next]));
            }
            Some(Segment::Once(_)) | None => {}
        }
        if segment + 1 < self.segments.len() && self.may_end([segment, offset]) {
            moves.push((None, None, [segment + 1, 0]));
        }
        moves
    }

    fn may_end(&self, [segment, offset]: [usize; 2]) -> bool {
        match self.segments.get(segment) {
            Some(Segment::Once(letters)) => offset == letters.len(),
            _ => offset == 0,
        }
    }

    fn nfa(&self, condition: &Condition) -> Bounded<Nfa> {
        let budget = self.setting.budget;
        // A state's key is its place, and then each test's memories.
        let mut key: Vec<Memory> = vec![[0, 0]];
        let tests = condition.tests();
        let mut tracked: Vec<(TestTrackers, usize)> = Vec::new();
        for &test in &tests {
            let trackers = self.setting.trackers_for(&self.description.tests[test])?;
            let first = key.len();
            key.extend(trackers.start());
            tracked.push((trackers, first));
        }
        let mut found = SliceInterner::new();
        let start = found.intern(&key);
        explore_nfa(self.setting.alphabet, [start], budget, |from, moves| {
            let here = found.keys.row(from.index()).to_vec();
            let place = here[0].map(|number| number as usize);
            let mut passes = |test| {
                let at = tests.iter().position(|&own| own == test).unwrap_or_default();
                let (trackers, first) = &tracked[at];
                budget.spend(at).map(|()| trackers.passes(&here[*first..][..trackers.len()]))
            };
            let is_end = place[0] + 1 >= self.segments.len() && self.may_end(place);
            let is_final = is_end && condition.holds(&mut passes)?;
            for (label, event, next) in self.moves(place) {
                budget.spend(TRACKER_WORK * key.len())?;
                key.clone_from(&here);
                key[0] = next.map(|number| number as u64);
                if let Some(event) = event {
                    for (trackers, first) in &tracked {
                        trackers.note(&mut key[*first..][..trackers.len()], event);
                    }
                }
                moves.push((label, found.intern(&key)));
            }
            Ok(Expanded { is_final, found: found.keys.len(), stored: 4 * found.keys.items().len() })
        })
    }
}
