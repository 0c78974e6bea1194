//! One file for each family of traces. Each runs the real algorithm under a recorder.
//!
//! The [`Plan`](crate::language::Plan) that they take has a budget made by `for_trace`.

mod arden;
mod brzozowski;
mod chains;
mod classes;
mod closures;
mod comparison;
mod construction;
mod cycle;
mod derivatives;
mod elimination;
mod forms;
mod glushkov;
mod grammar;
mod lists;
mod minimize;
mod monoid;
mod morphism;
mod nerode_table;
mod pairs;
mod product;
mod quotient;
mod rational;
mod refinement;
mod rewriting;
mod rij;
mod run;
mod search;
mod states;
mod subsets;
mod transduction;

pub(crate) use classes::{class_of, nerode_classes, pumping_length};
pub(crate) use closures::{half, substitute};
pub(crate) use comparison::{compare, law};
pub(crate) use construction::{Construction, construction};
pub(crate) use cycle::finiteness;
pub(crate) use derivatives::{antimirov, derivative, dfa_of_derivatives};
pub(crate) use elimination::Elimination;
pub(crate) use forms::{ClosureRun, nfa, remove_epsilon, trie};
pub(crate) use glushkov::glushkov;
pub(crate) use grammar::{derivation, grammar};
pub(crate) use minimize::minimize;
pub(crate) use monoid::monoid;
pub(crate) use morphism::{image, inverse_image};
pub(crate) use nerode_table::classes;
pub(crate) use pairs::PairFilling;
pub(crate) use product::{boolean, complement};
pub(crate) use quotient::quotient;
pub(crate) use rational::{concat, epsilon_union, plus, reverse, star};
pub(crate) use rewriting::{image_expression, reverse_expression};
pub(crate) use run::{WordRun, WordRuns, accepts, pump};
pub(crate) use search::{is_empty, is_universal};
pub(crate) use states::{closure, from_state, reach};
pub(crate) use subsets::{SubsetRun, determinize};
pub(crate) use transduction::transduction;

use super::trace::readable;
use super::{Named, Trace, prose};
use crate::automata::{Automaton, Letter, Move, StateId};
use crate::budget::Bounded;
use crate::language::Form;
use crate::language::{Language, LanguageError, Method, Plan, convert, expression};
use crate::text::counted;

pub(crate) type Traced = Result<Trace, LanguageError>;

/// `order` has the states that go first, if any were named.
pub(crate) fn regex(operand: Named, order: Option<&[StateId]>, plan: &Plan) -> Traced {
    if plan.method == Some(Method::Rij) {
        let automaton = readable(convert::regex_operand(operand.language, plan)?)?;
        return rij::trace(operand, automaton, plan);
    }
    let (automaton, first) = expression::ordered_operand(operand.language, order, plan)?;
    match plan.method {
        Some(Method::Arden) => arden::trace(operand, readable(automaton)?, &first, plan),
        _ => elimination::trace(operand, readable(automaton)?, &first, plan),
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
        Form::Unbuilt(own) => super::describe::unbuilt(own),
        Form::Regex(_) => format!("an expression whose NFA has {states}"),
        Form::Automaton(Automaton::Dfa(_)) => format!("a DFA with {states}"),
        Form::Automaton(nfa) => format!("an {} with {states}", nfa.kind()),
    }
}

/// The opening of the last caption of a question's trace.
fn answer(holds: bool) -> String {
    format!("Answer: {holds}.")
}

/// `On a, p goes to q`.
fn going(automaton: &Automaton, Move { from, label, to }: Move) -> String {
    let [from, to] = [from, to].map(|state| automaton.name(state));
    format!("On {}, {from} goes to {to}", automaton.alphabet().shown(label))
}

/// `final` or `not final`.
fn finality(automaton: &Automaton, state: StateId) -> &'static str {
    prose::either(automaton.is_accepting(state), "final", "not final")
}

/// Where the automaton of [`operand_automaton`] comes from, as a sentence with a space after it;
/// nothing if the operand is that automaton.
fn automaton_origin(operand: Named) -> String {
    let title = operand.title();
    match operand.language.form() {
        Form::Regex(_) => format!("Take the ε-NFA of {title}. "),
        Form::List(..) => format!("Take the DFA of the list {title}. "),
        Form::Automaton(_) if operand.language.grammar().is_some() => {
            format!("Take the automaton of the grammar {title}. ")
        }
        Form::Automaton(_) | Form::Unbuilt(_) => String::new(),
    }
}

/// Where the complete DFA of `states` states comes from that [`Plan::operand_dfa`] gives.
fn dfa_origin(operand: Named, states: usize) -> String {
    let title = operand.title();
    let size = counted(states, "state");
    match operand.language.form() {
        Form::Unbuilt(_) => format!("Take the minimal DFA of {title}, with {size}."),
        Form::Regex(_) => {
            format!("{title} is an expression, so take its minimal DFA, with {size}.")
        }
        Form::List(..) if states < operand.language.states() => {
            format!("{title} is a long list, so take its minimal DFA, with {size}.")
        }
        Form::List(..) => {
            format!(
                "{title} is a list, so take its tree of prefixes as a complete DFA, with \
                 {size}."
            )
        }
        Form::Automaton(Automaton::Dfa(given)) if given.len() == states => {
            format!("The automaton {title} is a complete DFA with {size}.")
        }
        Form::Automaton(Automaton::Dfa(_)) => {
            format!("{title} lacks some moves, so a new state, the sink, takes them.")
        }
        Form::Automaton(nfa) => {
            format!("{title} is an {}, so determinise it, to {size}.", nfa.kind())
        }
    }
}
