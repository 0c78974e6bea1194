//! The panes and popups, which of them has the focus, and which gets each key and click.

mod bars;
mod definition;
pub(crate) mod input;
mod layout;
mod palette;
mod trace;
mod view;
mod workspace;

use std::time::Instant;

use crossterm::event::{KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::command::Command;
use super::document::{Document, InProgress};
use super::inspector::Inspector;
use super::jobs::Spawner;
use super::keys::{self, Action, Binding, Key, Scope};
use super::message::{Message, ScreenMessage};
use super::popups::{Popup, Prompt, Questions};
use super::views::{SubjectKind, ViewContext};
use super::widgets::editor::Editor;
use super::widgets::painter::{Focus, Look, Painter};
use super::widgets::panels::Rendering;
use super::work::{Attention, Basis, Report};
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::text::counted;
use input::{InputPane, LogEntry, Tone};
use layout::{Areas, Demands, SMALLEST};
use palette::Palette;
use trace::{Operands, TracePane};
use view::ViewPane;
use workspace::WorkspacePane;

/// The rows that a notch of the mouse wheel moves.
const WHEEL_ROWS: isize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pane {
    Workspace,
    Palette,
    View,
    Trace,
    Input,
}

/// What the views read, kept apart so that the view pane can be changed while it is borrowed.
struct Surroundings {
    look: Look,
    inspector: Inspector,
    focus: Pane,
}

impl Surroundings {
    fn focus_of(&self, pane: Pane) -> Focus {
        if self.focus == pane { Focus::Here } else { Focus::Elsewhere }
    }

    fn context<'a>(&'a self, document: &'a Document) -> ViewContext<'a> {
        ViewContext {
            document,
            details: self.inspector.details(),
            look: &self.look,
            focus: self.focus_of(Pane::View),
        }
    }
}

pub(crate) struct Panes {
    workspace: WorkspacePane,
    palette: Palette,
    view: ViewPane,
    trace: TracePane,
    input: InputPane,
    popup: Option<Popup>,
    questions: Questions,
    shared: Surroundings,
    /// Where the focus goes when the palette closes.
    focus_before_palette: Pane,
    is_zoomed: bool,
    /// Whether the view pane shows the trace's operands in place of the selected value.
    follows_trace: bool,
    areas: Areas,
    traced_alphabet: Option<Alphabet>,
}

impl Panes {
    pub(crate) fn new(look: Look) -> Self {
        Self {
            workspace: WorkspacePane::default(),
            palette: Palette::default(),
            view: ViewPane::default(),
            trace: TracePane::default(),
            input: InputPane::default(),
            popup: None,
            questions: Questions::default(),
            shared: Surroundings { look, inspector: Inspector::default(), focus: Pane::Input },
            focus_before_palette: Pane::Input,
            is_zoomed: false,
            follows_trace: false,
            areas: Areas::default(),
            traced_alphabet: None,
        }
    }

    pub(crate) fn in_progress(&self) -> InProgress<'_> {
        InProgress { activity: self.trace.activity(), draft: self.input.editor() }
    }

    pub(crate) fn basis(&self) -> Basis {
        self.trace.basis().clone()
    }

    /// Whether there is nothing yet to look at.
    pub(crate) fn is_blank(&self, document: &Document) -> bool {
        document.workspace().len() == 0 && !self.trace.is_open() && document.unnamed().is_none()
    }

    pub(crate) fn is_asking(&self) -> bool {
        !self.questions.is_empty()
    }

    pub(crate) fn awaits_details(&self) -> bool {
        self.shared.inspector.awaited().is_some()
    }

    pub(crate) fn collect_details(&mut self) {
        self.shared.inspector.collect();
    }

    pub(crate) fn next_step_at(&self) -> Option<Instant> {
        self.trace.next_step_at()
    }

    pub(crate) fn play_on(&mut self, now: Instant) {
        self.trace.play_on(now);
    }

    /// Turns the panes to what is selected now.
    pub(crate) fn follow(&mut self, document: &Document) {
        let subject = if self.is_blank(document) {
            SubjectKind::Nothing
        } else {
            SubjectKind::selected_in(document)
        };
        self.shared.inspector.turn_to(document.language());
        self.view.turn_to(subject, self.shared.context(document));
        self.workspace.follow(document);
    }

    // Focus.

    pub(crate) fn focus_on(&mut self, pane: Pane) {
        let pane = if pane == Pane::Trace && !self.trace.is_open() { Pane::Input } else { pane };
        if self.shared.focus == Pane::Palette {
            self.palette = Palette::default();
        } else {
            self.focus_before_palette = self.shared.focus;
        }
        match pane {
            Pane::Trace => self.follows_trace = true,
            Pane::Workspace | Pane::View => self.follows_trace = false,
            Pane::Input | Pane::Palette => self.is_zoomed = false,
        }
        // Where answers are typed, no key could bring the tables back.
        if pane == Pane::Trace && (self.trace.is_typed() || self.view.rendering().is_none()) {
            self.view.show(ViewPane::tab_for(Rendering::Tables));
        }
        self.shared.focus = pane;
    }

    fn cycle(&mut self, step: isize, document: &Document) {
        let exists = |pane: &Pane| match pane {
            Pane::Workspace => !self.is_blank(document),
            Pane::Palette => self.areas.is_wide || self.shared.focus == Pane::Palette,
            Pane::Trace => self.trace.is_open(),
            Pane::View | Pane::Input => true,
        };
        let panes: Vec<Pane> =
            [Pane::Workspace, Pane::View, Pane::Trace, Pane::Input, Pane::Palette]
                .into_iter()
                .filter(exists)
                .collect();
        let at = panes.iter().position(|&pane| pane == self.shared.focus).unwrap_or(0);
        self.focus_on(panes[(at + panes.len()).saturating_add_signed(step) % panes.len()]);
    }

    /// The pane that Esc leads to from the input.
    fn pane_above_input(&self, document: &Document) -> Pane {
        if self.trace.is_open() && self.follows_trace {
            Pane::Trace
        } else if document.workspace().len() > 1
            && document.unnamed().is_none()
            && !self.view.row().is_wide
        {
            Pane::Workspace
        } else {
            Pane::View
        }
    }

    fn show(&mut self, tab: Option<char>) {
        self.view.show(tab);
        self.trace.scroll_home();
        if self.view.rendering().is_none() && self.shared.focus == Pane::Trace {
            self.focus_on(Pane::View);
        }
    }

    // Keys and the mouse.

    /// The scopes whose keys work now, the nearest first.
    fn scopes(&self, document: &Document) -> Vec<Scope> {
        let mut scopes = match self.shared.focus {
            _ if self.is_asking() => return Vec::new(),
            _ if self.popup.is_some() => return vec![Scope::List, Scope::Everywhere],
            Pane::Palette => vec![Scope::List],
            Pane::Input => vec![Scope::Input],
            Pane::Trace => self.trace.scopes(),
            _ if self.is_blank(document) => vec![self.view.row().scope, Scope::Browsing],
            Pane::Workspace => vec![Scope::Workspace, Scope::Definition, Scope::Browsing],
            Pane::View => vec![self.view.row().scope, Scope::Definition, Scope::Browsing],
        };
        scopes.extend([Scope::Panes, Scope::Everywhere]);
        scopes
    }

    /// Whether the footer should offer `action`.
    fn offers(&self, action: Action, document: &Document) -> bool {
        match (&self.popup, self.shared.focus, action) {
            (Some(popup), ..) => popup.offers(action),
            (_, _, Action::ToggleDiagram | Action::Zoom | Action::Copy) => !self.is_blank(document),
            (_, Pane::Palette, _) => action != Action::Complete || self.palette.is_on_path(),
            (_, Pane::Input, _) => self.input.offers(action, document),
            (_, Pane::Trace, _) => self.trace.offers(action),
            (_, Pane::Workspace | Pane::View, _) => definition::offers(action, document),
        }
    }

    /// The keys that work right now: as many as fit.
    fn hints(&self, document: &Document) -> Vec<(String, &'static str)> {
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
                    || binding.scope == Scope::Panes && self.shared.focus == Pane::Input)
        };
        let bindings: Vec<&Binding> =
            scopes.iter().flat_map(|&scope| keys::in_scope(scope)).filter(is_offered).collect();
        bars::hints(&self.shared.look, self.areas.footer, &bindings)
    }

    /// Applies `edit`, which says whether it changed anything, to the text that keys go into.
    fn edit_text(&mut self, edit: impl FnOnce(&mut Editor) -> bool) {
        match (&mut self.popup, self.shared.focus) {
            _ if !self.questions.is_empty() => {}
            (Some(popup), _) => popup.edit(edit),
            (None, Pane::Input) => self.input.edit(edit),
            (None, Pane::Palette) => self.palette.edit(edit),
            (None, Pane::Trace) if self.trace.is_typed() => self.trace.edit(edit),
            (None, _) => {}
        }
    }

    pub(crate) fn paste(&mut self, text: &str) {
        let has_field = match self.shared.focus {
            Pane::Input | Pane::Palette => true,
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
            let has_cancelled = self.shared.inspector.cancel();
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
            (_, Action::Clear) => Some(Message::Quit),
            (_, Action::Escape) => {
                self.is_zoomed = false;
                None
            }
            (Pane::Trace, _) => {
                self.trace.act(action, self.view.panel_style().rendering, document.workspace())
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
        self.tell(
            &format!("{} sent to the terminal's clipboard", counted(text.lines().count(), "line")),
            Tone::Plain,
        );
        Message::Copy(text)
    }

    pub(crate) fn point(&mut self, mouse: MouseEvent, document: &mut Document) -> Vec<Message> {
        let position = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            _ if self.is_asking() => Vec::new(),
            MouseEventKind::ScrollDown => self.scroll(position, WHEEL_ROWS, document),
            MouseEventKind::ScrollUp => self.scroll(position, -WHEEL_ROWS, document),
            MouseEventKind::Down(MouseButton::Left) if self.popup.is_none() => {
                self.click(position).into_iter().collect()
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
            Some(Pane::View) if self.follows_trace => self.view.scroll_operands(down),
            Some(Pane::View) => {
                messages.extend(self.act_in(Pane::View, Action::Move(down, 0), document))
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

    fn click(&mut self, position: Position) -> Option<Message> {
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
            Pane::Trace => self.trace.click(position),
            Pane::Palette | Pane::Input => {}
        }
        None
    }

    // What the app passes on.

    pub(crate) fn receive(&mut self, message: ScreenMessage, document: &Document) {
        match message {
            ScreenMessage::Tell(text, tone) => self.tell(&text, tone),
            ScreenMessage::Prompt(prompt) => self.popup = Some(Popup::Prompt(prompt)),
            ScreenMessage::Ask(question) => self.questions.ask(question),
            ScreenMessage::ToggleHelp => {
                self.popup = match self.popup {
                    Some(Popup::Help(_)) => None,
                    _ => Some(Popup::Help(Box::default())),
                }
            }
            ScreenMessage::Focus(pane) => self.focus_on(pane),
            ScreenMessage::NextPane => self.cycle(1, document),
            ScreenMessage::LeaveInput => self.focus_on(self.pane_above_input(document)),
            ScreenMessage::LeavePalette => self.focus_on(self.focus_before_palette),
            ScreenMessage::ShiftTab(right) => self.show(self.view.tab_beside(right)),
            ScreenMessage::SelectState(state) => self.view.select_state(state),
        }
    }

    fn tell(&mut self, text: &str, tone: Tone) {
        self.input.log(LogEntry::new("", text, tone));
    }

    /// What is told from now on is the latest answer.
    pub(crate) fn begin_answer(&mut self) {
        self.input.begin_answer();
    }

    pub(crate) fn select(&mut self, position: usize, document: &mut Document) {
        if position < document.workspace().len() {
            document.select(position);
            self.follows_trace = false;
        }
    }

    /// Puts `text` into the input pane, for the user to finish.
    pub(crate) fn draft(&mut self, text: &str, document: &mut Document) {
        self.input.replace(text, document.history_mut());
        self.focus_on(Pane::Input);
    }

    pub(crate) fn edit(&mut self, command: Command, document: &mut Document, budget: &Budget) {
        let redefines = matches!(command, Command::Redefine(_));
        self.draft(&command.into_text(document.workspace(), budget), document);
        if redefines {
            self.input.advise("Enter redefines it; Ctrl-N adds a line; Ctrl-C clears.");
        }
    }

    pub(crate) fn discard_draft(&mut self) {
        self.input.set_text("");
    }

    /// Hands back statements that were not carried out.
    pub(crate) fn give_back(&mut self, typed: &str, why: &str, tone: Tone) {
        if self.input.editor().is_empty() {
            self.input.set_text(typed);
        }
        self.begin_answer();
        self.tell(why, tone);
    }

    /// Drops what the report's session no longer has, before the document adopts it.
    pub(crate) fn make_way(&mut self, report: &Report) {
        if report.is_replaced || report.session.bookmark.is_none() {
            self.trace.close();
        }
        if report.is_replaced {
            self.input.set_text(&report.session.draft);
            self.view = ViewPane::default();
            self.follows_trace = false;
            self.focus_on(Pane::Input);
        }
    }

    /// Shows the results in a report that the document has adopted.
    pub(crate) fn show_report(&mut self, report: Report, document: &mut Document) {
        if let Some((activity, basis)) = report.activity {
            self.trace.open(activity, basis);
            self.view.scroll_operands_home();
        }
        let has_result = matches!(report.attention, Attention::Selected | Attention::Unnamed(..));
        let is_on_trace = self.shared.focus == Pane::Trace;
        match report.attention {
            Attention::Activity => self.focus_on(Pane::Trace),
            Attention::Unchanged if is_on_trace && !self.trace.is_open() => {
                self.focus_on(Pane::Input)
            }
            Attention::Selected | Attention::Unnamed(..) if is_on_trace => {
                self.focus_on(Pane::View)
            }
            _ => {}
        }
        document.attend(report.attention, self.workspace.selected_row());
        if has_result {
            self.follows_trace = false;
            if let Some(language) = document.language() {
                self.view.suit(language);
            }
        }
        if !report.entries.is_empty() {
            self.begin_answer();
        }
        for entry in report.entries {
            self.input.log(entry);
        }
        if let Some((rest, error)) = report.rest {
            self.input.show_error(&rest, error, document.history_mut());
            self.focus_on(Pane::Input);
        }
    }

    // The screen.

    /// Lays out and scrolls what will be in sight, and starts on the background work that it lacks.
    pub(crate) fn prepare(&mut self, screen: Rect, document: &Document, spawner: &Spawner) {
        self.follow(document);
        self.areas = Areas::of(screen);
        self.workspace.hide();
        self.view.hide();
        if !layout::is_too_small(screen) {
            self.lay_out(document);
        }
        self.shared.inspector.work_on(self.view.detail(), self.workspace.listed(document), spawner);
    }

    fn lay_out(&mut self, document: &Document) {
        let look = &self.shared.look;
        let input_focus = self.shared.focus_of(Pane::Input);
        let style = self.view.panel_style();
        let step = self.trace.activity().map(|activity| activity.frame());
        let demands = Demands {
            focus: match self.shared.focus {
                Pane::Palette => self.focus_before_palette,
                pane => pane,
            },
            is_zoomed: self.is_zoomed,
            is_blank: self.is_blank(document),
            definitions: document.workspace().len(),
            input_rows: self.input.height(look, self.areas.body, input_focus),
            is_view_wide: self.view.row().is_wide,
            shows_diagrams: style.rendering == Rendering::Diagrams,
            follows_trace: self.follows_trace,
            step: step.as_ref(),
        };
        self.areas.arrange(&demands);
        let followed = step.as_ref().filter(|_| self.follows_trace);
        self.traced_alphabet = followed.and_then(bars::traced_alphabet);
        let mut operands = Operands::OutOfSight;
        if let Some(area) = self.areas.area(Pane::View) {
            operands = Operands::InSight;
            self.view.prepare(
                area,
                self.shared.context(document),
                followed.map_or(&[], |step| &step.inputs),
            );
        }
        drop(step);
        if let Some(area) = self.areas.area(Pane::Trace) {
            self.trace.prepare(look, area, style, operands);
        }
        if let Some(area) = self.areas.area(Pane::Workspace) {
            self.workspace.prepare(area, document);
        }
        if let Some(area) = self.areas.area(Pane::Input) {
            self.input.prepare(look, area, input_focus);
        }
        match &mut self.popup {
            Some(popup) => popup.prepare(look, self.areas.body),
            None if self.shared.focus == Pane::Palette => {
                self.palette.prepare(self.areas.body, document)
            }
            None => {}
        }
    }

    pub(crate) fn draw(&self, frame: &mut Frame, document: &Document, progress: Option<String>) {
        let screen = frame.area();
        let mut painter = Painter::new(frame.buffer_mut(), self.shared.look);
        if layout::is_too_small(screen) {
            let message =
                format!("The window is too small: nerode needs {}×{}.", SMALLEST.0, SMALLEST.1);
            painter.paragraph(screen, &message, painter.theme.plain);
        } else {
            self.draw_panes(&mut painter, document);
            bars::draw_header(
                &mut painter,
                self.areas.header,
                document,
                self.in_progress(),
                self.traced_alphabet.as_ref(),
            );
            bars::draw_footer(&mut painter, self.areas.footer, &self.hints(document), progress);
            match &self.popup {
                _ if self.is_asking() => self.questions.draw(&mut painter, self.areas.body),
                Some(popup) => popup.draw(&mut painter),
                None if self.shared.focus == Pane::Palette => self.palette.draw(&mut painter),
                None => {}
            }
        }
        if let Some(cursor) = painter.finish() {
            frame.set_cursor_position(cursor);
        }
    }

    fn draw_panes(&self, painter: &mut Painter, document: &Document) {
        for &(pane, area) in &self.areas.panes {
            let focus = self.shared.focus_of(pane);
            match pane {
                Pane::Workspace => self.workspace.draw(painter, area, focus, document),
                Pane::Palette => Palette::draw_at_rest(painter, area),
                Pane::View => self.view.draw(
                    painter,
                    area,
                    self.shared.context(document),
                    &self.shared.inspector,
                ),
                Pane::Trace => self.trace.draw(painter, area, focus),
                Pane::Input => self.input.draw(painter, area, focus),
            }
        }
    }
}

#[cfg(test)]
impl Panes {
    pub(crate) fn is_inspecting(&self) -> bool {
        self.shared.inspector.is_busy()
    }

    pub(crate) fn answers(&self) -> impl Iterator<Item = &str> {
        self.input.answers()
    }

    pub(crate) fn drop_questions(&mut self) {
        self.questions = Questions::default();
    }
}
