//! The keys of the trace pane: stepping, explaining, practice and the game.

use std::time::{Duration, Instant};

use super::moved;
use super::prompts::Purpose;
use crate::tui::app::{App, Pane, Tab, TracePane};
use crate::tui::editor::Editor;
use crate::tui::input::Tone;
use crate::tui::keys::Action;
use crate::workspace::Activity;

const PACES: [Duration; 2] = [Duration::from_millis(20), Duration::from_secs(5)];

impl App {
    pub(super) fn act_in_trace(&mut self, action: Action) {
        let Some(TracePane { activity, answer, paused, .. }) = &mut self.trace else {
            return;
        };
        let typed = answer.text();
        let is_played = match (activity, action) {
            (Activity::Game(_, game), Action::Confirm) => game.play(&typed),
            (Activity::Game(_, game), Action::Hint) => return game.hint(),
            (Activity::Game(..), Action::Close) => {
                self.trace = None;
                return self.focus_on(Pane::Input);
            }
            (Activity::Game(..), _) => return,
            (Activity::Trace(_, stepping), _) => match (&mut stepping.practice, action) {
                (Some(practice), Action::Confirm) => practice.play(&typed),
                (Some(practice), Action::Hint) => return practice.hint(),
                (Some(practice), Action::Move(down, right)) => {
                    return practice.move_cursor(down, right);
                }
                (practice @ Some(_), _) => {
                    return *paused = practice.take().map(|practice| (stepping.step, practice));
                }
                (None, Action::Move(down, right)) if stepping.cursor.is_some() => {
                    let rows =
                        stepping.trace.frame(stepping.step).triangle().map_or(0, |grid| grid.rows);
                    let (row, column) = stepping.cursor.unwrap_or_default();
                    let row = moved(row, down, rows);
                    return stepping.cursor = Some((row, moved(column, right, row + 1)));
                }
                (None, _) if stepping.cursor.is_some() => return stepping.cursor = None,
                (None, _) => return self.step(action),
            },
        };
        if is_played {
            *answer = Editor::default();
        }
        self.touch();
    }

    fn step(&mut self, action: Action) {
        let Some(TracePane {
            activity: Activity::Trace(formula, stepping), playing, paused, ..
        }) = &mut self.trace
        else {
            return;
        };
        let (trace, step) = (stepping.trace.clone(), stepping.step);
        let was_playing = if matches!(action, Action::Pace(_)) { *playing } else { playing.take() };
        match action {
            Action::Step(by) => stepping.step = moved(step, by, trace.len()),
            Action::Page(by) => {
                stepping.step =
                    if by > 0 { trace.round_after(step) } else { trace.round_before(step) }
            }
            Action::Jump(end) => stepping.step = if end > 0 { trace.len() - 1 } else { 0 },
            Action::Play if was_playing.is_none() => {
                stepping.step = (step + 1) % trace.len();
                *playing = Some(Instant::now() + self.pace);
            }
            Action::Pace(faster) => {
                self.pace =
                    if faster > 0 { self.pace / 2 } else { self.pace * 2 }.clamp(PACES[0], PACES[1])
            }
            Action::Move(down, right) => {
                let (rows, cells) = if self.view.tab == Tab::Diagram { (2, 8) } else { (1, 1) };
                self.memory
                    .work
                    .iter_mut()
                    .for_each(|viewport| viewport.scroll(rows * down, cells * right));
            }
            Action::Confirm => {
                stepping.cursor =
                    trace.frame(step).triangle().map(|grid| grid.focus.unwrap_or_default())
            }
            Action::Practice => match paused
                .take_if(|(left_at, practice)| *left_at == step && !practice.is_done())
            {
                Some((_, practice)) => {
                    stepping.practice = Some(practice);
                    self.focus_on(Pane::Trace);
                }
                None if stepping.take_over() => self.focus_on(Pane::Trace),
                None => self.tell(
                    "practice is for table filling and the subset construction",
                    Tone::Warning,
                ),
            },
            Action::Name => match stepping.result.clone() {
                Some(expression) => self.prompt_for_name(&expression),
                None => self.tell("this trace gives no new language to name", Tone::Warning),
            },
            Action::Export => {
                let subject = format!("trace {}", formula.source());
                self.prompt(
                    Purpose::Export(subject),
                    "Export the worked solution as .md, .tex or .txt",
                    "solution.md",
                    "",
                );
            }
            Action::Close => {
                self.trace = None;
                self.focus_on(Pane::View);
            }
            _ => {}
        }
    }

    /// Takes the next step of a playing trace if it is due.
    pub(crate) fn play_on(&mut self, now: Instant) {
        if let Some(TracePane { activity: Activity::Trace(_, stepping), playing, .. }) =
            &mut self.trace
            && playing.is_some_and(|due| due <= now)
        {
            stepping.step = moved(stepping.step, 1, stepping.trace.len());
            *playing = (stepping.step + 1 < stepping.trace.len()).then_some(now + self.pace);
        }
    }
}
