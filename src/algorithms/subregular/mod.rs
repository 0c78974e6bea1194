//! Classes of regular languages, each decided on the complete minimal DFA.
//!
//! Costs are for n states and k letters that behave differently.

mod counters;
mod definite;
mod letters;
mod local;
mod machine;
mod pair_loops;
mod piecewise;
#[cfg(test)]
mod tests;
mod threshold;
mod witness;

use std::cell::OnceCell;

use definite::Memory;
use local::CyclicPairs;
use machine::Machine;
use pair_loops::PairLoop;
pub(crate) use witness::{Contrast, Counter, FamilyPart, written_out};

use crate::automata::Dfa;
use crate::budget::{Bounded, Budget};

/// The work that may go into a width or a short cut, which a verdict can do without.
const SPARE_WORK: u64 = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    StarFree,
    LocallyThresholdTestable,
    LocallyTestable,
    StrictlyLocal,
    Definite,
    PiecewiseTestable,
    StrictlyPiecewise,
    Commutative,
    Group,
}

impl Class {
    /// Each is followed by those that lie within it.
    pub(crate) const ALL: [Self; 9] = [
        Self::StarFree,
        Self::LocallyThresholdTestable,
        Self::LocallyTestable,
        Self::StrictlyLocal,
        Self::Definite,
        Self::PiecewiseTestable,
        Self::StrictlyPiecewise,
        Self::Commutative,
        Self::Group,
    ];

    /// The least other class that includes this one.
    pub(crate) fn parent(self) -> Option<Self> {
        match self {
            Self::StarFree | Self::Commutative | Self::Group => None,
            Self::LocallyThresholdTestable | Self::PiecewiseTestable => Some(Self::StarFree),
            Self::LocallyTestable => Some(Self::LocallyThresholdTestable),
            Self::StrictlyLocal => Some(Self::LocallyTestable),
            Self::Definite => Some(Self::StrictlyLocal),
            Self::StrictlyPiecewise => Some(Self::PiecewiseTestable),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    /// With the least width, where the class has one and it is cheap to find.
    Member { width: Option<usize> },
    /// Not star-free.
    Counts(Counter),
    /// Outside any other class.
    Separates(Contrast),
}

impl Verdict {
    const MEMBER: Self = Self::Member { width: None };

    fn unless(contrast: Option<Contrast>) -> Self {
        contrast.map_or(Self::MEMBER, Self::Separates)
    }

    pub(crate) fn holds(&self) -> bool {
        matches!(self, Self::Member { .. })
    }
}

/// Decides the classes of one language, and keeps what several of the tests need.
pub(crate) struct Classifier {
    machine: Machine,
    is_plainly_definite: OnceCell<Bounded<bool>>,
    twins: OnceCell<Bounded<Option<PairLoop>>>,
    cyclic_pairs: OnceCell<Bounded<CyclicPairs>>,
    order_matters: OnceCell<Bounded<Option<Contrast>>>,
}

/// A refusal is kept too, since it would take as long to come again.
fn kept<T>(cell: &OnceCell<Bounded<T>>, find: impl FnOnce() -> Bounded<T>) -> Bounded<&T> {
    cell.get_or_init(find).as_ref().map_err(|&stop| stop)
}

impl Classifier {
    /// `minimal` is complete and minimal.
    pub(crate) fn new(minimal: Dfa, budget: &Budget) -> Bounded<Self> {
        Ok(Self {
            machine: Machine::new(minimal, budget)?,
            is_plainly_definite: OnceCell::new(),
            twins: OnceCell::new(),
            cyclic_pairs: OnceCell::new(),
            order_matters: OnceCell::new(),
        })
    }

    pub(crate) fn decide(&self, class: Class, budget: &Budget) -> Bounded<Verdict> {
        let machine = &self.machine;
        Ok(match class {
            Class::StarFree => self.counter(budget)?.map_or(Verdict::MEMBER, Verdict::Counts),
            Class::LocallyThresholdTestable => Verdict::unless(self.against_counts(budget)?),
            Class::LocallyTestable => Verdict::unless(self.against_factors(budget)?),
            Class::StrictlyLocal => definite::strictly_local(machine, budget)?,
            Class::Definite => definite::definite(machine, budget)?,
            Class::PiecewiseTestable => Verdict::unless(piecewise::testable(machine, budget)?),
            Class::StrictlyPiecewise => piecewise::strictly(machine, budget)?,
            Class::Commutative => Verdict::unless(letters::commute(machine, budget)?),
            Class::Group => Verdict::unless(letters::permute(machine, budget)?),
        })
    }

    /// A definite language lies in the three classes below, and that test needs no pairs of states.
    fn is_plainly_definite(&self, budget: &Budget) -> Bounded<bool> {
        let find = || {
            let memory = budget.attempt(SPARE_WORK, |spare| Memory::of(&self.machine, spare))?;
            Ok(matches!(memory, Some(Memory::Bounded(_))))
        };
        kept(&self.is_plainly_definite, find).copied()
    }

    fn twins(&self, budget: &Budget) -> Bounded<Option<&PairLoop>> {
        kept(&self.twins, || local::twins(&self.machine, budget)).map(Option::as_ref)
    }

    fn cyclic_pairs(&self, budget: &Budget) -> Bounded<&CyclicPairs> {
        kept(&self.cyclic_pairs, || CyclicPairs::of(&self.machine, budget))
    }

    fn order_matters(&self, budget: &Budget) -> Bounded<Option<Contrast>> {
        let find = || local::order_matters(&self.machine, self.cyclic_pairs(budget)?, budget);
        kept(&self.order_matters, find).cloned()
    }

    /// The question is PSPACE-complete (Cho and Huynh, 1991), so the monoid is the last resort.
    fn counter(&self, budget: &Budget) -> Bounded<Option<Counter>> {
        if self.is_plainly_definite(budget)? {
            return Ok(None);
        }
        let short = budget.attempt(SPARE_WORK, |spare| counters::short(&self.machine, spare))?;
        if let Some(counter) = short.flatten() {
            return Ok(Some(counter));
        }
        // A power of a counter's word would loop at all the states of its cycle.
        if self.twins(budget)?.is_none() {
            return Ok(None);
        }
        counters::in_monoid(&self.machine, budget)
    }

    /// Words that show the language not to be locally testable.
    fn against_factors(&self, budget: &Budget) -> Bounded<Option<Contrast>> {
        if self.is_plainly_definite(budget)? {
            return Ok(None);
        }
        if let Some(twins) = self.twins(budget)? {
            return local::one_more_crossing(&self.machine, twins, budget).map(Some);
        }
        match self.order_matters(budget)? {
            None => local::repetition_matters(&self.machine, self.cyclic_pairs(budget)?, budget),
            found => Ok(found),
        }
    }

    /// Words that show the language not to be locally threshold testable.
    fn against_counts(&self, budget: &Budget) -> Bounded<Option<Contrast>> {
        let machine = &self.machine;
        if self.is_plainly_definite(budget)? {
            return Ok(None);
        }
        if let Some(twins) = self.twins(budget)? {
            return threshold::one_more_crossing(machine, twins, budget).map(Some);
        }
        if let Some(contrast) = self.order_matters(budget)? {
            return Ok(Some(contrast));
        }
        let pairs = self.cyclic_pairs(budget)?;
        if local::repetition_matters(machine, pairs, budget)?.is_none() {
            return Ok(None);
        }
        // The test on states is polynomial, but of so high a degree that a small monoid is quicker.
        match budget.attempt(4 * SPARE_WORK, |spare| threshold::in_monoid(machine, spare))? {
            Some(found) => Ok(found),
            None => threshold::on_states(machine, pairs, budget),
        }
    }
}
