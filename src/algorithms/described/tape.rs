//! Deterministic machines that read a tape `x#y#z`, and their Boolean combinations.
//!
//! A machine for k variables has given its verdict after k separators at the latest. So it also
//! serves for a longer tape, and a state is final if separators alone lead it to the verdict true.
//!
//! A machine that counts may have infinitely many states. It stays *lazy*: its states are made as
//! they are asked for, and a machine around it may still be finite.

use crate::algorithms::intern::SliceInterner;
use crate::algorithms::minimize;
use crate::automata::description::Obstacle;
use crate::automata::{Alphabet, Dfa, Letter, StateId, Symbol};
use crate::budget::{Bounded, Budget, Limit, Stop};

/// What making one move of a lazy machine costs, besides the numbers in its state.
const MOVE_WORK: usize = 8;
/// The search for the end of a lazy machine takes this share of a statement's work.
const LAZY_SHARE: u64 = 40;

#[derive(Debug)]
pub(crate) enum Failure {
    Stopped(Stop),
    Open(Obstacle),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub(crate) type Compiled<T> = Result<T, Failure>;

/// The letters of a description, and then the separator.
#[derive(Clone)]
pub(super) struct Tape<'a> {
    /// It only has the right number of letters.
    alphabet: Alphabet,
    pub separator: Letter,
    pub budget: &'a Budget,
}

impl<'a> Tape<'a> {
    pub(super) fn new(letters: usize, budget: &'a Budget) -> Self {
        let last = Symbol::new(&String::from_iter([char::MAX; 2]));
        let alphabet = ('\0'..=char::MAX).take(letters).map(Symbol::Char).chain([last]).collect();
        Self { alphabet, separator: Letter::new(letters), budget }
    }

    /// All but the separator.
    pub(super) fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        Letter::range(self.separator.index())
    }

    pub(super) fn all_letters(&self) -> impl Iterator<Item = Letter> + use<> {
        self.alphabet.letters()
    }
}

/// A state of a machine, or one of the two verdicts, which no later letter changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct At(pub u64);

impl At {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    pub(super) fn verdict(self) -> Option<bool> {
        (self <= Self::TRUE).then_some(self == Self::TRUE)
    }

    fn of_verdict(verdict: bool) -> Self {
        Self(verdict.into())
    }

    fn of_state(state: StateId) -> Self {
        Self(state.index() as u64 + 2)
    }

    fn index(self) -> usize {
        self.0 as usize - 2
    }
}

/// How a machine remembers what it has read: as some numbers. Both steps give a verdict if they can.
pub(super) trait Memory {
    fn start(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>>;

    fn step(&mut self, numbers: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>>;
}

struct Lazy<'a> {
    memory: Box<dyn Memory + 'a>,
    states: SliceInterner<u64>,
    /// The moves that have been made, by state and letter. They hold an [`At`].
    moves: Vec<StateId>,
    numbers: Vec<u64>,
    tape: Tape<'a>,
}

impl Lazy<'_> {
    fn reached(&mut self, verdict: Option<bool>) -> Bounded<At> {
        self.tape.budget.spend(MOVE_WORK + self.numbers.len())?;
        if let Some(verdict) = verdict {
            return Ok(At::of_verdict(verdict));
        }
        let state = self.states.intern(&self.numbers);
        let (found, width) = (self.states.keys.len(), self.tape.alphabet.len());
        self.tape.budget.admit(found, 2 * self.states.keys.items().len() + found * width)?;
        self.moves.resize(found * width, StateId::NONE);
        Ok(At::of_state(state))
    }

    fn next(&mut self, from: At, letter: Letter) -> Compiled<At> {
        let slot = from.index() * self.tape.alphabet.len() + letter.index();
        if self.moves[slot] == StateId::NONE {
            self.numbers.clear();
            self.numbers.extend(self.states.keys.row(from.index()));
            let verdict = self.memory.step(&mut self.numbers, letter)?;
            self.moves[slot] = StateId::new(self.reached(verdict)?.0 as usize);
        }
        Ok(At(self.moves[slot].index() as u64))
    }

    /// Makes all moves, with at most `work`. The newest state goes first, so that a counter which
    /// has no bound is seen to run away at once.
    fn finish(&mut self, work: u64) -> Compiled<()> {
        let floor = self.tape.budget.remaining().saturating_sub(work);
        let mut waiting: Vec<StateId> = StateId::range(self.states.keys.len()).collect();
        while let Some(state) = waiting.pop() {
            let known = self.states.keys.len();
            for letter in self.tape.all_letters() {
                self.next(At::of_state(state), letter)?;
            }
            waiting.extend((known..self.states.keys.len()).map(StateId::new));
            if floor > 0 && self.tape.budget.remaining() < floor {
                return Err(Failure::Open(Obstacle::TooLarge));
            }
        }
        Ok(())
    }

    /// All its moves have been made. The two verdicts are the first states.
    fn minimal(&self, start: At) -> Bounded<Dfa> {
        let Tape { alphabet, separator, budget } = &self.tape;
        let verdicts = StateId::range(2).flat_map(|own| vec![own; alphabet.len()]);
        let table: Vec<StateId> = verdicts.chain(self.moves.iter().copied()).collect();
        let is_final = |mut state: StateId| {
            while state.index() >= 2 {
                state = table[state.index() * alphabet.len() + separator.index()];
            }
            state.index() == 1
        };
        let finals = StateId::range(2 + self.states.keys.len()).map(is_final).collect();
        minimize::minimal(
            &Dfa::from_table(alphabet.clone(), table, finals, StateId::new(start.0 as usize)),
            budget,
        )
    }
}

enum Body<'a> {
    Constant,
    /// A minimal DFA, and what each of its states is as an [`At`].
    Finite(Dfa, Vec<At>),
    /// With the reason why it is not finite.
    Lazy(Box<Lazy<'a>>, Obstacle),
}

pub(super) struct Machine<'a> {
    body: Body<'a>,
    start: At,
    is_negated: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn constant(verdict: bool) -> Self {
        Self { body: Body::Constant, start: At::of_verdict(verdict), is_negated: false }
    }

    /// A minimal DFA if `memory` has finitely many states, as it must if it `is_finite`.
    pub(super) fn new(
        mut memory: impl Memory + 'a,
        is_finite: bool,
        tape: &Tape<'a>,
    ) -> Compiled<Self> {
        let mut numbers = Vec::new();
        if let Some(verdict) = memory.start(&mut numbers)? {
            return Ok(Self::constant(verdict));
        }
        let (memory, states) = (Box::new(memory), SliceInterner::new());
        let mut lazy = Lazy { memory, states, moves: Vec::new(), numbers, tape: tape.clone() };
        let start = lazy.reached(None)?;
        match lazy.finish(if is_finite {
            u64::MAX
        } else {
            tape.budget.bound(Limit::Work) / LAZY_SHARE
        }) {
            Err(Failure::Open(why)) => {
                return Ok(Self {
                    body: Body::Lazy(Box::new(lazy), why),
                    start,
                    is_negated: false,
                });
            }
            finished => finished?,
        }
        let dfa = lazy.minimal(start)?;
        let at = |state| match dfa.moves(state).all(|(_, to)| to == state) {
            true => At::of_verdict(dfa.is_accepting(state)),
            false => At::of_state(state),
        };
        let places: Vec<At> = dfa.states().map(at).collect();
        Ok(Self { start: places[dfa.start()], body: Body::Finite(dfa, places), is_negated: false })
    }

    /// It must be finite.
    pub(super) fn copy(&self) -> Self {
        let body = match &self.body {
            Body::Constant => Body::Constant,
            Body::Finite(dfa, states) => Body::Finite(dfa.clone(), states.clone()),
            Body::Lazy(..) => unreachable!("only finite machines are copied"),
        };
        Self { body, ..*self }
    }

    pub(super) fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Why it is not finite, unless it is.
    pub(super) fn obstacle(&self) -> Option<&Obstacle> {
        if let Body::Lazy(_, why) = &self.body { Some(why) } else { None }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.obstacle().is_none()
    }

    pub(super) fn finite(self) -> Compiled<Self> {
        self.obstacle().cloned().map_or(Ok(self), |why| Err(Failure::Open(why)))
    }

    fn signed(&self, at: At) -> At {
        at.verdict().map_or(at, |verdict| At::of_verdict(verdict != self.is_negated))
    }

    pub(super) fn start(&self) -> At {
        self.signed(self.start)
    }

    pub(super) fn next(&mut self, from: At, letter: Letter) -> Compiled<At> {
        let to = match &mut self.body {
            Body::Finite(dfa, places) if from.verdict().is_none() => {
                places[dfa.next(StateId::new(from.index()), letter)]
            }
            Body::Lazy(lazy, _) if from.verdict().is_none() => lazy.next(from, letter)?,
            _ => return Ok(from),
        };
        Ok(self.signed(to))
    }

    /// The verdict if the variables that have not been read yet are empty.
    pub(super) fn accepts(&mut self, mut at: At, tape: &Tape) -> Compiled<bool> {
        while at.verdict().is_none() {
            at = self.next(at, tape.separator)?;
        }
        Ok(at == At::TRUE)
    }

    /// The finite parts are joined one by one, so that each product is minimised before the next.
    pub(super) fn all(
        parts: impl IntoIterator<Item = Compiled<Self>>,
        tape: &Tape<'a>,
    ) -> Compiled<Self> {
        let (mut joined, mut lazy) = (Self::constant(true), Vec::new());
        for part in parts {
            match part? {
                part if !part.is_finite() => lazy.push(part),
                part if joined.start() == At::TRUE => joined = part,
                part => joined = Self::new(Product(vec![joined, part]), true, tape)?,
            }
            if joined.start() == At::FALSE {
                return Ok(joined);
            }
        }
        lazy.extend((joined.start() != At::TRUE || lazy.is_empty()).then_some(joined));
        if lazy.len() == 1 { Ok(lazy.remove(0)) } else { Self::new(Product(lazy), false, tape) }
    }

    pub(super) fn any(
        parts: impl IntoIterator<Item = Compiled<Self>>,
        tape: &Tape<'a>,
    ) -> Compiled<Self> {
        Ok(Self::all(parts.into_iter().map(|part| part.map(Self::negated)), tape)?.negated())
    }
}

/// It remembers the state of each part.
struct Product<'a>(Vec<Machine<'a>>);

fn conjunction(states: &[u64]) -> Option<bool> {
    let is_all_true = || states.iter().all(|&own| At(own) == At::TRUE).then_some(true);
    if states.contains(&At::FALSE.0) { Some(false) } else { is_all_true() }
}

impl Memory for Product<'_> {
    fn start(&mut self, states: &mut Vec<u64>) -> Compiled<Option<bool>> {
        states.extend(self.0.iter().map(|part| part.start().0));
        Ok(conjunction(states))
    }

    fn step(&mut self, states: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        // A counter may run away on a move that another part refuses.
        let mut failure = None;
        for (part, state) in self.0.iter_mut().zip(states.iter_mut()) {
            match part.next(At(*state), letter) {
                Ok(At::FALSE) => return Ok(Some(false)),
                Ok(next) => *state = next.0,
                Err(own) => failure = Some(own),
            }
        }
        failure.map_or(Ok(conjunction(states)), Err)
    }
}
