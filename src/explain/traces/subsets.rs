//! The subset construction.

use std::sync::Arc;

use super::{Traced, automaton_origin, moved_to, operand_automaton};
use crate::algorithms::Recorder;
use crate::algorithms::explore::Filled;
use crate::algorithms::forms::subsets::{self, Members};
use crate::automata::{Automaton, Letter, Nfa, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::growth::Growth;
use crate::explain::trace::{MEMBER_CELLS, NAME_CELLS, shortened, shortened_dfa};
use crate::explain::{Exercise, Frame, Ink, Named, Scene, Trace, prose};
use crate::language::{Language, Plan};
use crate::text::counted;

/// A recorded subset construction.
pub(crate) struct SubsetRun {
    pub title: String,
    pub nfa: Automaton,
    pub growth: Growth,
    pub members: Members,
}

impl SubsetRun {
    /// Subsets wider than `cells` get short names.
    pub(super) fn record(
        title: String,
        nfa: &Nfa,
        cells: usize,
        budget: &Budget,
    ) -> Bounded<Arc<Self>> {
        let (built, filled) = Recorder::record(|steps| subsets::determinize(nfa, budget, steps))?;
        let growth = Growth::new(shortened_dfa(built.dfa, cells, None), filled);
        Ok(Arc::new(Self { title, nfa: nfa.clone().into(), growth, members: built.members }))
    }

    pub(crate) fn set(&self, states: &[StateId]) -> String {
        prose::set(self.nfa.names(), states)
    }

    /// The NFA with the members of `subset` and their moves on `letter` lit.
    fn scene(&self, subset: StateId, letter: Letter) -> Scene<'_> {
        let members = (self.members)(subset);
        Scene::new(&self.nfa).states(members.iter().copied(), Ink::Current).moves_from(
            &members,
            Some(letter),
            Ink::Current,
        )
    }

    /// Why the subset is final, if it is.
    fn finality(&self, subset: StateId) -> String {
        let held = (self.members)(subset).into_iter().find(|&state| self.nfa.is_accepting(state));
        held.map_or(String::new(), |state| {
            format!(" It contains the final state {}, so it is final.", self.nfa.name(state))
        })
    }

    /// `lead` says why the NFA is determinised.
    pub(super) fn start(&self, lead: &str) -> Frame<'_> {
        let first = StateId::new(0);
        let starts = self.nfa.starts();
        let members = (self.members)(first);
        let origin = if members.len() > starts.len() {
            format!(
                "the ε-closure of {}, which is all that ε-moves reach from there",
                self.set(&starts)
            )
        } else {
            "that of the start states".into()
        };
        Frame::new(format!(
            "{lead} The first set is {origin}: {}.{}",
            self.growth.defined(first),
            self.finality(first)
        ))
        .input(&self.title, Scene::new(&self.nfa).states(members, Ink::Current))
        .work("", self.growth.scene(0))
    }

    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let targets = (self.members)(to);
        let moved = moved_to(&self.nfa, &(self.members)(from), Some(letter));
        let on = self.nfa.alphabet().shown(Some(letter));
        let source = self.growth.defined(from);
        let mut caption = if moved.is_empty() {
            format!("No state of {source} has a move on {on}, which leaves the empty set ∅")
        } else {
            format!("On {on}, the states of {source} move to {}", self.set(&moved))
        };
        if targets.len() > moved.len() {
            caption += &format!(", whose ε-closure is {}", self.set(&targets));
        }
        caption += &format!(". {}", self.growth.outcome(cell));
        if self.growth.finds_state(cell) {
            caption += &self.finality(to);
        }
        Frame::new(caption)
            .input(&self.title, self.scene(from, letter).states(targets, Ink::Related))
            .work("", self.growth.scene(cell + 1))
    }

    /// Appends a step for each cell.
    pub(super) fn append_to(self: &Arc<Self>, trace: &mut Trace, title: &str) {
        trace
            .section(title, self.growth.cells.len(), self, Self::fill)
            .in_rounds_of(self.growth.row_length());
    }
}

pub(crate) fn determinize(operand: Named, plan: &Plan) -> Traced {
    let given = operand_automaton(operand, plan)?;
    let title = operand.title();
    let mut trace = Trace::default();
    let Automaton::Nfa(nfa) = shortened(given.clone(), MEMBER_CELLS) else {
        let caption = format!("{title} is deterministic already, so it stays as it is.");
        return Ok(trace.ending_in(Language::from_automaton(given), caption));
    };
    let run = SubsetRun::record(title, &nfa, NAME_CELLS, plan.budget)?;
    let lead = automaton_origin(operand)
        + "Each state of the DFA is a set of states that the NFA can be in.";
    trace.step("Start", &run, move |run| run.start(&lead));
    trace.offer(Exercise::Subsets(run.clone()));
    run.append_to(&mut trace, "Subsets");
    let caption = format!(
        "Every row is filled, so no new set can appear. The DFA has {}. The NFA's states have \
         2^{} subsets, but no other one is reachable.",
        counted(run.growth.automaton.len(), "state"),
        nfa.len()
    );
    Ok(trace.ending_in(Language::from_automaton(run.growth.automaton.clone()), caption))
}
