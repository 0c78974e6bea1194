//! A division of a DFA's states into blocks, and the DFA on the blocks.

use std::sync::Arc;

use crate::algorithms::forms::tidy::restrict_dfa;
use crate::automata::{Dfa, DfaBuilder, Jagged, Letter, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// Blocks are numbered by their first states, so equal partitions compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Partition {
    block: Arc<Vec<StateId>>,
    count: usize,
}

impl Partition {
    /// States with equal labels share a block. Labels are below `bound`.
    pub(crate) fn from_labels(mut labels: Vec<StateId>, bound: usize) -> Self {
        let mut number = vec![StateId::NONE; bound];
        let mut count = 0;
        for label in &mut labels {
            if number[*label] == StateId::NONE {
                number[*label] = StateId::new(count);
                count += 1;
            }
            *label = number[*label];
        }
        Self::numbered(labels, count)
    }

    /// From `count` blocks that are already numbered by their first states.
    pub(super) fn numbered(block: Vec<StateId>, count: usize) -> Self {
        Self { block: Arc::new(block), count }
    }

    /// Final states apart from the others.
    pub(crate) fn by_finality(dfa: &Dfa) -> Self {
        Self::from_labels(
            dfa.states().map(|state| StateId::new(dfa.is_accepting(state).into())).collect(),
            2,
        )
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn block(&self, state: StateId) -> StateId {
        self.block[state]
    }

    /// The members of each block, in order.
    pub(crate) fn blocks(&self) -> Jagged<StateId> {
        let members = self
            .block
            .iter()
            .enumerate()
            .map(|(state, block)| (block.index(), StateId::new(state)));
        Jagged::grouped(self.count, members)
    }

    /// The first state of each block.
    pub(super) fn leaders(&self) -> Vec<StateId> {
        let mut leaders = Vec::with_capacity(self.count);
        for (state, block) in self.block.iter().enumerate() {
            if block.index() == leaders.len() {
                leaders.push(StateId::new(state));
            }
        }
        leaders
    }

    /// The moves of `state` by block, without those into the sink's block. Two states agree on these
    /// exactly when they agree on all moves.
    #[inline]
    pub(super) fn row<'a>(
        &'a self,
        dfa: &'a Dfa,
        state: StateId,
    ) -> impl Iterator<Item = (Letter, StateId)> + 'a {
        let sink = dfa.sink().map_or(StateId::NONE, |sink| self.block(sink));
        dfa.listed(state).map(|(letter, to)| (letter, self.block(to))).filter(move |m| m.1 != sink)
    }

    /// The DFA on the reachable blocks, numbered breadth first.
    pub(crate) fn quotient(&self, dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
        Ok(self.quotient_in_order(dfa, budget)?.0)
    }

    /// [`Self::quotient`], each state named after its members and in their order.
    pub(crate) fn named_quotient(&self, dfa: &Dfa, budget: &Budget) -> Bounded<Dfa> {
        let (quotient, order) = self.quotient_in_order(dfa, budget)?;
        let mut by_members: Vec<StateId> = quotient.states().collect();
        by_members.sort_unstable_by_key(|&state| order[state]);
        let blocks = self.blocks();
        let names = StateNames::compound([dfa.names()], move |[names], state| {
            match blocks.row(order[state].index()) {
                [only] => names.get(*only),
                members => names.set(members.iter().copied()),
            }
        });
        restrict_dfa(&quotient.with_names(names), by_members, budget)
    }

    fn quotient_in_order(&self, dfa: &Dfa, budget: &Budget) -> Bounded<(Dfa, Vec<StateId>)> {
        let leaders = self.leaders();
        let mut number = vec![StateId::NONE; self.count];
        let mut order = Vec::with_capacity(self.count);
        let mut meet = |block: StateId, order: &mut Vec<StateId>| {
            if number[block] == StateId::NONE {
                number[block] = StateId::new(order.len());
                order.push(block);
            }
            number[block]
        };
        let start = meet(self.block(dfa.start()), &mut order);
        let mut sink = None;
        let mut quotient = DfaBuilder::new(dfa.alphabet());
        while let Some(&block) = order.get(quotient.len()) {
            let mut listed = 0;
            self.row(dfa, leaders[block]).for_each(|(letter, to)| {
                quotient.push(letter, meet(to, &mut order));
                listed += 1;
            });
            if listed < dfa.alphabet().len() {
                sink = dfa.sink().map(|sink| meet(self.block(sink), &mut order));
            }
            quotient.close_row(dfa.is_accepting(leaders[block]));
            budget.spend(listed + 1)?;
        }
        Ok((quotient.finish(start, sink), order))
    }
}
