//! Typing statements, running them on the worker, and adopting what comes back.

use std::collections::VecDeque;

use super::Question;
use crate::explain::prose;
use crate::language::Language;
use crate::syntax::SyntaxFault;
use crate::tui::app::{App, Pane, Running, Tab, TracePane};
use crate::tui::completion;
use crate::tui::editor::Editor;
use crate::tui::input::{Tone, remember};
use crate::tui::keys::Action;
use crate::tui::work::{self, Attention, Report, Request};
use crate::workspace::Undo;

impl App {
    pub(super) fn act_in_input(&mut self, action: Action) {
        match action {
            Action::Confirm => self.enter(),
            Action::NewLine => {
                self.input.editor.insert("\n");
                self.input.edited();
            }
            Action::Complete => self.complete(),
            Action::Move(down, _) => self.input.walk(down > 0, &self.session.history),
            Action::Page(pages) => {
                self.input.scroll =
                    self.input.scroll.saturating_add_signed(-pages * self.memory.page(Pane::Input))
            }
            Action::Escape if self.trace.is_some() && self.view.follows_trace => {
                self.focus_on(Pane::Trace)
            }
            Action::Escape
                if self.session.workspace.len() > 1
                    && self.view.unnamed.is_none()
                    && self.experiment().is_none() =>
            {
                self.focus_on(Pane::Workspace)
            }
            Action::Escape => self.focus_on(Pane::View),
            _ => {}
        }
    }

    fn enter(&mut self) {
        let (text, input) = (self.input.editor.text(), &mut self.input);
        let Some(open) = input.unfinished(self.session.workspace.alphabet.as_ref()) else {
            input.replace("", &mut self.session.history);
            return match text.trim() {
                "" => input.fresh = 0,
                name if self.session.workspace.get(name).is_some() => self.submit(text),
                "quit" | "exit" => self.act(Action::Quit),
                "help" => self.act(Action::Help),
                _ => self.submit(text),
            };
        };
        input.editor.insert("\n");
        input.edited();
        input.error = None;
        input.advice = match (open, input.editor.lines().len()) {
            (SyntaxFault::UnendedTable, 2) => "First the letters, as in: a b".into(),
            (SyntaxFault::UnendedTable, _) => "A row is a state and its moves, as in: -> p q p   (-> start, * final, - no move). Then: end".into(),
            (open, _) => format!("{open}; go on, or Ctrl-C to clear"),
        };
    }

    fn complete(&mut self) {
        let input = &mut self.input;
        if input.unfinished(self.session.workspace.alphabet.as_ref())
            == Some(SyntaxFault::UnendedTable)
            && input.editor.cursor().0 > 0
        {
            return input.editor.insert(&" ".repeat(4 - input.editor.cursor().1 % 4));
        }
        let Some((typed, options)) =
            completion::candidates(input.editor.before_cursor(), &self.session.workspace)
        else {
            return self.cycle(1);
        };
        let (typed, folder) = (typed.len(), typed.rfind('/').map_or(0, |at| at + 1));
        completion::extend(&mut input.editor, typed, &options);
        input.edited();
        input.advice = match options.len() {
            0 => "Nothing begins like that; Esc leaves the input pane.".into(),
            1 => String::new(),
            _ => prose::some(
                options
                    .iter()
                    .map(|option| option[folder..].trim_end_matches(['(', ' ', '"']).into()),
                "  ",
            ),
        };
    }

    /// Puts `text` into the input pane, for the user to finish.
    pub(super) fn draft(&mut self, text: &str) {
        self.input.replace(text, &mut self.session.history);
        self.focus_on(Pane::Input);
    }

    /// Runs `text` now, or after what is running.
    pub(super) fn submit(&mut self, text: String) {
        remember(&mut self.session.history, &text);
        if self.running.is_none() {
            self.begin(Request::Statements(text.clone()));
        }
        self.running.iter_mut().for_each(|running| running.typed.push_back(text.clone()));
    }

    pub(crate) fn begin(&mut self, request: Request) {
        let (session, basis) = (
            self.snapshot(),
            self.trace.as_ref().map(|trace| trace.basis.clone()).unwrap_or_default(),
        );
        let is_typed = matches!(&request, Request::Statements(text) if !text.is_empty());
        let job = self.spawner.spawn(move |budget| work::perform(session, &basis, request, budget));
        self.running =
            Some(Running { job, typed: (!is_typed).then(String::new).into_iter().collect() });
    }

    /// Says so if work is running, which must end before the workspace changes otherwise.
    pub(super) fn is_occupied(&mut self) -> bool {
        self.running.is_some() && {
            self.tell("that must wait for the running work; Esc cancels it", Tone::Warning);
            true
        }
    }

    /// Says whether there was work to cancel.
    pub(super) fn cancel_work(&mut self) -> bool {
        let Some(running) = self.running.take() else { return self.inspector.cancel() };
        running.job.cancel();
        // An experiment returns what it has, so that is waited for.
        if running.job.has_partial_result() {
            self.running = Some(running);
        } else {
            self.give_back(running.typed, "cancelled; nothing was changed", Tone::Warning);
        }
        true
    }

    fn give_back(&mut self, typed: VecDeque<String>, why: &str, tone: Tone) {
        if self.input.editor.is_empty() {
            self.input.editor = Editor::new(Vec::from(typed).join("\n").trim());
        }
        self.input.fresh = 0;
        self.tell(why, tone);
    }

    /// Takes in the running job's report, if it is there.
    pub(crate) fn collect(&mut self) {
        let Some(outcome) = self.running.as_ref().and_then(|running| running.job.poll()) else {
            return;
        };
        let mut typed = self.running.take().map(|running| running.typed).unwrap_or_default();
        let mut report = match outcome {
            Ok(report) if report.is_cancelled => {
                return self.give_back(typed, "cancelled; nothing was changed", Tone::Warning);
            }
            Err(defect) => return self.give_back(typed, &defect, Tone::Error),
            Ok(report) => Box::new(report),
        };
        typed.pop_front();
        let behind = Vec::from(typed).join("\n");
        if let Some((rest, _)) = report.rest.as_mut().filter(|_| !behind.is_empty()) {
            *rest += &format!("\n{behind}");
        }
        let goes_on = report.rest.is_none() && !behind.is_empty();
        if report.is_replaced && self.is_unsaved() {
            return self.questions.push_back(Question::Replace(report));
        }
        self.adopt(*report);
        if goes_on {
            self.submit(behind);
        }
    }

    pub(super) fn adopt(&mut self, report: Report) {
        let Report { session, activity, .. } = report;
        let was_pristine = self.is_blank() && !self.is_unsaved();
        let is_still_open = session.bookmark.is_some();
        if report.is_replaced {
            self.input.replace(&session.draft, &mut self.session.history);
            (self.session, self.undo, self.trace) = (session, Undo::default(), None);
            (self.view, self.files) = Default::default();
            self.touch();
            if !report.is_changed && report.recovered.is_none() {
                self.saved_revision = self.revision;
            }
            self.keeper
                .iter()
                .zip(report.recovered)
                .for_each(|(keeper, orphan)| keeper.supersede(orphan));
            self.focus_on(Pane::Input);
        } else {
            if report.is_changed {
                self.undo.record((
                    std::mem::replace(&mut self.session.workspace, session.workspace),
                    self.revision,
                ));
                self.touch();
            }
            // What a file alone gave is no unsaved work.
            if was_pristine && report.is_from_file {
                self.saved_revision = self.revision;
            }
            if matches!(report.attention, Attention::Selected) || self.selected().is_none() {
                self.session.selected = session.selected;
            }
        }
        match activity {
            Some((activity, basis)) => {
                self.trace = Some(TracePane {
                    activity,
                    basis,

                    playing: None,
                    answer: Editor::default(),
                    paused: None,
                });
                self.memory.reset_trace();
            }
            None if !is_still_open => self.trace = None,
            None => {}
        }
        self.attend(report.attention);
        if !report.entries.is_empty() {
            self.input.fresh = 0;
        }
        self.input.log(report.entries);
        self.after_work.take().into_iter().for_each(|warning| self.tell(&warning, Tone::Warning));
        if let Some((rest, error)) = report.rest {
            self.input.show_error(&rest, error, &mut self.session.history);
            self.focus_on(Pane::Input);
        }
        report.writes.into_iter().for_each(|write| self.write(write, !report.is_from_file));
    }

    fn attend(&mut self, attention: Attention) {
        let workspace = &self.session.workspace;
        if self.session.selected.as_ref().is_none_or(|name| workspace.get(name).is_none()) {
            let nearest = self.memory.selected_row.min(workspace.len().saturating_sub(1));
            self.session.selected = workspace.at(nearest).map(|(name, _)| name.into());
        }
        match attention {
            Attention::Activity => self.focus_on(Pane::Trace),
            Attention::Unchanged if self.focus == Pane::Trace && self.trace.is_none() => {
                self.focus_on(Pane::Input)
            }
            Attention::Unchanged => {}
            Attention::Selected | Attention::Unnamed(..) => {
                self.view.unnamed = if let Attention::Unnamed(language, formula) = attention {
                    Some((language, formula))
                } else {
                    None
                };
                self.view.follows_trace = false;
                if self.focus == Pane::Trace {
                    self.focus_on(Pane::View);
                }
                // The trie of a long list says less than its words do.
                let is_list = |language: &Language| {
                    matches!(language.form(), crate::language::Form::List(..))
                        && language.weight() > 200
                };
                if self.view.tab == Tab::Table
                    && self.subject().is_some_and(|subject| is_list(subject.1))
                {
                    self.view.tab = Tab::Words;
                }
            }
        }
    }

    /// Undoes or redoes.
    pub(super) fn travel(&mut self, is_back: bool) {
        if self.is_occupied() {
            return;
        }
        let current = (self.session.workspace.clone(), self.revision);
        let found = if is_back { self.undo.undo(current) } else { self.undo.redo(current) };
        self.input.fresh = 0;
        let Some(state) = found else {
            return self.tell(
                prose::either(is_back, "there is nothing to undo", "there is nothing to redo"),
                Tone::Plain,
            );
        };
        (self.session.workspace, self.revision) = state;
        self.tell(prose::either(is_back, "undone; Ctrl-R redoes it", "redone"), Tone::Plain);
        // No statement runs, but the open trace follows its operands.
        self.begin(Request::Statements(String::new()));
    }
}
