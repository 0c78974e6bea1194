//! Which of a table's cells mean what, for changing it as it was typed.

use super::columns::{self, Column};
use super::{Table, names, rows};
use crate::automata::{Alphabet, Symbol};
use crate::budget::Budget;
use crate::syntax::vocabulary::Marks;

pub(crate) enum ColumnUse {
    /// `None` is ε.
    Moves(Vec<Option<Symbol>>),
    Flags(Marks),
    Marks,
    Notes,
}

pub(crate) struct TableLayout {
    /// The header before its first title.
    pub corner: String,
    pub columns: Vec<(String, ColumnUse)>,
    /// By state, the text under each title.
    pub cells: Vec<Vec<String>>,
}

impl TableLayout {
    /// `None` unless [`Table::read`] reads the cells and finds a start state.
    pub(crate) fn of(
        cells: &[Vec<&str>],
        declared: Option<&Alphabet>,
        budget: &Budget,
    ) -> Option<Self> {
        Table::read(cells, declared, budget).ok().filter(|table| table.marks_given().is_start)?;
        let (header, body) = cells.split_first()?;
        let mut rows = rows::split(body).ok()?;
        let titles = columns::titles(header, rows.iter().map(|row| row.cells.len()).max()?);
        rows::fit(&mut rows, &titles).ok()?;
        let mut table = names::states(&rows).ok()?;
        let columns = columns::classify(&titles, &rows, declared, &mut table, budget).ok()?;
        let uses = columns.into_iter().map(|column| match column {
            Column::Moves(labels) => ColumnUse::Moves(
                labels.into_iter().map(|label| table.draft.symbol(label).cloned()).collect(),
            ),
            Column::Flags { marks, .. } => ColumnUse::Flags(marks),
            Column::Marks => ColumnUse::Marks,
            Column::Notes => ColumnUse::Notes,
        });
        let texts = |row: &rows::StateRow| row.cells.iter().map(|cell| cell.text.into()).collect();
        Some(Self {
            corner: header[..header.len() - titles.len()].join(" ").trim().into(),
            columns: titles.iter().map(|title| title.text.into()).zip(uses).collect(),
            cells: rows.iter().map(texts).collect(),
        })
    }
}
