//! The operations on grammars, on single states, and on the classes of a language.

use serde_json::Value as Json;

use super::{Kind, L, Operation, Parameter, optional, required};
use crate::algorithms::Silent;
use crate::algorithms::questions::pumping;
use crate::automata::{Automaton, Linearity, StateId};
use crate::explain::traces;
use crate::language::{Language, grammar, measure, states};
use crate::text::counted;
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, EvalFault, Value};

const N: Parameter = required("N", Kind::Language);
const Q: Parameter = required("q", Kind::Text);
const W: Parameter = required("w", Kind::Word);

fn side(c: &Call) -> Evaluated<Linearity> {
    Ok(c.choice(1, &[Linearity::Right, Linearity::Left])?.unwrap_or(Linearity::Right))
}

fn derivation(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    let word = c.word(1, language.alphabet())?;
    let grammar = grammar::deriving_grammar(&language, c.budget())?;
    Ok(match grammar::derivation(&grammar, &word, c.budget())? {
        Some(forms) => Value::Derivation(forms.into()).into(),
        None => Answer::from(Value::Nothing).because(
            match measure::letters_of(&word, language.alphabet()) {
                Ok(_) => format!("the grammar does not derive {}", word.quoted()),
                Err(foreign) => foreign.to_string(),
            },
        ),
    })
}

pub(super) const GRAMMARS: &[Operation] = &[
    Operation::builds(
        "grammar",
        &[L, optional("side", Kind::Choice)],
        "A right-linear grammar for L; with side = left, a left-linear one.",
        "grammar(/(a+b)*ab/)",
        |c| {
            let grammar = grammar::grammar(&c.language(0)?, side(c)?, c.budget())?;
            Ok(Language::from_grammar(grammar, c.budget())?.into())
        },
    )
    .on_states()
    .printed_bare()
    .result_named("G")
    .known_as("regular grammar, productions, automaton to grammar")
    .traced(|c| Ok(traces::grammar(c.operand(0)?.named(), side(c)?, c.budget())?)),
    Operation::asks(
        "derivation",
        &[required("G", Kind::Language), W],
        "A shortest derivation of a word in the grammar G, or else in grammar(G).",
        "derivation(/(a+b)*ab/, \"aab\")",
        derivation,
    )
    .on_states()
    .known_as("parse, derive a word")
    .traced(|c| {
        let operand = c.operand(0)?;
        Ok(traces::derivation(operand.named(), c.word(1, operand.1.alphabet())?, c.budget())?)
    }),
];

/// The state that the argument names, by its own name or by the short one on the screen.
fn state(c: &Call, at: usize, automaton: &Automaton) -> Evaluated<StateId> {
    /// A refusal names some of the states, unless there are more than this.
    const LISTED: usize = 1_000;
    let name = c.state_name(at)?;
    for names in [automaton.names().clone(), automaton.names().legible(automaton.len())] {
        for state in automaton.states() {
            let own = names.get(state);
            c.budget().spend(8 + own.len())?;
            if own == name {
                return Ok(state);
            }
        }
    }
    let known = automaton.states().map(|state| automaton.name(state));
    let fault = match automaton.len() {
        ..=LISTED => EvalFault::not_among("state", &name, known),
        _ => EvalFault::Unknown { what: "state", name, advice: None },
    };
    Err(fault.at(&c.expression(at).span))
}

/// The state that `from` names, or else the start states.
fn sources(c: &Call, automaton: &Automaton) -> Evaluated<Vec<StateId>> {
    match c.optional(2) {
        Some(_) => Ok(vec![state(c, 2, automaton)?]),
        None => Ok(automaton.starts()),
    }
}

fn set_of(mut states: Vec<StateId>, automaton: &Automaton) -> Answer {
    states.sort_unstable();
    Value::Block(states.into_iter().map(|state| automaton.name(state)).collect()).into()
}

fn reach(c: &Call) -> Evaluated<Answer> {
    let automaton = c.language(0)?.automaton(c.budget())?;
    let word = measure::letters_of(&c.word(1, automaton.alphabet())?, automaton.alphabet())?;
    let from = sources(c, &automaton)?;
    Ok(set_of(states::reach(&automaton, &from, &word, c.budget(), &mut Silent)?, &automaton))
}

fn pumping_length(c: &Call) -> Evaluated<Answer> {
    let minimal = c.language(0)?.minimal(c.budget())?;
    let found = pumping::pumping_length(&minimal, c.budget())?;
    let answer = Answer::from(found.length);
    let Some(letters) = found.witness else { return Ok(answer.with("witness", Json::Null)) };
    let word = minimal.alphabet().spell(&letters);
    let reason = format!(
        "{} is in the language, and no part of its first {} can be pumped",
        word.quoted(),
        counted(found.length - 1, "letter")
    );
    Ok(answer.because(reason).with("witness", word.text()))
}

pub(super) const STATES: &[Operation] = &[
    Operation::asks(
        "closure",
        &[N, Q],
        "The ε-closure of a state.",
        "closure(nfa(/a*b/), \"0\")",
        |c| {
            let automaton = c.language(0)?.automaton(c.budget())?;
            let closure = states::closure(&automaton, state(c, 1, &automaton)?, c.budget())?;
            Ok(set_of(closure, &automaton))
        },
    )
    .on_states()
    .known_as("epsilon closure, eclose")
    .traced(|c| {
        let operand = c.operand(0)?;
        let state = state(c, 1, &operand.1.automaton(c.budget())?)?;
        Ok(traces::closure(operand.named(), state, c.budget())?)
    }),
    Operation::asks(
        "reach",
        &[N, W, optional("from", Kind::Text)],
        "The states that a word leads to, from the start or from a given state.",
        "reach(nfa(/a*b/), \"aa\")",
        reach,
    )
    .on_states()
    .known_as("extended transition function, delta hat")
    .traced(|c| {
        let operand = c.operand(0)?;
        let word = c.word(1, operand.1.alphabet())?;
        let from = sources(c, &operand.1.automaton(c.budget())?)?;
        Ok(traces::reach(operand.named(), from, word, c.budget())?)
    }),
    Operation::builds(
        "from_state",
        &[N, Q],
        "The words that lead from a state to a final one.",
        "from_state(minimize(/(a+b)*ab/), \"1\")",
        |c| {
            let automaton = c.language(0)?.automaton(c.budget())?;
            Ok(states::from_state(&automaton, state(c, 1, &automaton)?, c.budget())?.into())
        },
    )
    .on_states()
    .known_as("language of a state, right language")
    .traced(|c| {
        let operand = c.operand(0)?;
        let state = state(c, 1, &operand.1.automaton(c.budget())?)?;
        Ok(traces::from_state(operand.named(), state, c.budget())?)
    }),
    Operation::builds(
        "class_of",
        &[L, W],
        "The Myhill-Nerode class of a word, as a language.",
        "class_of(/(a+b)*ab/, \"ba\")",
        |c| {
            let minimal = states::class_dfa(&c.language(0)?, c.budget())?;
            Ok(states::class_of(&minimal, &c.word(1, minimal.alphabet())?)?.into())
        },
    )
    .known_as("equivalence class")
    .traced(|c| {
        let operand = c.operand(0)?;
        Ok(traces::class_of(operand.named(), c.word(1, operand.1.alphabet())?, c.budget())?)
    }),
    Operation::asks(
        "nerode_classes",
        &[L],
        "Each Myhill-Nerode class as an expression, and a suffix that separates each two.",
        "nerode_classes(/(a+b)*ab/)",
        |c| {
            let minimal = c.language(0)?.minimal(c.budget())?;
            Ok(Value::NerodeClasses(states::nerode_classes(&minimal, c.budget())?.into()).into())
        },
    )
    .known_as("distinguishing suffixes, fooling set")
    .traced(|c| Ok(traces::nerode_classes(c.operand(0)?.named(), c.budget())?)),
    Operation::asks(
        "pumping_length",
        &[L],
        "The least p ≥ 1 for which the pumping lemma holds, and a word for which p - 1 fails.",
        "pumping_length(/aab*/)",
        pumping_length,
    )
    .known_as("minimum pumping constant")
    .traced(|c| Ok(traces::pumping_length(c.operand(0)?.named(), c.budget())?)),
];
