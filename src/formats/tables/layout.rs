//! Where the table is among a file's rows, which may have a title above and notes below.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::rows::{Row, Separator};
use crate::budget::{Bounded, Budget};
use crate::syntax::table::{self, is_no_move, is_start_row, move_count, row_name};

pub(super) struct Layout {
    /// The header, then the rows of the states.
    pub rows: Range<usize>,
    /// The cells of the header that are letters.
    pub letters: Range<usize>,
    /// Whether the start row's moves name rows.
    pub is_plausible: bool,
    /// The rows from the start row on that have as many moves as it has.
    pub regular_rows: usize,
}

/// Works outward from the first start row that has moves and something above it.
pub(super) fn find(rows: &[Row], separator: Separator, budget: &Budget) -> Bounded<Option<Layout>> {
    let is_anchor = |row: &Row| is_start_row(&row.cells) && move_count(&row.cells) > 0;
    let Some(anchor) = (1..rows.len()).find(|&at| is_anchor(&rows[at])) else { return Ok(None) };
    let moves = move_count(&rows[anchor].cells);
    let first_move = rows[anchor].cells.len() - moves;
    let mut columns = Columns { separator, moves, first_move, names: FxHashSet::default() };
    let mut regular_rows = 0;
    for (at, row) in rows.iter().enumerate() {
        budget.spend(8)?;
        columns.names.extend(row_name(&row.cells));
        regular_rows += usize::from(at >= anchor && move_count(&row.cells) == moves);
    }

    // In Markdown a line of prose ends a table.
    let is_prose = |row: &Row| separator == Separator::Bar && row.cells.len() == 1;
    let top = rows[..anchor].iter().rposition(is_prose).map_or(0, |at| at + 1);
    let mut end = anchor + rows[anchor..].iter().take_while(|row| !is_prose(row)).count();
    while end > anchor + 1 && columns.is_note(&rows[end - 1]) {
        budget.spend(8)?;
        end -= 1;
    }
    let is_plausible = rows[anchor].width() == first_move || columns.has_moves(&rows[anchor]);
    Ok(columns.header(&rows[top..anchor], budget)?.map(|(at, letters)| Layout {
        rows: top + at..end,
        letters,
        is_plausible,
        regular_rows,
    }))
}

/// The columns as the start row shows them.
struct Columns {
    separator: Separator,
    moves: usize,
    first_move: usize,
    /// Whatever names a row.
    names: FxHashSet<String>,
}

impl Columns {
    /// The header among the rows above the start row, and its letters. It is the first row that
    /// could be one, unless that may be a title and a later row has no place among the states.
    fn header(&self, rows: &[Row], budget: &Budget) -> Bounded<Option<(usize, Range<usize>)>> {
        let mut header: Option<(usize, Range<usize>)> = None;
        for (at, row) in rows.iter().enumerate() {
            budget.spend(row.cells.len())?;
            let Some(letters) = self.letters(row) else { continue };
            if let Some((old, old_letters)) = header.clone() {
                let is_letter = |cell: &String| cell.chars().count() == 1 || cell.starts_with('"');
                let is_short = old_letters.len() < letters.len();
                // No state has a blank name, so such a row is the header even under a title `M`.
                let is_nameless = letters.start > old_letters.start
                    && row.cells[..letters.start].iter().all(String::is_empty);
                let may_be_title = is_nameless
                    || !rows[old].cells[old_letters.clone()].iter().all(is_letter)
                    || is_short && !has_no_name(&rows[old], &old_letters);
                let is_state = is_marked(row) || self.has_moves(row);
                if !may_be_title || is_state && !has_no_name(row, &letters) {
                    break;
                }
            }
            header = Some((at, letters));
        }
        Ok(header)
    }

    /// The cells that are letters if `row` is the header.
    fn letters(&self, row: &Row) -> Option<Range<usize>> {
        let width = row.width();
        if self.separator == Separator::Spaces {
            return width.checked_sub(self.moves).filter(|&corner| corner <= 2).map(|c| c..width);
        }
        let lacks_corner = row.cells.len() == self.moves
            && row.cells.iter().all(|cell| cell.chars().count() == 1 && cell != "δ");
        Some(if lacks_corner { 0 } else { self.first_move }..width)
            .filter(|cells| !cells.is_empty())
    }

    fn has_moves(&self, row: &Row) -> bool {
        let is_name = |text: &str| self.names.contains(&table::exact(text.trim()));
        let is_move = |cell: &String| {
            let members = cell.strip_prefix('{').and_then(|c| c.strip_suffix('}')).unwrap_or(cell);
            let members = || table::split_outside_brackets(members, |c| c == ',');
            is_no_move(cell) || is_name(cell) || members().iter().any(|(_, name)| is_name(name))
        };
        let own = &row.cells[row.cells.len() - move_count(&row.cells)..];
        // Blank cells are no evidence, since a spreadsheet pads a title with them.
        (self.separator != Separator::Spaces || own.len() == self.moves)
            && own.iter().any(|cell| !cell.is_empty() && is_move(cell))
    }

    /// Whether a last row is a code fence or a remark: several words, with no mark and no moves.
    fn is_note(&self, row: &Row) -> bool {
        let is_sentence = match self.separator {
            Separator::Spaces => row.cells.len() > self.moves + 2,
            _ => row.filled().count() == 1 && row.filled().all(|cell| cell.contains(' ')),
        };
        is_sentence && !is_marked(row) || row.filled().eq(["```"])
    }
}

/// Whether the row starts with a start or final mark, or with a quoted name.
fn is_marked(row: &Row) -> bool {
    row.filled().next() != row_name(&row.cells).as_deref()
}

/// Whether nothing but a table's usual corner stands before `letters`.
fn has_no_name(row: &Row, letters: &Range<usize>) -> bool {
    row.cells[..letters.start].iter().all(|cell| table::is_usual_corner(cell))
}
