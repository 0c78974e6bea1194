//! Typing the table of an NFA without its ε-moves.

use std::sync::Arc;

use super::{HintLevel, Rules, TableCell, yes_or_no};
use crate::automata::{Letter, StateId};
use crate::explain::traces::ClosureRun;
use crate::explain::{Cell, Frame, Grid, Ink, Scene, prose};
use crate::syntax::table::typed_states;
use crate::text::counted;

/// What a column asks of a state.
#[derive(Clone, Copy)]
enum Question {
    Closure,
    Moves(Letter),
    Finality,
}

/// A place is a state's number and a column: its ε-closure, each letter, and whether it is final.
pub(super) struct ClosureExercise {
    run: Arc<ClosureRun>,
    /// Row by row.
    filled: Vec<bool>,
}

impl ClosureExercise {
    /// The first `given` rows are filled.
    pub(super) fn new(run: Arc<ClosureRun>, given: usize) -> Self {
        let width = run.given.alphabet().len() + 2;
        let filled = (0..run.given.len() * width).map(|cell| cell / width < given).collect();
        Self { run, filled }
    }

    fn width(&self) -> usize {
        self.run.given.alphabet().len() + 2
    }

    fn open(&self) -> impl Iterator<Item = TableCell> {
        let places = (0..self.filled.len()).map(|cell| (cell / self.width(), cell % self.width()));
        places.filter(|&place| self.is_open(place))
    }

    fn question(&self, column: usize) -> Question {
        match column {
            0 => Question::Closure,
            _ if column + 1 == self.width() => Question::Finality,
            _ => Question::Moves(Letter::new(column - 1)),
        }
    }

    fn closure(&self, state: StateId) -> &[StateId] {
        &self.run.steps[state].closure
    }

    fn set(&self, states: &[StateId]) -> String {
        prose::set(self.run.given.names(), states)
    }

    fn name(&self, state: StateId) -> String {
        prose::name(self.run.given.names(), state)
    }

    fn shown(&self, letter: Letter) -> String {
        self.run.given.alphabet().shown(Some(letter))
    }

    fn targets(&self, state: StateId, letter: Letter) -> Vec<StateId> {
        self.run.plain.targets(state, Some(letter)).collect()
    }

    /// The targets with their ε-closures, which some books take. The language is the same.
    fn closed_targets(&self, state: StateId, letter: Letter) -> Vec<StateId> {
        let targets = self.targets(state, letter).into_iter();
        let mut closed: Vec<StateId> = targets.flat_map(|to| self.closure(to)).copied().collect();
        closed.sort_unstable();
        closed.dedup();
        closed
    }

    fn answer(&self, (row, column): TableCell) -> String {
        let state = StateId::new(row);
        match self.question(column) {
            Question::Closure => self.set(self.closure(state)),
            Question::Moves(letter) => self.set(&self.targets(state, letter)),
            Question::Finality => {
                prose::either(self.run.plain.is_accepting(state), "yes", "no").into()
            }
        }
    }

    fn finality(&self, state: StateId) -> String {
        let closure = self.closure(state);
        let held = match closure.iter().find(|&&member| self.run.given.is_accepting(member)) {
            Some(&member) => format!("the final state {}", self.name(member)),
            None => "no final state".into(),
        };
        format!("The ε-closure of {}, {}, contains {held}.", self.name(state), self.set(closure))
    }

    fn closure_objection(&self, state: StateId, typed: &[StateId]) -> Option<String> {
        let name = self.name(state);
        if let Some(&extra) = typed.iter().find(|member| !self.closure(state).contains(member)) {
            let extra = self.name(extra);
            return Some(format!(
                "{extra} does not belong: ε-moves alone do not lead to it from {name}."
            ));
        } else if !typed.contains(&state) {
            return Some(format!("{name} is missing: a state reaches itself with no move at all."));
        }
        typed.iter().find_map(|&from| {
            let to = self.run.given.targets(from, None).find(|to| !typed.contains(to))?;
            let [from, to] = [from, to].map(|state| self.name(state));
            Some(format!("{to} is missing: an ε-move leads to it from {from}."))
        })
    }

    fn moves_objection(&self, state: StateId, letter: Letter, typed: &[StateId]) -> Option<String> {
        let on = self.shown(letter);
        let closure = self.closure(state);
        let closed = self.closed_targets(state, letter);
        if let Some(&extra) = typed.iter().find(|member| !closed.contains(member)) {
            let extra = self.name(extra);
            let sources = self.set(closure);
            return Some(format!(
                "{extra} does not belong: no state of {sources} moves to it on {on}."
            ));
        }
        let missed = closure.iter().find_map(|&from| {
            let to = self.run.given.targets(from, Some(letter)).find(|to| !typed.contains(to))?;
            let [from, to] = [from, to].map(|state| self.name(state));
            Some(format!("{to} is missing: {from} is in the ε-closure, and moves to it on {on}."))
        });
        missed.or_else(|| {
            let targets = self.targets(state, letter);
            let beyond = typed.iter().find(|member| !targets.contains(member))?;
            let lacking = closed.iter().find(|member| !typed.contains(member))?;
            let [beyond, lacking] = [*beyond, *lacking].map(|state| self.name(state));
            Some(format!(
                "{beyond} and {lacking} are both reached by ε-moves after {on}. Take all such \
                 states or none."
            ))
        })
    }
}

impl Rules for ClosureExercise {
    fn is_open(&self, (row, column): TableCell) -> bool {
        row < self.run.given.len()
            && column < self.width()
            && !self.filled[row * self.width() + column]
    }

    fn next_open(&self) -> Option<TableCell> {
        self.open().next()
    }

    fn fill(&mut self, place @ (row, column): TableCell) -> String {
        let cell = row * self.width() + column;
        self.filled[cell] = true;
        let state = StateId::new(row);
        let name = self.name(state);
        let answer = self.answer(place);
        match self.question(column) {
            Question::Closure => format!("With only ε-moves, state {name} reaches {answer}."),
            Question::Moves(letter) => {
                let closed = self.set(&self.closed_targets(state, letter));
                let aside = if closed == answer {
                    String::new()
                } else {
                    format!("; its ε-closure {closed} is also right")
                };
                format!("On {}, {name} now moves to {answer}{aside}.", self.shown(letter))
            }
            Question::Finality => self.finality(state),
        }
    }

    fn objection(&self, (row, column): TableCell, typed: &str) -> Option<String> {
        let state = StateId::new(row);
        match (self.question(column), typed_states(&self.run.given, typed)) {
            (Question::Finality, _) => match yes_or_no(typed) {
                Ok(said) => {
                    (said != self.run.plain.is_accepting(state)).then(|| self.finality(state))
                }
                Err(objection) => Some(objection),
            },
            (_, Err(name)) => Some(format!("No state is named {name}.")),
            (Question::Closure, Ok(typed)) => self.closure_objection(state, &typed),
            (Question::Moves(letter), Ok(typed)) => self.moves_objection(state, letter, &typed),
        }
    }

    fn hint(&self, place @ (row, column): TableCell, level: HintLevel) -> String {
        let state = StateId::new(row);
        let closure = self.closure(state);
        match (level, self.question(column)) {
            (HintLevel::Answer, _) => format!("it is {}.", self.answer(place)),
            (_, Question::Closure) => format!(
                "start with the state itself, and follow ε-moves as far as they go. You should \
                 get {}.",
                counted(closure.len(), "state")
            ),
            (_, Question::Moves(letter)) => {
                format!("join the cells of {} under {}.", self.set(closure), self.shown(letter))
            }
            (_, Question::Finality) => format!("look for a final state in {}.", self.set(closure)),
        }
    }

    fn task(&self, (row, column): TableCell) -> String {
        let name = self.name(StateId::new(row));
        match self.question(column) {
            Question::Closure => format!("Type the ε-closure of {name}, with commas."),
            Question::Moves(letter) => format!(
                "Type where {name} moves on {} once the ε-moves are gone; - is nowhere.",
                self.shown(letter)
            ),
            Question::Finality => {
                format!("Is {name} final once the ε-moves are gone? Type yes or no.")
            }
        }
    }

    fn moved(&self, cursor: TableCell, down: isize, right: isize) -> TableCell {
        super::next_to(self.open(), cursor, down + right)
    }

    fn frame(&self, caption: String, cursor: TableCell) -> Frame<'_> {
        let asked = self.is_open(cursor).then_some(cursor);
        let cell = move |row, column| match (row, column) {
            place if Some(place) == asked => Cell::new("?", Ink::Current),
            place if self.is_open(place) => Cell::new("·", Ink::Faint),
            place => Cell::plain(self.answer(place)),
        };
        let header = move |column| match self.question(column) {
            Question::Closure => Cell::plain("ε-closure"),
            Question::Moves(letter) => Cell::plain(self.shown(letter)),
            Question::Finality => Cell::plain("final"),
        };
        let asked_row = asked.map(|place| place.0);
        let table = Grid::new(self.run.given.len(), self.width(), cell)
            .with_header(header)
            .with_labels(move |row| Cell::lit(self.name(StateId::new(row)), Some(row) == asked_row))
            .focused(asked);
        let given = Scene::new(&self.run.given).states(asked_row.map(StateId::new), Ink::Current);
        Frame::new(caption).input(&self.run.title, given).work("without ε-moves", table)
    }

    fn progress(&self) -> (usize, usize) {
        (self.filled.iter().filter(|&&filled| filled).count(), self.filled.len())
    }
}
