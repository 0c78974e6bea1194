//! Where the table is among a file's rows, which may have a title above and notes below.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::rows::{Row, Separator};
use crate::automata::table::{self, is_no_move, is_start_row, move_count, row_name};
use crate::automata::{Bounded, Budget};

pub struct Layout {
    /// The header, then the rows of the states.
    pub rows: Range<usize>,
    /// The cells of the header that are letters.
    pub letters: Range<usize>,
    /// How well the rows make a table: whether the start row's moves name rows, and how many rows
    /// from there on have as many moves as the header has letters.
    pub fit: (bool, usize),
}

/// Works outward from the first start row that has moves and something above it.
pub fn find(rows: &[Row], separator: Separator, budget: &Budget) -> Bounded<Option<Layout>> {
    let is_anchor = |row: &Row| is_start_row(&row.cells) && move_count(&row.cells) > 0;
    let Some(anchor) = (1..rows.len()).find(|&at| is_anchor(&rows[at])) else { return Ok(None) };
    let moves = move_count(&rows[anchor].cells);
    let first_move = rows[anchor].cells.len() - moves;
    let mut names = FxHashSet::default();
    for row in rows {
        budget.spend(8)?;
        names.extend(row_name(&row.cells));
    }
    let is_move = |cell: &String| {
        let mut members = cell.split(['{', ',', '}']).map(str::trim);
        is_no_move(cell)
            || names.contains(&table::exact(cell))
            || members.any(|m| names.contains(m))
    };
    let has_moves = |row: &Row| {
        let own = &row.cells[row.cells.len() - move_count(&row.cells)..];
        let is_aligned = separator != Separator::Spaces || own.len() == moves;
        // Blank cells are no evidence, since a spreadsheet pads a title with them.
        is_aligned && own.iter().any(|cell| !cell.is_empty() && is_move(cell))
    };
    let letters = |row: &Row| {
        let width = row.width();
        if separator == Separator::Spaces {
            return (moves..=moves + 2).contains(&width).then(|| width - moves..width);
        }
        let lacks_corner = row.cells.len() == moves
            && row.cells.iter().all(|cell| cell.chars().count() == 1 && cell != "δ");
        let letters = if lacks_corner { 0..width } else { first_move..width };
        (!letters.is_empty()).then_some(letters)
    };

    // In Markdown a line of prose ends a table.
    let is_prose = |row: &Row| separator == Separator::Bar && row.cells.len() == 1;
    let top = rows[..anchor].iter().rposition(is_prose).map_or(0, |at| at + 1);
    let mut end = anchor + rows[anchor..].iter().take_while(|row| !is_prose(row)).count();
    while end > anchor + 1 && is_note(&rows[end - 1], separator, moves) {
        end -= 1;
    }
    // A title may look like a header, so the header is the last such row before any moves.
    let mut header = None;
    for (at, row) in rows.iter().enumerate().take(anchor).skip(top) {
        budget.spend(row.cells.len())?;
        let is_marked = row.filled().next().is_some_and(|cell| cell.starts_with('*'));
        let is_wider = |(_, old): &(usize, Range<usize>)| row.width() > old.end;
        let under_title = separator != Separator::Spaces && header.as_ref().is_some_and(is_wider);
        if header.is_some() && (is_marked || has_moves(row) && !under_title) {
            break;
        }
        header = letters(row).map(|letters| (at, letters)).or(header);
    }
    let Some((header, letters)) = header else { return Ok(None) };
    let is_regular = |row: &&Row| move_count(&row.cells) == moves;
    let is_idle = rows[anchor].width() == first_move;
    let regular = rows[anchor..end].iter().filter(is_regular).count();
    Ok(Some(Layout {
        rows: header..end,
        letters,
        fit: (is_idle || has_moves(&rows[anchor]), regular),
    }))
}

/// Whether a last row is a remark: words with no start or final mark, and no moves.
fn is_note(row: &Row, separator: Separator, moves: usize) -> bool {
    let Some(first) = row.filled().next() else { return true };
    let is_marked = row_name(&[first]).is_none_or(|name| name != first);
    let is_sentence = match separator {
        Separator::Spaces => row.cells.len() > moves + 2,
        _ => first.contains(' ') && row.filled().count() == 1,
    };
    is_sentence && !is_marked
}
