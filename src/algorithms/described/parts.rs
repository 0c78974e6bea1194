//! The words that have a prefix, a run or another such part which some machine accepts.

use std::cell::RefCell;
use std::rc::Rc;

use super::tape::{At, Compiled, Machine, Memory, Tape};
use crate::automata::Letter;
use crate::automata::description::Part;

/// How far a guess of the part has got. For a run, the first two have the last letter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Before(Option<Letter>),
    Inside(Option<Letter>),
    /// The part is over, but one more letter must come.
    Owing,
    After,
}

impl Phase {
    fn number(self) -> u64 {
        let letter = |own: Option<Letter>| own.map_or(0, |letter| letter.index() as u64 + 1) << 2;
        match self {
            Self::Before(last) => letter(last),
            Self::Inside(last) => letter(last) | 1,
            Self::Owing => 2,
            Self::After => 3,
        }
    }

    fn of(number: u64) -> Self {
        let last = (number >> 2).checked_sub(1).map(|own| Letter::new(own as usize));
        [Self::Before(last), Self::Inside(last), Self::Owing, Self::After][(number & 3) as usize]
    }
}

/// It reads one word, and remembers the set of all guesses. A guess is a phase and a state of `inner`,
/// which reads the part from `entry` on. For a position, it then reads the rest of the word too.
pub(super) struct Guesses<'a> {
    pub part: Part,
    pub inner: Rc<RefCell<Machine<'a>>>,
    pub entry: At,
    pub tape: Tape<'a>,
}

fn packed(phase: Phase, at: At) -> u64 {
    phase.number() << 32 | at.0
}

fn unpacked(guess: u64) -> (Phase, At) {
    (Phase::of(guess >> 32), At(guess & u64::from(u32::MAX)))
}

impl Guesses<'_> {
    /// Adds a guess that is inside the part, and the one for which the part ends here.
    fn add_inside(&self, at: At, last: Option<Letter>, guesses: &mut Vec<u64>) -> Compiled<()> {
        guesses.push(packed(Phase::Inside(last), at));
        let ended = match self.part {
            Part::Prefix | Part::Substring | Part::Position => Phase::After,
            Part::ProperPrefix => Phase::Owing,
            _ => return Ok(()),
        };
        guesses.push(packed(ended, self.inner.borrow_mut().next(at, self.tape.separator)?));
        Ok(())
    }

    fn verdict(&self, guesses: &mut Vec<u64>) -> Compiled<Option<bool>> {
        self.tape.budget.spend(4 * guesses.len())?;
        guesses.retain(|&guess| unpacked(guess).1 != At::FALSE);
        guesses.sort_unstable();
        guesses.dedup();
        let is_sure = guesses.contains(&packed(Phase::After, At::TRUE));
        Ok((is_sure || guesses.is_empty()).then_some(is_sure))
    }
}

impl Memory for Guesses<'_> {
    fn start(&mut self, guesses: &mut Vec<u64>) -> Compiled<Option<bool>> {
        match self.part {
            // These have at least one letter, or leave one out.
            Part::Position => guesses.push(packed(Phase::Inside(None), self.entry)),
            Part::ProperSuffix | Part::Run => guesses.push(packed(Phase::Before(None), self.entry)),
            Part::Suffix | Part::Substring => {
                guesses.push(packed(Phase::Before(None), self.entry));
                self.add_inside(self.entry, None, guesses)?;
            }
            Part::Prefix | Part::ProperPrefix | Part::Subsequence => {
                self.add_inside(self.entry, None, guesses)?
            }
        }
        self.verdict(guesses)
    }

    fn step(&mut self, guesses: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        let is_run = self.part == Part::Run;
        let next = |at, letter| self.inner.borrow_mut().next(at, letter);
        for (phase, at) in std::mem::take(guesses).into_iter().map(unpacked) {
            match phase {
                _ if letter == self.tape.separator => {
                    let is_whole = match phase {
                        Phase::Inside(_) => {
                            !matches!(self.part, Part::ProperPrefix | Part::Position)
                        }
                        other => other == Phase::After,
                    };
                    if is_whole && self.inner.borrow_mut().accepts(at, &self.tape)? {
                        return Ok(Some(true));
                    }
                }
                Phase::Before(last) if is_run => {
                    guesses.push(packed(Phase::Before(Some(letter)), at));
                    if last != Some(letter) {
                        self.add_inside(next(at, letter)?, Some(letter), guesses)?;
                    }
                }
                Phase::Before(_) => {
                    guesses.push(packed(phase, at));
                    self.add_inside(at, None, guesses)?;
                }
                Phase::Inside(last) if is_run && last != Some(letter) => {
                    guesses.push(packed(Phase::After, next(at, self.tape.separator)?))
                }
                Phase::Inside(last) => {
                    guesses.extend((self.part == Part::Subsequence).then(|| packed(phase, at)));
                    self.add_inside(next(at, letter)?, last, guesses)?;
                }
                Phase::Owing | Phase::After => {
                    guesses.push(packed(Phase::After, next(at, letter)?))
                }
            }
        }
        self.verdict(guesses)
    }
}
