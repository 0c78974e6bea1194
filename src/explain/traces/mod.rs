//! One file for each family of traces. Each runs the real algorithm under a recorder.
//!
//! The [`Plan`](crate::language::Plan) that they take has a budget made by `for_trace`.

mod chains;
mod cycle;
mod elimination;
mod forms;
mod lists;
mod minimize;
mod morphism;
mod pairs;
mod product;
mod quotient;
mod rational;
mod refinement;
mod rij;
mod run;
mod search;
mod subsets;

pub(crate) use cycle::finiteness;
pub(crate) use forms::{nfa, remove_epsilon, trie};
pub(crate) use minimize::minimize;
pub(crate) use morphism::{image, inverse_image};
pub(crate) use pairs::PairFilling;
pub(crate) use product::{boolean, compare, complement, law};
pub(crate) use quotient::quotient;
pub(crate) use rational::{concat, plus, reverse, star};
pub(crate) use run::{accepts, pump};
pub(crate) use search::{is_empty, is_universal};
pub(crate) use subsets::{SubsetRun, determinize};

use super::trace::readable;
use super::{Named, Trace};
use crate::automata::{Automaton, Letter, StateId};
use crate::budget::Bounded;
use crate::language::Form;
use crate::language::{Language, LanguageError, Method, Plan, convert};
use crate::text::counted;

pub(crate) type Traced = Result<Trace, LanguageError>;

pub(crate) fn regex(operand: Named, plan: &Plan) -> Traced {
    let automaton = readable(convert::regex_operand(operand.language, plan)?)?;
    match plan.method {
        Some(Method::Rij) => rij::trace(operand, automaton, plan),
        _ => elimination::trace(operand, automaton, plan),
    }
}

/// The automaton with which `operand` enters a construction.
fn operand_automaton(operand: Named, plan: &Plan) -> Bounded<Automaton> {
    readable(plan.operand(operand.language)?)
}

/// Where one move on `letter` leads from `states`, in order and before any ε-closure.
fn moved_to(automaton: &Automaton, states: &[StateId], letter: Option<Letter>) -> Vec<StateId> {
    let targets = states.iter().flat_map(|&state| automaton.targets(state, letter));
    let mut targets: Vec<StateId> = targets.collect();
    targets.sort_unstable();
    targets.dedup();
    targets
}

/// `an NFA with 3 states`, or `a list`.
fn shape(language: &Language) -> String {
    let states = counted(language.states(), "state");
    match language.form() {
        Form::List(..) => "a list".into(),
        Form::Regex(_) => format!("an expression whose NFA has {states}"),
        Form::Automaton(Automaton::Dfa(_)) => format!("a DFA with {states}"),
        Form::Automaton(nfa) => format!("an {} with {states}", nfa.kind()),
    }
}

/// The opening of the last caption of a question's trace.
fn answer(holds: bool) -> String {
    format!("Answer: {holds}.")
}
