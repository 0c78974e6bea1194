//! The operations on grammars, on single states, and on the classes of a language.

use super::parameters::*;
use super::{Operation, rows};
use crate::automata::Word;
use crate::syntax::Span;
use serde_json::Value as Json;

use crate::algorithms::Silent;
use crate::algorithms::questions::pumping;
use crate::automata::{Automaton, Linearity, StateId};
use crate::explain::traces;
use crate::language::{Language, grammar, measure, states};
use crate::text::counted;
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, EvalFault, Value};

const Q: Typed<(String, Span)> = state_name("q");
const SIDE: Optional<Linearity> = Optional(Typed::new("side", Kind::Choice, |own| {
    own.choice(&[Linearity::Right, Linearity::Left])
}));

fn derivation(c: &Call, (language, word): (Operand, Word)) -> Evaluated<Answer> {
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

pub(super) fn grammars() -> Vec<Operation> {
    rows![
        Operation::builds(
            "grammar",
            (L, SIDE),
            "A right-linear grammar for L; with side = left, a left-linear one.",
            "grammar(/(a+b)*ab/)",
            |c, (language, side)| {
                let grammar =
                    grammar::grammar(&language, side.unwrap_or(Linearity::Right), c.budget())?;
                Ok(Language::from_grammar(grammar, c.budget())?.into())
            },
        )
        .on_states()
        .printed_bare()
        .result_named("G")
        .known_as("regular grammar, productions, automaton to grammar")
        .traced(|c, (language, side)| Ok(traces::grammar(
            language.named(),
            side.unwrap_or(Linearity::Right),
            c.budget()
        )?)),
        Operation::asks(
            "derivation",
            (language("G"), W),
            "A shortest derivation of a word in the grammar G, or else in grammar(G).",
            "derivation(/(a+b)*ab/, \"aab\")",
            derivation,
        )
        .on_states()
        .known_as("parse, derive a word")
        .traced(|c, (language, word)| {
            Ok(traces::derivation(language.named(), word, c.budget())?)
        }),
    ]
}

/// The state of this name: its own, or the short one on the screen.
pub(super) fn state(
    c: &Call,
    (name, span): &(String, Span),
    automaton: &Automaton,
) -> Evaluated<StateId> {
    /// A refusal names some of the states, unless there are more than this.
    const LISTED: usize = 1_000;
    for names in [automaton.names().clone(), automaton.names().legible(automaton.len())] {
        for state in automaton.states() {
            let own = names.get(state);
            c.budget().spend(8 + own.len())?;
            if own == *name {
                return Ok(state);
            }
        }
    }
    let known = automaton.states().map(|state| automaton.name(state));
    let fault = match automaton.len() {
        ..=LISTED => EvalFault::not_among("state", name, known),
        _ => EvalFault::Unknown { what: "state", name: name.clone(), advice: None },
    };
    Err(fault.at(span))
}

/// The state that `from` names, or else the start states.
fn sources(
    c: &Call,
    from: Option<(String, Span)>,
    automaton: &Automaton,
) -> Evaluated<Vec<StateId>> {
    from.map_or_else(|| Ok(automaton.starts()), |name| Ok(vec![state(c, &name, automaton)?]))
}

fn set_of(mut states: Vec<StateId>, automaton: &Automaton) -> Answer {
    states.sort_unstable();
    Value::Block(states.into_iter().map(|state| automaton.name(state)).collect()).into()
}

fn reach(
    c: &Call,
    (language, word, from): (Operand, Word, Option<(String, Span)>),
) -> Evaluated<Answer> {
    let automaton = language.automaton(c.budget())?;
    let word = measure::letters_of(&word, automaton.alphabet())?;
    let from = sources(c, from, &automaton)?;
    Ok(set_of(states::reach(&automaton, &from, &word, c.budget(), &mut Silent)?, &automaton))
}

fn pumping_length(c: &Call, language: Operand) -> Evaluated<Answer> {
    let minimal = language.minimal(c.budget())?;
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

pub(super) fn on_states() -> Vec<Operation> {
    rows![
        Operation::asks(
            "closure",
            (N, Q),
            "The ε-closure of a state.",
            "closure(nfa(/a*b/), \"0\")",
            |c, (language, name)| {
                let automaton = language.automaton(c.budget())?;
                let closure =
                    states::closure(&automaton, state(c, &name, &automaton)?, c.budget())?;
                Ok(set_of(closure, &automaton))
            },
        )
        .on_states()
        .known_as("epsilon closure, eclose")
        .traced(|c, (language, name)| {
            let state = state(c, &name, &language.automaton(c.budget())?)?;
            Ok(traces::closure(language.named(), state, c.budget())?)
        }),
        Operation::asks(
            "reach",
            (N, W, Optional(state_name("from"))),
            "The states that a word leads to, from the start or from a given state.",
            "reach(nfa(/a*b/), \"aa\")",
            reach,
        )
        .on_states()
        .known_as("extended transition function, delta hat")
        .traced(|c, (language, word, name)| {
            let from = sources(c, name, &language.automaton(c.budget())?)?;
            Ok(traces::reach(language.named(), from, word, c.budget())?)
        }),
        Operation::builds(
            "from_state",
            (N, Q),
            "The words that lead from a state to a final one.",
            "from_state(minimize(/(a+b)*ab/), \"1\")",
            |c, (language, name)| {
                let automaton = language.automaton(c.budget())?;
                Ok(states::from_state(&automaton, state(c, &name, &automaton)?, c.budget())?.into())
            },
        )
        .on_states()
        .known_as("language of a state, right language")
        .traced(|c, (language, name)| {
            let state = state(c, &name, &language.automaton(c.budget())?)?;
            Ok(traces::from_state(language.named(), state, c.budget())?)
        }),
        Operation::builds(
            "class_of",
            (L, W),
            "The Myhill-Nerode class of a word, as a language.",
            "class_of(/(a+b)*ab/, \"ba\")",
            |c, (language, word)| {
                let minimal = states::class_dfa(&language, c.budget())?;
                Ok(states::class_of(&minimal, &word)?.into())
            },
        )
        .known_as("equivalence class")
        .traced(|c, (language, word)| {
            Ok(traces::class_of(language.named(), word, c.budget())?)
        }),
        Operation::asks(
            "nerode_classes",
            L,
            "Each Myhill-Nerode class as an expression, and a distinguishing suffix for each pair \
             of classes.",
            "nerode_classes(/(a+b)*ab/)",
            |c, language| {
                let minimal = language.minimal(c.budget())?;
                Ok(Value::NerodeClasses(states::nerode_classes(&minimal, c.budget())?.into())
                    .into())
            },
        )
        .known_as("distinguishing suffixes, fooling set")
        .traced(|c, language| Ok(traces::nerode_classes(language.named(), c.budget())?)),
        Operation::asks(
            "pumping_length",
            L,
            "The least p ≥ 1 for which the pumping lemma holds, and a word for which p - 1 fails.",
            "pumping_length(/aab*/)",
            pumping_length,
        )
        .known_as("minimum pumping constant")
        .traced(|c, language| Ok(traces::pumping_length(language.named(), c.budget())?)),
    ]
}
