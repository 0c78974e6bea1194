//! State elimination with [`Compact`] labels, for a pattern in the programmer's notation.

use std::collections::BTreeMap;

use super::compact::Compact;
use super::generalised::{Generalised, MoveLabel};
use crate::algorithms::Silent;
use crate::automata::{Automaton, CharSet, StateId};
use crate::budget::{Bounded, Budget, Limit};

/// Python refuses a pattern nested much deeper.
const DEEPEST: usize = 300;

/// The choice between `label` and `option`.
fn with_option(label: &Compact, option: Compact, budget: &Budget) -> Bounded<Compact> {
    let label = if label.is_nothing() { option } else { Compact::choice([label.clone(), option]) };
    budget.spend(64 + 4 * label.cost())?;
    budget.check(Limit::RegexLength, label.cost())?;
    budget.check(Limit::Nesting, label.depth() * Limit::Nesting.standard() as usize / DEEPEST)?;
    Ok(label)
}

impl MoveLabel for Compact {
    type Expression = Self;

    const WEIGHS_GROWTH_ONLY: bool = true;

    fn nothing() -> Self {
        Self::nothing()
    }

    fn length(&self) -> usize {
        self.cost()
    }

    fn expression(&self) -> Self {
        self.clone()
    }

    fn star(looping: &Self) -> Self {
        looping.repeat(0, None)
    }

    fn add_path(&mut self, factors: [Self; 3], budget: &Budget) -> Bounded<()> {
        *self = with_option(self, Self::concat(factors), budget)?;
        Ok(())
    }
}

/// `automaton` is trimmed, and has no move on a long letter.
pub(crate) fn eliminate(automaton: &Automaton, budget: &Budget) -> Bounded<Compact> {
    let mut graph = Generalised::new(automaton.len());
    let [start, end] = graph.ends();
    let mut add = |from, option, to| {
        with_option(&graph.take(from, to), option, budget).map(|label| graph.put(from, to, label))
    };
    for from in automaton.states() {
        let mut sets = BTreeMap::<StateId, Vec<CharSet>>::new();
        for (label, to) in automaton.moves(from) {
            budget.spend(8)?;
            match label.map(|letter| automaton.alphabet().symbol(letter)) {
                Some(symbol) => sets.entry(to).or_default().extend(symbol.set()),
                None => add(from, Compact::empty_word(), to)?,
            }
        }
        for (to, sets) in sets {
            add(from, Compact::set(sets.into_iter().collect()), to)?;
        }
        if automaton.is_start(from) {
            add(start, Compact::empty_word(), from)?;
        }
        if automaton.is_accepting(from) {
            add(from, Compact::empty_word(), end)?;
        }
    }
    graph.remove_lightest_first(automaton.states(), budget, &mut Silent)?;
    Ok(graph.result())
}
