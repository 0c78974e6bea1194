//! Keys to actions, and actions to changes of the app.

mod browsing;
mod files;
mod mouse;
mod prompts;
mod statements;
mod stepping;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

pub(super) use files::Question;
pub(super) use prompts::Prompt;

use super::app::{App, Effect, Pane, Popup, Tab};
use super::editor::Editor;
use super::keys::{self, Action, Scope};
use super::palette::{Palette, Picked};

/// The rows that a page moves in a popup.
const POPUP_PAGE: isize = 10;

impl App {
    /// The scopes whose keys work now, the nearest first.
    pub(super) fn scopes(&self) -> Vec<Scope> {
        use Scope::*;
        let mut scopes = match (self.focus, &self.trace) {
            _ if !self.questions.is_empty() => return Vec::new(),
            _ if self.popup.is_some() => return vec![List, Everywhere],
            (Pane::Palette, _) => vec![List],
            (Pane::Input, _) => vec![Input],
            (Pane::Trace, Some(trace)) if trace.is_typed() => vec![Answering],
            (Pane::Trace, Some(trace)) if trace.practice().is_some() => vec![Marking, Browsing],
            (Pane::Trace, Some(trace)) if trace.is_explaining() => vec![Explaining, Browsing],
            (Pane::Trace, _) => vec![Trace, Browsing],
            _ if self.is_blank() => vec![Welcome, Browsing],
            (Pane::Workspace, _) => vec![Workspace, Definition, Browsing],
            (Pane::View, _) => {
                let own = match self.view.tab {
                    _ if self.experiment().is_some() => Experiment,
                    _ if self.subject().is_none() => Text,
                    Tab::Table => Table,
                    Tab::Diagram => Diagram,
                    Tab::Words | Tab::Facts => Text,
                };
                vec![own, Definition, Browsing]
            }
        };
        scopes.extend([Panes, Everywhere]);
        scopes
    }

    /// Whether the footer should offer `action`.
    pub(super) fn offers(&self, action: Action) -> bool {
        let trace =
            self.trace.as_ref().filter(|_| self.focus == Pane::Trace && self.popup.is_none());
        let stepping = trace.and_then(|trace| trace.stepping());
        let is_last = stepping.is_some_and(|stepping| stepping.step + 1 == stepping.trace.len());
        match (action, stepping) {
            (Action::Name, Some(stepping)) => is_last && stepping.result.is_some(),
            (Action::Name, None) => self.view.unnamed.is_some(),
            (Action::Play, _) => !is_last,
            (Action::Confirm, _) if matches!(self.popup, Some(Popup::Help(_))) => false,
            (Action::Practice, Some(stepping)) => !is_last && stepping.trace.exercise(0).is_some(),
            (Action::Confirm, Some(stepping)) if stepping.practice.is_none() => {
                stepping.trace.frame(stepping.step).triangle().is_some()
            }
            (Action::Move(..), None) if trace.is_some() => false,
            (Action::Minimize | Action::RunWord | Action::Trace, _) => self.subject().is_some(),
            (Action::Edit | Action::Rename | Action::Delete, _) => self.selected().is_some(),
            (Action::Complete, _) if self.popup.is_some() || self.focus == Pane::Palette => {
                self.is_on_path()
            }
            (Action::Complete, _) => !self.input.editor.is_empty(),
            (Action::Pane(_), _) => self.focus != Pane::Input || self.input.editor.is_empty(),
            (Action::Move(..), _) if self.focus == Pane::Input && self.popup.is_none() => {
                !self.session.history.is_empty()
            }
            (Action::ToggleDiagram | Action::Zoom | Action::Copy, _) => !self.is_blank(),
            _ => true,
        }
    }

    /// The text that typed keys go into, if any.
    fn editor(&mut self) -> Option<&mut Editor> {
        match (&mut self.popup, self.focus, &mut self.trace) {
            _ if !self.questions.is_empty() => None,
            (Some(Popup::Help(search)), ..) => Some(search),
            (Some(Popup::Prompt(prompt)), ..) => Some(&mut prompt.editor),
            (None, Pane::Input, _) => Some(&mut self.input.editor),
            (None, Pane::Palette, _) => Some(&mut self.palette.query),
            (None, Pane::Trace, Some(trace)) if trace.is_typed() => Some(&mut trace.answer),
            _ => None,
        }
    }

    fn text_changed(&mut self) {
        match (&mut self.popup, self.focus) {
            (Some(Popup::Help(_)), _) => self.memory.popup.top = 0,
            (Some(Popup::Prompt(prompt)), _) => prompt.refresh(),
            (None, Pane::Palette) => self.palette.cursor = 0,
            (None, _) => self.input.edited(),
        }
    }

    pub(super) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            // Esc and a quick letter arrive as one key.
            Event::Key(KeyEvent { code: code @ KeyCode::Char(_), modifiers, .. })
                if modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT =>
            {
                [KeyCode::Esc, code].into_iter().for_each(|code| self.press(code.into()));
            }
            Event::Key(key) => self.press(key),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse) if self.questions.is_empty() => self.point(mouse),
            _ => {}
        }
    }

    fn paste(&mut self, text: &str) {
        if self.editor().is_none() && self.questions.is_empty() {
            self.focus_on(Pane::Input);
        }
        let takes_lines = self.focus == Pane::Input && self.popup.is_none();
        let text = if takes_lines { text.into() } else { text.trim().replace(['\n', '\r'], " ") };
        self.editor().into_iter().for_each(|editor| editor.insert(&text));
        self.text_changed();
    }

    fn press(&mut self, key: KeyEvent) {
        let name = keys::name(key);
        if self.answer_question(&name) || matches!(&*name, "Esc" | "Ctrl-C") && self.cancel_work() {
            return;
        }
        match keys::action(&self.scopes(), &name) {
            Some(action) => self.act(action),
            None if self.editor().is_some_and(|editor| editor.press(key)) => self.text_changed(),
            None => self.input.settle(),
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        match (action, self.focus) {
            (Action::Quit, _) => self.quit(),
            (Action::Suspend, _) => self.effects.push(Effect::Suspend),
            (Action::Repaint, _) => self.effects.push(Effect::Repaint),
            (Action::Help, _) => {
                let was_open = matches!(self.popup.take(), Some(Popup::Help(_)));
                self.popup = (!was_open).then(|| Popup::Help(Editor::default()));
                self.memory.popup.top = 0;
            }
            (Action::Escape | Action::Clear, _) if self.popup.is_some() => self.popup = None,
            _ if self.popup.is_some() => self.act_in_popup(action),
            (Action::Palette, _) => self.focus_on(Pane::Palette),
            (Action::Pane(step), _) => self.cycle(step),
            (Action::Zoom, _) => self.is_zoomed = !self.is_zoomed,
            (Action::FocusInput, _) => self.focus_on(Pane::Input),
            (Action::Save, _) => self.save(None),
            (Action::Open, _) => self.prompt_to_open(),
            (Action::Undo | Action::Redo, _) => self.travel(action == Action::Undo),
            (Action::Show(tab), _) => self.show(tab),
            (Action::ToggleDiagram, _) => {
                self.show(if self.view.tab == Tab::Diagram { Tab::Table } else { Tab::Diagram })
            }
            (Action::HideSink, _) => self.view.hides_sink = !self.view.hides_sink,
            (Action::Copy, _) => self.copy(),
            (_, Pane::Palette) => self.act_in_palette(action),
            (Action::Clear, Pane::Input) if !self.input.editor.is_empty() => {
                self.input.replace("", &mut self.session.history)
            }
            (Action::Clear, _) => self.quit(),
            (_, Pane::Input) => self.act_in_input(action),
            (Action::Escape, _) => self.is_zoomed = false,
            (_, Pane::Trace) => self.act_in_trace(action),
            _ => self.act_on_subject(action),
        }
    }

    fn act_in_popup(&mut self, action: Action) {
        match (action, &self.popup) {
            (_, Some(Popup::Prompt(_))) => self.act_in_prompt(action),
            (Action::Move(down, _), _) => self.memory.popup.scroll(down, 0),
            (Action::Page(pages), _) => self.memory.popup.scroll(pages * POPUP_PAGE, 0),
            _ => {}
        }
    }

    fn act_in_palette(&mut self, action: Action) {
        let (workspace, selected) = (&self.session.workspace, self.session.selected.as_deref());
        let rows = match action {
            Action::Move(down, _) => down,
            Action::Page(pages) => pages * POPUP_PAGE,
            Action::Complete if self.palette.is_on_path() => {
                return prompts::complete_path(&mut self.palette.query);
            }
            Action::Complete => return self.cycle(1),
            Action::Escape if self.palette.back() => return,
            Action::Confirm => {
                return match self.palette.pick(workspace, selected) {
                    Picked::Nothing => {}
                    Picked::Run(statement) => {
                        self.focus_on(self.focus_before_palette);
                        self.submit(statement);
                    }
                    Picked::Draft(text) => self.draft(&text),
                };
            }
            _ => return self.focus_on(self.focus_before_palette),
        };
        self.palette.cursor =
            moved(self.palette.cursor, rows, self.palette.choices(workspace, selected).len());
    }

    pub(super) fn focus_on(&mut self, pane: Pane) {
        let pane = if pane == Pane::Trace && self.trace.is_none() { Pane::Input } else { pane };
        if self.focus == Pane::Palette {
            self.palette = Palette::default();
        } else {
            self.focus_before_palette = self.focus;
        }
        match pane {
            Pane::Trace => self.view.follows_trace = true,
            Pane::Workspace | Pane::View => self.view.follows_trace = false,
            Pane::Input | Pane::Palette => self.is_zoomed = false,
        }
        // Where answers are typed, no key could bring the tables back.
        let is_typed = self.trace.as_ref().is_some_and(|trace| trace.is_typed());
        if pane == Pane::Trace && (is_typed || matches!(self.view.tab, Tab::Words | Tab::Facts)) {
            self.view.tab = Tab::Table;
        }
        self.focus = pane;
    }

    fn cycle(&mut self, step: isize) {
        let exists = |pane: &Pane| match pane {
            Pane::Workspace => !self.is_blank(),
            Pane::Palette => self.memory.is_wide || self.focus == Pane::Palette,
            Pane::Trace => self.trace.is_some(),
            Pane::View | Pane::Input => true,
        };
        let panes: Vec<Pane> =
            [Pane::Workspace, Pane::View, Pane::Trace, Pane::Input, Pane::Palette]
                .into_iter()
                .filter(exists)
                .collect();
        let at = panes.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.focus_on(panes[(at + panes.len()).saturating_add_signed(step) % panes.len()]);
    }

    fn show(&mut self, tab: Tab) {
        (self.view.tab, self.memory.view) = (tab, Default::default());
        self.memory.reset_trace();
        if matches!(tab, Tab::Words | Tab::Facts) && self.focus == Pane::Trace {
            self.focus_on(Pane::View);
        }
    }
}

/// `place` moved by `step` within `count` places.
fn moved(place: usize, step: isize, count: usize) -> usize {
    place.saturating_add_signed(step).min(count.saturating_sub(1))
}
