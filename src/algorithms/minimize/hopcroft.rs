//! Hopcroft's refinement, O(m log n) in the listed moves.
//!
//! The sink's block is never a splitter, so implied moves are never looked at. That is sound, as one
//! half of any split may be skipped; and it keeps the bound, as a state leaves that block only once.
//!
//! Source: Hopcroft (1971).

use super::Partition;
use crate::algorithms::Observer;
use crate::automata::{Dfa, Jagged, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// A splitter is taken from the work list, or it splits a block.
#[derive(Clone, Debug)]
pub(crate) enum HopcroftStep {
    /// A block leaves the work list to serve as the splitter. `waiting` has a member of each block
    /// still on the list.
    Splitter { members: Vec<StateId>, waiting: Vec<StateId> },
    /// On `letter`, only `inside` of a block lead into the splitter.
    Split {
        letter: Letter,
        inside: Vec<StateId>,
        outside: Vec<StateId>,
        after: Partition,
        waiting: Vec<StateId>,
    },
}

/// A block is `states[start..end]`; its marked states come first, up to `marked_end`.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
    waiting: bool,
}

/// The partition under refinement, with each block's states side by side, and the work list.
struct Refiner {
    states: Vec<StateId>,
    position: Vec<u32>,
    block_of: Vec<StateId>,
    blocks: Vec<Block>,
    work_list: Vec<StateId>,
    touched: Vec<StateId>,
    sink: Option<StateId>,
}

/// Refines `initial`, which parts final from other states and parts no equivalent ones.
pub(crate) fn refine<O: Observer<HopcroftStep>>(
    dfa: &Dfa,
    initial: &Partition,
    budget: &Budget,
    observer: &mut O,
) -> Bounded<Partition> {
    budget.spend(dfa.len() + dfa.stored())?;
    let moves =
        dfa.states().flat_map(|from| dfa.listed(from).map(move |(a, to)| (to.index(), (a, from))));
    let incoming = Jagged::grouped(dfa.len(), moves);
    let mut refiner = Refiner::new(dfa, initial);
    let mut sources = vec![Vec::new(); dfa.alphabet().len()];
    let mut letters = Vec::new();
    while let Some(splitter) = refiner.work_list.pop() {
        refiner.blocks[splitter].waiting = false;
        observer.see(|| HopcroftStep::Splitter {
            members: refiner.sorted(splitter),
            waiting: refiner.waiting(),
        });
        for &state in refiner.members(splitter) {
            budget.spend(1 + 2 * incoming.row(state.index()).len())?;
            for &(letter, from) in incoming.row(state.index()) {
                if sources[letter].is_empty() {
                    letters.push(letter);
                }
                sources[letter].push(from);
            }
        }
        letters.sort_unstable();
        for letter in letters.drain(..) {
            for state in sources[letter].drain(..) {
                refiner.mark(state);
            }
            while let Some(block) = refiner.touched.pop() {
                let Some(marked) = refiner.split(block) else { continue };
                observer.see(|| HopcroftStep::Split {
                    letter,
                    inside: refiner.sorted(marked),
                    outside: refiner.sorted(block),
                    after: Partition::from_labels(refiner.block_of.clone(), refiner.blocks.len()),
                    waiting: refiner.waiting(),
                });
            }
        }
    }
    Ok(Partition::from_labels(refiner.block_of, refiner.blocks.len()))
}

impl Refiner {
    fn new(dfa: &Dfa, initial: &Partition) -> Self {
        let members = initial.blocks();
        let block_of: Vec<StateId> = dfa.states().map(|state| initial.block(state)).collect();
        let ids = StateId::range(initial.count());
        let largest = || ids.clone().max_by_key(|block| members.row(block.index()).len());
        let skipped = dfa.sink().map(|sink| block_of[sink]).or_else(largest);
        let mut end = 0;
        let block = |id: StateId| {
            let start = end;
            end += members.row(id.index()).len() as u32;
            Block { start, marked_end: start, end, waiting: Some(id) != skipped }
        };
        let blocks: Vec<Block> = ids.clone().map(block).collect();
        let mut position = vec![0; dfa.len()];
        for (at, &state) in (0..).zip(members.items()) {
            position[state] = at;
        }
        let work_list = ids.filter(|&id| blocks[id].waiting).collect();
        Self {
            states: members.items().to_vec(),
            position,
            block_of,
            blocks,
            work_list,
            touched: Vec::new(),
            sink: dfa.sink(),
        }
    }

    fn members(&self, block: StateId) -> &[StateId] {
        &self.states[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    fn sorted(&self, block: StateId) -> Vec<StateId> {
        let mut members = self.members(block).to_vec();
        members.sort_unstable();
        members
    }

    fn waiting(&self) -> Vec<StateId> {
        self.work_list.iter().rev().map(|&block| self.members(block)[0]).collect()
    }

    /// A state has one move on a letter, so it is never marked twice.
    #[inline]
    fn mark(&mut self, state: StateId) {
        let id = self.block_of[state];
        let block = &mut self.blocks[id];
        if block.marked_end == block.start {
            self.touched.push(id);
        }
        let from = self.position[state];
        let to = block.marked_end;
        block.marked_end += 1;
        self.position[self.states[to as usize]] = from;
        self.position[state] = to;
        self.states.swap(from as usize, to as usize);
    }

    /// Makes the marked states a new block, unless they are all of the block.
    fn split(&mut self, id: StateId) -> Option<StateId> {
        let Block { start, marked_end, end, waiting } = self.blocks[id];
        if marked_end == end {
            self.blocks[id].marked_end = start;
            return None;
        }
        let new = StateId::new(self.blocks.len());
        self.blocks[id].start = marked_end;
        self.blocks.push(Block { start, marked_end: start, end: marked_end, waiting: false });
        for &state in &self.states[start as usize..marked_end as usize] {
            self.block_of[state] = new;
        }
        let holds_sink = self.sink.is_some_and(|sink| self.block_of[sink] == id);
        let queued =
            if waiting || holds_sink || marked_end - start <= end - marked_end { new } else { id };
        self.blocks[queued].waiting = true;
        self.work_list.push(queued);
        Some(new)
    }
}
