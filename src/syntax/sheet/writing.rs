//! A sheet as a table literal, which is read back before it is trusted.

use unicode_width::UnicodeWidthStr;

use super::{Cell, Column, EditFault, Role, Row, Sheet, Style};
use crate::algorithms::forms::tidy;
use crate::automata::{Alphabet, Automaton, Draft, DraftLetter, StateId, StateNames};
use crate::budget::{Bounded, Budget};
use crate::syntax::literal::has_no_cells;
use crate::syntax::table::{self, TableWriter};
use crate::syntax::vocabulary::Marks;
use crate::syntax::{ExprKind, parse_expression, write};

/// Whether `read` is `meant`, though a title such as `[a-c]` may have become one letter for each
/// of its characters, or a formula over bits may have become a name.
fn is_read_as_meant(read: &Automaton, meant: &Automaton, budget: &Budget) -> bool {
    let common = read.alphabet().union(meant.alphabet());
    let over_common = |own: &Automaton| {
        let has_all = own.alphabet().parts_in(&common).items().len() == common.len();
        has_all.then(|| tidy::widen(own, &common, budget).ok())?
    };
    over_common(read).zip(over_common(meant)).is_some_and(|(read, meant)| are_alike(&read, &meant))
}

fn are_alike(one: &Automaton, other: &Automaton) -> bool {
    one.alphabet() == other.alphabet()
        && one.len() == other.len()
        && one.states().all(|state| one.name(state) == other.name(state))
        && one.starts() == other.starts()
        && one.finals().eq(other.finals())
        && one.all_moves().eq(other.all_moves())
}

/// The lines of `rows` between bars, and the rule that goes under the first.
fn between_bars(mut rows: Vec<Vec<String>>) -> (Vec<String>, String) {
    for row in &mut rows {
        let marks = row.remove(0);
        row[0] = format!("{marks} {}", row[0]).trim().into();
    }
    let widths = write::column_widths(&rows);
    let line = |row: &Vec<String>| {
        let padded = |(cell, width): (&String, &usize)| {
            format!(" {cell}{} |", " ".repeat(width - cell.width()))
        };
        format!("  |{}", row.iter().zip(&widths).map(padded).collect::<String>())
    };
    let dashes: String = widths.iter().map(|width| "-".repeat(width + 2) + "|").collect();
    (rows.iter().map(line).collect(), format!("  |{dashes}"))
}

impl Sheet {
    fn automaton(&self, budget: &Budget) -> Bounded<Automaton> {
        let mut draft = Draft::default();
        for row in &self.rows {
            let state = draft.add_state();
            draft.set_accepting(state, row.marks.is_final);
            if row.marks.is_start {
                draft.add_start(state);
            }
        }
        for (at, column) in self.columns.iter().enumerate() {
            for heading in column.headings() {
                let label = heading.clone().map_or(DraftLetter::EMPTY, |on| draft.letter(on));
                for (from, row) in StateId::range(self.rows.len()).zip(&self.rows) {
                    for &to in &row.cells[at].targets {
                        draft.add_move(from, label, StateId::new(to));
                    }
                }
            }
        }
        let names = self.rows.iter().map(|row| row.name.clone()).collect();
        draft.finish(StateNames::given(names), budget)
    }

    /// The text of a literal that reads, under `declared`, as exactly this automaton. Where the
    /// table's own style would now be read otherwise, it is written in the plain one.
    pub(crate) fn literal(
        mut self,
        declared: Option<&Alphabet>,
        budget: &Budget,
    ) -> Result<String, EditFault> {
        let meant = self.automaton(budget)?;
        let reads_back = |text: &str| {
            parse_expression(text, declared, budget).is_ok_and(|expr| {
                matches!(&expr.kind, ExprKind::Table(read)
                    if is_read_as_meant(read, &meant, budget))
            })
        };
        let text = self.text(&meant);
        if reads_back(&text) {
            return Ok(text);
        }
        self.make_plain();
        let text = self.text(&meant);
        if reads_back(&text) {
            return Ok(text);
        }
        budget.checkpoint()?;
        Err(EditFault::Unwritable)
    }

    /// Leaves only columns of moves, spelled afresh. Notes become comments.
    fn make_plain(&mut self) {
        self.style = Style::default();
        self.corner.clear();
        for at in (0..self.columns.len()).rev() {
            let column = &mut self.columns[at];
            let (title, role) = (column.typed.take(), column.role.clone());
            let texts = self.rows.iter_mut().map(|row| (row.cells[at].typed.take(), row));
            let texts = texts.map(|(text, row)| (text, &mut row.comments));
            for (text, comments) in texts.chain([(title, &mut self.header_comments)]) {
                if let (Role::Notes, Some(note)) = (&role, text.filter(|text| !text.is_empty())) {
                    comments.beside = format!("# {note} {}", comments.beside).trim_end().into();
                }
            }
            if let Role::Moves(_) = role {
                self.split(at);
            } else {
                self.columns.remove(at);
                for row in &mut self.rows {
                    row.cells.remove(at);
                }
            }
        }
    }

    fn header(&self, automaton: &Automaton, writer: &TableWriter) -> Vec<String> {
        let letters = writer.header();
        let title = |column: &Column| {
            column.typed.clone().unwrap_or_else(|| {
                let symbol = column.headings().first().and_then(Option::as_ref);
                let letter = symbol.and_then(|symbol| automaton.alphabet().letter(symbol));
                letter.map_or("ε".into(), |letter| letters[letter.index()].clone())
            })
        };
        [String::new(), self.corner.clone()]
            .into_iter()
            .chain(self.columns.iter().map(title))
            .collect()
    }

    /// Marks, name and cells.
    fn row_texts(&self, state: StateId, row: &Row, writer: &TableWriter) -> Vec<String> {
        let mut signs = row.marks;
        for column in &self.columns {
            if let Role::Flags(flagged, _) = column.role {
                signs = signs.without(flagged);
            }
        }
        let signs = if self.style.has_arrow_sign {
            table::marks(signs.is_start, signs.is_final).into()
        } else {
            write::marks(signs.is_start, signs.is_final)
        };
        let text = |(cell, column): (&Cell, &Column)| match (&column.role, &cell.typed) {
            (Role::Flags(flagged, ticks), _) => {
                ticks[usize::from(flagged.without(row.marks) == Marks::NONE)].clone()
            }
            (_, Some(typed)) => typed.clone(),
            (_, None) => writer.cell(cell.targets.iter().map(|&to| StateId::new(to))),
        };
        let cells = row.cells.iter().zip(&self.columns).map(text);
        [signs, writer.name(state).into()].into_iter().chain(cells).collect()
    }

    fn text(&self, automaton: &Automaton) -> String {
        let writer = TableWriter::new(automaton);
        let mut rows = vec![self.header(automaton, &writer)];
        for (state, row) in automaton.states().zip(&self.rows) {
            rows.push(self.row_texts(state, row, &writer));
        }
        let (lines, rule) = if self.style.has_bars {
            let (lines, rule) = between_bars(rows);
            (lines, Some(rule))
        } else {
            (write::aligned(&rows), None)
        };
        let remark = |line: &String| match &rule {
            Some(rule) if line.contains('-') && has_no_cells(line) => rule.clone(),
            _ => line.clone(),
        };
        let widest = lines.iter().map(|line| line.width()).max().unwrap_or(0);
        let comments = self.rows.iter().map(|row| &row.comments);
        let mut text = vec![format!("table{}", self.opening)];
        for (line, comments) in
            lines.iter().zip([&self.header_comments].into_iter().chain(comments))
        {
            text.extend(comments.above.iter().map(remark));
            let gap = " ".repeat(widest + 2 - line.width());
            text.push(format!("{line}{gap}{}", comments.beside).trim_end().into());
        }
        text.extend(self.closing.iter().map(remark));
        text.join("\n") + "\nend"
    }
}
