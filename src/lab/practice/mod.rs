//! Exercises in which the user makes the algorithm's next move.

mod pairs;
mod subsets;

use crate::explain::{Exercise, Frame};

/// A cell of the exercise's table: its row and column.
pub(crate) type Place = (usize, usize);

/// The rules of one exercise. Each move fills one cell.
trait Rules: Send {
    /// Whether the move at `place` may be made now.
    fn is_open(&self, place: Place) -> bool;

    /// The move that the algorithm would make next.
    fn next_open(&self) -> Option<Place>;

    /// Makes an open move, and says why it is right.
    fn fill(&mut self, place: Place) -> String;

    /// Why `typed` at `place` is no right move; `None` if it is one.
    fn objection(&self, place: Place, typed: &str) -> Option<String>;

    /// A nudge, or with `outright` the move itself.
    fn hint(&self, place: Place, outright: bool) -> String;

    fn task(&self, cursor: Place) -> String;

    fn moved(&self, cursor: Place, down: isize, right: isize) -> Place;

    fn frame(&self, caption: String, cursor: Place) -> Frame<'_>;

    /// Moves made, and in all.
    fn progress(&self) -> (usize, usize);
}

/// All that a session keeps of an exercise.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    /// The moves that the trace had made when the user took over.
    pub given: usize,
    pub moves: Vec<Place>,
    pub mistakes: usize,
    pub hints: usize,
}

pub(crate) struct Practice {
    rules: Box<dyn Rules>,
    typed: bool,
    progress: Progress,
    cursor: Place,
    feedback: String,
    nudged: bool,
}

impl Practice {
    /// Replays `saved`, leaving out any move that is not right.
    pub(crate) fn new(exercise: Exercise, saved: &Progress) -> Self {
        let typed = matches!(exercise, Exercise::Subsets(_));
        let mut rules: Box<dyn Rules> = match exercise {
            Exercise::Pairs(filling) => Box::new(pairs::Pairs::new(filling, saved.given)),
            Exercise::Subsets(run) => Box::new(subsets::Subsets::new(run, saved.given)),
        };
        let mut progress = saved.clone();
        progress.moves.retain(|&place| rules.is_open(place).then(|| rules.fill(place)).is_some());
        let cursor = rules.next_open().filter(|_| typed).unwrap_or_default();
        Self { rules, typed, progress, cursor, feedback: String::new(), nudged: false }
    }

    pub(crate) fn saved(&self) -> &Progress {
        &self.progress
    }

    /// Whether a move is typed, and not just pointed at.
    pub(crate) fn is_typed(&self) -> bool {
        self.typed
    }

    pub(crate) fn is_done(&self) -> bool {
        self.rules.next_open().is_none()
    }

    pub(crate) fn status(&self) -> String {
        let (made, all) = self.rules.progress();
        format!("{made}/{all}, {} wrong", self.progress.mistakes)
    }

    pub(crate) fn move_cursor(&mut self, down: isize, right: isize) {
        self.cursor = self.rules.moved(self.cursor, down, right);
    }

    /// Tries the move at the cursor, and says whether it was right.
    pub(crate) fn play(&mut self, typed: &str) -> bool {
        if self.is_done() {
            return false;
        }
        if let Some(objection) = self.rules.objection(self.cursor, typed) {
            self.progress.mistakes = self.progress.mistakes.saturating_add(1);
            self.feedback = format!("No. {objection}");
            return false;
        }
        self.feedback = format!("Right. {}", self.rules.fill(self.cursor));
        self.progress.moves.push(self.cursor);
        self.cursor = self.rules.next_open().filter(|_| self.typed).unwrap_or(self.cursor);
        self.nudged = false;
        true
    }

    /// The first request nudges, and the second tells the move.
    pub(crate) fn hint(&mut self) {
        let own = Some(self.cursor).filter(|_| self.typed);
        let Some(place) = self.rules.next_open().map(|next| own.unwrap_or(next)) else { return };
        self.feedback = format!("Hint: {}", self.rules.hint(place, self.nudged));
        self.cursor = if self.nudged { place } else { self.cursor };
        self.progress.hints = self.progress.hints.saturating_add(1);
        self.nudged = true;
    }

    pub(crate) fn frame(&self) -> Frame<'_> {
        let task = match self.is_done() {
            true => format!(
                "The table is finished, with {} wrong and {} hinted.",
                self.progress.mistakes, self.progress.hints
            ),
            false => self.rules.task(self.cursor),
        };
        self.rules.frame(format!("{} {task}", self.feedback).trim_start().into(), self.cursor)
    }
}
