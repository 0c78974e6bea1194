//! A file's lines as rows of cells, for each way of separating them.

use crate::budget::{Bounded, Budget};
use crate::formats::markdown;
use crate::syntax::table::split_outside_brackets;
use crate::text::encoding::line_after;

/// The work charged for a cell, which bounds the memory that the rows take.
const CELL_COST: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// Markdown.
    Bar,
    /// CSV and its kin.
    Byte(u8),
    /// Columns lined up by eye, in which no cell can be blank.
    Spaces,
}

impl Separator {
    /// Those least likely to stand inside a cell come first.
    pub(super) const ALL: [Self; 5] =
        [Self::Bar, Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b','), Self::Spaces];

    /// Whether it stands anywhere outside double quotes, and so may be what separates the cells.
    pub(super) fn occurs_in(self, text: &str) -> bool {
        let mark = match self {
            Self::Bar => '|',
            Self::Byte(byte) => byte.into(),
            Self::Spaces => return true,
        };
        text.lines().flat_map(|line| line.split('"').step_by(2)).any(|bare| bare.contains(mark))
    }
}

/// Trimmed cells, of which at least one is filled. A line of Markdown prose has one cell.
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// The cells up to the last that is filled.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

/// Leaves out blank lines and ruled ones.
pub(super) fn split(text: &str, separator: Separator, budget: &Budget) -> Bounded<Vec<Row>> {
    let mut rows = Vec::new();
    let mut add = |line: usize, cells: &mut dyn Iterator<Item = String>| {
        budget.spend(4)?;
        let cells = cells.map(|cell| budget.spend(CELL_COST).map(|()| cell));
        let row = Row { line, cells: cells.collect::<Bounded<_>>()? };
        if row.width() > 0 {
            rows.push(row);
        }
        Ok(())
    };
    if let Separator::Byte(delimiter) = separator {
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader.delimiter(delimiter).has_headers(false).flexible(true);
        let mut line = 1;
        let mut counted = 0;
        // Reading cannot fail: the text is in memory, and rows may have any length.
        for record in reader.from_reader(text.as_bytes()).into_records().flatten() {
            // A record's position is that of the blank lines before it.
            let start = record.position().map_or(0, |position| position.byte() as usize);
            let start =
                start + text.as_bytes()[start..].iter().take_while(|&&b| b == b'\n').count();
            line += line_after(&text.as_bytes()[counted..start]) - 1;
            counted = start;
            add(line, &mut with_sets_whole(record.iter(), delimiter))?;
        }
        return Ok(rows);
    }
    let is_rule = |line: &str| line.chars().all(|c| "-=:|+─━┼ \t".contains(c));
    for (number, line) in (1..).zip(text.lines()) {
        if is_rule(line) {
            budget.spend(4)?;
        } else if separator == Separator::Spaces {
            let cells = split_outside_brackets(line, |c| c.is_whitespace() || "|│".contains(c));
            add(number, &mut cells.into_iter().map(|(_, cell)| cell.into()))?;
        } else if line.contains('|') {
            add(
                number,
                &mut markdown::cells(line).map(|cell| markdown::plain(cell).trim().into()),
            )?;
        } else {
            add(number, &mut [line.trim().into()].into_iter())?;
        }
    }
    Ok(rows)
}

/// Joins `{p` and `q}`, which a file typed without CSV's quotes splits in two.
fn with_sets_whole<'r>(
    mut fields: impl Iterator<Item = &'r str>,
    delimiter: u8,
) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let mut cell = fields.next()?.trim().to_owned();
        let set = cell.trim_start_matches(|c: char| "->→* ".contains(c));
        let mut is_open = delimiter == b',' && set.starts_with('{') && !set.contains('}');
        while is_open && let Some(field) = fields.next() {
            cell.extend([",", field.trim()]);
            is_open = !field.contains('}');
        }
        Some(cell)
    })
}
