//! One-line prompts. Most answers become a statement, which the input pane then shows.

use std::path::Path;

use super::files::Sequel;
use super::moved;
use crate::automata::StateId;
use crate::syntax::table;
use crate::syntax::write::{self, TableEdit};
use crate::text::printable::clip;
use crate::text::quote;
use crate::tui::app::{App, Pane, Popup};
use crate::tui::completion;
use crate::tui::editor::Editor;
use crate::tui::input::Tone;
use crate::tui::keys::Action;
use crate::tui::work::Request;
use crate::workspace::resolve;

pub(super) enum Purpose {
    Save(Option<Sequel>),
    Open,
    /// What follows the word `export`.
    Export(String),
    /// The text before and after the answer.
    Statement(String, String),
    /// The same, with the answer in quotes.
    Quoted(String, String),
    /// The move under the table's cursor.
    Move,
    GoTo,
}

pub(crate) struct Prompt {
    pub title: String,
    pub editor: Editor,
    /// What an empty answer means.
    pub default: String,
    /// The files that fit what is typed.
    pub paths: Vec<String>,
    pub chosen: Option<usize>,
    purpose: Purpose,
}

impl Prompt {
    fn is_on_path(&self) -> bool {
        matches!(self.purpose, Purpose::Save(_) | Purpose::Open | Purpose::Export(_))
    }

    pub(crate) fn refresh(&mut self) {
        let is_listed =
            matches!(self.purpose, Purpose::Open) || (self.is_on_path() && !self.editor.is_empty());
        self.paths = if is_listed { completion::paths(&self.editor.text()) } else { Vec::new() };
        self.chosen = None;
    }
}

pub(super) fn complete_path(editor: &mut Editor) {
    let typed = editor.before_cursor().to_owned();
    completion::extend(editor, typed.len(), &completion::paths(&typed));
}

impl App {
    pub(super) fn prompt(&mut self, purpose: Purpose, title: &str, default: &str, text: &str) {
        let (title, default) = (title.into(), default.into());
        let mut prompt = Prompt {
            title,
            editor: Editor::new(text),
            default,
            paths: Vec::new(),
            chosen: None,
            purpose,
        };
        prompt.refresh();
        self.popup = Some(Popup::Prompt(prompt));
    }

    pub(super) fn prompt_to_open(&mut self) {
        self.prompt(
            Purpose::Open,
            "Open a session, a script, an automaton file or a word list",
            "",
            "",
        );
    }

    pub(super) fn is_on_path(&self) -> bool {
        match &self.popup {
            Some(Popup::Prompt(prompt)) => prompt.is_on_path(),
            Some(Popup::Help(_)) => false,
            None => self.palette.is_on_path(),
        }
    }

    pub(super) fn act_in_prompt(&mut self, action: Action) {
        let Some(Popup::Prompt(mut prompt)) = self.popup.take() else { return };
        let chosen = prompt.chosen.and_then(|at| prompt.paths.get(at));
        let answer = chosen.cloned().unwrap_or_else(|| {
            if prompt.editor.is_empty() { prompt.default.clone() } else { prompt.editor.text() }
        });
        match action {
            Action::Move(step, _) | Action::Page(step) => {
                let step =
                    if matches!(action, Action::Page(_)) { step * super::POPUP_PAGE } else { step };
                prompt.chosen =
                    Some(prompt.chosen.map_or(0, |at| moved(at, step, prompt.paths.len())));
            }
            Action::Complete if prompt.is_on_path() => {
                prompt.editor = Editor::new(&answer);
                complete_path(&mut prompt.editor);
                prompt.refresh();
            }
            Action::Confirm if prompt.is_on_path() && resolve(Path::new("."), &answer).is_dir() => {
                let folder = if answer.is_empty() {
                    answer
                } else {
                    format!("{}/", answer.trim_end_matches('/'))
                };
                prompt.editor = Editor::new(&folder);
                prompt.refresh();
            }
            Action::Confirm => match (&prompt.purpose, &prompt.paths[..]) {
                (Purpose::Open, [only]) => {
                    let path = if chosen.is_some() || resolve(Path::new(""), &answer).exists() {
                        &answer
                    } else {
                        only
                    };
                    return self.carry_out(Purpose::Open, path);
                }
                (Purpose::Move, _) => {
                    match self.automaton().map(|automaton| table::typed_states(automaton, &answer))
                    {
                        Some(Err(name)) => {
                            prompt.title =
                                format!("No state is named {name}; type names, or - for no move")
                        }
                        Some(Ok(targets)) => {
                            return self
                                .edit_table(TableEdit::Targets(self.view.cursor.1, targets));
                        }
                        None => return,
                    }
                }
                _ => return self.carry_out(prompt.purpose, &answer),
            },
            _ => {}
        }
        self.popup = Some(Popup::Prompt(prompt));
    }

    fn carry_out(&mut self, purpose: Purpose, answer: &str) {
        let path = || resolve(Path::new(""), answer.trim().trim_matches('"'));
        match purpose {
            Purpose::Save(sequel) if path().extension().is_none() => {
                self.save_to(path().with_extension("ron"), sequel)
            }
            Purpose::Save(sequel) => self.save_to(path(), sequel),
            Purpose::Open if self.is_occupied() => {}
            Purpose::Open => self.begin(Request::File(path())),
            Purpose::Export(subject) => {
                self.submit(format!("export {subject} {}", quote(answer.trim().trim_matches('"'))));
                self.files.insert(subject, answer.into());
            }
            Purpose::Statement(before, after) => {
                self.submit(format!("{before}{}{after}", answer.trim()))
            }
            Purpose::Quoted(before, after) => {
                self.submit(format!("{before}{}{after}", quote(answer)))
            }
            Purpose::Move => {}
            Purpose::GoTo => {
                let found = self.automaton().and_then(|automaton| {
                    automaton.states().find(|&state| automaton.name(state) == answer.trim())
                });
                match found {
                    Some(state) => self.view.cursor.0 = state.index(),
                    None => self.tell(&format!("no state is named {answer}"), Tone::Error),
                }
            }
        }
    }

    /// Redefines the selected language as its own table, changed at the cursor.
    pub(super) fn edit_table(&mut self, edit: TableEdit) {
        let Some(((name, _), automaton)) = self.selected().zip(self.automaton()) else { return };
        let name = name.to_owned();
        let table = write::edited_table(automaton, StateId::new(self.view.cursor.0), edit);
        let source = self
            .selected()
            .map(|(_, definition)| definition.formula().source().to_owned())
            .unwrap_or_default();
        if !source.starts_with("table") && !source.starts_with("load") {
            self.after_work = Some(format!(
                "{name} is now a table of its own, and no longer {}; u undoes that",
                clip(&source, 40)
            ));
        }
        if let Some(file) = self.home_file() {
            self.files.insert(name.clone(), file);
        }
        self.submit(format!("{name} = {table}"));
        self.focus_on(Pane::View);
    }

    /// The file that the selected language came from or last went to.
    pub(super) fn home_file(&self) -> Option<String> {
        let (name, definition) = self.selected()?;
        self.files.get(name).cloned().or_else(|| definition.formula().loaded_path())
    }
}
