//! The transition table, with a cursor on one move.

use ratatui::layout::{Position, Rect};

use super::{SubjectView, ViewContext, ViewState, states};
use crate::diagram::WHOLE_UP_TO;
use crate::explain::Scene;
use crate::text::{counted, grouped};
use crate::tui::inspector::Detail;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::grid::{self, GridWindow};
use crate::tui::widgets::painter::{Focus, Painter};
use crate::tui::widgets::viewport::Viewport;

#[derive(Default)]
pub(super) struct TableView {
    viewport: Viewport,
    window: Option<GridWindow>,
}

impl SubjectView for TableView {
    fn detail(&self, _: ViewContext, _: Rect) -> Option<Detail> {
        Some(Detail::Automaton)
    }

    fn prepare(&mut self, context: ViewContext, state: ViewState, area: Rect) {
        let cell = (state.row, state.column);
        let cursor = (context.focus == Focus::Here).then_some(cell);
        self.window = context.details.automaton().map(|automaton| {
            let scene = Scene::new(automaton);
            GridWindow::new(
                context.look,
                area,
                &scene.grid_as_typed().focused(Some(cell)),
                cursor,
                &mut self.viewport,
            )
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
        states::act(action, context, state)
    }

    fn click(&mut self, position: Position, state: &mut ViewState) {
        if let Some((row, column)) =
            self.window.as_ref().and_then(|window| window.cell_at(position))
        {
            state.row = row;
            state.column = column;
        }
    }

    fn summary(&self, context: ViewContext, state: ViewState) -> Option<String> {
        let automaton = context.details.automaton()?;
        if let Some(key) = states::key(automaton, state) {
            return Some(key);
        }
        let role = states::role(context, automaton);
        Some(if automaton.len() > WHOLE_UP_TO {
            format!("{role}, row {} of {}", grouped(state.row + 1), grouped(automaton.len()))
        } else {
            format!("{role}, {}", counted(automaton.len(), "state"))
        })
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let Some(automaton) = context.details.automaton() else { return Vec::new() };
        grid::as_lines(Scene::new(automaton).grid_as_typed())
    }
}
