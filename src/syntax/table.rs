//! The transition table as rows of cells: the notation that `table` literals and files share.
//!
//! A name in double quotes is taken exactly, so any text can name a state or a letter.

use rustc_hash::FxHashMap;
use unicode_normalization::is_nfc;

use crate::automata::{Automaton, Draft, DraftLetter, Label, StateId, StateNames, Symbol};
use crate::budget::{Bounded, Budget, Stop};
use crate::text::{counted, quote, quote_exactly, unquote};

const START_MARKS: [&str; 6] = ["->", "→", ">", "–>", "−>", "⟶"];
const FINAL_MARKS: [&str; 2] = ["*", "∗"];
const NO_MOVE: [&str; 9] = ["", "-", "∅", "{}", "{ }", "–", "—", "−", "ø"];
/// The ways to write the label of an empty move.
pub(crate) const EMPTY_LABELS: [&str; 9] =
    ["ε", "ϵ", "𝜀", "𝜖", "λ", "Λ", "\\e", "@epsilon", "<eps>"];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TableFault {
    #[error("a table needs a header of letters and at least one row")]
    NoRows,
    #[error("the header names {0} twice")]
    RepeatedLetter(String),
    #[error("this column has moves but no letter in the header")]
    BlankLetter,
    #[error("this row has no state name")]
    NoName,
    #[error("there is already a row for {0}")]
    RepeatedState(String),
    #[error(
        "row {state} has {}, but the header has {}; write - for no move",
        counted(*.found, "move"),
        counted(*.expected, "letter")
    )]
    RowLength { state: String, found: usize, expected: usize },
    #[error("no row is named {0}")]
    UnknownState(String),
    #[error("no row is named {0}, but one is named {0}*; the mark * goes before the name")]
    MarkAfterName(String),
    #[error("no row is the start state; put -> before its name")]
    NoStart,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// A fault and the cell that has it. Row 0 is the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TableError {
    pub row: usize,
    pub cell: usize,
    pub fault: TableFault,
}

/// The marks and the name that start a row, and the index of the cell after them.
struct RowHead {
    name: String,
    start: bool,
    accepting: bool,
    moves_from: usize,
}

/// The name that a cell holds: its text, or what stands between its quotes.
pub(crate) fn exact(cell: &str) -> String {
    unquote(cell)
        .filter(|(_, taken)| *taken == cell.len())
        .map_or_else(|| cell.into(), |(text, _)| text)
}

fn row_head<S: AsRef<str>>(row: &[S]) -> Option<RowHead> {
    let mut start = false;
    let mut accepting = false;
    for (at, cell) in row.iter().enumerate() {
        let mut rest = cell.as_ref().trim();
        loop {
            if let Some(after) = START_MARKS.iter().find_map(|mark| rest.strip_prefix(mark)) {
                start = true;
                rest = after.trim_start();
            } else if let Some(after) = FINAL_MARKS.iter().find_map(|mark| rest.strip_prefix(mark))
            {
                accepting = true;
                rest = after.trim_start();
            } else {
                break;
            }
        }
        if !rest.is_empty() {
            return Some(RowHead { name: exact(rest), start, accepting, moves_from: at + 1 });
        }
    }
    None
}

/// Whether a row of cells carries a start mark before a name.
pub(crate) fn is_start_row<S: AsRef<str>>(row: &[S]) -> bool {
    row_head(row).is_some_and(|head| head.start)
}

/// The name that follows a row's marks.
pub(crate) fn row_name<S: AsRef<str>>(row: &[S]) -> Option<String> {
    row_head(row).map(|head| head.name)
}

/// Whether a cell is blank, or a sign for no move.
pub(crate) fn is_no_move(cell: &str) -> bool {
    NO_MOVE.contains(&cell)
}

/// Whether a cell is what people put before a header's letters.
pub(crate) fn is_usual_corner(cell: &str) -> bool {
    ["", "δ", "state", "states"].contains(&&*cell.to_lowercase())
}

/// The number of cells after a row's marks and name.
pub(crate) fn move_count<S: AsRef<str>>(row: &[S]) -> usize {
    row_head(row).map_or(0, |head| row.len() - head.moves_from)
}

/// Splits at the characters that `separates` picks, outside quotes and brackets. Gives each
/// piece that is not empty with its byte offset.
pub(crate) fn split_outside_brackets(
    text: &str,
    separates: impl Fn(char) -> bool,
) -> Vec<(usize, &str)> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut at = 0;
    let mut depth = 0usize;
    // Once a quote finds no end, no later one on its line can, and trying each would be quadratic.
    let mut may_close = true;
    while let Some(c) = text[at..].chars().next() {
        let mut length = c.len_utf8();
        match c {
            '"' | '“' if may_close || c != '"' => match unquote(&text[at..]) {
                Some((_, taken)) => length = taken,
                None => may_close = false,
            },
            '{' | '[' | '(' => depth += 1,
            '}' | ']' | ')' => depth = depth.saturating_sub(1),
            _ if depth == 0 && separates(c) => {
                pieces.push((start, &text[start..at]));
                start = at + length;
            }
            _ => {}
        }
        may_close |= c == '\n';
        at += length;
    }
    pieces.push((start, &text[start..]));
    pieces.retain(|(_, piece)| !piece.is_empty());
    pieces
}

fn cell_targets(cell: &str, states: &FxHashMap<&str, StateId>) -> Result<Vec<StateId>, TableFault> {
    let named = |name: &str| {
        let tight = || states.get(&*name.replace(' ', ""));
        states.get(&*exact(name)).or_else(tight).copied().ok_or_else(|| {
            match states.contains_key(&*format!("{name}*")) {
                true => TableFault::MarkAfterName(name.into()),
                false => TableFault::UnknownState(name.into()),
            }
        })
    };
    // A row may be named for the empty set, but only a quoted dash is a name.
    let may_be_name = !is_no_move(cell) || ["∅", "ø", "{}", "{ }"].contains(&cell);
    if may_be_name && let Ok(state) = named(cell) {
        return Ok(vec![state]);
    }
    if is_no_move(cell) {
        return Ok(Vec::new());
    }
    let members = cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(cell);
    split_outside_brackets(members, |c| c == ',')
        .into_iter()
        .map(|(_, name)| named(name.trim()))
        .collect()
}

/// Reads a header and the rows under it. The last cells of the header are the letters, as many as
/// the rows have moves; the one or two cells before them are a corner such as `δ`.
pub(crate) fn read<S: AsRef<str>>(
    table: &[Vec<S>],
    budget: &Budget,
) -> Result<Automaton, TableError> {
    let fail = |row: usize, cell: usize, fault: TableFault| TableError { row, cell, fault };
    let [header, rows @ ..] = table else { return Err(fail(0, 0, TableFault::NoRows)) };
    let mut heads = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        heads.push(row_head(row).ok_or_else(|| fail(at + 1, 0, TableFault::NoName))?);
    }
    let widest =
        rows.iter().map(|row| move_count(row)).max().ok_or(fail(0, 0, TableFault::NoRows))?;
    let is_corner = |cell: &S| {
        let cell = cell.as_ref().trim();
        cell.chars().count() != 1 || "δΔQ\\/-".contains(cell)
    };
    let spare = header.len().saturating_sub(widest).min(2);
    let corner = header[..spare].iter().take_while(|cell| is_corner(cell)).count();

    let mut draft = Draft::default();
    let mut labels = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    for (at, cell) in header.iter().enumerate().skip(corner) {
        let cell = cell.as_ref().trim();
        let bracketed =
            cell.strip_prefix('<').and_then(|c| c.strip_suffix('>')).filter(|c| !c.is_empty());
        let name = bracketed.map_or_else(|| exact(cell), str::to_owned);
        let symbol = (!EMPTY_LABELS.contains(&cell)).then(|| Symbol::new(&name));
        if name.is_empty() {
            return Err(fail(0, at, TableFault::BlankLetter));
        }
        if !seen.insert(symbol.clone()) {
            return Err(fail(0, at, TableFault::RepeatedLetter(cell.into())));
        }
        labels.push(symbol.map_or(DraftLetter::EMPTY, |symbol| draft.letter(symbol)));
    }

    let mut states = FxHashMap::default();
    for (at, head) in heads.iter().enumerate() {
        let state = draft.add_state();
        draft.set_accepting(state, head.accepting);
        if head.start {
            draft.add_start(state);
        }
        if states.insert(head.name.as_str(), state).is_some() {
            return Err(fail(
                at + 1,
                head.moves_from - 1,
                TableFault::RepeatedState(head.name.clone()),
            ));
        }
    }
    for (at, (row, head)) in rows.iter().zip(&heads).enumerate() {
        budget.spend(row.len()).map_err(|stop| fail(at + 1, 0, stop.into()))?;
        let found = row.len() - head.moves_from;
        let expected = labels.len();
        if found != expected {
            let fault = TableFault::RowLength { state: head.name.clone(), found, expected };
            return Err(fail(at + 1, (head.moves_from + expected).min(row.len() - 1), fault));
        }
        for (cell, &label) in (head.moves_from..).zip(&labels) {
            let targets = cell_targets(row[cell].as_ref().trim(), &states);
            for to in targets.map_err(|fault| fail(at + 1, cell, fault))? {
                draft.add_move(StateId::new(at), label, to);
            }
        }
    }
    if !heads.iter().any(|head| head.start) {
        return Err(fail(1, 0, TableFault::NoStart));
    }
    let names = StateNames::given(heads.into_iter().map(|head| head.name).collect());
    draft.finish(names, budget).map_err(|stop| fail(0, 0, stop.into()))
}

/// `name`, quoted unless it reads back as itself in every place, a spreadsheet included.
fn protected(name: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || "_'.,{}[]()∅′".contains(c);
    let whole = || {
        split_outside_brackets(&format!("{name},x"), |c| c == ',')
            == [(0, name), (name.len() + 1, "x")]
    };
    let reserved =
        ["end", "{}", "ø"].contains(&name) || is_usual_corner(name) || name.starts_with('\'');
    let bare = !reserved && name.chars().all(plain) && is_nfc(name) && whole();
    if bare { name.into() } else { quote_exactly(name) }
}

/// Charges for aligning the whole transition table, in which each name stands about once a letter.
pub(crate) fn charge_for_writing(automaton: &Automaton, budget: &Budget) -> Bounded<()> {
    const CELL_WORK: usize = 30;
    let columns = 1 + automaton.alphabet().len();
    budget.spend(automaton.len().saturating_mul(columns * CELL_WORK))?;
    automaton.states().try_for_each(|state| budget.spend(columns * 4 * automaton.name(state).len()))
}

/// Writes an automaton's cells so that [`read`] gives it back.
pub(crate) struct TableWriter<'a> {
    automaton: &'a Automaton,
    names: Vec<String>,
    names_like_sets: bool,
    columns: Vec<Label>,
}

impl<'a> TableWriter<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let names = automaton.names().distinct(automaton.len());
        let names_like_sets = names.iter().any(|name| name.starts_with('{'));
        let names = names.iter().map(|name| protected(name)).collect();
        let mut columns = automaton.columns();
        if columns.is_empty() {
            // A header cannot be empty.
            columns.push(None);
        }
        Self { automaton, names, names_like_sets, columns }
    }

    /// The letters, without a corner.
    pub(crate) fn header(&self) -> Vec<String> {
        let cell = |label: &Label| {
            let Some(letter) = *label else { return "ε".to_owned() };
            let name = self.automaton.alphabet().symbol(letter).name();
            if EMPTY_LABELS.contains(&&*name) { quote(&name) } else { protected(&name) }
        };
        self.columns.iter().map(cell).collect()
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

/// The states that someone has typed: `p`, `p,q`, `{p, q}`, `pq` or `-`. The error is the first name
/// that is no state's.
pub(crate) fn typed_states(automaton: &Automaton, typed: &str) -> Result<Vec<StateId>, String> {
    let find = |name: &str| automaton.states().find(|&state| automaton.name(state) == name);
    let typed = typed.trim();
    if let Some(only) = find(typed) {
        return Ok(vec![only]);
    }
    let inner = typed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(typed);
    let mut states = Vec::new();
    for (_, name) in split_outside_brackets(inner, |c| c == ',' || c.is_whitespace()) {
        let run_together =
            || name.chars().map(|c| find(&c.to_string())).collect::<Option<Vec<_>>>();
        match find(name).map(|state| vec![state]).or_else(run_together) {
            Some(named) => states.extend(named),
            None if is_no_move(name) => {}
            None => return Err(name.into()),
        }
    }
    Ok(states)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_named_like_no_move_read_back() {
        for name in NO_MOVE.into_iter().filter(|name| !name.is_empty()) {
            let quoted = quote(name);
            let rows = [vec!["a", "b"], vec!["->p", &quoted, "-"], vec![&quoted, "-", "p"]];
            let original = read(&rows, &Budget::default()).unwrap();
            assert_eq!(original.all_moves().count(), 2, "{name}");

            let writer = TableWriter::new(&original);
            let row = |q| [vec![writer.marks(q).into(), writer.name(q).into()], writer.moves(q)];
            let mut rows = vec![writer.header()];
            rows.extend(original.states().map(|state| row(state).concat()));
            let copy = read(&rows, &Budget::default()).unwrap();
            assert!(copy.all_moves().eq(original.all_moves()), "{rows:?}");
            assert_eq!(copy.name(StateId::new(1)), name);
        }
    }

    #[test]
    fn a_line_of_quotes_that_never_close_is_split_in_one_pass() {
        let text = "\\\" ".repeat(300_000) + "\n\"a b\"";
        let pieces = split_outside_brackets(&text, char::is_whitespace);
        assert_eq!((pieces.len(), pieces[300_000].1), (300_001, "\"a b\""));
    }
}
