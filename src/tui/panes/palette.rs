//! The palette: find an operation, pick its operands, and choose one of the statements it writes.

use ratatui::layout::{Position, Rect};

use super::Pane;
use crate::budget::Budget;
use crate::language::Method;
use crate::session::examples;
use crate::syntax::StatementKind;
use crate::text::quote;
use crate::tui::command::{Command, PickedCall};
use crate::tui::completion;
use crate::tui::document::Document;
use crate::tui::keys::Action;
use crate::tui::message::{Message, ScreenMessage};
use crate::tui::search::score;
use crate::tui::widgets::editor::Editor;
use crate::tui::widgets::list::{ListWindow, POPUP_PAGE};
use crate::tui::widgets::painter::{
    Focus, Painter, centred, indent, popup_inside, row, split_bottom, split_rows,
};
use crate::tui::widgets::viewport::{Viewport, moved};
use crate::workspace::operations::{GROUPS, Kind, Operation, Parameter};
use crate::workspace::reference::{self, Entry};
use crate::workspace::{Formula, Value, Workspace};

const OFFERED_NAMES: usize = 500;
const EXPLANATION_ROWS: usize = 6;

/// What taking a choice does.
enum Pick {
    /// Takes up this entry of the reference.
    Entry(usize),
    /// Its text is the next operand.
    Operand,
    /// Its text, in quotes, is.
    Path,
    /// Lists the folder that its text names.
    Descend,
    Run(Command),
    Edit(Command),
}

struct Choice {
    text: String,
    remark: String,
    pick: Pick,
}

fn choice(text: impl Into<String>, remark: &str) -> Choice {
    Choice { text: text.into(), remark: remark.into(), pick: Pick::Operand }
}

fn statement(command: Command, workspace: &Workspace) -> String {
    command.into_text(workspace, &Budget::default())
}

pub(super) struct Palette {
    entries: Vec<Entry>,
    query: Editor,
    cursor: usize,
    /// The chosen entry, which is an operation, and its operands so far.
    call: Option<(usize, Vec<String>)>,
    viewport: Viewport,
    area: Rect,
    shown: Vec<Choice>,
    list: ListWindow,
}

impl Default for Palette {
    fn default() -> Self {
        Self {
            entries: reference::entries(),
            query: Editor::default(),
            cursor: 0,
            call: None,
            viewport: Viewport::default(),
            area: Rect::ZERO,
            shown: Vec::new(),
            list: ListWindow::default(),
        }
    }
}

fn is_about_tests(entry: &Entry) -> bool {
    matches!(completion::kind_of_example(entry.example), Some(StatementKind::ChangeTests(..)))
}

/// What the input pane gets for an entry whose operands the palette cannot ask for.
fn draft(entry: &Entry, document: &Document) -> String {
    let name = entry.name;
    let selected = document.selected().map(|(selected, _)| selected);
    match (completion::kind_of_example(entry.example), selected) {
        _ if entry.operation.is_some() => entry.example.into(),
        (
            Some(
                StatementKind::Define { .. } | StatementKind::Game(_) | StatementKind::Practice(_),
            ),
            _,
        ) => entry.example.into(),
        (Some(StatementKind::New(..)), _) => {
            format!("{name} {}", document.workspace().fresh_name("D"))
        }
        (Some(StatementKind::Edit(..) | StatementKind::Target(..)), Some(selected)) => {
            format!("{name} {selected} ")
        }
        _ => format!("{name} "),
    }
}

impl Palette {
    fn operation(&self) -> Option<(&'static Operation, &[String])> {
        let (entry, operands) = self.call.as_ref()?;
        Some((self.entries[*entry].operation?, operands))
    }

    fn parameter(&self) -> Option<&'static Parameter> {
        let (operation, operands) = self.operation()?;
        operation.parameters.get(operands.len()).filter(|parameter| parameter.is_required)
    }

    pub(super) fn is_on_path(&self) -> bool {
        self.parameter()
            .is_some_and(|parameter| matches!(parameter.kind, Kind::Path | Kind::Folder))
    }

    /// What is asked for now.
    fn request(&self) -> String {
        let Some((operation, operands)) = self.operation() else { return "Type to search".into() };
        let Some(parameter) = self.parameter() else { return "Choose what to run".into() };
        let wanted = match parameter.kind {
            Kind::Language => "pick a language, or type one",
            Kind::Map => "pick a map, or type 0 -> ab, 1 -> a",
            Kind::Word => "type a word; nothing is ε",
            Kind::Number => "type a number",
            Kind::Path => "pick a file",
            Kind::Folder => "pick a folder",
            _ => "type it",
        };
        let rest = operation.parameters[operands.len()..].iter().filter(|rest| rest.is_required);
        let all: Vec<&str> =
            operands.iter().map(|operand| &**operand).chain(rest.map(|rest| rest.name)).collect();
        format!("For {} in {}({}), {wanted}", parameter.name, operation.name, all.join(", "))
    }

    /// The entry whose meaning and example are shown.
    fn explained(&self) -> Option<&Entry> {
        match (&self.call, self.shown.get(self.cursor)) {
            (Some((at, _)), _) | (None, Some(Choice { pick: Pick::Entry(at), .. })) => {
                Some(&self.entries[*at])
            }
            _ => None,
        }
    }

    fn choices(&self, document: &Document) -> Vec<Choice> {
        let typed = self.query.text();
        let workspace = document.workspace();
        match (self.operation(), self.parameter()) {
            (None, _) => self.matches(&typed, workspace),
            (_, Some(parameter)) => {
                operands(parameter.kind, typed.trim(), workspace, document.selected_name())
            }
            (Some((operation, operands)), None) => {
                statements(&PickedCall { operation, operands: operands.into() }, workspace)
            }
        }
    }

    fn matches(&self, query: &str, workspace: &Workspace) -> Vec<Choice> {
        let entries = self.entries.iter().enumerate().map(|(at, entry)| {
            (
                score(
                    query,
                    entry.name,
                    entry.synonyms,
                    &format!("{} {}", entry.meaning, entry.group),
                ),
                Choice { pick: Pick::Entry(at), ..choice(entry.name, entry.meaning) },
            )
        });
        let examples = examples::ALL.iter().map(|example| {
            let statement = statement(Command::Example(example.name), workspace);
            (
                score(query, &statement, "", example.subject).map(|score| score / 2),
                Choice {
                    pick: Pick::Run(Command::Example(example.name)),
                    ..choice(statement, example.subject)
                },
            )
        });
        let mut found: Vec<(i64, Choice)> =
            entries.chain(examples).filter_map(|(score, choice)| Some((score?, choice))).collect();
        found.sort_by_key(|found| -found.0);
        found.into_iter().map(|found| found.1).collect()
    }

    fn restart(&mut self) {
        self.query = Editor::default();
        self.cursor = 0;
    }

    /// Takes back the last choice; false if there is none.
    fn back(&mut self) -> bool {
        self.restart();
        match &mut self.call {
            Some((_, operands)) if !operands.is_empty() => operands.pop().is_some(),
            call => call.take().is_some(),
        }
    }

    fn pick(&mut self, document: &Document) -> Vec<Message> {
        let Some(Choice { text, pick, .. }) = self.choices(document).into_iter().nth(self.cursor)
        else {
            return Vec::new();
        };
        self.restart();
        match pick {
            Pick::Entry(at) => match self.entries[at].operation {
                Some(operation) if !operation.takes(Kind::Formula) => {
                    self.call = Some((at, Vec::new()))
                }
                None if is_about_tests(&self.entries[at]) && super::can_be_checked(document) => {
                    return vec![Message::focus(Pane::Tests)];
                }
                _ => return vec![Message::Draft(draft(&self.entries[at], document))],
            },
            Pick::Operand => self.add_operand(text),
            Pick::Path => self.add_operand(quote(text.trim_matches('"'))),
            Pick::Descend => self.query = Editor::new(&text),
            Pick::Run(command) => {
                return vec![ScreenMessage::LeavePalette.into(), Message::Run(command)];
            }
            Pick::Edit(command) => return vec![Message::Edit(command)],
        }
        Vec::new()
    }

    fn add_operand(&mut self, operand: String) {
        if let Some((_, operands)) = &mut self.call {
            operands.push(operand);
        }
    }

    pub(super) fn edit(&mut self, edit: impl FnOnce(&mut Editor) -> bool) {
        if edit(&mut self.query) {
            self.cursor = 0;
        }
    }

    pub(super) fn act(&mut self, action: Action, document: &Document) -> Vec<Message> {
        match (action, action.motion(POPUP_PAGE)) {
            (_, Some((down, _))) => {
                self.cursor = moved(self.cursor, down, self.choices(document).len())
            }
            (Action::Complete, _) if self.is_on_path() => {
                completion::complete_path(&mut self.query)
            }
            (Action::Complete, _) => return vec![ScreenMessage::NextPane.into()],
            (Action::Confirm, _) => return self.pick(document),
            (Action::Escape, _) => {
                let went_back = self.back();
                if !went_back {
                    return vec![ScreenMessage::LeavePalette.into()];
                }
            }
            _ => return vec![ScreenMessage::LeavePalette.into()],
        }
        Vec::new()
    }

    pub(super) fn covers(&self, position: Position) -> bool {
        popup_inside(self.area).contains(position)
    }

    pub(super) fn click(&mut self, position: Position) {
        if let Some(at) = self.list.row_at(position) {
            self.cursor = at;
        }
    }

    /// For the request and the field, the choices, and the explanation.
    fn areas(&self) -> [Rect; 3] {
        let [field, rest] = split_rows(popup_inside(self.area), 2);
        let [list, explanation] =
            split_bottom(rest, EXPLANATION_ROWS.min(usize::from(rest.height) / 2));
        [field, list, explanation]
    }

    pub(super) fn prepare(&mut self, body: Rect, document: &Document) {
        self.area = centred(body, 100, 26);
        self.shown = self.choices(document);
        self.list = ListWindow::new(
            self.areas()[1],
            self.shown.len(),
            Some(self.cursor),
            &mut self.viewport,
        );
    }

    /// The open palette, over the panes.
    pub(super) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let [field, _, explanation] = self.areas();
        painter.popup(self.area, "Operations");
        painter.text(row(field, 0), &self.request(), theme.strong);
        painter.field(row(field, 1), &self.query, "", Focus::Here);
        self.list
            .draw(painter, Some(self.cursor), |at| (&self.shown[at].text, &self.shown[at].remark));
        if let Some(entry) = self.explained() {
            painter.text(explanation, &"─".repeat(explanation.width.into()), theme.faint);
            let rest =
                painter.paragraph(split_rows(explanation, 1)[1], &entry.signature, theme.strong);
            let rest = painter.paragraph(
                rest,
                format!("{} {}", entry.meaning, entry.options()).trim_end(),
                theme.plain,
            );
            painter.paragraph(
                rest,
                &format!("Example: {}", entry.example.replace('\n', " ")),
                theme.accent,
            );
        }
    }

    /// The palette at rest, on a screen with room for it.
    pub(super) fn draw_at_rest(painter: &mut Painter, area: Rect) {
        let [inside, top, _] = painter.border(area, Focus::Elsewhere);
        painter.title(top, "Operations", painter.theme.strong);
        painter.text(indent(inside, 1), "Ctrl-P searches them", painter.theme.faint);
        let operations = GROUPS.iter().flat_map(|group| group.1).take(inside.height.into());
        for (at, operation) in operations.enumerate() {
            painter.text(
                indent(row(inside, at + 1), 1),
                &operation.signature(),
                painter.theme.plain,
            );
        }
    }
}

fn operands(kind: Kind, typed: &str, workspace: &Workspace, selected: Option<&str>) -> Vec<Choice> {
    let fitting = workspace.iter().filter_map(|(name, definition)| {
        let remark = match (&definition.value.as_ref().ok()?.value, kind) {
            (Value::Language(language), Kind::Language) => {
                format!("{} over {}", language.form_name(), language.alphabet())
            }
            (Value::Map(map), Kind::Map) => map.to_string(),
            _ => return None,
        };
        name.starts_with(typed).then(|| choice(name, &remark))
    });
    let mut choices: Vec<Choice> = fitting.take(OFFERED_NAMES).collect();
    choices.sort_by_key(|choice| (choice.text != typed, Some(&*choice.text) != selected));
    let formula = Formula::parse(typed, workspace.alphabet.clone(), &Budget::default());
    let is_expression = !typed.starts_with(|c: char| c.is_ascii_digit())
        && formula.expr().is_ok()
        && formula.uses().iter().all(|name| workspace.get(name).is_some());
    match kind {
        Kind::Word | Kind::Text => choices.push(choice(quote(typed.trim_matches('"')), "")),
        Kind::Path | Kind::Folder => {
            choices.extend(
                (kind == Kind::Folder && typed.ends_with('/'))
                    .then(|| Choice { pick: Pick::Path, ..choice(typed, "this folder") }),
            );
            choices.extend(completion::paths(typed).into_iter().map(|path| {
                let pick = if path.ends_with('/') { Pick::Descend } else { Pick::Path };
                Choice { pick, ..choice(path, "") }
            }));
        }
        _ if typed.is_empty() || workspace.get(typed).is_some() => {}
        Kind::Language if !is_expression && !typed.starts_with(['/', '{']) => {
            let textbook = format!("/{typed}/");
            let parses = |source: &str| {
                Formula::parse(source, workspace.alphabet.clone(), &Budget::default())
                    .expr()
                    .is_ok()
            };
            let mut readings = [
                choice(&textbook, "a regular expression"),
                choice(format!("posix({})", quote(typed)), "a programmer's pattern"),
            ];
            if !parses(&textbook) {
                readings.reverse();
            }
            choices.extend(readings);
        }
        Kind::Map if !is_expression => choices.push(choice(format!("map {{{typed}}}"), "")),
        _ => choices.push(choice(typed, "as typed")),
    }
    choices
}

fn statements(call: &PickedCall, workspace: &Workspace) -> Vec<Choice> {
    let operation = call.operation;
    let offer = |command: &dyn Fn() -> Command, pick: fn(Command) -> Pick, remark: &str| Choice {
        pick: pick(command()),
        ..choice(statement(command(), workspace), remark)
    };
    let plain = || Command::Call(call.clone());
    let mut choices = vec![offer(
        &plain,
        Pick::Run,
        if operation.gives_language { "keep the result" } else { "answer" },
    )];
    if operation.has_trace() {
        choices.push(offer(&|| Command::TraceCall(call.clone(), None), Pick::Run, "step by step"));
        for &method in operation.methods.iter().skip(1).filter(|&&method| method != Method::General)
        {
            choices.push(offer(&|| Command::TraceCall(call.clone(), Some(method)), Pick::Run, ""));
        }
    }
    choices.push(offer(&plain, Pick::Edit, "edit it first"));
    choices
}
