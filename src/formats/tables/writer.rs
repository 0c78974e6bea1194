//! Transition tables as CSV, TSV and Markdown.

use crate::automata::Automaton;
use crate::budget::{Bounded, Budget, Limit};
use crate::formats::{WriteError, markdown, writing};
use crate::syntax::table::TableWriter;
use crate::text::printable;

/// Gives `visit` the header and then each state's row.
fn for_each_row(
    automaton: &Automaton,
    writer: for<'a> fn(&'a Automaton) -> TableWriter<'a>,
    budget: &Budget,
    mut visit: impl FnMut(Vec<String>) -> Bounded<()>,
) -> Bounded<()> {
    let automaton = &writing::with_a_start(automaton, budget)?;
    budget.admit(0, automaton.len().saturating_mul(automaton.alphabet().len()))?;
    let table = writer(automaton);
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

/// A cell that a spreadsheet does not run, though it may start like a formula.
pub(crate) fn inert(cell: String) -> String {
    if cell.starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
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
    for_each_row(
        automaton,
        |whole| TableWriter::for_spreadsheet(whole),
        budget,
        |row| {
            let cells = row.iter().map(|cell| if cell == "-" { "–" } else { cell });
            writer.write_record(cells).expect(IN_MEMORY);
            writing::account(writer.get_ref(), budget)
        },
    )?;
    Ok(String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect("the cells are text"))
}

pub(crate) fn write_markdown(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    /// A longer cell does not widen its column.
    const WIDEST: usize = 24;
    let mut rows = Vec::new();
    let mut widths = Vec::new();
    let mut size = 0;
    for_each_row(
        automaton,
        |whole| TableWriter::new(whole),
        budget,
        |row| {
            let row: Vec<String> = row.iter().map(|cell| markdown::escape(cell)).collect();
            widths.resize(row.len(), 3);
            for (width, cell) in widths.iter_mut().zip(&row) {
                *width = printable::width(cell).clamp(*width, WIDEST);
                size += cell.len().max(*width) + 3;
            }
            rows.push(row);
            budget.check(Limit::FileSize, size)
        },
    )?;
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
