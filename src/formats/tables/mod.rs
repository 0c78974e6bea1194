//! Transition tables in files: CSV with commas, semicolons or tabs, Markdown, and aligned text.
//! What the cells say is [`table`]'s business; this finds them, and writes them out.

mod layout;
mod rows;

use std::cmp::Reverse;

use super::error::{LineError, ReadFault, WriteError};
use super::{Content, Reading, detect, markdown, words, writing};
use crate::automata::Automaton;
use crate::budget::{Bounded, Budget, Limit};
use crate::syntax::table::{self, TableError, TableFault, TableWriter};
use crate::text::printable;
use layout::Layout;
use rows::{Row, Separator};

/// The separator under which `text` makes the best table.
fn best_layout(text: &str, budget: &Budget) -> Bounded<Option<(Separator, Layout)>> {
    let mut found = Vec::new();
    for separator in Separator::ALL.into_iter().filter(|separator| separator.occurs_in(text)) {
        let layout = layout::find(&rows::split(text, separator, budget)?, separator, budget)?;
        found.extend(layout.map(|layout| (separator, layout)));
    }
    Ok(found
        .into_iter()
        .min_by_key(|(_, layout)| Reverse((layout.is_plausible, layout.regular_rows))))
}

/// Whether `head` has a header and a start row whose moves name rows.
pub(crate) fn recognizes(head: &str) -> bool {
    head.contains(['>', '→', '⟶'])
        && matches!(best_layout(head, &Budget::default()), Ok(Some((_, layout))) if layout.is_plausible)
}

/// A table, or the words of a file that has a single column.
pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<Content, LineError> {
    let Reading { notices, budget, .. } = reading;
    let separator = match best_layout(detect::head(text), budget)? {
        Some((separator, _)) => separator,
        None => commonest_separator(detect::head(text)),
    };
    let mut rows = rows::split(text, separator, budget)?;
    let Some(layout) = layout::find(&rows, separator, budget)? else {
        if rows.iter().all(|row| row.filled().count() == 1) {
            notices.add(None, "it has a single column, so each cell was read as a word");
            let cells = rows.iter().flat_map(|row| row.filled().map(|cell| (row.line, cell)));
            return Ok(Content::Words(words::of_lines(cells, notices, budget)?));
        }
        let has_start = rows.iter().any(|row| table::is_start_row(&row.cells));
        let fault =
            if has_start || rows.len() < 2 { TableFault::NoRows } else { TableFault::NoStart };
        return Err(ReadFault::Table(fault).into());
    };
    if let Some(after) = rows.get(layout.rows.end) {
        notices.add(Some(after.line), "the table ends before this line; the rest was left out");
    }
    rows.truncate(layout.rows.end);
    if layout.rows.start > 0 {
        let text = "this line was read as the table's header; what is above it was left out";
        notices.add(Some(rows[layout.rows.start].line), text);
    }
    rows.drain(..layout.rows.start);

    let letters = layout.letters.len();
    rows[0].cells = rows[0].cells.drain(layout.letters).collect();
    for row in &mut rows[1..] {
        // A spreadsheet pads every row to the width of the widest.
        let spare = table::move_count(&row.cells).saturating_sub(letters);
        row.cells.truncate(row.width().max(row.cells.len() - spare));
    }
    let (lines, cells): (Vec<_>, Vec<_>) =
        rows.into_iter().map(|Row { line, cells }| (line, cells)).unzip();
    table::read(&cells, budget).map(Content::Automaton).map_err(
        |TableError { row, fault, .. }| match fault {
            TableFault::Stopped(stop) => stop.into(),
            fault => ReadFault::Table(fault).at(lines[row]),
        },
    )
}

/// For a table whose start row is not near the top: the separator that most lines have.
fn commonest_separator(head: &str) -> Separator {
    let lines_with = |separator: &Separator| match *separator {
        Separator::Bar => head.lines().filter(|line| line.contains('|')).count(),
        Separator::Byte(byte) => head.lines().filter(|line| line.contains(byte as char)).count(),
        Separator::Spaces => head.lines().filter(|line| line.trim().contains("  ")).count(),
    };
    let is_usual = |separator: &Separator| {
        2 * lines_with(separator) > head.lines().filter(|line| !line.trim().is_empty()).count()
    };
    Separator::ALL.into_iter().find(is_usual).unwrap_or(Separator::Byte(b','))
}

/// Gives `visit` the header and then each state's row.
fn for_each_row(
    automaton: &Automaton,
    budget: &Budget,
    mut visit: impl FnMut(Vec<String>) -> Bounded<()>,
) -> Bounded<()> {
    let automaton = &writing::with_a_start(automaton, budget)?;
    budget.admit(0, automaton.len().saturating_mul(automaton.alphabet().len()))?;
    let table = TableWriter::new(automaton);
    visit(["δ".into()].into_iter().chain(table.header()).collect())?;
    automaton.states().try_for_each(|state| {
        let head = format!("{} {}", table.marks(state), table.name(state)).trim_start().into();
        budget.spend(automaton.alphabet().len())?;
        visit([head].into_iter().chain(table.moves(state)).collect())
    })
}

/// Any records as CSV, quoted where they need it.
pub(crate) fn csv_text(records: impl Iterator<Item = Vec<String>>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// Starts with a byte-order mark, without which Excel misreads `→`.
pub(crate) fn write_csv(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    Ok(delimited(automaton, b',', "\u{feff}", budget)?)
}

pub(crate) fn write_tsv(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    Ok(delimited(automaton, b'\t', "", budget)?)
}

/// No cell starts a formula: [`TableWriter`] quotes such names, and no move is a dash, not a minus.
fn delimited(automaton: &Automaton, delimiter: u8, mark: &str, budget: &Budget) -> Bounded<String> {
    const IN_MEMORY: &str = "rows of one length can be written to memory";
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::from(mark));
    for_each_row(automaton, budget, |row| {
        let cells = row.iter().map(|cell| if cell == "-" { "–" } else { cell });
        writer.write_record(cells).expect(IN_MEMORY);
        writing::account(writer.get_ref(), budget)
    })?;
    Ok(String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect("the cells are text"))
}

pub(crate) fn write_markdown(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    /// A longer cell does not widen its column.
    const WIDEST: usize = 24;
    let mut rows = Vec::new();
    let mut widths = Vec::new();
    let mut size = 0;
    for_each_row(automaton, budget, |row| {
        let row: Vec<String> = row.iter().map(|cell| markdown::escape(cell)).collect();
        widths.resize(row.len(), 3);
        for (width, cell) in widths.iter_mut().zip(&row) {
            *width = printable::width(cell).clamp(*width, WIDEST);
            size += cell.len().max(*width) + 3;
        }
        rows.push(row);
        budget.check(Limit::FileSize, size)
    })?;
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let mut text = String::new();
    for row in rows {
        budget.spend(8 * row.len())?;
        for (cell, &width) in row.iter().zip(&widths) {
            text.extend(["| ", &printable::pad(cell, width), " "]);
        }
        text.push_str("|\n");
        writing::account(&text, budget)?;
    }
    Ok(text)
}
