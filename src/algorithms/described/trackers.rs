//! The finite memory that a closed description's test needs while a word is read.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::compile::minimal;
use crate::automata::description::{
    Anchor, LetterTerm, Measure, Number, NumberVariable, Occurrence, Test, WordTerm, WordVariable,
};
use crate::automata::{Alphabet, Dfa, Letter, NfaBuilder, StateId, Symbol};
use crate::budget::{Bounded, Budget, Limit, Stop};

/// What one tracker remembers.
pub(super) type Memory = [u64; 2];

/// After a letter that leaves a word without a value, or outside an operand's alphabet.
const LOST: Memory = [u64::MAX; 2];

/// What has just been read.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Letter(WordVariable, Letter),
    /// One more round of the block that this variable repeats.
    Round(NumberVariable),
}

/// Counts exactly below the threshold, and from there on only modulo the period. Sums and products
/// respect this, so a number may be reduced at every step.
#[derive(Clone, Copy)]
struct CountLimit {
    threshold: u64,
    period: u64,
}

impl CountLimit {
    fn apply(self, number: u128) -> u64 {
        match number.checked_sub(self.threshold.into()) {
            Some(past) => self.threshold + (past % u128::from(self.period)) as u64,
            None => number as u64,
        }
    }
}

enum Tracker {
    /// The state of a DFA, which has its own letter for each of ours.
    Run(WordVariable, Dfa, Vec<Option<Letter>>),
    /// How often the DFA has accepted, and its state.
    Count(WordVariable, Dfa, CountLimit),
    Length(WordVariable, CountLimit),
    Rounds(NumberVariable, CountLimit),
    /// The value; and the next digit's weight, if the least significant comes first.
    Value {
        word: Occurrence,
        digits: Vec<Option<u32>>,
        base: u32,
        limit: CountLimit,
    },
}

impl Tracker {
    fn start(&self) -> Memory {
        match self {
            Self::Run(_, dfa, _) | Self::Count(_, dfa, _) => [0, dfa.start().index() as u64],
            Self::Value { limit, .. } => [0, limit.apply(1)],
            Self::Length(..) | Self::Rounds(..) => [0, 0],
        }
    }

    fn after(&self, memory: Memory, event: Event) -> Memory {
        let [number, other] = memory.map(u128::from);
        let state = StateId::new(other as usize);
        match (self, event) {
            _ if memory == LOST => LOST,
            (Self::Run(own, dfa, letters), Event::Letter(read, letter)) if *own == read => {
                letters[letter].map_or(LOST, |letter| [0, dfa.next(state, letter).index() as u64])
            }
            (Self::Count(own, dfa, limit), Event::Letter(read, letter)) if *own == read => {
                let next = dfa.next(state, letter);
                [limit.apply(number + u128::from(dfa.is_accepting(next))), next.index() as u64]
            }
            (Self::Length(own, limit), Event::Letter(read, _)) if *own == read => {
                [limit.apply(number + 1), 0]
            }
            (Self::Rounds(own, limit), Event::Round(read)) if *own == read => {
                [limit.apply(number + 1), 0]
            }
            (Self::Value { word, digits, base, limit }, Event::Letter(read, letter))
                if word.variable == read =>
            {
                let base = u128::from(*base);
                match digits[letter].map(u128::from) {
                    None => LOST,
                    Some(digit) if word.is_reversed => {
                        [limit.apply(number + digit * other), limit.apply(other * base)]
                    }
                    Some(digit) => [limit.apply(number * base + digit), memory[1]],
                }
            }
            _ => memory,
        }
    }
}

/// What the tests are read against.
pub(super) struct Setting<'a> {
    pub alphabet: &'a Alphabet,
    /// Complete DFAs.
    pub operands: &'a [Dfa],
    /// By variable, whether the shape has it reversed.
    pub is_reversed: Vec<bool>,
    pub budget: &'a Budget,
}

/// The trackers of one test.
pub(super) struct TestTrackers<'a> {
    test: &'a Test,
    trackers: Vec<Tracker>,
    /// What each tracker measures, if the test compares numbers.
    measures: Vec<&'a Measure>,
}

impl TestTrackers<'_> {
    pub(super) fn len(&self) -> usize {
        self.trackers.len()
    }

    pub(super) fn start(&self) -> impl Iterator<Item = Memory> {
        self.trackers.iter().map(Tracker::start)
    }

    pub(super) fn note(&self, memories: &mut [Memory], event: Event) {
        for (tracker, memory) in self.trackers.iter().zip(memories) {
            *memory = tracker.after(*memory, event);
        }
    }

    pub(super) fn passes(&self, memories: &[Memory]) -> bool {
        match (self.test, self.trackers.first()) {
            _ if memories.contains(&LOST) => false,
            (Test::Numbers { left, right, holds_if }, _) => {
                let mut folded = |measure: &Measure| {
                    let at = self.measures.iter().position(|&own| own == measure)?;
                    Some(memories[at][0].into())
                };
                let sides = left.value(&mut folded).zip(right.value(&mut folded));
                sides.is_some_and(|(left, right)| holds_if.contains(&left.cmp(&right)))
            }
            (_, Some(Tracker::Run(_, dfa, _))) => {
                dfa.is_accepting(StateId::new(memories[0][1] as usize))
            }
            _ => unreachable!("every other test is the run of one DFA"),
        }
    }
}

/// The letters that one place of a word may have.
#[derive(Clone, Copy)]
enum Slot<'a> {
    Any,
    Is(&'a Symbol),
    IsNot(&'a Symbol),
}

impl Setting<'_> {
    /// `test` has no obstacle.
    pub(super) fn trackers_for<'t>(&self, test: &'t Test) -> Bounded<TestTrackers<'t>> {
        let (word, dfa) = match test {
            Test::Numbers { left, right, .. } => return self.number_trackers(test, [left, right]),
            Test::Occurs { word, part: WordTerm::Given(part), anchor } => {
                (word, self.line(*word, part.symbols().iter().map(Slot::Is).collect(), *anchor)?)
            }
            Test::Letters { left, right: LetterTerm::Given(letter), holds_if_equal } => {
                let distance = left.place.unsigned_abs();
                self.budget.admit(distance, 0)?;
                let mut slots = vec![Slot::Any; distance - 1];
                slots.push(if *holds_if_equal { Slot::Is(letter) } else { Slot::IsNot(letter) });
                let word = if left.place < 0 { left.word.reversed() } else { left.word };
                (&left.word, self.line(word, slots, Anchor::Start)?)
            }
            Test::In { word, operand } if self.as_read(*word).is_reversed => {
                (word, self.mirror(&self.operands[*operand])?)
            }
            Test::In { word, operand } => (word, self.operands[*operand].clone()),
            Test::Occurs { .. } | Test::Letters { .. } => unreachable!("the description is closed"),
        };
        let own = |symbol: &Symbol| dfa.alphabet().letter(&symbol.representative());
        let letters = self.alphabet.symbols().iter().map(own).collect();
        let trackers = vec![Tracker::Run(word.variable, dfa, letters)];
        Ok(TestTrackers { test, trackers, measures: Vec::new() })
    }

    /// `word`, as reversed if its letters come last to first.
    fn as_read(&self, word: Occurrence) -> Occurrence {
        if self.is_reversed[word.variable.0] { word.reversed() } else { word }
    }

    fn number_trackers<'t>(
        &self,
        test: &'t Test,
        sides: [&'t Number; 2],
    ) -> Bounded<TestTrackers<'t>> {
        let too_many =
            Stop::Exceeded { limit: Limit::States, bound: self.budget.bound(Limit::States) };
        let bounded_part: BigInt = sides.iter().filter_map(|side| side.bounded_part()).sum();
        let written = sides.map(Number::measures).concat();
        let mut trackers = TestTrackers { test, trackers: Vec::new(), measures: Vec::new() };
        for &(measure, _) in &written {
            if trackers.measures.contains(&measure) {
                continue;
            }
            let mut limit = CountLimit { threshold: 0, period: 1 };
            for (_, modulus) in written.iter().filter(|other| other.0 == measure) {
                match *modulus {
                    None => limit.threshold = (&bounded_part + 1u8).to_u64().ok_or(too_many)?,
                    Some(modulus) => limit.period = lcm(limit.period, modulus).ok_or(too_many)?,
                }
            }
            limit.threshold.checked_add(limit.period).ok_or(too_many)?;
            trackers.trackers.push(self.tracker(measure, limit)?);
            trackers.measures.push(measure);
        }
        Ok(trackers)
    }

    fn tracker(&self, measure: &Measure, limit: CountLimit) -> Bounded<Tracker> {
        Ok(match measure {
            Measure::Variable(variable) => Tracker::Rounds(*variable, limit),
            Measure::Length(word) => Tracker::Length(word.variable, limit),
            Measure::Count(word, part) => {
                let mut slots: Vec<Slot> = part.symbols().iter().map(Slot::Is).collect();
                let mut word = *word;
                // Occurrences are counted where they end, whichever way the word is read.
                if self.as_read(word).is_reversed {
                    slots.reverse();
                    word = word.reversed();
                }
                Tracker::Count(word.variable, self.line(word, slots, Anchor::End)?, limit)
            }
            Measure::Value(word, base) => Tracker::Value {
                word: self.as_read(*word),
                digits: self.alphabet.symbols().iter().map(|letter| letter.digit(*base)).collect(),
                base: *base,
                limit,
            },
        })
    }

    /// The minimal DFA that accepts the letters read for `word` if `slots` stand in it at `anchor`.
    fn line(&self, word: Occurrence, mut slots: Vec<Slot>, anchor: Anchor) -> Bounded<Dfa> {
        let moves = (slots.len() + 2).saturating_mul(self.alphabet.len());
        self.budget.admit(slots.len(), moves)?;
        self.budget.spend(moves)?;
        let mut is_free = [Anchor::End, Anchor::Start]
            .map(|other_end| anchor == other_end || anchor == Anchor::Anywhere);
        if self.as_read(word).is_reversed {
            slots.reverse();
            is_free.reverse();
        }
        let mut nfa = NfaBuilder::default();
        let states: Vec<StateId> =
            (0..=slots.len()).map(|at| nfa.add_state(at == slots.len())).collect();
        nfa.add_start(states[0]);
        for letter in self.alphabet.letters() {
            for (at, slot) in slots.iter().enumerate() {
                let fits = match *slot {
                    Slot::Any => true,
                    Slot::Is(wanted) => self.alphabet.letter(wanted) == Some(letter),
                    Slot::IsNot(barred) => self.alphabet.letter(barred) != Some(letter),
                };
                if fits {
                    nfa.add_move(states[at], Some(letter), states[at + 1]);
                }
            }
            for (end, is_free) in [states[0], states[slots.len()]].into_iter().zip(is_free) {
                if is_free {
                    nfa.add_move(end, Some(letter), end);
                }
            }
        }
        minimal(&nfa.finish(self.alphabet), self.budget)
    }

    fn mirror(&self, dfa: &Dfa) -> Bounded<Dfa> {
        self.budget.admit(dfa.len(), dfa.len().saturating_mul(dfa.alphabet().len()))?;
        let mut nfa = NfaBuilder::default();
        for state in dfa.states() {
            nfa.add_state(state == dfa.start());
        }
        for state in dfa.states() {
            if dfa.is_accepting(state) {
                nfa.add_start(state);
            }
            for (letter, to) in dfa.moves(state) {
                nfa.add_move(to, Some(letter), state);
            }
        }
        minimal(&nfa.finish(dfa.alphabet()), self.budget)
    }
}

fn lcm(first: u64, second: u64) -> Option<u64> {
    let mut pair = (first, second);
    while pair.1 > 0 {
        pair = (pair.1, pair.0 % pair.1);
    }
    (first / pair.0).checked_mul(second)
}
