//! The search for a cycle, behind finiteness, cofiniteness and the maximal codes.

use std::sync::Arc;

use super::run::pumped;
use super::{Traced, answer, automaton_origin, dfa_origin, going};
use crate::algorithms::Recorder;
use crate::algorithms::graph::cycle::CycleStep;
use crate::algorithms::graph::reach::flags;
use crate::automata::{Automaton, Move, StateId};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Ink, Named, Scene, Trace, describe, prose};
use crate::language::measure::{Counted, Family};
use crate::language::{Plan, Side};

/// A recorded search for a cycle.
struct CycleRun {
    title: String,
    automaton: Automaton,
    reached: Vec<StateId>,
    kept: Vec<StateId>,
    /// The way in, the cycle and the way out, if there is a cycle.
    paths: Vec<Vec<Move>>,
    family: Option<Family>,
}

impl CycleRun {
    fn scene(&self, alive: &[StateId]) -> Scene<'_> {
        let alive = flags(self.automaton.len(), alive);
        Scene::new(&self.automaton).fading(move |state| !alive[state])
    }

    /// In the table's order, whatever the order in which the search met them.
    fn set(&self, states: &[StateId]) -> String {
        let mut states = states.to_vec();
        states.sort_unstable();
        prose::set(self.automaton.names(), &states)
    }

    fn line(&self, label: &str, states: &[StateId]) -> Cell {
        Cell::plain(format!("{label:8} {}", self.set(states)))
    }

    fn read(&self, path: usize) -> String {
        let letters: Vec<_> = self.paths[path].iter().filter_map(|m| m.label).collect();
        prose::spelled(self.automaton.alphabet(), &letters)
    }

    /// The kept states, with the first `paths` paths named and the last of them lit.
    fn frame(&self, caption: String, paths: usize) -> Frame<'_> {
        let mut lines = vec![self.line("reached", &self.reached), self.line("kept", &self.kept)];
        let mut scene = self.scene(&self.kept);
        for (path, part) in ["way in", "cycle", "way out"].into_iter().enumerate().take(paths) {
            lines.push(Cell::lit(format!("{part:8} {}", self.read(path)), path + 1 == paths));
            let ink = if path + 1 == paths { Ink::Current } else { Ink::Related };
            scene = scene
                .states([self.paths[1][0].from], Ink::Current)
                .moves(self.paths[path].iter().copied(), ink);
        }
        Frame::new(caption).input(&self.title, scene).work("", lines)
    }
}

/// Whether only finitely many words are in the set `which`.
pub(crate) fn finiteness(operand: Named, which: Counted, plan: &Plan) -> Traced {
    let automaton = readable(which.operand(operand.language, plan)?)?;
    let (lasso, steps) = Recorder::record(|steps| which.search(&automaton, plan.budget, steps))?;
    let [reached, kept] = [0, 1].map(|at| match &steps[at] {
        CycleStep::Reached(states) | CycleStep::Kept(states) => states.clone(),
    });
    let family = lasso.as_ref().map(|lasso| which.family(lasso, automaton.alphabet()));
    let paths = lasso
        .iter()
        .flat_map(|l| [&l.stem, &l.cycle, &l.tail])
        .map(|path| path.as_moves())
        // Words with no prefix in the language may end anywhere, so they need no way out.
        .take(if matches!(which, Counted::Uncovered(_)) { 2 } else { 3 })
        .collect();
    let title = operand.title();
    let origin = dfa_origin(operand, automaton.len());
    let (criterion, goal, member) = match which {
        Counted::Members => (
            automaton_origin(operand)
                + "A cycle can be followed any number of times. So the language is infinite \
                   exactly if a cycle that reads a letter lies on a path from the start to a \
                   final state.",
            Some("a final state"),
            "in the language",
        ),
        Counted::Missing => (
            format!(
                "{origin} A cycle can be followed any number of times. So infinitely many words \
                 are missing exactly if a cycle lies on a path to a state that is not final."
            ),
            Some("a state that is not final"),
            "missing",
        ),
        Counted::Uncovered(Side::Left) => (
            format!(
                "{origin} The language contains a maximal prefix code exactly if every long \
                 enough word has a prefix in the language. That is so if no cycle can be reached \
                 without passing a final state."
            ),
            None,
            "has no prefix in it",
        ),
        Counted::Uncovered(Side::Right) => (
            format!(
                "{title} contains a maximal suffix code exactly if every long enough word has a \
                 suffix in it. So read words backwards, in the minimal DFA of its reversal, and \
                 look for a cycle that is reached without passing a final state."
            ),
            None,
            "has no suffix in it",
        ),
    };
    let is_mirrored = which == Counted::Uncovered(Side::Right);
    let title = if is_mirrored { format!("reverse({title})") } else { title };
    let run = Arc::new(CycleRun { title, automaton, reached, kept, paths, family });
    let mut trace = Trace::default();
    trace.step("Start", &run, move |run| {
        Frame::new(criterion.clone()).work(&run.title, Scene::new(&run.automaton))
    });
    trace.section("The search", run.reached.len(), &run, move |run, step| {
        let state = run.reached[step];
        let so_far = &run.reached[..=step];
        let name = |state| prose::name(run.automaton.names(), state);
        let entry = |&from: &StateId| {
            run.automaton.arcs(from).find(|m| m.1 == state).map(|(label, to)| Move {
                from,
                label,
                to,
            })
        };
        let taken = so_far.iter().find_map(entry).filter(|_| !run.automaton.is_start(state));
        let caption = match taken {
            Some(m) => format!("{}, so that is reached too.", going(&run.automaton, m)),
            None => {
                format!("First find the reachable states. The search starts at {}.", name(state))
            }
        };
        let scene = run.scene(so_far).states([state], Ink::Current).moves(taken, Ink::Current);
        Frame::new(caption).input(&run.title, scene).work("", vec![run.line("reached", so_far)])
    });
    trace.step("The states that matter", &run, move |run| {
        let kept = run.set(&run.kept);
        let caption = match goal {
            None => format!(
                "The search never enters a final state, and so reaches just {kept}. Look for a \
                 cycle among these."
            ),
            Some(goal) => format!(
                "Of the states reached, only those that lead on to {goal} matter: {kept}. Look \
                 for a cycle among these."
            ),
        };
        run.frame(caption, 0)
    });
    trace.section("The cycle", run.paths.len(), &run, move |run, path| {
        let pivot = run.automaton.name(run.paths[1][0].from);
        let read = run.read(path);
        let caption = match path {
            0 => {
                format!("{pivot} lies on a cycle. The path from the start to {pivot} reads {read}.")
            }
            1 => format!("The cycle reads {read} and leads from {pivot} back to {pivot}."),
            _ => {
                format!("The path from {pivot} to {} reads {read}.", goal.unwrap_or("the end"))
            }
        };
        run.frame(caption, path + 1)
    });
    trace.step("Answer", &run, move |run| {
        let Some(family) = &run.family else {
            let conclusion = match which {
                Counted::Members => "the language is finite",
                Counted::Missing => "only finitely many words are missing",
                Counted::Uncovered(Side::Left) => {
                    "every long enough word has a prefix in the language"
                }
                Counted::Uncovered(Side::Right) => {
                    "every long enough word has a suffix in the language"
                }
            };
            let caption = format!(
                "{} These states have no cycle that reads a letter, so {conclusion}.",
                answer(true)
            );
            return run.frame(caption, 0);
        };
        let parts = if is_mirrored {
            "This DFA reads backwards. So let y be the word of the cycle, reversed, and z the word \
             that leads to the cycle, reversed."
        } else if run.paths.len() == 2 {
            "Let x be the word that leads to the cycle, and y the word of the cycle, which may be \
             repeated."
        } else {
            "Let x be the word that leads to the cycle, y the word of the cycle, and z the word \
             that leads on from it. y may be repeated."
        };
        let claim = describe::infinitely_many(which, family);
        let caption = format!("{} {parts} So {claim}.", answer(false));
        run.frame(caption, run.paths.len()).work("", pumped(family, move |_| member))
    });
    Ok(trace)
}
