//! Where the table is among a file's rows, which may have a title above and notes below.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::rows::{Row, Separator};
use crate::automata::Symbol;
use crate::budget::{Bounded, Budget};
use crate::formats::tuple::declaration::part_named;
use crate::syntax::table::{self, loose_name, members, move_count, row_head};
use crate::syntax::vocabulary::{Choice, Marked, Marks, exact, is_no_move, marks_in_words};

/// A table with a row for each state.
pub(super) struct Layout {
    /// The header, then the rows of the states.
    pub rows: Range<usize>,
    /// The cells of the header that are titles of columns.
    pub letters: Range<usize>,
    /// Whether its moves name rows, so that it is hardly anything else.
    pub is_plausible: bool,
    pub has_start_mark: bool,
    /// The rows that have as many moves as the start row has.
    pub regular_rows: usize,
}

/// The name in a cell, by which two cells are compared.
pub(super) fn key(cell: &str) -> String {
    let name = exact(Marked::around(cell).name);
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        name
    } else {
        loose_name(name.trim_matches(['(', ')']))
    }
}

fn row_key(row: &Row) -> Option<String> {
    row_head(&row.cells).map(|(head, _)| key(head.name))
}

fn row_marks(row: &Row) -> Marks {
    row_head(&row.cells)
        .map_or(Marks::NONE, |(head, _)| head.marks | Marked::around(head.name).marks)
}

/// Whether a sign, and no word, marks the row as the start.
fn has_start_sign(row: &Row) -> bool {
    row_head(&row.cells).is_some_and(|(head, _)| head.marks.is_start)
}

/// The cells after the row's marks and name.
fn move_cells(row: &Row) -> &[String] {
    &row.cells[row.cells.len() - move_count(&row.cells)..]
}

/// Works outward from an anchor, which is a row that is surely a state's.
pub(super) fn find(rows: &[Row], separator: Separator, budget: &Budget) -> Bounded<Option<Layout>> {
    budget.spend(16 * rows.len())?;
    let search = Search::new(rows, separator);
    let Some(anchor) = search.anchor() else { return Ok(None) };
    let columns = search.columns(anchor);
    // Other tables may stand above one that has a usual header.
    let top = rows[..anchor].iter().rposition(|row| columns.is_header(row)).unwrap_or(0);
    let Some((header, letters)) = columns.header(&rows[top..anchor], budget)? else {
        return Ok(None);
    };
    let header = top + header;
    let end = columns.end(rows, header + 1, anchor, budget)?;
    let body = &rows[header + 1..end];
    let is_plausible = if has_start_sign(&rows[anchor]) {
        search.is_sound_start(anchor)
    } else {
        let is_prose = separator.is_ragged() && is_sentence(&rows[header], separator);
        let fits = |row: &Row| {
            !is_sentence(row, separator) && columns.fits_unmarked(&rows[header], &letters, row)
        };
        !is_prose && body.iter().take(8).all(fits)
    };
    Ok(Some(Layout {
        rows: header..end,
        letters,
        is_plausible,
        has_start_mark: row_marks(&rows[anchor]).is_start,
        regular_rows: body.iter().filter(|row| move_count(&row.cells) == columns.moves).count(),
    }))
}

/// The rows among which an anchor is sought.
struct Search<'r> {
    rows: &'r [Row],
    separator: Separator,
    /// Whatever names a row.
    names: FxHashSet<String>,
}

impl<'r> Search<'r> {
    fn new(rows: &'r [Row], separator: Separator) -> Self {
        let mut names: FxHashSet<String> = rows.iter().filter_map(row_key).collect();
        if separator.is_ragged() {
            // In `start q0 q1 q2` the name comes second.
            let after_mark = rows
                .iter()
                .filter(|row| row.cells.len() > 2 && marks_in_words(&row.cells[0]).is_some());
            names.extend(after_mark.map(|row| key(&row.cells[1])));
        }
        Self { rows, separator, names }
    }

    fn moves(&self, at: usize) -> usize {
        move_count(&self.rows[at].cells)
    }

    fn columns(&self, at: usize) -> Columns<'_> {
        let moves = self.moves(at);
        let first_move = self.rows[at].cells.len() - moves;
        Columns { separator: self.separator, moves, first_move, names: &self.names }
    }

    /// The rows that have moves and room for a header above.
    fn candidates(&self) -> impl Iterator<Item = usize> + Clone {
        (1..self.rows.len()).filter(|&at| self.moves(at) > 0)
    }

    /// The first start row, or in a table with no start mark the first row whose moves name rows.
    fn anchor(&self) -> Option<usize> {
        let is_start = |at: usize| row_marks(&self.rows[at]).is_start;
        if let Some(start) = self.candidates().find(|&at| is_start(at) && self.is_sound_start(at)) {
            return Some(start);
        }
        let mut signed = self.candidates().filter(|&at| has_start_sign(&self.rows[at]));
        match self.unmarked_anchor() {
            // A start row with a slip in it is as long as the others; a quotation or a legend is not.
            Some(other) => signed.find(|&at| self.moves(at) == self.moves(other)).or(Some(other)),
            None => signed.next(),
        }
    }

    fn is_sound_start(&self, at: usize) -> bool {
        let row = &self.rows[at];
        let columns = self.columns(at);
        if has_start_sign(row) {
            row.width() == columns.first_move || columns.has_moves(row)
        } else {
            columns.names_a_row(row)
        }
    }

    fn unmarked_anchor(&self) -> Option<usize> {
        const NEAR: usize = 6;
        let has_moves = |at: usize| {
            let row = &self.rows[at];
            let columns = self.columns(at);
            columns.names_a_row(row) && !columns.is_header(row) && !is_sentence(row, self.separator)
        };
        let first = self.candidates().find(|&at| has_moves(at))?;
        if !self.separator.is_ragged() {
            return Some(first);
        }
        // Where spaces part the cells, a mark in words makes its row longer than the others.
        let has_no_moves = |at: usize| self.rows[at].cells[1..].iter().all(|cell| is_no_move(cell));
        let near = self.candidates().filter(|&at| at >= first).take(NEAR);
        near.filter(|&at| has_moves(at) || has_no_moves(at)).min_by_key(|&at| self.moves(at))
    }
}

/// Whether a row is prose that happens to hold the separator.
pub(super) fn is_sentence(row: &Row, separator: Separator) -> bool {
    let Some(first) = row.filled().next().filter(|first| !first.contains('"')) else {
        return false;
    };
    let has_sign = |cell: &str| {
        !cell.starts_with('"')
            && (cell.ends_with(':')
                || cell.contains(": ")
                || cell.contains('=') && !cell.contains("=>"))
    };
    let declares =
        if separator.is_ragged() { row.filled().take(3).any(has_sign) } else { has_sign(first) };
    let has_words = if separator.is_ragged() {
        row.filled().skip(1).take(2).any(|cell| cell == "state" || cell == "states")
    } else {
        first.contains(' ') && Marked::around(first).name == first && part_named(first).is_some()
    };
    let is_long = Marked::around(first).name.split(' ').count() > 3 && !first.contains('{');
    (declares && (Marked::before(first).name == first || row.filled().count() == 1))
        || has_words
        || is_long
}

/// The columns as the anchor shows them.
struct Columns<'n> {
    separator: Separator,
    moves: usize,
    first_move: usize,
    /// Whatever names a row.
    names: &'n FxHashSet<String>,
}

impl Columns<'_> {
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
        if self.separator.is_ragged() {
            return width.checked_sub(self.moves).filter(|&corner| corner <= 2).map(|c| c..width);
        }
        let lacks_corner = row.cells.len() == self.moves
            && row.cells.iter().all(|cell| cell.chars().count() == 1 && cell != "δ");
        Some(if lacks_corner { 0 } else { self.first_move }..width)
            .filter(|cells| !cells.is_empty())
    }

    /// The rows that the cells after a row's name name.
    fn targets<'r>(&'r self, row: &'r Row) -> impl Iterator<Item = String> + 'r {
        let own = move_cells(row).iter();
        let named = own.filter(|cell| !cell.is_empty()).flat_map(|cell| match key(cell) {
            whole if self.names.contains(&whole) => vec![whole],
            _ if cell.contains([',', '{', '[', ';']) || cell.len() < 12 => {
                members(cell).into_iter().map(key).collect()
            }
            _ => Vec::new(),
        });
        named.filter(|name| self.names.contains(name))
    }

    fn names_a_row(&self, row: &Row) -> bool {
        self.targets(row).next().is_some()
    }

    fn has_moves(&self, row: &Row) -> bool {
        let own = move_cells(row);
        let may_have_mark = is_marked(row) || own.iter().any(|cell| cell.starts_with('('));
        let has_right_length = !self.separator.is_ragged()
            || own.len().abs_diff(self.moves) <= usize::from(may_have_mark);
        // Blank cells are no evidence, since a spreadsheet pads a title with them.
        let has_dash = || own.iter().any(|cell| !cell.is_empty() && is_no_move(cell));
        has_right_length && (self.names_a_row(row) || has_dash())
    }

    /// Whether a row has a usual corner, or none, and is therefore no state's.
    fn is_header(&self, row: &Row) -> bool {
        let has_corner =
            row.filled().next().is_some_and(table::is_usual_corner) && row.filled().count() > 1;
        let Some(letters) = self.letters(row) else { return false };
        let is_only_letters =
            || !self.names_a_row(row) && row.cells.iter().all(|cell| cell.chars().count() == 1);
        (has_corner && row_marks(row) == Marks::NONE)
            || (has_no_name(row, &letters) && (letters.start > 0 || is_only_letters()))
    }

    /// Without a start sign, a list of triples or a table of results looks much the same. So the
    /// corner must be no state or number, and every move under a letter must name a row.
    fn fits_unmarked(&self, header: &Row, letters: &Range<usize>, row: &Row) -> bool {
        let is_short = |choice: &Choice| !matches!(choice, Choice::Letter(Symbol::Long(_)));
        let is_letter =
            |title: &String| !title.is_empty() && table::title_choices(title).iter().all(is_short);
        let is_name = |name: &str| {
            self.names.contains(&key(name)) || is_no_move(name) || marks_in_words(name).is_some()
        };
        let is_move = |cell: &String| is_name(cell) || members(cell).into_iter().all(is_name);
        let own = move_cells(row);
        let has_corner = has_no_name(header, letters)
            || header.cells[..letters.start].iter().all(|cell| {
                ["Q", "q", "S", "Δ", "d"].contains(&&**cell) || cell.contains(['\\', '/'])
            });
        let titles = &header.cells[letters.clone()];
        let mut moves = titles.iter().zip(own).filter(|(title, _)| is_letter(title));
        let has_letter =
            titles.iter().any(|title| is_letter(title) && title.contains(char::is_alphanumeric));
        has_corner && has_letter && moves.all(|(_, cell)| is_move(cell))
    }

    /// Where the states that begin at `first` end: at prose, at another header, or at a row with no
    /// moves once every state that has been named has its row. A row that no move names cannot change
    /// the language, and a missing one is an error, so a wrong guess is never silent.
    fn end(&self, rows: &[Row], first: usize, anchor: usize, budget: &Budget) -> Bounded<usize> {
        let mut defined = FxHashSet::default();
        let mut awaited = FxHashSet::default();
        for (at, row) in rows.iter().enumerate().skip(first) {
            budget.spend(8 * row.cells.len())?;
            let name = row_key(row).unwrap_or_default();
            if !awaited.remove(&name) && at > anchor {
                let is_bare_name =
                    row.filled().count() == 1 && !row.filled().any(|cell| cell.contains(' '));
                let is_long = self.separator.is_ragged() && row.cells.len() > self.moves + 3;
                let is_foreign = awaited.is_empty()
                    && !self.names_a_row(row)
                    && !self.has_moves(row)
                    && !is_bare_name
                    && (row.line > rows[at - 1].line + 1 || row.width() != rows[anchor].width());
                if is_foreign || is_long || self.is_header(row) || is_sentence(row, self.separator)
                {
                    return Ok(at);
                }
            }
            defined.insert(name);
            awaited.extend(self.targets(row).filter(|target| !defined.contains(target)));
        }
        Ok(rows.len())
    }
}

/// Whether the row starts with a start or final mark, or with a quoted name.
fn is_marked(row: &Row) -> bool {
    row_marks(row) != Marks::NONE || row.filled().next().is_some_and(|cell| cell.starts_with('"'))
}

/// Whether nothing but a table's usual corner stands before `letters`.
fn has_no_name(row: &Row, letters: &Range<usize>) -> bool {
    row.cells[..letters.start].iter().all(|cell| table::is_usual_corner(cell))
}
