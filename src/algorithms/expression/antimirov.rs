//! Expression to NFA by partial derivatives: where a derivative would be a union, each of its
//! options is a state. It has no ε-move, and at most one state more than the expression has
//! letters once its repeats are written out.
//!
//! Source: Antimirov (1996).

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::derivative::{Term, terms};
use super::similar::{ExpressionStates, product};
use super::{admitted, letters_of};
use crate::algorithms::Observer;
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::automata::{Alphabet, Nfa, Regex, RegexKind, StateId};
use crate::budget::{Bounded, Budget};

/// A state has its moves.
#[derive(Clone, Debug)]
pub(crate) struct LinearFormStep {
    /// Each letter or class that can come first, with the state for what is left after it.
    pub form: Vec<(Regex, StateId)>,
    /// The states known by now.
    pub found: usize,
}

/// Terms whose heads are letters or classes, and whose union is `regex` without ε.
fn linear_form(regex: &Regex, budget: &Budget) -> Bounded<Vec<Term>> {
    if matches!(regex.kind(), RegexKind::Letter(_) | RegexKind::Class(_)) {
        return Ok(vec![Term { head: regex.clone(), rest: Regex::epsilon() }]);
    }
    let mut form = Vec::new();
    for outer in terms(regex, budget)? {
        for inner in linear_form(&outer.head, budget)? {
            let rest = admitted(product([&inner.rest, &outer.rest]), budget)?;
            if !rest.is_nothing() {
                form.push(Term { head: inner.head, rest });
            }
        }
    }
    Ok(form)
}

/// The NFA, and the expression of each state. The observer sees the states in order.
pub(crate) fn antimirov(
    regex: &Regex,
    alphabet: &Alphabet,
    budget: &Budget,
    observer: &mut impl Observer<LinearFormStep>,
) -> Bounded<(Nfa, Arc<[Regex]>)> {
    let mut states = ExpressionStates::default();
    let start = states.state_of(regex, budget)?;
    let nfa = explore_nfa(alphabet, [start], budget, |from, moves| {
        let expression = states.expression(from);
        let mut seen = FxHashSet::default();
        let mut form = Vec::new();
        for Term { head, rest } in linear_form(&expression, budget)? {
            let to = states.state_of(&rest, budget)?;
            if seen.insert((head.clone(), to)) {
                moves.extend(letters_of(&head, alphabet).into_iter().map(|a| (Some(a), to)));
                form.push((head, to));
            }
            budget.admit(states.len(), states.stored().saturating_add(2 * moves.len()))?;
        }
        let (found, stored) = (states.len(), states.stored());
        observer.see(|| LinearFormStep { form, found });
        Bounded::Ok(Expanded { is_final: expression.is_nullable(), found, stored })
    })?;
    let (expressions, names) = states.finish();
    Ok((nfa.with_names(names), expressions))
}
