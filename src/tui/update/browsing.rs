//! The keys of the workspace and of the views.

use super::moved;
use super::prompts::Purpose;
use crate::automata::StateId;
use crate::explain::prose;
use crate::language::Form;
use crate::session::examples;
use crate::syntax::write::TableEdit;
use crate::text::counted;
use crate::tui::app::{App, Effect, Pane, Tab};
use crate::tui::draw;
use crate::tui::input::Tone;
use crate::tui::keys::Action;
use crate::workspace::operations;

/// A table with more cells is not turned into a literal.
const EDITED_CELLS: usize = 20_000;

impl App {
    pub(super) fn act_on_subject(&mut self, action: Action) {
        let (down, right) = match action {
            Action::Move(down, right) => (down, right),
            Action::Page(pages) => (pages * self.memory.page(self.focus), 0),
            Action::Jump(end) => (end * (isize::MAX / 4), 0),
            _ => return self.command(action),
        };
        self.move_in(self.focus, down, right);
    }

    pub(super) fn move_in(&mut self, pane: Pane, down: isize, right: isize) {
        let (row, column) = self.view.cursor;
        match (pane, self.view.tab, self.automaton()) {
            _ if self.is_blank() => self.view.cursor.0 = moved(row, down, examples::ALL.len()),
            (Pane::Workspace, tab, _) if right != 0 => {
                let at = Tab::ALL.iter().position(|&other| other == tab).unwrap_or(0);
                self.show(Tab::ALL[moved(at, right, Tab::ALL.len())]);
            }
            (Pane::Workspace, ..) => {
                let workspace = &self.session.workspace;
                let at = self.selected().and_then(|(name, _)| workspace.position(name));
                self.select(
                    at.map_or(self.memory.selected_row, |at| moved(at, down, workspace.len())),
                );
            }
            _ if self.experiment().is_some() => {
                self.view.cursor.0 = moved(
                    row,
                    down,
                    self.experiment().map_or(0, |experiment| experiment.rows.len()),
                )
            }
            (_, Tab::Table, Some(automaton)) => {
                self.view.cursor = (
                    moved(row, down, automaton.len()),
                    moved(column, right, automaton.columns().len()),
                )
            }
            (_, Tab::Diagram, Some(_)) => self.memory.view.scroll(2 * down, 8 * right),
            _ => self.memory.view.scroll(down, right),
        }
    }

    pub(super) fn select(&mut self, position: usize) {
        if let Some((name, _)) = self.session.workspace.at(position) {
            self.session.selected = Some(name.into());
            (self.view.unnamed, self.view.follows_trace) = (None, false);
        }
    }

    fn command(&mut self, action: Action) {
        let subject = self.subject().map(|subject| subject.0.to_owned());
        let name = self.selected().map(|selected| selected.0.to_owned());
        match (action, subject, name) {
            (Action::Confirm, ..) if self.is_blank() => {
                self.submit(format!(
                    "example {}",
                    examples::ALL[moved(self.view.cursor.0, 0, examples::ALL.len())].name
                ));
            }
            (Action::Confirm, ..) if self.focus == Pane::Workspace => self.focus_on(Pane::View),
            (Action::Confirm, ..) if self.experiment().is_some() => self.keep_worst_case(),
            (Action::Confirm | Action::ToggleFinal, Some(_), name) => {
                self.change_cell(action, name.is_some())
            }
            (Action::Minimize, Some(subject), _) => {
                self.submit(format!("trace minimize({subject})"))
            }
            (Action::Trace, Some(subject), _) => self.submit(self.natural_trace(&subject)),
            (Action::RunWord, Some(subject), _) => {
                let purpose = Purpose::Quoted(format!("trace accepts({subject}, "), ")".into());
                self.prompt(
                    purpose,
                    &format!("The word to run through {subject}; nothing is ε"),
                    "",
                    "",
                );
            }
            (Action::Export, None, Some(name)) => self.prompt(
                Purpose::Export(name.clone()),
                "Export as .csv",
                &format!("{name}.csv"),
                "",
            ),
            (Action::Export, Some(subject), name) => {
                let default = self
                    .home_file()
                    .unwrap_or(format!("{}.jff", name.as_deref().unwrap_or("result")));
                self.prompt(
                    Purpose::Export(subject),
                    "Export as .jff .svg .tex .dot .md .csv .att .mata .fa .txt .nrd",
                    &default,
                    "",
                );
            }
            (Action::Name, Some(subject), None) => self.prompt_for_name(&subject),
            (Action::GoTo, ..) => self.prompt_for_state(),
            (Action::SelectState(step), ..) => {
                self.view.cursor.0 = moved(
                    self.view.cursor.0,
                    step,
                    self.automaton().map_or(0, |automaton| automaton.len()),
                )
            }
            (Action::Edit, _, Some(_)) => self.edit_definition(),
            (Action::Edit, Some(subject), None) => self.draft(&subject),
            (Action::Rename, _, Some(name)) => self.prompt(
                Purpose::Statement(format!("rename {name} "), String::new()),
                &format!("Rename {name} to"),
                "",
                "",
            ),
            (Action::Note, _, Some(name)) => {
                let note = self
                    .selected()
                    .map_or(String::new(), |(_, definition)| definition.note.replace('\n', " "));
                self.prompt(
                    Purpose::Quoted(format!("note {name} "), String::new()),
                    &format!("The note on {name}"),
                    "",
                    &note,
                );
            }
            (Action::Delete, _, Some(name)) => self.submit(format!("delete {name}")),
            _ => {}
        }
    }

    pub(super) fn prompt_for_name(&mut self, expression: &str) {
        let default = self.session.workspace.fresh_name(prose::either(
            expression.starts_with("minimi"),
            "Min",
            "R",
        ));
        self.prompt(
            Purpose::Statement(String::new(), format!(" = {expression}")),
            "A name for the result",
            &default,
            "",
        );
    }

    /// The operation that made it if that has a trace, else the next conversion of its form.
    fn natural_trace(&self, subject: &str) -> String {
        let source = self.selected().map_or(Some(subject), |(_, definition)| {
            (definition.formulas.len() == 1).then_some(definition.formula().source())
        });
        let called = source
            .and_then(|source| operations::find(source.strip_suffix(')')?.split_once('(')?.0));
        let operation =
            match self.subject().map(|subject| (subject.1.form(), subject.1.form_name())) {
                _ if called.is_some_and(|operation| operation.has_trace()) => {
                    return format!("trace {subject}");
                }
                Some((Form::Regex(_), _)) => "nfa",
                Some((Form::List(..), _)) => "trie",
                Some((Form::Automaton(crate::automata::Automaton::Dfa(_)), _)) => "minimize",
                _ => "determinize",
            };
        format!("trace {operation}({subject})")
    }

    /// The targets of the move under the cursor, by name.
    fn targets(&self) -> Vec<String> {
        let Some(automaton) = self.automaton() else { return Vec::new() };
        let (state, label) = (
            StateId::new(self.view.cursor.0),
            automaton.columns().get(self.view.cursor.1).copied(),
        );
        let label = label.filter(|_| state.index() < automaton.len());
        label
            .into_iter()
            .flat_map(|label| automaton.targets(state, label))
            .take(100)
            .map(|to| automaton.name(to))
            .collect()
    }

    fn prompt_for_state(&mut self) {
        let default = self.targets().into_iter().next().unwrap_or_default();
        self.prompt(Purpose::GoTo, "Go to the state", &default, "");
    }

    fn change_cell(&mut self, action: Action, is_named: bool) {
        let Some(automaton) =
            self.automaton().filter(|automaton| self.view.cursor.0 < automaton.len())
        else {
            return;
        };
        let (columns, state) =
            (automaton.columns(), automaton.name(StateId::new(self.view.cursor.0)));
        if !is_named {
            self.tell("name this result first, with n", Tone::Warning);
        } else if automaton.len() * columns.len().max(1) > EDITED_CELLS {
            self.tell(
                &format!(
                    "a table of more than {} is not edited here",
                    counted(EDITED_CELLS, "cell")
                ),
                Tone::Warning,
            );
        } else if action == Action::ToggleFinal {
            self.edit_table(TableEdit::ToggleFinal);
        } else if let Some(&label) = columns.get(self.view.cursor.1) {
            let title = format!(
                "On {}, {state} moves to (names, or - for no move)",
                automaton.alphabet().shown(label)
            );
            let now = Some(self.targets().join(",")).filter(|now| !now.is_empty());
            self.prompt(Purpose::Move, &title, now.as_deref().unwrap_or("-"), "");
        }
    }

    fn edit_definition(&mut self) {
        let Some((name, definition)) = self.selected() else { return };
        self.draft(
            &self
                .session
                .workspace
                .retyped(definition.formulas.iter().map(|formula| (name, formula))),
        );
        self.input.advice = "Enter redefines it; Ctrl-N adds a line; Ctrl-C clears.".into();
    }

    fn keep_worst_case(&mut self) {
        let Some((experiment, row)) = self
            .experiment()
            .and_then(|experiment| Some((experiment, experiment.rows.get(self.view.cursor.0)?)))
        else {
            return;
        };
        self.submit(self.session.workspace.keeping_worst_case(
            experiment,
            row,
            &self.spawner.budget(),
        ));
    }

    pub(super) fn copy(&mut self) {
        let text = draw::as_text(self);
        self.input.fresh = 0;
        self.tell(
            &format!("{} sent to the terminal's clipboard", counted(text.lines().count(), "line")),
            Tone::Plain,
        );
        self.effects.push(Effect::Copy(text));
    }
}
