//! The state diagram; of a large automaton, the part around the cursor.

use ratatui::layout::{Position, Rect};

use super::{SubjectView, ViewContext, ViewState, states};
use crate::automata::{Automaton, StateId};
use crate::diagram::WHOLE_UP_TO;
use crate::explain::{Drawing, Ink, Scene, Sink};
use crate::text::{counted, grouped};
use crate::tui::inspector::Detail;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::diagram::{self, DiagramWindow, PAN, PictureCache};
use crate::tui::widgets::painter::{Focus, Painter};
use crate::tui::widgets::viewport::{Viewport, moved};

#[derive(Default)]
pub(super) struct DiagramView {
    viewport: Viewport,
    pictures: PictureCache,
    window: Option<DiagramWindow>,
}

fn drawing(automaton: &Automaton, state: ViewState, cursor_ink: Ink) -> Drawing {
    let cursor = (state.row < automaton.len()).then(|| StateId::new(state.row));
    let scene = Scene::new(automaton).states(cursor, cursor_ink);
    scene.moves(states::moves(automaton, state), cursor_ink).drawing(state.sink)
}

impl SubjectView for DiagramView {
    fn detail(&self, _: ViewContext, _: Rect) -> Option<Detail> {
        Some(Detail::Automaton)
    }

    fn prepare(&mut self, context: ViewContext, state: ViewState, area: Rect) {
        self.window = context.details.automaton().map(|automaton| {
            let shows_cursor = context.focus == Focus::Here || automaton.len() > WHOLE_UP_TO;
            let ink = if shows_cursor { Ink::Current } else { Ink::Plain };
            let placed = self.pictures.lay_out(context.look, drawing(automaton, state, ink), area);
            DiagramWindow::new(area, placed, &mut self.viewport)
        });
    }

    fn draw(&self, _: ViewContext, _: ViewState, painter: &mut Painter) {
        if let Some(window) = &self.window {
            window.draw(painter);
        }
    }

    fn act(
        &mut self,
        action: Action,
        context: ViewContext,
        state: &mut ViewState,
    ) -> Option<Message> {
        let automaton = context.details.automaton()?;
        match action {
            Action::Pan(down, right) => self.viewport.scroll(PAN.0 * down, PAN.1 * right),
            Action::SelectState(step) => state.row = moved(state.row, step, automaton.len()),
            _ => return states::act(action, context, state),
        }
        None
    }

    fn click(&mut self, position: Position, state: &mut ViewState) {
        if let Some(clicked) = self.window.as_ref().and_then(|window| window.state_at(position)) {
            state.row = clicked.index();
            state.column = 0;
        }
    }

    fn summary(&self, context: ViewContext, state: ViewState) -> Option<String> {
        let automaton = context.details.automaton()?;
        let whole = if let Some(key) = states::key(automaton, state) {
            key
        } else if automaton.len() > WHOLE_UP_TO {
            format!("around state {} of {}", grouped(state.row + 1), grouped(automaton.len()))
        } else {
            let sink = if state.sink == Sink::Hidden { ", sink hidden" } else { "" };
            format!(
                "{}, {}{sink}",
                states::role(context, automaton),
                counted(automaton.len(), "state")
            )
        };
        Some(
            match states::move_in_words(automaton, state).filter(|_| context.focus == Focus::Here) {
                Some(chosen) => format!("{chosen}; {whole}"),
                None => whole,
            },
        )
    }

    fn as_lines(&self, context: ViewContext, state: ViewState) -> Vec<String> {
        let Some(automaton) = context.details.automaton() else { return Vec::new() };
        diagram::as_lines(&drawing(automaton, state, Ink::Plain))
    }
}
