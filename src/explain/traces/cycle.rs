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

struct Hunt {
    title: String,
    automaton: Automaton,
    reached: Vec<StateId>,
    kept: Vec<StateId>,
    /// The ways that read x, y and z, if there is a cycle.
    ways: Vec<Vec<Move>>,
    family: Option<Family>,
}

impl Hunt {
    fn scene(&self, alive: &[StateId]) -> Scene<'_> {
        let alive = flags(self.automaton.len(), alive);
        Scene::new(&self.automaton).fading(move |state| !alive[state])
    }

    fn line(&self, label: &str, states: &[StateId]) -> Cell {
        Cell::plain(format!("{label:8} {}", prose::set(self.automaton.names(), states)))
    }

    fn read(&self, way: usize) -> String {
        let letters: Vec<_> = self.ways[way].iter().filter_map(|m| m.label).collect();
        prose::spelled(self.automaton.alphabet(), &letters)
    }

    /// The kept states, with the first `ways` ways named and the last of them lit.
    fn frame(&self, caption: String, ways: usize) -> Frame<'_> {
        let mut lines = vec![self.line("reached", &self.reached), self.line("kept", &self.kept)];
        let mut scene = self.scene(&self.kept);
        for (way, part) in ["x", "y", "z"].into_iter().enumerate().take(ways) {
            lines.push(Cell::lit(format!("{part:8} {}", self.read(way)), way + 1 == ways));
            let ink = if way + 1 == ways { Ink::Current } else { Ink::Related };
            scene = scene
                .states([self.ways[1][0].from], Ink::Current)
                .moves(self.ways[way].iter().copied(), ink);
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
    let ways =
        lasso.iter().flat_map(|l| [&l.stem, &l.cycle, &l.tail]).map(|way| way.as_moves()).collect();
    let (title, plan, goal, member) = match (which, operand.title()) {
        (Counted::Members, title) => (
            title,
            "The language is infinite exactly if a cycle lies between a start and a final state.",
            "a final state",
            "in the language",
        ),
        (Counted::Missing, title) => (
            title,
            "In the complete DFA, infinitely many words are missing exactly if a cycle lies on the way to a state that is not final.",
            "a state that is not final",
            "missing",
        ),
        (Counted::Uncovered(Side::Left), title) => (
            title,
            "It holds a maximal prefix code exactly if every long word has a prefix in it: if the complete DFA has no cycle before its final states.",
            "",
            "has no prefix in it",
        ),
        (Counted::Uncovered(Side::Right), title) => (
            format!("reverse({title})"),
            "It holds a maximal suffix code exactly if its mirror image holds a maximal prefix code: if that complete DFA has no cycle before its final states.",
            "",
            "has no suffix in it",
        ),
    };
    let hunt = Arc::new(Hunt { title, automaton, reached, kept, ways, family });
    let mut trace = Trace::default();
    trace.step("Start", &hunt, move |hunt| {
        Frame::new(plan).work(&hunt.title, Scene::new(&hunt.automaton))
    });
    trace.section("The search", hunt.reached.len(), &hunt, move |hunt, step| {
        let state = hunt.reached[step];
        let so_far = &hunt.reached[..=step];
        let name = |state| prose::name(hunt.automaton.names(), state);
        let entry = |&from: &StateId| {
            hunt.automaton.arcs(from).find(|m| m.1 == state).map(|(label, to)| Move {
                from,
                label,
                to,
            })
        };
        let taken = so_far.iter().find_map(entry).filter(|_| !hunt.automaton.is_start(state));
        let caption = match taken {
            Some(m) => format!(
                "On {}, {} reaches {}.",
                hunt.automaton.alphabet().shown(m.label),
                name(m.from),
                name(state)
            ),
            None => format!("The search starts at {}.", name(state)),
        };
        let scene = hunt.scene(so_far).states([state], Ink::Current).moves(taken, Ink::Current);
        Frame::new(caption).input(&hunt.title, scene).work("", vec![hunt.line("reached", so_far)])
    });
    trace.step("The states that matter", &hunt, move |hunt| {
        let kept = counted(hunt.kept.len(), "state");
        let caption = match goal {
            "" => format!("The search enters no final state, and reaches {kept}."),
            _ => format!("Keep those that lead on to {goal}: {kept}."),
        };
        hunt.frame(caption, 0)
    });
    trace.section("The cycle", hunt.ways.len(), &hunt, |hunt, way| {
        let pivot = prose::name(hunt.automaton.names(), hunt.ways[1][0].from);
        let role = [
            "lies on a cycle, and is reached by",
            "leads back to itself by",
            "goes on to the end by",
        ][way];
        hunt.frame(format!("{pivot} {role} {}.", hunt.read(way)), way + 1)
    });
    trace.step("Answer", &hunt, move |hunt| match &hunt.family {
        None => hunt
            .frame(format!("{} No cycle among the kept states reads a letter.", answer(true)), 0),
        Some(family) => {
            let mirror =
                prose::either(which == Counted::Uncovered(Side::Right), "Mirrored back, ", "So ");
            let caption =
                format!("{} {mirror}{}.", answer(false), describe::infinitely_many(which, family));
            hunt.frame(caption, 3).work("", pumped(family, move |_| member))
        }
    });
    Ok(trace)
}
