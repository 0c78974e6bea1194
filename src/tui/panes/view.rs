//! The view pane: one of the views of the selected value.

use super::component::{Component, PaneContext};
use super::definition;
use super::layout::ViewDemand;
use crate::diagram::WHOLE_UP_TO;
use crate::tui::document::Document;
use crate::tui::keys::KeyScope;
use crate::tui::message::ScreenMessage;
use crate::tui::mouse::Gesture;
use crate::tui::popups::Pointed;
use crate::tui::widgets::diagram::DiagramWindow;
use crate::workspace::Seen;
use ratatui::layout::{Position, Rect};
use ratatui::style::Stylize;
use rustc_hash::FxHashSet;

use crate::automata::{Automaton, Places, StateId};
use crate::language::{Form, Language};
use crate::syntax::sheet::Sheet;
use crate::syntax::{Edit, Heading};
use crate::tui::inspector::Detail;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::views::{
    self, SubjectKind, SubjectView, ViewContext, ViewRow, ViewState, WORDS_KEY, states,
};
use crate::tui::widgets::painter::{
    Focus, Painter, bordered, indent, padded, split_bottom, split_columns,
};
use crate::tui::widgets::panels::{PanelStyle, Rendering};
use crate::tui::widgets::viewport::moved;

/// From this width on, the tabs show their keys.
const KEYED_TABS: u16 = 38;
/// The trie of a heavier list says less than its words do.
const HEAVY_LIST: usize = 200;

pub(super) struct ViewPane {
    /// The key of the chosen tab, which lasts from one subject to the next.
    tab: Option<char>,
    row: &'static ViewRow,
    view: Box<dyn SubjectView>,
    state: ViewState,
    /// What the subject is called; another one starts afresh.
    label: String,
    /// What the cursor was last placed on.
    shown: Option<(Language, Automaton)>,
    tabs: Vec<(Rect, String, &'static ViewRow)>,
    view_area: Rect,
    /// Whether the last press was in that area.
    is_pressed: bool,
    note_area: Rect,
    /// What the view in sight is made from.
    detail: Option<Detail>,
    /// The language that was last laid out.
    prepared: Option<Language>,
    /// How far the other panes have given way on this screen. They stay away, so that they do not
    /// come and go while a diagram is edited.
    demand: (Rect, ViewDemand),
}

impl Default for ViewPane {
    fn default() -> Self {
        let row = views::find(SubjectKind::Nothing, None);
        Self {
            tab: None,
            row,
            view: (row.open)(),
            state: ViewState::default(),
            label: String::new(),
            shown: None,
            tabs: Vec::new(),
            view_area: Rect::ZERO,
            is_pressed: false,
            note_area: Rect::ZERO,
            detail: None,
            prepared: None,
            demand: Default::default(),
        }
    }
}

fn note<'a>(context: ViewContext<'a>) -> &'a str {
    context.document.selected().map_or("", |(_, definition)| &definition.note)
}

impl ViewPane {
    pub(super) fn row(&self) -> &'static ViewRow {
        self.row
    }

    /// How the chosen tab shows a trace's automata, if it can.
    pub(super) fn rendering(&self) -> Option<Rendering> {
        views::find(SubjectKind::Language, self.tab).rendering
    }

    pub(super) fn panel_style(&self) -> PanelStyle {
        PanelStyle {
            rendering: self.rendering().unwrap_or(Rendering::Tables),
            sink: self.state.sink,
        }
    }

    pub(super) fn is_welcome(&self) -> bool {
        self.row.subject == SubjectKind::Nothing
    }

    pub(super) fn detail(&self) -> Option<Detail> {
        self.detail
    }

    fn open(&mut self, subject: SubjectKind) {
        self.row = views::find(subject, self.tab);
        self.view = (self.row.open)();
        self.demand = Default::default();
    }

    pub(super) fn demand(&self, screen: Rect) -> ViewDemand {
        if self.demand.0 == screen { self.demand.1 } else { ViewDemand::Usual }
    }

    pub(super) fn is_cut(&self) -> bool {
        self.view.diagram().is_some_and(|own| own.wants_width() || own.wants_height())
    }

    /// Says whether its diagram lacks room that it has not asked for yet.
    pub(super) fn ask_for_room(&mut self, screen: Rect) -> bool {
        let next = match self.demand(screen) {
            _ if !self.view.diagram().is_some_and(DiagramWindow::wants_width) => return false,
            ViewDemand::Usual => ViewDemand::Sides,
            ViewDemand::Sides => ViewDemand::Everything,
            ViewDemand::Everything => return false,
        };
        self.demand = (screen, next);
        true
    }

    pub(super) fn seen(&self) -> Option<Seen> {
        let (language, window) = self.prepared.clone().zip(self.view.diagram())?;
        let places =
            window.graph().nodes.iter().map(|node| node.state).zip(window.places()?).collect();
        (language.states() <= WHOLE_UP_TO).then_some(Seen { language, places })
    }

    /// Starts afresh if the subject is another one, and keeps the cursor on its automaton.
    pub(super) fn turn_to(&mut self, subject: SubjectKind, context: ViewContext) {
        let label = context.document.label();
        if self.label != label || self.row.subject != subject {
            self.label = label.into();
            self.state = ViewState { sink: self.state.sink, ..ViewState::default() };
            self.shown = None;
            self.open(subject);
        }
        let Some((language, automaton)) =
            context.document.language().zip(context.details.automaton())
        else {
            return;
        };
        if self.shown.as_ref().is_none_or(|(old, _)| !old.is_same_value(language))
            && let Some((_, old)) = self.shown.replace((language.clone(), automaton.clone()))
        {
            self.carry_cursor(&old, automaton);
        }
        self.state.row = moved(self.state.row, 0, automaton.len());
        self.state.column = moved(self.state.column, 0, states::column_count(automaton));
    }

    /// Keeps the cursor on the state and the letter of the same names, where they still are.
    fn carry_cursor(&mut self, old: &Automaton, new: &Automaton) {
        if self.state.row < old.len() && Sheet::fits(new).is_ok() {
            let name = old.name(StateId::new(self.state.row));
            let same = new.states().find(|&state| new.name(state) == name);
            self.state.row = same.map_or(self.state.row, StateId::index);
        }
        self.select_column(new, &states::heading(old, self.state.column));
    }

    fn select_column(&mut self, automaton: &Automaton, heading: &Heading) {
        let mut columns = 0..states::column_count(automaton);
        let same = columns.find(|&column| states::heading(automaton, column) == *heading);
        self.state.column = same.unwrap_or(self.state.column);
    }

    /// Puts the cursor on the row or the column that `edit` has added.
    pub(super) fn follow_edit(&mut self, edit: &Edit) {
        let Some((_, automaton)) = self.shown.clone() else { return };
        match edit {
            Edit::AddState(..) => self.state.row = automaton.len().saturating_sub(1),
            Edit::AddLetters(headings) => {
                if let Some(first) = headings.first() {
                    self.select_column(&automaton, first);
                }
            }
            _ => {}
        }
    }

    pub(super) fn select_first_move(&mut self) {
        self.state.row = 0;
        self.state.column = 0;
    }

    pub(super) fn show(&mut self, tab: Option<char>) {
        self.tab = tab;
        self.open(self.row.subject);
    }

    /// The tab that shows automata in this way.
    pub(super) fn tab_for(rendering: Rendering) -> Option<char> {
        views::of(SubjectKind::Language).find(|row| row.rendering == Some(rendering))?.key
    }

    /// Whose tabs are on offer: the subject's, or a language's if it has none.
    fn tabbed_subject(&self) -> SubjectKind {
        if self.row.key.is_some() { self.row.subject } else { SubjectKind::Language }
    }

    /// The tab this many to the right.
    pub(super) fn tab_beside(&self, right: isize) -> Option<char> {
        let tabs: Vec<_> = views::of(self.tabbed_subject()).map(|row| row.key).collect();
        let at = tabs.iter().position(|&tab| tab == self.tab).unwrap_or(0);
        tabs[moved(at, right, tabs.len())]
    }

    /// Leaves the table for the words if a new result is a long list. A drawing is shown as one, unless
    /// a tab has been chosen.
    pub(super) fn suit(&mut self, language: &Language) {
        if self.rendering() == Some(Rendering::Tables)
            && matches!(language.form(), Form::List(..))
            && language.weight() > HEAVY_LIST
        {
            self.show(Some(WORDS_KEY));
        } else if let (None, Form::Automaton(drawn)) = (self.tab, language.form())
            && drawn.len() <= WHOLE_UP_TO
            && Places::of(drawn).0.values().collect::<FxHashSet<_>>().len() > 1
        {
            self.show(Self::tab_for(Rendering::Diagrams));
        }
    }

    pub(super) fn toggle_sink(&mut self) {
        self.state.sink = self.state.sink.toggled();
    }

    pub(super) fn select_state(&mut self, state: StateId) {
        self.state.row = state.index();
    }

    /// The part of its top border in `area` that the tabs leave.
    pub(super) fn free_edge(&self, area: Rect) -> Rect {
        indent(bordered(area)[1], self.tabs.iter().map(|tab| usize::from(tab.0.width)).sum())
    }

    fn tab_at(&self, position: Position) -> Option<char> {
        self.tabs.iter().find(|(place, ..)| place.contains(position))?.2.key
    }

    pub(super) fn as_lines(&self, context: ViewContext) -> Vec<String> {
        self.view.as_lines(context, self.state)
    }

    pub(super) fn hide(&mut self) {
        self.detail = None;
        self.prepared = None;
    }

    fn place_tabs(&mut self, top: Rect, context: ViewContext) {
        self.tabs.clear();
        if self.row.key.is_none() {
            return;
        }
        let mut free = top;
        for row in views::of(self.tabbed_subject()) {
            let name = match row.key {
                Some(key) if top.width >= KEYED_TABS => format!("{key} {}", row.title),
                _ => row.title.into(),
            };
            let [place, rest] = split_columns(free, context.look.width(&name) + 2);
            self.tabs.push((place, name, row));
            free = rest;
        }
    }
}

impl Component for ViewPane {
    fn scopes(&self, context: PaneContext) -> Vec<KeyScope> {
        match self.row.scope {
            _ if self.view.is_dragging() => vec![KeyScope::Dragging],
            own if context.is_blank => vec![own, KeyScope::Browsing],
            KeyScope::Diagram => vec![
                KeyScope::Automaton,
                KeyScope::Diagram,
                KeyScope::Definition,
                KeyScope::Browsing,
            ],
            own => vec![own, KeyScope::Definition, KeyScope::Browsing],
        }
    }

    fn offers(&self, action: Action, document: &Document) -> bool {
        definition::offers(action, document)
    }

    fn act(
        &mut self,
        action: Action,
        context: PaneContext,
        document: &mut Document,
    ) -> Vec<Message> {
        let motion = action.motion(context.page);
        let action = motion.map_or(action, |(down, right)| Action::Move(down, right));
        let own = self.view.act(action, context.shared.context(document), &mut self.state);
        Vec::from_iter(own.or_else(|| definition::act(action, document)))
    }

    fn scroll(
        &mut self,
        down: isize,
        context: PaneContext,
        document: &mut Document,
    ) -> Vec<Message> {
        let motion = if self.row.scope == KeyScope::Diagram { Action::Pan } else { Action::Move };
        self.act(motion(down, 0), context, document)
    }

    fn point(
        &mut self,
        gesture: Gesture,
        position: Position,
        context: PaneContext,
        document: &Document,
    ) -> Option<Message> {
        let context = context.shared.context(document);
        match gesture {
            Gesture::Press(_) if !self.view_area.contains(position) => {
                self.is_pressed = false;
                return self.tab_at(position).map(|tab| ScreenMessage::ShowTab(tab).into());
            }
            Gesture::Press(_) => self.is_pressed = true,
            _ if !self.is_pressed => return None,
            _ => {}
        }
        let own = self.view.point(gesture, position, context, &mut self.state);
        let has_menu = gesture == Gesture::RightClick
            && matches!(self.row.scope, KeyScope::Automaton | KeyScope::Diagram);
        let automaton =
            context.details.automaton().filter(|own| has_menu && self.state.row < own.len());
        let name = automaton.map(|own| own.name(StateId::new(self.state.row)).to_string());
        own.or(name.map(|name| ScreenMessage::Menu(Pointed::State(name), position).into()))
    }

    fn prepare(&mut self, area: Rect, context: PaneContext, document: &Document) {
        let context = context.shared.context(document);
        let [inside, top, _] = bordered(area);
        self.place_tabs(top, context);
        let note = note(context);
        let note_rows = if note.is_empty() {
            0
        } else {
            context.look.wrap(note, padded(inside).width.into()).len()
        };
        let [view_area, note_area] =
            split_bottom(inside, note_rows.min(usize::from(inside.height) * 2 / 5));
        self.view_area = view_area;
        self.note_area = padded(note_area);
        self.detail = self.view.detail(context, view_area);
        self.view.prepare(context, self.state, view_area);
        self.prepared = context.document.language().cloned();
    }

    fn draw(&self, painter: &mut Painter, area: Rect, context: PaneContext, document: &Document) {
        let inspector = &context.shared.inspector;
        let context = context.shared.context(document);
        let theme = painter.theme;
        let [_, top, bottom] = painter.border(area, context.focus);
        let chosen = views::find(self.tabbed_subject(), self.tab);
        for (place, name, row) in &self.tabs {
            match (row.key == chosen.key, context.focus) {
                (true, Focus::Here) => painter.pane_title(*place, name, Focus::Here),
                (true, Focus::Elsewhere) => {
                    _ = painter.title(*place, name, theme.strong.underlined())
                }
                (false, _) => _ = painter.title(*place, name, theme.plain),
            }
        }
        if self.tabs.is_empty() {
            let heading = self.view.heading(context).unwrap_or_else(|| self.row.title.into());
            if !heading.is_empty() {
                painter.pane_title(top, &heading, context.focus);
            }
        }
        let form = || context.document.language().map(Language::form_name);
        if let Some(summary) = self.view.summary(context, self.state).or_else(form) {
            painter.title(
                bottom,
                &format!("{}: {summary}", self.label.replace('\n', " ")),
                theme.plain,
            );
        }
        painter.paragraph(self.note_area, note(context), theme.accent);
        self.view.draw(context, self.state, painter);
        if let Some(excuse) = self.detail.and_then(|detail| inspector.excuse(detail)) {
            painter.paragraph(indent(self.view_area, 1), &excuse, theme.warning);
        }
    }
}
