//! State elimination: the generalised automaton losing one state after another.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Traced;
use crate::algorithms::Recorder;
use crate::algorithms::expression::elimination::{EliminationStep, eliminate_in_order};
use crate::automata::{Automaton, Regex, RegexKind, StateId};
use crate::diagram::{Edge, Graph, Node};
use crate::explain::{Cell, Drawing, Exercise, Frame, Grid, Ink, Named, Scene, Trace, View, prose};
use crate::language::{Language, Plan};
use crate::text::printable::{clip, width};

/// A picture holds every move that ever exists, so it pays only for a few dozen.
const DRAWN_MOVES: usize = 60;
const DRAWN_LABEL_CELLS: usize = 24;

type Ends = (StateId, StateId);

/// A recorded state elimination.
pub(crate) struct Elimination {
    title: String,
    pub automaton: Automaton,
    pub steps: Vec<EliminationStep>,
    /// Each move's labels, with the steps that set them.
    history: BTreeMap<Ends, Vec<(usize, Regex)>>,
    /// The step that removes each state.
    removed_at: Vec<usize>,
    graph: Option<Graph>,
}

impl Elimination {
    pub(crate) fn name(&self, state: StateId) -> String {
        match state.index().checked_sub(self.automaton.len()) {
            None => prose::name(self.automaton.names(), state),
            Some(added) => prose::either(added == 0, "START", "END").into(),
        }
    }

    fn label(&self, ends: Ends, step: usize) -> Option<&Regex> {
        let alive = self.removed_at[ends.0] > step && self.removed_at[ends.1] > step;
        let labels = self.history.get(&ends).filter(|_| alive)?;
        labels[..labels.partition_point(|label| label.0 <= step)].last().map(|label| &label.1)
    }

    /// Room is kept for the widest label that each move will have.
    fn whole_graph(&self) -> Graph {
        let states = self.automaton.len();
        let node = |state: StateId| {
            let start = state.index() == states;
            let accepting = state.index() == states + 1;
            Node { state, name: self.name(state), start, accepting, cut: false, place: None }
        };
        let edge = |(&(from, to), labels): (&Ends, &Vec<(usize, Regex)>)| {
            let texts = labels.iter().map(|label| clip(&prose::regex(&label.1), DRAWN_LABEL_CELLS));
            let label = texts.max_by_key(|text| width(text)).unwrap_or_default();
            Edge { from: from.index(), to: to.index(), label, moves: Vec::new() }
        };
        Graph {
            nodes: StateId::range(states + 2).map(node).collect(),
            edges: self.history.iter().map(edge).collect(),
        }
    }

    /// The generalised automaton after `step`, in which `going` is about to go.
    pub(crate) fn frame(
        &self,
        caption: String,
        step: usize,
        going: Option<StateId>,
        changed: Option<Ends>,
    ) -> Frame<'_> {
        let ink = move |ends @ (from, to): Ends| match (going, changed) {
            _ if changed == Some(ends) => Ink::Current,
            (Some(via), Some((p, q))) if [(p, via), (via, via), (via, q)].contains(&ends) => {
                Ink::Related
            }
            (Some(via), None) if from == via || to == via => Ink::Related,
            _ => Ink::Plain,
        };
        let drawing = self.graph.clone().map(|graph| {
            let node = |state: StateId| {
                if self.removed_at[state] <= step {
                    Ink::Hidden
                } else if Some(state) == going {
                    Ink::Current
                } else {
                    Ink::Plain
                }
            };
            let labels: Vec<Option<String>> =
                self.history.keys().map(|&ends| self.label(ends, step).map(prose::regex)).collect();
            let edge = |(&ends, label): (&Ends, &Option<String>)| {
                label.as_ref().map_or(Ink::Hidden, |_| ink(ends))
            };
            let edges = self.history.keys().zip(&labels).map(edge).collect();
            let nodes = StateId::range(graph.nodes.len()).map(node).collect();
            Drawing { graph, nodes, edges, labels, focus: going.map(StateId::index) }
        });
        let mut moves: Vec<(Ends, &Regex)> =
            self.history.keys().filter_map(|&ends| Some((ends, self.label(ends, step)?))).collect();
        moves.sort_by_key(|m| m.0.0.index() != self.automaton.len());
        let lit = |wanted| moves.iter().position(|m| ink(m.0) == wanted);
        let rows = moves.len();
        let focus = lit(Ink::Current).or(lit(Ink::Related));
        let cell = move |row: usize, column| match (moves[row], column) {
            (((from, _), _), 0) => Cell::plain(self.name(from)),
            (((_, to), _), 1) => Cell::plain(self.name(to)),
            ((ends, label), _) => Cell::new(prose::regex(label), ink(ends)),
        };
        let grid =
            Grid::titled(rows, ["from", "to", "label"], cell).focused(focus.map(|row| (row, 0)));
        Frame::new(caption).work("", View::Graph(grid, drawing))
    }

    fn step(&self, step: usize, going: StateId) -> Frame<'_> {
        let name = self.name(going);
        match &self.steps[step] {
            EliminationStep::Bypassed { from, to, parts, regex } => {
                let [old, entering, looping, leaving] = parts.each_ref().map(prose::factor);
                let is_absent = |part: usize| matches!(parts[part].kind(), RegexKind::Nothing);
                let [source, target] = [*from, *to].map(|state| self.name(state));
                let (way, sum) = if is_absent(2) {
                    (name.to_string(), format!("{entering} {leaving}"))
                } else {
                    (
                        format!("{name}, with any number of turns of {name}'s loop,"),
                        format!("{entering} {looping}* {leaving}"),
                    )
                };
                let way = format!("The path from {source} to {target} through {way} reads {sum}.");
                let fate = if is_absent(0) {
                    format!(
                        "There was no move from {source} to {target}, so add one with the label"
                    )
                } else {
                    format!("The union of that and the old label {old} simplifies to")
                };
                let caption = format!("{way} {fate} {}.", prose::regex(regex));
                self.frame(caption, step, Some(going), Some((*from, *to)))
            }
            EliminationStep::Removed(_) => self.frame(
                format!(
                    "Every path through {name} now has a direct move in its place, so remove \
                     state {name} and its moves."
                ),
                step,
                None,
                None,
            ),
            _ => {
                let ends = self
                    .history
                    .keys()
                    .filter(|&&ends| ends.0 != ends.1 && self.label(ends, step).is_some());
                let sources =
                    ends.clone().filter(|ends| ends.1 == going).map(|ends| self.name(ends.0));
                let targets = ends.filter(|ends| ends.0 == going).map(|ends| self.name(ends.1));
                let caption = format!(
                    "The next state to eliminate is {name}. Moves enter it from {} and leave it \
                     for {}. Before it is removed, each path that enters and leaves it must be \
                     replaced by a direct move.",
                    prose::and(sources),
                    prose::and(targets)
                );
                self.frame(caption, step, Some(going), None)
            }
        }
    }
}

pub(super) fn trace(
    operand: Named,
    automaton: Automaton,
    ordered: &[StateId],
    plan: &Plan,
) -> Traced {
    let (regex, steps) =
        Recorder::record(|steps| eliminate_in_order(&automaton, ordered, plan.budget, steps))?;
    let result =
        Language::from_regex(regex, automaton.alphabet().clone(), &plan.budget.untraced())?;
    let mut history: BTreeMap<Ends, Vec<(usize, Regex)>> = BTreeMap::new();
    let mut removed_at = vec![usize::MAX; automaton.len() + 2];
    let mut turns = Vec::new();
    for (at, step) in steps.iter().enumerate() {
        match step {
            EliminationStep::Label { from, to, regex } => {
                history.entry((*from, *to)).or_default().push((0, regex.clone()))
            }
            EliminationStep::Bypassed { from, to, regex, .. } => {
                history.entry((*from, *to)).or_default().push((at, regex.clone()))
            }
            EliminationStep::Chosen(state) => turns.push((at, *state)),
            EliminationStep::Removed(state) => removed_at[*state] = at,
        }
    }
    let mut run =
        Elimination { title: operand.title(), automaton, steps, history, removed_at, graph: None };
    run.graph = (run.history.len() <= DRAWN_MOVES).then(|| run.whole_graph());
    let run = Arc::new(run);
    let mut trace = Trace::default();
    let named = prose::names(run.automaton.names(), ordered);
    let order = match ordered.len() {
        0 => "; any order works, and this one keeps the labels short".into(),
        all if all == run.automaton.len() => format!(" in the order asked for: {named}"),
        _ => format!(": first {named}, as asked, and then the rest"),
    };
    trace.step("Start", &run, move |run| {
        let rule = "Remove each state that is on no path from the start to a final state, and \
                    label each move with an expression. Add a state START with an ε-move to the \
                    start, and a state END with an ε-move from each final state. Then eliminate \
                    the others";
        run.frame(format!("{rule}{order}."), 0, None, None)
            .input(&run.title, Scene::new(&run.automaton))
    });
    trace.offer(Exercise::Elimination(run.clone()));
    for (first, state) in turns {
        let title = format!("Without {}", run.name(state));
        let steps = run.removed_at[state] + 1 - first;
        trace.section(&title, steps, &run, move |run, step| run.step(first + step, state));
    }
    Ok(trace.ending_in(
        result,
        "Only START and END are left. The label between them describes every path from a start to \
         a final state, so it is the expression."
            .into(),
    ))
}
