//! A table with a row for each move: `Current state | Input | Next state`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::layout::{is_sentence, key};
use super::rows::{Row, Separator};
use super::turning::HEADER_DEPTH;
use crate::automata::StateId;
use crate::formats::Reading;
use crate::formats::error::{Excerpt, LineError, ReadFault};
use crate::formats::sketch::Sketch;
use crate::syntax::table::members;
use crate::syntax::vocabulary::{
    Marked, Marks, exact, flag, is_no_move, marks_in_words, marks_named, words_of,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Source,
    Label,
    Target,
    Flags(Marks),
    /// An output, a stack or a tape.
    Effect,
    Other,
}

fn role(title: &str) -> Role {
    let words =
        if title.len() > 40 || title.starts_with('"') { Vec::new() } else { words_of(title) };
    let has = |among: &[&str]| words.iter().any(|word| among.contains(&&**word));
    if has(&["output", "pop", "push", "stack", "write", "direction", "tape"]) {
        Role::Effect
    } else if has(&[
        "next",
        "to",
        "target",
        "destination",
        "dest",
        "dst",
        "new",
        "result",
        "resulting",
        "goto",
        "destino",
    ]) || title.starts_with("δ(")
    {
        Role::Target
    } else if has(&[
        "input",
        "symbol",
        "letter",
        "char",
        "character",
        "label",
        "read",
        "event",
        "on",
        "simbolo",
        "símbolo",
    ]) {
        Role::Label
    } else if let Some(marks) = marks_named(title).filter(|_| !words.is_empty()) {
        Role::Flags(marks)
    } else if has(&[
        "state", "from", "source", "src", "current", "present", "origin", "estado", "origen",
    ]) {
        Role::Source
    } else {
        Role::Other
    }
}

pub(super) struct MoveList {
    /// The header, then the moves.
    pub rows: Range<usize>,
    roles: Vec<Role>,
    /// The columns of the source, the label and the target.
    columns: [usize; 3],
}

pub(super) fn find(rows: &[Row], separator: Separator) -> Option<MoveList> {
    rows.iter().take(HEADER_DEPTH).enumerate().find_map(|(header, row)| {
        let mut roles: Vec<Role> = row.cells.iter().map(|title| role(title)).collect();
        // With no other column for them, `Start` and `End` are those of the move.
        for (marks, end) in [(Marks::START, Role::Source), (Marks::FINAL, Role::Target)] {
            if !roles.contains(&end)
                && let Some(role) = roles.iter_mut().find(|role| **role == Role::Flags(marks))
            {
                *role = end;
            }
        }
        let only = |wanted| {
            roles
                .iter()
                .position(|&role| role == wanted)
                .filter(|_| roles.iter().filter(|&&role| role == wanted).count() == 1)
        };
        let columns = [only(Role::Source)?, only(Role::Label)?, only(Role::Target)?];
        // A table of one run has the same titles, and a column that counts its steps.
        let is_run = row.cells.iter().any(|title| {
            words_of(title).iter().any(|word| ["step", "remaining"].contains(&&**word))
        });
        let is_move = |row: &&Row| row.filled().count() > 1 && !is_sentence(row, separator);
        let moves = rows[header + 1..].iter().take_while(is_move).count();
        (moves > 0 && !is_run).then_some(MoveList {
            rows: header..header + 1 + moves,
            roles,
            columns,
        })
    })
}

/// A sketch whose states are found however their names are spelt.
#[derive(Default)]
pub(super) struct Listed {
    pub sketch: Sketch,
    pub by_key: FxHashMap<String, StateId>,
}

impl Listed {
    fn state(&mut self, cell: &str) -> (StateId, Marks) {
        let Marked { name, marks } = Marked::around(cell);
        (*self.by_key.entry(key(cell)).or_insert_with(|| self.sketch.state(&exact(name))), marks)
    }
}

impl MoveList {
    /// `rows` are the header and the moves.
    pub(super) fn read(&self, rows: &[Row], reading: &mut Reading) -> Result<Listed, LineError> {
        let [header, body @ ..] = rows else { return Ok(Listed::default()) };
        if let Some(at) = self.roles.iter().position(|&role| role == Role::Effect) {
            let machine = format!(
                "a machine with an output, a stack or a tape (the column {})",
                Excerpt::from(&*header.cells[at])
            );
            return Err(ReadFault::OtherMachine(machine).at(header.line));
        }
        let mut listed = Listed::default();
        let mut ends: Vec<[Option<StateId>; 2]> = Vec::new();
        let mut source = None;
        // A blank source repeats the one above.
        let mut sources = Vec::new();
        for row in body {
            reading.budget.spend(32)?;
            if row.width() > header.cells.len() {
                return Err(ReadFault::syntax(
                    "no more cells than the header has",
                    &row.cells[header.cells.len()],
                )
                .at(row.line));
            }
            let written = cell(row, self.columns[0]);
            if !written.is_empty() {
                let (state, marks) = listed.state(written);
                listed.sketch.mark(state, marks);
                source = Some(state);
            }
            sources.push(source.ok_or_else(|| ReadFault::syntax("a state", "").at(row.line))?);
        }
        for (row, from) in body.iter().zip(sources) {
            let [_, label, target] = self.columns.map(|at| cell(row, at));
            let targets = match target {
                "" | "-" => Vec::new(),
                only if listed.by_key.contains_key(&key(only))
                    || !only.contains([',', '{', ';']) && !is_no_move(only) =>
                {
                    vec![only]
                }
                none if is_no_move(none) => Vec::new(),
                set => members(set),
            };
            ends.push([Some(from), None]);
            for target in &targets {
                let (to, marks) = listed.state(target);
                // An arrow before a target is the move itself.
                listed.sketch.mark(to, marks.without(Marks::START));
                listed.sketch.add_labelled(from, label, to, row.line, reading.budget)?;
                if let ([_], Some(last)) = (&targets[..], ends.last_mut()) {
                    last[1] = Some(to);
                }
            }
        }
        for (at, role) in self.roles.iter().enumerate() {
            let said = |row: &Row| match *role {
                Role::Flags(marks) => {
                    flag(cell(row, at)).map(|is_set| if is_set { marks } else { Marks::NONE })
                }
                _ if is_no_move(cell(row, at)) => Some(Marks::NONE),
                _ => marks_in_words(cell(row, at)).or(Some(Marked::before(cell(row, at)))
                    .filter(|signs| signs.name.is_empty())
                    .map(|signs| signs.marks)),
            };
            if matches!(role, Role::Flags(_) | Role::Other) {
                let marks: Option<Vec<Marks>> = body.iter().map(said).collect();
                let blanks = body.iter().map(|row| cell(row, at).is_empty());
                let title = Excerpt::from(&*header.cells[at]);
                let text = match marks.and_then(|marks| {
                    apply_marks(&marks, blanks.collect(), &ends, &mut listed.sketch)
                }) {
                    Some(End::Source) => format!(
                        "the column {title} was read as marks on the state that each move leaves"
                    ),
                    Some(End::Target) => format!(
                        "the column {title} was read as marks on the state that each move enters"
                    ),
                    None => format!("the column {title} was left out as notes"),
                };
                reading.notices.add(Some(header.line), &text);
            }
        }
        Ok(listed)
    }
}

fn cell(row: &Row, at: usize) -> &str {
    row.cells.get(at).map_or("", String::as_str)
}

#[derive(Clone, Copy)]
enum End {
    Source,
    Target,
}

/// Gives the marks to the end of the moves for which no two rows disagree. A blank cell says
/// nothing, unless that leaves both ends possible.
fn apply_marks(
    marks: &[Marks],
    blanks: Vec<bool>,
    ends: &[[Option<StateId>; 2]],
    sketch: &mut Sketch,
) -> Option<End> {
    let agreed = |end: End, skipped: &dyn Fn(usize) -> bool| {
        let mut given = FxHashMap::default();
        let mut rows = (0..marks.len())
            .filter(|&row| !skipped(row))
            .filter_map(|row| Some((ends[row][end as usize]?, marks[row])));
        rows.all(|(state, marks)| *given.entry(state).or_insert(marks) == marks)
            .then_some((end, given))
    };
    let (end, given) = agreed(End::Source, &|_| false)
        .or_else(|| agreed(End::Target, &|_| false))
        .or_else(|| agreed(End::Source, &|row| blanks[row]))?;
    for (state, marks) in given {
        sketch.mark(state, marks);
    }
    Some(end)
}
