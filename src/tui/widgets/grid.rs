//! A table with frozen headers. Only the cells in sight are asked for.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::painter::{Look, More, Painter, indent, row, split_bottom, split_columns, split_rows};
use super::viewport::Viewport;
use crate::explain::render::grid_lines;
use crate::explain::{Cell, Grid, Ink, RowLabel};

const WIDEST_COLUMN: usize = 36;
pub(crate) const COPIED_CELLS: usize = 20_000;

/// The grid as text; a very large one in part.
pub(crate) fn as_lines(mut grid: Grid) -> Vec<String> {
    grid.rows = grid.rows.min(COPIED_CELLS.div_ceil(grid.columns.max(1)));
    grid_lines(&grid)
}

/// A larger grid is measured by this many of its rows and columns.
const MEASURED: usize = 40;

/// The width and height at which a window shows all of `grid`.
pub(super) fn size(look: &Look, grid: &Grid) -> [usize; 2] {
    let first = grid.focus.map_or(0, |focus| focus.0.saturating_sub(MEASURED / 2));
    let first = first.min(grid.rows.saturating_sub(MEASURED));
    let rows = first..grid.rows.min(first + MEASURED);
    let labels: Vec<RowLabel> = rows.clone().map(|row| grid.label(row)).collect();
    let [marks, names] = label_widths(look, &labels);
    let column_width = |column| {
        let cells = rows.clone().map(|row| grid.cell(row, column)).chain([grid.header(column)]);
        cells.map(|cell| look.width(&cell.text)).max().unwrap_or(0).max(1) + 2
    };
    let measured: usize = (0..grid.columns.min(MEASURED)).map(column_width).sum();
    let columns = measured + 3 * grid.columns.saturating_sub(MEASURED);
    [
        2 + marks + usize::from(marks > 0) + names + columns,
        grid.rows + usize::from(grid.has_header()),
    ]
}

/// Of the marks, and of the names.
fn label_widths(look: &Look, labels: &[RowLabel]) -> [usize; 2] {
    let marks = labels.iter().map(|label| look.width(label.marks)).max();
    let names = labels.iter().map(|label| look.width(&label.name.text)).max();
    [marks.unwrap_or(0), names.unwrap_or(0)]
}

/// The part of a grid that is in sight.
pub(crate) struct GridWindow {
    body: Rect,
    rows: Range<usize>,
    labels: Vec<RowLabel>,
    mark_cells: usize,
    label_cells: usize,
    headers: Vec<(Rect, Cell)>,
    /// With row and column.
    cells: Vec<(Rect, Cell, (usize, usize))>,
    cursor: Option<(usize, usize)>,
    more: More,
    /// The row for the signs that there is more to the left or right.
    edge: Rect,
    has_more_left: bool,
    has_more_right: bool,
}

impl GridWindow {
    /// Scrolls to `cursor`, or else to the grid's focus, if that has moved.
    pub(crate) fn new(
        look: &Look,
        area: Rect,
        grid: &Grid,
        cursor: Option<(usize, usize)>,
        viewport: &mut Viewport,
    ) -> Self {
        let header_rows = usize::from(grid.has_header());
        let focus = viewport.follow(cursor.or(grid.focus));
        let rows = viewport.rows(
            grid.rows,
            usize::from(area.height).saturating_sub(header_rows),
            focus.map(|focus| focus.0),
        );
        let used = split_rows(area, rows.len() + header_rows)[0];
        let [header, body] = if grid.triangular {
            let [body, header] = split_bottom(used, header_rows);
            [header, body]
        } else {
            split_rows(used, header_rows)
        };

        let labels: Vec<RowLabel> = rows.clone().map(|at| grid.label(at)).collect();
        let [marks, mut names] = label_widths(look, &labels);
        // Long names and cells are cut only if the grid is too wide.
        let is_too_wide = size(look, grid)[0] > area.width.into();
        if is_too_wide {
            names = names.min(usize::from(area.width) * 2 / 5);
        }
        let label_cells = 1 + marks + usize::from(marks > 0) + names;

        // The last column of the area is for the signs that there is more.
        let room = usize::from(area.width).saturating_sub(label_cells + 1);
        let columns = if grid.triangular { rows.end.min(grid.columns) } else { grid.columns };
        let cells_of = |column| -> Vec<Cell> {
            std::iter::once(grid.header(column))
                .chain(rows.clone().map(|at| grid.cell(at, column)))
                .collect()
        };
        let width_of = |column, cells: &[Cell]| {
            let widest = if column + 1 == columns || !is_too_wide { room } else { WIDEST_COLUMN };
            (cells.iter().map(|cell| look.width(&cell.text)).max().unwrap_or(0).min(widest) + 2)
                .min(room)
        };
        // The leftmost column from which `last` is still in sight.
        let reach = |last: usize| {
            let mut used = 0;
            for column in (0..=last).rev() {
                used += width_of(column, &cells_of(column));
                if used > room {
                    return (column + 1).min(last);
                }
            }
            0
        };
        if let Some((_, column)) = focus.filter(|focus| focus.1 < columns) {
            viewport.left = viewport.left.min(column).max(reach(column));
        } else if viewport.left > 0 {
            viewport.left = viewport.left.min(columns.checked_sub(1).map_or(0, reach));
        }

        // A few columns with room to spare get a space between them.
        let is_roomy = !grid.triangular
            && columns <= 8
            && (0..columns).map(|column| width_of(column, &cells_of(column)) + 1).sum::<usize>()
                <= room;

        let mut headers = Vec::new();
        let mut placed = Vec::new();
        let mut x = usize::from(is_roomy);
        let mut next = viewport.left;
        while next < columns && x + 3 <= room {
            let mut cells = cells_of(next);
            let width = width_of(next, &cells);
            let place = |area: Rect, line| {
                split_columns(indent(row(area, line), label_cells + x), width.min(room - x))[0]
            };
            headers.push((place(header, 0), cells.remove(0)));
            for (cell, at) in cells.into_iter().zip(rows.clone()) {
                if !grid.triangular || next <= at {
                    placed.push((place(body, at - rows.start), cell, (at, next)));
                }
            }
            next += usize::from(x + width <= room);
            x += width + usize::from(is_roomy);
        }
        Self {
            body,
            more: More::around(&rows, grid.rows),
            rows,
            labels,
            mark_cells: marks,
            label_cells,
            headers,
            cells: placed,
            cursor,
            edge: if grid.has_header() { header } else { row(body, 0) },
            has_more_left: viewport.left > 0,
            has_more_right: next < columns,
        }
    }

    /// Row and column.
    pub(crate) fn cell_at(&self, position: Position) -> Option<(usize, usize)> {
        self.cells.iter().find(|(place, ..)| place.contains(position)).map(|&(.., at)| at)
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        for (line, (label, at)) in self.labels.iter().zip(self.rows.clone()).enumerate() {
            let is_cursor = self.cursor.is_some_and(|cursor| cursor.0 == at);
            let style = if is_cursor { theme.strong } else { theme.ink(label.name.ink) };
            let [place, _] = split_columns(row(self.body, line), self.label_cells);
            let rest = painter.text(place, if is_cursor { "▸" } else { label.pointer() }, style);
            let [mark_place, rest] = split_columns(rest, self.mark_cells);
            painter.text_at_right(mark_place, label.marks, style);
            painter.text(indent(rest, usize::from(self.mark_cells > 0)), &label.name.text, style);
        }
        for (place, cell) in &self.headers {
            let style = if cell.ink == Ink::Plain { theme.strong } else { theme.ink(cell.ink) };
            put(painter, *place, cell, style);
        }
        for (place, cell, at) in &self.cells {
            put(painter, *place, cell, theme.ink(cell.ink));
            if self.cursor == Some(*at) {
                painter.restyle(*place, theme.selected);
            }
        }
        if self.has_more_left {
            painter.text(self.edge, "◄", theme.faint);
        }
        painter.more_signs(self.body, self.more);
        if self.has_more_right {
            painter.text_at_right(self.edge, "►", theme.faint);
        }
    }
}

fn put(painter: &mut Painter, place: Rect, cell: &Cell, style: Style) {
    let [open, close] = cell.brackets();
    let text = painter.fit(&cell.text, usize::from(place.width).saturating_sub(2));
    painter.text(place, &format!("{open}{text}{close}"), style);
}
