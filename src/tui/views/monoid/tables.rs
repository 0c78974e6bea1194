//! A monoid's elements with their maps, and its multiplication table.

use std::marker::PhantomData;

use ratatui::layout::{Position, Rect};

use super::{Caption, chosen, monoid};
use crate::automata::{ElementId, StateId};
use crate::explain::Grid;
use crate::explain::monoid::{self as explained, captions};
use crate::language::monoid::SyntacticMonoid;
use crate::text::grouped;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::views::{SubjectView, ViewContext, ViewState};
use crate::tui::widgets::grid::{self, COPIED_CELLS, GridWindow};
use crate::tui::widgets::painter::{Focus, Painter};
use crate::tui::widgets::viewport::{Viewport, moved};

/// A table with a row for each element.
pub(crate) trait Table {
    fn grid(monoid: &SyntacticMonoid) -> Grid<'_>;

    fn caption(monoid: &SyntacticMonoid, row: ElementId, column: usize) -> String;
}

#[derive(Default)]
pub(crate) struct Elements;

impl Table for Elements {
    fn grid(monoid: &SyntacticMonoid) -> Grid<'_> {
        explained::elements(monoid)
    }

    fn caption(monoid: &SyntacticMonoid, row: ElementId, column: usize) -> String {
        captions::element(monoid, row, (column < monoid.dfa().len()).then(|| StateId::new(column)))
    }
}

#[derive(Default)]
pub(crate) struct Products;

impl Table for Products {
    fn grid(monoid: &SyntacticMonoid) -> Grid<'_> {
        explained::products(monoid)
    }

    fn caption(monoid: &SyntacticMonoid, row: ElementId, column: usize) -> String {
        captions::product(monoid, row, ElementId::new(column))
    }
}

#[derive(Default)]
pub(crate) struct TableView<T> {
    viewport: Viewport,
    window: Option<GridWindow>,
    caption: Caption,
    table: PhantomData<T>,
}

impl<T: Table> SubjectView for TableView<T> {
    fn prepare(&mut self, context: ViewContext, state: ViewState, area: Rect) {
        self.window = monoid(context).map(|monoid| {
            let grid = T::grid(monoid);
            let element = chosen(monoid, state);
            let cell = (element.index(), moved(state.column, 0, grid.columns));
            let area = self.caption.place(T::caption(monoid, element, cell.1), area, context.look);
            let cursor = (context.focus == Focus::Here).then_some(cell);
            let grid = grid.focused(Some(cell));
            GridWindow::new(context.look, area, &grid, cursor, &mut self.viewport)
        });
    }

    fn draw(&self, _: ViewContext, _: ViewState, painter: &mut Painter) {
        if let Some(window) = &self.window {
            window.draw(painter);
            self.caption.draw(painter);
        }
    }

    fn act(
        &mut self,
        action: Action,
        context: ViewContext,
        state: &mut ViewState,
    ) -> Option<Message> {
        if let Action::Move(down, right) = action {
            let Grid { rows, columns, .. } = T::grid(monoid(context)?);
            state.row = moved(moved(state.row, 0, rows), down, rows);
            state.column = moved(moved(state.column, 0, columns), right, columns);
        }
        None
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
        let monoid = monoid(context)?;
        let number = chosen(monoid, state).index() + 1;
        Some(format!("element {} of {}", grouped(number), grouped(monoid.len())))
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let Some(mut grid) = monoid(context).map(T::grid) else { return Vec::new() };
        grid.columns = grid.columns.min(COPIED_CELLS.isqrt());
        grid::as_lines(grid)
    }
}
