//! The breadth-first search behind emptiness and universality.

use std::sync::Arc;

use super::{Traced, answer, automaton_origin, dfa_origin, finality, going, operand_automaton};
use crate::algorithms::Recorder;
use crate::algorithms::graph::search::{Reached, first_path_in};
use crate::automata::{Automaton, Move, StateId};
use crate::budget::Budget;
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, prose};
use crate::language::Plan;

/// A recorded breadth-first search.
struct SearchRun {
    title: String,
    automaton: Automaton,
    steps: Vec<Reached<StateId>>,
    /// The step that reaches each state.
    place: Vec<usize>,
}

impl SearchRun {
    fn way_to(&self, mut state: StateId) -> Vec<Move> {
        let mut way = Vec::new();
        while let Some((from, label)) = self.steps[self.place[state]].via {
            way.push(Move { from, label, to: state });
            state = from;
        }
        way.reverse();
        way
    }

    fn word_to(&self, state: StateId) -> String {
        let letters: Vec<_> = self.way_to(state).iter().filter_map(|m| m.label).collect();
        prose::spelled(self.automaton.alphabet(), &letters)
    }

    /// The first `done` states reached, with the way to `current` lit.
    fn frame(&self, caption: String, done: usize, current: Option<StateId>) -> Frame<'_> {
        let scene = Scene::new(&self.automaton)
            .fading(move |state| self.place[state] >= done)
            .states(current, Ink::Current)
            .moves(current.map_or(Vec::new(), |state| self.way_to(state)), Ink::Current);
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(self.automaton.name(self.steps[row].node)),
            _ => Cell::plain(self.word_to(self.steps[row].node)),
        };
        let reached = Grid::titled(done, ["reached", "by"], cell)
            .pointing_at(current.map(|state| self.place[state]));
        Frame::new(caption).input(&self.title, scene).work("", reached)
    }

    fn step(&self, step: usize) -> Frame<'_> {
        let Reached { node, via } = self.steps[step];
        let name = self.automaton.name(node);
        let how = match via {
            None => format!("The search starts at {name}"),
            Some((from, label)) => format!(
                "{}, which is new: {} reaches it",
                going(&self.automaton, Move { from, label, to: node }),
                self.word_to(node)
            ),
        };
        let is = finality(&self.automaton, node);
        self.frame(format!("{how}. {name} is {is}."), step + 1, Some(node))
    }
}

/// The states that a search looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Final,
    NotFinal,
}

/// Searches for a state that is final, or that is not. `origin` says where `automaton` comes from.
fn search(
    title: String,
    origin: String,
    automaton: Automaton,
    goal: Goal,
    budget: &Budget,
) -> Traced {
    let is_goal = |state| automaton.is_accepting(state) == (goal == Goal::Final);
    let (path, steps) = Recorder::record(|steps| {
        first_path_in(&automaton, automaton.starts(), |_| false, is_goal, budget, steps)
    })?;
    let mut place = vec![usize::MAX; automaton.len()];
    for (at, reached) in steps.iter().enumerate() {
        place[reached.node] = at;
    }
    let search = Arc::new(SearchRun { title, automaton, steps, place });
    let end = path.map(|path| path.last());
    let mut trace = Trace::default();
    let criterion = match goal {
        Goal::Final => "The language is empty unless a word leads to a final state.",
        Goal::NotFinal => "Every word is accepted unless one leads to a state that is not final.",
    };
    trace.step("Start", &search, move |search| {
        Frame::new(format!(
            "{origin}{criterion} So search for one from the start, nearest states first."
        ))
        .work(&search.title, Scene::new(&search.automaton))
    });
    trace.section("The search", search.steps.len(), &search, SearchRun::step);
    trace.step("Answer", &search, move |search| {
        let why = match (end.map(|end| search.word_to(end)), goal) {
            (Some(word), Goal::Final) => {
                format!("{word} reaches a final state, so it is in the language")
            }
            (Some(word), Goal::NotFinal) => {
                format!("{word} reaches a state that is not final, so it is missing")
            }
            (None, Goal::Final) => "No state is left to reach, and none of these is final, so no \
                                    word is accepted"
                .into(),
            (None, Goal::NotFinal) => "No state is left to reach, and all of these are final, so \
                                       every word is accepted"
                .into(),
        };
        search.frame(format!("{} {why}.", answer(end.is_none())), search.steps.len(), end)
    });
    Ok(trace)
}

pub(crate) fn is_empty(operand: Named, plan: &Plan) -> Traced {
    search(
        operand.title(),
        automaton_origin(operand),
        operand_automaton(operand, plan)?,
        Goal::Final,
        plan.budget,
    )
}

pub(crate) fn is_universal(operand: Named, plan: &Plan) -> Traced {
    let dfa = plan.operand_dfa(operand.language, operand.language.alphabet())?;
    search(
        operand.title(),
        dfa_origin(operand, dfa.len()) + " ",
        readable(dfa)?,
        Goal::NotFinal,
        plan.budget,
    )
}
