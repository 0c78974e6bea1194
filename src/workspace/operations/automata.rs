//! The operations by which rules read an automaton.

use std::sync::Arc;

use super::parameters::*;
use super::{Operation, rows};
use crate::automata::{Automaton, Letter, StateId};
use crate::language::measure;
use crate::language::state_view::StateView;
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, EvalFault, List, Value};

#[derive(Debug, thiserror::Error)]
pub(crate) enum StateFault {
    #[error("{0} is a state of another automaton")]
    Foreign(String),
    #[error(
        "delta needs a DFA, and this is an NFA; moves(N, q, a) lists an NFA's moves, and \
         determinize(N) makes a DFA"
    )]
    NeedsDfa,
    #[error("this NFA has {0} start states; start_states(N) lists them")]
    NoSingleStart(usize),
    #[error("moves takes one letter or ε, and {0} is longer")]
    NotOneLetter(String),
}

type View = Arc<StateView>;

const fn automaton(name: &'static str) -> Typed<View> {
    Typed::new(name, Kind::Language, |own| match own.value {
        Value::Language(language) => Ok(language.state_view(own.call.budget())?),
        _ => Ok(own.any_language()?.into_regular()?.state_view(own.call.budget())?),
    })
}

/// An automaton, one of its states, and a word over its letters.
struct Step([&'static str; 2]);

impl Parameters for Step {
    type Values = (View, StateId, Vec<Letter>);

    fn declared(&self) -> Vec<Parameter> {
        (automaton(self.0[0]), state_name("q"), word(self.0[1])).declared()
    }

    fn read(&self, call: &Call, first: usize) -> Evaluated<Self::Values> {
        let view = automaton(self.0[0]).read(call, first)?;
        let [state, word] = [1, 2].map(|nth| call.argument(first + nth));
        let id = match state.value {
            Value::State(own) => {
                view.id_of(own).ok_or_else(|| StateFault::Foreign(own.name()).into())
            }
            other if other.rank().is_none() => Err(other.mistyped("a state")),
            other => {
                let name = other.name_as_state();
                let known = view.automaton.states().take(20).map(|own| view.automaton.name(own));
                view.named(&name).ok_or_else(|| EvalFault::not_among("state", &name, known))
            }
        };
        let id = id.map_err(|fault| fault.at(&state.expr.span))?;
        let alphabet = view.automaton.alphabet();
        let letters = match word.value {
            Value::Word(word) if !alphabet.has_classes() => alphabet.encode(word).ok(),
            _ => None,
        };
        let read = || match word.value.word_over(alphabet) {
            Some(word) => Ok(measure::letters_of(&word, alphabet)?),
            None => Err(word.value.mistyped("a letter or a word in quotes")),
        };
        let letters = letters.map_or_else(read, Ok).map_err(|fault| fault.at(&word.expr.span))?;
        Ok((view, id, letters))
    }
}

/// `states` are in order.
fn listed(c: &Call, view: &View, states: impl Iterator<Item = StateId>) -> Evaluated<Answer> {
    let list = List::sorted(states.map(|id| Value::State(view.state(id))));
    c.budget().spend(4 * list.len())?;
    Ok(Value::List(list).into())
}

fn delta(c: &Call, (view, from, word): (View, StateId, Vec<Letter>)) -> Evaluated<Answer> {
    let Automaton::Dfa(dfa) = &view.automaton else { return Err(StateFault::NeedsDfa.into()) };
    c.budget().spend(8 + word.len())?;
    Ok(Value::State(view.state(word.iter().fold(from, |state, &a| dfa.next(state, a)))).into())
}

pub(super) fn reading() -> Vec<Operation> {
    let rows = rows![
        Operation::asks(
            "start",
            automaton("M"),
            "The start state of an automaton.",
            "start(/a*b/)",
            |_, view| {
                match view.automaton.starts()[..] {
                    [only] => Ok(Value::State(view.state(only)).into()),
                    ref all => Err(StateFault::NoSingleStart(all.len()).into()),
                }
            }
        )
        .known_as("initial state"),
        Operation::asks(
            "finals",
            automaton("M"),
            "The list of its final states.",
            "finals(/a*b/)",
            |c, view| listed(c, &view, view.automaton.finals())
        )
        .known_as("accepting states"),
        Operation::asks(
            "state_set",
            automaton("M"),
            "The list of all its states. A DFA is completed first, and a language that is not an \
             automaton is read as its minimal DFA.",
            "state_set(/a*b/)",
            |c, view| listed(c, &view, view.automaton.states())
        ),
        Operation::asks(
            "letters",
            ANY_M,
            "The list of the letters of a language.",
            "letters(/a*b/)",
            |c, language| {
                let alphabet = language.alphabet();
                c.budget().admit(0, 8 * alphabet.size())?;
                let letters = alphabet.spelled_out();
                c.budget().spend(8 * letters.len())?;
                Ok(Value::words(letters.letters().map(|letter| letters.spell(&[letter])).collect())
                    .into())
            }
        ),
        Operation::asks(
            "delta",
            Step(["M", "w"]),
            "The state to which a letter or a word leads from the state q of a DFA; also δ.",
            "delta(/a*b/, start(/a*b/), \"ab\")",
            delta
        )
        .known_as("next state"),
        Operation::asks(
            "start_states",
            automaton("N"),
            "The list of the start states of an NFA.",
            "start_states(nfa(/a*b/))",
            |c, view| listed(c, &view, view.automaton.starts().into_iter())
        ),
        Operation::asks(
            "moves",
            Step(["N", "a"]),
            "The list of the states to which one move of an NFA leads from q. a is a letter or ε.",
            "moves(nfa(/a*b/), \"2\", ε)",
            |c, (view, from, word)| {
                if word.len() > 1 {
                    return Err(StateFault::NotOneLetter(
                        view.automaton.alphabet().spell(&word).quoted(),
                    )
                    .into());
                }
                listed(c, &view, view.automaton.targets(from, word.first().copied()))
            }
        ),
    ];
    rows.into_iter()
        .map(|own| Operation { operand_use: super::OperandUse::States, ..own })
        .collect()
}
