//! Which pane or popup gets a key, a paste or a click, and which keys the footer offers.

use crossterm::event::{KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::bars::Emphasis;
use super::view::ViewPane;
use super::{Pane, Panes, bars, definition};
use crate::tui::document::Document;
use crate::tui::keys::{self, Action, Binding, Key, KeyScope};
use crate::tui::message::{Message, ScreenMessage};
use crate::tui::popups::Prompt;
use crate::tui::widgets::editor::{Editor, WORD_KEYS};
use crate::tui::widgets::panels::Rendering;

/// The rows that a notch of the mouse wheel moves.
const WHEEL_ROWS: isize = 3;

impl Panes {
    /// The scopes whose keys work now, the nearest first.
    fn scopes(&self, document: &Document) -> Vec<KeyScope> {
        let mut scopes = match self.shared.focus {
            _ if self.is_asking() => return Vec::new(),
            _ if self.popup.is_some() => return vec![KeyScope::List, KeyScope::Everywhere],
            Pane::Palette => vec![KeyScope::List],
            Pane::Input => vec![KeyScope::Input],
            Pane::Trace if self.is_trace_of_test => {
                [self.trace.scopes(), vec![KeyScope::TestRun]].concat()
            }
            Pane::Trace => self.trace.scopes(),
            Pane::Tests => vec![self.checks.scope(), KeyScope::Tests],
            _ if self.is_blank(document) => vec![self.view.row().scope, KeyScope::Browsing],
            Pane::Workspace => vec![KeyScope::Workspace, KeyScope::Definition, KeyScope::Browsing],
            Pane::View if self.view.row().scope == KeyScope::Diagram => {
                vec![
                    KeyScope::Automaton,
                    KeyScope::Diagram,
                    KeyScope::Definition,
                    KeyScope::Browsing,
                ]
            }
            Pane::View => vec![self.view.row().scope, KeyScope::Definition, KeyScope::Browsing],
        };
        scopes.extend([KeyScope::Panes, KeyScope::Everywhere]);
        scopes
    }

    /// Whether Alt with `key` is one key here, and not Esc and then `key`.
    pub(crate) fn takes_alt(&self, key: KeyCode) -> bool {
        let is_in_input = self.shared.focus == Pane::Input && self.popup.is_none();
        let KeyCode::Char(c) = key else { return is_in_input && !self.is_asking() };
        let changes_work = || {
            let scopes = [KeyScope::Automaton, KeyScope::Workspace, KeyScope::Browsing];
            keys::action(&scopes, Key::Char(c)).is_some_and(|action| {
                action.edits() || matches!(action, Action::Delete | Action::Undo)
            })
        };
        match self.shared.focus {
            _ if self.is_asking() => false,
            _ if is_in_input => {
                let is_typing = !self.input.editor().is_empty();
                WORD_KEYS.contains(&c) || (is_typing && c.is_alphabetic()) || changes_work()
            }
            Pane::Tests if self.popup.is_none() => WORD_KEYS.contains(&c) && self.checks.has_text(),
            pane => WORD_KEYS.contains(&c) && (self.popup.is_some() || pane == Pane::Palette),
        }
    }

    /// Whether the footer should offer `action`.
    fn offers(&self, action: Action, document: &Document) -> bool {
        match (&self.popup, self.shared.focus, action) {
            (Some(popup), ..) => popup.offers(action),
            (_, Pane::Workspace | Pane::View, Action::ToggleDiagram) => {
                document.language().is_some()
            }
            (_, _, Action::ToggleDiagram | Action::Zoom | Action::Copy) => !self.is_blank(document),
            (_, Pane::Palette, _) => action != Action::Complete || self.palette.is_on_path(),
            (_, Pane::Input, _) => self.input.offers(action, document),
            (_, Pane::Trace, _) => self.trace.offers(action),
            (_, Pane::Tests, _) => self.checks.offers(action, document),
            (_, Pane::Workspace | Pane::View, _) => definition::offers(action, document),
        }
    }

    /// The keys that work right now: as many as fit.
    pub(super) fn hints(&self, document: &Document) -> Vec<(String, &'static str)> {
        if self.is_asking() {
            return self
                .questions
                .answers()
                .iter()
                .map(|&(key, meaning)| (key.to_string(), meaning))
                .collect();
        }
        let scopes = self.scopes(document);
        let is_offered = |binding: &&Binding| {
            let (key, action) = binding.keys[0];
            !binding.hint.is_empty()
                && self.offers(action, document)
                && (keys::action(&scopes, key) == Some(action)
                    || binding.scope == KeyScope::Panes && self.shared.focus == Pane::Input)
        };
        let bindings: Vec<&Binding> =
            scopes.iter().flat_map(|&scope| keys::in_scope(scope)).filter(is_offered).collect();
        let is_editing = self.shared.focus == Pane::View && self.checked(document).is_some();
        let emphasis = if is_editing { Emphasis::Editing } else { Emphasis::Exploring };
        bars::hints(&self.shared.look, self.areas.footer, &bindings, emphasis)
    }

    /// Applies `edit`, which says whether it changed anything, to the text that keys go into.
    fn edit_text(&mut self, edit: impl FnOnce(&mut Editor) -> bool) {
        match (&mut self.popup, self.shared.focus) {
            _ if !self.questions.is_empty() => {}
            (Some(popup), _) => popup.edit(edit),
            (None, Pane::Input) => self.input.edit(edit),
            (None, Pane::Palette) => self.palette.edit(edit),
            (None, Pane::Tests) => self.checks.edit(edit),
            (None, Pane::Trace) if self.trace.is_typed() => self.trace.edit(edit),
            (None, _) => {}
        }
    }

    pub(crate) fn paste(&mut self, text: &str) {
        let has_field = match self.shared.focus {
            Pane::Input | Pane::Palette | Pane::Tests => true,
            Pane::Trace => self.trace.is_typed(),
            Pane::Workspace | Pane::View => false,
        };
        if !has_field && self.popup.is_none() && !self.is_asking() {
            self.focus_on(Pane::Input);
        }
        let takes_lines = self.shared.focus == Pane::Input && self.popup.is_none();
        let text = if takes_lines { text.into() } else { text.trim().replace(['\n', '\r'], " ") };
        self.edit_text(|editor| {
            editor.insert(&text);
            true
        });
    }

    pub(crate) fn press(&mut self, event: KeyEvent, document: &mut Document) -> Vec<Message> {
        let key = Key::of(event);
        if let Some(messages) = self.questions.answer(key) {
            return messages;
        }
        if matches!(key, Some(Key::Esc | Key::Ctrl('C'))) {
            let has_cancelled = self.shared.inspector.cancel() || self.checks.checker.cancel();
            if has_cancelled {
                return Vec::new();
            }
        }
        match key.and_then(|key| keys::action(&self.scopes(document), key)) {
            Some(action) => self.act(action, document),
            None => {
                self.edit_text(|editor| editor.press(event));
                Vec::new()
            }
        }
    }

    fn act(&mut self, action: Action, document: &mut Document) -> Vec<Message> {
        let mut messages = Vec::new();
        match action {
            Action::Quit => {
                self.popup = None;
                messages.push(Message::Quit);
            }
            Action::Suspend => messages.push(Message::Suspend),
            Action::Repaint => messages.push(Message::Repaint),
            Action::Help => self.receive(ScreenMessage::ToggleHelp, document),
            _ if self.popup.is_some() => {
                if let Some((popup, message)) = self.popup.take().map(|popup| popup.act(action)) {
                    self.popup = popup;
                    messages.extend(message);
                }
            }
            Action::Palette => self.focus_on(Pane::Palette),
            Action::Pane(step) => self.cycle(step, document),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::FocusInput => self.focus_on(Pane::Input),
            Action::Save => messages.push(Message::Save(None)),
            Action::Open => messages.push(Prompt::open().into()),
            Action::Undo => messages.push(Message::Undo),
            Action::Redo => messages.push(Message::Redo),
            Action::Show(key) => self.show(Some(key)),
            Action::ToggleDiagram => self.show(ViewPane::tab_for(match self.view.rendering() {
                Some(Rendering::Diagrams) => Rendering::Tables,
                _ => Rendering::Diagrams,
            })),
            Action::OpenTests => {
                self.checks.go_to_field();
                messages.extend(definition::act(action, document));
            }
            Action::HideSink => self.view.toggle_sink(),
            Action::Copy => messages.push(self.copy(document)),
            _ if self.shared.focus == Pane::Palette => return self.palette.act(action, document),
            _ => messages.extend(self.act_in(self.shared.focus, action, document)),
        }
        messages
    }

    fn act_in(&mut self, pane: Pane, action: Action, document: &mut Document) -> Option<Message> {
        let page = self.areas.page(pane);
        match (pane, action) {
            (Pane::Input, _) => self.input.act(action, page, document),
            (Pane::Tests, Action::SetTarget | Action::Hint) => definition::act(action, document),
            (Pane::Tests, _) => self.checks.act(action, page, document),
            (Pane::Trace, Action::Close) if self.is_trace_of_test => {
                self.trace.close();
                self.is_trace_of_test = false;
                Some(Message::focus(Pane::Tests))
            }
            (_, Action::Clear) => Some(Message::Quit),
            (_, Action::Escape) => {
                self.is_zoomed = false;
                None
            }
            (Pane::Trace, _) => {
                let rendering = self.view.panel_style().rendering;
                if self.trace.is_cramped(self.areas.body, rendering) {
                    // The last answer has been read, so the input pane can give way.
                    self.input.begin_answer();
                }
                self.trace.act(action, rendering, document.workspace())
            }
            _ => {
                let action =
                    action.motion(page).map_or(action, |(down, right)| Action::Move(down, right));
                let own = if pane == Pane::Workspace && !self.is_blank(document) {
                    self.workspace.act(action, document)
                } else {
                    self.view.act(action, self.shared.context(document))
                };
                own.or_else(|| definition::act(action, document))
            }
        }
    }

    fn copy(&mut self, document: &Document) -> Message {
        let step =
            if self.follows_trace { self.trace.as_lines(self.view.panel_style()) } else { None };
        let lines = step.unwrap_or_else(|| self.view.as_lines(self.shared.context(document)));
        let text = lines.join("\n") + "\n";
        self.begin_answer();
        Message::Copy(text)
    }

    pub(crate) fn point(&mut self, mouse: MouseEvent, document: &mut Document) -> Vec<Message> {
        let position = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            _ if self.is_asking() => Vec::new(),
            MouseEventKind::ScrollDown => self.scroll(position, WHEEL_ROWS, document),
            MouseEventKind::ScrollUp => self.scroll(position, -WHEEL_ROWS, document),
            MouseEventKind::Down(MouseButton::Left) if self.popup.is_none() => {
                self.click(position, document).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    fn scroll(&mut self, position: Position, down: isize, document: &mut Document) -> Vec<Message> {
        let mut messages = Vec::new();
        match self.areas.pane_at(position) {
            _ if self.popup.is_some() || self.shared.focus == Pane::Palette => {
                return self.act(Action::Move(down, 0), document);
            }
            Some(Pane::Input) => self.input.scroll(down),
            Some(Pane::Trace) => self.trace.scroll(down),
            Some(Pane::View) if self.view.row().scope == KeyScope::Diagram => {
                messages.extend(self.act_in(Pane::View, Action::Pan(down, 0), document))
            }
            Some(pane @ (Pane::View | Pane::Tests)) => {
                messages.extend(self.act_in(pane, Action::Move(down, 0), document))
            }
            Some(Pane::Workspace) => messages.extend(self.act_in(
                Pane::Workspace,
                Action::Move(down.signum(), 0),
                document,
            )),
            Some(Pane::Palette) | None => {}
        }
        messages
    }

    fn click(&mut self, position: Position, document: &Document) -> Option<Message> {
        if self.shared.focus == Pane::Palette && self.palette.covers(position) {
            self.palette.click(position);
            return None;
        }
        let pane = self.areas.pane_at(position)?;
        if pane != self.shared.focus {
            self.focus_on(pane);
        }
        match pane {
            Pane::Workspace => return self.workspace.click(position),
            Pane::View => match self.view.tab_at(position) {
                Some(tab) => self.show(Some(tab)),
                None => self.view.click(position),
            },
            Pane::Tests => self.checks.click(position, document),
            Pane::Trace => self.trace.click(position),
            Pane::Palette | Pane::Input => {}
        }
        None
    }
}
