//! A sheet from the text of a table literal.

use super::{Cell, Column, Comments, Role, Row, Sheet, Style, marks, targets};
use crate::automata::{Alphabet, Automaton};
use crate::budget::Budget;
use crate::syntax::Heading;
use crate::syntax::literal::{Separation, cells, has_no_cells, uncommented};
use crate::syntax::table::{ColumnUse, TableLayout};
use crate::syntax::vocabulary::Marks;

/// How the rows with and without `flagged` are ticked in a column.
fn ticks(automaton: &Automaton, shape: &TableLayout, column: usize, flagged: Marks) -> [String; 2] {
    [(false, "no"), (true, "yes")].map(|(is_set, usual)| {
        let example = automaton
            .states()
            .find(|&state| (flagged.without(marks(automaton, state)) == Marks::NONE) == is_set);
        example.map_or(usual.into(), |state| shape.cells[state.index()][column].clone())
    })
}

/// `heading` as the automaton has it; `None` if it is a class that another column overlaps, and so
/// no single letter.
fn as_letter(heading: &Heading, automaton: &Automaton) -> Option<Heading> {
    let Some(symbol) = heading else { return Some(None) };
    let own = automaton.alphabet().symbol(automaton.alphabet().letter(symbol)?);
    Some(Some(own.clone()))
}

impl Sheet {
    /// `literal` runs from `table` to `end`, and was read as `automaton` under `declared`.
    pub(crate) fn read(
        literal: &str,
        automaton: &Automaton,
        declared: Option<&Alphabet>,
        budget: &Budget,
    ) -> Option<Self> {
        let (opening, rest) = literal.trim().strip_prefix("table")?.split_once('\n')?;
        let (mut lines, mut comments, mut above) = (Vec::new(), Vec::new(), Vec::new());
        for line in rest.rsplit_once('\n')?.0.split('\n') {
            let content = uncommented(line);
            if has_no_cells(content) {
                above.push(line.trim_end().to_owned());
            } else {
                let beside = line[content.len()..].trim_end().into();
                comments.push(Comments { above: std::mem::take(&mut above), beside });
                lines.push(content);
            }
        }
        let shape = |separation| {
            let texts = |line| cells(line, separation).into_iter().map(|cell| cell.1).collect();
            let rows: Vec<Vec<&str>> = lines.iter().copied().map(texts).collect();
            TableLayout::of(&rows, declared, budget)
        };
        let (shape, has_bars) = match shape(Separation::Blanks) {
            Some(shape) => (shape, lines.iter().all(|line| line.contains(" |"))),
            None => (shape(Separation::Bars)?, true),
        };
        let mut comments = comments.into_iter();
        let mut sheet = Self {
            opening: opening.trim_end().into(),
            corner: shape.corner.clone(),
            header_comments: comments.next()?,
            closing: above,
            style: Style {
                has_bars, has_arrow_sign: lines.iter().any(|line| line.contains('→'))
            },
            ..Self::default()
        };
        for (state, comments) in automaton.states().zip(comments) {
            let (name, marks) = (automaton.name(state), marks(automaton, state));
            sheet.rows.push(Row { name, marks, cells: Vec::new(), comments });
        }
        for (at, (title, usage)) in shape.columns.iter().enumerate() {
            let role = match usage {
                ColumnUse::Moves(headings) => Role::Moves(
                    headings.iter().map(|own| as_letter(own, automaton)).collect::<Option<_>>()?,
                ),
                ColumnUse::Flags(marks) => {
                    Role::Flags(*marks, ticks(automaton, &shape, at, *marks))
                }
                ColumnUse::Notes => Role::Notes,
                // These become signs before the names.
                ColumnUse::Marks => continue,
            };
            let column = Column { typed: Some(title.clone()), role };
            for (state, row) in automaton.states().zip(&mut sheet.rows) {
                let moves = column.headings().first().map(|on| targets(automaton, state, on));
                let typed = Some(shape.cells[state.index()][at].clone());
                row.cells.push(Cell { typed, targets: moves.unwrap_or_default() });
            }
            sheet.columns.push(column);
        }
        Some(sheet)
    }
}
