//! A language's syntactic monoid, with Green's relations.

use std::collections::VecDeque;
use std::ops::Deref;

use rustc_hash::FxHashSet;

use super::{Language, LanguageError, Plan, Side, convert};
use crate::algorithms::algebra::green::{Green, Relation};
use crate::algorithms::algebra::monoid::{Monoid, Product};
use crate::algorithms::{Observer, Silent};
use crate::automata::{ClassId, Dfa, ElementId};
use crate::budget::{Bounded, Budget};

/// The transition monoid of the minimal DFA, with all that its views need at once.
#[derive(Debug)]
pub(crate) struct SyntacticMonoid {
    monoid: Monoid,
    green: Green,
    /// By H-class. One holds an idempotent only if it is a group, and then just one.
    idempotents: Vec<Option<ElementId>>,
}

impl Deref for SyntacticMonoid {
    type Target = Monoid;

    fn deref(&self) -> &Monoid {
        &self.monoid
    }
}

/// The minimal DFA, with the names under which `minimize` shows its states.
pub(crate) fn minimal_dfa(language: &Language, plan: &Plan) -> Result<Dfa, LanguageError> {
    let dfa = convert::minimize(language, plan)?.dfa(plan.budget)?;
    let names = dfa.names().legible(dfa.len());
    Ok(dfa.with_names(names))
}

impl SyntacticMonoid {
    pub(crate) fn of(language: &Language, plan: &Plan) -> Result<Self, LanguageError> {
        Ok(Self::of_minimal(&minimal_dfa(language, plan)?, plan.budget, &mut Silent)?)
    }

    pub(crate) fn of_minimal(
        minimal: &Dfa,
        budget: &Budget,
        observer: &mut impl Observer<Product>,
    ) -> Bounded<Self> {
        let monoid = Monoid::of(minimal, budget, observer)?;
        let green = Green::of(&monoid, budget)?;
        let mut idempotents = vec![None; green.count(Relation::H)];
        for element in monoid.idempotents() {
            idempotents[green.class(Relation::H, element)] = Some(element);
        }
        Ok(Self { monoid, green, idempotents })
    }

    pub(crate) fn green(&self) -> &Green {
        &self.green
    }

    pub(crate) fn idempotent_in(&self, h_class: ClassId) -> Option<ElementId> {
        self.idempotents[h_class]
    }

    pub(crate) fn idempotent_count(&self) -> usize {
        self.idempotents.iter().flatten().count()
    }

    /// The element that every product with it equals, if there is one.
    pub(crate) fn zero(&self) -> Option<ElementId> {
        let least = self.green.boxes().last().filter(|least| least.rows * least.columns == 1)?;
        if let [zero] = self.green.members(least.cell(0, 0)) { Some(*zero) } else { None }
    }

    /// An element that turns `from` into `to` when it is written on that side, if a search short
    /// enough for a key press finds one. The two are in one R-class, or for the left one L-class.
    pub(crate) fn factor(&self, from: ElementId, to: ElementId, side: Side) -> Option<ElementId> {
        const TRIED_PRODUCTS: usize = 20_000;
        let relation = if side == Side::Right { Relation::R } else { Relation::L };
        let times = |element, letter| match side {
            Side::Right => self.right(element, letter),
            Side::Left => self.left(letter, element),
        };
        let class = self.green.class(relation, from);
        let mut met = FxHashSet::from_iter([from]);
        let mut queue = VecDeque::from([(from, Monoid::IDENTITY)]);
        for _ in 0..=TRIED_PRODUCTS / self.generators().len().max(1) {
            let (element, factor) = queue.pop_front()?;
            if element == to {
                return Some(factor);
            }
            for &letter in self.generators() {
                let next = times(element, letter);
                if self.green.class(relation, next) == class && met.insert(next) {
                    queue.push_back((next, times(factor, letter)));
                }
            }
        }
        None
    }
}
