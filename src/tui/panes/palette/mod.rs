//! The palette: find an operation, pick its operands, and choose one of the statements it writes.

mod choices;

use super::component::{Component, PaneContext};
use crate::tui::keys::KeyScope;
use crate::tui::widgets::editor::is_word_key;
use crate::workspace::Workspace;
use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};

use super::Pane;
use crate::syntax::Purpose;
use crate::syntax::StatementKind;
use crate::text::quote;
use crate::tui::command::PickedCall;
use crate::tui::completion;
use crate::tui::document::Document;
use crate::tui::keys::Action;
use crate::tui::message::{Message, ScreenMessage};
use crate::tui::widgets::editor::Editor;
use crate::tui::widgets::list::{ListWindow, POPUP_PAGE};
use crate::tui::widgets::painter::{
    Focus, Painter, centred, indent, popup_inside, row, split_bottom, split_rows,
};
use crate::tui::widgets::viewport::{Viewport, moved};
use crate::workspace::operations;
use crate::workspace::operations::{Kind, Operation, Parameter};
use crate::workspace::reference::{self, Entry};
use choices::{Choice, Group, Pick};

const EXPLANATION_ROWS: usize = 6;

pub(super) struct Palette {
    entries: Vec<Entry>,
    query: Editor,
    cursor: usize,
    /// The group that is listed while nothing is typed.
    group: Option<Group>,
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
            group: None,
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
            Some(StatementKind::Evaluate(
                Purpose::Define(_) | Purpose::Ask | Purpose::Game | Purpose::Practice,
                _,
            )),
            _,
        ) => entry.example.into(),
        (Some(StatementKind::New(..)), _) => {
            format!("{name} {}", document.workspace().fresh_name("D"))
        }
        (
            Some(StatementKind::Edit(..) | StatementKind::Evaluate(Purpose::Target(_), _)),
            Some(selected),
        ) => {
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
        let Some((operation, operands)) = self.operation() else {
            return match self.group {
                Some(group) => format!("Type to search, or choose from {}", group.title()),
                None => "Type to search, or choose a group".into(),
            };
        };
        let Some(parameter) = self.parameter() else { return "Choose what to run".into() };
        let wanted = match parameter.kind {
            Kind::Language => "pick a language, or type one",
            Kind::Map => "pick a map, or type 0 -> ab, 1 -> a",
            Kind::Word => "type a word; nothing is ε",
            Kind::Number | Kind::Sizes => "type a number",
            Kind::Function => "pick one of your functions",
            Kind::List => "type a list, such as [3, 1, 2]",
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
            (None, _) if !typed.is_empty() => choices::matches(&typed, &self.entries, workspace),
            (None, _) => match self.group {
                Some(group) => choices::members(group, &self.entries, workspace),
                None => choices::groups(&self.entries, workspace),
            },
            (_, Some(parameter)) => {
                choices::operands(parameter.kind, typed.trim(), workspace, document.selected_name())
            }
            (Some((operation, operands)), None) => {
                choices::statements(&PickedCall { operation, operands: operands.into() }, workspace)
            }
        }
    }

    fn restart(&mut self) {
        self.query = Editor::default();
        self.cursor = 0;
    }

    /// Takes back the last choice; false if there is none.
    fn back(&mut self, workspace: &Workspace) -> bool {
        self.restart();
        match &mut self.call {
            Some((_, operands)) if !operands.is_empty() => operands.pop().is_some(),
            call => call.take().is_some() || self.leave_group(workspace),
        }
    }

    /// Puts the cursor on the group's own row; false if none is listed.
    fn leave_group(&mut self, workspace: &Workspace) -> bool {
        let Some(left) = self.group.take() else { return false };
        let is_left = |choice: &Choice| matches!(choice.pick, Pick::Group(group) if group == left);
        self.cursor =
            choices::groups(&self.entries, workspace).iter().position(is_left).unwrap_or(0);
        true
    }

    fn pick(&mut self, document: &Document) -> Vec<Message> {
        let Some(Choice { text, pick, .. }) = self.choices(document).into_iter().nth(self.cursor)
        else {
            return Vec::new();
        };
        self.restart();
        match pick {
            Pick::Group(group) => self.group = Some(group),
            Pick::Entry(at) => match self.entries[at].operation {
                Some(operation) if !operation.takes(Kind::Formula) => {
                    self.call = Some((at, Vec::new()))
                }
                None if is_about_tests(&self.entries[at]) && super::can_be_checked(document) => {
                    return vec![Message::focus(Pane::Tests)];
                }
                _ => return vec![Message::Draft(draft(&self.entries[at], document))],
            },
            Pick::Apply => return vec![Message::Apply(text)],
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

    pub(super) fn covers(&self, position: Position) -> bool {
        popup_inside(self.area).contains(position)
    }

    fn lists_groups(&self) -> bool {
        matches!(self.shown.first(), Some(Choice { pick: Pick::Group(_), .. }))
    }

    /// For the request and the field, the choices, and the explanation.
    fn areas(&self) -> [Rect; 3] {
        let [field, rest] = split_rows(popup_inside(self.area), 2);
        let rows = if self.lists_groups() { 0 } else { EXPLANATION_ROWS };
        let [list, explanation] = split_bottom(rest, rows.min(usize::from(rest.height) / 2));
        [field, list, explanation]
    }

    pub(super) fn prepare_open(&mut self, body: Rect, document: &Document) {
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
    pub(super) fn draw_open(&self, painter: &mut Painter) {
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
}

impl Component for Palette {
    fn scopes(&self, _: PaneContext) -> Vec<KeyScope> {
        vec![KeyScope::List]
    }

    fn offers(&self, action: Action, _: &Document) -> bool {
        action != Action::Complete || self.is_on_path()
    }

    fn act(&mut self, action: Action, _: PaneContext, document: &mut Document) -> Vec<Message> {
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
                let went_back = self.back(document.workspace());
                if !went_back {
                    return vec![ScreenMessage::LeavePalette.into()];
                }
            }
            _ => return vec![ScreenMessage::LeavePalette.into()],
        }
        Vec::new()
    }

    fn has_field(&self) -> bool {
        true
    }

    fn takes_alt(&self, key: KeyCode) -> bool {
        is_word_key(key)
    }

    fn edit(&mut self, edit: &mut dyn FnMut(&mut Editor) -> bool) {
        if edit(&mut self.query) {
            self.cursor = 0;
        }
    }

    fn click(&mut self, position: Position, _: &Document) -> Option<Message> {
        if let Some(at) = self.list.row_at(position) {
            self.cursor = at;
        }
        None
    }

    fn scroll(
        &mut self,
        down: isize,
        context: PaneContext,
        document: &mut Document,
    ) -> Vec<Message> {
        if context.focus == Focus::Here {
            self.act(Action::Move(down, 0), context, document)
        } else {
            Vec::new()
        }
    }

    /// The palette at rest, on a screen with room for it.
    fn draw(&self, painter: &mut Painter, area: Rect, _: PaneContext, _: &Document) {
        let [inside, top, _] = painter.border(area, Focus::Elsewhere);
        painter.title(top, "Operations", painter.theme.strong);
        painter.text(indent(inside, 1), "Ctrl-P searches them", painter.theme.faint);
        let operations = operations::all().take(inside.height.into());
        for (at, operation) in operations.enumerate() {
            painter.text(
                indent(row(inside, at + 1), 1),
                &operation.signature(),
                painter.theme.plain,
            );
        }
    }
}
