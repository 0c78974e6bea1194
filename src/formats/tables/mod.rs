//! Transition tables in files: CSV with commas, semicolons or tabs, Markdown, LaTeX and aligned
//! text. What the cells say is the business of [`Table`]; this finds them among the other text.

mod layout;
mod move_list;

mod rows;
mod turning;
mod writer;

use std::cmp::Reverse;
use std::ops::Range;

pub(crate) use writer::{csv_text, inert};
pub(super) use writer::{write_csv, write_markdown, write_tsv};

use super::automaton::doubt_long_letter;
use super::error::{Excerpt, LineError, ReadFault};
use super::{Content, Reading, detect, markdown, prose, unknown, words};
use crate::automata::{Automaton, Symbol};
use crate::budget::{Bounded, Budget};
use crate::syntax::table::{self, Table, TableError, TableFault};
use crate::syntax::vocabulary::Marked;
use move_list::MoveList;
use rows::{Row, Separator};

/// In a longer file, the start alone tells the separator.
const SEARCHED_WHOLE: usize = 1 << 18;

enum Orientation {
    /// A row for each state, under these cells of the header.
    States(Range<usize>),
    /// A column for each state; these are its columns as rows.
    Transposed(Vec<Row>),
    Moves(MoveList),
}

/// A table among the rows of a file.
struct Found {
    rows: Range<usize>,
    shape: Orientation,
    likelihood: Likelihood,
}

/// Ordered from the least likely to be the automaton.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    is_plausible: bool,
    is_unmistakable: bool,
    regular_rows: usize,
}

/// The rows of a file under one separator, and its likeliest table.
struct Sheet {
    separator: Separator,
    rows: Vec<Row>,
    table: Option<Found>,
    /// The line of a second table that may be an automaton too.
    other_table: Option<usize>,
}

impl Sheet {
    fn new(text: &str, separator: Separator, budget: &Budget) -> Bounded<Self> {
        let mut rows = rows::split(text, separator, budget)?;
        let mut found = Vec::new();
        for run in runs(&rows, separator) {
            let table = find(&mut rows[run.clone()], separator, budget)?;
            found.extend(table.map(|table| Found {
                rows: run.start + table.rows.start..run.start + table.rows.end,
                ..table
            }));
        }
        found.sort_by_key(|table| {
            Reverse((table.likelihood.is_plausible, table.likelihood.is_unmistakable))
        });
        let other_table = found
            .get(1)
            .filter(|other| other.likelihood.is_plausible)
            .map(|other| rows[other.rows.start].line);
        Ok(Self { separator, rows, table: found.into_iter().next(), other_table })
    }

    /// Under the separator that gives the likeliest table.
    fn best(text: &str, budget: &Budget) -> Bounded<Option<Self>> {
        let mut sheets = Vec::new();
        for separator in Separator::ALL.into_iter().filter(|separator| separator.occurs_in(text)) {
            sheets.push(Self::new(text, separator, budget)?);
        }
        // Spaces part the cells of a Markdown table too, but lose the blank ones.
        let is_sure = |sheet: &Self| {
            sheet.separator.is_markup()
                && sheet.likelihood().is_some_and(|table| table.is_plausible)
        };
        Ok(sheets
            .into_iter()
            .filter(|sheet| sheet.table.is_some())
            .min_by_key(|sheet| Reverse((is_sure(sheet), sheet.likelihood()))))
    }

    fn likelihood(&self) -> Option<Likelihood> {
        self.table.as_ref().map(|table| table.likelihood)
    }
}

/// The stretches of rows that no fence, prose or new header breaks.
fn runs(rows: &[Row], separator: Separator) -> Vec<Range<usize>> {
    let is_break = |row: &Row| {
        row.cells.len() == 1 && (separator.is_markup() || markdown::is_fence(&row.cells[0]))
    };
    let mut runs = Vec::new();
    let mut start = 0;
    for (at, row) in rows.iter().enumerate() {
        if is_break(row) || row.opens_table {
            runs.push(start..at);
            start = at + usize::from(is_break(row));
        }
    }
    runs.push(start..rows.len());
    runs.retain(|run| run.len() > 1);
    runs
}

fn find(rows: &mut [Row], separator: Separator, budget: &Budget) -> Bounded<Option<Found>> {
    let likely = |rows: &Range<usize>| Likelihood {
        is_plausible: true,
        is_unmistakable: true,
        regular_rows: rows.len() - 1,
    };
    if let Some(list) = move_list::find(rows, separator) {
        return Ok(Some(Found {
            rows: list.rows.clone(),
            likelihood: likely(&list.rows),
            shape: Orientation::Moves(list),
        }));
    }
    if !separator.is_ragged() {
        turning::put_states_first(rows);
    }
    let layout = layout::find(rows, separator, budget)?;
    if !layout.as_ref().is_some_and(|layout| layout.is_plausible && layout.has_start_mark) {
        budget
            .spend(turning::HEADER_DEPTH * rows.iter().map(|row| row.cells.len()).sum::<usize>())?;
        let is_upright = layout.as_ref().is_some_and(|layout| layout.is_plausible);
        let has_start = |turned: &[Row]| {
            turned[1..].iter().any(|row| Marked::around(&row.cells[0]).marks.is_start)
        };
        if let Some((place, turned)) = turning::transposed(rows, separator)
            && (!is_upright || has_start(&turned))
        {
            return Ok(Some(Found {
                likelihood: likely(&place),
                rows: place,
                shape: Orientation::Transposed(turned),
            }));
        }
    }
    Ok(layout.map(|layout| Found {
        likelihood: Likelihood {
            is_plausible: layout.is_plausible,
            is_unmistakable: layout.has_start_mark,
            regular_rows: layout.regular_rows,
        },
        rows: layout.rows,
        shape: Orientation::States(layout.letters),
    }))
}

/// Whether `text` has a table whose moves name its states.
pub(super) fn recognizes(text: &str) -> bool {
    // A dictionary has no separator at all.
    let sheet = text
        .contains([' ', '\t', ',', ';', '|'])
        .then(|| Sheet::best(sample(text), &Budget::default()));
    matches!(sheet, Some(Ok(Some(sheet)))
        if sheet.likelihood().is_some_and(|table| table.is_plausible))
}

fn sample(text: &str) -> &str {
    if text.len() <= SEARCHED_WHOLE { text } else { detect::head(text) }
}

/// A table, or the words of a file that has a single column.
pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Content, LineError> {
    let budget = reading.budget;
    let sheet = match Sheet::best(sample(text), budget)? {
        Some(sheet) if sample(text).len() == text.len() => sheet,
        Some(sheet) if sheet.likelihood().is_some_and(|table| table.is_plausible) => {
            Sheet::new(text, sheet.separator, budget)?
        }
        _ => Sheet::new(text, commonest_separator(detect::head(text)), budget)?,
    };
    if sheet.table.is_none() {
        return without_table(text, &sheet.rows, reading);
    }
    let has_spaces = sheet.separator == Separator::Spaces;
    let automaton =
        reading.attempt(|reading| read_table(text, sheet, reading)).or_else(|error| {
            // Notes and titles of several words need wider gaps round them.
            let wider =
                has_spaces.then(|| Sheet::new(text, Separator::Gaps, budget)).transpose()?;
            let wider =
                wider.filter(|sheet| sheet.likelihood().is_some_and(|table| table.is_plausible));
            wider
                .and_then(|sheet| reading.attempt(|reading| read_table(text, sheet, reading)).ok())
                .ok_or(error)
        })?;
    Ok(Content::Automaton(automaton))
}

fn without_table(text: &str, rows: &[Row], reading: &mut Reading) -> Result<Content, LineError> {
    if !rows.iter().all(|row| row.filled().count() == 1) {
        if unknown::lists_moves(text) {
            return Err(ReadFault::UnknownFormat.into());
        }
        return Err(ReadFault::Table(TableFault::NoRows).into());
    }
    if unknown::recognizes(detect::head(text)) {
        return Err(ReadFault::UnknownFormat.into());
    }
    reading.notices.add(None, "it has a single column, so each cell was read as a word");
    let cells = rows.iter().flat_map(|row| row.filled().map(|cell| (row.line, cell)));
    Ok(Content::Words(words::of_lines(cells, &mut reading.notices, reading.budget)?))
}

fn read_table(text: &str, sheet: Sheet, reading: &mut Reading) -> Result<Automaton, LineError> {
    let Sheet { mut rows, table, other_table, .. } = sheet;
    let Found { rows: place, shape, .. } = table.ok_or(ReadFault::Table(TableFault::NoRows))?;
    let lines = rows[place.start].line..=rows[place.end - 1].line;
    if place.start > 0 {
        reading
            .notices
            .add(
                Some(*lines.start()),
                "this line was read as the table's header; what is above it is no part of it",
            )
            .without_doubt();
    }
    if let Some(after) = rows.get(place.end) {
        reading.notices.add(Some(after.line), "the table ends before this line").without_doubt();
    }
    if let Some(line) = other_table {
        reading.notices.add(
            Some(line),
            "this table may be an automaton too, and was left out; put it in a file of its own",
        );
    }
    // What follows a later table is about that one.
    let text = match other_table.filter(|line| line > lines.end()) {
        Some(line) => &text[..text.split_inclusive('\n').take(line - 1).map(str::len).sum()],
        None => text,
    };
    let mut table = match shape {
        Orientation::Moves(list) => {
            let mut listed = list.read(&rows[place], reading)?;
            let find = |name: &str| listed.by_key.get(&layout::key(name)).copied();
            for (state, marks) in prose::marks(
                text,
                &prose::Marked::table(lines, listed.sketch.marks()),
                find,
                reading,
            )? {
                listed.sketch.mark(state, marks);
            }
            return listed.sketch.finish(reading);
        }
        Orientation::Transposed(turned) => {
            reading.notices.add(
                Some(*lines.start()),
                "each column was read as a state, and each row as a letter",
            );
            let letters = 1..turned[0].cells.len();
            rows_of_states(turned, letters, reading)?
        }
        Orientation::States(letters) => {
            rows_of_states(rows.drain(place).collect(), letters, reading)?
        }
    };
    let marked = prose::Marked::table(lines, &table.marks);
    for (state, marks) in prose::marks(text, &marked, |name| table.states.find(name), reading)? {
        table.marks[state] |= marks;
    }
    Ok(table.finish(reading.budget)?)
}

fn rows_of_states(
    mut rows: Vec<Row>,
    letters: Range<usize>,
    reading: &mut Reading,
) -> Result<Table, LineError> {
    let titled = letters.len();
    let padding = rows[0].cells.len() - letters.end;
    // A spreadsheet pads every row to the width of the widest, whose last cells may be remarks.
    let filled =
        |row: &Row| table::move_count(&row.cells).saturating_sub(row.cells.len() - row.width());
    let columns = rows[1..].iter().map(filled).max().unwrap_or(0).clamp(titled, titled + padding);
    rows[0].cells = rows[0].cells.drain(letters.start..letters.start + columns).collect();
    for row in &mut rows[1..] {
        let spare = table::move_count(&row.cells).saturating_sub(columns);
        row.cells.truncate(row.width().max(row.cells.len() - spare));
    }
    let (lines, cells): (Vec<_>, Vec<_>) =
        rows.into_iter().map(|Row { line, cells, .. }| (line, cells)).unzip();
    let table = Table::read(&cells, None, reading.budget).map_err(
        |TableError { row, fault, .. }| match fault {
            TableFault::Stopped(stop) => stop.into(),
            fault => ReadFault::Table(fault).at(lines[row]),
        },
    )?;
    // A title in quotes is meant as it is.
    let is_letter = |c| table.headings.contains(&Some(Symbol::Char(c)));
    for letter in table.headings.iter().flatten() {
        if let Symbol::Long(name) = letter
            && cells[0].iter().any(|title| **title == **name)
        {
            doubt_long_letter(name, is_letter, lines[0], reading);
        }
    }
    for (row, doubt) in table.doubts.iter().take(10) {
        reading.notices.add(Some(lines[*row]), &Excerpt::long(&doubt.to_string()).to_string());
    }
    Ok(table)
}

/// For a table whose start row is not near the top: the separator that most lines have.
fn commonest_separator(head: &str) -> Separator {
    let lines_with = |separator: &Separator| match *separator {
        Separator::Bar => head.lines().filter(|line| line.contains('|')).count(),
        Separator::Byte(byte) => head.lines().filter(|line| line.contains(byte as char)).count(),
        Separator::Ampersand | Separator::Gaps => 0,
        Separator::Spaces => head.lines().filter(|line| line.trim().contains("  ")).count(),
    };
    let is_usual = |separator: &Separator| {
        2 * lines_with(separator) > head.lines().filter(|line| !line.trim().is_empty()).count()
    };
    Separator::ALL.into_iter().find(is_usual).unwrap_or(Separator::Byte(b','))
}
