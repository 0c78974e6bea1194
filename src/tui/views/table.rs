//! The transition table, in which moves and final states are changed.

use ratatui::layout::{Position, Rect};

use super::{SubjectView, ViewContext, ViewState, states};
use crate::automata::{Automaton, StateId};
use crate::diagram::WHOLE_UP_TO;
use crate::explain::Scene;
use crate::syntax::write::TableEdit;
use crate::text::{counted, grouped};
use crate::tui::command::{Command, TableRow};
use crate::tui::inspector::Detail;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::popups::Prompt;
use crate::tui::widgets::grid::{self, GridWindow};
use crate::tui::widgets::painter::{Focus, Painter};
use crate::tui::widgets::viewport::{Viewport, moved};

/// A table with more cells is not turned into a literal.
const EDITED_CELLS: usize = 20_000;

#[derive(Default)]
pub(super) struct TableView {
    viewport: Viewport,
    window: Option<GridWindow>,
}

/// The row under the cursor, or why it cannot be changed.
fn editable_row(
    context: ViewContext,
    automaton: &Automaton,
    cursor: ViewState,
) -> Result<TableRow, String> {
    let (name, _) = context.document.selected().ok_or("name this result first, with n")?;
    if automaton.len() * automaton.columns().len().max(1) > EDITED_CELLS {
        return Err(format!(
            "a table of more than {} is not edited here",
            counted(EDITED_CELLS, "cell")
        ));
    }
    Ok(TableRow {
        name: name.into(),
        automaton: automaton.clone(),
        state: StateId::new(cursor.row),
    })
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
                &scene.grid().focused(Some(cell)),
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
        let automaton = context.details.automaton()?;
        match action {
            Action::Move(down, right) => {
                state.row = moved(state.row, down, automaton.len());
                state.column = moved(state.column, right, automaton.columns().len());
                None
            }
            Action::GoTo => Some(states::go_to(automaton, *state)),
            Action::Confirm | Action::ToggleFinal if state.row < automaton.len() => {
                match editable_row(context, automaton, *state) {
                    Err(reason) => Some(Message::warning(reason)),
                    Ok(row) if action == Action::ToggleFinal => {
                        Some(Message::Run(Command::EditTable(row, TableEdit::ToggleFinal)))
                    }
                    Ok(row) => {
                        Prompt::change_move(row, state.column, &states::targets(automaton, *state))
                            .map(Message::from)
                    }
                }
            }
            _ => None,
        }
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
        grid::as_lines(Scene::new(automaton).grid())
    }
}
