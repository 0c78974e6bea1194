//! The Myhill-Nerode table, row by row.

use std::sync::Arc;

use super::Traced;
use crate::algorithms::Recorder;
use crate::algorithms::described::nerode_table::{NerodeTable, NewRow};
use crate::automata::{Alphabet, Letter};
use crate::budget::Budget;
use crate::explain::{Cell, Frame, Grid, Ink, Trace, describe, prose};
use crate::language::open::AnyLanguage;
use crate::text::grouped;

struct Filling {
    title: String,
    alphabet: Alphabet,
    table: NerodeTable,
    /// One for each row.
    steps: Vec<NewRow>,
    /// The number of all classes, if the language is regular.
    complexity: Option<usize>,
}

fn classes_counted(count: usize) -> String {
    format!("{} {}", grouped(count), prose::either(count == 1, "class", "classes"))
}

impl Filling {
    fn bare(&self, word: &[Letter]) -> String {
        describe::member(&self.alphabet.spell(word))
    }

    fn quoted(&self, word: &[Letter]) -> String {
        prose::spelled(&self.alphabet, word)
    }

    /// The classes after each of the first `rounds`.
    fn counts(&self, rounds: usize) -> Grid<'_> {
        Grid::titled(rounds, ["length", "classes"], |round, column| {
            Cell::plain([round, self.table.counts[round]][column].to_string())
        })
    }

    /// The first `rows` rows; the last is lit if it `is_new`.
    fn membership(&self, rows: usize, is_new: bool) -> Grid<'_> {
        let NewRow { twin, columns } = self.steps[rows - 1];
        let row_ink = move |row| match row {
            _ if is_new && row + 1 == rows => Ink::Current,
            _ if is_new && Some(row) == twin => Ink::Related,
            _ => Ink::Plain,
        };
        let suffix = move |column: usize| self.table.suffixes.get(column).filter(|_| columns > 0);
        let cell = move |row: usize, column| {
            // Until two rows are parted, the table shows the empty suffix.
            let is_in = self.table.rows[row].is_completed_by(suffix(column).map_or(&[], |own| own));
            let is_parting = twin.is_some() && column + 1 == columns;
            Cell::new(
                prose::either(is_in, "yes", "no"),
                if is_parting { row_ink(row) } else { Ink::Plain },
            )
        };
        Grid::new(rows, columns.max(1), cell)
            .with_header(move |column| {
                Cell::plain(self.bare(suffix(column).map_or(&[], |own| own)))
            })
            .with_labels(move |row| Cell::new(self.bare(&self.table.rows[row].word), row_ink(row)))
            .focused(Some((rows - 1, columns.saturating_sub(1))))
    }

    fn frame(&self, caption: String, rows: usize, is_new: bool, rounds: usize) -> Frame<'_> {
        let frame = Frame::new(caption).work("is row + suffix in?", self.membership(rows, is_new));
        if rounds == 0 { frame } else { frame.work("", self.counts(rounds)) }
    }

    /// `"01" is in L and "1" is not`.
    fn parting(&self, [first, second]: [usize; 2], column: usize) -> String {
        let suffix = &self.table.suffixes[column];
        let mut rows = [&self.table.rows[first], &self.table.rows[second]];
        rows.sort_by_key(|row| !row.is_completed_by(suffix));
        let [inside, outside] = rows.map(|row| self.quoted(&[&row.word[..], suffix].concat()));
        format!("{inside} is in {} and {outside} is not", self.title)
    }

    fn new_row(&self, row: usize, round: usize) -> Frame<'_> {
        let word = self.quoted(&self.table.rows[row].word);
        let NewRow { twin, columns } = self.steps[row];
        let caption = match twin {
            _ if row == 0 => format!(
                "Two words are in different classes if a suffix distinguishes them: with that \
                 suffix added, one is in {} and the other is not. Each row is a word and each \
                 column a suffix. Start with ε.",
                self.title
            ),
            Some(twin) => format!(
                "{} The suffix {} distinguishes them: {}. So {word} starts a class.",
                match self.quoted(&self.table.rows[twin].word) {
                    twin if columns == 1 => format!("Compare {word} with {twin}."),
                    twin => format!("No column so far distinguishes {word} from {twin}."),
                },
                self.quoted(&self.table.suffixes[columns - 1]),
                self.parting([row, twin], columns - 1)
            ),
            None => format!("The row of {word} differs from each row above, so it starts a class."),
        };
        self.frame(caption, row + 1, true, round)
    }

    fn round_end(&self, round: usize) -> Frame<'_> {
        let rows = self.table.counts[round];
        let caption = format!(
            "With suffixes up to length {round}, every word up to length {round} has the same row \
             as one of these. That makes {} so far.",
            classes_counted(rows)
        );
        self.frame(caption, rows, false, round + 1)
    }

    fn pairs(&self) -> Frame<'_> {
        let rows = &self.table.rows;
        let cell = move |row: usize, column: usize| {
            let parting =
                self.table.parting(&rows[row + 1], &rows[column]).filter(|_| column <= row);
            parting.map_or_else(Cell::blank, |at| Cell::plain(self.bare(&self.table.suffixes[at])))
        };
        let grid = Grid::new(rows.len() - 1, rows.len() - 1, cell)
            .with_header(move |column| Cell::plain(self.bare(&rows[column].word)))
            .with_labels(move |row| Cell::plain(self.bare(&rows[row + 1].word)));
        let last = [rows.len() - 1, rows.len() - 2];
        let column = self.table.parting(&rows[last[0]], &rows[last[1]]).unwrap_or_default();
        let [first, second] = last.map(|row| self.quoted(&rows[row].word));
        let caption = format!(
            "Each cell shows a suffix that distinguishes its two words. For {first} and {second} \
             it is {}: {}.",
            self.quoted(&self.table.suffixes[column]),
            self.parting(last, column)
        );
        Frame::new(caption).work("a distinguishing suffix for each pair", grid)
    }

    fn result(&self) -> Frame<'_> {
        let Self { title, table, .. } = self;
        let found = classes_counted(table.rows.len());
        let length = table.counts.len() - 1;
        let caption = match self.complexity {
            Some(all) if all == table.rows.len() => {
                format!(
                    "{title} has {found}. Its minimal DFA has as many states, so there is no \
                     other."
                )
            }
            Some(all) => format!(
                "This bounded search, up to length {length}, finds {found}. {title} has {}, one \
                 for each state of its minimal DFA.",
                grouped(all)
            ),
            None => format!(
                "{title} has at least {found}, so no DFA with fewer states accepts it. This \
                 bounded search, up to length {length}, is no proof that there are infinitely \
                 many. For that, find a pattern in the rows."
            ),
        };
        self.frame(caption, table.rows.len(), false, table.counts.len())
    }
}

/// Without a length, `language` is regular and the table goes on until it has every class.
pub(crate) fn classes(
    title: String,
    language: &AnyLanguage,
    length: Option<usize>,
    budget: &Budget,
) -> Traced {
    let complexity =
        language.regular().map(|regular| regular.complexity(&budget.untraced())).transpose()?;
    let tested = language.tested_by_class(&budget.untraced())?;
    let fill = |length| Recorder::record(|steps| tested.classes(length, budget, steps));
    let (mut table, mut steps) = fill(length.unwrap_or(0))?;
    while length.is_none() && complexity.is_some_and(|all| table.rows.len() < all) {
        (table, steps) = fill(table.counts.len())?;
    }
    let alphabet = tested.alphabet().clone();
    let filling = Arc::new(Filling { title, alphabet, table, steps, complexity });
    let mut trace = Trace::default();
    let mut before = 0;
    for (round, &rows) in filling.table.counts.iter().enumerate() {
        trace.section(
            &format!("Length {round}"),
            rows - before + 1,
            &filling,
            move |filling, step| {
                if before + step < rows {
                    filling.new_row(before + step, round)
                } else {
                    filling.round_end(round)
                }
            },
        );
        before = rows;
    }
    if before > 1 {
        trace.step("Each two rows", &filling, Filling::pairs);
    }
    trace.step("Result", &filling, Filling::result);
    Ok(trace)
}
