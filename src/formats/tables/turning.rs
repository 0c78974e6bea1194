//! Tables that lie another way round, turned so that each row starts with its state.

use rustc_hash::FxHashSet;

use super::layout::{is_sentence, key};
use super::rows::{Row, Separator};
use crate::syntax::table::{is_usual_corner, members};
use crate::syntax::vocabulary::{Marked, is_among, is_no_move};

/// A header further down than this is not sought.
pub(super) const HEADER_DEPTH: usize = 30;

/// Moves the columns before one that is titled `State` to the end.
pub(super) fn put_states_first(rows: &mut [Row]) {
    let state_column = |row: &Row| {
        let mut titled = row
            .cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty() && is_usual_corner(cell));
        titled.next().map(|(at, _)| at).filter(|_| {
            row.filled().count() > 1 && Marked::before(&row.cells[0]).name == row.cells[0]
        })
    };
    let Some((header, column)) = rows
        .iter()
        .take(HEADER_DEPTH)
        .enumerate()
        .find_map(|(at, row)| Some((at, state_column(row)?)))
    else {
        return;
    };
    let is_only_signs =
        |row: &Row| row.cells.iter().take(column).all(|cell| Marked::before(cell).name.is_empty());
    // `State` may also stand over the marks, or over the letters.
    let has_names = rows
        .get(header + 1)
        .is_some_and(|row| row.cells.get(column).is_some_and(|cell| !cell.is_empty()));
    if !has_names
        || rows[header..]
            .iter()
            .take(HEADER_DEPTH)
            .filter(|row| row.filled().count() > 1)
            .all(is_only_signs)
    {
        return;
    }
    let width = rows[header].width();
    for row in
        rows[header..].iter_mut().filter(|row| row.filled().count() > 1 && row.width() <= width)
    {
        row.cells.resize(width, String::new());
        row.cells.rotate_left(column);
    }
}

/// The table with a column for each state and a row for each letter, if `rows` hold one: its place
/// among them, and the same table with a row for each state.
pub(super) fn transposed(
    rows: &[Row],
    separator: Separator,
) -> Option<(std::ops::Range<usize>, Vec<Row>)> {
    (0..rows.len().min(HEADER_DEPTH)).find_map(|header| {
        let mut top = rows[header].cells[..rows[header].width()].to_vec();
        let below = rows.get(header + 1)?;
        if separator.is_ragged() {
            top = with_signs_joined(top);
            if top.len() + 1 == below.cells.len() {
                top.insert(0, String::new());
            }
        }
        let states: FxHashSet<String> = top.iter().skip(1).map(|cell| key(cell)).collect();
        if states.len() + 1 < top.len()
            || !states.iter().all(|name| name.contains(char::is_alphanumeric) || is_no_move(name))
        {
            return None;
        }
        // `State: 0` is a key with its value.
        let corner = Marked::before(top.first().filter(|corner| !corner.ends_with(':'))?);
        let fits = |row: &&Row| {
            row.width() <= top.len()
                && !row.cells[0].is_empty()
                && !is_sentence(row, separator)
                && (row.filled().count() > 1 || row.cells.len() == top.len())
        };
        let body: Vec<&Row> = rows[header + 1..].iter().take_while(fits).collect();
        if top.len() < 2
            || body.is_empty()
            || corner.name != top[0]
            || body.iter().any(|row| Marked::around(&row.cells[0]).marks.is_start)
        {
            return None;
        }
        let named_by = |names: FxHashSet<String>| {
            let is_state = |cell: &&String| {
                names.contains(&key(cell))
                    || members(cell).into_iter().all(|name| names.contains(&key(name)))
            };
            let cells =
                body.iter().flat_map(|row| &row.cells[1..]).filter(|cell| !is_no_move(cell));
            (cells.clone().filter(is_state).count(), cells.count())
        };
        let (across, all) = named_by(states);
        let (down, _) = named_by(body.iter().map(|row| key(&row.cells[0])).collect());
        let has_start = top[1..].iter().any(|cell| {
            Marked::around(cell).marks.is_start && !Marked::around(cell).name.is_empty()
        });
        let has_corner = is_usual_corner(&top[0])
            || is_among(&top[0], &["input", "symbol", "σ", "letter"])
            || (has_start && top[0] == "Q")
            || (has_start && !separator.is_ragged());
        if !has_corner || 4 * across < 3 * all || !(has_start || across > down && across == all) {
            return None;
        }
        let cell = |row: &Row, at: usize| row.cells.get(at).cloned().unwrap_or_default();
        let turned = top.iter().enumerate().map(|(at, name)| Row {
            line: rows[header].line,
            cells: std::iter::once(if at == 0 { String::new() } else { name.clone() })
                .chain(body.iter().map(|row| cell(row, at)))
                .collect(),
            opens_table: false,
        });
        Some((header..header + 1 + body.len(), turned.collect()))
    })
}

/// Joins `->` to the name after it.
fn with_signs_joined(cells: Vec<String>) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    for cell in cells {
        match joined.last_mut() {
            Some(signs) if Marked::before(signs).name.is_empty() => signs.push_str(&cell),
            _ => joined.push(cell),
        }
    }
    joined
}
