//! The same words in another form.

use super::rational::list_bound;
use super::{Algorithm, Form, Language, LanguageError, Method, Origin, Plan, measure};
use crate::algorithms::Silent;
use crate::algorithms::expression::{elimination, rij};
use crate::algorithms::forms::{epsilon, tidy};
use crate::algorithms::graph::reach;
use crate::algorithms::minimize::{self, Partition, brzozowski, hopcroft, moore, revuz, table};
use crate::automata::{Automaton, Dfa, Regex, StateNames};
use crate::budget::{Bounded, Budget, Stop};

/// The automaton as it stands, changed by `change`.
fn reshaped(
    language: &Language,
    budget: &Budget,
    change: impl FnOnce(&Automaton, &Budget) -> Bounded<Automaton>,
) -> Bounded<Language> {
    Ok(Language::built_by(change(&language.automaton(budget)?, budget)?, Algorithm::General))
}

pub(crate) fn nfa(language: &Language, budget: &Budget) -> Bounded<Language> {
    reshaped(language, budget, |automaton, _| Ok(automaton.clone()))
}

pub(crate) fn reachable(language: &Language, budget: &Budget) -> Bounded<Language> {
    reshaped(language, budget, tidy::reachable)
}

pub(crate) fn renumber(language: &Language, budget: &Budget) -> Bounded<Language> {
    reshaped(language, budget, tidy::renumber)
}

pub(crate) fn reduce(language: &Language, budget: &Budget) -> Bounded<Language> {
    let alphabet = language.alphabet();
    let nfa = tidy::as_nfa(&Plan::new(budget).operand(language)?, alphabet, budget)?;
    let plain = if nfa.has_empty_moves() {
        epsilon::remove_epsilon(&nfa, budget, &mut Silent)?
    } else {
        nfa
    };
    let useful = tidy::as_nfa(&tidy::trim(&plain.into(), budget)?, alphabet, budget)?;
    Ok(Language::built_by(
        tidy::trim(&minimize::simulation::reduce(&useful, budget)?.into(), budget)?,
        Algorithm::Simulation,
    ))
}

pub(crate) fn trim(language: &Language, budget: &Budget) -> Bounded<Language> {
    reshaped(language, budget, tidy::trim)
}

pub(crate) fn remove_epsilon(language: &Language, budget: &Budget) -> Bounded<Language> {
    reshaped(language, budget, |automaton, budget| match automaton {
        Automaton::Nfa(nfa) => epsilon::remove_epsilon(nfa, budget, &mut Silent).map(Into::into),
        Automaton::Dfa(_) => Ok(automaton.clone()),
    })
}

pub(crate) fn determinize(language: &Language, plan: &Plan) -> Bounded<Language> {
    let dfa = if plan.words_only {
        language.any_complete_dfa(plan.budget)?
    } else {
        language.dfa(plan.budget)?
    };
    Ok(Language::built_by(dfa, Algorithm::Subsets))
}

/// The automaton as it stands, determinised and completed where it needs to be.
pub(crate) fn complete_dfa(language: &Language, budget: &Budget) -> Bounded<Dfa> {
    tidy::complete(&language.dfa(budget)?, budget)
}

pub(crate) fn complete(language: &Language, budget: &Budget) -> Bounded<Language> {
    Ok(Language::built_by(complete_dfa(language, budget)?, Algorithm::General))
}

pub(crate) fn trie(language: &Language, budget: &Budget) -> Result<Language, LanguageError> {
    match language.form() {
        Form::List(..) => Ok(nfa(language, budget)?.bounded_by(list_bound(language))),
        _ => Err(LanguageError::NotAList),
    }
}

/// A complete DFA with no cycle but one trap's, as Revuz's algorithm needs: the trimmed DFA of the
/// language, or of its complement, completed.
pub(crate) fn acyclic_dfa(language: &Language, budget: &Budget) -> Result<Dfa, LanguageError> {
    let dfa = complete_dfa(language, budget)?;
    let trimmed = |dfa: Dfa| complete_dfa(&trim(&Language::from_automaton(dfa), budget)?, budget);
    match (language.form(), measure::extent(language, budget)?) {
        (Form::List(..), _) => Ok(dfa),
        (_, measure::Extent::Finite) => Ok(trimmed(dfa)?),
        (_, measure::Extent::Cofinite) => Ok(trimmed(dfa.flipped())?.flipped()),
        (_, measure::Extent::Neither) => Err(LanguageError::NotAcyclic("method = revuz")),
    }
}

pub(crate) fn minimize(language: &Language, plan: &Plan) -> Result<Language, LanguageError> {
    let budget = plan.budget;
    let given_dfa = matches!(language.form(), Form::Automaton(Automaton::Dfa(_)));
    let by_classes = |dfa: Dfa, classes: &dyn Fn(&Dfa) -> Bounded<Partition>| {
        let partition = classes(&dfa)?;
        // Blocks of subsets that the user never saw would only be noise.
        if given_dfa {
            partition.named_quotient(&dfa, budget)
        } else {
            partition.quotient(&dfa, budget)
        }
    };
    let complete = || complete_dfa(language, budget);
    let minimal = match plan.method {
        Some(Method::Table) => {
            by_classes(complete()?, &|dfa| Ok(table::fill(dfa, budget, &mut Silent)?.partition()))?
        }
        Some(Method::Moore) => {
            by_classes(complete()?, &|dfa| moore::classes(dfa, budget, &mut Silent))?
        }
        Some(Method::Hopcroft | Method::General) => by_classes(complete()?, &|dfa| {
            hopcroft::refine(dfa, &Partition::by_finality(dfa), budget, &mut Silent)
        })?,
        Some(Method::Revuz) => by_classes(acyclic_dfa(language, budget)?, &|dfa| {
            Ok(revuz::classes(dfa, budget, &mut Silent)?.expect("the DFA is acyclic"))
        })?,
        Some(Method::Brzozowski) => {
            brzozowski::minimize(&language.automaton(budget)?, budget, &mut Silent)?
                .with_names(StateNames::default())
        }
        _ if plan.words_only => language.minimal(budget)?,
        _ if given_dfa => by_classes(complete()?, &|dfa| minimize::classes(dfa, budget))?,
        _ => numbered_from_start(&language.minimal(budget)?, budget)?,
    };
    let algorithm = match (language.form(), plan.method) {
        (Form::List(..), None) => Algorithm::SortedWords,
        (_, method) => Algorithm::Minimization(method),
    };
    let origin = Origin::new(algorithm, minimal.len(), list_bound(language));
    Ok(Language::from_minimal(minimal).with_origin(origin))
}

pub(super) fn numbered_from_start(dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
    let order = reach::from_start(&dfa.clone().into(), budget)?;
    Ok(tidy::restrict_dfa(dfa, order, budget)?.with_names(StateNames::default()))
}

/// Enough work to minimise anything whose expression could be read.
const SMALL_WORK: u64 = 2_000_000;

/// The minimal DFA, if it comes cheaply.
fn small_minimal(language: &Language, budget: &Budget) -> Bounded<Option<Automaton>> {
    let minimal = budget.attempt(SMALL_WORK, |budget| language.minimal(budget))?;
    minimal.map(|minimal| Ok(numbered_from_start(&minimal, budget)?.into())).transpose()
}

/// The automaton that `regex` works on: the one given, or for other forms the minimal DFA unless
/// that is larger. R_ij keeps the useless states, as a solution on paper would.
pub(crate) fn regex_operand(language: &Language, plan: &Plan) -> Bounded<Automaton> {
    let minimal = match language.form() {
        Form::Automaton(automaton) if plan.method == Some(Method::Rij) => {
            return Ok(automaton.clone());
        }
        Form::Automaton(_) => None,
        _ => small_minimal(language, plan.budget)?
            .filter(|minimal| minimal.len() <= language.states() + 1),
    };
    tidy::trim(&minimal.map_or_else(|| plan.operand(language), Ok)?, plan.budget)
}

/// Without a method, the shortest of what the automaton and its minimal DFA give.
pub(crate) fn regex(language: &Language, plan: &Plan) -> Bounded<Language> {
    let budget = plan.budget;
    let operand = regex_operand(language, plan)?;
    let mut candidates: Vec<Regex> = Vec::new();
    if plan.method.is_none() {
        if let Form::Regex(given) = language.form() {
            candidates.push(given.clone());
        } else if let Some(minimal) = small_minimal(language, budget)? {
            let minimal = tidy::trim(&minimal, budget)?;
            if minimal.len() < operand.len() {
                candidates.push(elimination::eliminate(&minimal, budget, &mut Silent)?);
            }
        }
    }
    let direct = match plan.method {
        Some(Method::Rij) => rij::rij(&operand, budget, &mut Silent),
        _ if candidates.is_empty() => elimination::eliminate(&operand, budget, &mut Silent),
        _ => elimination::eliminate(&operand, &budget.limited_to(10 * SMALL_WORK), &mut Silent),
    };
    let shortest = match (direct, candidates.pop()) {
        (Ok(direct), Some(other)) if other.length() < direct.length() => other,
        (Err(Stop::Exceeded { .. }), Some(other)) => other,
        (direct, _) => direct?,
    };
    Language::from_regex(shortest, language.alphabet().clone(), budget)
}
