//! From a machine that reads the tape to the automaton of the described words. An NFA guesses where
//! each piece of the shape ends, and feeds the variables to the machine.

use super::tape::{At, Compiled, Machine, Tape};
use super::words::Piece;
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Alphabet, Label, Letter, Nfa, StateId};

/// The words of any of the `ways`. In each, the tape has the variables in the order of the pieces.
pub(super) fn words_of(
    mut ways: Vec<(Vec<Piece>, Machine)>,
    alphabet: &Alphabet,
    tape: &Tape,
) -> Compiled<Nfa> {
    // A state is a way, a piece, an offset in that, and a state of the machine.
    let mut states = SliceInterner::<u64>::new();
    let first = |(way, (_, machine)): (usize, &(_, Machine))| {
        states.intern(&[way as u64, 0, 0, machine.start().0])
    };
    let starts: Vec<StateId> = ways.iter().enumerate().map(first).collect();
    explore_nfa(alphabet, starts, tape.budget, |from, moves| {
        let own = states.keys.row(from.index());
        let ([way, piece, offset], at) =
            ([own[0], own[1], own[2]].map(|own| own as usize), At(own[3]));
        let (pieces, machine) = &mut ways[way];
        let mut add = |label: Label, piece: usize, offset: usize, at: At| {
            if at != At::FALSE {
                moves
                    .push((label, states.intern(&[way as u64, piece as u64, offset as u64, at.0])));
            }
        };
        let is_last = piece + 1 >= pieces.len();
        let after_piece = match pieces.get(piece) {
            None => Some(at),
            Some(Piece::Fixed(word)) => {
                word.get(offset)
                    .into_iter()
                    .for_each(|&letter| add(Some(letter), piece, offset + 1, at));
                (offset == word.len()).then_some(at)
            }
            Some(Piece::Segment { .. }) => {
                for letter in alphabet.letters() {
                    add(Some(letter), piece, 0, machine.next(at, letter)?);
                }
                Some(machine.next(at, tape.separator)?)
            }
            Some(Piece::Rounds { block, .. }) => {
                let counted = if offset == 0 { machine.next(at, Letter::new(0))? } else { at };
                add(block.get(offset).copied(), piece, (offset + 1) % block.len().max(1), counted);
                if offset == 0 { Some(machine.next(at, tape.separator)?) } else { None }
            }
        };
        after_piece.filter(|_| !is_last).into_iter().for_each(|at| add(None, piece + 1, 0, at));
        tape.budget.spend(6 * moves.len())?;
        let is_final = is_last && after_piece == Some(At::TRUE);
        Compiled::Ok(Expanded {
            is_final,
            found: states.keys.len(),
            stored: 2 * states.keys.items().len(),
        })
    })
}
