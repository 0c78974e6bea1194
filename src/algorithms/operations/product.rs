//! The product of two complete DFAs over one alphabet, on the reachable pairs.
//!
//! Source: Rabin and Scott (1959).

use std::sync::Arc;

use crate::algorithms::Observer;
use crate::algorithms::explore::{Filled, StateSpace, explore};
use crate::algorithms::forms::alike::Compression;
use crate::algorithms::intern::{Pair, PairInterner};
use crate::automata::{Dfa, Letter, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// Which pairs are final.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Either,
    Both,
    FirstOnly,
    ExactlyOne,
    Second,
}

impl Rule {
    #[inline]
    pub(crate) fn holds(self, first: bool, second: bool) -> bool {
        match self {
            Self::Either => first || second,
            Self::Both => first && second,
            Self::FirstOnly => first && !second,
            Self::ExactlyOne => first != second,
            Self::Second => second,
        }
    }
}

/// The DFA, and the pair that each of its states stands for.
#[derive(Clone)]
pub(crate) struct Product {
    pub dfa: Dfa,
    /// The pair behind each state.
    pub pairs: Arc<Vec<Pair>>,
}

/// Visits, in letter order, the moves of a pair that either side lists. On any other letter both
/// sides go to their sinks.
#[inline]
pub(crate) fn for_each_listed(
    left: &Dfa,
    right: &Dfa,
    (p, q): Pair,
    mut visit: impl FnMut(Letter, Pair),
) {
    let (Some(left_sink), Some(right_sink)) = (left.sink(), right.sink()) else {
        return left
            .alphabet()
            .letters()
            .for_each(|a| visit(a, (left.next(p, a), right.next(q, a))));
    };
    let mut rights = right.listed(q).peekable();
    for (letter, to) in left.listed(p) {
        while let Some((earlier, other)) = rights.next_if(|m| m.0 < letter) {
            visit(earlier, (left_sink, other));
        }
        visit(letter, (to, rights.next_if(|m| m.0 == letter).map_or(right_sink, |m| m.1)));
    }
    rights.for_each(|(letter, other)| visit(letter, (left_sink, other)));
}

/// `[q,r]` for each state.
pub(crate) fn pair_names(
    left: &StateNames,
    right: &StateNames,
    pairs: Arc<Vec<Pair>>,
) -> StateNames {
    StateNames::compound([left, right], move |[left, right], state| {
        format!("[{},{}]", left.get(pairs[state].0), right.get(pairs[state].1))
    })
}

/// The pairs found so far.
struct PairSpace<'a> {
    left: &'a Dfa,
    right: &'a Dfa,
    rule: Rule,
    found: PairInterner,
}

impl StateSpace for PairSpace<'_> {
    fn found(&self) -> usize {
        self.found.pairs.len()
    }

    fn stored(&self) -> usize {
        self.found.pairs.len()
    }

    #[inline]
    fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<(Letter, StateId)>,
        budget: &Budget,
    ) -> Bounded<bool> {
        let pair = self.found.pairs[state];
        for_each_listed(self.left, self.right, pair, |letter, to| {
            row.push((letter, self.found.intern(to)))
        });
        budget.spend(2 * row.len())?;
        Ok(self.rule.holds(self.left.is_accepting(pair.0), self.right.is_accepting(pair.1)))
    }

    fn sink(&mut self) -> StateId {
        let sinks = self.left.sink().zip(self.right.sink());
        self.found.intern(sinks.expect("a move is left out only when both sides have a sink"))
    }
}

pub(crate) fn product<O: Observer<Filled>>(
    left: &Dfa,
    right: &Dfa,
    rule: Rule,
    budget: &Budget,
    observer: &mut O,
) -> Bounded<Product> {
    if !O::LISTENS
        && let Some(fewer) =
            Compression::of(&[&left.clone().into(), &right.clone().into()], budget)?
    {
        let small =
            product(&fewer.dfa(left, budget)?, &fewer.dfa(right, budget)?, rule, budget, observer)?;
        return Ok(Product { dfa: fewer.expanded(&small.dfa, budget)?, ..small });
    }
    let mut space =
        PairSpace { left, right, rule, found: PairInterner::new(left.len(), right.len()) };
    space.found.intern((left.start(), right.start()));
    let dfa = explore(left.alphabet(), &mut space, budget, observer)?;
    let pairs = Arc::new(space.found.pairs);
    Ok(Product {
        dfa: dfa.with_names(pair_names(left.names(), right.names(), pairs.clone())),
        pairs,
    })
}
