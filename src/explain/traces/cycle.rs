//! The search for a cycle, behind finiteness, cofiniteness and the maximal codes.

use std::sync::Arc;

use super::run::pumped;
use super::{Traced, answer};
use crate::algorithms::Recorder;
use crate::algorithms::graph::cycle::CycleStep;
use crate::algorithms::graph::reach::flags;
use crate::automata::{Automaton, Move, StateId};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Ink, Named, Scene, Trace, describe, prose};
use crate::language::measure::{Counted, Family};
use crate::language::{Plan, Side};
use crate::text::counted;

/// A recorded search for a cycle.
struct CycleRun {
    title: String,
    automaton: Automaton,
    reached: Vec<StateId>,
    kept: Vec<StateId>,
    /// The paths that read x, y and z, if there is a cycle.
    paths: Vec<Vec<Move>>,
    family: Option<Family>,
}

impl CycleRun {
    fn scene(&self, alive: &[StateId]) -> Scene<'_> {
        let alive = flags(self.automaton.len(), alive);
        Scene::new(&self.automaton).fading(move |state| !alive[state])
    }

    fn line(&self, label: &str, states: &[StateId]) -> Cell {
        Cell::plain(format!("{label:8} {}", prose::set(self.automaton.names(), states)))
    }

    fn read(&self, path: usize) -> String {
        let letters: Vec<_> = self.paths[path].iter().filter_map(|m| m.label).collect();
        prose::spelled(self.automaton.alphabet(), &letters)
    }

    /// The kept states, with the first `paths` paths named and the last of them lit.
    fn frame(&self, caption: String, paths: usize) -> Frame<'_> {
        let mut lines = vec![self.line("reached", &self.reached), self.line("kept", &self.kept)];
        let mut scene = self.scene(&self.kept);
        for (path, part) in ["x", "y", "z"].into_iter().enumerate().take(paths) {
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
        .collect();
    let (title, criterion, goal, member) = match (which, operand.title()) {
        (Counted::Members, title) => (
            title,
            "The language is infinite exactly if a cycle lies between a start and a final state.",
            Some("a final state"),
            "in the language",
        ),
        (Counted::Missing, title) => (
            title,
            "In the complete DFA, infinitely many words are missing exactly if a cycle lies on the way to a state that is not final.",
            Some("a state that is not final"),
            "missing",
        ),
        (Counted::Uncovered(Side::Left), title) => (
            title,
            "It holds a maximal prefix code exactly if every long word has a prefix in it: if the complete DFA has no cycle before its final states.",
            None,
            "has no prefix in it",
        ),
        (Counted::Uncovered(Side::Right), title) => (
            format!("reverse({title})"),
            "It holds a maximal suffix code exactly if its mirror image holds a maximal prefix code: if that complete DFA has no cycle before its final states.",
            None,
            "has no suffix in it",
        ),
    };
    let run = Arc::new(CycleRun { title, automaton, reached, kept, paths, family });
    let mut trace = Trace::default();
    trace.step("Start", &run, move |run| {
        Frame::new(criterion).work(&run.title, Scene::new(&run.automaton))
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
            Some(m) => format!(
                "On {}, {} reaches {}.",
                run.automaton.alphabet().shown(m.label),
                name(m.from),
                name(state)
            ),
            None => format!("The search starts at {}.", name(state)),
        };
        let scene = run.scene(so_far).states([state], Ink::Current).moves(taken, Ink::Current);
        Frame::new(caption).input(&run.title, scene).work("", vec![run.line("reached", so_far)])
    });
    trace.step("The states that matter", &run, move |run| {
        let kept = counted(run.kept.len(), "state");
        let caption = match goal {
            None => format!("The search enters no final state, and reaches {kept}."),
            Some(goal) => format!("Keep those that lead on to {goal}: {kept}."),
        };
        run.frame(caption, 0)
    });
    trace.section("The cycle", run.paths.len(), &run, |run, path| {
        let pivot = prose::name(run.automaton.names(), run.paths[1][0].from);
        let role = [
            "lies on a cycle, and is reached by",
            "leads back to itself by",
            "goes on to the end by",
        ][path];
        run.frame(format!("{pivot} {role} {}.", run.read(path)), path + 1)
    });
    trace.step("Answer", &run, move |run| match &run.family {
        None => {
            run.frame(format!("{} No cycle among the kept states reads a letter.", answer(true)), 0)
        }
        Some(family) => {
            let mirror =
                prose::either(which == Counted::Uncovered(Side::Right), "Mirrored back, ", "So ");
            let caption =
                format!("{} {mirror}{}.", answer(false), describe::infinitely_many(which, family));
            run.frame(caption, 3).work("", pumped(family, move |_| member))
        }
    });
    Ok(trace)
}
