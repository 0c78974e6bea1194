//! An automaton at one moment of a trace: which parts exist so far, and which are lit.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Cell, Drawing, Grid, Ink, RowLabel};
use crate::automata::{Automaton, Label, Letter, Move, StateId};
use crate::diagram::{Graph, WHOLE_UP_TO, dead_ends, neighbourhood};
use crate::syntax::table;

/// The states of a large automaton that are drawn around the one in focus.
const EXCERPT_STATES: usize = 12;
/// A table cell names this many targets at most.
const LISTED_TARGETS: usize = 200;

type Test<'a, T> = Option<Box<dyn Fn(T) -> bool + 'a>>;
type Notes<'a> = (String, Box<dyn Fn(StateId) -> String + 'a>);

/// An automaton with parts hidden or lit, to be shown as a table or as a diagram.
pub(crate) struct Scene<'a> {
    automaton: &'a Automaton,
    shown_state: Test<'a, StateId>,
    shown_move: Test<'a, Move>,
    faint_state: Test<'a, StateId>,
    pending: Test<'a, (StateId, Label)>,
    asked: Option<(StateId, Label)>,
    lit_states: FxHashMap<StateId, Ink>,
    lit_moves: FxHashMap<Move, Ink>,
    notes: Option<Notes<'a>>,
    focus: Option<(StateId, Option<Label>)>,
}

impl<'a> Scene<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        Self {
            automaton,
            shown_state: None,
            shown_move: None,
            faint_state: None,
            pending: None,
            asked: None,
            lit_states: FxHashMap::default(),
            lit_moves: FxHashMap::default(),
            notes: None,
            focus: None,
        }
    }

    pub(crate) fn automaton(&self) -> &'a Automaton {
        self.automaton
    }

    pub(crate) fn only_states(self, shown: impl Fn(StateId) -> bool + 'a) -> Self {
        Self { shown_state: Some(Box::new(shown)), ..self }
    }

    pub(crate) fn only_moves(self, shown: impl Fn(Move) -> bool + 'a) -> Self {
        Self { shown_move: Some(Box::new(shown)), ..self }
    }

    pub(crate) fn fading(self, faint: impl Fn(StateId) -> bool + 'a) -> Self {
        Self { faint_state: Some(Box::new(faint)), ..self }
    }

    /// Cells that are still to be filled. Their moves are hidden.
    pub(crate) fn pending(self, pending: impl Fn(StateId, Label) -> bool + 'a) -> Self {
        Self { pending: Some(Box::new(move |(state, label)| pending(state, label))), ..self }
    }

    /// Marks a pending cell as the one to fill.
    pub(crate) fn asking(self, state: StateId, label: Label) -> Self {
        Self { asked: Some((state, label)), focus: Some((state, Some(label))), ..self }
    }

    /// A last column.
    pub(crate) fn noting(self, title: &str, note: impl Fn(StateId) -> String + 'a) -> Self {
        Self { notes: Some((title.into(), Box::new(note))), ..self }
    }

    /// Lights states. The first state or move that is lit is kept in sight.
    pub(crate) fn states(mut self, states: impl IntoIterator<Item = StateId>, ink: Ink) -> Self {
        for state in states {
            self.focus.get_or_insert((state, None));
            let lit = self.lit_states.entry(state).or_insert(ink);
            *lit = ink.max(*lit);
        }
        self
    }

    pub(crate) fn moves(mut self, moves: impl IntoIterator<Item = Move>, ink: Ink) -> Self {
        for lit in moves {
            self.focus.get_or_insert((lit.from, None)).1.get_or_insert(lit.label);
            let old = self.lit_moves.entry(lit).or_insert(ink);
            *old = ink.max(*old);
        }
        self
    }

    /// Lights every move on `label` out of `sources`.
    pub(crate) fn moves_from(self, sources: &[StateId], label: Label, ink: Ink) -> Self {
        let automaton = self.automaton;
        let out = |&from| automaton.targets(from, label).map(move |to| Move { from, label, to });
        self.moves(sources.iter().flat_map(out), ink)
    }

    /// Lights a move, its source and, less, its target.
    pub(crate) fn following(self, taken: Move) -> Self {
        self.states([taken.from], Ink::Current)
            .moves([taken], Ink::Current)
            .states([taken.to], Ink::Related)
    }

    fn state_ink(&self, state: StateId) -> Ink {
        match self.lit_states.get(&state) {
            _ if self.shown_state.as_ref().is_some_and(|shown| !shown(state)) => Ink::Hidden,
            Some(&ink) => ink,
            None if self.faint_state.as_ref().is_some_and(|faint| faint(state)) => Ink::Faint,
            None => Ink::Plain,
        }
    }

    fn is_pending(&self, state: StateId, label: Label) -> bool {
        self.pending.as_ref().is_some_and(|pending| pending((state, label)))
    }

    fn move_ink(&self, step: Move) -> Ink {
        let hidden = self.is_pending(step.from, step.label)
            || self.shown_move.as_ref().is_some_and(|shown| !shown(step));
        match self.lit_moves.get(&step) {
            _ if hidden => Ink::Hidden,
            Some(&ink) => ink,
            None => self.state_ink(step.from).min(Ink::Plain),
        }
    }

    fn targets_cell(&self, from: StateId, label: Label) -> Cell {
        if self.asked == Some((from, label)) {
            return Cell::new("?", Ink::Current);
        } else if self.is_pending(from, label) {
            return Cell::new("·", Ink::Faint);
        }
        let inked = |to| (to, self.move_ink(Move { from, label, to }));
        let targets = self.automaton.targets(from, label).map(inked);
        let mut targets = targets.filter(|target| target.1 != Ink::Hidden);
        let listed: Vec<(StateId, Ink)> = targets.by_ref().take(LISTED_TARGETS).collect();
        let Some(ink) = listed.iter().map(|target| target.1).max() else {
            return Cell::new("-", Ink::Faint);
        };
        let names: Vec<String> =
            listed.iter().map(|target| self.automaton.name(target.0)).collect();
        let text = match self.automaton {
            Automaton::Dfa(_) => names.concat(),
            Automaton::Nfa(_) => {
                format!("{{{}{}}}", names.join(","), targets.next().map_or("", |_| ",…"))
            }
        };
        Cell::new(text, ink)
    }

    /// The transition table. It costs a pass over the states only if some are hidden.
    pub(crate) fn grid(&self) -> Grid<'_> {
        let automaton = self.automaton;
        let shown: Option<Rc<[StateId]>> = (self.shown_state.as_ref())
            .map(|shown| automaton.states().filter(|&state| shown(state)).collect());
        let rows = shown.as_ref().map_or(automaton.len(), |shown| shown.len());
        let letters = automaton.alphabet().len();
        let labels = letters + usize::from(automaton.has_empty_moves());
        let label_at = move |column| (column < letters).then(|| Letter::new(column));
        let focus = self.focus.and_then(|(state, label)| {
            let row = shown.as_ref().map_or(Ok(state.index()), |rows| rows.binary_search(&state));
            Some((row.ok()?, label.map_or(0, |label| label.map_or(letters, |a| a.index()))))
        });
        let state_at = move |row| shown.as_ref().map_or(StateId::new(row), |shown| shown[row]);
        let named_at = state_at.clone();
        let cell = move |row, column| match &self.notes {
            Some((_, note)) if column == labels => {
                Cell::new(note(state_at(row)), self.state_ink(state_at(row)).min(Ink::Plain))
            }
            _ => self.targets_cell(state_at(row), label_at(column)),
        };
        Grid::new(rows, labels + usize::from(self.notes.is_some()), cell)
            .with_header(move |column| match &self.notes {
                Some((title, _)) if column == labels => Cell::new(title, Ink::Faint),
                _ => Cell::plain(automaton.alphabet().shown(label_at(column))),
            })
            .with_marked_labels(move |row| {
                let state = named_at(row);
                RowLabel {
                    marks: table::marks(automaton.is_start(state), automaton.is_accepting(state)),
                    name: Cell::new(automaton.name(state), self.state_ink(state)),
                }
            })
            .focused(focus)
    }

    /// The whole automaton if it is small, else the neighbourhood of the state in focus.
    pub(crate) fn drawing(&self, hide_sink: bool) -> Drawing {
        let automaton = self.automaton;
        let focus = self.focus.map(|focus| focus.0);
        let mut states: Vec<StateId> = if automaton.len() <= WHOLE_UP_TO {
            automaton.states().collect()
        } else {
            let centre = focus.or(automaton.starts().first().copied()).unwrap_or_default();
            neighbourhood(automaton, centre, EXCERPT_STATES)
        };
        let dead = if hide_sink { dead_ends(automaton) } else { Vec::new() };
        states.retain(|state| !dead.contains(state));
        let mut graph = Graph::of(automaton, &states);
        if automaton.len() <= WHOLE_UP_TO {
            for node in &mut graph.nodes {
                node.cut = false;
            }
        }
        let mut edges = Vec::new();
        let mut labels = Vec::new();
        for edge in &graph.edges {
            let from = states[edge.from];
            let to = states[edge.to];
            let ink = |&label: &Label| self.move_ink(Move { from, label, to });
            let shown: Vec<&Label> = edge.moves.iter().filter(|m| ink(m) != Ink::Hidden).collect();
            edges.push(edge.moves.iter().map(ink).max().unwrap_or(Ink::Hidden));
            labels.push((shown.len() < edge.moves.len()).then(|| {
                let names = shown.iter().map(|&&label| automaton.alphabet().shown(label));
                names.collect::<Vec<_>>().join(",")
            }));
        }
        let nodes = states.iter().map(|&state| self.state_ink(state)).collect();
        let focus = states.iter().position(|&state| Some(state) == focus);
        Drawing { graph, nodes, edges, labels, focus }
    }
}
