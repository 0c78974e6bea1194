//! The subset construction.

use std::sync::Arc;

use super::{Traced, moved_to, operand_automaton};
use crate::algorithms::Recorder;
use crate::algorithms::explore::Filled;
use crate::algorithms::forms::subsets::{self, Members};
use crate::automata::{Automaton, Letter, StateId};
use crate::explain::growth::Growth;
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
            format!(" It holds {}, so it is final.", self.nfa.name(state))
        })
    }

    fn start(&self) -> Frame<'_> {
        let first = StateId::new(0);
        let starts = self.nfa.starts();
        let members = (self.members)(first);
        let origin = if members.len() > starts.len() {
            format!("the ε-closure of {}", self.set(&starts))
        } else {
            "the set of start states".into()
        };
        Frame::new(format!(
            "The first subset is {origin}: {}.{}",
            self.set(&members),
            self.finality(first)
        ))
        .input(&self.title, Scene::new(&self.nfa).states(members, Ink::Current))
        .work("", self.growth.scene(0))
        .work("", self.growth.work_list(0))
    }

    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let sources = (self.members)(from);
        let targets = (self.members)(to);
        let moved = moved_to(&self.nfa, &sources, Some(letter));
        let closure = if targets.len() > moved.len() {
            format!(", whose ε-closure is {}", self.set(&targets))
        } else {
            String::new()
        };
        let news = if self.growth.finds_state(cell) {
            format!("That is new, and joins the work list.{}", self.finality(to))
        } else {
            "That has a row already.".into()
        };
        let on = self.nfa.alphabet().shown(Some(letter));
        Frame::new(format!(
            "On {on}, the states of {} move to {}{closure}. {news}",
            self.set(&sources),
            self.set(&moved)
        ))
        .input(&self.title, self.scene(from, letter).states(targets, Ink::Related))
        .work("", self.growth.scene(cell + 1))
        .work("", self.growth.work_list(cell + 1))
    }
}

pub(crate) fn determinize(operand: Named, plan: &Plan) -> Traced {
    let given = operand_automaton(operand, plan)?;
    let title = operand.title();
    let mut trace = Trace::default();
    let Automaton::Nfa(nfa) = &given else {
        let caption = format!("{title} is deterministic already, so it stays as it is.");
        return Ok(trace.ending_in(Language::from_automaton(given), caption));
    };
    let (built, cells) = Recorder::record(|steps| subsets::determinize(nfa, plan.budget, steps))?;
    let caption = format!(
        "The work list is empty. The DFA has {}, of the 2^{} that there could be.",
        counted(built.dfa.len(), "subset"),
        nfa.len()
    );
    let result = Language::from_automaton(built.dfa.clone());
    let growth = Growth::new(built.dfa, cells);
    let run = Arc::new(SubsetRun { title, nfa: given, growth, members: built.members });
    trace.step("Start", &run, SubsetRun::start);
    trace.offer(Exercise::Subsets(run.clone()));
    trace
        .section("Subsets", run.growth.cells.len(), &run, SubsetRun::fill)
        .in_rounds_of(run.growth.row_length());
    Ok(trace.ending_in(result, caption))
}
