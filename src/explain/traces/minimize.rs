//! What the minimisation traces share: the DFA they start from, and the merging that ends them.

use std::sync::Arc;

use super::{PairFilling, Traced, operand_automaton, refinement};
use crate::algorithms::Recorder;
use crate::algorithms::graph::reach;
use crate::algorithms::minimize::{Partition, brzozowski};
use crate::automata::{Automaton, Dfa, Jagged, StateId, StateNames};
use crate::budget::{Bounded, Budget};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, prose};
use crate::language::{Form, Language, Method, Plan, convert};
use crate::text::counted;
use crate::text::printable::width;

/// Longer state names would make the triangle too wide, so letters stand in for them.
const NAME_CELLS: usize = 5;

/// A complete DFA with short state names.
#[derive(Clone)]
pub(super) struct NamedDfa {
    pub title: String,
    pub dfa: Dfa,
    /// A sentence on how it came from the operand.
    pub preparation: String,
    automaton: Automaton,
    long_names: Option<StateNames>,
}

impl NamedDfa {
    pub(super) fn new(title: String, dfa: Dfa, mut preparation: String) -> Bounded<Self> {
        readable(dfa.clone())?;
        let is_long = |state| width(&dfa.names().get(state)) > NAME_CELLS;
        let long_names = dfa.states().any(is_long).then(|| dfa.names().clone());
        let dfa = match long_names {
            Some(_) => {
                preparation += " Letters stand for the long state names.";
                dfa.with_names(StateNames::lettered())
            }
            None => dfa,
        };
        Ok(Self { title, automaton: dfa.clone().into(), dfa, preparation, long_names })
    }

    fn of(operand: Named, dfa: Dfa) -> Bounded<Self> {
        let title = operand.title();
        let states = counted(dfa.len(), "state");
        let preparation = match operand.language.form() {
            Form::Automaton(Automaton::Dfa(given)) if given.is_complete() => {
                format!("{title} is a complete DFA with {states}.")
            }
            Form::Automaton(Automaton::Dfa(_)) => {
                format!(
                    "{title} is a partial DFA, so it is completed first: a sink takes the missing moves."
                )
            }
            Form::Automaton(nfa) => {
                format!("{title} is an {}, so it is determinised first, to {states}.", nfa.kind())
            }
            Form::Regex(_) => {
                format!(
                    "{title} is an expression, so its ε-NFA is determinised first, to {states}."
                )
            }
            Form::List(..) => {
                format!("{title} is a list, so this is its trie, completed by a sink.")
            }
        };
        Self::new(title, dfa, preparation)
    }

    pub(super) fn name(&self, state: StateId) -> String {
        self.dfa.names().get(state)
    }

    pub(super) fn set(&self, states: &[StateId]) -> String {
        prose::set(self.dfa.names(), states)
    }

    pub(super) fn scene(&self) -> Scene<'_> {
        match &self.long_names {
            Some(names) => {
                Scene::new(&self.automaton).noting("stands for", |state| names.get(state))
            }
            None => Scene::new(&self.automaton),
        }
    }
}

pub(crate) fn minimize(operand: Named, plan: &Plan) -> Traced {
    let budget = plan.budget;
    let language = operand.language;
    let dfa = match plan.method {
        Some(Method::Brzozowski) => return by_reversal(operand, plan),
        Some(Method::Revuz) => convert::acyclic_dfa(language, budget)?,
        _ => convert::complete_dfa(language, budget)?,
    };
    let subject = NamedDfa::of(operand, dfa)?;
    let mut trace = Trace::default();
    let partition = match plan.method {
        Some(Method::Moore) => refinement::moore(&mut trace, subject.clone(), budget)?,
        Some(Method::Hopcroft | Method::General) => {
            refinement::hopcroft(&mut trace, subject.clone(), budget)?
        }
        Some(Method::Revuz) => refinement::revuz(&mut trace, subject.clone(), budget)?,
        _ => {
            let filling = PairFilling::record(subject.clone(), budget)?;
            filling.append_to(&mut trace);
            filling.table.partition()
        }
    };
    Ok(merge(trace, subject, &partition, budget)?)
}

/// The classes of equivalent states, about to become the states of the minimal DFA.
struct StateClasses {
    subject: NamedDfa,
    blocks: Jagged<StateId>,
    reached: Vec<bool>,
}

/// How a frame shows the blocks that the start does not reach.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unreachable {
    Kept,
    Dropped,
}

impl StateClasses {
    fn is_reached(&self, block: usize) -> bool {
        self.blocks.row(block).iter().any(|&state| self.reached[state])
    }

    fn frame(&self, caption: String, lit: Vec<StateId>, unreachable: Unreachable) -> Frame<'_> {
        let cell = move |block, _| match self.subject.set(self.blocks.row(block)) {
            members if unreachable == Unreachable::Dropped && !self.is_reached(block) => {
                Cell::new(members + " is unreachable", Ink::Faint)
            }
            members => Cell::plain(members),
        };
        Frame::new(caption)
            .input(&self.subject.title, self.subject.scene().states(lit, Ink::Current))
            .work("blocks", Grid::new(self.blocks.len(), 1, cell))
    }

    fn blocks_frame(&self) -> Frame<'_> {
        let merged: Vec<&[StateId]> = self.blocks.rows().filter(|block| block.len() > 1).collect();
        let blocks = counted(self.blocks.len(), "block");
        let caption = match merged.len() {
            0 => format!("No two states are equivalent, so each is a block of its own: {blocks}."),
            many => format!(
                "Equivalent states form a block: {blocks}. {} {}.",
                prose::and(merged.iter().map(|block| self.subject.set(block))),
                prose::either(many == 1, "becomes one state", "each become one state"),
            ),
        };
        self.frame(caption, merged.concat(), Unreachable::Kept)
    }

    fn reach_frame(&self) -> Frame<'_> {
        let lost: Vec<StateId> = self.subject.dfa.states().filter(|&q| !self.reached[q]).collect();
        let dropped: Vec<usize> = (0..self.blocks.len()).filter(|&b| !self.is_reached(b)).collect();
        let names = prose::names(self.subject.dfa.names(), &lost);
        let caption = match (&lost[..], &dropped[..]) {
            ([], _) => "Some word reaches each state, so nothing is removed.".into(),
            (_, []) => format!(
                "No word reaches {names}, but each block has a state that is reached, so all blocks stay."
            ),
            _ => {
                let sets = dropped.iter().map(|&block| self.subject.set(self.blocks.row(block)));
                format!(
                    "No word reaches {names}. Blocks with no state that is reached are removed: {}.",
                    prose::and(sets)
                )
            }
        };
        self.frame(caption, lost, Unreachable::Dropped)
    }
}

fn merge(
    mut trace: Trace,
    subject: NamedDfa,
    partition: &Partition,
    budget: &Budget,
) -> Bounded<Trace> {
    let minimal = partition.named_quotient(&subject.dfa, budget)?;
    let reached = reach::flags(subject.dfa.len(), &reach::from_start(&subject.automaton, budget)?);
    let caption = format!(
        "The minimal DFA has {}, one for each block. A block moves as its members do.",
        counted(minimal.len(), "state")
    );
    let merging = Arc::new(StateClasses { subject, blocks: partition.blocks(), reached });
    trace.step("Blocks", &merging, StateClasses::blocks_frame);
    trace.step("Unreachable states", &merging, StateClasses::reach_frame);
    Ok(trace.ending_in(Language::from_minimal(minimal), caption))
}

fn by_reversal(operand: Named, plan: &Plan) -> Traced {
    const STAGES: [(&str, &str); 4] = [
        (
            "1: reversed",
            "Turn every move round and exchange start and final states. This accepts the mirror images.",
        ),
        ("2: determinised", "Determinise, keeping only the reachable subsets."),
        (
            "3: reversed again",
            "Name the subsets A, B, … in order and reverse again. As stage 2 was a reachable DFA, no two states here accept a common word.",
        ),
        (
            "4: determinised again",
            "Determinise again. Different subsets now accept different words, so no two are equivalent.",
        ),
    ];
    let given = operand_automaton(operand, plan)?;
    let (minimal, mut stages) =
        Recorder::record(|steps| brzozowski::minimize(&given, plan.budget, steps))?;
    stages.insert(0, given);
    let stages = Arc::new(stages);
    let title = operand.title();
    let mut trace = Trace::default();
    for (at, (stage, rule)) in STAGES.into_iter().enumerate() {
        let before = at.checked_sub(1).map_or(title.clone(), |at| STAGES[at].0.into());
        trace.step(&format!("Stage {stage}"), &stages, move |stages| {
            let states = counted(stages[at + 1].len(), "state");
            Frame::new(format!("{rule} It has {states}."))
                .input(&before, Scene::new(&stages[at]))
                .work(stage, Scene::new(&stages[at + 1]))
        });
    }
    let caption =
        format!("Numbered afresh, this is the minimal DFA: {}.", counted(minimal.len(), "state"));
    Ok(trace.ending_in(Language::from_minimal(minimal.with_names(StateNames::default())), caption))
}
