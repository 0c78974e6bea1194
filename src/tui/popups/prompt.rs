//! One-line prompts. Most answers become a command, whose statement the input pane then shows.

use std::path::Path;

use ratatui::layout::Rect;

use crate::automata::Automaton;
use crate::formats::written_endings;
use crate::syntax::table;
use crate::syntax::write::TableEdit;
use crate::tui::command::{Command, TableRow};
use crate::tui::completion::{self, complete_path};
use crate::tui::keys::Action;
use crate::tui::message::{Message, ScreenMessage, Sequel};
use crate::tui::panes::input::Tone;
use crate::tui::widgets::editor::Editor;
use crate::tui::widgets::list::{ListWindow, POPUP_PAGE};
use crate::tui::widgets::painter::{Focus, Look, Painter, centred, popup_inside, row, split_rows};
use crate::tui::widgets::viewport::{Viewport, moved};
use crate::tui::work::Task;
use crate::workspace::{Formula, Workspace, resolve, trace_endings};

const WIDTH: usize = 72;
const LISTED_PATHS: usize = 10;

enum Purpose {
    Save(Option<Sequel>),
    Open,
    Export(Formula),
    ExportSolution(Formula),
    Name(Formula),
    Rename(String),
    Note(String),
    RunWord(Formula),
    /// The move in this column.
    Move(TableRow, usize),
    GoTo(Automaton),
}

pub(crate) struct Prompt {
    purpose: Purpose,
    title: String,
    editor: Editor,
    /// What an empty answer means.
    default: String,
    /// The files that fit what is typed.
    paths: Vec<String>,
    chosen: Option<usize>,
    viewport: Viewport,
    area: Rect,
    /// The first stands on the border, and the others inside it.
    title_lines: Vec<String>,
    list: ListWindow,
}

pub(super) enum Reply {
    Open(Box<Prompt>),
    Answered(Message),
}

fn dotted(endings: impl Iterator<Item = &'static str>) -> Vec<String> {
    endings.map(|ending| format!(".{ending}")).collect()
}

impl Prompt {
    fn new(purpose: Purpose, title: impl Into<String>, default: &str) -> Self {
        let mut prompt = Self {
            purpose,
            title: title.into(),
            editor: Editor::default(),
            default: default.into(),
            paths: Vec::new(),
            chosen: None,
            viewport: Viewport::default(),
            area: Rect::ZERO,
            title_lines: Vec::new(),
            list: ListWindow::default(),
        };
        prompt.list_paths();
        prompt
    }

    pub(crate) fn open() -> Self {
        Self::new(Purpose::Open, "Open a session, a script, an automaton file or a word list", "")
    }

    pub(crate) fn save(sequel: Option<Sequel>) -> Self {
        Self::new(Purpose::Save(sequel), "Save the session as", "session.ron")
    }

    pub(crate) fn save_elsewhere(sequel: Option<Sequel>) -> Self {
        Self::new(Purpose::Save(sequel), "Not saved. Save the session as", "")
    }

    pub(crate) fn export_language(language: Formula, default: &str) -> Self {
        let title = format!("Export as {}", dotted(written_endings()).join(" "));
        Self::new(Purpose::Export(language), title, default)
    }

    pub(crate) fn export_results(results: Formula, name: &str) -> Self {
        Self::new(Purpose::Export(results), "Export as .csv", &format!("{name}.csv"))
    }

    pub(crate) fn export_solution(traced: Formula) -> Self {
        let mut endings = dotted(trace_endings());
        let last = endings.pop().unwrap_or_default();
        let title = format!("Export the worked solution as {} or {last}", endings.join(", "));
        Self::new(Purpose::ExportSolution(traced), title, "solution.md")
    }

    pub(crate) fn name(result: Formula, workspace: &Workspace) -> Self {
        let stem = result.operation().map_or("R", |operation| operation.result_name);
        Self::new(Purpose::Name(result), "A name for the result", &workspace.fresh_name(stem))
    }

    pub(crate) fn rename(name: &str) -> Self {
        Self::new(Purpose::Rename(name.into()), format!("Rename {name} to"), "")
    }

    pub(crate) fn note(name: &str, note: &str) -> Self {
        let editor = Editor::new(&note.replace('\n', " "));
        Self { editor, ..Self::new(Purpose::Note(name.into()), format!("The note on {name}"), "") }
    }

    pub(crate) fn run_word(language: Formula) -> Self {
        let title = format!("The word to run through {}; nothing is ε", language.source());
        Self::new(Purpose::RunWord(language), title, "")
    }

    pub(crate) fn go_to(automaton: Automaton, default: &str) -> Self {
        Self::new(Purpose::GoTo(automaton), "Go to the state", default)
    }

    /// `None` if the table has no such column.
    pub(crate) fn change_move(row: TableRow, column: usize, targets: &[String]) -> Option<Self> {
        let label = *row.automaton.columns().get(column)?;
        let title = format!(
            "On {}, {} moves to (names, or - for no move)",
            row.automaton.alphabet().shown(label),
            row.automaton.name(row.state)
        );
        let now = if targets.is_empty() { "-".into() } else { targets.join(",") };
        Some(Self::new(Purpose::Move(row, column), title, &now))
    }

    pub(super) fn is_on_path(&self) -> bool {
        matches!(
            self.purpose,
            Purpose::Save(_) | Purpose::Open | Purpose::Export(_) | Purpose::ExportSolution(_)
        )
    }

    fn list_paths(&mut self) {
        let is_listed =
            matches!(self.purpose, Purpose::Open) || (self.is_on_path() && !self.editor.is_empty());
        self.paths = if is_listed { completion::paths(&self.editor.text()) } else { Vec::new() };
        self.chosen = None;
    }

    pub(super) fn edit(&mut self, edit: impl FnOnce(&mut Editor) -> bool) {
        if edit(&mut self.editor) {
            self.list_paths();
        }
    }

    fn answer(&self) -> String {
        match self.chosen.and_then(|at| self.paths.get(at)) {
            Some(path) => path.clone(),
            None if self.editor.is_empty() => self.default.clone(),
            None => self.editor.text(),
        }
    }

    pub(super) fn act(mut self: Box<Self>, action: Action) -> Reply {
        let answer = self.answer();
        match action {
            Action::Complete if self.is_on_path() => {
                self.editor = Editor::new(&answer);
                complete_path(&mut self.editor);
                self.list_paths();
            }
            Action::Confirm if self.is_on_path() && resolve(Path::new("."), &answer).is_dir() => {
                let folder = if answer.is_empty() {
                    answer
                } else {
                    format!("{}/", answer.trim_end_matches('/'))
                };
                self.editor = Editor::new(&folder);
                self.list_paths();
            }
            Action::Confirm => return self.confirm(answer),
            _ => {
                if let Some((down, _)) = action.motion(POPUP_PAGE) {
                    self.chosen =
                        Some(self.chosen.map_or(0, |at| moved(at, down, self.paths.len())));
                }
            }
        }
        Reply::Open(self)
    }

    fn confirm(mut self: Box<Self>, answer: String) -> Reply {
        let path = answer.trim().trim_matches('"').to_owned();
        let file = resolve(Path::new(""), &path);
        Reply::Answered(match self.purpose {
            Purpose::Save(sequel) if file.extension().is_none() => {
                Message::SaveTo(file.with_extension("ron"), sequel)
            }
            Purpose::Save(sequel) => Message::SaveTo(file, sequel),
            Purpose::Open => Message::Begin(Task::File(match &self.paths[..] {
                [only] if !file.exists() => resolve(Path::new(""), only),
                _ => file,
            })),
            Purpose::Export(subject) => Message::Run(Command::Export { subject, path }),
            Purpose::ExportSolution(traced) => {
                Message::Run(Command::ExportSolution { traced, path })
            }
            Purpose::Name(result) => Message::Run(Command::Define(answer.trim().into(), result)),
            Purpose::Rename(old) => {
                Message::Run(Command::Rename { old, new: answer.trim().into() })
            }
            Purpose::Note(name) => Message::Run(Command::Note { name, text: answer }),
            Purpose::RunWord(language) => {
                Message::Run(Command::TraceRun { language, word: answer })
            }
            Purpose::Move(ref row, column) => match table::typed_states(&row.automaton, &answer) {
                Ok(targets) => Message::Run(Command::EditTable(
                    row.clone(),
                    TableEdit::Targets(column, targets),
                )),
                Err(name) => {
                    self.title = format!("No state is named {name}; type names, or - for no move");
                    return Reply::Open(self);
                }
            },
            Purpose::GoTo(automaton) => {
                match automaton.states().find(|&state| automaton.name(state) == answer.trim()) {
                    Some(state) => ScreenMessage::SelectState(state).into(),
                    None => Message::tell(format!("no state is named {answer}"), Tone::Error),
                }
            }
        })
    }

    pub(super) fn prepare(&mut self, look: &Look, body: Rect) {
        const TITLE_ROWS: usize = 4;
        let cells = WIDTH.min(body.width.into()).saturating_sub(4);
        self.title_lines = look.wrap(&look.fit(&self.title, (TITLE_ROWS - 1) * cells), cells);
        let above_list = self.title_lines.len();
        self.area = centred(body, WIDTH, 2 + above_list + self.paths.len().min(LISTED_PATHS));
        let [_, list] = split_rows(popup_inside(self.area), above_list);
        self.list =
            ListWindow::new(list, self.paths.len(), self.chosen.or(Some(0)), &mut self.viewport);
    }

    pub(super) fn draw(&self, painter: &mut Painter) {
        let Some((title, more)) = self.title_lines.split_first() else { return };
        let inside = painter.popup(self.area, title);
        for (at, line) in more.iter().enumerate() {
            painter.text(row(inside, at), line, painter.theme.strong);
        }
        painter.field(row(inside, more.len()), &self.editor, &self.default, Focus::Here);
        self.list.draw(painter, self.chosen, |at| (&self.paths[at], ""));
    }
}
