//! Automaton to expression by solving equations. The unknown of a state is the set of words that it
//! accepts, and X = AX + B has the one solution A*B as long as A lacks ε.
//!
//! Source: Arden (1961).

use std::collections::{BTreeMap, BTreeSet};

use super::{admitted, label_regex, simplify};
use crate::algorithms::Observer;
use crate::algorithms::forms::tidy::for_each_move;
use crate::automata::{Automaton, Regex, StateId};
use crate::budget::{Bounded, Budget};

/// A right side: each unknown with its coefficient in front, and the part with no unknown.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub terms: BTreeMap<StateId, Regex>,
    pub constant: Regex,
}

/// Why an equation is what it is now.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// It is read off the moves of its state.
    Moves,
    /// Its turn has come. The lemma takes away its own unknown, if that has a coefficient.
    Solved { coefficient: Option<Regex> },
    /// The solution for this unknown is put into it.
    Substituted(StateId),
}

#[derive(Clone, Debug)]
pub(crate) struct EquationStep {
    pub state: StateId,
    pub equation: Equation,
    pub reason: Reason,
}

impl Equation {
    /// Adds `factor` times `other`.
    fn add(&mut self, factor: &Regex, other: &Self, budget: &Budget) -> Bounded<()> {
        let add_to = |old: &mut Regex, new: &Regex| {
            let product = simplify::concat(&[factor.clone(), new.clone()]);
            budget.spend(200)?;
            *old = admitted(simplify::union(&[old.clone(), product]), budget)?;
            Bounded::Ok(())
        };
        for (&unknown, coefficient) in &other.terms {
            add_to(self.terms.entry(unknown).or_insert_with(Regex::nothing), coefficient)?;
        }
        add_to(&mut self.constant, &other.constant)
    }

    fn nothing() -> Self {
        Self { terms: BTreeMap::new(), constant: Regex::nothing() }
    }
}

fn equations(automaton: &Automaton, budget: &Budget) -> Bounded<Vec<Equation>> {
    // A term takes some twenty times the room of a move.
    budget.admit(automaton.len(), 20 * (automaton.len() + automaton.stored()))?;
    let mut parallel: BTreeMap<(StateId, StateId), Vec<Regex>> = BTreeMap::new();
    for_each_move(automaton, budget, |m| {
        parallel.entry((m.from, m.to)).or_default().push(label_regex(automaton, m.label))
    })?;
    let mut system = vec![Equation::nothing(); automaton.len()];
    for ((from, to), labels) in parallel {
        system[from].terms.insert(to, admitted(simplify::union(&labels), budget)?);
    }
    for state in automaton.finals() {
        system[state].constant = Regex::epsilon();
    }
    Ok(system)
}

/// `automaton` has no ε-move. Solves for the states of `first` in that order, then for the others
/// from the last to the first, and for the start states at the end.
pub(crate) fn solve<O: Observer<EquationStep>>(
    automaton: &Automaton,
    first: &[StateId],
    budget: &Budget,
    observer: &mut O,
) -> Bounded<Regex> {
    let mut system = equations(automaton, budget)?;
    // By unknown, the equations that hold it.
    let mut users = vec![BTreeSet::new(); automaton.len()];
    for (state, equation) in automaton.states().zip(&system) {
        for &unknown in equation.terms.keys() {
            users[unknown].insert(state);
        }
        observer.see(|| EquationStep { state, equation: equation.clone(), reason: Reason::Moves });
    }
    let inner = automaton.states().rev().filter(|&state| !automaton.is_start(state));
    let mut is_solved = vec![false; automaton.len()];
    for state in first.iter().copied().chain(inner).chain(automaton.starts().into_iter().rev()) {
        if std::mem::replace(&mut is_solved[state], true) {
            continue;
        }
        let mut solution = std::mem::replace(&mut system[state], Equation::nothing());
        let coefficient = solution.terms.remove(&state);
        if let Some(coefficient) = &coefficient {
            let rest = std::mem::replace(&mut solution, Equation::nothing());
            solution.add(&simplify::star(coefficient), &rest, budget)?;
        }
        let reason = Reason::Solved { coefficient };
        observer.see(|| EquationStep { state, equation: solution.clone(), reason });
        for user in std::mem::take(&mut users[state]) {
            // A solved equation has been emptied, unless it is a start state's.
            let Some(factor) = system[user].terms.remove(&state) else { continue };
            system[user].add(&factor, &solution, budget)?;
            for &unknown in solution.terms.keys() {
                users[unknown].insert(user);
            }
            observer.see(|| EquationStep {
                state: user,
                equation: system[user].clone(),
                reason: Reason::Substituted(state),
            });
        }
        if automaton.is_start(state) {
            system[state] = solution;
        }
    }
    let starts = automaton.starts().into_iter();
    let solutions: Vec<Regex> = starts.map(|start| system[start].constant.clone()).collect();
    admitted(simplify::union(&solutions), budget)
}
