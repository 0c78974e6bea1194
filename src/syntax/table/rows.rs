//! A row's cells, parted into the marks, the name and the rest.

use rustc_hash::FxHashSet;

use super::columns::is_about_state;
use super::{TableError, TableFault};
use crate::syntax::vocabulary::{Marked, Marks, exact, is_among, marks_in_words};

#[derive(Clone, Copy)]
pub(super) struct PlacedCell<'t> {
    /// Its place among the cells as they were given.
    pub at: usize,
    pub text: &'t str,
}

pub(super) struct StateRow<'t> {
    /// With the marks before it or in cells of their own. Any after it are still in it.
    pub head: Marked<'t>,
    pub name_at: usize,
    pub cells: Vec<PlacedCell<'t>>,
}

/// The name that a row starts with, under the signs before it, and the place of its cell.
pub(crate) fn row_head<S: AsRef<str>>(row: &[S]) -> Option<(Marked<'_>, usize)> {
    let mut marks = Marks::NONE;
    for (at, cell) in row.iter().enumerate() {
        let marked = Marked::before(cell.as_ref());
        marks |= marked.marks;
        if !marked.name.is_empty() {
            return Some((Marked { marks, ..marked }, at));
        }
    }
    None
}

/// The number of cells after a row's marks and name.
pub(crate) fn move_count<S: AsRef<str>>(row: &[S]) -> usize {
    row_head(row).map_or(0, |(_, at)| row.len() - at - 1)
}

/// The marks of a cell that holds nothing else: `->*`, `start, final`, `(accepting)`.
pub(super) fn marks_alone(cell: &str) -> Option<Marks> {
    let signs = Marked::before(cell);
    let worded = if signs.name.is_empty() { Some(Marks::NONE) } else { marks_in_words(signs.name) };
    let marks = worded?;
    let star = if cell.ends_with('*') { Marks::FINAL } else { Marks::NONE };
    // `<- start` points at the row, and is no final mark.
    let is_pointer = cell.starts_with(['<', '←']) && marks != Marks::NONE;
    Some(if is_pointer { marks } else { marks | signs.marks | star })
}

/// Drops the words of a header `Input a Input b` that was split at its spaces.
pub(crate) fn without_input_words<T>(cells: &mut Vec<T>, text: impl Fn(&T) -> &str) {
    let is_word = |cell: &T| is_among(text(cell), &["input", "symbol"]);
    let pairs =
        cells.windows(2).filter(|pair| is_word(&pair[0]) && text(&pair[1]).chars().count() <= 3);
    if pairs.count() >= 2 {
        cells.retain(|cell| !is_word(cell));
    }
}

pub(super) fn split<S: AsRef<str>>(body: &[Vec<S>]) -> Result<Vec<StateRow<'_>>, TableError> {
    let mut rows = Vec::new();
    for (number, row) in (1..).zip(body) {
        let (head, name_at) = row_head(row).ok_or(TableFault::NoName.at(number, 0))?;
        let cells =
            (name_at + 1..row.len()).map(|at| PlacedCell { at, text: row[at].as_ref().trim() });
        rows.push(StateRow { head, name_at, cells: cells.collect() });
    }
    gather_loose_marks(&mut rows);
    Ok(rows)
}

/// Where spaces part the cells, a mark in words or after the name is a cell too many.
fn gather_loose_marks(rows: &mut [StateRow]) {
    let least = rows.iter().map(|row| row.cells.len()).min().unwrap_or(0);
    if rows.iter().all(|row| row.cells.len() == least) {
        return;
    }
    let names: FxHashSet<&str> = rows.iter().map(|row| row.head.name).collect();
    let is_own_name =
        |cell: &PlacedCell| !names.contains(cell.text) && marks_alone(cell.text).is_none();
    for row in rows.iter_mut().filter(|row| row.cells.len() > least) {
        if let Some(marks) = marks_alone(row.head.name).filter(|&marks| marks != Marks::NONE)
            && let Some(at) =
                row.cells.iter().take(2).position(|cell| marks_alone(cell.text).is_none())
            && is_own_name(&row.cells[at])
        {
            let name = row.cells.remove(at);
            let signs = Marked::before(name.text);
            row.head = Marked { name: signs.name, marks: row.head.marks | marks | signs.marks };
            row.name_at = name.at;
        }
        let loose = |cell: &PlacedCell| {
            marks_alone(cell.text).filter(|_| !cell.text.is_empty() && !names.contains(cell.text))
        };
        // A lone sign between two moves could belong to either.
        let last = row.cells.len().saturating_sub(1);
        let is_placed = |nth: usize, cell: &PlacedCell| {
            nth == 0 && cell.text != "*" || nth == last || cell.text.len() > 3
        };
        let marks: Vec<Option<Marks>> = row
            .cells
            .iter()
            .enumerate()
            .map(|(nth, cell)| loose(cell).filter(|_| is_placed(nth, cell)))
            .collect();
        if row.cells.len() - marks.iter().flatten().count() == least {
            row.head.marks = marks.iter().flatten().fold(row.head.marks, |all, &marks| all | marks);
            let mut marks = marks.into_iter();
            row.cells.retain(|_| marks.next().flatten().is_none());
        }
    }
}

/// Gives each row a cell under every title. Only last columns that are not moves may be left off.
pub(super) fn fit(rows: &mut [StateRow], titles: &[PlacedCell]) -> Result<(), TableError> {
    let expected = titles.len();
    for (number, row) in (1..).zip(rows) {
        let found = row.cells.len();
        let last = row.cells.last().map_or(row.name_at, |cell| cell.at);
        if found > expected || !titles[found..].iter().all(|title| is_about_state(title.text)) {
            let fault = TableFault::RowLength { state: exact(row.head.name), found, expected };
            return Err(fault.at(number, row.cells.get(expected).map_or(last, |cell| cell.at)));
        }
        row.cells.resize(expected, PlacedCell { at: last, text: "" });
    }
    Ok(())
}
