//! Exercises in which the user makes the algorithm's next move.

mod closures;
pub(crate) mod design;
mod elimination;
mod membership;
mod pairs;
mod subsets;

use crate::explain::{Exercise, Frame};

/// A cell of the exercise's table: its row and column.
pub(crate) type TableCell = (usize, usize);

/// For judging one typed answer, which the user waits for.
const CHECKING_WORK: u64 = 3_000_000;

/// The error is the objection to anything else.
fn yes_or_no(typed: &str) -> Result<bool, String> {
    match &*typed.trim().to_lowercase() {
        "yes" | "y" | "true" => Ok(true),
        "no" | "n" | "false" => Ok(false),
        _ => Err("That is neither yes nor no.".into()),
    }
}

/// The first of the `open` cells after `cursor` if `direction` is positive, else the last before it.
fn next_to(
    mut open: impl Iterator<Item = TableCell>,
    cursor: TableCell,
    direction: isize,
) -> TableCell {
    let other = match direction {
        1.. => open.find(|&place| place > cursor),
        _ => open.take_while(|&place| place < cursor).last(),
    };
    other.unwrap_or(cursor)
}

/// How much a hint gives away.
#[derive(Clone, Copy, PartialEq, Eq)]
enum HintLevel {
    Nudge,
    Answer,
}

/// The rules of one exercise. Each move fills one cell.
trait Rules: Send {
    /// Whether the move at `place` may be made now.
    fn is_open(&self, place: TableCell) -> bool;

    /// The move that the algorithm would make next.
    fn next_open(&self) -> Option<TableCell>;

    /// Makes an open move, and says why it is right.
    fn fill(&mut self, place: TableCell) -> String;

    /// Why `typed` at `place` is no right move; `None` if it is one.
    fn objection(&self, place: TableCell, typed: &str) -> Option<String>;

    fn hint(&self, place: TableCell, level: HintLevel) -> String;

    fn task(&self, cursor: TableCell) -> String;

    /// What is said once no move is open.
    fn ending(&self) -> &'static str {
        "The table is finished"
    }

    fn moved(&self, cursor: TableCell, down: isize, right: isize) -> TableCell;

    fn frame(&self, caption: String, cursor: TableCell) -> Frame<'_>;

    /// Moves made, and in all.
    fn progress(&self) -> (usize, usize);
}

/// All that a session keeps of an exercise.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    /// The moves that the trace had made when the user took over.
    pub given: usize,
    pub moves: Vec<TableCell>,
    pub mistakes: usize,
    pub hints: usize,
}

/// An exercise under way.
pub(crate) struct Practice {
    rules: Box<dyn Rules>,
    typed: bool,
    progress: Progress,
    cursor: TableCell,
    feedback: String,
    next_hint: HintLevel,
}

impl Practice {
    /// Replays `saved`, leaving out any move that is not right.
    pub(crate) fn new(exercise: Exercise, saved: &Progress) -> Self {
        let typed = !matches!(exercise, Exercise::Pairs(_));
        let mut rules: Box<dyn Rules> = match exercise {
            Exercise::Pairs(filling) => Box::new(pairs::PairExercise::new(filling, saved.given)),
            Exercise::Subsets(run) => Box::new(subsets::SubsetExercise::new(run, saved.given)),
            Exercise::Closures(run) => Box::new(closures::ClosureExercise::new(run, saved.given)),
            Exercise::Elimination(run) => {
                Box::new(elimination::EliminationExercise::new(run, saved.given))
            }
            Exercise::Membership(words) => {
                Box::new(membership::MembershipExercise::new(words, saved.given))
            }
        };
        let mut progress = Progress { moves: Vec::new(), ..*saved };
        for &place in &saved.moves {
            if rules.is_open(place) {
                rules.fill(place);
                progress.moves.push(place);
            }
        }
        let cursor = rules.next_open().filter(|_| typed).unwrap_or_default();
        Self {
            rules,
            typed,
            progress,
            cursor,
            feedback: String::new(),
            next_hint: HintLevel::Nudge,
        }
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
        if self.typed
            && let Some(next) = self.rules.next_open()
        {
            self.cursor = next;
        }
        self.next_hint = HintLevel::Nudge;
        true
    }

    /// The first request nudges, and the second tells the move.
    pub(crate) fn hint(&mut self) {
        let Some(next) = self.rules.next_open() else { return };
        let place = if self.typed { self.cursor } else { next };
        self.feedback = format!("Hint: {}", self.rules.hint(place, self.next_hint));
        if self.next_hint == HintLevel::Answer {
            self.cursor = place;
        }
        self.progress.hints = self.progress.hints.saturating_add(1);
        self.next_hint = HintLevel::Answer;
    }

    pub(crate) fn frame(&self) -> Frame<'_> {
        let task = if self.is_done() {
            format!(
                "{}, with {} wrong and {} hinted.",
                self.rules.ending(),
                self.progress.mistakes,
                self.progress.hints
            )
        } else {
            self.rules.task(self.cursor)
        };
        self.rules.frame(format!("{} {task}", self.feedback).trim_start().into(), self.cursor)
    }
}
