//! An automaton's cells, written so that they read back.

use unicode_normalization::is_nfc;

use super::columns::is_reserved_title;
use super::is_usual_corner;
use super::names::{DASHES, in_round_brackets};
use crate::automata::Alphabet;
use crate::automata::{Automaton, Label, StateId, Symbol};
use crate::budget::{Bounded, Budget};
use crate::syntax::vocabulary::{Marked, is_among, split_outside_brackets, written_letter};
use crate::text::printable::steers_terminal;
use crate::text::{may_compose, quote_exactly};

/// What will hold the cells.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Medium {
    Text,
    /// A table that is printed for the reader, with as few quotes as will read back.
    Printed,
    /// It turns what looks like a number, a date or a truth value into one.
    Spreadsheet,
}

/// Whether a spreadsheet could save `text` as something else: `01` as `1`, `mar1` as a date.
fn spreadsheet_changes(text: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let is_small_number = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    let has_digit = text.contains(char::is_numeric);
    let may_be_date = text.get(..3).is_some_and(|start| is_among(start, &MONTHS));
    let may_be_number = text.starts_with(|c: char| c.is_numeric() || ".(".contains(c));
    is_among(text, &["true", "false"])
        || (has_digit && !is_small_number && (may_be_date || may_be_number))
}

/// `name`, quoted unless it reads back as itself in every place.
fn protected(name: &str, medium: Medium) -> String {
    let plain = |c: char| match medium {
        Medium::Printed => {
            !c.is_whitespace()
                && !steers_terminal(c)
                && !may_compose(c)
                && !"|#\"“”„\\$".contains(c)
        }
        _ => c.is_alphanumeric() || "_'.,{}[]()∅′".contains(c),
    };
    let whole = || {
        split_outside_brackets(&format!("{name},x"), |c| c == ',')
            == [(0, name), (name.len() + 1, "x")]
    };
    let reserved = ["end", "{}", "ø"].contains(&name)
        || (DASHES.contains(&name) && !name.is_empty())
        || is_usual_corner(name)
        || name.starts_with('\'')
        || Marked::around(name).name != name
        || in_round_brackets(name).is_some()
        || (medium == Medium::Spreadsheet && spreadsheet_changes(name));
    let is_balanced = [['{', '}'], ['[', ']'], ['(', ')']]
        .iter()
        .all(|&[open, close]| name.matches(open).count() == name.matches(close).count());
    let bare = !reserved && is_balanced && name.chars().all(plain) && is_nfc(name) && whole();
    if bare { name.into() } else { quote_exactly(name) }
}

fn title(alphabet: &Alphabet, label: Label, medium: Medium) -> String {
    let Some(symbol) = label.map(|letter| alphabet.symbol(letter)) else { return "ε".into() };
    let name = symbol.name();
    if let Symbol::Class(_) = symbol {
        let shown = symbol.shown();
        let is_plain = |c: char| c.is_alphanumeric() || "-@._+\\".contains(c);
        let inside = shown.strip_prefix("[^").and_then(|rest| rest.strip_suffix(']'));
        let is_clear =
            medium == Medium::Printed && inside.is_some_and(|rest| rest.chars().all(is_plain));
        return if is_clear { shown } else { name };
    }
    let as_read = Symbol::new(&name);
    if written_letter(&as_read) != name || is_reserved_title(&name) {
        quote_exactly(&name)
    } else {
        protected(&name, medium)
    }
}

/// A column's title in a table that is printed, and may be pasted back.
pub(crate) fn printed_title(alphabet: &Alphabet, label: Label) -> String {
    title(alphabet, label, Medium::Printed)
}

/// A state's name in such a table.
pub(crate) fn printed_name(name: &str) -> String {
    protected(name, Medium::Printed)
}

/// Charges for aligning the whole transition table, in which each name stands about once a letter.
pub(crate) fn charge_for_writing(automaton: &Automaton, budget: &Budget) -> Bounded<()> {
    const CELL_WORK: usize = 30;
    let columns = 1 + automaton.alphabet().len();
    budget.spend(automaton.len().saturating_mul(columns * CELL_WORK))?;
    automaton.states().try_for_each(|state| budget.spend(columns * 4 * automaton.name(state).len()))
}

/// Writes an automaton's cells so that [`super::Table::read`] gives it back.
pub(crate) struct TableWriter<'a> {
    automaton: &'a Automaton,
    names: Vec<String>,
    names_like_sets: bool,
    columns: Vec<Label>,
    medium: Medium,
}

impl<'a> TableWriter<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        Self::for_medium(automaton, Medium::Text)
    }

    pub(crate) fn for_spreadsheet(automaton: &'a Automaton) -> Self {
        Self::for_medium(automaton, Medium::Spreadsheet)
    }

    fn for_medium(automaton: &'a Automaton, medium: Medium) -> Self {
        let names = automaton.names().distinct(automaton.len());
        let names_like_sets = names.iter().any(|name| name.starts_with('{'));
        let names = names.iter().map(|name| protected(name, medium)).collect();
        let mut columns = automaton.columns();
        if columns.is_empty() {
            // A header cannot be empty.
            columns.push(None);
        }
        Self { automaton, names, names_like_sets, columns, medium }
    }

    /// The letters, without a corner.
    pub(crate) fn header(&self) -> Vec<String> {
        let alphabet = self.automaton.alphabet();
        self.columns.iter().map(|&label| title(alphabet, label, self.medium)).collect()
    }

    /// `→`, `*`, both or nothing.
    pub(crate) fn marks(&self, state: StateId) -> &'static str {
        marks(self.automaton.is_start(state), self.automaton.is_accepting(state))
    }

    pub(crate) fn name(&self, state: StateId) -> &str {
        &self.names[state]
    }

    /// One cell per column: `-`, a name or a set.
    pub(crate) fn moves(&self, state: StateId) -> Vec<String> {
        self.columns.iter().map(|&label| self.cell(self.automaton.targets(state, label))).collect()
    }

    pub(crate) fn cell(&self, targets: impl Iterator<Item = StateId>) -> String {
        let targets: Vec<&str> = targets.map(|to| self.name(to)).collect();
        match targets[..] {
            [] => "-".to_owned(),
            [only] => only.to_owned(),
            // The last comma keeps a set apart from a row that is named like it.
            _ if self.names_like_sets => format!("{{{},}}", targets.join(",")),
            _ => format!("{{{}}}", targets.join(",")),
        }
    }
}

/// The marks before a row's name.
pub(crate) fn marks(start: bool, accepting: bool) -> &'static str {
    match (start, accepting) {
        (true, true) => "→*",
        (true, false) => "→",
        (false, true) => "*",
        (false, false) => "",
    }
}
