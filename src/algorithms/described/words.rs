//! The tests on words. Each asks whether a term such as `x 0 y^R` is accepted by a DFA.
//!
//! The variables may come on the tape in any order, and more than once in the term. For a factor that
//! cannot be run yet, the machine remembers what it does to every state of the DFA.

use super::compile::Compiler;
use super::tape::{Compiled, Failure, Machine, Memory};
use crate::algorithms::forms::subsets::determinize_lean;
use crate::algorithms::intern::SliceInterner;
use crate::algorithms::minimize;
use crate::automata::description::{Anchor, Factor, Obstacle, Term};
use crate::automata::{Dfa, Letter, Nfa, NfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// A factor of a term, in which at most one variable has no value yet.
#[derive(Clone)]
pub(super) enum Piece {
    Fixed(Vec<Letter>),
    /// The letters of this segment of the tape, perhaps last to first.
    Segment {
        at: usize,
        is_reversed: bool,
    },
    /// This block, once for each letter of the segment.
    Rounds {
        at: usize,
        block: Vec<Letter>,
    },
}

impl Piece {
    pub(super) fn segment(&self) -> Option<usize> {
        match self {
            Self::Fixed(_) => None,
            Self::Segment { at, .. } | Self::Rounds { at, .. } => Some(*at),
        }
    }

    fn is_read_before(&self, segment: usize) -> bool {
        self.segment().is_none_or(|at| at < segment)
    }
}

/// The letters that one place of a word may have.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Any,
    Is(Letter),
    IsNot(Letter),
}

pub(super) fn minimal(nfa: &Nfa, budget: &Budget) -> Bounded<Dfa> {
    minimize::minimal(&determinize_lean(nfa, budget)?, budget)
}

impl<'a> Compiler<'a> {
    pub(super) fn encoded(&self, word: &[crate::automata::Symbol]) -> Vec<Letter> {
        let letter = |symbol| self.stated.alphabet.letter(symbol);
        word.iter()
            .map(|symbol| letter(symbol).expect("the alphabet has the letters written"))
            .collect()
    }

    pub(super) fn pieces(&self, term: &Term) -> Compiled<Vec<Piece>> {
        let (mut pieces, mut stored) = (Vec::new(), 0usize);
        for factor in &term.0 {
            match factor {
                Factor::Word(own) if self.values.has(own.variable) => {
                    pieces.push(Piece::Fixed(self.encoded(&self.values.occurrence(*own))))
                }
                Factor::Word(own) => {
                    let at = self.segment_of(own.variable);
                    pieces.push(Piece::Segment {
                        at,
                        is_reversed: own.is_reversed != self.order[at].is_reversed,
                    });
                }
                Factor::Power(_, times) if !times.is_linear(&|own| self.values.has(own)) => {
                    return Err(Failure::Open(Obstacle::NonlinearExponent));
                }
                Factor::Power(block, times) => {
                    let block = self.encoded(block.symbols());
                    let mut repeated = |times: usize| {
                        stored = stored.saturating_add(block.len().saturating_mul(times));
                        self.budget().admit(stored, 0).map(|()| block.repeat(times))
                    };
                    let least = times.value(&|own| self.values.length(own));
                    pieces.push(Piece::Fixed(repeated(least)?));
                    let mut free = times.variables();
                    free.sort_by_key(|own| own.0);
                    free.dedup();
                    for variable in free.into_iter().filter(|own| !self.values.has(*own)) {
                        let once = times
                            .value(&|own| self.values.length(own) + usize::from(own == variable));
                        pieces.push(Piece::Rounds {
                            at: self.segment_of(variable),
                            block: repeated(once - least)?,
                        });
                    }
                }
            }
        }
        self.budget().spend(stored + pieces.len())?;
        Ok(pieces)
    }

    /// The minimal DFA for the words in which `slots` stand at `anchor`.
    pub(super) fn line(&self, slots: &[Slot], anchor: Anchor) -> Bounded<Dfa> {
        let alphabet = &self.stated.alphabet;
        let moves = (slots.len() + 2).saturating_mul(alphabet.len());
        self.budget().admit(slots.len(), moves)?;
        self.budget().spend(moves)?;
        let is_free = [Anchor::End, Anchor::Start]
            .map(|other_end| anchor == other_end || anchor == Anchor::Anywhere);
        let mut nfa = NfaBuilder::default();
        let states: Vec<StateId> =
            (0..=slots.len()).map(|at| nfa.add_state(at == slots.len())).collect();
        nfa.add_start(states[0]);
        for letter in alphabet.letters() {
            for (at, slot) in slots.iter().enumerate() {
                let fits = match *slot {
                    Slot::Any => true,
                    Slot::Is(wanted) => wanted == letter,
                    Slot::IsNot(barred) => barred != letter,
                };
                if fits {
                    nfa.add_move(states[at], Some(letter), states[at + 1]);
                }
            }
            for (end, _) in
                [states[0], states[slots.len()]].into_iter().zip(is_free).filter(|own| own.1)
            {
                nfa.add_move(end, Some(letter), end);
            }
        }
        minimal(&nfa.finish(alphabet), self.budget())
    }

    /// Whether `slots` stand in `term` at `anchor`.
    pub(super) fn stands_in(
        &self,
        mut slots: Vec<Slot>,
        anchor: Anchor,
        term: &Term,
    ) -> Compiled<Machine<'a>> {
        // A word that comes last to first is searched from its other end, which needs no subsets.
        if !matches!(self.pieces(term)?[..], [Piece::Segment { is_reversed: true, .. }]) {
            return self.membership(term, self.line(&slots, anchor)?);
        }
        slots.reverse();
        let other_end = match anchor {
            Anchor::Start => Anchor::End,
            Anchor::End => Anchor::Start,
            other => other,
        };
        self.membership(&term.reversed(), self.line(&slots, other_end)?)
    }

    /// `dfa` is complete, and over the description's letters.
    pub(super) fn membership(&self, term: &Term, dfa: Dfa) -> Compiled<Machine<'a>> {
        self.run(self.pieces(term)?, dfa)
    }

    pub(super) fn run(&self, pieces: Vec<Piece>, dfa: Dfa) -> Compiled<Machine<'a>> {
        let (separator, budget) = (self.tape.separator, self.budget());
        let last = pieces.iter().filter_map(Piece::segment).max().map_or(0, |last| last + 1);
        // How many pieces at each end have been read before a segment begins.
        let ends = |segment| {
            let is_read = |piece: &&Piece| piece.is_read_before(segment);
            let front = pieces.iter().take_while(is_read).count();
            front..pieces.len() - pieces[front..].iter().rev().take_while(is_read).count()
        };
        let open = (0..=last).map(ends).collect();
        let run = Run { dfa, pieces, open, maps: SliceInterner::new(), separator, budget };
        Machine::new(run, true, &self.tape)
    }
}

/// The run of a DFA on a term. It remembers the segment, the state after the pieces that are done at
/// the front, the states from which the pieces that are done at the back lead to a final one, and for
/// each piece between them a map from states to states.
struct Run<'a> {
    dfa: Dfa,
    pieces: Vec<Piece>,
    /// By segment, the pieces that are not done when it begins.
    open: Vec<std::ops::Range<usize>>,
    /// A set of states is a map to 0 and 1.
    maps: SliceInterner<StateId>,
    separator: Letter,
    budget: &'a Budget,
}

const SEGMENT: usize = 0;
const STATE: usize = 1;
const FINALS: usize = 2;
const MAPS: usize = 3;
/// The map of a piece that has had no letter yet, or that is done.
const IDENTITY: u64 = u64::MAX;

impl Run<'_> {
    fn image(&self, map: u64, state: StateId) -> StateId {
        if map == IDENTITY { state } else { self.maps.keys.row(map as usize)[state] }
    }

    fn after(&self, state: StateId, word: &[Letter]) -> StateId {
        word.iter().fold(state, |state, &letter| self.dfa.next(state, letter))
    }

    /// The number of the map that `image` gives, which costs `cost` for each state.
    fn map(&mut self, cost: usize, image: impl Fn(&Self, StateId) -> StateId) -> Bounded<u64> {
        self.budget.spend(self.dfa.len().saturating_mul(1 + cost))?;
        self.budget.admit(0, self.maps.keys.items().len())?;
        let images: Vec<StateId> = self.dfa.states().map(|state| image(self, state)).collect();
        Ok(self.maps.intern(&images).index() as u64)
    }

    /// Where the piece at `at`, which has been read and has this `map`, leads from `state`.
    fn across(&self, at: usize, map: u64, state: StateId) -> StateId {
        if let Piece::Fixed(word) = &self.pieces[at] {
            self.after(state, word)
        } else {
            self.image(map, state)
        }
    }

    /// Begins the segment that `numbers` names, after one in which `before` were open.
    fn begin(
        &mut self,
        numbers: &mut [u64],
        before: std::ops::Range<usize>,
    ) -> Compiled<Option<bool>> {
        let open = self.open[numbers[SEGMENT] as usize].clone();
        let cost =
            |run: &Self, at| if let Piece::Fixed(word) = &run.pieces[at] { word.len() } else { 1 };
        for at in before.start..open.start.min(before.end) {
            self.budget.spend(cost(self, at))?;
            let map = std::mem::replace(&mut numbers[MAPS + at], IDENTITY);
            numbers[STATE] =
                self.across(at, map, StateId::new(numbers[STATE] as usize)).index() as u64;
        }
        if open.is_empty() {
            return Ok(Some(
                self.image(numbers[FINALS], StateId::new(numbers[STATE] as usize)).index() == 1,
            ));
        }
        for at in (open.end..before.end).rev() {
            let (map, finals) =
                (std::mem::replace(&mut numbers[MAPS + at], IDENTITY), numbers[FINALS]);
            numbers[FINALS] = self
                .map(cost(self, at), |run, state| run.image(finals, run.across(at, map, state)))?;
        }
        Ok(None)
    }
}

impl Memory for Run<'_> {
    fn start(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>> {
        let finals = self.map(0, |run, state| StateId::new(run.dfa.is_accepting(state).into()))?;
        numbers.extend([0, self.dfa.start().index() as u64, finals]);
        numbers.resize(MAPS + self.pieces.len(), IDENTITY);
        self.begin(numbers, 0..self.pieces.len())
    }

    fn step(&mut self, numbers: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        let segment = numbers[SEGMENT] as usize;
        let open = self.open[segment].clone();
        if letter == self.separator {
            numbers[SEGMENT] += 1;
            return self.begin(numbers, open);
        }
        for at in open.clone() {
            let (word, is_reversed) = match &self.pieces[at] {
                Piece::Segment { at, is_reversed } if *at == segment => {
                    (std::slice::from_ref(&letter), *is_reversed)
                }
                Piece::Rounds { at, block } if *at == segment => (&block[..], false),
                _ => continue,
            };
            if at == open.start && !is_reversed {
                self.budget.spend(word.len())?;
                numbers[STATE] =
                    self.after(StateId::new(numbers[STATE] as usize), word).index() as u64;
                continue;
            }
            let place = if at + 1 == open.end && is_reversed { FINALS } else { MAPS + at };
            let (old, word) = (numbers[place], word.to_vec());
            numbers[place] = self.map(word.len(), |run, state| match is_reversed {
                true => run.image(old, run.after(state, &word)),
                false => run.after(run.image(old, state), &word),
            })?;
        }
        Ok(None)
    }
}
