//! For `{x y z | x z y in L}`: guesses the states of L's DFA where the variables change their order.
//!
//! Without guesses, the machine remembers what y does to every state, in up to nⁿ ways. Each guess
//! gives a machine of polynomial size, and the result is the union over all guesses.

use super::compile::Compiler;
use super::tape::{At, Compiled, Machine};
use super::words::Piece;
use crate::automata::description::{Condition, Test};
use crate::automata::{Dfa, StateId};

const MOST_GUESSES: usize = 4_000;

/// Cuts `pieces` into stretches, each of which can be run while the tape is read once.
fn stretches(pieces: Vec<Piece>) -> Vec<Vec<Piece>> {
    let (mut all, mut next_segment) = (vec![Vec::new()], 0);
    for piece in pieces {
        if let Some(at) = piece.segment() {
            all.extend((at < next_segment).then(Vec::new));
            let is_reversed = matches!(piece, Piece::Segment { is_reversed: true, .. });
            next_segment = if is_reversed { usize::MAX } else { at + 1 };
        }
        all.last_mut().expect("it starts with one").push(piece);
    }
    all
}

impl<'a> Compiler<'a> {
    /// Machines whose union is that of `condition`. `None` if guessing does not help.
    pub(super) fn by_guesses(
        &mut self,
        condition: &Condition,
    ) -> Compiled<Option<Vec<Machine<'a>>>> {
        // With one variable there is no cut to guess, and one deterministic machine is better.
        if self.order.len() < 2 {
            return Ok(None);
        }
        let mut others = Vec::from_iter(condition.conjuncts());
        for at in 0..others.len() {
            let Condition::Test(test, _) = others[at] else { continue };
            let Test::In { word, operand, .. } = &**test else { continue };
            let (Some(dfa), Ok(pieces)) = (self.stated.operands[*operand].dfa(), self.pieces(word))
            else {
                continue;
            };
            let stretches = stretches(pieces);
            let guesses = dfa.len().saturating_pow(stretches.len() as u32 - 1);
            if stretches.len() > 1 && guesses <= MOST_GUESSES {
                others.remove(at);
                let dfa = self.over_own_letters(dfa)?;
                let rest = match self.all(&others).and_then(Machine::finite) {
                    Err(super::tape::Failure::Open(_)) => return Ok(None),
                    rest => rest?,
                };
                let mut machines = Vec::new();
                self.guess(&stretches, &dfa, rest, &mut machines)?;
                return Ok(Some(machines));
            }
        }
        Ok(None)
    }

    /// Adds a machine for each way in which `stretches` lead `dfa` to a final state.
    fn guess(
        &self,
        stretches: &[Vec<Piece>],
        dfa: &Dfa,
        known: Machine<'a>,
        machines: &mut Vec<Machine<'a>>,
    ) -> Compiled<()> {
        let [first, later @ ..] = stretches else {
            machines.push(known);
            return Ok(());
        };
        let ends: Vec<Option<StateId>> =
            if later.is_empty() { vec![None] } else { dfa.states().map(Some).collect() };
        for end in ends {
            let own =
                end.map_or_else(|| dfa.clone(), |end| dfa.with_accepting(|state| state == end));
            let both = Machine::all([Ok(known.copy()), self.run(first.clone(), own)], &self.tape)?;
            if both.start() != At::FALSE {
                self.guess(
                    later,
                    &dfa.clone().with_start(end.unwrap_or(dfa.start())),
                    both,
                    machines,
                )?;
            }
        }
        Ok(())
    }
}
