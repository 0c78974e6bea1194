//! Typing the cells of the subset construction.

use std::sync::Arc;

use super::{Place, Rules};
use crate::automata::{Letter, StateId};
use crate::explain::traces::SubsetRun;
use crate::explain::{Frame, Ink, Scene, prose};
use crate::syntax::table::typed_states;
use crate::text::counted;

/// A place is a subset's number and a letter's.
pub(super) struct Subsets {
    run: Arc<SubsetRun>,
    /// By subset and then letter.
    filled: Vec<bool>,
    known: Vec<bool>,
}

impl Subsets {
    pub(super) fn new(run: Arc<SubsetRun>, given: usize) -> Self {
        let cells = &run.growth.cells;
        let mut known = vec![false; run.growth.automaton.len()];
        known[0] = true;
        cells.iter().take(given).for_each(|cell| known[cell.to] = true);
        Self { filled: (0..cells.len()).map(|cell| cell < given).collect(), known, run }
    }

    fn width(&self) -> usize {
        self.run.growth.row_length()
    }

    fn open(&self) -> impl Iterator<Item = Place> {
        (0..self.filled.len())
            .map(|cell| (cell / self.width(), cell % self.width()))
            .filter(|&place| self.is_open(place))
    }

    fn sources(&self, (row, _): Place) -> Vec<StateId> {
        (self.run.members)(StateId::new(row))
    }

    fn target(&self, (row, column): Place) -> StateId {
        self.run.growth.cells[row * self.width() + column].to
    }

    fn question(&self, place: Place) -> String {
        format!(
            "{} on {}",
            self.run.set(&self.sources(place)),
            self.run.nfa.alphabet().shown(Some(Letter::new(place.1)))
        )
    }
}

impl Rules for Subsets {
    fn is_open(&self, (row, column): Place) -> bool {
        column < self.width()
            && self.known.get(row) == Some(&true)
            && !self.filled[row * self.width() + column]
    }

    fn next_open(&self) -> Option<Place> {
        self.open().next()
    }

    fn fill(&mut self, place: Place) -> String {
        let target = self.target(place);
        let cell = place.0 * self.width() + place.1;
        self.filled[cell] = true;
        let was_known = std::mem::replace(&mut self.known[target], true);
        let news = prose::either(was_known, "has a row already", "is new, and gets a row");
        format!("{} {news}.", self.run.set(&(self.run.members)(target)))
    }

    fn objection(&self, place: Place, typed: &str) -> Option<String> {
        let nfa = &self.run.nfa;
        let label = Some(Letter::new(place.1));
        let right = (self.run.members)(self.target(place));
        let on = nfa.alphabet().shown(label);
        let given = match typed_states(nfa, typed) {
            Ok(given) => given,
            Err(name) => return Some(format!("No state is named {name}.")),
        };
        if let Some(&extra) = given.iter().find(|state| !right.contains(state)) {
            return Some(format!(
                "{} does not belong: nothing in {} leads to it.",
                nfa.name(extra),
                self.question(place)
            ));
        }
        let missed = |sources: &[StateId], label| {
            sources.iter().find_map(|&from| {
                Some((
                    nfa.name(from),
                    nfa.name(nfa.targets(from, label).find(|to| !given.contains(to))?),
                ))
            })
        };
        let by_letter = missed(&self.sources(place), label)
            .map(|(from, to)| format!("{to} is missing: {from} moves to it on {on}."));
        by_letter.or_else(|| {
            missed(&given, None).map(|(from, to)| {
                format!("{to} is missing: an empty move leads to it from {from}.")
            })
        })
    }

    fn hint(&self, place: Place, outright: bool) -> String {
        let right = (self.run.members)(self.target(place));
        let closing =
            prose::either(self.run.nfa.has_empty_moves(), ", then follow the empty moves", "");
        match outright {
            true => format!("it is {}.", self.run.set(&right)),
            false => format!(
                "join the cells of the marked rows under that letter{closing}. You should get {}.",
                counted(right.len(), "state")
            ),
        }
    }

    fn task(&self, cursor: Place) -> String {
        format!("Type the subset for {}, such as 1,2; - is the empty set.", self.question(cursor))
    }

    fn moved(&self, cursor: Place, down: isize, right: isize) -> Place {
        let other = match down + right {
            1.. => self.open().find(|&place| place > cursor),
            _ => self.open().take_while(|&place| place < cursor).last(),
        };
        other.unwrap_or(cursor)
    }

    fn frame(&self, caption: String, cursor: Place) -> Frame<'_> {
        let subset = StateId::new(cursor.0);
        let letter = Letter::new(cursor.1);
        let table = Scene::new(&self.run.growth.automaton)
            .only_states(|state| self.known[state])
            .pending(|state, label| {
                label.is_some_and(|a| !self.filled[state.index() * self.width() + a.index()])
            });
        let (nfa, table) = match self.is_open(cursor) {
            true => (
                Scene::new(&self.run.nfa).states(self.sources(cursor), Ink::Current),
                table.states([subset], Ink::Current).asking(subset, Some(letter)),
            ),
            false => (Scene::new(&self.run.nfa), table),
        };
        Frame::new(caption).input(&self.run.title, nfa).work("", table)
    }

    fn progress(&self) -> (usize, usize) {
        // The total would tell how many subsets are still to be found.
        let known = self.known.iter().filter(|&&known| known).count();
        (self.filled.iter().filter(|&&filled| filled).count(), known * self.width())
    }
}
