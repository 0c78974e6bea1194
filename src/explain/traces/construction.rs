//! An automaton that grows move by move from its start states, with a reason for each move.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, going, shape};
use crate::automata::{Automaton, Move, StateId};
use crate::explain::trace::readable;
use crate::explain::{Frame, Ink, Scene, Trace};
use crate::language::Language;
use crate::text::printable::clip;

/// Why each part of an automaton is there. A reason completes a sentence: `by the rule …`.
#[derive(Default)]
pub(crate) struct Construction {
    pub starts: Vec<(StateId, String)>,
    /// In the order in which they were added. States are numbered as they first occur.
    pub moves: Vec<(Move, String)>,
    /// For each state, why it is final if it is.
    pub finals: Vec<Option<String>>,
}

struct Growing {
    automaton: Automaton,
    steps: Construction,
    /// For each step, the start states first, the number of states that are known after it.
    known: Vec<usize>,
    added_at: FxHashMap<Move, usize>,
}

impl Growing {
    fn scene(&self, step: usize) -> Scene<'_> {
        let last = step.checked_sub(self.steps.starts.len()).map(|at| self.steps.moves[at].0);
        Scene::new(&self.automaton)
            .only_states(move |state| state.index() < self.known[step])
            .only_moves(move |own| self.added_at.get(&own).is_some_and(|&at| at <= step))
            .pending(move |state, label| {
                last.is_none_or(|last| (state, label) > (last.from, last.label))
            })
    }

    /// What is said of `state`, which `step` leads to, if it is met there for the first time.
    fn news(&self, state: StateId, step: usize) -> String {
        if state.index() < step.checked_sub(1).map_or(0, |before| self.known[before]) {
            return String::new();
        }
        let meaning = self.automaton.names().meaning(state);
        let meaning =
            meaning.map_or(String::new(), |long| format!(", which stands for {}", clip(&long, 80)));
        let finality = self.steps.finals[state]
            .as_ref()
            .map_or(String::new(), |why| format!(" It is final, {why}."));
        format!(" {} is a new state{meaning}.{finality}", self.automaton.name(state))
    }

    fn start(&self, step: usize) -> Frame<'_> {
        let (state, reason) = &self.steps.starts[step];
        let caption = format!(
            "{} is a start state, {reason}.{}",
            self.automaton.name(*state),
            self.news(*state, step)
        );
        Frame::new(caption).work("", self.scene(step).states([*state], Ink::Current))
    }

    fn follow(&self, nth: usize) -> Frame<'_> {
        let ((added, reason), step) = (&self.steps.moves[nth], self.steps.starts.len() + nth);
        let caption =
            format!("{}, {reason}.{}", going(&self.automaton, *added), self.news(added.to, step));
        Frame::new(caption).work("", self.scene(step).following(*added))
    }
}

/// `opening` says how the automaton is built.
pub(crate) fn construction(automaton: Automaton, steps: Construction, opening: &str) -> Traced {
    let result = Language::from_automaton(automaton.clone());
    let targets =
        steps.starts.iter().map(|own| own.0).chain(steps.moves.iter().map(|own| own.0.to));
    let known = targets.scan(0, |known, state| {
        *known = (state.index() + 1).max(*known);
        Some(*known)
    });
    let numbered = steps.moves.iter().enumerate().rev();
    let added_at = numbered.map(|(nth, own)| (own.0, steps.starts.len() + nth)).collect();
    let growing = Arc::new(Growing {
        automaton: readable(automaton)?,
        known: known.collect(),
        added_at,
        steps,
    });
    let (mut trace, opening) = (Trace::default(), opening.to_owned());
    trace.section("Start", growing.steps.starts.len(), &growing, move |growing, step| {
        let mut frame = growing.start(step);
        if step == 0 {
            frame.caption = format!("{opening} {}", frame.caption);
        }
        frame
    });
    trace.section("Moves", growing.steps.moves.len(), &growing, Growing::follow);
    let caption = match growing.steps.starts.len() {
        0 => "There is no start state, so the automaton accepts nothing.".into(),
        _ => format!(
            "Every state that can be reached has its moves. The result is {}.",
            shape(&result)
        ),
    };
    Ok(trace.ending_with_names(result, growing.automaton.names(), caption))
}
