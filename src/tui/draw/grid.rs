//! A table with frozen headers. Only the cells in sight are asked for.

use ratatui::layout::Rect;

use super::Viewport;
use super::painter::{Painter, indent, row, split_bottom, split_columns, split_rows};
use crate::explain::{Cell, Grid, Ink, RowLabel};

const WIDEST_COLUMN: usize = 36;

/// Draws the grid, with `cursor` reversed. Returns where each cell went.
pub(super) fn draw(
    painter: &mut Painter,
    area: Rect,
    grid: &Grid,
    cursor: Option<(usize, usize)>,
    viewport: &mut Viewport,
) -> Vec<(Rect, (usize, usize))> {
    let header_rows = usize::from(grid.has_header());
    let focus = viewport.follow(cursor.or(grid.focus));
    let rows = viewport.rows(
        grid.rows,
        usize::from(area.height).saturating_sub(header_rows),
        focus.map(|focus| focus.0),
    );
    let used = split_rows(area, rows.len() + header_rows)[0];
    let [header, body] = if grid.triangular {
        swapped(split_bottom(used, header_rows))
    } else {
        split_rows(used, header_rows)
    };

    let labels: Vec<RowLabel> = rows.clone().map(|at| grid.label(at)).collect();
    let marks = labels.iter().map(|label| painter.width(label.marks)).max().unwrap_or(0);
    let names = labels
        .iter()
        .map(|label| painter.width(&label.name.text))
        .max()
        .unwrap_or(0)
        .min(usize::from(area.width) * 2 / 5);
    let label_cells = 1 + marks + usize::from(marks > 0) + names;
    for (line, (label, at)) in labels.iter().zip(rows.clone()).enumerate() {
        let is_cursor = cursor.is_some_and(|cursor| cursor.0 == at);
        let style =
            if is_cursor { painter.theme.strong } else { painter.theme.ink(label.name.ink) };
        let [place, _] = split_columns(row(body, line), label_cells);
        let rest = painter.text(place, if is_cursor { "▸" } else { label.pointer() }, style);
        let [mark_place, rest] = split_columns(rest, marks);
        painter.text_at_right(mark_place, label.marks, style);
        painter.text(indent(rest, usize::from(marks > 0)), &label.name.text, style);
    }

    // The last column of the area is for the signs that there is more.
    let room = usize::from(area.width).saturating_sub(label_cells + 1);
    let columns = if grid.triangular { rows.end.min(grid.columns) } else { grid.columns };
    let cells_of = |column| -> Vec<Cell> {
        std::iter::once(grid.header(column))
            .chain(rows.clone().map(|at| grid.cell(at, column)))
            .collect()
    };
    let width_of = |painter: &Painter, column, cells: &[Cell]| {
        let widest = if column + 1 == columns { room } else { WIDEST_COLUMN };
        (cells.iter().map(|cell| painter.width(&cell.text)).max().unwrap_or(0).min(widest) + 2)
            .min(room)
    };
    // The leftmost column from which `last` is still in sight.
    let reach = |painter: &Painter, last: usize| {
        let mut left = room;
        let fits = |&column: &usize| {
            left.checked_sub(width_of(painter, column, &cells_of(column)))
                .map(|rest| left = rest)
                .is_some()
        };
        (0..=last).rev().take_while(fits).last().unwrap_or(last)
    };
    if let Some((_, column)) = focus.filter(|focus| focus.1 < columns) {
        viewport.left = viewport.left.min(column).max(reach(painter, column));
    } else if viewport.left > 0 {
        viewport.left =
            viewport.left.min(columns.checked_sub(1).map_or(0, |last| reach(painter, last)));
    }

    // A few columns with room to spare get a space between them.
    let is_roomy = !grid.triangular
        && columns <= 8
        && (0..columns)
            .map(|column| width_of(painter, column, &cells_of(column)) + 1)
            .sum::<usize>()
            <= room;
    let (mut places, mut x, mut next) = (Vec::new(), usize::from(is_roomy), viewport.left);
    while next < columns && x + 3 <= room {
        let cells = cells_of(next);
        let width = width_of(painter, next, &cells);
        let place = |area: Rect, line| {
            split_columns(indent(row(area, line), label_cells + x), width.min(room - x))[0]
        };
        put(painter, place(header, 0), &cells[0], true);
        for (line, (cell, at)) in cells[1..]
            .iter()
            .zip(rows.clone())
            .enumerate()
            .filter(|(_, (_, at))| !grid.triangular || next <= *at)
        {
            put(painter, place(body, line), cell, false);
            if cursor == Some((at, next)) {
                painter.restyle(place(body, line), painter.theme.selected);
            }
            places.push((place(body, line), (at, next)));
        }
        (x, next) = (x + width + usize::from(is_roomy), next + usize::from(x + width <= room));
    }
    let (faint, edge) =
        (painter.theme.faint, if grid.has_header() { header } else { row(body, 0) });
    if viewport.left > 0 {
        painter.text(edge, "◄", faint);
    }
    more_signs(painter, body, rows.start > 0, rows.end < grid.rows);
    if next < columns {
        painter.text_at_right(edge, "►", faint);
    }
    places
}

fn swapped([first, second]: [Rect; 2]) -> [Rect; 2] {
    [second, first]
}

/// Marks the right edge where there is more above or below.
pub(super) fn more_signs(painter: &mut Painter, area: Rect, is_above: bool, is_below: bool) {
    for (is_there, place, sign) in
        [(is_above, row(area, 0), "▲"), (is_below, split_bottom(area, 1)[1], "▼")]
    {
        if is_there {
            painter.text_at_right(place, sign, painter.theme.faint);
        }
    }
}

fn put(painter: &mut Painter, place: Rect, cell: &Cell, is_header: bool) {
    let [open, close] = cell.brackets();
    let style = if is_header && cell.ink == Ink::Plain {
        painter.theme.strong
    } else {
        painter.theme.ink(cell.ink)
    };
    let text = painter.fit(&cell.text, usize::from(place.width).saturating_sub(2));
    painter.text(place, &format!("{open}{text}{close}"), style);
}
