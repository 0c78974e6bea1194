//! Star and concatenation of cofinite languages, by sets with the sink merged.

use std::sync::Arc;

use crate::algorithms::Recorder;
use crate::algorithms::cofinite::chains::{self, Chains};
use crate::algorithms::explore::Filled;
use crate::algorithms::forms::trie::SINK_NAME;
use crate::automata::{Automaton, Dfa, Move, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::growth::Growth;
use crate::explain::trace::readable;
use crate::explain::{Frame, Ink, Scene, Trace, prose};
use crate::text::counted;

/// An operand's title and DFA.
pub(super) type Factor = (String, Dfa);

/// A recorded star or concatenation of cofinite languages by subsets.
struct ChainRun {
    /// The first factor of a concatenation.
    head: Option<(String, Automaton)>,
    tail: (String, Automaton),
    chains: Chains,
    growth: Growth,
}

impl ChainRun {
    fn frame(&self, caption: String, state: StateId, filled: usize) -> Frame<'_> {
        let (first, set) = self.chains.parts(state).unwrap_or((None, &[]));
        let label = filled.checked_sub(1).map(|cell| self.growth.cells[cell].letter);
        let lit = |automaton, states: &[StateId]| {
            let scene = Scene::new(automaton).states(states.iter().copied(), Ink::Current);
            if label.is_some() { scene.moves_from(states, label, Ink::Current) } else { scene }
        };
        let mut frame = Frame::new(caption);
        if let Some((title, head)) = &self.head {
            frame = frame.input(title, lit(head, first.as_slice()));
        }
        frame.input(&self.tail.0, lit(&self.tail.1, set)).work("", self.growth.scene(filled))
    }

    fn start(&self) -> Frame<'_> {
        let rule = match self.head {
            Some(_) => {
                "A state (u, Q) pairs a state of the first trie with a set of the second's: the suffixes of the word read that follow a word of the first language."
            }
            None => {
                "A state is a set of the operand's states: the suffixes of the word read that follow a word of the star."
            }
        };
        self.frame(
            format!("{rule} All sets that hold the sink are one state, {SINK_NAME}."),
            StateId::new(0),
            0,
        )
    }

    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let tail = &self.tail.1;
        let label = Some(letter);
        let on = tail.alphabet().shown(label);
        let Some((first, set)) = self.chains.parts(from) else {
            return self.frame(
                format!("{SINK_NAME} accepts whatever follows, so it loops on {on}."),
                from,
                cell + 1,
            );
        };
        let step = |automaton: &Automaton, from| {
            let to = automaton.targets(from, label).next().unwrap_or(from);
            Move { from, label, to }
        };
        let moved: Vec<StateId> = set.iter().map(|&member| step(tail, member).to).collect();
        let (lead, restarts) = match (&self.head, first) {
            (Some((_, head)), Some(u)) => {
                let next = step(head, u).to;
                (format!("u becomes {} and ", head.name(next)), head.is_accepting(next))
            }
            _ => (String::new(), moved.iter().any(|&member| tail.is_accepting(member))),
        };
        let restart = match (restarts, self.head.is_some()) {
            (false, _) => "",
            (true, true) => " The first language holds the word read, so the start joins the set.",
            (true, false) => " A word of the operand ends here, so the start joins the set.",
        };
        let outcome = match self.chains.parts(to) {
            None => format!("The set holds the sink, so this is {SINK_NAME}."),
            Some(_) => {
                let news =
                    prose::either(self.growth.finds_state(cell), "is new", "has a row already");
                format!("{restart} {} {news}.", prose::name(self.chains.dfa.names(), to))
                    .trim_start()
                    .into()
            }
        };
        let caption = format!(
            "On {on}, {lead}{} moves to {}. {outcome}",
            prose::set(tail.names(), set),
            prose::set(tail.names(), &moved)
        );
        self.frame(caption, from, cell + 1)
    }
}

/// The concatenation of `head` and `tail`, or with no `head` the star. Returns the last caption.
pub(super) fn append(
    trace: &mut Trace,
    head: Option<Factor>,
    tail: Factor,
    budget: &Budget,
) -> Bounded<String> {
    let shown = |(title, dfa): &Factor| Ok((title.clone(), readable(dfa.clone())?));
    let shown_head = head.as_ref().map(shown).transpose()?;
    let shown_tail = shown(&tail)?;
    let (chains, cells) = Recorder::record(|steps| match &head {
        Some((_, first)) => chains::concat(first, &tail.1, budget, steps),
        None => chains::star(&tail.1, budget, steps),
    })?;
    let growth = Growth::new(chains.dfa.clone(), cells);
    let run = Arc::new(ChainRun { head: shown_head, tail: shown_tail, chains, growth });
    trace.step("Start", &run, ChainRun::start);
    trace
        .section("Sets", run.growth.cells.len(), &run, ChainRun::fill)
        .in_rounds_of(run.growth.row_length());
    let states = counted(run.chains.dfa.len(), "state");
    Ok(format!(
        "The table has {states} and no cycle but the sink's, so Revuz's algorithm minimises it. The words that it rejects are the missing ones."
    ))
}
